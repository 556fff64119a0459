"""Means and ratios with their confidence intervals.

Ratios are worked out on logarithms, where a machine's drift is a shift, a geometric mean is a sum,
and twice as fast mirrors half as fast.
"""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

ALPHA = 0.05
TRIMMED_SHARE = 0.2
FEWEST_TO_TRIM = 10  # In a smaller sample, trimming costs more power than outliers do.
SLOWEST_RATE = 1e-3  # Stands in for a rate of zero, which has no logarithm.
LARGEST_LOG = 700  # Beyond this, exp overflows.


@dataclass(frozen=True)
class Interval:
    """A value, and its bounds if there were runs enough to have any."""

    value: float
    bounds: tuple[float, float] | None = None

    @property
    def margin(self) -> float | None:
        return (self.bounds[1] - self.bounds[0]) / 2 if self.bounds else None

    @property
    def extent(self) -> tuple[float, float]:
        """The bounds, or without any the value twice."""
        return self.bounds or (self.value, self.value)


@dataclass(frozen=True)
class Estimate:
    """A value, its squared standard error and its degrees of freedom (none after one run)."""

    value: float
    variance: float = 0
    freedom: float = 0

    def margin(self, comparisons: int = 1) -> float | None:
        """Half the width of an interval, such that `comparisons` of them all hold at 95%."""
        if not self.freedom:
            return None
        from scipy.special import stdtrit  # Here, so that reading results needs no SciPy.
        quantile = float(stdtrit(self.freedom, 1 - ALPHA / 2 / comparisons))
        return quantile * math.sqrt(self.variance)

    def shifted(self, amount: float) -> "Estimate":
        return replace(self, value=self.value + amount)

    def as_ratio(self, comparisons: int = 1) -> Interval:
        """The ratio of which this is the logarithm."""
        margin = self.margin(comparisons)
        if margin is None:
            return Interval(math.exp(self.value))
        low, high = self.value - margin, min(self.value + margin, LARGEST_LOG)
        return Interval(math.exp(self.value), (math.exp(low), math.exp(high)))


def mean_interval(sample: Sequence[float]) -> Interval | None:
    """The mean with Student's 95% interval, as the driver gives it."""
    if not sample:
        return None
    mean = trimmed_mean(sample, share=0)
    margin = mean.margin()
    bounds = None if margin is None else (mean.value - margin, mean.value + margin)
    return Interval(mean.value, bounds)


def trimmed_mean(sample: Sequence[float], share: float) -> Estimate:
    """The mean without `share` of each tail, and Yuen's error from the winsorized sample."""
    size = len(sample)
    if size == 1:
        return Estimate(sample[0])
    cut = int(share * size)
    kept = sorted(sample)[cut:size - cut]
    winsorized = [kept[0]] * cut + kept + [kept[-1]] * cut
    centre = statistics.fmean(winsorized)
    squares = math.fsum((value - centre) ** 2 for value in winsorized)
    return Estimate(statistics.fmean(kept), squares / (len(kept) * (len(kept) - 1)), len(kept) - 1)


def weighted_sum(terms: Sequence[tuple[float, Estimate]]) -> Estimate:
    """A sum of independent estimates, with Welch and Satterthwaite's degrees of freedom."""
    value = math.fsum(weight * term.value for weight, term in terms)
    if not all(term.freedom for _, term in terms):
        return Estimate(value)
    parts = [(weight ** 2 * term.variance, term.freedom) for weight, term in terms]
    variance = math.fsum(part for part, _ in parts)
    if not variance:
        return Estimate(value, 0, math.fsum(freedom for _, freedom in parts))
    return Estimate(value, variance,
                    1 / math.fsum((part / variance) ** 2 / freedom for part, freedom in parts))


def log_mean(rates: Iterable[float]) -> Estimate:
    return robust_mean([log_rate(rate) for rate in rates])


def log_ratio(old: Sequence[float], new: Sequence[float]) -> Estimate:
    """log(new / old) from two independent samples."""
    return weighted_sum([(1, log_mean(new)), (-1, log_mean(old))])


def paired_log_ratio(old: Sequence[float], new: Sequence[float]) -> Estimate:
    """log(new / old) from runs made in pairs, which cancels whatever slowed both of a pair."""
    return robust_mean([log_rate(after) - log_rate(before)
                        for before, after in zip(old, new, strict=True)])


def robust_mean(sample: Sequence[float]) -> Estimate:
    return trimmed_mean(sample, TRIMMED_SHARE if len(sample) >= FEWEST_TO_TRIM else 0)


def log_rate(rate: float) -> float:
    return math.log(max(rate, SLOWEST_RATE))
