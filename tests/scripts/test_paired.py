"""The paired gate, against a simulated machine whose speed drifts and stutters."""

import itertools
import math
import random
from unittest import mock

import pytest

from documents import benchmark, cell, parsed, rmat
from graphbench_tools import paired
from graphbench_tools.command import InputError
from graphbench_tools.comparison import Outcome
from graphbench_tools.model import Cell, CellKey, Context, Document, Failure, Run, Settings


class Machine:
    """`noise` is the deviation of one run. Drift is about 25%, and one run in ten is hit hard."""

    def __init__(self, seed=0, noise=0.08, outliers=0.1):
        self.generator = random.Random(seed)
        self.noise, self.outliers = noise, outliers
        self.drift = 0
        self.calls = []

    def speed(self):
        self.drift = 0.98 * self.drift + self.generator.gauss(0, 0.05)
        hit = self.generator.uniform(0.3, 0.8) if self.generator.random() < self.outliers else 1
        return hit * math.exp(self.drift + self.generator.gauss(0, self.noise))

    def build(self, name, speeds, crashes=lambda seed: False):
        def run(words):
            options = dict(zip(words[::2], words[1::2]))
            self.calls.append((name, options))
            seed = int(options["--seed"])
            impls = options["--impl"].split(",") if "--impl" in options else speeds
            cells = [Cell(CellKey(impl, "equal", 2, Settings()),
                          *(((), (Failure(seed, "crashed"),)) if crashes(seed)
                            else ((Run(seed, 1e6 * speeds[impl] * self.speed()),), ())))
                     for impl in impls]
            return Document(name, "benchmark", Context(), cells=tuple(cells))

        return run

    def compare(self, old, new, options=(), **faults):
        builds = {"old": self.build("old", old), "new": self.build("new", new, **faults)}
        with mock.patch.object(paired, "run_driver", lambda name, words: builds[name](words)):
            return paired.Contest("old", "new", paired.parse_plan(options), 0.05).run()


def alarms(trials, noise, cells, speed):
    """How many comparisons fail, with the first cell at `speed` and the rest unchanged."""
    old = {f"impl{index}": 1 for index in range(cells)}
    return sum(Machine(seed, noise).compare(old, {**old, "impl0": speed}).count(Outcome.SLOWER) > 0
               for seed in range(trials))


@pytest.mark.parametrize("noise, cells, trials", [(0.02, 1, 100), (0.15, 1, 100), (0.08, 6, 40)])
def test_error_rates(noise, cells, trials):
    assert alarms(trials, noise, cells, speed=1) <= trials * 1 / 20
    assert alarms(trials, noise, cells, speed=0.9) >= trials * 18 / 20


@pytest.mark.parametrize("noise", [0.06, 0.08, 0.1])
def test_the_sequential_interval_covers_the_truth(noise):
    """At these levels the rule stops after a few batches, which is when it flatters most."""
    ratios = [Machine(seed, noise, outliers=0).compare({"nb": 1}, {"nb": 1}).changes[0].ratio
              for seed in range(300)]
    assert sum(ratio.bounds[0] <= 1 <= ratio.bounds[1] for ratio in ratios) >= 0.95 * len(ratios)


def test_noise_decides_the_number_of_pairs():
    pairs = [len(Machine(noise=noise, outliers=0).compare({"nb": 1}, {"nb": 1}).changes[0].new.runs)
             for noise in (0, 0.12, 1)]
    assert paired.FEWEST_PAIRS == pairs[0] < pairs[1] < pairs[2] == paired.MOST_PAIRS


def test_pairs_share_a_cell_and_a_seed_in_balanced_order():
    machine = Machine()
    speeds = {"nb": 1, "lazy": 1}
    machine.compare(speeds, speeds, ["--impl=nb,lazy", "--runs", "4", "--seed", "7",
                                     "--pin", "none"])
    measured = machine.calls[2:]
    assert [name for name, _ in measured] == "old new new old new old old new".split() * 2
    assert [options for _, options in measured] == [
        {"--impl": impl, "--threads": "2", "--mix": "equal", "--keys": "uniform", "--pin": "none",
         "--duration": "0.2", "--runs": "1", "--seed": str(seed)}
        for impl in ("lazy", "nb") for seed in range(7, 11) for _ in ("old", "new")]


def test_each_cell_of_a_list_is_paired_on_its_own():
    def run(_, words):
        options = dict(zip(words[::2], words[1::2]))
        lists = [options[name].split(",")
                 for name in ("--scale", "--max-fail", "--reclaim", "--keys")]
        assert ("--zipf-exponent" in options) == ("zipf" in options["--keys"])
        return parsed(benchmark(*(
            cell([1e6], graph=rmat(int(scale), repeats=int(options["--seed"])), keys=keys,
                 max_fail=int(max_fail), reclaim=reclaim, zipf_exponent=exponent)
            for scale, max_fail, reclaim, keys in itertools.product(*lists)
            for exponent in (map(float, options["--zipf-exponent"].split(","))
                             if keys == "zipf" else [None]))))

    plan = paired.parse_plan("--scale 4,5 --max-fail 0,20 --reclaim epoch,none --keys steady,zipf "
                             "--zipf-exponent 0,1.5 --runs 2".split())
    with mock.patch.object(paired, "run_driver", run):
        changes = paired.Contest("old", "new", plan, 0.05).run().changes
    assert [len(change.new.runs) for change in changes] == [2] * 24


def test_a_failed_run_takes_its_partner_with_it():
    comparison = Machine().compare({"nb": 1}, {"nb": 1}, ["--runs", "4"],
                                   crashes=lambda seed: seed == 2)
    (change,) = comparison.changes
    assert [[run.seed for run in side.runs] for side in (change.old, change.new)] == [[1, 3, 4]] * 2
    assert "in NEW, nb/equal/uniform/2t: 1 of 4 runs invalid" in comparison.warnings[0]


def test_a_build_that_always_crashes_is_given_up_and_never_passes():
    machine = Machine()
    comparison = machine.compare({"nb": 1}, {"nb": 1}, crashes=lambda seed: True)
    assert comparison.count(Outcome.FAILED) == 1
    assert len(machine.calls) == 2 + 2 * paired.PAIRS_PER_BATCH


def test_a_cell_in_one_build_only_is_named():
    comparison = Machine().compare({"nb": 1, "tbb": 1}, {"nb": 1}, ["--runs", "2"])
    assert comparison.warnings == ["only in OLD: tbb/equal/uniform/2t"]


@pytest.mark.parametrize("options", [["--out=x.json"], ["--dry-run"], ["--runs", "0"],
                                     ["--referee", "x"], ["--runs", "many"], ["--duration"]],
                         ids=" ".join)
def test_options_that_cannot_work_are_refused(options):
    with pytest.raises(InputError, match=options[0]):
        paired.parse_plan(options)
