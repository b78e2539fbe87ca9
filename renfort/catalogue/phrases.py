"""Why a product cannot be used, and what is assumed where it is."""

from renfort.notes import Phrase

TOO_HOT = Phrase(
    "temperature_too_high",
    "The service temperature, {temperature:g} °C, is above the {limit:g} °C that the resin of"
    " {product} allows.",
    "La température de service, {temperature:g} °C, dépasse les {limit:g} °C admis par la résine de"
    " {product}.",
)
TOO_COLD = Phrase(
    "temperature_too_low",
    "The service temperature, {temperature:g} °C, is not above -20 °C (AFGC 2.1.1).",
    "La température de service, {temperature:g} °C, n'est pas supérieure à -20 °C (AFGC 2.1.1).",
)
TEMPERATURE_ASSUMED = Phrase(
    "temperature_assumed",
    "No `service_temperature_c` is given: it is taken to stay below {limit:g} °C, the limit of"
    " {product}.",
    "`service_temperature_c` n'est pas renseignée : elle est supposée rester sous {limit:g} °C,"
    " limite de {product}.",
)
WEAK_SUBSTRATE = Phrase(
    "substrate_too_weak",
    "The {which} pull-off strength, {strength:.2f} MPa, is short of the {limit:g} MPa that bonding"
    " needs ({rule}).",
    "La cohésion superficielle {which}, {strength:.2f} MPa, est insuffisante : le collage exige"
    " {limit:g} MPa ({rule}).",
)
MEAN = Phrase("mean", "mean", "moyenne")
CHARACTERISTIC = Phrase("characteristic", "characteristic", "caractéristique")
LOWEST = Phrase("lowest", "lowest", "minimale")
WEAK_CONCRETE = Phrase(
    "concrete_too_weak",
    "{code} allows no bonding on concrete below C12/15.",
    "{code} exclut le collage sur un béton de classe inférieure à C12/15.",
)
BRITTLE = Phrase(
    "product_too_brittle",
    "{product} breaks below the strain of 0.85 % that AFGC 2.1.1 requires.",
    "{product} rompt avant l'allongement de 0,85 % exigé par l'AFGC 2.1.1.",
)
LACKS_VALUE = Phrase(
    "product_lacks_value",
    "{code} needs `{key}`, which {product} does not give.",
    "{code} demande `{key}`, que {product} ne fournit pas.",
)
NOT_COVERED = Phrase(
    "product_not_covered",
    "{code} does not cover {product}.",
    "{code} ne vise pas {product}.",
)
NO_FATIGUE = Phrase(
    "fatigue_not_covered",
    "{code} does not cover {product} under fatigue.",
    "{code} ne vise pas {product} sous sollicitation de fatigue.",
)
