"""The meshed skeleton.

Every bar, plate and support has nodes of its own, in its own axes: the *ends*. One sparse matrix
gives their movement from the structure's freedoms, and so holds every rotation of axes, rigid arm,
link and release.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from renfort.analysis.fem.frames import Bars
from renfort.analysis.fem.lines import Lines, line_up, make_bars, vectors, walk
from renfort.analysis.fem.mesh import SNAP_MM
from renfort.analysis.fem.meshing import Meshes, Roles, mesh_panels
from renfort.analysis.fem.plates import RIM_MM, scatter
from renfort.analysis.fem.proximity import bounds, components, dot, norm
from renfort.analysis.fem.sheets import Sheets, lay_out
from renfort.analysis.fem.wires import Wires, connect
from renfort.analysis.skeleton import Skeleton, Support
from renfort.arrays import Array, Indices, Mask

_CHUNK = 8000  # ends at once, to bound the memory
_SHORTEST_ARM_MM = 1e-3  # less is rounding, which must not join freedoms that are apart
_LEAST_COSINE = 1e-9
_MAJOR_ROTATION = 4
_OUT_OF_PLANE = np.array([0, 0, 1, 1, 1, 0], dtype=bool)  # of a level floor
_FOLD = 0.98  # the cosine of the angle from which two panels hold each other up


@dataclass(frozen=True, slots=True)
class Springs:
    """The supports, node by node."""

    support: Indices
    nodes: Indices
    stiffness: Array


@dataclass(frozen=True, slots=True)
class Releases:
    """Each frees one end in one direction, among its six, by a freedom of its own."""

    ends: Indices
    directions: Array


@dataclass(frozen=True, eq=False)
class Structure:
    """The ends are two for each bar, then the plates' nodes, then the springs."""

    skeleton: Skeleton
    lines: Lines
    sheets: Sheets
    wires: Wires
    meshes: Meshes
    bars: Bars
    springs: Springs
    held: Mask  # the pieces that are a beam, a support or a fold between panels
    joints: Array  # the points of the nodes that have freedoms
    joint_of: Indices  # for each node: linked nodes share a joint

    @cached_property
    def plate_bounds(self) -> Indices:
        """Each plate's first end, then the first spring's."""
        return np.cumsum([2 * len(self.bars.line), *map(len, self.meshes.plate_nodes)])

    @cached_property
    def end_joint(self) -> Indices:
        nodes = [self.bars.nodes.ravel(), *self.meshes.plate_nodes, self.springs.nodes]
        return self.joint_of[np.concatenate(nodes)]

    @cached_property
    def end_part(self) -> Indices:
        """Parts are the lines, then the panels, then one for all the springs."""
        sizes = [*np.diff(self.plate_bounds), len(self.springs.nodes)]
        others = len(self.lines.lines) + np.repeat(np.arange(len(sizes)), sizes)
        return np.concatenate([np.repeat(self.bars.line, 2), others])

    @cached_property
    def part_names(self) -> list[str]:
        names = [line.element_id for line in self.lines.lines]
        return names + [panel.element_id for panel in self.sheets.panels]

    @cached_property
    def end_points(self) -> Array:
        plates = [self.sheets.world(n, plate.nodes) for n, plate in enumerate(self.meshes.plates)]
        springs = self.meshes.points[self.springs.nodes]
        return np.concatenate([self.bars.ends.reshape(-1, 3), *plates, springs])

    def end_axes(self) -> Array:
        plates = np.repeat(self.sheets.axes, np.diff(self.plate_bounds), axis=0)
        springs = np.tile(np.eye(3), (len(self.springs.nodes), 1, 1))
        return np.concatenate([np.repeat(self.bars.axes, 2, axis=0), plates, springs])

    @cached_property
    def panels_of(self) -> dict[str, list[int]]:
        return panels_by_element(self.sheets)

    @cached_property
    def flexible(self) -> Mask:
        """The bars that do not lie within one rigid joint."""
        return np.asarray(np.diff(self.joint_of[self.bars.nodes])[:, 0] != 0)

    @cached_property
    def line_bounds(self) -> Indices:
        return bounds(self.bars.line, len(self.lines.lines))

    @cached_property
    def releases(self) -> Releases:
        has_bars = np.diff(self.line_bounds) > 0
        line, side, freedom = np.nonzero(self.lines.released & has_bars[:, None, None])
        ends, directions = [2 * self.line_bounds[line + side] - side], [np.eye(6)[freedom]]
        for first, plate in zip(self.plate_bounds, self.meshes.plates, strict=False):
            if len(plate.released):
                ends.append(first + plate.released)
                directions.append(plate.release_axes @ np.eye(6)[3:5])
        return Releases(np.concatenate(ends), np.concatenate(directions))

    @property
    def freedom_joint(self) -> Indices:
        own = np.repeat(np.arange(len(self.joints)), 6)
        return np.concatenate([own, self.end_joint[self.releases.ends]])

    @cached_property
    def out_of_plane(self) -> Mask:
        """The freedoms by which a level floor bends. By the others it stretches."""
        released = self.releases.directions**2 @ _OUT_OF_PLANE > 0.5
        return np.concatenate([np.tile(_OUT_OF_PLANE, len(self.joints)), released])

    @cached_property
    def transform(self) -> csr_array:
        """From six freedoms of each joint, then the released ones, to six of each end."""
        axes, count = self.end_axes(), len(self.end_joint)
        chunks = [self._turned(axes[at : at + _CHUNK], at) for at in range(0, count or 1, _CHUNK)]
        return csr_array(vstack(chunks, format="csr"))

    def _turned(self, axes: Array, first: int) -> csr_array:
        """The rows of `transform` for the ends from `first` on, whose axes these are."""
        joint, releases = self.end_joint[first : first + len(axes)], self.releases
        arms = self.end_points[first : first + len(axes)] - self.joints[joint]
        blocks = np.zeros((len(axes), 6, 6))
        blocks[:, :3, :3] = blocks[:, 3:, 3:] = np.where(abs(axes) < _LEAST_COSINE, 0, axes)
        levers = np.cross(arms[:, None, :], axes)
        blocks[:, :3, 3:] = np.where(abs(levers) < _SHORTEST_ARM_MM, 0, levers)
        own = np.flatnonzero((releases.ends >= first) & (releases.ends < first + len(axes)))
        ends, free = releases.ends[own] - first, releases.directions[own]
        np.subtract.at(blocks, ends, free[:, :, None] * (free[:, None, :] @ blocks[ends]))
        blocks[ends] = np.where(abs(blocks[ends]) < _LEAST_COSINE, 0, blocks[ends])
        count = 6 * len(self.joints)
        shape = (6 * len(axes), count + len(releases.ends))
        rows = np.arange(shape[0]).reshape(-1, 6)
        joined = scatter(blocks, rows, 6 * joint[:, None] + np.arange(6), shape)
        return csr_array(
            joined + scatter(free[:, :, None], rows[ends], count + own[:, None], shape)
        )


def panels_by_element(sheets: Sheets) -> dict[str, list[int]]:
    found = defaultdict(list)
    for number, panel in enumerate(sheets.panels):
        found[panel.element_id].append(number)
    return dict(found)


def build(skeleton: Skeleton, mesh_mm: float | None) -> Structure:
    lines, sheets = line_up(skeleton.lines), lay_out(skeleton.panels)
    supports = skeleton.supports
    starts = vectors(support.start for support in supports)
    stops = vectors(support.end or support.start for support in supports)
    long = norm(stops - starts) > 0
    segments = np.stack([np.r_[lines.start, starts[long]], np.r_[lines.end, stops[long]]], axis=1)
    links = vectors(point for link in skeleton.links for point in (link.start, link.end))
    marks = np.concatenate([links, starts[~long], _loaded_points(skeleton, lines, sheets)])
    wires = connect(segments, marks, sheets)
    link_nodes = wires.marks[: len(links)].reshape(-1, 2)
    prop_nodes = wires.marks[len(links) :][: np.count_nonzero(~long)]
    clamps = np.array([any(each.stiffness[3:5]) for each in supports], dtype=bool)[long]
    roles = _roles(wires, sheets, lines, clamps, np.r_[link_nodes.ravel(), prop_nodes])
    meshes = mesh_panels(sheets, wires, roles, _line_loads(skeleton, lines), mesh_mm)
    springs = _springs(supports, long, prop_nodes, len(lines.lines), wires, meshes)
    cluster = components(len(meshes.points), np.concatenate([link_nodes, meshes.ties]))
    master = np.arange(len(cluster))
    master[cluster[springs.nodes[::-1]]] = springs.nodes[::-1]  # a support is best without an arm
    masters, joint_of = np.unique(master[cluster], return_inverse=True)
    return Structure(
        skeleton=skeleton,
        lines=lines,
        sheets=sheets,
        wires=wires,
        meshes=meshes,
        bars=make_bars(lines, sheets, wires, meshes),
        springs=springs,
        held=roles.held,
        joints=meshes.points[masters],
        joint_of=joint_of,
    )


def _springs(
    supports: Sequence[Support],
    long: Mask,
    nodes: Indices,
    first: int,
    wires: Wires,
    meshes: Meshes,
) -> Springs:
    """`nodes` are those of the point supports; the long ones are the segments from `first` on."""
    segment, _, edges = walk(wires, meshes, first, first + int(long.sum()))
    halves = np.repeat(norm(np.diff(meshes.points[edges], axis=1)[:, 0]) / 2, 2)
    support = np.r_[np.flatnonzero(~long), np.repeat(np.flatnonzero(long)[segment], 2)]
    stiffness = np.reshape([each.stiffness for each in supports], (-1, 6))[support]
    lengths = np.r_[np.ones(len(nodes)), halves]
    return Springs(support, np.r_[nodes, edges.ravel()], stiffness * lengths[:, None])


def _loaded_points(skeleton: Skeleton, lines: Lines, sheets: Sheets) -> Array:
    """Each point load gets a node, where its element is nearest."""
    on_lines = [a for a in skeleton.point_actions if a.element_id in lines.of_element]
    names = [action.element_id for action in on_lines]
    along = lines.at(*lines.nearest(names, vectors(action.point for action in on_lines)))
    panels = panels_by_element(sheets)
    others = [a for a in skeleton.point_actions if a.element_id not in lines.of_element]
    others = [action for action in others if action.element_id in panels]
    nearest = sheets.nearest_own(
        [panels[a.element_id] for a in others], vectors(a.point for a in others)
    )
    return np.concatenate([along, sheets.world(*nearest)])


def _line_loads(skeleton: Skeleton, lines: Lines) -> dict[str, Array]:
    found = defaultdict(list)
    for action in skeleton.line_actions:
        if action.element_id not in lines.of_element:
            found[action.element_id].append((action.start, action.end))
    return {name: np.array(segments, dtype=float) for name, segments in found.items()}


def _roles(wires: Wires, sheets: Sheets, lines: Lines, clamps: Mask, props: Indices) -> Roles:
    """`clamps` tells which of the line supports take moments."""

    def pieces_of(steps: Mask) -> Mask:
        return np.bincount(wires.step_piece[steps], minlength=len(wires.pieces)) > 0

    given = wires.step_segment < len(lines.lines) + len(clamps)
    held = pieces_of(given)
    panel, piece = wires.panel_pieces
    normals = np.zeros((len(held), 3))
    normals[piece] = sheets.axes[panel, 2]
    held[piece[np.abs(dot(normals[piece], sheets.axes[panel, 2])) < _FOLD]] = True
    propped = np.isin(np.arange(len(wires.points)), np.r_[wires.step_ends[given].ravel(), props])
    bedded = pieces_of(given & (wires.step_segment >= len(lines.lines)))
    clamped = pieces_of(np.isin(wires.step_segment, len(lines.lines) + np.flatnonzero(clamps)))
    return Roles(held, bedded, clamped, propped, _pins(wires, sheets, lines))


def _pins(wires: Wires, sheets: Sheets, lines: Lines) -> dict[int, list[Indices]]:
    """The pinned ends beyond which no slab goes on."""
    first = bounds(wires.step_segment, len(lines.lines))
    line, side = np.nonzero(lines.released[:, :, _MAJOR_ROTATION] & (np.diff(first) > 0)[:, None])
    steps = first[line + side] - side
    ends = np.where(side[:, None], wires.step_ends[steps, ::-1], wires.step_ends[steps])
    tip, back = wires.points[ends.T]
    panel, probe = sheets.at(tip + (tip - back) * (RIM_MM / norm(tip - back))[:, None], SNAP_MM)
    pins = defaultdict(list)
    for end in np.setdiff1d(np.arange(len(ends)), probe[sheets.is_slab[panel]]):
        pins[int(wires.step_piece[steps[end]])].append(ends[end])
    return dict(pins)
