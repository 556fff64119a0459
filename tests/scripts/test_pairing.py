import math
import random

import pytest

from documents import benchmark, cell, merged, viewed
from graphbench_tools import report
from graphbench_tools.claims import judge_claims
from graphbench_tools.claims.claim import Verdict
from graphbench_tools.pairing import by_round, log_quotient
from graphbench_tools.sweep_tables import sweep_tables

DRIFT = [1e6, 2e6, 1.2e6, 0.9e6, 1.7e6]


def rivals(factor=1.0, **changes):
    generator = random.Random(1)
    return [cell([speed * rate * generator.uniform(0.99, 1.01) for rate in DRIFT], impl=impl,
                 threads=2, **changes) for impl, speed in (("nb", 1), ("owf-woh", factor))]


def ratio(*documents):
    nb, owf = merged(*documents).cells
    return log_quotient(by_round(owf.runs), by_round(nb.runs)).as_ratio()


def test_drift_cancels_within_a_sweep_and_not_between_two():
    nb, owf = rivals(1.1)
    assert ratio(benchmark(nb, owf)).bounds == pytest.approx((1.1, 1.1), abs=0.02)
    apart = ratio(benchmark(nb), benchmark(owf, command="later"))
    assert apart.bounds[0] < 0.8 and apart.bounds[1] > 1.5


def test_a_failed_run_takes_only_its_own_round_out():
    nb, owf = rivals(1.1)
    owf["runs"][1] = cell([1, None])["runs"][1]
    assert ratio(benchmark(nb, owf)).bounds == pytest.approx((1.1, 1.1), abs=0.03)


def test_two_sweeps_with_the_same_seeds_give_twice_the_rounds():
    one, both = ratio(benchmark(*rivals())), ratio(
        benchmark(*rivals()), benchmark(*rivals(each_run={"load_seconds": 2}), command="later"))
    assert math.log(both.bounds[1] / both.bounds[0]) < math.log(one.bounds[1] / one.bounds[0])


@pytest.mark.parametrize("factor, verdict", [(1.1, Verdict.NOT_REPRODUCED),
                                             (1.3, Verdict.REPRODUCED)])
def test_the_claims_are_decided_despite_drift(factor, verdict):
    [claim] = [one for one in judge_claims(merged(benchmark(*rivals(factor))))
               if "1.5×" in one.statement]
    assert claim.verdict is verdict


def test_runs_with_and_without_turns_are_never_pooled():
    results = merged(benchmark(cell()), benchmark(cell([2e6], slice_ms=5)),
                     benchmark(cell([3e6], slice_ms=20)))
    assert [(str(one.key), len(one.runs)) for one in results.cells] == [
        ("owf-woh/equal/uniform/1t/turns", 2), ("owf-woh/equal/uniform/1t", 3)]


def test_the_report_marks_disturbed_runs(save, capsys):
    document = benchmark(cell(each_run={"disturbed": "other work took 50% of its CPU time"}))
    report.main(save(document))
    assert "3 of 3 runs were disturbed (in one, other work" in capsys.readouterr().err
    table, _ = sweep_tables(*viewed(*document["results"]).sweeps)
    assert table.rows[0][2].startswith("~") and "~ includes disturbed runs" in table.note


@pytest.mark.parametrize("count, group_size, warns", [(9, 2, False), (1, 2, True), (9, 1, True)])
def test_turns_that_cancel_little_get_a_warning(count, group_size, warns):
    turns = {"count": count, "group_size": group_size, "rivals": 2, "kept_whole": False}
    assert bool(merged(benchmark(cell(each_run={"turns": turns}))).warnings) == warns


def test_files_that_differ_in_numa_balancing_get_a_warning():
    results = merged(*(benchmark(cell(impl=impl, numa_balancing=is_on))
                       for impl, is_on in (("nb", True), ("lazy", False))))
    assert "numa_balancing is True in 0.json, False in 1.json" in results.warnings[0]
