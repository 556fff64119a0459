"""A figure of measurements against threads: a column for each mix, a row for each quantity."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from matplotlib import ticker

from ..estimates import Interval
from ..merge import group_by
from ..model import Cell
from ..names import KNOWN_IMPLS, PAPER_MIXES, rank
from ..text import counted
from .style import GUIDE_COLOUR, Axes, Plot, Sheet, Style, impl_legend, line_style, literal

_HOLLOW: Style = {"markerfacecolor": "white", "linestyle": "none"}
_RING: Style = {"marker": "o", "markersize": 12, "markerfacecolor": "none", "linestyle": "none",
                "markeredgewidth": 0.7, "color": "black"}
_CORES: Style = {"color": GUIDE_COLOUR, "linewidth": 0.8, "linestyle": (0, (6, 3))}
_TICK_GAP = 0.06  # Of the axis.


@dataclass(frozen=True)
class Quantity:
    label: str
    measure: Callable[[Cell], Interval | None]
    unit: float = 1
    logarithmic: bool = False

    def of(self, cell: Cell) -> Interval | None:
        """The cell's value, if the axis can show it."""
        found = self.measure(cell)
        return found if found and (found.value > 0 or not self.logarithmic) else None


def draw_sweep(name: str, title: str, caption: str, cells: Sequence[Cell],
               quantities: Sequence[Quantity], core_counts: Sequence[int]) -> Plot:
    mixes = group_by(cells, lambda cell: cell.key.mix)
    impls = sorted({cell.key.impl for cell in cells}, key=lambda impl: rank(impl, KNOWN_IMPLS))
    threads = sorted({cell.key.threads for cell in cells if cell.key.impl != "seq"}) or [1]
    # A mark far from the data would squeeze it into a corner, so the legend alone names it.
    marked_cores = [count for count in core_counts
                    if len(threads) > 1 and count <= 2 * threads[-1]]
    ticks = sorted({*threads, *marked_cores})
    span = ticks[-1] - ticks[0] or 1
    # A lone thread count has the whole width of the panel to spread its points over.
    spread, padding = (0.05 * span, 0.08 * span) if len(threads) > 1 else (1, 0.55)
    shifts = _shifts(impls, spread)

    sheet = Sheet(title, len(quantities), len(mixes))
    for panels, quantity in zip(sheet.rows, quantities):
        for panel, (mix, mix_cells) in zip(panels, mixes.items()):
            for impl, line in group_by(mix_cells, lambda cell: cell.key.impl).items():
                _draw_line(panel, impl, line, quantity, shifts.get(impl, 0))
            for count in marked_cores:
                panel.axvline(count, zorder=1, **_CORES)
            panel.set_xlim(ticks[0] - padding, ticks[-1] + padding)
            panel.set_xticks(_spaced(threads, span))
            if panels is sheet.rows[0]:
                panel.set_title(literal(PAPER_MIXES.get(mix, f"Mix {mix}"), 36))
            if panels is sheet.rows[-1]:
                panel.set_xlabel("Threads")
        _scale_row(panels[0], quantity, cells)
    return sheet.finish(name, caption, _legend(impls, cells, core_counts, marked_cores))


def _shifts(impls: Sequence[str], width: float) -> dict[str, float]:
    """Small sideways steps, without which graphs of equal speed hide one another."""
    lines = [impl for impl in impls if impl != "seq"]
    step = width / max(len(lines), 6)
    return {impl: (index - (len(lines) - 1) / 2) * step for index, impl in enumerate(lines)}


def _spaced(threads: Sequence[int], span: int) -> list[int]:
    """The thread counts whose labels have room."""
    ticks = [threads[0]]
    for count in threads[1:]:
        if count - ticks[-1] >= _TICK_GAP * span:
            ticks.append(count)
    return ticks


def _draw_line(panel: Axes, impl: str, cells: Sequence[Cell], quantity: Quantity,
               shift: float) -> None:
    style = line_style(impl)
    points = [(cell, found) for cell in cells if (found := quantity.of(cell))]
    xs = [cell.key.threads + shift for cell, _ in points]
    ys = [found.value / quantity.unit for _, found in points]
    margins = [(found.margin or 0) / quantity.unit for _, found in points]
    if impl == "seq":
        for y, margin in zip(ys, margins):
            panel.axhline(y, linewidth=1, **style)
            panel.axhspan(y - margin, y + margin, color="black", alpha=0.07, linewidth=0)
        return
    panel.plot(xs, ys, **style)
    for (cell, _), x, y, margin in zip(points, xs, ys, margins):
        if margin:
            panel.plot([x, x], [y - margin, y + margin], color=style["color"], linewidth=0.8,
                       marker="_", markersize=4, alpha=0.7, zorder=1.5)
        if cell.oversubscribed:
            panel.plot(x, y, **{**style, **_HOLLOW})
        if cell.quota_limited:
            panel.plot(x, y, **_RING)


def _scale_row(panel: Axes, quantity: Quantity, cells: Sequence[Cell]) -> None:
    """Fits the axis to the means: two or three runs can give an interval many times their size."""
    found = [interval for cell in cells if (interval := quantity.of(cell))]
    values = [interval.value / quantity.unit for interval in found]
    panel.set_ylabel(quantity.label)
    if quantity.logarithmic:
        low, high = min(values, default=1) / 1.6, max(values, default=1) * 1.6
        panel.set_ylim(low, high)
        panel.set_yscale("log")
        panel.yaxis.set_major_locator(
            ticker.LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,), numticks=20))
        panel.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
        panel.yaxis.set_minor_formatter(ticker.NullFormatter())
    else:
        reach = max(((each.value + (each.margin or 0)) / quantity.unit for each in found),
                    default=0)
        panel.set_ylim(0, 1.06 * min(reach, 1.3 * max(values, default=0)) or 1)


def _legend(impls: Sequence[str], cells: Sequence[Cell], core_counts: Sequence[int],
            marked_cores: Sequence[int]) -> Mapping[str, Style]:
    legend = impl_legend(impls)
    for count in core_counts:
        legend[counted(count, "core")] = _CORES if count in marked_cores else {"linestyle": "none"}
    if any(cell.oversubscribed for cell in cells):
        legend["oversubscribed"] = {**_HOLLOW, "marker": "o", "color": "black"}
    if any(cell.quota_limited for cell in cells):
        legend["over the CPU quota"] = _RING
    return legend
