"""The files of one assessment, under names that cannot leave their folder."""

import hashlib
import re
import shutil
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from renfort.errors import InputError
from renfort.notes import Language
from services.files import file_hash
from services.jobs import records
from services.jobs.folder import link_or_copy
from services.jobs.records import Contents
from services.jobs.tables import Named, Source, placed

_NAME_BYTES = 200  # leaves room for ".assessed.ifc" under the usual limit of 255
_DEPTH = 8


@dataclass(frozen=True, kw_only=True)
class Upload:
    """What a user sends. Where it amends stored inputs, any part may be absent."""

    models: Sequence[Named] = ()
    project_files: Sequence[Named] = ()
    files: Sequence[Named] = ()  # the tables that a project file names
    lang: Language | None = None

    def __post_init__(self) -> None:
        for name, _ in (*self.models, *self.project_files):
            check_name(name, "file name")
        for name, _ in self.files:
            _check_path(name)
        names = [name for name, _ in (*self.models, *self.project_files, *self.files)]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f"Two files are named {twice!r}. Rename one.")

    def is_empty(self) -> bool:
        return not (self.models or self.project_files or self.files or self.lang)


@dataclass(frozen=True)
class Bundle:
    contents: Contents
    files: Mapping[str, Source]

    def __post_init__(self) -> None:
        folders = {str(parent) for name in self.files for parent in PurePosixPath(name).parents}
        if clash := sorted(folders & self.files.keys()):
            raise InputError(f"{clash[0]!r} names both a file and a folder. Rename one.")
        for name in filter(None, (self.contents.model, self.contents.project_file)):
            if name not in self.files:
                raise InputError(f"{name} is not among the stored inputs. Submit it again.")

    def amended(self, upload: Upload) -> "Bundle":
        """These inputs, with the upload's files in place of their like."""
        if len(upload.models) > 1 or len(upload.project_files) > 1:
            raise InputError("A project has one model and one project file. Send one of each.")
        old = self.contents
        contents = Contents(
            model=upload.models[0][0] if upload.models else old.model,
            project_file=upload.project_files[0][0] if upload.project_files else old.project_file,
            lang=upload.lang or old.lang,
        )
        replaced = {old.model, old.project_file} - {contents.model, contents.project_file}
        kept = {name: source for name, source in self.files.items() if name not in replaced}
        files = kept | dict([*upload.project_files, *upload.models])
        project = [files[contents.project_file]] if contents.project_file else []
        return Bundle(contents, files | _tables(upload, project))

    def write(self, folder: Path, immutable: Path | None = None) -> None:
        """Files that lie under `immutable` are linked rather than copied."""
        for name, source in self.files.items():
            target = folder / name
            target.parent.mkdir(parents=True, exist_ok=True)
            if not isinstance(source, Path):
                source.seek(0)
                with target.open("wb") as stream:
                    shutil.copyfileobj(source, stream)
            elif immutable and source.is_relative_to(immutable):
                link_or_copy(source, target)
            else:
                shutil.copyfile(source, target)
            records.sync(target)


def bundles_of(upload: Upload) -> list[Bundle]:
    """One for each model, with the project file of its own name, or else the common one."""
    if not upload.models:
        raise InputError("No model was sent. Send an .ifc or .ifczip file as `model`.")
    tables = _tables(upload, [source for _, source in upload.project_files])
    bundles = []
    for model in upload.models:
        project = _project_file_of(model[0], upload.project_files)
        contents = Contents(
            model=model[0],
            project_file=project[0][0] if project else None,
            lang=upload.lang or "en",
        )
        bundles.append(Bundle(contents, tables | dict([*project, model])))
    return bundles


def _tables(upload: Upload, project_files: Sequence[Source]) -> dict[str, Source]:
    return {_check_path(name): source for name, source in placed(upload.files, project_files)}


def _project_file_of(model: str, project_files: Sequence[Named]) -> Sequence[Named]:
    if len(project_files) <= 1:
        return project_files
    wanted = (f"{Path(model).stem}.toml", "project.toml")
    for name in wanted:
        if found := [file for file in project_files if file[0] == name]:
            return found
    raise InputError(f"{model}: of the project files, none is named {' or '.join(wanted)}.")


def stored_bundle(folder: Path, contents: Contents) -> Bundle:
    plain = Contents(model=contents.model, project_file=contents.project_file, lang=contents.lang)
    return Bundle(plain, files_in(folder))


def files_in(folder: Path) -> dict[str, Path]:
    """By relative name. Links, hidden files and the locks that spreadsheets leave are skipped."""
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and not path.is_symlink())
    named = {path.relative_to(folder).as_posix(): path for path in paths}
    return {name: path for name, path in named.items() if not re.search(r"(^|/)(\.|~\$)", name)}


def fingerprint(folder: Path, contents: Contents) -> str:
    hashes = [(name, file_hash(path)) for name, path in files_in(folder).items()]
    described = (contents.model, contents.project_file, contents.lang, hashes)
    return hashlib.sha256(repr(described).encode()).hexdigest()


def _check_path(path: str) -> str:
    for part in path.split("/", _DEPTH):
        check_name(part, f"file name {path!r}, in its part")
    return path


def check_name(name: str, what: str) -> str:
    """A name that is one file or folder, on any system."""
    unprintable = any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name)
    if unprintable or not name.strip() or re.search(r"^(\.|~\$|[A-Za-z]:)|[/\\]", name):
        raise InputError(
            f"The {what} {name!r} is refused. Use a plain name: no slash, drive, control "
            "character or leading dot."
        )
    if len(name.encode()) > _NAME_BYTES:
        raise InputError(f"The {what} {name[:30]!r}... is too long. Keep to {_NAME_BYTES} bytes.")
    return name
