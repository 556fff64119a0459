import json

import jsonschema
import pytest

from documents import benchmark, cell, minimal, progress, verify


@pytest.fixture
def validator(scripts):
    schema = json.loads((scripts / "results.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize("content", [
    benchmark(cell([1e6, None]), cell([None], later="field")), benchmark(complete=False),
    verify(), progress(), minimal()])
def test_accepts(validator, content):
    assert [error.message for error in validator.iter_errors(content)] == []


@pytest.mark.parametrize("content", [
    {**verify(), "schema_version": 2},
    {**verify(), "kind": "progress"},
    {**minimal(), "kind": "benchmark"},
    {**minimal(), "results": [{"impl": "nb"}]},
    benchmark(cell(threads=0)),
    benchmark(cell(each_run={"ops_per_second": None})),
    benchmark(cell(each_run={"operations": {}})),
    verify(violations=-1),
    progress({"impl": "nb", "verdict": "slow", "outrun": [], "series": [], "accesses": {}})])
def test_refuses(validator, content):
    assert not validator.is_valid(content)


def test_accepts_the_operations_on_values(validator):
    document = progress()
    entry = document["results"][-1]
    entry["value_series"] = [{**entry["series"][0], "operation": "replace_edge"}]
    entry["outrun"] = ["edge_value"]
    assert validator.is_valid(document)
