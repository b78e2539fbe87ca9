"""What the routes take from a request."""

from typing import Annotated

from fastapi import Depends, Form, Request, UploadFile
from pydantic import BaseModel, Field

from renfort.errors import InputError
from renfort.notes import Language
from services.jobs.bundles import Upload
from services.jobs.desk import Desk
from services.jobs.tables import Named

_FORMS = ("multipart/form-data", "application/x-www-form-urlencoded")


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


def require_form(request: Request) -> None:
    """Any other body would be ignored, and a rerun would silently keep the old loads."""
    is_form = request.headers.get("content-type", "").lower().startswith(_FORMS)
    length = request.headers.get("content-length", request.headers.get("transfer-encoding", "0"))
    if length != "0" and not is_form:
        raise InputError("Send the files as multipart/form-data. /docs lists the fields.")


TheDesk = Annotated[Desk, Depends(_desk)]


class Inputs(BaseModel):
    """Files that replace the stored ones. Whatever is left out stays as it is."""

    # A misspelt field must not pass for a run without its loads.
    model_config = {"extra": "forbid"}

    model: list[UploadFile] = Field([], description="A new version of the model.")
    project: list[UploadFile] = Field([], description="The project file, which holds the loads.")
    files: list[UploadFile] = Field(
        [], description="The survey and forces tables, each named as the project file names it."
    )
    lang: Language | None = Field(None, description="Language of the report; at first, `en`.")

    def upload(self) -> Upload:
        return Upload(
            models=_named(self.model),
            project_files=_named(self.project),
            files=_named(self.files),
            lang=self.lang,
        )


class Submission(Inputs):
    model: list[UploadFile] = Field(description="An .ifc or .ifczip file. Repeat for several.")
    project: list[UploadFile] = Field(
        [],
        description="The project file. One serves all models; of several, `a.ifc` takes `a.toml`, "
        "or else `project.toml`.",
    )
    name: str | None = Field(
        None,
        description="The project that the job belongs to, whose last run it reuses and is "
        "compared with. By default, the model's file name without its extension.",
    )


SubmissionForm = Annotated[Submission, Form(media_type="multipart/form-data")]
InputsForm = Annotated[Inputs, Form(media_type="multipart/form-data")]


def _named(files: list[UploadFile]) -> list[Named]:
    """A form's file field that was left empty sends a part with no name and no content."""
    return [(file.filename or "", file.file) for file in files if file.filename or file.size]
