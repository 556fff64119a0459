import pytest

from documents import (benchmark, cell, graph, merged, minimal, progress, sized, sweep, timeline,
                       verify)
from graphbench_tools.axes import AXES
from graphbench_tools.names import KNOWN_IMPLS
from graphbench_tools.plots.benchmarks import benchmark_plots
from graphbench_tools.plots.progress import progress_plots
from graphbench_tools.plots.rivals import draw_rivals
from graphbench_tools.plots.sheet import Sheet
from graphbench_tools.plots.style import Look, Plot, line_styles
from graphbench_tools.view import choose_view

NO_MEMORY = {"peak_rss_bytes": None}  # Spares a test the figure of memory.


@pytest.fixture
def draw(monkeypatch):
    """Returns each figure's panels and legend by its name, without the cost of rendering."""
    figures = {}

    def keep(sheet, name, caption, legend):
        figures[name] = (sheet.rows, list(legend))
        return Plot(name, caption, b"", b"", 0)

    def draw_all(*contents, x=None, log=None, **choices):
        figures.clear()
        results, look = merged(*contents), Look(log=log)
        benchmark_plots(choose_view(results, AXES.get(x), **choices), look, results.core_counts)
        progress_plots(results.progress, look)
        return figures

    monkeypatch.setattr(Sheet, "finish", keep)
    return draw_all


def curves(panel):
    """The values of each line that has markers."""
    return [pytest.approx(list(line.get_ydata())) for line in panel.lines
            if line.get_marker() not in ("None", "")]


def names(figure):
    """Those down the side of a figure that has a row for each graph."""
    rows, _ = figure
    return [label.get_text() for label in rows[0][0].get_yticklabels()]


def along_threads(*impls, **changes):
    return [cell(impl=impl, threads=count, **changes) for impl in impls for count in (1, 2)]


def test_the_papers_figure(draw):
    mixes = ["update", "10:10:30:10:10:30", "lookup"]
    figures = draw(benchmark(
        cell([5e5], impl="seq", mix="lookup"),
        *(cell(mix=mix, threads=count, oversubscribed=count > 2, quota_limited=count > 10)
          for mix in mixes for count in (1, 2, 10, 70))))
    (panels,), legend = figures["throughput-uniform"]
    assert [panel.get_title() for panel in panels] == [
        "Lookup intensive", "Update intensive", "Mix 10:10:30:10:10:30"]
    assert legend == ["Seq", "OWFGraph-woh", "more threads than CPUs", "over the CPU quota"]
    panel = panels[0]
    assert [0.5, 0.5] in [list(line.get_ydata()) for line in panel.lines]
    # No line joins the counts that have a CPU to those that do not, and the former get room.
    assert [list(line.get_xdata()) for line in panel.lines if line.get_marker() == "o"] == [
        [1, 2], [10, 70], [70]]
    one, two, ten, seventy = panel.xaxis.get_transform().transform([1, 2, 10, 70])
    assert two - one >= seventy - ten > 0


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_an_axis_can_be_split_with_one_count_on_each_side(draw):
    figures = draw(benchmark(cell(threads=2), cell(threads=56, oversubscribed=True)))
    ((panel,),), _ = figures["throughput-uniform"]
    assert list(panel.get_xticks()) == [2, 56]


def test_the_cores_are_marked_where_hardware_threads_go_on(draw):
    figures = draw(benchmark(*(cell(threads=count) for count in (1, 2, 4))))
    assert figures["throughput-uniform"][1] == ["OWFGraph-woh", "2 cores"]


def test_a_graph_that_fails_verify_is_marked(draw):
    figures = draw(benchmark(*along_threads("nb", "stub")), verify(["stub"], violations=1))
    assert [legend for _, legend in figures.values()] == [["NBGraph", "stub (fails verify)"]] * 2


def test_no_figure_is_one_dot(draw):
    assert draw(benchmark(cell())) == {}
    assert list(draw(benchmark(cell(), cell(impl="nb")))) == ["throughput-uniform",
                                                              "memory-uniform"]


def test_graphs_stay_together_if_apart_they_would_be_single_dots(draw):
    figures = draw(benchmark(cell(), cell([3e7], impl="wf-hash")))
    assert names(figures["throughput-uniform"]) == ["OWFGraph-woh", "wf-hash"]


def test_hash_graphs_and_yardsticks_leave_the_papers_axes_alone(draw):
    figures = draw(benchmark(*along_threads("owf-woh"), *along_threads("wf-hash", rates=[3e7]),
                             *along_threads("null", rates=[3e8])))
    ((panel,),), legend = figures["throughput-uniform"]
    assert legend == ["OWFGraph-woh"] and panel.get_ylim()[1] < 3
    assert figures["hash-uniform"][1] == ["wf-hash"]
    assert figures["yardsticks-uniform"][1] == ["null"]


@pytest.mark.parametrize("kind, impl, baseline", [("cost", "wf-woh", "nb"),
                                                  ("peers", "tbb", "wf-hash")])
def test_where_the_question_is_a_ratio_it_is_drawn_with_its_paired_interval(
        draw, kind, impl, baseline):
    figures = draw(benchmark(*along_threads(baseline, rates=[1e6, 2e6, 4e6]),
                             *along_threads(impl, rates=[0.5e6, 1e6, 2.02e6])))
    ((panel,),), _ = figures[f"{kind}-uniform"]
    assert [list(line.get_ydata()) for line in panel.lines] == [
        pytest.approx([0.5, 0.5], rel=0.01), [1, 1]]
    [[(_, low), (_, high)]] = panel.collections[0].get_segments()
    assert 0.49 < low < 0.5 < high < 0.51


def test_the_first_figure_has_each_rival_under_each_key_policy(draw):
    results = merged(sweep(2, [1, 2], noise=0), sweep(2, [2], noise=0, keys="grow"),
                     verify(["hoh"], violations=1))
    figures = draw(benchmark())
    draw_rivals(results, Look())
    ((panel,),), legend = figures["rivals"]
    assert legend == ["uniform keys", "grow keys", "the paper's claim, on a large machine"]
    assert names(figures["rivals"])[1:5] == ["Coarse", "HoH (fails verify)", "Lazy", "NBGraph"]
    assert [text.get_text() for text in panel.texts][2:4] == ["2.00×"] * 2
    assert list(panel.lines[-2].get_xdata()) == [9, 9, 9, 9, 1.5]
    assert draw_rivals(merged(benchmark(cell(), cell(impl="nb"))), Look()) is None


@pytest.mark.parametrize("rate", [1e3, 1e9])
@pytest.mark.parametrize("rival", ["wf-hash", "tbb", "nb"])
def test_a_users_graph_is_beside_its_rival_whatever_its_speed(draw, rate, rival):
    figures = draw(benchmark(cell([rate], NO_MEMORY, impl="mine"),
                             cell(each_run=NO_MEMORY, impl=rival)))
    assert list(figures) == ["throughput-uniform"]
    assert len(names(figures["throughput-uniform"])) == 2


def test_chosen_series_share_a_figure_in_their_order(draw):
    figures = draw(benchmark(*(cell(each_run=NO_MEMORY, impl=impl)
                               for impl in ("nb", "lazy", "tbb", "null"))),
                   series=["null", "tbb", "nb"])
    assert {name: names(figure) for name, figure in figures.items()} == {
        "throughput-uniform": ["null", "tbb", "NBGraph"]}


@pytest.mark.parametrize("sizes, log, scales", [
    ((10, 100, 1000), None, ("log", "linear")), ((10, 20, 30), None, ("linear", "linear")),
    ((10, 20, 30), "xy", ("log", "log")), ((10, 100, 1000), "none", ("linear", "linear"))])
def test_sizes_make_one_figure(draw, sizes, log, scales):
    figures = draw(benchmark(*(cell([size * 1e6], NO_MEMORY, graph=sized(size)) for size in sizes)),
                   log=log)
    [(((panel,),), _)] = figures.values()
    assert curves(panel) == [list(sizes)] and list(panel.lines[0].get_xdata()) == list(sizes)
    assert (panel.get_xlabel(), panel.get_xscale(), panel.get_yscale()) == ("Vertices", *scales)


def test_graph_files_are_not_joined(draw):
    figures = draw(benchmark(*(cell([1e6], NO_MEMORY, graph=graph(vertices=size, checksum="ab"))
                               for size in (10, 20))), x="vertices")
    [(((panel,),), _)] = figures.values()
    assert [line.get_linestyle() for line in panel.lines] == ["None"]


def test_mixes_of_one_share_have_places_of_their_own(draw):
    mixes = ["update", "10:10:30:10:10:30", "20:20:10:0:0:50", "lookup"]
    figures = draw(benchmark(*(cell([rate * 1e6], NO_MEMORY, mix=mix)
                               for rate, mix in enumerate(mixes))))
    [(((panel,),), _)] = figures.values()
    assert curves(panel) == [[3, 1, 2, 0]] and len(set(panel.lines[0].get_xdata())) == 4


def test_a_logarithmic_axis_keeps_a_max_fail_of_zero(draw):
    figures = draw(benchmark(*(cell([1e6], NO_MEMORY, max_fail=each) for each in (0, 1, 100))),
                   log="x")
    [(((panel,),), _)] = figures.values()
    assert panel.get_xlim()[0] < 0 and list(panel.get_xticks()) == [0, 1, 100]


@pytest.mark.parametrize("baseline, ratios", [("seq", [2, 4]), ("nb", [0.5, 0.25])])
def test_ratios_compare_seq_at_every_thread_count(draw, baseline, ratios):
    figures = draw(benchmark(cell([1e6], NO_MEMORY, impl="seq"),
                             *(cell([count * 1e6], NO_MEMORY, impl="nb", threads=count)
                               for count in (2, 4))), baseline=baseline)
    ((panel,),), _ = figures["throughput-uniform"]
    assert curves(panel) == [ratios] and list(panel.lines[-1].get_ydata()) == [1, 1]
    assert panel.get_xlim()[1] > 4 and panel.get_ylim()[0] < 1 < panel.get_ylim()[1]


def test_a_timeline_of_many_cells_shows_a_few(draw):
    samples = timeline((0, 0, 0, 0, 2 ** 20), (1, 2e6, 10, 5, 2 ** 20),
                       (2, 6e6, 20, 5, 3 * 2 ** 20))
    figures = draw(benchmark(*(cell([1e6], {"timeline": samples, **NO_MEMORY}, threads=count)
                               for count in range(1, 6))))
    rows, _ = figures["timeline-uniform"]
    assert [panel.get_title().split()[-2] for panel in rows[0]] == ["1", "3", "5"]
    assert [curves(row[0]) for row in rows] == [[[2, 4]], [[50, 0]], [[1, 2]]]


def test_the_default_settings_take_the_short_name(draw):
    figures = draw(benchmark(*along_threads("nb", rates=[9e6], reclaim="none"),
                             *along_threads("nb"), *along_threads("nb", keys="../x", pin="none")))
    assert [name for name in figures if name.startswith("throughput")] == [
        "throughput-uniform", "throughput-uniform-reclaim-none", "throughput-x"]
    assert figures["throughput-uniform"][0][0][0].get_ylim()[1] < 2


def test_latency_and_stalls_are_drawn_when_measured(draw):
    measured = {"latency_ns": {"p50": 100, "p99": 900, "p99.9": 5000, "max": 1e6},
                "stall": {"others_ops_per_second": 5e5}}
    figures = draw(benchmark(*along_threads("nb", latency=True, stall_ms=10, each_run=measured)))
    assert set(figures) == {f"{kind}-uniform"
                            for kind in ("throughput", "stalls", "latency", "memory")}
    assert [row[0].lines[0].get_ydata()[0] for row in figures["latency-uniform"][0]] == [
        0.1, 0.9, 5, 1000]


def test_the_stall_figure_sets_each_graphs_worst_latency_against_the_stall(draw):
    def stalled(impl, worst):
        return cell(impl=impl, threads=2, latency=True, stall_ms=10, each_run={
            "latency_ns": {"p99.9": 5000, "max": worst}, "stall": {"others_ops_per_second": 5e5}})

    figure = draw(benchmark(stalled("lazy", 1.1e7), stalled("wf-hash", 9e4)))["stalls-uniform"]
    ((worst, tail, _),), legend = figure
    assert names(figure) == ["Lazy, locks", "wf-hash, wait-free"] and legend == ["one stall, 10 ms"]
    assert [line.get_xdata()[0] for line in worst.lines] == [11_000, 90, 10_000]
    assert [line.get_xdata()[0] for line in tail.lines] == [5, 5]


def test_zeros_and_failures_draw_what_there_is(draw):
    assert draw(benchmark(cell([None]))) == {}
    zeros = minimal()
    zeros["results"].append({**zeros["results"][0], "threads": 8})
    assert list(draw(zeros)) == ["throughput-uniform"]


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
    impls = [*KNOWN_IMPLS, *(f"mine-{number}" for number in range(7))]
    assert len({style["marker"] for style in line_styles(impls).values()}) == len(impls)


@pytest.mark.parametrize("panels, is_too_tall", [(2, False), (7, True)])
def test_a_figure_that_no_page_could_hold_is_named(capsys, panels, is_too_tall):
    Sheet("", 1, panels, Look(width=3.3)).finish("stack", "", {"line": {}})
    assert ("stack is" in capsys.readouterr().err) == is_too_tall
