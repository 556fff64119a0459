"""A row of the table of claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum


class Verdict(Enum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    NEEDS_CORES = "not testable on this machine"
    NEEDS_DATA = "not testable from these results"
    NOT_RUN = "not run"


class Outlook(Enum):
    """What a simulation says of a claim. It stands beside the verdict, and never in its place."""

    HOLDS = "projected to hold"
    FAILS = "projected not to hold"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class Claim:
    statement: str
    paper: str
    rule: str
    ours: Sequence[str]
    verdict: Verdict
    reason: str = ""
    counterexample: str = ""  # Laid out for a fixed-width font.
    command: str = ""  # It shows the counterexample.
    ratios: Mapping[str, float] = field(default_factory=dict)  # The figures behind `ours`.
    outlook: Outlook | None = None
    outlook_notes: Sequence[str] = ()
    is_checked: bool = False  # By verify or progress.

    @property
    def has_evidence(self) -> bool:
        return bool(self.ratios or self.outlook or self.is_checked)
