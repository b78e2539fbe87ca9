"""The reasons and assumptions of `sia-166`."""

from renfort.notes import Phrase

BASE_RULES = Phrase(
    "sia_262_edition",
    "The concrete and its bars follow SIA 262:2013, as listed in the manual; the 2025 edition"
    " changes some values. Service limits and bar anchorage follow EN 1992-1-1.",
    "Le béton et ses armatures suivent la SIA 262:2013, telle que la résume le manuel ; l'édition"
    " 2025 modifie certaines valeurs. Les limites de service et l'ancrage des barres suivent"
    " l'EN 1992-1-1.",
)
SHELTERED = Phrase(
    "exposure_assumed",
    "The FRP is taken to be sheltered from weather and sun (`exposure`).",
    "Le composite est supposé à l'abri des intempéries et du soleil (`exposure`).",
)
SYMMETRIC_LOADS = Phrase(
    "symmetric_loads_assumed",
    "SIA 166 states its strain limits (33, 34) for symmetric loads; they are applied to all.",
    "La SIA 166 établit ses allongements limites (33, 34) pour des charges symétriques ; ils sont"
    " appliqués dans tous les cas.",
)
BOND_LAW_RANGE = Phrase(
    "bond_law_extrapolated",
    "SIA 166 states its bond rules for C{least} to C50/60; they are applied here to f_ck ="
    " {fck:g} MPa.",
    "La SIA 166 établit ses règles d'adhérence de C{least} à C50/60 ; elles sont appliquées ici à"
    " f_ck = {fck:g} MPa.",
)
AGGREGATE = Phrase(
    "aggregate_assumed",
    "The largest aggregate is taken as {size:g} mm (`aggregate_mm`).",
    "Le plus gros granulat est supposé de {size:g} mm (`aggregate_mm`).",
)
NO_MOMENT = Phrase(
    "bars_assumed_at_yield",
    "No moment is given with the shear, so the bars are taken to be at their design strength.",
    "Aucun moment n'accompagne l'effort tranchant : les barres sont supposées à leur résistance de"
    " calcul.",
)
WEB_UNCRACKED = Phrase(
    "web_assumed_uncracked",
    "The web is taken to have no shear cracks in service (SIA 166 4.3.5.3). Inspect it, and state"
    " `shear_cracked`.",
    "L'âme est supposée sans fissure d'effort tranchant en service (SIA 166 4.3.5.3). L'inspecter"
    " et renseigner `shear_cracked`.",
)
WEB_CRACKED = Phrase(
    "web_cracked",
    "The web is already cracked in shear, so bonded wraps do not count (SIA 166 4.3.5.9).",
    "L'âme est déjà fissurée à l'effort tranchant : les bandes collées ne sont pas comptées"
    " (SIA 166 4.3.5.9).",
)
CLOSED_WRAPS = Phrase(
    "closed_wraps_only",
    "SIA 166 counts a wrap only if it is closed round corners of 25 mm or more, or is a U with a"
    " tested anchorage (4.3.5.4 to 4.3.5.7). For a U, state `wrap_anchor_kn_m`.",
    "La SIA 166 ne compte qu'une bande fermée sur des angles arrondis à 25 mm au moins, ou un U"
    " dont l'ancrage est prouvé par essais (4.3.5.4 à 4.3.5.7). Pour un U, renseigner"
    " `wrap_anchor_kn_m`.",
)
SIZES = Phrase(
    "frp_detailing",
    "SIA 166 5.2 allows two layers of laminate, 1 to 3 mm thick in all and up to 150 mm wide"
    " (steel: 4 to 10 mm, up to 200 mm), or eight plies of fabric.",
    "La SIA 166 5.2 admet deux couches de lamelles, de 1 à 3 mm d'épaisseur totale et de 150 mm de"
    " largeur au plus (acier : 4 à 10 mm, 200 mm au plus), ou huit plis de tissu.",
)
SLOT_DEPTH = Phrase(
    "frp_detailing",
    "A slot {depth:g} mm deep is too deep for a cover of {cover:g} mm under {code}.",
    "Une engravure de {depth:g} mm est trop profonde pour un enrobage de {cover:g} mm selon"
    " {code}.",
)
