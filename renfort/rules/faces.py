"""The room for strips on a face, and where they lie across it."""

from dataclasses import dataclass
from math import floor, inf

from renfort.arrays import Point
from renfort.member import Member, Run
from renfort.rules.ruleset import Place
from renfort.rules.stations.geometry import profile, spans_of
from renfort.rules.stations.steel import LARGEST_BAR_MM

_NEAR_MM = 50.0  # clear between strips that need not be spread


@dataclass(frozen=True, slots=True, kw_only=True)
class Room:
    lanes: tuple[Point, ...]  # free stretches across the face; two beside a column
    centre: float  # of the web
    web: float
    place: Place

    def capacity(self, width: float, edge: float, gap: float) -> tuple[int, int]:
        """How many lanes take a strip, and how many strips each of them takes."""
        fits = [floor((b - a - 2 * edge + gap) / (width + gap) + 1e-9) for a, b in self.lanes]
        usable = [count for count in fits if count > 0]
        return len(usable), min(usable, default=0)

    def offsets(self, count: int, width: float, edge: float) -> tuple[float, ...]:
        """Shared among the lanes, spread over the web or as close to it as can be."""
        lanes = [(a, b) for a, b in self.lanes if b - a - 2 * edge >= width - 1e-6]
        found: list[float] = []
        for index, (low, high) in enumerate(lanes):
            number = (count + len(lanes) - 1 - index) // len(lanes)
            free = high - low - 2 * edge - width
            pitch = min(free / max(number - 1, 1), max(self.web / count, width + _NEAR_MM))
            run = (number - 1) * pitch
            first = low + edge + width / 2
            start = min(max(self.centre - run / 2, first), first + free - run)
            found += [round(start + step * pitch, 1) + 0.0 for step in range(number)]
        return tuple(found)


def room(member: Member, run: Run, top: bool, start: float, end: float) -> Room:
    """For strips from `start` to `end`. On a slab the one lane is the design strip's width."""
    spans = [s for s in spans_of(run) if s.start.position_mm < end and start < s.end.position_mm]
    spans = spans or [spans_of(run)[0]]
    profiles = [profile(run.section, span) for span in spans]
    faces = (each.top if top else each.soffit for each in profiles)
    lanes = min(faces, key=lambda face: sum(high - low for low, high in face))
    crossed = [
        bearing.blocked_mm
        for span in spans
        for bearing in (span.start, span.end)
        if start < bearing.position_mm + bearing.width_mm / 2
        and bearing.position_mm - bearing.width_mm / 2 < end
    ]
    blocked, centre = max(crossed, default=0.0) * top, run.section.web_offset_mm
    if blocked and run.band_mm is None:
        cut = [
            ((a, min(b, centre - blocked / 2)), (max(a, centre + blocked / 2), b)) for a, b in lanes
        ]
        lanes = tuple(lane for pair in cut for lane in pair if lane[1] > lane[0])
    elif run.band_mm is not None and blocked >= run.band_mm[1] - run.band_mm[0]:
        lanes = ()  # a wall stands right across
    lengths = [span.end.position_mm - span.start.position_mm for span in spans]
    place = Place(
        cover_mm=_cover(member, run, top),
        height_mm=profiles[0].height,
        span_mm=max(lengths) or inf,
        cantilever=any("free" in (span.start.kind, span.end.kind) for span in spans),
    )
    return Room(lanes=lanes, centre=centre, web=profiles[0].web, place=place)


def _cover(member: Member, run: Run, top: bool) -> float:
    """To the outermost steel: as stated, or as the bars and stirrups lie."""
    if member.settings.cover_mm is not None:
        return member.settings.cover_mm
    height, largest = run.section.height_mm, LARGEST_BAR_MM[member.kind]
    rise = spans_of(run)[0].flange_rise_mm  # bars above a beam lie in its slab
    covers = [
        (bar.depth_mm + rise * (bar.depth_mm < 0) if top else height - bar.depth_mm)
        - (bar.diameter_mm or largest) / 2
        for bar in run.bars
    ]
    link = max((zone.diameter_mm for zone in run.stirrups), default=0.0)
    return round(max(min([*covers, 50.0 + link]) - link, 5.0))
