"""What reading a model has to tell: warnings, reasons, assumptions and sources."""

from renfort.notes import Phrase

FILE_FAULTS = Phrase(
    "file_faults",
    "The IFC text has {count} fault(s), and what they touch was not read. The first: {first}",
    "Le texte IFC comporte {count} erreur(s) ; ce qu'elles touchent n'a pas été lu. "
    "La première : {first}",
)
NO_LENGTH_UNIT = Phrase(
    "no_length_unit",
    "The model declares no length unit: metres are assumed.",
    "Le modèle ne déclare pas d'unité de longueur : le mètre est supposé.",
)
COINCIDENT_BARS = Phrase(
    "coincident_bars",
    "{count} of the {total} bars are coincident copies of others, and are counted once.",
    "{count} des {total} barres sont des doublons superposés ; elles sont comptées une seule fois.",
)
UNREAD_BARS = Phrase(
    "bars_unreadable",
    "{count} bar(s) or mesh(es) have no readable centre line and are not counted, the first being "
    "{first}. Export bars as swept disks.",
    "{count} barre(s) ou treillis n'ont pas d'axe lisible et ne sont pas comptés, à commencer par "
    "{first}. Exportez les barres en disques balayés.",
)
UNREAD_TENDONS = Phrase(
    "tendons_unreadable",
    "{count} tendon(s) cannot be traced to an element. State `tendons` for those that are "
    "prestressed.",
    "{count} câble(s) ne peuvent être rattachés à un élément. Indiquez `tendons` pour les "
    "éléments précontraints.",
)
NO_BODY = Phrase(
    "no_body",
    "{count} beam(s), slab(s) or column(s) have no body and are left out, the first being {first}.",
    "{count} poutre(s), dalle(s) ou poteau(x) sans volume sont ignorés, à commencer par {first}.",
)
UNWEIGHED = Phrase(
    "not_weighed",
    "{count} covering(s) or proxy element(s) add no weight, the first being {first}. Give what "
    "they weigh as a permanent load.",
    "Le poids de {count} revêtement(s) ou objet(s) générique(s) n'est pas compté, à commencer par "
    "{first}. Indiquez-le comme charge permanente.",
)
UNREAD_BODIES = Phrase(
    "bodies_unreadable",
    "The body of {count} element(s) cannot be read, so their weight and support are missing from "
    "the analysis; the first is {first}.",
    "Le volume de {count} élément(s) est illisible : leur poids et leur appui manquent au calcul ; "
    "le premier est {first}.",
)
RENAMED = Phrase(
    "global_id_reused",
    "{count} element(s) have no GlobalId of their own and go by their STEP number, as {first}.",
    "{count} élément(s) sans GlobalId propre sont désignés par leur numéro d'entité, tel {first}.",
)
MODEL_LOADS = Phrase(
    "loads_from_properties",
    "These load cases were read from the model's property sets, and the project file's loads are "
    "added to them: {cases}.",
    "Ces cas de charge proviennent des propriétés de la maquette, et les charges du fichier de "
    "projet s'y ajoutent : {cases}.",
)
LOAD_NOT_READ = Phrase(
    "load_not_read",
    "{place} of {owner} is not a plausible load in kN/m² and is NOT applied. Give that load in the "
    "project file.",
    "{place} de {owner} n'est pas une charge plausible en kN/m² et n'est PAS appliquée. Donnez "
    "cette charge dans le fichier de projet.",
)
SPACE_WITHOUT_FLOOR = Phrase(
    "space_without_floor",
    "No slab was found under the space {space}, so its load is NOT applied.",
    "Aucune dalle n'a été trouvée sous le local {space} : sa charge n'est PAS appliquée.",
)

# Reasons

UNREADABLE_BODY = Phrase(
    "body_unreadable",
    "Its body or its placement cannot be read ({cause}). Export it again as a plain solid.",
    "Sa géométrie ou son placement est illisible ({cause}). Réexportez-le sous forme de solide "
    "simple.",
)
UNREADABLE_OPENING = Phrase(
    "opening_unreadable",
    "One of its openings cannot be read. Export it again with the opening cut out of its body.",
    "Une de ses réservations est illisible. Réexportez-le avec la réservation déduite du volume.",
)
LYING_COLUMN = Phrase(
    "column_not_upright",
    "This column lies nearer level than upright. If it is a beam, export it as IfcBeam.",
    "Ce poteau est plus couché que debout. S'il s'agit d'une poutre, exportez-le en IfcBeam.",
)
STANDING_BEAM = Phrase(
    "beam_upright",
    "This beam stands upright. If it is a column, export it as IfcColumn.",
    "Cette poutre est verticale. S'il s'agit d'un poteau, exportez-la en IfcColumn.",
)
SPLIT_SECTION = Phrase(
    "section_in_parts",
    "Its section is in several separate parts. Model each part as an element of its own.",
    "Sa section est en plusieurs parties disjointes. Modélisez chacune comme un élément distinct.",
)
BROKEN_MEMBER = Phrase(
    "member_in_parts",
    "Its body has a gap along its length that no other element fills. Model each part as an "
    "element of its own.",
    "Son volume présente une interruption qu'aucun autre élément ne comble. Modélisez chaque "
    "tronçon comme un élément distinct.",
)
WEB_OPENING = Phrase(
    "web_opening",
    "An opening passes through it. The chords around an opening are not checked: they need a "
    "separate calculation.",
    "Une réservation le traverse. Les membrures autour d'une réservation ne sont pas vérifiées : "
    "elles demandent un calcul séparé.",
)
NOTCHED_END = Phrase(
    "notched_end",
    "An end is notched (a half joint). That needs a separate strut-and-tie calculation.",
    "Un about est entaillé (becquet). Il demande un calcul séparé par bielles et tirants.",
)
NOT_STRAIGHT = Phrase(
    "axis_not_straight",
    "It is curved, cranked or irregular, and only straight members are checked. Model it as "
    "straight pieces, or calculate it separately.",
    "Il est courbe, brisé ou irrégulier ; seuls les éléments droits sont vérifiés. Modélisez-le "
    "par tronçons droits, ou calculez-le séparément.",
)
UNEVEN_SLAB = Phrase(
    "slab_not_plain",
    "It is ribbed, hollow, stepped or folded, and only plain slabs are checked. Model ribs as "
    "beams and each plane as a slab, or check a rib with `renfort check`.",
    "La dalle est nervurée, alvéolée, décaissée ou pliée ; seules les dalles pleines sont "
    "vérifiées. Modélisez les nervures en poutres et chaque plan en dalle, ou vérifiez une "
    "nervure avec `renfort check`.",
)
LAYERS_UNKNOWN = Phrase(
    "layers_unknown",
    "Its body includes finishes of unknown thickness. Export it with its layers or base "
    "quantities, or model the structural slab alone.",
    "Son volume comprend des revêtements d'épaisseur inconnue. Exportez-la avec ses couches ou "
    "ses quantités de base, ou modélisez la dalle porteuse seule.",
)
COPY = Phrase(
    "coincident_element",
    "It lies exactly where {original} does, and is left out as a copy. Delete one of the two.",
    "L'élément est superposé à {original} : il est écarté comme doublon. Supprimez l'un des deux.",
)
UNKNOWN_INPUT = Phrase(
    "input_unknown",
    "Its property Renfort_Input.{name} is unknown. Rename it (to {nearest}?) or remove it.",
    "Sa propriété Renfort_Input.{name} est inconnue. Renommez-la (en {nearest} ?) ou supprimez-la.",
)

# Assumptions

JOINT_CUTS = Phrase(
    "joint_cuts",
    "Other elements fill what the model cuts out of it: they are taken as cast with it.",
    "D'autres éléments comblent ce que la maquette en retire : ils sont supposés coulés avec lui.",
)
WEAKEST_SECTION = Phrase(
    "weakest_section",
    "Its section varies: the weakest, {width:.0f} × {height:.0f} mm, is taken all along.",
    "Sa section varie : la plus faible, {width:.0f} × {height:.0f} mm, est retenue sur toute la "
    "longueur.",
)
SMALL_HOLES = Phrase(
    "small_holes",
    "Holes that take less than a tenth of its section are ignored.",
    "Les percements qui ôtent moins d'un dixième de la section sont négligés.",
)
LEAST_THICKNESS = Phrase(
    "least_thickness",
    "Its thickness varies: the least, {thickness} mm, is taken everywhere.",
    "Son épaisseur varie : la plus faible, {thickness} mm, est retenue partout.",
)
STRUCTURAL_LAYER = Phrase(
    "structural_layer",
    "Of its {total} mm of layers, {thickness} mm are structural.",
    "Sur ses {total} mm de couches, {thickness} mm sont porteurs.",
)
LAYERS_WEIGHT = Phrase(
    "layers_weight",
    "Its self weight includes all the layers that the model gives it, as {weight} kN/m³ on the "
    "thickness used. To count them otherwise, override `unit_weight_kn_m3`.",
    "Son poids propre comprend toutes les couches de la maquette, soit {weight} kN/m³ sur "
    "l'épaisseur retenue. Pour les compter autrement, imposez `unit_weight_kn_m3`.",
)
OVERLAPPING_BARS = Phrase(
    "overlapping_bars",
    "Some bars are modelled one inside another, for longer than a lap: they are counted once.",
    "Des barres sont modélisées l'une dans l'autre, au-delà d'un recouvrement : elles sont "
    "comptées une seule fois.",
)

# Sources

FROM_BARS = Phrase("model_bars", "the modelled bars", "les armatures modélisées")
FROM_BODY = Phrase("model_body", "the model's solid", "le solide de la maquette")
FROM_LAYERS = Phrase("model_layers", "the model's layers", "les couches de la maquette")
FROM_MATERIAL = Phrase("model_material", "the material “{name}”", "le matériau « {name} »")
FROM_NAME = Phrase("model_name", "the name “{name}”", "le nom « {name} »")
FROM_PROPERTY = Phrase("model_property", "the property {place}", "la propriété {place}")
