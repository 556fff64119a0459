"""A claim of the paper, and what the results say of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum


class Verdict(Enum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    DEPENDS = "depends on the keys"
    NEEDS_CORES = "not testable on this machine"
    NEEDS_DATA = "not testable from these results"
    NOT_RUN = "not run"

    @property
    def is_decided(self) -> bool:
        return self in (Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.DEPENDS)


class Outlook(Enum):
    """What a simulation says of a claim. It stands beside the verdict, and never in its place."""

    HOLDS = "projected to hold"
    FAILS = "projected not to hold"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class Judgement:
    """A claim's rule, applied to one sweep or to the checks."""

    verdict: Verdict
    reason: str  # If it is decided, how far that goes, such as "on two cores". If not, why not.
    lines: Sequence[str] = ()  # What was found. Empty if nothing was.
    gist: str = ""  # The part of that which decided it, in a few words.
    ratios: Mapping[str, float] = field(default_factory=dict)  # The figures in `lines`.
    spread: float = 1  # The greatest factor between the ends of one of their intervals.


@dataclass(frozen=True)
class Claim:
    statement: str
    denial: str
    topic: str  # Its name in a list.
    rule: str
    judgements: Mapping[str, Judgement]  # By key policy. That of the checks is under "".
    caveats: Sequence[str] = ()  # They go wherever the verdict does.
    counterexample: str = ""  # Laid out for a fixed-width font.
    command: str = ""  # It shows the counterexample.
    outlook: Outlook | None = None
    outlook_notes: Sequence[str] = ()

    @property
    def decided(self) -> dict[str, Judgement]:
        return {keys: each for keys, each in self.judgements.items() if each.verdict.is_decided}

    @property
    def verdict(self) -> Verdict:
        verdicts = [each.verdict for each in (self.decided or self.judgements).values()]
        return Verdict.DEPENDS if self.decided and len(set(verdicts)) > 1 else verdicts[0]

    @property
    def reason(self) -> str:
        reasons = {keys: each.reason for keys, each in (self.decided or self.judgements).items()}
        if not self.decided or (len(reasons) == len(self.judgements)
                                and len(set(reasons.values())) == 1):
            return next(iter(reasons.values()))
        return " and ".join(f"{reason} under {keys} keys" for keys, reason in reasons.items())

    @property
    def is_about_speed(self) -> bool:
        return "" not in self.judgements

    @property
    def has_evidence(self) -> bool:
        return bool(self.outlook or any(each.lines for each in self.judgements.values()))
