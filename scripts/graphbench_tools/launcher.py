"""Starts a tool under an interpreter that has its libraries.

The first python3 on a PATH is often a private one that cannot see the system's packages. This file
runs under whichever that is, so it keeps to the standard library and to old syntax.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import subprocess
import sys
from typing import NoReturn, Sequence

from .command import EXIT_BAD_INPUT, run, say

OLDEST_PYTHON = (3, 10)
SYSTEM_DIRECTORY = "/usr/bin"


def launch(tool: str, needs: Sequence[str]) -> NoReturn:
    """Runs `main(arguments)` of the module `tool`, which imports the libraries in `needs`."""
    if sys.version_info >= OLDEST_PYTHON and all(map(importlib.util.find_spec, needs)):
        sys.exit(run(lambda: _call_main(tool)))
    for python in _interpreters():
        if _is_suitable(python, needs):
            os.execv(python, [python, *sys.argv])
    version = ".".join(map(str, OLDEST_PYTHON))
    packages = " ".join(f"python3-{library}" for library in needs) or "python3"
    say(f"needs Python {version} or later with {', '.join(needs) or 'its library'}; "
        f"on Debian or Ubuntu: sudo apt-get install {packages}")
    sys.exit(EXIT_BAD_INPUT)


def _call_main(tool: str) -> int:
    status: int = importlib.import_module(f".{tool}", __package__).main(sys.argv[1:])
    return status


def _interpreters() -> list[str]:
    directories = dict.fromkeys([SYSTEM_DIRECTORY, *os.get_exec_path()])
    return [os.path.join(directory, "python3") for directory in directories]


def _is_suitable(python: str, needs: Sequence[str]) -> bool:
    # The working directory is dropped from the path, as it is for the tool itself. Otherwise the
    # probe could pass where the tool fails, and the tool would restart for ever.
    probe = ("import sys; sys.path = [entry for entry in sys.path if entry]; "
             "from importlib.util import find_spec; "
             f"sys.exit(sys.version_info < {OLDEST_PYTHON} or not all(map(find_spec, {needs!r})))")
    try:
        return subprocess.run([python, "-c", probe], stdin=subprocess.DEVNULL,
                              capture_output=True).returncode == 0
    except OSError:
        return False
