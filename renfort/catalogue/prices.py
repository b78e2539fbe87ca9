"""The price of a layout's product, for the sizers that work on layouts."""

from renfort.layout import Layout
from renfort.rules.frp import Ply
from renfort.sizing.cost import cost_per_mm


def rate(layout: Layout) -> float:
    """Of one millimetre of one strip or band, with all its layers."""
    ply = Ply(
        product=layout.product,
        resin=next((each for each in layout.product.resins if each.id == layout.resin), None),
        width_mm=layout.width_mm or 0.0,
        thickness_mm=layout.thickness_mm or 0.0,
        layers=layout.layers,
    )
    return cost_per_mm(ply)
