import pytest

from documents import (LIKE_THE_PAPER, benchmark, cell, graph, merged, progress, progress_entry,
                       sweep, verify)
from graphbench_tools.claims import judge_claims
from graphbench_tools.claims.claim import Verdict

YES, NO, CORES, DATA = (Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.NEEDS_CORES,
                        Verdict.NEEDS_DATA)
FULL = [1, 10, 20, 30, 40, 50, 60, 70]
NB, COARSE, HOH, LAZY, AVERAGE, BEST, LEVEL = range(7)


def speed(*contents):
    return [claim for claim in judge_claims(merged(*contents)) if claim.is_about_speed]


def verdicts(*contents):
    return [claim.verdict for claim in speed(*contents)]


def corrected(topic, *contents):
    [claim] = [claim for claim in judge_claims(merged(*contents))
               if claim.topic == f"{topic} as corrected"]
    return claim


def test_results_like_the_papers_reproduce_it():
    speeds = {**LIKE_THE_PAPER, "lazy": (8e5, 0.3)}
    assert verdicts(sweep(56, FULL, speeds)) == [YES] * 7
    assert speed(sweep(56, FULL))[NB].reason == "on 50 cores"


def test_graphs_that_scale_alike_refute_it():
    speeds = {**dict.fromkeys(LIKE_THE_PAPER, (1e6, 0.3)), "nb": (2e6, 0.2)}
    assert verdicts(sweep(56, FULL, speeds)) == [NO] * 7


def test_up_to_has_a_verdict_for_each_locking_graph():
    speeds = {**LIKE_THE_PAPER, "coarse": (9e5, 0.9), "lazy": (9e5, 0.9)}
    assert verdicts(sweep(56, FULL, speeds))[COARSE:BEST] == [NO, YES, NO, NO]


def test_two_cores_can_show_up_to_but_not_rule_it_out():
    claims = speed(sweep(2, [1, 2], {**LIKE_THE_PAPER, "hoh": (1e5, 0)}))
    assert [claim.verdict for claim in claims[COARSE:AVERAGE]] == [CORES, YES, CORES]
    assert claims[HOH].reason == "on two cores"


def test_a_wide_interval_is_not_blamed_on_the_machine():
    content = benchmark(cell([5, 13, 40], threads=2), cell([1, 1, 1], impl="hoh", threads=2))
    assert speed(content)[HOH].reason == "too few runs to tell"


def test_growth_past_the_cpus_is_not_levelling_off():
    content = sweep(56, FULL)
    for entry in content["results"]:
        for run in entry["runs"]:
            run["ops_per_second"] *= 1.5 if entry["threads"] == 70 else 1
    assert verdicts(content)[LEVEL] == NO


def test_two_cores_give_figures_but_no_verdict_on_scaling():
    claims = speed(sweep(2, [1, 2, 4], noise=0))
    assert [claim.verdict for claim in claims] == [YES] + [CORES] * 6
    assert claims[AVERAGE].judgements["uniform"].lines == [
        "over Seq: 1.68× [1.68, 1.68]", "over Coarse: 2.00× [2.00, 2.00]"]


@pytest.mark.parametrize("steady_nb, runs, verdict, reason", [
    (6e5, 3, YES, "on two cores"), (9e5, 3, Verdict.DEPENDS, "on two cores"),
    (9e5, 1, YES, "on two cores under uniform keys")])
def test_each_key_policy_is_judged(steady_nb, runs, verdict, reason):
    steady = sweep(2, [2], {**LIKE_THE_PAPER, "nb": (steady_nb, 0.9)}, runs, keys="steady")
    claim = speed(sweep(2, [2]), steady)[NB]
    assert (claim.verdict, claim.reason) == (verdict, reason)
    assert list(claim.judgements) == ["uniform", "steady"]


def test_a_quota_limits_a_large_machine():
    content = sweep(56, FULL)
    content["context"]["cpu_quota"] = 4
    assert verdicts(content)[AVERAGE] == CORES


def test_a_large_machine_needs_a_large_sweep():
    assert verdicts(sweep(56, [1, 2])) == [YES] + [DATA] * 6


def test_single_runs_decide_nothing():
    assert verdicts(sweep(56, FULL, runs=1)) == [DATA] * 7


def test_an_interval_across_the_limit_decides_nothing():
    content = benchmark(cell([1.1, 1.3, 1.5], threads=2), cell([1, 1, 1], impl="nb", threads=2))
    claim = speed(content)[NB]
    assert (claim.verdict, claim.reason) == (DATA, "too few runs to tell")


def test_a_missing_rival_is_not_beaten():
    speeds = {impl: rate for impl, rate in LIKE_THE_PAPER.items() if impl != "nb"}
    found = verdicts(sweep(56, FULL, speeds))
    assert [found[index] for index in (NB, BEST, LEVEL)] == [DATA] * 3


@pytest.mark.parametrize("change", [{"stall_ms": 5}, {"latency": True}, {"keys": "grow"},
                                    {"graph": graph(name="web.txt", checksum="ab")}], ids=str)
def test_other_experiments_say_nothing_of_the_paper(change):
    assert verdicts(sweep(56, FULL, **change)) == [DATA] * 7


def test_a_claim_that_rests_on_a_wrong_graph_says_so():
    claims = speed(sweep(2, [2]), verify(["lazy"], violations=1))
    assert [index for index, claim in enumerate(claims)
            if "Lazy, which failed verify" in " ".join(claim.caveats)] == [LAZY, BEST]


def test_linearizability():
    assert corrected("linearizability", verify(["owf-wh"], violations=1)).verdict == NO
    assert corrected("linearizability", verify(["owf-wh"])).verdict == DATA
    claim = corrected("linearizability", verify(), verify(["mine"], violations=1))
    assert (claim.verdict, claim.reason) == (YES, "tested, not proved")


@pytest.mark.parametrize("entry", [progress_entry("wf-woh", "starved"),
                                   progress_entry("wf-woh", outrun=["add_edge"]),
                                   progress_entry("owf-wh", outrun=["contains_edge"])])
def test_only_woh_lookups_may_lose(entry):
    assert corrected("wait-freedom", progress()).verdict == YES
    assert corrected("wait-freedom", progress(entry)).verdict == NO
