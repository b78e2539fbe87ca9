"""Results as text for a terminal. Names go in as `Text`, so they are never read as markup."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from renfort.vocabulary import utilisation
from services.outputs.elements_csv import layout_text
from services.outputs.records import Record


def summary_line(summary: dict[str, int]) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in summary.items())
    return f"{sum(summary.values())} elements: {counts}"


def print_element(element: Record) -> None:
    console = Console(highlight=False)
    console.print(Text(f"{element['name']}: {element['status']}", style="bold"))
    if element["checks"]:
        headers = ("check", "rule set", "FRP", "demand", "limit", "unit", "use", "")
        console.print(_table(headers, map(_check_row, element["checks"])))
    lines = [f"FRP: {layout_text(layout)}" for layout in element["strengthening"]]
    lines += [f"Reason: {note['message']}" for note in element["reasons"]]
    lines += [f"Assumed: {note['message']}" for note in element["assumptions"]]
    console.print(Text("\n".join(lines) + "\n"))


def print_changes(changes: list[Record]) -> None:
    """A table for each kind of change, the gravest first, and the counts where the eye ends."""
    console = Console(highlight=False)
    counts = []
    for kind, group in groupby(changes, key=lambda change: change["change"]):
        rows = [_change_row(change) for change in group]
        counts.append(f"{len(rows)} {kind}")
        console.print(Text(counts[-1], style="bold"))
        console.print(_table(("element", "status", "utilisation", "earlier FRP"), rows))
    console.print(Text(f"Changes: {', '.join(counts)}" if counts else "Nothing changed."))


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.4g}"


def _use(value: float | None) -> str:
    return "-" if value is None else utilisation(value, "en")


def _check_row(check: Record) -> tuple[str, ...]:
    use = check["utilisation"]
    return (
        check["id"],
        check["code"],
        "before" if check["stage"] == "existing" else "after",
        _number(check["demand"]),
        _number(check["resistance"]),
        check["unit"],
        _use(use),
        "NOT RUN" if use is None else "ok" if use <= 1 else "FAILS",
    )


def _change_row(change: Record) -> tuple[str, ...]:
    before, after = change["status_before"] or "-", change["status_after"] or "-"
    suffices = change["earlier_frp_suffices"]
    unknown = "unknown" if before == "strengthen" else ""
    return (
        f"{change['name']}\n{change['global_id']}",
        before if before == after else f"{before}\nto {after}",
        f"{_use(change['utilisation_before'])} to {_use(change['utilisation_after'])}",
        unknown if suffices is None else "suffices" if suffices else "falls short",
    )
