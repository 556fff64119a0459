"""Every command writes its results in one way, which loses nothing."""

import json
import os
import re
import signal
import subprocess

import pytest
from program import BINARY, SMALL, all_runs, checked, eventually, graphbench, start

QUICK = {"benchmark": ["--runs", "3", *SMALL],
         "verify": ["verify", "--impl", "nb,lazy", "--schedules", "50"],
         "progress": ["progress", "--impl", "coarse"],
         "simulation": ["simulate", "--vertices", "60", "--steps", "10000", "--threads", "1,2"],
         "analysis": ["analyze", "--scale", "4", "--runs", "1"]}
# Each prints its first progress line at once, and then goes on for very long.
ENDLESS = {"benchmark": ["--runs", "100000", *SMALL],
           "verify": ["verify", "--impl", "printed-wf,nb", "--seconds", "100000"],
           "simulation": ["simulate", "--vertices", "60", "--steps", "100000", "--threads",
                          ",".join(map(str, range(1, 4000)))],
           "analysis": ["analyze", "--scale", "8", "--runs", "1", "--writers", "0,1", "--duration",
                        "100000"]}


def under_way(*words, **options):
    process = subprocess.Popen([BINARY, *map(str, words)], stderr=subprocess.PIPE, text=True,
                               start_new_session=True, **options)
    # An analysis announces a step before it takes it, so its first results come with its second.
    assert any(re.match(r"\[\d+/\d+\] (?!0 writers)", line) for line in process.stderr)
    return process


@pytest.mark.parametrize("kind", QUICK)
def test_out_writes_through_a_dangling_link_and_replaces_nothing_unasked(tmp_path, kind):
    link, target = tmp_path / "link.json", tmp_path / "target.json"
    link.symlink_to(target.name)
    process = graphbench(*QUICK[kind], "--out", link)
    assert (process.returncode, process.stdout) == (0, "")
    document = checked(target.read_text())
    assert document["kind"] == kind and document["complete"] and document["results"]
    assert link.is_symlink() and sorted(tmp_path.iterdir()) == [link, target]

    assert "--overwrite" in graphbench(*QUICK[kind], "--out", link).stderr
    assert checked(target.read_text()) == document


@pytest.mark.parametrize("kind", ENDLESS)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_command_prints_what_it_has(tmp_path, kind, number):
    with open(tmp_path / "out.json", "w") as out:
        process = under_way(*ENDLESS[kind], stdout=out)
    os.killpg(process.pid, number)
    process.communicate()
    document = checked((tmp_path / "out.json").read_text())
    assert (process.returncode, document["complete"]) == (128 + number, False)
    assert document["results"]


def test_a_file_has_one_writer_by_whatever_name(tmp_path):
    out, link = tmp_path / "out.json", tmp_path / "link.json"
    link.symlink_to(out)
    first = under_way(*ENDLESS["benchmark"], "--out", out)
    try:
        for words in ([*ENDLESS["benchmark"], "--resume"], [*QUICK["verify"], "--overwrite"]):
            second = graphbench(*words, "--out", link, timeout=60)
            assert second.returncode == 2 and "another graphbench is writing" in second.stderr
    finally:
        first.kill()
        first.communicate()
    assert graphbench(*QUICK["verify"], "--overwrite", "--out", out).returncode == 0


def test_of_sweeps_started_together_one_gets_the_file(tmp_path):
    for attempt in range(10):
        out = tmp_path / f"{attempt}.json"
        rivals = [start(*SMALL, "--runs", "1", "--seed", seed, "--out", out) for seed in "01"]
        statuses = [rival.wait() for rival in rivals]
        assert sorted(statuses) == [0, 2]
        assert checked(out.read_text())["plan"]["seed"] == statuses.index(0)


@pytest.mark.parametrize("kind", QUICK)
@pytest.mark.parametrize("stderr", ["closed", "unread"])
def test_results_do_not_need_standard_error(kind, stderr):
    reader, writer = os.pipe()
    os.close(reader)
    process = subprocess.run([BINARY, *QUICK[kind]], stdout=subprocess.PIPE, stderr=writer,
                             preexec_fn=(lambda: os.close(2)) if stderr == "closed" else None)
    os.close(writer)
    assert process.returncode == 0 and checked(process.stdout)["complete"]


def test_when_ctrl_c_also_ends_the_reader_the_results_go_to_a_temporary_file(tmp_path):
    process = under_way(*ENDLESS["benchmark"], stdout=subprocess.PIPE,
                        env={**os.environ, "TMPDIR": str(tmp_path)})
    process.stdout.close()
    os.killpg(process.pid, signal.SIGINT)
    messages = process.stderr.read()
    [saved] = tmp_path.iterdir()
    assert process.wait() == 128 + signal.SIGINT and f"are in {saved}" in messages
    assert all_runs(checked(saved.read_text())["results"])


def test_resume_does_just_the_runs_that_are_missing(tmp_path):
    out = tmp_path / "out.json"
    words = [*QUICK["benchmark"], "--threads", "2", "--stall", "1", "--out", out, "--resume"]
    graphbench(*words)
    document = json.loads(out.read_text())
    runs = document["results"][0]["runs"]
    del runs[0]
    out.write_text(json.dumps(document))
    assert graphbench(*words).returncode == 0
    first, *others = all_runs(checked(out.read_text())["results"])
    assert first["index"] == 0 and others == runs


def test_resume_refuses_what_it_would_have_to_drop_or_guess(tmp_path):
    out = tmp_path / "out.json"
    words = [*QUICK["benchmark"], "--out", out, "--resume"]
    graphbench(*words)
    whole = out.read_text()
    for text, cause in [(whole.replace('"index":1', '"index":0'), "twice"),
                        (whole.replace('"index":1', '"index":3'), "beyond its plan"),
                        (whole.replace('"index":1', '"index":1.5'), "damaged"),
                        (whole.replace('"valid":true', '"valid":false'), "contradicts"),
                        (whole.replace('"impl": "owf-woh"', '"impl": "nb"'), "its plan lacks"),
                        ('{"schema_version":' + "[" * 10 ** 6 + "]" * 10 ** 6 + "}", "too deeply")]:
        out.write_text(text)
        process = graphbench(*words)
        assert (process.returncode, out.read_text() == text) == (2, True)
        assert cause in process.stderr


def test_histories_and_results_cannot_share_a_file(tmp_path):
    process = graphbench(*QUICK["verify"], "--out", "x", "--histories", "./x", cwd=tmp_path)
    assert process.returncode == 2 and "the same file" in process.stderr


def test_out_may_name_a_descriptor(tmp_path):
    with open(tmp_path / "out.json", "w") as out:
        process = graphbench(*QUICK["benchmark"], "--out", f"/dev/fd/{out.fileno()}",
                             pass_fds=[out.fileno()])
    [written] = tmp_path.iterdir()
    assert process.returncode == 0 and checked(written.read_text())["complete"]


def test_a_command_that_is_stuck_yields_to_repeated_signals(tmp_path):
    os.mkfifo(tmp_path / "unread")
    process = under_way(*QUICK["verify"], "--out", tmp_path / "unread")
    assert eventually(lambda: process.terminate() or process.poll()) == -signal.SIGTERM
