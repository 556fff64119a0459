"""Ratios between cells, from the runs that they have in the same rounds.

The runs of one round of a sweep have one seed and are close in time; with turns, they are
interleaved. So a ratio is worked out within each round, where the machine's drift cancels, and its
interval comes from the spread between rounds. Each round has processes of its own.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .estimates import Estimate, log_mean, log_rate, robust_mean, weighted_sum
from .model import Failure, Run


class Round(NamedTuple):
    sweep: str
    seed: int | None
    repeat: int  # Tells apart runs that agree in the other two, as in files that state neither.


Rates = Mapping[Round, float]


def by_round(runs: Iterable[Run | Failure]) -> Rates:
    rates = {}
    seen: Counter[tuple[str, int | None]] = Counter()
    for run in runs:
        if run.ops_per_second is not None:
            rates[Round(run.sweep, run.seed, seen[run.sweep, run.seed])] = run.ops_per_second
            seen[run.sweep, run.seed] += 1
    return rates


def log_quotient(above: Rates, below: Rates) -> Estimate:
    return log_product([(1, above), (-1, below)])


def log_product(powers: Sequence[tuple[float, Rates]]) -> Estimate:
    """The logarithm of the product of some cells' rates, each raised to its power.

    Cells from the same sweeps are paired. Those from different ones are independent.
    """
    blocks = defaultdict(list)
    for power, rates in powers:
        blocks[frozenset(one.sweep for one in rates)].append((power, rates))
    return weighted_sum([(1, _paired(block)) for block in blocks.values()])


def _paired(powers: Sequence[tuple[float, Rates]]) -> Estimate:
    shared = [one for one in powers[0][1] if all(one in rates for _, rates in powers)]
    if len(shared) < 2:
        return weighted_sum([(power, log_mean(rates.values())) for power, rates in powers])
    return robust_mean([math.fsum(power * log_rate(rates[one]) for power, rates in powers)
                        for one in shared])
