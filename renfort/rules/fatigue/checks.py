"""The ranges of stress under a repeated load. The FRP's own factors are the rule set's."""

# mypy: disable-error-code="safe-super"

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from renfort.analysis.combinations import GAMMA_G
from renfort.arrays import Array
from renfort.loads import State
from renfort.notes import Note
from renfort.rules.bending import Bending
from renfort.rules.ec2.web import Web
from renfort.rules.fatigue import clauses, phrases
from renfort.rules.findings import Finding
from renfort.rules.frp import Wrap, Wraps
from renfort.rules.prestress.service import frequent, has_tendons, stressed
from renfort.rules.ruleset import RuleSet, Truss
from renfort.rules.stations.table import Points, Table
from renfort.sections.equilibrium import equilibrium
from renfort.sections.model import Layer, Plane, Values

_RANGE = (
    "[Δσ|demand] = [σ_max|greatest_mpa] - [σ_min|least_mpa]",
    "[Δσ|demand] ≤ [Δσ_Rd|resistance]",
)
_STEEL = "SIA 166 4.3.8.3; EN 1992-1-1 6.8.4, 6.8.6"
_CONCRETE = "SIA 166 4.3.8.1; EN 1992-1-1 6.8.7"


def _peaks(rules: RuleSet, table: Table) -> Iterator[tuple[State, tuple[Note, ...]]]:
    """The state at the top of a cycle, if any is on record, and what that assumes."""
    cycles = rules.basis.settings.fatigue_cycles
    if cycles is None:
        for state, assumes in frequent(rules, table):
            yield state, (phrases.ANY_CYCLES(), *assumes)
    elif table.has("characteristic"):
        yield "characteristic", (phrases.CYCLES(millions=cycles / 1e6),)


def _lasting(rules: RuleSet, points: Points, column: str) -> Array:
    """An action under the permanent loads alone; zero where they are not on record."""
    found, basis = [], rules.basis
    if points.table.has("permanent"):
        found.append(points.column(f"{column}:permanent") / (basis.factors.gamma_g or GAMMA_G))
    if points.table.has("bonding") and not (found and basis.settings.jacked_share):
        found.append(points.column(f"{column}:bonding"))
    return np.min(found, axis=0) if found else np.zeros(len(points))


class Cycle:
    """A cracked section at both ends of a cycle."""

    def __init__(self, bending: Bending, state: State) -> None:
        self.bending, self.state, self.section = bending, state, bending.elastic()
        points, rules = bending.points, bending.rules
        self.least = np.minimum(_lasting(rules, points, "moment"), -points.mirror.moment(state))
        self.high = bending.service(state)

    @cached_property
    def low(self) -> Plane:
        """A moment of the other sense closes the cracks, and acts on the gross section."""
        bending, points = self.bending, self.bending.points
        axial = bending.axial(self.state) * (self.least > 0)
        plane = equilibrium(self.section.whole, np.maximum(self.least, 0.0), axial)
        modulus = bending.rules.basis.steel.modulus_mpa / bending.rules.modular_ratio
        closing = np.minimum(self.least, 0.0) / (modulus * points.inertia)
        return Plane(plane.top_strain + closing * points.centroid, plane.curvature + closing)

    def finding(self, check: str, high: Array, low: Array, limit: Values, clause: str) -> Finding:
        return Finding(
            id=check,
            clause=clause,
            unit="MPa",
            points=self.bending.points,
            demand=np.maximum(high - low, 0.0),
            resistance=limit,
            state=self.state,
            values=lambda: {
                "moment_knm": self.bending.moment(self.state),
                "least_moment_knm": self.least,
                "greatest_mpa": high,
                "least_mpa": low,
            },
            formula=_RANGE,
        )

    def layers(
        self,
        check: str,
        layers: tuple[Layer, ...],
        limit: Values,
        clause: str,
        factor: Values = 1.0,
    ) -> Finding:
        """At the layer whose stress ranges most."""
        stresses = np.array(
            [
                [factor * plane.layer_stress(layer) * (layer.area > 0) for layer in layers]
                for plane in (self.high, self.low)
            ]
        )
        worst = np.nan_to_num(stresses[0] - stresses[1], nan=np.inf).argmax(axis=0)
        high, low = stresses[:, worst, np.arange(len(worst))]
        return self.finding(check, high, low, limit, clause)

    def concrete(self) -> Finding:
        rules = self.bending.rules
        fck, modulus = rules.basis.concrete.fck_mpa, rules.basis.steel.modulus_mpa
        high, low = (
            modulus / rules.modular_ratio * np.maximum(plane.top_strain, 0.0)
            for plane in (self.high, self.low)
        )
        strength = clauses.concrete_strength(fck, rules.materials().gamma_c)
        limit = clauses.concrete_limit(low, strength, fck)
        finding = self.finding("fatigue_concrete", high, low, limit, _CONCRETE)
        return replace(
            finding,
            demand=high,
            values=lambda: {**finding.values(), "fatigue_strength_mpa": strength},
            formula=(
                "[σ_lim|resistance] = min(0.5 · [f_cd,fat|fatigue_strength_mpa]"
                f" + 0.45 · [σ_min|least_mpa]; {0.9 if fck <= 50 else 0.8}"
                " · [f_cd,fat|fatigue_strength_mpa])",
                "[σ_max|demand] ≤ [σ_lim|resistance]",
            ),
        )

    def findings(self) -> Iterator[Finding]:
        points, section, basis = self.bending.points, self.section, self.bending.rules.basis
        cycles = basis.settings.fatigue_cycles
        factor: Values = 1.0
        if has_tendons(points.table):
            factor = clauses.bond_factor(
                points.steel, points.column("tendon_steel"), points.diameter
            )
            limit = clauses.tendon_range(cycles)
            yield self.layers("fatigue_tendons", section.tendons, limit, _STEEL).only(
                stressed(points)
            )
        if section.bars:
            yield self.layers("fatigue", section.bars, clauses.bar_range(cycles), _STEEL, factor)
        yield self.concrete()
        if section.frp is not None and self.bending.strips is not None:
            plates = self.bending.strips.each(lambda strip: strip.product.form == "plate") > 0
            limit, clause = clauses.plate_range(cycles), "SIA 166 4.3.8.4; EN 1993-1-9 7.1"
            yield self.layers("fatigue_plate", (section.frp,), limit, clause).only(plates)


def _web(rules: RuleSet, points: Points, wraps: Wraps | None, state: State) -> Iterator[Finding]:
    """The concrete alone carries the cycle, or else the ties of a truss at 45° do."""
    basis, high = rules.basis, points.column(f"web_shear:{state}")
    low = np.minimum(_lasting(rules, points, "web_shear"), high)
    # In the middle of a span, the load on one side or on the other reverses the shear.
    along = (points.position - points.span_start) / np.maximum(
        points.span_end - points.span_start, 1
    )
    low = np.where(np.abs(along - 0.5) < 1 / 6, 2 * low - high, low)
    concrete = Web(rules, points, "ultimate").concrete
    alone = clauses.concrete_limit(low, concrete, basis.concrete.fck_mpa)
    ties = points.stirrups + (0.0 if wraps is None else _as_steel(wraps, basis.steel.modulus_mpa))
    limit = clauses.stirrup_range(basis.settings.fatigue_cycles)
    truss = np.where(ties > 0, np.maximum(low, 0.0) + ties * points.lever * limit, 0.0)
    # With no shear on record the web is left out, here as at the ultimate state.
    by_diagram = (points.span_end > points.span_start) & points.table.has("ultimate", "shear")
    yield Finding(
        id="fatigue_shear",
        clause="SIA 166 4.3.8.3; EN 1992-1-1 6.8.2, 6.8.7 (4)",
        unit="kN",
        points=points,
        demand=high,
        resistance=np.maximum(alone, truss),
        state=state,
        action="shear",
        where=by_diagram | points.table.has(state, "shear"),
        values=lambda: {
            "least_shear_kn": low,
            "concrete_kn": concrete,
            "concrete_alone_kn": alone,
            "ties_mm2_m": 1000 * ties,
            "lever_arm_mm": points.lever,
            "stress_range_mpa": limit,
            "steel_kn": truss,
        },
        formula=(
            "[V_fat|resistance] = max([V_fat,c|concrete_alone_kn]; [V_fat,s|steel_kn])",
            "[V_max|demand] ≤ [V_fat|resistance]",
        ),
    )


def _as_steel(wraps: Wraps, modulus: float) -> Array:
    """A_sw / s of the same stiffness. A band with a free end does not count."""

    def area(wrap: Wrap) -> float:
        held = wrap.scheme == "closed" or wrap.anchored
        return 2 * wrap.area_mm2 * wrap.product.modulus_mpa / modulus * held

    return wraps.each(area) / wraps.spacing


class Fatigue(RuleSet):
    """Goes before the rule set's own class."""

    def section_findings(self, bending: Bending) -> Iterator[Finding]:
        yield from super().section_findings(bending)
        if self.basis.settings.fatigue:
            for state, assumes in _peaks(self, bending.points.table):
                yield from (replace(f, assumes=assumes) for f in Cycle(bending, state).findings())

    def shear(self, points: Points, wraps: Wraps | None, state: State = "ultimate") -> Truss:
        truss = super().shear(points, wraps, state)
        if state != "ultimate" or not self.basis.settings.fatigue:
            return truss
        own = (f for peak, _ in _peaks(self, points.table) for f in _web(self, points, wraps, peak))
        return replace(truss, findings=[*truss.findings, *own])
