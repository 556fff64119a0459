"""Makes several builds take turns. harness/sweep/referee.hpp has the other side."""

import socket
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from .driver import document_from, start_program
from .model import Document

LONGEST_FOLDER = 70  # A socket's whole path must fit in 108 bytes.


def run_in_turns(binaries: Sequence[str], options: Sequence[str]) -> list[Document]:
    """Runs them all with `options`, which must include --turns. The first has the first turn."""
    parent = None if len(tempfile.gettempdir().encode()) < LONGEST_FOLDER else "/tmp"
    with ExitStack() as stack:
        path = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=parent)), "referee")
        listener = stack.enter_context(socket.socket(socket.AF_UNIX))
        listener.bind(str(path))
        listener.listen()
        listener.settimeout(0.1)
        started, links = [], []
        for binary in binaries:
            # Files, because nobody would read a pipe while the turns last.
            output, messages = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(2))
            process = stack.enter_context(
                start_program(binary, [*options, "--referee", str(path)], output, messages))
            started.append((binary, process, output, messages))
            if link := _accept(listener, process):
                links.append(stack.enter_context(link))

        while links:
            links = [link for link in links if _give_turn(link)]

        documents = []
        for binary, process, output, messages in started:
            status = process.wait()
            output.seek(0)
            messages.seek(0)
            documents.append(document_from(binary, subprocess.CompletedProcess(
                process.args, status, output.read(), messages.read())))
    return documents


def _accept(listener: socket.socket, process: subprocess.Popen[bytes]) -> socket.socket | None:
    """None if the process ends first, as it does on bad usage."""
    while process.poll() is None:
        with suppress(TimeoutError):
            return listener.accept()[0]
    return None


def _give_turn(link: socket.socket) -> bool:
    """Whether the sweep wants another."""
    try:
        link.send(b".", socket.MSG_NOSIGNAL)
        return bool(link.recv(1))
    except ConnectionError:
        return False
