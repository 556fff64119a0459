"""The targets for edges with values and in-edges, and for questions with small answers."""

from collections.abc import Iterator
from pathlib import Path

from ..command import say
from ..estimates import Interval
from .figures import Figure, Group, Measured, Target, geometric_mean
from .large_graphs import rate_figure
from .probes import read_probes, run_probe

THREADS = {"1 thread": 1, "2 threads": 2}
KINDS = {"wf-hash-values": ("values", 0.7), "wf-hash-both": ("values and in-edges", 0.4)}

GRAPHS = {"Small": "small", "Large": "large", "Large, with in-edges": "large_both"}
QUESTIONS = {"itself": "reachable: a vertex and itself",
             "hub_to_neighbor": "reachable: a hub and its neighbour",
             "two_hops": "reachable: two hops along a path",
             "random_walk": "reachable: the ends of a random walk of two edges",
             "random_pair": "reachable: a random pair that has a path",
             "no_path": "reachable: a hub and a vertex that it does not reach",
             "breadth_first": "breadth_first from a hub",
             "first_neighbor": "the first neighbour of a hub, on a handle"}


def _run_values(directory: Path, rounds: int) -> None:
    for seed in range(1, rounds + 1):
        for threads in THREADS.values():
            say(f"round {seed} of {rounds}: values on {threads} of the CPUs")
            run_probe("edge_rates", ["18", str(threads), str(seed), "wf-hash", *KINDS],
                      directory / f"values-{threads}.{seed}.json")


def _value_targets() -> Iterator[Target]:
    files = {case: f"values-{threads}" for case, threads in THREADS.items()}
    for rival, (name, least) in KINDS.items():
        for field in ("insert", "remove", "look_up"):
            yield Target(f"{name} / wf-hash: {field.replace('_', ' ')}",
                         rate_figure(files, field, rival, "wf-hash"),
                         least if field != "look_up" else 0)
        yield Target(f"{name}, bytes an edge", rate_figure(files, "bytes_an_edge", rival))


def _run_questions(directory: Path, rounds: int) -> None:
    for seed in range(1, rounds + 1):
        say(f"round {seed} of {rounds}: questions")
        run_probe("question_times", [str(seed)], directory / f"questions-times.{seed}.json")


def _time_of(question: str) -> Figure:
    def figure(measured: Measured, case: str) -> Interval | None:
        return geometric_mean(one[GRAPHS[case]][question].number()
                              for one in read_probes(measured, "questions-times"))

    return figure


def _question_targets() -> Iterator[Target]:
    return (Target(name, _time_of(question)) for question, name in QUESTIONS.items())


GROUPS = {
    "values": Group("Values and in-edges", lambda _: [], _value_targets, tuple(THREADS),
                    _run_values),
    "questions": Group("Small questions, in microseconds", lambda _: [], _question_targets,
                       tuple(GRAPHS), _run_questions)}
