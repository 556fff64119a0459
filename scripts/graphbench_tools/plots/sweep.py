"""A figure of measurements along an axis: a column for each panel, a row for each quantity."""

import itertools
from collections.abc import Mapping, Sequence

from ..axes import THREADS, Position
from ..model import Cell
from ..text import counted
from .scales import CROWDED, Horizontal, panel_title, set_scale
from .sheet import Sheet
from .style import GUIDE, GUIDE_COLOUR, Axes, Look, Plot, Style, line_styles
from .subject import Quantity, Subject

_HOLLOW: Style = {"markerfacecolor": "white", "linestyle": "none"}
_RING: Style = {"marker": "o", "markersize": 9, "markerfacecolor": "none", "linestyle": "none",
                "markeredgewidth": 0.7, "color": "black"}
_CORES: Style = {"color": GUIDE_COLOUR, "linewidth": 0.8, "linestyle": (0, (6, 3))}


def draw_sweep(name: str, subject: Subject, look: Look, core_counts: Sequence[int]) -> Plot:
    axis = subject.sweep.axis
    # Against threads, seq has one value, which is drawn right across the panel.
    is_seq_level = axis is THREADS and not subject.baseline
    sweep = subject.sweep if is_seq_level else subject.shown
    present = {cell.key.impl for cell in sweep.entries}
    every_style = line_styles(sweep.impls)
    styles = {impl: every_style[impl] for impl in sweep.impls if impl in present}
    if not sweep.is_joined:
        styles = {impl: {**style, "linestyle": "none"} for impl, style in styles.items()}
    if "seq" in styles and not is_seq_level:
        styles["seq"] = {**styles["seq"], "marker": "."}

    roomy = max((cell.key.threads for cell in sweep.without(["seq"]).entries
                 if not cell.oversubscribed), default=0)
    horizontal = Horizontal(sweep, look, roomy)
    # Where the cores end but the CPUs do not, as with hardware threads.
    cores = [count for count in core_counts
             if axis is THREADS and sweep.thread_counts[0] <= count < roomy]
    shifts = _shifts([impl for impl in styles if impl != "seq" or not is_seq_level])

    panels = sweep.panels
    sheet = Sheet(f"{subject.title}: {sweep}", len(subject.quantities), len(panels), look)
    for index, (row, quantity) in enumerate(zip(sheet.rows, subject.quantities)):
        for panel, (heading, lines) in zip(row, panels.items()):
            horizontal.prepare(panel, sheet.panel_inches, is_labelled=row is sheet.rows[-1])
            for impl, line in lines.items():
                if impl in shifts:
                    _draw_line(panel, line, horizontal, shifts[impl], quantity, styles[impl])
                else:
                    _draw_level(panel, line, quantity, styles[impl])
            for count in cores:
                panel.axvline(count, zorder=1, **_CORES)
            if quantity.guide:
                panel.axhline(quantity.guide.value, **GUIDE)
            if row is sheet.rows[0]:
                sheet.title_panel(panel, panel_title(heading))
        sheet.label_row(index, quantity.label)
        set_scale(row[0], "y", quantity.limits(sweep.entries), quantity.logarithmic)

    legend = {sweep.title(impl): style for impl, style in styles.items()}
    legend |= {each.guide.label: GUIDE for each in subject.quantities if each.guide}
    legend |= {counted(count, "core"): _CORES for count in cores}
    return sheet.finish(name, subject.caption, legend | _marks(sweep.entries, horizontal))


def _shifts(impls: Sequence[str]) -> dict[str, float]:
    """Small sideways steps, without which graphs of equal speed hide one another."""
    step = 0.05 / max(len(impls), 6)
    return {impl: (index - (len(impls) - 1) / 2) * step for index, impl in enumerate(impls)}


def _draw_level(panel: Axes, line: Mapping[Position, Cell], quantity: Quantity,
                style: Style) -> None:
    for found in filter(None, map(quantity.of, line.values())):
        panel.axhline(found.value, linewidth=0.8, **style)
        panel.axhspan(*found.extent, color="black", alpha=0.07, linewidth=0)


def _draw_line(panel: Axes, line: Mapping[Position, Cell], horizontal: Horizontal, shift: float,
               quantity: Quantity, style: Style) -> None:
    for is_apart, places in itertools.groupby(line, horizontal.is_apart):
        points = [(line[at], horizontal.shifted(panel, horizontal.place(at), shift), found)
                  for at in places if (found := quantity.of(line[at]))]
        panel.plot([x for _, x, _ in points], [found.value for _, _, found in points],
                   **style | ({"markersize": 3, "linewidth": 0.8} if is_apart else {}))
        for cell, x, found in points:
            if found.margin:
                panel.vlines(x, *found.extent, color=style["color"], linewidth=0.6, zorder=1.5)
            if cell.oversubscribed and not is_apart:
                panel.plot(x, found.value, **style | _HOLLOW)
            if cell.quota_limited:
                panel.plot(x, found.value, **_RING)


def _marks(cells: Sequence[Cell], horizontal: Horizontal) -> dict[str, Style]:
    legend: dict[str, Style] = {"more threads than CPUs": CROWDED} if horizontal.is_split else {}
    if any(cell.oversubscribed and not horizontal.is_apart(Position(cell.key.threads))
           for cell in cells):
        legend["oversubscribed"] = {**_HOLLOW, "marker": "o", "markersize": 4, "color": "black"}
    if any(cell.quota_limited for cell in cells):
        legend["over the CPU quota"] = _RING
    return legend
