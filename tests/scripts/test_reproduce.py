"""scripts/reproduce in a copy of scripts/, with stand-ins for the programs that it calls."""

import os
import shutil
import subprocess

import pytest

# It notes each command but a dry run, and is interrupted at the one that names $STOP_AT.
GRAPHBENCH = """
case "$*" in
  list) echo 'wf-hash wait-free' ;;
  *--dry-run) echo '9 cells, 45 runs of 1 s to do: about 1 h 08 min, loading included' ;;
  *) echo "$*" >>calls
     [[ -n $STOP_AT && $* == *$STOP_AT* ]] && exit 130
     echo '{}' ;;
esac"""

# It runs the job at once: an array's tasks in turn.
SBATCH = """
script=$(cat) tasks=none
echo "$* $(grep '^#SBATCH' <<<"$script" | xargs)" >>"$PROJECT/submitted"
for word; do [[ $word == --array=* ]] && tasks=${word#*=}; done
for task in ${tasks//,/ }; do SLURM_ARRAY_TASK_ID=$task bash -c "$script" >&2; done
echo '41;cluster'"""


class Project:
    def __init__(self, root, scripts):
        self.root = root
        shutil.copytree(scripts, root / "scripts", ignore=shutil.ignore_patterns("graphbench_*"))
        (root / "bin").mkdir()
        for name, script in {"graphbench": GRAPHBENCH, "bin/sbatch": SBATCH,
                             "bin/squeue": "echo $QUEUED", "scripts/build": "",
                             "scripts/install-packages": "",
                             "scripts/report": "echo report >>calls"}.items():
            (root / name).write_text(f"#!/usr/bin/env bash\n{script}\n")
            (root / name).chmod(0o755)

    def reproduce(self, *words, status=0, **variables):
        for log in ("calls", "submitted"):
            (self.root / log).write_text("")
        path = f"{self.root}/bin:{os.environ['PATH']}"
        process = subprocess.run(
            [self.root / "scripts/reproduce", *words], capture_output=True, text=True,
            env={**os.environ, "PATH": path, "PROJECT": str(self.root), **variables})
        assert process.returncode == status, process.stderr
        return process.stdout + process.stderr

    def lines(self, log, containing=""):
        return [line for line in (self.root / log).read_text().splitlines() if containing in line]

    @property
    def results(self):
        [directory] = (self.root / "results/local").iterdir()
        return directory


@pytest.fixture
def project(tmp_path, scripts):
    return Project(tmp_path / "a checkout", scripts)


def test_a_resumed_run_keeps_its_options(project):
    project.reproduce("--full", "--duration", "0.5", STOP_AT="steady", status=130)
    assert not project.lines("calls", "report")
    assert "other options" in project.reproduce("--resume", project.results, "--duration", "1",
                                                status=2)
    project.reproduce("--resume", project.results)
    assert not project.lines("calls", "verify")
    sweeps = project.lines("calls", "--resume")
    assert len(sweeps) == 5 and project.lines("calls")[-1] == "report"
    assert all("--duration 0.5 " in sweep and ",60,70 " in sweep for sweep in sweeps)


def test_the_reference_run_has_the_papers_grid_and_its_headline(project):
    project.reproduce("--reference", STOP_AT="--threads 56", status=130)
    project.reproduce("--resume", project.results)
    assert project.lines("calls", "--impl owf-woh --threads 56 --mix update --duration 20 ")
    paper, *others = project.lines("calls", "--resume")
    threads = sorted({1, *range(10, 71, 10), len(os.sched_getaffinity(0))})
    assert f"--threads {','.join(map(str, threads))} --duration 2 --runs 5 " in paper
    assert len(others) == 4 and all("--duration 0.15 " in sweep for sweep in others)


def test_an_interrupted_check_is_run_again(project):
    project.reproduce(STOP_AT="verify", status=130)
    project.reproduce("--resume", project.results)
    assert project.lines("calls", "verify")


def test_the_estimate_is_a_sum_and_a_dry_run_writes_nothing(project):
    assert "In all: about 5 h 4" in project.reproduce("--dry-run")
    assert not (project.root / "results").exists()


def test_openmp_variables_do_not_choose_the_thread_counts(project):
    project.reproduce(OMP_NUM_THREADS="999")
    assert f",{2 * len(os.sched_getaffinity(0))} " in project.lines("calls", "--resume")[0]


def test_slurm_gets_whole_nodes_and_resubmits_only_what_was_killed(project):
    output = project.reproduce("--slurm", "--", "--partition=big", STOP_AT="--mix equal", status=1)
    assert "'equal' did not finish" in output
    array, report = project.lines("submitted")
    assert all(word in array.split() for word in ["--partition=big", "--exclusive", "--nodes=1"])
    assert "--partition=big --dependency=afterany:41 " in report
    assert not project.lines("calls", "--shard")
    assert len(project.lines("calls", "--mix update")) == 5

    assert "scancel 41" in project.reproduce("--resume", project.results, QUEUED="41", status=2)
    project.reproduce("--resume", project.results)
    assert "--partition=big --array=2 " in project.lines("submitted")[0]
    assert project.lines("calls") == [*project.lines("calls", "--mix equal"), "report"]


@pytest.mark.parametrize("words", ["--duration", "--duration soon", "--vertices 0", "--resume",
                                   "--partition=big", "-- --partition=big", "--slurm --array=1"])
def test_bad_usage_is_one_line(project, words):
    [message] = project.reproduce(*words.split(), status=2).splitlines()
    assert message.startswith("reproduce: ")
