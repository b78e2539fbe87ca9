"""Small members with closed-form forces, for the tests of checks and sizing."""

from dataclasses import replace
from math import pi

import numpy as np

from renfort.catalogue.loading import catalogue
from renfort.factors import Factors
from renfort.layout import Layout
from renfort.materials import Concrete, Steel
from renfort.member import Bearing, Forces, Member, Run, Span
from renfort.options import Options
from renfort.reinforcement import Bar, Stirrups
from renfort.settings import Settings
from renfort.shapes import rectangle
from renfort.verdict import assess_members
from tests.notes import codes

PRODUCTS = {product.id: product for product in catalogue()}
LINKS = (Stirrups(diameter_mm=8, spacing_mm=200),)
OFFICE = {"characteristic": 0.7, "quasi_permanent": 0.5, "accidental": 0.55, "bonding": 0.35}


def bars(number, diameter, depth, **more):
    area = number * pi * diameter**2 / 4
    return Bar(area_mm2=area, diameter_mm=diameter, depth_mm=depth, **more)


def area(mm2, depth):
    return Bar(area_mm2=mm2, diameter_mm=None, depth_mm=depth)


def states(moment, shear=None, shares=(), **others):
    """One row for the ultimate state, and the given shares of it for other states."""
    actions = {"moment": moment, "shear": shear, **others}
    return {
        state: Forces(
            combinations=(state,),
            **{k: share * np.atleast_2d(v) for k, v in actions.items() if v is not None},
        )
        for state, share in {"ultimate": 1.0, **dict(shares)}.items()
    }


def member(*runs, kind="beam", fck=25.0, steel=None, settings=None, **more):
    return Member(
        global_id="member",
        name="member",
        kind=kind,
        section=runs[0].section,
        concrete=Concrete(fck_mpa=fck),
        steel=steel or Steel(fyk_mpa=500.0),
        settings=Settings(**{"pull_off_mpa": (2.5,), **(settings or {})}),
        runs=runs,
        **more,
    )


def alone(section, steel, knm=None, kn=None, stirrups=(), shares=(), **others):
    """A run of one section."""
    forces = states(knm and knm * 1e6, kn and kn * 1e3, shares, **others)
    return Run(
        section=section, bars=steel, stirrups=stirrups, position_mm=np.zeros(1), forces=forces
    )


def simple(section, steel, length, knm, shares=(), stirrups=LINKS, seat=0.0, shear=True, **span):
    """A run on two supports under uniform load."""
    x = np.linspace(seat / 2, length - seat / 2, 41)
    load = 8e6 * knm / length**2
    forces = states(load * x * (length - x) / 2, load * (length / 2 - x) if shear else None, shares)
    start, end = (Bearing(position_mm=at, width_mm=seat) for at in (0.0, length))
    spans = (Span(start=start, end=end, **span),)
    return Run(
        section=section, bars=steel, stirrups=stirrups, spans=spans, position_mm=x, forces=forces
    )


def built_in(section, steel, length, load, kind, shares=(), blocked=0.0, stirrups=LINKS, **span):
    """A run with both ends fixed in 300 mm supports, under uniform load."""
    x = np.linspace(150, length - 150, 21)
    moment = load * (x * (length - x) / 2 - length**2 / 12)
    start, end = (
        Bearing(position_mm=at, width_mm=300.0, kind=kind, blocked_mm=blocked)
        for at in (0.0, length)
    )
    return Run(
        section=section,
        bars=steel,
        stirrups=stirrups,
        spans=(Span(start=start, end=end, **span),),
        position_mm=x,
        forces=states(moment, load * (length / 2 - x), shares),
    )


def one_way_slab(moments, shares=(), length=5000.0):
    """Design strips 800 mm apart, 200 thick with 10 mm bars every 150, one for each moment."""
    mat = (bars(1000 / 150, 10, 170),)
    runs = [
        replace(
            simple(rectangle(1000, 200), mat, length, knm, shares, (), seat=300),
            direction="x",
            band_mm=(800.0 * index, 800.0 * (index + 1)),
        )
        for index, knm in enumerate(moments)
    ]
    return member(*runs, kind="slab")


def strips(count, width, thickness, product="sp-c-laminate-sm", **more):
    product = PRODUCTS.get(product) if isinstance(product, str) else product
    size = {"width_mm": width, "thickness_mm": thickness}
    return (Layout(role="flexure", product=product, count=count, **size, **more),)


def bands(scheme, height=None, width=75.0, spacing=150.0, **more):
    size = {"width_mm": width, "spacing_mm": spacing, "height_mm": height}
    return (Layout(role="shear", product=PRODUCTS["tfc"], scheme=scheme, **size, **more),)


def options(products=None, **factors):
    return Options(factors=Factors(**factors), products=tuple(products or PRODUCTS.values()))


def assess(one, products=None, **factors):
    (verdict,) = assess_members([one], options(products, **factors))
    assert "check_error" not in codes(verdict.reasons), verdict.reasons[-1].en
    return verdict


def check(verdict, name, stage="existing"):
    return next(each for each in verdict.checks if (each.id, each.stage) == (name, stage))


def ids(verdict, stage="existing"):
    return {each.id for each in verdict.checks if each.stage == stage}
