"""The few sentences that open a report, each worked out from the results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import metrics
from .claims import is_about_other_graphs
from .claims.claim import Claim, Outlook, Verdict
from .claims.evidence import evidence_by_keys
from .claims.speed import NEARLY
from .merge import Results, group_by
from .model import Cell
from .model_error import ModelError
from .names import PRINTED_IMPLS, PROGRESS, impl_title
from .noise import CLOSE
from .projection_tables import trust_in_model
from .text import counted, listed, milliseconds
from .work import describe_work

PROJECTED = {Outlook.HOLDS: "Projected to hold", Outlook.FAILS: "Projected not to hold",
             Outlook.UNCLEAR: "Unclear in simulation", None: "Not projected"}


@dataclass(frozen=True)
class Point:
    heading: str
    sentences: Sequence[str]
    verdict: Verdict | None = None

    def as_text(self) -> str:
        return "\n".join([f"{self.heading}:", *(f"  {each}" for each in self.sentences)])


def summarise(results: Results, claims: Sequence[Claim], warnings: Sequence[str]) -> list[Point]:
    if is_about_other_graphs(results):  # Then the paper is beside the point.
        claims = []
    by_verdict = group_by(claims, lambda claim: claim.verdict)
    undecided = [claim for claim in claims if not claim.verdict.is_decided]
    points = [
        Point("Wrong", [f"{impl} fails verify, and is marked wherever its speed is shown."
                        for impl in sorted(results.failing.difference(PRINTED_IMPLS))],
              Verdict.NOT_REPRODUCED),
        *(Point(heading, list(map(_finding, by_verdict.get(verdict, []))), verdict)
          for heading, verdict in (("Does not hold", Verdict.NOT_REPRODUCED),
                                   ("Holds", Verdict.REPRODUCED),
                                   ("Depends on the keys", Verdict.DEPENDS))),
        Point("Cannot tell", list(_open_questions(undecided, results)), Verdict.NEEDS_DATA),
        Point("Also measured", [*(_workload(results) if claims else ()), *_stalls(results)]),
        Point("Precision", [*_precision(results), *_least_precise(claims),
                            *[f"Mind the {counted(len(warnings), 'warning')}."] * bool(warnings)]),
    ]
    return [point for point in points if point.sentences]


def _finding(claim: Claim) -> str:
    opening = claim.denial if claim.verdict is Verdict.NOT_REPRODUCED else claim.statement
    if not claim.is_about_speed:
        limit = f" ({claim.reason})" if claim.verdict is Verdict.REPRODUCED else ""
        return f"{opening}: {claim.decided[''].gist}{limit}."
    shows_each = claim.verdict is Verdict.DEPENDS
    figures = [f"{each.gist} under {keys} keys" + f" ({each.verdict.value})" * shows_each
               for keys, each in claim.decided.items()]
    # A label such as "on average" need be said only once.
    label = re.sub(r"\d.*", "", figures[0])
    figures[1:] = [each.removeprefix(label) for each in figures[1:]]
    scope = listed(list(dict.fromkeys(each.reason for each in claim.decided.values())))
    return " ".join([f"{opening} {scope}: {listed(figures)}.", *claim.caveats])


def _open_questions(claims: Sequence[Claim], results: Results) -> Iterator[str]:
    for claim in claims:
        if not claim.is_about_speed:
            yield f"{claim.topic.capitalize()} {claim.reason}."
    speed = [claim for claim in claims if claim.is_about_speed]
    for reason, alike in group_by(speed, lambda claim: claim.reason).items():
        topics = {outlook: "; ".join(claim.topic for claim in group)
                  for outlook, group in group_by(alike, lambda claim: claim.outlook).items()}
        which = "One claim on speed" if len(alike) == 1 else f"Each of {len(alike)} claims on speed"
        opening = f"{which} {reason}" if reason.startswith("needs") else reason.capitalize()
        if list(topics) == [None]:
            yield f"{opening}: {topics[None]}."
        else:
            yield " ".join([f"{opening}.", *(f"{words}: {topics[outlook]}." for outlook, words
                                             in PROJECTED.items() if outlook in topics)])
    if any(claim.outlook for claim in speed):
        yield trust_in_model(ModelError.of_host(results))


def _workload(results: Results) -> Iterator[str]:
    evidence = evidence_by_keys(results).get("uniform")
    if evidence and (work := describe_work(evidence.cells)):
        yield f"Under uniform keys, {work}"


def _stalls(results: Results) -> Iterator[str]:
    """Of one experiment, and only if it sets locks against graphs that have none."""
    def worst(cells: Sequence[Cell]) -> list[float]:
        return [found.value for cell in cells if (found := metrics.latency_ns("max", cell))]

    for settings, cells in results.by_settings.items():
        if not settings.stall_ms:
            continue
        kinds = group_by((cell for cell in cells
                          if not cell.oversubscribed and cell.key.impl not in results.failing),
                         lambda cell: PROGRESS.get(cell.key.impl))
        locks, wait_free = (worst(kinds.get(kind, [])) for kind in ("locks", "wait-free"))
        if locks and wait_free:
            lock_free = worst(kinds.get("lock-free", []))
            yield (f"With a thread stalled for {settings.stall_ms:g} ms on "
                   f"{settings.graph.vertices:,} vertices, "
                   f"the worst wait is {milliseconds(locks)} with locks, "
                   + (f"{milliseconds(lock_free)} in NBGraph, " if lock_free else "")
                   + f"and {milliseconds(wait_free)} if wait-free.")
            return


def _precision(results: Results) -> Iterator[str]:
    if floors := results.noise_floors:
        furthest = max(abs(ratio - 1) for floor in floors for ratio in floor.extremes)
        graphs = listed(list(dict.fromkeys(impl_title(floor.impl) for floor in floors)))
        yield (f"Timed against itself, {graphs} came within {CLOSE:.0%} in "
               f"{sum(floor.close_cells for floor in floors)} of "
               f"{counted(sum(floor.cells for floor in floors), 'setting')}, and within "
               f"{furthest:.1%} in all.")
    elif results.cells:
        yield "No graph was timed twice with --control, so only the intervals show the noise."


def _least_precise(claims: Sequence[Claim]) -> Iterator[str]:
    """Only one graph has a control, and another's ratio may be far less sure."""
    decided = [(each, claim, keys) for claim in claims for keys, each in claim.decided.items()]
    if vague := [entry for entry in decided if entry[0].spread > (1 + CLOSE) ** 2]:
        judgement, claim, keys = max(vague, key=lambda entry: entry[0].spread)
        yield (f"The least precise verdict is that on {claim.topic} under {keys} keys "
               f"({'; '.join(judgement.lines)}). We accept {NEARLY:.0%} of a claimed figure.")
