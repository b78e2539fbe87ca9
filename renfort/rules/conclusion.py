"""From checks to a status, the same way for every kind of member."""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from renfort.layout import Layout
from renfort.member import Member
from renfort.notes import Note, unique
from renfort.results import Check, Diagram, Envelope, Stage, Status, Verdict
from renfort.rules import phrases


def failed(checks: Iterable[Check]) -> list[Check]:
    """The checks that were run and did not pass, the worst first."""
    over = [check for check in checks if (check.utilisation or 0.0) > 1]
    return sorted(over, key=lambda check: -(check.utilisation or 0.0))


def conclude(
    member: Member,
    checks: Sequence[Check] = (),
    layouts: Sequence[Layout] = (),
    *,
    obstacles: Iterable[Note] = (),
    unknowns: Iterable[Note] = (),
    assumptions: Iterable[Note] = (),
    diagrams: Iterable[Diagram] = (),
) -> Verdict:
    """The verdict that the checks bear out.

    With layouts, stated or sized, the stage "strengthened" decides, and otherwise "existing".
    `obstacles` say why FRP is no cure; `unknowns` leave the member not assessed.
    """
    status, reasons = status_of(member, checks, layouts, (*obstacles,), (*unknowns,))
    stated = bool(member.installed)
    return Verdict(
        global_id=member.global_id,
        status=status,
        reasons=unique(reasons),
        assumptions=unique((*member.assumptions, *assumptions)),
        envelope=envelope(member),
        checks=tuple(checks),
        strengthening=tuple(layouts) if stated or status == "strengthen" else (),
        installed=stated,
        diagrams=tuple(diagrams),
    )


def status_of(
    member: Member,
    checks: Sequence[Check],
    layouts: Sequence[Layout],
    obstacles: Sequence[Note],
    unknowns: Sequence[Note],
) -> tuple[Status, tuple[Note, ...]]:
    """The status that `conclude` gives, and its reasons."""
    if member.reasons or unknowns:
        return "not_assessed", (*member.reasons, *unknowns)
    with_frp = bool(layouts)
    stage: Stage = "strengthened" if with_frp else "existing"
    checks = [check for check in checks if check.stage == stage]
    open_ = [check for check in checks if check.utilisation is None]
    gaps = tuple(c.not_run or phrases.NO_RESULT(check=phrases.check_name(c.id)) for c in open_)
    failures = failed(checks)
    if obstacles:
        return "inadequate", (*obstacles, *gaps)
    # A member that fails for certain with its FRP is inadequate, whatever else is unknown. A bare
    # one might yet be cured.
    if failures and (with_frp or not gaps):
        phrase = phrases.STATED_FRP_FAILS if member.installed else phrases.FAILS
        return "inadequate", (*(phrases.about(phrase, check) for check in failures), *gaps)
    if gaps or not checks:
        also = (phrases.about(phrases.FAILS, check) for check in failures)
        return "not_assessed", (*gaps, *also) or (phrases.NO_ACTIONS(),)
    return ("strengthen" if with_frp and not member.installed else "adequate"), ()


def envelope(member: Member) -> Envelope | None:
    """The extreme ultimate forces, wherever there are any."""
    states = [run.forces["ultimate"] for run in member.runs if "ultimate" in run.forces]
    if not states:
        return None
    states += [member.at_joints] if member.at_joints else []

    def extremes(action: Literal["moment", "shear", "axial"]) -> tuple[float, float]:
        # A column has no strong and weak way of its own: both of its planes count.
        names = (action, f"{action}_minor") if member.kind == "column" else (action,)
        found = (getattr(state, name, None) for state in states for name in names)
        arrays = [array for array in found if array is not None]
        if not arrays:
            return 0.0, 0.0
        values = np.concatenate(arrays, axis=None)
        return float(values.min()), float(values.max())

    moment, shear, axial = extremes("moment"), extremes("shear"), extremes("axial")
    compressed = member.kind == "column" and axial[1] > 0
    return Envelope(
        moment_max_knm=moment[1] / 1e6,
        moment_min_knm=moment[0] / 1e6,
        shear_max_kn=max(-shear[0], shear[1]) / 1e3,
        axial_max_kn=(axial[1] if compressed else max(axial, key=abs)) / 1e3,
    )
