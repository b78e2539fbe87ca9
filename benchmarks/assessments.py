"""`renfort assess` on one generated building: a first run, a rerun, and the yardstick."""

import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from benchmarks.buildings import Site
from benchmarks.processes import RENFORT, Usage, measure
from services.outputs.results_json import read_outline
from services.outputs.run_json import read_run

_OPEN_AND_SAVE = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"


@dataclass(frozen=True)
class Run:
    usage: Usage
    stage_s: dict[str, float]
    statuses: Counter[str]
    recomputed: int


def open_and_save(site: Site) -> Usage:
    copy = site.model.with_name("copy.ifc")
    return measure(sys.executable, "-c", _OPEN_AND_SAVE, site.model, copy)


def first_run(site: Site) -> Run:
    return _assess(site, site.project, site.model.with_name("first"))


def rerun(site: Site, project: Path) -> Run:
    previous, out = site.model.with_name("first"), site.model.with_name(f"rerun-{project.stem}")
    return _assess(site, project, out, "--previous", previous)


def _assess(site: Site, project: Path, out: Path, *more: object) -> Run:
    usage = measure(*RENFORT, "assess", site.model, "--project", project, "--out", out, *more)
    run = read_run(out)
    return Run(usage, run["timings_s"], Counter(read_outline(out)["summary"]), run["recomputed"])
