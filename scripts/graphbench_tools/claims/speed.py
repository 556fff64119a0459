"""The five claims about throughput."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..estimates import Estimate, Interval
from ..names import LOCKING_IMPLS, PAPER_IMPLS, impl_title
from ..text import counted, times
from .claim import Claim, Verdict
from .evidence import Evidence

BEST = "owf-woh"
MANY_THREADS = 28  # Half the paper's 56 hardware threads.
NEARLY = 0.8  # The share of the paper's figure that counts as reaching it.
TIE = 0.95  # This share of a rival's throughput counts as matching it.
LEVEL = 1.1  # Growth up to this factor counts as levelling off.


@dataclass(frozen=True)
class Finding:
    """A ratio, if it was measured, and the range in which the claim puts it."""

    label: str
    ratio: Interval | None
    at_least: float = 0
    at_most: float = math.inf

    @property
    def holds(self) -> bool | None:
        """None if the interval lies on both sides of a limit, or there is no interval."""
        if not self.ratio or not self.ratio.bounds:
            return None
        low, high = self.ratio.bounds
        if high < self.at_least or low > self.at_most:
            return False
        return True if self.at_least <= low and high <= self.at_most else None

    def __str__(self) -> str:
        return f"{self.label}: {times(self.ratio) if self.ratio else 'not measured'}"


def against_locks(evidence: Evidence) -> Claim:
    ratios = {rival: [ratio for count in evidence.parallel_counts for mix in evidence.mixes
                      if (ratio := evidence.log_ratio([(BEST, count)], [(rival, count)], [mix]))]
              for rival in LOCKING_IMPLS}
    # The largest of many noisy ratios flatters, so its interval allows for their number.
    candidates = sum(map(len, ratios.values()))
    largest = {rival: max(found, key=lambda each: each.value)
               for rival, found in ratios.items() if found}
    findings = [Finding(f"over {impl_title(rival)}", _ratio(largest.get(rival), candidates),
                        at_least=9 * NEARLY) for rival in LOCKING_IMPLS]
    # One locking graph is enough, so the claim fails only if it fails for all three.
    deciding = ([finding for finding in findings if finding.holds]
                or [finding for finding in findings if finding.holds is None] or findings)
    return Claim(
        "OWFGraph-woh is up to 9× the locking graphs", "up to 9×",
        f"Its largest ratio to a locking graph, in any mix, is at least {9 * NEARLY:g}×.",
        list(map(str, findings)), *_judge(evidence, deciding, MANY_THREADS),
        ratios=_values(findings))


def against_seq_and_coarse(evidence: Evidence) -> Claim:
    findings = [_average_against(evidence, rival, 9) for rival in ("seq", "coarse")]
    return Claim(
        "OWFGraph-woh is about 9× Seq and Coarse on average", "9×",
        f"Its mean ratios to both, over mixes and thread counts, are at least {9 * NEARLY:g}×.",
        list(map(str, findings)), *_judge(evidence, findings, MANY_THREADS),
        ratios=_values(findings))


def against_nb(evidence: Evidence) -> Claim:
    finding = _average_against(evidence, "nb", 1.5)
    return Claim(
        "OWFGraph-woh is about 1.5× NBGraph", "1.5×",
        f"Its mean ratio, over mixes and thread counts, is at least {1.5 * NEARLY:g}×. Both "
        "graphs run in parallel, so few cores do not cap this ratio, and two are enough.",
        [str(finding)], *_judge(evidence, [finding], threads_needed=2), ratios=_values([finding]))


def scales_best(evidence: Evidence) -> Claim:
    top = evidence.top
    findings = [Finding(f"over {impl_title(rival)}",
                        _ratio(evidence.log_ratio([(BEST, top)], [(rival, top)])), at_least=TIE)
                for rival in PAPER_IMPLS if rival not in ("seq", BEST)]
    closest = min(findings, key=lambda each: each.ratio.value if each.ratio else math.inf)
    speed_up = evidence.log_ratio([(BEST, top)], [(BEST, 1)]) if top > 1 else None
    return Claim(
        "OWFGraph-woh scales best", "the highest curve",
        f"At the most threads that have a CPU each, it is at least {TIE:g}× each of the other "
        "seven concurrent graphs.",
        [str(Finding("speed-up over one thread", _ratio(speed_up))),
         str(replace(closest, label=f"{closest.label}, its best rival")) if closest.ratio
         else "rivals: not measured"],
        *_judge(evidence, findings, MANY_THREADS),
        ratios=_values([Finding("speed-up over one thread", _ratio(speed_up)),
                        replace(closest, label="over its best rival")]))


def slow_path_levels_off(evidence: Evidence) -> Claim:
    top, most = evidence.top, max(evidence.thread_counts, default=0)
    # A sweep can stop short of the CPU count, which leaves that much room to grow.
    room = (evidence.capacity or top) / top if top else 1
    findings = []
    for impl in ("wf-woh", "wf-wh"):
        scaling = evidence.log_ratio([(impl, top), ("nb", 1)], [(impl, 1), ("nb", top)])
        growth = evidence.log_ratio([(impl, most)], [(impl, top)])
        findings += [Finding(f"{impl_title(impl)}, speed-up over NBGraph's",
                             _ratio(scaling) if top > 1 else None, at_most=1),
                     Finding(f"{impl_title(impl)}, past the CPU count",
                             _ratio(growth) if most > top else None, at_most=LEVEL * room)]
    return Claim(
        "The WFGraph variants scale worse than NBGraph, and level off at the core count",
        "level at 56 threads",
        "Each one's speed-up over one thread is below NBGraph's. With more threads than CPUs, its "
        f"throughput per CPU in use rises by at most {LEVEL - 1:.0%}.",
        list(map(str, findings)), *_judge(evidence, findings, MANY_THREADS),
        ratios=_values(findings))


def _average_against(evidence: Evidence, rival: str, paper: float) -> Finding:
    ratio = evidence.mean_log_ratio([([(BEST, count)], [(rival, count)])
                                     for count in evidence.parallel_counts])
    return Finding(f"over {impl_title(rival)}", _ratio(ratio), at_least=paper * NEARLY)


def _values(findings: Sequence[Finding]) -> dict[str, float]:
    return {finding.label: finding.ratio.value for finding in findings if finding.ratio}


def _ratio(log_ratio: Estimate | None, comparisons: int = 1) -> Interval | None:
    return log_ratio.as_ratio(comparisons) if log_ratio else None


def _judge(evidence: Evidence, findings: Sequence[Finding],
           threads_needed: int) -> tuple[Verdict, str]:
    """The verdict on a claim that needs all of `findings` to hold, and the reason for it."""
    if evidence.capacity and evidence.capacity < threads_needed:
        return (Verdict.NEEDS_CORES,
                f"needs {threads_needed} CPUs, and this machine has {evidence.capacity:g}")
    if evidence.top < threads_needed:
        return Verdict.NEEDS_DATA, f"needs runs with {threads_needed} or more threads, a CPU each"
    scope = f"with up to {counted(evidence.top, 'thread')} in parallel"
    if any(finding.holds is False for finding in findings):
        return Verdict.NOT_REPRODUCED, scope
    if all(finding.holds for finding in findings):
        return Verdict.REPRODUCED, scope
    if not all(finding.ratio for finding in findings):
        return Verdict.NEEDS_DATA, "cells that it needs were not measured"
    return Verdict.NEEDS_DATA, "too few runs to tell"
