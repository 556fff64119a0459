"""What a figure of measurements shows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..estimates import Interval
from ..model import Cell
from ..sweeps import Sweep


class Guide(NamedTuple):
    """A line to read the points against, such as a ratio's baseline."""

    label: str
    value: float


@dataclass(frozen=True)
class Quantity:
    label: str
    measure: Callable[[Cell], Interval | None]
    unit: float = 1
    logarithmic: bool = False
    guide: Guide | None = None

    def of(self, cell: Cell) -> Interval | None:
        """The cell's value in the axis's unit, if the axis can show it."""
        found = self.measure(cell)
        if not found or (self.logarithmic and found.value <= 0):
            return None
        low, high = found.extent
        return Interval(found.value / self.unit, (low / self.unit, high / self.unit))

    def limits(self, cells: Sequence[Cell]) -> tuple[float, float]:
        """Fitted to the means: two or three runs can give an interval many times their size."""
        found = [interval for cell in cells if (interval := self.of(cell))]
        found += [Interval(self.guide.value)] if self.guide else []
        least, most = (extreme(each.value for each in found) for extreme in (min, max))
        bottom = max(min(each.extent[0] for each in found), least / 1.3)
        top = min(max(each.extent[1] for each in found), 1.3 * most)
        if self.logarithmic:
            padding = max((top / bottom) ** 0.08, 1.01)
            return bottom / padding, top * padding
        if not self.guide:
            return 0, 1.06 * top or 1
        padding = 0.08 * (top - bottom) or 0.1  # It is read against the guide, and not against 0.
        return max(0, bottom - padding), top + padding


@dataclass(frozen=True)
class Subject:
    kind: str
    title: str
    caption: str
    sweep: Sweep[Cell]
    quantities: Sequence[Quantity]
    baseline: str | None = None  # If the quantity is a ratio to this implementation.

    @property
    def shown(self) -> Sweep[Cell]:
        """The cells that are points, with seq's at every thread count."""
        return self.sweep.with_seq_throughout().without([self.baseline])
