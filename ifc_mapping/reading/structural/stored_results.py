"""The support reactions that the model's own program stored, to compare ours with."""

from collections.abc import Iterator

import numpy as np
from ifcopenshell import entity_instance, file

from ifc_mapping.reading.structural.actions import SINGLE, ActionReader, target_of
from ifc_mapping.reading.structural.groups import assigned
from renfort.analysis.skeleton import Support
from renfort.analysis.space import vector
from renfort.results import Reaction


def stored_reactions(
    model: file, cases: dict[int, str], supports: dict[int, list[Support]], reader: ActionReader
) -> dict[str, tuple[Reaction, ...]]:
    """By case. `cases` and `supports` are keyed by the ids of their groups and connections."""
    found = {}
    for group in model.by_type("IfcStructuralResultGroup"):
        name = cases.get(group.ResultForLoadGroup.id()) if group.ResultForLoadGroup else None
        if name and (reactions := tuple(_reactions(group, supports, reader))):
            found[name] = reactions
    return found


def _reactions(
    group: entity_instance, supports: dict[int, list[Support]], reader: ActionReader
) -> Iterator[Reaction]:
    for result, _ in assigned(group):
        if not result.is_a("IfcStructuralPointReaction") or not result.AppliedLoad:
            continue
        connection = target_of(result)
        if connection and connection.id() in supports and result.AppliedLoad.is_a(SINGLE):
            local = result.GlobalOrLocal == "LOCAL_COORDS"
            axes = reader.connections.axes(connection) if local else np.eye(3)
            force, moment = reader.units.values(result.AppliedLoad).reshape(2, 3) @ axes
            support = supports[connection.id()][0]
            yield Reaction(
                support=support.name,
                element_id=support.element_id,
                point_mm=support.start,
                force_kn=vector(force / 1e3),
                moment_knm=vector(moment / 1e6),
            )
