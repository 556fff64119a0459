"""scripts/compare --run, on the real program."""

import signal
import subprocess
import sys

import pytest
from program import BINARY, ROOT, eventually, workers_of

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
