"""Columns for the tests, in kN and kNm."""

from dataclasses import replace
from math import cos, pi, sin

import numpy as np

from renfort.catalogue.loading import catalogue
from renfort.column_settings import ColumnSettings
from renfort.columns.assess import assess_columns
from renfort.factors import Factors
from renfort.layout import Layout
from renfort.materials import Concrete, Steel
from renfort.member import Bearing, Forces, Member, Run, Span
from renfort.options import Options
from renfort.reinforcement import Bar, Stirrups
from renfort.settings import Settings
from renfort.shapes import rectangle

PRODUCTS = {product.id: product for product in catalogue()}
TIES = (Stirrups(diameter_mm=8, spacing_mm=200),)


def bar(diameter, offset, depth, **ends):
    area = pi * diameter**2 / 4
    return Bar(area_mm2=area, diameter_mm=diameter, offset_mm=offset, depth_mm=depth, **ends)


def eight_bars(section, diameter=16, inset=46, **ends):
    x, y = section.width_mm / 2 - inset, section.height_mm / 2 - inset
    if section.shape == "circle":
        places = [(x * sin(n * pi / 4), x * cos(n * pi / 4)) for n in range(8)]
    else:
        places = [(i * x, j * y) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j]
    return tuple(bar(diameter, u, section.height_mm / 2 + v, **ends) for u, v in places)


def forces(stations, **actions):
    """Each action is one value, or its values at equal steps from the foot to the head."""
    arrays = {}
    for name, value in actions.items():
        given = np.atleast_1d(value) * (1e6 if name.startswith(("moment", "torsion")) else 1e3)
        along = np.interp(np.linspace(0, 1, stations), np.linspace(0, 1, len(given)), given)
        arrays[name] = along[None]
    return Forces(combinations=("test",), **arrays)


def column(
    section=None,
    *,
    bars=None,
    ties=TIES,
    fck=30,
    steel=None,
    length=3000.0,
    effective=2100.0,
    span=None,
    states=None,
    installed=(),
    settings=None,
    own=None,
    **actions,
):
    section = section or rectangle(400, 400)
    ends = [Bearing(position_mm=x, kind="restrained") for x in (0.0, length)]
    whole = Span(start=ends[0], end=ends[1], effective_length_mm=(effective, effective))
    run = Run(
        section=section,
        bars=eight_bars(section) if bars is None else bars,
        stirrups=ties,
        spans=(replace(whole, **(span or {})),),
        position_mm=np.linspace(0, length, 5),
        forces={k: forces(5, **v) for k, v in {"ultimate": actions, **(states or {})}.items()},
    )
    return Member(
        global_id="c",
        name="C",
        kind="column",
        section=section,
        concrete=Concrete(fck_mpa=fck),
        steel=steel or Steel(fyk_mpa=500),
        settings=Settings(**{"pull_off_mpa": (2.5,), **(settings or {})}),
        column=ColumnSettings(**(own or {})),
        runs=(run,),
        installed=tuple(installed),
        force_source="member_file",
    )


def wrap(layers=1, product="tfc", **fields):
    product = PRODUCTS[product] if isinstance(product, str) else product
    return Layout(**{"role": "confinement", "product": product, "layers": layers, **fields})


def assess_column(member, options):
    return assess_columns([member], options)[0]


def assess(member, codes=("afgc-2011",), products=None, **factors):
    allowed = tuple(PRODUCTS[id] for id in (PRODUCTS if products is None else products))
    return assess_column(member, Options(codes=codes, products=allowed, factors=Factors(**factors)))


def check(verdict, id, stage="existing"):
    (found,) = (each for each in verdict.checks if (each.id, each.stage) == (id, stage))
    return found
