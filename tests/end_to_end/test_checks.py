"""replay, verify and progress."""

import json
import random

import pytest
from program import graphbench, results

LISTED = {line.split()[0]: line for line in graphbench("list").stdout.splitlines()}
BY_NAME_ONLY = ["wf-hash-values", "wf-hash-both", "boost"]
GRAPHS = [name for name, line in LISTED.items() if name not in BY_NAME_ONLY
          and "yardstick" not in line and "known to be wrong" not in line]


class Model:
    def __init__(self):
        self.vertices, self.edges = set(), set()

    def apply(self, operation, *keys):
        verb, noun = operation.split("_")
        items = self.vertices if noun == "vertex" else self.edges
        was_present = keys in items
        if verb == "contains":
            return str(was_present).lower()
        if noun == "edge" and not {keys[:1], keys[1:]} <= self.vertices:
            return "vertex_missing"
        (items.add if verb == "add" else items.discard)(keys)
        if noun == "edge":
            words = ["added", "already_present"] if verb == "add" else ["edge_missing", "removed"]
            return words[was_present]
        if verb == "remove":
            self.edges = {edge for edge in self.edges if keys[0] not in edge}
        return str(was_present == (verb == "remove")).lower()


@pytest.mark.parametrize("impl", GRAPHS)
def test_replay_agrees_with_sets(impl):
    keys = [-2 ** 63, -2 ** 63 + 1, -1, 0, 1, 2 ** 32, 2 ** 63 - 2, 2 ** 63 - 1]
    operations = ["add_vertex"] * 3 + ["add_edge"] * 4 + [
        "remove_vertex", "contains_vertex", "remove_edge", "contains_edge"]
    for seed in range(3):
        draw = random.Random(seed)
        trace = [(name, *draw.choices(keys, k=2 if name.endswith("edge") else 1))
                 for name in draw.choices(operations, k=5000)]
        model = Model()
        process = graphbench("replay", "--impl", impl, "-",
                             input="".join(" ".join(map(str, line)) + "\n" for line in trace))
        assert process.stdout.split() == [model.apply(*line) for line in trace]


def test_replay_of_a_bad_trace_prints_no_result():
    process = graphbench("replay", "-", input="add_vertex 1\nadd_edge 1\n")
    assert (process.returncode, process.stdout) == (2, "")
    assert ":2:" in process.stderr


def test_verify_writes_every_history(tmp_path):
    path = tmp_path / "histories.jsonl"
    entries = results("verify", "--schedules", "300", "--histories", path)
    assert [(entry["impl"], entry["violations"]) for entry in entries] == [(g, 0) for g in GRAPHS]
    histories = [json.loads(line) for line in path.read_text().splitlines()]
    assert len(histories) == sum(entry["histories"] for entry in entries)
    for history in histories:
        if history["impl"] == "seq":
            model = Model()
            for event in history["ops"]:
                keys = [key for key in (event["u"], event["v"]) if key is not None]
                assert event["result"] == model.apply(event["op"], *keys)
        assert all(event["call"] < event["return"] for event in history["ops"])
    assert graphbench("verify", "--histories", path).returncode == 2


def test_a_case_with_a_snapshot_is_for_the_graphs_that_have_them(tmp_path):
    path = tmp_path / "histories.jsonl"
    case = ["--case", "| add_vertex 1 | hold, add_edge 1 1, snapshot by csr", "--schedule", "none"]
    [entry] = results("verify", *case, "--histories", path)
    assert (entry["impl"], entry["violations"]) == ("wf-hash", 0)
    shown = [event["result"] for event in json.loads(path.read_text())["ops"]
             if event["op"] == "snapshot"]
    assert shown == [{"vertices": [1], "edges": []}, {"vertices": [1], "edges": [[1, 1]]}]
    assert graphbench("verify", *case, "--impl", "nb").returncode == 2


def test_a_case_with_a_live_traversal_is_for_the_librarys_graphs(tmp_path):
    path = tmp_path / "histories.jsonl"
    case = ["--case", "tuning=cramped refuse_one_in=3 batched watched | add_vertex 1 | "
            "add_edge 1 1, neighbors 1, vertices", "--schedule", "none"]
    entries = results("verify", *case, "--histories", path)
    assert {entry["impl"] for entry in entries} == {"nb", *(g for g in GRAPHS if "wf" in g)}
    for line in path.read_text().splitlines():
        assert [(event["op"], event["u"], event["result"]) for event in json.loads(line)[
            "traversals"]] == [("neighbors", 1, [1]), ("vertices", None, [1])]
    assert graphbench("verify", *case, "--impl", "lazy").returncode == 2


def test_a_case_with_values_and_in_edges_is_for_the_graphs_that_have_them(tmp_path):
    path = tmp_path / "histories.jsonl"
    case = ["--case", "| add_vertex 1 | add_edge 1 1 0xff, replace_edge 1 1 255 7, edge_value 1 1, "
            "out_edges 1, in_neighbors 1, snapshot, remove_edge_if 1 1 8", "--schedule", "none"]
    [entry] = results("verify", *case, "--impl", "wf-hash-both", "--histories", path)
    assert entry["violations"] == 0
    history = json.loads(path.read_text())
    assert [(event["op"], event.get("expected"), event.get("value"), event["result"])
            for event in history["ops"][1:6]] == [
        ("add_edge", None, 255, "added"), ("replace_edge", 255, 7, "true"),
        ("edge_value", None, 7, "true"),
        ("snapshot", None, None, {"vertices": [1], "edges": [[1, 1]], "values": [7]}),
        ("remove_edge_if", 8, None, "false")]
    assert [(event["op"], event["result"], event.get("values"))
            for event in history["traversals"][:2]] == [
        ("out_edges", [1], [7]), ("in_neighbors", [1], None)]
    for choice in [[], ["--impl", "wf-hash"], ["--impl", "wf-hash-values"]]:
        process = graphbench("verify", *case, *choice)
        assert process.returncode == 2 and "wf-hash-both" in process.stderr


def test_the_peers_are_linearizable_on_real_threads():
    entries = results("verify", "--impl", "tbb,cuckoo", "--schedules", "200000")
    assert [(entry["threaded"], entry["violations"]) for entry in entries] == [(3125, 0)] * 2


def test_boost_is_linearizable_too_or_else_said_to_be_absent():
    process = graphbench("verify", "--impl", "boost", "--schedules", "200000")
    if "it needs" in LISTED["boost"]:
        assert process.returncode == 2 and "Boost 1.83" in process.stderr
    else:
        assert process.returncode == 0 and "3125 histories on real threads" in process.stderr


def test_progress_verdicts():
    entries = {entry["impl"]: entry for entry in results("progress")}
    assert {impl: entry["verdict"] for impl, entry in entries.items()} == {
        **dict.fromkeys(["coarse", "hoh", "lazy"], "blocked"), "nb": "starved",
        **dict.fromkeys(["wf-woh", "wf-wh", "owf-woh", "owf-wh", "wf-hash"], "bounded")}
    for impl in ["wf-woh", "owf-woh"]:
        assert entries[impl]["outrun"] == ["contains_vertex", "contains_edge"]
    for impl in ["wf-wh", "owf-wh", "wf-hash"]:
        assert entries[impl]["outrun"] == []
    assert len(entries["nb"]["outrun"]) == 6
    assert {impl: entry["garbage"]["verdict"] for impl, entry in entries.items()} == {
        **dict.fromkeys(entries, "bounded"), "coarse": "blocked", "hoh": "unbounded",
        "lazy": "blocked"}
    assert [impl for impl in entries if "snapshot_series" in entries[impl]] == ["wf-hash"]
    assert {one["verdict"] for one in entries["wf-hash"]["release_series"]} == {"bounded"}
    idle = entries["wf-hash"]["garbage"]["idle_thread"]
    assert idle["kept_bytes"] < idle["removed_bytes"] / 2

    for impl in ["owf-woh", "owf-wh", "wf-hash"]:
        for lookup in ["contains_vertex", "contains_edge"]:
            assert entries[impl]["accesses"][lookup]["foreign_writes"] == 0
        assert entries[impl]["busiest_line_writes"] < 0.02
