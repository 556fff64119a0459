"""Usage: is_bounded.py GRAPHBENCH IMPL. Succeeds if `progress` finds what is promised."""

import json
import subprocess
import sys


def is_bounded(program: str, graph: str) -> bool:
    [entry] = json.loads(subprocess.check_output([program, "progress", "--impl", graph]))["results"]
    may_be_outrun = {"contains_vertex", "contains_edge"} if graph.endswith("-woh") else set()
    verdicts = {entry["verdict"], entry["garbage"]["verdict"]}
    return verdicts == {"bounded"} and may_be_outrun.issuperset(entry["outrun"])


if __name__ == "__main__":
    sys.exit(0 if is_bounded(*sys.argv[1:]) else 1)
