"""Throughput, the edge lookups that succeed, and memory, over the course of a run."""

import math
from collections.abc import Callable, Mapping

from ..axes import THREADS, UPDATES
from ..merge import group_by
from ..model import Cell, CellKey
from ..names import PAPER_MIXES, rank
from ..sweeps import Panel, Sweep
from ..timeline import Step, course, is_sampled
from .scales import panel_title, set_scale
from .sheet import Sheet
from .style import Look, Plot, line_styles

MOST_PANELS = 3
MARKERS_A_LINE = 6

THROUGHPUT = "Throughput (M ops/s)"
QUANTITIES: Mapping[str, Callable[[Step], float | None]] = {
    THROUGHPUT: lambda step: step.ops_per_second / 1e6,
    "Edge lookups that succeed (%)":
        lambda step: None if step.share_found is None else 100 * step.share_found,
    "Memory (MiB)": lambda step: step.rss_bytes / 2 ** 20 or None,
}

CAPTION = "The mean of the runs, by each run's own clock, which stands still between its turns."


def has_timeline(sweep: Sweep[Cell]) -> bool:
    return any(map(is_sampled, sweep.entries))


def draw_timeline(name: str, sweep: Sweep[Cell], look: Look) -> Plot:
    everything = _by_conditions(sweep)
    panels = {title: {cell.key.impl: course(cell) for cell in cells}
              for title, cells in _few(everything).items()}
    steps = [step for lines in panels.values() for line in lines.values() for step in line]
    quantities = {label: read for label, read in QUANTITIES.items()
                  if any(read(step) is not None for step in steps)}
    impls = [impl for impl in sweep.impls if any(impl in lines for lines in panels.values())]
    styles = line_styles(sweep.impls)

    sheet = Sheet(f"The course of a run: {sweep}", len(quantities), len(panels), look)
    for index, (row, (label, read)) in enumerate(zip(sheet.rows, quantities.items())):
        for panel, (title, lines) in zip(row, panels.items()):
            for impl, line in lines.items():
                # Markers are staggered, since lines often coincide.
                every = math.ceil(len(line) / MARKERS_A_LINE)
                panel.plot([step.seconds for step in line], list(map(read, line)), **styles[impl],
                           markevery=(impls.index(impl) * every // len(impls), every))
            panel.set_xlim(left=0)
            if row is sheet.rows[0]:
                sheet.title_panel(panel, title)
            if row is sheet.rows[-1]:
                panel.set_xlabel("Seconds")
        sheet.label_row(index, label)
        values = list(filter(None, map(read, steps))) or [1]
        if label == THROUGHPUT and look.is_log("y", by_default=max(values) > 30 * min(values)):
            set_scale(row[0], "y", (min(values) / 1.6, max(values) * 1.6), is_log=True)
        else:
            row[0].set_ylim(0, 1.08 * max(values))
    caption = CAPTION
    if len(panels) < len(everything):
        caption += f" The panels are {len(panels)} of the sweep's {len(everything)} conditions."
    return sheet.finish(name, caption, {sweep.title(impl): styles[impl] for impl in impls})


def _by_conditions(sweep: Sweep[Cell]) -> dict[str, list[Cell]]:
    """The rivals that would share each panel, by its title."""
    axis = sweep.axis

    def title(key: CellKey) -> str:
        place = [] if axis in (THREADS, UPDATES) else [axis.heading(axis.position(key).value)]
        return ", ".join([panel_title(Panel(key.mix, key.threads)), *place])

    cells = filter(is_sampled, sweep.with_seq_throughout().entries)
    ordered = sorted(cells, key=lambda cell: (cell.key.threads, axis.position(cell.key),
                                              rank(cell.key.mix, PAPER_MIXES)))
    return group_by(ordered, lambda cell: title(cell.key))


def _few(panels: dict[str, list[Cell]]) -> dict[str, list[Cell]]:
    """Of too many panels, those with the most threads; of too many of those, an even selection."""
    if len(panels) <= MOST_PANELS:
        return panels
    most = max(cells[0].key.threads for cells in panels.values())
    busiest = [title for title, cells in panels.items() if cells[0].key.threads == most]
    titles = busiest if len(busiest) > 1 else list(panels)
    chosen = [titles[index * (len(titles) - 1) // (MOST_PANELS - 1)]
              for index in range(MOST_PANELS)]
    return {title: panels[title] for title in chosen}
