"""The targets for loading, looking up and removing the edges of a large graph."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from ..command import say
from ..estimates import Interval
from .figures import Figure, Group, Measured, Target, geometric_mean
from .probes import available_peers, read_probes, run_probe

CASES = {f"Scale {scale}, {threads} thread{'s' * (threads - 1)}": (scale, threads)
         for scale in (18, 20) for threads in (1, 2)}
PHASES = {"insert": "insert", "remove": "remove", "look_up": "look up", "miss": "look up, absent"}
BATCHES = "wf-hash:batches"


def run_probes(directory: Path, rounds: int) -> None:
    peers = available_peers()
    if "boost" not in peers:
        say("warning: this build lacks the peer boost; see scripts/dev/fetch-boost")
    for seed in range(1, rounds + 1):
        for scale, threads in CASES.values():
            say(f"round {seed} of {rounds}: scale {scale} on {threads} of the CPUs")
            # The slower peers would take minutes at the larger scale.
            rivals = [peer for peer in peers if peer == "boost" or scale == 18]
            options = [*map(str, (scale, threads, seed)), "wf-hash", BATCHES, *rivals]
            run_probe("edge_rates", options, directory / f"edges-{scale}-{threads}.{seed}.json")


def rate_figure(files: Mapping[str, str], field: str, rival: str, base: str | None = None,
                unit: float = 1) -> Figure:
    """Of the results of edge_rates. `files` names those of each case."""
    def figure(measured: Measured, case: str) -> Interval | None:
        rounds = read_probes(measured, files[case])
        return geometric_mean(
            one[rival][field].number() / (one[base][field].number() if base else unit)
            for one in rounds if {rival, base or rival} <= set(one.names()))

    return figure


def targets() -> Iterator[Target]:
    figure = partial(rate_figure, {name: "edges-{}-{}".format(*CASES[name]) for name in CASES})
    for rival, name, least in (("wf-hash", "wf-hash", 1.25), (BATCHES, "in batches", 2.5)):
        for field, phase in PHASES.items():
            yield Target(f"{name} / boost: {phase}", figure(field, rival, "boost"),
                         least if field != "miss" else 0)
    for peer in ("tbb", "cuckoo"):
        for field, phase in PHASES.items():
            yield Target(f"wf-hash / {peer}: {phase}", figure(field, "wf-hash", peer))
    for field, phase in PHASES.items():
        yield Target(f"wf-hash, M edges/s: {phase}", figure(field, "wf-hash", unit=1e6))
    yield Target("wf-hash, bytes an edge", figure("bytes_an_edge", "wf-hash"), most=20)


GROUPS = {"edges": Group("Edges of R-MAT graphs", lambda _: [], targets, tuple(CASES), run_probes)}
