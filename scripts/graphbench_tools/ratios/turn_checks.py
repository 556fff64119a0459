"""Checks of the instrument itself: how precise turns are, and whether they move a ratio."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ..driver import ask
from ..estimates import Interval
from ..model import Document
from ..noise import noise_floors
from ..pairing import by_round, log_quotient
from ..reproduction.experiments import Experiment, settled_graph
from ..reproduction.runner import PROGRAM
from .figures import Figure, Group, Measured, Rate, Target, quotient

THREADS = {"1 thread": 1, "2 threads": 2}
TRIES = 20
PAIR_TRIES = 3


def precision_experiments(_: int) -> list[Experiment]:
    experiments = []
    for threads in THREADS.values():
        common = f"--mix update --threads {threads} --turns auto"
        experiments += [
            *(Experiment(f"precision-pair-{threads}.{index}",
                         f"--impl nb,owf-woh {common} {settled_graph(1000)} --duration 0.25 "
                         f"--runs {15 + 15 * threads} --seed {100 * index}")
              for index in range(PAIR_TRIES)),
            *(Experiment(f"precision-self-{threads}.{index}",
                         f"--impl owf-woh --control owf-woh {common} {settled_graph(1000)} "
                         f"--duration 0.15 --runs 5 --seed {100 * index}")
              for index in range(TRIES))]
    return experiments


def precision_targets() -> Iterator[Target]:
    def tries(measured: Measured, kind: str, case: str) -> list[Document]:
        return list(measured[f"precision-{kind}-{THREADS[case]}"].documents)

    def widest_margin(measured: Measured, case: str) -> Interval | None:
        pairs = [[by_round(cell.runs) for cell in one.cells if len(cell.runs) > 1]
                 for one in tries(measured, "pair", case)]
        margins = [log_quotient(*pair).margin() or 0 for pair in pairs if len(pair) == 2]
        return Interval(100 * math.expm1(max(margins))) if margins else None

    def covered(measured: Measured, case: str) -> Interval:
        return Interval(sum(not floor.is_biased for one in tries(measured, "self", case)
                            for floor in noise_floors(one.cells, one.controls)))

    yield Target(f"owf-woh / nb: widest 95% margin of {PAIR_TRIES} tries, in percent",
                 widest_margin, most=2)
    yield Target(f"owf-woh / itself: tries of {TRIES} with 1 in the interval", covered, least=18)


@dataclass(frozen=True)
class Sweep:
    options: str
    repeats: int = 1  # In each round.


MODES = {"Unbroken": "off", "In turns": "auto", "Slice × 4": "fourfold"}
FOUR_GRAPHS = f"--impl coarse,hoh,owf-woh,wf-hash --mix update {settled_graph(1000)}"
# `null` keeps nothing in the caches, so it shows a cost of cold starts that two graphs share.
STEADY = "--impl wf-hash,tbb,null --mix update --keys steady --threads 1"
SWEEPS = {
    "few": Sweep(f"{FOUR_GRAPHS} --threads 1,2 --duration 0.3", 2),
    "many": Sweep(f"{FOUR_GRAPHS} --threads 2,56 --duration 1"),
    "cached": Sweep(f"{STEADY} --duration 0.5", 2),
    "large": Sweep(f"{STEADY} --vertices 250000 --edges 4000000 --duration 2"),
}


@cache
def _turns(sweep: Sweep, mode: str) -> str:
    if mode != "fourfold":
        return mode
    plan = ask(PROGRAM, [*sweep.options.split(), "--turns", "auto", "--dry-run", "--json"])
    return f"{4 * max(cell['slice_ms'] for cell in plan['cells']):g}"


def bias_experiments(rounds: int) -> list[Experiment]:
    """The modes alternate, because the true ratios change with what else the host is doing."""
    modes = list(MODES.values())
    # Unbroken runs are noisier, and get twice as many.
    return [Experiment(f"bias-{name}-{mode}.{index}",
                       f"{sweep.options} --turns {_turns(sweep, mode)} --seed {100 * index} "
                       f"--runs {2 if mode == 'off' else 1}")
            for name, sweep in SWEEPS.items() for index in range(rounds * sweep.repeats)
            for mode in modes[index % 3:] + modes[:index % 3]]


def bias_targets() -> Iterator[Target]:
    def over(sweep: str, above: tuple[str, int], below: tuple[str, int]) -> Figure:
        keys = "uniform" if sweep in ("few", "many") else "steady"
        sides = [Rate([impl], threads, keys, ["update"]) for impl, threads in (above, below)]
        return lambda measured, case: quotient(measured[f"bias-{sweep}-{MODES[case]}"], *sides)

    for threads, sweep in ((1, "few"), (2, "few"), (56, "many")):
        for impl in ("coarse", "hoh", "wf-hash"):
            yield Target(f"{impl} / owf-woh, {threads} thread{'s' * (threads > 1)}",
                         over(sweep, (impl, threads), ("owf-woh", threads)))
    yield Target("owf-woh, 2 threads / 1", over("few", ("owf-woh", 2), ("owf-woh", 1)))
    for impl in ("coarse", "hoh", "owf-woh", "wf-hash"):
        yield Target(f"{impl}, 56 threads / 2", over("many", (impl, 56), (impl, 2)))
    for sweep, size in (("cached", "124,875"), ("large", "4 M")):
        for rival in ("tbb", "null"):
            yield Target(f"wf-hash / {rival}, {size} steady edges",
                         over(sweep, ("wf-hash", 1), (rival, 1)))


GROUPS = {
    "precision": Group("The precision of turns", precision_experiments, precision_targets,
                       tuple(THREADS)),
    "bias": Group("Ratios with and without turns", bias_experiments, bias_targets, tuple(MODES)),
}
