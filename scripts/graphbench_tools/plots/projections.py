"""Projected throughput along an axis. Nothing in it looks like a measurement."""

from collections.abc import Mapping

from ..axes import THREADS, Position
from ..model import Projection
from ..names import impl_title
from ..sweeps import Sweep
from .scales import Horizontal, make_logarithmic, panel_title
from .sheet import Sheet
from .style import GUIDE_COLOUR, Axes, Look, Plot, Style, line_styles

# Measured points are solid marks on white. These are hollow ones, on long dashes and a tint.
_PROJECTED: Style = {"linestyle": (0, (8, 2)), "markerfacecolor": "none"}
_TINT = "#fbf6ea"
_CPUS: Style = {"color": GUIDE_COLOUR, "linewidth": 0.8, "linestyle": ":"}

CAPTION = ("Projected, not measured. A band spans the projections with each constant of the model "
           "halved or doubled.")


def draw_projections(name: str, sweep: Sweep[Projection], look: Look) -> Plot:
    """The sweep is of one machine."""
    machine, is_along_threads = sweep.entries[0].machine, sweep.axis is THREADS
    panels = (sweep if is_along_threads else sweep.with_seq_throughout()).panels
    shows_cpus = is_along_threads and machine.cpus <= 2 * sweep.thread_counts[-1]
    horizontal = Horizontal(sweep, look, [machine.cpus] if shows_cpus else [])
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
        if shows_cpus:
            panel.axvline(machine.cpus, zorder=1, **_CPUS)
        panel.set_facecolor(_TINT)
        sheet.title_panel(panel, panel_title(heading))
    bounds = [bound / 1e6 for entry in sweep.entries for bound in entry.bounds]
    if is_log:
        make_logarithmic(sheet.rows[0][0], min(bounds) / 1.2, max(bounds) * 1.2)
    sheet.label_row(0, "Projected throughput (M ops/s)")
    legend = {impl_title(impl): styles[impl] for impl in sweep.impls
              if any(impl in lines for lines in panels.values())}
    if shows_cpus:
        legend[f"{machine.cpus} CPUs"] = _CPUS
    return sheet.finish(name, CAPTION + (" The scale is logarithmic." if is_log else ""), legend)


def _draw_curve(panel: Axes, line: Mapping[Position, Projection], horizontal: Horizontal | None,
                style: Style) -> None:
    """Without `horizontal`, the line's one value is drawn right across the panel."""
    rates = [entry.rate / 1e6 for entry in line.values()]
    lows, highs = ([entry.bounds[side] / 1e6 for entry in line.values()] for side in (0, 1))
    band = {"color": style["color"], "alpha": 0.08, "linewidth": 0}
    if not horizontal:
        panel.axhline(rates[0], **style)
        panel.axhspan(lows[0], highs[0], **band)
        return
    places = list(map(horizontal.place, line))
    panel.plot(places, rates, **style)
    panel.fill_between(places, lows, highs, **band)
