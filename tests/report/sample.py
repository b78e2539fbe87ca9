"""A made-up assessment with every status and every kind of drawing. Its figures mean nothing."""

from dataclasses import replace
from itertools import product

import numpy as np

from renfort.assessment import Analysis, Assessment, Change
from renfort.building import Building, Element, Plate, Storey
from renfort.layout import Layout
from renfort.loads import Combination, Load, LoadCase
from renfort.materials import Concrete, Steel
from renfort.member import Bearing, Forces, Member, Run, Span
from renfort.notes import Note
from renfort.options import Options
from renfort.products import Product
from renfort.reinforcement import Bar, Stirrups
from renfort.results import CaseResult, Check, Curve, Diagram, Reaction, Verdict
from renfort.shapes import Frame, circle, rectangle

HOSTILE = '</script><img src=x onerror="hit=1"><!--{{1}} & 梁 é'
LAMINATE = Product(id="cfk", name="Laminate 150", form="laminate", modulus_mpa=165_000)
NO_BARS = Note("no_bars", "No bars are known. Give them.", "Armatures inconnues. Les indiquer.")
TOO_WEAK = Note("too_weak", "The struts crush.", "Les bielles s’écrasent.")
COVER = Note("cover", "A cover of 30 mm is assumed.", "Un enrobage de 30 mm est supposé.")
STATIONS = np.linspace(0, 6000, 21)
MOMENTS = 4 * STATIONS * (6000 - STATIONS) / 6000**2
STRIPS = Layout(
    role="flexure",
    product=LAMINATE,
    count=2,
    width_mm=80,
    thickness_mm=1.2,
    face="bottom",
    offsets_mm=(-70, 70),
    start_mm=500,
    end_mm=5500,
)


def check(demand, resistance, stage="existing", id="flexure", **fields):
    return Check(
        id=id,
        stage=stage,
        code="afgc-2011",
        clause="EN 1992-1-1 6.1",
        demand=demand,
        resistance=resistance,
        unit="kNm",
        position_mm=3000.0,
        combination="ULS 1",
        values={"force_kn": 410.5, "lever_mm": 412.0, "steel_strain": 0.0085, "face": "bottom"},
        formula=("[M_Rd|resistance] = 0.9 · [F_s|force_kn] · [z|lever_mm]",),
        **fields,
    )


def run(section, peak_knm, **fields):
    forces = Forces(combinations=("ULS 1",), moment=1e6 * peak_knm * MOMENTS[None])
    bars = tuple(
        Bar(area_mm2=314.16, diameter_mm=20, depth_mm=section.height_mm - 50, offset_mm=offset)
        for offset in (-90, 0, 90)
    )
    return Run(
        section=section,
        bars=bars,
        spans=(Span(start=Bearing(position_mm=0), end=Bearing(position_mm=6000)),),
        position_mm=STATIONS,
        forces={"ultimate": forces},
        **fields,
    )


def pair(global_id, name, kind, storey, section, frame, runs, **fields):
    shared = {"global_id": global_id, "name": name, "kind": kind, "storey": storey}
    shared |= {"section": section, "length_mm": 3000.0 if kind == "column" else 6000.0}
    member = Member(
        **shared,
        concrete=Concrete(fck_mpa=25, name="C25/30"),
        steel=Steel(fyk_mpa=500, name="B500B"),
        runs=runs,
        force_source="geometry",
    )
    return Element(**shared, frame=frame, **fields), member


def beam(global_id, name, storey, origin):
    section = rectangle(300, 500)
    runs = (run(section, 180, stirrups=(Stirrups(diameter_mm=8, spacing_mm=200),)),)
    return pair(global_id, name, "beam", storey, section, Frame(origin), runs)


def strengthened(global_id, layout=STRIPS):
    level = np.ones_like(STATIONS)
    curves = {"demand": 180 * MOMENTS, "existing": 150 * level, "strengthened": 200 * level}
    moment = Diagram(
        kind="moment", curves=tuple(Curve(role=r, x=STATIONS, y=y) for r, y in curves.items())
    )
    plane = Curve(role="strengthened", x=np.array([0.002, -0.008]), y=np.array([0.0, 200.0]))
    return Verdict(
        global_id=global_id,
        status="strengthen",
        assumptions=(COVER,),
        checks=(check(180.0, 150.0), check(180.0, 200.0, "strengthened")),
        strengthening=(layout,),
        diagrams=(moment, Diagram(kind="strain", curves=(plane,), position_mm=3000.0)),
    )


def slab():
    section, outline = rectangle(1000, 200), ((0, 0), (6000, 0), (6000, 3000), (0, 3000))
    runs = tuple(
        run(section, peak, direction="x", band_mm=(1000 * band, 1000 * band + 1000))
        for band, peak in enumerate((20, 42, 20))
    )
    frame = Frame((0, 9000, 3000))
    plates = (Plate(outline=outline),)
    records = pair("slab", "Slab S1", "slab", "Ground", section, frame, runs, plates=plates)
    layout = replace(STRIPS, direction="x", offsets_mm=(1250, 1750), spacing_mm=500)
    return *records, strengthened("slab", layout)


def column():
    section, frame = circle(400), Frame((-1000, 0, 0), (0, 0, 1), (0, 1, 0), (-1, 0, 0))
    turn = np.linspace(0, np.pi, 20)
    curves = (
        Curve(role="existing", x=150 * np.sin(turn), y=1000 - 1400 * np.cos(turn)),
        Curve(role="demand", x=np.array([40.0]), y=np.array([900.0])),
    )
    verdict = Verdict(
        global_id="column",
        status="adequate",
        checks=(check(40.0, 148.0, id="axial_bending"),),
        diagrams=(Diagram(kind="interaction", curves=curves),),
    )
    runs = (run(section, 40),)
    return *pair("column", "Column C1", "column", "Ground", section, frame, runs), verdict


def items():
    hopeless = Verdict(
        global_id="weak",
        status="inadequate",
        reasons=(TOO_WEAK,),
        checks=(check(90.0, 0.0, id="shear"),),
    )
    unknown = Verdict(
        global_id="bare",
        status="not_assessed",
        reasons=(NO_BARS,),
        checks=(check(30.0, 100.0), check(None, None, id="shear", not_run=NO_BARS)),
        required_steel={"bottom_mm2": 1234.0, "stirrups_mm2_m": 310.0},
        survey_priority=0.6,
    )
    return [
        (*beam("cured", "Beam B1", "Ground", (0, 0, 3000)), strengthened("cured")),
        (*beam("weak", HOSTILE, HOSTILE, (0, 3000, 6000)), hopeless),
        (*beam("bare", "Beam B3", "Ground", (0, 6000, 3000)), unknown),
        slab(),
        column(),
    ]


def many_beams(count):
    places = list(product(range(count // 100 + 1), range(10), range(10)))[:count]
    return [
        (
            *beam(f"id{n}", f"Beam {n}", f"Level {z}", (6500 * x, 4000 * y, 3000 * z)),
            strengthened(f"id{n}"),
        )
        for n, (z, y, x) in enumerate(places)
    ]


def assessment(records=None, reaction_kn=84.0, **fields):
    records = items() if records is None else records
    elements, members, verdicts = (tuple(record[n] for record in records) for n in range(3))
    support = Reaction(
        support=HOSTILE,
        element_id="column",
        point_mm=(0, 0, 0),
        force_kn=(0, 0, reaction_kn),
        moment_knm=(0, 7.5, 0),
    )
    case = CaseResult(
        name="Office",
        kind="imposed",
        applied_kn=(0, 0, -84.0),
        reactions_kn=(0, 0, reaction_kn),
        supports=(support,),
    )
    return Assessment(
        model_name="sample <b>.ifc",
        building=Building(
            elements=elements,
            storeys=(Storey(global_id="g", name="Ground", elevation_mm=0),),
            load_cases=(LoadCase(name="Office", kind="imposed", category="B"),),
            loads=(Load(case="Office", element_ids=("slab",), form="area", value=(0, 0, -0.0035)),),
        ),
        options=Options(),
        analysis=Analysis(
            members=members,
            load_cases=(case,),
            combinations=(Combination(name="ULS 1", state="ultimate", factors={"Office": 1.5}),),
        ),
        verdicts=verdicts,
        versions={"renfort": "9.8.7"},
        input_hashes={"sample.ifc": "ab" * 32},
        **fields,
    )


CHANGES = (
    Change(
        global_id="gone",
        name="Old beam",
        change="removed",
        status_before="adequate",
        status_after=None,
        utilisation_before=0.5,
        utilisation_after=None,
    ),
    Change(
        global_id="cured",
        name="Beam B1",
        change="more_frp",
        status_before="strengthen",
        status_after="strengthen",
        utilisation_before=1.1,
        utilisation_after=1.2,
        earlier_frp_suffices=False,
    ),
)
