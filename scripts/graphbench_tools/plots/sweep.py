"""A figure of measurements along an axis: a column for each panel, a row for each quantity."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..axes import THREADS, Position
from ..estimates import Interval
from ..model import Cell
from ..names import impl_title
from ..sweeps import Sweep
from ..text import counted
from .scales import Horizontal, make_logarithmic, panel_title
from .sheet import Sheet
from .style import GUIDE_COLOUR, Axes, Look, Plot, Style, line_styles

_HOLLOW: Style = {"markerfacecolor": "white", "linestyle": "none"}
_RING: Style = {"marker": "o", "markersize": 12, "markerfacecolor": "none", "linestyle": "none",
                "markeredgewidth": 0.7, "color": "black"}
_CORES: Style = {"color": GUIDE_COLOUR, "linewidth": 0.8, "linestyle": (0, (6, 3))}
_BASELINE: Style = {"color": "black", "linewidth": 0.9, "linestyle": "-"}


@dataclass(frozen=True)
class Quantity:
    label: str
    measure: Callable[[Cell], Interval | None]
    unit: float = 1
    logarithmic: bool = False

    def of(self, cell: Cell) -> Interval | None:
        """The cell's value in the axis's unit, if the axis can show it."""
        found = self.measure(cell)
        if not found or (self.logarithmic and found.value <= 0):
            return None
        low, high = found.extent
        return Interval(found.value / self.unit, (low / self.unit, high / self.unit))


@dataclass(frozen=True)
class Subject:
    """What one figure shows."""

    kind: str
    title: str
    caption: str
    sweep: Sweep[Cell]
    quantities: Sequence[Quantity]
    baseline: str | None = None  # If the quantity is a ratio to this implementation.


def draw_sweep(name: str, subject: Subject, look: Look, core_counts: Sequence[int]) -> Plot:
    sweep, axis = subject.sweep, subject.sweep.axis
    # Against threads, seq has one value, which is drawn right across the panel.
    is_seq_level = axis is THREADS and not subject.baseline
    if not is_seq_level:
        sweep = sweep.with_seq_throughout()
    sweep = sweep.without([subject.baseline])
    present = {cell.key.impl for cell in sweep.entries}
    every_style = line_styles(sweep.impls)
    styles = {impl: every_style[impl] for impl in sweep.impls if impl in present}
    if not sweep.is_joined:
        styles = {impl: {**style, "linestyle": "none"} for impl, style in styles.items()}
    if "seq" in styles and not is_seq_level:
        styles["seq"] = {**styles["seq"], "marker": "."}
    cores = core_counts if axis is THREADS else []
    # A mark far from the data would squeeze it into a corner, so the legend alone names it.
    marked_cores = [count for count in cores
                    if sweep.varies and count <= 2 * sweep.thread_counts[-1]]
    horizontal = Horizontal(sweep, look, marked_cores)
    shifts = _shifts([impl for impl in styles if impl != "seq" or not is_seq_level], horizontal)

    panels = sweep.panels
    sheet = Sheet(f"{subject.title}: {sweep}", len(subject.quantities), len(panels), look)
    for index, (row, quantity) in enumerate(zip(sheet.rows, subject.quantities)):
        for panel, (heading, lines) in zip(row, panels.items()):
            horizontal.prepare(panel, sheet.panel_inches, is_labelled=row is sheet.rows[-1])
            for impl, line in lines.items():
                if impl in shifts:
                    places = {at: horizontal.shifted(panel, horizontal.place(at), shifts[impl])
                              for at in line}
                    _draw_line(panel, line, places, quantity, styles[impl])
                else:
                    _draw_level(panel, line, quantity, styles[impl])
            for count in marked_cores:
                panel.axvline(count, zorder=1, **_CORES)
            if subject.baseline:
                panel.axhline(1, zorder=1.6, **_BASELINE)
            if row is sheet.rows[0]:
                sheet.title_panel(panel, panel_title(heading))
        sheet.label_row(index, quantity.label)
        _scale_row(row[0], quantity, sweep.entries, is_ratio=bool(subject.baseline))

    legend = {impl_title(impl): style for impl, style in styles.items()}
    if subject.baseline:
        legend[impl_title(subject.baseline)] = _BASELINE
    return sheet.finish(name, subject.caption, legend | _marks(sweep.entries, cores, marked_cores))


def _shifts(impls: Sequence[str], horizontal: Horizontal) -> dict[str, float]:
    """Small sideways steps, without which graphs of equal speed hide one another."""
    # A lone position has the whole width of the panel to spread its points over.
    step = (1 if horizontal.is_lone else 0.05) / max(len(impls), 6)
    return {impl: (index - (len(impls) - 1) / 2) * step for index, impl in enumerate(impls)}


def _draw_level(panel: Axes, line: Mapping[Position, Cell], quantity: Quantity,
                style: Style) -> None:
    for found in filter(None, map(quantity.of, line.values())):
        panel.axhline(found.value, linewidth=1, **style)
        panel.axhspan(*found.extent, color="black", alpha=0.07, linewidth=0)


def _draw_line(panel: Axes, line: Mapping[Position, Cell], places: Mapping[Position, float],
               quantity: Quantity, style: Style) -> None:
    points = [(cell, places[at], found) for at, cell in line.items()
              if (found := quantity.of(cell))]
    panel.plot([x for _, x, _ in points], [found.value for _, _, found in points], **style)
    for cell, x, found in points:
        if found.margin:
            panel.plot([x, x], found.extent, color=style["color"], linewidth=0.8, marker="_",
                       markersize=4, alpha=0.7, zorder=1.5)
        if cell.oversubscribed:
            panel.plot(x, found.value, **{**style, **_HOLLOW})
        if cell.quota_limited:
            panel.plot(x, found.value, **_RING)


def _scale_row(panel: Axes, quantity: Quantity, cells: Sequence[Cell], is_ratio: bool) -> None:
    """Fits the axis to the means: two or three runs can give an interval many times their size."""
    found = [interval for cell in cells if (interval := quantity.of(cell))]
    if is_ratio:
        found.append(Interval(1))
    least, most = (extreme(each.value for each in found) for extreme in (min, max))
    top = min(max(each.extent[1] for each in found), 1.3 * most)
    if quantity.logarithmic:
        make_logarithmic(panel, least / 1.6, most * 1.6)
    elif is_ratio:  # It is read against 1, so it need not reach down to 0.
        bottom = max(min(each.extent[0] for each in found), least / 1.3)
        padding = 0.08 * (top - bottom) or 0.1
        panel.set_ylim(max(0, bottom - padding), top + padding)
    else:
        panel.set_ylim(0, 1.06 * top or 1)


def _marks(cells: Sequence[Cell], core_counts: Sequence[int],
           marked_cores: Sequence[int]) -> dict[str, Style]:
    legend: dict[str, Style] = {}
    for count in core_counts:
        legend[counted(count, "core")] = _CORES if count in marked_cores else {"linestyle": "none"}
    if any(cell.oversubscribed for cell in cells):
        legend["oversubscribed"] = {**_HOLLOW, "marker": "o", "color": "black"}
    if any(cell.quota_limited for cell in cells):
        legend["over the CPU quota"] = _RING
    return legend
