"""What identifies the program that computed a result."""

import hashlib
import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

from renfort import __version__

_ROOT = Path(__file__).resolve().parents[2]
_COMPUTING = ("renfort", "ifc_mapping/reading", "services/inputs", "services/pipeline")
_LIBRARIES = ("ifcopenshell", "numpy", "scipy", "shapely", "pythoncdt")


@cache
def _library_versions() -> dict[str, str]:
    return {name: version(name) for name in _LIBRARIES}


@cache
def engine_hash() -> str:
    """Changes with any code, catalogue entry or library that could change a result.

    A version number would rely on someone remembering to raise it.
    """
    digest = hashlib.sha256(" ".join(_library_versions().values()).encode())
    for folder in _COMPUTING:
        files = (p for p in (_ROOT / folder).rglob("*") if p.suffix in (".py", ".toml"))
        for path in sorted(files, key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def versions() -> dict[str, str]:
    return {
        "renfort": __version__,
        "engine": engine_hash()[:12],
        "python": platform.python_version(),
    } | _library_versions()
