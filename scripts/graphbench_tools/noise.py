"""A sweep's noise floor: the ratio between two timings of one graph, which should be 1.

It is worked out as the ratios of the paper's claims are, so it also tests their intervals.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from .estimates import Interval
from .model import Cell, Settings
from .pairing import Rates, by_round, log_product, log_quotient
from .text import times

CLOSE = 0.05


@dataclass(frozen=True)
class NoiseFloor:
    settings: Settings
    impl: str
    cells: int
    ratio: Interval  # The control over the graph itself: the geometric mean over the cells.
    extremes: tuple[float, float]  # The lowest and the highest ratio of one cell.
    close_cells: int  # Those whose ratio is within CLOSE of 1.

    @property
    def is_biased(self) -> bool:
        low, high = self.ratio.bounds or (1, 1)
        return round(low, 9) > 1 or round(high, 9) < 1  # An interval of no width may miss by a bit.

    @property
    def warning(self) -> str:
        return (f"noise floor: with {self.settings}, {self.impl} ran at {times(self.ratio)} of its "
                "own rate. That interval leaves out 1, so the others may be too narrow as well")


def noise_floors(cells: Sequence[Cell], controls: Sequence[Cell]) -> list[NoiseFloor]:
    originals = {cell.key: cell for cell in cells if cell.runs}
    twins: dict[tuple[Settings, str], list[tuple[Rates, Rates]]] = defaultdict(list)
    for control in controls:
        if control.runs and (original := originals.get(control.key)):
            twins[control.key.settings, control.key.impl].append(
                (by_round(control.runs), by_round(original.runs)))
    return [_noise_floor(settings, impl, found) for (settings, impl), found in twins.items()]


def _noise_floor(settings: Settings, impl: str, twins: Sequence[tuple[Rates, Rates]]) -> NoiseFloor:
    mean = log_product([(sign / len(twins), rates)
                        for pair in twins for sign, rates in zip((1, -1), pair)])
    values = [math.exp(log_quotient(*pair).value) for pair in twins]
    return NoiseFloor(settings, impl, len(twins), mean.as_ratio(), (min(values), max(values)),
                      sum(abs(value - 1) <= CLOSE for value in values))
