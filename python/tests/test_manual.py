"""The examples in the docstrings, the manual and the README print what they show."""

import doctest
import re

import pytest

import gapcount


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


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_page(top, page):
    assert run(page, "\n".join(re.findall(r"```pycon\n(.*?)```", (top / page).read_text(), re.S)))


def test_the_manual_names_all_that_is_public(top):
    manual = (top / "docs/python.md").read_text()
    assert [name for name in gapcount.__all__ if not re.search(rf"\b{name}\b", manual)] == []
