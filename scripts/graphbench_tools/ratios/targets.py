"""The speed targets, and the experiments behind them."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..analysis import Analysis
from ..estimates import Interval
from ..json_value import Json
from ..model import Run
from ..names import PAPER_MIXES
from ..reproduction.experiments import Experiment, settled_graph
from .figures import Figure, Group, Measured, Rate, Target, geometric_mean, quotient
from .probes import PEERS, available_peers, read_probes, run_probe

SCALABLE_LISTS = ("lazy", "nb", "owf-woh", "owf-wh")
SIZES = {"small": (100_000, 1_000_000), "large": (1_000_000, 10_000_000)}
SCALES = {f"Scale {scale}": scale for scale in (17, 18, 19, 20)}
KERNELS = "scan,bfs,bfs-by-key,live-scan,live-lookups,live-batch"


def _in_turns(name: str, options: str, seconds: float, rounds: int) -> Experiment:
    return Experiment(name, f"{options} --turns auto --duration {seconds} --runs {rounds}")


def _over(experiment: str, above: Rate | float, below: Rate | float) -> Figure:
    return lambda measured, _: quotient(measured[experiment], above, below)


def list_experiments(rounds: int) -> list[Experiment]:
    settled = f"{settled_graph(1000)} --mix all"
    return [
        _in_turns("lists-one", f"--impl seq,nb,owf-woh,wf-woh,chase,null --threads 1 {settled}",
                  0.4, rounds),
        _in_turns("lists-two", f"--impl owf-woh --threads 1,2 {settled}", 0.4, rounds)]


def list_targets() -> Iterator[Target]:
    yield Target("null, ns an operation", _over("lists-one", 1e9, Rate(["null"])), most=5)
    yield Target("chase, M ops/s", _over("lists-one", Rate(["chase"]), 1e6))
    for impl, share in [("seq", 0.8), ("nb", 0.8), ("owf-woh", 0.8), ("wf-woh", 0.65)]:
        for mix in PAPER_MIXES:
            yield Target(f"{impl} / chase, {mix}", _over(
                "lists-one", Rate([impl], mixes=[mix]), Rate(["chase"], mixes=[mix])), share)
    yield Target("owf-woh / nb", _over("lists-one", Rate(["owf-woh"]), Rate(["nb"])), 0.95)
    yield Target("owf-woh, 2 threads / 1",
                 _over("lists-two", Rate(["owf-woh"], 2), Rate(["owf-woh"])), 1.6)


def thread_experiments(rounds: int) -> list[Experiment]:
    # Nodes that an allocator scatters take seconds to drift apart, which a short run would miss.
    return [_in_turns("threads-many", f"--impl {','.join(SCALABLE_LISTS)} --threads 2,56,70 "
                                      f"--mix all {settled_graph(1000)}", 2, rounds)]


def _over_two_threads(impl: str, threads: int) -> Figure:
    return lambda measured, mix: quotient(
        measured["threads-many"], Rate([impl], threads, mixes=[mix]), Rate([impl], 2, mixes=[mix]))


def thread_targets() -> Iterator[Target]:
    for impl in SCALABLE_LISTS:
        for threads in (56, 70):
            yield Target(f"{impl}, {threads} threads / 2", _over_two_threads(impl, threads), 0.9)


def hash_experiments(rounds: int) -> list[Experiment]:
    both = "--keys uniform,steady --mix all"
    rivals = ",".join(["wf-hash", *available_peers()])
    return [
        _in_turns("hash-peers", f"--impl {rivals} --threads 1,2 {both}", 0.3, rounds),
        _in_turns("hash-many", f"--impl wf-hash --threads 2,56 {both}", 0.8, rounds),
        _in_turns("hash-list", "--impl wf-hash,owf-woh --threads 2 --mix all "
                               + settled_graph(1000), 0.3, rounds),
        *(Experiment(f"hash-{size}", f"--impl wf-hash --vertices {vertices} --edges {edges} "
                                     f"--threads 1 --duration 0.01 --runs {rounds}")
          for size, (vertices, edges) in SIZES.items())]


def run_probes(directory: Path, rounds: int) -> None:
    """Times shapes that the driver's workloads do not make."""
    for index in range(rounds):
        run_probe("hash_probes", [], directory / f"hash-probes.{index}.json")


def _probe_ratio(prefix: str, base: str) -> Figure:
    def ratio(times: Json) -> float:
        slowest = max((times[name].number() for name in times.names() if name.startswith(prefix)),
                      default=None)
        return (slowest or times[prefix].reject("a time")) / (times[base].number() or 1)

    return lambda measured, _: geometric_mean(map(ratio, read_probes(measured, "hash-probes")))


def _loads(measured: Measured, size: str) -> list[Run]:
    return [run for cell in measured[f"hash-{size}"].cells for run in cell.runs]


def _over_peers(threads: int, keys: str) -> Figure:
    """Over the fastest of those that were measured."""
    def figure(measured: Measured, _: str) -> Interval | None:
        results = measured["hash-peers"]
        peers = [peer for peer in PEERS if any(cell.key.impl == peer for cell in results.cells)]
        return quotient(results, Rate(["wf-hash"], threads, keys),
                        Rate(peers or PEERS, threads, keys))

    return figure


def hash_targets() -> Iterator[Target]:
    for keys in ("uniform", "steady"):
        for threads in (1, 2):
            yield Target(f"wf-hash / fastest peer, {threads} thread{'s' * (threads - 1)}, {keys}",
                         _over_peers(threads, keys), 1.5)
        yield Target(f"wf-hash, 56 threads / 2, {keys}", _over(
            "hash-many", Rate(["wf-hash"], 56, keys), Rate(["wf-hash"], 2, keys)), 0.8)
    yield Target("wf-hash / owf-woh, 2 threads",
                 _over("hash-list", Rate(["wf-hash"], 2), Rate(["owf-woh"], 2)))
    yield Target("wf-hash, 2 threads, M ops/s", _over("hash-list", Rate(["wf-hash"], 2), 1e6))
    yield Target("10 M edges: peak bytes an edge", lambda measured, _: geometric_mean(
        run.peak_rss_bytes / SIZES["large"][1] for run in _loads(measured, "large")
        if run.peak_rss_bytes), most=64)
    yield Target("10 M edges / 1 M: time to load", lambda measured, _: geometric_mean(
        large.load_seconds / small.load_seconds
        for large, small in zip(_loads(measured, "large"), _loads(measured, "small"))
        if large.load_seconds and small.load_seconds), most=20)
    yield Target("slowest stride of 2^k / random keys: time", _probe_ratio("stride", "random_keys"))
    yield Target("degree 1 M / degree 100: time of an edge operation",
                 _probe_ratio("hub_edge", "spread_edge"))
    yield Target("degree 1 M / degree 100: time to remove the vertex",
                 _probe_ratio("hub_removal", "spread_removal"))


def analysis_experiments(rounds: int) -> list[Experiment]:
    """The runs of one `analyze` share a process, so each round has its own."""
    return [Experiment(f"analysis-{scale}.{seed}", f"analyze --scale {scale} --writers 0,1 "
                       f"--runs 1 --seed {seed} --kernels {KERNELS}", seconds=2 ** (scale - 15))
            for seed in range(1, rounds + 1) for scale in SCALES.values()]


def analysis_targets() -> Iterator[Target]:
    def by_scale(values: Callable[[Analysis], list[float]]) -> Figure:
        def figure(measured: Measured, case: str) -> Interval | None:
            analyses = measured[f"analysis-{SCALES[case]}"].analyses
            return geometric_mean(value for analysis in analyses for value in values(analysis))

        return figure

    def times_csr(kernel: str, writers: int = 0, in_all: bool = False) -> Figure:
        return by_scale(lambda analysis: [
            value for times in analysis.kernels
            if (times.kernel, times.writers) == (kernel, writers)
            for value in times.times_csr(in_all)])

    yield Target("live-scan / CSR", times_csr("live-scan"), most=30)
    yield Target("live-lookups / CSR", times_csr("live-lookups"), most=1)
    yield Target("live-batch / CSR", times_csr("live-batch"), most=1)
    yield Target("bfs-by-key / CSR", times_csr("bfs-by-key"), most=4)
    for kernel, most in [("scan", 4), ("bfs", 2.5)]:
        yield Target(f"{kernel} / CSR", times_csr(kernel), most=most)
        yield Target(f"{kernel} in all / CSR", times_csr(kernel, in_all=True))
        yield Target(f"{kernel} in all / CSR, beside a writer", times_csr(kernel, 1, in_all=True))
    yield Target("a writer beside a reader / alone", by_scale(
        lambda analysis: [share for rates in analysis.writers for share in rates.shares_kept]), 0.5)


GROUPS = {
    "lists": Group("Lists", list_experiments, list_targets),
    "threads": Group("Lists on many threads", thread_experiments, thread_targets,
                     tuple(PAPER_MIXES)),
    "hash": Group("wf-hash", hash_experiments, hash_targets, run_probes=run_probes),
    "analysis": Group("Traversals of R-MAT graphs", analysis_experiments, analysis_targets,
                      tuple(SCALES)),
}
