"""Runs experiments into a directory. What is done, and what has failed, is known from the results
files alone, so it stays known however often a run is killed and begun again."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..command import EXIT_CHECK_FAILED, EXIT_DONE, say
from ..driver import ask, run_program
from ..model import Document
from ..names import PRINTED_IMPLS
from ..reader import read_document
from .experiments import Experiment, Protocol, sweeps

PROGRAM = "./graphbench"
REPORT_SECONDS = 20


def heading(text: str) -> None:
    print(f"\n== {text}", flush=True)


def as_time(seconds: float) -> str:
    hours, minutes = divmod(math.ceil(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def has_failed(document: Document) -> bool:
    """The printed graphs are run to show their wrong answers, so only their crashes count."""
    return any([
        *(cell.has_unexpected_failures for cell in (*document.cells, *document.controls)),
        *(entry.impl not in PRINTED_IMPLS or entry.reason != "not linearizable"
          for entry in document.verifications if entry.violations),
        document.failed_projections, document.failed_progress,
        document.analysis and document.analysis.failures])


@dataclass(frozen=True)
class Runner:
    results: Path

    def to_do(self, experiments: Sequence[Experiment]) -> list[Experiment]:
        """A check can only start afresh, and must not if that would erase a failure."""
        return [one for one in experiments if not (found := self._read(one))
                or not found.complete and (one.is_benchmark or not has_failed(found))]

    def run(self, experiment: Experiment, remark: str = "") -> None:
        """A failed run or check stops nothing. An interruption or bad input ends the process."""
        heading(f"Running {experiment.name}{remark}")
        status = run_program(PROGRAM, self._words(experiment), captures=False).returncode
        if status not in (EXIT_DONE, EXIT_CHECK_FAILED):
            sys.exit(status if status > 0 else 128 - status)
        found = self._read(experiment)
        if status and found and found.complete and not has_failed(found):
            say("the printed graphs gave wrong answers, as expected; see docs/erratum.md")

    def _file(self, experiment: Experiment) -> Path:
        return self.results / f"{experiment.name}.json"

    def _read(self, experiment: Experiment) -> Document | None:
        path = self._file(experiment)
        return read_document(path) if path.exists() and path.stat().st_size else None

    def _words(self, experiment: Experiment) -> list[str]:
        return [*experiment.options.split(), "--out", str(self._file(experiment)),
                "--resume" if experiment.is_benchmark else "--overwrite"]


@dataclass(frozen=True)
class Reproduction(Runner):
    protocol: Protocol

    @cached_property
    def _available(self) -> list[str]:
        return [entry["impl"] for entry in ask(PROGRAM, ["list", "--json"]) if entry["available"]]

    def sweeps(self, mix: str = "all") -> list[Experiment]:
        return sweeps(self.protocol, self._available, mix)

    def seconds_for(self, experiment: Experiment, is_run_here: bool = True) -> float:
        if experiment.seconds is not None:
            return experiment.seconds
        # Another kind of machine could not resume the file.
        words = self._words(experiment) if is_run_here else experiment.options.split()
        return float(ask(PROGRAM, [*words, "--dry-run", "--json"])["estimated_seconds"])

    def plan(self, experiments: Sequence[Experiment]) -> dict[Experiment, float]:
        """Prints those that are still to do, and returns their seconds."""
        seconds = {}
        for experiment in self.to_do(experiments):
            seconds[experiment] = self.seconds_for(experiment)
            print(f"{experiment.name}: about {as_time(seconds[experiment])}", flush=True)
        print(f"In all: about {as_time(sum(seconds.values()) + REPORT_SECONDS)} on this machine, "
              "if it is idle.")
        return seconds

    def judge(self, experiments: Sequence[Experiment]) -> int:
        """Names those that failed or did not finish, and returns the exit status."""
        status = EXIT_DONE
        for experiment in experiments:
            found = self._read(experiment)
            if found and has_failed(found):
                say(f"a run or a check failed in {self._file(experiment)}")
            elif not found or not found.complete:
                say(f"'{experiment.name}' did not finish. To go on: {self.resume_command}")
            else:
                continue
            status = EXIT_CHECK_FAILED
        return status

    def write_report(self) -> int:
        heading("Writing the report")
        files = sorted(map(str, self.results.glob("*.json")))
        process = run_program("scripts/report", [*files, "--out", str(self._plots)], captures=False)
        if process.returncode == EXIT_DONE:
            self.print_places()
        return process.returncode

    def print_places(self) -> None:
        print(f"\nResults: {self.results}\nReport:  {self._plots / 'report.html'}")

    @property
    def resume_command(self) -> str:
        return f"scripts/reproduce --resume {self.results}"

    @property
    def _plots(self) -> Path:
        return Path("plots/local", self.results.name)
