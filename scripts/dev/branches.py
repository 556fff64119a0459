"""Reads `llvm-cov export` on standard input. Lists the branches not taken, and sums up each folder.

Each condition is two branches. One counts as taken if any instantiation of its template takes it,
where llvm-cov's own report would go by the single best instantiation. Conditions that the compiler
decides, such as those on a template's arguments, are no branches.
"""

import bisect
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any


def runs_of_branches(file: dict[str, Any]) -> dict[tuple[int, int, int, bool], int]:
    """By line, first and last column, and the condition's value."""
    runs: Counter[tuple[int, int, int, bool]] = Counter()
    for line, first, last_line, last, if_true, if_false, *_ in file["branches"]:
        place = (line, first, last if last_line == line else 1000)
        runs[(*place, True)] += if_true
        runs[(*place, False)] += if_false

    def is_constant(line: int, first: int, last: int) -> bool:
        """The program has come there, and yet neither way was counted."""
        segments: list[list[int]] = file["segments"]
        visits = segments[bisect.bisect(segments, [line, first], key=lambda one: one[:2]) - 1][2]
        return visits > 0 and runs[line, first, last, True] + runs[line, first, last, False] == 0

    # The later parts of a constant condition have no count of visits, so they go by its first.
    counted_lines = {branch[0] for branch, count in runs.items() if count}
    constant_lines = {branch[0] for branch in runs if is_constant(*branch[:3])} - counted_lines
    return {branch: count for branch, count in runs.items()
            if branch[0] not in constant_lines and not is_constant(*branch[:3])}


def folder_of(path: Path) -> str:
    """The part of `detail` that a file is in, however deep; or else its own folder."""
    return next((folder.name for folder in path.parents if folder.parent.name == "detail"),
                path.parent.name)


def main() -> None:
    taken: Counter[str] = Counter()
    total: Counter[str] = Counter()
    for file in json.load(sys.stdin)["data"][0]["files"]:
        path = Path(file["filename"]).resolve()
        lines = path.read_text().splitlines()
        for (line, first, last, value), runs in sorted(runs_of_branches(file).items()):
            total[folder_of(path)] += 1
            taken[folder_of(path)] += runs > 0
            if not runs:
                print(f"{path.parent.name}/{path.name}:{line}: never {str(value).lower()}: "
                      f"{lines[line - 1][first - 1:last - 1]}")
    for folder, count in sorted(total.items()):
        print(f"{folder:10}{taken[folder]:4} of {count:4} branches ({taken[folder] / count:.1%})")


if __name__ == "__main__":
    main()
