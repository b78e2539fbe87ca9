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

# Reasons

UNREADABLE_BODY = Phrase(
    "body_unreadable",
    "Its body or its placement cannot be read ({cause}). Export it again as a plain solid.",
    "Sa géométrie ou son placement est illisible ({cause}). Réexportez-le sous forme de solide "
    "simple.",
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
    "Its axis is curved or cranked, and only straight members are checked. Model it as straight "
    "pieces, or calculate it separately.",
    "Son axe est courbe ou brisé ; seuls les éléments droits sont vérifiés. Modélisez-le par "
    "tronçons droits, ou calculez-le séparément.",
)
UNEVEN_SLAB = Phrase(
    "slab_not_plain",
    "It is ribbed, hollow, stepped or folded, and only plain slabs are checked. Model ribs as "
    "beams and each plane as a slab, or check a rib with `renfort check`.",
    "La dalle est nervurée, alvéolée, décaissée ou pliée ; seules les dalles pleines sont "
    "vérifiées. Modélisez les nervures en poutres et chaque plan en dalle, ou vérifiez une "
    "nervure avec `renfort check`.",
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
