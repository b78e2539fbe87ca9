"""The envelopes of the forces at each station, in both senses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from renfort.arrays import Array, Mask
from renfort.loads import State
from renfort.member import Forces, Member, Run
from renfort.rules.stations.table import Axis

STATES: tuple[State, ...] = (
    "ultimate", "characteristic", "quasi_permanent", "accidental", "bonding", "permanent",
)  # fmt: skip
ACTIONS = ("moment", "shear", "axial", "moment_minor", "torsion")
NOISE_MPA = 0.01  # a mean axial stress below this is rounding in the analysis
HEAVY_TENSION_MPA, HEAVY_COMPRESSION_MPA = 0.5, 1.5


def actions_on_record(member: Member) -> frozenset[tuple[State, str]]:
    return frozenset(
        ("ultimate" if state == "seismic" else state, action)
        for run in member.runs
        for state, forces in run.forces.items()
        for action in ("moment", "shear", "axial", "torsion")
        if getattr(forces, action) is not None
    )


def branches(run: Run) -> list[Run]:
    """The run with its seismic rows among the ultimate ones.

    A small axial force goes with the governing moment. Under a large one no single row governs for
    certain, so each row is checked as a run of its own.
    """
    if "seismic" in run.forces:
        both = [run.forces[state] for state in ("ultimate", "seismic") if state in run.forces]
        run = replace(run, forces={**run.forces, "ultimate": _joined(both, len(run.position_mm))})
    ultimate = run.forces.get("ultimate")
    if ultimate is None or ultimate.axial is None or len(ultimate.combinations) == 1:
        return [run]
    if not is_heavy(ultimate.axial / run.section.area_mm2).any():
        return [run]
    rows = range(len(ultimate.combinations))
    return [replace(run, forces={**run.forces, "ultimate": _row(ultimate, row)}) for row in rows]


def is_heavy(stress: Array) -> Mask:
    return (stress > HEAVY_COMPRESSION_MPA) | (stress < -HEAVY_TENSION_MPA)


def _joined(parts: list[Forces], size: int) -> Forces:
    arrays = {}
    for action in ACTIONS:
        found = [getattr(part, action) for part in parts]
        if any(each is not None for each in found):
            zeros = (np.zeros((len(part.combinations), size)) for part in parts)
            pairs = zip(found, zeros, strict=True)
            arrays[action] = np.concatenate([zero if a is None else a for a, zero in pairs])
    return Forces(combinations=tuple(n for part in parts for n in part.combinations), **arrays)


def _row(forces: Forces, row: int) -> Forces:
    arrays = {a: v[row : row + 1] for a in ACTIONS if (v := getattr(forces, a)) is not None}
    return Forces(combinations=forces.combinations[row : row + 1], **arrays)


def _stacked(forces: Sequence[Forces | None], axis: Axis, action: str) -> Array | None:
    """Row × station for all runs. One with fewer rows repeats its first, which never governs."""
    arrays: list[Any] = [getattr(each, action, None) for each in forces]
    counts = {0 if array is None else len(array) for array in arrays}
    if not (count := max(counts)):
        return None
    if len(counts) == 1:
        return np.concatenate(arrays, axis=1, dtype=float)
    stacked = np.zeros((count, len(axis.line)))
    for array, first, last in zip(arrays, axis.first.tolist(), axis.last.tolist(), strict=True):
        if array is not None:
            stacked[: len(array), first : last + 1] = array
            if len(array) < count:
                stacked[len(array) :, first : last + 1] = array[0]
    return stacked


def envelopes(
    runs: Sequence[Run], axis: Axis, geometry: dict[str, Array], lateral_limit: Array
) -> dict[str, Array]:
    """Columns of sense × station, at the runs' own stations. `geometry` has the same shape."""
    size = len(axis.line)
    every, zero = np.arange(size), np.zeros((1, size))
    # About how far an axial force acts from the compression chord's resultant.
    lever = geometry["centroid"] - 0.1 * geometry["height"]
    columns = {}
    for state in STATES:
        forces = [run.forces.get(state) for run in runs]
        moment, shear, axial = (_stacked(forces, axis, action) for action in ACTIONS[:3])
        signed = (zero if moment is None else moment) * np.array([[[1.0]], [[-1.0]]])
        if state == "ultimate":
            torsion = _stacked(forces, axis, "torsion")
            columns["torsion"] = np.abs(zero if torsion is None else torsion).max(axis=0)
            lateral = _lateral(_stacked(forces, axis, "moment_minor"), geometry, lateral_limit)
            signed, columns["lateral"] = signed + lateral, lateral.max(axis=0)
        ranked = signed
        if axial is not None:
            axial = np.where(np.abs(axial) > NOISE_MPA * geometry["area"][0], axial, 0.0)
            ranked = signed - axial * lever[:, None]
        row = ranked.argmax(axis=1)
        greatest = np.take_along_axis(np.broadcast_to(signed, ranked.shape), row[:, None], 1)[:, 0]
        columns[f"moment:{state}"], columns[f"moment_row:{state}"] = greatest, row * 1.0
        columns[f"axial:{state}"] = zero[0] if axial is None else axial[row, every]
        columns[f"least_axial:{state}"] = zero[0] if axial is None else axial.min(axis=0)
        if shear is None:
            after = np.abs(slopes(axis, greatest))
            before = np.where(np.diff(axis.line, prepend=-1) == 0, np.roll(after, 1, axis=1), 0.0)
            columns[f"shear:{state}"], columns[f"shear_row:{state}"] = (
                np.maximum(before, after),
                row,
            )
        else:
            columns[f"shear:{state}"] = np.abs(shear).max(axis=0)
            columns[f"shear_row:{state}"] = np.abs(shear).argmax(axis=0) * 1.0
    return {name: np.broadcast_to(values, (2, size)) for name, values in columns.items()}


def _lateral(minor: Array | None, geometry: dict[str, Array], limit: Array) -> Array:
    """The main moment that works the bars as hard as a lateral one that cracks the beam."""
    if minor is None:
        return np.zeros((1, len(limit)))
    ratio = geometry["height"][0] / geometry["web"][0]
    return np.asarray(np.abs(minor) * ratio * (np.abs(minor) > limit))


def slopes(axis: Axis, values: Array) -> Array:
    """From each station to the next of its line; zero at the last, and across a jump."""
    gap = np.diff(axis.position, append=0.0)
    gap[axis.last] = 0.0
    rise = np.roll(values, -1, axis=-1) - values
    return np.asarray(np.where(gap > 0.5, rise / np.maximum(gap, 0.5), 0.0))
