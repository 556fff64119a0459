"""Projections as tables, which share no column with a measurement."""

from dataclasses import replace

from .axes import THREADS
from .grid import Grid
from .model import Projection
from .sweeps import Sweep
from .text import ABSENT, Table, significant


def projection_table(sweep: Sweep[Projection]) -> Table:
    """The sweep is of one machine."""
    grid = Grid(sweep)
    contended = [line[max(line)].most_contended or ABSENT for _, line in grid.lines()]
    last = "at the most threads" if sweep.axis is THREADS else "of a row's last figure"
    table = grid.table(
        f"Projected throughput in M ops/s: machine '{sweep.entries[0].machine.name}', {sweep}",
        [[*row, holds] for row, holds in zip(grid.rows(_rate_and_range), contended)],
        "Simulated, not measured. In parentheses, the range with each constant of the model "
        f"halved or doubled. The most contended lines are those {last}.")
    return replace(table, header=[*table.header, "most contended"])


def _rate_and_range(entry: Projection) -> str:
    rate, low, high = (significant(each / 1e6) for each in (entry.rate, *entry.bounds))
    return f"{rate} ({low}–{high})" if entry.variations else rate
