"""The results of `graphbench analyze`. docs/analysis.md describes the fields."""

from dataclasses import dataclass

from .json_value import Json


@dataclass(frozen=True)
class KernelRun:
    """A valid run."""

    seconds: float
    seconds_in_all: float  # With taking, indexing and releasing the snapshot.
    csr_seconds: float | None


@dataclass(frozen=True)
class KernelTimes:
    kernel: str
    writers: int
    runs: tuple[KernelRun, ...]
    errors: tuple[str, ...]

    def times_csr(self, in_all: bool = False) -> list[float]:
        return [(run.seconds_in_all if in_all else run.seconds) / run.csr_seconds
                for run in self.runs if run.csr_seconds]


@dataclass(frozen=True)
class WriterRates:
    """Updates a second in each run: by themselves, and beside a reader."""

    writers: int
    oversubscribed: bool
    alone: tuple[float, ...]
    beside: tuple[float, ...]

    @property
    def shares_kept(self) -> list[float]:
        return [beside / alone for alone, beside in zip(self.alone, self.beside) if alone]


@dataclass(frozen=True)
class Analysis:
    graph: str
    vertices: int
    edges: int
    kernels: tuple[KernelTimes, ...]
    writers: tuple[WriterRates, ...]
    error: str | None

    def __str__(self) -> str:
        return f"{self.graph}, {self.vertices:,} vertices and {self.edges:,} edges"

    @property
    def failures(self) -> list[str]:
        wrong = [f"{times.kernel} gave a wrong answer, and that run is left out ({error})"
                 for times in self.kernels for error in dict.fromkeys(times.errors)]
        return wrong + ([f"the analysis failed: {self.error}"] if self.error else [])


def read_analysis(root: Json) -> Analysis:
    graph = root["graph"]
    return Analysis(graph["name"].text(), graph["vertices"].count(), graph["edges"].count(),
                    tuple(map(_kernel_times, root["results"].elements())),
                    tuple(map(_writer_rates, root["writers"].get(Json.elements, ()))),
                    root["error"].get(Json.text, None))


def _kernel_times(entry: Json) -> KernelTimes:
    runs = entry["runs"].elements()
    return KernelTimes(
        entry["kernel"].text(), entry["writers"].count(),
        tuple(KernelRun(run["seconds"].number(), run["seconds_in_all"].number(),
                        run["csr_seconds"].get(Json.number, None))
              for run in runs if run["valid"].flag()),
        tuple(run["error"].text() for run in runs if not run["valid"].flag()))


def _writer_rates(entry: Json) -> WriterRates:
    alone, beside = (tuple(run[f"updates_per_second_{when}"].number()
                           for run in entry["runs"].elements()) for when in ("alone", "beside"))
    return WriterRates(entry["writers"].count(), entry["oversubscribed"].get(Json.flag, False),
                       alone, beside)
