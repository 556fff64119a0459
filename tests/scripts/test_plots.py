import pytest

from documents import benchmark, cell, merged, minimal, progress
from graphbench_tools.names import KNOWN_IMPLS
from graphbench_tools.plots.benchmarks import benchmark_plots
from graphbench_tools.plots.progress import progress_plots
from graphbench_tools.plots.style import Plot, Sheet, line_style


@pytest.fixture
def draw(monkeypatch):
    """Returns each figure's panels and legend by its name, without the cost of rendering."""
    figures = {}

    def keep(sheet, name, caption, legend):
        figures[name] = (sheet.rows, list(legend))
        return Plot(name, caption, b"", b"")

    def draw_all(content):
        results = merged(content)
        benchmark_plots(results)
        progress_plots(results.progress)
        return figures

    monkeypatch.setattr(Sheet, "finish", keep)
    return draw_all


def test_the_papers_figure(draw):
    mixes = ["update", "10:10:30:10:10:30", "lookup"]
    figures = draw(benchmark(
        cell([5e5], impl="seq", mix="lookup"),
        *(cell(mix=mix, threads=count, oversubscribed=count > 2, quota_limited=count > 2)
          for mix in mixes for count in (1, 4))))
    (panels,), legend = figures["throughput-uniform"]
    assert [panel.get_title() for panel in panels] == [
        "Lookup intensive", "Update intensive", "Mix 10:10:30:10:10:30"]
    assert legend == ["Seq", "OWFGraph-woh", "2 cores", "oversubscribed", "over the CPU quota"]
    lines = panels[0].lines
    assert [0.5, 0.5] in [list(line.get_ydata()) for line in lines]
    assert [2, 2] in [list(line.get_xdata()) for line in lines]
    for face in ("white", "none"):
        assert [list(line.get_xdata()) for line in lines
                if line.get_markerfacecolor() == face] == [[4]]


def test_fast_graphs_and_yardsticks_leave_the_papers_axes_alone(draw):
    figures = draw(benchmark(cell(), cell([3e7], impl="wf-hash"), cell([3e8], impl="null"),
                             cell([2e6], impl="my-list"), cell([4e7], impl="my-table")))
    ((panel,),), legend = figures["throughput-uniform"]
    assert legend[:-1] == ["OWFGraph-woh", "my-list"] and panel.get_ylim()[1] < 3
    assert figures["hash-uniform"][1][:-1] == ["OWFGraph-woh", "wf-hash", "my-table"]
    assert figures["yardsticks-uniform"][1][:-1] == ["null"]


def test_the_default_settings_take_the_short_name(draw):
    figures = draw(benchmark(cell([9e6], reclaim="none"), cell(), cell(keys="../x", pin="none")))
    assert [name for name in figures if name.startswith("throughput")] == [
        "throughput-uniform", "throughput-uniform-reclaim-none", "throughput-x"]
    assert figures["throughput-uniform"][0][0][0].get_ylim()[1] < 2


def test_latency_and_stalls_are_drawn_when_measured(draw):
    measured = {"latency_ns": {"p50": 100, "p99": 900, "p99.9": 5000, "max": 1e6},
                "stall": {"others_ops_per_second": 5e5}}
    figures = draw(benchmark(cell(latency=True, stall_ms=10, each_run=measured)))
    assert set(figures) == {f"{kind}-uniform"
                            for kind in ("throughput", "stalls", "latency", "memory")}
    assert [row[0].lines[0].get_ydata()[0] for row in figures["latency-uniform"][0]] == [
        0.1, 0.9, 5, 1000]


def test_zeros_and_failures_draw_what_there_is(draw):
    assert draw(benchmark(cell([None]))) == {}
    assert list(draw(minimal())) == ["throughput-uniform"]


def test_progress_keeps_the_outrun_adversary_apart(draw):
    figures = draw(progress())
    ((conflict, _),), legend = figures["progress"]
    assert legend[:3] == ["Coarse: blocked", "NBGraph: starved", "WFGraph-woh: bounded"]
    assert [text.get_text() for text in conflict.texts] == ["Blocked: Coarse"]
    assert [line.get_ydata()[-1] for line in conflict.lines] == [90000, 270, 270, 270, 270]
    ((updates, lookups),), _ = figures["progress-outrun"]
    assert [sum(line.get_ydata()[-1] == 90000 for line in panel.lines)
            for panel in (updates, lookups)] == [1, 3]


def test_progress_with_snapshots_has_a_panel_for_them(draw):
    document = progress()
    entry = document["results"][-1]
    entry["snapshot_series"] = [{**entry["series"][0], "adversary": "snapshot"}]
    ((_, _, snapshots),), _ = draw(document)["progress"]
    assert [line.get_ydata()[-1] for line in snapshots.lines] == [270]


def test_edge_value_is_drawn_among_the_lookups(draw):
    document = progress()
    entry = document["results"][-1]
    entry["value_series"] = [{"operation": "edge_value", "adversary": "outrun",
                              "verdict": "starved",
                              "points": [{"interference": 99999, "steps": 7}]}]
    ((updates, lookups),), _ = draw(document)["progress-outrun"]
    assert [panel.lines[-1].get_ydata()[-1] == 7 for panel in (updates, lookups)] == [False, True]


def test_no_two_lines_differ_in_colour_alone():
    assert len({line_style(impl)["marker"] for impl in KNOWN_IMPLS}) == len(KNOWN_IMPLS)
