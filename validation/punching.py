"""Slabs punched by a central column, with no FRP."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from renfort.member import Member, PunchingPoint
from renfort.options import Options
from renfort.punching.checks import check_punching
from renfort.shapes import rectangle
from validation import specimens
from validation.specimens import Level, Series, Specimen, series


def resistance(slab: Specimen, level: Level) -> float:
    """In kN, on the control perimeter or at the column's face, with no eccentricity."""
    basis, d = (
        specimens.rules_for("afgc-2011", level, slab["fc_MPa"], slab["fy_MPa"]).basis,
        slab["d_mm"],
    )
    area = 10 * slab["rho_l_pct"] * d
    point = PunchingPoint(
        size_mm=(slab["c1_mm"], slab["c2_mm"] or slab["c1_mm"]),
        circular=slab.cells["column_shape"] == "circular",
        area_mm2_m=(area, area),
        depth_mm=(d, d),
        forces={"ultimate": 1e3},
    )
    member = Member(
        global_id="",
        name="",
        kind="slab",
        section=rectangle(1000.0, slab["h_mm"]),
        concrete=basis.concrete,
        steel=basis.steel,
        punching=(point,),
    )
    options = Options(factors=replace(basis.factors, punching_beta=1.0))
    (check,) = check_punching(member, options, ())
    return 1 / (check.utilisation or float("nan"))


def punching_series(folder: Path) -> Iterator[Series]:
    slabs = specimens.read(folder / "punching.csv")
    pairs = ((slab["V_test_kN"], resistance(slab, "mean")) for slab in slabs)
    yield series("EN 1992-1-1", "mean", pairs, 1.17)
    pairs = ((slab["V_test_kN"], resistance(slab, "design")) for slab in slabs)
    yield series("every rule set", "design", pairs)
