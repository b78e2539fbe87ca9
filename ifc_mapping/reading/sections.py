"""Naming the shape of a slice: rectangle, circle, tee, ell or polygon."""

import numpy as np
import shapely
import shapely.affinity
from shapely.geometry.polygon import orient

from ifc_mapping.reading.meshes import ring
from renfort.shapes import Section, circle, flanged, rectangle

CHAMFER_MM = 36.0
CHAMFER_SHARE = 0.02  # of the area
ROUND_CORNERS = 12


def section_of(drawn: shapely.Polygon) -> Section:
    """The section of an area drawn as (offset, depth), wherever it lies."""
    left, top, right, bottom = drawn.bounds
    width, height = round(right - left, 2), round(bottom - top, 2)
    if drawn.area >= 0.9999 * width * height:
        return rectangle(width, height)
    area = shapely.simplify(shapely.affinity.translate(drawn, -(left + right) / 2, -top), 0.05)
    assert isinstance(area, shapely.Polygon)
    named = None if area.interiors else _named(area, width, height)
    if named:
        return named
    area = orient(shapely.normalize(area))
    voids = tuple(map(ring, area.interiors))
    return Section(
        shape="polygon", width_mm=width, height_mm=height, outline=ring(area.exterior), voids=voids
    )


def _named(area: shapely.Polygon, width: float, height: float) -> Section | None:
    if area.area >= (1 - CHAMFER_SHARE) * width * height:
        core = shapely.box(-width / 2, 0, width / 2, height).buffer(-CHAMFER_MM)
        if core.is_empty or area.buffer(1.0).covers(core.buffer(CHAMFER_MM, join_style="bevel")):
            return rectangle(width, height)
    return _circle(area) or _flanged(area, width, height)


def _circle(area: shapely.Polygon) -> Section | None:
    corners = np.array(area.exterior.coords[:-1])
    radii = np.linalg.norm(corners - area.centroid.coords[0], axis=1)
    radius = float(radii.max())
    full = area.area / (np.pi * radius**2)
    if len(corners) < ROUND_CORNERS or radii.min() < 0.96 * radius or full < 0.95:
        return None
    # A coarse polygon has its corners on the circle; a fine one is as good as its area.
    return circle(round(2 * radius * (full**0.5 if full > 0.9965 else 1.0), 1))


def _flanged(area: shapely.Polygon, width: float, height: float) -> Section | None:
    web = area.intersection(shapely.LineString([(-width, 0.9 * height), (width, 0.9 * height)]))
    left, _, right, _ = web.bounds
    overhangs = [
        round(each, 2) if each > 1 else 0.0 for each in (left + width / 2, width / 2 - right)
    ]
    if not any(overhangs):
        return None
    web_width = round(width - sum(overhangs), 2)
    thickness = round((area.area - web_width * height) / sum(overhangs), 1)
    if not 0 < thickness < 0.8 * height:
        return None
    section = flanged(web_width, height, thickness, *overhangs)
    misfit = area.symmetric_difference(shapely.Polygon(section.outline)).area
    return section if misfit < 0.005 * area.area else None
