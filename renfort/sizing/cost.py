"""What FRP costs, from the user's prices or from an estimate in euros. See docs/sizing.md."""

from renfort.products import Product, Resin
from renfort.rules.frp import Ply, Strip

FIBRE_PER_STIFFNESS = 2.5e-3  # per m², for each N/mm of E t
STEEL_PER_MM = 15.0  # per m², for each mm of plate
BONDING_M2 = 60.0  # preparing, adhesive and laying, per m² of each layer
HANDLING_M = 15.0  # per metre of each strip or band, in each layer
SLOT_M = 25.0  # more, to cut and fill a slot
ANCHOR = 150.0  # each
TENSIONING = 600.0  # more, at each end of a prestressed strip
OTHER_SYSTEM = 1.5  # on any but the main laminate and the main fabric
LAST_RESORT = 4.0  # on a third layer of laminate, and on a product whose approval has run out


def price_m2(product: Product, thickness_mm: float, resin: Resin | None = None) -> float:
    """Of one layer, installed."""
    if product.price_m2 is not None:
        adhesive = (resin.consumption_kg_m2 or 0.0) * (resin.price_kg or 0.0) if resin else 0.0
        return product.price_m2 + adhesive
    per_mm = STEEL_PER_MM if product.form == "plate" else FIBRE_PER_STIFFNESS * product.modulus_mpa
    return per_mm * thickness_mm + BONDING_M2


def cost_per_mm(ply: Ply) -> float:
    """Of one strip or band, with all its layers. A stated price holds the labour already."""
    per_metre = ply.width_mm / 1000 * price_m2(ply.product, ply.thickness_mm, ply.resin)
    if ply.product.price_m2 is None:
        slotted = isinstance(ply, Strip) and ply.mounting == "slotted"
        per_metre += HANDLING_M + SLOT_M * slotted
    return ply.layers * per_metre / 1000
