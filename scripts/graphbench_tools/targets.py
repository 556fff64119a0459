"""The speed targets. Each figure is worked out within one round, so that drift cancels."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from statistics import geometric_mean

from .names import PAPER_MIXES

PEERS = ("tbb", "cuckoo")


@dataclass
class Round:
    probes: dict[str, float]  # Nanoseconds, from hash_probes.
    rates: dict[tuple[str, int, str, str], float] = field(default_factory=dict)
    load_seconds: dict[str, float] = field(default_factory=dict)
    bytes_per_edge: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Rate:
    """In each mix the fastest of `impls`; over the mixes, the geometric mean."""

    impls: Sequence[str]
    threads: int = 1
    keys: str = "uniform"
    mixes: Sequence[str] = tuple(PAPER_MIXES)

    def __call__(self, measured: Round) -> float:
        return geometric_mean(
            max(measured.rates[impl, self.threads, self.keys, mix] for impl in self.impls)
            for mix in self.mixes)


@dataclass(frozen=True)
class Target:
    name: str
    figure: Callable[[Round], float]
    least: float = 0
    most: float = math.inf


def _over(rate: Rate, base: Rate) -> Callable[[Round], float]:
    return lambda measured: rate(measured) / base(measured)


def _probe_ratio(name: str, base: str, measured: Round) -> float:
    slowest = max(time for probe, time in measured.probes.items() if probe.startswith(name))
    return slowest / measured.probes[base]


def _list_targets() -> Iterator[Target]:
    yield Target("null, ns an operation", lambda measured: 1e9 / Rate(["null"])(measured), most=5)
    yield Target("chase, M ops/s", lambda measured: Rate(["chase"])(measured) / 1e6)
    for impl, share in [("seq", 0.8), ("nb", 0.8), ("owf-woh", 0.8), ("wf-woh", 0.65)]:
        for mix in PAPER_MIXES:
            yield Target(f"{impl} / chase, {mix}",
                         _over(Rate([impl], mixes=[mix]), Rate(["chase"], mixes=[mix])), share)
    yield Target("owf-woh / nb", _over(Rate(["owf-woh"]), Rate(["nb"])), 0.95)
    yield Target("owf-woh, 2 threads / 1", _over(Rate(["owf-woh"], 2), Rate(["owf-woh"])), 1.6)


def _hash_targets() -> Iterator[Target]:
    for keys in ("uniform", "steady"):
        for threads in (1, 2):
            yield Target(f"wf-hash / faster peer, {threads} thread{'s' * (threads - 1)}, {keys}",
                         _over(Rate(["wf-hash"], threads, keys), Rate(PEERS, threads, keys)),
                         least=threads)
        yield Target(f"wf-hash, 56 threads / 2, {keys}",
                     _over(Rate(["wf-hash"], 56, keys), Rate(["wf-hash"], 2, keys)), 0.8)
    yield Target("wf-hash / owf-woh, 2 threads", _over(Rate(["wf-hash"], 2), Rate(["owf-woh"], 2)))
    yield Target("wf-hash, 2 threads, M ops/s",
                 lambda measured: Rate(["wf-hash"], 2)(measured) / 1e6)


TARGETS = [
    *_list_targets(),
    *_hash_targets(),
    Target("10 M edges: peak bytes an edge", lambda measured: measured.bytes_per_edge["large"],
           most=64),
    Target("10 M edges / 1 M: time to load",
           lambda measured: measured.load_seconds["large"] / measured.load_seconds["small"],
           most=20),
    Target("slowest stride of 2^k / random keys: time",
           partial(_probe_ratio, "stride", "random_keys")),
    Target("degree 1 M / degree 100: time of an edge operation",
           partial(_probe_ratio, "hub_edge", "spread_edge")),
    Target("degree 1 M / degree 100: time to remove the vertex",
           partial(_probe_ratio, "hub_removal", "spread_removal")),
]
