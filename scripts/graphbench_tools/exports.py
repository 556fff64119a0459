"""Throughput in the formats that other programs read."""

import csv
import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from . import metrics
from .baseline import Baseline
from .estimates import Interval
from .latex import as_latex
from .model import Cell
from .names import COUNTERS, EVENTS, OPERATIONS, PERCENTILES
from .pgfplots import as_pgfplots
from .view import View


def as_csv(view: View) -> str:
    rows = [_csv_row(cell) | _ratio_columns(cell, view.baseline) | _own_counter_columns(cell)
            for cell in view.cells]
    # These come after any that an older release had, so that none of those moves.
    later = [_work_columns(cell) | {"fails_verify": cell.key.impl in view.failing}
             for cell in view.cells]
    columns = dict.fromkeys(name for row in [*rows, *later] for name in row)
    rows = [row | more for row, more in zip(rows, later)]
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_inert(row.get(name)) for name in columns] for row in rows)
    return output.getvalue()


def as_github_action_benchmark(view: View) -> str:
    entries = []
    wrong = {str(cell.key) for cell in view.cells if cell.key.impl in view.failing}
    for name, rate in _named_rates(view.cells).items():
        entry = {"name": name, "unit": "ops/s", "value": rate.value}
        if name in wrong:
            entry["extra"] = "fails verify"
        if rate.margin is not None:
            entry["range"] = f"± {rate.margin:.0f}"
        entries.append(entry)
    return json.dumps(entries, indent=2) + "\n"


def as_bencher(view: View) -> str:
    benchmarks = {}
    for name, rate in _named_rates(view.cells).items():
        measure = {"value": rate.value}
        if rate.bounds:
            measure["lower_value"], measure["upper_value"] = rate.bounds
        benchmarks[name] = {"throughput": measure}
    return json.dumps(benchmarks, indent=2) + "\n"


@dataclass(frozen=True)
class Format:
    file_name: str
    render: Callable[[View], str]
    options: Sequence[str] = ()  # Those of the report that it follows, besides --series.


FORMATS = {
    "csv": Format("results.csv", as_csv, ["baseline"]),
    "pgfplots": Format("results.dat", as_pgfplots, ["x", "baseline"]),
    "latex": Format("results.tex", as_latex, ["x", "baseline"]),
    "github-action-benchmark": Format("github-action-benchmark.json", as_github_action_benchmark),
    "bencher": Format("bencher.json", as_bencher),
}
ALIASES = {"pgf": "pgfplots", "dat": "pgfplots", "tex": "latex",
           "github": "github-action-benchmark", "gha": "github-action-benchmark", "bmf": "bencher"}


def _named_rates(cells: Sequence[Cell]) -> dict[str, Interval]:
    return {str(cell.key): rate for cell in cells if (rate := cell.throughput)}


def _csv_row(cell: Cell) -> dict[str, object]:
    def value(interval: Interval | None) -> float | None:
        return interval.value if interval else None

    key, settings, rate = cell.key, cell.key.settings, cell.throughput
    graph, (low, high) = settings.graph, _bounds(rate)
    counters, events = metrics.counters_per_op(cell), metrics.events_per_op(cell)
    row: dict[str, object] = {
        "impl": key.impl, "mix": key.mix, "keys": settings.keys, "threads": key.threads,
        "ops_per_second": value(rate), "ci95_low": low, "ci95_high": high,
        "valid_runs": len(cell.runs), "invalid_runs": len(cell.failures),
        "oversubscribed": cell.oversubscribed, "quota_limited": cell.quota_limited,
        "graph": graph.name, "checksum": graph.checksum, "vertices": graph.vertices,
        "edges": graph.edges if graph.distinct_edges is None else graph.distinct_edges,
        "undirected": graph.undirected,
        "zipf_exponent": settings.zipf_exponent if settings.keys == "zipf" else None,
        "pin": settings.pin, "reclaim": settings.reclaim, "max_fail": settings.max_fail,
        "latency": settings.latency, "stall_ms": settings.stall_ms,
        "others_ops_per_second": value(metrics.others_throughput(cell)),
        **{f"{name}_ns": value(metrics.latency_ns(name, cell)) for name in PERCENTILES},
        "peak_rss_mib": value(metrics.peak_mebibytes(cell)),
        "memory": settings.memory, "warmup": settings.warmup,
        "disturbed_runs": len(cell.disturbances), "turns": settings.turns,
        "updates_percent": key.updates, "scale": graph.scale or None,
        "edge_factor": graph.edge_factor if graph.scale else None,
        **{f"{name}_per_op": counters.get(name) for name in COUNTERS},
        **{f"{name}_per_op": events.get(name) for name in EVENTS},
    }
    # The other settings come last, so that a new one moves no column.
    return row | {name: value for name, value in vars(settings).items() if name not in row}


def _ratio_columns(cell: Cell, baseline: Baseline | None) -> dict[str, object]:
    if not baseline:
        return {}
    ratio = baseline.ratio(cell)
    low, high = _bounds(ratio)
    return {"baseline": baseline.impl, "ratio": ratio.value if ratio else None,
            "ratio_ci95_low": low, "ratio_ci95_high": high}


def _own_counter_columns(cell: Cell) -> dict[str, object]:
    """No other column has their prefix, so whatever a graph calls them they replace none."""
    return {f"counter_{name}_per_op": rate for name, rate in metrics.counters_per_op(cell).items()
            if name not in COUNTERS}


def _work_columns(cell: Cell) -> dict[str, object]:
    return {**{f"{name}_success": metrics.success_share(name, cell.runs) for name in OPERATIONS},
            "final_edges": metrics.final_edges(cell.runs)}


def _bounds(interval: Interval | None) -> tuple[float | None, float | None]:
    return interval.bounds if interval and interval.bounds else (None, None)


def _inert(value: object) -> object:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return str(value).lower() if isinstance(value, bool) else value
