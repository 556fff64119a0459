"""Projected throughput along an axis. Nothing in it looks like a measurement."""

import itertools
from collections.abc import Mapping

from ..axes import THREADS, Position
from ..model import Projection
from ..sweeps import Sweep
from .scales import CROWDED, Horizontal, panel_title, set_scale
from .sheet import Sheet
from .style import Axes, Look, Plot, Style, line_styles

# Measured points are solid marks on white. These are hollow ones, on long dashes and a tint.
_PROJECTED: Style = {"linestyle": (0, (8, 2)), "markerfacecolor": "none"}
_TINT = "#fbf6ea"

CAPTION = ("Projected, not measured. A band spans the projections with each constant of the model "
           "halved or doubled.")


def draw_projections(name: str, sweep: Sweep[Projection], look: Look) -> Plot:
    """The sweep is of one machine."""
    machine, is_along_threads = sweep.entries[0].machine, sweep.axis is THREADS
    panels = (sweep if is_along_threads else sweep.with_seq_throughout()).panels
    horizontal = Horizontal(sweep, look, machine.cpus)
    is_log = look.is_log("y", by_default=True)
    styles = {impl: {**style, **_PROJECTED, **({} if sweep.is_joined else {"linestyle": "none"})}
              for impl, style in line_styles(sweep.impls).items()}
    sheet = Sheet(f"PROJECTED by simulation for the machine '{machine.name}': {sweep}",
                  1, len(panels), look)
    for panel, (heading, lines) in zip(sheet.rows[0], panels.items()):
        horizontal.prepare(panel, sheet.panel_inches)
        for impl, line in lines.items():
            is_level = impl == "seq" and is_along_threads
            _draw_curve(panel, line, None if is_level else horizontal, styles[impl])
        panel.set_facecolor(_TINT)
        sheet.title_panel(panel, panel_title(heading))
    bounds = [bound / 1e6 for entry in sweep.entries for bound in entry.bounds]
    if is_log:
        set_scale(sheet.rows[0][0], "y", (min(bounds) / 1.2, max(bounds) * 1.2), is_log=True)
    sheet.label_row(0, "Projected throughput (M ops/s)")
    legend = {sweep.title(impl): styles[impl] for impl in sweep.impls
              if any(impl in lines for lines in panels.values())}
    if horizontal.is_split:
        legend[f"more threads than its {machine.cpus} CPUs"] = CROWDED
    return sheet.finish(name, CAPTION + (" The scale is logarithmic." if is_log else ""), legend)


def _draw_curve(panel: Axes, line: Mapping[Position, Projection], horizontal: Horizontal | None,
                style: Style) -> None:
    """Without `horizontal`, the line's one value is drawn right across the panel."""
    band = {"color": style["color"], "alpha": 0.08, "linewidth": 0}
    if not horizontal:
        entry = line[min(line)]
        panel.axhline(entry.rate / 1e6, **style)
        panel.axhspan(*(bound / 1e6 for bound in entry.bounds), **band)
        return
    for _, group in itertools.groupby(line, horizontal.is_apart):
        part = {horizontal.place(at): line[at] for at in group}
        panel.plot(list(part), [entry.rate / 1e6 for entry in part.values()], **style)
        panel.fill_between(list(part), *([entry.bounds[side] / 1e6 for entry in part.values()]
                                         for side in (0, 1)), **band)
