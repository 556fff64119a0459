"""The report's tables of checks, noise and provenance."""

from collections.abc import Sequence

from .claims.claim import Claim
from .merge import Results, group_by
from .model import Context
from .names import OPERATIONS
from .noise import CLOSE
from .text import ABSENT, Table, times


def verdict_table(claims: Sequence[Claim]) -> Table:
    rows = [[claim.statement,
             f"{claim.verdict.value} ({claim.reason})"
             + (f"; {claim.outlook.value}" if claim.outlook else "")] for claim in claims]
    return Table("The paper's claims", ["claim", "verdict"], rows,
                 note=" ".join(dict.fromkeys(caveat for claim in claims if claim.has_evidence
                                             for caveat in claim.caveats)))


def noise_table(results: Results) -> Table:
    rows = [[str(floor.settings), floor.impl, str(floor.cells), times(floor.ratio),
             f"{floor.extremes[0]:.2f}× to {floor.extremes[1]:.2f}×",
             f"{floor.close_cells} of {floor.cells}"]
            for floor in results.noise_floors]
    return Table("Noise floor: one graph timed twice, as if it were two",
                 ["sweep", "impl", "cells", "mean ratio", "single cells", f"within {CLOSE:.0%}"],
                 rows, numeric=(2, 3, 4, 5),
                 note="The true ratio is 1. A ratio between two graphs that is no further from 1 "
                      "than these says nothing about the graphs. Brackets hold a 95% interval.")


def verification_table(results: Results) -> Table:
    rows = [[entry.impl, f"{entry.histories:,}", f"{entry.violations:,}", entry.replay or ABSENT]
            for entry in results.verifications]
    return Table("Histories checked for linearizability",
                 ["impl", "histories", "violations", "replay"], rows, numeric=(1, 2))


def progress_table(results: Results) -> Table:
    rows = [[entry.impl, entry.verdict, ", ".join(entry.outrun) or ABSENT,
             entry.garbage.replace("_", " ") or ABSENT]
            for entry in results.progress]
    return Table("Progress under an adversarial scheduler",
                 ["impl", "verdict", "outrun by insertions", "garbage under a stall"], rows)


def access_table(results: Results) -> Table | None:
    def counts(means: Sequence[float]) -> str:
        return " / ".join(f"{mean:.{0 if mean >= 100 else 1}f}" for mean in means) or ABSENT

    rows = [[entry.impl, *(counts(entry.accesses.get(name, ())) for name in OPERATIONS),
             ABSENT if entry.busiest_line_writes is None else f"{entry.busiest_line_writes:.3f}"]
            for entry in results.progress if entry.accesses]
    return Table(
        "Accesses to shared memory, as a guide to scaling", ["impl", *OPERATIONS, "busiest line"],
        rows, numeric=range(1, 8),
        note="An operation's mean reads / writes / read-modify-writes / those of the last two that "
             "fall on a line that both threads write, and its writes to the most written such "
             "line. Two threads take turns at the equal mix on 1000 vertices.") if rows else None


def machine_table(results: Results) -> Table:
    """Every value that the files record, so that differing machines show side by side."""
    facts = [fact for document in results.documents for fact in _facts(document.context)]
    rows = [[name, "; ".join(dict.fromkeys(value for _, value in group))]
            for name, group in group_by(facts, lambda fact: fact[0]).items()]
    return Table("", ["property", "value"], rows or [["Machine", "not recorded"]])


def files_table(results: Results) -> Table:
    rows = [[document.source, document.context.date or ABSENT,
             ABSENT if document.context.load is None else f"{document.context.load:.2f}",
             document.context.command or ABSENT] for document in results.documents]
    return Table("", ["file", "started", "load", "command"], rows, numeric=(2,))


def _facts(context: Context) -> list[tuple[str, str]]:
    facts = {
        "Processor": context.cpu,
        "Usable cores": context.cores,
        "Usable logical CPUs": context.cpus,
        "CPU quota": context.cpu_quota,
        "Memory": context.memory_bytes and f"{context.memory_bytes / 2 ** 30:.1f} GiB",
        "Governor": context.governor,
        "Kernel": context.kernel,
        "Version": context.version,
        "Commit": context.commit,
        "Compiler": context.compiler,
        "Flags": context.flags,
    }
    return [(name, str(value)) for name, value in facts.items() if value]
