"""The table of experiments. To add one, add a line: the report is made from all their files."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

PAPER_THREADS = (1, 10, 20, 30, 40, 50, 60, 70)
HASHED_GRAPHS = ("wf-hash", "tbb", "cuckoo")


@dataclass(frozen=True)
class Protocol:
    size: str = "quick"  # Or reference, or full.
    duration: str | None = None  # Of every timed run, in place of the size's.
    vertices: int = 1000


@dataclass(frozen=True)
class Experiment:
    name: str  # Its results are in NAME.json.
    options: str
    seconds: float | None = None  # On two cores. A benchmark has none, for it can time itself.

    @property
    def is_benchmark(self) -> bool:
        return self.seconds is None


def settled_graph(vertices: int) -> str:
    """Options that begin near where uniform keys lead: an edge for every four vertices.

    Loading the paper's edges and warming up until they have gone takes ten times as long.
    """
    return f"--vertices {vertices} --edges {vertices // 4} --warmup {20 * vertices}"


def checks(protocol: Protocol) -> list[Experiment]:
    """All that is not a sweep of every mix."""
    headline = Experiment("headline", f"--impl owf-woh --threads 56 --mix update --duration "
                                      f"{protocol.duration or 20} --vertices {protocol.vertices}")
    return [
        Experiment("verify", "verify --seconds 12", 15),
        Experiment("progress", "progress", 30),
        Experiment("verify-printed", "verify --impl printed-wf,printed-owf --seconds 12", 1),
        Experiment("progress-printed", "progress --impl printed-wf,printed-owf", 5),
        Experiment("analysis", "analyze --scale 16 --writers 0,1 --runs 3 --duration 0.2", 5),
        # The paper's graph settles at 250 edges, and starting there saves loading the rest.
        Experiment("projection", f"simulate --machine paper --impl paper --mix all --threads "
                                 f"{_commas(PAPER_THREADS)} --edges 250 --steps 6000000", 100),
        *([headline] if protocol.size == "reference" else []),
    ]


def sweeps(protocol: Protocol, available: Sequence[str], mix: str) -> list[Experiment]:
    """The paper's own experiment comes first; the rest is ours, and gets shorter runs."""
    def timing(threads: Sequence[int], duration: float, runs: int) -> str:
        turns = "" if protocol.size == "full" else "--turns auto "
        return (f"{turns}--threads {_commas(sorted(set(threads)))} "
                f"--duration {protocol.duration or duration} --runs {runs}")

    cpus = len(os.sched_getaffinity(0))
    parallel = (1, max(cpus // 2, 1), cpus)
    few = (*parallel, 2 * cpus)
    # A graph that keeps its edges is larger, and so has longer turns.
    short = timing(few, 0.15, 3), timing(parallel, 0.25, 3)
    paper, extra, larger = {
        "quick": (timing(few, 0.2, 6), *short),
        # With a thread for each CPU too: on a small machine, no other count runs in parallel.
        "reference": (timing((*PAPER_THREADS, cpus), 2, 5), *short),
        "full": (timing(PAPER_THREADS, 20, 5), *[timing(PAPER_THREADS, 2, 5)] * 2),
    }[protocol.size]

    # Under uniform keys the initial edges die out. In the slowest mix, lookup, their number has
    # settled after 300 operations a vertex. Under steady keys it is settled from the start.
    start = (settled_graph(protocol.vertices) if protocol.size == "quick"
             else f"--vertices {protocol.vertices} --warmup {300 * protocol.vertices}")
    uniform = f"{start} --keys uniform"
    steady = f"--vertices {protocol.vertices} --keys steady"
    hashed = _commas([name for name in HASHED_GRAPHS if name in available])
    table = {
        "paper": f"--impl paper --control owf-woh {uniform} {paper}",
        "paper-steady": f"--impl paper {steady} {larger}",
        # The printed graphs free nothing, so the corrected ones beside them do not either.
        "printed": f"--impl printed-wf,wf-woh,printed-owf,owf-woh --reclaim none {uniform} {extra}",
        "hash": f"--impl {hashed} {uniform} {extra}",
        "hash-steady": f"--impl {hashed} {steady} {larger}",
    }
    return [Experiment(name if mix == "all" else f"{name}.{mix}", f"{options} --mix {mix}")
            for name, options in table.items()]


def _commas(values: Sequence[object]) -> str:
    return ",".join(map(str, values))
