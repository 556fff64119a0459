"""The tables of a sweep: throughput, ratios, latency and counts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from . import metrics
from .axes import THREADS, UPDATES
from .baseline import Baseline
from .estimates import Interval, mean_interval
from .grid import Grid
from .model import Cell
from .names import PERCENTILES
from .sweeps import Sweep
from .text import ABSENT, Table, counted, millions, significant, times
from .work import work_table

MARKS = {"†": "more threads than CPUs", "‡": "more threads than the CPU quota",
         "!": "invalid runs left out", "~": "includes disturbed runs",
         "✗": "includes runs whose answers failed their check; enters no verdict"}


def sweep_tables(sweep: Sweep[Cell], baseline: Baseline | None = None) -> list[Table]:
    tables = [throughput_table(sweep), baseline and ratio_table(sweep, baseline),
              work_table(sweep), _tail_table(sweep),
              _count_table("Counters", sweep, metrics.counters_per_op),
              _count_table("Events", sweep, metrics.events_per_op)]
    return [table for table in tables if table]


def throughput_table(sweep: Sweep[Cell]) -> Table:
    grid = Grid(sweep)
    table = grid.table(f"Throughput in M ops/s: {sweep}", grid.rows(_throughput_entry),
                       f"Mean ± 95% interval; {_describe_runs(sweep.entries)}.")
    return _with_key(table)


def ratio_table(sweep: Sweep[Cell], baseline: Baseline) -> Table | None:
    """The baseline's own rows give its throughput, from which the others' can be worked out."""
    def entry(cell: Cell) -> str:
        if cell.key.impl == baseline.impl:
            return _throughput_entry(cell)
        ratio, partner = baseline.ratio(cell), baseline.partner(cell)
        if not partner:
            return ABSENT
        # A ratio rests on valid runs alone, so a printed graph's failed ones are left out too.
        marks = (_marks(cell) + _marks(partner)).replace("✗", "!")
        marks = "".join(mark for mark in MARKS if mark in marks)
        return f"{marks} {times(ratio) if ratio else 'failed'}".strip()

    if not baseline.has_ratios(sweep):
        return None
    grid = Grid(sweep.with_seq_throughout())
    rows, column = grid.rows(entry), len(grid.label_headings) - 1
    for row in rows:
        if row[column] == sweep.label(baseline.impl):
            row[column] += " (M ops/s)"
    return _with_key(grid.table(
        f"Throughput relative to {baseline.impl}: {sweep}", rows,
        "Above 1 is faster. Brackets hold a 95% interval, paired by round within a sweep; "
        f"{_describe_runs(sweep.entries)}."))


def used_marks(table: Table) -> list[str]:
    """What each mark on the table's figures means."""
    figures = "".join(row[column] for row in table.rows for column in table.numeric)
    return [f"{mark} {meaning}." for mark, meaning in MARKS.items() if mark in figures]


def _with_key(table: Table) -> Table:
    return replace(table, note=" ".join([table.note, *used_marks(table)]))


def _throughput_entry(cell: Cell) -> str:
    rate = mean_interval(cell.rates + cell.labelled_rates)
    return f"{_marks(cell)} {millions(rate) if rate else 'failed'}".strip()


def _marks(cell: Cell) -> str:
    applies = (cell.oversubscribed, cell.quota_limited, cell.has_unexpected_failures,
               bool(cell.disturbances), bool(cell.labelled_rates))
    return "".join(mark for mark, applied in zip(MARKS, applies) if applied)


def _describe_runs(cells: Sequence[Cell]) -> str:
    fewest, most = (extreme(len(cell.runs) for cell in cells) for extreme in (min, max))
    runs = ("" if fewest == most else f"{fewest} to ") + counted(most, "valid run")
    return f"{runs} a cell" + (" (one run has no interval)" if fewest == 1 else "")


def _tail_table(sweep: Sweep[Cell]) -> Table | None:
    def column(values: Iterable[Interval | None]) -> list[str]:
        return [significant(each.value) if each else ABSENT for each in values]

    settings, axis = sweep.settings, sweep.axis
    if not settings.latency and not settings.stall_ms:
        return None
    cells = [cell for _, line in Grid(sweep).lines() for cell in line.values()]
    columns = {"mix": [cell.key.mix for cell in cells],
               "impl": [sweep.label(cell.key.impl) for cell in cells],
               "threads": [str(cell.key.threads) for cell in cells]}
    if axis not in (THREADS, UPDATES):
        columns[axis.name] = [f"{axis.value(cell.key):,.12g}" for cell in cells]
    if settings.stall_ms:
        rates = map(metrics.others_throughput, cells)
        columns["others, M ops/s"] = [millions(rate) if rate else ABSENT for rate in rates]
    if settings.latency:
        for name in PERCENTILES:
            columns[f"{name}, ns"] = column(metrics.latency_ns(name, cell) for cell in cells)
    columns["peak MiB"] = column(map(metrics.peak_mebibytes, cells))
    return Table(f"{'Stalls' if settings.stall_ms else 'Latency'}: {sweep}", list(columns),
                 list(zip(*columns.values())), numeric=range(2, len(columns)))


def _count_table(title: str, sweep: Sweep[Cell],
                 per_op: Callable[[Cell], Mapping[str, float]]) -> Table | None:
    """Ordered by count, so that rivals' figures for one count lie next to each other."""
    grid, positions = Grid(sweep), sweep.positions
    lines = [(labels, {at: per_op(cell) for at, cell in line.items()})
             for labels, line in grid.lines()]
    rows = []
    for name in dict.fromkeys(name for _, line in lines for each in line.values() for name in each):
        for labels, line in lines:
            rates = [line.get(at, {}).get(name) for at in positions]
            if any(rates):
                rows.append([name, *labels, *map(_count_entry, rates)])
    if not rows:
        return None
    header = ["count", *grid.label_headings, *grid.headings.values()]
    return Table(f"{title} for each operation: {sweep}", header, rows,
                 range(len(header) - len(positions), len(header)),
                 "The valid runs' total over their operations. Rows of zeros are left out.")


def _count_entry(rate: float | None) -> str:
    if rate is None:
        return ABSENT
    return f"{rate:.2e}" if 0 < rate < 1e-3 else significant(rate)
