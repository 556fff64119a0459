"""Projections in the report, in the claims, and against measurements."""

import re
import subprocess

import pytest

from documents import LIKE_THE_PAPER, benchmark, cell, document, merged, sized, sweep
from graphbench_tools import report
from graphbench_tools.claims import judge_claims
from graphbench_tools.claims.claim import Outlook, Verdict
from graphbench_tools.command import InputError
from graphbench_tools.model_error import ModelError, Pair
from graphbench_tools.validation import extra_ns_that_fit, thread_counts

FULL = [1, 10, 20, 30, 40, 50, 60, 70]
STRONG = {**LIKE_THE_PAPER, "lazy": (8e5, 0.3)}  # Every claim holds.
MACHINE = {"name": "paper", "sockets": 2, "cores_per_socket": 14, "threads_per_core": 2,
           "l1_ns": 1, "l2_ns": 4, "fence_ns": 7, "core_transfer_ns": 45, "wake_up_ns": 5000,
           "operation_ns": 10}


def simulation(cells, doubled=lambda impl: 0.5, **machine):
    """The cells' rates as projections. `doubled` is the effect of doubling the L1 latency."""
    entries = []
    for each in cells:
        rate = each["runs"][0]["ops_per_second"]
        varied = doubled and {"l1_ns": {"halved": 2 * rate,
                                        "doubled": doubled(each["impl"]) * rate}}
        entries.append({**{name: value for name, value in each.items()
                           if name not in ("runs", "throughput")},
                        "projected": True, "valid": True, "ops_per_second": rate,
                        "sensitivity": varied, "contended_lines": [{"holds": "the phase counter"}]})
    return {**document("simulation", entries), "machine": {**MACHINE, **machine}}


def host(cells):
    return simulation(cells, None, name="Test CPU", sockets=1, cores_per_socket=2)


def grid(speeds=STRONG, threads=FULL):
    return sweep(56, threads, speeds, noise=0)["results"]


def outlooks(*contents):
    against_nb, *claims = judge_claims(merged(sweep(2, [1, 2]), *contents))[4:]
    assert [claim.verdict for claim in claims] == [Verdict.NEEDS_CORES] * 6
    assert against_nb.outlook is None  # Two cores can test it.
    return [claim.outlook for claim in claims]


def test_an_untestable_claim_keeps_its_verdict_and_gains_an_outlook():
    assert outlooks() == [None] * 6
    assert outlooks(simulation(grid())) == [Outlook.HOLDS] * 6
    alike = {**dict.fromkeys(LIKE_THE_PAPER, (1e6, 0.3)), "nb": (2e6, 0.2)}
    assert outlooks(simulation(grid(alike))) == [Outlook.FAILS] * 6


def test_it_is_unclear_if_one_constant_turns_it():
    fragile = simulation(grid(), lambda impl: 0.01 if impl == "owf-woh" else 1)
    assert outlooks(fragile) == [Outlook.UNCLEAR] * 5 + [Outlook.HOLDS]
    assert "l1_ns doubled" in judge_claims(merged(fragile))[5].outlook_notes[0]


def test_it_is_unclear_without_ranges_or_without_many_threads():
    assert outlooks(simulation(grid(), doubled=None)) == [Outlook.UNCLEAR] * 6
    assert outlooks(simulation(grid(threads=[1, 2]))) == [Outlook.UNCLEAR] * 6


def test_it_is_unclear_if_the_models_own_error_turns_it():
    # The model has hoh at a hundredth of its real rate, which no halved constant would show.
    slow_hoh = sweep(2, [1, 2], {**LIKE_THE_PAPER, "hoh": (2e3, 0.3)})["results"]
    assert outlooks(simulation(grid()), host(slow_hoh)) == [
        Outlook.HOLDS, Outlook.UNCLEAR, Outlook.HOLDS, Outlook.HOLDS, Outlook.UNCLEAR,
        Outlook.HOLDS]


def test_the_models_error_stands_beside_its_projections(save, capsys):
    projected = simulation([cell([8e6], impl="hoh", threads=56), cell([1.3e6], impl="seq")])
    measured = benchmark(cell([4e6], impl="hoh", threads=2, warmup=9))
    report.main(save(projected, measured, host([cell([1e6], impl="hoh", threads=2)])))
    text = capsys.readouterr().out
    assert re.search(r"hoh .* 8.00 .* -75%", text) and "2 threads it was out by -75% (HoH)." in text
    report.main(save(projected, measured))
    assert "do not measure its error" in capsys.readouterr().out


def test_a_graph_that_the_model_cannot_see_is_a_warning():
    content = simulation([cell(impl="mine"), cell(impl="mine", threads=2), cell()])
    for entry in content["results"][:2]:
        entry["warning"] = "too few reads"
    assert merged(content).warnings == ["in the simulation of mine, too few reads"]


def test_a_measured_verdict_gets_no_outlook():
    assert not any(claim.outlook for claim in
                   judge_claims(merged(sweep(56, FULL), simulation(grid()))))


def test_the_report_keeps_projections_apart(scripts, save, tmp_path):
    process = subprocess.run([scripts / "report", *save(simulation(grid())), "--out", tmp_path],
                             capture_output=True, text=True, check=True)
    assert "projected to hold" in process.stdout and "reproduced" not in process.stdout
    assert [path.name for path in tmp_path.glob("*.png")] == ["projected-paper-uniform.png"]
    for page in ("report.md", "report.html"):
        text = (tmp_path / page).read_text()
        assert "projected to hold" in text and "the phase counter" in text
        assert "Results with" not in text
        assert re.search("Seq is projected at 1 M ops/s .* measured 0.19 M", text)


@pytest.mark.parametrize("tool, options", [("compare", []), ("report", ["--format", "csv"])])
def test_no_tool_takes_a_projection_for_a_measurement(scripts, save, tool, options):
    files = save(simulation(grid()), simulation(grid(threads=[1])))
    process = subprocess.run([scripts / tool, *files, *options], capture_output=True, text=True)
    assert process.returncode == 2 and "benchmark" in process.stderr


def test_projections_follow_the_axis(save, capsys):
    report.main(save(simulation([cell(graph=sized(size)) for size in (10, 20)])))
    text = capsys.readouterr().out
    assert text.count("Projected throughput") == 1 and "20 vertices" in text


def test_a_failed_cell_is_a_warning():
    failed = simulation([cell()])
    failed["results"][0].update(valid=False, error="crashed", ops_per_second=None)
    [warning] = merged(failed).warnings
    assert "no projection" in warning and "crashed" in warning


def test_validation_pairs_like_cells_only():
    measured = benchmark(cell([1e6, 2e6, 4e6]), cell(mix="update"))
    projected = host([cell([3e6]), cell(mix="update", pin="scatter")])
    [pair] = ModelError.of_host(merged(measured, projected, simulation([cell()]))).pairs
    assert pair.error == pytest.approx(0.5)


def test_each_size_has_an_error_of_its_own():
    small, large = (cell([rate], graph=sized(size)) for rate, size in ((4e6, 10), (1e6, 20)))
    results = merged(benchmark(small, large), host([cell([4e6], graph=sized(size))
                                                    for size in (10, 20)]))
    error = ModelError.of_host(results)
    assert [error.nearest(each.key) for each in results.cells] == pytest.approx([0, 3])
    assert len(error.rates_table().rows) == 2 and not list(error.clear_leads())


def test_validation_judges_order_and_fits_on_the_fitted_graphs_only():
    pairs = [Pair("wf-hash", "equal", 1, 1e9 / 30, 1e9 / 25), Pair("lazy", "equal", 1, 1e6, 5e5),
             Pair("coarse", "equal", 1, 0.8e6, 9e5), Pair("hoh", "equal", 2, 1e5, 1e5)]
    assert [(one.impl, other.impl) for one, other in ModelError(pairs).clear_leads()] == [
        ("wf-hash", "lazy"), ("wf-hash", "coarse")]
    assert extra_ns_that_fit(pairs) == pytest.approx(5)


def test_the_owf_graphs_count_as_fitted_and_a_common_error_leaves_ratios_alone():
    pairs = [Pair(impl, "equal", 1, 1e6, 2e6) for impl in ("nb", "owf-woh", "owf-wh", "lazy")]
    fitted, others, ratios, _ = (error for _, error in ModelError(pairs).summary_table().rows)
    assert fitted.startswith("median 100% in 3 cells") and others.startswith("median 100% in 1")
    assert ratios.startswith("median 0% in 1 cell")


def test_validation_uses_every_cpu():
    assert [thread_counts(cpus) for cpus in (1, 2, 12)] == [[1], [1, 2], [1, 2, 4, 8, 12]]


def test_validation_prints_its_misses(scripts, save):
    measured = benchmark(cell([4e6], impl="lazy"), cell([1e6], impl="hoh"))
    projected = simulation([cell([1e6], impl="lazy"), cell([2e6], impl="hoh")])
    text = subprocess.check_output([scripts / "validate-model", *save(measured, projected)],
                                   text=True)
    assert "-75%" in text and "+100%" in text and "right in 0 of 1; not lazy over hoh" in text


def test_an_export_cannot_follow_an_axis_that_only_projections_have(save):
    files = save(benchmark(*(cell(graph=sized(size)) for size in (10, 20))), simulation(grid()))
    with pytest.raises(InputError, match="only the projections differ"):
        report.main([*files, "--x", "threads", "--format", "pgfplots"])
