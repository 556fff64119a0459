import os
import subprocess

import pytest

from program import ROOT, checked, graphbench

QUICK = ["analyze", "--runs", 2, "--duration", 0.01]
ON_SNAPSHOTS = ["index", "scan", "bfs", "pagerank", "components", "copy", "scan-by-key",
                "bfs-by-key"]
LIVE = ["live-scan", "live-lookups", "live-batch"]


def analysis(*words, **options):
    process = graphbench(*QUICK, *words, **options)
    assert process.returncode == 0, process.stderr
    document = checked(process.stdout)
    assert document["complete"] and all(entry["valid"] for entry in document["results"])
    return document


def kernels(document, writers):
    return {entry["kernel"]: entry for entry in document["results"] if entry["writers"] == writers}


def test_every_kernel_is_timed_alone_and_beside_writers():
    document = analysis("--scale", 10, "--writers", "0,3")
    assert list(kernels(document, 0)) == ON_SNAPSHOTS + LIVE
    assert list(kernels(document, 3)) == ON_SNAPSHOTS
    for run in kernels(document, 0)["scan"]["runs"]:
        assert run["edges"] == document["graph"]["edges"]
        parts = [run[f"{part}seconds"] for part in ("take_", "index_", "", "release_")]
        assert run["seconds_in_all"] == pytest.approx(sum(parts))
    [writers] = document["writers"]
    assert writers["writers"] == 3 and [run["scans"] > 0 for run in writers["runs"]] == [True] * 2


def test_live_kernels_never_run_beside_writers():
    document = analysis("--scale", 4, "--writers", 1, "--kernels", "scan,live-scan")
    assert (list(kernels(document, 0)), list(kernels(document, 1))) == (["live-scan"], ["scan"])


def test_a_graph_file_is_read_with_its_options():
    document = analysis("--graph", "-", "--graph-columns", "a,b", "--undirected", "--writers",
                        "0,2", input="w,a,b\n9,1,2\n9,2,3\n9,3,3\n")
    assert (document["graph"]["vertices"], document["graph"]["edges"]) == (3, 5)
    assert [run["edges"] for run in kernels(document, 0)["bfs"]["runs"]] == [5, 5]


def test_a_graph_may_have_no_edges():
    assert analysis("--scale", 1, "--edge-factor", 0, "--writers", "0,2")["graph"]["edges"] == 0


def test_the_file_is_kept_and_the_report_plots_it(tmp_path):
    words = [*QUICK, "--scale", 8, "--writers", "0,1", "--out", tmp_path / "analysis.json"]
    assert graphbench(*words).returncode == 0
    saved = (tmp_path / "analysis.json").read_text()
    assert graphbench(*words).returncode == 2 and (tmp_path / "analysis.json").read_text() == saved

    subprocess.run([ROOT / "scripts/report", "analysis.json", "--out", "."], cwd=tmp_path,
                   check=True, capture_output=True)
    assert (tmp_path / "analysis-rmat-8.png").exists()
    assert "pagerank" in (tmp_path / "report.md").read_text()


@pytest.mark.parametrize("words, cause", [
    ("--writers many", "--writers"), ("--writers 5000", "--writers"), ("--kernels dfs", "pagerank"),
    ("--scale 0", "--scale"), ("--scale 30 --edge-factor 4096", "MiB"),
    ("--scale 8 --graph x", "--scale"), ("--undirected", "--graph"), ("--graph absent", "absent")])
def test_bad_usage_is_one_line_that_names_the_cause(words, cause):
    process = graphbench("analyze", *words.split())
    [message] = process.stderr.splitlines()
    assert process.returncode == 2 and cause in message and not process.stdout


def test_a_crowd_of_writers_gives_way_to_the_reader():
    one_cpu = {min(os.sched_getaffinity(0))}
    document = analysis("--scale", 8, "--writers", "2,256", "--kernels", "scan", timeout=600,
                        preexec_fn=lambda: os.sched_setaffinity(0, one_cpu))
    assert {entry["writers"]: entry["nice"] for entry in document["writers"]} == {2: 0, 256: 19}
