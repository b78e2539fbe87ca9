"""The axis, length and true section of a beam or a column, found by slicing its body."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading import forms, meshes, phrases
from ifc_mapping.reading.forms import Form, Slice
from ifc_mapping.reading.sections import section_of
from ifc_mapping.reading.transforms import cross, unit
from renfort.arrays import Array
from renfort.building import Solid

STEEP = 0.866  # the sine of the slope, 60°, past which a beam stands rather than lies
UPRIGHT = 0.5  # and that, 30°, below which a column lies
SLENDER = 4.0
SQUAT = 0.4  # a column shorter than this share of its longer side is lying too
SMALL_HOLE = 0.1  # of the depth
IRREGULAR = 0.4  # the weakest section over the mean one, below which it stands for nothing
NOTCH = 0.2  # of the depth
NOTCH_LENGTH_MM = 50.0


def member_form(pieces: Sequence[Solid], site: Array, hint: Array | None, *, column: bool) -> Form:
    """`site` holds the building's X, Y and up as rows; `hint` is the way the member was drawn."""
    x = _axis(meshes.joined(pieces), site[2], hint, column)
    rise = float(x @ site[2])
    standing = abs(rise) > (UPRIGHT if column else STEEP)
    if standing:
        x = x * np.sign(rise)
    elif hint is not None and abs(hint @ x) > 0.9:
        x = x * np.sign(hint @ x)
    else:
        x = x * np.sign(x[np.round(np.abs(x), 6).argmax()])
    axes, cuts = _oriented(pieces, x, site[1] if standing else site[2], standing)
    form = _form(axes, cuts, forms.volume(forms.in_axes(pieces, axes), cuts), standing)
    squat = form.length_mm < SQUAT * form.section.height_mm
    if standing == column and not (column and squat):
        return form
    reason = phrases.LYING_COLUMN() if column else phrases.STANDING_BEAM()
    return replace(form, reasons=(reason, *form.reasons), wholes=())


def _axis(solid: Solid, up: Array, hint: Array | None, column: bool) -> Array:
    """The edge direction that most of the surface runs along."""
    sides = np.diff(solid.vertices[meshes.edges(solid.triangles)], axis=1)[:, 0]
    lengths = np.linalg.norm(sides, axis=1)
    longest = np.argsort(-np.round(lengths, 3), kind="stable")[: min(200, (lengths > 0).sum())]
    candidates = np.vstack([sides[longest] / lengths[longest, None], np.eye(3)])
    vectors = meshes.area_vectors(solid)
    areas = np.linalg.norm(vectors, axis=1)
    weights = areas + 0.5 * np.maximum(vectors @ up, 0)  # a tapered beam follows its top
    slants = np.abs(candidates @ vectors.T)
    along = slants <= 2e-3 * areas
    # The second term tells a slender member's edges from the diagonals of its faces.
    scores = np.round((along @ weights - 10 * (slants * along).sum(axis=1)) / weights.sum(), 7)
    if column:  # a tapered or a stepped column has no edge along its axis
        scores = scores + 0.15 * (np.abs(candidates @ up) > 0.99999)
    elif hint is not None:  # a beam may be shorter than it is wide
        scores = scores + 0.1 * (np.abs(candidates @ hint) > 0.9999)
    rise = np.abs(candidates @ up)
    fitting = rise > UPRIGHT if column else rise <= STEEP
    best, likely = candidates[scores.argmax()], candidates[(scores + 2 * fitting).argmax()]
    girth = solid.vertices - np.outer(solid.vertices @ best, best)
    slender = np.ptp(solid.vertices @ best) > SLENDER * np.ptp(girth, axis=0).max()
    return np.asarray(best if slender else likely)


def _oriented(
    pieces: Sequence[Solid], x: Array, top: Array, standing: bool
) -> tuple[Array, list[Slice]]:
    """Axes as rows (offset, depth, position), square to the section's sides, and the slices."""
    y = np.array(unit(cross(top.tolist(), x.tolist())))
    axes = np.array([y, cross(y.tolist(), x.tolist()), x])
    cuts = forms.slices(forms.in_axes(pieces, axes))
    main = _main(cuts)
    angle = forms.grid_angle(forms.outline_sides(main), enough=0.25)
    if standing:  # a column's height is its longer side
        spread = np.ptp(shapely.get_coordinates(main) @ forms.turned(np.eye(3), angle)[:2, :2].T, 0)
        angle += np.pi / 2 if spread[0] > 1.01 * spread[1] else 0.0
    if not angle:
        return axes, cuts
    axes = forms.turned(axes, angle)
    return axes, forms.slices(forms.in_axes(pieces, axes))


def _main(cuts: Sequence[Slice]) -> BaseGeometry:
    """The slice that holds for the greatest length."""
    lengths: dict[tuple[float, ...], float] = {}
    areas = {}
    for each in cuts:
        if not each.area.is_empty:
            key = (round(each.area.area / 100), *np.round(each.area.bounds))
            lengths[key] = lengths.get(key, 0.0) + each.length
            areas[key] = each.area
    return areas[max(lengths, key=lambda key: round(lengths[key]))]


def _form(axes: Array, cuts: Sequence[Slice], volume: float, standing: bool) -> Form:
    start, end = cuts[0].start, cuts[-1].end

    def form_of(area: BaseGeometry) -> Form:
        part, *others = meshes.polygons(area)
        left, top, right, _ = part.bounds
        return Form(
            origin=np.array([(left + right) / 2, top, start]) @ axes,
            axes=np.array([axes[2], axes[0], -axes[1]]),
            length_mm=round(end - start, 2),
            section=section_of(part),
            volume_mm3=volume,
            reasons=(phrases.SPLIT_SECTION(),) if others else (),
        )

    main = _main(cuts)
    whole = form_of(main)
    reach = min(max(whole.section.width_mm, whole.section.height_mm), (end - start) / 4)
    inner = [each for each in cuts if each.end > start + reach and each.start < end - reach]
    inner = [each for each in inner if not _is_bevel(each, cuts, 2 * reach)]
    ends = [each for each in cuts if each not in inner]
    telling = inner + [each for each in ends if _is_pierced(each.area, main)]
    telling += [each for each in (cuts[0], cuts[-1]) if not standing and _is_taper(each, main)]
    others = [each for each in telling if each.area is not main]
    short = [each for each in others if forms.lacking(main, each.area).area > 0.005 * main.area]
    notches = [each for each in ends if not standing and _is_notch(each, main)]
    form = _weakened(whole, main, short, form_of) if short else whole
    if notches:
        form = replace(form, reasons=(*form.reasons, phrases.NOTCHED_END()))
    fuller = [main] if short or notches else []
    if whole.section.shape not in ("rectangle", "circle") and main.area > main.envelope.area / 2:
        fuller.insert(0, main.envelope)  # a beam rebated by its slab, a column by a wall
    wholes = []
    for area in fuller:
        points = [forms.probes(forms.lacking(area, s.area), s.level) for s in telling + notches]
        filled = replace(form_of(area), assumptions=(phrases.JOINT_CUTS(),))
        wholes.append((np.vstack([np.empty((0, 3)), *points]) @ axes, filled))
    return replace(form, wholes=tuple(wholes))


def _is_bevel(cut: Slice, cuts: Sequence[Slice], reach: float) -> bool:
    """Part of a skew end, which may be longer than the section is deep."""
    start, end = cuts[0].start, cuts[-1].end
    reach = min(reach, (end - start) / 4)
    return not cut.constant and (cut.end <= start + reach or cut.start >= end - reach)


def _depth(area: BaseGeometry) -> float:
    return 0.0 if area.is_empty else float(area.bounds[3] - area.bounds[1])


def _is_notch(cut: Slice, main: BaseGeometry) -> bool:
    shallow = _depth(cut.area) < (1 - NOTCH) * _depth(main)
    return cut.constant and cut.length >= NOTCH_LENGTH_MM and shallow


def _is_taper(end: Slice, main: BaseGeometry) -> bool:
    """A soffit that rises to the end. A sloping beam's bevelled end dwindles to nothing instead."""
    depth = _depth(main)
    gradual = not end.constant and end.length > depth / 8
    return gradual and NOTCH * depth < _depth(end.area) < (1 - NOTCH) * depth


def _is_pierced(area: BaseGeometry, main: BaseGeometry) -> bool:
    return len(meshes.polygons(area)) > len(meshes.polygons(main))


def _weakened(
    whole: Form,
    main: BaseGeometry,
    short: Sequence[Slice],
    form_of: Callable[[BaseGeometry], Form],
) -> Form:
    """The section that is there all along, or the reason why none stands for the member."""
    if any(each.area.is_empty for each in short):
        return replace(whole, reasons=(phrases.BROKEN_MEMBER(),))
    pierced = [each for each in short if _is_pierced(each.area, main)]
    if any(each.area.area < (1 - SMALL_HOLE) * main.area for each in pierced):
        return replace(whole, reasons=(phrases.WEB_OPENING(),))
    areas = [main, *(each.area for each in short if each not in pierced)]
    common = reduce(shapely.intersection, areas)
    mean = whole.volume_mm3 / whole.length_mm
    if common.area < max(0.9 * min(each.area for each in areas), IRREGULAR * mean):
        return replace(whole, reasons=(phrases.NOT_STRAIGHT(),))
    form = form_of(common)
    notes = [phrases.SMALL_HOLES()] if pierced else []
    if len(areas) > 1:
        size = {"width": form.section.width_mm, "height": form.section.height_mm}
        notes.append(phrases.WEAKEST_SECTION(**size))
    return replace(form, assumptions=tuple(notes))
