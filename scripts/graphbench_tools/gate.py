"""Turns a comparison into an exit status. Want of data must never look like a pass."""

from collections.abc import Sequence

from .command import EXIT_BAD_INPUT, EXIT_CHECK_FAILED, EXIT_DONE
from .comparison import Change, Comparison, Outcome
from .text import counted


def gaps(comparison: Comparison, allow_missing: bool, strict: bool) -> list[str]:
    """The reasons why the comparison cannot clear the new build."""
    found = []
    if not allow_missing:
        if comparison.missing:
            found.append(f"NEW lacks {counted(len(comparison.missing), 'cell')} of OLD")
        if unmeasured := comparison.count(Outcome.NO_VALID_RUNS):
            found.append(f"there is nothing to compare with in {counted(unmeasured, 'cell')}")
        if comparison.is_unfinished:
            found.append("a sweep is unfinished")
        if found:
            found[-1] += " (see --allow-missing)"
    if disturbed := comparison.count(Outcome.DISTURBED):
        found.append(f"too many runs were disturbed in {counted(disturbed, 'cell')}")
    doubtful = sum(strict or _is_suspect(change, comparison.threshold)
                   for change in comparison.changes if change.outcome is Outcome.TOO_FEW_RUNS)
    if doubtful:
        found.append(f"more runs are needed of {counted(doubtful, 'cell')}")
    return found


def exit_status(comparison: Comparison, found_gaps: Sequence[str]) -> int:
    if comparison.failed or comparison.count(Outcome.SLOWER):
        return EXIT_CHECK_FAILED
    return EXIT_BAD_INPUT if found_gaps else EXIT_DONE


def _is_suspect(change: Change, threshold: float) -> bool:
    """Whether a cell with too few runs has no interval at all, or looks too slow to pass."""
    if change.old.runs == change.new.runs:
        return False  # A file against a copy of itself.
    ratio = change.ratio
    return not ratio or not ratio.bounds or ratio.value < 1 - threshold
