"""The check `punching` of a slab, at its worst column or concentrated load."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from renfort.catalogue.limits import suitability
from renfort.layout import Layout
from renfort.loads import State
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.options import Code, Options
from renfort.products import Product
from renfort.punching import phrases
from renfort.punching.joint import Gain, Joint, joints
from renfort.results import Check, Stage, Value
from renfort.rules import phrases as shared
from renfort.rules.ec2.materials import partial_factors
from renfort.rules.ec2.shear import size_factor, v_min

_DEMAND = "[v_Ed|{key}] = [β|beta] · [V_Ed|force_kn] / ([{u}|{length}] · [d|effective_depth_mm])"
_CONCRETE = (
    "[v_Rd,c|concrete_mpa] = max([C_Rd,c|c_rd_c] · [k|size_factor] · (100 · [ρ_l|steel_ratio]"
    " · [f_ck|fck_mpa])^(1/3); [v_min|minimum_mpa])"
)
_WITH_FRP = (
    "[v_Rd|resistance] = max([v_min|minimum_mpa]; min([v_c|cracked_mpa] + [v_Rd,f|frp_mpa];"
    " [v_eq|equivalent_mpa]))"
)


def check_punching(
    member: Member, options: Options, layouts: Sequence[Layout] = ()
) -> tuple[Check, ...]:
    """With any layouts at all the stage is "strengthened"; only those against punching count."""
    found = joints(member, options)
    stage: Stage = "strengthened" if layouts else "existing"
    strips = complete_punching(member, options, [s for s in layouts if s.role == "punching"])
    checks: list[Check] = []
    for code in options.codes if found else ():
        counted = [each for each in strips if not layout_refusals(member, code, each)]
        every = [c for joint in found if joint for c in _joint_checks(member, joint, code, counted)]
        for id in ("punching", "frp_loss", "state_at_bonding"):
            alike = [check for check in every if check.id == id]
            checks += [max(alike, key=_rank)] if alike else []
        if None in found:
            checks.append(_not_run(code))
    return tuple(replace(check, stage=stage) for check in checks)


def _rank(check: Check) -> float:
    return np.inf if check.utilisation is None else check.utilisation


def _joint_checks(
    member: Member, joint: Joint, code: Code, layouts: Sequence[Layout]
) -> Iterator[Check]:
    forces = joint.point.forces
    gain = Gain() if any(joint.scope()) else joint.gain(layouts)
    if "ultimate" in forces:
        yield joint_check(joint, code, gain)
    if not any(gain.steel):
        return
    if "accidental" in forces and not member.settings.fire_protection:
        yield replace(joint_check(joint, code, Gain(), "accidental"), id="frp_loss")
    if "bonding" in forces:
        yield replace(joint_check(joint, code, Gain(), "bonding"), id="state_at_bonding")


def joint_check(joint: Joint, code: Code, gain: Gain, state: State = "ultimate") -> Check:
    """On the control perimeter, or at the column's face where that is worse."""
    accidental, force = state != "ultimate", joint.point.forces[state]
    values = _values(joint, force, accidental)
    demand = joint.stress(force, joint.perimeter.length)
    resistance, clause = joint.strength(joint.ratio(), accidental), "EN 1992-1-1 6.4.3, 6.4.4"
    formula = [_DEMAND.format(key="demand", u="u_1", length="perimeter_mm"), _CONCRETE]
    if any(gain.steel):
        resistance, clause = joint.strengthened(gain), f"{clause}; AFGC 2011 2.7.5"
        formula.append(_WITH_FRP)
        values |= {
            "cracked_mpa": joint.cracked,
            "frp_mpa": gain.printed,
            "equivalent_ratio": joint.ratio(gain.steel),
            "equivalent_mpa": joint.strength(joint.ratio(gain.steel)),
        }
    at_face, crushing = joint.stress(force, joint.face_perimeter), joint.crushing(accidental)
    values |= {"face_stress_mpa": at_face, "face_resistance_mpa": crushing, "at_column_face": False}
    if at_face * resistance > demand * crushing:
        values |= {"perimeter_stress_mpa": demand, "perimeter_resistance_mpa": resistance}
        values["at_column_face"] = True
        demand, resistance, clause = at_face, crushing, "EN 1992-1-1 6.4.5(3)"
        formula = [_DEMAND.format(key="demand", u="u_0", length="face_perimeter_mm")]
    return Check(
        id="punching",
        stage="existing",
        code=code,
        clause=clause,
        demand=demand,
        resistance=resistance,
        unit="MPa",
        position_mm=joint.point.centre_mm[0],
        combination=(joint.point.combination or None) if state == "ultimate" else None,
        values=values,
        formula=(*formula, "[v_Ed|demand] ≤ [v_Rd|resistance]"),
    )


def _values(joint: Joint, force: float, accidental: bool) -> dict[str, Value]:
    fck, factors = joint.concrete.fck_mpa, joint.factors
    return {
        "x_mm": joint.point.centre_mm[0],
        "y_mm": joint.point.centre_mm[1],
        "position": ("interior", "edge", "corner")[joint.edges],
        "force_kn": abs(force) / 1e3,
        "beta": joint.beta,
        "effective_depth_mm": joint.d,
        "perimeter_mm": joint.perimeter.length,
        "face_perimeter_mm": joint.face_perimeter,
        "steel_ratio": min(joint.ratio(), 0.02),
        "size_factor": float(size_factor(joint.d)),
        "c_rd_c": factors.c_rd_c or 0.18 / partial_factors(factors, accidental)[0],
        "fck_mpa": fck,
        "minimum_mpa": float(v_min(joint.d, fck, factors)),
        "concrete_mpa": joint.strength(joint.ratio(), accidental),
    }


def _not_run(code: Code) -> Check:
    return Check(
        id="punching",
        stage="existing",
        code=code,
        clause="EN 1992-1-1 6.4",
        demand=None,
        resistance=None,
        unit="MPa",
        not_run=phrases.NO_DEPTH(),
    )


def product_refusals(
    member: Member, codes: Sequence[Code], product: Product, resin: str | None = None
) -> tuple[Note, ...]:
    """Only AFGC counts FRP against punching; S&P's approval defers to it for fabrics."""
    for code in codes:
        if code != "afgc-2011" and (code, product.form) != ("sp-c-laminate", "fabric"):
            return (phrases.NOT_COUNTED(code=code, product=product.name or product.id),)
    if member.concrete is None:
        return (shared.NO_MATERIALS(),)
    return suitability(product, member.settings, member.concrete, codes, resin=resin).refusals


def layout_refusals(member: Member, code: Code, layout: Layout) -> tuple[Note, ...]:
    name = layout.product.name or layout.product.id
    if layout.mounting == "slotted" or layout.prestress_kn:
        return (shared.PASSIVE_SURFACE_ONLY(code=code),)
    if not (layout.width_mm and layout.thickness_mm):
        key = "thickness_mm" if layout.width_mm else "width_mm"
        return (shared.INCOMPLETE_LAYOUT(product=name, key=key),)
    if layout.layers > (layout.product.max_layers or layout.layers):
        return (shared.TOO_MANY_LAYERS(product=name, most=layout.product.max_layers),)
    return product_refusals(member, (code,), layout.product, layout.resin)


def complete_punching(
    member: Member, options: Options, layouts: Sequence[Layout]
) -> tuple[Layout, ...]:
    """Layouts with every field. One that names no place lies round every column, both ways."""
    done: list[Layout] = []
    for layout in layouts:
        placed = (layout.face, layout.direction, layout.start_mm, layout.end_mm)
        if layout.role != "punching" or (layout.offsets_mm and all(x is not None for x in placed)):
            done.append(_sized(layout) if layout.role == "punching" else layout)
            continue
        axes = (0, 1) if layout.direction is None else (int(layout.direction == "y"),)
        for joint in filter(None, joints(member, options)):
            done += (s for axis in axes if (s := _placed(joint, _sized(layout), axis)).count)
    return tuple(dict.fromkeys(done))


def _sized(layout: Layout) -> Layout:
    """What is not stated is the product's widest size, in its least thickness."""
    sizes = layout.product.sizes_mm
    width = layout.width_mm or max((size[0] for size in sizes), default=None)
    thickness = layout.thickness_mm or min((size[1] for size in sizes), default=None)
    return replace(layout, width_mm=width, thickness_mm=thickness)


def _placed(joint: Joint, layout: Layout, axis: int) -> Layout:
    width, wide = layout.width_mm or 100.0, joint.band(axis, 3 * joint.d)
    if layout.offsets_mm:
        offsets = [x - joint.point.centre_mm[1 - axis] for x in layout.offsets_mm]
    else:
        # Outwards from the column's faces, at the stated spacing or else side by side.
        first, pitch = joint.band(axis, width / 2), max(layout.spacing_mm or width, width)
        if layout.product.form == "fabric" and pitch == width and not layout.count:
            first = width / 2  # the whole surface, cut round the column
        rows = np.arange(first, first + pitch * layout.count if layout.count else wide, pitch)
        lanes = np.stack([-rows, rows], axis=1).ravel()
        offsets = lanes[np.minimum(*joint.room(axis, lanes)) > 0][: layout.count].tolist()
    laid = joint.laid(layout, axis, offsets)
    return replace(
        laid,
        face=layout.face or laid.face,
        start_mm=laid.start_mm if layout.start_mm is None else layout.start_mm,
        end_mm=laid.end_mm if layout.end_mm is None else layout.end_mm,
        anchored=layout.anchored,
    )


def _stacked(one: Layout, other: Layout) -> bool:
    """Whether two groups of parallel strips on one face claim the same concrete."""
    if (one.face, one.direction) != (other.face, other.direction):
        return False
    start = max(one.start_mm or 0.0, other.start_mm or 0.0)
    end = min(one.end_mm or 0.0, other.end_mm or 0.0)
    apart = np.abs(np.subtract.outer(one.offsets_mm, other.offsets_mm))
    return start < end and bool((2 * apart < (one.width_mm or 0) + (other.width_mm or 0)).any())


def punching_notes(
    member: Member, options: Options, layouts: Sequence[Layout] = ()
) -> tuple[Note, ...]:
    """The assumptions of `check_punching`, and why any layout is not counted."""
    if not member.punching or member.concrete is None:
        return ()
    notes = [] if options.factors.punching_beta else [phrases.BETA()]
    notes += [phrases.BY_EUROCODE(code=c) for c in options.codes if c in ("sia-166", "v2c")]
    strips = complete_punching(member, options, [s for s in layouts if s.role == "punching"])
    for layout in strips:
        notes += (note for code in options.codes for note in layout_refusals(member, code, layout))
        use = suitability(layout.product, member.settings, member.concrete, options.codes)
        notes += (*use.assumptions, *([phrases.ANCHORS()] if layout.anchored else []))
    if any(_stacked(a, b) for a in strips for b in layouts if b.role == "flexure"):
        notes.append(phrases.STACKED())
    for joint in filter(None, joints(member, options) if strips and member.installed else ()):
        notes += joint.scope()
        if not any(map(joint.anchors, strips)):
            notes.append(phrases.TOO_SHORT(length=max(joint.reach(0), joint.reach(1))))
    return unique(notes)
