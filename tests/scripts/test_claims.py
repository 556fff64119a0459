import pytest

from documents import (LIKE_THE_PAPER, benchmark, cell, graph, merged, progress, progress_entry,
                       sweep, verify)
from graphbench_tools.claims import judge_claims
from graphbench_tools.claims.claim import Verdict

YES, NO, CORES, DATA = (Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.NEEDS_CORES,
                        Verdict.NEEDS_DATA)
NOT_RUN = Verdict.NOT_RUN
FULL = [1, 10, 20, 30, 40, 50, 60, 70]


def verdicts(*contents):
    return [claim.verdict for claim in judge_claims(merged(*contents))]


def test_results_like_the_papers_reproduce_it():
    assert verdicts(sweep(56, FULL), verify(), progress()) == [YES] * 5 + [NOT_RUN, YES] * 2


def test_graphs_that_scale_alike_refute_it():
    speeds = {**dict.fromkeys(LIKE_THE_PAPER, (1e6, 0.3)), "nb": (2e6, 0.2)}
    assert verdicts(sweep(56, FULL, speeds))[:5] == [NO] * 5


def test_one_locking_graph_is_enough_for_up_to():
    speeds = {**LIKE_THE_PAPER, "coarse": (9e5, 0.9), "lazy": (9e5, 0.9)}
    assert verdicts(sweep(56, FULL, speeds))[:2] == [YES, NO]


def test_growth_past_the_cpus_is_not_levelling_off():
    content = sweep(56, FULL)
    for entry in content["results"]:
        for run in entry["runs"]:
            run["ops_per_second"] *= 1.5 if entry["threads"] == 70 else 1
    assert verdicts(content)[4] == NO


def test_two_cores_give_figures_but_no_verdict_on_scaling():
    claims = judge_claims(merged(sweep(2, [1, 2, 4], noise=0)))
    assert [claim.verdict for claim in claims[:5]] == [CORES, CORES, YES, CORES, CORES]
    assert claims[1].ours == ["over Seq: 1.68× [1.68, 1.68]", "over Coarse: 2.00× [2.00, 2.00]"]


def test_a_quota_limits_a_large_machine():
    content = sweep(56, FULL)
    content["context"]["cpu_quota"] = 4
    assert verdicts(content)[0] == CORES


def test_a_large_machine_needs_a_large_sweep():
    assert verdicts(sweep(56, [1, 2, 4]))[:5] == [DATA, DATA, YES, DATA, DATA]


def test_single_runs_decide_nothing():
    assert verdicts(sweep(56, FULL, runs=1)) == [DATA] * 5 + [NOT_RUN, DATA] * 2


def test_an_interval_across_the_limit_decides_nothing():
    content = benchmark(cell([1.1, 1.3, 1.5], threads=2), cell([1, 1, 1], impl="nb", threads=2))
    claim = judge_claims(merged(content))[2]
    assert (claim.verdict, claim.reason) == (DATA, "too few runs to tell")


def test_a_missing_rival_is_not_beaten():
    speeds = {impl: speed for impl, speed in LIKE_THE_PAPER.items() if impl != "nb"}
    assert verdicts(sweep(56, FULL, speeds))[2:5] == [DATA] * 3


@pytest.mark.parametrize("change", [{"stall_ms": 5}, {"latency": True}, {"keys": "grow"},
                                    {"graph": graph(name="web.txt", checksum="ab")}], ids=str)
def test_other_experiments_say_nothing_of_the_paper(change):
    assert verdicts(sweep(56, FULL, **change))[:5] == [DATA] * 5


def test_linearizability():
    assert verdicts(verify(["owf-wh"], violations=1))[6] == NO
    assert verdicts(verify(["owf-wh"]))[6] == DATA
    claim = judge_claims(merged(verify(), verify(["mine"], violations=1)))[6]
    assert claim.verdict == YES and "corrected" in claim.reason


@pytest.mark.parametrize("entry", [progress_entry("wf-woh", "starved"),
                                   progress_entry("wf-woh", outrun=["add_edge"]),
                                   progress_entry("owf-wh", outrun=["contains_edge"])])
def test_only_woh_lookups_may_lose(entry):
    assert verdicts(progress(entry))[8] == NO
