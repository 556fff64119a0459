"""The reproduce command: its options and the order of work. reproduction/ has the experiments."""

import argparse
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from .command import EXIT_DONE, InputError, Parser
from .driver import ROOT
from .reproduction import slurm
from .reproduction.experiments import Protocol, checks
from .reproduction.runner import Reproduction, as_time, heading

USAGE = "scripts/reproduce [OPTIONS] [--slurm [--] [SBATCH OPTIONS]]"

DESCRIPTION = """\
Builds graphbench, checks the graphs, runs the paper's experiment and writes a report.
Results go to results/local/NAME/, and the report and figures to plots/local/NAME/."""

EXAMPLE = "example: scripts/reproduce --full --slurm -- --partition=broadwell --account=graphs"


def main(arguments: Sequence[str]) -> int:
    options = _options(arguments)
    os.chdir(ROOT)
    results = options.resume or Path(time.strftime(f"results/local/{options.size}-%Y%m%d-%H%M%S"))
    reproduction = Reproduction(results,
                                Protocol(options.size, options.duration, int(options.vertices)))
    if options.task:
        return slurm.run_task(reproduction, options.task)
    if options.slurm and not options.dry_run:
        slurm.require_usable(options.sbatch, results)

    heading("Building")
    for command in (["scripts/install-packages", "build", "report"], ["scripts/build"]):
        if status := subprocess.call(command):
            sys.exit(status)
    heading("The plan")
    experiments = [*checks(reproduction.protocol), *reproduction.sweeps()]
    tasks = slurm.plan_tasks(reproduction) if options.slurm else {}
    seconds = {} if options.slurm else reproduction.plan(experiments)
    if options.dry_run:
        return EXIT_DONE

    results.mkdir(parents=True, exist_ok=True)
    saved = [*_protocol_words(options), "--", *options.sbatch]
    (results / "options").write_text("".join(f"{word}\n" for word in saved))
    print(f"An interruption keeps what is finished. To go on: {reproduction.resume_command}")
    if options.slurm:
        return slurm.submit(reproduction, tasks, options.sbatch, not options.no_wait)
    for experiment in list(seconds):
        reproduction.run(experiment, f"; about {as_time(sum(seconds.values()))} to go")
        del seconds[experiment]
    return reproduction.write_report() or reproduction.judge(experiments)


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    options = _parse(arguments)
    if options.resume and (options.resume / "options").is_file():
        begun = _parse((options.resume / "options").read_text().splitlines())
        begun_with = _protocol_words(begun)
        options = _parse(arguments, begun)
        if _protocol_words(options) != begun_with:
            raise InputError(f"--resume: {options.resume} was begun with other options: "
                             + " ".join(begun_with))
    elif options.resume and options.resume.name.startswith("full-"):
        options.size = "full"  # Release 1.1 saved no options.
    if options.sbatch and not options.slurm:
        raise InputError(f"unknown option '{options.sbatch[0]}'; those of sbatch need --slurm")
    return options


def _protocol_words(options: argparse.Namespace) -> list[str]:
    """What a resumed run must share with its beginning."""
    return [*[f"--{options.size}"] * (options.size != "quick"),
            *["--duration", options.duration] * bool(options.duration),
            "--vertices", options.vertices, *["--slurm"] * options.slurm]


def _parse(words: Sequence[str], earlier: argparse.Namespace | None = None) -> argparse.Namespace:
    parser = Parser(DESCRIPTION, EXAMPLE, USAGE)
    parser.set_defaults(size=Protocol.size, sbatch=[])
    parser.add_argument("--full", dest="size", action="store_const", const="full",
                        help="the paper's protocol: 1, 10, 20 ... 70 threads, five runs of 20 s")
    parser.add_argument("--reference", dest="size", action="store_const", const="reference",
                        help="those threads with runs of 2 s, one cell at 20 s, and the other "
                             "sweeps as short as by default")
    parser.add_argument("--duration", metavar="SECONDS", type=_like("[0-9.][0-9.e-]*", "seconds"),
                        help="of every timed run, in place of the protocol's")
    parser.add_argument("--vertices", metavar="N", type=_like("[1-9][0-9]{0,9}", "a count"),
                        default=str(Protocol.vertices),
                        help="of the initial graph, in place of the paper's %(default)s")
    parser.add_argument("--resume", metavar="DIR", type=_directory,
                        help="go on with the interrupted run in DIR, with the options that it had")
    parser.add_argument("--dry-run", action="store_true",
                        help="build, say how long the rest would take, and stop")
    parser.add_argument("--slurm", action="store_true",
                        help="run on whole nodes of a Slurm cluster, and wait for the report")
    parser.add_argument("--no-wait", action="store_true",
                        help="with --slurm, return once the jobs are submitted")
    # How a Slurm job calls this command.
    parser.add_argument("--task", choices=[*map(str, range(len(slurm.TASKS))), "report"],
                        help=argparse.SUPPRESS)
    if "--slurm" in words and "--" not in words[:words.index("--slurm")]:
        parser.parse_args(words[:words.index("--slurm")])  # Only later words may be sbatch's.
    split = words.index("--") if "--" in words else len(words)
    options, unknown = parser.parse_known_args(words[:split], earlier)
    options.sbatch = [*options.sbatch, *unknown, *words[split + 1:]]
    return options


def _like(pattern: str, meaning: str) -> Callable[[str], str]:
    def checked(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise argparse.ArgumentTypeError(f"takes {meaning}, not {text!r}")
        return text

    return checked


def _directory(text: str) -> Path:
    if not text or not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"takes a directory under results/local/, not {text!r}")
    return Path(text).resolve()
