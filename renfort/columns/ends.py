"""One end of a storey in an earthquake: its rotation, shear and laps, to EN 1998-3."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from renfort.arrays import Array
from renfort.columns import phrases, wraps
from renfort.columns import seismic_clauses as clauses
from renfort.columns import seismic_formulas as formulas
from renfort.columns.cage import tie_density, ties_at
from renfort.columns.context import Context, Finding
from renfort.columns.hinges import Hinge
from renfort.columns.storeys import Storey
from renfort.layout import Layout
from renfort.loads import State
from renfort.notes import Note
from renfort.results import Check
from renfort.sections.model import Values

_SHARE = {"near_collapse": 1.0, "significant_damage": 0.75}  # of θ_um, A.3.2.3


def rotation_stated(context: Context, storey: Storey) -> bool:
    """By a member file, whose forces then go with that rotation."""
    return context.member.force_source == "member_file" and any(storey.span.chord_rotation or ())


def hinged(storey: Storey) -> tuple[bool, bool]:
    """Whether the foot and the head take moment. If unknown: both, but for a cantilever."""
    span, held = storey.span, ("restrained", "continuous")
    if span.start.kind in held or span.end.kind in held:
        return span.start.kind in held, span.end.kind in held
    one_way = min(span.shear_span_mm or (0.0,)) >= 0.8 * storey.clear
    cantilever = one_way and storey.effective_length.max() >= 1.5 * storey.clear
    return True, not (cantilever or span.end.kind == "free")


def not_run(context: Context, id: str, reason: Note) -> Finding:
    return Finding.of(
        Check(
            id=id,
            stage="existing",
            code=context.code,
            clause="EN 1998-3 annex A",
            demand=None,
            resistance=None,
            unit="rad",
            not_run=reason,
        )
    )


@dataclass(frozen=True)
class End:
    """One end of a storey in one plane. Distances run from the floor's face into the column."""

    context: Context
    storey: Storey
    layouts: Sequence[Layout]
    head: bool
    axis: int
    axial: tuple[float, ...]

    def findings(self) -> Iterator[Finding]:
        if not self.demand.any():
            return
        yield self._rotation()
        yield from self._lap_splice()
        yield self._shear(self.hinge, self.demand / self.hinge.yield_rotation() - 1, 0.0)
        height = self.hinge.view.height
        if height < self.reach:
            yield self._shear(self._weakest(height, self.reach), np.zeros(4), height)
        if self.hinge.jacket:
            yield from self._first_bare_section()

    @cached_property
    def reach(self) -> float:
        """How much of the storey is this end's."""
        return self.storey.clear / sum(hinged(self.storey))

    @cached_property
    def hinge(self) -> Hinge:
        """A wrap counts where it covers the section's height from the floor."""
        return self._weakest(0.0, min(self.storey.cut.views[self.axis].height, self.reach))

    @cached_property
    def demand(self) -> Array:
        """As stated; else from the seismic case times q, at the stiffness to yield."""
        column = self.context.member.column
        if column.storey_drift:
            return np.full(4, column.storey_drift)
        rotation = np.full(4, abs((self.storey.span.chord_rotation or (0.0, 0.0))[self.axis]))
        if rotation.any() and rotation_stated(self.context, self.storey):
            return rotation
        q, moment = column.behaviour_factor or 1.0, self._end_moment("seismic")
        if moment < 1.0:
            return np.asarray(q * rotation)
        # The gravity loads in the combination were never reduced.
        moment += (q - 1) * max(moment - self._end_moment("quasi_permanent"), 0.0)
        elastic = self.hinge.yield_rotation() * moment / self.hinge.yielding[1]
        return np.asarray(np.maximum(q * rotation, elastic))

    def _end_moment(self, state: State) -> float:
        if (actions := self.storey.actions.get(state)) is None:
            return 0.0
        span = self.hinge.shear_span
        given = actions.moment if "moment" in actions.given else actions.shear * span
        return float(np.abs(given[self.axis, :, -1 if self.head else 0]).max())

    @property
    def _stated_shear(self) -> float:
        """In kN. Not that of an elastic analysis, which may be more than the hinge delivers."""
        actions = self.storey.actions.get("seismic") or self.storey.actions["ultimate"]
        stated = rotation_stated(self.context, self.storey)
        return float(np.abs(actions.shear[self.axis]).max()) / 1e3 if stated else 0.0

    def _position(self, distance: float) -> float:
        return self.storey.end - distance if self.head else self.storey.start + distance

    def _wrap(self, near: float, far: float) -> Layout | None:
        low, high = sorted((self._position(near), self._position(far)))
        return wraps.weakest(self.layouts, low, high, self.storey.start, self.storey.end)

    def _weakest(self, near: float, far: float) -> Hinge:
        """With the least wrap and ties that lie between two distances."""
        storey = self.storey
        low, high = sorted((self._position(near), self._position(far)))
        places = [(low + high) / 2, *(x for x in storey.position.tolist() if low <= x <= high)]
        ties = (ties_at(storey.run.stirrups, x) for x in places)
        stated = storey.span.shear_span_mm
        return Hinge(
            context=self.context,
            cut=storey.cut,
            axis=self.axis,
            axial=self.axial,
            shear_span=(stated and stated[self.axis]) or self.reach,
            ties=min(ties, key=lambda zone: tie_density(zone, self.axis)),
            wrap=self._wrap(near, far),
        )

    @property
    def _limit_state(self) -> str:
        return self.context.member.column.limit_state or "significant_damage"

    def _capacity(self, yielding: Array, ultimate: Array) -> Array:
        if self._limit_state == "damage_limitation":
            return np.where(ultimate > 0, yielding, 0.0)
        return _SHARE[self._limit_state] * ultimate

    def _capacity_line(self, ultimate: str, yielding: str) -> str:
        share = _SHARE.get(self._limit_state)
        capacity = f"{share:g} · {ultimate}" if share else yielding
        return f"[θ_R|resistance] = {capacity}"

    def _rotation(self) -> Finding:
        hinge = self.hinge
        line = self._capacity_line("[θ_um|ultimate_rotation_rad]", "[θ_y|yield_rotation_rad]")
        capacity = self._capacity(hinge.yield_rotation(), hinge.rotations[0])
        clause = "A.3.2.2, A.3.2.4" + (", A.4.4.3" if hinge.jacket else "")
        clause += "" if hinge.cut.outline == "rectangle" else " (unconfirmed for this shape)"
        wrap = formulas.WRAP if hinge.jacket else ()
        formula = (formulas.YIELD, *wrap, formulas.ROTATION, line, formulas.TURNS)
        values = hinge.rotation_values()
        return self._finding(
            "chord_rotation", clause, self.demand, capacity, "rad", values, formula
        )

    def _lap(self) -> tuple[float, int] | None:
        """The lap at this end: its length, and how many bars it joins. One stated is the foot's."""
        stated, storey = self.context.member.column.lap_length_mm, self.storey
        if stated is not None:
            return (stated, _count(storey)) if stated and not self.head else None
        face, height = self._position(0.0), self.hinge.view.height
        near = [lap for lap in storey.cage.laps if lap.start - height <= face <= lap.end + height]
        return (min(lap.end - lap.start for lap in near), len(near)) if near else None

    def _lap_splice(self) -> Iterator[Finding]:
        """A short lap scales the yield stress and the plastic rotation; 1.5 l_o must be wrapped."""
        if (lap := self._lap()) is None:
            return
        if not self.context.steel.ribbed:
            yield not_run(self.context, "lap_splice", phrases.PLAIN_LAP())
            return
        length, count = lap
        hinge = replace(self.hinge, wrap=self._wrap(0.0, min(1.5 * length, self.storey.clear)))
        clamping = hinge.clamping(count)
        to_yield = clauses.lap_to_yield(hinge.slip, wrapped=hinge.jacket is not None)
        to_rotate = clauses.lap_to_rotate(hinge.slip, clamping)
        yielding = self.hinge.yield_rotation(min(length / to_yield, 1.0))
        plastic = self.hinge.rotations[1]
        ultimate = yielding + plastic * min(length / to_rotate, 1.0)
        values: dict[str, Values] = {
            **hinge.slip_values(),
            "clamping": clamping,
            "lap_length_mm": length,
            "yield_lap_mm": to_yield,
            "ultimate_lap_mm": to_rotate,
            "lapped_yield_rotation_rad": yielding,
            "plastic_rotation_rad": plastic,
            "ultimate_rotation_rad": ultimate,
        }
        line = self._capacity_line("[θ_u|ultimate_rotation_rad]", "[θ_y|lapped_yield_rotation_rad]")
        formula = (*formulas.LAP, line, formulas.TURNS)
        clause, capacity = "A.3.2.2, A.4.4.4 (unconfirmed)", self._capacity(yielding, ultimate)
        yield self._finding("lap_splice", clause, self.demand, capacity, "rad", values, formula)

    def _reached(self, strength: Array) -> Array:
        """The end's moment: at the stiffness to yield, up to its strength (4.5.1(1))."""
        elastic = self.hinge.yielding[1] * self.demand / self.hinge.yield_rotation()
        return np.asarray(np.minimum(elastic, strength))

    def _shear(self, section: Hinge, ductility: Array, distance: float) -> Finding:
        """Against what the hinge can deliver, at its mean strength times the confidence factor."""
        most, stated = self.hinge.strength(self.hinge.confidence), self._stated_shear
        moment = self._reached(most)
        demand = np.maximum(moment / self.hinge.shear_span / 1e3, stated)
        parts = section.shear_strength(ductility)
        values: dict[str, Values] = {
            **parts,
            "end_moment_knm": moment / 1e6,
            "end_strength_knm": most / 1e6,
            "stated_shear_kn": stated,
            "ductility": np.maximum(ductility, 0),
        }
        clause = "A.3.3.1 (A.12)" + (", A.16 (unconfirmed)" if section.aspect <= 2 else "")
        clause += ", A.4.4.2 (unconfirmed)" if section.wrap else ""
        strength = parts["shear_strength_kn"]
        return self._finding(
            "cyclic_shear", clause, demand, strength, "kN", values, formulas.SHEAR, distance
        )

    def _first_bare_section(self) -> Iterator[Finding]:
        """Where the wrap thins or stops, the section must not yield and take over the hinge."""
        hinge, face = self.hinge, self._position(0.0)
        tips = (abs((x or 0.0) - face) for w in self.layouts for x in (w.start_mm, w.end_mm))
        beyond = ((x, self._wrap(x + 1, x + 1)) for x in sorted(tips) if x + 1 < self.reach)
        thinner = (
            pair for pair in beyond if wraps.stiffness(pair[1]) < wraps.stiffness(hinge.wrap)
        )
        if (found := next(thinner, None)) is None:
            return
        length, section = found[0], replace(hinge, wrap=found[1])
        moment = self._reached(hinge.strength(1 / hinge.confidence))
        demand = moment * max(1 - length / hinge.shear_span, 0.0) / 1e6
        capacity = np.minimum(section.strength(1 / hinge.confidence), hinge.yielding[1]) / 1e6
        values: dict[str, Values] = {"end_moment_knm": moment / 1e6, "wrapped_length_mm": length}
        clause = "A.4.4.3; Sadone 2011 3.5.1"
        yield self._finding(
            "bare_section", clause, demand, capacity, "kNm", values, formulas.BARE_SECTION, length
        )

    def _finding(
        self,
        id: str,
        clause: str,
        demand: Array,
        resistance: Array,
        unit: str,
        values: Mapping[str, Values],
        formula: tuple[str, ...],
        distance: float = 0.0,
    ) -> Finding:
        # With no state of yield, the axial force alone is beyond the section.
        demand, resistance = np.nan_to_num(demand, nan=1.0), np.nan_to_num(resistance)
        usage = np.where(resistance > 0, demand / np.maximum(resistance, 1e-12), np.inf)
        usage = np.where(demand > 0, usage, 0.0)
        row = int(usage.argmax())

        def record() -> Check:
            common = {
                "axial_kn": np.array(self.axial) / 1e3,
                "shear_span_mm": self.hinge.shear_span,
                "rotation_rad": self.demand,
                "yield_rotation_rad": self.hinge.yield_rotation(),
                "yield_moment_knm": self.hinge.yielding[1] / 1e6,
                "confidence_factor": self.hinge.confidence,
            }
            picked = {k: float(np.broadcast_to(v, 4)[row]) for k, v in {**common, **values}.items()}
            return Check(
                id=id,
                stage="existing",
                code=self.context.code,
                clause=f"EN 1998-3 {clause}",
                demand=float(demand[row]),
                resistance=float(resistance[row]),
                unit=unit,
                position_mm=self._position(distance),
                values={
                    **{key: value if np.isfinite(value) else None for key, value in picked.items()},
                    "limit_state": self._limit_state,
                    "minor_axis": bool(self.axis),
                },
                formula=formula,
            )

        if usage[row] > 1 and not self.context.member.stirrups_known:
            return not_run(self.context, id, phrases.TIES_UNKNOWN())
        return Finding(id, float(usage[row]), record)


def _count(storey: Storey) -> int:
    """Of the bars, also where one record stands for a layer of them."""
    return sum(max(round(rod.area / (np.pi * rod.diameter**2 / 4)), 1) for rod in storey.cut.rods)
