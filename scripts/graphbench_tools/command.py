"""What the tools share at the command line: messages, usage errors and exit statuses."""

from __future__ import annotations

import argparse
import io
import signal
import sys
from pathlib import Path
from typing import Callable, NoReturn

EXIT_DONE = 0
EXIT_CHECK_FAILED = 1
EXIT_BAD_INPUT = 2


class InputError(Exception):
    """Something that the user can put right. Its text is the whole of what they are told."""


class Parser(argparse.ArgumentParser):
    """Reports bad usage in one line, and keeps the layout of the help's examples."""

    def __init__(self, description: str = "", epilog: str | None = None,
                 usage: str | None = None) -> None:
        super().__init__(description=description, epilog=epilog, usage=usage, allow_abbrev=False,
                         formatter_class=argparse.RawDescriptionHelpFormatter)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see --help)")


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal would act on or UTF-8 cannot hold."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def say(message: str) -> None:
    print(printable(f"{Path(sys.argv[0]).stem}: {message}"), file=sys.stderr)


def run(main: Callable[[], int]) -> int:
    """Calls `main`, and turns what is not a fault of the program into a line and a status."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # End quietly under `| head`.
    for number in (signal.SIGTERM, signal.SIGHUP):
        # As an exception, so that a program that the tool has started is stopped too.
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda caught, _: sys.exit(128 + caught))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Exports must not depend on the locale.
    try:
        status = main()
        sys.stdout.flush()
        return status
    except InputError as error:
        say(str(error))
    except OSError as error:
        say(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return EXIT_BAD_INPUT
