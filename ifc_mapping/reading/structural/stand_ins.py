"""An `Element` for an analysis member that stands for no physical element."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifc_mapping.reading import families, forms, meshes
from ifc_mapping.reading import phrases as reading_phrases
from ifc_mapping.reading.plates import laid_out
from ifc_mapping.reading.properties import Properties
from ifc_mapping.reading.relations import Relations, storey_name
from ifc_mapping.reading.sections import section_of
from ifc_mapping.reading.stated import statements
from ifc_mapping.reading.structural import phrases
from ifc_mapping.reading.structural.member_materials import Substance
from ifc_mapping.reading.structural.members import CurveMember, Member, SurfaceMember
from renfort.analysis.space import cross, unit, vector
from renfort.arrays import Array
from renfort.building import Element, Kind, Solid
from renfort.shapes import Frame, Section

UPRIGHT = 0.707  # the sine of the slope past which a member is a column or a wall
UP = np.array([0.0, 0.0, 1.0])


def kind_of(axes: Array, surface: bool) -> Kind:
    if surface:
        return "slab" if abs(axes[2, 2]) > 1 - UPRIGHT**2 else "wall"
    return "column" if abs(axes[0, 2]) > UPRIGHT else "beam"


def described(
    entity: entity_instance, substance: Substance, relations: Relations, properties: Properties
) -> Element:
    """All but the geometry."""
    name, layer = entity.Name or "", substance.layer
    type_name = getattr(relations.type_of(entity), "Name", None) or entity.ObjectType or ""
    sets = properties.sets(relations.definitions(entity))
    stated, sources = statements(properties, sets, (name, type_name), layer)
    source = reading_phrases.FROM_MATERIAL(name=layer.name if layer else "")
    if layer and layer.family != "unknown":
        sources["material"] = source
    if substance.unit_weight_kn_m3 and "unit_weight_kn_m3" not in stated:
        stated["unit_weight_kn_m3"] = round(substance.unit_weight_kn_m3, 3)
        sources["unit_weight_kn_m3"] = source
    storey = relations.storey(entity)
    graded = substance.family == "unknown" and "concrete" in stated
    return Element(
        global_id=entity.GlobalId or f"#{entity.id()}",
        name=name,
        kind="slab" if entity.is_a("IfcStructuralSurfaceMember") else "beam",
        storey=storey_name(storey) if storey else None,
        type_name=type_name,
        use="foundation" if families.says(families.FOUNDATION, name, type_name) else "structure",
        material="concrete" if graded else substance.family,
        material_name=layer.name if layer else "",
        stated=stated,
        sources=sources | {"section": phrases.FROM_ANALYSIS_MODEL()},
    )


def formed(element: Element, member: Member, top_aligned: bool) -> Element:
    """With `top_aligned`, a slab hangs below its plane, as the beams of such a model do."""
    if isinstance(member, SurfaceMember):
        return _plate(element, member, top_aligned)
    return _prism(element, member)


def _prism(element: Element, member: CurveMember) -> Element:
    kind = kind_of(member.axes, surface=False)
    x, y, z = member.axes
    start, profile = member.ends[0], member.profile
    if profile is None:
        frame = Frame(vector(start), vector(x), vector(y), vector(z))
        return replace(element, kind=kind, frame=frame, length_mm=member.length_mm)
    left, low, right, high = profile.bounds
    if kind == "column":  # it runs upwards, and its height is its longer side
        start, x = (start, x) if x[2] > 0 else (member.ends[1], -x)
        top = y if right - left > 1.01 * (high - low) else z
    else:
        top = max((z, -z, y, -y), key=lambda side: round(float(side[2]), 6))
    axes = np.array([x, cross(top, x), top]) + 0.0
    turn = np.round(member.axes[1:] @ (axes[1:] * [[1], [-1]]).T).astype(int)
    section, corner, area = _section(profile, tuple(turn.ravel().tolist()))
    centroid = start - _cardinal(profile, member.cardinal_point) @ member.axes[1:]
    origin = centroid + corner[0] * axes[1] - corner[1] * axes[2]
    frame = Frame(vector(origin), *map(vector, axes))
    length = round(member.length_mm, 2)
    rings = [tuple((y, -depth) for y, depth in ring) for ring in (section.outline, *section.voids)]
    body = meshes.prism(rings, (0.0, 0.0, length))
    return replace(
        element,
        kind=kind,
        frame=frame,
        length_mm=length,
        section=section,
        solid=Solid(vertices=frame.to_world(body.vertices[:, [2, 0, 1]]), triangles=body.triangles),
        volume_mm3=area * length,
        reasons=(phrases.TAPERED(),) if member.tapered else (),
    )


@lru_cache(maxsize=256)
def _section(
    profile: shapely.Polygon, turn: tuple[int, ...]
) -> tuple[Section, tuple[float, float], float]:
    """The section, the (offset, depth) of its origin from the centroid, and its area."""
    area = shapely.transform(profile, lambda points: points @ np.reshape(turn, (2, 2)))
    left, top, right, _ = area.bounds
    return section_of(area), ((left + right) / 2, top), area.area


def _cardinal(profile: shapely.Polygon, point: int | None) -> Array:
    """Where the axis passes, in (y, z) from the centroid: IfcCardinalPointReference.

    Left and right are as seen looking along the member, so left is towards positive y.
    """
    right, low, left, high = profile.bounds
    if point in range(1, 10):
        row, column = divmod((point or 0) - 1, 3)
        across, up = (left, (left + right) / 2, right), (low, (low + high) / 2, high)
        return np.array([across[column], up[row]])
    in_line = {11: (0, low), 12: (left, 0), 13: (right, 0), 14: (0, high)}
    number = point or 0
    return np.array(in_line.get(number - 5 if number > 15 else number, (0.0, 0.0)), dtype=float)


def _plate(element: Element, member: SurfaceMember, top_aligned: bool) -> Element:
    kind = kind_of(member.axes, surface=True)
    z = member.axes[2] * (-1 if kind == "slab" and member.axes[2, 2] < 0 else 1)
    y = unit(cross(z, cross(UP, z) if kind == "wall" else np.array([1.0, 0.0, 0.0])))
    axes = np.array([cross(y, z), y, z]) + 0.0
    origin = member.face.matrix[:3, 3]
    if kind == "slab":
        sides = forms.outline_sides(member.face.seen_in(origin, axes))
        axes = forms.turned(axes, forms.grid_angle(sides, enough=0.5))
    plan, thickness = member.face.seen_in(origin, axes), member.thickness_mm
    top = 0.0 if top_aligned and kind == "slab" else thickness / 2
    form = laid_out(axes, plan, top, thickness, plan.area * thickness)
    frame = Frame(vector(origin + form.origin), *map(vector, axes))
    element = replace(element, kind=kind, frame=frame, length_mm=form.length_mm, plates=form.plates)
    if not thickness:
        return element
    sweep = (0.0, 0.0, -thickness)
    body = meshes.joined([meshes.prism([p.outline, *p.holes], sweep) for p in form.plates])
    solid = Solid(vertices=frame.to_world(body.vertices), triangles=body.triangles)
    return replace(element, section=form.section, solid=solid, volume_mm3=form.volume_mm3)
