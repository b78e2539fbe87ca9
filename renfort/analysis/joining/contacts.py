"""Which bodies touch, and which run along one another."""

from itertools import compress

import numpy as np
import shapely

from renfort.analysis.batches import cells_along, enough_near, shapes_of
from renfort.analysis.joining.bodies import GAP_MM, SAMPLE_MM, Body
from renfort.analysis.points import Place
from renfort.analysis.space import close_boxes, points_of, within


def find_contacts(bodies: list[Body]) -> None:
    """Fill in what each body touches, in the building's order."""
    boxes = np.array([body.box for body in bodies])
    first, second = close_boxes(boxes, boxes, GAP_MM)
    first, second = first[first < second], second[first < second]
    plans = shapes_of(body.plan for body in bodies)
    # A prepared shape is indexed, which counts where one slab covers a whole floor.
    corners = shapely.get_num_coordinates(plans)
    shapely.prepare(plans[corners > 50])
    richer = np.where(corners[first] < corners[second], second, first)
    close = shapely.dwithin(plans[richer], plans[first + second - richer], GAP_MM)
    for i, j in zip(first[close].tolist(), second[close].tolist(), strict=True):
        a, b = bodies[i], bodies[j]
        if not (a.sloping or b.sloping) or _meet_in_height(a, b):
            a.touches.append(b)
            b.touches.append(a)


def _meet_in_height(a: Body, b: Body) -> bool:
    shared = points_of(a.plan.buffer(GAP_MM + 1) & b.plan)
    heights = np.array([(*a.heights(point), *b.heights(point)) for point in shared])
    if not len(heights):
        return False
    a_low, a_high, b_low, b_high = heights.T
    return bool((a_low - b_high).min() <= GAP_MM and (b_low - a_high).min() <= GAP_MM)


def heights_meet(a: Body, b: Body, point: Place) -> bool:
    (a_low, a_high), (b_low, b_high) = a.heights(point), b.heights(point)
    return max(a_low - b_high, b_low - a_high) <= GAP_MM


def boxes_share(a: Body, b: Body) -> float:
    """The area common to the bounds of two plans: the plans themselves share no more."""
    (x0, y0, x1, y1), (u0, v0, u1, v1) = a.bounds, b.bounds
    return max(min(x1, u1) - max(x0, u0), 0.0) * max(min(y1, v1) - max(y0, v0), 0.0)


def running_under(pairs: list[tuple[Body, Body]]) -> list[tuple[Body, Body]]:
    """The pairs whose beam or wall runs along or across the slab, rather than just ending at it."""
    table = np.array(
        [(*line.start[:2], *line.direction, line.length, line.half_width) for line, _ in pairs]
    ).reshape(-1, 6)
    along, owners = cells_along(table[:, 4], SAMPLE_MM, least=2)
    samples = table[owners, :2] + along[:, None] * table[owners, 2:4]
    plans = shapes_of(slab.plan for _, slab in pairs)
    needed = np.minimum(np.bincount(owners), 3)
    in_plan = enough_near(plans, samples, owners, table[:, 5] + GAP_MM, needed).tolist()
    return [
        (line, slab)
        for (line, slab), runs in zip(pairs, in_plan, strict=True)
        if runs and (not (line.sloping or slab.sloping) or _follows_slope(line, slab))
    ]


def _follows_slope(line: Body, slab: Body) -> bool:
    points = line.samples
    close = within(slab.plan, np.array(points), line.half_width + GAP_MM)
    count = sum(heights_meet(line, slab, point) for point in compress(points, close))
    return count >= min(3, len(points))
