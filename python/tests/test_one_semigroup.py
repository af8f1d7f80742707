import copy
import json
import pickle
import pydoc
from collections import Counter
from fractions import Fraction

import numpy
import pytest

import gapcount
from gapcount import GeneralizedSemigroup, NumericalSemigroup, semigroups, table

NUGGETS = NumericalSemigroup([6, 9, 20])
PLANE = GeneralizedSemigroup([(2, 0), (3, 0), (0, 1), (1, 2)])


def test_invariants_are_gaps(published):
    for case in published("numerical_cases.jsonl"):
        s = NumericalSemigroup(case.pop("input"), from_=case.pop("from", None))
        assert {name: getattr(s, name) for name in case} == case


def test_every_name_of_the_language_is_an_attribute_with_its_value(semigroup):
    sentence = " ".join(semigroup("count --help").split()).split("The names are ")[1].split(".")[0]
    names = sentence.translate(str.maketrans("(),", "   ")).split()
    assert len(names) >= 43
    for name in names:
        values = [getattr(s, name) for s in semigroups(genus=9)]
        if name == "S":
            assert values == list(semigroups(genus=9))
        elif name == "kunz_poset":
            sums = (sum(i * j * j for i, j in value) for value in values)
            assert table(genus=9, by="sum(p[0] * p[1]^2 for p in kunz_poset)") == Counter(sums)
        elif isinstance(values[0], list):
            by = f"sum((i + 1) * {name}[i] for i in range(len({name})))"
            sums = (sum(i * x for i, x in enumerate(value, 1)) for value in values)
            assert table(genus=9, by=by) == Counter(sums), name
        else:
            assert table(genus=9, by=f"{name} + 0") == Counter(values), name
        assert getattr(NumericalSemigroup, name).__doc__


@pytest.mark.parametrize("generators", ["<14,22,23>|56", "1", "300..340"])
def test_attributes_are_those_of_info(semigroup, generators):
    s = NumericalSemigroup(generators)
    fields = json.loads(semigroup(f"info --generators '{generators}' --json"))
    for name, value in fields.items():
        ours = getattr(s, name)
        if name == "seed_table":
            ours = ["".join(str(int(bit)) for bit in row) for row in ours]
        elif name == "elasticity":
            value = Fraction(value)
        assert getattr(ours, "generators", ours) == value, name


@pytest.mark.parametrize(
    "make",
    [
        lambda: NumericalSemigroup(6, 9, 20),
        lambda: NumericalSemigroup(generators={20, 9, 6, 12, 0}),
        lambda: NumericalSemigroup(x for x in (6, 9, 20)),
        lambda: NumericalSemigroup(numpy.array([6, 9, 20], dtype=numpy.uint8)),
        lambda: NumericalSemigroup(*numpy.array([6, 9, 20])),
        lambda: NumericalSemigroup("<6, 9, 20>"),
        lambda: NumericalSemigroup(gaps=NUGGETS.gaps),
        lambda: NumericalSemigroup(gaps=str(NUGGETS.gaps)),
        lambda: NumericalSemigroup(kunz=[8, 3, 1, 6, 4]),
        lambda: NumericalSemigroup(kunz="8 3 1 6 4"),
        lambda: NumericalSemigroup("kunz = (8, 3, 1, 6, 4)"),
        lambda: NumericalSemigroup(generators="0 6 9 20"),
        lambda: NumericalSemigroup(repr(NUGGETS)),
        lambda: NumericalSemigroup(NUGGETS._repr_latex_()),
        lambda: NumericalSemigroup.from_gap(NUGGETS.to_gap()),
        lambda: eval(repr(NUGGETS)),
        lambda: copy.deepcopy(NUGGETS),
    ],
)
def test_one_semigroup_has_many_spellings(make):
    assert {make()} == {NUGGETS} != {NumericalSemigroup(6, 9, 22)}


def test_from_adds_a_tail_to_any_spelling():
    expected = NumericalSemigroup(4, 6, 9, 11)
    assert NumericalSemigroup([4, 6], from_=9) == expected
    assert NumericalSemigroup("4,6,101", from_=9) == expected
    assert NumericalSemigroup("4,6", from_=9) == NumericalSemigroup("<4,6>", from_=9) == expected
    assert NumericalSemigroup(gaps=[1, 2, 3, 5, 7, 9, 11], from_=9) == expected
    assert NumericalSemigroup(kunz=[9, 1, 10], from_=9) == expected
    assert NumericalSemigroup(from_=3) == NumericalSemigroup(3, 4, 5)
    assert NumericalSemigroup(1) == NumericalSemigroup(gaps=[])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 4 7", "may be gaps"),
        ("{0, 3, 5}", "may be members"),
        ("PF(S) = {19, 29}", "not understood"),
        ("5 7\n8 9", "one list or several"),
    ],
)
def test_a_string_that_may_mean_something_else_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        NumericalSemigroup(text)


def test_kunz_coordinates_give_the_semigroup_back():
    assert all(NumericalSemigroup(kunz=s.kunz) == s for s in semigroups(genus=range(9)))
    with pytest.raises(ValueError, match="not Kunz coordinates"):
        NumericalSemigroup(kunz=[1, 3])


def test_the_named_families():
    assert NumericalSemigroup.bef(9).families == ["BEF_9"]
    assert NumericalSemigroup.eliahou_fromentin(14, 22, 23) == NumericalSemigroup("<14,22,23>|56")
    assert "D^(1,2)(4,3)" in NumericalSemigroup.delgado(p=4, tau=3, i=1, j=2).families


def test_membership_takes_anything():
    members = [0, 44, 10**40, numpy.int16(6), 6.0, Fraction(18, 2)]
    others = [43, -6, -(10**40), 6.5, Fraction(13, 2), float("nan"), float("inf"), "6", None, [6]]
    assert [x for x in members + others if x in NUGGETS] == members


def test_children_and_parents():
    children = [(s, child) for s in semigroups(genus=6) for child in s.child_semigroups()]
    assert {child for _, child in children} == set(semigroups(genus=7))
    assert all(child.parent == s for s, child in children)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_semigroups_pickle(protocol):
    wide = NumericalSemigroup([100_000, 100_007], from_=250_000)
    whole = GeneralizedSemigroup(gaps=[], dimension=3)
    all_ = [*semigroups(genus=range(6)), wide, PLANE, whole, gapcount.polynomial(3)]
    assert pickle.loads(pickle.dumps(all_, protocol)) == all_


def test_a_saved_pickle_still_opens():
    saved = (
        b"(lp0\nccopy_reg\n__newobj_ex__\np1\n(cgapcount\nNumericalSemigroup\np2\n((lp3"
        b"\nI6\naI9\naI20\natp4\n(dp5\nVfrom_\np6\nI44\nstp7\nRp8\naccopy_reg\n_reconstructo"
        b"r\np9\n(cgapcount\nGeneralizedSemigroup\np10\nc__builtin__\nobject\np11\nNtp12"
        b"\nRp13\n(I2\n(lp14\n(I1\nI0\ntp15\na(I1\nI1\ntp16\natp17\nba."
    )
    assert pickle.loads(saved) == [NUGGETS, PLANE]


def test_help_describes_the_attributes():
    assert "The number of minimal generators." in pydoc.render_doc(NumericalSemigroup)
    assert NumericalSemigroup.g.__doc__ == "The number of gaps."


def test_a_semigroup_cannot_be_changed():
    NUGGETS.generators.append(7)
    assert NUGGETS.generators == [6, 9, 20]
    for s in (NUGGETS, PLANE):
        with pytest.raises(AttributeError):
            s.genus = 3
        with pytest.raises(AttributeError):
            del s.genus


def test_generalized_invariants_are_gaps(published):
    for case in published("generalized_cases.jsonl"):
        s = GeneralizedSemigroup(case["generators"])
        assert {name: list(map(list, getattr(s, name))) for name in case} == case
        assert {s} == {GeneralizedSemigroup(gaps=numpy.array(case["gaps"]), dimension=s.dimension)}
        assert s.embedding_dimension == len(case["generators"])
        assert s.type == len(case["pseudo_frobenius"])
        assert s == eval(repr(s)) == GeneralizedSemigroup.from_gap(s.to_gap())


def test_a_generalized_semigroup_under_each_order():
    s = GeneralizedSemigroup(gaps=[(0, 1), (0, 2), (1, 0)])
    assert (s.genus, s.rank, s.frobenius(), s.frobenius("graded")) == (3, 2, (1, 0), (0, 2))
    assert (s.multiplicity(), s.multiplicity("graded")) == ((0, 3), (1, 1))
    assert (s.is_ordinary(), s.is_ordinary("graded")) == (False, True)
    assert s.ordinarization().gaps == [(0, 1), (0, 2), (0, 3)]
    points = [(0, 0), [1, 1], (10**30, 0), (0, 2), (-1, 5), (1, 1, 1), (1.5, 2), 7]
    assert [point for point in points if point in s] == points[:3]
    assert GeneralizedSemigroup(gaps=s.gaps, from_=2) == GeneralizedSemigroup(dimension=2, from_=2)


def test_generalized_counts_lists_and_polynomials_are_the_published_ones(published):
    rows = [tuple(map(int, row.values())) for row in published("generalized.csv")]
    expected = {dimension: count for dimension, genus, count in rows if genus == 4}
    assert len(expected) > 3
    assert {d: gapcount.count(genus=4, dimension=d) for d in expected} == expected
    assert {d: gapcount.polynomial(4)(d) for d in expected} == expected
    listed = list(semigroups(genus=4, dimension=3, order="graded"))
    assert len(set(listed)) == len(listed) == expected[3]
    assert list(semigroups(genus=4, dimension=3, order="graded", first=20)) == listed[:20]
    spanning = gapcount.count(genus=4, dimension=3, where=lambda s: s.rank == 3)
    assert spanning == gapcount.polynomial(4).counts_by_rank[3]


def test_a_random_generalized_semigroup_is_the_commands(semigroup):
    printed = semigroup("gns random --dimension 3 --genus 20 --seed 5")
    drawn = GeneralizedSemigroup.random(dimension=3, genus=20, seed=5)
    assert drawn == GeneralizedSemigroup.from_gap(printed)
