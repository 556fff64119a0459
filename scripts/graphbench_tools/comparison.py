"""Decides, cell by cell, whether the new build is slower than the old."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum

from .command import InputError
from .estimates import Estimate, Interval
from .model import Cell, CellKey

Estimator = Callable[[Sequence[float], Sequence[float]], Estimate]


class Outcome(Enum):
    SLOWER = "SLOWER"
    FASTER = "faster"
    WITHIN_THRESHOLD = "within threshold"
    NO_CHANGE = "no significant change"
    TOO_FEW_RUNS = "too few runs to tell"
    NO_VALID_RUNS = "no valid runs"
    FAILED = "FAILED"


@dataclass(frozen=True)
class Change:
    old: Cell
    new: Cell
    ratio: Interval | None  # New throughput over old.
    outcome: Outcome


@dataclass(frozen=True)
class Comparison:
    changes: Sequence[Change]
    threshold: float
    warnings: Sequence[str]
    failed: Sequence[CellKey] = ()  # The new build has an invalid run of each.
    missing: Sequence[CellKey] = ()  # Only the old build has these.
    is_unfinished: bool = False  # One of the two sweeps has runs left.

    def count(self, outcome: Outcome) -> int:
        return sum(change.outcome is outcome for change in self.changes)


def common_keys(old: Sequence[Cell], new: Sequence[Cell]) -> list[CellKey]:
    new_keys = {cell.key for cell in new}
    keys = [cell.key for cell in old if cell.key in new_keys]
    if not keys:
        old_has, new_has = (f"cells such as {cells[0].key}" if cells else "none"
                            for cells in (old, new))
        raise InputError(f"no cell in common: OLD has {old_has}, and NEW has {new_has}")
    return keys


def compare_cells(old: Sequence[Cell], new: Sequence[Cell], estimator: Estimator,
                  threshold: float, warnings: Sequence[str] = ()) -> Comparison:
    """`threshold` is a fraction. The intervals hold for all cells at once (Bonferroni)."""
    keys = common_keys(old, new)
    before, after = ({cell.key: cell for cell in cells} for cells in (old, new))
    notes = list(warnings)
    for side, cells in (("OLD", old), ("NEW", new)):
        notes += [f"only in {side}: {cell.key}" for cell in cells if cell.key not in keys]
        notes += [f"in {side}, {cell.describe_failures()}" for cell in cells if cell.failures]

    failed = [cell.key for cell in new if cell.failures]
    # Against an old build that did no operation at all, anything would pass.
    estimates = {key: estimator(before[key].rates, after[key].rates) for key in keys
                 if any(before[key].rates) and after[key].runs}
    if not estimates and not failed:
        cause = next((note for note in notes if note.startswith("in ")), "nothing was measured")
        raise InputError(f"no cell in common has valid runs on both sides: {cause}")
    ratios = {key: estimate.as_ratio(len(estimates)) for key, estimate in estimates.items()}
    changes = [Change(before[key], after[key], ratios.get(key),
                      Outcome.FAILED if key in failed else judge(ratios.get(key), threshold))
               for key in keys]
    return Comparison(changes, threshold, notes, failed, [key for key in before if key not in keys])


def judge(ratio: Interval | None, threshold: float) -> Outcome:
    if not ratio:
        return Outcome.NO_VALID_RUNS
    if not ratio.bounds:
        return Outcome.TOO_FEW_RUNS
    low, high = ratio.bounds
    if high < 1 and ratio.value < 1 - threshold:
        return Outcome.SLOWER
    if low > 1 and ratio.value > 1 + threshold:
        return Outcome.FASTER
    if high < 1 or low > 1:
        return Outcome.WITHIN_THRESHOLD
    # An interval that could hide a slowdown of twice the threshold is no reassurance.
    return Outcome.TOO_FEW_RUNS if low < 1 - 2 * threshold else Outcome.NO_CHANGE
