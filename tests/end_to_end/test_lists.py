"""Sweeps over sizes, exponents, --max-fail and --reclaim."""

import itertools
import json

import pytest
from program import all_runs, checked, graphbench, results

QUICK = ["--threads", "1", "--duration", "0.01", "--runs", "1"]
LISTS = ["--vertices", "20,40", "--keys", "uniform,zipf", "--zipf-exponent", "0.5,2",
         "--max-fail", "0,7", "--reclaim", "epoch,none"]
EVERY_CELL = sorted(itertools.product([20, 40], [0, 0.5, 2], [0, 7], ["epoch", "none"]))


def conditions(cells):
    return sorted((cell["graph"]["vertices"], cell["zipf_exponent"] or 0, cell["max_fail"],
                   cell["reclaim"]) for cell in cells)


def test_each_cell_runs_with_its_own_values():
    process = graphbench(*LISTS, *QUICK)
    document = checked(process.stdout)
    assert conditions(document["results"]) == EVERY_CELL
    for cell in document["results"]:
        [run] = cell["runs"]
        assert run["start"] == {name: cell["graph"][name] for name in ("vertices", "edges")}
        assert (run["counters"]["slow_path"] > 0) == (cell["max_fail"] == 0) or run["ops"] < 100
    plan = document["plan"]
    assert [graph["vertices"] for graph in plan["graph"]] == [20, 40]
    assert (plan["max_fail"], plan["zipf_exponent"]) == ([0, 7], [0.5, 2])
    assert "(40 vertices, exponent 0.5, reclaim none, max-fail 7)" in process.stderr


def test_a_simulation_differs_with_every_value():
    cells = results("simulate", "--threads", "1", "--steps", "100000", "--no-range", *LISTS)
    assert conditions(cells) == EVERY_CELL
    assert len({cell["ops_per_second"] for cell in cells}) == len(EVERY_CELL)


def test_the_plan_of_single_values_has_no_list():
    plan = checked(graphbench("--vertices", "20,20", "--max-fail", "3", *QUICK).stdout)["plan"]
    assert (plan["graph"]["vertices"], plan["max_fail"], plan["reclaim"]) == (20, 3, "epoch")
    assert plan["zipf_exponent"] == 0.99 and not {"events", "timeline"} & plan.keys()


@pytest.mark.parametrize("turns", ["off", "2"])
def test_shards_share_out_the_cells_and_rivals_have_one_workload(turns):
    shards = [results(*LISTS, *QUICK, "--turns", turns, "--shard", f"{k}/4") for k in range(1, 5)]
    assert conditions(sum(shards, [])) == EVERY_CELL
    if turns != "off":
        assert [len(cells) for cells in shards] == [8, 8, 4, 4]
        assert {run["turns"]["group_size"] for run in all_runs(sum(shards, []))} == {4}


@pytest.mark.parametrize("turns", ["off", "2"])
def test_resume_finds_each_cell_again(tmp_path, turns):
    out = tmp_path / "out.json"
    words = [*LISTS, *QUICK, "--turns", turns, "--events", "--timeline", "2", "--out", out,
             "--resume"]
    graphbench(*words)
    document = json.loads(out.read_text())
    kept = document["results"] = document["results"][1::2]
    out.write_text(json.dumps(document, sort_keys=True))
    assert graphbench(*words).returncode == 0
    cells = checked(out.read_text())["results"]
    assert conditions(cells) == EVERY_CELL and cells[1::2] == kept

    for old, new, cause in [("0,7", ["0,8"], "its max_fail is [0,7], not [0,8]"),
                            ("--events", [], "its events is true")]:
        place = words.index(old)
        process = graphbench(*words[:place], *new, *words[place + 1:])
        assert process.returncode == 2 and cause in process.stderr


def test_a_dry_run_tells_the_cells_apart():
    assert conditions(json.loads(graphbench(*LISTS, *QUICK, "--dry-run", "--json").stdout)[
        "cells"]) == EVERY_CELL
    assert len(set(graphbench(*LISTS, *QUICK, "--dry-run").stdout.splitlines()[:-1])) == 24


def test_scale_gives_every_run_the_graph_that_analyze_has():
    drawn = ["--edge-factor", "4", "--seed", "9"]
    analysed = checked(graphbench("analyze", "--scale", "7", "--runs", "1", *drawn).stdout)["graph"]
    small, large = results("--scale", "5,7", *drawn, "--keys", "steady", "--turns", "2",
                           "--duration", "0.01", "--runs", "2")
    assert (small["graph"]["name"], large["graph"]) == ("rmat-5", analysed)
    assert [run["start"]["edges"] for run in large["runs"]] == [analysed["edges"]] * 2


def test_an_edge_factor_keeps_the_degree_of_random_graphs():
    cells = results("--vertices", "20,40", "--edge-factor", "3", *QUICK)
    assert [run["start"]["edges"] for run in all_runs(cells)] == [60, 120]
