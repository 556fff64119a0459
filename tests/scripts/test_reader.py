import copy
import json

import pytest

from documents import benchmark, cell, minimal, parsed, progress, rmat, timeline, verify
from graphbench_tools.command import InputError
from graphbench_tools.reader import parse_document


def test_core_fields_are_enough():
    document = parsed(minimal())
    assert document.kind == "benchmark"
    assert str(document.cells[0].key) == "owf-woh/update/uniform/4t/latency"
    assert document.cells[0].oversubscribed


@pytest.mark.parametrize("content", [benchmark(cell()), verify(), progress()])
def test_kind_is_inferred_and_unknown_fields_are_ignored(content):
    changed = {**content, "later": [1], "results": [{**entry, "later": {}}
                                                    for entry in content["results"]]}
    del changed["kind"]
    assert parsed(changed) == parsed(content)


def test_runs_are_the_record():
    content = benchmark(cell([10, None, 20], throughput={"mean": 999}))
    (read,) = parsed(content).cells
    assert read.throughput.value == 15
    assert [failure.error for failure in read.failures] == ["killed by SIGSEGV"]


def test_an_invalid_run_with_figures_counts_for_nothing():
    content = benchmark(cell([10, 1000]))
    content["results"][0]["runs"][1]["valid"] = False
    assert parsed(content).cells[0].rates == [10]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_encodings_that_windows_writes(encoding):
    content = benchmark(cell(impl="größe"))
    data = json.dumps(content, indent=1, ensure_ascii=False).replace("\n", "\r\n").encode(encoding)
    assert parse_document(data, "file") == parsed(content)


@pytest.mark.parametrize("data, cause", [
    (b"", "is empty"),
    (b'{"schema_version": 1,\n"results": [', "f.json:2: not valid JSON, or cut short"),
    (b"\x1f\x8b\x08\xff\xfe", "not UTF-8"),
    (b"[" * 100_000, "too deep"),
    (b"[1, 2]", "no schema_version"),
    (b'{"context": {}, "benchmarks": []}', "no schema_version"),
    (b'{"schema_version": 2, "results": []}', "schema_version should be 1"),
    (b'{"schema_version": 1}', "results should be a list, but is missing"),
    (b'{"schema_version": 1, "kind": "other", "results": []}', "kind should be one of"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_damaged_and_foreign_files(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_document(data, "f.json")


@pytest.mark.parametrize("rate", [float("nan"), float("inf"), -1, 1e300, "12", True, None])
def test_a_bad_figure_is_named_by_its_place(rate):
    content = benchmark(cell())
    content["results"][0]["runs"][2]["ops_per_second"] = rate
    with pytest.raises(InputError, match=r"results\[0\]\.runs\[2\]\.ops_per_second should be"):
        parsed(content)


def places(value, path=()):
    if isinstance(value, (dict, list)):
        for step in value if isinstance(value, dict) else range(min(len(value), 1)):
            yield path + (step,)
            yield from places(value[step], path + (step,))


EXTRAS = {"counters": {"a\nb": 1}, "events": {"cycles": 1}, "timeline": timeline([0] * 5)}


@pytest.mark.parametrize("content", [benchmark(cell([1], EXTRAS, graph=rmat(4))), minimal(),
                                     verify(["nb"]),
                                     {**progress(), "results": progress()["results"][:1]}])
def test_any_value_anywhere_is_read_or_refused_in_one_line(content):
    for *parents, last in places(content):
        for wrong in (None, "a\nb", -1, 0.5, [None], {}):
            damaged = holder = copy.deepcopy(content)
            for step in parents:
                holder = holder[step]
            holder[last] = wrong
            try:
                assert parsed(damaged).source == "test.json"
            except InputError as error:
                assert str(error).startswith("test.json: ") and "\n" not in str(error)


def test_an_rmat_graph_is_the_same_whatever_its_seed_left_of_it():
    first, reseeded, denser = (each.key for each in parsed(benchmark(
        cell(graph=rmat(10)), cell(graph=rmat(10, repeats=9)), cell(graph=rmat(10, 32)))).cells)
    assert first == reseeded != denser
    assert str(first) == str(reseeded) == "owf-woh/equal/uniform/1t/graph rmat-10 edge-factor 16"


def test_a_timeline_must_run_forwards():
    with pytest.raises(InputError, match="timeline should be in order of time"):
        parsed(benchmark(cell(each_run={"timeline": timeline([1] * 5, [0] * 5)})))


def test_names_lose_control_characters():
    assert parsed(benchmark(cell(impl="a\nb\x1b\ud800"))).cells[0].key.impl == "a b\ufffd\ufffd"
