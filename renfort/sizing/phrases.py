"""Why FRP is no cure."""

from renfort.notes import Note, Phrase

LIMIT = Phrase(
    "frp_limit",
    "At {position:.0f} mm, FRP takes the utilisation from {before} to {utilisation} at best, with"
    " {layout}: {check} stands in the way.",
    "À {position:.0f} mm, le composite ramène au mieux le taux de travail de {before} à"
    " {utilisation}, avec {layout} : la vérification {check} fait obstacle.",
)
END_LIMIT = Phrase(
    "frp_limit",
    "Strips that would cure the utilisation of {before} at {position:.0f} mm fail at their ends:"
    " {check} comes to {utilisation} at best, with {layout}.",
    "Les bandes qui corrigeraient le taux de travail de {before} à {position:.0f} mm cèdent à leurs"
    " extrémités : la vérification {check} atteint au mieux {utilisation}, avec {layout}.",
)
ANCHORS_MAY_HELP = Phrase(
    "advice",
    "Mechanical end anchors may do it: give the product an `anchor_resistance_kn`.",
    "Des ancrages mécaniques peuvent y remédier : donner au produit un `anchor_resistance_kn`.",
)
ENDS_ON_MIRROR = Phrase(
    "advice",
    "The strips end on the next member, which is taken to mirror this one. If it hogs less, drawing"
    " both as one element may let them pass.",
    "Les bandes s'arrêtent sur l'élément voisin, supposé symétrique de celui-ci. Si son moment"
    " négatif est moindre, les modéliser d'un seul tenant peut suffire.",
)
BAR_ENDS_ASSUMED = Phrase(
    "advice",
    "The ends of bars stated over the supports or in the span are assumed. Longer bars may pass:"
    " survey their ends, then model them or, in a beam, state them.",
    "Les arrêts des aciers indiqués sur appuis ou en travée sont supposés. Des barres plus longues"
    " peuvent suffire : relever leurs arrêts, puis les modéliser ou, en poutre, les indiquer.",
)
NO_GAIN = Phrase(
    "frp_limit",
    "{check} fails at {position:.0f} mm (utilisation {utilisation}), and no wrap that fits there"
    " raises the resistance.",
    "La vérification {check} n'est pas satisfaite à {position:.0f} mm (taux de travail"
    " {utilisation}) et aucune bande qui y trouve place n'augmente la résistance.",
)
STRIPS = Phrase(
    "strips",
    "{count} × {product}, {width:g} mm wide and {thickness:g} mm thick in all layers",
    "{count} × {product}, de {width:g} mm de large et {thickness:g} mm d'épaisseur cumulée",
)
BANDS = Phrase(
    "bands",
    "bands of {product}, {width:g} × {thickness:g} mm every {spacing:g} mm",
    "des bandes de {product} de {width:g} × {thickness:g} mm tous les {spacing:g} mm",
)
OUT_OF_REACH = Phrase(
    "no_room_to_anchor",
    "{check} fails at {position:.0f} mm (utilisation {utilisation}), and the shortfall comes too"
    " near a support or an edge for a strip to be anchored beyond it.",
    "La vérification {check} n'est pas satisfaite à {position:.0f} mm (taux de travail"
    " {utilisation}) et le déficit s'étend trop près d'un appui ou d'un bord pour qu'une bande"
    " puisse être ancrée au-delà.",
)
NO_ROOM = Phrase(
    "no_room_for_frp",
    "{check} fails at {position:.0f} mm (utilisation {utilisation}), and no allowed product fits"
    " there.",
    "La vérification {check} n'est pas satisfaite à {position:.0f} mm (taux de travail"
    " {utilisation}) et aucun produit admis n'y trouve place.",
)
NO_BARS = Phrase(
    "no_bars_to_help",
    "{check} fails at {position:.0f} mm, where the face in tension has no bars. FRP adds to bars,"
    " and does not replace them.",
    "La vérification {check} n'est pas satisfaite à {position:.0f} mm, où la face tendue n'est pas"
    " armée. Le composite complète les armatures, il ne les remplace pas.",
)
SLAB_SHEAR = Phrase(
    "slab_shear",
    "{check} fails (utilisation {utilisation}), and a slab cannot be wrapped.",
    "La vérification {check} n'est pas satisfaite (taux de travail {utilisation}) et une dalle ne"
    " peut pas être ceinturée.",
)
STRUTS = Phrase(
    "struts_crush",
    "The concrete struts of the web limit it, and no FRP strengthens them.",
    "Les bielles de béton de l'âme sont déterminantes, et aucun composite ne les renforce.",
)
BARE_LIMIT = Phrase(
    "too_weak_for_frp",
    "The bare member is too weak for FRP: {check} fails, at a utilisation of {utilisation}.",
    "L'élément nu est trop faible pour recevoir un composite : la vérification {check} n'est pas"
    " satisfaite (taux de travail {utilisation}).",
)
FRP_LOSS = Phrase(
    "frp_loss",
    "It would not stand if the FRP were lost in a fire (utilisation {utilisation}).",
    "L'élément ne tiendrait pas en cas de perte du composite dans un incendie (taux de travail"
    " {utilisation}).",
)
WAY_OUT = Phrase(
    "frp_loss",
    "{reason} Protecting the FRP, and stating `fire_protection = true`, waives this check.",
    "{reason} Protéger le composite et indiquer `fire_protection = true` dispense de cette"
    " vérification.",
)
AT_BONDING = Phrase(
    "state_at_bonding",
    "The loads in place at bonding already overstress it (utilisation"
    " {utilisation}): FRP is no cure without propping.",
    "L'élément est déjà surchargé sous les charges présentes au collage (taux de travail"
    " {utilisation}) : le composite est sans effet sans étaiement.",
)
PROP = Phrase(
    "prop_before_bonding",
    "FRP would work if {moment:.1f} kNm of the {total:.1f} kNm in place at bonding, at"
    " {position:.0f} mm, were jacked or propped out: {percent} % of those loads, all along. State"
    " it with `jacked_share = {share}`.",
    "Le composite conviendrait si {moment:.1f} kN·m des {total:.1f} kN·m présents au collage, à"
    " {position:.0f} mm, étaient repris par vérinage ou étaiement, soit {percent} % de ces charges"
    " sur toute la longueur. Indiquez-le avec `jacked_share = {share}`.",
)

LIKE_OTHERS = Phrase(
    "same_frp_as_like_beams",
    "It gets the FRP of like beams, which costs at most {share} % more than its own cheapest.",
    "Elle reçoit le renfort des poutres semblables, au plus {share} % plus coûteux que le sien.",
)
SHARED_STRIPS = Phrase(
    "strips_shared",
    "One set of top strips serves the members on both sides of a support. It is laid once, and"
    " counted with {name}.",
    "Un même jeu de bandes supérieures sert aux éléments de part et d'autre d'un appui. Il est posé"
    " une seule fois et compté avec {name}.",
)
NOT_SHARED = Phrase(
    "strips_overlap_neighbour",
    "Its top strips lie where a neighbour's do, and no one set was found to serve both. Both are"
    " counted: lay them side by side, or state one set for both members.",
    "Ses bandes supérieures occupent la place de celles d'un élément voisin et aucun jeu commun n'a"
    " été trouvé. Les deux sont comptés : les poser côte à côte, ou indiquer un jeu commun.",
)
END_ON_NEIGHBOUR = Phrase(
    "strip_end_on_neighbour",
    "Its top strips must end on {name}, and no length was found at which they fit and hold there."
    " State a layout that fits both, with end anchors if need be.",
    "Ses bandes supérieures doivent s'arrêter sur {name}, où aucune longueur ne permet de les"
    " loger et de les ancrer. Indiquer un renfort adapté aux deux éléments, muni au besoin"
    " d'ancrages d'extrémité.",
)
ON_THE_BUILDING = (LIKE_OTHERS.code, SHARED_STRIPS.code, NOT_SHARED.code)


def advised(reason: Note, advice: Phrase) -> Note:
    """The reason, under its own code, with a way out."""
    return Note(reason.code, f"{reason.en} {advice.en}", f"{reason.fr} {advice.fr}")
