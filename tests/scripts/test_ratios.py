import re
from collections import defaultdict

import pytest

from graphbench_tools import ratios, rounds
from graphbench_tools.command import InputError
from graphbench_tools.names import PAPER_MIXES


def answer(options, rate):
    """What the driver would print for these options, with `rate(cell)` operations a second."""
    def values(option, default=None):
        return (options[options.index(option) + 1] if option in options else default).split(",")

    if options[0] == "analyze":
        run = {"valid": True, "seconds": int(values("--scale")[0]) - 11, "seconds_in_all": 12,
               "csr_seconds": 1}
        return {"graph": {"name": "rmat", "vertices": 1, "edges": 1},
                "results": [{"kernel": kernel, "writers": int(writers), "runs": [run]}
                            for kernel in values("--kernels") for writers in values("--writers")],
                "writers": [{"writers": 1, "runs": [{"updates_per_second_alone": 4,
                                                     "updates_per_second_beside": 3}]}]}
    cells = [{"impl": impl, "threads": int(threads), "keys": keys, "mix": mix,
              "reclaim": values("--reclaim", "epoch")[0],
              "runs": [{"load_seconds": 1, "peak_rss_bytes": 1}]}
             for impl in values("--impl") for threads in values("--threads")
             for keys in values("--keys", "uniform")
             for mix in (PAPER_MIXES if values("--mix", "all") == ["all"] else values("--mix"))]
    return {"results": [{**cell, "throughput": {"mean": rate(cell)}} for cell in cells]}


@pytest.fixture
def printed_rows(monkeypatch, capsys):
    def run_ratios(words, rate=lambda cell: 1):
        probes = dict.fromkeys(["stride", "random_keys", "hub_edge", "spread_edge", "hub_removal",
                                "spread_removal"], 1)
        monkeypatch.setattr(rounds, "_run", lambda program, options:
                            probes if program == "hash_probes" else answer(options, rate))
        assert ratios.main(words.split()) == 0
        rows = [re.split(r"\s*\|\s*|\s{2,}", line.strip("| "))
                for line in capsys.readouterr().out.splitlines()]
        return {name: entries for name, *entries in rows}

    return run_ratios


def test_the_peer_to_beat_is_the_faster_one_in_each_mix(printed_rows):
    rates = defaultdict(lambda: 1, {("tbb", "lookup"): 8, ("cuckoo", "equal"): 8,
                                    ("cuckoo", "update"): 8})
    rows = printed_rows("--only hash --rounds 1", lambda cell: 12 if cell["impl"] == "wf-hash"
                        else rates[cell["impl"], cell["mix"]])
    assert rows["wf-hash / faster peer, 1 thread, uniform"] == ["1.50", "-", "≥ 1", "met"]
    assert rows["wf-hash / faster peer, 2 threads, uniform"] == ["1.50", "-", "≥ 2", "MISSED"]
    assert "owf-woh / nb" not in rows


def test_one_slow_cell_is_named_and_misses_its_targets(printed_rows):
    slow = {"impl": "nb", "threads": 56, "mix": "update", "reclaim": "epoch"}
    rows = printed_rows("--only threads --rounds 1",
                        lambda cell: 1 if slow.items() <= cell.items() else 4)
    missed = {name: row[:2] for name, row in rows.items() if "MISSED" in row}
    assert missed == dict.fromkeys(["nb, many threads / 2", "nb, many threads for 5 s / 2",
                                    "nb / itself without reclamation"],
                                   ["56 threads, update", "0.250"])


def test_a_traversal_must_meet_its_target_at_every_scale(printed_rows):
    rows = printed_rows("--only analysis --rounds 1")
    assert rows["scan / CSR"] == ["6.00", "7.00", "8.00", "9.00", "≤ 8", "MISSED"]
    assert rows["scan in all / CSR"] == ["12.0"] * 4
    assert rows["a writer beside a reader / alone"] == ["0.750"] * 4 + ["≥ 0.5", "met"]


def test_the_manual_gets_every_group_and_no_verdict(printed_rows):
    rows = printed_rows("--markdown --rounds 2")
    assert rows["owf-woh, 2 threads / 1"] == ["1.00", "1.00 to 1.00"]
    assert rows["scan / CSR"][-1] == "9.00 (9.00 to 9.00)"
    assert not re.search("Target|MISSED|≥", str(rows))


def test_an_unknown_group_is_refused():
    with pytest.raises(InputError, match="lists, threads, hash, analysis; not 'list'"):
        ratios.main(["--only", "hash,list"])
