"""What a simulation says of the claims that the measurements cannot test.

The claims' own rules are applied to the projected rates, and again in each variation: with each
constant of the model halved and doubled, and with the model's measured error taken out. A ratio's
two sides always come from the same variation.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..merge import Results, group_by
from ..model import Cell, Context, Document, Projection, Run
from ..model_error import ModelError
from ..names import MANY_THREADS
from ..text import factor
from .claim import Claim, Judgement, Outlook, Verdict
from .evidence import Evidence
from .speed import Rule

OUTLOOKS = {Verdict.REPRODUCED: Outlook.HOLDS, Verdict.NOT_REPRODUCED: Outlook.FAILS}
CORRECTED = "the model's measured error taken out"


class Scenarios:
    """The projections for the machine that is most like the paper's, in each variation."""

    def __init__(self, results: Results) -> None:
        machines = group_by((entry for entry in results.projections
                             if entry.machine.cpus >= MANY_THREADS), lambda entry: entry.machine)
        self._machine = min(machines, default=None, key=lambda machine: (
            machine.name != "paper", -len(machines[machine])))
        entries = machines[self._machine] if self._machine else []
        self._central = _as_evidence(entries, lambda entry: entry.rate)
        self._has_ranges = all(entry.variations for entry in entries
                               if entry.key.settings == self._central.settings)
        self._varied = {name: _with_constant(entries, name) for name in dict.fromkeys(
            name for entry in entries for name in entry.variations)}
        if error := ModelError.of_host(results):
            self._varied[CORRECTED] = _without_error(entries, error)

    def annotate(self, claim: Claim, rule: Rule) -> Claim:
        """Adds an outlook if the measurements cannot test the claim. The verdict stays."""
        if claim.verdict.is_decided or not self._machine or not self._central.settings:
            return claim
        central = rule.judge(self._central)
        varied = {name: rule.judge(evidence) for name, evidence in self._varied.items()}
        dissent = [name for name, other in varied.items() if other.verdict != central.verdict]
        outlook, why = OUTLOOKS.get(central.verdict, Outlook.UNCLEAR), ""
        if outlook is Outlook.UNCLEAR:
            why = "the simulation lacks cells that it needs"
        elif not self._has_ranges:
            outlook, why = Outlook.UNCLEAR, "the simulation has no ranges"
        elif dissent:
            leaning = "holds" if outlook is Outlook.HOLDS else "fails"
            outlook, why = Outlook.UNCLEAR, f"it {leaning}, except with {', '.join(dissent)}"
        figures = [_with_range(label, ratio, list(varied.values()))
                   for label, ratio in central.ratios.items()]
        basis = f"for the machine '{self._machine.name}'"
        return replace(claim, outlook=outlook,
                       outlook_notes=[f"{basis}: {why}" if why else basis, *figures])


def _with_range(label: str, ratio: float, varied: Sequence[Judgement]) -> str:
    ratios = [ratio, *(each.ratios.get(label, ratio) for each in varied)]
    span = f" ({factor(min(ratios))} to {factor(max(ratios))})" if varied else ""
    return f"{label}: {factor(ratio)}{span}"


def _with_constant(entries: Sequence[Projection], variation: str) -> Evidence:
    # A constant that a cell does not list has no effect on it.
    return _as_evidence(entries, lambda entry: entry.variations.get(variation, entry.rate))


def _without_error(entries: Sequence[Projection], error: ModelError) -> Evidence:
    return _as_evidence(entries, lambda entry: entry.rate / (1 + (error.nearest(entry.key) or 0)))


def _as_evidence(entries: Sequence[Projection], rate: Callable[[Projection], float]) -> Evidence:
    # Each run twice, because the rules want an interval, and a projection's has no width.
    cells = [Cell(entry.key, (Run(None, rate(entry)),) * 2,
                  oversubscribed=entry.key.threads > entry.machine.cpus) for entry in entries]
    context = Context(cpus=entries[0].machine.cpus if entries else None)
    return Evidence(Results([Document("", "simulation", context, cells=tuple(cells))], cells,
                            verifications=[], progress=[], warnings=[]))
