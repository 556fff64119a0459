"""Runs the built program as a user would."""

import json
import subprocess
import time
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(ROOT / "build" / "graphbench")
SCHEMA = json.loads((ROOT / "scripts" / "results.schema.json").read_text())
SMALL = ["--vertices", "50", "--duration", "0.02"]


def graphbench(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, text=True,
                          errors="replace", **options)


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
