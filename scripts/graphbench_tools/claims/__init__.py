"""The paper's claims, each judged from the results by a stated rule."""

from ..merge import Results
from ..names import KNOWN_IMPLS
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


def is_about_other_graphs(results: Results) -> bool:
    """Whether the files hold a user's own graph. Any of ours beside it is then only a rival."""
    rates = [cell.key for cell in results.cells] + [entry.key for entry in results.projections]
    impls = ({key.impl for key in rates} | {entry.impl for entry in results.verifications}
             | {entry.impl for entry in results.progress})
    return not impls.issubset(KNOWN_IMPLS)


def claims_to_report(results: Results) -> list[Claim]:
    """A report on the paper also lists what is still to be tested. No other report does."""
    claims = judge_claims(results)
    tested = [claim for claim in claims if claim.has_evidence]
    return claims if tested and not is_about_other_graphs(results) else tested
