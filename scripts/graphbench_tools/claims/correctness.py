"""The claims of linearizability and wait-freedom, each judged as printed and as corrected."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..model import Progress, Verification
from ..names import LOOKUPS, PRINTED_IMPLS, UPDATES, WAIT_FREE_IMPLS, impl_title
from ..text import counted
from .claim import Claim, Verdict

PRINTED = "as printed"
CORRECTED = "as corrected"
IMPLS: dict[str, Collection[str]] = {PRINTED: PRINTED_IMPLS, CORRECTED: WAIT_FREE_IMPLS}
GROUPS = {frozenset(LOOKUPS): "lookups", frozenset(LOOKUPS + UPDATES): "all"}


def linearizable_as_printed(verifications: Sequence[Verification]) -> Claim:
    # A check that crashed or hung has no history, and so is no evidence against the paper.
    entries = [entry for entry in verifications if entry.impl in PRINTED_IMPLS
               and (entry.timeline or not entry.replay)]
    claim = _linearizable(PRINTED, entries,
                          "graphbench verify finds no violation in printed-wf or printed-owf.")
    shortest = min((entry for entry in entries if entry.timeline), default=None,
                   key=lambda entry: entry.timeline.count("\n"))
    if shortest is None:
        return claim
    return replace(claim, command=shortest.replay, counterexample=(
        f"No order of these calls gives {shortest.impl}'s answers:\n{shortest.timeline}"))


def linearizable_as_corrected(verifications: Sequence[Verification]) -> Claim:
    return _linearizable(CORRECTED, verifications,
                         "graphbench verify finds no violation in any of the four variants.")


def wait_free_as_printed(progress: Sequence[Progress]) -> Claim:
    claim = _wait_free(PRINTED, progress, "printed-wf and printed-owf")
    starved = [(entry.impl, series) for entry in progress if entry.impl in PRINTED_IMPLS
               for series in entry.series if series.schedule]
    if not starved:
        return claim
    impl, series = min(starved, key=lambda each: each[1].schedule.count("\n"))
    return replace(claim, command=f"./graphbench progress --impl {impl}", counterexample=(
        f"A schedule that starves {series.operation} in {impl}:\n{series.schedule}"))


def wait_free_as_corrected(progress: Sequence[Progress]) -> Claim:
    return _wait_free(CORRECTED, progress, "all four variants")


def _linearizable(version: str, verifications: Sequence[Verification], rule: str) -> Claim:
    entries = [entry for entry in verifications
               if entry.impl in IMPLS[version] and (entry.histories or entry.violations)]
    return Claim(
        f"All operations are linearizable, {version}", "a proof", rule,
        [f"{impl_title(entry.impl)}: {counted(entry.violations, 'violation')} in "
         f"{entry.histories:,} histories" for entry in entries] or ["not measured"],
        *_judge(version, "verify", checked={entry.impl for entry in entries},
                failed=[entry.impl for entry in entries if entry.violations]),
        is_checked=bool(entries))


def _wait_free(version: str, progress: Sequence[Progress], graphs: str) -> Claim:
    entries = [entry for entry in progress if entry.impl in IMPLS[version]]
    return Claim(
        f"All operations are wait-free, {version}", "a proof",
        f"graphbench progress finds the steps of {graphs} bounded. Only the -woh lookups may be "
        "outrun by insertions ahead of their walk, which the paper itself concedes.",
        list(map(_describe, entries)) or ["not measured"],
        *_judge(version, "progress", checked={entry.impl for entry in entries},
                failed=[entry.impl for entry in entries if not _is_wait_free(entry)]),
        is_checked=bool(entries))


def _is_wait_free(entry: Progress) -> bool:
    conceded = LOOKUPS if PRINTED_IMPLS.get(entry.impl, entry.impl).endswith("-woh") else ()
    return entry.verdict == "bounded" and all(name in conceded for name in entry.outrun)


def _describe(entry: Progress) -> str:
    outrun = GROUPS.get(frozenset(entry.outrun), ", ".join(entry.outrun))
    return f"{impl_title(entry.impl)}: {entry.verdict}" + (outrun and f", {outrun} outrun")


def _judge(version: str, command: str, checked: Collection[str],
           failed: Sequence[str]) -> tuple[Verdict, str]:
    if failed:
        return Verdict.NOT_REPRODUCED, f"fails for {', '.join(failed)}"
    missing = [impl for impl in IMPLS[version] if impl not in checked]
    if missing:
        verdict = Verdict.NOT_RUN if version == PRINTED and not checked else Verdict.NEEDS_DATA
        return verdict, f"needs graphbench {command} --impl {','.join(missing)}"
    return Verdict.REPRODUCED, f"tested, not proved, {version}"
