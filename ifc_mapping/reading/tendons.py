"""Which elements the model shows to be prestressed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from ifcopenshell import entity_instance

from ifc_mapping.reading import phrases
from ifc_mapping.reading.bodies import Bodies
from ifc_mapping.reading.boxes import ragged
from ifc_mapping.reading.centrelines import CentrelineReader
from ifc_mapping.reading.relations import Relations
from ifc_mapping.reading.traces import Table, Traces, lanes_of, nearby, traces
from renfort.arrays import Indices
from renfort.building import ASSESSED_KINDS, Element
from renfort.notes import Note

DUCT_RANGE_MM = (2.0, 500.0)
SAMPLE_MM = 100.0
MOST_SAMPLES = 2000  # on one straight stretch


def with_tendons(
    elements: Sequence[Element],
    products: Sequence[entity_instance],
    bodies: Bodies,
    relations: Relations,
) -> tuple[list[Element], list[Note]]:
    """`products` are the elements' own. A tendon with no centre line goes by its assembly."""
    tendons = relations.file.by_type("IfcTendon")
    if not tendons:
        return list(elements), []
    reader = CentrelineReader(bodies, DUCT_RANGE_MM)
    stressed: set[int] = set()
    if lines := reader.read(tendons):
        hosts = [at for at, e in enumerate(elements) if e.kind in ASSESSED_KINDS and e.section]
        lanes = lanes_of(elements, hosts)
        near = traces(lanes, lines, nearby(lanes, lines))
        stressed = {at for each in near for at in _along(lanes, each).tolist()}
    wholes = [{each.id() for each in relations.parents(tendon)} for tendon in reader.unread]
    holding = set().union(*wholes)
    for at, product in enumerate(products):
        if any(each.id() in holding for each in (product, *relations.parents(product))):
            stressed.add(at)
    found = list(elements)
    for at in stressed:
        steel = replace(found[at].reinforcement, tendons_modelled=True)
        found[at] = replace(found[at], reinforcement=steel)
    lost = sum(not each for each in wholes)
    return found, [phrases.UNREAD_TENDONS(count=lost)] if lost else []


def _along(lanes: Table, traces: Traces) -> Indices:
    """The elements that a tendon runs along for more than twice their depth."""
    counts = np.minimum(np.ceil(traces.step_lengths / SAMPLE_MM), MOST_SAMPLES).astype(np.int64)
    steps, places = ragged(counts)
    shares = 1 / counts[steps]
    x, y, depth = (
        traces.points[steps] + traces.steps[steps] * ((places + 0.5) * shares)[:, None]
    ).T
    pair = traces.pair[steps]
    lane = traces.lane[pair]
    inside = (x > 0) & (x < lanes["length"][lane]) & (depth > 0) & (depth < lanes["height"][lane])
    inside &= (y > lanes["left"][lane]) & (y < lanes["right"][lane])
    reach = np.bincount(pair, np.abs(traces.steps[steps, 0]) * shares * inside, len(traces.lane))
    enough = np.minimum(2 * lanes["height"], lanes["length"] / 2)[traces.lane]
    return np.asarray(lanes["element"][traces.lane[reach > enough]])
