"""Throughput in the formats that other programs read."""

import csv
import io
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from . import metrics
from .estimates import Interval
from .merge import group_by
from .model import Cell
from .names import PERCENTILES
from .text import slug, unused_name


def as_csv(cells: Sequence[Cell]) -> str:
    rows = [_csv_row(cell) for cell in cells]
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows(map(_inert, row.values()) for row in rows)
    return output.getvalue()


def as_pgfplots(cells: Sequence[Cell]) -> str:
    """A row for each thread count and two columns for each line, so a plot needs no filter."""
    threads = sorted({cell.key.threads for cell in cells})
    columns = {"threads": [str(count) for count in threads]}
    lines = group_by(cells, lambda cell: (cell.key.impl, cell.key.mix, cell.key.settings))
    for (impl, mix, settings), line in lines.items():
        parts = [impl, mix, settings.keys, *settings.departures]
        name = unused_name(".".join(map(slug, parts)), columns)
        rates = {cell.key.threads: cell.throughput for cell in line}
        points = [rates.get(count) for count in threads]
        columns[name] = [_pgf_number(rate.value if rate else None) for rate in points]
        columns[f"{name}.error"] = [_pgf_number(rate.margin if rate else None) for rate in points]
    return "".join(" ".join(row) + "\n" for row in [list(columns), *zip(*columns.values())])


def as_github_action_benchmark(cells: Sequence[Cell]) -> str:
    entries = []
    for name, rate in _named_rates(cells).items():
        entry = {"name": name, "unit": "ops/s", "value": rate.value}
        if rate.margin is not None:
            entry["range"] = f"± {rate.margin:.0f}"
        entries.append(entry)
    return json.dumps(entries, indent=2) + "\n"


def as_bencher(cells: Sequence[Cell]) -> str:
    benchmarks = {}
    for name, rate in _named_rates(cells).items():
        measure = {"value": rate.value}
        if rate.bounds:
            measure["lower_value"], measure["upper_value"] = rate.bounds
        benchmarks[name] = {"throughput": measure}
    return json.dumps(benchmarks, indent=2) + "\n"


@dataclass(frozen=True)
class Format:
    file_name: str
    render: Callable[[Sequence[Cell]], str]


FORMATS = {
    "csv": Format("results.csv", as_csv),
    "pgfplots": Format("results.dat", as_pgfplots),
    "github-action-benchmark": Format("github-action-benchmark.json", as_github_action_benchmark),
    "bencher": Format("bencher.json", as_bencher),
}
ALIASES = {"pgf": "pgfplots", "dat": "pgfplots", "github": "github-action-benchmark",
           "gha": "github-action-benchmark", "bmf": "bencher"}


def _named_rates(cells: Sequence[Cell]) -> dict[str, Interval]:
    return {str(cell.key): rate for cell in cells if (rate := cell.throughput)}


def _csv_row(cell: Cell) -> dict[str, object]:
    def value(interval: Interval | None) -> float | None:
        return interval.value if interval else None

    key, settings, rate = cell.key, cell.key.settings, cell.throughput
    low, high = rate.bounds if rate and rate.bounds else (None, None)
    row: dict[str, object] = {
        "impl": key.impl, "mix": key.mix, "keys": settings.keys, "threads": key.threads,
        "ops_per_second": value(rate), "ci95_low": low, "ci95_high": high,
        "valid_runs": len(cell.runs), "invalid_runs": len(cell.failures),
        "oversubscribed": cell.oversubscribed, "quota_limited": cell.quota_limited,
        "graph": settings.graph.name, "checksum": settings.graph.checksum,
        "vertices": settings.graph.vertices, "edges": settings.graph.edges,
        "undirected": settings.graph.undirected,
        "zipf_exponent": settings.zipf_exponent if settings.keys == "zipf" else None,
        "pin": settings.pin, "reclaim": settings.reclaim, "max_fail": settings.max_fail,
        "latency": settings.latency, "stall_ms": settings.stall_ms,
        "others_ops_per_second": value(metrics.others_throughput(cell)),
        **{f"{name}_ns": value(metrics.latency_ns(name, cell)) for name in PERCENTILES},
        "peak_rss_mib": value(metrics.peak_mebibytes(cell)),
        "memory": settings.memory, "warmup": settings.warmup,
        "disturbed_runs": len(cell.disturbances),
    }
    # The other settings come last, so that a new one moves no column.
    return row | {name: value for name, value in vars(settings).items() if name not in row}


def _inert(value: object) -> object:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return str(value).lower() if isinstance(value, bool) else value


def _pgf_number(value: float | None) -> str:
    return "nan" if value is None else f"{value:.1f}"
