"""The ends and corners of walls and beams that a slab runs on past, where it may punch."""

from collections import defaultdict

import numpy as np

from renfort.analysis.fem.proximity import norm
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices

_OPEN = np.radians(215)  # the angle between two supports from which they make a tip
_TURNS = np.radians([-45, 0, 45])  # from the middle of that angle
_REACH = 2.6  # thicknesses: a slab that ends nearer has no control perimeter there


def tips(structure: Structure) -> dict[int, list[int]]:
    """For each slab's panel, the joints at which it surrounds the tip of a line support."""
    sheets = structure.sheets
    joint, panel, middle = _open_joints(structure)
    angles = middle[:, None] + _TURNS
    steps = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=2)
    normals = sheets.axes[panel, None, 2]
    steps[..., 2] = -(steps * normals).sum(axis=2) / normals[..., 2]
    reach = _REACH * np.array([sheets.panels[n].thickness_mm for n in panel.tolist()])
    probes = structure.joints[joint, None] + steps * (reach[:, None] / norm(steps))[..., None]
    found = defaultdict(list)
    beyond, probe = sheets.at(probes.reshape(-1, 3), 10.0)
    for number, at in np.unique([beyond, joint[probe // len(_TURNS)]], axis=1).T.tolist():
        if sheets.is_slab[number]:
            found[number].append(at)
    return found


def _open_joints(structure: Structure) -> tuple[Indices, Indices, Array]:
    """The joints with a wide angle clear of supports: each with a panel, and the angle's middle."""
    wires = structure.wires
    panel, piece = wires.panel_pieces
    chosen = structure.sheets.is_slab[panel] & structure.held[piece]
    ends = wires.pieces[piece[chosen]]
    away = (wires.points[ends[:, ::-1]] - wires.points[ends]).reshape(-1, 3)
    joint, angle = structure.joint_of[ends].ravel(), np.arctan2(away[:, 1], away[:, 0])
    order = np.lexsort((angle, joint))
    joint, angle, panel = joint[order], angle[order], np.repeat(panel[chosen], 2)[order]
    round_again = angle[np.searchsorted(joint, joint)] + 2 * np.pi
    gap = np.where(np.diff(joint, append=-1) != 0, round_again, np.roll(angle, -1)) - angle
    wide = gap > _OPEN
    return joint[wide], panel[wide], (angle + gap / 2)[wide]
