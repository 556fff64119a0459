import pytest

from documents import benchmark, cell, merged
from graphbench_tools import report

RATES = [0.98e6, 1e6, 1.02e6]


def with_controls(*factors):
    """A sweep with a cell for each factor, and a control that is so much faster."""
    cells = [cell(RATES, threads=count) for count in range(1, len(factors) + 1)]
    controls = [cell([factor * rate for rate in RATES], threads=count)
                for count, factor in enumerate(factors, 1)]
    return {**benchmark(*cells), "controls": controls}


def test_the_floor_is_the_geometric_mean_and_controls_join_no_cell():
    results = merged(with_controls(0.8, 1.25))
    [floor] = results.noise_floors
    assert (floor.ratio.value, *floor.extremes) == pytest.approx((1, 0.8, 1.25))
    assert [each.rates for each in results.cells] == [RATES, RATES]
    assert results.warnings == []


@pytest.mark.parametrize("factor", [0.66, 1.5])
def test_an_interval_that_leaves_out_1_is_a_warning(factor):
    [warning] = merged(with_controls(factor, factor)).warnings
    assert f"owf-woh ran at {factor:.2f}×" in warning


def test_a_failed_control_is_named():
    results = merged({**benchmark(cell()), "controls": [cell([None])]})
    assert results.noise_floors == []
    assert results.warnings[0].startswith("the control of owf-woh/equal/uniform/1t: 1 of 1")


def test_the_report_shows_it_and_names_the_warmed_sweep_first(save, tmp_path, capsys):
    files = save(with_controls(1.01, 1.01),
                 benchmark(cell(warmup=5, threads=7), cell(warmup=5, threads=8)))
    report.main([*files, "--out", str(tmp_path)])
    page = (tmp_path / "report.md").read_text()
    assert "1.01× " in page.partition("## Noise floor")[2]
    assert "![throughput-uniform]" in page.partition("warm-up 5")[2].partition("\n## ")[0]
    assert "![throughput-uniform-no-warm-up]" in page
    assert "Noise floor" in capsys.readouterr().out
