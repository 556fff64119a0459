"""The speed targets. Each figure is worked out within one round, so that drift cancels."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import geometric_mean

from .names import PAPER_MIXES
from .rounds import LIST_GRAPHS, LONG_SECONDS, MANY_THREADS, SCALABLE_LISTS, SCALES, Round

PEERS = ("tbb", "cuckoo")

Figure = Callable[[Round], float]


@dataclass(frozen=True)
class Rate:
    """In each mix the fastest of `impls`; over the mixes, the geometric mean."""

    impls: Sequence[str]
    threads: int = 1
    keys: str = "uniform"
    mixes: Sequence[str] = tuple(PAPER_MIXES)
    reclaim: str = "epoch"

    def __call__(self, measured: Round) -> float:
        return geometric_mean(
            max(measured.rates[impl, self.threads, self.keys, mix, self.reclaim]
                for impl in self.impls)
            for mix in self.mixes)


@dataclass(frozen=True)
class Target:
    """One figure, or several by name that must each meet the bounds."""

    name: str
    figures: Figure | Mapping[str, Figure]
    least: float = 0
    most: float = math.inf

    @property
    def cases(self) -> Mapping[str, Figure]:
        return self.figures if isinstance(self.figures, Mapping) else {"": self.figures}


def _over(rate: Rate, base: Rate) -> Figure:
    return lambda measured: rate(measured) / base(measured)


def _probe_ratio(name: str, base: str, measured: Round) -> float:
    slowest = max(time for probe, time in measured.probes.items() if probe.startswith(name))
    return slowest / measured.probes[base]


def list_targets() -> Iterator[Target]:
    yield Target("null, ns an operation", lambda measured: 1e9 / Rate(["null"])(measured), most=5)
    yield Target("chase, M ops/s", lambda measured: Rate(["chase"])(measured) / 1e6)
    for impl, share in [("seq", 0.8), ("nb", 0.8), ("owf-woh", 0.8), ("wf-woh", 0.65)]:
        for mix in PAPER_MIXES:
            yield Target(f"{impl} / chase, {mix}",
                         _over(Rate([impl], mixes=[mix]), Rate(["chase"], mixes=[mix])), share)
    yield Target("owf-woh / nb", _over(Rate(["owf-woh"]), Rate(["nb"])), 0.95)
    yield Target("owf-woh, 2 threads / 1", _over(Rate(["owf-woh"], 2), Rate(["owf-woh"])), 1.6)


def thread_targets() -> Iterator[Target]:
    def cases(impl: str, base: Callable[[Rate], Rate]) -> dict[str, Figure]:
        rates = [Rate([impl], threads, mixes=[mix])
                 for threads in MANY_THREADS for mix in PAPER_MIXES]
        return {f"{rate.threads} threads, {rate.mixes[0]}": _over(rate, base(rate))
                for rate in rates}

    def long_run(impl: str, measured: Round) -> float:
        return measured.long_rates[impl] / Rate([impl], 2, mixes=["update"])(measured)

    for impl in SCALABLE_LISTS:
        yield Target(f"{impl}, many threads / 2",
                     cases(impl, lambda rate: replace(rate, threads=2)), 0.8)
        yield Target(f"{impl}, many threads for {LONG_SECONDS} s / 2",
                     {"56 threads, update": partial(long_run, impl)}, 0.8)
    for impl in LIST_GRAPHS:
        yield Target(f"{impl} / itself without reclamation",
                     cases(impl, lambda rate: replace(rate, reclaim="none")), 0.9)


def hash_targets() -> Iterator[Target]:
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
    yield Target("10 M edges: peak bytes an edge",
                 lambda measured: measured.bytes_per_edge["large"], most=64)
    yield Target("10 M edges / 1 M: time to load",
                 lambda measured: measured.load_seconds["large"] / measured.load_seconds["small"],
                 most=20)
    yield Target("slowest stride of 2^k / random keys: time",
                 partial(_probe_ratio, "stride", "random_keys"))
    yield Target("degree 1 M / degree 100: time of an edge operation",
                 partial(_probe_ratio, "hub_edge", "spread_edge"))
    yield Target("degree 1 M / degree 100: time to remove the vertex",
                 partial(_probe_ratio, "hub_removal", "spread_removal"))


def analysis_targets() -> Iterator[Target]:
    def by_scale(figure: Callable[[int, Round], float]) -> dict[str, Figure]:
        return {f"Scale {scale}": partial(figure, scale) for scale in SCALES}

    def times_csr(kernel: str, writers: int = 0, in_all: bool = False) -> dict[str, Figure]:
        return by_scale(lambda scale, measured: geometric_mean(
            measured.kernels[scale, kernel, writers].times_csr(in_all)))

    yield Target("live-scan / CSR", times_csr("live-scan"), most=30)
    yield Target("live-lookups / CSR", times_csr("live-lookups"), most=1)
    yield Target("live-batch / CSR", times_csr("live-batch"), most=1)
    yield Target("bfs-by-key / CSR", times_csr("bfs-by-key"), most=4)
    for kernel, most in [("scan", 8), ("bfs", 2.5)]:
        yield Target(f"{kernel} / CSR", times_csr(kernel), most=most)
        yield Target(f"{kernel} in all / CSR", times_csr(kernel, in_all=True))
        yield Target(f"{kernel} in all / CSR, beside a writer", times_csr(kernel, 1, in_all=True))
    yield Target("a writer beside a reader / alone",
                 by_scale(lambda scale, measured: geometric_mean(
                     measured.writer_rates[scale].shares_kept)), least=0.5)
