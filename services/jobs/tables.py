"""The survey and forces tables that go with a project file."""

import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath
from typing import BinaryIO, TypeAlias

from renfort.errors import InputError
from services.inputs.files import decode, read_toml

Source: TypeAlias = Path | BinaryIO
Named: TypeAlias = tuple[str, Source]
_KEYS = ("survey", "forces")
_PROJECT_BYTES = 16 * 1024**2


def tables_beside(project: Path) -> dict[str, Path] | None:
    """Checks a project file. Gives its tables by relative path; None if one lies elsewhere."""
    from services.inputs.project import load_project

    paths = load_project(project).files
    names = _paths_in(read_toml(project, str(project)).values)
    if not all(map(_stays_inside, names)):
        return None
    return {str(name): path for name, path in zip(names, paths, strict=True)}


def placed(tables: Sequence[Named], project_files: Iterable[Source]) -> list[Named]:
    """The tables under the paths that the project files give them, since browsers send none.

    A table that none of them names is refused: the run would silently go without it.
    """
    if not tables:
        return []
    try:
        named = [path for source in project_files for path in _paths_in(_values(source))]
    except (InputError, ValueError, RecursionError):
        return list(tables)  # the job says what is wrong with the project file
    wanted = [path for path in named if _stays_inside(path)]
    found = []
    for name, source in tables:
        paths = [path for path in wanted if str(path) == name]
        paths = paths or list({path for path in wanted if path.name == name})
        if len(paths) != 1:
            listed = ", ".join(dict.fromkeys(map(str, wanted))) or "none inside its folder"
            raise InputError(
                f"{name}: is not a table that the project file names (it names {listed}). Rename "
                "it, or set `survey` or `forces`. The project file itself is sent as `project`."
            )
        found.append((str(paths[0]), source))
    return found


def _values(source: Source) -> dict[str, object]:
    if isinstance(source, Path):
        with source.open("rb") as stream:
            return _values(stream)
    source.seek(0)
    return tomllib.loads(decode(source.read(_PROJECT_BYTES), ""))


def _paths_in(values: dict[str, object]) -> list[PurePosixPath]:
    return [PurePosixPath(str(values[key]).replace("\\", "/")) for key in _KEYS if key in values]


def _stays_inside(path: PurePosixPath) -> bool:
    return not (path.is_absolute() or Path(path).anchor or ".." in path.parts)
