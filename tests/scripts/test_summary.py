"""The report's first screen, and what it says was measured."""

import csv
import json
import re

import pytest

from documents import LIKE_THE_PAPER, benchmark, cell, merged, progress, sweep, verify
from graphbench_tools import report
from graphbench_tools.claims import claims_to_report
from graphbench_tools.summary import summarise

LEVEL_WITH_NB = {**LIKE_THE_PAPER, "nb": LIKE_THE_PAPER["owf-woh"]}
WORK = {"ops": 4_000_000, "counters": {"slow_path": 8}, "end": {"vertices": 990, "edges": 243},
        "operations": {"add_edge": {"attempted": 1000, "succeeded": 250},
                       "remove_edge": {"attempted": 1_000_000, "succeeded": 68}}}


def said(*contents):
    results = merged(*contents)
    return {point.heading: " ".join(point.sentences)
            for point in summarise(results, claims_to_report(results), results.warnings)}


def test_a_claim_moves_with_its_results():
    holds = said(sweep(2, [1, 2], noise=0))
    assert "is about 1.5× NBGraph on two cores: on average 1.50× under uniform" in holds["Holds"]
    assert "Does not hold" not in holds
    fails = said(sweep(2, [1, 2], LEVEL_WITH_NB, noise=0), verify())
    assert "is not 1.5× NBGraph on two cores: on average 1.00×" in fails["Does not hold"]
    assert "no violation in 4,000 histories (tested, not proved)" in fails["Holds"]
    for text in holds["Holds"], fails["Does not hold"]:
        assert "not the program that the paper timed" in text


def test_policies_that_disagree_are_both_given():
    text = said(sweep(2, [2], noise=0), sweep(2, [2], LEVEL_WITH_NB, noise=0, keys="steady"))
    assert ("1.50× under uniform keys (reproduced) and 1.00× under steady keys (not "
            "reproduced)" in text["Depends on the keys"])


def test_what_cannot_be_told_has_its_reason():
    text = said(sweep(2, [1, 2], runs=1), verify(), progress())["Cannot tell"]
    assert "needs 28 CPUs, and this machine has 2" in text and "up to 9× Lazy" in text
    assert re.search(r"too few runs to tell[^.]*: 1.5× NBGraph", text, re.IGNORECASE)
    assert "needs graphbench verify --impl printed-wf,printed-owf" in text


def test_precision_counts_the_controls_and_the_warnings():
    content = {**benchmark(cell([1e6] * 3), cell([1e6] * 3, threads=2), complete=False),
               "controls": [cell([1.08e6] * 3), cell([0.96e6] * 3, threads=2)]}
    text = said(content)["Precision"]
    assert re.search("within 5% in 1 of 2 settings, and within 8.0% in all.* 2 warnings", text)
    assert "--control" in said(benchmark(cell()))["Precision"]


def test_a_verdict_that_is_less_precise_than_the_controls_is_named():
    assert "least precise" not in said(sweep(2, [2]))["Precision"]
    wide = benchmark(cell([20, 25, 30], threads=2), cell([1, 1, 1], impl="hoh", threads=2))
    assert "least precise verdict is that on up to 9× HoH" in said(wide)["Precision"]


def test_what_the_operations_did_stands_beside_the_throughput(save, capsys):
    files = save(sweep(2, [1, 2], each_run=WORK))
    report.main(files)
    text = capsys.readouterr().out
    assert re.search(r"owf-woh +2 threads +1\.\d\d +- +- +- +25% +0.0068% +- +0.00020% +243 ", text)
    assert re.search("124,875 edges .* 243 are left, and 0.0068% .* slow path in 0.00020%", text)
    report.main([*files, "--format", "csv"])
    row = next(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert (row["add_edge_success"], row["final_edges"]) == ("0.25", "243.0")


def test_a_stall_is_summed_up_by_kind_of_graph():
    cells = [cell(impl=impl, threads=2, stall_ms=50, each_run={"latency_ns": {"max": worst}})
             for impl, worst in [("lazy", 5.1e7), ("nb", 2e5), ("wf-woh", 3e5), ("wf-hash", 1e5)]]
    assert ("51 ms with locks, 0.20 ms in NBGraph, and 0.10 to 0.30 ms if wait-free"
            in said(benchmark(*cells))["Also measured"])
    assert "NBGraph" not in said(benchmark(*cells), verify(["nb"], 1))["Also measured"]


def test_the_page_has_findings_then_a_figure_then_claims_and_last_the_rules(save, tmp_path):
    content = sweep(2, [2], {impl: LEVEL_WITH_NB[impl] for impl in ("lazy", "nb", "owf-woh")},
                    each_run={"peak_rss_bytes": None})
    report.main([*save(content, verify(["printed-wf"], violations=1)), "--out", str(tmp_path)])
    for page in ("report.html", "report.md"):
        text = (tmp_path / page).read_text()
        places = [text.index(part) for part in (
            "is not 1.5× NBGraph", "rivals", "The paper's claims", "Results with",
            "we ask whether graphbench verify finds no violation", "Test CPU")]
        assert places == sorted(places) and text.count("finds no violation") == 2


@pytest.mark.parametrize("options", [[], ["--baseline", "nb"], ["--baseline", "stub"],
                                     ["--format", "latex"]], ids=str)
def test_a_graph_that_fails_verify_is_marked_in_every_table(save, capsys, options):
    files = save(benchmark(cell(impl="stub", latency=True), cell(impl="nb", latency=True)),
                 verify(["stub"], violations=1), verify(["nb"]))
    report.main([*files, *options])
    output, warnings = capsys.readouterr()
    rows = re.findall(r"^(?:equal +)?(stub|nb)( \(fails verify\))?.*\d\.\d", output, re.MULTILINE)
    assert set(rows) == {("stub", " (fails verify)"), ("nb", "")}
    assert "stub fails verify" in warnings


def test_it_is_marked_in_exports_and_heads_the_page(save, capsys, tmp_path):
    files = save(benchmark(*(cell(impl=impl, threads=count) for impl in ("nb", "stub")
                             for count in (1, 2))), verify(["stub"], violations=1))

    def exported(form):
        report.main([*files, "--format", form])
        return capsys.readouterr().out

    assert [row["fails_verify"] for row in csv.DictReader(exported("csv").splitlines())] == [
        "false", "false", "true", "true"]
    assert [bool(entry.get("extra")) for entry in json.loads(exported("gha"))] == [
        False, False, True, True]
    assert exported("pgfplots").endswith("\n# stub fails verify\n")
    report.main([*files, "--out", str(tmp_path)])
    assert "**Wrong**\n\n- stub fails verify" in (tmp_path / "report.md").read_text()
