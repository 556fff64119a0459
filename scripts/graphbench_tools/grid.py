"""The layout that a sweep's tables share: a row for each line, a column for each position."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Generic

from .axes import THREADS, UPDATES, Position
from .sweeps import Entry, Sweep
from .text import ABSENT, Table


@dataclass(frozen=True)
class Grid(Generic[Entry]):
    sweep: Sweep[Entry]

    @property
    def label_headings(self) -> list[str]:
        """Of the columns that say which line a row is. The last is the implementation's."""
        axis = self.sweep.axis
        return [*([] if axis is UPDATES else ["mix"]), *([] if axis is THREADS else ["threads"]),
                "impl"]

    @property
    def headings(self) -> dict[Position, str]:
        positions = self.sweep.positions
        alike = Counter(position.value for position in positions)
        return {position: self.sweep.axis.heading(position.value)
                + (f" ({position.mix})" if alike[position.value] > 1 else "")
                for position in positions}

    def lines(self) -> Iterator[tuple[list[str], Mapping[Position, Entry]]]:
        """Each line with its labels."""
        for panel, lines in self.sweep.panels.items():
            for impl, line in lines.items():
                labels = [str(part) for part in panel if part is not None]
                yield [*labels, self.sweep.label(impl)], line

    def rows(self, show: Callable[[Entry], str]) -> list[list[str]]:
        positions = self.sweep.positions
        return [[*labels, *(show(line[at]) if at in line else ABSENT for at in positions)]
                for labels, line in self.lines()]

    def table(self, title: str, rows: list[list[str]], note: str) -> Table:
        header = [*self.label_headings, *self.headings.values()]
        return Table(title, header, rows, range(len(self.label_headings), len(header)), note)
