from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import block_diag, coo_array, csr_array, random_array
from scipy.sparse.csgraph import connected_components

from renfort.analysis.fem import frames, shells
from renfort.analysis.fem.cholesky import eliminate
from renfort.analysis.fem.fronts import Entries, Patch, plan
from renfort.analysis.fem.plates import freedoms, scatter
from renfort.analysis.fem.proximity import components
from renfort.analysis.fem.solve import solve
from renfort.analysis.fem.storeys import condense_storey
from tests.fem import models

HEADS = 530  # freedoms of a floor that is large enough to be inverted


def solved(matrix, loads, blocks):
    """The displacements, then a shape for each held freedom."""
    values = np.hstack([loads, np.zeros((len(loads), 3))])
    elimination = eliminate(plan(coo_array(matrix), [], blocks, np.ones(len(loads))), values)
    values[elimination.held] = np.eye(len(elimination.held), values.shape[1], loads.shape[1])
    elimination.substitute(values)
    return values[:, : loads.shape[1]], values[:, loads.shape[1] :][:, : len(elimination.held)]


@pytest.mark.parametrize("size, block", [(60, 7), (900, 150)])
def test_elimination_solves_a_singular_system_and_finds_its_null_space(size, block):
    random = np.random.default_rng(size)
    factor = random_array((size, size), density=4 / size, rng=random).toarray() + 2 * np.eye(size)
    matrix = factor[3:].T @ factor[3:]
    loads = matrix @ random.normal(size=(size, 2))
    blocks = np.split(random.permutation(size), np.arange(block, size, block))
    moves, modes = solved(matrix, loads, blocks)
    assert matrix @ moves == approx(loads, abs=1e-6)
    assert modes.shape[1] == 3
    assert np.abs(matrix @ modes).max() < 1e-9 * np.abs(modes).max()


def two_floors(loose=False):
    """Dense floors, with a spring from each freedom to the one above, but for the last two."""
    random = np.random.default_rng(1)
    strains = random.normal(size=(2, 2 * HEADS, HEADS))
    if loose:
        strains[0, :, -1] = strains[0, :, -2]
    springs = np.r_[random.uniform(500, 900, HEADS - 2), 0, 0]
    return block_diag(strains.mT @ strains).toarray() + np.kron(
        [[1, -1], [-1, 1]], np.diag(springs)
    )


def condensed(matrix):
    (square, _), (below, update) = (
        [np.array(part, order="F") for part in np.hsplit(half, 2)]
        for half in np.vsplit(np.tril(matrix), 2)
    )
    return condense_storey(square, below, update, matrix.diagonal()[:HEADS]), np.tril(update)


def test_a_large_floor_passes_on_its_exact_stiffness():
    matrix = two_floors()
    storey, update = condensed(matrix)
    assert storey is not None
    assert update == approx(np.tril(np.linalg.inv(np.linalg.inv(matrix)[HEADS:, HEADS:])), abs=1e-8)
    loads = np.cos(np.arange(4.0 * HEADS)).reshape(-1, 2)
    moves, _ = solved(matrix, loads, np.split(np.arange(2 * HEADS), 2))
    assert moves == approx(np.linalg.solve(matrix, loads), abs=1e-14)


def test_the_number_of_threads_changes_no_bit(monkeypatch):
    updates = set()
    for cores in (1, 3):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        updates.add(condensed(two_floors())[1].tobytes())
    assert len(updates) == 1


def test_a_mechanism_in_a_large_floor_is_found():
    _, modes = solved(
        two_floors(loose=True), np.zeros((2 * HEADS, 1)), np.split(np.arange(2 * HEADS), 2)
    )
    expected = np.zeros((2 * HEADS, 1))
    expected[HEADS - 2 : HEADS] = 1
    assert np.abs(modes) == approx(expected, abs=1e-9)


@pytest.mark.parametrize("second, count", [(5.0, 2), (5.0 + 1e-12, 3)])
def test_only_equal_fronts_are_shared(second, count):
    spring = Entries(np.array([0, 0, 1]), np.array([0, 1, 1]), np.array([1.0, -1.0, 1.0]))
    patches = [Patch(np.array([n, 2]), spring) for n in (0, 1)]
    grounded = coo_array(np.diag([5.0, second, 0.0]))
    assert len(plan(grounded, patches, np.split(np.arange(3), 3), np.ones(3))) == count


def stiffness(structure):
    """Of every element in turn, with nothing shared or condensed."""
    own = list(frames.stiffness(structure.bars.lengths, structure.bars.rigidities))
    for plate in structure.meshes.plates:
        shape = (6 * len(plate.nodes),) * 2
        own.append(csr_array(shape))
        for block, made in zip(plate.blocks, plate.elements(), strict=True):
            for kind, matrices in (
                (shells.BENDING, made.bending),
                (shells.MEMBRANE, made.membrane),
            ):
                own[-1] += scatter(matrices, freedoms(block, kind), freedoms(block, kind), shape)
    transform = structure.transform[: 6 * structure.plate_bounds[-1]]
    return transform.T @ block_diag(own, format="csr") @ transform


@pytest.mark.parametrize("degrees, mesh_mm", [(0, None), (31, 450.0)])
def test_every_joint_of_a_building_with_one_odd_slab_is_in_equilibrium(degrees, mesh_mm):
    regular = models.building((4, 3), 3)
    panels = list(regular.panels)
    panels[17] = replace(panels[17], thickness_mm=panels[17].thickness_mm + 1)
    skeleton = models.moved(replace(regular, panels=tuple(panels)), degrees, (0, 0, 0))
    solution = solve(skeleton, mesh_mm)
    structure, response = solution.structure, solution.response
    on_ends = solution.loading.on_ends.toarray()
    on_ends[6 * structure.plate_bounds[-1] :] += np.concatenate(response.reactions)
    unbalanced = stiffness(structure) @ response.displacements - structure.transform.T @ on_ends
    assert np.abs(unbalanced).max() < 1e-3  # N and N·mm


@pytest.mark.parametrize("edges", [0, 300, 900])
def test_components_are_scipys(edges):
    pairs = np.random.default_rng(edges).integers(1000, size=(edges, 2))
    graph = coo_array((np.ones(edges), tuple(pairs.T)), shape=(1000, 1000))
    labels = connected_components(graph, directed=False)[1]
    assert (components(1000, pairs) == np.unique(labels, return_index=True)[1][labels]).all()
