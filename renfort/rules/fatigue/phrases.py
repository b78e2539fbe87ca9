"""Reasons and assumptions about fatigue."""

from renfort.notes import Phrase

OUT_OF_SCOPE = Phrase(
    "fatigue_not_covered",
    '{code} does not cover fatigue. Use `code = "sia-166"` alone.',
    '{code} ne vise pas la fatigue. Utilisez `code = "sia-166"` seul.',
)
BENDING_ONLY = Phrase(
    "fatigue_not_covered",
    "Fatigue in punching is not covered. Check this slab separately.",
    "La fatigue au poinçonnement n'est pas couverte. Vérifiez cette dalle à part.",
)
NO_SERVICE_LOAD = Phrase(
    "fatigue_load_unknown",
    "Fatigue needs the service moments: state `moment_characteristic_knm`, or that combination.",
    "La fatigue demande les moments de service : indiquez `moment_characteristic_knm`, ou cette"
    " combinaison.",
)
ANY_CYCLES = Phrase(
    "fatigue_cycle",
    "The load cycles between the permanent loads and the frequent combination, any number of times"
    " (`fatigue_cycles`). The bars are unwelded and free of corrosion pits.",
    "La charge oscille entre les charges permanentes et la combinaison fréquente, sans limite de"
    " cycles (`fatigue_cycles`). Les armatures ne sont ni soudées ni piquées par la corrosion.",
)
CYCLES = Phrase(
    "fatigue_cycle",
    "The load cycles {millions:g} million times in the member's whole life, between the permanent"
    " loads and the characteristic combination. The bars are unwelded and free of corrosion pits.",
    "La charge oscille {millions:g} million(s) de fois sur toute la vie de l'élément, entre les"
    " charges permanentes et la combinaison caractéristique. Les armatures ne sont ni soudées ni"
    " piquées par la corrosion.",
)
