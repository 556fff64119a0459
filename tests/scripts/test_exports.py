import csv
import io
import json

import pytest

from documents import cell, graph, rmat, sized, viewed
from graphbench_tools.exports import FORMATS

MARGIN = 24.841  # Of 90, 100 and 110: t(2) = 4.3027 standard errors.
CELLS = [cell([90, 100, 110]), cell([200], threads=2), cell([None], impl="nb")]


def export(name, cells, **choices):
    return FORMATS[name].render(viewed(*cells, **choices))


def csv_rows(cells, **choices):
    return list(csv.DictReader(io.StringIO(export("csv", cells, **choices))))


def test_csv_has_a_row_for_each_cell():
    failed, three, one = csv.DictReader(io.StringIO(export("csv", CELLS)))
    assert (failed["ops_per_second"], failed["invalid_runs"]) == ("", "1")
    assert float(three["ci95_high"]) == pytest.approx(100 + MARGIN, abs=0.01)
    assert (one["threads"], one["ops_per_second"], one["ci95_low"]) == ("2", "200", "")


def test_csv_keeps_names_as_text():
    cells = [cell(impl='=SUM(1,"2")', graph=graph(name="@a,b"))]
    (row,) = csv.DictReader(io.StringIO(export("csv", cells)))
    assert (row["impl"], row["graph"]) == ("'=SUM(1,\"2\")", "'@a,b")


def test_csv_adds_counts_after_its_released_columns():
    own = {"helped": 1, "impl": 4, "cycles": 6}
    ours, mine = csv_rows([cell(graph=rmat(4), impl="mine", rates=[2], each_run={
        "counters": own, "events": {"cycles": 10, "instructions": None}}), cell()])
    assert list(mine).index("turns") == 31
    assert [mine[name] for name in ("impl", "edges", "helped_per_op", "cycles_per_op",
                                    "instructions_per_op", "counter_cycles_per_op")] == [
        "mine", "251", "0.5", "5.0", "", "3.0"]
    assert (ours["helped_per_op"], ours["counter_impl_per_op"]) == ("0.0", "")


def test_csv_gives_ratios_where_there_is_a_baseline():
    rows = csv_rows([cell([1, 10]), cell([1], threads=2), cell([4, 40], impl="nb")], baseline="nb")
    assert [row["baseline"] for row in rows] == ["nb"] * 3
    assert [row["ratio_ci95_high"] and round(float(row["ratio_ci95_high"]), 9) for row in rows] == [
        1, 0.25, ""]


def test_pgfplots_follows_the_axis_and_adds_ratios():
    cells = [cell([rate * size], impl=impl, graph=sized(size))
             for impl, rate in (("nb", 4), ("mine", 1)) for size in (100, 10)]
    columns = {name: values for name, *values in
               zip(*map(str.split, export("pgfplots", cells, baseline="nb").splitlines()))}
    assert columns["vertices"] == ["10", "100"]
    assert columns["mine.equal.uniform"] == ["10.0", "100.0"]
    assert columns["mine.equal.uniform.ratio"] == ["0.25", "0.25"]
    assert columns["mine.equal.uniform.ratio.plus"] == ["nan", "nan"]


def test_pgfplots_has_columns_for_each_line():
    assert export("pgfplots", CELLS).splitlines() == [
        "threads nb.equal.uniform nb.equal.uniform.error "
        "owf-woh.equal.uniform owf-woh.equal.uniform.error",
        "1 nan nan 100.0 24.8",
        "2 nan nan 200.0 nan"]


def test_pgfplots_names_are_safe_and_distinct():
    header = export("pgfplots", [cell(impl="a b"), cell(impl="a\\%b")]).splitlines()[0]
    assert header.split()[1::2] == ["a-b.equal.uniform", "a-b.equal.uniform-2"]


def test_github_action_benchmark():
    assert json.loads(export("github-action-benchmark", CELLS)) == [
        {"name": "owf-woh/equal/uniform/1t", "unit": "ops/s", "value": 100, "range": "± 25"},
        {"name": "owf-woh/equal/uniform/2t", "unit": "ops/s", "value": 200}]


def test_bencher():
    measure = {"value": 100, "lower_value": 100 - MARGIN, "upper_value": 100 + MARGIN}
    assert json.loads(export("bencher", CELLS)) == {
        "owf-woh/equal/uniform/1t": {"throughput": pytest.approx(measure, abs=0.01)},
        "owf-woh/equal/uniform/2t": {"throughput": {"value": 200}}}
