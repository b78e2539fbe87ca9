"""Results as text for a terminal. Names go in as `Text`, so they are never read as markup."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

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
    console = Console(highlight=False)
    if not changes:
        console.print("Nothing changed.")
        return
    headers = ("change", "element", "status", "utilisation", "earlier FRP")
    console.print(_table(headers, map(_change_row, changes)))


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _number(value: float | None, form: str = ".2f") -> str:
    return "-" if value is None else format(value, form)


def _check_row(check: Record) -> tuple[str, ...]:
    use = check["utilisation"]
    return (
        check["id"],
        check["code"],
        "before" if check["stage"] == "existing" else "after",
        _number(check["demand"], ".4g"),
        _number(check["resistance"], ".4g"),
        check["unit"],
        _number(use),
        "NOT RUN" if use is None else "ok" if use <= 1 else "FAILS",
    )


def _change_row(change: Record) -> tuple[str, ...]:
    suffices = change["earlier_frp_suffices"]
    unknown = "unknown" if change["status_before"] == "strengthen" else ""
    return (
        change["change"],
        f"{change['name']}\n{change['global_id']}",
        f"{change['status_before'] or '-'} > {change['status_after'] or '-'}",
        f"{_number(change['utilisation_before'])} > {_number(change['utilisation_after'])}",
        unknown if suffices is None else "suffices" if suffices else "falls short",
    )
