"""Measures the speed targets in rounds, and prints each as a ratio with its interval."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from . import rounds, targets
from .command import EXIT_DONE, Parser
from .estimates import Interval, log_mean
from .rounds import Round
from .targets import Target
from .text import ABSENT, Table, significant


def tabulate_worst(listed: Sequence[Target], measured: Sequence[Round]) -> Table:
    """A row for each target. Of several cases, it shows the one whose mean is lowest."""
    has_cases = any(len(target.cases) > 1 for target in listed)
    rows = []
    for target in listed:
        case, figure = min(_figures(target, measured).items(), key=lambda item: item[1].value)
        rows.append([target.name, *[case] * has_cases, significant(figure.value),
                     _bounds(figure) or ABSENT])
    header = ["Figure", *["Worst case"] * has_cases, "Measured", "95% interval"]
    return Table("", header, rows, numeric=range(len(header) - 2, len(header)))


def tabulate_cases(listed: Sequence[Target], measured: Sequence[Round]) -> Table:
    """A column for each case. All the targets have the same ones."""
    def entry(figure: Interval) -> str:
        return significant(figure.value) + (f" ({_bounds(figure)})" if figure.bounds else "")

    rows = [[target.name, *map(entry, _figures(target, measured).values())] for target in listed]
    header = ["Figure", *listed[0].cases]
    return Table("", header, rows, numeric=range(1, len(header)))


def with_verdicts(table: Table, listed: Sequence[Target], measured: Sequence[Round]) -> Table:
    rows = []
    for row, target in zip(table.rows, listed):
        is_met = all(target.least <= figure.value <= target.most
                     for figure in _figures(target, measured).values())
        goal = (f"≥ {target.least:g}" if target.least else
                f"≤ {target.most:g}" if math.isfinite(target.most) else "")
        rows.append([*row, goal, "" if not goal else "met" if is_met else "MISSED"])
    return replace(table, header=[*table.header, "Target", ""], rows=rows)


def _figures(target: Target, measured: Sequence[Round]) -> dict[str, Interval]:
    return {case: log_mean(map(figure, measured)).as_ratio()
            for case, figure in target.cases.items()}


def _bounds(figure: Interval) -> str:
    return " to ".join(map(significant, figure.bounds or ()))


@dataclass(frozen=True)
class Group:
    title: str
    measure: Callable[[int], Round]  # Takes the round's seed.
    targets: Callable[[], Iterable[Target]]
    tabulate: Callable[[Sequence[Target], Sequence[Round]], Table] = tabulate_worst


GROUPS = {
    "lists": Group("Lists", rounds.measure_lists, targets.list_targets),
    "threads": Group("Lists on 10, 28, 56 and 70 threads, in each mix", rounds.measure_threads,
                     targets.thread_targets),
    "hash": Group("wf-hash", rounds.measure_hash, targets.hash_targets),
    "analysis": Group("Traversals of R-MAT graphs", rounds.measure_analysis,
                      targets.analysis_targets, tabulate_cases),
}


def main(arguments: Sequence[str]) -> int:
    parser = Parser("Measures the speed targets. Run scripts/build first, and nothing else "
                    "meanwhile.\nA round of every group takes about four minutes.")
    parser.add_argument("--rounds", type=int, default=8, help="default: 8")
    parser.add_argument("--only", default=",".join(GROUPS), metavar="GROUP[,GROUP]",
                        help=f"of {', '.join(GROUPS)}")
    parser.add_argument("--markdown", action="store_true",
                        help="print the manual's tables, which have no targets")
    options = parser.parse_args(arguments)
    if options.rounds < 1:
        parser.error(f"--rounds takes a count of 1 or more, not {options.rounds}")
    measured: dict[str, list[Round]] = {name: [] for name in options.only.split(",")}
    for name in measured.keys() - GROUPS.keys():
        parser.error(f"--only takes a comma list of {', '.join(GROUPS)}; not '{name}'")

    for seed in range(1, options.rounds + 1):
        for name, so_far in measured.items():
            print(f"round {seed} of {options.rounds}: {name}", file=sys.stderr)
            so_far.append(GROUPS[name].measure(seed))
    print("\n\n".join(_text(GROUPS[name], so_far, options.markdown)
                      for name, so_far in measured.items()))
    return EXIT_DONE


def _text(group: Group, measured: Sequence[Round], as_markdown: bool) -> str:
    listed = list(group.targets())
    table = replace(group.tabulate(listed, measured), title=group.title)
    return table.as_markdown() if as_markdown else with_verdicts(table, listed, measured).as_text()
