"""Exits 0 if the only failures in a results file are wrong answers from the printed graphs.

scripts/reproduce runs those graphs to show that they fail, so that is no failure of its own. A
crash or a hang of theirs still is, and so is any failure of another graph.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any


def failures(entry: dict[str, Any]) -> list[bool]:
    """One item for each failure of a cell or a verification: whether it was expected."""
    is_printed = entry["impl"].startswith("printed-")
    found = [is_printed and run["ops_per_second"] is not None
             for run in entry.get("runs", []) if not run["valid"]]
    if entry.get("violations"):
        found.append(is_printed and entry["violation"]["reason"] == "not linearizable")
    return found


def failed_as_expected(path: Path) -> bool:
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return False
    found = [is_expected for entry in document.get("results", []) + document.get("controls", [])
             for is_expected in failures(entry)]
    return bool(document.get("complete", True) and found and all(found))


if __name__ == "__main__":
    sys.exit(0 if failed_as_expected(Path(sys.argv[1])) else 1)
