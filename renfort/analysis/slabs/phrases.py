"""What the design forces of slabs assume."""

from renfort.notes import Phrase

STRIP_MOMENTS = Phrase(
    "strip_moments",
    "Slab moments include twisting (Wood-Armer), are taken at the support faces and are averaged "
    "over bands of about a fifth of a bay, at most 1.5 m wide.",
    "Les moments de la dalle incluent la torsion (Wood-Armer), sont pris au nu des appuis et sont "
    "moyennés sur des bandes d'environ un cinquième de travée, de 1,5 m de large au plus.",
)
TIPS_NOT_CHECKED = Phrase(
    "punching_at_tips",
    "Punching is not checked where the slab runs on past the end or corner of a wall or beam. "
    "Check it separately, at x, y in the slab's axes (mm): {places}.",
    "Le poinçonnement n'est pas vérifié là où la dalle dépasse l'extrémité ou l'angle d'un voile "
    "ou d'une poutre. À vérifier séparément, en x, y dans les axes de la dalle (mm) : {places}.",
)
UNDER_COVERING = Phrase(
    "carries_covering",
    "It carries the roofs, coverings or stairs above it that prop nothing, such as {other}, spread "
    "over the area under them. If they bear elsewhere, its load is overstated.",
    "Elle porte les toitures, revêtements ou escaliers non porteurs situés au-dessus, tels que "
    "{other}, répartis sur leur emprise. S'ils reposent ailleurs, sa charge est surestimée.",
)
LOADED_AREA = Phrase(
    "loaded_area",
    "The area under a point load or over a point support is not known. For punching it is a square "
    "that bears 10 MPa, with a side of 50 mm at least.",
    "La surface d'une charge ou d'un appui ponctuel n'est pas connue. Pour le poinçonnement, c'est "
    "un carré sollicité à 10 MPa, de 50 mm de côté au moins.",
)
