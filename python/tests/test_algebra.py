"""The operators of a semigroup, and its factorizations and ideals."""

import copy
import pickle
from fractions import Fraction

import numpy
import pytest

from gapcount import NumericalSemigroup, RelativeIdeal, count, semigroups

NUGGETS = NumericalSemigroup([6, 9, 20])
SMALL = NumericalSemigroup([3, 7, 8])
LARGE = NumericalSemigroup([1001, 1234, 5000])


def test_semigroups_have_quotients_intersections_sums_and_an_order():
    assert NUGGETS / numpy.int64(2) == NumericalSemigroup([3, 10])
    assert NumericalSemigroup([2, 5]) & SMALL == NumericalSemigroup(from_=6)
    assert NumericalSemigroup([5, 7]) + NUGGETS == NumericalSemigroup([5, 6, 7, 9])
    assert NUGGETS < SMALL <= SMALL
    assert SMALL > NUGGETS >= NUGGETS
    assert not any([SMALL < SMALL, SMALL <= NUGGETS, NumericalSemigroup([2, 5]) >= SMALL])
    assert LARGE & NUGGETS == LARGE <= LARGE / 7
    assert LARGE.arf_closure().arf
    assert [s.genus for s in SMALL.oversemigroups()] == [0, 1, 2, 3, 3, 4]


def test_members_are_numbered_but_never_run_through():
    assert [NUGGETS[i] for i in range(6)] == NUGGETS[:6] == [0, 6, 9, 12, 15, 18]
    assert NUGGETS[20:27:3] == [41, 45, 48]
    assert LARGE[: LARGE.rank + 1] == LARGE.small_elements
    assert NUGGETS[10**18] == 10**18 + 22
    with pytest.raises(IndexError, match="no last member"):
        NUGGETS[-1]
    with pytest.raises(ValueError, match="an end"):
        NUGGETS[3:]
    for endless in (NUGGETS, NUGGETS.M):
        with pytest.raises(TypeError):
            iter(endless)
    assert numpy.array([NUGGETS, SMALL]).shape == (2,)


def test_a_member_has_factorizations_and_a_gap_is_named():
    assert NUGGETS.factorizations(38) == [(0, 2, 1), (3, 0, 1)]
    assert NUGGETS.lengths(60) == [3, 7, 8, 9, 10]
    assert (NUGGETS.order(60), NUGGETS.denumerant(60)) == (10, 5)
    assert NUGGETS.apery_of(6) == NUGGETS.apery
    assert len(LARGE.factorizations(10**6)) == LARGE.denumerant(10**6)
    for name in ("factorizations", "lengths", "order", "denumerant", "apery_of"):
        with pytest.raises(ValueError, match="43 is a gap"):
            getattr(NUGGETS, name)(43)


def test_a_presentation_has_a_relation_for_each_betti_element():
    assert NUGGETS.minimal_presentation() == [((0, 2, 0), (3, 0, 0)), ((0, 0, 3), (10, 0, 0))]
    values = [numpy.dot(pair, LARGE.generators).tolist() for pair in LARGE.minimal_presentation()]
    assert values == [[element, element] for element in LARGE.betti_elements]


@pytest.mark.parametrize("s", [SMALL, NUGGETS, LARGE], ids=str)
@pytest.mark.parametrize(
    "text",
    [
        "K + (S - K)",
        "(M - M) + S",
        "S + 3 * M - K * 2",
        "2 + ideal([-1, 4]) - 5",
        "1 + S - (S - 4)",
        "M < S <= K",
        "(K == S) + 2 * (S != K - K) + 4 * (S >= K) + 8 * (-1 in K - 1)",
    ],
)
def test_ideals_have_the_operators_of_the_language(s, text):
    assert eval(text, {"S": s, "M": s.M, "K": s.K, "ideal": s.ideal}) == s.evaluate(text)


def test_an_ideal_is_a_value():
    ideal = SMALL.ideal([5, -2, 0])
    assert isinstance(ideal, RelativeIdeal)
    assert (ideal.generators, ideal.min, ideal.conductor) == ([-2, 0], -2, 3)
    assert (ideal.small_elements, ideal.semigroup) == ([-2, 0, 1, 3], SMALL)
    assert [x in ideal for x in (-2, 2, 1.0, "1", 10**30, -(10**30))] == [1, 0, 1, 0, 1, 0]
    assert str(ideal) == "{-2, 0} + <3, 7, 8>"
    assert eval(repr(ideal)) == pickle.loads(pickle.dumps(ideal)) == copy.deepcopy(ideal) == ideal
    assert SMALL & ideal == ideal & SMALL == ideal.intersection(SMALL) == SMALL
    assert SMALL | SMALL.M + 1 == (SMALL.M + 1).union(SMALL) == SMALL.ideal([0, 4])
    assert (ideal.difference(SMALL), SMALL.difference(SMALL.M)) == ([-2, 1, 4, 5], [0])
    larger = NumericalSemigroup([3, 4, 5])
    assert (SMALL.M - SMALL.M).to_semigroup() == larger
    assert len({SMALL.M - SMALL.M, larger, larger.M - 3 + 3, SMALL.ideal([3, 4, 5])}) == 2


def test_ideals_in_python_agree_with_a_count():
    found = sum(len(s.difference(s.K + (s - s.K))) > 1 for s in semigroups(genus=12))
    assert 0 < found == count(genus=12, where="len(difference(S, K + (S - K))) > 1")


def test_an_expression_has_a_value_of_pythons():
    values = [SMALL.evaluate(text) for text in ("e > 2", "F - g", "c / 4", "{F, 1}", "[[m], []]")]
    assert values == [True, 1, Fraction(3, 2), [1, 5], [[3], []]]
    assert [type(value) for value in values[:3]] == [bool, int, Fraction]
    assert SMALL.evaluate("dual(K)", define="dual(I) = S - I") == SMALL - SMALL.K
    assert SMALL.evaluate("b", define=["a = m + 1", "b = a^2"]) == 16


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: SMALL / 0, ValueError, "1 or more"),
        (lambda: SMALL[5:0:-1], ValueError, "the step"),
        (lambda: SMALL / 1.5, TypeError, "whole number"),
        (lambda: SMALL.ideal([]), ValueError, "at least one generator"),
        (lambda: SMALL.ideal(3), TypeError, "a list"),
        (lambda: SMALL.ideal([10**30]), ValueError, "limit"),
        (lambda: SMALL.M + NUGGETS.M, ValueError, "different semigroups"),
        (lambda: SMALL.M <= NUGGETS, ValueError, "different semigroups"),
        (lambda: -1 * SMALL.M, ValueError, "0 or more"),
        (lambda: SMALL.M * SMALL.M, TypeError, "unsupported"),
        (lambda: 3 - SMALL.M, TypeError, "unsupported"),
        (lambda: SMALL.M.difference([3]), TypeError, "an ideal"),
        (lambda: SMALL.K.to_semigroup(), ValueError, "lacks 2"),
        (lambda: SMALL.evaluate("order(5)"), ValueError, "5 is a gap"),
        (lambda: SMALL.evaluate(5), TypeError, "a string"),
        (lambda: LARGE.oversemigroups(), ValueError, r"limit of 10\^6"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
