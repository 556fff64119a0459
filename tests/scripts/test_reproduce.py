"""scripts/reproduce in a copy of scripts/, with stand-ins for the programs that it calls."""

import os
import shutil
import subprocess

import pytest

# It notes each command that has an --out. It finds a violation in the one that names $FAIL_AT, and
# is interrupted in the one that names $STOP_AT.
GRAPHBENCH = """
case "$*" in
  list*) echo '[{"impl": "wf-hash", "available": true}, {"impl": "tbb", "available": false}]' ;;
  *--dry-run*) echo '{"estimated_seconds": 4080}' ;;
  *) echo "$*" >>calls
     found='' complete=true status=0
     if [[ -n $FAIL_AT && $* == *$FAIL_AT* ]]; then
       found='{"impl": "nb", "histories": 1, "violations": 1}' status=1
     fi
     if [[ -n $STOP_AT && $* == *$STOP_AT* ]]; then complete=false status=130; fi
     echo '{"schema_version": 1, "complete": '$complete', "results": ['"$found"']}' >"${*: -2:1}"
     exit $status ;;
esac"""

# It runs the job at once: an array's tasks in turn, and with $REQUEUE each a second time.
SBATCH = """
script=$(cat) tasks=none id=41
echo "$* $(grep '^#SBATCH' <<<"$script" | xargs)" >>"$PROJECT/submitted"
for word; do
  [[ $word == --array=* ]] && tasks=${word#*=}
  [[ $word == --clusters=* ]] && id='41;far'
done
for task in ${tasks//,/ }; do
  export SLURM_ARRAY_TASK_ID=$task
  bash -c "$script" >&2
  [[ -z $REQUEUE ]] || FAIL_AT='' STOP_AT='' bash -c "$script" >&2
done
[[ " $* " == *" -Q "* || -n $SILENT ]] || echo "$id" """

SQUEUE = """
[[ -z $SQUEUE_ERROR ]] || { echo "$SQUEUE_ERROR" >&2; exit 1; }
if [[ $* == *--clusters=far* ]]; then echo $QUEUED_FAR; else echo $QUEUED; fi"""


class Project:
    def __init__(self, root, scripts):
        self.root = root
        shutil.copytree(scripts, root / "scripts")
        (root / "bin").mkdir()
        for name, script in {"graphbench": GRAPHBENCH, "bin/sbatch": SBATCH, "bin/squeue": SQUEUE,
                             "scripts/build": "", "scripts/install-packages": "",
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

    def resume(self, *words, **options):
        return self.reproduce("--resume", self.results, *words, **options)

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
    project.reproduce("--full", "--duration", "0.5", STOP_AT="--keys steady", status=130)
    assert not project.lines("calls", "report")
    assert "other options" in project.resume("--duration", "1", status=2)
    project.resume()
    *sweeps, report = project.lines("calls")
    assert len(sweeps) == 5 and report == "report" and "--impl wf-hash " in sweeps[-1]
    assert all("--duration 0.5 " in sweep for sweep in sweeps)
    assert all(",60,70 " in sweep for sweep in sweeps if "--keys grow" not in sweep)
    assert not project.lines("calls", "--turns")


def test_the_reference_run_has_the_papers_grid_and_its_headline(project):
    project.reproduce("--reference", STOP_AT="--threads 56", status=130)
    project.resume()
    headline, paper, *others = project.lines("calls", "--resume")
    assert headline.startswith("--impl owf-woh --threads 56 --mix update --duration 20 ")
    threads = sorted({1, *range(10, 71, 10), len(os.sched_getaffinity(0))})
    assert f"--threads {','.join(map(str, threads))} --duration 2 --runs 5 " in paper
    assert len(others) == 5 and all("--turns auto " in sweep and " --duration 0." in sweep
                                    for sweep in others)


def test_the_model_is_checked_on_the_cells_that_run_in_parallel(project):
    project.reproduce("--vertices", "40")
    [host], [paper, _] = (project.lines("calls", words)
                          for words in ("--machine host", "--impl paper --control"))
    assert all("--vertices 40 --edges 10 " in line for line in (host, paper))
    simulated, timed = (line.partition("--threads ")[2].split()[0] for line in (host, paper))
    assert simulated == timed.rpartition(",")[0]


def test_an_interrupted_check_is_run_again(project):
    project.reproduce(STOP_AT="verify --seconds", status=130)
    project.resume()
    assert project.lines("calls", "verify --seconds")


@pytest.mark.parametrize("stop_at", ["verify --seconds", "progress"])
def test_a_failed_check_stays_failed(project, stop_at):
    project.reproduce(FAIL_AT="verify --seconds", STOP_AT=stop_at, status=130)
    assert "failed in" in project.resume(status=1)
    assert not project.lines("calls", "verify --seconds")


def test_the_estimate_is_a_sum_and_a_dry_run_writes_nothing(project):
    assert "In all: about 8 h 0" in project.reproduce("--dry-run")
    assert not (project.root / "results").exists()


def test_openmp_variables_do_not_choose_the_thread_counts(project):
    project.reproduce(OMP_NUM_THREADS="999")
    assert f",{2 * len(os.sched_getaffinity(0))} " in project.lines("calls", "--impl paper --c")[0]


def test_slurm_gets_whole_nodes_and_resubmits_only_what_was_killed(project):
    output = project.reproduce("--slurm", "--", "--partition=big", STOP_AT="--mix equal", status=1)
    assert "'paper.equal' did not finish" in output
    array, report = project.lines("submitted")
    assert all(word in array.split() for word in ["--partition=big", "--exclusive", "--nodes=1"])
    assert "--partition=big --dependency=afterany:41 " in report
    assert not project.lines("calls", "--shard")
    assert len(project.lines("calls", "--mix update --out")) == 6

    assert "scancel 41" in project.resume(QUEUED="41", status=2)
    project.resume()
    assert "--partition=big --array=2 " in project.lines("submitted")[0]
    assert project.lines("calls") == [*project.lines("calls", "--mix equal"), "report"]


def test_a_requeued_task_remembers_its_failed_check(project):
    output = project.reproduce("--slurm", FAIL_AT="verify --seconds", STOP_AT="progress",
                               REQUEUE="yes", status=1)
    assert "verify.json" in output and "did not finish" not in output


def test_jobs_are_looked_for_on_their_own_cluster(project):
    project.reproduce("--slurm", "--no-wait", "--", "--clusters=near,far", "-Q")
    assert "--dependency=afterany:41 --clusters=far " in project.lines("submitted")[1]
    assert "scancel --clusters=far 41" in project.resume(QUEUED_FAR="41", status=2)
    project.resume(QUEUED="41")


def test_no_second_writer_starts_while_the_first_may_be_alive(project):
    project.reproduce("--slurm", STOP_AT="verify", status=1)
    assert "no controller" in project.resume(SQUEUE_ERROR="no controller", status=2)
    assert "did not print its id" in project.resume(SILENT="yes", STOP_AT="verify", status=2)
    assert "cannot tell" in project.resume(status=2)
    assert not project.lines("submitted")


@pytest.mark.parametrize("words", ["--duration", "--duration soon", "--vertices 0", "--resume",
                                   "--partition=big", "-- --partition=big", "--slurm --array=1",
                                   "--ful --slurm"])
def test_bad_usage_is_one_line(project, words):
    [message] = project.reproduce(*words.split(), status=2).splitlines()
    assert message.startswith("reproduce: ")
