"""Which cells share a sweep, along which axis, and what its tables say."""

import pytest

from documents import cell, graph, rmat, sized, timeline, viewed
from graphbench_tools.sweep_tables import sweep_tables
from graphbench_tools.timeline import course


def files(*sizes):
    return [graph(name=f"{size}.txt", checksum=str(size), vertices=size, edges=8 * size)
            for size in sizes]


def zipf(exponent):
    return cell(keys="zipf", zipf_exponent=exponent)


@pytest.mark.parametrize("cells, axis", [
    ([cell()], "threads"),
    ([cell(threads=count, graph=sized(size)) for count in (1, 2) for size in (10, 20)], "threads"),
    ([cell(impl=impl, threads=count, graph=sized(size))
      for impl, count in (("seq", 1), ("nb", 2)) for size in (10, 20)], "vertices"),
    ([cell(mix=mix, max_fail=each) for mix in ("equal", "lookup") for each in (0, 1)], "max-fail"),
    ([zipf(0), zipf(0.99), cell()], "zipf-exponent"),
    ([cell(mix=mix) for mix in ("lookup", "equal", "update")], "updates"),
    ([cell(), cell(reclaim="none")], "threads"),
    ([cell(graph=each) for each in files(10, 20)], "threads"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_the_default_axis_is_what_varies(cells, axis):
    assert viewed(*cells).axis.name == axis


@pytest.mark.parametrize("graphs, families", [
    ([sized(size, factor) for size in (100, 200) for factor in (8, 16)],
     {"random graphs of 8 edges a vertex", "random graphs of 16 edges a vertex"}),
    ([graph(vertices=100, edges=1237), graph(), graph(vertices=2000, edges=249750)],
     {"random graphs of the default density"}),
    ([graph(vertices=size, edges=50) for size in (10, 20)], {"random graphs of 50 edges"}),
    ([sized(10, 2), sized(100, 5)], {"assorted random graphs"}),
    ([sized(16), sized(32), rmat(4, 8), rmat(6, 8), *files(16, 128)],
     {"random graphs of 8 edges a vertex", "R-MAT graphs of edge factor 8",
      "assorted graph files"}),
    ([sized(10), sized(20), sized(20, 3), rmat(4, 8), rmat(5, 16)],
     {"random graphs of 8 edges a vertex", None}),
], ids=range(6))
def test_a_line_against_size_has_graphs_of_one_kind_and_density(graphs, families):
    sweeps = viewed(*(cell(graph=each) for each in graphs), x="vertices").sweeps
    assert {sweep.family and sweep.family.name for sweep in sweeps} == families
    assert sum(len(sweep.positions) for sweep in sweeps) == len(graphs)


def test_cells_with_no_place_on_the_axis_keep_a_table_and_get_a_warning():
    view = viewed(zipf(0.5), zipf(0.99), cell(), x="zipf-exponent")
    assert [sweep_tables(sweep)[0].header[-1] for sweep in view.sweeps] == [
        "exponent 0.99", "1 thread"]
    [warning] = view.warnings
    assert warning.startswith("with uniform keys, nothing varies along zipf-exponent")


def test_ratios_are_paired_by_round():
    view = viewed(cell([1e6, 2e6, 4e6], impl="wf-hash"), cell([4e3, 8e3, 16e3], impl="mine"),
                  cell(impl="mine", threads=2), baseline="wf-hash", series=["mine"])
    _, ratios, _ = sweep_tables(*view.sweeps, view.baseline)
    assert ratios.rows[0][1] == "wf-hash (M ops/s)"
    assert ratios.rows[1] == ["equal", "mine", "0.0040× [0.0040, 0.0040]", "-"]
    [warning] = view.warnings
    assert "such as mine/equal/uniform/2t, so they have no ratio" in warning


def test_a_ratio_bears_the_marks_of_both_its_cells():
    view = viewed(cell([1, 1, None], impl="nb"), cell([2, 2], oversubscribed=True), baseline="nb")
    assert sweep_tables(*view.sweeps, view.baseline)[1].rows[1][-1].startswith("†! 2.00×")


def test_counts_are_totals_over_operations():
    counted = cell([1e6, 3e6], {"counters": {"failed_cas": 4, "helped": 0, "splits": 1e6},
                                "events": {"cycles": None, "page_faults": 0}})
    *_, counters = sweep_tables(*viewed(counted, cell(impl="nb")).sweeps)
    assert counters.rows == [["failed_cas", "equal", "owf-woh", "2.00e-06"],
                             ["splits", "equal", "owf-woh", "0.500"]]


def test_runs_sampled_at_different_moments_are_joined():
    entry = cell([1, 1])
    entry["runs"][0]["timeline"] = timeline((0, 0, 0, 0, 8), (1, 10, 4, 4, 8), (2, 40, 4, 4, 8))
    entry["runs"][1]["timeline"] = timeline((0, 0, 0, 0, 4), (0.5, 5, 4, 2, 4), (2.5, 25, 4, 2, 4))
    steps = course(*viewed(entry).cells)
    assert [(step.seconds, step.ops_per_second, step.share_found, step.rss_bytes)
            for step in steps] == [(0.5, 10, 0.75, 6), (1.5, 20, None, 6)]
