"""Measures the speed targets in rounds, and prints each as a ratio with its interval."""

import json
import math
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .command import EXIT_DONE, InputError, Parser
from .estimates import log_mean
from .targets import TARGETS, Round, Target
from .text import Table, significant

BUILD = Path(__file__).resolve().parents[2] / "build"

# Options, runs, and seconds a run. A list needs time to get past the phase in which its edges
# disappear, and 56 threads need it to have several turns each. Short runs are repeated: taking the
# faster of two peers would otherwise take the luckier.
SWEEPS = [
    ("--impl null --threads 1", 3, 0.2),
    ("--impl seq,nb,owf-woh,chase,wf-woh --threads 1", 1, 1.5),
    ("--impl owf-woh --threads 2", 1, 1.5),
    ("--impl tbb,wf-hash,cuckoo --threads 1,2 --keys uniform,steady", 3, 0.3),
    ("--impl wf-hash --threads 56 --keys uniform,steady", 1, 1),
]
SIZES = {"small": (100_000, 1_000_000), "large": (1_000_000, 10_000_000)}


def main(arguments: Sequence[str]) -> int:
    parser = Parser("Measures the speed targets. Run scripts/build first, and nothing else "
                    "meanwhile. A round takes about two minutes.")
    parser.add_argument("--rounds", type=int, default=8, help="default: 8")
    parser.add_argument("--markdown", action="store_true", help="print a Markdown table")
    options = parser.parse_args(arguments)
    if options.rounds < 1:
        parser.error(f"--rounds takes a count of 1 or more, not {options.rounds}")

    rounds = []
    for seed in range(1, options.rounds + 1):
        print(f"round {seed} of {options.rounds}", file=sys.stderr)
        rounds.append(_measure_round(seed))
    table = tabulate_targets(TARGETS, rounds)
    print(table.as_markdown() if options.markdown else table.as_text())
    return EXIT_DONE


def tabulate_targets(targets: Sequence[Target], rounds: Sequence[Round]) -> Table:
    rows = []
    for target in targets:
        figure = log_mean(map(target.figure, rounds)).as_ratio()
        bounds = "-" if not figure.bounds else " to ".join(map(significant, figure.bounds))
        is_met = target.least <= figure.value <= target.most
        goal = (f"≥ {target.least:g}" if target.least else
                f"≤ {target.most:g}" if math.isfinite(target.most) else "")
        rows.append([target.name, significant(figure.value), bounds, goal,
                     "" if not goal else "met" if is_met else "MISSED"])
    return Table("", ["Figure", "Measured", "95% interval", "Target", ""], rows, numeric=[1, 2, 3])


def _measure_round(seed: int) -> Round:
    measured = Round(probes=_run("hash_probes", []))
    for sweep, runs, seconds in SWEEPS:
        words = f"{sweep} --mix all --runs {runs} --duration {seconds} --seed {seed * runs}".split()
        for cell in _run("graphbench", words)["results"]:
            key = cell["impl"], cell["threads"], cell["keys"], cell["mix"]
            measured.rates[key] = cell["throughput"]["mean"]
    for size, (vertices, edges) in SIZES.items():
        graph = f"--impl wf-hash --vertices {vertices} --edges {edges} --threads 1 --duration 0.01"
        words = f"{graph} --runs 1 --seed {seed}".split()
        run = _run("graphbench", words)["results"][0]["runs"][0]
        measured.load_seconds[size] = run["load_seconds"]
        measured.bytes_per_edge[size] = run["peak_rss_bytes"] / edges
    return measured


def _run(program: str, options: Sequence[str]) -> Any:
    if not (BUILD / program).is_file():
        raise InputError(f"{BUILD / program} is missing; run scripts/build")
    process = subprocess.run([str(BUILD / program), *options], capture_output=True, text=True)
    if process.returncode != EXIT_DONE:
        lines = process.stderr.splitlines()
        reasons = [line for line in lines if "FAILED" in line] or lines[-1:]
        raise InputError("; ".join([f"{program} failed", *reasons]))
    return json.loads(process.stdout)
