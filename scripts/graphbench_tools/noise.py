"""A sweep's noise floor: the ratio between two timings of one graph, which should be 1.

It is worked out as the ratios of the paper's claims are, so it also tests their intervals.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from .estimates import Estimate, Interval, log_ratio, weighted_sum
from .model import Cell, Settings
from .text import times


@dataclass(frozen=True)
class NoiseFloor:
    settings: Settings
    impl: str
    cells: int
    ratio: Interval  # The control over the graph itself: the geometric mean over the cells.
    extremes: tuple[float, float]  # The lowest and the highest ratio of one cell.

    @property
    def is_biased(self) -> bool:
        return bool(self.ratio.bounds and not self.ratio.bounds[0] <= 1 <= self.ratio.bounds[1])

    @property
    def warning(self) -> str:
        return (f"noise floor: with {self.settings}, {self.impl} ran at {times(self.ratio)} of its "
                "own rate. That interval leaves out 1, so the others may be too narrow as well")


def noise_floors(cells: Sequence[Cell], controls: Sequence[Cell]) -> list[NoiseFloor]:
    originals = {cell.key: cell for cell in cells if cell.runs}
    ratios: dict[tuple[Settings, str], list[Estimate]] = defaultdict(list)
    for control in controls:
        if control.runs and (original := originals.get(control.key)):
            ratios[control.key.settings, control.key.impl].append(
                log_ratio(original.rates, control.rates))
    return [_noise_floor(settings, impl, found) for (settings, impl), found in ratios.items()]


def _noise_floor(settings: Settings, impl: str, ratios: Sequence[Estimate]) -> NoiseFloor:
    mean = weighted_sum([(1 / len(ratios), ratio) for ratio in ratios])
    values = [math.exp(ratio.value) for ratio in ratios]
    return NoiseFloor(settings, impl, len(ratios), mean.as_ratio(), (min(values), max(values)))
