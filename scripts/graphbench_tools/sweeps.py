"""Arranges cells along an axis.

A sweep is what one table or figure shows. It has a panel for each mix and thread count, other than
along the axis, and in each panel a line for each implementation. Cells that differ in anything else
are in different sweeps.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from .axes import AXES, MAX_FAIL, THREADS, UPDATES, VERTICES, ZIPF_EXPONENT, Axis, Position
from .families import Family, families
from .merge import group_by
from .model import Cell, CellKey, Graph, Projection, Settings
from .names import PAPER_MIXES, impl_title, marked, rank

Entry = TypeVar("Entry", bound=Cell | Projection)


class Panel(NamedTuple):
    """The one that runs along the axis is None."""

    mix: str | None
    threads: int | None


@dataclass(frozen=True)
class Sweep(Generic[Entry]):
    axis: Axis
    settings: Settings  # The one that runs along the axis is at its default.
    family: Family | None  # Of the graphs, if the axis is their size.
    impls: Sequence[str]  # In display order. It may name some that have no entry here.
    entries: Sequence[Entry]
    failing: Collection[str] = ()  # The implementations that failed verify.

    def label(self, impl: str) -> str:
        """Its name in a table."""
        return marked(impl, impl in self.failing)

    def title(self, impl: str) -> str:
        """Its name in a figure."""
        return marked(impl_title(impl), impl in self.failing)

    @property
    def departures(self) -> list[str]:
        return self.settings.departures + ([self.family.name] if self.family else [])

    def __str__(self) -> str:
        return ", ".join([f"{self.settings.keys} keys", *self.departures])

    @property
    def is_joined(self) -> bool:
        return not self.family or self.family.is_joined

    @property
    def positions(self) -> list[Position]:
        return sorted({self.axis.position(entry.key) for entry in self.entries})

    @property
    def thread_counts(self) -> list[int]:
        """Apart from that of seq, which has one thread whatever was asked for."""
        concurrent = [entry for entry in self.entries if entry.key.impl != "seq"]
        return sorted({entry.key.threads for entry in concurrent or self.entries})

    @property
    def varies(self) -> bool:
        return (len(self.thread_counts) if self.axis is THREADS else len(self.positions)) > 1

    @property
    def panels(self) -> dict[Panel, dict[str, dict[Position, Entry]]]:
        """Each panel's lines, by implementation. Everything is in display order."""
        def order(entry: Entry) -> tuple[object, ...]:
            mix, threads = self._panel(entry.key)
            return (threads or 0, rank(mix or "", PAPER_MIXES), rank(entry.key.impl, self.impls),
                    self.axis.position(entry.key))

        panels: dict[Panel, dict[str, dict[Position, Entry]]] = {}
        for entry in sorted(self.entries, key=order):
            line = panels.setdefault(self._panel(entry.key), {}).setdefault(entry.key.impl, {})
            line[self.axis.position(entry.key)] = entry
        return panels

    def only(self, impls: Collection[str]) -> "Sweep[Entry]":
        return replace(self, entries=[entry for entry in self.entries if entry.key.impl in impls])

    def without(self, impls: Collection[str | None]) -> "Sweep[Entry]":
        return self.only({entry.key.impl for entry in self.entries}.difference(impls))

    def with_seq_throughout(self) -> "Sweep[Entry]":
        """With seq's one thread standing in at every thread count, to be compared with each."""
        counts = self.thread_counts
        return replace(self, entries=[
            replace(entry, key=replace(entry.key, threads=count)) for entry in self.entries
            for count in (counts if entry.key.impl == "seq" else [entry.key.threads])])

    def _panel(self, key: CellKey) -> Panel:
        return Panel(None if self.axis is UPDATES else key.mix,
                     None if self.axis is THREADS else key.threads)


def arrange(entries: Sequence[Entry], axis: Axis, impls: Sequence[str] = ()) -> list[Sweep[Entry]]:
    """`entries` are in display order. Those that do not vary along the axis come last, and are
    arranged by threads."""
    if axis is THREADS:
        return [Sweep(axis, settings, None, impls, group)
                for settings, group in group_by(entries, lambda entry: entry.key.settings).items()]
    family = families(entry.key.settings.graph for entry in entries) if axis is VERTICES else {}
    groups = group_by(
        (entry for entry in entries if axis.value(entry.key) is not None),
        lambda entry: _shared(entry.key.settings, axis, family.get(entry.key.settings.graph)))
    sweeps = [sweep for shared, group in groups.items()
              if (sweep := Sweep(axis, *shared, impls, group)).varies]
    placed = {entry.key for sweep in sweeps for entry in sweep.entries}
    return sweeps + arrange([entry for entry in entries if entry.key not in placed], THREADS, impls)


def _shared(settings: Settings, axis: Axis,
            family: Family | None) -> tuple[Settings, Family | None]:
    if family:
        return replace(settings, graph=Graph()), family
    if axis in (MAX_FAIL, ZIPF_EXPONENT):
        return replace(settings, **{axis.identifier: getattr(Settings, axis.identifier)}), None
    return settings, None


def varying_axes(entries: Sequence[Entry]) -> list[Axis]:
    return [axis for axis in AXES.values()
            if any(sweep.axis is axis and sweep.varies for sweep in arrange(entries, axis))]


def default_axis(entries: Sequence[Entry]) -> Axis:
    # Two graph files differ in far more than size, so they share a figure only on request.
    generated = [entry for entry in entries if not entry.key.settings.graph.checksum]
    return next((axis for axis in varying_axes(entries)
                 if axis is not VERTICES or axis in varying_axes(generated)), THREADS)
