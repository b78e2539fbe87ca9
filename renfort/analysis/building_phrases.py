"""What the analysis has to say of the building as a whole, in English and French."""

from renfort.notes import Note, Phrase

# Assumptions

FROM_GEOMETRY = Phrase(
    "linear_analysis",
    "The analysis is linear and elastic, with uncracked sections (EN 1992-1-1 5.4) on rigid "
    "foundations. Elements within 110 mm of each other are joined. Each verdict supposes that the "
    "members which fail are strengthened, so that they give the restraint counted on.",
    "Le calcul est élastique linéaire, en sections non fissurées (EN 1992-1-1 5.4), sur fondations "
    "rigides. Les éléments distants de moins de 110 mm sont liés. Chaque verdict suppose "
    "renforcés les éléments défaillants, afin qu'ils assurent l'encastrement pris en compte.",
)
FROM_MODEL = Phrase(
    "own_analysis_model",
    "The file's own analysis model is solved as it stands, linearly, with its supports and "
    "releases.",
    "Le modèle de calcul du fichier est résolu tel quel, en linéaire, avec ses appuis et ses "
    "relâchements.",
)
TORSION = Phrase(
    "compatibility_torsion",
    "The torsional stiffness of beams is not relied on, unless equilibrium needs it (EN 1992-1-1 "
    "6.3.1).",
    "La raideur de torsion des poutres n'est pas comptée, sauf si l'équilibre l'exige (EN 1992-1-1 "
    "6.3.1).",
)
PATTERNS = Phrase(
    "load_patterns",
    "Imposed loads are placed span by span, where they are unfavourable (EN 1992-1-1 5.1.3).",
    "Les charges d'exploitation sont placées travée par travée, là où elles sont défavorables "
    "(EN 1992-1-1 5.1.3).",
)
CATEGORY_ASSUMED = Phrase(
    "category_assumed",
    'The case "{case}" has no `category`, so it is combined as storage (E), the safe side.',
    "Le cas « {case} » n'a pas de `category` : il est combiné comme du stockage (E), par sécurité.",
)
UNIT_WEIGHT = Phrase(
    "unit_weight_assumed",
    "Elements of {material} weigh {weight} kN/m³, unless `unit_weight_kn_m3` is stated.",
    "Les éléments en {material} pèsent {weight} kN/m³, sauf si `unit_weight_kn_m3` est indiqué.",
)
MATERIALS = {
    "steel": Note("steel", "steel", "acier"),
    "timber": Note("timber", "timber", "bois"),
    "masonry": Note("masonry", "masonry", "maçonnerie"),
    "other": Note("other", "other materials", "autres matériaux"),
    "unknown": Note("unknown", "unknown material", "matériau inconnu"),
}

# Warnings

FLOATING_LIST = Phrase(
    "floating",
    "Floating elements, with no path to the ground ({count}): {names}.",
    "Éléments flottants, sans liaison au sol ({count}) : {names}.",
)
MECHANISM_LIST = Phrase(
    "mechanism",
    "Elements that form a mechanism under load ({count}): {names}.",
    "Éléments formant un mécanisme sous charge ({count}) : {names}.",
)
SWAY_LIST = Phrase(
    "sway_mechanism",
    "Elements that nothing in the model holds sideways ({count}): {names}.",
    "Éléments que rien dans la maquette ne retient latéralement ({count}) : {names}.",
)
GROUND_LIST = Phrase(
    "taken_on_ground",
    "Beams and slabs taken to lie on the ground, so that their loads reach no column ({count}): "
    "{names}. State `on_ground = false` for any that spans.",
    "Poutres et dalles supposées reposer sur le sol, dont les charges n'atteignent aucun poteau "
    "({count}) : {names}. Indiquez `on_ground = false` pour celles qui sont portées.",
)
LEFT_OUT_LIST = Phrase(
    "not_in_analysis_model",
    "Elements that the file's analysis model leaves out ({count}): {names}.",
    "Éléments absents du modèle de calcul du fichier ({count}) : {names}.",
)
SHAPELESS_LIST = Phrase(
    "no_shape",
    "Elements with no readable shape, whose weight and support are missing from the analysis "
    "({count}): {names}.",
    "Éléments sans forme lisible, dont le poids et l'appui manquent au calcul ({count}) : {names}.",
)
IDLE_WALLS = Phrase(
    "walls_not_bearing",
    "Walls not known to be load-bearing, which add their weight and prop nothing ({count}): "
    "{names}. State `load_bearing = true` for those that carry.",
    "Murs non déclarés porteurs, qui pèsent sans rien porter ({count}) : {names}. Indiquez "
    "`load_bearing = true` pour ceux qui sont porteurs.",
)
COMBINATIONS_REPLACED = Phrase(
    "combinations_generated",
    'The model\'s combinations leave out the case "{case}", so those of EN 1990 are used instead.',
    "Les combinaisons de la maquette omettent le cas « {case} » : celles de l'EN 1990 les "
    "remplacent.",
)
NO_LOADS = Phrase(
    "no_loads",
    "No load is stated: the building carries only its own weight. Add `[[load]]` blocks.",
    "Aucune charge n'est indiquée : le bâtiment ne porte que son poids propre. Ajoutez des blocs "
    "`[[load]]`.",
)
LOAD_LOST = Phrase(
    "load_not_carried",
    '{force} kN of the case "{case}" acts on elements that are floating or have no shape, and is '
    "left out of the totals.",
    "{force} kN du cas « {case} » s'appliquent à des éléments flottants ou sans forme, et sont "
    "exclus des totaux.",
)
IMBALANCE = Phrase(
    "imbalance",
    'The reactions miss the loads of the case "{case}" by {percent} %.',
    "Les réactions s'écartent de {percent} % des charges du cas « {case} ».",
)
