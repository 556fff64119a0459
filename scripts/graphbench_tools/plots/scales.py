"""Where a sweep's positions lie across a panel, and the scales up its side."""

import math
from collections.abc import Sequence

from matplotlib import ticker

from ..axes import THREADS, VERTICES, Position
from ..names import PAPER_MIXES
from ..sweeps import Entry, Panel, Sweep
from ..text import counted
from .style import Axes, Look, literal

LOG_SPAN = 30  # Sizes this far apart would crowd one end of a linear axis.
LETTER_INCHES = 0.07


class Horizontal:
    """The horizontal axis of every panel of one figure."""

    def __init__(self, sweep: Sweep[Entry], look: Look, marks: Sequence[int] = ()) -> None:
        """`marks` are values that it must reach, besides the sweep's."""
        self._axis = sweep.axis
        positions = ([Position(count) for count in sweep.thread_counts] if sweep.axis is THREADS
                     else sweep.positions)
        values = [position.value for position in positions]
        # Mixes with one share of updates would hide each other, so then all are spaced evenly.
        self._is_ranked = len(set(values)) < len(values)
        self._places = dict(zip(positions, range(len(values)) if self._is_ranked else values))
        self._is_log = not self._is_ranked and any(values) and look.is_log(
            "x", by_default=sweep.axis is VERTICES and values[-1] >= LOG_SPAN * values[0])
        reach = [*self._places.values(), *marks]
        self._ends = [min(reach), max(reach)]

    def place(self, position: Position) -> float:
        return self._places.get(position, position.value)

    def shifted(self, panel: Axes, place: float, share: float) -> float:
        """The place, moved along a prepared panel by a share of the data's span."""
        if not share:
            return place
        scale = panel.xaxis.get_transform()
        low, high, scaled = scale.transform([*self._ends, place])
        return float(scale.inverted().transform([scaled + share * (high - low or 1)])[0])

    @property
    def is_lone(self) -> bool:
        return len(self._places) == 1

    def prepare(self, panel: Axes, inches: float, is_labelled: bool = True) -> None:
        if self._is_log and self._ends[0] > 0:
            panel.set_xscale("log")
        elif self._is_log:  # Zero has no logarithm, so the axis is linear up to the next value.
            panel.set_xscale("symlog", linthresh=min(filter(None, self._places.values())),
                             linscale=0.4)
        padding = 0.55 if self.is_lone else 0.08
        panel.set_xlim(self.shifted(panel, self._ends[0], -padding),
                       self.shifted(panel, self._ends[1], padding))
        panel.xaxis.set_minor_locator(ticker.NullLocator())
        if self._is_ranked:
            panel.set_xticks(list(self._places.values()),
                             [literal(f"{each.mix} ({each.value:g})", 40) for each in self._places],
                             rotation=35, ha="right", rotation_mode="anchor", fontsize="small")
        else:
            ticks = self._with_room(panel, inches)
            panel.set_xticks(ticks, list(map(self._label, ticks)))
        if is_labelled:
            panel.set_xlabel(self._axis.title)

    def _with_room(self, panel: Axes, inches: float) -> list[float]:
        """The values whose labels keep clear of the one before."""
        scale = panel.xaxis.get_transform()
        low, high = scale.transform(panel.get_xlim())
        ticks: list[float] = []
        edge = -math.inf
        for value in self._places.values():
            centre = (scale.transform([value])[0] - low) / (high - low) * 0.85 * inches
            half = (len(self._label(value)) + 1) * LETTER_INCHES / 2
            if centre - half >= edge:
                ticks.append(value)
                edge = centre + half
        return ticks

    def _label(self, value: float) -> str:
        if self._axis is VERTICES:
            for unit, suffix in ((1e6, "M"), (1e3, "k")):
                # 2000 is 2k and 65536 is 65.5k, but 2048 is no shorter as 2.05k.
                if value >= unit and (value >= 10_000 or value % 100 == 0):
                    return f"{float(f'{value / unit:.3g}'):g}{suffix}"
        return f"{value:.12g}"


def panel_title(panel: Panel) -> str:
    mix = [] if panel.mix is None else [PAPER_MIXES.get(panel.mix, f"Mix {panel.mix}")]
    return ", ".join(mix + ([counted(panel.threads, "thread")] if panel.threads else []))


def make_logarithmic(panel: Axes, low: float, high: float) -> None:
    """Gives the vertical axis these limits, and round ticks in plain figures."""
    panel.set_ylim(low, high)
    panel.set_yscale("log")
    panel.yaxis.set_major_locator(
        ticker.MaxNLocator(5, steps=[1, 2, 5, 10]) if high / low < 2.5
        else ticker.LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,), numticks=20))
    panel.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
    panel.yaxis.set_minor_formatter(ticker.NullFormatter())
