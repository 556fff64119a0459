"""What the user has chosen to see of the results: which series, along what, and against which."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from .axes import THREADS, Axis
from .baseline import Baseline
from .command import InputError
from .merge import Results, group_by
from .model import Cell, Projection
from .names import KNOWN_IMPLS, rank
from .sweeps import Entry, Sweep, arrange, default_axis, varying_axes


@dataclass(frozen=True)
class View:
    axis: Axis
    cells: Sequence[Cell]
    sweeps: Sequence[Sweep[Cell]]
    simulations: Sequence[Sweep[Projection]]
    baseline: Baseline | None
    has_chosen_series: bool
    failing: Collection[str]  # The implementations that failed verify.

    def departures(self, sweep: Sweep[Cell]) -> list[str]:
        """For the names of its files and columns, which have its family only if there are two."""
        families = {other.family for other in self.sweeps if other.family}
        return sweep.departures if len(families) > 1 else sweep.settings.departures

    @property
    def warnings(self) -> Iterator[str]:
        for sweep in self.sweeps:
            if sweep.axis is not self.axis:
                yield (f"with {sweep}, nothing varies along {self.axis.name}, so those cells are "
                       "tabled by threads, and left out of a pgfplots export")
        if self.baseline:
            if alone := [cell for sweep in self.sweeps for cell in self.baseline.rivals(sweep)
                         if not self.baseline.partner(cell)]:
                yield (f"{self.baseline.impl} has no valid run under the conditions of "
                       f"{len(alone)} of the cells, such as {alone[0].key}, so they have no ratio")


def choose_view(results: Results, axis: Axis | None = None, series: Sequence[str] = (),
                baseline: str | None = None) -> View:
    measured = _impls(results.cells)
    present = list(dict.fromkeys([*measured, *_impls(results.projections)]))
    for impl in series:
        _require("--series", impl, present)
    if baseline is not None:
        _require("--baseline", baseline, measured)
    impls = list(series or present)
    if baseline is not None and baseline not in impls:
        impls.insert(0, baseline)
    cells = [cell for cell in results.cells if cell.key.impl in impls]
    projections = [entry for entry in results.projections if entry.key.impl in impls]
    if axis:
        _require_variation(axis, [*varying_axes(cells), *varying_axes(projections)])

    along = _axis_for(cells, axis)
    simulations = [sweep for entries in group_by(projections, lambda each: each.machine).values()
                   for sweep in _sweeps(entries, _axis_for(entries, axis), impls, results.failing)]
    return View(along, cells, _sweeps(cells, along, impls, results.failing), simulations,
                None if baseline is None else _baseline(baseline, cells), bool(series),
                results.failing)


def along_threads(view: View) -> View:
    return replace(view, axis=THREADS,
                   sweeps=_sweeps(view.cells, THREADS, view.sweeps[0].impls, view.failing))


def _sweeps(entries: Sequence[Entry], axis: Axis, impls: Sequence[str],
            failing: Collection[str]) -> list[Sweep[Entry]]:
    return [replace(sweep, failing=failing) for sweep in arrange(entries, axis, impls)]


def _impls(entries: Sequence[Entry]) -> list[str]:
    return sorted({entry.key.impl for entry in entries}, key=lambda impl: rank(impl, KNOWN_IMPLS))


def _axis_for(entries: Sequence[Entry], wish: Axis | None) -> Axis:
    return wish if wish and wish in varying_axes(entries) else default_axis(entries)


def _require(option: str, impl: str, present: Sequence[str]) -> None:
    if impl not in present:
        raise InputError(f"{option}: these files have no rate for {impl!r}, "
                         + (f"only for {', '.join(present)}" if present else "or for any other"))


def _require_variation(axis: Axis, varying: Sequence[Axis]) -> None:
    if axis not in varying:
        others = " or ".join(dict.fromkeys(each.name for each in varying))
        raise InputError(f"--x {axis.name}: no cells differ in that alone; "
                         + (f"try --x {others}" if others else "nor do they along another axis"))


def _baseline(impl: str, cells: Sequence[Cell]) -> Baseline:
    baseline = Baseline(impl, cells)
    if not any(map(baseline.has_ratios, arrange(cells, THREADS))):
        raise InputError(f"--baseline {impl}: it and another implementation need valid runs "
                         "under the same conditions")
    return baseline
