"""What scripts/dev/ratios runs in one round, for each group of targets."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from .analysis import KernelTimes, WriterRates, read_analysis
from .command import InputError
from .driver import ROOT, ask, run_program
from .json_value import Json

BUILD = ROOT / "build"

SCALABLE_LISTS = ("lazy", "nb", "owf-woh", "owf-wh")
LIST_GRAPHS = ("coarse", "hoh", "lazy", "nb", "wf-woh", "wf-wh", "owf-woh", "owf-wh")
MANY_THREADS = (10, 28, 56, 70)
LONG_SECONDS = 5
SIZES = {"small": (100_000, 1_000_000), "large": (1_000_000, 10_000_000)}
SCALES = (17, 18, 19, 20)


@dataclass
class Round:
    # By implementation, threads, keys, mix and reclamation.
    rates: dict[tuple[str, int, str, str, str], float] = field(default_factory=dict)
    long_rates: dict[str, float] = field(default_factory=dict)  # On 56 threads, in `update`.
    probes: dict[str, float] = field(default_factory=dict)  # Nanoseconds, from hash_probes.
    load_seconds: dict[str, float] = field(default_factory=dict)
    bytes_per_edge: dict[str, float] = field(default_factory=dict)
    # By scale, kernel and writers.
    kernels: dict[tuple[int, str, int], KernelTimes] = field(default_factory=dict)
    writer_rates: dict[int, WriterRates] = field(default_factory=dict)

    def sweep(self, options: str, runs: int, seconds: float, seed: int) -> None:
        words = f"{options} --runs {runs} --duration {seconds} --seed {seed * runs}".split()
        for cell in _run("graphbench", words)["results"]:
            key = cell["impl"], cell["threads"], cell["keys"], cell["mix"], cell["reclaim"]
            self.rates[key] = cell["throughput"]["mean"]


def measure_lists(seed: int) -> Round:
    measured = Round()
    measured.sweep("--impl null --threads 1 --mix all", 3, 0.2, seed)
    # A list needs time to get past the phase in which its edges disappear.
    measured.sweep("--impl seq,nb,owf-woh,chase,wf-woh --threads 1 --mix all", 1, 1.5, seed)
    measured.sweep("--impl owf-woh --threads 2 --mix all", 1, 1.5, seed)
    return measured


def measure_threads(seed: int) -> Round:
    """With some 200 cells, runs must be short, so they start where the paper's graph settles."""
    measured = Round()
    settled = "--edges 250 --warmup 20000 --mix all"
    for impl in LIST_GRAPHS:
        for reclaim in ("epoch", "none") if seed % 2 else ("none", "epoch"):
            two = (2,) if impl in SCALABLE_LISTS and reclaim == "epoch" else ()
            threads = ",".join(map(str, two + MANY_THREADS))
            measured.sweep(f"--impl {impl} --threads {threads} --reclaim {reclaim} {settled}", 1,
                           0.35, seed)
    # Nodes that an allocator scatters take seconds to drift apart, which a short run would miss.
    long = Round()
    long.sweep(f"--impl {','.join(SCALABLE_LISTS)} --threads 56 --mix update --warmup 20000", 1,
               LONG_SECONDS, seed)
    measured.long_rates = {impl: rate for (impl, *_), rate in long.rates.items()}
    return measured


def measure_hash(seed: int) -> Round:
    measured = Round(probes=_run("hash_probes", []))
    both = "--keys uniform,steady --mix all"
    # Short runs are repeated: taking the faster of two peers would otherwise take the luckier.
    measured.sweep(f"--impl tbb,wf-hash,cuckoo --threads 1,2 {both}", 3, 0.3, seed)
    measured.sweep(f"--impl wf-hash --threads 56 {both}", 1, 1, seed)  # Several turns for each.
    measured.sweep("--impl owf-woh --threads 2 --mix all", 1, 1.5, seed)
    for size, (vertices, edges) in SIZES.items():
        graph = f"--impl wf-hash --vertices {vertices} --edges {edges} --threads 1 --duration 0.01"
        words = f"{graph} --runs 1 --seed {seed}".split()
        run = _run("graphbench", words)["results"][0]["runs"][0]
        measured.load_seconds[size] = run["load_seconds"]
        measured.bytes_per_edge[size] = run["peak_rss_bytes"] / edges
    return measured


def measure_analysis(seed: int) -> Round:
    measured = Round()
    for scale in SCALES:
        words = (f"analyze --scale {scale} --writers 0,1 --runs 1 --seed {seed} "
                 "--kernels scan,bfs,bfs-by-key,live-scan,live-lookups,live-batch").split()
        analysis = read_analysis(Json(_run("graphbench", words), "graphbench analyze"))
        for times in analysis.kernels:
            measured.kernels[scale, times.kernel, times.writers] = times
        [measured.writer_rates[scale]] = analysis.writers
    return measured


def _run(program: str, options: Sequence[str]) -> Any:
    if not (BUILD / "graphbench").is_file():
        raise InputError(f"{BUILD / 'graphbench'} is missing; run scripts/build")
    # scripts/build leaves the probes out.
    if program != "graphbench" and run_program(
            "cmake", ["--build", str(BUILD), "--target", program]).returncode:
        raise InputError(f"{program} does not build; see cmake --build {BUILD} --target {program}")
    return ask(str(BUILD / program), options)
