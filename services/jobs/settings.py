"""The service's settings. Each field `x` is read from the environment variable `RENFORT_X`."""

import os
from datetime import time
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from renfort.errors import InputError

MB = 1024**2
_Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]


def _clock_time(value: object) -> object:
    """Takes `2` and `2:30` as well as `02:30`."""
    if not isinstance(value, str):
        return value
    hour, _, minute = value.partition(":")
    return f"{hour:0>2}:{minute or '00'}"


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    data_dir: Path = Field(default_factory=lambda: Path.home() / "renfort-data")
    max_upload_mb: _Positive = 1024
    max_queue: int = Field(default=200, ge=1)
    min_free_mb: float = Field(default=200, ge=0)
    time_limit_s: _Positive = 7200
    memory_limit_mb: _Positive = 16384
    max_attempts: int = Field(default=3, ge=1)
    lease_s: _Positive = 20  # silence after which a worker counts as dead
    patience_s: _Positive = 30  # how long `assess --broker` waits for a worker
    nightly_at: Annotated[time, BeforeValidator(_clock_time)] = time(2)
    time_zone: ZoneInfo | None = None  # the machine's own
    keep_days: _Positive | None = None  # for ever

    def environment(self) -> dict[str, str]:
        """The variables that give another process these settings."""
        values = self.model_dump(mode="json", exclude_none=True)
        return {_variable(name): str(value) for name, value in values.items()}


def load_settings(**flags: object) -> Settings:
    """The settings of the environment, under the flags that were given."""
    given = {name: value for name, value in flags.items() if value is not None}
    found = {name: os.environ.get(_variable(name)) for name in Settings.model_fields}
    values = {name: value for name, value in found.items() if value} | given
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        name = str(fault["loc"][0])
        source = f"--{name.replace('_', '-')}" if name in given else _variable(name)
        cure = _CURES.get(name, "Correct it, or unset it for the default.")
        raise InputError(f"{source}: {values[name]!r} is refused: {fault['msg']}. {cure}") from None


_CURES = {
    "nightly_at": "Give a time such as 02:30.",
    "time_zone": "Give an IANA name such as Europe/Paris.",
}


def _variable(name: str) -> str:
    return f"RENFORT_{name.upper()}"
