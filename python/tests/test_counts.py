import pickle
import subprocess
import sys
from collections import Counter
from fractions import Fraction

import numpy
import pytest

import gapcount
from gapcount import count, mean, semigroups, table


def test_counts_are_the_published_ints(n_g, published):
    assert (type(count(genus=50)), count(genus=50)) == (int, n_g[50])
    assert table(genus=40) == {genus: n_g[genus] for genus in range(41)}
    irreducible = {int(row["frobenius"]): int(row["count"]) for row in published("irreducible.csv")}
    assert count(frobenius=59, where="irreducible") == irreducible[59]
    assert count(frobenius=59, irreducible=True) == irreducible[59]
    assert table(frobenius=range(1, 61), irreducible=True) == irreducible
    generator, expected = map(int, published("by_largest_generator.csv")[30].values())
    assert count(largest_generator=generator) == expected


def test_families_have_their_published_sizes(published):
    for row in published("families.csv")[::4]:
        assert count(**{row["by"]: int(row["value"])}, where=row["family"]) == int(row["count"])


def test_distributions_are_the_published_ones(published):
    expected = {}
    for row in published("invariants.csv"):
        if row["genus"] == "11":
            expected.setdefault(row["field"], {})[int(row["value"])] = int(row["count"])
    assert len(expected) == 16
    assert {name: table(genus=11, by=name) for name in expected} == expected


def test_settings_and_algorithms_change_nothing(n_g):
    assert count(25, algorithm="seeds", threads=3, simd="portable") == n_g[25]
    assert "--algorithm seeds" in gapcount.explain(25, algorithm="seeds")


@pytest.mark.parametrize(
    ("by", "key"),
    [
        ("multiplicity", lambda s: s.m),
        (["multiplicity"], lambda s: (s.m,)),
        (["type", "e - t"], lambda s: (s.t, s.e - s.t)),
        (["e - t", "F", "m"], lambda s: (s.e - s.t, s.F, s.m)),
        ("max(e,  t), F, embedding_dimension", lambda s: (max(s.e, s.t), s.F, s.e)),
        (["m", "multiplicity"], lambda s: (s.m, s.m)),
        ("c / m", lambda s: Fraction(s.c, s.m)),
        (("symmetric", "q"), lambda s: (s.symmetric, s.q)),
    ],
)
def test_keys_follow_the_order_that_was_typed(by, key):
    found = table(genus=9, by=by)
    assert found == Counter(map(key, semigroups(genus=9)))
    assert list(found) == sorted(found)


def test_a_range_is_a_column_before_the_others():
    found = table(genus=range(3, 7), by=["e - t", "m"])
    assert found.columns == ("genus", "e - t", "m")
    assert found == Counter((s.g, s.e - s.t, s.m) for s in semigroups(genus=range(3, 7)))
    assert table(genus=range(3, 7), by=["m", "g"]).columns == ("m", "g")


@pytest.mark.parametrize("span", [range(3, 6), "3..5", "[3..5]", [3, 4, 5], numpy.arange(3, 6)])
def test_a_range_has_many_spellings(span):
    assert table(genus=span) == {3: 4, 4: 7, 5: 12}


def test_numpy_integers_are_integers():
    assert count(numpy.int8(9), threads=numpy.uint64(1), multiplicity=numpy.array(2)) == 1
    assert gapcount.sample(numpy.int64(9), seed=numpy.uint64(2**63)) == gapcount.sample(
        9, seed=2**63
    )


def test_means_are_exact_fractions():
    weights = [s.weight for s in semigroups(genus=12, where="e > 3")]
    assert mean("weight", genus=12, where="e > 3") == Fraction(sum(weights), len(weights))
    assert type(mean("g", genus=12)) is Fraction
    assert mean("-1 / F", frobenius=7) == Fraction(-1, 7)
    by_type = table(genus=8, by="t", mean="F / e").means
    for type_, value in by_type.items():
        ratios = [Fraction(s.F, s.e) for s in semigroups(genus=8) if s.t == type_]
        assert value == sum(ratios) / len(ratios)
    assert list(by_type) == list(range(1, 9))


def test_a_table_keeps_its_first_matches():
    found = table(genus=17, where="buchweitz", keep=4)
    assert found.matches == list(semigroups(genus=17, where="buchweitz", first=4))
    assert (found[17], len(found.matches)) == (6, 4)


def test_a_table_renders_as_the_command_prints_even_after_pickling(semigroup):
    found = table(genus=8, by=["t", "m"])
    for copy in (found, pickle.loads(pickle.dumps(found))):
        assert copy == found
        for name in ("text", "csv", "json", "latex"):
            assert copy.render(name) == semigroup(f"count --genus 8 --by t,m --format {name}")
        assert copy.render(pivot=True) == semigroup("count --genus 8 --by t,m --pivot")
        with pytest.raises(ValueError, match="JSON has rows already"):
            copy.render("json", pivot=True)
        with pytest.raises(ValueError, match="there is no format"):
            copy.render("xml")


def test_pandas_keeps_every_digit():
    large = table(frobenius=range(198, 202), multiplicity=90)
    frame = large.to_pandas()
    assert min(large.values()) > 2**64
    assert dict(zip(frame["frobenius"], frame["count"])) == large
    assert frame["count"].sum() == sum(large.values())

    small = table(genus=6, by=["e - t", "c / m"], mean="F").to_pandas()
    assert list(small) == ["e - t", "c / m", "count", "mean"]
    assert list(map(str, small.dtypes)) == ["int64", "object", "int64", "object"]
    assert (small["count"] * small["mean"]).sum() == sum(s.F for s in semigroups(genus=6))
    assert table(genus=3, by="m", where="e > 9").to_pandas().shape == (0, 2)


def test_counts_that_fit_in_64_bits_alone_do_not_overflow_in_a_sum():
    found = table(frobenius=range(120, 127), by="m", where="depth <= 2 and 2 * m > F + 1")
    total = sum(found.values())
    assert max(found.values()) < 2**63 < total
    assert found.to_pandas()["count"].sum() == total


def test_pandas_is_optional(monkeypatch):
    script = "import gapcount, sys; print({'pandas', 'numpy', 'IPython'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        table(genus=3).to_pandas()


def test_the_search_finds_the_published_eliahou_semigroups(semigroup):
    finds = gapcount.eliahou(genus=63)
    assert [s.genus for s in finds] == [43, 51, 55, 55, 59, 63, 63]
    assert finds[0] == gapcount.NumericalSemigroup("<14,22,23>|56")
    assert finds.verdict.endswith("Wilf's conjecture holds up to genus 63.")
    assert finds.render("csv") == semigroup("eliahou --genus 63 --format csv")
    assert list(finds.to_pandas()["eliahou_number"]) == [-1] * 7
    assert pickle.loads(pickle.dumps(finds)) == finds
    assert gapcount.eliahou(conductor=64) == [s for s in finds if s.conductor <= 64] != []
    assert count(genus=63, search="eliahou") == 7
    assert len(gapcount.eliahou(genus=63, below=-1)) == 0
    low = {s for s in semigroups(genus=range(9)) if s.eliahou_number < 2}
    assert set(gapcount.eliahou(genus=8, below=2)) == low


def test_an_estimate_grows_with_the_job_and_is_shared_among_cores():
    small, large = (gapcount.estimate(genus, cores=100, seconds=1) for genus in (20, 100))
    assert 0 < 1000 * small.core_hours < large.core_hours
    assert large.wall_seconds == pytest.approx(large.core_hours * 3600 / 100)
