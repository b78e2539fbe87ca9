"""The output folder: filled aside, and changed only once a run has succeeded."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from renfort.errors import InputError
from services.outputs.run_json import RUN, read_run
from services.pipeline.engine import versions

CACHE = ".renfort"  # the run's store, kept for `--previous` and `diff`


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `out` if the block succeeds."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: is a file. Give --out a folder.")
    # On the same disk as `out`, so that each move is atomic.
    home = next(folder for folder in (out.resolve(), *out.resolve().parents) if folder.is_dir())
    try:
        scratch = tempfile.TemporaryDirectory(prefix=".renfort-", dir=home)
    except OSError as error:
        raise InputError(f"{out}: cannot write there ({error.strerror}).") from error
    with scratch:
        yield Path(scratch.name)
        out.mkdir(parents=True, exist_ok=True)
        shutil.rmtree(out / CACHE, ignore_errors=True)
        for path in sorted(Path(scratch.name).iterdir(), key=lambda path: path.name == RUN):
            path.replace(out / path.name)


def reusable_plan(folder: Path) -> str | None:
    """The key of the plan behind a folder's results, if this very engine computed them."""
    run = read_run(folder)
    same_engine = run.get("versions", {}).get("engine") == versions()["engine"]
    key = run.get("plan")
    return key if same_engine and isinstance(key, str) and Path(key).name == key else None
