"""Which figures a sweep gets, and their names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from .. import metrics
from ..model import Cell
from ..names import (HASH_IMPLS, KNOWN_IMPLS, PAPER_IMPLS, PERCENTILES, PRINTED_IMPLS, YARDSTICKS,
                     impl_title)
from ..sweeps import Sweep
from ..text import slug, unused_name
from ..view import View
from .style import Look, Plot
from .sweep import Quantity, Subject, draw_sweep
from .timeline import draw_timeline, has_timeline

OTHERS = Quantity("Other threads (M ops/s)", metrics.others_throughput, 1e6, logarithmic=True)
MEMORY = Quantity("Peak memory (MiB)", metrics.peak_mebibytes, logarithmic=True)
LATENCIES = [Quantity(f"{name} (µs)", partial(metrics.latency_ns, name), 1e3, logarithmic=True)
             for name in PERCENTILES]


def benchmark_plots(view: View, look: Look, core_counts: Sequence[int]) -> list[list[Plot]]:
    """The figures of each of the view's sweeps."""
    names: list[str] = []

    def take_name(kind: str, sweep: Sweep[Cell]) -> str:
        # Sweeps come nearest to the defaults first, so that one takes the short name.
        name = f"{kind}-{slug(sweep.settings.keys)}"
        if name in names:
            # Only a warm-up or turns put a sweep before one that is at every default.
            lack = "no warm-up" if any(each.settings.warmup for each in view.sweeps) else "no turns"
            name = unused_name(f"{name}-{slug(' '.join(view.departures(sweep)) or lack)}", names)
        names.append(name)
        return name

    plots = []
    for whole in view.sweeps:
        # A printed graph's valid runs are the lucky few, so it is shown in tables only.
        sweep = replace(whole, entries=[cell for cell in whole.entries
                                        if cell.runs and cell.key.impl not in PRINTED_IMPLS])
        graphs = sweep if view.has_chosen_series else sweep.without(YARDSTICKS)
        subjects = [*_rate_subjects(sweep, graphs, view, look), *_other_subjects(graphs)]
        figures = [draw_sweep(take_name(subject.kind, sweep), subject, look, core_counts)
                   for subject in map(_measured, subjects) if subject.quantities]
        if has_timeline(graphs):
            figures.append(draw_timeline(take_name("timeline", sweep), graphs, look))
        plots.append(figures)
    return plots


def _rate_subjects(sweep: Sweep[Cell], graphs: Sweep[Cell], view: View,
                   look: Look) -> Iterator[Subject]:
    """Hash-based graphs would flatten the paper's figure, so they have their own. But a user's
    graph, or a chosen series, is to be seen beside all its rivals. Only names decide this."""
    baseline = view.baseline if view.baseline and view.baseline.has_ratios(sweep) else None
    if baseline:  # Before the split, which may part seq from those whose thread counts it takes.
        graphs = graphs.with_seq_throughout()

    def subject(kind: str, title: str, caption: str, part: Sweep[Cell],
                log: bool = False) -> Subject:
        log = look.is_log("y", by_default=log)
        if not baseline:
            return Subject(kind, title, caption, part,
                           [Quantity("Throughput (M ops/s)", metrics.throughput, 1e6, log)])
        name = impl_title(baseline.impl)
        return Subject(kind, f"{title} relative to {name}",
                       f"{caption} Each point is a ratio to the baseline, which is the line at 1.",
                       part, [Quantity(f"Throughput relative to {name}", baseline.ratio, 1, log)],
                       baseline.impl)

    impls = {cell.key.impl for cell in graphs.entries}
    has_lists, has_tables = (not impls.isdisjoint(kind) for kind in (PAPER_IMPLS, HASH_IMPLS))
    is_together = view.has_chosen_series or not impls.issubset(KNOWN_IMPLS)
    yield subject("throughput", "Throughput",
                  "Mean throughput with 95% intervals. Points at one place on the axis are moved a "
                  "little sideways so that they can be told apart.",
                  graphs if is_together else graphs.only(PAPER_IMPLS),
                  log=is_together and has_lists and has_tables)
    if view.has_chosen_series:
        return
    if has_tables and (has_lists or not is_together):
        yield subject("hash", "Hash-based graphs",
                      "Graphs that are not in the paper, and OWFGraph-woh for scale if it ran.",
                      graphs.only([*HASH_IMPLS, "owf-woh"]))
    yield subject("yardsticks", "Yardsticks",
                  "null is the measuring loop alone; chase is a read-only walk of a packed list.",
                  sweep.only(YARDSTICKS), log=True)


def _other_subjects(graphs: Sweep[Cell]) -> Iterator[Subject]:
    if graphs.settings.stall_ms:
        yield Subject("stalls", "Stalls",
                      "Throughput of the other threads while one is suspended again and again. "
                      "A throughput of zero is off the scale, and shows only in the table.",
                      graphs, [OTHERS])
    yield Subject("latency", "Latency",
                  "Each percentile is the median over the runs; max is the largest in any run.",
                  graphs, LATENCIES)
    yield Subject("memory", "Memory", "The largest resident size of any run's process.",
                  graphs, [MEMORY])


def _measured(subject: Subject) -> Subject:
    """Without the quantities of which it would show nothing."""
    cells = [cell for cell in subject.sweep.with_seq_throughout().entries
             if cell.key.impl != subject.baseline]
    return replace(subject, quantities=[each for each in subject.quantities
                                        if any(map(each.of, cells))])
