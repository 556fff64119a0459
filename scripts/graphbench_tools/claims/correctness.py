"""The claims of linearizability and wait-freedom, for the four variants as corrected here."""

from collections.abc import Collection, Sequence

from ..model import Progress, Verification
from ..names import LOOKUPS, WAIT_FREE_IMPLS, impl_title
from ..text import counted
from .claim import Claim, Verdict


def linearizable(verifications: Sequence[Verification]) -> Claim:
    entries = [entry for entry in verifications
               if entry.impl in WAIT_FREE_IMPLS and (entry.histories or entry.violations)]
    return Claim(
        "All operations are linearizable", "a proof",
        "graphbench verify finds no violation in any of the four variants.",
        [f"{impl_title(entry.impl)}: {counted(entry.violations, 'violation')} in "
         f"{entry.histories:,} histories" for entry in entries] or ["not measured"],
        *_judge("verify", checked={entry.impl for entry in entries},
                failed=[entry.impl for entry in entries if entry.violations],
                caveat="for our corrected algorithms; the printed pseudo-code is not linearizable"))


def wait_free(progress: Sequence[Progress]) -> Claim:
    entries = [entry for entry in progress if entry.impl in WAIT_FREE_IMPLS]
    return Claim(
        "All operations are wait-free", "a proof",
        "graphbench progress finds the steps of all four variants bounded. Only the -woh lookups "
        "may be outrun by insertions ahead of their walk, which the paper itself concedes.",
        list(map(_describe, entries)) or ["not measured"],
        *_judge("progress", checked={entry.impl for entry in entries},
                failed=[entry.impl for entry in entries if not _is_wait_free(entry)],
                caveat="for our corrected algorithms; the printed pseudo-code is not wait-free"))


def _is_wait_free(entry: Progress) -> bool:
    conceded = LOOKUPS if entry.impl.endswith("-woh") else ()
    return entry.verdict == "bounded" and all(name in conceded for name in entry.outrun)


def _describe(entry: Progress) -> str:
    outrun = "lookups" if set(entry.outrun) == set(LOOKUPS) else ", ".join(entry.outrun)
    return f"{impl_title(entry.impl)}: {entry.verdict}" + (outrun and f", {outrun} outrun")


def _judge(command: str, checked: Collection[str], failed: Sequence[str],
           caveat: str) -> tuple[Verdict, str]:
    if failed:
        return Verdict.NOT_REPRODUCED, f"fails for {', '.join(failed)}"
    missing = [impl for impl in WAIT_FREE_IMPLS if impl not in checked]
    if missing:
        return Verdict.NEEDS_DATA, f"needs graphbench {command} --impl {','.join(missing)}"
    return Verdict.REPRODUCED, caveat
