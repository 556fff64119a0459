"""The paper's claims, each judged from the results by a stated rule."""

from ..merge import Results
from . import correctness, speed
from .claim import Claim
from .evidence import Evidence
from .projected import Scenarios

SPEED_RULES = (speed.against_locks, speed.against_seq_and_coarse, speed.against_nb,
               speed.scales_best, speed.slow_path_levels_off)


def judge_claims(results: Results) -> list[Claim]:
    evidence = Evidence(results)
    scenarios = Scenarios(results.projections)
    return [
        *(scenarios.annotate(rule(evidence), rule) for rule in SPEED_RULES),
        correctness.linearizable_as_printed(results.verifications),
        correctness.linearizable_as_corrected(results.verifications),
        correctness.wait_free_as_printed(results.progress),
        correctness.wait_free_as_corrected(results.progress),
    ]
