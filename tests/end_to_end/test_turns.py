"""--turns, and runs that something disturbs."""

import os
import re
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from program import (BINARY, ROOT, SMALL, all_runs, checked, eventually, graphbench, results, start,
                     workers_of)

sys.path.insert(0, str(ROOT / "scripts"))
from graphbench_tools.estimates import paired_log_ratio  # noqa: E402

TURNS = ["--turns", "2", "--runs", "1", *SMALL]
BOTH_WAYS = pytest.mark.parametrize("turns", ["off", "20"])


def state_of(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return None


def timing_runs(driver, count):
    """Waits until `count` runs are alive, and one of them is well into its timed part."""
    def is_timing(run):
        try:
            ticks = int(Path(f"/proc/{run}/stat").read_text().rpartition(")")[2].split()[11])
            return len(os.listdir(f"/proc/{run}/task")) > 1 and ticks >= 5
        except OSError:
            return False

    return eventually(lambda: len(runs := workers_of(driver)) == count
                      and any(map(is_timing, runs)) and runs)


def test_rivals_are_alive_together_and_all_but_one_are_frozen():
    with start("--impl", "nb,coarse", "--control", "nb", "--threads", "1,3", "--vertices", "50",
               "--turns", "1000000", "--duration", "1000") as driver:
        runs = timing_runs(driver, 6)
        eventually(lambda: [state_of(run) for run in runs].count("T") == 5)
        driver.terminate()
        assert driver.wait() == 128 + signal.SIGTERM
        assert not workers_of(driver)


def test_each_run_has_its_duration_and_the_slice_is_on_record():
    document = checked(graphbench("--impl", "seq,hoh,wf-hash", "--threads", "1,5", "--mix",
                                  "lookup,update", *TURNS).stdout)
    assert document["plan"]["turns"] == 2
    assert {cell["slice_ms"] for cell in document["results"]} == {2}
    for run in all_runs(document["results"]):
        assert run["valid"] and run["seconds"] >= 0.02 and run["turns"]["group_size"] == 5
        assert run["ops_per_second"] == pytest.approx(sum(run["thread_ops"]) / run["seconds"])


def test_a_run_whose_threads_queue_on_a_mutex_is_not_cut():
    cells = results("--impl", "coarse,nb", "--threads", "32", "--edges", "0", "--turns", "100",
                    "--duration", "0.5", "--runs", "1")
    coarse, nb = all_runs(cells)
    assert coarse["seconds"] >= 0.5 and not nb["turns"]["kept_whole"]
    # On one CPU, threads seldom find the mutex taken.
    assert coarse["turns"]["kept_whole"] or len(os.sched_getaffinity(0)) == 1


def test_turns_are_off_by_default():
    [cell] = results("--runs", "1", *SMALL)
    assert cell["slice_ms"] is None and "turns" not in cell["runs"][0]
    assert cell["runs"][0]["cpu_seconds"] >= 0


def test_auto_gives_longer_slices_to_crowded_threads_and_large_graphs():
    def slices(*words):
        return [cell["slice_ms"] for cell in
                results("--impl", "null", "--turns", "auto", "--runs", "1", "--duration", "0.001",
                        "--keys", "steady", *words)]

    one, crowded = slices("--vertices", "50", "--threads", f"1,{8 * len(os.sched_getaffinity(0))}")
    [large] = slices("--vertices", "10000", "--edges", "500000", "--threads", "1")
    assert one < crowded and one < large


@pytest.mark.parametrize("runs", [3, 10])
def test_the_summary_has_the_ratio_that_the_scripts_work_out(runs):
    process = graphbench("--impl", "nb,hoh", "--threads", "1", *SMALL, "--turns", "2",
                         "--runs", runs)
    nb, hoh = ([run["ops_per_second"] for run in cell["runs"]]
               for cell in checked(process.stdout)["results"])
    expected = paired_log_ratio(nb, hoh).as_ratio()
    shown = re.search(r"hoh / nb .* (\S+)  (\S+) to (\S+)\n", process.stderr).groups()
    assert list(map(float, shown)) == pytest.approx([expected.value, *expected.bounds], rel=1e-3)


@pytest.mark.parametrize("words, cause", [
    ("--turns auto --latency", "--latency does not go with --turns"),
    ("--turns 5 --stall 1 --threads 2", "--stall does not go with --turns"),
    ("--turns 0", "off, auto, or milliseconds"), ("--turns nan", "off, auto, or milliseconds"),
    ("--referee x", "needs --turns"), ("--turns 5 --referee /no/such", "cannot connect")])
def test_refusals(words, cause):
    process = graphbench(*words.split(), *SMALL)
    assert process.returncode == 2 and cause in process.stderr


def test_a_shard_keeps_rivals_together():
    def cells(shard):
        return [(cell["mix"], cell["impl"]) for cell in
                results("--impl", "nb,lazy", "--mix", "all", "--shard", shard, *TURNS)]

    assert cells("2/2") == [("equal", "nb"), ("equal", "lazy")]
    assert len(cells("1/2")) == 4


def test_resuming_goes_on_with_whole_rounds_and_only_in_turns(tmp_path):
    path = tmp_path / "results.json"
    words = ["--impl", "nb,lazy", "--runs", "40", *SMALL, "--out", path, "--resume"]
    with start(*words, "--turns", "2") as driver:
        eventually(lambda: path.exists() and checked(path.read_text())["results"])
        driver.terminate()
    before = checked(path.read_text())["results"]
    assert len(before[0]["runs"]) == len(before[1]["runs"])
    assert "its turns is 2" in graphbench(*words).stderr
    assert graphbench(*words, "--turns", "2").returncode == 0
    for old, new in zip(before, checked(path.read_text())["results"]):
        assert new["runs"][:len(old["runs"])] == old["runs"] and len(new["runs"]) == 40


def test_rivals_that_do_not_fit_in_memory_run_in_smaller_groups():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    process = graphbench("--impl", "cuckoo,tbb,wf-hash,nb,lazy,hoh,coarse,owf-woh,owf-wh",
                         "--threads", "1,2,3,4,5", *TURNS, preexec_fn=limit)
    runs = all_runs(checked(process.stdout)["results"])
    assert len(runs) == 45 and all(run["valid"] for run in runs), process.stderr
    assert 1 < max(run["turns"]["group_size"] for run in runs) < 45
    assert "smaller groups" in process.stderr


def signal_a_rival(number):
    with start("--impl", "nb,lazy", "--threads", "1", "--vertices", "50", "--runs", "1",
               "--duration", "1.5", "--turns", "20") as driver:
        os.kill(timing_runs(driver, 2)[0], number)
        return all_runs(checked(driver.communicate()[0])["results"])


def test_a_crash_is_recorded_and_its_rivals_go_on():
    errors = [run["error"] for run in signal_a_rival(signal.SIGSEGV)]
    assert errors.count(None) == 1 and "crashed: Segmentation fault" in errors


def test_a_crash_outlasts_an_interruption(tmp_path):
    path = tmp_path / "results.json"
    with start("--impl", "nb,lazy", "--threads", "1", "--vertices", "50", "--duration", "1000",
               "--turns", "20", "--out", path) as driver:
        os.kill(timing_runs(driver, 2)[0], signal.SIGSEGV)
        eventually(lambda: checked(path.read_text())["results"])
        driver.terminate()
    [run] = all_runs(checked(path.read_text())["results"])
    assert run["error"].startswith("crashed")


def test_a_crash_in_loading_is_not_tried_again():
    with start("--impl", "nb,lazy,coarse", "--threads", "1", "--runs", "1", "--duration", "0.02",
               "--turns", "2", "--edges", "250", "--warmup", "500000") as driver:
        first = eventually(lambda: workers_of(driver))[0]
        os.kill(eventually(lambda: set(workers_of(driver)) - {first}).pop(), signal.SIGSEGV)
        runs = all_runs(checked(driver.communicate()[0])["results"])
    assert [run["turns"]["group_size"] for run in runs if run["valid"]] == [2, 2]
    assert driver.returncode == 1


def test_rivals_that_run_out_of_memory_start_again_apart():
    assert [run["turns"]["group_size"] for run in signal_a_rival(signal.SIGKILL)] == [1, 1]


def suspend(driver):
    """As Ctrl-Z and fg do."""
    os.killpg(driver.pid, signal.SIGSTOP)
    eventually(lambda: state_of(driver.pid) == "T")
    os.killpg(driver.pid, signal.SIGCONT)


def two_graphs(turns, seconds):
    return subprocess.Popen(
        [BINARY, "--impl", "nb,lazy" if turns != "off" else "nb", "--threads", "1", "--vertices",
         "50", "--runs", "1", "--duration", seconds, "--turns", turns],
        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True)


@BOTH_WAYS
def test_a_suspended_run_is_done_again(turns):
    with two_graphs(turns, "1.5") as driver:
        timing_runs(driver, 1 if turns == "off" else 2)
        suspend(driver)
        output, messages = driver.communicate()
    assert "suspended, and done again" in messages
    for run in all_runs(checked(output)["results"]):
        assert run["valid"] and "suspended" not in (run["disturbed"] or "")


@BOTH_WAYS
def test_a_run_that_is_suspended_every_time_is_not_valid(turns):
    def has_ended():
        try:
            os.killpg(driver.pid, signal.SIGCONT)
        except ProcessLookupError:
            pass
        return driver.poll() is not None

    with two_graphs(turns, "0.7") as driver:
        eventually(has_ended)
        runs = all_runs(checked(driver.stdout.read())["results"])
    assert driver.returncode == 1
    assert all(not run["valid"] and "suspended" in run["disturbed"] for run in runs)


@BOTH_WAYS
def test_a_busy_loop_on_its_cpu_marks_a_run(turns):
    def on_one_cpu():
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    loops = [subprocess.Popen(["sh", "-c", "while :; do :; done"], preexec_fn=on_one_cpu)
             for _ in range(2)]
    try:
        process = graphbench("--vertices", "50", "--runs", "1", "--duration", "0.4", "--turns",
                             turns, preexec_fn=on_one_cpu)
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()
    [run] = all_runs(checked(process.stdout)["results"])
    assert run["valid"] and "of its CPU time" in run["disturbed"]
    assert "1 of 1 runs disturbed" in process.stderr
