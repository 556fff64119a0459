"""The validate-model command: compares `simulate --machine host` with real runs."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .command import EXIT_DONE, InputError, Parser, say
from .driver import ROOT, run_driver
from .merge import merge
from .model import Document, SimulatedMachine
from .model_error import FITTED_ON, ModelError, Pair, pair_up
from .reader import read_document
from .text import significant

PROGRAM = ROOT / "build" / "graphbench"

# As many edges as the paper's graph settles at, so that a short real run is of a settled graph.
GRID = ["--mix", "all", "--edges", "250"]

DESCRIPTION = """\
Compares the projections of `graphbench simulate --machine host` with real runs in turns, on 1, 2,
4 ... threads up to every CPU that it may use. That takes about a minute for each thread count. Run
scripts/build first, and nothing else meanwhile."""


def main(arguments: Sequence[str]) -> int:
    parser = Parser(DESCRIPTION)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE",
                        help="compare these benchmark and simulation results, and run nothing")
    parser.add_argument("--markdown", action="store_true", help="print Markdown tables")
    options = parser.parse_args(arguments)
    results = merge(list(map(read_document, options.files)) or _run_both())
    projections = ([entry for entry in results.projections if results.is_measured(entry.machine)]
                   or results.projections)
    error = ModelError(pair_up(results.cells, projections), results.failing)
    if not error.pairs:
        raise InputError("no cell is both measured and projected, with the same settings")
    summary = error.summary_table()
    rows = [*summary.rows, *_constants(error.pairs, projections[0].machine)]
    print("\n\n".join(each.as_markdown() if options.markdown else each.as_text()
                      for each in (error.rates_table(), replace(summary, rows=rows))))
    return EXIT_DONE


def thread_counts(cpus: int) -> list[int]:
    return sorted({*(2 ** power for power in range(cpus.bit_length())), cpus})


def extra_ns_that_fit(pairs: Sequence[Pair]) -> float | None:
    """What to add to operation_ns for the least squared relative error on one thread."""
    times = [(1e9 / pair.measured, 1e9 / pair.projected) for pair in pairs
             if pair.impl in FITTED_ON and pair.threads == 1]
    if not times:
        return None
    return (sum((real - projected) / real ** 2 for real, projected in times)
            / sum(1 / real ** 2 for real, _ in times))


def _run_both() -> list[Document]:
    if not PROGRAM.is_file():
        raise InputError(f"{PROGRAM} is missing; run scripts/build")
    grid = [*GRID, "--threads", ",".join(map(str, thread_counts(len(os.sched_getaffinity(0)))))]
    say("measuring the machine, and projecting")
    projected = run_driver(str(PROGRAM), ["simulate", "--machine", "host", "--calibrate",
                                          "--impl", "all", "--no-range", "--steps", "10000000",
                                          *grid])
    say("timing real runs")
    impls = ",".join(dict.fromkeys(entry.key.impl for entry in projected.projections))
    return [projected, run_driver(str(PROGRAM), [
        "--impl", impls, "--turns", "auto", "--warmup", "20000", "--runs", "5", "--duration", "0.2",
        *grid])]


def _constants(pairs: Sequence[Pair], machine: SimulatedMachine) -> list[list[str]]:
    fields, rows = dict(machine.fields), []
    if (extra := extra_ns_that_fit(pairs)) is not None:
        used, best = ((fields["operation_ns"] + more) / fields["l1_ns"] for more in (0, extra))
        rows.append(["operation_ns, in L1 hits", f"{used:.0f}; these runs would give {best:.0f}"])
    shown = ("l1_ns", "l2_ns", "fence_ns", "core_transfer_ns", "wake_up_ns")
    rows.append(["Latencies", ", ".join(f"{name} {significant(fields[name])}" for name in shown)])
    return rows
