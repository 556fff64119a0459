"""Measures two builds in pairs of short runs.

A machine's speed drifts over seconds and minutes. The two runs of a pair are of one cell and have
one seed. They take turns, or with an older build follow each other at once, so that drift is nearly
the same in both and their ratio is free of it. What noise remains is met with more pairs.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from .command import InputError, Parser
from .comparison import Comparison, common_keys, compare_cells, estimate, usable_runs
from .driver import BadUsage, run_driver
from .merge import pool_cells
from .model import Cell, CellKey, Document, Method
from .referee import run_in_turns
from .saved_pairs import SIDES, SavedPairs
from .text import counted

DEFAULT_SECONDS = "0.2"
FEWEST_PAIRS = 20
MOST_PAIRS = 200
PAIRS_PER_BATCH = 10
# Pairs are added until an interval's margin is this share of the threshold. A slowdown of twice
# the threshold then lies some two and a half standard errors beyond it.
MARGIN_SHARE = 0.8
MEMORY_SHARE = 0.75  # Of what is available, for two runs that are alive together.

# The options that take lists. A pair is given one value of each.
_CELL_OPTIONS = ("impl", "threads", "mix", "keys", "vertices", "scale", "max-fail", "zipf-exponent",
                 "reclaim")
_REFUSED_OPTIONS = ("--out", "--resume", "--shard", "--control", "--referee", "--dry-run", "--help",
                    "--version")


@dataclass(frozen=True)
class Plan:
    """The user's options for the driver, with those that differ from run to run set apart."""

    shared: Sequence[str]
    selection: dict[str, str]
    pairs: int | None  # None: as many as the noise calls for.
    seed: int
    turns: str | None  # None: if both builds can.

    def options(self, pair: int, **selection: object) -> list[str]:
        chosen = [word for name, value in (self.selection | selection).items() if value is not None
                  for word in (f"--{name}", str(value))]
        return [*self.shared, *chosen, "--runs", "1", "--seed", str(self.seed + pair)]

    def cell_options(self, pair: int, key: CellKey) -> list[str]:
        settings = key.settings
        values = {"vertices": settings.graph.vertices, "scale": settings.graph.scale,
                  "max-fail": settings.max_fail, "reclaim": settings.reclaim,
                  "zipf-exponent": settings.zipf_exponent if settings.keys == "zipf" else None}
        # Only those that the user gave: some exclude others, and an older build lacks some.
        given = {name: value for name, value in values.items() if name in self.selection}
        return self.options(pair, impl=key.impl, threads=key.threads, mix=key.mix,
                            keys=settings.keys, **given)


def parse_plan(options: Sequence[str]) -> Plan:
    for option in options:
        if option.partition("=")[0] in _REFUSED_OPTIONS:
            raise InputError(f"{option} cannot be among the options of --run")
    parser = Parser()
    parser.add_argument("--duration", default=DEFAULT_SECONDS)
    parser.add_argument("--runs", type=int)
    parser.add_argument("--seed", type=int, default=1)
    for name in ("turns", *_CELL_OPTIONS):
        parser.add_argument(f"--{name}", dest=name)
    known, others = parser.parse_known_args(options)
    if known.runs is not None and known.runs < 1:
        raise InputError(f"--runs is the number of pairs and must be at least 1, not {known.runs}")
    selection = {name: value for name in _CELL_OPTIONS
                 if (value := getattr(known, name)) is not None}
    return Plan([*others, "--duration", known.duration], selection, known.runs, known.seed,
                known.turns)


@dataclass(frozen=True)
class Contest:
    """Two builds, and how to compare them."""

    old: str
    new: str
    plan: Plan
    threshold: float
    allow_missing: bool = False
    saved: SavedPairs | None = None
    report_progress: Callable[[str], None] = lambda message: None

    def run(self) -> Comparison:
        # A first pass names each build's cells and warms the caches. Its timings are not used, but
        # its failures count.
        first_passes = [self._first_pass(side, build)
                        for side, build in zip(SIDES, (self.old, self.new))]
        old, new = ({cell.key: Cell(cell.key, (), cell.failures)
                     for cell in pool_cells(cell for one in documents for cell in one.cells)}
                    for documents in first_passes)
        keys = common_keys(list(old.values()), list(new.values()))
        method = Method(is_paired=True, is_sequential=not self.plan.pairs,
                        turns=self._turns(keys[0], first_passes))
        for number, key in enumerate(keys, 1):
            done = 0
            while batch := self._next_batch(done, old[key], new[key], method, len(keys)):
                self.report_progress(
                    f"cell {number} of {len(keys)}, {key}: {counted(done, 'pair')} done")
                for pair in range(done, done + batch):
                    for cells, run in zip((old, new), self._run_pair(key, pair, method)):
                        cells[key] = replace(cells[key], runs=cells[key].runs + run.runs,
                                             failures=cells[key].failures + run.failures)
                done += batch
        return compare_cells(list(old.values()), list(new.values()), method, self.threshold)

    def _first_pass(self, side: str, build: str) -> list[Document]:
        try:
            documents = [run_driver(build, self.plan.options(0))]
        except BadUsage:
            # A build refuses an --impl that it lacks, so each is tried alone. If it takes none of
            # them, the fault may lie anywhere, and its own message says where.
            names = self.plan.selection.get("impl", "").split(",")
            if not self.allow_missing or len(names) < 2:
                raise
            documents = [found for name in names if (found := self._try_alone(build, name))]
            if not documents:
                raise
        if self.saved:
            for document in documents:
                self.saved.begin(side, document)
        return documents

    def _try_alone(self, build: str, impl: str) -> Document | None:
        try:
            return run_driver(build, self.plan.options(0, impl=impl))
        except BadUsage:
            return None

    def _turns(self, key: CellKey, first_passes: Sequence[Sequence[Document]]) -> str | None:
        """What to give the builds as --turns, if anything."""
        wish = self.plan.turns
        unable = [side.upper() for side, documents in zip(SIDES, first_passes)
                  if not documents[0].can_take_turns]
        if wish == "off" or (not wish and key.settings.latency):
            return None
        if unable and wish not in (None, "auto"):
            raise InputError(f"--turns {wish}: {unable[0]} is a build that cannot take turns")
        if unable:
            self.report_progress(f"{unable[0]} cannot take turns, so runs follow each other")
            return None
        if not _fit_together(first_passes):
            self.report_progress("both builds do not fit in memory, so runs follow each other")
            return None
        return wish or "auto"

    def _next_batch(self, done: int, old: Cell, new: Cell, method: Method, cells: int) -> int:
        """How many more pairs to run.

        This looks at the interval's width and never at where it lies: stopping as soon as a change
        looked significant would raise false alarms.
        """
        if self.plan.pairs:
            return min(PAIRS_PER_BATCH, self.plan.pairs - done)
        old, new = usable_runs(old, new, method)
        if done and len(old.runs) < 2:
            return 0  # Runs keep failing.
        if done >= FEWEST_PAIRS:
            margin = estimate(old, new, method).margin(method.intervals(cells)) or 0
            if margin <= MARGIN_SHARE * -math.log(1 - self.threshold):
                return 0
        return min(PAIRS_PER_BATCH, MOST_PAIRS - done)

    def _run_pair(self, key: CellKey, pair: int, method: Method) -> list[Cell]:
        options = self.plan.cell_options(pair, key)
        # The Thue-Morse sequence (AB BA BA AB ...) gives each build the first place equally often,
        # cancels a steady drift, and has no period for other work on the machine to fall in with.
        direction = 1 if pair.bit_count() % 2 == 0 else -1
        builds = [self.old, self.new][::direction]
        documents = (run_in_turns(builds, [*options, "--turns", method.turns]) if method.turns
                     else [run_driver(build, options) for build in builds])[::direction]
        for side, document in zip(SIDES, documents):
            if [cell.key.without_turns() for cell in document.cells] != [key]:
                raise InputError(f"{document.source} is not of the cell that was asked for, {key}")
            if self.saved:
                self.saved.add(side, key, pair, document, method)
        return [document.cells[0] for document in documents]


def _fit_together(first_passes: Sequence[Sequence[Document]]) -> bool:
    needed = sum(max((run.peak_rss_bytes or 0 for one in documents for cell in one.cells
                      for run in cell.runs), default=0) for documents in first_passes)
    available = min(one.context.available_memory_bytes or math.inf
                    for documents in first_passes for one in documents)
    return needed <= MEMORY_SHARE * available
