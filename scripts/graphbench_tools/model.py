"""Results as the tools see them. docs/results.md describes the fields."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

from .analysis import Analysis
from .estimates import Interval, mean_interval
from .names import KEY_POLICIES, KNOWN_IMPLS, PAPER_MIXES, PRINTED_IMPLS, rank

T = TypeVar("T")


@dataclass(frozen=True, order=True)
class Graph:
    name: str = "random"
    vertices: int = 1000
    edges: int = 124_875  # Of an R-MAT graph: those drawn, before the repeats were dropped.
    checksum: str = ""
    undirected: bool = False
    scale: int = 0  # Only an R-MAT graph has one.
    # What was left of an R-MAT graph's edges. It depends on the seed, so it identifies nothing.
    distinct_edges: int | None = field(default=None, compare=False)

    @property
    def edge_factor(self) -> float:
        return self.edges / max(self.vertices, 1)

    def __str__(self) -> str:
        size = (f"edge-factor {self.edge_factor:g}" if self.scale
                else f"{self.vertices}v {self.edges}e")
        parts = [self.name, self.checksum[-8:], size, "undirected" if self.undirected else ""]
        return " ".join(filter(None, parts))


def _setting(default: T, label: str) -> T:
    return field(default=default, metadata={"label": label})


@dataclass(frozen=True, order=True)
class Settings:
    """What the cells of one figure have in common. The reader and the exports follow this table.

    A default stands for a file that does not state the setting, and is left out of a cell's name.
    So it must stay as it is, even if the driver's default changes.
    """

    keys: str = "uniform"
    zipf_exponent: float = _setting(0.99, "exponent {:.12g}")
    graph: Graph = _setting(Graph(), "graph {}")
    pin: str = _setting("cores", "pin {}")
    reclaim: str = _setting("epoch", "reclaim {}")
    max_fail: int = _setting(20, "max-fail {}")
    latency: bool = _setting(False, "latency")
    stall_ms: float = _setting(0, "stall {:.12g} ms")
    memory: str = _setting("local", "memory {}")
    warmup: int = _setting(0, "warm-up {}")
    turns: bool = _setting(False, "turns")

    @property
    def departures(self) -> list[str]:
        """The settings, other than `keys`, that are not at their defaults."""
        return [one.metadata["label"].format(value) for one in fields(self)
                if one.metadata and (value := getattr(self, one.name)) != one.default]

    def __str__(self) -> str:
        return ", ".join([f"{self.keys} keys", *self.departures])


@dataclass(frozen=True)
class CellKey:
    """Runs are pooled or compared only if their keys are equal."""

    impl: str
    mix: str
    threads: int
    settings: Settings
    updates: float | None = field(default=None, compare=False)  # The mix's share, in percent.

    def order(self) -> tuple[object, ...]:
        # A warm-up and turns make a sweep no less the paper's experiment, and more precise.
        plain = replace(self.settings, warmup=0, turns=False)
        return (rank(plain.keys, KEY_POLICIES), len(plain.departures), plain, -self.settings.warmup,
                not self.settings.turns, rank(self.mix, PAPER_MIXES), rank(self.impl, KNOWN_IMPLS),
                self.threads)

    def without_turns(self) -> "CellKey":
        return replace(self, settings=replace(self.settings, turns=False))

    def __str__(self) -> str:
        # Dashboards track a cell by this name, so it depends on the cell alone.
        return "/".join([self.impl, self.mix, self.settings.keys, f"{self.threads}t",
                         *self.settings.departures])


@dataclass(frozen=True)
class Sample:
    """A moment of a run. The counts are of all that came before it."""

    seconds: float
    ops: float
    edge_lookups: float
    edges_found: float
    rss_bytes: float


@dataclass(frozen=True)
class Run:
    """A valid run."""

    seed: int | None
    ops_per_second: float
    peak_rss_bytes: float | None = None
    others_ops_per_second: float | None = None
    latency_ns: Mapping[str, float] = field(default_factory=dict)
    disturbed: str | None = None
    load_seconds: float | None = None
    has_coarse_turns: bool = False  # It had very few, or some rivals were in another group.
    ops: int = 0
    attempted: Mapping[str, float] = field(default_factory=dict)  # By operation.
    succeeded: Mapping[str, float] = field(default_factory=dict)
    final_edges: int | None = None
    counters: Mapping[str, float] = field(default_factory=dict)  # The graph's own counts.
    events: Mapping[str, float] = field(default_factory=dict)  # The processor's and the kernel's.
    timeline: tuple[Sample, ...] = ()
    sweep: str = field(default="", compare=False)  # The same for runs that one command made.


@dataclass(frozen=True)
class Failure:
    """An invalid run. It counts towards no verdict, figure or export."""

    seed: int | None
    error: str
    ops_per_second: float | None = None  # If it ran to its end, and then failed its check.
    sweep: str = field(default="", compare=False)
    is_only_suspended: bool = False  # Too often to be timed, which is no fault of the build.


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
    def disturbances(self) -> list[str]:
        return [run.disturbed for run in self.runs if run.disturbed]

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

    def describe_disturbances(self) -> str:
        return (f"{self.key}: {len(self.disturbances)} of {len(self.runs)} runs disturbed "
                f"({self.disturbances[0]})")


@dataclass(frozen=True)
class Method:
    """How two builds were measured for a comparison."""

    is_paired: bool = False
    is_sequential: bool = False  # Pairs were added until the interval was narrow enough.
    turns: str | None = None

    def intervals(self, cells: int) -> int:
        """How many intervals are to share the 5% chance of a miss.

        A sequential rule stops when the spread happens to look small, so its 95% intervals would
        cover only about 93%. Counting each twice makes them nominally 97.5%, and in truth over 95%.
        """
        return 2 * cells if self.is_sequential else cells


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
    warning: str = ""  # Why the model cannot be trusted on this cell.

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
    reason: str = ""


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
    accesses: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # By operation.
    busiest_line_writes: float | None = None


@dataclass(frozen=True)
class Context:
    """Where a file came from. What it does not record is None."""

    version: str | None = None
    commit: str | None = None
    build_id: str | None = None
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
    available_memory_bytes: float | None = None
    load: float | None = None
    numa_balancing: bool | None = None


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
    failed_progress: tuple[str, ...] = ()
    projections: tuple[Projection, ...] = ()
    failed_projections: tuple[str, ...] = ()
    analysis: Analysis | None = None
    can_take_turns: bool = False  # The build that wrote it.
    pairing: tuple[str, Method] | None = None  # From compare --save; its partner has the same.
    content: Any = field(default=None, compare=False, repr=False)  # The parsed JSON.
