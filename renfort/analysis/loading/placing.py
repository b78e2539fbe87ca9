"""Puts loads given on physical elements on the skeleton, so that none is lost on the way."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from renfort.analysis.decks import CRUMB_MM2, Deck
from renfort.analysis.loading.patterns import Patch, Stretch, beam_stretches, slab_patches
from renfort.analysis.skeleton import AreaAction, LineAction, Panel, PointAction, Skeleton
from renfort.analysis.space import area_of, lift, norm, polygons, rings_of, vector, within
from renfort.analysis.topology import Chain, Topology, end_position, is_wall
from renfort.arrays import Array, Ring

SPILL_MM = 700.0  # how far beyond its panel a slab is looked for


@dataclass(frozen=True, slots=True)
class Spread:
    """How a loaded area falls on a slab's panels: within them, and beyond their edges."""

    areas: list[tuple[int, Ring | None, tuple[Ring, ...]]]  # part, region, holes
    edges: list[tuple[int, Array, float]]  # part, ends, the area that it collects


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
        self._spreads: dict[tuple[str, bytes, bool], Spread] = {}

    def holds(self, element_id: str) -> bool:
        return any(element_id in group for group in (self.topology.chains, self.decks, self.walls))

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
                start, end = np.array([line.start, line.end])
                total = np.multiply(line.start_force, norm(end - start))
                self.line(line.element_id, line.case, start, end, total)
            else:
                lines.append(line)
        for area in skeleton.area_actions:
            if area.element_id in self.decks and area.case in self.patterned:
                shape = shapely.union_all([deck.shape for deck in self.decks[area.element_id]])
                shape = shape & area_of(area.region, area.holes) if area.region else shape
                self.area(area.element_id, area.case, shape, np.array(area.force))
            else:
                areas.append(area)
        return replace(skeleton, line_actions=tuple(lines), area_actions=tuple(areas))

    @cached_property
    def _patches(self) -> dict[str, list[Patch]]:
        return slab_patches(self._all_decks)

    @cached_property
    def _stretches(self) -> dict[str, list[Stretch]]:
        return beam_stretches(self.topology.beams)

    def point(self, key: str, case: str, point: Array, force: Array) -> None:
        if chain := self.topology.chains.get(key):
            self._on_chain(chain, case, float(chain.element.frame.to_local(point)[0]), force)
            return
        if key in self.decks:
            frame = self.decks[key][0].panel.frame
            point = lift(frame.to_local(point)[:2], frame)
        part = self._part(key, case, point)
        self._points.append(
            PointAction(
                case=case, part=part, element_id=key, point=vector(point), force=vector(force)
            )
        )

    def line(self, key: str, case: str, start: Array, end: Array, force: Array) -> None:
        """`force` is the total, spread evenly from `start` to `end`."""
        if chain := self.topology.chains.get(key):
            along = chain.element.frame.to_local(np.array([start, end]))[:, 0]
            self.along(chain, case, float(along.min()), float(along.max()), force)
        elif norm(end - start) < 1:
            self.point(key, case, start, force)
        elif key in self.decks:
            self._across_slab(key, case, start, end, force)
        else:
            self._add_line(key, case, 0, start, end, force)

    def along(self, chain: Chain, case: str, start: float, end: float, force: Array) -> None:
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
            middle, share = (a + b) / 2, force * (b - a) / (end - start)
            first, last = chain.point(a + 1e-3), chain.point(b - 1e-3)
            if norm(last - first) < 1:
                self._on_chain(chain, case, middle, share)
            else:
                self._add_line(chain.id, case, self._span(chain, case, middle), first, last, share)

    def area(self, key: str, case: str, shape: BaseGeometry, pressure: Array) -> None:
        """`shape` is in the element's frame. A wall takes the total over its whole face."""
        if key in self.walls:
            own = sum(area_of(wall.outline, wall.holes).area for wall in self.walls[key])
            force = vector(pressure * shape.area / own)
            self._areas.append(AreaAction(case=case, element_id=key, force=force))
            return
        known = (key, shape.wkb, case in self.patterned)
        if known not in self._spreads:
            self._spreads[known] = self._spread(key, case, shape)
        spread, force = self._spreads[known], vector(pressure)
        self._areas += [
            AreaAction(
                case=case, part=part, element_id=key, force=force, region=region, holes=holes
            )
            for part, region, holes in spread.areas
        ]
        for part, (start, end), area in spread.edges:
            self._add_line(key, case, part, start, end, pressure * area)

    def _spread(self, key: str, case: str, shape: BaseGeometry) -> Spread:
        decks = self.decks[key]
        whole = decks[0].shape if len(decks) == 1 else shapely.union_all([d.shape for d in decks])
        targets = self._patches[key] if case in self.patterned else []
        targets = targets or [Patch(piece, 0) for piece in polygons(whole)]
        pieces = [(part, p) for target, part in targets for p in polygons(target & shape, 10.0)]
        placed = sum(piece.area for _, piece in pieces)
        if len(pieces) == 1 and placed > whole.area * (1 - 1e-6):
            areas: list[tuple[int, Ring | None, tuple[Ring, ...]]] = [(pieces[0][0], None, ())]
        else:
            areas = [(part, *rings_of(piece)) for part, piece in pieces]
        rest = shape.area - placed
        if rest <= 1e-5 * shape.area:
            return Spread(areas, [])
        frame = decks[0].panel.frame
        spill = _spill(targets, whole, shape - whole)
        return Spread(areas, [(part, lift(ends, frame), rest * s) for part, ends, s in spill])

    def _across_slab(self, key: str, case: str, start: Array, end: Array, force: Array) -> None:
        frame = self.decks[key][0].panel.frame
        flat = frame.to_local(np.array([start, end]))[:, :2]
        track = shapely.LineString(flat)
        shares = [0.0, 1.0]
        for patch in self._patches[key] if case in self.patterned else ():
            crossings = shapely.get_coordinates(track & patch.shape)
            shares += [norm(point - flat[0]) / track.length for point in crossings]
        for a, b in pairwise(np.unique(np.round(shares, 3))):
            first, last = lift(flat[0] + np.outer([a, b], flat[1] - flat[0]), frame)
            part = self._part(key, case, (first + last) / 2)
            self._add_line(key, case, part, first, last, force * (b - a))

    def _on_chain(self, chain: Chain, case: str, position: float, force: Array) -> None:
        self._points.append(
            PointAction(
                case=case,
                part=self._span(chain, case, position),
                element_id=chain.id,
                point=vector(chain.point(position)),
                force=vector(force),
            )
        )

    def _add_line(self, key: str, case: str, part: int, a: Array, b: Array, total: Array) -> None:
        force = vector(total / max(norm(b - a), 1e-9))
        self._lines.append(
            LineAction(
                case=case,
                part=part,
                element_id=key,
                start=vector(a),
                end=vector(b),
                start_force=force,
                end_force=force,
            )
        )

    def _span(self, chain: Chain, case: str, position: float) -> int:
        if case not in self.patterned or chain.upright:
            return 0
        stretches = self._stretches[chain.id]
        return next((s for s in stretches if position <= s.end), stretches[-1]).part

    def _part(self, key: str, case: str, point: Array) -> int:
        if case not in self.patterned or not self._patches.get(key):
            return 0
        flat = shapely.Point(self.decks[key][0].panel.frame.to_local(point)[:2])
        return min(self._patches[key], key=lambda patch: round(patch.shape.distance(flat))).part


def _spill(
    patches: list[Patch], panel: BaseGeometry, outside: BaseGeometry
) -> list[tuple[int, Array, float]]:
    """The stretches of a panel's edges that collect an area beyond them: part, ends and share."""
    rings = [
        (p.part, ring)
        for p in patches
        for ring in shapely.get_rings(shapely.orient_polygons(p.shape))
    ]
    sides = [
        (part, a, b) for part, ring in rings for a, b in pairwise(shapely.get_coordinates(ring))
    ]
    parts = np.array([part for part, _, _ in sides])
    ends = np.array([(a, b) for _, a, b in sides])
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    rim = (lengths > 10) & within(panel.boundary, ends.mean(axis=1), 1.0)
    parts, ends, lengths = parts[rim], ends[rim], lengths[rim]
    along = (ends[:, 1] - ends[:, 0]) / lengths[:, None]
    out = (along[:, ::-1] * (SPILL_MM, -SPILL_MM))[:, None]
    bands = np.asarray(shapely.polygons(np.hstack([ends, ends[:, ::-1] + out])))
    caught = shapely.intersection(bands, outside)
    areas = shapely.area(caught) * (shapely.area(caught) > CRUMB_MM2)
    if not areas.any():
        nearest = shapely.distance(shapely.linestrings(ends), outside).argmin()
        return [(int(parts[nearest]), ends[nearest], 1.0)]
    found = []
    for index in np.flatnonzero(areas):
        corners = np.concatenate([shapely.get_coordinates(p) for p in polygons(caught[index], 0.0)])
        reach = (corners - ends[index, 0]) @ along[index]
        stretch = ends[index, 0] + np.outer([reach.min(), reach.max()], along[index])
        found.append((int(parts[index]), stretch, float(areas[index] / areas.sum())))
    return found
