"""The paper's claims, each judged from the results by a stated rule."""

from ..merge import Results
from . import correctness, speed
from .claim import Claim
from .evidence import Evidence


def judge_claims(results: Results) -> list[Claim]:
    evidence = Evidence(results)
    return [
        speed.against_locks(evidence),
        speed.against_seq_and_coarse(evidence),
        speed.against_nb(evidence),
        speed.scales_best(evidence),
        speed.slow_path_levels_off(evidence),
        correctness.linearizable_as_printed(results.verifications),
        correctness.linearizable_as_corrected(results.verifications),
        correctness.wait_free_as_printed(results.progress),
        correctness.wait_free_as_corrected(results.progress),
    ]
