import pytest

from documents import benchmark, cell, graph, merged, progress, progress_entry, verify


def test_shards_join_without_a_warning():
    results = merged(benchmark(cell([1, 2]), shard=(1, 2)),
                     benchmark(cell([3]), cell(impl="nb"), shard=(2, 2), date="later"))
    assert [(each.key.impl, len(each.runs)) for each in results.cells] == [
        ("nb", 3), ("owf-woh", 3)]
    assert results.warnings == []


@pytest.mark.parametrize("change", [
    {"graph": graph(vertices=10)}, {"graph": graph(undirected=True)},
    {"graph": graph(checksum="ab")}, {"reclaim": "none"}, {"max_fail": 0}, {"pin": "none"},
    {"latency": True}, {"stall_ms": 5}, {"zipf_exponent": 0.5}, {"warmup": 1000},
    {"memory": "interleave"}], ids=str)
def test_different_settings_are_never_pooled(change):
    zipf = {"keys": "zipf", "zipf_exponent": 0.99}
    results = merged(benchmark(cell([1], **zipf)), benchmark(cell([2], **{**zipf, **change})))
    assert sorted(each.rates for each in results.cells) == [[1], [2]]
    assert len({str(each.key) for each in results.cells}) == 2


def test_a_file_given_twice_counts_once():
    results = merged(benchmark(cell()), benchmark(cell()), verify(), verify())
    assert len(results.cells[0].runs) == 3
    assert results.verifications[0].histories == 1000
    assert len(results.warnings) == 2


def test_a_resumed_copy_adds_only_its_new_runs():
    results = merged(benchmark(cell([1, 2]), complete=False), benchmark(cell([1, 2, 3])))
    assert results.cells[0].rates == [1, 2, 3]


@pytest.mark.parametrize("other, warning", [
    ({"cpu": "Other"}, "machines differ: cpu is Test CPU in 0.json, Other in 1.json"),
    ({"cpu_quota": 1.5}, "machines differ: cpu_quota is none in 0.json, 1.5 in 1.json"),
    ({"commit": "fff"}, "builds differ: commit"),
    ({"duration": 20}, "differ in duration: 1 s, 20 s"),
    ({"complete": False}, "1.json is incomplete"),
    ({"shard": (2, 3)}, "of 3, the files hold only 2")])
def test_warnings(other, warning):
    (found,) = merged(benchmark(cell([1])), benchmark(cell([2]), **other)).warnings
    assert warning in found


@pytest.mark.parametrize("impl, warnings", [
    ("mine", ["the builds of mine differ: build_id is 5eed in 0.json, f00d in 1.json"]),
    ("nb", [])])
def test_a_users_graph_can_change_under_one_commit(impl, warnings):
    assert merged(verify([impl]), benchmark(cell(impl=impl), build_id="f00d")).warnings == warnings


def test_failed_runs_are_named():
    assert merged(benchmark(cell([1, None]))).warnings == [
        "owf-woh/equal/uniform/1t: 1 of 2 runs invalid and left out (killed by SIGSEGV)"]


def test_a_good_result_does_not_hide_a_bad_one():
    results = merged(verify(["wf-wh"]), verify(["wf-wh"], violations=1),
                     progress(), progress(progress_entry("wf-wh", "starved")))
    assert [(each.histories, each.violations) for each in results.verifications] == [(2000, 1)]
    assert [each.verdict for each in results.progress if each.impl == "wf-wh"] == ["starved"]
