"""The scripts `semigroup`, `coordinator` and `worker`.

Each runs its program in the script's own process, so a scheduler's signals need no passing on.
"""

import os
import signal
import sys

from . import _native


def _run(name: str) -> int:
    # Undo what Python did at its start. It leaves SIGINT alone if that was ignored, and it ignores
    # SIGPIPE, as Rust does.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # As Rust does: a closed standard stream must not become the first file that is opened.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    return _native.run_program(name, sys.executable, sys.argv)


def semigroup() -> int:
    """Counts, lists and examines on this machine."""
    return _run("semigroup")


def coordinator() -> int:
    """Runs a job on a cluster."""
    return _run("coordinator")


def worker() -> int:
    """Counts for a coordinator."""
    return _run("worker")
