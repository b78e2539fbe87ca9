"""Laminates along a column, under its wrap. They stop at the floors, so the ends gain nothing."""

from collections.abc import Sequence

from renfort.columns import wraps
from renfort.columns.bonding import bonding_planes
from renfort.columns.context import Context
from renfort.columns.cuts import Laminates
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.material_tests.pull_off import substrate
from renfort.rules.afgc import clauses
from renfort.sections.model import Layer

ANCHORAGE_MM = 200.0  # AFGC 2.6.1; no force is counted within it


def laminates_at(
    context: Context, storey: Storey, layouts: Sequence[Layout], position: float
) -> Laminates:
    """Each one's force is at most what the bond builds up from its nearer end (AFGC 2.2.8)."""
    layers = []
    height = storey.cut.views[0].height
    for strips in [layout for layout in layouts if layout.role == "flexure"]:
        start = max(strips.start_mm or 0.0, storey.start)
        end = min(strips.end_mm or 0.0, storey.end)
        bonded = min(position - start, end - position) - ANCHORAGE_MM
        if min(position - storey.start, storey.end - position) < height or bonded <= 0:
            continue
        if wraps.weakest(layouts, start, end, storey.start, storey.end) is None:
            continue
        product, depth = strips.product, 0.0 if strips.face == "top" else height
        resin = next((each for each in product.resins if each.id == strips.resin), None)
        pull_off = substrate(context.member.settings, context.concrete, "afgc-2011").mean_mpa
        bond = clauses.v_ad(product, resin, pull_off, "ultimate")
        anchored = bond * bonded / (product.modulus_mpa * wraps.thickness(strips))
        layers.append(
            Layer(
                area=(strips.count or 1) * (strips.width_mm or 0.0) * wraps.thickness(strips),
                depth=depth,
                modulus=product.modulus_mpa,
                tension_only=True,
                prestrain=_strain_at_bonding(context, storey, position, depth),
                limit=min(clauses.design_strain(product, context.factors.gamma_f), anchored),
            )
        )
    return tuple(layers)


def _strain_at_bonding(context: Context, storey: Storey, position: float, depth: float) -> float:
    """Of the face, compression positive. A face that was compressed is given no head start."""
    if "bonding" not in storey.actions:
        return 0.0
    station = int(abs(storey.position - position).argmin())
    strain = float(bonding_planes(context, storey)[0].strain(depth)[0, station])
    return strain if strain < 0 else 0.0
