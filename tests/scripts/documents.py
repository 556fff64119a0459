"""Synthetic results in the form that docs/results.md describes."""

import json
import random
import statistics

from graphbench_tools.axes import AXES
from graphbench_tools.merge import merge
from graphbench_tools.reader import parse_document
from graphbench_tools.view import choose_view

OPERATIONS = ["add_vertex", "remove_vertex", "contains_vertex",
              "add_edge", "remove_edge", "contains_edge"]
SHARES = {"lookup": [2.5, 2.5, 45] * 2, "equal": [12.5, 12.5, 25] * 2,
          "update": [22.5, 22.5, 5] * 2}
WAIT_FREE = ["wf-woh", "wf-wh", "owf-woh", "owf-wh"]
# Operations a second on one thread, and the exponent by which that grows with the CPUs in use.
LIKE_THE_PAPER = {
    "seq": (1e6, 0), "coarse": (9e5, -0.1), "hoh": (2e5, 0.3), "lazy": (8e5, 0.5),
    "nb": (6e5, 0.9), "wf-woh": (5e5, 0.6), "wf-wh": (4e5, 0.5), "owf-woh": (9e5, 0.9),
    "owf-wh": (7e5, 0.85),
}


def context(cores=2, **changes):
    return {"version": "1.0.0", "commit": "0123abc", "build_id": "5eed", "compiler": "GCC 12.2.0",
            "flags": "-O3", "date": "2026-01-02T03:04:05Z", "command": "graphbench",
            "cpu": "Test CPU", "kernel": "Linux 6.1", "memory_bytes": 2 ** 33, "cores": cores,
            "cpus": cores, "cpu_quota": None, "governor": None, "load_average": [0.1, 0.2, 0.3],
            "topology": {"packages": 1, "numa_nodes": 1, "cores": cores, "cpus": cores}, **changes}


def run(index, rate, **changes):
    """A rate of None is a crash."""
    size = {"vertices": 1000, "edges": 124875}
    figures = {"seconds": 1.0, "ops": int(rate or 0), "ops_per_second": rate,
               "thread_ops": [int(rate or 0)], "load_seconds": 0.1,
               "fairness": {"jain": 1, "min_over_max": 1},
               "operations": {name: {"attempted": 2, "succeeded": 1} for name in OPERATIONS},
               "counters": {"failed_cas": 0, "slow_path": 0, "helped": 0}, "start": size,
               "end": size, "peak_rss_bytes": 2 ** 24, **changes}
    if rate is None:
        return {"index": index, "seed": 1 + index, "valid": False, "error": "killed by SIGSEGV",
                **dict.fromkeys(figures)}
    return {"index": index, "seed": 1 + index, "valid": True, "error": None, **figures}


def cell(rates=(1e6, 1.01e6, 0.99e6), each_run=None, **changes):
    valid = [rate for rate in rates if rate is not None]
    mix = changes.get("mix", "equal")
    shares = list(map(float, mix.split(":"))) if ":" in mix else SHARES.get(mix, SHARES["equal"])
    return {"impl": "owf-woh", "threads": 1, "keys": "uniform", "mix": "equal",
            "mix_percent": shares, "graph": graph(), "pin": "cores",
            "reclaim": "epoch", "max_fail": 20, "zipf_exponent": None, "latency": False,
            "stall_ms": 0, "cpus": [0], "oversubscribed": False, "quota_limited": False,
            "throughput": {"mean": statistics.fmean(valid) if valid else None, "median": None,
                           "stddev": None, "ci95": None},
            "runs": [run(index, rate, **each_run or {}) for index, rate in enumerate(rates)],
            **changes}


def graph(**changes):
    return {"name": "random", "format": None, "checksum": None, "vertices": 1000, "edges": 124875,
            "undirected": False, **changes}


def sized(vertices, edge_factor=8):
    return graph(vertices=vertices, edges=vertices * edge_factor)


def rmat(scale, edge_factor=16, repeats=5):
    return graph(name=f"rmat-{scale}", vertices=2 ** scale, scale=scale, edge_factor=edge_factor,
                 edges=edge_factor * 2 ** scale - repeats)


def timeline(*samples):
    names = ["seconds", "ops", "edge_lookups", "edges_found", "rss_bytes"]
    return [dict(zip(names, sample)) for sample in samples]


def document(kind, results, **machine):
    return {"schema_version": 1, "kind": kind, "context": context(**machine), "results": results}


def benchmark(*cells, shard=(1, 1), duration=1.0, complete=True, **machine):
    plan = {"duration": duration, "runs": 3, "seed": 1,
            "shard": {"index": shard[0], "count": shard[1]}}
    return {**document("benchmark", list(cells), **machine), "plan": plan, "complete": complete}


def sweep(cores, threads, speeds=LIKE_THE_PAPER, runs=3, noise=0.01, **changes):
    generator = random.Random(1)
    cells = [cell([base * min(count, cores) ** exponent * generator.lognormvariate(0, noise)
                   for _ in range(runs)],
                  impl=impl, mix=mix, threads=count, oversubscribed=count > cores, **changes)
             for impl, (base, exponent) in speeds.items() for mix in ("lookup", "equal", "update")
             for count in ([1] if impl == "seq" else threads)]
    return benchmark(*cells, cores=cores)


def verify(impls=WAIT_FREE, violations=0):
    return document("verify", [{"impl": impl, "histories": 1000, "schedules": 900, "threaded": 100,
                                "violations": violations} for impl in impls])


def progress_entry(impl, verdict="bounded", outrun=()):
    def series(operation, adversary):
        own = verdict if adversary != "outrun" else "starved" if operation in outrun else "bounded"
        return {"operation": operation, "adversary": adversary, "verdict": own,
                "points": [{"interference": n, "steps": 9 * (min(n, 30) if own == "bounded" else n)}
                           for n in (10, 100, 1000, 10000)]}

    accesses = {"reads": 9.5, "writes": 2, "rmws": 1, "foreign_writes": 1}
    return {"impl": impl, "verdict": verdict, "outrun": list(outrun),
            "series": [series(operation, adversary) for operation in OPERATIONS
                       for adversary in ("conflict", "freeze", "outrun")],
            "accesses": dict.fromkeys(OPERATIONS, accesses)}


def progress(*replacements):
    lookups = ["contains_vertex", "contains_edge"]
    entries = [progress_entry("coarse", "blocked"), progress_entry("nb", "starved", OPERATIONS),
               *(progress_entry(impl, outrun=lookups if impl.endswith("-woh") else ())
                 for impl in WAIT_FREE), *replacements]
    return document("progress", list({entry["impl"]: entry for entry in entries}.values()))


def minimal():
    """Only the core fields."""
    size = {"vertices": 1000, "edges": 124875}
    return {"schema_version": 1,
            "context": {"version": "", "commit": "", "date": "", "command": "", "compiler": "",
                        "cpu": "", "cores": 2},
            "results": [{
                "impl": "owf-woh", "mix": "update", "keys": "uniform", "threads": 4,
                "cpus": [0, 1, 0, 1], "oversubscribed": True,
                "throughput": {"mean": 0, "median": 0, "stddev": 0, "ci95": [0, 0]},
                "runs": [{"seed": 1, "seconds": 20.001, "ops": 0, "ops_per_second": 0,
                          "thread_ops": [0, 0, 0, 0],
                          "operations": {"add_vertex": {"attempted": 0, "succeeded": 0}},
                          "start": size, "end": size,
                          "latency_ns": {"p50": 0, "p99": 0, "p99.9": 0, "max": 0},
                          "peak_rss_bytes": 0, "valid": True}]}]}


def parsed(content, source="test.json"):
    return parse_document(json.dumps(content).encode(), source)


def merged(*contents):
    return merge([parsed(content, f"{index}.json") for index, content in enumerate(contents)])


def viewed(*cells, x=None, **choices):
    return choose_view(merged(benchmark(*cells)), AXES.get(x), **choices)
