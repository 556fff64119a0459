"""A cell's course over time, from the samples of all its runs.

Runs are sampled at slightly different moments, and may skip some. Their counts are cumulative, so
each can be read off at any moment by interpolation, and the runs then added up.
"""

import bisect
import statistics
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import pairwise

from .model import Cell, Sample


@dataclass(frozen=True)
class Step:
    """The time between two moments."""

    seconds: float  # Its middle.
    ops_per_second: float
    share_found: float | None  # Of the edge lookups, if there were any.
    rss_bytes: float


def is_sampled(cell: Cell) -> bool:
    return bool(_timelines(cell))


def course(cell: Cell) -> list[Step]:
    """Of a sampled cell: in even steps, up to the end of its shortest run."""
    timelines = _timelines(cell)
    end = min(timeline[-1].seconds for timeline in timelines)
    # As fine as the run that skipped the fewest samples.
    steps = max(1, *(round((len(timeline) - 1) * end / timeline[-1].seconds)
                     for timeline in timelines))
    means = [_mean([_at(timeline, end * step / steps) for timeline in timelines])
             for step in range(steps + 1)]
    return [_step(before, after) for before, after in pairwise(means)]


def _timelines(cell: Cell) -> list[Sequence[Sample]]:
    return [run.timeline for run in cell.runs if len(run.timeline) > 1 and run.timeline[-1].seconds]


def _at(timeline: Sequence[Sample], seconds: float) -> Sample:
    index = bisect.bisect_left(timeline, seconds, 1, len(timeline) - 1,
                               key=lambda sample: sample.seconds)
    before, after = timeline[index - 1], timeline[index]
    span = after.seconds - before.seconds
    share = (seconds - before.seconds) / span if span else 1
    _, *figures = (old + share * (new - old) for old, new in zip(astuple(before), astuple(after)))
    return Sample(seconds, *figures)


def _mean(samples: Sequence[Sample]) -> Sample:
    return Sample(*map(statistics.fmean, zip(*map(astuple, samples))))


def _step(before: Sample, after: Sample) -> Step:
    lookups = after.edge_lookups - before.edge_lookups
    return Step((before.seconds + after.seconds) / 2,
                (after.ops - before.ops) / (after.seconds - before.seconds),
                (after.edges_found - before.edges_found) / lookups if lookups > 0 else None,
                (before.rss_bytes + after.rss_bytes) / 2)
