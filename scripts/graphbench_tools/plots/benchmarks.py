"""Which figures a sweep gets, and their names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from .. import metrics
from ..baseline import Baseline
from ..claims.speed import NB_CAVEAT
from ..model import Cell
from ..names import (HASH_IMPLS, KNOWN_IMPLS, PAPER_IMPLS, PERCENTILES, PRINTED_IMPLS,
                     WAIT_FREE_IMPLS, YARDSTICKS)
from ..sweeps import Sweep
from ..text import slug, unused_name
from ..view import View
from .ranking import draw_ranking
from .style import Look, Plot
from .subject import Guide, Quantity, Subject
from .sweep import draw_sweep
from .timeline import draw_timeline, has_timeline

OTHERS = Quantity("Other threads (M ops/s)", metrics.others_throughput, 1e6, logarithmic=True)
MEMORY = Quantity("Peak memory (MiB)", metrics.peak_mebibytes, logarithmic=True)
LATENCIES = {name: Quantity(f"Latency, {name} (µs)", partial(metrics.latency_ns, name), 1e3,
                            logarithmic=True) for name in PERCENTILES}
LATENCY_NOTE = "A percentile is the median over the runs, and max is the largest in any run."


def benchmark_plots(view: View, look: Look, core_counts: Sequence[int]) -> list[list[Plot]]:
    """The figures of each of the view's sweeps, the most telling first."""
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

    def draw(subject: Subject) -> Plot:
        name = take_name(subject.kind, subject.sweep)
        return (draw_sweep(name, subject, look, core_counts) if subject.shown.varies
                else draw_ranking(name, subject, look))

    plots = []
    for whole in view.sweeps:
        # A printed graph's valid runs are the lucky few, so it is shown in tables only.
        sweep = replace(whole, entries=[cell for cell in whole.entries
                                        if cell.runs and cell.key.impl not in PRINTED_IMPLS])
        graphs = sweep if view.has_chosen_series else sweep.without(YARDSTICKS)
        subjects = [*_stall_subjects(graphs), *_rate_subjects(sweep, graphs, view, look),
                    *_other_subjects(graphs)]
        figures = [draw(subject) for subject in map(_measured, subjects) if subject.quantities]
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

    def subject(kind: str, title: str, caption: str, part: Sweep[Cell], log: bool = False,
                over: Baseline | None = baseline) -> Subject:
        log = look.is_log("y", by_default=log)
        if not over:
            return Subject(kind, title, f"{caption} Means, with 95% intervals.".strip(), part,
                           [Quantity("Throughput (M ops/s)", metrics.throughput, 1e6, log)])
        name = sweep.title(over.impl)
        return Subject(kind, f"{title} relative to {name}",
                       f"{caption} Each point is a ratio to the baseline, which is the line at 1, "
                       "with its paired 95% interval.".strip(), part,
                       [Quantity(f"Throughput relative to {name}", over.ratio, 1, log,
                                 Guide(name, 1))], over.impl)

    impls = {cell.key.impl for cell in graphs.entries}
    has_lists, has_tables = (not impls.isdisjoint(kind) for kind in (PAPER_IMPLS, HASH_IMPLS))
    # At one place on the axis, a graph that is parted from the rest would be a single dot.
    would_be_alone = has_lists and has_tables and not graphs.varies and any(
        len(impls.intersection(kind)) == 1 for kind in (PAPER_IMPLS, HASH_IMPLS))
    is_together = view.has_chosen_series or not impls.issubset(KNOWN_IMPLS) or would_be_alone
    yield subject("throughput", "Throughput", "",
                  graphs if is_together else graphs.only(PAPER_IMPLS),
                  log=is_together and has_lists and has_tables)
    if view.has_chosen_series:
        return
    adds_ratios = not baseline and not sweep.settings.stall_ms
    if adds_ratios:
        yield subject("cost", "The wait-free graphs", NB_CAVEAT, graphs.only(WAIT_FREE_IMPLS),
                      over=Baseline("nb", graphs.entries))
    if has_tables and (has_lists or not is_together):
        tables = graphs.only(HASH_IMPLS)
        yield subject("hash", "Hash-based graphs", "These graphs are not in the paper.", tables)
        if adds_ratios:
            yield subject("peers", "Hash-based graphs", "", tables,
                          over=Baseline("wf-hash", tables.entries))
    yield subject("yardsticks", "Yardsticks",
                  "null is the measuring loop alone; chase is a read-only walk of a packed list.",
                  sweep.only(YARDSTICKS), log=True)


def _stall_subjects(graphs: Sweep[Cell]) -> Iterator[Subject]:
    if stall := graphs.settings.stall_ms:
        worst = replace(LATENCIES["max"], guide=Guide(f"one stall, {stall:g} ms", 1e3 * stall))
        yield Subject("stalls", "The other threads, while one is stalled",
                      "A thread that waits out a stall makes one slow operation among millions, so "
                      f"a stall shows in the maximum sooner than in a percentile. {LATENCY_NOTE} "
                      "A throughput of zero shows only in the table.",
                      graphs, [worst, LATENCIES["p99.9"], OTHERS])


def _other_subjects(graphs: Sweep[Cell]) -> Iterator[Subject]:
    yield Subject("latency", "Latency", LATENCY_NOTE, graphs, list(LATENCIES.values()))
    yield Subject("memory", "Memory", "The largest resident size of any run's process.",
                  graphs, [MEMORY])


def _measured(subject: Subject) -> Subject:
    """Without the quantities of which no panel would have two points. A table shows one better."""
    panels = [[cell for line in lines.values() for cell in line.values()]
              for lines in subject.shown.panels.values()]
    return replace(subject, quantities=[
        each for each in subject.quantities
        if any(sum(map(bool, map(each.of, cells))) > 1 for cells in panels)])
