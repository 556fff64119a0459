"""Measures two builds in pairs of short runs.

A machine's speed drifts over seconds and minutes. The two runs of a pair are of one cell, have one
seed and follow each other at once, so that drift is nearly the same in both and their ratio is
free of it. What noise remains is met with more pairs.
"""

import argparse
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .command import InputError, Parser
from .comparison import Comparison, common_keys, compare_cells
from .estimates import paired_log_ratio
from .merge import pool_cells
from .model import Cell, CellKey, Document
from .text import counted

Build = Callable[[Sequence[str]], Document]  # Runs the driver with these options.

DEFAULT_SECONDS = "0.2"
FEWEST_PAIRS = 20
MOST_PAIRS = 200
PAIRS_PER_BATCH = 10
# Pairs are added until an interval's margin is this share of the threshold. A slowdown of twice
# the threshold then lies some two and a half standard errors beyond it.
MARGIN_SHARE = 0.8

_CELL_OPTIONS = ("impl", "threads", "mix", "keys")
_REFUSED_OPTIONS = ("--out", "--resume", "--shard", "--control", "--dry-run", "--help",
                    "--version")


@dataclass(frozen=True)
class Plan:
    """The user's options for the driver, with those that differ from run to run set apart."""

    shared: Sequence[str]
    selection: Sequence[str]
    pairs: int | None  # None: as many as the noise calls for.
    seed: int

    def options(self, selection: Sequence[str], pair: int) -> list[str]:
        return [*self.shared, *selection, "--runs", "1", "--seed", str(self.seed + pair)]


def parse_plan(options: Sequence[str]) -> Plan:
    for option in options:
        if option.partition("=")[0] in _REFUSED_OPTIONS:
            raise InputError(f"{option} cannot be among the options of --run")
    parser = Parser()
    parser.add_argument("--duration", default=DEFAULT_SECONDS)
    parser.add_argument("--runs", type=int)
    parser.add_argument("--seed", type=int, default=1)
    for name in _CELL_OPTIONS:
        parser.add_argument(f"--{name}")
    known, others = parser.parse_known_args(options)
    if known.runs is not None and known.runs < 1:
        raise InputError(f"--runs is the number of pairs and must be at least 1, not {known.runs}")
    return Plan([*others, "--duration", known.duration], _selection(known), known.runs, known.seed)


def compare_builds(old: Build, new: Build, plan: Plan, threshold: float,
                   report_progress: Callable[[str], None]) -> Comparison:
    # A first pass names each build's cells and warms the caches. Its timings are not used, but
    # its failures count.
    old_cells, new_cells = (
        {cell.key: Cell(cell.key, (), cell.failures)
         for cell in pool_cells(build(plan.options(plan.selection, 0)).cells)}
        for build in (old, new))
    keys = common_keys(list(old_cells.values()), list(new_cells.values()))
    for number, key in enumerate(keys, 1):
        before, after = old_cells[key], new_cells[key]
        done = 0
        while batch := _next_batch(plan, done, before, after, threshold, len(keys)):
            report_progress(f"cell {number} of {len(keys)}, {key}: {counted(done, 'pair')} done")
            for pair in range(done, done + batch):
                before, after = _add_pair(before, after, *_run_pair(old, new, plan, key, pair))
            done += batch
        old_cells[key], new_cells[key] = before, after
    return compare_cells(list(old_cells.values()), list(new_cells.values()), paired_log_ratio,
                         threshold)


def _next_batch(plan: Plan, done: int, old: Cell, new: Cell, threshold: float, cells: int) -> int:
    """How many more pairs to run.

    This looks at the interval's width and never at where it lies: stopping as soon as a change
    looked significant would raise false alarms.
    """
    if plan.pairs:
        return min(PAIRS_PER_BATCH, plan.pairs - done)
    if done and len(old.runs) < 2:
        return 0  # Runs keep failing.
    if done >= FEWEST_PAIRS:
        margin = paired_log_ratio(old.rates, new.rates).margin(cells) or 0
        if margin <= MARGIN_SHARE * -math.log(1 - threshold):
            return 0
    return min(PAIRS_PER_BATCH, MOST_PAIRS - done)


def _run_pair(old: Build, new: Build, plan: Plan, key: CellKey, pair: int) -> tuple[Cell, Cell]:
    selection = _selection(argparse.Namespace(impl=key.impl, threads=key.threads, mix=key.mix,
                                              keys=key.settings.keys))

    def measure(build: Build) -> Cell:
        document = build(plan.options(selection, pair))
        for cell in document.cells:
            if cell.key == key:
                return cell
        raise InputError(f"{document.source} lacks the cell that was asked for, {key}")

    # The Thue-Morse sequence (AB BA BA AB ...) gives each build the first place equally often,
    # cancels a steady drift, and has no period for other work on the machine to fall in with.
    if pair.bit_count() % 2 == 0:
        return measure(old), measure(new)
    after = measure(new)
    return measure(old), after


def _add_pair(old: Cell, new: Cell, old_run: Cell, new_run: Cell) -> tuple[Cell, Cell]:
    """Keeps the two sides aligned: a valid run whose partner failed is dropped."""
    kept = 1 if old_run.runs and new_run.runs else 0

    def extended(cell: Cell, run: Cell) -> Cell:
        return replace(cell, runs=cell.runs + run.runs[:kept],
                       failures=cell.failures + run.failures)

    return extended(old, old_run), extended(new, new_run)


def _selection(values: argparse.Namespace) -> list[str]:
    return [word for name in _CELL_OPTIONS if (value := getattr(values, name)) is not None
            for word in (f"--{name}", str(value))]
