"""Projections as tables, which share no column with a measurement, and how far to trust them."""

import statistics
from dataclasses import replace

from .axes import THREADS
from .grid import Grid
from .merge import Results
from .model import Projection
from .model_error import ModelError
from .names import impl_title
from .sweeps import Sweep
from .text import ABSENT, Table, counted, significant

PAPER_SEQ_RATE = 194_000  # Quoted: the paper's Seq, which is the same in its three mixes.


def projection_table(sweep: Sweep[Projection], error: ModelError | None) -> Table:
    """The sweep is of one machine."""
    grid = Grid(sweep)
    ends = [line[max(line)] for _, line in grid.lines()]
    columns = {"most contended": [entry.most_contended or ABSENT for entry in ends]}
    last = "at the most threads" if sweep.axis is THREADS else "of a row's last figure"
    note = ("Simulated, not measured. In parentheses, the range with each constant of the model "
            f"halved or doubled. The most contended lines are those {last}.")
    if error:
        errors = [error.nearest(entry.key) for entry in ends]
        columns["model's error"] = [ABSENT if each is None else f"{each:+.0%}" for each in errors]
        note += " The error is that on the measured machine, at the nearest thread count."
    table = grid.table(
        f"Projected throughput in M ops/s: machine '{sweep.entries[0].machine.name}', {sweep}",
        [[*row, *more] for row, *more in zip(grid.rows(_rate_and_range), *columns.values())], note)
    return replace(table, header=[*table.header, *columns])


def trust_in_model(error: ModelError | None) -> str:
    advice = "Projections come from a simulator. Trust its ranking more than its ratios"
    if not error:
        return (f"{advice}, which can be out severalfold. These files do not measure its error; "
                "scripts/validate-model does.")
    ends = dict.fromkeys(end(error.pairs, key=lambda pair: pair.error) for end in (min, max))
    span = " to ".join(f"{pair.error:+.0%} ({impl_title(pair.impl)})" for pair in ends)
    most = counted(max(pair.threads for pair in error.pairs), "thread")
    return f"{advice}: on up to {most} it was out by {span}."


def seq_against_the_paper(results: Results) -> str:
    """Empty unless Seq was projected under the paper's conditions."""
    rates = [entry.rate for entry in results.projections
             if (entry.machine.name, entry.key.impl) == ("paper", "seq")
             and (entry.key.settings.keys, entry.key.settings.graph.vertices) == ("uniform", 1000)]
    if not rates:
        return ""
    return ("That source is ours, not the authors': Seq is projected at "
            f"{statistics.fmean(rates) / 1e6:.2g} M ops/s on the paper's machine, where the paper "
            f"measured {PAPER_SEQ_RATE / 1e6:.2g} M.")


def _rate_and_range(entry: Projection) -> str:
    rate, low, high = (significant(each / 1e6) for each in (entry.rate, *entry.bounds))
    return f"{rate} ({low}–{high})" if entry.variations else rate
