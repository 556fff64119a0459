"""Runs the built program as a user would."""

import json
import os
import subprocess
import time
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("GRAPHBENCH_BINARY", str(ROOT / "build" / "graphbench"))
SCHEMA = json.loads((ROOT / "scripts" / "results.schema.json").read_text())
SMALL = ["--vertices", "50", "--duration", "0.02"]


def graphbench(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True,
                          errors="replace", **options)


def start(*words, **options):
    return subprocess.Popen([BINARY, *map(str, words)], stdout=subprocess.PIPE,
                            stderr=subprocess.DEVNULL, text=True, start_new_session=True, **options)


def workers_of(driver):
    """The live processes in the driver's session, other than itself."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, session = path.read_text().rpartition(")")[2].split()[:4]
        except OSError:
            continue
        if int(session) == driver.pid != int(path.parent.name) and state != "Z":
            found.append(int(path.parent.name))
    return found


def checked(text):
    document = json.loads(text)
    jsonschema.validate(document, SCHEMA)
    return document


def results(*words, status=0, **options):
    process = graphbench(*words, **options)
    assert process.returncode == status, process.stderr
    return checked(process.stdout)["results"]


def all_runs(cells):
    return [run for cell in cells for run in cell["runs"]]


def eventually(probe):
    """The first true value of `probe()`. The limit only keeps a failure from hanging the suite."""
    for _ in range(12_000):
        if value := probe():
            return value
        time.sleep(0.01)
    raise AssertionError("it never happened")
