"""The claims about throughput."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..estimates import Estimate, Interval
from ..names import LOCKING_IMPLS, MANY_THREADS, PAPER_IMPLS, impl_title
from ..text import factor, listed, times
from .claim import Claim, Judgement, Verdict
from .evidence import Evidence

BEST = "owf-woh"
PAPER_RATIOS = {**dict.fromkeys(("seq", *LOCKING_IMPLS), 9), "nb": 1.5}  # BEST's over each.
NEARLY = 0.8  # The share of the paper's figure that counts as reaching it.
TIE = 0.95  # This share of a rival's throughput counts as matching it.
LEVEL = 1.1  # Growth up to this factor counts as levelling off.

NB_CAVEAT = ("Our NBGraph is the same engine with its slow path off, so a ratio near 1 is built "
             "in. That tests the idea, but it is not the program that the paper timed.")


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


@dataclass(frozen=True)
class Rule:
    statement: str
    denial: str
    topic: str
    text: str
    impls: Collection[str]  # Those whose speed it rests on.
    judge: Callable[[Evidence], Judgement]
    caveats: Sequence[str] = ()

    def apply(self, evidence: Mapping[str, Evidence], failing: Collection[str]) -> Claim:
        wrong = [impl_title(impl) for impl in self.impls if impl in failing]
        caveats = [f"It rests on the speed of {listed(wrong)}, which failed verify."] * bool(wrong)
        return Claim(self.statement, self.denial, self.topic, self.text,
                     {keys: self.judge(each) for keys, each in evidence.items()},
                     [*self.caveats, *caveats])


def _at_best(rival: str, evidence: Evidence) -> Judgement:
    ratios = [ratio for count in evidence.parallel_counts for mix in evidence.mixes
              if (ratio := evidence.log_ratio([(BEST, count)], [(rival, count)], [mix]))]
    # The largest of many noisy ratios flatters, so its interval allows for their number.
    largest = max(ratios, key=lambda each: each.value).as_ratio(len(ratios)) if ratios else None
    finding = Finding("at best", largest, at_least=PAPER_RATIOS[rival] * NEARLY)
    # One cell is enough to show "up to". Only many cores can show that there is none.
    is_within_reach = largest and largest.value >= finding.at_least
    return _judge(evidence, [finding], 2 if is_within_reach else MANY_THREADS)


def _on_average(rivals: Sequence[str], threads_needed: int, evidence: Evidence) -> Judgement:
    findings = [Finding(f"over {impl_title(rival)}" if len(rivals) > 1 else "on average",
                        evidence.mean_ratio(BEST, rival), at_least=PAPER_RATIOS[rival] * NEARLY)
                for rival in rivals]
    return _judge(evidence, findings, threads_needed)


def _scales_best(evidence: Evidence) -> Judgement:
    top = evidence.top
    findings = [Finding(f"over {impl_title(rival)}",
                        _ratio(evidence.log_ratio([(BEST, top)], [(rival, top)])), at_least=TIE)
                for rival in PAPER_IMPLS if rival not in ("seq", BEST)]
    closest = min(findings, key=lambda each: each.ratio.value if each.ratio else math.inf)
    speed_up = evidence.log_ratio([(BEST, top)], [(BEST, 1)]) if top > 1 else None
    return _judge(evidence, findings, MANY_THREADS,
                  shown=[replace(closest, label="over its best rival"),
                         Finding("over one thread", _ratio(speed_up))])


def _levels_off(evidence: Evidence) -> Judgement:
    top, most = evidence.top, max(evidence.thread_counts, default=0)
    # A sweep can stop short of the CPU count, which leaves that much room to grow.
    room = (evidence.capacity or top) / top if top else 1
    findings = []
    for impl in ("wf-woh", "wf-wh"):
        scaling = evidence.log_ratio([(impl, top), ("nb", 1)], [(impl, 1), ("nb", top)])
        growth = evidence.log_ratio([(impl, most)], [(impl, top)])
        variant = impl.removeprefix("wf")
        findings += [Finding(f"{variant}, speed-up over NBGraph's",
                             _ratio(scaling) if top > 1 else None, at_most=1),
                     Finding(f"{variant}, past the CPU count",
                             _ratio(growth) if most > top else None, at_most=LEVEL * room)]
    return _judge(evidence, findings, MANY_THREADS)


def _ratio(log_ratio: Estimate | None) -> Interval | None:
    return log_ratio.as_ratio() if log_ratio else None


def _judge(evidence: Evidence, findings: Sequence[Finding], threads_needed: int,
           shown: Sequence[Finding] = ()) -> Judgement:
    """On a claim that needs all of `findings` to hold. `shown` may sum them up."""
    shown = shown or findings
    ratios = {finding.label: finding.ratio.value for finding in shown if finding.ratio}
    deciding = [each for each in shown if each.holds is False] or shown
    gist = "; ".join(f"{each.label} {factor(each.ratio.value)}" for each in deciding if each.ratio)
    spread = max((each.ratio.extent[1] / each.ratio.extent[0]
                  for each in shown if each.ratio and each.ratio.extent[0]), default=1)
    return Judgement(*_verdict(evidence, findings, threads_needed),
                     list(map(str, shown)) if ratios else [], gist, ratios, spread)


def _verdict(evidence: Evidence, findings: Sequence[Finding],
             threads_needed: int) -> tuple[Verdict, str]:
    if evidence.capacity and evidence.capacity < threads_needed:
        return (Verdict.NEEDS_CORES,
                f"needs {threads_needed} CPUs, and this machine has {evidence.capacity:g}")
    if evidence.top < threads_needed:
        return Verdict.NEEDS_DATA, f"needs runs with {threads_needed} or more threads, a CPU each"
    if any(finding.holds is False for finding in findings):
        return Verdict.NOT_REPRODUCED, evidence.scope
    if all(finding.holds for finding in findings):
        return Verdict.REPRODUCED, evidence.scope
    if not all(finding.ratio for finding in findings):
        return Verdict.NEEDS_DATA, "needs cells that were not measured"
    return Verdict.NEEDS_DATA, "too few runs to tell"


def _up_to(rival: str) -> Rule:
    name = impl_title(rival)
    return Rule(f"OWFGraph-woh is up to 9× {name}", f"OWFGraph-woh does not reach 9× {name}",
                f"up to 9× {name}",
                f"its largest ratio to {name}, over mixes and thread counts, is at least "
                f"{9 * NEARLY:g}×. Two cores can show that; ruling it out takes {MANY_THREADS}",
                (BEST, rival), partial(_at_best, rival))


RULES = (
    Rule("OWFGraph-woh is about 1.5× NBGraph", "OWFGraph-woh is not 1.5× NBGraph", "1.5× NBGraph",
         f"its mean ratio, over mixes and thread counts, is at least {1.5 * NEARLY:g}×. Both "
         "graphs run in parallel, so few cores do not cap this ratio, and two are enough",
         (BEST, "nb"), partial(_on_average, ["nb"], 2), [NB_CAVEAT]),
    *map(_up_to, LOCKING_IMPLS),
    Rule("OWFGraph-woh is about 9× Seq and Coarse on average",
         "OWFGraph-woh is not 9× Seq and Coarse on average", "9× Seq and Coarse on average",
         f"its mean ratios to both, over mixes and thread counts, are at least {9 * NEARLY:g}×",
         (BEST, "seq", "coarse"), partial(_on_average, ["seq", "coarse"], MANY_THREADS)),
    Rule("OWFGraph-woh scales as well as any other", "OWFGraph-woh scales worse than another",
         "OWFGraph-woh scaling as well as any",
         f"at the most threads that have a CPU each, it is at least {TIE:g}× each of the other "
         "seven concurrent graphs",
         [impl for impl in PAPER_IMPLS if impl != "seq"], _scales_best),
    Rule("The WFGraph variants scale worse than NBGraph, and level off at the core count",
         "The WFGraph variants do not both scale worse than NBGraph and level off",
         "WFGraph levelling off",
         "each one's speed-up over one thread is below NBGraph's, and with more threads than CPUs "
         f"its throughput per CPU in use rises by at most {LEVEL - 1:.0%}",
         ("wf-woh", "wf-wh", "nb"), _levels_off),
)
