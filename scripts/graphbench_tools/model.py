"""Results as the tools see them. docs/results.md describes the fields."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .analysis import Analysis
from .estimates import Interval, mean_interval
from .names import KEY_POLICIES, KNOWN_IMPLS, PAPER_MIXES, PRINTED_IMPLS, rank


@dataclass(frozen=True, order=True)
class Graph:
    name: str = "random"
    vertices: int = 1000
    edges: int = 124_875
    checksum: str = ""
    undirected: bool = False

    def __str__(self) -> str:
        parts = [self.name, self.checksum[-8:], f"{self.vertices}v {self.edges}e",
                 "undirected" if self.undirected else ""]
        return " ".join(filter(None, parts))


@dataclass(frozen=True, order=True)
class Settings:
    """What the cells of one figure have in common. The defaults are the driver's."""

    keys: str = "uniform"
    zipf_exponent: float = 0.99
    graph: Graph = Graph()
    pin: str = "cores"
    reclaim: str = "epoch"
    max_fail: int = 20
    latency: bool = False
    stall_ms: float = 0
    memory: str = "local"
    warmup: int = 0

    @property
    def departures(self) -> list[str]:
        """The settings, other than `keys`, that are not at their defaults."""
        labels = {
            "zipf_exponent": f"exponent {self.zipf_exponent:.12g}",
            "graph": f"graph {self.graph}",
            "pin": f"pin {self.pin}",
            "reclaim": f"reclaim {self.reclaim}",
            "max_fail": f"max-fail {self.max_fail}",
            "latency": "latency",
            "stall_ms": f"stall {self.stall_ms:.12g} ms",
            "memory": f"memory {self.memory}",
            "warmup": f"warm-up {self.warmup}",
        }
        return [label for name, label in labels.items()
                if getattr(self, name) != getattr(Settings, name)]

    def __str__(self) -> str:
        return ", ".join([f"{self.keys} keys", *self.departures])


@dataclass(frozen=True)
class CellKey:
    """Runs are pooled or compared only if their keys are equal."""

    impl: str
    mix: str
    threads: int
    settings: Settings

    def order(self) -> tuple[object, ...]:
        # A warm-up makes a sweep no less the paper's experiment, so a warmed one comes first.
        cold = replace(self.settings, warmup=0)
        return (rank(cold.keys, KEY_POLICIES), len(cold.departures), cold, -self.settings.warmup,
                rank(self.mix, PAPER_MIXES), rank(self.impl, KNOWN_IMPLS), self.threads)

    def __str__(self) -> str:
        # Dashboards track a cell by this name, so it depends on the cell alone.
        return "/".join([self.impl, self.mix, self.settings.keys, f"{self.threads}t",
                         *self.settings.departures])


@dataclass(frozen=True)
class Run:
    """A valid run."""

    seed: int | None
    ops_per_second: float
    peak_rss_bytes: float | None = None
    others_ops_per_second: float | None = None
    latency_ns: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Failure:
    """An invalid run. It counts towards no verdict, figure or export."""

    seed: int | None
    error: str
    ops_per_second: float | None = None  # If it ran to its end, and then failed its check.


@dataclass(frozen=True)
class Cell:
    key: CellKey
    runs: tuple[Run, ...]
    failures: tuple[Failure, ...] = ()
    oversubscribed: bool = False
    quota_limited: bool = False

    @property
    def rates(self) -> list[float]:
        return [run.ops_per_second for run in self.runs]

    @property
    def labelled_rates(self) -> list[float]:
        """Of a printed graph's runs that failed their check. They are shown, with a label."""
        if self.key.impl not in PRINTED_IMPLS:
            return []
        return [run.ops_per_second for run in self.failures if run.ops_per_second is not None]

    @property
    def has_unexpected_failures(self) -> bool:
        return len(self.failures) > len(self.labelled_rates)

    @property
    def throughput(self) -> Interval | None:
        return mean_interval(self.rates)

    def describe_failures(self) -> str:
        errors = "; ".join(dict.fromkeys(failure.error for failure in self.failures))
        total = len(self.runs) + len(self.failures)
        return f"{self.key}: {len(self.failures)} of {total} runs invalid and left out ({errors})"


@dataclass(frozen=True, order=True)
class SimulatedMachine:
    name: str
    cpus: int
    fields: tuple[tuple[str, float], ...]  # Its shape and constants, by name.


@dataclass(frozen=True)
class Projection:
    """A simulated cell. It is no Cell, so that nothing made for measurements can take it."""

    key: CellKey
    machine: SimulatedMachine
    rate: float
    variations: Mapping[str, float]  # The rate with one constant changed, as in "l1_ns halved".
    most_contended: str = ""

    @property
    def bounds(self) -> tuple[float, float]:
        rates = [self.rate, *self.variations.values()]
        return min(rates), max(rates)


@dataclass(frozen=True)
class Verification:
    impl: str
    histories: int
    violations: int
    replay: str = ""
    timeline: str = ""  # Empty if the check itself crashed or hung.


@dataclass(frozen=True)
class Series:
    operation: str
    adversary: str
    verdict: str
    steps: Mapping[int, float]  # By interference.
    schedule: str = ""  # One that starves the operation.


@dataclass(frozen=True)
class Progress:
    impl: str
    verdict: str
    outrun: tuple[str, ...] = ()
    series: tuple[Series, ...] = ()
    garbage: str = ""  # The verdict on memory while a thread is stopped, if there is one.


@dataclass(frozen=True)
class Context:
    """Where a file came from. What it does not record is None."""

    version: str | None = None
    commit: str | None = None
    compiler: str | None = None
    flags: str | None = None
    date: str | None = None
    command: str | None = None
    cpu: str | None = None
    kernel: str | None = None
    governor: str | None = None
    cores: int | None = None
    cpus: int | None = None
    cpu_quota: float | None = None
    memory_bytes: float | None = None
    load: float | None = None


@dataclass(frozen=True)
class Document:
    """One results file. Two copies of a file are equal, whatever their names."""

    source: str = field(compare=False)
    kind: str
    context: Context
    complete: bool = True
    duration: float | None = None
    shard: tuple[int, int] = (1, 1)
    cells: tuple[Cell, ...] = ()
    controls: tuple[Cell, ...] = ()  # Second timings of some of `cells`, from --control.
    verifications: tuple[Verification, ...] = ()
    progress: tuple[Progress, ...] = ()
    projections: tuple[Projection, ...] = ()
    failed_projections: tuple[str, ...] = ()
    analysis: Analysis | None = None
