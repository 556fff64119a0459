"""An analysis as tables."""

import statistics
from collections.abc import Collection, Sequence
from dataclasses import replace

from .analysis import Analysis
from .text import ABSENT, Table, significant


def analysis_tables(analysis: Analysis, failing: Collection[str] = ()) -> list[Table]:
    mark = "; wf-hash fails verify" if "wf-hash" in failing else ""
    return [replace(table, title=table.title + mark)
            for table in (_kernel_table(analysis), _writer_table(analysis)) if table.rows]


def _kernel_table(analysis: Analysis) -> Table:
    rows = [[times.kernel + (" !" if times.errors else ""), str(times.writers),
             _median([run.seconds for run in times.runs], 1e3),
             _median([run.csr_seconds for run in times.runs if run.csr_seconds], 1e3),
             _median(times.times_csr()), _median(times.times_csr(in_all=True))]
            for times in analysis.kernels]
    note = "Medians. \"In all\" adds taking, indexing and releasing the snapshot."
    if any(times.errors for times in analysis.kernels):
        note += " ! Wrong answers, whose runs are left out."
    return Table(f"Traversals against a static CSR: {analysis}",
                 ["kernel", "writers", "ms", "CSR, ms", "× CSR", "× CSR in all"], rows,
                 numeric=range(1, 6), note=note)


def _writer_table(analysis: Analysis) -> Table:
    rows = [[("† " if rates.oversubscribed else "") + str(rates.writers),
             _median(rates.alone, 1e-6), _median(rates.beside, 1e-6), _median(rates.shares_kept)]
            for rates in analysis.writers]
    note = "Medians. The reader takes snapshots and scans them without pause."
    if any(rates.oversubscribed for rates in analysis.writers):
        note += " † With the reader, more threads than CPUs."
    return Table(f"Writers, in M updates/s: {analysis}",
                 ["writers", "alone", "beside a reader", "share kept"], rows, numeric=range(4),
                 note=note)


def _median(sample: Sequence[float], factor: float = 1) -> str:
    return significant(statistics.median(sample) * factor) if sample else ABSENT
