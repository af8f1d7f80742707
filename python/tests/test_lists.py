import itertools
import threading

import pytest

from gapcount import count, sample, semigroups, table


def lines(found):
    return "".join(" ".join(map(str, s.generators)) + "\n" for s in found)


@pytest.mark.parametrize(
    ("keywords", "options"),
    [
        ({"genus": 16}, "--genus 16"),
        ({"genus": range(4)}, "--genus 0..3"),
        ({"genus": 10, "where": "arf"}, "--genus 10 --where arf"),
        ({"frobenius": 21, "multiplicity": 6}, "--frobenius 21 --multiplicity 6"),
        ({"genus": 100, "multiplicity": 4}, "--genus 100 --multiplicity 4"),
        ({"genus": 30, "where": "t > e", "first": 300}, "--genus 30 --where t>e --first 300"),
        ({"genus": 18, "shard": "2/5"}, "--genus 18 --shard 2/5"),
    ],
)
def test_a_list_is_the_commands(semigroup, keywords, options):
    assert lines(semigroups(**keywords)) == semigroup(f"list {options}") != ""


def test_a_list_is_lazy():
    endless = semigroups(genus=90)
    assert {s.genus for s in itertools.islice(endless, 10_000)} == {90}
    endless.close()
    assert list(endless) == list(semigroups(genus=90, first=0)) == []


def test_a_list_can_pass_from_thread_to_thread():
    found, rest = semigroups(genus=12), []
    first = next(found)
    reader = threading.Thread(target=rest.extend, args=[found])
    reader.start()
    reader.join()
    assert [first, *rest] == list(semigroups(genus=12))


def test_matches_come_before_an_error():
    found = semigroups(genus=9, where="1 / (m - 5) != 0")
    assert next(found).multiplicity == 2
    with pytest.raises(ValueError, match="divides by zero"):
        list(found)


@pytest.mark.parametrize("job", [{"genus": 16}, {"frobenius": 23}, {"largest_generator": 17}])
def test_a_function_agrees_with_its_expression(job):
    def test(s):
        return s.type + 1 >= s.embedding_dimension

    assert count(**job, where=test) == count(**job, where="t + 1 >= e") > 0
    assert list(semigroups(**job, where=test)) == list(semigroups(**job, where="t + 1 >= e"))


def test_functions_see_only_what_passes_the_expressions_and_no_more_than_they_need():
    seen = []
    where = [lambda s: seen.append(s) or True, "e == 3", lambda s: s.symmetric]
    found = list(semigroups(genus=20, where=where, first=2))
    assert found == list(semigroups(genus=20, where="e == 3 and symmetric", first=2))
    assert {s.e for s in seen} == {3}
    assert seen[-1] == found[-1]


def test_a_function_may_call_the_package():
    alone = count(genus=5, where=lambda s: count(genus=5, frobenius=s.F, multiplicity=s.m) == 1)
    assert alone == list(table(genus=5, by=["F", "m"]).values()).count(1)


def test_an_error_in_a_function_names_the_semigroup():
    with pytest.raises(ZeroDivisionError) as caught:
        count(genus=3, where=lambda s: 1 / (s.m - 4))
    assert caught.value.__notes__ == ["in where, for NumericalSemigroup([4, 5, 6, 7])"]


def test_a_stray_stop_iteration_does_not_cut_a_count_short():
    with pytest.raises(RuntimeError):
        count(genus=5, where=lambda s: next(x for x in s.generators if x < 4))


@pytest.mark.parametrize(
    ("keywords", "options"),
    [
        ({"genus": 40}, "--genus 40"),
        ({"frobenius": 41, "irreducible": True}, "--frobenius 41 --irreducible"),
        (
            {"genus": 20, "frobenius": 30, "multiplicity": 9},
            "--genus 20 --frobenius 30 --multiplicity 9",
        ),
        (
            {"genus": 30, "multiplicity": range(9, 12), "where": "t > 4"},
            "--genus 30 --multiplicity 9..11 --where t>4",
        ),
    ],
)
def test_a_seed_draws_what_the_command_does(semigroup, keywords, options):
    drawn = sample(**keywords, size=50, seed=7)
    assert lines(drawn) == semigroup(f"random {options} --count 50 --seed 7")


def test_without_a_seed_samples_differ():
    assert sample(genus=30, size=5) != sample(genus=30, size=5)
