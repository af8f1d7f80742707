"""Times the installed package, and exits 1 if it misses a target.

    python python/benches/speed.py [--command PATH]

PATH is a `semigroup` to compare with: by default, the one beside this Python. Each time is the
best of some runs, which alternate where two things are compared.
"""

from __future__ import annotations

import argparse
import os
import resource
import signal
import subprocess
import sys
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from time import perf_counter, sleep

import gapcount

RUNS = 3
GENUS = 30
IMPORT = "from time import *; t = perf_counter(); import gapcount; print(perf_counter() - t)"


def best(*tasks: Callable[[], object]) -> list[float]:
    """The least wall time of each."""

    def seconds(task: Callable[[], object]) -> float:
        began = perf_counter()
        task()
        return perf_counter() - began

    rounds = [[seconds(task) for task in tasks] for _ in range(RUNS)]
    return [min(times) for times in zip(*rounds)]


def report(what: str, figure: str, target: str = "", is_met: bool = True) -> bool:
    """Prints one line."""
    print(f"{what:<34}{figure:<48}{target}{'' if is_met else ': MISSED'}", flush=True)
    return is_met


def against_command(command: str, call: Callable[[], object], options: str) -> bool:
    """A call and the command that prints the same, on every core."""
    words = [command, "count", *options.split()]
    ours, theirs = best(call, lambda: subprocess.run(words, check=True, capture_output=True))
    figure = f"{ours:.3f} s against {theirs:.3f} s: {ours / theirs:.3f}"
    return report(options, figure, "at most 1.05", ours <= 1.05 * theirs)


def add_frobenius_numbers(genus: int) -> int:
    """A loop that reads an attribute of each semigroup."""
    total = 0
    for semigroup in gapcount.semigroups(genus=genus, progress=False):
        total += semigroup.frobenius
    return total


def peak_mebibytes() -> float:
    """Of this process so far, on Linux."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def iterating() -> list[bool]:
    """It comes first, so that the peak of memory is its own."""
    long_list = gapcount.semigroups(genus=GENUS + 6, progress=False)
    deque(islice(long_list, 2_000_000), maxlen=0)
    before = peak_mebibytes()
    deque(islice(long_list, 10_000_000), maxlen=0)
    after = peak_mebibytes()
    long_list.close()
    (time,) = best(lambda: add_frobenius_numbers(GENUS))
    rate = gapcount.count(genus=GENUS) / time / 1e6
    memory = f"{before:.0f} MiB after 2 million, {after:.0f} MiB after 12"
    return [
        report(f"loop over genus {GENUS}", f"{rate:.2f} million a second", "at least 1", rate >= 1),
        report(f"peak memory at genus {GENUS + 6}", memory, "within 8 MiB", after <= before + 8),
    ]


def function_against_expression() -> None:
    """The same question both ways, on one thread and a reader."""
    genus = GENUS - 3

    def count(where: str | Callable[[gapcount.NumericalSemigroup], bool]) -> int:
        return gapcount.count(genus=genus, where=where, threads=1, progress=False)

    function, expression = best(lambda: count(lambda s: s.t > s.e), lambda: count("t > e"))
    each = [1e9 * time / gapcount.count(genus=genus) for time in (function, expression)]
    figure = f"{each[0]:.0f} ns against {each[1]:.1f} ns: {function / expression:.0f} times"
    report(f"t > e as a function, genus {genus}", figure)


def interrupting() -> bool:
    """Each call is interrupted while it plans and while it counts, and all its threads must end."""
    calls: list[Callable[[], object]] = [
        lambda: gapcount.count(genus=110),
        lambda: gapcount.table(genus=70, by="weight"),
        lambda: gapcount.count(genus=110, shard=(0, 100_000)),
        lambda: gapcount.sample(genus=110),
        lambda: gapcount.eliahou(genus=300),
        lambda: gapcount.estimate(genus=110, seconds=3600),
        lambda: gapcount.polynomial(genus=16),
        lambda: gapcount.count(genus=70, where=bool, progress=False),
    ]

    def delay(call: Callable[[], object], after: float) -> float:
        signal.setitimer(signal.ITIMER_REAL, after)
        due = perf_counter() + after
        with suppress(KeyboardInterrupt), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            call()
        while len(os.listdir("/proc/self/task")) > 1:
            sleep(0.005)
        return perf_counter() - due

    signal.signal(signal.SIGALRM, signal.default_int_handler)
    worst = max(delay(call, after) for call in calls for after in (0.1, 1.0))
    return report(f"Ctrl-C, worst of {len(calls)} calls", f"{worst:.2f} s", "under 1 s", worst < 1)


def importing() -> bool:
    """In a new interpreter each time."""
    words = [sys.executable, "-c", IMPORT]
    time = 1000 * min(float(subprocess.check_output(words)) for _ in range(10))
    return report("import gapcount", f"{time:.1f} ms", "under 50 ms", time < 50)


def main() -> int:
    """Runs them all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default=str(Path(sys.executable).with_name("semigroup")))
    command = parser.parse_args().command
    met = [
        *iterating(),
        against_command(command, lambda: gapcount.count(genus=68, progress=False), "--genus 68"),
        against_command(
            command,
            lambda: gapcount.table(genus=38, by=["type", "e-t"], progress=False),
            "--genus 38 --by type,e-t",
        ),
        interrupting(),
        importing(),
    ]
    function_against_expression()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
