"""Runs the programs of harness/probes/, each of which prints one JSON object."""

import json
from collections.abc import Sequence
from pathlib import Path

from ..command import InputError
from ..driver import ROOT, ask, run_program
from ..json_value import Json
from ..reader import parse_json
from ..reproduction.runner import PROGRAM
from .figures import Measured

PEERS = ("tbb", "cuckoo", "boost")


def available_peers() -> list[str]:
    return [entry["impl"] for entry in ask(PROGRAM, ["list", "--json"])
            if entry["available"] and entry["impl"] in PEERS]


def run_probe(probe: str, options: Sequence[str], path: Path) -> None:
    """Unless `path` has its results already."""
    if path.exists():
        return
    command = ["--build", str(ROOT / "build"), "--target", probe]
    if run_program("cmake", command).returncode:  # scripts/build leaves them out.
        raise InputError(f"{probe} does not build; see cmake {' '.join(command)}")
    path.write_text(json.dumps(ask(str(ROOT / "build" / probe), options)) + "\n")


def read_probes(measured: Measured, name: str) -> list[Json]:
    return [parse_json(path.read_bytes(), str(path)) for path in measured.files(name)]
