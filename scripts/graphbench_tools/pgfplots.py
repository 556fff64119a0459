"""A table for pgfplots: a row for each position and columns for each line, so that a plot needs
no filter."""

from collections.abc import Mapping, Sequence

from .axes import THREADS, Position
from .baseline import Baseline
from .estimates import Interval
from .model import Cell
from .sweeps import Sweep
from .text import slug, unused_name
from .view import View

Columns = dict[str, list[str]]


def as_pgfplots(view: View) -> str:
    sweeps = [sweep for sweep in view.sweeps if sweep.axis is view.axis]
    positions = sorted({position for sweep in sweeps for position in sweep.positions})
    columns = {view.axis.identifier: [f"{position.value:.12g}" for position in positions]}
    if len({position.value for position in positions}) < len(positions):
        columns["mix"] = [slug(position.mix) for position in positions]
    for name, line in _named_lines(view, sweeps).items():
        rates = [line[at].throughput if at in line else None for at in positions]
        columns[name] = [_number(rate.value if rate else None, ".1f") for rate in rates]
        columns[f"{name}.error"] = [_number(rate.margin if rate else None, ".1f") for rate in rates]
    if view.baseline:
        compared = [sweep.with_seq_throughout() for sweep in sweeps]
        for name, line in _named_lines(view, compared).items():
            columns |= _ratio_columns(name, [line.get(at) for at in positions], view.baseline)
    wrong = sorted({cell.key.impl for cell in view.cells}.intersection(view.failing))
    comments = [["#", slug(impl), "fails verify"] for impl in wrong]
    return "".join(" ".join(row) + "\n"
                   for row in [list(columns), *zip(*columns.values()), *comments])


def _named_lines(view: View, sweeps: Sequence[Sweep[Cell]]) -> dict[str, Mapping[Position, Cell]]:
    """A name has the thread count only if there are several."""
    names_threads = len({count for sweep in sweeps for count in sweep.thread_counts}) > 1
    named: dict[str, Mapping[Position, Cell]] = {}
    for sweep in sweeps:
        for (mix, threads), lines in sweep.panels.items():
            parts = [*([] if mix is None else [mix]), sweep.settings.keys,
                     *([f"{threads}t"] if names_threads and sweep.axis is not THREADS else []),
                     *view.departures(sweep)]
            for impl, line in lines.items():
                named[unused_name(".".join(map(slug, [impl, *parts])), named)] = line
    return named


def _ratio_columns(name: str, cells: Sequence[Cell | None], baseline: Baseline) -> Columns:
    """A ratio's interval is longer above than below, so each side has a column."""
    def parts(ratio: Interval | None) -> tuple[float | None, ...]:
        if not ratio or not ratio.bounds:
            return ratio.value if ratio else None, None, None
        return ratio.value, ratio.value - ratio.bounds[0], ratio.bounds[1] - ratio.value

    rows = [parts(baseline.ratio(cell) if cell else None) for cell in cells]
    return {f"{name}.{ending}": [_number(value, ".6g") for value in column]
            for ending, column in zip(("ratio", "ratio.minus", "ratio.plus"), zip(*rows))}


def _number(value: float | None, form: str) -> str:
    return "nan" if value is None else format(value, form)
