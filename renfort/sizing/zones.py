"""Where bare members fall short in bending, gathered into zones that each get one layout."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import floor, inf

import numpy as np

from renfort.arrays import Array, Indices, Point
from renfort.member import Bearing, Member, Run
from renfort.rules.bending import Bending
from renfort.rules.checking import worst
from renfort.rules.faces import room
from renfort.rules.findings import Finding
from renfort.rules.placing import CLEAR_OF_SUPPORT_MM
from renfort.rules.stations.table import Points, Table
from renfort.sizing.trials import Case

STEP_MM = 50.0  # strips begin and end on multiples of this
_APART_MM = 1500.0  # shortfalls of a top face that lie closer get the same strips
_STEPS = 12  # between two stations, to find where a shortfall begins
_STIFFENED = 0.7  # the share of a span that strips cover against deflection
_LEAST_SEAT_MM = 150.0  # a support must be this wide for strips to be anchored over it
_LEAST_RUN_MM = 200.0  # kept free beyond a zone that grows, to anchor its strips


class Shortfall:
    """By station: the bare member's highest utilisation, its check, and the moment it lacks."""

    def __init__(self, table: Table) -> None:
        self.table, size = table, len(table.axis.line)
        self.utilisation, self.moment = np.zeros(size), np.zeros(size)
        self.check = np.full(size, "", dtype=object)
        self.sags = np.zeros(size, dtype=bool)

    def clear(self, rows: Indices) -> None:
        self.utilisation[rows], self.moment[rows], self.sags[rows] = 0.0, 0.0, False

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            utilisation, points = finding.utilisation(), finding.points
            rows = points.left
            if finding.id == "flexure":
                self.moment[rows] = np.fmax(self.moment[rows], finding.demand - finding.resistance)
            if finding.id == "deflection":
                failing = utilisation > 1
                group, rows = _stiffened(points.take(failing))
                utilisation, self.sags[rows] = utilisation[failing][group], True
            worse = utilisation > self.utilisation[rows]
            self.utilisation[rows[worse]], self.check[rows[worse]] = utilisation[worse], finding.id


def _stiffened(points: Points) -> tuple[Indices, Indices]:
    """The stations in the middle of a span, or near the root of a cantilever."""
    bare = (1 - _STIFFENED) * (points.face_end - points.face_start)
    held = points.held_start + points.held_end
    low, high = points.face_start + bare * points.held_end / held, points.face_end
    group, rows = points.table.axis.within(
        points.track, low, high - bare * points.held_start / held
    )
    own = points.table.columns["span"][rows] == points.span[group]
    return group[own], rows[own]


@dataclass(frozen=True, slots=True, kw_only=True)
class Zone:
    owner: int
    run: Run  # the governing one
    top: bool
    tracks: tuple[int, ...]
    track: int  # the governing station
    position: float
    utilisation: float
    check: str
    moment: float  # the most that it lacks
    core: Point  # the strips must count over all of this
    limits: Point  # and end within these
    anchored: bool = False
    reinforced: bool = True  # the face has steel at the governing station
    band: Point | None = None
    sagging: tuple[tuple[int, float, float], ...] = ()  # track and stretch, where it deflects


def find_zones(cases: Sequence[Case], shortfall: Shortfall, rows: Indices) -> list[Zone]:
    table = cases[0][1]
    axis, rows = table.axis, rows[shortfall.utilisation[rows] > 1]
    if not len(rows):
        return []
    groups = _groups(table, rows)

    def utilisation(track: Indices, position: Array) -> Array:
        bare = (Bending(rules, own.at(track, position)) for rules, own in cases)
        return worst((f for each in bare for f in each.rules.section_findings(each)), len(track))

    cores = edges(table, np.array([(group[0], group[-1]) for group in groups]), utilisation)
    lines = [int(axis.line[group[0]]) for group in groups]
    zones: dict[tuple[object, ...], list[Zone]] = {}
    for index, (group, (low, high)) in enumerate(zip(groups, cores.tolist(), strict=True)):
        before = index > 0 and lines[index - 1] == lines[index]
        after = index + 1 < len(lines) and lines[index + 1] == lines[index]
        between = (
            (cores[index - 1, 1] + low) / 2 if before else -inf,
            (cores[index + 1, 0] + high) / 2 if after else inf,
        )
        zone = _zone(table, shortfall, group, (low, high), between, cases)
        zones.setdefault((zone.owner, zone.top, zone.run.direction), []).append(zone)
    return [zone for like in zones.values() for zone in _merged(like)]


def _groups(table: Table, rows: Indices) -> list[Indices]:
    """The failing stations that one set of strips must serve."""
    points = table.stations(rows)
    top, same_track = points.hogging[1:], np.diff(points.track) == 0
    apart = ~same_track | (~top & (np.diff(points.span) != 0))
    for gap in np.flatnonzero(top & same_track & (np.diff(rows) > 1)).tolist():
        member, run = table.members[points.owner[gap]], table.runs[points.run[gap]]
        apart[gap] = _lie_apart(member, run, *points.position[gap : gap + 2].tolist())
    return np.split(rows, np.flatnonzero(apart) + 1)


def _lie_apart(member: Member, run: Run, before: float, after: float) -> bool:
    """Top strips cross their nearest support, so the shortfalls on both sides of it share them."""
    if any(_bars_the_way(member, run, b) for b in _bearings(run) if before < b.position_mm < after):
        return True
    if after - before <= _APART_MM:
        return False
    support = _nearest_support(run, before)
    return support is None or support is not _nearest_support(run, after)


def _bars_the_way(member: Member, run: Run, bearing: Bearing) -> bool:
    """Whether what stands on a support leaves no way past it for top strips."""
    over = bearing.position_mm - 1, bearing.position_mm + 1
    return bool(bearing.blocked_mm) and not room(member, run, True, *over).lanes


def _bearings(run: Run) -> list[Bearing]:
    return [run.spans[0].start, *(span.end for span in run.spans)]


def _nearest_support(run: Run, position: float) -> Bearing | None:
    """Of those that hold a moment."""
    holding = (each for each in _bearings(run) if each.kind in ("restrained", "continuous"))
    return min(holding, key=lambda each: abs(each.position_mm - position), default=None)


def edges(table: Table, rows: Indices, utilisation: Callable[[Indices, Array], Array]) -> Array:
    """For stretches of failing stations (first, last): the nearest points that pass."""
    position, span = table.axis.position, table.columns["span"]
    beyond = np.clip(rows + np.array([-1, 1]), 0, len(span) - 1)
    outer = np.where(span[beyond] == span[rows], position[beyond], position[rows])
    steps = np.linspace(0.0, 1.0, _STEPS + 1)
    samples = outer[..., None] + (position[rows] - outer)[..., None] * steps
    track = np.repeat(table.axis.line[rows].ravel(), _STEPS + 1)
    fails = utilisation(track, samples.ravel()).reshape(samples.shape) > 1
    fails[..., 0], fails[..., -1] = False, True
    return np.take_along_axis(samples, fails.argmax(axis=-1)[..., None] - 1, axis=-1)[..., 0]


def _zone(
    table: Table,
    shortfall: Shortfall,
    rows: Indices,
    core: Point,
    between: Point,
    cases: Sequence[Case],
) -> Zone:
    rank = (
        np.minimum(shortfall.utilisation[rows], 1e6)
        + 1e-12 * table.columns["moment:ultimate"][rows]
    )
    key = int(rows[rank.argmax()])
    track, sags = int(table.axis.line[key]), rows[shortfall.sags[rows]]
    run, top = table.runs[track % len(table.runs)], track >= len(table.runs)
    owner, limits, anchored = int(table.owner[track % len(table.runs)]), (-inf, inf), False
    if run.spans and top:
        anchors = all(rules.end_anchors for rules, _ in cases)
        core, limits, anchored = _over_supports(table.members[owner], run, core, anchors)
    elif run.spans:
        faces = (table.columns["face_start"][key], table.columns["face_end"][key])
        limits = (faces[0] + CLEAR_OF_SUPPORT_MM, faces[1] - CLEAR_OF_SUPPORT_MM)
    spans, position = table.columns["span"][sags], table.axis.position[sags]
    stretches = (position[spans == each] for each in np.unique(spans))
    return Zone(
        owner=owner,
        run=run,
        top=top,
        tracks=(track,),
        track=track,
        position=float(table.axis.position[key]),
        utilisation=float(shortfall.utilisation[key]),
        check=shortfall.check[key],
        moment=float(shortfall.moment[rows].max()),
        core=core,
        limits=(float(max(limits[0], between[0])), float(min(limits[1], between[1]))),
        anchored=anchored,
        reinforced=bool(table.columns["present"][key] or run.tendons),
        band=run.band_mm,
        sagging=tuple((track, float(each[0]), float(each[-1])) for each in stretches),
    )


def _over_supports(
    member: Member, run: Run, core: Point, anchors: bool
) -> tuple[Point, Point, bool]:
    """Top strips cross the supports nearest to their zone, and stop short of the next ones.

    Where a wall bars the way and the shortfall does not reach it, they stop short of that too.
    Gives the zone so widened, the limits, and whether the strips must end in anchors.
    """
    bearings, widened, limits, anchored = _bearings(run), [], [], False
    for edge, other, outward in ((core[0], core[1], -1), (core[1], core[0], 1)):
        inside_out = bearings[::outward]
        last, span = inside_out[-1], run.spans[0 if outward < 0 else -1]
        nearest = _nearest_support(run, edge)
        if nearest and _is_clear(core, nearest) and _bars_the_way(member, run, nearest):
            nearest = None
        if nearest is last and last.kind == "continuous":
            # The next member is taken to mirror this one, so the strips do too.
            reach = (span.end.position_mm - span.start.position_mm) / 2
            limit = last.position_mm + outward * reach
            edge = last.position_mm + outward * min(abs(other - last.position_mm), reach / 2)
        elif nearest is last and anchors and last.direct and last.width_mm >= _LEAST_SEAT_MM:
            limit, anchored = _past(last, outward, -CLEAR_OF_SUPPORT_MM), True
            edge = outward * STEP_MM * floor(outward * limit / STEP_MM)
        else:
            if nearest is not None and nearest is not last:
                edge = outward * max(outward * edge, outward * _past(nearest, outward, 0.0))
            ahead = (each for each in inside_out if outward * (each.position_mm - edge) > 0)
            limit = _past(next(ahead, last), -outward, CLEAR_OF_SUPPORT_MM)
        widened.append(edge)
        limits.append(limit)
    return (widened[0], widened[1]), (limits[0], limits[1]), anchored


def _is_clear(core: Point, bearing: Bearing) -> bool:
    before, after = (_past(bearing, side, CLEAR_OF_SUPPORT_MM) for side in (-1, 1))
    return core[1] < before or after < core[0]


def running_further(zone: Zone) -> Zone | None:
    """The zone with all of the next member's span to end in; None where its strips do not run on.

    Half is enough where the hogging dies out. Where it does not, the best end lies further on.
    """
    if not zone.run.spans or not zone.top or zone.anchored:
        return None
    limits, spans = list(zone.limits), zone.run.spans
    ends = ((spans[0].start, spans[0].end, -1), (spans[-1].end, spans[-1].start, 1))
    for side, (last, inner, outward) in enumerate(ends):
        if last.kind == "continuous" and outward * (limits[side] - last.position_mm) > 0:
            limits[side] = 2 * last.position_mm - _past(inner, outward, CLEAR_OF_SUPPORT_MM)
    return None if tuple(limits) == zone.limits else replace(zone, limits=(limits[0], limits[1]))


def _past(bearing: Bearing, side: int, distance: float) -> float:
    return bearing.position_mm + side * (bearing.width_mm / 2 + distance)


def _merged(pieces: list[Zone]) -> Iterator[Zone]:
    """Shortfalls in neighbouring design strips make one zone, where one length can serve both."""
    zones: list[Zone] = []
    for piece in sorted(pieces, key=lambda zone: (zone.band or (0.0, 0.0), zone.core)):
        for index, zone in enumerate(zones):
            if (both := _joined(zone, piece)) is not None:
                zones[index] = both
                break
        else:
            zones.append(piece)
    yield from zones


def _joined(one: Zone, other: Zone) -> Zone | None:
    core = (min(one.core[0], other.core[0]), max(one.core[1], other.core[1]))
    limits = (max(one.limits[0], other.limits[0]), min(one.limits[1], other.limits[1]))
    band = None
    if one.band is not None and other.band is not None:
        band = (one.band[0], max(one.band[1], other.band[1]))
        spare = min(core[0] - limits[0], limits[1] - core[1])
        own = min(min(z.core[0] - z.limits[0], z.limits[1] - z.core[1]) for z in (one, other))
        if other.band[0] > one.band[1] + 1 or spare < min(own / 2, _LEAST_RUN_MM) or own < 0:
            return None
    if limits[0] >= limits[1] or (band is not None and one.anchored != other.anchored):
        return None
    return replace(
        max(one, other, key=lambda zone: zone.utilisation),
        tracks=tuple(dict.fromkeys(one.tracks + other.tracks)),
        moment=max(one.moment, other.moment),
        core=core,
        limits=limits,
        anchored=one.anchored or other.anchored,
        band=band,
        sagging=one.sagging + other.sagging,
    )
