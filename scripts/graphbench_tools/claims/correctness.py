"""The claims of linearizability and wait-freedom, each judged as printed and as corrected."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..model import Progress, Verification
from ..names import LOOKUPS, PRINTED_IMPLS, UPDATES, WAIT_FREE_IMPLS, impl_title
from ..text import counted
from .claim import Claim, Judgement, Verdict

PRINTED = "as printed"
CORRECTED = "as corrected"
IMPLS: dict[str, Collection[str]] = {PRINTED: PRINTED_IMPLS, CORRECTED: WAIT_FREE_IMPLS}
SUBJECTS = {PRINTED: "As printed, the algorithm", CORRECTED: "As corrected here, the algorithm"}
GRAPHS = {PRINTED: "printed-wf and printed-owf", CORRECTED: "our four variants"}
GROUPS = {frozenset(LOOKUPS): "lookups", frozenset(LOOKUPS + UPDATES): "all operations"}


def linearizable_as_printed(verifications: Sequence[Verification]) -> Claim:
    # A check that crashed or hung has no history, and so is no evidence against the paper.
    entries = [entry for entry in verifications if entry.impl in PRINTED_IMPLS
               and (entry.timeline or not entry.replay)]
    claim = _linearizable(PRINTED, entries)
    shortest = min((entry for entry in entries if entry.timeline), default=None,
                   key=lambda entry: entry.timeline.count("\n"))
    if shortest is None:
        return claim
    return replace(claim, command=shortest.replay, counterexample=(
        f"No order of these calls gives {shortest.impl}'s answers:\n{shortest.timeline}"))


def linearizable_as_corrected(verifications: Sequence[Verification]) -> Claim:
    return _linearizable(CORRECTED, verifications)


def wait_free_as_printed(progress: Sequence[Progress]) -> Claim:
    claim = _wait_free(PRINTED, progress)
    # printed-wf leads, as its starving does not depend on how the text counts failures.
    starved = [(impl, series) for impl in PRINTED_IMPLS for entry in progress if entry.impl == impl
               for series in entry.series if series.schedule]
    if not starved:
        return claim
    impl, series = starved[0]
    return replace(claim, command=f"./graphbench progress --impl {impl}", counterexample=(
        f"A schedule that starves {series.operation} in {impl}:\n{series.schedule}"))


def wait_free_as_corrected(progress: Sequence[Progress]) -> Claim:
    return _wait_free(CORRECTED, progress)


def _linearizable(version: str, verifications: Sequence[Verification]) -> Claim:
    entries = [entry for entry in verifications
               if entry.impl in IMPLS[version] and (entry.histories or entry.violations)]
    failed = [entry for entry in entries if entry.violations]
    if not failed:
        gist = f"no violation in {sum(entry.histories for entry in entries):,} histories"
    elif any(entry.timeline for entry in failed):
        gist = "it gives answers that no order of the calls explains"
    else:
        gist = "it fails verify"
    return _claim(version, "linearizable", "linearizability",
                  f"graphbench verify finds no violation in {GRAPHS[version]}", Judgement(
                      *_verdict(version, "verify", entries, failed),
                      [f"{impl_title(entry.impl)}: {counted(entry.violations, 'violation')} in "
                       f"{entry.histories:,} histories" for entry in entries], gist))


def _wait_free(version: str, progress: Sequence[Progress]) -> Claim:
    entries = [entry for entry in progress if entry.impl in IMPLS[version]]
    failed = [entry for entry in entries if not _is_wait_free(entry)]
    gist = ("another thread can keep an operation from ever ending" if failed
            else "no adversary starved it, except in lookups that the paper exempts")
    return _claim(version, "wait-free", "wait-freedom",
                  f"graphbench progress finds the steps of {GRAPHS[version]} bounded. Only the "
                  "-woh lookups may be outrun by insertions ahead of their walk, which the paper "
                  "itself concedes",
                  Judgement(*_verdict(version, "progress", entries, failed),
                            list(map(_describe, entries)), gist))


def _claim(version: str, quality: str, noun: str, rule: str, judgement: Judgement) -> Claim:
    return Claim(f"{SUBJECTS[version]} is {quality}", f"{SUBJECTS[version]} is not {quality}",
                 f"{noun} {version}", rule, {"": judgement})


def _is_wait_free(entry: Progress) -> bool:
    conceded = LOOKUPS if PRINTED_IMPLS.get(entry.impl, entry.impl).endswith("-woh") else ()
    return entry.verdict == "bounded" and all(name in conceded for name in entry.outrun)


def _describe(entry: Progress) -> str:
    outrun = GROUPS.get(frozenset(entry.outrun), ", ".join(entry.outrun))
    return (f"{impl_title(entry.impl)}: {entry.verdict}"
            + (outrun and f"; new keys can outrun {outrun}"))


def _verdict(version: str, command: str, checked: Sequence[Progress | Verification],
             failed: Sequence[Progress | Verification]) -> tuple[Verdict, str]:
    if failed:
        return Verdict.NOT_REPRODUCED, f"fails for {', '.join(entry.impl for entry in failed)}"
    missing = [impl for impl in IMPLS[version] if all(entry.impl != impl for entry in checked)]
    if missing:
        verdict = Verdict.NOT_RUN if version == PRINTED and not checked else Verdict.NEEDS_DATA
        return verdict, f"needs graphbench {command} --impl {','.join(missing)}"
    return Verdict.REPRODUCED, "tested, not proved"
