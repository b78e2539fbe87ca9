"""`python -m benchmarks`: times the product, and prints each figure beside its target."""

import argparse
import compileall
import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from rich.console import Console
from rich.table import Table

from benchmarks import assessments
from benchmarks.buildings import GRIDS, Site, write_site
from benchmarks.processes import RENFORT, Usage, measure

_PARTS = ("buildings", "sections", "frame", "commands")
_MAIN_SIZE = 4500
_ROUNDS = 3
_ROOT = Path(__file__).parents[1]
_PACKAGES = ("renfort", "ifc_mapping", "services")
_EXAMPLE = _ROOT / "examples" / "beam.toml"
console = Console(highlight=False, markup=False, width=100)


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    target: float
    unit: str = "×"
    at_least: bool = False

    def cells(self) -> tuple[str, str, str, str]:
        met = self.value >= self.target if self.at_least else self.value <= self.target
        target = f"{'≥' if self.at_least else '≤'} {self.target:g} {self.unit}"
        return self.what, f"{self.value:,.2f} {self.unit}", target, "met" if met else "MISSED"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", choices=GRIDS, default=list(GRIDS))
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=_PARTS)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep models and outputs there")
    asked = parser.parse_args()
    for package in _PACKAGES:  # as an install does; a checkout may be compiled anew at each start
        compileall.compile_dir(_ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory(prefix="renfort-benchmark-") as scratch:
        parts = {
            "buildings": _buildings(sorted(asked.sizes), asked.keep or Path(scratch)),
            "sections": _sections(),
            "frame": _frame(),
            "commands": _commands(),
        }
        table = Table("Figure", "Measured", "Target", "")
        for figure in (figure for name in asked.only for figure in parts[name]):
            table.add_row(*figure.cells())
    console.print(table)


def _buildings(sizes: list[int], folder: Path) -> Iterator[Figure]:
    firsts: list[tuple[int, Usage]] = []
    for size in sizes:
        site = write_site(GRIDS[size], folder / str(size))
        yardstick, first = _typical_round(site, _ROUNDS if size <= _MAIN_SIZE else 1)
        runs = {"First run": first}
        if size == _MAIN_SIZE:
            runs["New load"] = assessments.rerun(site, site.changed)
            runs["No change"] = assessments.rerun(site, site.project)
        console.print(
            f"{site.members:,} members, {site.bars:,} bars, "
            f"{site.model.stat().st_size / 1e6:,.0f} MB. "
            f"Open and save: {yardstick.wall_s:.1f} s, {yardstick.peak_mb:,.0f} MB.\n"
            f"{', '.join(f'{count:,} {status}' for status, count in first.statuses.items())}."
        )
        console.print(_stages(runs))
        firsts.append((site.members, first.usage))
        if size == _MAIN_SIZE:
            ratio = first.usage.wall_s / yardstick.wall_s
            yield Figure(f"assess over open and save, {site.members:,} members", ratio, 4)
            yield Figure("its peak memory", first.usage.peak_mb / 1e3, 2, "GB")
            ratio = runs["New load"].usage.wall_s / first.usage.wall_s
            yield Figure("rerun after a load change, over the first run", ratio, 0.5)
    for (few, small), (many, large) in pairwise(firsts):
        if many < 11 * few:
            yield Figure(f"time, {few:,} to {many:,} members", large.wall_s / small.wall_s, 13)
            yield Figure(f"memory, {few:,} to {many:,} members", large.peak_mb / small.peak_mb, 10)


def _typical_round(site: Site, count: int) -> tuple[Usage, assessments.Run]:
    """The yardstick and a first run, in turn: the median of each, since a shared machine drifts."""
    rounds = [(assessments.open_and_save(site), assessments.first_run(site)) for _ in range(count)]
    times = (f"{first.usage.wall_s:.1f} / {yardstick.wall_s:.1f}" for yardstick, first in rounds)
    console.print(f"\nSeconds to assess / to open and save: {', '.join(times)}.")
    yardsticks = sorted((yardstick for yardstick, _ in rounds), key=lambda usage: usage.wall_s)
    firsts = sorted((first for _, first in rounds), key=lambda run: run.usage.wall_s)
    return yardsticks[count // 2], firsts[count // 2]


def _stages(named: dict[str, assessments.Run]) -> Table:
    runs = list(named.values())
    table = Table("Stage", *(text for name in named for text in (f"{name}, s", "Peak, MB")))

    def add(name: str, figures: list[tuple[float, float]]) -> None:
        table.add_row(name, *(text for s, mb in figures for text in (f"{s:.1f}", f"{mb:,.0f}")))

    for stage in runs[0].stage_s:
        beside = "write" if stage == "report" else stage  # these two run side by side
        add(stage, [(run.stage_s[stage], run.usage.stage_mb.get(beside, 0.0)) for run in runs])
    add("whole command", [(run.usage.wall_s, run.usage.peak_mb) for run in runs])
    table.add_row("CPU", *(text for run in runs for text in (f"{run.usage.cpu_s:.1f}", "")))
    table.add_row("checked", *(text for run in runs for text in (f"{run.recomputed:,}", "")))
    return table


def _sections() -> Iterator[Figure]:
    from benchmarks.sections import seconds_per_section

    ours, theirs = seconds_per_section()
    console.print(f"A section: {ours * 1e6:.2f} µs; in structuralcodes {theirs * 1e3:.1f} ms.")
    yield Figure("sections, speed over structuralcodes", theirs / ours, 2000, at_least=True)


def _frame() -> Iterator[Figure]:
    from benchmarks.frames import seconds_per_frame

    members, ours, theirs = seconds_per_frame()
    console.print(f"A frame of {members:,} members: {ours:.2f} s; in Pynite {theirs:.1f} s.")
    yield Figure("frame, speed over Pynite", theirs / ours, 15, at_least=True)


def _commands() -> Iterator[Figure]:
    for words, target in ((("--help",), 0.3), (("check", _EXAMPLE), 1.5)):
        seconds = statistics.median(measure(*RENFORT, *words).wall_s for _ in range(5))
        yield Figure(f"renfort {words[0]}", seconds, target, "s")


if __name__ == "__main__":
    main()
