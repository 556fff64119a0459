"""graphbench simulate, on small graphs and for few steps."""

import json
import os
import resource
import signal
import subprocess

import pytest

from program import BINARY, checked, eventually, graphbench, results

SHORT = ["simulate", "--vertices", "60", "--steps", "100000"]


@pytest.fixture
def machine():
    return json.loads(graphbench("simulate", "--print-machine").stdout)


def test_the_papers_grid_says_where_the_time_went():
    entries = results(*SHORT, "--impl", "paper", "--threads", "1,14", "--no-range")
    assert len(entries) == 1 + 8 * 2
    for entry in entries:
        assert entry["projected"] and entry["ops_per_second"] > 0 and entry["range"] is None
        assert sum(entry["time"].values()) == pytest.approx(1, abs=0.001)
        assert bool(entry["contended_lines"]) == (entry["threads"] > 1)
    [coarse] = [entry for entry in entries if (entry["impl"], entry["threads"]) == ("coarse", 14)]
    assert "a mutex" in [kind["holds"] for kind in coarse["contended_lines"]]


def test_figures_depend_on_neither_the_allocator_nor_the_other_cells():
    words = [*SHORT, "--mix", "update", "--keys", "steady", "--edges", "100"]
    alone = results(*words, "--impl", "wf-hash", "--threads", "8", "--jobs", "1")
    among = results(*words, "--impl", "lazy,wf-hash", "--threads", "2,8", "--jobs", "3",
                    env={**os.environ, "MALLOC_MMAP_THRESHOLD_": "1024", "PADDING": "x" * 999})
    assert among[-1:] == alone
    low, high = alone[0]["range"]
    assert low < alone[0]["ops_per_second"] < high
    assert alone != results(*words, "--impl", "wf-hash", "--threads", "8", "--seed", "2")


def test_a_machine_file_is_obeyed(machine, tmp_path):
    def rate(**changes):
        (tmp_path / "machine.json").write_text(json.dumps({**machine, **changes}))
        [entry] = results(*SHORT, "--no-range", "--impl", "wf-hash", "--threads", "2", "--pin",
                          "scatter", "--machine", tmp_path / "machine.json")
        return entry["ops_per_second"]

    assert rate(socket_transfer_ns=1000) < rate() / 2
    assert rate(sockets=1, socket_transfer_ns=1000) == rate(sockets=1)


@pytest.mark.parametrize("damage, named", [
    (lambda text: text[:-9], "not valid JSON"),
    (lambda text: "[]", "not a JSON object"),
    (lambda text: text.replace("l2_ns", "l2_nanos"), "l2_nanos"),
    (lambda text: text.replace('"sockets": 2, ', ""), 'lacks "sockets"'),
    (lambda text: text.replace('"sockets": 2', '"sockets": 2, "sockets": 1'), "twice"),
    (lambda text: text.replace('"sockets": 2', '"sockets": 1.5'), "whole number"),
    (lambda text: text.replace('"l3_ns": 17', '"l3_ns": -17'), "l3_ns"),
    (lambda text: text.replace(": 14,", ": 1024,").replace(": 2,", ": 8,"), "CPUs"),
])
def test_a_bad_machine_file_gets_one_line_that_names_the_cause(machine, tmp_path, damage, named):
    (tmp_path / "bad.json").write_text(damage(json.dumps(machine)))
    process = graphbench("simulate", "--machine", tmp_path / "bad.json")
    [message] = process.stderr.splitlines()
    assert process.returncode == 2 and named in message and "bad.json" in message


@pytest.mark.parametrize("words", ["--machine nowhere", "--impl null", "--threads 0", "--steps 1",
                                   "--calibrate", "--duration 1", "--out /nowhere/at/all.json"])
def test_bad_usage_names_the_option(words):
    process = graphbench("simulate", *words.split())
    assert process.returncode == 2 and words.split()[0] in process.stderr and not process.stdout


def test_the_host_is_measured_once(tmp_path):
    first, second = (graphbench("simulate", "--machine", "host", "--print-machine",
                                env={**os.environ, "XDG_CACHE_HOME": str(tmp_path)})
                     for _ in range(2))
    assert "Measuring" in first.stderr and not second.stderr and first.stdout == second.stdout
    host = json.loads(first.stdout)
    cpus = host["sockets"] * host["cores_per_socket"] * host["threads_per_core"]
    assert 1 <= cpus <= len(os.sched_getaffinity(0))


def test_an_interruption_keeps_the_finished_cells_and_nothing_overwrites_them(tmp_path):
    out = tmp_path / "out.json"
    threads = ",".join(map(str, range(1, 500)))
    process = subprocess.Popen([BINARY, *SHORT, "--threads", threads, "--out", out],
                               stderr=subprocess.DEVNULL)
    eventually(lambda: out.exists() and json.loads(out.read_text())["results"])
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 128 + signal.SIGTERM
    kept = checked(out.read_text())
    assert kept["results"] and not kept["complete"]
    assert "--overwrite" in graphbench(*SHORT, "--out", out).stderr
    assert checked(out.read_text()) == kept


def test_an_endless_or_deep_machine_file_is_refused():
    with subprocess.Popen(["yes"], stdout=subprocess.PIPE) as endless:
        process = graphbench("simulate", "--machine", "/dev/stdin", stdin=endless.stdout)
    assert process.returncode == 2 and "too large" in process.stderr
    process = graphbench("simulate", "--machine", "/dev/stdin", input="[" * 30_000 + "]" * 30_000)
    assert process.returncode == 2 and "too deeply" in process.stderr


@pytest.mark.parametrize("field, status", [("name", 0), ("l1_ns", 2), ("\x1b[2J", 2)])
def test_escape_codes_in_a_machine_file_do_not_reach_the_terminal(machine, field, status):
    process = graphbench(*SHORT, "--threads", "1", "--machine", "/dev/stdin",
                         input=json.dumps({**machine, field: "\x1b[2J\x9b2J"}))
    assert process.returncode == status and "2J" in process.stderr
    assert not {"\x1b", "\x9b"} & set(process.stderr)


@pytest.mark.parametrize("limit", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_limit_on_address_space_changes_no_figure(limit):
    words = [*SHORT, "--threads", "56", "--no-range"]
    assert results(*words) == results(
        *words, preexec_fn=lambda: resource.setrlimit(limit, (1 << 30, 1 << 30)))


def test_a_graph_file_is_read_with_its_options():
    [entry] = results("simulate", "--steps", "10000", "--threads", "1", "--graph", "-",
                      "--graph-header", "yes", input="a,b\nb,c\n")
    assert (entry["graph"]["vertices"], entry["graph"]["edges"]) == (2, 1)
