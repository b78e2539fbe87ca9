"""A small building, and a way to put a project on it with no IFC."""

from renfort.building import Building, Element, Plate, Space, Storey
from renfort.reinforcement import Bar, Reinforcement, Stirrups
from renfort.shapes import Frame, rectangle
from services.inputs.merging import apply_project
from services.inputs.project import load_project


def beam(global_id="B1", **fields):
    usual = {"name": "Beam", "kind": "beam", "length_mm": 6000.0, "section": rectangle(300, 500)}
    return Element(global_id=global_id, **(usual | {"storey": "Level 1"} | fields))


def column(global_id="C1", **fields):
    usual = {"name": "Column", "kind": "column", "length_mm": 3000.0}
    return beam(global_id, **(usual | {"section": rectangle(400, 400)} | fields))


def slab(global_id="S1", level_mm=3000.0, **fields):
    """6 m along x by 4 m, with a hole of 1 m²."""
    plate = Plate(
        outline=((0, 0), (6000, 0), (6000, 4000), (0, 4000)),
        holes=(((4000, 1000), (5000, 1000), (5000, 2000), (4000, 2000)),),
    )
    usual = {"name": "Slab", "kind": "slab", "section": rectangle(4000, 200), "plates": (plate,)}
    return beam(global_id, **(usual | {"frame": Frame(origin=(10_000, 0, level_mm))} | fields))


def modelled(*depths_mm):
    """Two bars of 12 mm at each depth, in stirrups of 6 mm."""
    bars = tuple(
        Bar(area_mm2=113.1, diameter_mm=12.0, depth_mm=depth, offset_mm=offset)
        for depth in depths_mm
        for offset in (-100.0, 100.0)
    )
    stirrups = (Stirrups(diameter_mm=6.0, spacing_mm=150.0),)
    return Reinforcement(bars=bars, stirrups=stirrups, modelled=True)


def building(*elements, **fields):
    room = ((10_000, 0), (13_000, 0), (13_000, 2000), (10_000, 2000))
    return Building(
        elements=elements or (beam(), column(), slab()),
        storeys=(Storey(global_id="L1", name="Level 1", elevation_mm=3000.0),),
        spaces=(Space(global_id="R1", name="Archive", outline=room, floor_mm=3050.0),),
        **fields,
    )


def merged(folder, text, model=None):
    """A selector here is a list of GlobalIds; one that starts with "no" matches nothing."""
    path = folder / "project.toml"
    path.write_text(text, encoding="utf-8")
    project = load_project(path)
    selections = {
        q: () if q.startswith("no") else tuple(q.split(", ")) for q in project.query_places
    }
    return apply_project(model or building(), project, selections)
