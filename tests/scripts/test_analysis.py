import json

from graphbench_tools.analysis_tables import analysis_tables
from graphbench_tools.merge import merge
from graphbench_tools.plots.analysis import draw_analysis
from graphbench_tools.plots.style import Look
from graphbench_tools.reader import parse_document


def run(seconds, csr_seconds=0.001, error=None):
    return {"valid": not error, "error": error, "seconds": seconds,
            "seconds_in_all": seconds + 0.002, "csr_seconds": csr_seconds}


def merged(kernels, **fields):
    content = {"schema_version": 1, "kind": "analysis", "context": {},
               "graph": {"name": "rmat-4", "vertices": 16, "edges": 90},
               "results": [{"kernel": name, "writers": 1, "runs": runs}
                           for name, runs in kernels.items()], **fields}
    return merge([parse_document(json.dumps(content).encode(), "a.json")])


def test_the_tables_hold_medians_of_the_runs():
    rates = [{"updates_per_second_alone": 4e6, "updates_per_second_beside": beside}
             for beside in (1e6, 3e6, 4e6)]
    results = merged({"index": [run(0.002, None)], "scan": [run(0.004), run(0.005), run(0.9)]},
                     writers=[{"writers": 1, "oversubscribed": True, "runs": rates}])
    kernels, writers = analysis_tables(*results.analyses)
    assert kernels.rows == [["index", "1", "2.00", "-", "-", "-"],
                            ["scan", "1", "5.00", "1.00", "5.00", "7.00"]]
    assert writers.rows == [["† 1", "4.00", "3.00", "0.750"]]
    assert not results.warnings


def test_a_wrong_answer_is_a_warning_and_no_figure():
    results = merged({"bfs": [run(0.001, error="a distance differs")]}, complete=False,
                     error="out of memory")
    [analysis] = results.analyses
    assert analysis_tables(analysis)[0].rows == [["bfs !", "1", "-", "-", "-", "-"]]
    assert draw_analysis("analysis", "wf-hash", analysis, Look()) is None
    for cause in ("incomplete", "a distance differs", "out of memory"):
        assert any(cause in warning for warning in results.warnings)
