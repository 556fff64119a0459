"""Builds the project over faulty headers, and runs its checks with one fault at a time."""

import math
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

# The tests, less the baselines, and `verify` for a short time and then as long as they run it.
# The lists share their code, so OwfWh, which has all of its paths, stands for them in unit tests.
SCHEDULES = {"wf-hash": 60_000, "wf-hash-both": 30_000, "owf-wh": 30_000, "owf-woh": 20_000,
             "wf-woh": 20_000, "nb": 10_000}
LONG_SCHEDULES = {"wf-hash": 300_000, "wf-hash-both": 100_000, "owf-wh": 100_000,
                  "owf-woh": 100_000, "wf-woh": 100_000}
PROGRESS = ["wf-hash", "wf-hash-both", "owf-wh", "owf-woh", "wf-woh"]
TEST_PROGRAMS = {"tests/graph_tests": "", "tests/memory_tests": "",
                 "tests/unit_tests": "Library/*:Lists/*:*OutOfMemoryTest*:*Pitfall*",
                 "tests/analyze/analysis_tests": "*Boost*"}
SUBJECTS = {"wf_hash", "owf_wh", "WfHash", "OwfWh"}
FLAGS = "-std=c++20 -w -D_GLIBCXX_ASSERTIONS"  # The last is as in the sanitizers' builds.
JUDGE = Path(__file__).with_name("is_bounded.py")  # `progress` succeeds whatever its verdict.
TIME_LIMIT = "the time limit"
MOST_BYTES = 8 << 30


@dataclass(frozen=True)
class Check:
    name: str
    command: tuple[str, ...]
    seconds: float = 600  # Of CPU time, with no fault.
    reached: frozenset[int] = frozenset()


def build(root: Path, work: Path, headers: dict[str, bytes]) -> Path:
    """Copies the project to `work`, with `headers` in place of its own, and builds it."""
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "-z"]
    for name in subprocess.check_output(listing, cwd=root, text=True).split("\0"):
        if not (root / name).is_file():
            continue
        text = headers.get(name.removeprefix("core/include/")) or (root / name).read_bytes()
        copy = work / "source" / name
        if not copy.exists() or copy.read_bytes() != text:  # Or all would be compiled again.
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(text)
    # The planted faults look for text that is no longer there.
    (work / "source/tests/planted/CMakeLists.txt").write_text("")
    folder = work / "build"
    subprocess.run(
        ["cmake", "-S", work / "source", "-B", folder, "-GNinja", "--log-level=WARNING",
         f"-DCMAKE_CXX_COMPILER={shutil.which('clang++-16') or 'clang++'}",
         f"-DCMAKE_CXX_FLAGS={FLAGS} -include {work / 'source/tests/mutants/mutant.hpp'}",
         "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0", "-DGRAPHBENCH_PEERS=OFF"],
        check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["ninja", "-C", folder, f"-j{len(os.sched_getaffinity(0))}", "graphbench",
                    *(Path(program).name for program in TEST_PROGRAMS)], check=True)
    return folder


def tests_in(program: Path, wanted: str) -> Iterable[str]:
    suite = ""
    listing = [str(program), "--gtest_list_tests", f"--gtest_filter={wanted or '*'}"]
    for line in subprocess.check_output(listing, text=True).splitlines():
        name = line.split()[0]
        if not line.startswith(" "):
            suite = name
        elif "/" not in name or name.rpartition("/")[2] in SUBJECTS:
            yield suite + name


def list_checks(folder: Path) -> list[Check]:
    program = str(folder / "graphbench")
    checks = [Check(f"verify {graph}", (program, "verify", "--impl", graph, "--schedules", str(n)))
              for graph, n in SCHEDULES.items()]
    checks += [Check(f"progress {graph}", ("/usr/bin/python3", str(JUDGE), program, graph))
               for graph in PROGRESS]
    checks += [Check(test, (str(folder / tests), f"--gtest_filter={test}"))
               for tests, wanted in TEST_PROGRAMS.items()
               for test in tests_in(folder / tests, wanted)]
    return checks


def lengthened(checks: Iterable[Check]) -> list[Check]:
    """Those of `verify` among rehearsed checks, at full length."""
    longer = []
    for check in checks:
        graph = check.name.removeprefix("verify ")
        if schedules := LONG_SCHEDULES.get(graph):
            longer.append(replace(check, command=(*check.command[:-1], str(schedules)),
                                  seconds=check.seconds * schedules / SCHEDULES[graph]))
    return longer


def run(check: Check, **environment: str) -> tuple[bool, float]:
    """Whether it passed, and its CPU time. A fault may well make it spin, hang or leak."""
    # CPU time, so that a busy machine does not pass for a fault that was caught.
    limit = math.ceil(2 + 5 * check.seconds)
    process = subprocess.Popen(
        ["timeout", "--signal=KILL", str(30 + 4 * limit), "prlimit", "--core=0", f"--cpu={limit}",
         f"--as={MOST_BYTES}", *check.command], env={**os.environ, **environment},
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    try:
        os.killpg(process.pid, signal.SIGKILL)
    except ProcessLookupError:
        pass
    return status == 0, usage.ru_utime + usage.ru_stime


def rehearse(check: Check, fault_count: int) -> Check:
    """Runs it with no fault, to learn what it costs and which faults it comes to."""
    with tempfile.NamedTemporaryFile() as reached:
        reached.truncate(fault_count)
        has_passed, seconds = run(check, MUTANTS_REACHED=reached.name)
        if not has_passed:
            raise RuntimeError(f"this fails with no fault: {' '.join(check.command)}")
        numbers = frozenset(number for number, byte in enumerate(reached.read()) if byte)
    return Check(check.name, check.command, seconds, numbers)


def first_to_catch(number: int, checks: Iterable[Check]) -> str | None:
    for check in checks:
        if number not in check.reached:
            continue
        has_passed, seconds = run(check, MUTANT=str(number))
        if not has_passed:
            return TIME_LIMIT if seconds > 1 + 4 * check.seconds else check.name
    return None
