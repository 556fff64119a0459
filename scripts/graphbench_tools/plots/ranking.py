"""A figure of cells that differ in nothing but their graph: a row for each, with its value."""

import itertools
from collections.abc import Mapping

from ..axes import THREADS
from ..model import Cell
from ..names import PROGRESS
from ..sweeps import Panel
from ..text import significant
from .scales import panel_title, set_scale
from .sheet import Sheet
from .style import GUIDE, Axes, Look, Plot, line_styles, literal
from .subject import Quantity, Subject

LABEL_ROOM = 0.3  # The share by which an axis is lengthened, for the values beside the points.


def draw_ranking(name: str, subject: Subject, look: Look) -> Plot:
    sweep = subject.shown
    groups = {panel: {impl: cell for impl, line in lines.items() for cell in line.values()}
              for panel, lines in sweep.panels.items()}
    impls = [impl for impl in sweep.impls if any(impl in cells for cells in groups.values())]
    # Which kind a graph is of decides what a stall does to it.
    kinds = PROGRESS if sweep.settings.stall_ms else {}
    impls.sort(key=lambda impl: kinds.get(impl) != "locks")
    names = [sweep.title(impl) + (f", {kinds[impl]}" if impl in kinds else "") for impl in impls]

    contents = list(itertools.product(groups.items(), subject.quantities))
    sheet = Sheet(f"{subject.title}: {sweep}", 1, len(contents), look, names)
    for panel, ((heading, cells), quantity) in zip(sheet.rows[0], contents):
        low, high = quantity.limits(sweep.entries)
        by_row = {impls.index(impl): cell for impl, cell in cells.items()}
        _draw_panel(panel, by_row, quantity, high)
        high = (high * (high / low) ** LABEL_ROOM if quantity.logarithmic
                else high + (high - low) * LABEL_ROOM)
        set_scale(panel, "x", (low, high), quantity.logarithmic)
        panel.set_xlabel(literal(quantity.label, int(11 * sheet.panel_inches)))
        threads = sweep.thread_counts[0] if sweep.axis is THREADS else heading.threads
        is_crowded = any(cell.oversubscribed or cell.quota_limited for cell in cells.values())
        sheet.title_panel(panel, panel_title(Panel(heading.mix, threads))
                          + ", oversubscribed" * is_crowded)
    return sheet.finish(name, subject.caption,
                        {each.guide.label: GUIDE for each in subject.quantities if each.guide})


def _draw_panel(panel: Axes, cells: Mapping[int, Cell], quantity: Quantity, end: float) -> None:
    """A value is written after its interval, or at `end` if that runs on."""
    styles = line_styles(cell.key.impl for cell in cells.values())
    for row, cell in cells.items():
        if found := quantity.of(cell):
            style = styles[cell.key.impl]
            panel.plot(found.value, row, **style | {"marker": style["marker"] or "."})
            panel.hlines(row, *found.extent, color=style["color"], linewidth=0.8)
            panel.annotate(significant(found.value), (min(found.extent[1], end), row),
                           xytext=(5, 0), textcoords="offset points", va="center", fontsize=7,
                           bbox={"color": "white", "pad": 0.5})
    if quantity.guide:
        panel.axvline(quantity.guide.value, **GUIDE)
