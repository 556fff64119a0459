"""What correctness costs: each printed graph's throughput beside its corrected version's."""

from collections.abc import Collection
from dataclasses import replace

from .estimates import mean_interval
from .merge import Results
from .model import Cell
from .names import PRINTED_IMPLS, marked
from .pairing import by_round, log_quotient
from .text import Table, millions, times

NOTE = ("A ratio below 1 is a cost. It is a net figure: the corrected graphs also have smaller "
        "vertices, and their contains_edge walks to the source alone. The check after a run counts "
        "what is in the graph, so it sees no wrong lookup. Runs that failed it keep their rates "
        "here, and enter no verdict. Brackets hold a 95% interval.")


def correction_cost_tables(results: Results) -> list[Table]:
    """A table for each sweep that timed both."""
    tables = []
    for settings, cells in results.by_settings.items():
        by_key = {cell.key: cell for cell in cells}
        pairs = [(cell, by_key.get(replace(cell.key, impl=PRINTED_IMPLS[cell.key.impl])))
                 for cell in cells if cell.key.impl in PRINTED_IMPLS]
        rows = [row for printed, corrected in pairs
                if corrected and (row := _row(printed, corrected, results.failing))]
        if rows:
            tables.append(Table(
                f"Throughput as printed and as corrected, in M ops/s: {settings}",
                ["mix", "impl", "threads", "as printed", "its check", "as corrected",
                 "corrected / printed"], rows, numeric=(2, 3, 5, 6), note=NOTE))
    return tables


def _row(printed: Cell, corrected: Cell, failing: Collection[str]) -> list[str] | None:
    rates = printed.rates + printed.labelled_rates
    before, after = mean_interval(rates), corrected.throughput
    if not before or not after:
        return None
    failed, impl = len(printed.labelled_rates), corrected.key.impl
    return [printed.key.mix, marked(impl, impl in failing), str(printed.key.threads),
            millions(before),
            f"failed in {failed} of {len(rates)}" if failed else "passed", millions(after),
            times(log_quotient(by_round(corrected.runs),
                               by_round([*printed.runs, *printed.failures])).as_ratio())]
