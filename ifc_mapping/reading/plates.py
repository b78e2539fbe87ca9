"""The plane, outline and thickness of a slab or a wall, found by slicing its body."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading import forms, meshes, phrases
from ifc_mapping.reading.forms import Form, Slice
from ifc_mapping.reading.transforms import axes_matrix, cross, unit
from renfort.arrays import Array
from renfort.building import Plate, Solid
from renfort.shapes import rectangle

EDGE_MM = 300.0  # bevels and rebates within this of an edge do not set the thickness
RECESS_MM2 = 100.0**2  # nor does a pocket smaller than this
UNEVEN = 1.5  # the mean thickness over the least, past which a slab is not a plain one
LEAST_PLATE_MM2 = 100.0


def plate_form(pieces: Sequence[Solid], site: Array, *, wall: bool) -> Form:
    """`site` holds the building's X, Y and up as rows."""
    z = _normal(meshes.joined(pieces), site, wall)
    level = cross(site[2].tolist(), z.tolist())
    upright = abs(z @ site[2]) < 0.5
    axes = axes_matrix((0, 0, 0), tuple(z), unit(level) if upright else tuple(site[0]))[:3, :3].T
    cuts = forms.slices(forms.in_axes(pieces, axes))
    if not upright:
        largest = max(cuts, key=lambda each: round(each.area.area)).area
        if angle := forms.grid_angle(forms.outline_sides(largest), enough=0.5):
            axes = forms.turned(axes, angle)
            cuts = forms.slices(forms.in_axes(pieces, axes))
    return _form(axes, cuts, forms.volume(forms.in_axes(pieces, axes), cuts))


def _normal(solid: Solid, site: Array, wall: bool) -> Array:
    """That of the faces with the most area: level ones for a slab, upright ones for a wall."""
    vectors = meshes.area_vectors(solid)
    areas = np.linalg.norm(vectors, axis=1)
    largest = np.argsort(-np.round(areas), kind="stable")[: min(100, (areas > 0).sum())]
    normals = vectors[largest] / areas[largest, None]
    scores = (np.abs(normals @ vectors.T) >= 0.999995 * areas) @ areas
    rise = np.abs(normals @ site[2])
    # A slab laid to falls has its plane on its level face.
    scores *= (
        np.where(rise < 0.5, 10, 1) if wall else np.where(rise > 0.5, 10, 1) + (rise > 0.99999)
    )
    normal = normals[np.round(scores).argmax()]
    leaning = np.round(site @ normal, 6)
    side = leaning[2] if abs(leaning[2]) >= 0.5 else (-leaning[1] or leaning[0])
    return np.asarray(normal * np.sign(side))


def _form(axes: Array, cuts: Sequence[Slice], volume: float) -> Form:
    low, high = cuts[0].start, cuts[-1].end
    if len(cuts) == 1:
        return laid_out(axes, cuts[0].area, high, high - low, volume)
    plan = shapely.union_all([each.area for each in cuts], grid_size=meshes.WELD_MM).simplify(0.1)
    core = plan.buffer(-min(EDGE_MM, 2 * (high - low)), join_style="mitre")
    core = plan.buffer(-forms.SLIVER_MM) if core.is_empty else core
    gaps = [forms.lacking(core, each.area) for each in cuts]
    full = [at for at, gap in enumerate(gaps) if not meshes.polygons(gap, RECESS_MM2)]
    whole = laid_out(axes, plan, high, high - low, volume)
    if len(full) == len(cuts):
        return whole
    mean = volume / plan.area
    least = cuts[full[-1]].end - cuts[full[0]].start if full else 0.0
    if mean > UNEVEN * least or full[-1] - full[0] >= len(full):
        form = replace(laid_out(axes, plan, high, mean, volume), reasons=(phrases.UNEVEN_SLAB(),))
    else:
        form = laid_out(axes, plan, cuts[full[-1]].end, least, volume)
        form = replace(form, assumptions=(phrases.LEAST_THICKNESS(thickness=round(least)),))
    if mean < 0.75 * (high - low):  # ribs and steps are not the marks of joints
        return replace(form, flat=mean > (high - low) / 2)
    points = [forms.probes(gap, each.level) for gap, each in zip(gaps, cuts, strict=True)]
    whole = replace(whole, assumptions=(phrases.JOINT_CUTS(),))
    return replace(form, wholes=((np.vstack(points) @ axes, whole),))


def laid_out(axes: Array, plan: BaseGeometry, top: float, thickness: float, volume: float) -> Form:
    """A plate whose origin is the lower left corner of its bounds."""
    left, low, right, high = plan.bounds
    plan = shapely.transform(plan, lambda points: np.round(points - (left, low), 3))
    parts = [each.normalize() for each in meshes.polygons(plan, LEAST_PLATE_MM2)]
    plates = [
        Plate(outline=meshes.ring(each.exterior), holes=tuple(map(meshes.ring, each.interiors)))
        for each in shapely.orient_polygons(parts)
    ]
    return Form(
        origin=np.array([left, low, top]) @ axes,
        axes=axes,
        length_mm=round(right - left, 2),
        section=rectangle(round(high - low, 2), round(thickness, 2)),
        volume_mm3=volume,
        plates=tuple(plates),
    )
