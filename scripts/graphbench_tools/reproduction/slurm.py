"""scripts/reproduce --slurm: a job array on whole nodes, then a job that writes the report.

The report compares graphs and thread counts within a mix, and never one mix with another. So a task
takes one mix of every sweep, and no ratio has its two sides on different nodes.
"""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from ..command import EXIT_CHECK_FAILED, EXIT_DONE, InputError, say
from ..driver import ROOT, run_program
from ..names import PAPER_MIXES
from .experiments import Experiment, checks
from .runner import Reproduction, as_time

TASKS = ("checks", *PAPER_MIXES)  # By index in the array.


def require_usable(options: Sequence[str], results: Path) -> None:
    if not shutil.which("sbatch"):
        raise InputError("--slurm needs sbatch, which is not on the PATH")
    for option in options:
        if option.startswith(("-a", "--array", "--wrap")):
            raise InputError(f"--slurm sets sbatch's {option} itself")
    # The file has a line for each job, as sbatch prints it: "ID" or "ID;CLUSTER".
    jobs = results / "jobs"
    for line in jobs.read_text().split() if jobs.exists() else ():
        job, _, cluster = line.partition(";")
        queue = run_program("squeue", ["--noheader", "--format=%F", f"--user={os.getuid()}",
                                       *_on(cluster)])
        if queue.returncode or not job.isdigit():
            reason = queue.stderr.decode(errors="replace").strip() or "a job's id is unknown"
            raise InputError(f"--resume: squeue cannot tell whether its jobs have ended "
                             f"({reason}); if they have, delete {jobs}")
        if job.encode() in queue.stdout.split():
            raise InputError("--resume: its jobs are still queued or running; see "
                             + " ".join(["scancel", *_on(cluster), job]))


def plan_tasks(reproduction: Reproduction) -> dict[int, float]:
    """Prints the tasks that have work left, and returns their seconds by index."""
    tasks = {}
    timed: dict[str, float] = {}  # A sweep takes about as long in one mix as in another.
    for index, task in enumerate(TASKS):
        if not (left := reproduction.to_do(_experiments(reproduction, task))):
            continue
        names = {one.name.partition(".")[0]: one for one in left}
        for name, experiment in names.items():
            timed[name] = timed.get(name) or reproduction.seconds_for(experiment, is_run_here=False)
        tasks[index] = sum(timed[name] for name in names)
        print(f"Task {index}, {task}: at most about {as_time(tasks[index])} on a node like this")
    return tasks


def submit(reproduction: Reproduction, tasks: dict[int, float], options: Sequence[str],
           waits: bool) -> int:
    results = reproduction.results
    (results / "jobs").write_text("")
    # These would keep sbatch from printing the job's id.
    options = [word for word in options if not re.fullmatch("-Q+|--qui(et?)?", word)]
    after_tasks = []
    if tasks:
        minutes = int(1.5 * max(tasks.values()) / 60) + 15
        script = _job_script(results, '"$SLURM_ARRAY_TASK_ID"', "--job-name=graphbench",
                             "--exclusive", "--output=task-%a.log", f"--time={minutes}")
        line, _ = _sbatch(results, script, [*options, f"--array={','.join(map(str, tasks))}"])
        array, _, cluster = line.partition(";")
        if not array.isdigit():
            raise InputError("sbatch did not take the job array, or did not print its id")
        after_tasks = [f"--dependency=afterany:{array}", *_on(cluster)]
        print(f"Submitted the job array {array}. Its logs are {results}/task-*.log.")

    if waits:
        print("Waiting for the report. The jobs go on if you press Ctrl-C or log out.", flush=True)
    script = _job_script(results, "report", "--job-name=graphbench-report", "--output=report.log",
                         "--time=15")
    _, status = _sbatch(results, script, [*options, *after_tasks, *["--wait"] * waits])
    if status:
        say(f"the report's job was refused, or ended in failure; see {results}/report.log")
    has_failed = waits and reproduction.judge(_experiments(reproduction, *TASKS))
    reproduction.print_places()
    return EXIT_CHECK_FAILED if status or has_failed else EXIT_DONE


def run_task(reproduction: Reproduction, task: str) -> int:
    """Inside a job. `task` is an index of the array, or "report"."""
    if task == "report":
        status = reproduction.judge(_experiments(reproduction, *TASKS))
        return reproduction.write_report() or status
    name = TASKS[int(task)]
    print(f"Task {name} on {os.uname().nodename}, with {len(os.sched_getaffinity(0))} CPUs")
    experiments = _experiments(reproduction, name)
    for experiment in reproduction.to_do(experiments):
        reproduction.run(experiment)
    return reproduction.judge(experiments)


def _experiments(reproduction: Reproduction, *tasks: str) -> list[Experiment]:
    return [experiment for task in tasks for experiment in
            (checks(reproduction.protocol) if task == "checks" else reproduction.sweeps(task))]


def _on(cluster: str) -> list[str]:
    return [f"--clusters={cluster}"] if cluster else []


def _job_script(results: Path, task: str, *directives: str) -> str:
    """The user's options and SBATCH_ variables override directives."""
    command = shlex.join([str(ROOT / "scripts/reproduce"), "--resume", str(results.absolute())])
    lines = [f"#SBATCH {directive}"
             for directive in ("--nodes=1", "--ntasks=1", "--open-mode=append", *directives)]
    return "\n".join(["#!/usr/bin/env bash", *lines, f"exec {command} --task {task}\n"])


def _sbatch(results: Path, script: str, options: Sequence[str]) -> tuple[str, int]:
    """Returns the job's line in `jobs`, and sbatch's status. Logs go beside the results."""
    with open(results / "jobs", "a+") as jobs:
        start = jobs.tell()
        # Straight into the file, so that the id is there even if this process is killed.
        status = subprocess.run(["sbatch", "--parsable", *options], input=script, text=True,
                                stdout=jobs, cwd=results).returncode
        jobs.seek(start)
        line = jobs.read().strip()
        if not line and not status:
            print("unknown", file=jobs)
    return line, status
