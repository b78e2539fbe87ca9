"""Measured against calculated lateral strength of Sadone's columns (PhD thesis, 2011, table 3-7).

The column that was strengthened over part of its height failed elsewhere, and is left out.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from renfort.columns.confinement import afgc_gain, afgc_pressure
from renfort.columns.cuts import Cut, Laminates, Rod, cut, surface_of
from renfort.sections.model import ConcreteLaw, Layer
from renfort.shapes import rectangle

ANCHOR_N = 33_500.0  # the mean pull-out force of one anchored laminate, table 2-6
_INSET_MM = 36.0  # 25 of cover, a tie of 6, and half a bar


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """Lateral forces in kN, with measured strengths and no partial factor."""

    specimen: str
    layout: str
    measured_kn: float  # the mean of both directions
    calculated_kn: float  # unconfined concrete, and the anchors at their pull-out force
    credited_kn: float  # as Renfort checks an end: AFGC's confinement formula, and no laminates

    @property
    def ratio(self) -> float:
        return self.measured_kn / self.calculated_kn


def sadone_rows(path: Path) -> list[Row]:
    """From the file `sadone-columns.json`."""
    data = json.loads(path.read_text(encoding="utf-8"))
    specimens = (each for each in data["specimens"] if each["layout"] != "partial")
    return [_row(data["common"], specimen) for specimen in specimens]


def sadone_section(common: dict[str, Any]) -> Cut:
    reach, depths = common["b"] / 2 - _INSET_MM, (_INSET_MM, common["h"] - _INSET_MM)
    rods = (Rod(common["As"] / 3, x, y, common["db"]) for x in (-reach, 0.0, reach) for y in depths)
    return cut(rectangle(common["b"], common["h"]), tuple(rods))


def _row(common: dict[str, Any], specimen: dict[str, Any]) -> Row:
    section, wrap = sadone_section(common), common["wrap"]

    def force(strength: float, laminates: Laminates = ()) -> float:
        law = ConcreteLaw(strength=strength)
        surface = surface_of(section, law, common["Es"], common["fy"], laminates=laminates)
        return float(surface.sides[0].at(np.array(common["N"])) / common["Lv"] / 1e3)

    # Already stretched far past its limit, this layer pulls with a constant force.
    pull = common["laminate"]["n_anchored"] * ANCHOR_N
    anchors = Layer(area=pull, depth=common["h"], modulus=1e3, yield_stress=1.0, prestrain=1.0)
    pressure = afgc_pressure(wrap["t"], wrap["Ef"], wrap["eps_u"], common["b"])
    gain = afgc_gain(pressure, section.shape_factor(wrap["R"]), 1.0, circle=False)
    layout = specimen["layout"]
    return Row(
        specimen=specimen["id"],
        layout=layout,
        measured_kn=(specimen["F_up_kN"] + specimen["F_down_kN"]) / 2,
        calculated_kn=force(specimen["fc"], (anchors,) if layout == "wrap+anchored" else ()),
        credited_kn=force(specimen["fc"] + gain * (layout != "bare")),
    )
