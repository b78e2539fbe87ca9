"""Tested against predicted strength, a panel for each series."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from validation.specimens import Series

_ABOVE, _BELOW = "#2b6c8f", "#c1272d"


def draw(panels: Sequence[Series], unit: str, path: Path) -> None:
    columns = len(panels) if len(panels) <= 4 else ceil(len(panels) / 2)
    rows = ceil(len(panels) / columns)
    figure = Figure(figsize=(3.1 * columns, 3.2 * rows + 0.5), layout="constrained")
    values = [each for series in panels for each in (series.tested, series.predicted)]
    limits = (0.7 * min(each.min() for each in values), 1.4 * max(each.max() for each in values))
    for index, series in enumerate(panels):
        _panel(figure.add_subplot(rows, columns, index + 1), series, limits)
    figure.supxlabel(f"Predicted, {unit}", fontsize=10)
    figure.supylabel(f"Tested, {unit}", fontsize=10)
    figure.savefig(path, dpi=80, metadata={"Software": None})


def _panel(axes: Axes, series: Series, limits: tuple[float, float]) -> None:
    below = series.ratios < 1
    for rows, colour, marker in ((~below, _ABOVE, "o"), (below, _BELOW, "v")):
        x, y = series.predicted[rows], series.tested[rows]
        axes.scatter(x, y, s=11, c=colour, marker=marker, alpha=0.6, linewidths=0)
    axes.plot(limits, limits, color="black", linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlim=limits, ylim=limits, aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.set_title(f"{series.rule}\n{series.level} values", fontsize=10)
    text = f"mean {series.mean:.2f}, CoV {series.cov:.2f}\n{series.below} of {len(below)} below"
    axes.text(0.97, 0.03, text, transform=axes.transAxes, ha="right", va="bottom", fontsize=9)
    axes.grid(alpha=0.25)
