"""The cells that bear on the paper's speed claims, and ratios between them."""

from collections import defaultdict
from collections.abc import Sequence

from ..estimates import Estimate, Interval
from ..merge import Results
from ..model import Cell, Settings
from ..names import PAPER_IMPLS, PAPER_MIXES
from ..pairing import by_round, log_product
from ..text import counted

Point = tuple[str, int]  # An implementation and a thread count.

# The paper does not say how it draws keys. The first is its plain reading; the second keeps edges.
JUDGED_KEYS = ("uniform", "steady")


class Evidence:
    """The paper's graphs and mixes, from the one sweep that is closest to its experiment."""

    def __init__(self, results: Results, keys: Sequence[str] = JUDGED_KEYS) -> None:
        sweeps = {settings: relevant for settings, cells in results.by_settings.items()
                  if settings.keys in keys and _resembles_the_paper(settings)
                  and (relevant := [cell for cell in cells if _is_relevant(cell)])}
        self.settings = min(sweeps, default=None, key=lambda settings: (
            keys.index(settings.keys), -len(sweeps[settings]), not settings.turns,
            len(settings.departures)))
        self.cells = cells = sweeps[self.settings] if self.settings else []
        self._rates = {(cell.key.impl, cell.key.threads, cell.key.mix): by_round(cell.runs)
                       for cell in cells}
        self.mixes = list(dict.fromkeys(cell.key.mix for cell in cells))

        machines = [document.context for document in results.documents if document.cells]
        # How many CPUs the smallest machine can keep busy, if the files say.
        self.capacity = min((limit for machine in machines
                             for limit in (machine.cpus or machine.cores, machine.cpu_quota)
                             if limit), default=None)
        self.thread_counts = sorted({cell.key.threads for cell in cells})
        crowded = {cell.key.threads for cell in cells if cell.oversubscribed or cell.quota_limited}
        parallel = [count for count in self.thread_counts if count not in crowded]
        # The counts at which each thread has a CPU. One thread stands in only if it is alone.
        self.parallel_counts = [count for count in parallel if count > 1] or parallel
        self.top = max(parallel, default=0)
        self._cores = min(results.core_counts, default=self.top)

    @property
    def scope(self) -> str:
        """How much of a machine the parallel cells used, such as "on two cores"."""
        unit = "core" if self.top <= self._cores else "hardware thread"
        return f"on two {unit}s" if self.top == 2 else f"on {counted(self.top, unit)}"

    def mean_ratio(self, above: str, below: str) -> Interval | None:
        """Over the mixes and the parallel thread counts."""
        found = self.mean_log_ratio([([(above, count)], [(below, count)])
                                     for count in self.parallel_counts])
        return found.as_ratio() if found else None

    def log_ratio(self, above: Sequence[Point], below: Sequence[Point],
                  mixes: Sequence[str] | None = None) -> Estimate | None:
        """log(product of the throughputs `above` / product of those `below`), over the mixes."""
        return self.mean_log_ratio([(above, below)], mixes)

    def mean_log_ratio(self, fractions: Sequence[tuple[Sequence[Point], Sequence[Point]]],
                       mixes: Sequence[str] | None = None) -> Estimate | None:
        """The mean over every fraction and mix that was measured, or None if none was."""
        # A cell that appears in several fractions is one measurement with a larger weight.
        weights: dict[tuple[str, int, str], int] = defaultdict(int)
        measured = 0
        for above, below in fractions:
            for mix in mixes or self.mixes:
                terms = [((impl, 1 if impl == "seq" else threads, mix), sign)
                         for sign, points in ((1, above), (-1, below)) for impl, threads in points]
                if all(key in self._rates for key, _ in terms):
                    measured += 1
                    for key, sign in terms:
                        weights[key] += sign
        if not measured:
            return None
        return log_product([(weight / measured, self._rates[key])
                            for key, weight in weights.items()])


def evidence_by_keys(results: Results, keys: Sequence[str] = JUDGED_KEYS) -> dict[str, Evidence]:
    """For those of the key policies that have any."""
    return {one: evidence for one in keys if (evidence := Evidence(results, [one])).settings}


def _resembles_the_paper(settings: Settings) -> bool:
    is_random = not settings.graph.checksum and not settings.graph.scale
    return is_random and not settings.latency and not settings.stall_ms


def _is_relevant(cell: Cell) -> bool:
    return bool(cell.runs) and cell.key.impl in PAPER_IMPLS and cell.key.mix in PAPER_MIXES
