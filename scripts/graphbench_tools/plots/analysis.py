"""Each kernel's time as a multiple of the CSR's, in a panel for each number of writers."""

from collections.abc import Sequence
from statistics import median

from ..analysis import Analysis, KernelTimes
from ..merge import group_by
from ..text import counted, significant
from .sheet import Sheet
from .style import GUIDE_COLOUR, Axes, Look, Plot, Style, line_styles

_COLOUR = str(line_styles(["wf-hash"])["wf-hash"]["color"])
_PALE = "#c9bde3"
_CSR: Style = {"color": GUIDE_COLOUR, "linewidth": 1, "linestyle": "--"}
_LEGEND: dict[str, Style] = {
    "The kernel": {"color": _COLOUR, "linewidth": 7},
    "Taking, indexing and releasing its snapshot": {"color": _PALE, "linewidth": 7},
    "A static CSR": _CSR,
}

CAPTION = "Medians; shorter is better. A line spans the runs, and the number is the whole bar."


def draw_analysis(name: str, graph: str, analysis: Analysis, look: Look) -> Plot | None:
    """Nothing if no kernel has a valid run on both sides."""
    compared = [times for times in analysis.kernels if times.times_csr()]
    if not compared:
        return None
    kernels = list(dict.fromkeys(times.kernel for times in compared))
    by_writers = group_by(compared, lambda times: times.writers)
    longest = max(max(times.times_csr(in_all=True)) for times in compared)
    sheet = Sheet(f"Traversals of {graph}: {analysis}", 1, len(by_writers), look, kernels)
    [panels] = sheet.rows
    for panel, (writers, group) in zip(panels, by_writers.items()):
        _draw_bars(panel, kernels, group)
        panel.set(title=counted(writers, "writer"), xlabel="Time, as a multiple of the CSR's",
                  xlim=(0, 1.2 * max(longest, 1)))
    return sheet.finish(name, CAPTION, _LEGEND)


def _draw_bars(panel: Axes, kernels: list[str], group: Sequence[KernelTimes]) -> None:
    for times in group:
        row = kernels.index(times.kernel)
        in_all = times.times_csr(in_all=True)
        panel.barh(row, median(in_all), height=0.6, color=_PALE)
        panel.barh(row, median(times.times_csr()), height=0.6, color=_COLOUR)
        panel.hlines(row, min(in_all), max(in_all), color="black", linewidth=0.8)
        panel.annotate(significant(median(in_all)), (max(*in_all, 1), row), xytext=(4, 0),
                       textcoords="offset points", va="center", fontsize=7)
    panel.axvline(1, **_CSR)
    panel.grid(False)
