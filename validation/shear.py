"""Beams that failed in shear: with no stirrups, and with FRP wraps."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import numpy as np

from renfort.options import Code
from renfort.reinforcement import Stirrups
from renfort.rules.frp import Wrap, Wraps
from renfort.rules.v2c.clauses import slab_limit
from renfort.shapes import rectangle
from validation import specimens
from validation.specimens import Level, Series, Specimen, series

_SHARES = np.geomspace(0.1, 4.0, 120)  # of the test's load
_BELOW_BARS_MM = 40.0
_STEEL_RATIO = 0.02  # of the wrapped beams, whose file gives none
_SCHEMES: dict[str, Literal["closed", "u", "sides"]] = {"wrap": "closed", "U": "u", "side": "sides"}


def unreinforced(beam: Specimen, code: Code, level: Level) -> float:
    """In kN. The moment is that at d / 2 from the load."""
    rules, d = specimens.rules_for(code, level, beam["fc_MPa"]), beam["d_mm"]
    section, steel = (
        rectangle(beam["bw_mm"], d + _BELOW_BARS_MM),
        specimens.bars((beam["As_mm2"], d)),
    )
    loads = beam["V_test_kN"] * _SHARES
    points = specimens.loaded(rules, section, steel, 1e3 * loads, beam["shear_span_mm"] - d / 2)
    return specimens.capacity(loads, [f.utilisation() for f in rules.shear(points, None).findings])


def unreinforced_series(folder: Path) -> Iterator[Series]:
    beams = specimens.read(folder / "shear-no-stirrups.csv")
    cases: tuple[tuple[str, Code, Level, float | None], ...] = (
        ("EN 1992-1-1", "afgc-2011", "mean", 1.09),
        ("SIA 262", "sia-166", "mean", None),
        ("afgc-2011, sp-c-laminate", "afgc-2011", "design", None),
        ("sia-166", "sia-166", "design", None),
        ("v2c", "v2c", "design", None),
    )
    for rule, code, level, reference in cases:
        pairs = ((beam["V_test_kN"], unreinforced(beam, code, level)) for beam in beams)
        yield series(rule, level, pairs, reference)
    yield series(
        "BAEL 91 slab limit, uncapped", "design", ((b["V_test_kN"], _bael(b)) for b in beams)
    )


def _bael(beam: Specimen) -> float:
    """In kN: what `v2c` would allow a slab, were it not held to EN 1992-1-1."""
    fc = specimens.concrete_of(beam["fc_MPa"], "design").fck_mpa
    return slab_limit(fc, 1.5, joint=False) * beam["bw_mm"] * beam["d_mm"] / 1e3


def _wrap(beam: Specimen) -> Wrap:
    form: specimens.Form = (
        "laminate" if beam["tf_mm"] >= 1 and beam.cells["scheme"] == "side" else "fabric"
    )
    return Wrap(
        product=specimens.product_of(
            beam.cells["fibre"], form, beam["Ef_MPa"], beam["ffu_MPa"], "design"
        ),
        resin=None,
        width_mm=beam["wf_mm"],
        thickness_mm=beam["tf_mm"],
        scheme=_SCHEMES[beam.cells["scheme"]],
        height_mm=beam["frp_bottom_depth_mm"] - beam["frp_top_depth_mm"],
        angle_deg=beam["fibre_angle_deg"],
    )


def wrapped(beam: Specimen, code: Code) -> float:
    """The design resistance of the whole web, in kN."""
    rules = specimens.rules_for(code, "design", beam["fc_MPa"], beam["fy_stirrup_MPa"] or 550.0)
    width, d, size = beam["bw_mm"], beam["d_mm"], beam["stirrup_dia_mm"]
    links = (Stirrups(diameter_mm=size, spacing_mm=beam["stirrup_spacing_mm"]),) if size else ()
    steel = specimens.bars((_STEEL_RATIO * width * d, d))
    section, loads = rectangle(width, beam["h_mm"]), beam["V_test_kN"] * _SHARES
    points = specimens.loaded(
        rules, section, steel, 1e3 * loads, beam["shear_span_mm"] - d / 2, links
    )
    first = np.zeros(len(loads), dtype=np.int64)
    wraps = Wraps([_wrap(beam)], first, np.full(len(loads), beam["sf_mm"]))
    return specimens.capacity(loads, [f.utilisation() for f in rules.shear(points, wraps).findings])


def wrapped_series(folder: Path) -> Iterator[Series]:
    beams = specimens.read(folder / "shear-frp.csv")
    cases: list[tuple[Code, str]] = [("afgc-2011", scheme) for scheme in _SCHEMES]
    cases += [("sia-166", "wrap"), *(("v2c", scheme) for scheme in _SCHEMES)]
    for code, scheme in cases:
        some = [beam for beam in beams if beam.cells["scheme"] == scheme]
        if code == "v2c":
            some = [beam for beam in some if specimens.is_carbon(beam.cells["fibre"])]
        pairs = ((beam["V_test_kN"], wrapped(beam, code)) for beam in some)
        yield series(f"{code}, {_SCHEMES[scheme]}", "design", pairs)
