"""The file's own analysis model, added to the building."""

from typing import Any

from renfort.building import Building


def add_analysis_model(model: Any, building: Building) -> Building:
    return building


def stand_ins(model: Any) -> dict[str, list[Any]]:
    return {}
