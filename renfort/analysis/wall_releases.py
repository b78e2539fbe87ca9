"""What walls may do for the members: nothing checks them, and masonry takes no tension."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from renfort.analysis import wall_phrases as phrases
from renfort.analysis.batches import grouped, shapes_of
from renfort.analysis.joining.bodies import GAP_MM, Body
from renfort.analysis.points import cross_2d, to_world
from renfort.analysis.skeleton import Panel, Skeleton
from renfort.analysis.space import PARALLEL_SINE, close_boxes
from renfort.analysis.topology import Faces, is_wall
from renfort.arrays import Array
from renfort.notes import Note

ARCH_MM = 1213.0  # masonry bridges a shorter gap in what it stands on
# Hinges at both ends of every wall would let a house sway freely. With this share of its stiffness
# across its plane, a wall takes only the moments that equilibrium needs.
LOOSE_BENDING = 1e-3
FLOOR_MM = 611.0  # the most between the top of one wall and the foot of the next


def released_walls(
    skeleton: Skeleton, bodies: Mapping[str, Body], assumptions: dict[str, list[Note]]
) -> Skeleton:
    """A wall that is not concrete does not span over a beam or slab, and clamps neither."""
    walls = [panel for panel in skeleton.panels if is_wall(panel)]
    if not walls:
        return skeleton
    boxes, released = Faces(walls).boxes, {}
    on_floors = _carried(walls, boxes, skeleton, bodies)
    for wall, box, carried in zip(walls, boxes.tolist(), on_floors, strict=True):
        body = bodies[wall.element_id]
        masonry, floors = _is_masonry(body), _floors_at(body, box)
        turns = masonry and all(floor.element.analysis.ends != "fixed" for floor in floors)
        released[id(wall)] = replace(
            wall, spans=not (masonry and carried), bending_factor=LOOSE_BENDING if turns else 1.0
        )
        for column in _columns_beside(body, box):
            assumptions[column.id].append(phrases.SHARES_WITH_WALL())
        for floor in floors:
            notes = assumptions[floor.id]
            if box[2] < floor.low - GAP_MM:
                notes.append(phrases.RESTS_ON_WALL())
            if carried and box[5] > floor.high + GAP_MM:
                notes.append(phrases.WALL_WEIGHS() if masonry else phrases.WALL_SPANS())
            if turns and not (floor.element.analysis.ends or _lies_along(floor, body)):
                notes.append(phrases.WALL_TURNS())
    return replace(skeleton, panels=tuple(released.get(id(p), p) for p in skeleton.panels))


def bearers(wall: Body, foot: float) -> list[Body]:
    """The beams that lie along a wall's foot, or else the beams and slabs that meet it there."""
    floors = wall.touching("beam", "slab")
    level = [one for one in floors if one.low - GAP_MM < foot < one.high + GAP_MM]
    return [one for one in level if _lies_along(one, wall)] or level


def _is_masonry(wall: Body) -> bool:
    """Or timber, or unknown: anything on whose tension and bending one cannot count."""
    return wall.element.material != "concrete"


def _lies_along(floor: Body, wall: Body) -> bool:
    return floor.form == "beam" and abs(cross_2d(floor.direction, wall.direction)) < PARALLEL_SINE


def _floors_at(wall: Body, box: list[float]) -> list[Body]:
    """The beams and slabs that meet one storey of a wall."""
    floors = wall.touching("beam", "slab")
    return [one for one in floors if one.low - GAP_MM < box[5] and box[2] < one.high + GAP_MM]


def _columns_beside(wall: Body, box: list[float]) -> list[Body]:
    columns = wall.touching("column")
    return [one for one in columns if min(one.high, box[5]) - max(one.low, box[2]) > FLOOR_MM]


def _carried(
    walls: Sequence[Panel], boxes: Array, skeleton: Skeleton, bodies: Mapping[str, Body]
) -> list[bool]:
    """Whether each wall stands on a beam or a slab, rather than on the ground or a firm wall."""
    plans = shapes_of(map(_plan, walls))
    footprints = shapely.buffer(plans, [wall.thickness_mm for wall in walls], cap_style="flat")
    ground = {support.element_id: support.start[2] for support in skeleton.supports}
    upper, lower = close_boxes(_at_height(boxes, 2), _at_height(boxes, 5), FLOOR_MM)
    below = grouped(lower.tolist(), upper, len(walls))
    carried, firm = [False] * len(walls), np.zeros(len(walls), bool)
    for n in np.argsort(boxes[:, 2], kind="stable").tolist():
        key = walls[n].element_id
        if boxes[n, 2] > ground.get(key, -np.inf) + FLOOR_MM:
            bearing = shapely.union_all(footprints[[m for m in below[n] if firm[m]]])
            gap = shapely.length(shapely.get_parts(plans[n] - bearing)).max(initial=0.0)
            carried[n] = gap > min(ARCH_MM, 0.53 * plans[n].length)
        firm[n] = not (carried[n] and _is_masonry(bodies[key]))
    return carried


def _plan(wall: Panel) -> shapely.LineString:
    along = [x for x, _ in wall.outline]
    return shapely.LineString([to_world(wall.frame, x, 0.0)[:2] for x in (min(along), max(along))])


def _at_height(boxes: Array, column: int) -> Array:
    """The bottom (2) or the top (5) of each box."""
    return boxes[:, [0, 1, column, 3, 4, column]]
