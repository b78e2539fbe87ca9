"""What a member's record says of the load-bearing walls that it meets, in English and French."""

from renfort.notes import Phrase

RESTS_ON_WALL = Phrase(
    "rests_on_wall",
    "It relies on a wall under it, which is taken as load-bearing and is not checked. If that wall "
    "is only infill or a partition, state `load_bearing = false` for it.",
    "L'élément s'appuie sur un mur, supposé porteur et non vérifié. Si ce n'est qu'un remplissage "
    "ou une cloison, indiquez `load_bearing = false` pour ce mur.",
)
SHARES_WITH_WALL = Phrase(
    "shares_load_with_wall",
    "A wall beside it, which is taken as load-bearing and is not checked, takes part of its load. "
    "If that wall is only infill or a partition, state `load_bearing = false` for it.",
    "Un mur attenant, supposé porteur et non vérifié, reprend une part de sa charge. Si ce n'est "
    "qu'un remplissage ou une cloison, indiquez `load_bearing = false` pour ce mur.",
)
WALL_WEIGHS = Phrase(
    "wall_does_not_span",
    "A load-bearing wall that stands on it is not known to be concrete, so it passes its load "
    "straight down, without arching. If it is reinforced concrete, state `concrete` for that wall.",
    "Un mur porteur posé dessus n'est pas déclaré en béton : il transmet sa charge à l'aplomb, "
    "sans effet de voûte. S'il est en béton armé, indiquez `concrete` pour ce mur.",
)
WALL_SPANS = Phrase(
    "wall_as_deep_beam",
    "It relies on the concrete wall that stands on it, which acts as a deep beam and holds it up. "
    "Neither that wall nor the bars that join the two are checked. To count only the wall's "
    "weight, state `load_bearing = false` for it.",
    "L'élément compte sur le voile en béton posé dessus, qui travaille en poutre-voile et le "
    "soutient. Ni ce voile ni les suspentes ne sont vérifiés. Pour n'en compter que le poids, "
    "indiquez `load_bearing = false` pour ce voile.",
)
WALL_TURNS = Phrase(
    "wall_gives_no_fixity",
    "A load-bearing wall that it meets is not known to be concrete, so it is free to turn on that "
    'wall and its span takes the larger moment. State `ends = "fixed"` if the wall can clamp it.',
    "Un mur porteur qu'il rencontre n'est pas déclaré en béton : l'élément y tourne librement et "
    'sa travée reprend un moment plus fort. Indiquez `ends = "fixed"` si ce mur peut l\'encastrer.',
)
HANGS_FROM_WALL = Phrase(
    "hangs_from_masonry",
    "In the analysis it hangs from the floor above by the wall {other}, which is not known to be "
    "concrete and can take no tension. State `load_bearing = false` for that wall to count only "
    "its weight, or `concrete` if it is reinforced concrete.",
    "Dans le calcul, l'élément est suspendu au plancher supérieur par le mur {other}, qui n'est "
    "pas déclaré en béton et ne reprend aucune traction. Indiquez `load_bearing = false` pour "
    "n'en compter que le poids, ou `concrete` si ce mur est en béton armé.",
)
