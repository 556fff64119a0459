"""The table of experiments. To add one, add a line: the report is made from all their files."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from ..names import MANY_THREADS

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
    parallel = [count for count in _paper_threads(protocol) if count <= _cpus()]
    edges = f" --edges {protocol.vertices // 4}" * (protocol.size == "quick")
    stall_seconds, stall_runs = (0.5, 3) if protocol.size == "quick" else (1, 5)
    return [
        Experiment("verify", "verify --seconds 12", 15),
        Experiment("progress", "progress", 30),
        Experiment("verify-printed", "verify --impl printed-wf,printed-owf --seconds 12", 1),
        Experiment("progress-printed", "progress --impl printed-wf,printed-owf", 5),
        Experiment("analysis", "analyze --scale 16 --writers 0,1 --runs 3 --duration 0.2", 5),
        # The paper's graph settles at 250 edges, and starting there saves loading the rest.
        Experiment("projection", f"simulate --machine paper --impl paper --mix all --threads "
                                 f"{_commas(PAPER_THREADS)} --edges 250 --steps 6000000", 100),
        # The cells of the uniform sweeps that run in parallel, from which comes the model's error.
        Experiment("projection-host", f"simulate --machine host --calibrate --impl all --mix all "
                                      f"--threads {_commas(parallel)} --no-range --steps 6000000 "
                                      f"--vertices {protocol.vertices}{edges}", 20),
        # With sixteen keys, the stalled thread often holds what the other needs. The stall is far
        # longer than the system's own pauses, so the two cannot be confused.
        Experiment("stall", f"--impl all --threads 2 --mix update --vertices 8 --stall 50 "
                            f"--duration {protocol.duration or stall_seconds} --runs {stall_runs}"),
        *([headline] if protocol.size == "reference" else []),
    ]


def sweeps(protocol: Protocol, available: Sequence[str], mix: str) -> list[Experiment]:
    """The paper's own experiment comes first; the rest is ours, and gets shorter runs."""
    def timing(threads: Sequence[int], duration: float, runs: int) -> str:
        turns = "" if protocol.size == "full" else "--turns auto "
        return (f"{turns}--threads {_commas(threads)} "
                f"--duration {protocol.duration or duration} --runs {runs}")

    grid, few = _paper_threads(protocol), _few_threads()
    parallel = few[:-1]
    # A graph that keeps its edges is larger, and so has longer turns.
    paper, extra, larger = {
        "quick": (timing(grid, 0.2, 6), timing(few, 0.15, 3), timing(parallel, 0.25, 3)),
        "reference": (timing(grid, 2, 5), timing(few, 0.2, 5), timing(parallel, 0.5, 5)),
        "full": (timing(grid, 20, 5), timing(grid, 2, 5), timing(grid, 2, 5)),
    }[protocol.size]
    growing = timing(parallel, 0.2, 5 if protocol.size != "quick" else 3)
    # One claim needs more threads than CPUs, which is worth the time if the machine can judge it.
    judged = few if _cpus() >= MANY_THREADS else parallel
    # hoh's ratio changes severalfold from one minute to the next, so it takes many rounds.
    keeping = {"quick": timing(judged, 0.25, 3), "reference": timing(judged, 0.3, 20),
               "full": larger}[protocol.size]

    # Under uniform keys the initial edges die out. In the slowest mix, lookup, their number has
    # settled after 300 operations a vertex. Under steady keys it is settled from the start.
    start = (settled_graph(protocol.vertices) if protocol.size == "quick"
             else f"--vertices {protocol.vertices} --warmup {300 * protocol.vertices}")
    uniform = f"{start} --keys uniform"
    steady = f"--vertices {protocol.vertices} --keys steady"
    hashed = _commas([name for name in HASHED_GRAPHS if name in available])
    table = {
        "paper": f"--impl paper --control owf-woh {uniform} {paper}",
        "paper-steady": f"--impl paper --control owf-woh {steady} {keeping}",
        # As in the authors' driver, which preloads no edges and adds ever higher keys.
        "paper-grow": f"--impl paper --vertices {protocol.vertices} --edges 0 --keys grow "
                      f"{growing}",
        # The printed graphs free nothing, so the corrected ones beside them do not either.
        "printed": f"--impl printed-wf,wf-woh,printed-owf,owf-woh --reclaim none {uniform} {extra}",
        "hash": f"--impl {hashed} {uniform} {extra}",
        "hash-steady": f"--impl {hashed} {steady} {larger}",
    }
    return [Experiment(name if mix == "all" else f"{name}.{mix}", f"{options} --mix {mix}")
            for name, options in table.items()]


def _cpus() -> int:
    return len(os.sched_getaffinity(0))


def _few_threads() -> list[int]:
    """Only the last is more than the CPUs."""
    return sorted({1, max(_cpus() // 2, 1), _cpus(), 2 * _cpus()})


def _paper_threads(protocol: Protocol) -> Sequence[int]:
    # The reference has a thread for each CPU too: on a small machine, no other count is parallel.
    sizes: dict[str, Sequence[int]] = {"quick": _few_threads(), "full": PAPER_THREADS,
                                       "reference": sorted({*PAPER_THREADS, _cpus()})}
    return sizes[protocol.size]


def _commas(values: Sequence[object]) -> str:
    return ",".join(map(str, values))
