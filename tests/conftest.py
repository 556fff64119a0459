"""Gives the programs under test the same signals however pytest was started."""

import signal

import pytest


@pytest.fixture(autouse=True, scope="session")
def default_signals():
    """A background job ignores SIGINT, nohup ignores SIGHUP, and their children inherit that."""
    for number in signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTERM:
        if signal.getsignal(number) == signal.SIG_IGN:
            # Unlike SIG_IGN, a handler is not inherited, so pytest alone goes on ignoring it.
            signal.signal(number, lambda *_: None)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
