"""What is tabled and plotted for a cell. Each is None, or empty, if it was not measured."""

import statistics
from collections.abc import Mapping, Sequence

from .estimates import Interval, mean_interval
from .model import Cell, Run


def throughput(cell: Cell) -> Interval | None:
    return cell.throughput


def others_throughput(cell: Cell) -> Interval | None:
    """Of the threads that were not stalled."""
    return mean_interval([run.others_ops_per_second for run in cell.runs
                          if run.others_ops_per_second is not None])


def peak_mebibytes(cell: Cell) -> Interval | None:
    peaks = [run.peak_rss_bytes for run in cell.runs if run.peak_rss_bytes]
    return Interval(max(peaks) / 2 ** 20) if peaks else None


def latency_ns(percentile: str, cell: Cell) -> Interval | None:
    """Percentiles cannot be pooled without their histograms, so this is the median run's."""
    values = [run.latency_ns[percentile] for run in cell.runs if percentile in run.latency_ns]
    if not values:
        return None
    return Interval(max(values) if percentile == "max" else statistics.median(values))


def success_share(operation: str, runs: Sequence[Run]) -> float | None:
    calls = sum(run.attempted.get(operation, 0) for run in runs)
    return sum(run.succeeded.get(operation, 0) for run in runs) / calls if calls else None


def slow_path_share(runs: Sequence[Run]) -> float | None:
    return _per_op([(run.counters, run.ops) for run in runs]).get("slow_path")


def final_edges(runs: Sequence[Run]) -> float | None:
    counts = [run.final_edges for run in runs if run.final_edges is not None]
    return statistics.fmean(counts) if counts else None


def counters_per_op(cell: Cell) -> dict[str, float]:
    return _per_op([(run.counters, run.ops) for run in cell.runs])


def events_per_op(cell: Cell) -> dict[str, float]:
    return _per_op([(run.events, run.ops) for run in cell.runs])


def _per_op(runs: Sequence[tuple[Mapping[str, float], int]]) -> dict[str, float]:
    """Each count is divided by the operations of those runs that have it."""
    names = dict.fromkeys(name for counts, _ in runs for name in counts)
    return {name: sum(counts.get(name, 0) for counts, _ in runs) / total for name in names
            if (total := sum(ops for counts, ops in runs if name in counts))}
