"""A row of the table of claims."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum


class Verdict(Enum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    NEEDS_CORES = "not testable on this machine"
    NEEDS_DATA = "not testable from these results"
    NOT_RUN = "not run"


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
