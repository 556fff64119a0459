"""A comparison as text, Markdown or JSON."""

import json
import statistics
from collections.abc import Sequence

from .comparison import Change, Comparison, Outcome
from .gate import exit_status
from .model import Cell, Method
from .text import ABSENT, Table, counted, escape_markdown, significant


def as_text(comparison: Comparison, gaps: Sequence[str]) -> str:
    warnings = "\n".join(f"warning: {warning}" for warning in comparison.warnings)
    parts = [_table(comparison).as_text(), warnings, _summary(comparison, gaps)]
    return "\n\n".join(filter(None, parts))


def as_markdown(comparison: Comparison, gaps: Sequence[str]) -> str:
    warnings = "\n".join(f"- Warning: {escape_markdown(each)}" for each in comparison.warnings)
    parts = [f"**{_summary(comparison, gaps)}**", _table(comparison).as_markdown(), warnings]
    return "\n\n".join(filter(None, parts))


def as_json(comparison: Comparison, gaps: Sequence[str]) -> str:
    return json.dumps({
        "exit_status": exit_status(comparison, gaps),
        "summary": _summary(comparison, gaps),
        "threshold": comparison.threshold,
        "paired": comparison.method.is_paired,
        "turns": bool(comparison.method.turns),
        "cells": list(map(_cell_record, comparison.changes)),
        "undecided": gaps,
        "warnings": comparison.warnings}, indent=2)


def _cell_record(change: Change) -> dict[str, object]:
    key, ratio = change.old.key, change.ratio
    return {"name": str(key), "impl": key.impl, "mix": key.mix, "keys": key.settings.keys,
            "threads": key.threads, "verdict": change.outcome.value,
            "ratio": ratio and ratio.value, "interval": ratio and ratio.bounds,
            "old": change.old.rates, "new": change.new.rates}


def _describe(method: Method) -> str:
    if not method.is_paired:
        return ""
    return " The runs of a pair " + ("took turns." if method.turns else "followed each other.")


def _table(comparison: Comparison) -> Table:
    return Table("", ["cell", "old", "new", "change", "interval", "runs", "verdict"],
                 list(map(_row, comparison.changes)), numeric=range(1, 6),
                 note="Median throughput in M ops/s. The intervals hold together at 95%."
                      + _describe(comparison.method))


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
    vague = [change for change in comparison.changes if change.outcome is Outcome.TOO_FEW_RUNS]
    if vague:
        sentences.append(f"Inconclusive: {len(vague)} of {cells} had too few runs to tell"
                         f"{_not_ruled_out(vague)}.")
    if not sentences:
        sentences.append(f"No significant slowdown {limit} found in {cells}.")
    if unmeasured := comparison.count(Outcome.NO_VALID_RUNS):
        sentences.append(f"{counted(unmeasured, 'cell')} had no valid runs.")
    if comparison.disturbed_runs:
        sentences.append(f"Disturbed: {counted(comparison.disturbed_runs, 'run')}.")
    return " ".join(sentences)


def _not_ruled_out(changes: Sequence[Change]) -> str:
    lows = [change.ratio.bounds[0] for change in changes if change.ratio and change.ratio.bounds]
    return f", and a slowdown of {1 - min(lows):.0%} is not ruled out" if lows else ""
