"""Runs clang-tidy on each unit of a build, but for those that have passed just as they are.

Usage: tidy.py CLANG_TIDY BUILD_DIRECTORY JOBS, from the project's root.
"""

import hashlib
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

CONFIG = Path(".clang-tidy")
# Second builds of the same source add nothing: the weak-memory test with a planted fault, and the
# registry with the example.
SECOND_BUILDS = re.compile("/tests/core/weak_memory_test.cpp$|/graphbench_with_example")


def tidy_options(build: Path, file: Path) -> list[str]:
    """The analyser follows each function for a bounded number of steps, and leaves the tests alone,
    where GoogleTest's macros would use them all up."""
    options = ["--quiet", f"--config-file={CONFIG}", f"-p={build}", str(file)]
    if "tests" in file.relative_to(Path.cwd()).parts:
        return [*options, "--checks=-clang-analyzer-*"]
    return [*options, *(f"--extra-arg={word}" for word in
                        ("-Xclang", "-analyzer-config", "-Xclang", "max-nodes=5000"))]


def preprocessed(unit: dict[str, str]) -> bytes:
    """With comments and macros left in, since checks and NOLINT depend on them."""
    return subprocess.check_output(
        [*shlex.split(unit["command"]), "-E", "-frewrite-includes", "-o", "-"],
        cwd=unit["directory"])


def passes(tidy: str, build: Path, unit: dict[str, str]) -> bool:
    command = [tidy, *tidy_options(build, Path(unit["file"]))]
    inputs = [subprocess.check_output([tidy, "--version"]), CONFIG.read_bytes(), command,
              unit["command"]]
    text = preprocessed(unit)
    passed = build / "passed" / hashlib.sha256(repr(inputs).encode() + text).hexdigest()
    if passed.exists():
        return True
    # Its solvers can go on for ever.
    process = subprocess.run(["timeout", "--verbose", "--foreground", "900", *command], text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if process.returncode:
        print(f"{process.stdout}\nclang-tidy failed on {unit['file']}", flush=True)
    elif text == preprocessed(unit):  # Unless it was edited meanwhile.
        passed.parent.mkdir(exist_ok=True)
        passed.touch()
    return not process.returncode


def main(tidy: str, build: str, jobs: str) -> int:
    units = [unit for unit in json.loads(Path(build, "compile_commands.json").read_text())
             if not SECOND_BUILDS.search(unit["file"])]
    with ThreadPoolExecutor(int(jobs)) as pool:
        return 0 if all(list(pool.map(partial(passes, tidy, Path(build)), units))) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
