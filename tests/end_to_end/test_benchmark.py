import json
import os
import re
import subprocess

import pytest
from program import ROOT, SMALL, all_runs, graphbench, results

PAPER = ["seq", "coarse", "hoh", "lazy", "nb", "wf-woh", "wf-wh", "owf-woh", "owf-wh"]


def test_a_sweep_of_the_paper_is_valid_and_interleaved():
    words = ["--impl", "paper", "--threads", "1,3", "--mix", "all", "--runs", "2", *SMALL]
    cells = results(*words)
    assert [cell["impl"] for cell in cells[:9]] == PAPER
    assert len(cells) == 3 * (9 + 8)
    assert {cell["threads"] for cell in cells if cell["impl"] == "seq"} == {1}
    for run in all_runs(cells):
        assert run["valid"]
        assert run["start"] == {"vertices": 50, "edges": 306}
        attempted = sum(kind["attempted"] for kind in run["operations"].values())
        assert run["ops"] == sum(run["thread_ops"]) == attempted

    log = graphbench("--impl", "seq,nb", "--threads", "2", "--runs", "2", *SMALL).stderr
    assert "always runs on one thread" in log
    names = [line.split()[1] for line in log.splitlines() if ", run " in line]
    assert sorted(names[:2]) == sorted(names[2:]) == ["nb,", "seq,"]


def test_the_summary_says_how_often_each_operation_succeeded():
    process = graphbench("--impl", "wf-woh", "--mix", "20:10:0:30:15:25", "--runs", 1, *SMALL)
    [run] = all_runs(json.loads(process.stdout)["results"])
    shares = [(kind["succeeded"], kind["attempted"]) for kind in run["operations"].values()]
    expected = [f"{100 * part / whole:.3g}" if whole else "-"
                for part, whole in [*shares, (run["counters"]["slow_path"], run["ops"])]]
    assert process.stderr.partition("slow path\n")[2].split()[4:11] == expected


def test_the_default_graph_is_the_papers_and_steady_keys_keep_it():
    process = graphbench("--impl", "wf-hash", "--mix", "all", "--runs", "1", "--duration", "0.3")
    assert process.stderr.count("--keys steady") == 1
    cells = results("--impl", "wf-hash", "--keys", "steady", "--mix", "all", "--runs", "1",
                    "--duration", "0.3")
    for run in all_runs(cells):
        assert run["start"] == {"vertices": 1000, "edges": 124_875}
        assert run["end"]["edges"] == pytest.approx(124_875, rel=0.05)


def test_every_policy_with_a_custom_mix_and_latency():
    cells = results("--impl", "all,null,chase", "--keys", "uniform,steady,zipf,grow", "--latency",
                    "--mix", "30:20:0:25:25:0", "--threads", "2", "--runs", "1", *SMALL)
    assert len(cells) == 14 * 4
    for run in all_runs(cells):
        assert run["operations"]["contains_edge"] == {"attempted": 0, "succeeded": 0,
                                                      "latency_ns": None}
        if run["ops"]:
            assert list(run["latency_ns"].values()) == sorted(run["latency_ns"].values())
    assert cells[0]["throughput"]["stddev"] is None


def test_stalls_happen_and_the_stalled_threads_operation_is_helped():
    [run] = all_runs(results("--impl", "wf-wh", "--threads", "2", "--stall", "2", "--runs", "1",
                             "--duration", "1"))
    assert run["stall"]["count"] > 0
    assert run["stall"]["others_ops_per_second"] == pytest.approx(
        run["thread_ops"][1] / run["seconds"])
    assert run["counters"]["slow_path"] == run["ops"]
    assert run["counters"]["helped"] > 0


def test_threads_stay_on_the_allowed_cpus():
    cpu = max(os.sched_getaffinity(0))
    one, three = results("--threads", "1,3", "--runs", "1", *SMALL,
                         preexec_fn=lambda: os.sched_setaffinity(0, {cpu}))
    assert (one["cpus"], one["oversubscribed"]) == ([cpu], False)
    assert (three["cpus"], three["oversubscribed"]) == ([cpu] * 3, True)


def test_a_file_with_an_awkward_name_reaches_the_report(tmp_path):
    graph = tmp_path / os.fsdecode(b"<b>\xff$x$.csv")
    graph.write_text("from,to\nann,bob\nbob,ann\nann,bob\nbob,bob\n")
    out = tmp_path / "results.json"
    process = graphbench("--graph", graph, "--runs", "2", "--duration", "0.02", "--out", out)
    assert "2 vertices, 3 edges, 1 repeats" in process.stderr
    subprocess.run([ROOT / "scripts/report", out, "--out", tmp_path], check=True)
    assert "&lt;b&gt;" in (tmp_path / "report.html").read_text()


def test_a_list_variant_warns_before_a_long_load():
    process = graphbench("--vertices", "1000000", "--edges", "1000000", "--dry-run")
    assert process.returncode == 0
    assert "wf-hash" in process.stderr


@pytest.mark.parametrize("words", [
    "--impl owf", "--impl nb,", "--threads 0", "--threads -1", "--threads 2x", "--duration nan",
    "--duration inf", "--duration 0", "--runs 0", "--edges 91 --vertices 10", "--vertices 0",
    "--mix 50:50", "--mix 1:1:1:1:1:1", "--keys hot", "--keys steady --edges 0", "--pin all",
    "--reclaim rcu", "--max-fail -1", "--seed 1.5", "--shard 3/2", "--out /no/such/place.json",
    "--out .", "--resume", "--stall 5 --threads 1", "--undirected", "--vertices 2000000000",
    "--warmup -1", "--warmup 1e3", "--memory remote", "--control nb", "--control all",
    "--vertices 10,", "--vertices 10,0", "--max-fail 1,x", "--reclaim epoch,", "--scale 0",
    "--zipf-exponent 1,2", "--zipf-exponent 1,nan --keys zipf", "--edges 91 --vertices 100,10",
    "--scale 30 --edge-factor 4096", "--scale 4 --vertices 16", "--scale 4 --graph x",
    "--edge-factor 10 --vertices 10", "--edge-factor 1 --edges 1", "--keys steady --vertices 9,1",
    "--timeline 1", "--timeline 1001", "--timeline 0.5", "--events=1", "--scale 4,31",
    "--json", "--runs 1 --runs 2", "--thread 2", "--out --latency", "verify --seconds 0",
    "verify --impl null", "verify --case x", "progress --impl tbb", "replay --impl paper -",
])
def test_bad_usage_names_the_option(words):
    process = graphbench(*words.split(), timeout=60)
    assert (process.returncode, process.stdout) == (2, "")
    [message] = process.stderr.splitlines()
    assert next(word for word in re.split("[ =]", words) if word.startswith("--")) in message


def test_help_version_and_list():
    assert "Examples:" in graphbench("--help").stdout
    assert graphbench("--version").stdout.startswith("graphbench 1.")
    assert [line.split()[0] for line in graphbench("list").stdout.splitlines()][:9] == PAPER


def test_a_plan_and_the_list_as_json():
    plan = json.loads(graphbench("--impl", "seq,nb", "--control", "nb", "--threads", "2", "--runs",
                                 "3", "--vertices", "50", "--dry-run", "--json").stdout)
    assert [(cell["impl"], cell["threads"], cell["control"]) for cell in plan["cells"]] == [
        ("seq", 1, False), ("nb", 2, False), ("nb", 2, True)]
    assert plan["estimated_seconds"] > plan["runs"] * plan["duration"] == 9 * 20

    listed = {entry["impl"]: entry for entry in json.loads(graphbench("list", "--json").stdout)}
    assert list(listed)[:9] == PAPER and listed["nb"]["available"]
    assert listed["null"]["yardstick"] and listed["printed-wf"]["known_to_be_wrong"]


def test_the_help_shows_the_defaults_that_a_run_has():
    shown = dict(re.findall(r"--([a-z-]+) [A-Z][^[]*?\[(\S+)\]",
                            " ".join(graphbench("--help").stdout.split("Options:")[1].split())))
    [cell] = results("--runs", "1", *SMALL)
    for option in ("impl", "mix", "keys", "pin", "reclaim", "max-fail", "warmup"):
        assert shown[option] == str(cell[option.replace("-", "_")])
