"""A model file, opened only when the store cannot answer for it."""

import tempfile
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from renfort.building import Building
from renfort.errors import InputError
from services.files import file_hash
from services.pipeline.store import Store, key_of

if TYPE_CHECKING:
    from ifc_mapping.reading.opening import Model
    from ifc_mapping.reading.selection import Selector
    from services.inputs.project import Project


class ModelSource:
    def __init__(self, path: Path, store: Store) -> None:
        self.path = path
        self.store = store
        self.hash = file_hash(path)

    @cached_property
    def _model(self) -> "Model":
        from ifc_mapping.reading.opening import open_model

        return open_model(self.path)

    @cached_property
    def _selector(self) -> "Selector":
        from ifc_mapping.reading.selection import Selector

        return Selector(self._model)

    def building(self) -> Building:
        """What the model alone says."""
        return self.store.get(self._stored_building(), Building)

    def _stored_building(self) -> str:
        key = key_of("model", self.hash, self.path.name)
        if not self.store.has(key):
            from ifc_mapping.reading.building import read_building

            self.store.put(key, read_building(self._model))
        return key

    def store_all(self, query_places: dict[str, str]) -> None:
        """Whatever a project with these queries needs the open model for."""
        self._stored_building()
        for query, place in query_places.items():
            self.selection(query, place)

    def selection(self, query: str, place: str) -> tuple[str, ...]:
        key = key_of("selection", self.hash, query)
        if not self.store.has(key):
            selector = self._selector
            try:
                self.store.put(key, selector.select(query))
            except InputError as error:
                raise InputError(f"{place}: {error}") from error
        return self.store.get(key, tuple[str, ...])

    def with_project(self, project: "Project") -> Building:
        from services.inputs.merging import apply_project

        building = self.building()
        selections = {
            query: self.selection(query, at) for query, at in project.query_places.items()
        }
        return apply_project(building, project, selections)


def read_alone(model: Path, project: Path | None) -> Building:
    """The building as an assessment would see it, with nothing kept on disk."""
    from services.inputs.project import load_project

    loaded = load_project(project)
    with tempfile.TemporaryDirectory() as scratch:
        return ModelSource(model, Store(Path(scratch))).with_project(loaded)
