"""Puts loads given on physical elements on the skeleton, so that none is lost on the way."""

from collections import defaultdict
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise
from math import dist

import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.decks import Deck
from renfort.analysis.loading.patterns import Patches, Stretch, beam_stretches, slab_patches
from renfort.analysis.loading.spreading import pieces_within, spill
from renfort.analysis.points import between, scaled, to_local, to_world
from renfort.analysis.skeleton import AreaAction, LineAction, Panel, PointAction, Skeleton
from renfort.analysis.space import area_of
from renfort.analysis.topology import Chain, Topology, end_position, is_wall
from renfort.arrays import Vector


class Placer:
    """Collects actions. Forces are in world axes."""

    def __init__(self, topology: Topology, decks: list[Deck], patterned: set[str]) -> None:
        self.topology = topology
        self.patterned = patterned  # the cases that are placed span by span
        self._all_decks = decks
        self.decks: dict[str, list[Deck]] = defaultdict(list)
        self.walls: dict[str, list[Panel]] = defaultdict(list)
        for deck in decks:
            self.decks[deck.element.global_id].append(deck)
        for wall in filter(is_wall, topology.skeleton.panels):
            self.walls[wall.element_id].append(wall)
        self._points: list[PointAction] = []
        self._lines: list[LineAction] = []
        self._areas: list[AreaAction] = []
        # By shapes in the slabs' own frames, so that like slabs and like loads share them.
        self._pieces_within, self._spill = cache(pieces_within), cache(spill)

    def holds(self, element_id: str) -> bool:
        return (
            element_id in self.topology.chains
            or element_id in self.decks
            or element_id in self.walls
        )

    def loaded(self, skeleton: Skeleton) -> Skeleton:
        return replace(
            skeleton,
            point_actions=(*skeleton.point_actions, *self._points),
            line_actions=(*skeleton.line_actions, *self._lines),
            area_actions=(*skeleton.area_actions, *self._areas),
        )

    def take_over(self, skeleton: Skeleton) -> Skeleton:
        """Cut a model's own uniform imposed loads into spans; returns it without them."""
        lines, areas = [], []
        for line in skeleton.line_actions:
            uniform = line.start_force == line.end_force and line.element_id in self._stretches
            if uniform and line.case in self.patterned:
                total = scaled(line.start_force, dist(line.start, line.end))
                self.line(line.element_id, line.case, line.start, line.end, total)
            else:
                lines.append(line)
        for area in skeleton.area_actions:
            if area.element_id in self.decks and area.case in self.patterned:
                shape = shapely.union_all([deck.shape for deck in self.decks[area.element_id]])
                shape = shape & area_of(area.region, area.holes) if area.region else shape
                self.area(area.element_id, area.case, shape, area.force)
            else:
                areas.append(area)
        return replace(skeleton, line_actions=tuple(lines), area_actions=tuple(areas))

    @cached_property
    def _patches(self) -> dict[str, Patches]:
        return slab_patches(self._all_decks)

    @cached_property
    def _stretches(self) -> dict[str, list[Stretch]]:
        return beam_stretches(self.topology.beams)

    def point(self, key: str, case: str, point: Vector, force: Vector) -> None:
        if chain := self.topology.chains.get(key):
            self._on_chain(chain, case, to_local(chain.element.frame, point)[0], force)
            return
        if key in self.decks:
            frame = self.decks[key][0].panel.frame
            point = to_world(frame, *to_local(frame, point)[:2])
        self._add_point(key, case, self._part(key, case, point), point, force)

    def line(self, key: str, case: str, start: Vector, end: Vector, force: Vector) -> None:
        """`force` is the total, spread evenly from `start` to `end`."""
        if chain := self.topology.chains.get(key):
            first, last = sorted(to_local(chain.element.frame, point)[0] for point in (start, end))
            self.along(chain, case, first, last, force)
        elif dist(start, end) < 1:
            self.point(key, case, start, force)
        elif key in self.decks:
            self._across_slab(key, case, start, end, force)
        else:
            self._add_line(key, case, 0, start, end, force)

    def along(self, chain: Chain, case: str, start: float, end: float, force: Vector) -> None:
        """What lies beyond the last joint, inside the support, acts at that joint."""
        if end - start < 1:
            self._on_chain(chain, case, start, force)
            return
        inner = [line.start_position_mm for line in chain.lines]
        inner += [end_position(line) for line in chain.lines] + chain.breaks()
        cuts = [start]
        for cut in sorted(inner):
            if cuts[-1] + 1 < cut < end - 1:
                cuts.append(cut)
        for a, b in pairwise([*cuts, end]):
            middle, share = (a + b) / 2, scaled(force, b - a, end - start)
            first, last = chain.at(a + 1e-3), chain.at(b - 1e-3)
            if dist(first, last) < 1:
                self._on_chain(chain, case, middle, share)
            else:
                self._add_line(chain.id, case, self._span(chain, case, middle), first, last, share)

    def area(self, key: str, case: str, shape: BaseGeometry, pressure: Vector) -> None:
        """`shape` is in the element's frame. A wall takes the total over its whole face."""
        if key in self.walls:
            own = sum(area_of(wall.outline, wall.holes).area for wall in self.walls[key])
            force = scaled(pressure, shape.area, own)
            self._areas.append(AreaAction(case=case, element_id=key, force=force))
            return
        panels, frame = self._panels_of(key), self.decks[key][0].panel.frame
        patches = self._patches_for(key, case) or Patches.unpatterned(panels)
        met = patches.under(shape)
        pieces, rest = self._pieces_within(shape, panels, met.cells)
        self._areas += [
            AreaAction(
                case=case,
                part=met.parts[cell],
                element_id=key,
                force=pressure,
                region=region,
                holes=holes,
            )
            for cell, region, holes in pieces
        ]
        for (cell, start, end), share in self._spill(shape, panels, patches.cells) if rest else ():
            ends = to_world(frame, *start), to_world(frame, *end)
            self._add_line(key, case, patches.parts[cell], *ends, scaled(pressure, rest * share))

    def _panels_of(self, key: str) -> BaseGeometry:
        shapes = [deck.shape for deck in self.decks[key]]
        return shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)

    def _patches_for(self, key: str, case: str) -> Patches | None:
        return self._patches.get(key) if case in self.patterned else None

    def _across_slab(self, key: str, case: str, start: Vector, end: Vector, force: Vector) -> None:
        frame = self.decks[key][0].panel.frame
        start, end = to_local(frame, start), to_local(frame, end)
        patches = self._patches_for(key, case)
        crossings = patches.crossings(start[:2], end[:2]) if patches else []
        for a, b in pairwise(sorted({0.0, 1.0, *crossings})):
            first, last = (to_world(frame, *between(start, end, share)[:2]) for share in (a, b))
            part = self._part(key, case, between(first, last, 0.5))
            self._add_line(key, case, part, first, last, scaled(force, b - a))

    def _on_chain(self, chain: Chain, case: str, position: float, force: Vector) -> None:
        part = self._span(chain, case, position)
        self._add_point(chain.id, case, part, chain.at(position), force)

    def _add_point(self, key: str, case: str, part: int, point: Vector, force: Vector) -> None:
        self._points.append(
            PointAction(case=case, part=part, element_id=key, point=point, force=force)
        )

    def _add_line(
        self, key: str, case: str, part: int, a: Vector, b: Vector, total: Vector
    ) -> None:
        force = scaled(total, 1.0, max(dist(a, b), 1e-9))
        self._lines.append(
            LineAction(
                case=case,
                part=part,
                element_id=key,
                start=a,
                end=b,
                start_force=force,
                end_force=force,
            )
        )

    def _span(self, chain: Chain, case: str, position: float) -> int:
        if case not in self.patterned or chain.upright:
            return 0
        stretches = self._stretches[chain.id]
        return next((s for s in stretches if position <= s.end), stretches[-1]).part

    def _part(self, key: str, case: str, point: Vector) -> int:
        patches = self._patches_for(key, case)
        if patches is None:
            return 0
        return patches.part_at(to_local(self.decks[key][0].panel.frame, point)[:2])
