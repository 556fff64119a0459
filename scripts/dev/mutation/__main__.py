"""Draws faults in core/ at random, runs the checks against each, and lists those that survive.

tests/mutants/survivors.tsv says which survivors are harmless. See docs/checking.md.
"""

import argparse
import hashlib
import json
import os
import re
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .checks import (JUDGE, TIME_LIMIT, Check, build, first_to_catch, lengthened, list_checks,
                     rehearse)
from .faults import Fault, draw, find_faults, with_faults

ROOT = Path(__file__).resolve().parents[3]
INCLUDE = ROOT / "core/include"
WORK = ROOT / "build/mutants"
SURVIVORS = ROOT / "tests/mutants/survivors.tsv"
HARMLESS = {"same", "speed"}

Catchers = dict[str, str | None]  # From a fault's name to the check that caught it.


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/dev/mutate", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="of the draw (default: 1)")
    parser.add_argument("--count", type=int, default=200, help="faults to draw (default: 200)")
    parser.add_argument("--only", metavar="REGEX", action="append",
                        help="draw among the faults whose names match; may be repeated")
    parser.add_argument("--again", action="store_true", help="give each survivor that is not on "
                        "record as harmless a `verify` as long as the tests'")
    parser.add_argument("--list", action="store_true", help="print the draw, and run nothing")
    return parser.parse_args()


def fingerprint(checks: list[Check]) -> str:
    """A run that was interrupted goes on only if the checks and their programs are the same."""
    files = sorted({JUDGE, *(Path(check.command[0]) for check in checks)})
    text = repr(checks).encode() + b"".join(file.read_bytes() for file in files)
    return hashlib.sha256(text).hexdigest()[:16]


def try_faults(faults: list[Fault], suspects: set[str]) -> Catchers:
    """Those of `suspects` that survive are tried for longer."""
    planned = list_checks(build(ROOT, WORK, with_faults(INCLUDE, faults)))
    journal = WORK / f"{fingerprint(planned)}.jsonl"
    journal.touch()
    catchers: Catchers = dict(map(json.loads, journal.read_text().splitlines()))

    def try_one(number: int, checks: list[Check]) -> None:
        name = faults[number].name
        catchers[name] = catcher = first_to_catch(number, checks)
        with journal.open("a") as file:
            file.write(json.dumps([name, catcher]) + "\n")
        print(f"[{len(catchers)}/{len(faults)}] {name}: {catcher or 'SURVIVED'}", file=sys.stderr)

    left = [number for number, fault in enumerate(faults) if fault.name not in catchers]
    if not left:
        planned = [check for check in planned if suspects and check.name.startswith("verify")]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checks = list(pool.map(lambda check: rehearse(check, len(faults)), planned))
        # `verify` first, since it catches most, and ends as soon as it has.
        checks.sort(key=lambda check: (not check.name.startswith("verify"), check.seconds))
        list(pool.map(lambda number: try_one(number, checks), left))
        list(pool.map(lambda number: try_one(number, lengthened(checks)),
                      [number for number, fault in enumerate(faults)
                       if fault.name in suspects and not catchers[fault.name]]))
    return catchers


def read_verdicts() -> dict[str, tuple[str, str]]:
    rows = (line.split("\t") for line in SURVIVORS.read_text().splitlines() if line[:1] != "#")
    return {name: (verdict, reason) for verdict, name, reason in rows}


def summary(faults: list[Fault], catchers: Catchers, verdicts: dict[str, tuple[str, str]]) -> str:
    """A survivor counts against the checks unless it is on record as harmless."""
    lines = []
    counts: Counter[str] = Counter()
    for fault in sorted(faults, key=lambda fault: (fault.file, fault.start)):
        if catcher := catchers[fault.name]:
            kinds = filter(catcher.startswith, ("verify", "progress", TIME_LIMIT))
            counts[f"caught by {next(kinds, 'a test')}"] += 1
            continue
        verdict, reason = verdicts.get(fault.name, ("unjudged", ""))
        counts[f"survived: {verdict}"] += 1
        if verdict not in HARMLESS:
            lines.append(f"{verdict}\t{fault.name}\t{reason or f'line {fault.line}'}")
    lines += [f"{count:5} {outcome}" for outcome, count in sorted(counts.items())]
    caught = sum(catchers[fault.name] is not None for fault in faults)
    harmful = len(faults) - sum(counts[f"survived: {verdict}"] for verdict in HARMLESS)
    share = f" ({caught / harmful:.1%})" if harmful else ""
    return "\n".join([*lines, f"Caught {caught} of the {harmful} not known to be harmless{share}."])


def main() -> int:
    arguments = parse_arguments()
    every = find_faults(INCLUDE, INCLUDE / "wfgraph/boost_graph.hpp")
    wanted = [fault for fault in every
              if any(re.search(pattern, fault.name) for pattern in arguments.only or [""])]
    faults = draw(wanted, arguments.count, arguments.seed)
    if not faults:
        print("mutate: no fault is drawn; see --only and --count", file=sys.stderr)
        return 2
    print(f"Drew {len(faults)} of {len(every)} faults.", file=sys.stderr)
    if arguments.list:
        print("\n".join(fault.name for fault in faults))
        return 0
    verdicts = read_verdicts()
    harmless = {name for name, (verdict, _) in verdicts.items() if verdict in HARMLESS}
    suspects = {fault.name for fault in faults} - harmless if arguments.again else set()
    print(summary(faults, try_faults(faults, suspects), verdicts))
    return 0


if __name__ == "__main__":
    sys.exit(main())
