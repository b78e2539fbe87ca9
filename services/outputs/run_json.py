"""run.json: how a run went. Whatever varies between equal runs lives here, not in the results."""

from pathlib import Path

import msgspec

from services.outputs.records import Record

RUN = "run.json"
FORMAT = 1


def run_record(
    versions: dict[str, str],
    hashes: dict[str, str],
    seconds: dict[str, float],
    recomputed: int,
    plan_key: str,
) -> Record:
    return {
        "format": FORMAT,
        "versions": versions,
        "input_hashes": hashes,
        "timings_s": {stage: round(value, 3) for stage, value in seconds.items()},
        "recomputed": recomputed,
        "plan": plan_key,
    }


def read_run(folder: Path) -> Record:
    """Empty where the file is absent or damaged: nothing but speed depends on it."""
    try:
        return msgspec.json.decode((folder / RUN).read_bytes(), type=Record)
    except (OSError, ValueError):
        return {}
