"""Small physical buildings for the tests of the idealisation, in millimetres."""

from dataclasses import replace

import numpy as np

from renfort.analysis.analyse import analyse
from renfort.analysis_settings import AnalysisSettings
from renfort.building import Building, Element, Plate, Storey
from renfort.factors import Factors
from renfort.loads import Load, LoadCase
from renfort.materials import Concrete, Steel
from renfort.reinforcement import Bar, Mat, Reinforcement, Stirrups
from renfort.shapes import Frame, rectangle

UP = np.array([0.0, 0.0, 1.0])
DEAD = LoadCase(name="G", kind="permanent", at_bonding=1.0)
LIVE = LoadCase(name="Q", kind="imposed", category="B")
WEIGHTLESS = {"unit_weight_kn_m3": 0.0}


def _element(name, kind, origin, x, z, length, section, plates=(), steel=None, **settings):
    x, z = np.array(x, float), np.array(z, float)
    axes = (tuple(map(float, axis)) for axis in (origin, x, np.cross(z, x), z))
    return Element(
        global_id=name,
        name=name,
        kind=kind,
        material="concrete",
        frame=Frame(*axes),
        length_mm=float(length),
        section=section,
        plates=plates,
        concrete=Concrete(fck_mpa=25.0),
        steel=Steel(fyk_mpa=500.0, ductility="B"),
        reinforcement=steel or Reinforcement(),
        analysis=AnalysisSettings(**settings),
    )


def beam(name, start, end, size=(300, 500), **more):
    """From `start` to `end` on the middle of its top face."""
    along = np.subtract(end, start, dtype=float)
    x = along / np.linalg.norm(along)
    z = UP - x[2] * x
    section = rectangle(*map(float, size))
    return _element(
        name, "beam", start, x, z / np.linalg.norm(z), np.linalg.norm(along), section, **more
    )


def column(name, x, y, foot=0, head=3000, size=(300, 300), **more):
    """`size` is along y, then along x."""
    origin = (x + size[1] / 2, y, foot)
    section = rectangle(*map(float, size))
    return _element(name, "column", origin, UP, (1, 0, 0), head - foot, section, **more)


def _ring(x0, y0, x1, y1):
    return tuple((float(x), float(y)) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1)))


def slab(name, x0, y0, x1, y1, top=3000, thickness=200, holes=(), **more):
    openings = tuple(_ring(a - x0, b - y0, c - x0, d - y0) for a, b, c, d in holes)
    plates = (Plate(outline=_ring(0, 0, x1 - x0, y1 - y0), holes=openings),)
    section = rectangle(float(y1 - y0), float(thickness))
    return _element(name, "slab", (x0, y0, top), (1, 0, 0), UP, x1 - x0, section, plates, **more)


def wall(name, start, end, foot=0, head=2800, thickness=200, **more):
    along = np.append(np.subtract(end, start, dtype=float), 0.0)
    length = np.linalg.norm(along)
    normal = np.cross(along / length, UP)
    origin = np.append(start, foot) + normal * thickness / 2
    plates = (Plate(outline=_ring(0, 0, length, head - foot)),)
    section = rectangle(float(head - foot), float(thickness))
    return _element(name, "wall", origin, along / length, normal, length, section, plates, **more)


def beam_steel(bottom=942.0, top=942.0, height=500.0, none=(), **top_bar):
    bars = [Bar(area_mm2=bottom, diameter_mm=20.0, depth_mm=height - 50)] if bottom else []
    bars += [Bar(area_mm2=top, diameter_mm=20.0, depth_mm=50.0, **top_bar)] if top else []
    stirrups = (Stirrups(diameter_mm=8.0, spacing_mm=200.0),)
    return Reinforcement(bars=tuple(bars), stirrups=stirrups, stated_none=none)


def slab_steel(faces=("bottom", "top"), thickness=200.0):
    depths = {"bottom": thickness - 35, "top": 35.0}
    return Reinforcement(
        mats=tuple(
            Mat(
                face=f,
                direction=d,
                area_mm2_m=754.0,
                diameter_mm=12.0,
                spacing_mm=150.0,
                depth_mm=depths[f],
            )
            for f in faces
            for d in "xy"
        )
    )


def bay(width=6000, depth=5000, slab_more=None, **beam_more):
    """Four columns, beams between their faces, and a slab to the beams' outer faces."""
    corners = [(0, 0), (width, 0), (width, depth), (0, depth)]
    return [
        *(column(f"C{i}", x, y) for i, (x, y) in enumerate(corners)),
        beam("south", (150, 0, 3000), (width - 150, 0, 3000), **beam_more),
        beam("north", (150, depth, 3000), (width - 150, depth, 3000), **beam_more),
        beam("west", (0, 150, 3000), (0, depth - 150, 3000), **beam_more),
        beam("east", (width, 150, 3000), (width, depth - 150, 3000), **beam_more),
        slab("slab", -150, -150, width + 150, depth + 150, **(slab_more or {})),
    ]


def line_load(case, names, kn_m, **more):
    return Load(case=case, element_ids=tuple(names), form="line", value=(0.0, 0.0, -kn_m), **more)


def area_load(case, names, kn_m2, **more):
    value = (0.0, 0.0, -kn_m2 / 1000)
    return Load(case=case, element_ids=tuple(names), form="area", value=value, **more)


def point_load(case, name, kn, *position):
    value = (0.0, 0.0, -kn * 1000)
    return Load(
        case=case, element_ids=(name,), form="point", value=value, position_mm=position or None
    )


def building(elements, *loads, cases=(DEAD, LIVE), **more):
    used = {load.case for load in loads} | {row.name for row in more.get("tabled_forces", ())}
    return Building(
        elements=tuple(elements),
        storeys=(Storey(global_id="S", name="First", elevation_mm=3000.0),),
        load_cases=tuple(case for case in cases if case.name in used),
        loads=loads,
        **more,
    )


def weightless(elements):
    return [replace(e, analysis=replace(e.analysis, **WEIGHTLESS)) for e in elements]


class Result:
    """An analysis, read in kN and kNm."""

    def __init__(self, model):
        self.analysis = analyse(model, Factors())
        self.members = {member.global_id: member for member in self.analysis.members}
        self.cases = {case.name: case for case in self.analysis.load_cases}

    def values(self, name, action="moment", state="characteristic", direction=None):
        runs = [run for run in self.members[name].runs if direction in (None, run.direction)]
        scale = 1e6 if action in ("moment", "moment_minor", "torsion") else 1e3
        return np.concatenate([getattr(run.forces[state], action).ravel() for run in runs]) / scale

    def weight(self, case):
        """The vertical reactions, once they are seen to balance the loads."""
        result = self.cases[case]
        np.testing.assert_allclose(result.reactions_kn, np.negative(result.applied_kn), atol=0.02)
        return result.reactions_kn[2]

    def reaction(self, case, name):
        return sum(one.force_kn[2] for one in self.cases[case].supports if one.element_id == name)

    def reasons(self, name):
        return {note.code for note in self.members[name].reasons} - {
            "bars_unknown",
            "stirrups_unknown",
        }

    def assumptions(self, name):
        return {note.code for note in self.members[name].assumptions}

    @property
    def warnings(self):
        return {note.code: note.en for note in self.analysis.warnings}


def moved(model, degrees, shift):
    angle = np.radians(degrees)
    turn = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], UP])

    def move(element):
        frame = element.frame
        rows = (turn @ frame.origin + shift, *(turn @ axis for axis in frame.axes))
        solid = element.solid and replace(
            element.solid, vertices=element.solid.vertices @ turn.T + shift
        )
        return replace(element, frame=Frame(*(tuple(row.tolist()) for row in rows)), solid=solid)

    return replace(model, elements=tuple(map(move, model.elements)))
