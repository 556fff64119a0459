"""The paper's claims, each judged from the results by a stated rule."""

from ..merge import Results
from ..names import KNOWN_IMPLS
from . import correctness, speed
from .claim import Claim
from .evidence import Evidence, evidence_by_keys
from .projected import Scenarios


def judge_claims(results: Results) -> list[Claim]:
    evidence = evidence_by_keys(results) or {"uniform": Evidence(results)}
    scenarios = Scenarios(results)
    return [
        correctness.linearizable_as_printed(results.verifications),
        correctness.wait_free_as_printed(results.progress),
        correctness.linearizable_as_corrected(results.verifications),
        correctness.wait_free_as_corrected(results.progress),
        *(scenarios.annotate(rule.apply(evidence, results.failing), rule) for rule in speed.RULES),
    ]


def is_about_other_graphs(results: Results) -> bool:
    """Whether the files hold a user's own graph. Any of ours beside it is then only a rival."""
    rates = [cell.key for cell in results.cells] + [entry.key for entry in results.projections]
    impls = ({key.impl for key in rates} | {entry.impl for entry in results.verifications}
             | {entry.impl for entry in results.progress})
    return not impls.issubset(KNOWN_IMPLS)


def claims_to_report(results: Results) -> list[Claim]:
    """The decided come first. A report on the paper also lists what is still to be tested."""
    claims = sorted(judge_claims(results), key=lambda claim: not claim.verdict.is_decided)
    tested = [claim for claim in claims if claim.has_evidence]
    return claims if tested and not is_about_other_graphs(results) else tested
