"""Builds the table for a batch of members that share their materials and settings."""

from collections.abc import Sequence
from math import inf

import numpy as np

from renfort.arrays import Array, Indices, Mask
from renfort.member import Member, Run, Span
from renfort.rules.ec2.materials import f_ctd, f_ctd_plain, partial_factors
from renfort.rules.extras import jacked
from renfort.rules.prestress.columns import with_tendons
from renfort.rules.prestress.secondary import with_prestress
from renfort.rules.ruleset import Basis
from renfort.rules.stations import actions, steel
from renfort.rules.stations.geometry import SCALARS, profile, spans_of
from renfort.rules.stations.table import Axis, Table, blend

_FCTM_C60 = 4.4  # bond does not grow past this class, EN 1992-1-1 8.4.2 (2)
_NOISE = 0.01  # of the moment that plain concrete resists
_SPAN = (
    "span_start", "span_end", "held_start", "held_end", "direct_start", "direct_end",
    "through_start", "through_end", "lift", "flanged", "deep", "cut", "sags", "hogs",
)  # fmt: skip


def build_table(members: Sequence[Member], basis: Basis) -> Table:
    placed = [
        (owner, number, branch)
        for owner, member in enumerate(members)
        for number, run in enumerate(member.runs)
        for branch in actions.branches(_as_checked(member, run, basis))
    ]
    runs = [run for _, _, run in placed]
    owner, number = (np.array([each[index] for each in placed]) for index in (0, 1))
    gamma_c, gamma_s = partial_factors(basis.factors)
    fctm, remaining = basis.concrete.fctm_mpa, 1 - basis.settings.corrosion_loss
    bond = steel.BondBasis(
        fctd=f_ctd(min(fctm, _FCTM_C60), gamma_c),
        fyd=basis.steel.fyk_mpa / gamma_s,
        ribbed=basis.steel.ribbed,
    )
    bars, stirrups = (
        steel.gather_bars(runs, bond, basis.kind, remaining),
        steel.gather_stirrups(runs),
    )

    counts = [len(run.position_mm) for run in runs]
    positions = np.concatenate([run.position_mm for run in runs]).astype(float)
    given = Axis(np.repeat(np.arange(len(runs)), counts), positions)
    shape = _span_columns(runs, given, basis.kind, f_ctd_plain(fctm, gamma_c))
    forces = actions.envelopes(runs, given, shape, shape.pop("lateral_limit")[0])
    for state in actions.STATES:
        forces[f"moment:{state}"] = forces[f"moment:{state}"] * shape["deep"]

    kink_run, kink = bars.kinks()
    kink_run = np.concatenate([kink_run, np.tile(stirrups[0], 2).astype(np.int64)])
    kink = np.concatenate([kink, stirrups[1] - 1, stirrups[2] + 1])
    axis, left, right, weight = _refine(given, shape["span"][0], kink_run, kink)
    nearest = np.where(weight < 0.5, left, right)
    both = np.concatenate([left, left + len(positions)])
    columns = {name: _unfold(values).take(both, -1) for name, values in shape.items()}
    for name, values in forces.items():
        picked = values.take(nearest, 1) if "_row:" in name else blend(values, left, right, weight)
        columns[name] = picked.ravel()

    lift, height, web = (shape[name][0, left] for name in ("lift", "height", "web"))
    columns |= steel.bar_columns(
        bars, axis, lift, height, web, 0.55 if basis.kind == "beam" else 0.4
    )
    deepest = columns["depth"].reshape(2, -1).max(axis=0)
    columns |= steel.stirrup_columns(stirrups, axis, deepest, remaining)
    tracks = Axis(np.concatenate([axis.line, axis.line + len(runs)]), np.tile(axis.position, 2))
    for state in actions.STATES:
        columns[f"slope:{state}"] = actions.slopes(tracks, columns[f"moment:{state}"])
    on_record = actions.actions_on_record(members[0])
    table = with_tendons(Table(members, runs, owner, number, tracks, columns, on_record), basis)
    return table.with_columns(**_design_shears(table))


def _as_checked(member: Member, run: Run, basis: Basis) -> Run:
    return with_prestress(member, jacked(run, member.settings.jacked_share), basis.concrete)


def _unfold(values: Array) -> Array:
    """Sense × ... × station becomes ... × (sagging stations, then hogging ones)."""
    return np.concatenate([values[0], values[1]], axis=-1)


def _span_columns(runs: Sequence[Run], axis: Axis, kind: str, plain: float) -> dict[str, Array]:
    """What holds over a whole span, as sense × ... × station."""
    spans = [(index, run, span) for index, run in enumerate(runs) for span in spans_of(run)]
    profiles = [profile(run.section, span) for _, run, span in spans]
    facts = [
        _span_facts(run, span, kind, each.lift, each.height)
        for (_, run, span), each in zip(spans, profiles, strict=True)
    ]
    slices = np.zeros((len(spans), 2, 4, max(each.slices.shape[2] for each in profiles)))
    for index, each in enumerate(profiles):
        slices[index, :, :, : each.slices.shape[2]] = each.slices
    values = {
        name: np.array([row, row]) for name, row in zip(_SPAN, np.array(facts).T, strict=True)
    }
    scalars = np.array([each.scalars for each in profiles]).transpose(2, 1, 0)
    values |= dict(zip(SCALARS, scalars, strict=True))
    values["slices"] = np.moveaxis(slices, 0, -1)
    values["span"] = np.arange(2.0 * len(spans)).reshape(2, -1)
    values["main"] = np.array([values.pop("sags")[0], values.pop("hogs")[0]])
    values["deep"][1] = 1.0

    line = np.array([index for index, _, _ in spans])
    which = _span_of_stations(axis, Axis(line, values["span_end"][0]))
    values["face_start"], values["face_end"] = np.full((2, 2, len(spans)), [[[inf]], [[-inf]]])
    for sense in (0, 1):
        np.minimum.at(values["face_start"][sense], which, axis.position)
        np.maximum.at(values["face_end"][sense], which, axis.position)
    cracking = plain * values["inertia"] / (values["height"] - values["centroid"])
    alone = values["span_start"] == values["span_end"]
    values["tolerance"] = cracking * np.where(alone, 0.0, np.where(values["main"], _NOISE, 1.0))
    lateral = plain * values["height"] * values["web"] ** 2 / 6
    values["lateral_limit"] = np.where(values["flanged"] > 0, inf, lateral)
    columns = {name: each.take(which, -1) for name, each in values.items()}
    tips = _by_free_ends(columns, axis.position)
    columns["tolerance"][:, tips] = cracking.take(which[tips], -1)
    columns["by_free_end"] = columns["main"] * tips
    return columns


def _by_free_ends(columns: dict[str, Array], position: Array) -> Mask:
    """Where every bar has to stop: within a depth of a tip, and nearer to it than to the root."""
    start, end = columns["face_start"][0], columns["face_end"][0]
    reach = np.minimum(columns["height"][0], (end - start) / 2)
    first = (columns["held_start"][0] == 0) & (position - start < reach)
    return np.asarray(first | ((columns["held_end"][0] == 0) & (end - position < reach)))


def _span_facts(run: Run, span: Span, kind: str, lift: float, height: float) -> tuple[float, ...]:
    start, end = span.start, span.end
    held = (start.kind != "free", end.kind != "free")
    rooted = any(bearing.kind in ("restrained", "continuous") for bearing in (start, end))
    length, deep = end.position_mm - start.position_mm, 1.0
    if kind == "beam" and len(run.spans) == 1 and not rooted and all(held) and length < 2 * height:
        # Against a beam's 0.8 h, the lever arm of a deep one (CEB-FIP recommendations of 1970).
        deep = 0.8 * height / max(min(0.2 * (length + 2 * height), 0.6 * length), 0.1 * height)
    # A beam has no other way to carry its load; a slab's strip may lean on those across it.
    hogs = not all(held) and (rooted or kind == "beam")
    sags = all(held) or (kind == "beam" and not rooted)
    if len(run.spans) == 1 and all(held) and not rooted and _mostly_hogs(run):
        sags, hogs = False, True
    direct = (held[0] and start.direct, held[1] and end.direct)
    flanged = span.flange_thickness_mm > 0 or kind == "slab"
    through = (start.kind == "continuous", end.kind == "continuous")
    ends = (start.position_mm, end.position_mm, *held, *direct, *through)
    return (*ends, lift, flanged, deep, start.cut or end.cut, sags, hogs)


def _mostly_hogs(run: Run) -> bool:
    moment = getattr(run.forces.get("ultimate"), "moment", None)
    return moment is not None and bool(moment.max() < -moment.min())


def _span_of_stations(stations: Axis, ends: Axis) -> Indices:
    """A station on a support's axis is the earlier span's, unless it comes twice."""
    again = np.diff(stations.keys, prepend=-1) == 0
    found = np.searchsorted(ends.keys, stations.keys + np.where(again, 1, -1))
    return np.clip(found, ends.first[stations.line], ends.last[stations.line])


def _refine(
    given: Axis, span: Array, line: Indices, position: Array
) -> tuple[Axis, Indices, Indices, Array]:
    """The stations with more points among them, and how to interpolate each from the old ones."""
    known = np.isfinite(position)
    _, once = np.unique(Axis.key(line[known], np.rint(position[known])), return_index=True)
    line, position = line[known][once], np.rint(position[known][once])
    left, right, weight = given.locate(line, position)
    new = (weight > 0) & (weight < 1) & (span[left] == span[right])
    new &= np.abs(position - given.position[right]) > 1e-3
    every = np.arange(len(given.line))
    line = np.concatenate([given.line, line[new]])
    position = np.concatenate([given.position, position[new]])
    order = np.argsort(Axis.key(line, position), kind="stable")
    left, right = (np.concatenate([every, side[new]])[order] for side in (left, right))
    weight = np.concatenate([np.zeros(len(every)), weight[new]])[order]
    return Axis(line[order], position[order]), left, right, weight


def _design_shears(table: Table) -> dict[str, Array]:
    """The shear that the web must carry, EN 1992-1-1 6.2.1 (8).

    Distributed load within d of a direct support goes straight into it. The fall of the shear over
    the next d tells how much is distributed, so a point load near the support earns nothing.
    """
    points = table.stations(np.arange(len(table.axis.line)))
    stated = np.array([member.force_source == "member_file" for member in table.members])
    d, x = np.minimum(points.depth, points.mirror.depth), points.position
    first = x - points.face_start < points.face_end - x
    face, inward = np.where(first, points.face_start, points.face_end), np.where(first, d, -d)
    direct = np.where(first, points.column("direct_start"), points.column("direct_end")) > 0
    roomy = points.face_end - points.face_start > 4 * d
    near = np.flatnonzero(direct & roomy & (np.abs(x - face) < d) & ~stated[points.owner])
    at_d, at_2d = (table.at(points.track[near], (face + k * inward)[near]) for k in (1, 2))
    columns, one_way = {}, ~_punching_zones(table, d)
    for state in actions.STATES:
        shear = points.shear(state)
        fall = 1.25 * np.maximum(at_d.shear(state) - at_2d.shear(state), 0.0)
        shear[near] = np.minimum(shear[near], np.maximum(at_d.shear(state), shear[near] - fall))
        columns[f"web_shear:{state}"] = shear * one_way
    return columns


def _punching_zones(table: Table, depth: Array) -> Mask:
    """Within the control perimeter of a column, punching stands in for one-way shear."""
    inside, axis = np.zeros(len(depth), dtype=bool), table.axis
    for index, run in enumerate(table.runs):
        points = table.members[table.owner[index]].punching
        if not points or run.band_mm is None:
            continue
        along, (low, high) = int(run.direction == "y"), run.band_mm
        rows = slice(axis.first[index], axis.last[index] + 1)
        centre = np.array([point.centre_mm for point in points]).T[..., None]
        reach = np.array([point.size_mm for point in points]).T[..., None] / 2 + 2 * depth[rows]
        aside = np.abs(centre[1 - along] - (low + high) / 2)
        across = aside <= np.maximum(reach[1 - along], (high - low) / 2)
        inside[rows] = (across & (np.abs(axis.position[rows] - centre[along]) < reach[along])).any(
            0
        )
    return np.tile(inside[: len(depth) // 2], 2)
