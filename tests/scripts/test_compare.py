import random

import pytest

from documents import benchmark, cell, merged, verify
from graphbench_tools import compare
from graphbench_tools.command import InputError
from graphbench_tools.comparison import Outcome, compare_cells
from graphbench_tools.model import Method


def around(rate, spread=0.005):
    return [rate * (1 + spread * step) for step in (-2, -1, 0, 1, 2)]


@pytest.mark.parametrize("new, options, status, verdict", [
    (around(1e6), [], 0, "no significant change"),
    (around(0.9e6), [], 1, "SLOWER"),
    (around(0.9e6), ["--threshold", "15"], 0, "within threshold"),
    (around(0.97e6), [], 0, "within threshold"),
    (around(0.97e6), ["--threshold", "2%"], 1, "SLOWER"),
    (around(1.2e6), [], 0, "faster"),
    (around(1e6, spread=0.1), [], 0, "too few runs to tell"),
    (around(1e6, spread=0.1), ["--strict"], 2, "too few runs to tell"),
    (around(0.9e6, spread=0.1), [], 2, "too few runs to tell"),
    ([0.5e6], [], 2, "too few runs to tell"),
    ([1e6], [], 2, "too few runs to tell"),
    ([None, None], [], 1, "FAILED"),
    ([*around(1e6), None], [], 1, "FAILED"),
    ([0, 0, 0], [], 1, "SLOWER")])
def test_verdicts(save, capsys, new, options, status, verdict):
    files = save(benchmark(cell(around(1e6))), benchmark(cell(new)))
    assert compare.main([*files, *options]) == status
    assert capsys.readouterr().out.splitlines()[2].endswith(verdict)


def test_markdown_shows_the_change_and_its_interval(save, capsys):
    files = save(*(benchmark(cell(around(rate), impl="a|b")) for rate in (1e6, 0.9e6)))
    compare.main([*files, "--format", "markdown"])
    row = r"| a\|b/equal/uniform/1t | 1.00 | 0.900 | -10.0% | -11.0% to -9.0% | 5/5 | SLOWER |"
    assert row in " ".join(capsys.readouterr().out.split())


def test_whatever_weakens_a_comparison_is_named(save, capsys):
    old = benchmark(cell(), cell(impl="nb"), cell(impl="lazy"))
    new = benchmark(cell(), cell([None], impl="nb"), cell(impl="hoh"), cpu="Other", complete=False)
    assert compare.main(save(old, new)) == 1
    output = capsys.readouterr().out
    for text in ("only in OLD: lazy/", "only in NEW: hoh/", "machines differ", "is incomplete",
                 "in NEW, nb/equal/uniform/1t: 1 of 1 runs invalid", "invalid runs in 1 cell"):
        assert text in output
    assert "No significant slowdown" not in output


def test_a_wide_interval_is_not_called_a_pass(save, capsys):
    assert compare.main(save(*(benchmark(cell(around(1e6, spread))) for spread in (0.3, 0.2)))) == 0
    last = capsys.readouterr().out.splitlines()[-1]
    assert last.startswith("Inconclusive") and "a slowdown of 46% is not ruled out" in last


def disturbed(rates, count):
    """A cell whose first `count` runs had half a CPU."""
    entry = cell(rates)
    for run in entry["runs"][:count]:
        run.update(ops_per_second=run["ops_per_second"] / 2, disturbed="other work took 50%")
    return benchmark(entry)


@pytest.mark.parametrize("old, new, rate, status, verdict", [
    (0, 5, 1e6, 2, "disturbed"), (5, 0, 0.6e6, 2, "disturbed"),
    (0, 2, 1e6, 0, "no significant change"), (2, 0, 0.9e6, 1, "SLOWER")])
def test_disturbed_runs_decide_nothing(save, capsys, old, new, rate, status, verdict):
    assert compare.main(save(disturbed(around(1e6), old), disturbed(around(rate), new))) == status
    output = capsys.readouterr().out
    assert output.splitlines()[2].endswith(verdict)
    assert f"{old + new} of 5 runs disturbed (other work" in output


def test_a_run_that_was_only_suspended_is_not_the_builds_failure(save):
    new = cell([*around(1e6), 1e4])
    new["runs"][-1].update(valid=False, error="suspended 3 times", disturbed="suspended while")
    assert compare.main(save(benchmark(cell(around(1e6))), benchmark(new))) == 0
    new["runs"][-1].update(error="a vertex is there twice")
    assert compare.main(save(benchmark(cell(around(1e6))), benchmark(new))) == 1


def test_runs_in_turns_are_not_held_against_unbroken_ones(save):
    with pytest.raises(InputError, match="no cell in common"):
        compare.main(save(benchmark(cell()), benchmark(cell(slice_ms=5))))


BOTH = [cell(), cell(impl="nb")]


@pytest.mark.parametrize("old, new, cause", [
    (benchmark(*BOTH), benchmark(cell()), "NEW lacks 1 cell"),
    (benchmark(*BOTH), benchmark(*BOTH, complete=False), "a sweep is unfinished"),
    (benchmark(cell(), complete=False), benchmark(*BOTH), "a sweep is unfinished"),
    (benchmark(cell(), cell([None], impl="nb")), benchmark(*BOTH), "nothing to compare with"),
    (benchmark(cell(), cell([0, 0], impl="nb")), benchmark(*BOTH), "nothing to compare with")])
def test_missing_data_passes_only_when_allowed(save, capsys, old, new, cause):
    assert compare.main(save(old, new)) == 2
    assert cause in capsys.readouterr().out
    assert compare.main([*save(old, new), "--allow-missing"]) == 0


@pytest.mark.parametrize("old", [[cell()], BOTH], ids=["new cell", "common cell"])
def test_a_crash_in_one_cell_fails_the_gate(save, old):
    new = benchmark(cell(), cell([None] * 3, impl="nb"))
    assert compare.main([*save(benchmark(*old), new), "--allow-missing"]) == 1


def test_an_added_cell_and_a_file_against_itself_pass(save):
    assert compare.main(save(benchmark(cell()), benchmark(*BOTH))) == 0
    assert compare.main(save(benchmark(cell([1e6])), benchmark(cell([1e6])))) == 0


@pytest.mark.parametrize("new, options, cause", [
    (benchmark(cell(reclaim="none")), [], "no cell in common"),
    (benchmark(), [], "no cell in common"),
    (verify(), [], "holds verify results"),
    (benchmark(cell()), ["--threshold", "nan"], "takes a percentage"),
    (benchmark(cell()), ["--threshold", "-1"], "takes a percentage"),
    (benchmark(cell()), ["--", "--impl", "nb"], "need --run"),
    (benchmark(cell()), ["--save", "pairs"], "pairs of --run")])
def test_refusals(save, new, options, cause):
    with pytest.raises(InputError, match=cause):
        compare.main([*save(benchmark(cell()), new), *options])


def test_many_cells_do_not_multiply_false_alarms():
    generator = random.Random(1)

    def noisy_cells():
        return merged(benchmark(*(
            cell([generator.lognormvariate(14, 0.1) for _ in range(5)], threads=count)
            for count in range(1, 21)))).cells

    alarms = sum(compare_cells(noisy_cells(), noisy_cells(), Method(), 0.05)
                 .count(Outcome.SLOWER) > 0 for _ in range(100))
    assert alarms <= 5
