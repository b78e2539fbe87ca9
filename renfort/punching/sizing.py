"""The cheapest crossed strips for each column or load that punches its slab."""

from bisect import bisect_left
from collections.abc import Iterator
from math import inf

from renfort.catalogue.limits import suitability
from renfort.catalogue.prices import rate
from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.options import Options
from renfort.punching import clauses, phrases
from renfort.punching.checks import joint_check, product_refusals
from renfort.punching.joint import Gain, Joint, joints
from renfort.rules import phrases as shared

MOST_LAYERS = {"laminate": 2, "fabric": 8}

Design = tuple[Layout, ...]


def size_punching(member: Member, options: Options) -> tuple[Layout, ...]:
    """Strips for every joint that fails; none at all if one of them has no cure."""
    designs: list[Layout] = []
    for joint in _failing(member, options):
        if not (design := _cheapest(member, options, joint)):
            return ()
        designs += design
    return tuple(designs)


def punching_obstacles(member: Member, options: Options) -> tuple[Note, ...]:
    """Why `size_punching` finds no cure: the limits at the worst joint that has none."""
    for joint in _failing(member, options):
        if not _cheapest(member, options, joint):
            bare = joint_check(joint, options.codes[0], Gain())
            return unique((shared.about(shared.FAILS, bare), *_obstacles(member, options, joint)))
    return ()


def _obstacles(member: Member, options: Options, joint: Joint) -> Iterator[Note]:
    if (crushed := _crushed(joint)) > 1:
        yield phrases.CRUSHING(utilisation=shared.ratio(crushed))
    elif any(joint.scope()):
        yield from joint.scope()
    elif plies := list(_plies(member, options)):
        gains = (joint.gain(_design(joint, ply, _lanes(joint, ply), inf)) for ply in plies)
        best = joint_check(joint, options.codes[0], max(gains, key=joint.strengthened))
        yield shared.about(phrases.FALLS_SHORT, best)
    else:
        refusals = (product_refusals(member, options.codes, p) for p in options.products)
        yield next((each[0] for each in refusals if each), phrases.NO_PRODUCT())


def _failing(member: Member, options: Options) -> list[Joint]:
    """The worst first."""
    loaded = (j for j in joints(member, options) if j and "ultimate" in j.point.forces)
    found = [(joint_check(j, options.codes[0], Gain()).utilisation or 0.0, j) for j in loaded]
    return [joint for usage, joint in sorted(found, key=lambda pair: -pair[0]) if usage > 1]


def _crushed(joint: Joint) -> float:
    return joint.stress(joint.point.forces["ultimate"], joint.face_perimeter) / joint.crushing()


def _plies(member: Member, options: Options) -> Iterator[Layout]:
    """Each size of each allowed product, in each number of layers."""
    for product in options.products:
        if member.concrete is None or product_refusals(member, options.codes, product):
            continue
        resin = suitability(product, member.settings, member.concrete, options.codes).resin
        most = min(MOST_LAYERS.get(product.form, 1), product.max_layers or 8)
        for width, thickness in product.sizes_mm:
            for layers in range(1, min(most, int(clauses.MOST_THICKNESS_MM / thickness)) + 1):
                yield Layout(
                    role="punching",
                    product=product,
                    resin=resin.id if resin else None,
                    layers=layers,
                    width_mm=width,
                    thickness_mm=thickness,
                )


def _lanes(joint: Joint, ply: Layout) -> list[list[float]]:
    abutting = ply.product.form == "fabric"
    return [joint.lanes(axis, ply.width_mm or 0.0, abutting=abutting) for axis in (0, 1)]


def _design(joint: Joint, ply: Layout, lanes: list[list[float]], count: float) -> Design:
    """Up to `count` strips each way."""
    taken = [offsets[: int(min(count, len(offsets)))] for offsets in lanes]
    return tuple(joint.laid(ply, axis, offsets) for axis, offsets in enumerate(taken) if offsets)


def _cheapest(member: Member, options: Options, joint: Joint) -> Design:
    demand = joint.stress(joint.point.forces["ultimate"], joint.perimeter.length)
    # No FRP does more than the 2 % of steel at which v_Rd,c stops growing.
    if _crushed(joint) > 1 or any(joint.scope()) or joint.strength(0.02) < demand:
        return ()
    best: Design = ()
    least = inf
    for ply in _plies(member, options):
        lanes, price = _lanes(joint, ply), rate(ply)
        # Strips go in pairs, one on each side of the column.
        counts = range(2, max(map(len, lanes)) + 2, 2)
        costs = [price * sum(min(n, len(offsets)) for offsets in lanes) for n in counts]
        counts = counts[: bisect_left(costs, least)]

        def passes(count: int, ply: Layout = ply, lanes: list[list[float]] = lanes) -> bool:
            return joint.strengthened(joint.gain(_design(joint, ply, lanes, count))) >= demand

        if counts and passes(counts[-1]):
            first = bisect_left(counts, True, hi=len(counts) - 1, key=passes)
            best, least = _design(joint, ply, lanes, counts[first]), costs[first]
    return best
