"""One column or concentrated load on a slab, and what strips round it add."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, floor, inf, pi, sqrt

import numpy as np

from renfort.arrays import Array
from renfort.factors import Factors
from renfort.layout import Layout
from renfort.materials import Concrete
from renfort.member import Member, PunchingPoint
from renfort.notes import Note
from renfort.options import Options
from renfort.punching import clauses, phrases
from renfort.punching.perimeter import Perimeter, Plan, surroundings
from renfort.rules.afgc.clauses import design_strain
from renfort.rules.ec2 import shear
from renfort.rules.ec2.materials import partial_factors

_EDGES = {"interior": 0, "edge": 1, "corner": 2}
_GAP_MM = 5.0  # between strips

Group = tuple[Layout, int, list[float]]  # anchored strips: their kind, axis and offsets from centre


@dataclass(frozen=True, slots=True)
class Gain:
    printed: float = 0.0  # v_Rd,f, as AFGC prints it
    steel: tuple[float, float] = (0.0, 0.0)  # A_f E_f / E_s along x and y, mm² per mm


@dataclass(frozen=True, kw_only=True)
class Joint:
    point: PunchingPoint
    plan: Plan
    perimeter: Perimeter
    concrete: Concrete
    factors: Factors
    steel_modulus: float
    remaining: float  # of the bars, after corrosion

    @property
    def d(self) -> float:
        return sum(self.point.depth_mm) / 2

    @property
    def edges(self) -> int:
        """Free edges, for β and u_0. With its moments known, a column set back 2 d has none."""
        if self.point.slab_outline and self.point.moments is not None:
            return min(len(self.perimeter.cut_sides), 2)
        return max(min(len(self.perimeter.free_sides), 2), _EDGES[self.point.position])

    @property
    def _across(self) -> int:
        """The axis that runs square to a free edge."""
        return (*self.perimeter.cut_sides, *self.perimeter.free_sides, 0)[0] % 2

    @cached_property
    def beta(self) -> float:
        """The moments go with one combination only, so they never lower the recommended value."""
        point, across = self.point, self._across
        if self.factors.punching_beta:
            return self.factors.punching_beta
        force, found = point.forces.get("ultimate"), 1.0
        if point.moments and any(point.moments) and force:
            e = (point.moments[0] / force, point.moments[1] / force)
            found = (
                clauses.interior_beta(e, point.size_mm, self.d, circular=point.circular),
                clauses.edge_beta(
                    e[1 - across], point.size_mm[across], point.size_mm[1 - across], self.d
                ),
                clauses.corner_beta(point.size_mm, self.d),
            )[self.edges]
        return max(found, clauses.RECOMMENDED_BETA[self.edges])

    @property
    def face_perimeter(self) -> float:
        c_1, c_2 = self.point.size_mm[self._across], self.point.size_mm[1 - self._across]
        whole = clauses.face_perimeter(c_1, c_2, self.d, self.edges, circular=self.point.circular)
        return whole * self.perimeter.visible

    def stress(self, force: float, perimeter: float) -> float:
        """v_Ed (6.38)."""
        return self.beta * abs(force) / (max(perimeter, 1e-6) * self.d)

    def ratio(self, added: tuple[float, float] = (0.0, 0.0)) -> float:
        """ρ_l, before its cap."""
        point = self.point
        x, y = (
            (self.remaining * area / 1e3 + more) / depth
            for area, more, depth in zip(point.area_mm2_m, added, point.depth_mm, strict=True)
        )
        return sqrt(x * y)

    def strength(self, ratio: float, accidental: bool = False) -> float:
        """v_Rd,c (6.47), at least v_min."""
        gamma_c = partial_factors(self.factors, accidental)[0]
        return float(shear.v_rd_c(self.d, ratio, self.concrete.fck_mpa, gamma_c, self.factors))

    def crushing(self, accidental: bool = False) -> float:
        """v_Rd,max."""
        factors, fck = self.factors, self.concrete.fck_mpa
        fcd = (factors.alpha_cc or 1.0) * fck / partial_factors(factors, accidental)[0]
        return (factors.punching_max_factor or clauses.MAX_FACTOR) * shear.nu(fck) * fcd

    @cached_property
    def cracked(self) -> float:
        """v_Rd,c without its floor, to which AFGC 2.7.10 adds."""
        bare = replace(self, factors=replace(self.factors, v_min_factor=0.0))
        return bare.strength(self.ratio())

    def strengthened(self, gain: Gain) -> float:
        """AFGC 2.7.10, held to what as much steel would give."""
        equivalent = self.strength(self.ratio(gain.steel))
        return max(self.strength(self.ratio()), min(self.cracked + gain.printed, equivalent))

    def scope(self) -> Iterator[Note]:
        """Why no FRP counts here."""
        if self.point.column_head:
            yield phrases.COLUMN_HEAD()
        least, most = clauses.STEEL_RATIOS
        if not least <= round(self.ratio(), 6) <= most:
            yield phrases.STEEL_RATIO(ratio=100 * self.ratio())

    def reach(self, axis: int) -> float:
        """From the centre to where strips end: past u_out (6.54) by their anchorage length."""
        u_1, d = self.perimeter.length, self.d
        outer = u_1 * self.stress(self.point.forces.get("ultimate", 0.0), u_1) / self._bare
        turn = 2 * pi / 2 ** len(self.perimeter.free_sides) * max(self.perimeter.visible, 0.1)
        beyond = 2 * d + max(outer - u_1, 0.0) / turn
        length = (
            float(self.plan.half[axis]) + beyond + clauses.anchorage_length(self.point.size_mm, d)
        )
        return float(50 * ceil(length / 50))

    @cached_property
    def _bare(self) -> float:
        return self.strength(self.ratio())

    def band(self, axis: int, distance: float) -> float:
        """Half the width, across strips along an axis, out to a distance from the column."""
        return float(self.plan.half[1 - axis] + distance)

    def room(self, axis: int, offsets: Array) -> tuple[Array, Array]:
        """How far the slab runs back and forth along lines at these offsets from the centre."""
        points = np.zeros((len(offsets), 2))
        points[:, 1 - axis] = offsets
        return (
            self.plan.room(points, axis + 2, openings=True),
            self.plan.room(points, axis, openings=True),
        )

    def lanes(self, axis: int, width: float, *, abutting: bool) -> list[float]:
        """Where strips can lie beside the column, nearest first. Their axes stay within 2 d."""
        pitch = width + (0.0 if abutting else _GAP_MM)
        first = self.band(axis, _GAP_MM + width / 2)
        count = floor((self.band(axis, 2 * self.d) - first) / pitch) + 1
        offsets = np.array([s * (first + n * pitch) for n in range(count) for s in (-1, 1)])
        # Both sides of a strip lie on the slab, and no opening cuts it within the perimeter.
        rooms = np.array([self.room(axis, offsets + side * width / 2) for side in (-1, 1)])
        edges = [
            self.plan.room(np.zeros((1, 2)), side)[0] or self.plan.half[axis]
            for side in (axis + 2, axis)
        ]
        needed = np.minimum(self.plan.half[axis] + 2 * self.d, edges)[:, None] - 1
        return [float(x) for x in offsets[(rooms.min(axis=0) >= needed).all(axis=0)]]

    def gain(self, layouts: Sequence[Layout]) -> Gain:
        """From complete layouts; those of other joints add nothing."""
        groups = []
        for layout in layouts:
            if layout.face == self.point.face and self.anchors(layout):
                axis = int(layout.direction == "y")
                centre = self.point.centre_mm[1 - axis]
                groups.append((layout, axis, [x - centre for x in layout.offsets_mm]))
        return self.gain_of(groups)

    def gain_of(self, groups: Iterable[Group]) -> Gain:
        printed, steel = 0.0, [0.0, 0.0]
        for layout, axis, lanes in groups:
            product, offsets = layout.product, np.abs(lanes)
            width = layout.width_mm or 0.0
            thickness = min(layout.layers * (layout.thickness_mm or 0), clauses.MOST_THICKNESS_MM)
            stress = product.modulus_mpa * design_strain(product, self.factors.gamma_f)
            force = clauses.frp_factor(thickness, pultruded=product.form != "fabric")
            force *= thickness * stress
            # The bars are averaged over 3 d on each side (6.4.4(1)), and so are the strips.
            wide, near = self.band(axis, 3 * self.d), self.band(axis, 2 * self.d)
            laid = float(np.clip(wide - offsets + width / 2, 0, width).sum())
            steel[axis] += laid * thickness * product.modulus_mpa / self.steel_modulus / (2 * wide)
            cut = float(np.clip(near - offsets + width / 2, 0, width).sum())
            if product.form == "fabric" and cut >= 0.98 * 2 * (2 * self.d):
                printed += clauses.full_surface(force, self.point.size_mm[1 - axis])
            else:
                crossings = sum(side not in self.perimeter.free_sides for side in (axis, axis + 2))
                u_1 = self.perimeter.length
                printed += clauses.crossed_strips(force, crossings * cut, width, u_1, self.d)
        return Gain(printed, (steel[0], steel[1]))

    def anchors(self, layout: Layout) -> bool:
        """Whether a layout runs far enough each way, or crosses the perimeter to an anchor."""
        axis = int(layout.direction == "y")
        centre = self.point.centre_mm[axis]
        runs = (centre - (layout.start_mm or 0.0), (layout.end_mm or 0.0) - centre)
        for run, side in zip(runs, (axis + 2, axis), strict=True):
            free = side in self.perimeter.free_sides
            least = 0.0 if free else self.plan.half[axis] + 2 * self.d
            if run < (least if layout.anchored else self.reach(axis)) - 1:
                return False
        return True

    def laid(self, layout: Layout, axis: int, offsets: Sequence[float]) -> Layout:
        """Strips at these offsets from the centre, as long as they should and can be."""
        centre, reach = self.point.centre_mm, self.reach(axis)
        back, forth = (
            min(room.min(initial=inf), reach) for room in self.room(axis, np.array(offsets))
        )
        return replace(
            layout,
            face=self.point.face,
            direction="y" if axis else "x",
            count=len(offsets),
            offsets_mm=tuple(round(centre[1 - axis] + x, 1) for x in sorted(offsets)),
            start_mm=round(float(centre[axis] - back), 1),
            end_mm=round(float(centre[axis] + forth), 1),
            anchored=layout.anchored or bool(min(back, forth) < reach),
        )


def joint(
    member: Member, concrete: Concrete, options: Options, point: PunchingPoint
) -> Joint | None:
    """None where no depth is known."""
    if not min(point.depth_mm) > 0:
        return None
    plan, perimeter = surroundings(point)
    return Joint(
        point=point,
        plan=plan,
        perimeter=perimeter,
        concrete=concrete,
        factors=options.factors,
        steel_modulus=member.steel.modulus_mpa if member.steel else 200_000.0,
        remaining=1 - member.settings.corrosion_loss,
    )


def joints(member: Member, options: Options) -> list[Joint | None]:
    if member.concrete is None:
        return []
    return [joint(member, member.concrete, options, point) for point in member.punching]
