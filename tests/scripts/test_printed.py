"""What the report and scripts/reproduce make of the printed graphs."""

import re

import pytest

from documents import (benchmark, cell, document, merged, parsed, progress, progress_entry, sweep,
                       verify)
from graphbench_tools import report
from graphbench_tools.claims import judge_claims
from graphbench_tools.reproduction.runner import has_failed

PRINTED = ["printed-wf", "printed-owf"]
TIMELINE = "thread 0\nadd_vertex 2\n|\n`-> false\n"


def violation(impl, reason="not linearizable", timeline=TIMELINE):
    content = verify([impl], violations=1)
    content["results"][0]["violation"] = {"reason": reason, "timeline": timeline,
                                          "replay": "./graphbench verify --case '| <1>'"}
    return content


def starved(impl):
    entry = progress_entry(impl, "starved")
    entry["series"][0]["schedule"] = "victim stops before a CAS\n"
    return document("progress", [entry])


def miscounted(rates, **changes):
    content = cell(rates, **changes)
    for run in content["runs"]:
        run.update(valid=False, error="the vertex count is 1")
    return content


def correctness(*contents):
    return [claim.verdict.value for claim in judge_claims(merged(*contents))[:4]]


def test_each_claim_has_a_verdict_as_printed_and_one_as_corrected():
    contents = [verify(), progress(), violation("printed-wf"), starved("printed-owf")]
    assert correctness(*contents) == ["not reproduced"] * 2 + ["reproduced"] * 2
    assert correctness(*contents[:2]) == ["not run"] * 2 + ["reproduced"] * 2


def test_the_verdicts_as_printed_come_from_the_results():
    bounded = [progress_entry(impl, outrun=["contains_edge"]) for impl in PRINTED]
    assert correctness(verify(PRINTED), progress(*bounded))[:2] == ["reproduced"] * 2
    assert correctness(verify(PRINTED[:1]))[0] == "not testable from these results"
    assert correctness(violation("printed-wf", "crashed", timeline=""))[0] == "not run"


def test_a_counterexample_stands_in_the_row_of_its_claim(save, tmp_path):
    report.main([*save(violation("printed-wf"), starved("printed-owf"), starved("printed-wf")),
                 "--out", str(tmp_path)])
    html = (tmp_path / "report.html").read_text().split("<tr>")
    markdown = (tmp_path / "report.md").read_text().splitlines()
    for rows in html, markdown:
        [row] = [row for row in rows if "As printed, the algorithm is linearizable" in row]
        assert re.search("thread 0(\n|<br>)add_vertex 2", row)
        assert "&lt;1&gt;" in row and "not reproduced" in row
        [row] = [row for row in rows if "As printed, the algorithm is wait-free" in row]
        assert "victim stops before a CAS" in row and "progress --impl printed-wf" in row


def test_a_failed_check_keeps_its_rate_and_is_labelled(save, capsys):
    report.main(save(benchmark(miscounted([2e6] * 3, impl="printed-owf"), cell([1e6] * 3))))
    output, warnings = capsys.readouterr()
    assert re.search(r"printed-owf +✗ 2.00 ±", output)
    assert re.search(r"2.00 ± 0.00 +failed in 3 of 3 +1.00 ± 0.00 +0.50×", output)
    assert not warnings


def test_other_failures_have_no_rate_and_a_warning(save, capsys):
    report.main(save(benchmark(cell([None], impl="printed-owf"), miscounted([2e6]))))
    output, warnings = capsys.readouterr()
    assert output.count("! failed") == warnings.count("invalid") == 2


def test_printed_graphs_enter_no_speed_verdict():
    paper = sweep(56, [1, 56])
    printed = benchmark(cell([9e9] * 3, impl="printed-owf", threads=56),
                        miscounted([9e9] * 3, impl="printed-wf", threads=56), cores=56)
    assert judge_claims(merged(paper, printed)) == judge_claims(merged(paper))


@pytest.mark.parametrize("content, is_expected", [
    (violation("printed-wf"), True),
    (violation("printed-wf", "crashed"), False),
    (violation("wf-woh"), False),
    (benchmark(miscounted([1], impl="printed-wf"), cell()), True),
    (benchmark(miscounted([1], impl="printed-wf"), miscounted([1])), False),
    (benchmark(cell([None], impl="printed-wf")), False),
    (progress(), True),
    ({**progress(), "failures": [{"impl": "printed-wf", "error": "crashed"}]}, False)])
def test_reproduce_excuses_only_the_printed_graphs_wrong_answers(content, is_expected):
    assert has_failed(parsed(content)) != is_expected
