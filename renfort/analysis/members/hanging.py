"""Floors that the analysis hangs from masonry: its struts are elastic, and so they also pull."""

from functools import cache

import numpy as np
from scipy.sparse import csr_array

from renfort.analysis import wall_phrases
from renfort.analysis.doubts import label
from renfort.analysis.fem.mesh import SNAP_MM
from renfort.analysis.fem.plates import Plate, freedoms, scatter
from renfort.analysis.members.solved import Solved
from renfort.analysis.topology import corners
from renfort.analysis.wall_releases import bearers
from renfort.notes import Note

MOST_PULL_KN_M = 1.0  # less is lost in the weight of a floor
SPREAD_MM = 2417.0  # of the foot, over which the pull is averaged: it swings from node to node


def hung_floors(solved: Solved) -> dict[str, Note]:
    """Under the ultimate gravity loads, each placed where it pulls most."""
    solution, plan, found = solved.solution, solved.plan, {}
    structure, pull_of = solution.structure, cache(_pull)
    rows = plan.rows.get("ultimate", slice(0))
    for number, panel in enumerate(structure.sheets.panels):
        if panel.spans or not solution.solved(panel.element_id):
            continue
        plate, moves = structure.meshes.plates[number], solution.stretching(number)
        unit = pull_of(plate) @ moves.reshape(-1, moves.shape[2]) * solved.gravity
        groups = plan.grouped(unit.T)
        pull = plan.base[rows] @ groups + plan.optional[rows] @ np.maximum(groups, 0.0)
        if pull.max(initial=0.0) > MOST_PULL_KN_M:
            wall = solved.model.loader.bodies[panel.element_id]
            for floor in bearers(wall, corners(panel)[:, 2].min()):
                found[floor.id] = wall_phrases.HANGS_FROM_WALL(other=label(wall.element))
    return found


def _pull(plate: Plate) -> csr_array:
    """The upward force per unit length about each node of a wall's foot, from its movement."""
    size, heights = 3 * len(plate.nodes), plate.nodes[:, 1]
    stiffness = csr_array((size, size), dtype=np.float64)
    for nodes, elements in zip(plate.blocks, plate.elements(), strict=True):
        own = freedoms(nodes, np.arange(3), 3)
        stiffness = stiffness + scatter(elements.membrane, own, own, (size, size))
    foot = np.flatnonzero(heights < heights.min() + SNAP_MM)
    along = plate.nodes[foot, 0]
    near = abs(along[:, None] - along) < SPREAD_MM / 2
    return csr_array(near / -SPREAD_MM) @ stiffness[3 * foot + 1]
