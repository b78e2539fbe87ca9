"""Every check of a storey under one rule set, bare or with layouts."""

from collections.abc import Iterator, Sequence

from renfort.catalogue.limits import Suitability, suitability
from renfort.columns import phrases, wraps
from renfort.columns.bending import bare_bending, bending_findings
from renfort.columns.bonding import elastic_bars
from renfort.columns.confinement import confine
from renfort.columns.context import Context, Finding
from renfort.columns.seismic import seismic_findings
from renfort.columns.shear import bare_shear, shear_findings
from renfort.columns.stacks import Subject, in_stacks
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.notes import Note
from renfort.options import Code
from renfort.products import Product
from renfort.rules import phrases as shared


def existing_findings(subjects: Sequence[Subject]) -> list[list[Finding]]:
    """For each storey, its `findings` with no layouts."""
    static = in_stacks(subjects, bare_bending, bare_shear)
    return [
        [*found, *seismic_findings(*each)] for each, found in zip(subjects, static, strict=True)
    ]


def findings(context: Context, storey: Storey, layouts: Sequence[Layout]) -> Iterator[Finding]:
    """The checks that FRP can change."""
    layouts = within(storey, layouts)
    storey = _with_stations_for(storey, layouts)
    yield from bending_findings(context, storey, layouts)
    yield from shear_findings(context, storey, layouts)
    yield from seismic_findings(context, storey, layouts)


def passes(context: Context, storey: Storey, layouts: Sequence[Layout], failing: set[str]) -> bool:
    """Whether all its `findings` pass. `failing` holds the ids of those that do not, when bare."""
    layouts = within(storey, layouts)
    refined = _with_stations_for(storey, layouts)
    # At a given station, a wrap takes nothing from the shear resistance.
    settled = refined is storey and not failing & {"shear", "torsion"}
    checks = (bending_findings, *(() if settled else (shear_findings,)), seismic_findings)
    return all(finding.passed for check in checks for finding in check(context, refined, layouts))


def bare_findings(context: Context, storey: Storey) -> Iterator[Finding]:
    """What the column must do without its FRP, if it is to have any."""
    yield from elastic_bars(context, storey)
    for check in (bending_findings, shear_findings):
        for finding in check(context, storey, state="bonding"):
            yield finding.renamed("state_at_bonding", "AFGC 2011 2.4.3")
        if context.loss_waivable and context.member.settings.fire_protection:
            continue
        clause = "SIA 166 4.1.1.2" if context.code == "sia-166" else "AFGC 2011 2.4.5"
        for finding in check(context, storey, state="accidental"):
            yield finding.renamed("frp_loss", clause)


def within(storey: Storey, layouts: Sequence[Layout]) -> list[Layout]:
    if not storey.clear:
        return list(layouts)
    return [w for w in layouts if (w.start_mm or 0) < storey.end and (w.end_mm or 0) > storey.start]


def _with_stations_for(storey: Storey, layouts: Sequence[Layout]) -> Storey:
    low, high = storey.start + wraps.FLOOR_GAP_MM, storey.end - wraps.FLOOR_GAP_MM
    places = [x for x in wraps.edges(layouts) if low < x < high]
    if any(layout.role == "flexure" for layout in layouts):
        # A laminate's force builds up along it, from the end zones inwards.
        zone = storey.cut.views[0].height - 1
        places += [storey.start + zone, storey.end - zone]
        places += [storey.start + storey.clear * step / 12 for step in range(1, 12)]
    return storey.refined(places)


def product_use(
    contexts: Sequence[Context], product: Product, resin: str | None = None
) -> Suitability:
    """Under all these rule sets, and that of the confinement model."""
    first = contexts[0]
    codes: list[Code] = [context.code for context in contexts]
    barred = [
        code
        for code in codes
        if code == "v2c" or (code != "afgc-2011" and product.form != "fabric")
    ]
    if barred:
        refusal = phrases.NOT_COVERED(code=barred[0], product=wraps.name(product))
        return Suitability(resin=None, refusals=(refusal,), assumptions=())
    model = first.member.column.confinement_model
    if model in ("afgc", "sia-166") and product.form == "fabric":
        codes.append("afgc-2011" if model == "afgc" else "sia-166")
    return suitability(product, first.member.settings, first.concrete, codes, resin=resin)


def refusals(context: Context, storey: Storey, layout: Layout) -> list[Note]:
    """Why a layout is not counted at all."""
    found = [*product_use([context], layout.product, layout.resin).refusals]
    if layout.mounting == "slotted" or layout.prestress_kn:
        found.append(shared.PASSIVE_SURFACE_ONLY(code=context.code))
    return [*found, *wraps.faults(layout, storey.cut)]


def confinement_limits(context: Context, storey: Storey, layouts: Sequence[Layout]) -> list[Note]:
    """Why a wrap that counts against shear and earthquakes adds nothing to the concrete."""
    confining = (layout for layout in within(storey, layouts) if layout.role == "confinement")
    found = (confine(context, storey, storey.cut, layout) for layout in confining)
    return [each for each in found if isinstance(each, Note)]
