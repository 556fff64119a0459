"""The ratios command: runs lists of experiments into a directory, and tabulates their figures."""

import argparse
import math
import os
import sys
import time
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

from ..command import EXIT_CHECK_FAILED, EXIT_DONE, InputError, Parser, say
from ..driver import ROOT
from ..estimates import Interval
from ..reproduction.runner import PROGRAM, Runner
from ..text import ABSENT, Table, significant
from . import large_graphs, library, targets, turn_checks
from .figures import Group, Measured, Target

SPEED_GROUPS = {**targets.GROUPS, **large_graphs.GROUPS, **library.GROUPS}
GROUPS = {**SPEED_GROUPS, **turn_checks.GROUPS}

DESCRIPTION = """\
Measures the speed targets, or checks the turns by which they are measured. Run scripts/build first,
and nothing else meanwhile."""


def main(arguments: Sequence[str]) -> int:
    options = _options(arguments)
    directory = (options.source or options.out).absolute()
    if not options.source:
        _measure(options.only or list(SPEED_GROUPS), directory, options.rounds)
    measured = Measured(directory)
    names = options.only or [name for name in GROUPS if measured.has(name)]
    if not names:
        raise InputError(f"--from: {directory} holds no results of this command")
    tables = [tabulate(GROUPS[name], measured, not options.markdown) for name in names]
    for warning in measured.warnings():
        say(f"warning: {warning}")
    print("\n\n".join(table.as_markdown() if options.markdown else table.as_text()
                      for table in tables))
    return EXIT_CHECK_FAILED if measured.has_failures() else EXIT_DONE


def tabulate(group: Group, measured: Measured, has_verdicts: bool) -> Table:
    """A row for each target, and a column for each of the group's cases."""
    rows = []
    for target in group.targets():
        figures = [target.figure(measured, case) for case in group.cases]
        rows.append([target.name, *map(_entry, figures), *_verdict(target, figures) * has_verdicts])
    return Table(group.title, ["Figure", *group.cases, *["Target", ""] * has_verdicts], rows,
                 numeric=range(1, 1 + len(group.cases)))


def _entry(figure: Interval | None) -> str:
    if not figure:
        return ABSENT
    value = f"{figure.value:,}" if isinstance(figure.value, int) else significant(figure.value)
    return value + (f" ({' to '.join(map(significant, figure.bounds))})" if figure.bounds else "")


def _verdict(target: Target, figures: Sequence[Interval | None]) -> list[str]:
    goal = (f"≥ {target.least:g}" if target.least else
            f"≤ {target.most:g}" if math.isfinite(target.most) else "")
    is_met = all(figure and target.least <= figure.value <= target.most for figure in figures)
    return [goal, "" if not goal else "met" if is_met else "MISSED"]


def _measure(names: Sequence[str], directory: Path, rounds: int) -> None:
    os.chdir(ROOT)
    if not Path(PROGRAM).is_file():
        raise InputError(f"{ROOT / PROGRAM} is missing; run scripts/build")
    directory.mkdir(parents=True, exist_ok=True)
    say(f"results go to {directory}; to go on after an interruption, give that as --out")
    # The results record their command, which should not depend on where the checkout is.
    runner = Runner(directory.relative_to(ROOT) if directory.is_relative_to(ROOT) else directory)
    with redirect_stdout(sys.stderr):
        for name in names:
            for experiment in runner.to_do(GROUPS[name].experiments(rounds)):
                runner.run(experiment)
            if run_probes := GROUPS[name].run_probes:
                run_probes(directory, rounds)


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = Parser(DESCRIPTION)
    parser.add_argument("--rounds", type=int, default=8, help="default: 8")
    parser.add_argument("--only", type=lambda text: list(dict.fromkeys(text.split(","))),
                        metavar="GROUP[,GROUP]",
                        help=f"of {', '.join(GROUPS)}; default: {','.join(SPEED_GROUPS)}")
    parser.add_argument("--markdown", action="store_true",
                        help="print the manual's tables, which have no targets")
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--out", type=Path, metavar="DIR",
                       default=ROOT / time.strftime("results/local/ratios-%Y%m%d-%H%M%S"),
                       help="keep the results here, and measure only what it lacks")
    place.add_argument("--from", dest="source", type=Path, metavar="DIR",
                       help="measure nothing, and print the tables of the results in DIR")
    options = parser.parse_args(arguments)
    if options.rounds < 1:
        parser.error(f"--rounds takes a count of 1 or more, not {options.rounds}")
    for name in options.only or ():
        if name not in GROUPS:
            parser.error(f"--only takes a comma list of {', '.join(GROUPS)}; not '{name}'")
    return options
