"""Where a sweep's positions lie across a panel, and the scales up its side."""

import math
from collections.abc import Sequence

import numpy
from matplotlib import ticker

from ..axes import THREADS, VERTICES, Position
from ..names import PAPER_MIXES
from ..sweeps import Entry, Panel, Sweep
from ..text import counted
from .style import Axes, Look, Style, literal

LOG_SPAN = 30  # Sizes this far apart would crowd one end of a linear axis.
LETTER_INCHES = 0.065
CROWDED: Style = {"color": "0.93", "linewidth": 7}  # The ground of oversubscribed points.


class Horizontal:
    """The horizontal axis of every panel of one figure.

    Beyond the CPU count, threads take turns, which is another experiment. So an axis of threads is
    split there: those counts go on a grey ground, and the others get at least half of the room.
    """

    def __init__(self, sweep: Sweep[Entry], look: Look, cpus: int) -> None:
        self._axis, self._cpus = sweep.axis, cpus
        positions = ([Position(count) for count in sweep.thread_counts] if sweep.axis is THREADS
                     else sweep.positions)
        values = [position.value for position in positions]
        # Mixes with one share of updates would hide each other, so then all are spaced evenly.
        self._is_ranked = len(set(values)) < len(values)
        self._places = dict(zip(positions, range(len(values)) if self._is_ranked else values))
        self._is_log = not self._is_ranked and any(values) and look.is_log(
            "x", by_default=sweep.axis is VERTICES and values[-1] >= LOG_SPAN * values[0])
        self._ends = [min(self._places.values()), max(self._places.values())]
        self.is_split = sweep.axis is THREADS and values[0] <= cpus < values[-1]

    def is_apart(self, position: Position) -> bool:
        return self.is_split and position.value > self._cpus

    def place(self, position: Position) -> float:
        return self._places.get(position, position.value)

    def shifted(self, panel: Axes, place: float, share: float) -> float:
        """The place, moved along a prepared panel by a share of the data's span."""
        if not share:
            return place
        scale = panel.xaxis.get_transform()
        low, high, scaled = scale.transform([*self._ends, place])
        return float(scale.inverted().transform([scaled + share * (high - low or 1)])[0])

    def prepare(self, panel: Axes, inches: float, is_labelled: bool = True) -> None:
        if self.is_split:
            self._split(panel)
        elif self._is_log and self._ends[0] > 0:
            panel.set_xscale("log")
        elif self._is_log:  # Zero has no logarithm, so the axis is linear up to the next value.
            panel.set_xscale("symlog", linthresh=min(filter(None, self._places.values())),
                             linscale=0.4)
        padding = 0.55 if len(self._places) == 1 else 0.08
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

    def _split(self, panel: Axes) -> None:
        def spread(counts: Sequence[float], start: float, width: float) -> list[float]:
            scaled = numpy.log(counts) if self._is_log else numpy.array(counts)
            return list(start + width * (scaled - scaled[0]) / (scaled[-1] - scaled[0] or 1))

        counts = list(self._places.values())
        near = [count for count in counts if count <= self._cpus]
        far = counts[len(near):]
        far_width = len(far) - 1
        near_width = max(len(near) - 1, far_width) if len(near) > 1 else 0
        gap = max(near_width + far_width, 1) / 4
        total = near_width + gap + far_width
        # A knot beyond each end leaves room for the margins.
        values = [near[0] - 1, *counts, far[-1] + 1]
        places = [-total, *spread(near, 0, near_width), *spread(far, near_width + gap, far_width),
                  2 * total]
        panel.set_xlim(self._ends)  # The default limits may both lie beyond the first knot.
        panel.set_xscale("function", functions=(lambda x: numpy.interp(x, values, places),
                                                lambda x: numpy.interp(x, places, values)))
        panel.axvspan((near[-1] + far[0]) / 2, values[-1], color=CROWDED["color"], linewidth=0,
                      zorder=0)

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


def set_scale(panel: Axes, direction: str, limits: tuple[float, float], is_log: bool,
              suffix: str = "") -> None:
    """Gives the "x" or "y" axis these limits and, if it is logarithmic, ticks in plain figures."""
    panel.set(**{f"{direction}lim": limits})
    if not is_log:
        return
    panel.set(**{f"{direction}scale": "log"})
    axis, span = getattr(panel, f"{direction}axis"), limits[1] / limits[0]
    is_across = direction == "x"  # Then labels need more room.
    if span < 4:
        axis.set_major_locator(ticker.MaxNLocator(4 if is_across else 6, steps=[1, 2, 5, 10]))
    elif span < (50 if is_across else 300):
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5), numticks=20))
    else:
        axis.set_major_locator(ticker.LogLocator(100 if is_across and span > 3000 else 10,
                                                 numticks=20))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}" + suffix))
    axis.set_minor_locator(ticker.NullLocator())
