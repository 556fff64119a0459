"""The report's tables, for the terminal, HTML and Markdown alike."""

from collections.abc import Sequence

from . import metrics
from .estimates import Interval, mean_interval
from .merge import Results, group_by
from .model import Cell, Context, Settings
from .names import PERCENTILES
from .noise import CLOSE
from .text import ABSENT, Table, counted, millions, significant, times

MARKS = {"†": "more threads than CPUs", "‡": "more threads than the CPU quota",
         "!": "invalid runs left out", "~": "includes disturbed runs",
         "✗": "includes runs whose answers failed their check; enters no verdict"}


def sweep_tables(settings: Settings, cells: Sequence[Cell]) -> list[Table]:
    tables = [_throughput_table(settings, cells)]
    if settings.latency or settings.stall_ms:
        tables.append(_tail_table(settings, cells))
    return tables


def noise_table(results: Results) -> Table:
    rows = [[str(floor.settings), floor.impl, str(floor.cells), times(floor.ratio),
             f"{floor.extremes[0]:.2f}× to {floor.extremes[1]:.2f}×",
             f"{floor.close_cells} of {floor.cells}"]
            for floor in results.noise_floors]
    return Table("Noise floor: one graph timed twice, as if it were two",
                 ["sweep", "impl", "cells", "mean ratio", "single cells", f"within {CLOSE:.0%}"],
                 rows, numeric=(2, 3, 4, 5),
                 note="The true ratio is 1. A ratio between two graphs that is no further from 1 "
                      "than these says nothing about the graphs. Brackets hold a 95% interval.")


def verification_table(results: Results) -> Table:
    rows = [[entry.impl, f"{entry.histories:,}", f"{entry.violations:,}", entry.replay or ABSENT]
            for entry in results.verifications]
    return Table("Histories checked for linearizability",
                 ["impl", "histories", "violations", "replay"], rows, numeric=(1, 2))


def progress_table(results: Results) -> Table:
    rows = [[entry.impl, entry.verdict, ", ".join(entry.outrun) or ABSENT,
             entry.garbage.replace("_", " ") or ABSENT]
            for entry in results.progress]
    return Table("Progress under an adversarial scheduler",
                 ["impl", "verdict", "outrun by insertions", "garbage under a stall"], rows)


def machine_table(results: Results) -> Table:
    """Every value that the files record, so that differing machines show side by side."""
    facts = [fact for document in results.documents for fact in _facts(document.context)]
    rows = [[name, "; ".join(dict.fromkeys(value for _, value in group))]
            for name, group in group_by(facts, lambda fact: fact[0]).items()]
    return Table("", ["property", "value"], rows or [["Machine", "not recorded"]])


def files_table(results: Results) -> Table:
    rows = [[document.source, document.context.date or ABSENT,
             ABSENT if document.context.load is None else f"{document.context.load:.2f}",
             document.context.command or ABSENT] for document in results.documents]
    return Table("", ["file", "started", "load", "command"], rows, numeric=(2,))


def _throughput_table(settings: Settings, cells: Sequence[Cell]) -> Table:
    threads = sorted({cell.key.threads for cell in cells})
    rows = []
    for (mix, impl), line in group_by(cells, lambda cell: (cell.key.mix, cell.key.impl)).items():
        entries = {cell.key.threads: _throughput_entry(cell) for cell in line}
        rows.append([mix, impl, *(entries.get(count, ABSENT) for count in threads)])
    used = "".join(map(_marks, cells))
    notes = [f"Mean ± 95% interval; {_describe_runs(cells)}.",
             *(f"{mark} {meaning}." for mark, meaning in MARKS.items() if mark in used)]
    return Table(f"Throughput in M ops/s: {settings}",
                 ["mix", "impl", *(counted(count, "thread") for count in threads)], rows,
                 numeric=range(2, 2 + len(threads)), note=" ".join(notes))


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


def _tail_table(settings: Settings, cells: Sequence[Cell]) -> Table:
    def column(values: Sequence[Interval | None]) -> list[str]:
        return [significant(each.value) if each else ABSENT for each in values]

    columns = {"mix": [cell.key.mix for cell in cells], "impl": [cell.key.impl for cell in cells],
               "threads": [str(cell.key.threads) for cell in cells]}
    if settings.stall_ms:
        rates = map(metrics.others_throughput, cells)
        columns["others, M ops/s"] = [millions(rate) if rate else ABSENT for rate in rates]
    if settings.latency:
        for name in PERCENTILES:
            columns[f"{name}, ns"] = column([metrics.latency_ns(name, cell) for cell in cells])
    columns["peak MiB"] = column([metrics.peak_mebibytes(cell) for cell in cells])
    return Table(f"{'Stalls' if settings.stall_ms else 'Latency'}: {settings}", list(columns),
                 list(zip(*columns.values())), numeric=range(2, len(columns)))


def _facts(context: Context) -> list[tuple[str, str]]:
    facts = {
        "Processor": context.cpu,
        "Usable cores": context.cores,
        "Usable logical CPUs": context.cpus,
        "CPU quota": context.cpu_quota,
        "Memory": context.memory_bytes and f"{context.memory_bytes / 2 ** 30:.1f} GiB",
        "Governor": context.governor,
        "Kernel": context.kernel,
        "Version": context.version,
        "Commit": context.commit,
        "Compiler": context.compiler,
        "Flags": context.flags,
    }
    return [(name, str(value)) for name, value in facts.items() if value]
