"""scripts/compare --run, on the real program."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from program import BINARY, ROOT, checked, eventually, workers_of

COMPARE = [sys.executable, ROOT / "scripts/compare", "--run", BINARY, BINARY, "--"]


def test_sigterm_ends_its_runs_too():
    tool = subprocess.Popen([*COMPARE, "--vertices", "50", "--duration", "1000"],
                            start_new_session=True)
    eventually(lambda: len(workers_of(tool)) == 2)  # The sweep, and its run.
    tool.terminate()
    assert tool.wait() == 128 + signal.SIGTERM
    assert not workers_of(tool)


@pytest.mark.parametrize("graph", ["--graph -", "--graph=/dev/stdin", "--graph <(cat)"])
def test_a_piped_graph_reaches_every_run(graph):
    script = f'"$@" --runs 2 --duration 0.01 {graph}'
    process = subprocess.run(["bash", "-c", script, "-", *COMPARE], input="1 2\n2 3\n",
                             capture_output=True, text=True)
    assert "3v 2e" in process.stdout and "2/2" in process.stdout, process.stderr


def compare(*words):
    process = subprocess.run([*COMPARE[:2], "--format", "json", *words], capture_output=True,
                             text=True)
    assert process.stdout, process.stderr
    return json.loads(process.stdout)


def older_build(tmp_path):
    """Like release 1.3, it knows no --turns. It lacks `lazy` too."""
    path = tmp_path / "older"
    path.write_text(f"""#!/bin/bash
        [[ $* != *--turns* && $* != *lazy* ]] || {{ echo "unknown" >&2; exit 2; }}
        '{BINARY}' "$@" | sed 's/"turns":/"other":/'""")
    path.chmod(0o755)
    return path


BRIEF = ["--vertices", "50", "--duration", "0.02", "--runs", "3"]


@pytest.mark.parametrize("words, takes_turns", [
    ([], True), (["--turns", "3"], True), (["--turns", "off"], False), (["--latency"], False)])
def test_saved_pairs_give_the_same_comparison_again(tmp_path, words, takes_turns):
    live = compare("--save", tmp_path, "--run", BINARY, BINARY, "--", *BRIEF, *words)
    assert (live["paired"], live["turns"]) == (True, takes_turns)
    files = [tmp_path / "old.json", tmp_path / "new.json"]
    assert compare(*files) == live
    for path in files:
        [cell] = checked(path.read_text())["results"]
        assert [run["index"] for run in cell["runs"]] == [0, 1, 2]
        assert bool(cell["slice_ms"]) == takes_turns
    again = subprocess.run([*COMPARE[:2], "--save", tmp_path, *COMPARE[2:]], capture_output=True)
    assert again.returncode == 2 and b"exists" in again.stderr


def test_an_older_build_gets_no_turns_and_may_lack_a_graph(tmp_path):
    words = ["--run", older_build(tmp_path), BINARY, "--", "--impl", "nb,lazy", *BRIEF]
    assert subprocess.run([*COMPARE[:2], *words], capture_output=True).returncode == 2
    found = compare("--allow-missing", *words)
    assert not found["turns"] and [cell["impl"] for cell in found["cells"]] == ["nb"]
    assert any(warning.startswith("only in NEW: lazy/") for warning in found["warnings"])


def test_builds_that_do_not_fit_in_memory_together_follow_each_other(tmp_path):
    cramped = tmp_path / "cramped"
    cramped.write_text(f"""#!/bin/bash
        '{BINARY}' "$@" | sed -E 's/("available_memory_bytes": *)[0-9]+/\\11000/'""")
    cramped.chmod(0o755)
    assert not compare("--run", cramped, BINARY, "--", *BRIEF)["turns"]


def test_two_builds_never_run_at_once():
    def states():
        return [Path(f"/proc/{run}/stat").read_text().rpartition(")")[2].split()[0]
                for run in workers_of(tool)]

    # A first pass of 1000 s would never end, so this starts the pair itself.
    script = ("from graphbench_tools.referee import run_in_turns; import sys;"
              "run_in_turns(sys.argv[1:], '--vertices 50 --duration 1000 --turns 1000000'.split())")
    tool = subprocess.Popen([sys.executable, "-c", script, BINARY, BINARY], cwd=ROOT / "scripts",
                            start_new_session=True)
    try:
        # Each build has its sweep and its run.
        eventually(lambda: len(workers_of(tool)) == 4 and states().count("T") == 1)
    finally:
        os.killpg(tool.pid, signal.SIGKILL)
        tool.wait()
