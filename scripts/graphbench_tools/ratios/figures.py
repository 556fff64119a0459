"""What the tables are made of: saved results, rates within them, and ratios of those."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..command import InputError
from ..estimates import Interval, log_mean
from ..merge import Results, merge
from ..model import Cell
from ..names import PAPER_MIXES
from ..pairing import Rates, by_round, log_product
from ..reader import read_document
from ..reproduction.experiments import Experiment
from ..reproduction.runner import has_failed


@dataclass(frozen=True)
class Measured:
    """A directory of results. The files of an experiment are NAME.json, or NAME.PART.json."""

    directory: Path
    _read: dict[str, Results] = field(default_factory=dict)

    def has(self, group: str) -> bool:
        return any(self.directory.glob(f"{group}-*.json"))

    def files(self, name: str) -> list[Path]:
        paths = sorted(self.directory.glob(f"{name}.*json"))
        if not paths:
            raise InputError(f"{self.directory} lacks the experiment '{name}'")
        return paths

    def __getitem__(self, name: str) -> Results:
        if name not in self._read:
            self._read[name] = merge(list(map(read_document, self.files(name))))
        return self._read[name]

    def has_failures(self) -> bool:
        return any(has_failed(one) for results in self._read.values() for one in results.documents)

    def warnings(self) -> list[str]:
        return [f"{name}: {warning}" for name, results in self._read.items()
                for warning in results.warnings]


@dataclass(frozen=True)
class Rate:
    """In each mix the fastest of `impls`; over the mixes, the geometric mean."""

    impls: Sequence[str]
    threads: int = 1
    keys: str = "uniform"
    mixes: Sequence[str] = tuple(PAPER_MIXES)

    def powers(self, cells: Sequence[Cell], sign: int) -> list[tuple[float, Rates]] | None:
        """None if a cell has no valid run."""
        powers = []
        for mix in self.mixes:
            rivals = [cell for cell in cells if cell.runs and cell.key.impl in self.impls
                      and (cell.key.threads, cell.key.settings.keys, cell.key.mix)
                      == (self.threads, self.keys, mix)]
            if len(rivals) < len(self.impls):
                return None
            fastest = max(rivals, key=lambda cell: log_mean(cell.rates).value)
            powers.append((sign / len(self.mixes), by_round(fastest.runs)))
        return powers


Figure = Callable[[Measured, str], Interval | None]  # The string is a case of the figure's group.


def quotient(results: Results, above: Rate | float, below: Rate | float) -> Interval | None:
    powers, factor = [], 1.0
    for sign, side in ((1, above), (-1, below)):
        if not isinstance(side, Rate):
            factor *= side ** sign
        elif found := side.powers(results.cells, sign):
            powers += found
        else:
            return None
    return log_product(powers).shifted(math.log(factor)).as_ratio()


def geometric_mean(values: Iterable[float]) -> Interval | None:
    """Of values from independent processes."""
    sample = list(values)
    return log_mean(sample).as_ratio() if sample else None


@dataclass(frozen=True)
class Target:
    """A figure that must be within the bounds in each case."""

    name: str
    figure: Figure
    least: float = 0
    most: float = math.inf


@dataclass(frozen=True)
class Group:
    """One table. The names of its experiments begin with its own and a hyphen."""

    title: str
    experiments: Callable[[int], Sequence[Experiment]]  # Takes the number of rounds.
    targets: Callable[[], Iterable[Target]]
    cases: Sequence[str] = ("Measured",)
    run_probes: Callable[[Path, int], None] | None = None  # Takes the directory and the rounds.
