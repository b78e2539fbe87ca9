"""Beams strengthened in bending, which failed by debonding or by rupture of the FRP."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from renfort.arrays import Array
from renfort.options import Code
from renfort.rules.bending import Bending
from renfort.rules.frp import Strip, Strips
from renfort.shapes import Section, flanged, rectangle
from validation import specimens
from validation.specimens import Form, Level, Series, Specimen, series

_SHARES = np.linspace(0.05, 1.0, 39)  # of the resistance, at which the interface is checked


def _section(beam: Specimen) -> Section:
    overhang = (beam["b_flange_mm"] - beam["b_mm"]) / 2
    if beam["h_flange_mm"] and overhang > 0:
        return flanged(beam["b_mm"], beam["h_mm"], beam["h_flange_mm"], overhang, overhang)
    return rectangle(beam["b_mm"], beam["h_mm"])


def _form(beam: Specimen) -> Form:
    """Where the file does not say, FRP of a millimetre or more is taken as a laminate."""
    label = beam.cells["frp_type"]
    thick = label.endswith("-") and beam["tf_mm"] >= 1
    return "laminate" if thick or label.endswith("P") else "fabric"


def _bending(beam: Specimen, code: Code, level: Level, moments: Array) -> Bending:
    rules = specimens.rules_for(code, level, beam["fc_MPa"], beam["fy_MPa"], 1e3 * beam["Es_GPa"])
    steel = specimens.bars((beam["As_mm2"], beam["d_mm"]), (beam["As_comp_mm2"], beam["d_comp_mm"]))
    arm, ones = beam["shear_span_mm"], np.ones(len(moments))
    product = specimens.product_of(
        beam.cells["frp_type"], _form(beam), 1e3 * beam["Ef_GPa"], beam["ffu_MPa"], level
    )
    strip = Strip(product=product, resin=None, width_mm=beam["bf_mm"], thickness_mm=beam["tf_mm"])
    strips = Strips([strip], np.zeros(len(ones), dtype=np.int64), ones, np.inf * ones, 0 * ones)
    return Bending(
        rules, specimens.loaded(rules, _section(beam), steel, moments / arm, arm), strips
    )


def resistance(beam: Specimen, code: Code, level: Level) -> float:
    """Of the check `flexure`, in kNm."""
    return float(_bending(beam, code, level, np.array([1e6])).failure.moment[0]) / 1e6


def with_interface(beam: Specimen, code: Code, most: float) -> float:
    """The same, held to the load at which `interface_shear` fails under a load point."""
    bending = _bending(beam, code, "design", 1e6 * most * _SHARES)
    found = (f for f in bending.rules.strip_findings(bending) if f.id == "interface_shear")
    return specimens.capacity(most * _SHARES, [finding.utilisation() for finding in found])


def flexure_series(folder: Path) -> Iterator[Series]:
    beams = [beam for beam in specimens.read(folder / "flexure-frp.csv") if beam["ffu_MPa"]]
    carbon = [beam for beam in beams if specimens.is_carbon(beam.cells["frp_type"])]
    laminates = [beam for beam in carbon if _form(beam) == "laminate"]

    def solved(some: list[Specimen], code: Code, level: Level) -> list[tuple[float, float]]:
        return [(beam["Mu_test_kNm"], resistance(beam, code, level)) for beam in some]

    def checked(
        some: list[Specimen], code: Code, pairs: list[tuple[float, float]]
    ) -> Iterator[tuple[float, float]]:
        for beam, (test, most) in zip(some, pairs, strict=True):
            yield test, with_interface(beam, code, most)

    afgc, sia = solved(beams, "afgc-2011", "design"), solved(beams, "sia-166", "design")
    sp = solved(laminates, "sp-c-laminate", "design")
    yield series("afgc-2011", "mean", solved(beams, "afgc-2011", "mean"), 1.02)
    yield series("sia-166", "mean", solved(beams, "sia-166", "mean"), 1.00)
    yield series("afgc-2011", "design", afgc, 1.35)
    yield series(
        "afgc-2011 with interface_shear", "design", checked(beams, "afgc-2011", afgc), 1.39
    )
    yield series("sia-166", "design", sia, 1.40)
    yield series("afgc-2011 and sia-166", "design", map(min, afgc, sia), 1.44)
    yield series(
        "sp-c-laminate with interface_shear", "design", checked(laminates, "sp-c-laminate", sp)
    )
    yield series("v2c", "design", solved(carbon, "v2c", "design"))
