"""Runs every comparison, and writes docs/validation.md with its plots."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from string import Template

from validation import plots
from validation.bond import bond_series
from validation.columns import sadone_rows
from validation.flexure import flexure_series
from validation.punching import punching_series
from validation.shear import unreinforced_series, wrapped_series
from validation.specimens import Series

TOPICS: dict[str, tuple[Callable[[Path], Iterator[Series]], str]] = {
    "flexure": (flexure_series, "kNm"),
    "bond": (bond_series, "kN"),
    "wraps": (wrapped_series, "kN"),
    "shear": (unreinforced_series, "kN"),
    "punching": (punching_series, "kN"),
}
_TEXT = Path(__file__).with_name("page.md")


def write_page(data: Path, docs: Path) -> Path:
    (docs / "validation").mkdir(parents=True, exist_ok=True)
    parts = {"columns": columns_table(data / "cases" / "sadone-columns.json")}
    for topic, (compare, unit) in TOPICS.items():
        found, picture = list(compare(data / "tests-on-specimens")), f"validation/{topic}.png"
        plots.draw(found, unit, docs / picture)
        parts[topic] = f"{series_table(found)}\n\n![Tested against predicted: {topic}]({picture})"
    page = docs / "validation.md"
    text = Template(_TEXT.read_text(encoding="utf-8")).substitute(parts)
    page.write_text(text, encoding="utf-8", newline="\n")
    return page


def series_table(found: Sequence[Series]) -> str:
    head = ["Rule", "Values", "Tests", "Mean", "CoV", "Lowest", "Below the prediction"]
    compared = any(each.reference for each in found)
    rows = (
        [
            each.rule,
            each.level,
            f"{len(each.tested):,}",
            *(f"{value:.2f}" for value in (each.mean, each.cov, each.ratios.min())),
            f"{each.below} ({100 * each.below / len(each.tested):.1f} %)",
            *[f"{each.reference:.2f}" if each.reference else ""] * compared,
        ]
        for each in found
    )
    return _table(head + ["Reference mean"] * compared, rows)


def columns_table(path: Path) -> str:
    head = ["Specimen", "Layout", "Tested / calculated", "Tested / credited"]
    rows = (
        [row.specimen, row.layout, f"{row.ratio:.2f}", f"{row.measured_kn / row.credited_kn:.2f}"]
        for row in sadone_rows(path)
    )
    return _table(head, rows)


def _table(head: list[str], rows: Iterable[list[str]]) -> str:
    rule = ["---"] * 2 + ["---:"] * (len(head) - 2)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *rows))
