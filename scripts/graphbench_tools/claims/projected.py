"""What a simulation says of the claims that the measurements cannot test.

The claims' own rules are applied to the projected rates, and again with each constant of the model
halved and doubled. A ratio's two sides always come from the same variation.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..merge import Results, group_by
from ..model import Cell, Context, Document, Projection, Run
from .claim import Claim, Outlook, Verdict
from .evidence import Evidence
from .speed import MANY_THREADS

Rule = Callable[[Evidence], Claim]

UNTESTED = (Verdict.NEEDS_CORES, Verdict.NEEDS_DATA)
OUTLOOKS = {Verdict.REPRODUCED: Outlook.HOLDS, Verdict.NOT_REPRODUCED: Outlook.FAILS}


class Scenarios:
    """The projections for the machine that is most like the paper's, in each variation."""

    def __init__(self, projections: Sequence[Projection]) -> None:
        machines = group_by((entry for entry in projections if entry.machine.cpus >= MANY_THREADS),
                            lambda entry: entry.machine)
        self._machine = min(machines, default=None, key=lambda machine: (
            machine.name != "paper", -len(machines[machine])))
        entries = machines[self._machine] if self._machine else []
        variations = dict.fromkeys(name for entry in entries for name in entry.variations)
        self._central = _as_evidence(entries, None)
        self._varied = {name: _as_evidence(entries, name) for name in variations}
        self._has_ranges = all(entry.variations for entry in entries
                               if entry.key.settings == self._central.settings)

    def annotate(self, claim: Claim, rule: Rule) -> Claim:
        """Adds an outlook if the measurements cannot test the claim. The verdict stays."""
        if claim.verdict not in UNTESTED or not self._machine or not self._central.settings:
            return claim
        central = rule(self._central)
        varied = {name: rule(evidence) for name, evidence in self._varied.items()}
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
        basis = f"simulated for the machine '{self._machine.name}'"
        return replace(claim, outlook=outlook,
                       outlook_notes=[f"{basis}: {why}" if why else basis, *figures])


def _with_range(label: str, ratio: float, varied: Sequence[Claim]) -> str:
    ratios = [ratio, *(claim.ratios.get(label, ratio) for claim in varied)]
    span = f" ({min(ratios):.2f} to {max(ratios):.2f})" if varied else ""
    return f"{label}: {ratio:.2f}×{span}"


def _as_evidence(entries: Sequence[Projection], variation: str | None) -> Evidence:
    cells = []
    for entry in entries:
        # A constant that a cell does not list has no effect on it.
        rate = entry.variations.get(variation or "", entry.rate)
        # Twice, because the rules want an interval, and a projection's has no width.
        cells.append(Cell(entry.key, (Run(None, rate),) * 2,
                          oversubscribed=entry.key.threads > entry.machine.cpus))
    context = Context(cpus=entries[0].machine.cpus if entries else None)
    return Evidence(Results([Document("", "simulation", context, cells=tuple(cells))], cells,
                            verifications=[], progress=[], warnings=[]))
