"""--events, --timeline and --perf-control."""

import os
import resource
import shutil
import subprocess
import threading

import pytest
from program import BINARY, SMALL, all_runs, checked, graphbench, results

BOTH_WAYS = pytest.mark.parametrize("turns", ["off", "5"])
PIPES = "fifo:ctl,ack"


@BOTH_WAYS
def test_events_are_those_of_the_timed_part(turns):
    # Loading touches thousands of pages, and lookups then touch no new one.
    process = graphbench("--impl", "tbb", "--vertices", "100000", "--edge-factor", "4", "--mix",
                         "0:0:50:0:0:50,100:0:0:0:0:0", "--keys", "grow", "--threads", "1",
                         "--duration", "0.1", "--runs", "1", "--turns", turns, "--events")
    looking, growing = all_runs(checked(process.stdout)["results"])
    assert looking["events"]["page_faults"] < 50
    assert growing["events"]["page_faults"] > 0 or growing["ops"] < 200_000
    if turns != "off":
        assert looking["events"]["context_switches"] >= looking["turns"]["count"] // 2

    notes = [line for line in process.stderr.splitlines() if line.startswith("--events")]
    missing = [name for name, count in looking["events"].items() if count is None]
    assert len(notes) == bool(missing) and all(name in notes[0] for name in missing)
    assert "cycles" in missing or looking["events"]["cycles"] > looking["ops"]


def test_events_on_more_threads_than_the_usual_limit_has_descriptors():
    def lower_limit():
        resource.setrlimit(resource.RLIMIT_NOFILE,
                           (32, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))

    [run] = all_runs(results("--threads", "20", "--runs", "1", "--events", *SMALL,
                             preexec_fn=lower_limit))
    assert run["events"]["context_switches"] is not None


@pytest.mark.parametrize("more", ["--turns off", "--turns 5", "--turns 1000", "--stall 2"])
def test_a_timeline_adds_up_to_its_run(more):
    cells = results("--impl", "wf-hash,nb", "--threads", "3", "--duration", "0.2", "--runs", "1",
                    "--timeline", "20", *more.split())
    for run in all_runs(cells):
        first, *between, last = samples = run["timeline"]
        assert 1 <= len(between) <= 19
        assert (first["seconds"], first["ops"]) == (0, 0)
        lookups = run["operations"]["contains_edge"]
        assert (last["seconds"], last["ops"], last["edge_lookups"], last["edges_found"]) == (
            run["seconds"], run["ops"], lookups["attempted"], lookups["succeeded"])
        for field in "seconds", "ops", "edges_found":
            values = [sample[field] for sample in samples]
            assert values == sorted(values)
        assert all(2 ** 20 < one["rss_bytes"] < 2 * run["peak_rss_bytes"] for one in samples)


class FakePerf(threading.Thread):
    """Answers as perf does, up to `patience` commands."""

    def __init__(self, directory, patience=100):
        super().__init__(daemon=True)
        for name in "ctl", "ack":
            os.mkfifo(directory / name)
        self.pipes = [open(directory / name, "rb+", buffering=0) for name in ("ctl", "ack")]
        self.patience = patience
        self.commands = []
        self.start()

    def run(self):
        control, ack = self.pipes
        with control, ack:
            while (command := control.readline()) and len(self.commands) < self.patience:
                self.commands.append(command.decode().strip())
                ack.write(b"ack\n\0")


@pytest.mark.parametrize("turns, windows", [("off", 4), ("5", 3)])
def test_perf_is_enabled_for_each_run_and_left_disabled(tmp_path, turns, windows):
    perf = FakePerf(tmp_path)
    results("--impl", "nb,hoh", "--runs", "1", *SMALL, "--turns", turns, "--perf-control", PIPES,
            cwd=tmp_path)
    # One window shows perf each new process. Another has its clock, or that of the whole group.
    assert perf.commands == ["disable", *["enable", "disable"] * windows]


@BOTH_WAYS
def test_if_perf_goes_no_graph_is_blamed_and_no_run_is_lost(tmp_path, turns):
    FakePerf(tmp_path, patience=5)
    words = ["--runs", "3", *SMALL, "--turns", turns, "--out", "out.json", "--resume"]
    process = graphbench(*words, "--perf-control", PIPES, cwd=tmp_path)
    assert process.returncode == 1 and "perf does not answer" in process.stderr
    [kept] = all_runs(checked((tmp_path / "out.json").read_text())["results"])
    assert graphbench(*words, cwd=tmp_path).returncode == 0
    assert all_runs(checked((tmp_path / "out.json").read_text())["results"])[0] == kept


@pytest.mark.parametrize("pipes, cause", [
    ("ctl,ack", "takes fifo:CTL,ACK"), ("fifo:ctl", "takes fifo:CTL,ACK"),
    ("fifo:notes,ack", "notes is no named pipe"), ("fifo:unread,ack", "no perf is reading"),
    ("fifo:ctl,./ctl", "two different pipes"), ("fifo:ctl,unread", "does not answer")])
def test_bad_pipes_are_named(tmp_path, pipes, cause):
    FakePerf(tmp_path)
    os.mkfifo(tmp_path / "unread")
    (tmp_path / "notes").write_text("kept")
    process = graphbench(*SMALL, "--perf-control", pipes, cwd=tmp_path)
    assert (process.returncode, process.stdout) == (2, "") and cause in process.stderr
    assert (tmp_path / "notes").read_text() == "kept"


@BOTH_WAYS
def test_perf_record_names_the_measuring_loop_and_never_sees_the_loading(tmp_path, turns):
    def perf(*words):
        return subprocess.run(["perf", *words], cwd=tmp_path, capture_output=True, text=True)

    record = ["record", "--event", "cpu-clock:u", "--no-buildid", "--output", "perf.data"]
    if not shutil.which("perf") or perf(*record, "true").returncode != 0:
        pytest.skip("perf cannot record here")
    for name in "ctl", "ack":
        os.mkfifo(tmp_path / name)
    process = perf(*record, "--delay", "-1", "--control", PIPES, "--", BINARY, "--impl", "wf-hash",
                   "--vertices", "4000", "--duration", "0.2", "--runs", "2", "--turns", turns,
                   "--perf-control", PIPES)
    assert process.returncode == 0, process.stderr
    functions = perf("report", "--input", "perf.data", "--stdio", "--sort", "symbol").stdout
    assert "perform_inlined" in functions
    assert "take_census" not in functions and "Handle::apply" not in functions
