"""Each call here would take hours, or seconds at least, unless it were stopped."""

import os
import pty
import select
import signal
import subprocess
import sys
import threading
import time
import warnings

import pytest

import gapcount
from gapcount import GeneralizedSemigroup, NumericalSemigroup, count, semigroups

pytestmark = pytest.mark.filterwarnings("ignore:this job needs very roughly")

NEVER = "weight % 7 == 1 and wilf_number < 0"
# Each semigroup takes tens of millions of steps.
LONG = "sum((x + {}) / 3 for x in range(10^6) for y in range(10)) < 0"
ENDLESS = {
    "long expression": lambda: count(genus=40, where=LONG.format("weight")),
    "long expression in a list": lambda: next(semigroups(genus=40, where=LONG.format("weight"))),
    "long expression in a plan": lambda: gapcount.explain(genus=90, where=LONG.format("g")),
    "count": lambda: count(genus=110),
    "shard": lambda: count(genus=110, shard="1/3"),
    "table": lambda: gapcount.table(genus=70, by="weight"),
    "walk": lambda: count(genus=70, algorithm="seeds"),
    "family": lambda: count(frobenius=201, where="almost_symmetric and weight % 7 == 0"),
    "mean": lambda: gapcount.mean("weight", genus=70),
    "list": lambda: max(semigroups(genus=70), key=id),
    "rare match": lambda: next(semigroups(genus=70, where=NEVER)),
    "function": lambda: count(genus=70, where=bool),
    "sample": lambda: gapcount.sample(genus=110),
    "large sample": lambda: gapcount.sample(genus=40, size=10**7),
    "search": lambda: gapcount.eliahou(genus=300),
    "estimate": lambda: gapcount.estimate(genus=110, seconds=3600),
    "generalized": lambda: count(genus=45, dimension=2),
    "generalized list": lambda: max(semigroups(genus=40, dimension=3), key=id),
    "polynomial": lambda: gapcount.polynomial(genus=16),
}
# These end by themselves, so each must need many times the CPU time that `interrupt` waits for.
BOUNDED = {
    "multiple of an ideal": lambda: 10**6 * NumericalSemigroup(900_001, 990_007, 1_900_003).M,
    "oversemigroups": lambda: NumericalSemigroup(20, 21).oversemigroups(),
    "construction": lambda: NumericalSemigroup(range(10**7, 10**7 + 30)),
    "gaps": lambda: NumericalSemigroup(9_999, 10_000).gaps,
    "random": lambda: GeneralizedSemigroup.random(dimension=10, genus=20_000, seed=1),
}


def threads():
    return len(os.listdir("/proc/self/task"))


def interrupt(call):
    """Sends Ctrl-C once the call is at work. A Python thread sends it, so the GIL must be free."""
    ended = threading.Event()
    at_work = time.process_time() + 0.1

    def send():
        while not ended.wait(0.01):
            if time.process_time() > at_work:
                os.kill(os.getpid(), signal.SIGINT)
                return

    sender = threading.Thread(target=send)
    sender.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            call()
    finally:
        ended.set()
        sender.join()
    return caught


@pytest.mark.parametrize("name", [*ENDLESS, *BOUNDED])
def test_ctrl_c_ends_a_call_and_its_threads(name, wait_until):
    before = threads()
    # An interactive session keeps the traceback, and all that its frames hold.
    caught = interrupt({**ENDLESS, **BOUNDED}[name])
    assert count(genus=10) == 204
    wait_until(lambda: threads() <= before)
    assert caught.traceback


def test_a_list_that_is_dropped_stops_searching(wait_until):
    before = threads()
    found = semigroups(genus=70, where=f"m == 2 or {NEVER}")
    assert next(found).multiplicity == 2
    assert threads() > before
    del found
    wait_until(lambda: threads() <= before)


@pytest.mark.parametrize("call", ["semigroups(genus=70)", "semigroups(genus=30, dimension=2)"])
def test_a_list_that_has_begun_raises_in_a_forked_child_and_goes_on_in_the_parent(call):
    script = f"""
import itertools, os, sys
from gapcount import count, semigroups
found, unused = {call}, {call}
next(found), next(unused)
if os.fork() == 0:
    del unused
    try:
        max(found, key=id)
    except RuntimeError as error:
        print("forked" in str(error), count(genus=10), flush=True)
    os._exit(0)
os.wait()
print(list(itertools.islice(found, 600)) == list(itertools.islice({call}, 1, 601)))
"""
    ended = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, timeout=120, check=False
    )
    assert ended.stdout == b"True 204\nTrue\n", ended.stderr


def test_python_exits_while_a_list_is_open():
    script = "import gapcount; found = gapcount.semigroups(genus=70); next(found)"
    ended = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, timeout=60, check=False
    )
    assert (ended.returncode, ended.stderr) == (0, b"")


@pytest.mark.parametrize("job", [{"genus": 90, "threads": 1}, {"genus": 32, "where": bool}])
def test_a_function_hears_of_progress_as_it_is_made(job):
    heard = []

    def listen(fraction):
        heard.append(fraction)
        if len(set(heard)) == 3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        count(**job, progress=listen)
    assert heard == sorted(heard)
    assert 0 < heard[-1] < 1


@pytest.mark.parametrize("job", [{"genus": 20}, {"genus": 10, "where": bool}])
def test_a_function_hears_of_the_end(job):
    heard = []
    count(**job, progress=heard.append)
    assert heard[-1] == 1


def test_an_error_in_that_function_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        count(genus=110, progress=lambda _: 1 / 0)


def test_a_count_of_years_is_warned_of():
    warnings.simplefilter("error")
    with pytest.raises(RuntimeWarning, match="this job needs very roughly"):
        count(genus=100, algorithm="seeds")


@pytest.mark.parametrize(
    ("call", "shown"),
    [("count(genus=90)", b"left"), ("next(semigroups(70, where=lambda s: False))", b" tested")],
)
def test_a_terminal_shows_a_bar_and_loses_it_again(call, shown):
    script = f"from gapcount import *\ncount(9)\ntry: {call}\nexcept KeyboardInterrupt: print('on')"
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=terminal, stderr=terminal
    ) as child:

        def read_until(text, seen=b""):
            while text not in seen:
                assert select.select([screen], [], [], 60)[0], seen
                seen += os.read(screen, 4096)
            return seen

        try:
            seen = read_until(shown)
            child.send_signal(signal.SIGINT)
            *_, bar, blank, after = read_until(b"on\r\n", seen).rstrip().split(b"\r")
        finally:
            child.kill()
            os.close(screen)
            os.close(terminal)
    assert (blank, after) == (b" " * len(bar), b"on")


def test_a_pipe_gets_no_bar_unless_one_is_asked_for(capsys):
    """Time passing is part of what this tests: only a call that lasts gets a bar."""

    def slow(_):
        time.sleep(0.002)

    count(genus=13, where=slow)
    assert capsys.readouterr().err == ""
    count(genus=13, where=slow, progress=True)
    assert " tested, " in capsys.readouterr().err
