"""Decides, cell by cell, whether the new build is slower than the old."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from .command import InputError
from .estimates import Estimate, Interval, log_ratio, paired_log_ratio
from .merge import coarse_turns
from .model import Cell, CellKey, Method


class Outcome(Enum):
    SLOWER = "SLOWER"
    FASTER = "faster"
    WITHIN_THRESHOLD = "within threshold"
    NO_CHANGE = "no significant change"
    TOO_FEW_RUNS = "too few runs to tell"
    NO_VALID_RUNS = "no valid runs"
    DISTURBED = "disturbed"
    FAILED = "FAILED"


@dataclass(frozen=True)
class Change:
    old: Cell  # With the runs that were used.
    new: Cell
    ratio: Interval | None  # New throughput over old.
    outcome: Outcome


@dataclass(frozen=True)
class Comparison:
    changes: Sequence[Change]
    method: Method
    threshold: float
    warnings: Sequence[str]
    failed: Sequence[CellKey] = ()  # The new build has an invalid run of each.
    missing: Sequence[CellKey] = ()  # Only the old build has these.
    is_unfinished: bool = False  # One of the two sweeps has runs left.
    disturbed_runs: int = 0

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


def usable_runs(old: Cell, new: Cell, method: Method) -> tuple[Cell, Cell]:
    """Leaves out runs whose partner failed, and disturbed ones if enough remain."""
    if not method.is_paired:
        return _undisturbed(old), _undisturbed(new)
    partners = {run.seed: run for run in new.runs}
    pairs = [(run, partners[run.seed]) for run in old.runs if run.seed in partners]
    quiet = [pair for pair in pairs if not any(run.disturbed for run in pair)]
    # Work that never lets up holds back both sides of every pair, so their ratio still stands.
    kept = quiet if len(quiet) >= max(2, len(pairs) / 2) else pairs
    return (replace(old, runs=tuple(run for run, _ in kept)),
            replace(new, runs=tuple(run for _, run in kept)))


def _undisturbed(cell: Cell) -> Cell:
    quiet = tuple(run for run in cell.runs if not run.disturbed)
    return replace(cell, runs=quiet) if len(quiet) >= 2 else cell


def estimate(old: Cell, new: Cell, method: Method) -> Estimate:
    return (paired_log_ratio if method.is_paired else log_ratio)(old.rates, new.rates)


def compare_cells(old: Sequence[Cell], new: Sequence[Cell], method: Method, threshold: float,
                  warnings: Sequence[str] = ()) -> Comparison:
    """`threshold` is a fraction. The intervals hold for all cells at once (Bonferroni)."""
    keys = common_keys(old, new)
    failures, others = [], [*warnings, *coarse_turns(new)]
    for side, cells in (("OLD", old), ("NEW", new)):
        failures += [f"in {side}, {cell.describe_failures()}" for cell in cells if cell.failures]
        others += [f"only in {side}: {cell.key}" for cell in cells if cell.key not in keys]
        others += [f"in {side}, {cell.describe_disturbances()}"
                   for cell in cells if cell.disturbances]

    before, after = ({cell.key: cell for cell in cells} for cells in (old, new))
    used = {key: usable_runs(before[key], after[key], method) for key in keys}
    failed = [cell.key for cell in new
              if not all(failure.is_only_suspended for failure in cell.failures)]
    # Against an old build that did no operation at all, anything would pass.
    estimates = {key: estimate(*sides, method) for key, sides in used.items()
                 if any(sides[0].rates) and sides[1].runs}
    if not estimates and not failed:
        cause = failures[0] if failures else "nothing was measured"
        raise InputError(f"no cell in common has valid runs on both sides: {cause}")

    def change(old: Cell, new: Cell) -> Change:
        found = estimates.get(old.key)
        ratio = found.as_ratio(method.intervals(len(estimates))) if found else None
        if old.key in failed:
            return Change(old, new, ratio, Outcome.FAILED)
        is_spoiled = (old.disturbances or new.disturbances) and old.runs != new.runs
        if ratio and is_spoiled and not method.is_paired:
            return Change(old, new, ratio, Outcome.DISTURBED)
        return Change(old, new, ratio, judge(ratio, threshold))

    return Comparison([change(*sides) for sides in used.values()], method, threshold,
                      others + failures, failed, [key for key in before if key not in keys],
                      disturbed_runs=sum(len(cell.disturbances) for cell in (*old, *new)))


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
