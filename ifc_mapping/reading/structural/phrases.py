"""What reading an analysis model has to say."""

from renfort.notes import Phrase

# Why an element is not assessed.
WALL = Phrase(
    "wall",
    "This analysis member is a wall. It carries load, but walls are not assessed.",
    "Cet élément analytique est un voile. Il porte des charges, mais les voiles ne sont pas "
    "vérifiés.",
)
UNREADABLE_MEMBER = Phrase(
    "analysis_member_unreadable",
    "The analysis member {member} is left out with its loads: {cause}. Correct it in the model.",
    "L’élément analytique {member} est écarté, avec ses charges : {cause}. Corrigez-le dans la "
    "maquette.",
)
LOST_ACTION = Phrase(
    "action_not_understood",
    "The action {action} is not applied: {cause}. Correct it in the model, or remove it there and "
    "give it in the project file.",
    "L’action {action} n’est pas appliquée : {cause}. Corrigez-la dans la maquette, ou retirez-la "
    "et donnez-la dans le fichier de projet.",
)
LOST_CONDITION = Phrase(
    "condition_not_understood",
    "The support or release {condition} is skew or unreadable, and is not modelled as stated. "
    "Align it with the axes, or give the forces in a table.",
    "L’appui ou le relâchement {condition} est biais ou illisible, et n’est pas modélisé tel quel. "
    "Alignez-le sur les axes, ou donnez les sollicitations dans un tableau.",
)
NOT_ALONG = Phrase(
    "analysis_member_astray",
    "Its analysis member {member} does not follow it. Correct the link or the geometry, or give "
    "the forces in a table.",
    "Son élément analytique {member} ne le suit pas. Corrigez le lien ou la géométrie, ou donnez "
    "les sollicitations dans un tableau.",
)
OTHER_MODEL = Phrase(
    "other_analysis_model",
    "The file holds several analysis models, and only the largest is solved. Export “{name}” on "
    "its own to assess it.",
    "Le fichier contient plusieurs modèles analytiques, et seul le plus grand est calculé. "
    "Exportez « {name} » seul pour le vérifier.",
)
TAPERED = Phrase(
    "tapered_member",
    "The section varies along this analysis member. Split it into lengths of constant section.",
    "La section varie le long de cet élément analytique. Découpez-le en tronçons de section "
    "constante.",
)
TINY_LOADS = Phrase(
    "force_unit_missing",
    "The file declares no force unit, and in newtons its loads are too small to be believed. "
    "Export it with its force unit.",
    "Le fichier ne déclare pas d’unité de force et, en newtons, ses charges sont "
    "invraisemblablement faibles. Exportez-le avec son unité de force.",
)

# Causes.
NO_GEOMETRY = Phrase("cause", "its geometry cannot be read", "sa géométrie est illisible")
NOT_STRAIGHT = Phrase("cause", "it is curved", "sa géométrie est courbe")
NO_SECTION = Phrase("cause", "it has no section or thickness", "il n’a ni section ni épaisseur")
NO_TARGET = Phrase(
    "cause", "it acts on no analysis member", "elle ne s’applique à aucun élément analytique"
)
OFF_MEMBER = Phrase("cause", "it lies off its member", "elle est hors de son élément")
LOAD_FORM = Phrase("cause", "its form ({form}) is not read", "sa forme ({form}) n’est pas lue")

# Warnings and assumptions.
IMPOSED_STRAIN = Phrase(
    "imposed_deformation_ignored",
    "Imposed temperatures and displacements are not applied (case “{case}”).",
    "Les températures et déplacements imposés ne sont pas appliqués (cas « {case} »).",
)
UNIT_TAKEN = Phrase(
    "load_unit_assumed",
    "The file declares no {kind}: one unit of such a load is taken as {size} {unit}.",
    "Le fichier ne déclare pas de {kind} : une unité de cette charge est prise égale à {size} "
    "{unit}.",
)
ABSURD_MODULUS = Phrase(
    "modulus_not_believed",
    "The modulus of “{name}”, {value:.4g} MPa, is not believed: a usual one is used.",
    "Le module de « {name} », {value:.4g} MPa, est invraisemblable : une valeur usuelle est "
    "retenue.",
)
ABSURD_DENSITY = Phrase(
    "density_not_believed",
    "The unit weight of “{name}”, {value:.4g} kN/m³, is not believed: a usual one is used.",
    "Le poids volumique de « {name} », {value:.4g} kN/m³, est invraisemblable : une valeur usuelle "
    "est retenue.",
)
AXIAL_ONLY = Phrase(
    "one_sided_member",
    "{member} works in tension or in compression only, but is solved as a pinned bar that takes "
    "both.",
    "{member} ne travaille qu’en traction ou qu’en compression, mais est calculé comme une barre "
    "articulée qui reprend les deux.",
)
SPRING_AS_RIGID = Phrase(
    "end_spring_rigid",
    "At the ends of this member, springs other than in major-axis bending are taken as rigid.",
    "Aux extrémités de cet élément, les ressorts autres qu’en flexion principale sont supposés "
    "rigides.",
)
NO_CASE = Phrase(
    "actions_without_case",
    "Some actions belong to no load case. They form the imposed case “{case}”.",
    "Des actions n’appartiennent à aucun cas de charge. Elles forment le cas d’exploitation "
    "« {case} ».",
)
KIND_TAKEN = Phrase(
    "case_kind_assumed",
    "The case “{case}” is not stated to be permanent, imposed, snow, wind or seismic, and is taken "
    "as imposed.",
    "Le cas « {case} » n’est déclaré ni permanent, ni d’exploitation, de neige, de vent ou "
    "sismique : il est pris comme charge d’exploitation.",
)
COEFFICIENT = Phrase(
    "case_coefficient",
    "The loads of “{case}” are multiplied by its coefficient, {value}.",
    "Les charges de « {case} » sont multipliées par son coefficient, {value}.",
)
SHARED_ACTIONS = Phrase(
    "cases_share_actions",
    "The cases “{first}” and “{second}” share actions, which count in each.",
    "Les cas « {first} » et « {second} » ont des actions communes, comptées dans chacun.",
)
EMPTY_CASE = Phrase(
    "empty_load_case",
    "The case “{case}” is in a combination but has no load in the model. If it should have, give "
    "its loads in the project file under that name.",
    "Le cas « {case} » figure dans une combinaison mais n’a aucune charge dans la maquette. S’il "
    "doit en avoir, donnez-les sous ce nom dans le fichier de projet.",
)
UNUSED_COMBINATIONS = Phrase(
    "combinations_not_used",
    "These combinations are empty, are envelopes or state no limit state, and are not used: "
    "{names}.",
    "Ces combinaisons sont vides, sont des enveloppes ou n’indiquent pas d’état limite, et ne sont "
    "pas utilisées : {names}.",
)
CASE_IN_NO_COMBINATION = Phrase(
    "case_in_no_combination",
    "The case “{case}” is in none of the model's ultimate combinations, so those of EN 1990 are "
    "used instead.",
    "Le cas « {case} » ne figure dans aucune combinaison ELU de la maquette : celles de l’EN 1990 "
    "les remplacent.",
)
WEIGHT_ADDED = Phrase(
    "self_weight_added",
    "No case of the model carries the self weight, so it is added to the model's combinations.",
    "Aucun cas de la maquette ne porte le poids propre : il est ajouté à ses combinaisons.",
)
WEIGHT_AS_LOADS = Phrase(
    "self_weight_as_loads",
    "The case “{case}” holds the self weight as loads, so none is added.",
    "Le cas « {case} » contient le poids propre sous forme de charges : il n’est pas ajouté.",
)
MODEL_NOT_USED = Phrase(
    "analysis_model_not_used",
    "The file's analysis model has no loads and lacks supports or members, so forces are derived "
    "from the geometry.",
    "Le modèle analytique du fichier est sans charges et il lui manque des appuis ou des "
    "éléments : les sollicitations sont déduites de la géométrie.",
)
RESULTS_NOT_USED = Phrase(
    "stored_results_not_used",
    "The model's stored results are not used: forces are computed again. To use another program's "
    "forces, give them as a table.",
    "Les résultats enregistrés dans la maquette ne sont pas utilisés : les sollicitations sont "
    "recalculées. Pour utiliser celles d’un autre logiciel, donnez-les dans un tableau.",
)
FROM_ANALYSIS_MODEL = Phrase("analysis_model", "the analysis model", "le modèle analytique")
