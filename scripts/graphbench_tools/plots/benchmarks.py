"""Which figures a sweep gets, and their names."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from .. import metrics
from ..merge import Results
from ..model import Cell, Settings
from ..names import HASH_IMPLS, KNOWN_IMPLS, PAPER_IMPLS, PERCENTILES, PRINTED_IMPLS, YARDSTICKS
from ..text import slug, unused_name
from .style import Plot
from .sweep import Quantity, draw_sweep

FAR_FASTER = 5  # A user's graph this much faster than the lists would flatten their figure.

THROUGHPUT = Quantity("Throughput (M ops/s)", metrics.throughput, 1e6)
LOG_THROUGHPUT = Quantity(THROUGHPUT.label, metrics.throughput, 1e6, logarithmic=True)
OTHERS = Quantity("Other threads (M ops/s)", metrics.others_throughput, 1e6, logarithmic=True)
MEMORY = Quantity("Peak memory (MiB)", metrics.peak_mebibytes, logarithmic=True)
LATENCIES = [Quantity(f"{name} (µs)", partial(metrics.latency_ns, name), 1e3, logarithmic=True)
             for name in PERCENTILES]


@dataclass(frozen=True)
class Subject:
    """What one figure shows."""

    kind: str
    title: str
    caption: str
    cells: Sequence[Cell]
    quantities: Sequence[Quantity]


def benchmark_plots(results: Results) -> dict[Settings, list[Plot]]:
    plots: dict[Settings, list[Plot]] = {}
    names: list[str] = []
    for settings, cells in results.sweeps.items():
        plots[settings] = []
        for subject in _subjects(settings, [cell for cell in cells if cell.runs]):
            quantities = [each for each in subject.quantities if any(map(each.of, subject.cells))]
            if not quantities:
                continue
            # Sweeps come nearest to the defaults first, so that one takes the short name.
            name = f"{subject.kind}-{slug(settings.keys)}"
            if name in names:
                # Only a warm-up or turns put a sweep before one that is at every default.
                lack = "no warm-up" if any(other.warmup for other in plots) else "no turns"
                departures = " ".join(settings.departures) or lack
                name = unused_name(f"{name}-{slug(departures)}", names)
            names.append(name)
            plots[settings].append(draw_sweep(
                name, f"{subject.title}: {settings}", subject.caption, subject.cells, quantities,
                results.core_counts))
    return plots


def _subjects(settings: Settings, cells: Sequence[Cell]) -> Iterator[Subject]:
    # A printed graph's valid runs are the lucky few, so it is shown in tables only.
    graphs = [cell for cell in cells if cell.key.impl not in (*YARDSTICKS, *PRINTED_IMPLS)]
    fast = _fast_impls(graphs)
    lists = [cell for cell in graphs if cell.key.impl not in fast]
    yield Subject("throughput", "Throughput",
                  "Mean throughput with 95% intervals. Points at one thread count are moved a "
                  "little sideways so that they can be told apart.", lists, [THROUGHPUT])
    if fast:
        yield Subject("hash", "Hash-based graphs",
                      "Graphs that are not in the paper, and OWFGraph-woh for scale if it ran.",
                      [cell for cell in graphs if cell.key.impl in {*fast, "owf-woh"}],
                      [THROUGHPUT])
    yield Subject("yardsticks", "Yardsticks",
                  "null is the measuring loop alone; chase is a read-only walk of a packed list.",
                  [cell for cell in cells if cell.key.impl in YARDSTICKS], [LOG_THROUGHPUT])
    if settings.stall_ms:
        yield Subject("stalls", "Stalls",
                      "Throughput of the other threads while one is suspended again and again. "
                      "A throughput of zero is off the scale, and shows only in the table.",
                      graphs, [OTHERS])
    yield Subject("latency", "Latency",
                  "Each percentile is the median over the runs; max is the largest in any run.",
                  graphs, LATENCIES)
    yield Subject("memory", "Memory", "The largest resident size of any run's process.",
                  graphs, [MEMORY])


def _fast_impls(cells: Sequence[Cell]) -> set[str]:
    fastest_list = max((max(cell.rates) for cell in cells if cell.key.impl in PAPER_IMPLS),
                       default=float("inf"))
    return {cell.key.impl for cell in cells if cell.key.impl in HASH_IMPLS
            or (cell.key.impl not in KNOWN_IMPLS and max(cell.rates) > FAR_FASTER * fastest_list)}
