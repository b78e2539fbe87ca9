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
from renfort.punching.joint import Gain, Group, Joint, joints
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
        gains = map(joint.gain_of, map(_Strips(joint).groups, plies))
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


class _Strips:
    """The strips that could lie round one joint. Their lanes depend only on their width."""

    def __init__(self, joint: Joint) -> None:
        self.joint = joint
        self._lanes: dict[tuple[float, bool], list[list[float]]] = {}

    def groups(self, ply: Layout, count: int | None = None) -> list[Group]:
        """Up to `count` strips each way, or all that fit."""
        width, abutting = key = (ply.width_mm or 0.0, ply.product.form == "fabric")
        if key not in self._lanes:
            self._lanes[key] = [self.joint.lanes(axis, width, abutting=abutting) for axis in (0, 1)]
        return [(ply, axis, lanes[:count]) for axis, lanes in enumerate(self._lanes[key]) if lanes]

    def choices(self, ply: Layout) -> list[list[Group]]:
        """By rising count. Strips go in pairs, one on each side of the column."""
        most = max((len(lanes) for _, _, lanes in self.groups(ply)), default=0)
        return [self.groups(ply, count) for count in range(2, most + 2, 2)]


def _cost(groups: list[Group]) -> float:
    """To scale: the strips of all choices are as long."""
    return sum(rate(ply) * len(lanes) for ply, _, lanes in groups)


def _cheapest(member: Member, options: Options, joint: Joint) -> Design:
    demand = joint.stress(joint.point.forces["ultimate"], joint.perimeter.length)
    # No FRP does more than the 2 % of steel at which v_Rd,c stops growing.
    if _crushed(joint) > 1 or any(joint.scope()) or joint.strength(0.02) < demand:
        return ()

    def passes(groups: list[Group]) -> bool:
        return joint.strengthened(joint.gain_of(groups)) >= demand

    strips, least = _Strips(joint), inf
    best: list[Group] = []
    for ply in _plies(member, options):
        choices = strips.choices(ply)
        choices = choices[: bisect_left(choices, least, key=_cost)]
        if choices and passes(choices[-1]):
            best = choices[bisect_left(choices, True, hi=len(choices) - 1, key=passes)]
            least = _cost(best)
    return tuple(joint.laid(*group) for group in best)
