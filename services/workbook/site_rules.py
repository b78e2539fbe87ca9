"""What must be checked on site, by the rule sets, products and resins of the sized FRP."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeAlias

from renfort.building import Element
from renfort.notes import Note, Phrase
from renfort.options import Code
from renfort.quantities import Cut, product_name
from renfort.vocabulary import Terms

CONTROL: Terms = {
    "pull_off": ("Pull-off tests", "Essais d’arrachement"),
    "substrate": ("Substrate", "Support"),
    "flatness": ("Flatness", "Planéité"),
    "corners": ("Corners", "Arêtes"),
    "moisture": ("Moisture", "Humidité"),
    "temperature": ("Temperature", "Température"),
    "dew_point": ("Dew point", "Point de rosée"),
    "loads": ("Loads", "Charges"),
    "acceptance": ("After curing", "Après polymérisation"),
    "service": ("In service", "En service"),
}

LEAST_PULL_OFF_MPA = 1.5  # of every rule set

Row: TypeAlias = tuple[str, str, str, str]  # the control, its clause, English, French

AFGC: tuple[Row, ...] = (
    ("pull_off", "2.2.4, 4.2.1",
     "On the prepared concrete, before bonding: at least 1.5 MPa.",
     "Sur le béton préparé, avant collage : au moins 1,5 MPa."),
    ("substrate", "3.1.2, 3.1.3",
     "Cracks wider than 0.3 mm injected. Repairs under 20 % of the bonded area.",
     "Fissures de plus de 0,3 mm injectées. Ragréages sur moins de 20 % de la surface collée."),
    ("substrate", "3.1.5",
     "Blasted or diamond-ground, then free of dust. No bush hammering, chiselling or flame.",
     "Sablé ou poncé au diamant, puis dépoussiéré. Ni bouchardage, ni burinage, ni flamme."),
    ("flatness", "3.1.3",
     "That of a plain formed face (fascicule 65-A, 52.2.1), and the product's own limits. Where it "
     "has none, SIA 166 is a guide: 5 mm under a 2 m straightedge, 1 mm under 300 mm.",
     "Celle d’un parement simple (fascicule 65-A, 52.2.1), et les tolérances du procédé. À défaut, "
     "la SIA 166 sert de guide : 5 mm sous la règle de 2 m, 1 mm sous celle de 300 mm."),
    ("corners", "3.1.2",
     "Edges ground to a fillet of at least 10 mm.",
     "Arêtes meulées en congé d’au moins 10 mm."),
    ("moisture", "3.2.1, 4.2.1",
     "No rain, run-off or wet sheen. Water content within the product's data sheet.",
     "Ni pluie, ni ruissellement, ni aspect brillant. Teneur en eau selon la fiche technique."),
    ("temperature", "3.2.1",
     "Substrate at 5 °C or more.",
     "Support à 5 °C au moins."),
    ("dew_point", "3.2.1, 4.2.2",
     "Substrate 3 °C or more above it. Measured daily; hourly above 80 % relative humidity.",
     "Support à 3 °C au moins au-dessus. Mesure quotidienne, horaire au-delà de 80 % d’humidité."),
    ("acceptance", "4.2.3",
     "Shore D hardness at 48 hours and 7 days. Tapping for voids. A sign that marks the FRP.",
     "Dureté Shore D à 48 heures et à 7 jours. Sondage au maillet. Signalisation du renfort."),
    ("service", "4.4",
     "Periodic inspection: by eye, and by pull-off tests on control patches.",
     "Inspection périodique : examen visuel et essais d’adhérence sur zones témoins."),
)  # fmt: skip
SIA: tuple[Row, ...] = (
    ("pull_off", "6.2.4",
     "At least 5 tests to SN EN 1542, each above 1.5 MPa (laminates) or 1.0 MPa (fabrics).",
     "Au moins 5 essais selon SN EN 1542, chacun au-dessus de 1,5 MPa (lamelles) ou de 1,0 MPa "
     "(tissus)."),
    ("substrate", "6.3.1.2-7",
     "Laitance, grease and dust removed. No bonding on bare bars.",
     "Laitance, graisse et poussière éliminées. Pas de collage sur une armature apparente."),
    ("flatness", "6.3.1.9",
     "At most 5 mm under a 2 m straightedge, and 1 mm under 300 mm.",
     "Au plus 5 mm sous la règle de 2 m, et 1 mm sous celle de 300 mm."),
    ("corners", "6.3.1.12",
     "A radius of at least 25 mm under fabrics.",
     "Rayon d’au moins 25 mm sous les tissus."),
    ("moisture", "6.3.1.6",
     "Under 4 % by mass in the first 10 mm, unless the adhesive allows more.",
     "Moins de 4 % en masse sur les 10 premiers mm, sauf si la colle admet davantage."),
    ("temperature", "6.4.3.1",
     "Within the adhesive's range throughout curing.",
     "Dans la plage d’emploi de la colle pendant tout le durcissement."),
    ("dew_point", "6.4.3.2, 6.4.3.4",
     "Substrate and FRP 3 °C or more above it. Recorded at least twice a day.",
     "Support et renfort à 3 °C au moins au-dessus. Relevé au moins deux fois par jour."),
    ("loads", "6.4.2.2",
     "No loading before the adhesive has its strength, and never within 48 hours.",
     "Pas de mise en charge avant que la colle ait sa résistance, et jamais avant 48 heures."),
    ("acceptance", "6.5.5", "Tapping for voids.", "Recherche des vides par tapotement."),
    ("service", "6.7.1", "Monitored throughout its life.", "Surveillance pendant toute sa vie."),
)  # fmt: skip
SP_C_LAMINATE: tuple[Row, ...] = (
    ("pull_off", "2.10.1.1",
     "At least 3 tests to EN 1542, cut 5 mm deep: a mean of 1.5 MPa or more.",
     "Au moins 3 essais selon EN 1542, entaillés sur 5 mm : moyenne d’au moins 1,5 MPa."),
    ("flatness", "2.10.1.2",
     "Hollows at most 5 mm under a 2 m straightedge, and less than 1 mm under 300 mm.",
     "Creux d’au plus 5 mm sous la règle de 2 m, et de moins de 1 mm sous celle de 300 mm."),
    ("moisture", "2.10.1.5",
     "Substrate at most 4 %.",
     "Support à 4 % au plus."),
    ("dew_point", "2.10.1.4",
     "Substrate 3 °C or more above it.",
     "Support à 3 °C au moins au-dessus."),
    ("acceptance", "2.10.4.1",
     "Flatness of the strips. Voids, by tapping or thermography.",
     "Planéité des lamelles. Vides, au maillet ou par thermographie."),
)  # fmt: skip
V2C: tuple[Row, ...] = (
    ("pull_off", "4.2", "At least 1.5 MPa.", "Au moins 1,5 MPa."),
    ("substrate", "4.2",
     "Cracks of 0.3 mm or more injected. No oil in the concrete.",
     "Fissures de 0,3 mm et plus injectées. Béton exempt d’hydrocarbures."),
    ("moisture", "4.2",
     "Substrate under 5 %, without run-off. Air under 85 %.",
     "Support à moins de 5 %, non ruisselant. Air à moins de 85 %."),
    ("temperature", "4.2",
     "Air from 5 to 45 °C. Substrate above 5 °C.",
     "Air entre 5 et 45 °C. Support à plus de 5 °C."),
)  # fmt: skip
RULES: dict[Code, tuple[str, tuple[Row, ...]]] = {
    "afgc-2011": ("AFGC 2011", AFGC),
    "sia-166": ("SIA 166:2024", SIA),
    "sp-c-laminate": ("Avis Technique S&P C-Laminate", SP_C_LAMINATE),
    "v2c": ("Avis Technique V2C", V2C),
}

DESIGN = Phrase("design", "Design", "Note de calcul")
DESIGN_PULL_OFF = Phrase(
    "design_pull_off",
    "The mean must also reach the value that the design of each element relies on (see the "
    "cutting list), up to {strength:.2f} MPa.",
    "La moyenne doit aussi atteindre la valeur retenue dans le calcul de chaque élément (voir la "
    "liste de débit), jusqu’à {strength:.2f} MPa.",
)
AT_BONDING = Phrase(
    "at_bonding",
    "While bonding and curing, no load beyond those that the design takes as in place.",
    "Pendant le collage et la polymérisation, aucune charge autre que celles prévues au collage.",
)
CORNER_RADIUS = Phrase(
    "corner_radius",
    "Rounded to a radius of {radius:.0f} mm under the wraps.",
    "Arrondies au rayon de {radius:.0f} mm sous les bandes.",
)
SLOTS = Phrase(
    "slots",
    "Bars located and cover measured before any slot is cut.",
    "Armatures repérées et enrobage mesuré avant tout sciage d’engravure.",
)
FIRE_PROTECTION = Phrase(
    "fire_protection",
    "The design relies on fire protection over the FRP of {count} element(s).",
    "Le calcul suppose une protection au feu sur le renfort de {count} élément(s).",
)
PRODUCT_PULL_OFF = Phrase("pull_off", "At least {strength} MPa.", "Au moins {strength} MPa.")
APPLICATION = Phrase(
    "application", "Applied between {low} and {high} °C.", "Application entre {low} et {high} °C."
)
NO_APPLICATION = Phrase(
    "application",
    "Application range not on record: follow the data sheet.",
    "Plage d’application non connue : suivre la fiche technique.",
)
SERVICE = Phrase(
    "service", "Lasting temperature at most {limit} °C.", "Température continue ≤ {limit} °C."
)


@dataclass(frozen=True, slots=True)
class SiteRule:
    control: str
    requirement: Note
    source: Note


def site_rules(codes: Sequence[Code], cuts: Sequence[Cut]) -> list[SiteRule]:
    """In the order of the work. Where two rules differ, both hold."""
    rules = [*_of_codes(codes, cuts), *_of_design(cuts), *_of_products(cuts)]
    return sorted(dict.fromkeys(rules), key=lambda rule: list(CONTROL).index(rule.control))


def design_pull_off(element: Element) -> float | None:
    """The mean of the tests; with none, the concrete's tensile strength stands in for it."""
    if element.settings.pull_off_mpa:
        return fmean(element.settings.pull_off_mpa)
    return element.concrete.fctm_mpa if element.concrete else None


def _plain(name: str) -> Note:
    return Note("source", name, name)


def _of_codes(codes: Sequence[Code], cuts: Sequence[Cut]) -> Iterator[SiteRule]:
    """Both approvals rest on the AFGC's rules. The S&P one goes wherever its laminates do."""
    used: list[Code] = list(codes)
    if any(code != "sia-166" for code in codes):
        used.insert(0, "afgc-2011")
    used += [cut.layout.product.approval for cut in cuts if cut.layout.product.approval]
    for code in dict.fromkeys(used):
        title, rows = RULES[code]
        for control, clause, english, french in rows:
            yield SiteRule(control, Note(control, english, french), _plain(f"{title}, {clause}"))


def _of_design(cuts: Sequence[Cut]) -> Iterator[SiteRule]:
    if strength := max((design_pull_off(cut.element) or 0.0 for cut in cuts), default=0.0):
        yield SiteRule("pull_off", DESIGN_PULL_OFF(strength=strength), DESIGN())
    if radius := max((cut.layout.corner_radius_mm or 0.0 for cut in cuts), default=0.0):
        yield SiteRule("corners", CORNER_RADIUS(radius=radius), DESIGN())
    if any(cut.layout.mounting == "slotted" for cut in cuts):
        yield SiteRule("substrate", SLOTS(), DESIGN())
    yield SiteRule("loads", AT_BONDING(), DESIGN())
    if protected := {cut.element.global_id for cut in cuts if cut.element.settings.fire_protection}:
        yield SiteRule("acceptance", FIRE_PROTECTION(count=len(protected)), DESIGN())


def _of_products(cuts: Sequence[Cut]) -> Iterator[SiteRule]:
    for cut in {(cut.layout.product.id, cut.layout.resin): cut for cut in cuts}.values():
        strength = cut.layout.product.min_pull_off_mpa or 0.0
        if strength > LEAST_PULL_OFF_MPA:
            source = _plain(product_name(cut.layout))
            yield SiteRule("pull_off", PRODUCT_PULL_OFF(strength=strength), source)
        resin = cut.resin
        source = _plain(resin.name or resin.id if resin else product_name(cut.layout))
        if resin and resin.application_temperature_c:
            low, high = resin.application_temperature_c
            yield SiteRule("temperature", APPLICATION(low=low, high=high), source)
        else:
            yield SiteRule("temperature", NO_APPLICATION(), source)
        if resin and resin.max_service_temperature_c is not None:
            yield SiteRule("service", SERVICE(limit=resin.max_service_temperature_c), source)
        elif resin and resin.glass_transition_c is not None:  # AFGC 2011, 2.1.1
            yield SiteRule("service", SERVICE(limit=resin.glass_transition_c - 10), source)
