"""How far the simulator's projections are from real runs of the same cells."""

import itertools
import statistics
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from .merge import Results, group_by
from .model import Cell, CellKey, Projection, Settings
from .names import KNOWN_IMPLS, PAPER_MIXES, marked, rank
from .text import ABSENT, Table, counted, significant

FITTED_ON = ("nb", "wf-hash")  # The graphs whose rates gave operation_ns.
# The owf graphs do nb's accesses, so the fit has settled their projections too.
FITTED_IMPLS = (*FITTED_ON, "owf-woh", "owf-wh")
CLEAR_LEAD = 1.5  # Real rates further apart than this should be projected in the same order.


@dataclass(frozen=True)
class Pair:
    """One cell's rates, in operations a second."""

    impl: str
    mix: str
    threads: int
    measured: float
    projected: float
    settings: Settings = Settings()

    @property
    def error(self) -> float:
        return self.projected / self.measured - 1

    @property
    def conditions(self) -> tuple[Settings, str, int]:
        return self.settings, self.mix, self.threads

    def __str__(self) -> str:
        return f"{self.impl}, {self.mix}, {counted(self.threads, 'thread')}"


def pair_up(cells: Iterable[Cell], projections: Iterable[Projection]) -> list[Pair]:
    def plain(key: CellKey) -> CellKey:
        # A simulated graph settles by itself, and has the machine to itself.
        return replace(key, settings=replace(key.settings, warmup=0, turns=False))

    projected = {plain(entry.key): entry.rate for entry in projections}
    # A quotient of two geometric means over the same rounds is the paired ratio.
    return [Pair(key.impl, key.mix, key.threads, statistics.geometric_mean(cell.rates),
                 projected[key], key.settings)
            for cell in cells if (key := plain(cell.key)) in projected
            and cell.rates and min(cell.rates) > 0]


@dataclass(frozen=True)
class ModelError:
    pairs: Sequence[Pair]
    failing: Collection[str] = ()  # The implementations that failed verify.

    @staticmethod
    def of_host(results: Results) -> "ModelError | None":
        """If the results have projections for the machine that was measured."""
        pairs = pair_up(results.cells, (entry for entry in results.projections
                                        if results.is_measured(entry.machine)))
        return ModelError(pairs, results.failing) if pairs else None

    def nearest(self, key: CellKey) -> float | None:
        """The error for that graph, mix and size, at the nearest thread count that was measured."""
        def kind(one: Pair | CellKey) -> tuple[object, ...]:
            return one.impl, one.mix, one.settings.keys, one.settings.graph.vertices

        alike = [pair for pair in self.pairs if kind(pair) == kind(key)]
        return min(alike, key=lambda pair: abs(pair.threads - key.threads)).error if alike else None

    def clear_leads(self) -> Iterator[tuple[Pair, Pair]]:
        """The faster and the slower, wherever two graphs' real rates are clearly apart."""
        for rivals in group_by(self.pairs, lambda pair: pair.conditions).values():
            for faster, slower in itertools.permutations(rivals, 2):
                if faster.measured > CLEAR_LEAD * slower.measured:
                    yield faster, slower

    def rates_table(self) -> Table:
        counts = sorted({pair.threads for pair in self.pairs})
        ordered = sorted(self.pairs, key=lambda pair: (rank(pair.impl, KNOWN_IMPLS),
                                                       rank(pair.mix, PAPER_MIXES)))
        rows = []
        for (impl, mix, settings), line in group_by(
                ordered, lambda pair: (pair.impl, pair.mix, pair.settings)).items():
            entries = {pair.threads: [significant(pair.measured / 1e6),
                                      significant(pair.projected / 1e6), f"{pair.error:+.0%}"]
                       for pair in line}
            name = marked(impl, impl in self.failing) + " (fitted)" * (impl in FITTED_IMPLS)
            rows.append([name, mix, str(settings), *(
                entry for count in counts for entry in entries.get(count, [ABSENT] * 3))])
        header = ["impl", "mix", "settings", *(
            title for count in counts for title in (f"measured, {count}", "projected", "error"))]
        return Table("The model against real runs, in M ops/s", header, rows,
                     numeric=range(3, len(header)),
                     note="By the number of threads. A measured rate is a geometric mean.")

    def summary_table(self) -> Table:
        over_nb = {pair.conditions: pair.error for pair in self.pairs if pair.impl == "nb"}
        unfitted = [pair for pair in self.pairs if pair.impl not in FITTED_IMPLS]
        errors = {
            "Rates of the fitted graphs": {pair: pair.error for pair in self.pairs
                                           if pair.impl in FITTED_IMPLS},
            "Rates of the others": {pair: pair.error for pair in unfitted},
            "Their ratios to nb, in which the machine's drift cancels": {
                pair: (1 + pair.error) / (1 + over_nb[pair.conditions]) - 1
                for pair in unfitted if pair.conditions in over_nb}}
        rows = [[name, _describe(found)] for name, found in errors.items() if found]
        leads = list(self.clear_leads())
        wrong = [f"{faster.impl} over {slower.impl} ({faster.mix}, {faster.threads})"
                 for faster, slower in leads if faster.projected <= slower.projected]
        right = f"right in {len(leads) - len(wrong)} of {len(leads)}"
        rows.append([f"Order, where real rates differ by over {CLEAR_LEAD:g}×",
                     "; not ".join([right, *wrong])])
        return Table("The model's measured error", ["in", "error"], rows)


def _describe(errors: dict[Pair, float]) -> str:
    low, high = (extreme(errors, key=errors.__getitem__) for extreme in (min, max))
    return (f"median {statistics.median(abs(each) for each in errors.values()):.0%} in "
            f"{counted(len(errors), 'cell')}, from {errors[low]:+.0%} ({low}) "
            f"to {errors[high]:+.0%} ({high})")
