"""Joins files, such as the shards of a sweep, and says what a reader should know about them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from .analysis import Analysis
from .model import (Cell, CellKey, Document, Progress, Projection, Settings, SimulatedMachine,
                    Verification)
from .names import KNOWN_IMPLS, PRINTED_IMPLS, rank
from .noise import NoiseFloor, noise_floors

Item = TypeVar("Item")
Key = TypeVar("Key")

MACHINE_FIELDS = ("cpu", "cores", "cpus", "cpu_quota", "governor", "kernel", "numa_balancing")
BUILD_FIELDS = ("version", "commit", "compiler", "flags")


@dataclass(frozen=True)
class Results:
    documents: Sequence[Document]
    cells: Sequence[Cell]
    verifications: Sequence[Verification]
    progress: Sequence[Progress]
    warnings: Sequence[str]

    @property
    def by_settings(self) -> dict[Settings, list[Cell]]:
        return group_by(self.cells, lambda cell: cell.key.settings)

    @property
    def projections(self) -> list[Projection]:
        """In display order. Of two files that project one cell, the later counts."""
        latest = {(entry.machine, entry.key): entry
                  for document in self.documents for entry in document.projections}
        return sorted(latest.values(), key=lambda entry: (entry.machine, entry.key.order()))

    def is_measured(self, machine: SimulatedMachine) -> bool:
        """Whether it models a machine that was timed. --machine host is named for its processor."""
        return any(document.cells and document.context.cpu == machine.name
                   for document in self.documents)

    @property
    def analyses(self) -> list[Analysis]:
        return [document.analysis for document in self.documents
                if document.analysis and document.analysis.kernels]

    @property
    def failing(self) -> frozenset[str]:
        """The implementations that failed verify."""
        return frozenset(entry.impl for entry in self.verifications if entry.violations)

    @property
    def noise_floors(self) -> list[NoiseFloor]:
        return noise_floors(self.cells, _pooled_controls(self.documents))

    @property
    def core_counts(self) -> list[int]:
        """Of the machines that ran benchmarks."""
        return sorted({document.context.cores for document in self.documents
                       if document.cells and document.context.cores})


def group_by(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def merge(given: Sequence[Document]) -> Results:
    documents: list[Document] = []
    warnings = []
    for document in given:
        if document in documents:
            warnings.append(f"{document.source} repeats an earlier file, and is counted once")
        else:
            documents.append(document)
    cells = pool_cells(cell for document in documents for cell in document.cells)
    controls = _pooled_controls(documents)
    warnings += differences(documents, "machines", MACHINE_FIELDS)
    warnings += differences(documents, "builds", BUILD_FIELDS)
    warnings += _rebuilt_graphs(documents)
    warnings += differing_durations(documents)
    warnings += unfinished(documents)
    warnings += _missing_shards(documents)
    warnings += [cell.describe_failures() for cell in cells if cell.has_unexpected_failures]
    warnings += [f"the control of {cell.describe_failures()}"
                 for cell in controls if cell.has_unexpected_failures]
    warnings += coarse_turns(cells)
    warnings += _disturbances([*cells, *controls])
    warnings += [f"{document.source} has no projection for {failure}"
                 for document in documents for failure in document.failed_projections]
    warnings += [f"{document.source} has no verdict on the progress of {failure}"
                 for document in documents for failure in document.failed_progress]
    warnings += [f"{document.source}: {failure}" for document in documents if document.analysis
                 for failure in document.analysis.failures]
    warnings += [floor.warning for floor in noise_floors(cells, controls) if floor.is_biased]
    results = Results(documents, cells, _total_verifications(documents), _worst_progress(documents),
                      warnings)
    return replace(results, warnings=[*_wrong_graphs(results), *warnings, *_unmodelled(results)])


def pool_cells(cells: Iterable[Cell]) -> list[Cell]:
    """One cell for each key, in display order."""
    pooled: dict[CellKey, Cell] = {}
    for cell in cells:
        known = pooled.get(cell.key, Cell(cell.key, ()))
        # A sweep and its resumed copy share runs, and counting them twice would narrow intervals.
        pooled[cell.key] = Cell(
            cell.key,
            known.runs + tuple(run for run in cell.runs if run not in known.runs),
            known.failures + tuple(run for run in cell.failures if run not in known.failures),
            known.oversubscribed or cell.oversubscribed,
            known.quota_limited or cell.quota_limited)
    return sorted(pooled.values(), key=lambda cell: cell.key.order())


def differences(documents: Sequence[Document], what: str, fields: Sequence[str]) -> Iterator[str]:
    """One warning, if the documents disagree on any of these fields of their contexts."""
    found = []
    for name in fields:
        sources: dict[object, str] = {}
        for document in documents:
            value = getattr(document.context, name)
            # No quota is a fact about a machine, in a file that is full enough to record one.
            if value is not None or (name == "cpu_quota" and document.context.cpus):
                sources.setdefault("none" if value is None else value, document.source)
        if len(sources) > 1:
            values = ", ".join(f"{value} in {source}" for value, source in sources.items())
            found.append(f"{name} is {values}")
    if found:
        yield f"the {what} differ: {'; '.join(found)}"


def _rebuilt_graphs(documents: Sequence[Document]) -> Iterator[str]:
    """The commit is graphbench's, so only the executable tells two versions of a user's graph."""
    def impls(document: Document) -> set[str]:
        return ({cell.key.impl for cell in document.cells}
                | {entry.impl for entry in document.verifications})

    for impl in sorted(set().union(*map(impls, documents)).difference(KNOWN_IMPLS)):
        yield from differences([document for document in documents if impl in impls(document)],
                               f"builds of {impl}", ["build_id"])


def differing_durations(documents: Sequence[Document]) -> Iterator[str]:
    """The graph changes during a run, so a cell's throughput depends on the run's length."""
    durations = defaultdict(set)
    for document in documents:
        for cell in document.cells:
            if document.duration:
                durations[cell.key].add(document.duration)
    mixed = sorted({length for found in durations.values() if len(found) > 1 for length in found})
    if mixed:
        yield "runs of one cell differ in duration: " + ", ".join(f"{s:g} s" for s in mixed)


def unfinished(documents: Sequence[Document]) -> list[str]:
    return [f"{document.source} is incomplete: "
            + ("its sweep has runs left (see --resume)" if document.kind == "benchmark"
               else f"its {document.kind} was interrupted")
            for document in documents if not document.complete]


def coarse_turns(cells: Sequence[Cell]) -> Iterator[str]:
    if coarse := [cell for cell in cells if any(run.has_coarse_turns for run in cell.runs)]:
        yield (f"{len(coarse)} of {len(cells)} cells, such as {coarse[0].key}, had very few turns "
               "or lacked some rivals, so less drift cancels; see docs/turns.md")


def _disturbances(cells: Sequence[Cell]) -> Iterator[str]:
    """A warning for each sweep, since a busy machine disturbs hundreds of cells."""
    for settings, sweep in group_by(cells, lambda cell: cell.key.settings).items():
        if reasons := [reason for cell in sweep for reason in cell.disturbances]:
            yield (f"with {settings}, {len(reasons)} of {sum(len(cell.runs) for cell in sweep)} "
                   f"runs were disturbed (in one, {reasons[0]}); they count, and tables mark them")


def _wrong_graphs(results: Results) -> Iterator[str]:
    """The printed graphs are known to be wrong, and are timed in that knowledge."""
    timed = {*(cell.key.impl for cell in results.cells), *["wf-hash"] * bool(results.analyses),
             *(entry.key.impl for entry in results.projections)}
    for impl in sorted(timed.intersection(results.failing).difference(PRINTED_IMPLS)):
        yield f"{impl} fails verify, so its speed is not that of a correct graph"


def _unmodelled(results: Results) -> Iterator[str]:
    doubtful = (entry for entry in results.projections if entry.warning)
    for impl, entries in group_by(doubtful, lambda entry: entry.key.impl).items():
        yield f"in the simulation of {impl}, {entries[0].warning}"


def _pooled_controls(documents: Sequence[Document]) -> list[Cell]:
    return pool_cells(cell for document in documents for cell in document.controls)


def _missing_shards(documents: Sequence[Document]) -> Iterator[str]:
    for count, shards in group_by((each.shard for each in documents), lambda s: s[1]).items():
        present = sorted({index for index, _ in shards})
        if len(present) < count:
            yield (f"shards are missing: of {count}, the files hold only "
                   + ", ".join(map(str, present)))


def _total_verifications(documents: Sequence[Document]) -> list[Verification]:
    entries = sorted((entry for document in documents for entry in document.verifications),
                     key=lambda entry: rank(entry.impl, KNOWN_IMPLS))
    return [replace(max(group, key=lambda entry: (bool(entry.timeline), bool(entry.replay))),
                    histories=sum(entry.histories for entry in group),
                    violations=sum(entry.violations for entry in group))
            for group in group_by(entries, lambda entry: entry.impl).values()]


def _worst_progress(documents: Sequence[Document]) -> list[Progress]:
    """One counterexample settles progress, so a better result elsewhere does not hide it."""
    entries = sorted((entry for document in documents for entry in document.progress),
                     key=lambda entry: rank(entry.impl, KNOWN_IMPLS))
    return [max(group, key=lambda entry: (entry.verdict != "bounded", len(entry.outrun),
                                          entry.garbage == "unbounded", bool(entry.garbage)))
            for group in group_by(entries, lambda entry: entry.impl).values()]
