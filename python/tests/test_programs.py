"""The package's scripts are the programs, and no wrappers around them."""

import json
import os
import signal
import subprocess
from contextlib import ExitStack, suppress

import psutil
import pytest

import gapcount

LONG_JOB = "--genus 84"
LOOPBACK = "--listen 127.0.0.1:0 --http 127.0.0.1:0"


@pytest.fixture
def start(words, tmp_path, monkeypatch):
    """Starts a program with a state directory of the test's own, and ends it afterwards."""
    monkeypatch.setenv("GAPCOUNT_HOME", str(tmp_path / "state"))
    monkeypatch.delenv("DATABASE_URL", raising=False)
    with ExitStack() as stack:

        def start(line, **options):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
            process = stack.enter_context(subprocess.Popen(words(line), **{**pipes, **options}))
            stack.callback(process.kill)
            return process

        yield start


def finish(process):
    output, errors = process.communicate(timeout=120)
    assert process.returncode == 0, errors
    return output


@pytest.mark.parametrize("program", ["semigroup", "coordinator", "worker"])
def test_each_program_knows_its_name_and_its_exit_codes(start, program):
    assert finish(start(f"{program} --version")) == f"{program} {gapcount.__version__}\n"
    refused = start(f"{program} --nonsense")
    assert f"Usage: {program}" in refused.communicate()[1]
    assert refused.returncode == 2


def test_a_coordinator_and_a_worker_reach_a_published_count(start, n_g):
    coordinator = start(f"coordinator start --genus 45 {LOOPBACK}")
    worker = start("worker --threads 1")
    assert finish(coordinator).splitlines()[-1] == f"45 {n_g[45]}"
    finish(worker)
    finish(start("coordinator verify"))


def workers(start):
    return json.loads(start("coordinator status --json").communicate()[0] or "{}").get("workers")


def is_counting(worker):
    """A condition that holds once the worker has done some more work."""
    process = psutil.Process(worker.pid)
    enough = process.cpu_times().user + 0.5
    return lambda: process.cpu_times().user > enough


def test_a_task_that_was_lost_with_workers_is_counted_by_the_script_anew(start, wait_until, words):
    start(f"coordinator start {LONG_JOB} {LOOPBACK}", stderr=subprocess.DEVNULL)
    (script,) = words("worker")

    def starts_a_child():
        worker = psutil.Process(start("worker --threads 1").pid)
        has_worked, lines = is_counting(worker), []

        def watch():
            with suppress(psutil.Error):
                lines.extend(child.cmdline()[1:] for child in worker.children())
            return [script] in lines or has_worked()

        wait_until(watch)
        worker.kill()
        wait_until(lambda: workers(start) == 0)
        return [script] in lines

    assert any(starts_a_child() for _ in range(30))


@pytest.mark.parametrize("request_", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_makes_a_worker_hand_its_work_back(start, wait_until, request_):
    coordinator = start(f"coordinator start {LONG_JOB} {LOOPBACK}")
    worker = start("worker --threads 1")
    wait_until(lambda: workers(start) == 1)
    wait_until(is_counting(worker))
    worker.send_signal(request_)
    finish(worker)
    wait_until(lambda: workers(start) == 0)
    coordinator.send_signal(request_)
    assert (coordinator.communicate(timeout=120)[0], coordinator.returncode) == ("", 75)
    assert json.loads(finish(start("coordinator status --json")))["fraction_done"] > 0


def test_ctrl_c_ends_a_count_without_a_traceback(start, wait_until):
    counting = start("semigroup count --genus 100 --threads 3")
    wait_until(lambda: len(os.listdir(f"/proc/{counting.pid}/task")) >= 3)
    counting.send_signal(signal.SIGINT)
    assert counting.communicate(timeout=60) == ("", "")
    assert counting.returncode == -signal.SIGINT


def test_a_closed_pipe_ends_a_list_quietly(start):
    listing = start("semigroup list --genus 60")
    assert listing.stdout.readline() == "2 121\n"
    listing.stdout.close()
    assert (listing.wait(timeout=60), listing.stderr.read()) == (0, "")


def test_a_path_need_not_be_utf_8(start, tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.txt")
    path.write_text("6 9 20")
    assert finish(start(f"semigroup info --file {path} --only frobenius")).split()[-1] == "43"
