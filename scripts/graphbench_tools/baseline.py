"""Throughput as a ratio to that of one implementation."""

from collections.abc import Iterable
from dataclasses import replace

from .estimates import Interval
from .model import Cell
from .pairing import by_round, log_quotient
from .sweeps import Sweep


class Baseline:
    def __init__(self, impl: str, cells: Iterable[Cell]) -> None:
        self.impl = impl
        # A cell that did no operation at all is nothing to divide by.
        self._cells = {cell.key: cell for cell in cells
                       if cell.key.impl == impl and any(cell.rates)}

    def partner(self, cell: Cell) -> Cell | None:
        """The baseline's cell under the same conditions."""
        threads = 1 if self.impl == "seq" else cell.key.threads
        return self._cells.get(replace(cell.key, impl=self.impl, threads=threads))

    def rivals(self, sweep: Sweep[Cell]) -> list[Cell]:
        """The cells that are to be compared with it."""
        return list(sweep.with_seq_throughout().without([self.impl]).entries)

    def has_ratios(self, sweep: Sweep[Cell]) -> bool:
        return any(cell.runs and self.partner(cell) for cell in self.rivals(sweep))

    def ratio(self, cell: Cell) -> Interval | None:
        partner = self.partner(cell)
        if not partner or not cell.runs:
            return None
        if not any(cell.rates):
            return Interval(0)
        return log_quotient(by_round(cell.runs), by_round(partner.runs)).as_ratio()
