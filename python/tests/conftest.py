"""These tests run against the installed package, and never import it from the checkout."""

import csv
import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_is_heard():
    """A script's background job starts with SIGINT ignored, and endless calls would never end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def top():
    return TOP


@pytest.fixture(scope="session")
def published():
    """The rows of a file of data/published."""

    def read(name):
        lines = (TOP / "data" / "published" / name).read_text().splitlines()
        return list(map(json.loads, lines) if name.endswith("jsonl") else csv.DictReader(lines))

    return read


@pytest.fixture(scope="session")
def n_g(published):
    return {int(row["genus"]): int(row["count"]) for row in published("by_genus.csv")}


@pytest.fixture(scope="session")
def words():
    """A command line, with its program from the package."""

    def split(line):
        program, *arguments = shlex.split(line)
        return [str(Path(sys.executable).with_name(program)), *arguments]

    return split


@pytest.fixture(scope="session")
def semigroup(words):
    """What the command prints."""
    return lambda line: subprocess.check_output(words(f"semigroup {line}"), text=True)


@pytest.fixture(scope="session")
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)

    return wait
