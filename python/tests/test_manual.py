"""The examples in the docstrings, the manual and the README print what they show."""

import doctest
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import gapcount

TOP = Path(__file__).resolve().parents[2]
PAGES = [TOP / "README.md", *sorted((TOP / "docs").rglob("*.md"))]

# The manual's coordinators would listen on fixed ports, which other tests may hold.
ON_FREE_PORTS = """
coordinator() {
    case $1 in start | serve) set -- "$@" --listen 127.0.0.1:0 --http 127.0.0.1:0 ;; esac
    command coordinator "$@"
}
"""


def for_each_page_with(language, marker):
    """Gives a test the text of each page's blocks that are in the language and hold the marker."""
    cases = []
    for page in PAGES:
        blocks = re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)
        if chosen := [textwrap.dedent(block) for block in blocks if marker in block]:
            cases.append(pytest.param(chosen, id=str(page.relative_to(TOP))))
    assert cases
    return pytest.mark.parametrize("blocks", cases)


def run(name, text):
    names = {"gapcount": gapcount, **vars(gapcount)}
    examples = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert failed == 0
    return tried


def test_the_docstrings():
    documented = [gapcount, gapcount.NumericalSemigroup.from_gap]
    documented += [getattr(gapcount, name) for name in gapcount.__all__]
    assert sum(run(thing.__name__, thing.__doc__) for thing in documented) > 20


@for_each_page_with("pycon", ">>> ")
def test_the_python_examples(blocks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("the page", "\n".join(blocks))


@for_each_page_with("console", "$ coordinator ")
def test_the_examples_with_a_coordinator(blocks, tmp_path):
    """The crate gapcount, which has no coordinator, runs the other console blocks."""
    # The check of the wheel has no shell on its own path.
    folders = [str(Path(sys.executable).parent), os.environ["PATH"], os.defpath]
    environment = {"PATH": os.pathsep.join(folders), "GAPCOUNT_HOME": str(tmp_path / "state")}
    for example in re.split(r"^\$ ", "".join(blocks), flags=re.M)[1:]:
        command, shown = example.split("\n", 1)
        shell = ["bash", "-o", "pipefail", "-c", ON_FREE_PORTS + command]
        printed = subprocess.check_output(shell, cwd=tmp_path, env=environment, text=True)
        fits = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
        assert fits, f"{command} prints\n{printed}"


def test_the_manual_names_all_that_is_public():
    manual = (TOP / "docs/reference/python.md").read_text()
    assert [name for name in gapcount.__all__ if not re.search(rf"\b{name}\b", manual)] == []
