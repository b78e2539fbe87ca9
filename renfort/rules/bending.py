"""The states of rows of sections, bare or with strips, each solved when first asked for."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.loads import State
from renfort.rules.frp import Strips
from renfort.rules.ruleset import Materials, RuleSet
from renfort.rules.stations.actions import is_heavy
from renfort.rules.stations.table import Points, Table
from renfort.sections.equilibrium import equilibrium
from renfort.sections.model import ConcreteLaw, CrossSection, Layer, Plane, Slice, Values
from renfort.sections.ultimate import Failure, resistance


def excused(rules: RuleSet, points: Points, moment: Array) -> Mask:
    """Where a moment finds too few bars, but is small enough to leave to the concrete."""
    sure = 0.8 * points.steel * rules.materials().fyd * points.depth
    return (moment <= points.tolerance) & (moment > sure)


def in_tension(rules: RuleSet, points: Points) -> Mask:
    """Where the ultimate moment stretches the track's face, and is not excused."""
    moment = points.moment("ultimate")
    return (moment > 0) & ~excused(rules, points, moment)


@dataclass(frozen=True)
class Section:
    """A cross-section, with its layers by what they are."""

    whole: CrossSection
    bars: tuple[Layer, ...]
    tendons: tuple[Layer, ...]
    frp: Layer | None

    def tension(self, plane: Plane) -> tuple[Array, Array]:
        """The force in the stretched bars and tendons, and its moment about the compressed face."""
        zero = np.zeros(plane.curvature.shape)
        layers = (*self.bars, *self.tendons)
        forces = [layer.area * np.maximum(plane.layer_stress(layer), 0.0) for layer in layers]
        moments = (force * layer.depth for force, layer in zip(forces, layers, strict=True))
        return sum(forces, zero), sum(moments, zero)

    def bar_strain(self, plane: Plane) -> Array:
        """The greatest tensile strain in any bars."""
        strain = 0 * plane.curvature
        for layer in self.bars:
            strain = np.maximum(strain, plane.layer_strain(layer) * (layer.area > 0))
        return strain

    def frp_stress(self, plane: Plane) -> Array:
        return 0 * plane.curvature if self.frp is None else plane.layer_stress(self.frp)


@dataclass(frozen=True)
class Bending:
    rules: RuleSet
    points: Points
    strips: Strips | None = None
    bonded: Values = 1.0  # the share of the loads at bonding that props do not take out
    _service: dict[State, Plane] = field(default_factory=dict, init=False)
    _elastic: dict[tuple[bool, float], Section] = field(default_factory=dict, init=False)
    _moments: dict[State, Array] = field(default_factory=dict, init=False)
    _peaks: dict[State, Array] = field(default_factory=dict, init=False)

    def take(self, rows: Indices | Mask) -> "Bending":
        strips = None if self.strips is None else self.strips.take(rows)
        bonded = self.bonded[rows] if isinstance(self.bonded, np.ndarray) else self.bonded
        taken = Bending(self.rules, self.points.take(rows), strips, bonded)
        taken._peaks.update({state: peak[rows] for state, peak in self._peaks.items()})
        return taken

    @cached_property
    def working(self) -> Mask:
        """The rows that have anything to resist."""
        service = (self.moment("characteristic") > 0) | (self.moment("quasi_permanent") > 0)
        prestressed = self.points.column("decompression") > 0
        return (self.demand > 0) | self.heavy | service | prestressed

    @cached_property
    def heavy(self) -> Mask:
        """Where the axial force matters even without a moment."""
        return is_heavy(self.points.axial("ultimate") / self.points.area)

    @cached_property
    def _ultimate_moment(self) -> Array:
        return self.points.moment("ultimate")

    def moment(self, state: State) -> Array:
        """The moment that stretches the face; zero where there is none to check."""
        if state not in self._moments:
            moment = np.maximum(self.points.moment(state), 0.0)
            # Near a change of sign, a face may be stretched in service and not at failure.
            moment *= ~excused(self.rules, self.points, np.maximum(moment, self._ultimate_moment))
            self._moments[state] = moment * self.bonded if state == "bonding" else moment
        return self._moments[state]

    def axial(self, state: State) -> Array:
        return self.points.axial(state) * ((self.moment(state) > 0) | self.heavy)

    def _peak(self, state: State) -> Array:
        if state not in self._peaks:
            self._peaks[state] = self.points.peak_moment(state, self.points.shift)
        return self._peaks[state]

    @cached_property
    def _shifted(self) -> Array:
        return self._peak("ultimate") + self.points.chord

    @cached_property
    def excused(self) -> Mask:
        return excused(self.rules, self.points, self._shifted) & ~self.heavy

    def shifted(self, state: State) -> Array:
        """The moment after the shift rule (EN 1992-1-1 9.2.1.3); it may be negative."""
        return (self._shifted if state == "ultimate" else self._peak(state)) * ~self.excused

    @cached_property
    def demand(self) -> Array:
        return np.maximum(self.shifted("ultimate"), 0.0)

    @cached_property
    def at_peak(self) -> Mask:
        """Where the shift rule adds nothing to the moment."""
        return self.points.moment("ultimate") + self.points.chord >= 0.999 * self.demand

    @cached_property
    def bonding(self) -> Plane:
        """The bare section, cracked and elastic, when the FRP is bonded."""
        section = self.elastic(with_frp=False).whole
        return equilibrium(section, self.moment("bonding"), self.axial("bonding") * self.bonded)

    @cached_property
    def frp_depth(self) -> Array:
        sunk = 0.0 if self.strips is None else self.strips.each(lambda strip: strip.sunk_mm)
        return self.points.height - sunk

    @cached_property
    def initial_strain(self) -> Array:
        """The tensile strain at the FRP's level at bonding."""
        points = self.points
        # A face that is compressed then is uncracked, and the gross section serves.
        closing = np.minimum(points.moment("bonding"), 0.0) * self.bonded
        rigidity = self.rules.basis.steel.modulus_mpa / self.rules.modular_ratio * points.inertia
        squeezed = closing * (self.frp_depth - points.centroid) / rigidity
        return squeezed - self.bonding.strain(self.frp_depth)

    def _frp(self) -> Layer | None:
        strips, design = self.strips, self.rules.design
        if strips is None:
            return None
        stretched = strips.each(lambda s: s.prestress / (s.area_mm2 * design(s).modulus))
        return Layer(
            area=strips.area,
            depth=self.frp_depth,
            modulus=strips.each(lambda strip: design(strip).modulus),
            yield_stress=strips.each(lambda strip: design(strip).yield_stress),
            tension_only=True,
            prestrain=stretched - self.initial_strain,
            limit=strips.each(lambda strip: design(strip).limit_strain),
        )

    def _section(self, law: ConcreteLaw, design: Materials | None, frp: Layer | None) -> Section:
        points, modulus = self.points, self.rules.basis.steel.modulus_mpa
        fyd, limit = (design.fyd, design.steel_limit) if design else (np.inf, np.inf)
        bars = tuple(
            Layer(area=area, depth=depth, modulus=modulus, yield_stress=fyd, limit=limit)
            for area, depth in zip(points.layer_area, points.layer_depth, strict=True)
        )
        tendons = tuple(
            Layer(
                area=area,
                depth=depth,
                modulus=stiffness,
                yield_stress=proof / design.gamma_s if design else np.inf,
                prestrain=stress / stiffness,
            )
            for area, depth, stress, stiffness, _, proof in points.tendons.swapaxes(0, 1)
        )
        layers = (*bars, *tendons, *([frp] if frp else []))
        return Section(CrossSection(self._slices, law, layers, points.centroid), bars, tendons, frp)

    @cached_property
    def _slices(self) -> tuple[Slice, ...]:
        return tuple(Slice(*part) for part in self.points.slices.swapaxes(0, 1))

    def elastic(self, with_frp: bool = True, ratio: float | None = None) -> Section:
        """The cracked elastic section, with the rule set's modular ratio or another."""
        key = (with_frp and self.strips is not None, ratio or self.rules.modular_ratio)
        if key not in self._elastic:
            self._elastic[key] = self._cracked(*key)
        return self._elastic[key]

    def _cracked(self, with_frp: bool, ratio: float) -> Section:
        modulus = self.rules.basis.steel.modulus_mpa / ratio
        frp = self.ultimate.frp if with_frp else None
        if frp is not None:
            frp = replace(frp, yield_stress=np.inf)
        return self._section(ConcreteLaw(slope=modulus), None, frp)

    @cached_property
    def ultimate(self) -> Section:
        design = self.rules.materials()
        return self._section(design.concrete, design, self._frp())

    def service(self, state: State) -> Plane:
        """The cracked elastic state, with the strain at bonding counted exactly."""
        if state not in self._service:
            section = self.elastic().whole
            self._service[state] = equilibrium(section, self.moment(state), self.axial(state))
        return self._service[state]

    @cached_property
    def failure(self) -> Failure:
        return resistance(self.ultimate.whole, self._axial_with("ultimate", self.demand))

    def bare_failure(self, state: State) -> Failure:
        """Without FRP, under a state's axial force; the accidental state has its own factors."""
        design = self.rules.materials(accidental=state == "accidental")
        section = self._section(design.concrete, design, None).whole
        return resistance(section, self._axial_with(state, self.shifted(state)))

    def unloaded_resistance(self) -> Array:
        """With no axial force."""
        return resistance(self.ultimate.whole).moment

    def _axial_with(self, state: State, moment: Array) -> Array:
        return self.points.axial(state) * ((moment > 0) | self.heavy)

    def under(self, moment: Array) -> Plane:
        """The state under a moment and the ultimate axial force, with the design laws."""
        return equilibrium(self.ultimate.whole, moment, self._axial_with("ultimate", moment))

    @cached_property
    def cracking_moment(self) -> Array:
        """Of the gross section, at f_ctm, under the quasi-permanent axial force and prestress."""
        points = self.points
        modulus = points.inertia / (points.height - points.centroid)
        moment = modulus * self.rules.basis.concrete.fctm_mpa
        moment += points.axial("quasi_permanent") * modulus / points.area
        for area, depth, stress, *_ in points.tendons.swapaxes(0, 1):
            moment += area * stress * (modulus / points.area + depth - points.centroid)
        return moment


@dataclass(frozen=True)
class Ends:
    """Rows of strip ends."""

    rules: RuleSet
    table: Table
    track: Indices
    position: Array
    inward: Array  # 1 at a strip's start, -1 at its end
    strips: Strips
    bonded: Values = 1.0

    @cached_property
    def points(self) -> Points:
        return self.inside(0.0).points

    def inside(self, distance: Values) -> Bending:
        """The sections at a distance from the ends, towards the strips' middle."""
        position = self.table.folded(self.track, self.position + self.inward * distance)
        return Bending(self.rules, self.table.at(self.track, position), self.strips, self.bonded)

    def added(self, state: State) -> tuple[Array, Array]:
        """ΔM and |ΔV| at the ends, from the actions added after bonding."""
        points = self.points
        moment = points.moment(state) - self.bonded * points.moment("bonding")
        return moment, np.abs(points.slope(state) - self.bonded * points.slope("bonding"))
