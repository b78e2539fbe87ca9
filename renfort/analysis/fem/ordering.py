"""An order of elimination that keeps the factors small.

First go the freedoms inside each patch. The joints that remain are ordered by nested dissection.
Where floors are joined by little but columns, each floor is dissected alone, and the columns' heads
go last, floor after floor.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.sparse import coo_array, csr_array, vstack

from renfort.analysis.fem.fronts import Numbers, Patch
from renfort.analysis.fem.grids import thinned
from renfort.analysis.fem.proximity import components
from renfort.analysis.fem.structure import Structure
from renfort.arrays import Array, Indices, Mask

_LEAF = 32  # joints: smaller blocks would cost more in calls than they save in arithmetic
_LEAST_STOREY_MM = 2000.0
_FLOOR_DEPTH_MM = 500.0  # up and down: joints this near a floor belong to it
# The arithmetic of a floor's tied joints, and of a whole dissection, by the cube of the number of
# those joints and of those in the first cut.
_FLOOR_WORK, _DISSECTION_WORK = 2.5, 6.0
_LEAST_BUILDING = 500  # joints: what stands apart and has fewer is not worth an order of its own

_Block: TypeAlias = tuple[Indices, bool]  # joints, and whether the part that they close is mixed


@dataclass(frozen=True, slots=True)
class _Joints:
    """A joint reaches as far as the centres of the patches and bars at it.

    So two joints that are joined overlap, and a plane cuts the structure at those that it meets.
    """

    low: Array  # (axis, joint)
    high: Array
    mixed: Mask  # where stretching and bending act on each other
    layer: Array  # even in a floor, odd in a storey
    tied: Mask  # those that join two layers

    def blocks(self, joints: Indices) -> list[_Block]:
        """Floor by floor, unless upright cuts are cheaper."""
        ties = np.unique(self.layer[joints[self.tied[joints]]], return_counts=True)[1]
        if _FLOOR_WORK * np.sum(ties**3.0) > _DISSECTION_WORK * self._narrowest(joints) ** 3:
            return self._dissected(joints)
        # A floor's ties wait for the storey above it.
        turn = self.layer[joints] + 1.5 * self.tied[joints]
        blocks: list[_Block] = []
        for own in _grouped(joints, turn):
            blocks += [(own, True)] if self.tied[own[0]] else self._dissected(own)
        return blocks

    def _dissected(self, joints: Indices) -> list[_Block]:
        """Each cut comes after the parts that it keeps apart."""
        found, stack = [], [joints]
        while stack:
            joints = stack.pop()
            mixed = bool(self.mixed[joints].any())
            if len(joints) > _LEAF and (sides := self._sides(joints)):
                stack += [joints[side] for side in sides]
                joints = joints[~(sides[0] | sides[1])]
            found.append((joints, mixed))
        return found[::-1]

    def _sides(self, joints: Indices) -> tuple[Mask, Mask] | None:
        """Of the plane that meets the fewest joints, for the sizes of the parts that it leaves."""
        low, high, count = self.low[:, joints], self.high[:, joints], len(joints)
        planes, ends = np.sort(low), np.sort(high)
        before = np.array([ends[axis].searchsorted(planes[axis]) for axis in range(3)])
        after = count - np.arange(count)
        merit = before * after / (count + 1 - before - after)
        axis, best = divmod(int(merit.argmax()), count)
        if not merit[axis, best]:
            return None
        return high[axis] < planes[axis, best], low[axis] >= planes[axis, best]

    def _narrowest(self, joints: Indices) -> int:
        """How many joints an upright plane through the middle meets."""
        low, high = self.low[:2, joints], self.high[:2, joints]
        middle = np.sort(low)[:, len(joints) // 2, None]
        return int(((low < middle) & (high >= middle)).sum(axis=1).min())


def order(
    structure: Structure, bars: Indices, matrix: coo_array, patches: Sequence[Patch]
) -> list[Indices]:
    """All the freedoms, in blocks. `matrix` is the stiffness of the `bars` and the supports."""
    joint, bends = structure.freedom_joint, structure.out_of_plane
    touched = np.concatenate([matrix.row[:0], *(patch.freedoms for patch in patches)])
    owner = np.repeat(np.arange(len(patches)), [len(patch.freedoms) for patch in patches])
    inner = np.bincount(touched, minlength=len(joint)) == 1
    inner[matrix.row] = False
    places = np.round(_squared_up(structure))
    bending = np.bincount(owner, bends[touched]) / np.bincount(owner)  # each patch's share
    mixed = np.zeros(len(places), dtype=bool)
    mixed[joint[matrix.row[bends[matrix.row] != bends[matrix.col]]]] = True
    mixed[joint[touched[((bending > 0) & (bending < 1))[owner]]]] = True
    on_rim = ~inner[touched]
    rims = _incidence(owner[on_rim], joint[touched[on_rim]], (len(patches), len(places)))
    pieces = _pieces(rims, structure.joint_of[structure.bars.nodes[bars]])
    graph, outer = _surveyed(places, pieces, mixed), np.flatnonzero(~inner)
    joints = np.flatnonzero(np.bincount(joint[outer]))
    joints = joints[np.lexsort(places[joints].T)]  # neighbours in a cut are neighbours in memory
    blocks = [block for own in _buildings(joints, pieces) for block in graph.blocks(own)]
    return _with_interiors(_freedoms(blocks, outer, joint, bends), patches, inner)


def _grouped(items: Indices, keys: Array | Indices) -> list[Indices]:
    """By ascending key, and each group in the order given."""
    ordered = np.argsort(keys, kind="stable")
    return np.split(items[ordered], np.flatnonzero(np.diff(keys[ordered])) + 1)


def _buildings(joints: Indices, pieces: coo_array) -> list[Indices]:
    """The joints of each structure that stands apart, as beside a movement joint."""
    count = pieces.shape[1]
    pairs = np.column_stack([pieces.col, count + pieces.row]).astype(np.int64)
    group = components(count + pieces.shape[0], pairs)[joints]
    group[np.bincount(group)[group] < _LEAST_BUILDING] = -1
    return _grouped(joints, group) if len(joints) else []


def _incidence(pieces: Indices, joints: Indices, shape: tuple[int, int]) -> csr_array:
    return coo_array((np.ones(len(pieces), dtype=bool), (pieces, joints)), shape=shape).tocsr()


def _pieces(rims: csr_array, bars: Indices) -> coo_array:
    """(piece, joint): the patches, and the bars that join what no patch does."""
    at = rims.T.tocsr()
    bars = bars[(at[bars[:, 0]] * at[bars[:, 1]]).sum(axis=1) == 0]
    own = _incidence(np.arange(bars.size) // 2, bars.ravel(), (len(bars), rims.shape[1]))
    return coo_array(vstack([rims, own]))


def _extents(owners: Numbers, values: Array, default: Array) -> tuple[Array, Array]:
    """The least and the greatest value of each owner that has any."""
    low, high = default.copy(), default.copy()
    low[owners] = high[owners] = values
    np.minimum.at(low, owners, values)
    np.maximum.at(high, owners, values)
    return low, high


def _across(pieces: coo_array, values: Array) -> tuple[Array, Array]:
    """For each joint of each piece, the least and the greatest value at that piece's joints."""
    low, high = _extents(pieces.row, values[pieces.col], np.zeros(pieces.shape[0]))
    return low[pieces.row], high[pieces.row]


def _surveyed(places: Array, pieces: coo_array, mixed: Mask) -> _Joints:
    reach = [_extents(pieces.col, np.add(*_across(pieces, x)) / 2, x) for x in places.T]
    low, high = np.stack(reach, axis=1)
    level = _levels(places[:, 2])
    lowest, highest = _across(pieces, level)
    rises = (lowest % 2 == 0) & (highest > lowest)  # from a floor, into the storey above it
    layer, top = _extents(pieces.col, lowest + rises, level)
    return _Joints(low, high, mixed, np.where(layer < top, level, layer), layer < top)


def _levels(heights: Array) -> Array:
    """Even at a floor, which is a height that many joints share, and odd between floors."""
    levels, counts = np.unique(heights, return_counts=True)
    floors = thinned(levels[np.argsort(-counts, kind="stable")].tolist(), _LEAST_STOREY_MM)
    limits = np.add.outer(floors, [-_FLOOR_DEPTH_MM, _FLOOR_DEPTH_MM]).ravel()
    return np.asarray(np.searchsorted(limits, heights) - 1, dtype=float)


def _freedoms(
    blocks: list[_Block], freedoms: Indices, joint: Indices, bends: Mask
) -> list[Indices]:
    """The freedoms at blocks of joints. Stretching and bending go apart unless they are mixed."""
    rank, number, apart = np.zeros((3, joint.max() + 1), dtype=np.int64)
    for count, (joints, mixed) in enumerate(blocks):
        rank[joints], number[joints], apart[joints] = np.arange(len(joints)), count, not mixed
    at, plane = joint[freedoms], bends[freedoms]
    ordered = np.lexsort((rank[at], plane))
    return _grouped(freedoms[ordered], (2 * number[at] + apart[at] * plane)[ordered])


def _with_interiors(blocks: list[Indices], patches: Sequence[Patch], inner: Mask) -> list[Indices]:
    """A patch's own freedoms go just before the first block that needs it, to save memory."""
    number = np.full(len(inner), len(blocks) - 1)
    number[np.concatenate(blocks)] = np.repeat(np.arange(len(blocks)), list(map(len, blocks)))
    groups = [[block] for block in blocks]
    for patch in patches:
        groups[number[patch.freedoms].min()].append(patch.freedoms[inner[patch.freedoms]])
    return [block for group in groups for block in reversed(group) if len(block)]


def _squared_up(structure: Structure) -> Array:
    """The joints, turned so that the building's grid runs along x and y."""
    directions = np.concatenate([structure.bars.axes[:, 0], structure.sheets.axes[:, 0]])
    angle = np.angle(np.sum((directions[:, 0] + 1j * directions[:, 1]) ** 4)) / 4
    x, y, z = (structure.joints - structure.joints[0]).T
    plan = (x + 1j * y) * np.exp(-1j * angle)
    return np.column_stack([plan.real, plan.imag, z])
