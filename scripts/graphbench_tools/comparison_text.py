"""A comparison as text or Markdown."""

import statistics
from collections.abc import Sequence

from .comparison import Change, Comparison, Outcome
from .model import Cell
from .text import ABSENT, Table, counted, escape_markdown, significant


def as_text(comparison: Comparison, gaps: Sequence[str]) -> str:
    warnings = "\n".join(f"warning: {warning}" for warning in comparison.warnings)
    parts = [_table(comparison).as_text(), warnings, _summary(comparison, gaps)]
    return "\n\n".join(filter(None, parts))


def as_markdown(comparison: Comparison, gaps: Sequence[str]) -> str:
    warnings = "\n".join(f"- Warning: {escape_markdown(each)}" for each in comparison.warnings)
    parts = [f"**{_summary(comparison, gaps)}**", _table(comparison).as_markdown(), warnings]
    return "\n\n".join(filter(None, parts))


def _table(comparison: Comparison) -> Table:
    return Table("", ["cell", "old", "new", "change", "interval", "runs", "verdict"],
                 list(map(_row, comparison.changes)), numeric=range(1, 6),
                 note="Median throughput in M ops/s. The intervals hold together at 95%.")


def _row(change: Change) -> list[str]:
    ratio = change.ratio
    return [str(change.old.key), _median(change.old), _median(change.new),
            _percent(ratio.value) if ratio else ABSENT,
            " to ".join(map(_percent, ratio.bounds)) if ratio and ratio.bounds else ABSENT,
            f"{len(change.old.runs)}/{len(change.new.runs)}", change.outcome.value]


def _median(cell: Cell) -> str:
    return significant(statistics.median(cell.rates) / 1e6) if cell.runs else ABSENT


def _percent(ratio: float) -> str:
    return f"{ratio - 1:+.1%}" if ratio < 1e4 else "+∞"


def _summary(comparison: Comparison, gaps: Sequence[str]) -> str:
    cells = counted(len(comparison.changes), "cell")
    limit = f"by more than {100 * comparison.threshold:g}%"
    sentences = []
    if failed := len(comparison.failed):
        sentences.append(f"Failure: NEW has invalid runs in {counted(failed, 'cell')}.")
    if slower := comparison.count(Outcome.SLOWER):
        sentences.append(f"Regression: {slower} of {cells} significantly slower, {limit}.")
    if gaps:
        sentences.append(f"Undecided: {'; '.join(gaps)}.")
    if not sentences:
        sentences.append(f"No significant slowdown {limit} found in {cells}.")
    sentences += [f"{counted(count, 'cell')} had {outcome.value}."
                  for outcome in (Outcome.TOO_FEW_RUNS, Outcome.NO_VALID_RUNS)
                  if (count := comparison.count(outcome))]
    return " ".join(sentences)
