"""The printed graphs go wrong in each way that docs/erratum.md shows, and the corrected do not."""

import itertools
import json
import re
import shlex

import pytest
from program import ROOT, checked, graphbench, results
from test_checks import Model

PRINTED = ["printed-wf", "printed-owf"]
UPDATES = ["add_vertex", "remove_vertex", "add_edge", "remove_edge"]
PAGE = (ROOT / "docs" / "erratum.md").read_text().replace("\\\n", "")
EXAMPLES = [(shlex.split(command), output) for command, output
            in re.findall(r"```console\n\$ \./graphbench (.*?)\n(.*?)```", PAGE, re.DOTALL)]
REPLAYS = [example for example in EXAMPLES if example[0][0] == "verify"]


def case_of(number):
    words, _ = REPLAYS[number - 1]
    return words[words.index("--case") + 1]


def is_linearizable(events):
    """By trying every order, which shares nothing with the program's own checker."""
    def explains(done, left):
        model = Model()
        for event in done:
            keys = [key for key in (event["u"], event["v"]) if key is not None]
            if model.apply(event["op"], *keys) != event["result"]:
                return False
        return not left or any(
            explains([*done, event], [other for other in left if other is not event])
            for event in left if all(event["call"] < other["return"] for other in left))

    return explains([], events)


def last_history(path):
    return json.loads(path.read_text().splitlines()[-1])["ops"]


@pytest.mark.parametrize("number", range(1, 10))
def test_each_replay_prints_what_the_page_shows(number, tmp_path):
    words, output = REPLAYS[number - 1]
    process = graphbench(*words, "--histories", tmp_path / "history")
    assert process.returncode == 1
    assert f"not linearizable\n\n{output}\n" in process.stderr
    assert not is_linearizable(last_history(tmp_path / "history"))


@pytest.mark.parametrize("number", range(1, 10))
def test_the_corrected_graphs_pass_each_case(number):
    results("verify", "--impl", "wf-woh,owf-woh", "--case", case_of(number), "--schedules", 2000)


@pytest.mark.parametrize("number, impl, schedule, answer, count", [
    (1, "printed-owf", "none", "contains_edge 1 2 -> true", 1),
    (2, "printed-owf", "8:1", "-> false", 1),
    (3, "printed-owf", "8:1", "-> false", 1),
    (5, "printed-wf", "0:2,2:0,41:2", "-> added", 2),
    (6, "printed-wf", "0:2,2:0,41:2,54:1", "-> added", 2)])
def test_the_other_path_fails_as_the_page_says(number, impl, schedule, answer, count):
    assert schedule in PAGE
    case = "max_fail=20 " + case_of(number).removeprefix("max_fail=20")
    [entry] = results("verify", "--impl", impl, "--case", case, "--schedule", schedule, status=1)
    assert entry["violation"]["timeline"].count(answer) == count


def test_the_slow_path_is_right_in_case_8():
    results("verify", "--impl", "printed-wf", "--case", case_of(8), "--schedules", 20_000)


def test_the_fast_path_is_right_in_case_4_and_needs_the_clearing_in_case_6():
    fast = ["verify", "--impl", "printed-owf", "--case"]
    results(*fast, "max_fail=20 " + case_of(4), "--schedules", 20_000)
    results(*fast, case_of(6).removesuffix(", remove_edge 1 3"), "--schedule", "14:1,30:2")


@pytest.mark.parametrize("impl, seed", itertools.product(PRINTED, range(1, 6)))
def test_verify_finds_a_short_violation_and_its_file_ends_with_it(impl, seed, tmp_path):
    found, replayed = tmp_path / "found", tmp_path / "replayed"
    [entry] = results("verify", "--impl", impl, "--seed", seed, "--histories", found, status=1)
    assert entry["violation"]["timeline"].count("\n") <= 12
    # The last two are the violation as it was found, and as it was shrunk.
    verdicts = [is_linearizable(json.loads(line)["ops"]) for line in found.read_text().splitlines()]
    assert verdicts == [True] * (entry["histories"] - 2) + [False] * 2

    results(*shlex.split(entry["violation"]["replay"])[1:], "--histories", replayed, status=1)
    assert last_history(replayed) == last_history(found)


def test_progress_starves_every_update_with_the_schedule_on_the_page():
    process = graphbench("progress", "--impl", ",".join(PRINTED))
    assert process.returncode == 0
    [schedule] = [output for words, output in EXAMPLES if words[0] == "progress"]
    assert schedule in process.stderr
    for entry in checked(process.stdout)["results"]:
        assert entry["verdict"] == "starved" and set(UPDATES) <= set(entry["outrun"])
        assert entry["garbage"]["verdict"] == "never_freed"
        assert [series["operation"] for series in entry["series"]
                if "What follows happens" in series.get("schedule", "")] == UPDATES


def test_they_are_marked_and_chosen_by_name_only():
    marked = [line.split()[0] for line in graphbench("list").stdout.splitlines()
              if "known to be wrong" in line]
    assert marked == PRINTED
    plan = graphbench("--impl", "all,paper", "--dry-run").stdout
    assert "owf-woh" in plan and "printed" not in plan


@pytest.mark.parametrize("impl", PRINTED)
def test_a_sentinels_key_is_bad_input(impl):
    operation = f"add_edge 1 {2 ** 63 - 1}"
    for process in (graphbench("replay", "--impl", impl, "-", input=operation + "\n"),
                    graphbench("verify", "--impl", impl, "--case", "| | " + operation)):
        assert (process.returncode, process.stdout) == (2, "")
        assert "sentinel" in process.stderr


def test_a_graph_with_a_self_loop_is_bad_input(tmp_path):
    (tmp_path / "loop.txt").write_text("1 2\n2 2\n")
    process = graphbench("--impl", "wf-woh,printed-wf", "--graph", tmp_path / "loop.txt")
    assert process.returncode == 2 and "self-loop, which printed-wf" in process.stderr


def test_on_one_thread_their_timed_runs_are_valid():
    cells = results("--impl", ",".join(PRINTED), "--threads", 1, "--keys", "uniform,steady",
                    "--runs", 1, "--vertices", 50, "--duration", 0.02)
    assert [cell["throughput"]["mean"] > 0 for cell in cells] == [True] * 4
