"""Statistics, samples, files and Python functions in a table, against loops in Python."""

import pickle
import statistics
from collections import Counter, defaultdict
from fractions import Fraction

import numpy
import pytest

import gapcount
from gapcount import Extreme, Interval, NumericalSemigroup, count, merge, semigroups, shards, table

ASKED = {"mean": ["e", "F"], "variance": "e", "min": "e / m", "max": "t as most"}


def test_the_statistics_are_those_of_a_loop():
    rows = defaultdict(list)
    for s in semigroups(genus=10):
        rows[s.m].append(s)

    def extreme(choose, key, row):
        first = choose(row, key=key)
        return Extreme(key(first), first)

    figures = {
        "mean(e)": lambda row: statistics.mean(Fraction(s.e) for s in row),
        "mean(F)": lambda row: statistics.mean(Fraction(s.F) for s in row),
        "variance(e)": lambda row: statistics.pvariance([Fraction(s.e) for s in row]),
        "min(e / m)": lambda row: extreme(min, lambda s: Fraction(s.e, s.m), row),
        "most": lambda row: extreme(max, lambda s: s.t, row),
    }
    expected = {name: {m: of(row) for m, row in rows.items()} for name, of in figures.items()}
    found = table(genus=10, by="m", **ASKED)
    merged = merge(table(genus=10, by="m", shard=shard, **ASKED) for shard in shards(3))
    for own in [found, merged, pickle.loads(pickle.dumps(found))]:
        assert own.statistics == expected
        assert own.means == expected["mean(e)"]
    headings = found.render("csv").splitlines()[0].split(",")
    assert list(found.to_pandas()) == [name for name in headings if "_decimal" not in name]
    assert found.to_pandas()["argmax(most)"][0] == NumericalSemigroup([2, 21])


def test_a_function_gives_the_table_that_its_expression_does():
    def excess(s):
        return s.e - s.t

    for goal in [{"genus": 11}, {"genus": range(3, 8)}, {"frobenius": 15}]:
        by_text = table(where="F % 2 == 1", by=["e - t", "m", "gaps[:2]"], **ASKED, **goal)
        by = [excess, "m", lambda s: s.gaps[:2]]
        by_function = table(where=lambda s: s.F % 2, by=by, **ASKED, **goal)
        assert list(by_function.items()) == list(by_text.items())
        assert by_function.statistics == by_text.statistics
        assert by_function.columns[-3:] == ("excess", "m", "function_3")
    assert table(genus=9, where=lambda s: s.e == 3) == table(genus=9, where="e == 3")
    assert gapcount.mean("F", genus=9, where=lambda s: s.arf) == gapcount.mean(
        "F", genus=9, where="arf"
    )


@pytest.mark.parametrize(
    "function",
    [
        lambda s: Fraction(s.F, s.m),
        lambda s: numpy.int64(s.e),
        lambda s: s.symmetric,
        lambda s: "=odd" if s.F % 2 else (s.e, (s.t,)),
    ],
)
def test_a_function_may_give_any_exact_value(function):
    found = table(genus=7, by=function)
    assert dict(found) == Counter(map(function, semigroups(genus=7)))
    assert "\n=" not in found.render("csv")


def test_a_function_that_cannot_be_a_column_is_refused():
    with pytest.raises(ValueError, match="not float"):
        table(genus=5, by=lambda s: s.e / s.m)
    with pytest.raises(ZeroDivisionError) as caught:
        table(genus=5, by=lambda s: 1 // (s.m - 2))
    assert caught.value.__notes__ == ["in by, for NumericalSemigroup([2, 11])"]
    with pytest.raises(ValueError, match="no shards"):
        table(genus=5, by=lambda s: s.e, shard="0/2")


def test_a_table_is_cut_again():
    stored = table(genus=12, by=["e", "t"], max="weight")
    cut, fresh = stored.by("e - t"), table(genus=12, by="e - t", max="weight")
    assert (cut, cut.statistics) == (fresh, fresh.statistics)
    assert merge(table(genus=12, by=["e", "t"], shard="0/1"), by="e - t") == fresh
    with pytest.raises(ValueError, match="weight"):
        stored.by("weight")


def test_a_sample_gives_intervals_and_no_count():
    found = table(genus=30, where="t > e", sample=4000, seed=2**63, mean="m", variance="m")
    exact = table(genus=30, where="t > e", mean="m")
    assert type(found[30]) is type(found.means[30]) is Interval
    assert found[30].low < exact[30] < found[30].high
    assert found.means[30].low < exact.means[30] < found.means[30].high
    assert list(found.to_pandas())[:4] == ["genus", "estimate", "low", "high"]
    with pytest.raises(ValueError, match=r"use table\(sample="):
        count(genus=30, sample=10)


def test_files_of_semigroups_and_of_definitions(tmp_path):
    known, names = tmp_path / "known é.csv", tmp_path / "names"
    known.write_text("name,a,b\nx,3,5\ny,101,103\nz,2,9\n")
    names.write_text("half = c / 2\n")
    options = {"file": known, "holds": "generators", "columns": ["a", 3], "definitions": names}
    assert count(**options) == 3
    assert count(where=["half > 4", lambda s: s.e == 2], **options) == 1
    assert dict(table(by="twice", define="twice = 4 * half", **options)) == {16: 2, 20400: 1}
    assert [s.m for s in semigroups(where="g == 4", **options)] == [3, 2]
    assert gapcount.sample(genus=20, define="odd = F % 2 == 1", where="odd", seed=1)[0].F % 2


def test_questions_in_the_plane():
    plane = list(semigroups(genus=5, dimension=2))
    found = table(genus=5, dimension=2, by="t", max="e")
    assert dict(found) == Counter(s.type for s in plane)
    most, witness = found.statistics["max(e)"][2]
    assert (witness.genus, witness.type, witness.embedding_dimension) == (5, 2, most)
    parts = [semigroups(genus=5, dimension=2, where="t == 2", shard=own) for own in shards(3)]
    assert Counter(s for part in parts for s in part) == Counter(s for s in plane if s.type == 2)


def test_the_state_that_version_0_1_pickled_still_opens():
    state = table(genus=2, by="m", mean="e").__getstate__()
    old = ["columns", "matches", "remarks", "_printed", "_has_tuple_keys", "_keys", "_counts"]
    found = gapcount.Table.__new__(gapcount.Table)
    found.__setstate__({name: state[name] for name in [*old, "means"]})
    assert (dict(found), found.means) == ({2: 1, 3: 1}, {2: 2, 3: 3})
    assert repr(found).split() == ["m", "count", "mean", "2", "1", "2", "3", "1", "3"]
