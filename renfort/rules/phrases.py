"""The reasons and assumptions of the checks of beams and slabs."""

from renfort.notes import Note, Phrase
from renfort.results import Check
from renfort.vocabulary import CHECK, term, utilisation


def check_name(check_id: str) -> Note:
    return Note(check_id, f"“{term(CHECK, check_id, 'en')}”", f"« {term(CHECK, check_id, 'fr')} »")


def ratio(value: float | None) -> Note:
    return Note("utilisation", utilisation(value, "en"), utilisation(value, "fr"))


def about(phrase: Phrase, check: Check, **fields: object) -> Note:
    """Fills `{check}` and `{utilisation}` from a check."""
    return phrase(check=check_name(check.id), utilisation=ratio(check.utilisation), **fields)


FAILS = Phrase(
    "check_fails",
    "{check} fails, at a utilisation of {utilisation}.",
    "La vérification {check} n'est pas satisfaite (taux de travail {utilisation}).",
)
STATED_FRP_FAILS = Phrase(
    "stated_frp_fails",
    "With the FRP as stated, {check} fails, at a utilisation of {utilisation}.",
    "Avec le renfort indiqué, la vérification {check} n'est pas satisfaite (taux de travail"
    " {utilisation}).",
)
NO_RESULT = Phrase(
    "check_without_result",
    "{check} has no result: no state of equilibrium was found. Review the bars and the forces.",
    "La vérification {check} est sans résultat : aucun état d'équilibre n'a été trouvé. Contrôler"
    " les armatures et les sollicitations.",
)
NO_ACTIONS = Phrase(
    "no_actions",
    "There are no forces to check it for. Give its loads, or its actions.",
    "Aucune sollicitation à vérifier. Renseigner ses charges ou ses sollicitations.",
)
NO_MATERIALS = Phrase(
    "no_materials",
    "The grade of its concrete or of its bars is unknown. State `concrete` and `steel`.",
    "La classe du béton ou la nuance d'acier est inconnue. Renseigner `concrete` et `steel`.",
)
BAD_FORCES = Phrase(
    "forces_not_finite",
    "Some of its forces are not numbers. Review its loads and supports.",
    "Certaines sollicitations ne sont pas des nombres. Contrôler ses charges et ses appuis.",
)
CRASHED = Phrase(
    "check_error",
    "Its checks stopped on an error ({error}). Review its data, and report this if they are sound.",
    "Ses vérifications se sont arrêtées sur une erreur ({error}). Contrôler ses données, et"
    " signaler l'anomalie si elles sont correctes.",
)
STIRRUPS_UNKNOWN = Phrase(
    "stirrups_unknown",
    "Concrete alone does not carry the shear, and the stirrups are unknown. State `stirrups`, or"
    ' "none".',
    "Le béton seul ne reprend pas l'effort tranchant et les cadres sont inconnus. Renseigner"
    ' `stirrups`, ou "none".',
)
OPEN_TORSION = Phrase(
    "torsion_not_checked",
    "Equilibrium needs torsion, which is checked only in solid rectangular, T and L sections."
    " Check it separately.",
    "L'équilibre mobilise de la torsion, qui n'est vérifiée que pour les sections pleines"
    " rectangulaires, en T ou en L. La vérifier à part.",
)
NO_RESIN_MODULUS = Phrase(
    "resin_modulus_missing",
    "Peeling cannot be checked without the resin's `modulus_mpa`.",
    "Le pelage ne peut pas être vérifié sans le `modulus_mpa` de la résine.",
)
PASSIVE_SURFACE_ONLY = Phrase(
    "mounting_not_covered",
    "{code} covers only passive FRP bonded to the surface, not slotted or prestressed strips.",
    "{code} ne couvre que les renforts passifs collés en surface, ni engravés ni précontraints.",
)
TOO_MANY_LAYERS = Phrase(
    "too_many_layers",
    "{product} may be bonded in at most {most} layers.",
    "{product} ne peut être collé qu'en {most} couches au plus.",
)
DOES_NOT_FIT = Phrase(
    "frp_does_not_fit",
    "The stated {product} does not fit on the member, or lies outside it. Review its `count`,"
    " `width_mm`, `scheme`, `start_mm` and `end_mm`.",
    "Le renfort {product} indiqué ne tient pas sur l'élément ou se trouve en dehors. Revoir"
    " `count`, `width_mm`, `scheme`, `start_mm` et `end_mm`.",
)
BREAKS_DETAILING = Phrase(
    "frp_detailing",
    "The stated {product} breaks the limits of {code} on edge distance, spacing or slot depth.",
    "Le renfort {product} indiqué ne respecte pas les limites de {code} sur la distance au bord,"
    " l'espacement ou la profondeur d'engravure.",
)
INCOMPLETE_LAYOUT = Phrase(
    "frp_incomplete",
    "The stated {product} needs `{key}`.",
    "Il faut renseigner `{key}` pour le renfort {product} indiqué.",
)
REDISTRIBUTED = Phrase(
    "redistributed",
    "Its moments were redistributed, which rules out FRP. Remove the redistribution to have FRP"
    " sized or checked.",
    "Ses moments ont été redistribués, ce qui exclut un renfort collé. Supprimer la redistribution"
    " pour dimensionner ou vérifier un renfort.",
)

BARS_ANCHORED = Phrase(
    "bars_assumed_anchored",
    "Bars whose ends are unknown are taken to be fully anchored.",
    "Les barres dont les extrémités sont inconnues sont supposées totalement ancrées.",
)
DIAMETER_ASSUMED = Phrase(
    "bar_diameter_assumed",
    "Where only the area of the bars is known, they are taken as closely spaced and up to"
    " {diameter} mm thick.",
    "Les barres dont seule la section est connue sont supposées peu espacées et d'un diamètre"
    " allant jusqu'à {diameter} mm.",
)
PLAIN_CONCRETE = Phrase(
    "moment_on_plain_concrete",
    "Small moments that no bars were placed for are left to the concrete, within its design tensile"
    " strength (EN 1992-1-1 12.3.1).",
    "De faibles moments pour lesquels aucune armature n'est prévue sont repris par le béton, dans"
    " la limite de sa résistance de calcul en traction (EN 1992-1-1 12.3.1).",
)
SPARSE_STIRRUPS = Phrase(
    "stirrups_too_far_apart",
    "Stirrups further apart than the lever arm are not counted: a crack can pass between them.",
    "Les cadres plus espacés que le bras de levier sont négligés : une fissure peut passer entre"
    " eux.",
)
LATERAL_BENDING = Phrase(
    "lateral_bending_added",
    "Bending about the weak axis is added to the main moment, times height over width.",
    "La flexion selon l'axe faible est ajoutée au moment principal, multipliée par le rapport de"
    " la hauteur à la largeur.",
)
SPAN_IN_PIECES = Phrase(
    "deflection_not_checked",
    "A span goes on in another element, so its deflection is not checked. To have it checked, draw"
    " the span as one element.",
    "Une travée se prolonge dans un autre élément : sa flèche n'est pas vérifiée. Pour qu'elle le"
    " soit, dessinez la travée d'un seul tenant.",
)
EDGE_CARRIED = Phrase(
    "edge_deflection_not_checked",
    "An end span hardly sags, so it may be a cantilever that carries the beam or wall on its edge."
    " The deflection of that edge is not checked.",
    "Une travée de rive n'a presque pas de moment positif : c'est peut-être un porte-à-faux qui"
    " porte la poutre ou le mur de son bord. La flèche de ce bord n'est pas vérifiée.",
)
DEEP_BEAM = Phrase(
    "deep_beam",
    "The span is under twice the height: moments are raised for the short lever arm of a deep"
    " beam. Its nodes and web steel need a strut-and-tie check.",
    "La portée est inférieure au double de la hauteur : les moments sont majorés pour le bras de"
    " levier réduit d'une poutre-cloison. Nœuds et aciers d'âme sont à vérifier par bielles et"
    " tirants.",
)
SERVICE_MODULUS = Phrase(
    "modular_ratio_assumed",
    "Service states use a modular ratio of {ratio:g} (`modular_ratio`).",
    "Les états de service sont calculés avec un coefficient d'équivalence de {ratio:g}"
    " (`modular_ratio`).",
)
NOTHING_AT_BONDING = Phrase(
    "unloaded_at_bonding",
    "No moment at bonding is given, so the member is taken as unloaded then. State"
    " `moment_at_bonding_knm`.",
    "Aucun moment au collage n'est fourni : l'élément est supposé déchargé à cet instant."
    " Renseigner `moment_at_bonding_knm`.",
)
ENDS_NOT_CHECKED = Phrase(
    "strip_ends_not_checked",
    "With no span, the strips' length and the bond at their ends are not checked: they are taken"
    " as anchored. State `span_mm`.",
    "Faute de portée, la longueur des bandes et l'adhérence à leurs extrémités ne sont pas"
    " vérifiées : elles sont supposées ancrées. Renseigner `span_mm`.",
)
FIRE_PROTECTED = Phrase(
    "fire_protection_stated",
    "The FRP is stated to be protected from fire, so the member is not checked for its loss.",
    "Le renfort est déclaré protégé du feu : l'élément n'est pas vérifié en cas de perte.",
)
CORROSION_STOPPED = Phrase(
    "corrosion_assumed_stopped",
    "The corrosion is taken to be stopped, and the cover repaired, before FRP is bonded over it.",
    "La corrosion est supposée stoppée et l'enrobage réparé avant le collage du composite.",
)
OVERLAPPING = Phrase(
    "overlapping_frp",
    "Where different FRP layouts overlap, only the stiffest is counted.",
    "Là où des renforts différents se superposent, seul le plus rigide est compté.",
)
CRACKS_AT_45 = Phrase(
    "shear_cracks_at_45",
    "The shear cracks under the wraps are taken to run at 45°. State their angle with `cot_theta`.",
    "Les fissures d'effort tranchant sous les bandes sont supposées à 45°. Renseigner leur"
    " inclinaison avec `cot_theta`.",
)
RUNS_ON = Phrase(
    "strips_run_on",
    "Top strips run on over the support into the next member, whose moments are taken to mirror"
    " these.",
    "Les bandes supérieures se prolongent au-delà de l'appui sur l'élément voisin, dont les moments"
    " sont supposés symétriques.",
)
END_ANCHORS = Phrase(
    "end_anchors_needed",
    "Each strip needs mechanical end anchors with a proven design resistance of {force:g} kN.",
    "Chaque bande demande des ancrages mécaniques d'extrémité dont la résistance de calcul"
    " justifiée atteint {force:g} kN.",
)
WRAP_ANCHORS = Phrase(
    "wrap_anchors_needed",
    "Each free end of the wraps needs a mechanical anchor with a proven design resistance of"
    " {force:g} kN: bond alone cannot be relied on there.",
    "Chaque extrémité libre des bandes demande un ancrage mécanique dont la résistance de calcul"
    " justifiée atteint {force:g} kN : le collage seul n'y suffit pas.",
)
STEEL_ESTIMATED = Phrase(
    "required_steel_estimated",
    "The steel it would need is an estimate at the ultimate state, with f_ck = {fck:g} MPa and"
    " f_yk = {fyk:g} MPa.",
    "Les aciers nécessaires sont estimés à l'état limite ultime, avec f_ck = {fck:g} MPa et"
    " f_yk = {fyk:g} MPa.",
)
