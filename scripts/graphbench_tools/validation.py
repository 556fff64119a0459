"""Compares the projections of `simulate --machine host` with real runs."""

import itertools
import os
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .command import EXIT_DONE, InputError, Parser, say
from .driver import ROOT, run_driver
from .merge import group_by, pool_cells
from .model import Document
from .names import KNOWN_IMPLS, PAPER_MIXES, rank
from .reader import read_document
from .text import ABSENT, Table, significant

PROGRAM = ROOT / "build" / "graphbench"

# The graphs that operation_ns is fitted on. The error that counts is that of the others.
FITTED_IMPLS = ("nb", "wf-hash")
CLEAR_LEAD = 1.5  # Real rates further apart than this should be projected in the same order.

# As many edges as the paper's graph settles at, so that a short real run is of a settled graph.
GRID = ["--mix", "all", "--edges", "250"]

DESCRIPTION = """\
Compares the projections of `graphbench simulate --machine host` with real runs on one and two
cores, which takes about two minutes. Run scripts/build first, and nothing else meanwhile."""


@dataclass(frozen=True)
class Pair:
    """One cell's rates, in operations a second."""

    impl: str
    mix: str
    threads: int
    measured: float
    projected: float

    @property
    def error(self) -> float:
        return self.projected / self.measured - 1


def main(arguments: Sequence[str]) -> int:
    parser = Parser(DESCRIPTION)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE",
                        help="compare these benchmark and simulation results, and run nothing")
    parser.add_argument("--markdown", action="store_true", help="print Markdown tables")
    options = parser.parse_args(arguments)
    documents = list(map(read_document, options.files)) or _run_both()
    pairs = pair_up(documents)
    if not pairs:
        raise InputError("no cell is both measured and projected, with the same settings")
    tables = [_rates_table(pairs), _summary_table(pairs, documents)]
    print("\n\n".join(each.as_markdown() if options.markdown else each.as_text()
                      for each in tables))
    return EXIT_DONE


def pair_up(documents: Sequence[Document]) -> list[Pair]:
    projected = {entry.key: entry.rate for document in documents for entry in document.projections}
    return [Pair(cell.key.impl, cell.key.mix, cell.key.threads, statistics.median(cell.rates),
                 projected[cell.key.without_turns()])
            for cell in pool_cells(cell for document in documents for cell in document.cells)
            if cell.key.without_turns() in projected and cell.rates and min(cell.rates) > 0]


def clear_leads(pairs: Sequence[Pair]) -> Iterator[tuple[Pair, Pair]]:
    """The faster and the slower, wherever two graphs' real rates are clearly apart."""
    for rivals in group_by(pairs, lambda pair: (pair.mix, pair.threads)).values():
        for faster, slower in itertools.permutations(rivals, 2):
            if faster.measured > CLEAR_LEAD * slower.measured:
                yield faster, slower


def extra_ns_that_fit(pairs: Sequence[Pair]) -> float | None:
    """What to add to operation_ns for the least squared relative error on one thread."""
    times = [(1e9 / pair.measured, 1e9 / pair.projected) for pair in pairs
             if pair.impl in FITTED_IMPLS and pair.threads == 1]
    if not times:
        return None
    return (sum((real - projected) / real ** 2 for real, projected in times)
            / sum(1 / real ** 2 for real, _ in times))


def _run_both() -> list[Document]:
    if not PROGRAM.is_file():
        raise InputError(f"{PROGRAM} is missing; run scripts/build")
    grid = [*GRID, "--threads", "1,2" if len(os.sched_getaffinity(0)) > 1 else "1"]
    say("measuring the machine, and projecting")
    projected = run_driver(str(PROGRAM), ["simulate", "--machine", "host", "--calibrate", "--impl",
                                          "all", "--no-range", "--steps", "10000000", *grid])
    say("timing real runs")
    impls = ",".join(dict.fromkeys(entry.key.impl for entry in projected.projections))
    return [projected, run_driver(str(PROGRAM), ["--impl", impls, "--runs", "5", "--duration",
                                                 "0.15", *grid])]


def _rates_table(pairs: Sequence[Pair]) -> Table:
    counts = sorted({pair.threads for pair in pairs})
    ordered = sorted(pairs, key=lambda pair: (rank(pair.impl, KNOWN_IMPLS),
                                              rank(pair.mix, PAPER_MIXES)))
    rows = []
    for (impl, mix), line in group_by(ordered, lambda pair: (pair.impl, pair.mix)).items():
        entries = {pair.threads: [significant(pair.measured / 1e6),
                                  significant(pair.projected / 1e6), f"{pair.error:+.0%}"]
                   for pair in line}
        rows.append([f"{impl} (fitted)" if impl in FITTED_IMPLS else impl, mix,
                     *(entry for count in counts for entry in entries.get(count, [ABSENT] * 3))])
    header = ["Graph", "Mix", *(title for count in counts
                                for title in (f"Measured, {count}", "Projected", "Error"))]
    return Table("", header, rows, numeric=range(2, len(header)),
                 note="M ops/s, by the number of threads. A measured rate is a median.")


def _summary_table(pairs: Sequence[Pair], documents: Sequence[Document]) -> Table:
    rows = []
    for name, is_fitted in (("the other graphs", False), ("the fitted graphs", True)):
        errors = [abs(pair.error) for pair in pairs if (pair.impl in FITTED_IMPLS) == is_fitted]
        if errors:
            rows.append([f"Error on {name}", f"median {statistics.median(errors):.0%}, "
                         f"worst {max(errors):.0%}, in {len(errors)} cells"])
    leads = list(clear_leads(pairs))
    wrong = [f"{faster.impl} over {slower.impl} ({faster.mix}, {faster.threads})"
             for faster, slower in leads if faster.projected <= slower.projected]
    rows.append([f"Order, where real rates differ by over {CLEAR_LEAD:g}×",
                 "; not ".join([f"right in {len(leads) - len(wrong)} of {len(leads)}", *wrong])])
    fields = dict(next(entry.machine.fields for document in documents
                       for entry in document.projections))
    if (extra := extra_ns_that_fit(pairs)) is not None:
        used, best = ((fields["operation_ns"] + more) / fields["l1_ns"] for more in (0, extra))
        rows.append(["operation_ns, in L1 hits", f"{used:.0f}; these runs would give {best:.0f}"])
    shown = ("l1_ns", "l2_ns", "fence_ns", "core_transfer_ns", "wake_up_ns")
    rows.append(["Latencies", ", ".join(f"{name} {significant(fields[name])}" for name in shown)])
    return Table("", ["Figure", "Result"], rows)
