import math
import random

import pytest
from scipy import stats

from graphbench_tools.estimates import log_ratio, mean_interval, paired_log_ratio, trimmed_mean


def sample(size, spread, seed):
    generator = random.Random(seed)
    return [generator.lognormvariate(0, spread) for _ in range(size)]


def test_mean_has_students_interval():
    values = sample(5, 0.1, seed=1)
    expected = stats.t.interval(0.95, 4, stats.tmean(values), stats.sem(values))
    assert mean_interval(values).bounds == pytest.approx(expected)


def test_one_run_has_no_interval_and_none_has_no_mean():
    assert mean_interval([3]).bounds is None
    assert log_ratio([1], [2, 3]).as_ratio().bounds is None
    assert mean_interval([]) is None


@pytest.mark.parametrize("sizes, trim", [((5, 8), 0), ((12, 30), 0.2)])
def test_ratio_agrees_with_the_tests_of_welch_and_yuen(sizes, trim):
    old, new = sample(sizes[0], 0.1, seed=2), sample(sizes[1], 0.3, seed=3)
    expected = stats.ttest_ind(list(map(math.log, new)), list(map(math.log, old)),
                               equal_var=False, trim=trim)
    estimate = log_ratio(old, new)
    statistic = estimate.value / math.sqrt(estimate.variance)
    assert statistic == pytest.approx(expected.statistic)
    assert 2 * stats.t.sf(abs(statistic), estimate.freedom) == pytest.approx(expected.pvalue)


def test_pairing_cancels_drift_and_trimming_drops_outliers():
    old = sample(20, 0.5, seed=4)
    new = [0.9 * rate for rate in old]
    new[3], new[7] = 0, 1e9
    assert paired_log_ratio(old, new).as_ratio().bounds == pytest.approx((0.9, 0.9))


def test_more_comparisons_widen_an_interval():
    estimate = trimmed_mean([1, 2, 3, 4, 5], share=0)
    assert estimate.margin(10) == pytest.approx(stats.t.ppf(0.9975, 4) * math.sqrt(0.5))


def test_equal_runs_and_wild_runs_give_finite_intervals():
    assert log_ratio([2, 2], [1, 1]).as_ratio().bounds == pytest.approx((0.5, 0.5))
    assert math.isfinite(log_ratio([0, 1e18], [1, 1]).as_ratio(1000).bounds[1])
