"""Nothing finished is ever lost."""

import json
import os
import resource
import signal

import pytest
from program import SMALL, all_runs, checked, eventually, graphbench, results, start, workers_of

PLAN = ["--impl", "nb,wf-hash", "--runs", "6", "--vertices", "50", "--duration", "0.2"]


def runs_in(path):
    return all_runs(json.loads(path.read_text())["results"]) if path.exists() else []


@pytest.mark.parametrize("stop", [lambda driver: os.killpg(driver.pid, signal.SIGINT),
                                  lambda driver: driver.kill()], ids=["ctrl-c", "kill-9"])
def test_an_interrupted_sweep_resumes(tmp_path, stop):
    out = tmp_path / "results.json"
    driver = start(*PLAN, "--out", out)
    eventually(lambda: runs_in(out))
    stop(driver)
    driver.communicate()
    assert not checked(out.read_text())["complete"]
    kept = runs_in(out)

    assert graphbench(*PLAN, "--out", out, "--resume").returncode == 0
    document = checked(out.read_text())
    assert document["complete"]
    assert [run["index"] for run in runs_in(out)] == [*range(6), *range(6)]
    assert all(run in runs_in(out) for run in kept)


def test_no_worker_outlives_the_driver():
    driver = start("--duration", "1000")
    eventually(lambda: workers_of(driver))
    driver.kill()
    driver.wait()
    assert eventually(lambda: not workers_of(driver))


@pytest.mark.parametrize("blow, reason", [(signal.SIGSEGV, "crashed"), (signal.SIGSTOP, "hung")])
def test_a_failed_run_is_recorded_and_the_sweep_goes_on(blow, reason):
    driver = start("--vertices", "50", "--duration", "1", "--runs", "2", "--timeout", "2")
    os.kill(eventually(lambda: workers_of(driver))[0], blow)
    first, second = all_runs(checked(driver.communicate()[0])["results"])
    assert driver.returncode == 1
    assert not first["valid"] and first["error"].startswith(reason)
    assert second["valid"]


def test_a_run_that_exhausts_memory_fails_alone():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

    [run] = all_runs(results("--impl", "wf-hash", "--keys", "grow", "--mix", "100:0:0:0:0:0",
                             "--threads", "1", "--runs", "1", "--duration", "100", status=1,
                             preexec_fn=limit))
    assert run["error"] == "out of memory"


def test_a_full_disk_leaves_the_file_whole_and_prints_the_rest(tmp_path):
    out = tmp_path / "results.json"
    process = graphbench("--runs", "20", *SMALL, "--out", out,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)))
    assert process.returncode == 1
    assert len(all_runs(checked(process.stdout)["results"])) == len(runs_in(out)) + 1 > 1
    assert list(tmp_path.iterdir()) == [out]


def test_an_existing_file_is_left_alone(tmp_path):
    out = tmp_path / "results.json"
    words = ["--runs", "1", *SMALL, "--out", out]
    graphbench(*words)
    whole = out.read_text()
    other_build = whole.replace('"build_id": "', '"build_id": "x')
    for text, more, cause in [(whole, [], "--overwrite"),
                              (whole, ["--resume", "--seed", "2"], "another plan"),
                              (other_build, ["--resume"], "another build"),
                              (whole[:-50], ["--resume"], "damaged"),
                              (whole.replace('"valid"', '"x"'), ["--resume"], "damaged"),
                              ("[]", ["--resume"], "not a graphbench results file")]:
        out.write_text(text)
        process = graphbench(*words, *more)
        assert (process.returncode, out.read_text()) == (2, text)
        assert cause in process.stderr
    assert graphbench(*words, "--overwrite").returncode == 0


def test_shards_cover_the_plan_once():
    def cells(*more):
        return [(cell["impl"], cell["mix"]) for cell in
                results("--impl", "seq,nb", "--mix", "all", "--runs", "1", *SMALL, *more)]

    shards = [cell for index in range(1, 5) for cell in cells("--shard", f"{index}/4")]
    assert sorted(shards) == sorted(cells())


def test_a_dry_run_writes_nothing(tmp_path):
    process = graphbench("--dry-run", "--out", tmp_path / "results.json")
    assert "5 runs of 20 s" in process.stdout
    assert not list(tmp_path.iterdir())
