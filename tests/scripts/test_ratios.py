import json
import re
from collections import defaultdict

import pytest

from documents import benchmark, cell, document
from graphbench_tools import ratios
from graphbench_tools.command import InputError
from graphbench_tools.names import PAPER_MIXES
from graphbench_tools.ratios import large_graphs, library, targets, turn_checks


def answer(options, rate):
    """What the driver would write for these options, with `rate(cell)` operations a second."""
    def values(option, default=None):
        return (options[options.index(option) + 1] if option in options else default).split(",")

    if options[0] == "analyze":
        run = {"valid": True, "seconds": int(values("--scale")[0]) - 11, "seconds_in_all": 12,
               "csr_seconds": 1}
        kernels = [{"kernel": kernel, "writers": int(writers), "runs": [run]}
                   for kernel in values("--kernels") for writers in values("--writers")]
        return {**document("analysis", kernels, command=" ".join(options)),
                "graph": {"name": "rmat", "vertices": 1, "edges": 1},
                "writers": [{"writers": 1, "runs": [{"updates_per_second_alone": 4,
                                                     "updates_per_second_beside": 3}]}]}
    keys = [{"impl": impl, "threads": int(threads), "keys": policy, "mix": mix}
            for impl in values("--impl") for threads in values("--threads")
            for policy in values("--keys", "uniform")
            for mix in (PAPER_MIXES if values("--mix", "all") == ["all"] else values("--mix"))]
    # The machine's speed differs from round to round, and must cancel.
    cells = [cell([rate(key) * 2 ** index for index in range(int(values("--runs")[0]))],
                  {"load_seconds": 1 + int(values("--seed", "1")[0])}, **key) for key in keys]
    return {**benchmark(*cells, command=" ".join(options)),
            "controls": cells if "--control" in options else []}


@pytest.fixture
def printed_rows(monkeypatch, capsys, tmp_path):
    def run_ratios(groups, *words, rate=lambda cell: 1, peers=("tbb", "cuckoo", "boost")):
        monkeypatch.setattr(targets, "available_peers", lambda: peers)
        monkeypatch.setattr(turn_checks, "ask", lambda *_: {"cells": [{"slice_ms": 5}]})
        for group in groups.split():
            for experiment in ratios.GROUPS[group].experiments(2):
                content = answer(experiment.options.split(), rate)
                (tmp_path / f"{experiment.name}.json").write_text(json.dumps(content))
        if "hash" in groups:
            (tmp_path / "hash-probes.0.json").write_text(json.dumps(dict.fromkeys(
                ["stride_0", "random_keys", "hub_edge", "spread_edge", "hub_removal",
                 "spread_removal"], 1)))
        if "questions" in groups:
            (tmp_path / "questions-times.1.json").write_text(json.dumps(dict.fromkeys(
                library.GRAPHS.values(), dict.fromkeys(library.QUESTIONS, 1))))
        probes = [(f"edges-{scale}", threads) for scale, threads in large_graphs.CASES.values()]
        for name, threads in [*probes, ("values", 1), ("values", 2)]:
            for seed in (1, 2) if name.split("-")[0] in groups else ():
                figures = {rival: {"bytes_an_edge": 19, **{
                    phase: seed * rate({"impl": rival, "phase": phase, "threads": threads})
                    for phase in large_graphs.PHASES}}
                    for rival in ("wf-hash", large_graphs.BATCHES, *library.KINDS, *peers)}
                (tmp_path / f"{name}-{threads}.{seed}.json").write_text(json.dumps(figures))
        assert ratios.main(["--from", str(tmp_path), *words]) == 0
        rows = [re.split(r"\s*\|\s*|\s{2,}", line.strip("| "))
                for line in capsys.readouterr().out.splitlines()]
        return {name: entries for name, *entries in rows}

    return run_ratios


@pytest.mark.parametrize("peers, ratio, verdict", [
    (("tbb", "cuckoo", "boost"), "1.25 (1.25 to 1.25)", "MISSED"),
    (("tbb", "cuckoo"), "2.50 (2.50 to 2.50)", "met")])
def test_the_peer_to_beat_is_the_fastest_of_the_build_in_each_mix(printed_rows, peers, ratio,
                                                                  verdict):
    rates = defaultdict(lambda: 1, {("tbb", "lookup"): 8, ("cuckoo", "equal"): 8,
                                    ("boost", "update"): 8})
    rows = printed_rows("hash", peers=peers, rate=lambda cell: 10 if cell["impl"] == "wf-hash"
                        else rates[cell["impl"], cell["mix"]])
    assert rows["wf-hash / fastest peer, 1 thread, uniform"] == [ratio, "≥ 1.5", verdict]
    assert "owf-woh / nb" not in rows


def test_a_large_graph_is_held_against_boost_in_each_phase_and_case(printed_rows):
    rates = defaultdict(lambda: 4, {("wf-hash", "insert", 1): 6, ("wf-hash", "remove", 1): 6,
                                    ("wf-hash", "remove", 2): 8})
    rows = printed_rows("edges", rate=lambda cell: rates[tuple(cell.values())])
    assert [entry.split()[0] for entry in rows["wf-hash / boost: insert"]] == [
        "1.50", "1.00", "1.50", "1.00", "≥", "MISSED"]
    assert rows["wf-hash / boost: remove"][-1] == "met"
    assert rows["wf-hash, bytes an edge"][-2:] == ["≤ 20", "met"]


def test_values_and_in_edges_each_keep_their_own_share(printed_rows):
    rows = printed_rows("values", rate=lambda cell: 2 if cell["impl"] == "wf-hash" else 1)
    assert rows["values / wf-hash: insert"][-2:] == ["≥ 0.7", "MISSED"]
    assert rows["values and in-edges / wf-hash: remove"][-2:] == ["≥ 0.4", "met"]


def test_a_peer_that_the_build_lacks_meets_no_target(printed_rows):
    rows = printed_rows("edges", peers=("tbb",))
    assert rows["wf-hash / boost: remove"] == ["-"] * 4 + ["≥ 1.25", "MISSED"]


def test_a_slow_cell_misses_its_own_target(printed_rows):
    rows = printed_rows("threads",
                        rate=lambda cell: 1 if (cell["impl"], cell["threads"]) == ("nb", 56) else 4)
    assert {name: row[0] for name, row in rows.items() if "MISSED" in row} == {
        "nb, 56 threads / 2": "0.250 (0.250 to 0.250)"}


def test_a_traversal_must_meet_its_target_at_every_scale(printed_rows):
    rows = printed_rows("analysis")
    assert [entry.split()[0] for entry in rows["scan / CSR"]] == [
        "6.00", "7.00", "8.00", "9.00", "≤", "MISSED"]
    assert rows["a writer beside a reader / alone"][-2:] == ["≥ 0.5", "met"]


def test_every_figure_of_every_group_has_its_experiment(printed_rows):
    rows = printed_rows(" ".join(ratios.GROUPS), "--markdown")
    assert rows["hoh, 56 threads / 2"] == ["1.00 (1.00 to 1.00)"] * 3
    assert rows["owf-woh / itself: tries of 20 with 1 in the interval"] == ["20", "20"]
    assert not re.search("Target|MISSED|≥|'-'", str(rows))


def test_a_failed_run_fails_the_command(tmp_path):
    (tmp_path / "threads-many.json").write_text(json.dumps(benchmark(cell([1, None]))))
    assert ratios.main(["--from", str(tmp_path)]) == 1


@pytest.mark.parametrize("words, cause", [
    ("--only hash,list", "edges, values, questions, precision, bias; not 'list'"),
    ("--from /no/such", "holds no results"), ("--from /no/such --only lists", "lacks the experi")])
def test_refusals(words, cause):
    with pytest.raises(InputError, match=cause):
        ratios.main(words.split())
