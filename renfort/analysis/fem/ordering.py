"""Nested dissection: an order of elimination that keeps the factors sparse."""

import numpy as np

from renfort.arrays import Array, Indices, Mask

_LEAF = 90  # vertices: smaller blocks would cost more in calls than they save in arithmetic


def dissect(coordinates: Array, edges: Indices) -> list[Indices]:
    """Blocks of vertices, each separator after the two parts that it keeps apart.

    `coordinates` is (axis, vertex). Each cut halves the vertices along the axis that crosses the
    fewest of the `edges`, which are (end, edge).
    """
    order = np.lexsort(coordinates)  # neighbours in a separator stay neighbours in memory
    rank = np.argsort(order).astype(np.int32)
    blocks: list[Indices] = []
    stack = [(order, coordinates[:, order], rank[edges[0]], rank[edges[1]])]
    while stack:
        vertices, places, first, second = stack.pop()
        low = _best_half(places, first, second) if len(vertices) > _LEAF else None
        if low is None:
            blocks.append(vertices)
            continue
        separator = _separator(low, first, second)
        blocks.append(vertices[separator])
        for part in (low & ~separator, ~low & ~separator):
            number = np.cumsum(part, dtype=np.int32) - 1
            inside = part.take(first) & part.take(second)
            ends = number.take(first[inside]), number.take(second[inside])
            stack.append((vertices[part], places[:, part], *ends))
    return [block for block in reversed(blocks) if len(block)]


def _best_half(places: Array, first: Indices, second: Indices) -> Mask | None:
    count = places.shape[1]
    best, least = None, np.inf
    for values, median in zip(places, np.partition(places, count // 2)[:, count // 2], strict=True):
        low, more = values < median, values <= median
        size, larger = np.count_nonzero(low), np.count_nonzero(more)
        if larger + size < count:
            low, size = more, larger
        if size:
            crossed = np.count_nonzero(low.take(first) != low.take(second))
            cost = (crossed + 1) / (size * (count - size))
            best, least = (low, cost) if cost < least else (best, least)
    return best


def _separator(low: Mask, first: Indices, second: Indices) -> Mask:
    crossing = low.take(first) != low.take(second)
    touched = np.zeros(len(low), dtype=bool)
    touched[first[crossing]] = touched[second[crossing]] = True
    return min(touched & ~low, touched & low, key=np.count_nonzero)
