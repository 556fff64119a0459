"""What a sweep's operations did. One that fails is cheap, so a rate alone says little."""

from collections.abc import Sequence

from . import metrics
from .grid import Grid
from .model import Cell
from .names import OPERATIONS, YARDSTICKS, impl_title
from .sweeps import Sweep
from .text import ABSENT, Table, percent, significant


def work_table(sweep: Sweep[Cell]) -> Table | None:
    """A row for each line, at its far end: the most threads, or the largest graph."""
    grid, rows = Grid(sweep.without(YARDSTICKS)), []
    for labels, line in grid.lines():
        if not (places := [place for place, cell in line.items() if cell.runs]):
            continue
        cell = line[max(places)]
        shares = [*(metrics.success_share(name, cell.runs) for name in OPERATIONS),
                  metrics.slow_path_share(cell.runs)]
        edges, peak = metrics.final_edges(cell.runs), metrics.peak_mebibytes(cell)
        rows.append([*labels, grid.headings[max(places)],
                     significant(sum(cell.rates) / len(cell.rates) / 1e6),
                     *(ABSENT if share is None else percent(share) for share in shares),
                     ABSENT if edges is None else f"{edges:,.0f}",
                     significant(peak.value) if peak else ABSENT])
    header = [*grid.label_headings, "at", "M ops/s", *OPERATIONS, "slow path", "final edges",
              "peak MiB"]
    return Table(f"What the operations did: {sweep}", header, rows,
                 range(len(grid.label_headings), len(header)),
                 "The share of each operation's calls that succeeded, and of all that took the "
                 "slow path; the mean number of edges at a run's end.") if rows else None


def describe_work(cells: Sequence[Cell]) -> str:
    """The end of a sentence on one graph's runs: those of owf-woh, if it ran. May be empty."""
    impls = [cell.key.impl for cell in cells if cell.runs and cell.key.impl not in YARDSTICKS]
    impl = "owf-woh" if "owf-woh" in impls else next(iter(impls), "")
    chosen = [cell for cell in cells if cell.key.impl == impl]
    runs = [run for cell in chosen for run in cell.runs]
    edges, removed = metrics.final_edges(runs), metrics.success_share("remove_edge", runs)
    graphs = {cell.key.settings.graph for cell in chosen}
    if edges is None or removed is None or len(graphs) != 1:
        return ""
    [graph], slow = graphs, metrics.slow_path_share(runs)
    return (f"{graph.distinct_edges or graph.edges:,} edges are loaded and {edges:,.0f} are left, "
            f"and {percent(removed)} of remove_edge calls succeed."
            + ("" if slow is None else
               f" {impl_title(impl)} takes the slow path in {percent(slow)} of its operations."))
