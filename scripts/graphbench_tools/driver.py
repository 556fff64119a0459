"""Runs a graphbench executable and reads its results."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from .command import EXIT_CHECK_FAILED, EXIT_DONE, InputError
from .model import Document
from .reader import parse_document


def run_driver(binary: str, options: Sequence[str]) -> Document:
    # A bare name is looked for in the working directory before the PATH.
    program = str(Path(binary).absolute()) if Path(binary).is_file() else binary
    try:
        process = subprocess.run([program, *options], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise InputError(f"cannot run {binary}: {error.strerror}") from None
    status = process.returncode
    # After a failed run the JSON is still whole, and it says what went wrong.
    if status == EXIT_DONE or (status == EXIT_CHECK_FAILED and process.stdout):
        return parse_document(process.stdout, f"the output of {binary}")
    ending = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
    last_words = process.stderr.decode(errors="replace").strip().splitlines()[-1:]
    raise InputError(": ".join([f"{binary} {ending}", *last_words]))
