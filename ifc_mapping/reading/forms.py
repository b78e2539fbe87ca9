"""What slicing a body tells: shared by members and plates. All is in the product's own axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_mapping.reading import meshes
from ifc_mapping.reading.nesting import UnreadableError
from renfort.arrays import Array
from renfort.building import Plate, Solid
from renfort.notes import Note
from renfort.shapes import Section

LEVEL_MM = 0.5  # corners closer than this lie at one level
MOST_SLICES = 48
# A tapering stretch is cut in three: the start, end and level of each, as shares of its length.
TAPERED = ((0, 0.25, 0.002), (0.25, 0.75, 0.5), (0.75, 1, 0.998))
OVERLAPPING = 0.9  # pieces that together fill less than this share of their sum
SLIVER_MM = 1.0
PROBE_STEP_MM = 500.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Form:
    origin: Array
    axes: Array  # rows
    length_mm: float
    section: Section
    volume_mm3: float
    plates: tuple[Plate, ...] = ()
    reasons: tuple[Note, ...] = ()
    assumptions: tuple[Note, ...] = ()
    flat: bool = True  # of a plate: one plane stands for it
    # Exporters cut one element out of another where they join. If other elements fill all the
    # points of one of these, its cuts are such joints and its form is the true one. Fullest first.
    wholes: "tuple[tuple[Array, Form], ...]" = ()


@dataclass(frozen=True, slots=True)
class Slice:
    start: float
    end: float
    level: float
    area: BaseGeometry
    constant: bool  # from start to end

    @property
    def length(self) -> float:
        return self.end - self.start


def in_axes(pieces: Sequence[Solid], axes: Array) -> list[Solid]:
    return [Solid(vertices=each.vertices @ axes.T, triangles=each.triangles) for each in pieces]


def slices(pieces: Sequence[Solid]) -> list[Slice]:
    """Slices along z that between them show every change of shape."""
    solid = meshes.joined(pieces)
    heights = np.sort(solid.vertices[:, 2])
    levels = heights[np.append(True, np.diff(heights) > LEVEL_MM)]
    if len(levels) < 2:
        raise UnreadableError("no thickness")
    levels[-1] = heights[-1]
    if len(levels) > MOST_SLICES:  # keep the long stretches, and a sample of the crowded ones
        longest = np.argsort(-np.diff(levels), kind="stable")[: MOST_SLICES // 4]
        sample = np.linspace(0, len(levels) - 1, MOST_SLICES // 2).astype(int)
        levels = levels[np.unique(np.concatenate([longest, longest + 1, sample]))]
    corners = solid.vertices[solid.triangles, 2]
    low, high = corners.min(axis=1), corners.max(axis=1)
    slanted = (np.abs(meshes.area_vectors(solid)[:, 2]) > 50.0) & (high - low > LEVEL_MM)
    crowded = (levels[-1] - levels[0]) / 20 if len(levels) > MOST_SLICES / 4 else 0.0
    found = []
    for start, end in zip(levels[:-1].tolist(), levels[1:].tolist(), strict=True):
        constant = not (slanted & (low < end - LEVEL_MM) & (high > start + LEVEL_MM)).any()
        for share in TAPERED if not constant and end - start > crowded else ((0, 1, 0.5),):
            a, b, level = (start + each * (end - start) for each in share)
            found.append(Slice(a, b, level, meshes.slice_at(pieces, level), constant))
    if all(each.area.is_empty for each in found):
        raise UnreadableError("no volume")
    return found


def volume(pieces: Sequence[Solid], cuts: Sequence[Slice]) -> float:
    """Slices are exact for prisms, and know of overlaps; meshes are exact for tapers."""
    sliced = float(sum(each.area.area * each.length for each in cuts))
    if all(each.constant for each in cuts):
        return sliced
    meshed = sum(abs(meshes.volume(each)) for each in pieces)
    return meshed if len(pieces) == 1 or sliced > OVERLAPPING * meshed else sliced


def lacking(whole: BaseGeometry, part: BaseGeometry) -> BaseGeometry:
    """What `part` lacks of `whole`, slivers aside."""
    return whole.difference(part.buffer(SLIVER_MM, join_style="mitre"))


def probes(area: BaseGeometry, level: float) -> Array:
    """Points spread over an area at one z: at least one in each of its parts."""
    points = []
    for part in meshes.polygons(area):
        left, low, right, high = part.bounds
        step = max(PROBE_STEP_MM, (right - left) / 12, (high - low) / 12)
        x, y = np.mgrid[left + step / 2 : right : step, low + step / 2 : high : step]
        inside = shapely.contains_xy(part.buffer(-SLIVER_MM), x, y)
        points += [part.representative_point().coords[0], *zip(x[inside], y[inside], strict=True)]
    return np.array([(x, y, level) for x, y in points]).reshape(-1, 3)


def grid_angle(sides: Array, enough: float) -> float:
    """The angle, within 45° of 0, of the square grid that most of these plane vectors follow.

    It is 0 where a share `enough` of their length follows that, or where no direction stands out.
    """
    lengths = np.hypot(sides[:, 0], sides[:, 1])
    angles = (np.arctan2(sides[:, 1], sides[:, 0]) + pi / 4 - 1e-6) % (pi / 2) - pi / 4 + 1e-6
    bins = np.round(np.degrees(angles) * 2).astype(int) % 180
    weights = np.bincount(bins, lengths, 180)
    around = np.concatenate([weights[-1:], weights, weights[:1]])
    weights = np.round((weights + around[:-2] + around[2:]) / lengths.sum(), 6)
    best = 0 if weights[0] >= enough else int(weights.argmax())
    if weights[best] < 0.2:
        return 0.0
    near = np.flatnonzero((bins - best + 1) % 180 <= 2)
    angle = float(angles[near[np.round(lengths[near], 3).argmax()]])
    return angle if abs(angle) > 1e-9 else 0.0


def outline_sides(area: BaseGeometry) -> Array:
    rings = [shapely.get_coordinates(part.exterior) for part in meshes.polygons(area)]
    return np.concatenate([np.diff(each, axis=0) for each in rings])


def turned(axes: Array, angle: float) -> Array:
    """The axes turned about their third."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ axes)
