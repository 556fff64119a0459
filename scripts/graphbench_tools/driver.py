"""Runs a graphbench executable and reads its results."""

import json
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from .command import EXIT_BAD_INPUT, EXIT_CHECK_FAILED, EXIT_DONE, InputError
from .model import Document
from .reader import parse_document

ROOT = Path(__file__).resolve().parents[2]  # In a checkout; an installed tool has none.

Stream = IO[bytes] | int | None


class BadUsage(InputError):
    """The program has refused its options or its input."""


@contextmanager
def start_program(binary: str, options: Sequence[str], output: Stream,
                  messages: Stream) -> Iterator[subprocess.Popen[bytes]]:
    """If this tool is interrupted meanwhile, the program is stopped and waited for."""
    # A bare name is looked for in the working directory before the PATH.
    words = [str(Path(binary).absolute()) if Path(binary).is_file() else binary, *options]
    try:
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=messages)
    except OSError as error:
        raise InputError(f"cannot run {binary}: {error.strerror}") from None
    try:
        yield process
    except BaseException:
        process.terminate()
        process.communicate()
        raise


def run_program(binary: str, options: Sequence[str],
                captures: bool = True) -> subprocess.CompletedProcess[bytes]:
    pipe = subprocess.PIPE if captures else None
    with start_program(binary, options, pipe, pipe) as process:
        output, messages = process.communicate()
    return subprocess.CompletedProcess(process.args, process.returncode, output, messages)


def run_driver(binary: str, options: Sequence[str]) -> Document:
    return document_from(binary, run_program(binary, options))


def document_from(binary: str, process: subprocess.CompletedProcess[bytes]) -> Document:
    # After a failed run the JSON is still whole, and it says what went wrong.
    if process.returncode != EXIT_DONE and not (process.returncode == EXIT_CHECK_FAILED
                                                and process.stdout):
        raise _failure(binary, process)
    return parse_document(process.stdout, f"the output of {binary}")


def ask(binary: str, options: Sequence[str]) -> Any:
    """The JSON that the program prints. It must succeed."""
    process = run_program(binary, options)
    if process.returncode != EXIT_DONE:
        raise _failure(binary, process)
    return json.loads(process.stdout)


def _failure(binary: str, process: subprocess.CompletedProcess[bytes]) -> InputError:
    status = process.returncode
    ending = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
    lines = process.stderr.decode(errors="replace").strip().splitlines()
    reasons = [line for line in lines if "FAILED" in line] or lines[-1:]
    kind = BadUsage if status == EXIT_BAD_INPUT else InputError
    return kind(": ".join([f"{binary} {ending}", *reasons]))
