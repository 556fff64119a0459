"""The tools as processes: launching, exit statuses, and stand-ins for the driver."""

import json
import shlex
import shutil
import subprocess
import sys
import venv

import pytest

from documents import benchmark, cell
from graphbench_tools import compare
from graphbench_tools.command import InputError


def execute(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


@pytest.fixture
def fake_driver(tmp_path, monkeypatch):
    """Makes an executable in the working directory, and returns its bare name."""
    monkeypatch.chdir(tmp_path)

    def make(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
        return name

    return make


def prints(*cells):
    return f"echo {shlex.quote(json.dumps(benchmark(*cells)))}"


@pytest.mark.parametrize("tool", ["report", "compare"])
def test_an_installed_link_works_under_a_python_without_the_libraries(scripts, tmp_path, tool):
    share = tmp_path / "share"
    shutil.copytree(scripts / "graphbench_tools", share / "graphbench_tools")
    link = tmp_path / f"graphbench-{tool}"
    link.symlink_to(shutil.copy(scripts / tool, share))
    venv.create(tmp_path / "bare", symlinks=True)
    process = execute(link, "--help", cwd="/", env={"PATH": str(tmp_path / "bare" / "bin")})
    assert (process.returncode, process.stderr) == (0, "")
    assert process.stdout.startswith(f"usage: graphbench-{tool} ")
    assert f"\n  graphbench-{tool} " in process.stdout


def test_missing_libraries_are_named(scripts):
    code = "from graphbench_tools.launcher import launch; launch('report', ['absent_library'])"
    process = execute(sys.executable, "-c", code, cwd=scripts, env={"PATH": ""})
    (line,) = process.stderr.splitlines()
    assert process.returncode == 2 and line.endswith("install python3-absent_library")


@pytest.mark.parametrize("command, message", [
    (["report", "absent.json"], "report: absent.json: No such file or directory"),
    (["compare", __file__, __file__], f"compare: {__file__}:1: not valid JSON"),
    (["compare"], "compare: the following arguments are required: OLD, NEW")])
def test_bad_input_is_one_line_and_status_2(scripts, command, message):
    process = execute(sys.executable, scripts / command[0], *command[1:])
    (line,) = process.stderr.splitlines()
    assert (process.returncode, process.stdout) == (2, "") and line.startswith(message)


def test_a_slower_build_is_status_1(scripts, fake_driver):
    old, new = fake_driver("old", prints(cell([1e6]))), fake_driver("new", prints(cell([9e5])))
    process = execute(sys.executable, scripts / "compare", "--run", old, new, "--", "--latency")
    assert process.returncode == 1
    assert "-10.0%" in process.stdout and "20/20" in process.stdout


@pytest.mark.parametrize("script, cause", [
    ("echo 'unknown --impl' >&2; exit 2", "new exited with status 2: unknown --impl"),
    ("kill -KILL $$", "new was killed by signal 9"),
    ("echo hello", "the output of new:1: not valid JSON"),
    (prints(cell([1], impl="nb")), "no cell in common")], ids=range(4))
def test_a_broken_build_never_passes(fake_driver, script, cause):
    with pytest.raises(InputError, match=cause):
        compare.main(["--run", fake_driver("old", prints(cell([1]))), fake_driver("new", script)])


@pytest.mark.parametrize("when", ["true", "mkdir first 2>/dev/null"], ids=["always", "first pass"])
def test_a_build_whose_runs_crash_is_status_1(fake_driver, when):
    healthy = prints(cell([1]))
    crashing = f"if {when}; then {prints(cell([None]))}; exit 1; fi; {healthy}"
    assert compare.main(["--run", fake_driver("old", healthy), fake_driver("new", crashing)]) == 1


def test_a_missing_build(tmp_path):
    with pytest.raises(InputError, match="cannot run .*absent: No such file"):
        compare.main(["--run", str(tmp_path / "absent"), str(tmp_path / "absent")])


def test_measure_gate_can_find_the_line_that_it_slows(scripts):
    line = (scripts / "dev/measure-gate").read_text().partition("counting='")[2].partition("'")[0]
    assert (scripts.parent / "harness/run/measuring_loop.hpp").read_text().count(line) == 1
