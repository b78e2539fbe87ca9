"""A layout as an IFC element: its extruded pieces, and its material."""

import numpy as np

from ifc_mapping.writing import names
from ifc_mapping.writing.entities import Entities, label, listed
from ifc_mapping.writing.wording import place
from renfort.arrays import Array, Vector
from renfort.frp_profiles import Profile
from renfort.frp_shapes import Ribbon, is_wrap
from renfort.notes import Language
from renfort.quantities import Cut, product_name
from renfort.vocabulary import FRP_COLOUR


def layout_key(cut: Cut) -> str:
    """What a layout's GlobalIds follow from."""
    return f"{cut.element.global_id} {cut.number}"


def add_frp_element(
    entities: Entities, cut: Cut, key: str, items: list[str], context: str, language: Language
) -> str:
    layout = cut.layout
    placement = entities.placement(cut.element.frame)
    shape = entities.body(context, "SweptSolid", items) if items else "$"
    kind = f"'{names.FRP_TYPE} {'wrap' if is_wrap(layout) else 'strip'}'"
    predefined = "$" if entities.is_2x3 else ".USERDEFINED."
    name = f"{product_name(layout)} - {place(layout, language)} - {cut.element.name}"
    rest = f"{kind},{placement},{shape},$,{predefined}"
    return entities.rooted("IFCBUILDINGELEMENTPROXY", (key,), name, rest)


def add_extrusions(entities: Entities, ribbon: Ribbon) -> list[str]:
    """One solid for each copy, in the host's own axes."""
    profile, sweep, z_axis, x_axis, (x, y, z) = entities.once(_add_profile, ribbon.profile)
    swept = f"{sweep},{entities.length(ribbon.length)}"
    starts = [(x + dx, y + dy, z + dz) for dx, dy, dz in ribbon.copies]
    places = (entities.once(Entities.axes, start, z_axis, x_axis) for start in starts)
    return [entities.add(f"IFCEXTRUDEDAREASOLID({profile},{each},{swept})") for each in places]


def _add_profile(entities: Entities, profile: Profile) -> tuple[str, str, str, str, Vector]:
    """The profile, the direction of its sweep, its z and x axes, and its origin."""
    origin, axes = profile.inner[0], _profile_axes(profile)
    inner, outer = ((side - origin) @ axes[:2].T for side in (profile.inner, profile.outer))
    if profile.closed:
        curves = f"{_polyline(entities, outer)},({_polyline(entities, inner)})"
        area = entities.shared(f"IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{curves})")
    else:
        curve = _polyline(entities, np.vstack([inner, outer[::-1]]))
        area = entities.shared(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})")
    directions = (axes @ profile.sweep, axes[2], axes[0])
    sweep, z, x = (entities.direction(tuple(each.tolist())) for each in directions)
    return area, sweep, z, x, tuple(origin.tolist())


def _profile_axes(profile: Profile) -> Array:
    """Rows x, y, z: x and y span the profile, and z is on the side of the sweep."""
    x, y = profile.inner[1] - profile.inner[0], profile.outer[0] - profile.inner[0]
    y, sweep = y - x * (x @ y) / (x @ x), np.array(profile.sweep)
    z = sweep - x * (x @ sweep) / (x @ x) - y * (y @ sweep) / (y @ y)
    axes = np.array([x, y * np.sign(np.linalg.det([x, y, z])), z])
    return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))


def _polyline(entities: Entities, ring: Array) -> str:
    points = [entities.point(point) for point in ring.tolist()]
    return entities.shared(f"IFCPOLYLINE({listed([*points, points[0]])})")


def add_material(entities: Entities, name: str, elements: list[str], context: str) -> None:
    material = entities.add(f"IFCMATERIAL({label(name)}{'' if entities.is_2x3 else ',$,$'})")
    item = entities.add(f"IFCSTYLEDITEM($,({entities.style(names.FRP_TYPE, FRP_COLOUR)}),$)")
    look = entities.add(f"IFCSTYLEDREPRESENTATION({context},'Style','Material',({item}))")
    entities.add(f"IFCMATERIALDEFINITIONREPRESENTATION($,$,({look}),{material})")
    entities.rooted("IFCRELASSOCIATESMATERIAL", (name,), None, f"{listed(elements)},{material}")
