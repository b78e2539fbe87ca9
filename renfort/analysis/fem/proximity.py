"""What lies near what, for whole arrays of points, segments and boxes at once."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from renfort.analysis.space import close_boxes
from renfort.arrays import Array, Indices

Shapes: TypeAlias = NDArray[np.object_]
Boxes: TypeAlias = tuple[Array, Array]  # lowest and highest corners


def dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", a, b))


def norm(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def boxes(start: Array, end: Array) -> Boxes:
    return np.minimum(start, end), np.maximum(start, end)


def overlapping(first: Boxes, second: Boxes, margin: float) -> tuple[Indices, Indices]:
    """The pairs of boxes that come within the margin of each other, in ascending order."""
    return close_boxes(np.hstack(first), np.hstack(second), margin)


def components(count: int, pairs: Indices) -> Indices:
    """For each item, the lowest item that a chain of pairs joins it to."""
    lowest = np.arange(count)
    one, other = pairs.T
    while len(one):
        # Each group joins its lowest neighbour, and then all its items point to their new lowest.
        np.minimum.at(lowest, np.maximum(one, other), np.minimum(one, other))
        while ((further := lowest[lowest]) != lowest).any():
            lowest = further
        one, other = lowest[one], lowest[other]
        apart = one != other
        one, other = one[apart], other[apart]
    return lowest


def merge(points: Array, distance: float) -> tuple[Indices, Indices]:
    """The first point of each cluster of close points, and each point's cluster.

    A point joins the first leader within reach, so a finely drawn curve does not collapse.
    """
    pairs = KDTree(points).query_pairs(distance, output_type="ndarray")
    leader = components(len(points), pairs)
    chained = np.isin(leader, leader[norm(points - points[leader]) > distance])
    leader[chained] = np.flatnonzero(chained)
    for first, second in sorted(pairs[chained[pairs[:, 0]]].tolist()):
        if leader[first] == first and leader[second] == second:
            leader[second] = first
    return np.unique(leader, return_inverse=True)


def spacing(points: Array) -> Array:
    """From each point to the nearest other; infinite if it is alone."""
    return np.ravel(KDTree(points).query(points, k=[2])[0])


def project(points: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """Where on its segment each point is nearest (0 to 1), and how far away it is."""
    along = end - start
    share = np.clip(dot(points - start, along) / np.maximum(dot(along, along), 1e-12), 0, 1)
    return share, norm(points - start - share[..., None] * along)


def crossings(start: Array, end: Array, distance: float) -> Array:
    """The points where two of the segments cross, away from the ends of both."""
    i, j = overlapping(boxes(start, end), boxes(start, end), distance)
    i, j = i[i < j], j[i < j]
    u, v, gap = end[i] - start[i], end[j] - start[j], start[j] - start[i]
    normal = np.cross(u, v)
    skew = dot(normal, normal) > 1e-6 * dot(u, u) * dot(v, v)
    i, j, u, v, gap, normal = i[skew], j[skew], u[skew], v[skew], gap[skew], normal[skew]
    share = dot(np.cross(gap, v), normal) / dot(normal, normal)
    points = start[i] + share[:, None] * u
    touching = project(points, start[j], end[j])[1] <= distance
    clear = np.min([norm(points - tips[k]) for tips in (start, end) for k in (i, j)], axis=0)
    return np.asarray(points[touching & (share > 0) & (share < 1) & (clear > distance)])


def ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Several ranges end to end: the number of each value's range, and the values."""
    counts = stops - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (stops - np.cumsum(counts))[owner]


def bounds(owners: Indices, count: int) -> Indices:
    """Where each owner's items start in an ascending list of owners, then where the last stop."""
    return np.searchsorted(owners, np.arange(count + 1))


def split(owners: Indices, values: Indices, count: int) -> list[Indices]:
    """Each owner's values. Owners ascend."""
    return np.split(values, bounds(owners, count)[1:-1])[:count]


def least(owners: Indices, values: Array) -> Indices:
    """For each owner that occurs, the place of its least value."""
    order = np.lexsort((values, owners))
    return order[np.unique(owners[order], return_index=True)[1]]
