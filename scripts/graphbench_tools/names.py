"""The implementations, mixes and operations that the tools know by name, in display order."""

from collections.abc import Collection

PAPER_IMPLS = {
    "seq": "Seq",
    "coarse": "Coarse",
    "hoh": "HoH",
    "lazy": "Lazy",
    "nb": "NBGraph",
    "wf-woh": "WFGraph-woh",
    "wf-wh": "WFGraph-wh",
    "owf-woh": "OWFGraph-woh",
    "owf-wh": "OWFGraph-wh",
}
LOCKING_IMPLS = ("coarse", "hoh", "lazy")
WAIT_FREE_IMPLS = ("wf-woh", "wf-wh", "owf-woh", "owf-wh")
# The paper's pseudo-code, known to be wrong, and the corrected version of each.
PRINTED_IMPLS = {"printed-wf": "wf-woh", "printed-owf": "owf-woh"}
HASH_IMPLS = ("wf-hash", "wf-hash-values", "wf-hash-both", "tbb", "cuckoo", "boost")
YARDSTICKS = ("null", "chase")
PROGRESS = {**dict.fromkeys((*LOCKING_IMPLS, "tbb", "cuckoo", "boost"), "locks"), "nb": "lock-free",
            **dict.fromkeys((*WAIT_FREE_IMPLS, *HASH_IMPLS[:3]), "wait-free")}
KNOWN_IMPLS = (*PAPER_IMPLS, *PRINTED_IMPLS, *HASH_IMPLS, *YARDSTICKS)

MANY_THREADS = 28  # Half the paper's 56 hardware threads: enough to judge how it scales.
PAPER_MIXES = {
    "lookup": "Lookup intensive",
    "equal": "Equal lookups and updates",
    "update": "Update intensive",
}
KEY_POLICIES = ("uniform", "steady", "zipf", "grow")
LOOKUPS = ("contains_vertex", "contains_edge")
UPDATES = ("add_vertex", "remove_vertex", "add_edge", "remove_edge")
OPERATIONS = ("add_vertex", "remove_vertex", "contains_vertex",
              "add_edge", "remove_edge", "contains_edge")  # In the order of a mix's shares.
COUNTERS = ("failed_cas", "slow_path", "helped")
EVENTS = ("cycles", "instructions", "cache_misses", "branch_misses", "page_faults",
          "context_switches")
ACCESSES = ("reads", "writes", "rmws", "foreign_writes")
PERCENTILES = ("p50", "p99", "p99.9", "max")


def impl_title(impl: str) -> str:
    if impl in PRINTED_IMPLS:
        return f"{PAPER_IMPLS[PRINTED_IMPLS[impl]]} as printed"
    return PAPER_IMPLS.get(impl, impl)


def marked(name: str, fails_verify: bool) -> str:
    return f"{name} (fails verify)" if fails_verify else name


def rank(name: str, known: Collection[str]) -> tuple[int, str]:
    """A sort key: known names in their order, then the others alphabetically."""
    return (list(known).index(name) if name in known else len(known), name)
