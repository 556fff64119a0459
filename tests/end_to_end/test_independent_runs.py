"""No run inherits anything from another, or from the process that keeps the results."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from program import (BINARY, ROOT, SMALL, all_runs, checked, eventually, graphbench, results, start,
                     workers_of)

TINY = ["--vertices", "20", "--duration", "0.001"]


def order_of(*words):
    """The runs as the progress lines name them."""
    return re.findall(r"^\[\d+/\d+\] (.*, run \d+):", graphbench(*words).stderr, re.MULTILINE)


def stack_of(pid):
    """The address at which the process's stack starts."""
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[25]


def test_a_run_has_an_address_layout_of_its_own():
    with start("--vertices", "20", "--duration", "1000", "--threads", "1") as driver:
        try:
            [run] = eventually(lambda: workers_of(driver))
            eventually(lambda: len(os.listdir(f"/proc/{run}/task")) == 2)
            assert stack_of(run) != stack_of(driver.pid)
        finally:
            driver.kill()


def test_a_sweep_outlasts_its_executable(tmp_path):
    program = Path(shutil.copy(BINARY, tmp_path))
    driver = subprocess.Popen([program, "--graph", "-", "--duration", "0.001", "--runs", "2"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    program.unlink()
    output, _ = driver.communicate("1 2\n")
    assert [run["valid"] for run in all_runs(checked(output)["results"])] == [True, True]


def test_a_piped_graph_larger_than_a_socket_holds_reaches_every_run():
    edges = "".join(f"{u} {v}\n" for u in range(300) for v in range(300))
    cells = results("--impl", "wf-hash", "--graph", "-", "--runs", "2", "--duration", "0.001",
                    input=edges)
    assert [run["start"] for run in all_runs(cells)] == [{"vertices": 300, "edges": 90_000}] * 2


def test_each_round_has_its_own_order_from_the_seed():
    words = ["--impl", "nb,lazy,coarse", "--threads", "1,2", "--runs", "3", *TINY]
    order = order_of(*words)
    assert [line[-1] for line in order] == list("111111222222333333")
    rounds = {tuple(line[:-1] for line in order[first:first + 6]) for first in (0, 6, 12)}
    assert len(rounds) == 3 and len(set(map(frozenset, rounds))) == 1
    assert order == order_of(*words) != order_of(*words, "--seed", "2")


def test_peak_memory_leaves_out_the_results_so_far(tmp_path):
    out = tmp_path / "results.json"
    words = ["--threads", "1", "--runs", "2", *TINY, "--out", out]
    graphbench(*words)
    document = json.loads(out.read_text())
    document["context"]["command"] = "x" * 8_000_000  # In place of thousands of runs.
    document["results"][0]["runs"].pop()
    out.write_text(json.dumps(document))
    graphbench(*words, "--resume")
    first, second = all_runs(json.loads(out.read_text())["results"])
    assert second["peak_rss_bytes"] < first["peak_rss_bytes"] + 4_000_000


def test_a_warm_up_leaves_every_graph_in_one_settled_state():
    cells = results("--impl", "hoh,nb,wf-hash", "--threads", "1,3", "--mix", "lookup",
                    "--runs", "1", "--warmup", "15000", *SMALL)
    assert {cell["warmup"] for cell in cells} == {15000}
    [(vertices, edges)] = {tuple(run["start"].values()) for run in all_runs(cells)}
    assert edges < cells[0]["graph"]["edges"] / 10


def test_a_warm_up_is_exact_untimed_and_leaves_grow_its_new_keys():
    [run] = all_runs(results("--impl", "wf-hash", "--keys", "grow", "--mix", "100:0:0:0:0:0",
                             "--threads", "3", "--runs", "1", "--warmup", "1001", *TINY))
    assert run["start"]["vertices"] == 20 + 1001
    assert run["end"]["vertices"] == 20 + 1001 + run["ops"]


def test_a_control_is_timed_apart_resumed_and_reported(tmp_path):
    out = tmp_path / "results.json"
    words = ["--impl", "nb,lazy", "--control", "nb", "--threads", "1,2", "--runs", "2", *SMALL,
             "--shard", "1/2", "--out", out, "--resume"]
    assert len(order_of(*words)) == 8
    document = checked(out.read_text())
    for name in ("results", "controls"):
        cells = [(cell["impl"], cell["threads"]) for cell in document[name]]
        assert cells == [("nb", 1), ("nb", 2)]
    document["controls"][1]["runs"].pop()
    out.write_text(json.dumps(document))
    assert order_of(*words) == ["nb, 2 threads, equal, uniform, control, run 2"]
    assert "Noise floor" in subprocess.check_output([ROOT / "scripts/report", out], text=True)


def test_the_estimate_counts_a_warm_up_that_it_cannot_wait_for():
    words = ["--dry-run", "--json", "--runs", "1", *TINY, "--warmup", 10 ** 12]
    assert json.loads(graphbench(*words).stdout)["estimated_seconds"] > 100


def dynamic_loader():
    return re.search(r"/\S*/ld-[^\s/]*", Path("/proc/self/maps").read_text()).group()


@pytest.mark.parametrize("tool", [[dynamic_loader()], ["valgrind", "--tool=none"]],
                         ids=["ld.so", "valgrind"])
def test_runs_work_when_another_program_loads_this_one(tool):
    words = ["--threads", "1", "--runs", "2", *TINY]
    process = subprocess.run([*tool, BINARY, *words], capture_output=True, text=True)
    assert process.returncode == 0 and "runs are forks" in process.stderr, process.stderr
    plain = graphbench(*words)
    assert "runs are forks" not in plain.stderr
    assert (checked(process.stdout)["context"]["build_id"]
            == checked(plain.stdout)["context"]["build_id"])
