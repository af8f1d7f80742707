import itertools
import random
import subprocess

import numpy
import pytest

import gapcount
from gapcount import GeneralizedSemigroup, NumericalSemigroup, count, semigroups, table


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: count(), "count"),
        (lambda: count(genus=100_000), "count --genus 100000"),
        (lambda: count(frobenius=0), "count --frobenius 0"),
        (lambda: count(genus=5, where="e = = 3"), "count --genus 5 --where 'e = = 3'"),
        (lambda: count(genus=3, where="1/(m-2) > 0"), "count --genus 3 --where '1/(m-2) > 0'"),
        (lambda: count(genus=5, where="e = 3 or 4"), "count --genus 5 --where 'e = 3 or 4'"),
        (lambda: count(genus=5, order="lex"), "count --genus 5 --order lex"),
        (lambda: table(genus=5, by="tipe"), "count --genus 5 --by tipe"),
        (lambda: table(genus="7..5"), "count --genus 7..5"),
        (lambda: semigroups(genus=5, where="simmetric"), "list --genus 5 --where simmetric"),
        (lambda: gapcount.sample(genus=129), "random --genus 129"),
        (lambda: gapcount.eliahou(genus=200, below=9), "eliahou --genus 200 --below 9"),
        (lambda: gapcount.tree(genus=13), "tree --genus 13"),
        (lambda: gapcount.polynomial(genus=17), "gns polynomial --genus 17"),
        (lambda: gapcount.merge(["no-such-file"]), "merge no-such-file"),
        (lambda: NumericalSemigroup([4, 6]), "info --generators 4,6"),
        (lambda: NumericalSemigroup(gaps=[1, 3, 4]), "info --gaps 1,3,4"),
        (lambda: NumericalSemigroup.bef(8), "info --bef 8"),
        (lambda: GeneralizedSemigroup([(1, 0), (0, 2)]), "gns info --generators (1,0),(0,2)"),
    ],
)
def test_the_message_is_the_commands(words, call, line):
    ended = subprocess.run(words(f"semigroup {line}"), capture_output=True, text=True, check=False)
    with pytest.raises(ValueError) as caught:  # noqa: PT011
        call()
    assert (ended.returncode, ended.stderr) == (2, f"error: {caught.value}\n")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: count(genus=-1), "genus must be 0 or more"),
        (lambda: count(genus=10**5000), "genus is above the limit"),
        (lambda: count(genus=range(3, 9)), r"table\(\) gives a count for each"),
        (lambda: count(genus=9, multiplicity="3..5"), r"table\(\) gives a count for each"),
        (lambda: table(genus=range(0, 9, 2)), "consecutive"),
        (lambda: table(genus=range(0)), "consecutive"),
        (lambda: table(genus=itertools.count()), "over 100,000"),
        (lambda: table(genus=5, by={"t": "e"}), "by takes no dict"),
        (lambda: table(genus=5, by={"t", "e"}), "by takes no set"),
        (lambda: gapcount.merge([], by={"t": "e"}), "by takes no dict"),
        (lambda: count(genus=5, where={"symmetric": False}), "where takes no dict"),
        (lambda: gapcount.sample(genus=5, where={"arf": False}), "where takes no dict"),
        (lambda: table(genus={5: 9}), "genus takes no dict"),
        (lambda: table(genus=b"5"), "genus must be a whole number"),
        (lambda: count(genus=5, irreducible="False"), "True or False"),
        (lambda: gapcount.sample(genus=5, irreducible="no"), "True or False"),
        (lambda: gapcount.tree(genus=2, unleaved="no"), "True or False"),
        (lambda: table(genus=5, by="e, t").render(pivot="no"), "True or False"),
        (lambda: semigroups(genus=5, algorithm="seeds"), "--algorithm walk"),
        (lambda: semigroups(genus=2, dimension=2, algorithm="tree"), "leave it out"),
        (lambda: count(genus=5, threads=0), "threads must be 1 or more"),
        (lambda: count(genus=5, simd="sse"), "choose from auto"),
        (lambda: count(genus=5, algorithm="fast"), "choose from .*seeds"),
        (lambda: count(genus=5, shard=(3, 3)), "numbered from 0 to 2"),
        (lambda: gapcount.eliahou(genus=50, conductor=60), "one --genus G or --conductor C"),
        (lambda: count(genus=5, dimension=2, order="x"), "values: lex, graded, relaxed"),
        (lambda: count(genus="five"), "'five' for '--genus <G>': give a whole number"),
        (lambda: gapcount.shards(0), "from 1 to 100000"),
        (lambda: gapcount.mean("m", genus=3, where="e > 9"), "there is no mean"),
        (lambda: gapcount.merge([]), "no part to merge"),
        (lambda: gapcount.tree(), "one of genus and levels"),
        (lambda: gapcount.tree(3, label="names"), "choose from generators, gaps, seeds"),
        (lambda: semigroups(genus=3, dimension=2, where="arf"), "`arf`"),
        (lambda: semigroups(genus=3, dimension=17, shard="0/2"), "up to 16"),
        (lambda: semigroups(genus=3, dimension=33), "from 1 to 32"),
        (lambda: NumericalSemigroup([-3, 5]), "a generator must be 0 or more"),
        (lambda: NumericalSemigroup([3, 5], gaps=[1]), "either generators or gaps"),
        (lambda: NumericalSemigroup(20_000, 20_001).gaps, "conductor of 10\\^8"),
        (lambda: NumericalSemigroup(from_=20_000).child_semigroups(), "too large"),
        (lambda: GeneralizedSemigroup(gaps=[]), "add dimension=D"),
        (lambda: GeneralizedSemigroup(gaps=[(1,)]).to_svg(), "needs dimension 2"),
    ],
)
def test_a_refusal_names_the_cure(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: count(genus=5.0), "genus must be a whole number, not float"),
        (lambda: count(genus=5, multiplicty=3), "did you mean multiplicity"),
        (lambda: count(genus=5, by="m"), r"use table\(by="),
        (lambda: count(genus=5, where=True), "or a function, not bool"),
        (lambda: gapcount.explain(genus=5, where=bool), r"goes with count\(\)"),
        (lambda: table(genus=5, by=3), "by must be a string"),
        (lambda: gapcount.merge([3]), "not int"),
        (lambda: NumericalSemigroup([3.5, 5]), "a generator must be a whole number"),
        (lambda: GeneralizedSemigroup([3, 5]), "a point must be a list, not int"),
    ],
)
def test_a_wrong_type_is_both_kinds_of_error(call, message):
    with pytest.raises(TypeError, match=message) as caught:
        call()
    assert isinstance(caught.value, ValueError)


ODD = [
    None,
    0,
    1,
    2,
    3,
    7,
    -1,
    2**31,
    2**32 - 1,
    2**64,
    2.5,
    True,
    "",
    "3",
    "0..2",
    "m",
    "0/2",
    "\ud800",
]
ODD += [
    [],
    [2, 3],
    [[1, 0]],
    [[]],
    (0, 1),
    ["m", "e"],
    range(3),
    b"23",
    numpy.int8(3),
    len,
    object(),
]
JOB = "genus frobenius multiplicity largest_generator irreducible where algorithm dimension order"


@pytest.mark.parametrize(
    ("function", "base", "names"),
    [
        (count, {"genus": 4}, f"{JOB} search below shard simd threads progress"),
        (table, {"genus": 4}, f"{JOB} by mean keep shard"),
        (table, {"genus": 4}, "by variance min max sample seed define holds columns dimension"),
        (
            lambda **keywords: list(itertools.islice(semigroups(**keywords), 20)),
            {"genus": 4},
            f"{JOB} first shard",
        ),
        (gapcount.sample, {"genus": 4}, "genus frobenius multiplicity where seed size"),
        (gapcount.eliahou, {"genus": 4}, "genus conductor below"),
        (gapcount.tree, {}, "genus levels root label unleaved"),
        (gapcount.merge, {"parts": [count(4, shard="0/1")]}, "parts by"),
        (NumericalSemigroup, {}, "generators gaps from_"),
        (GeneralizedSemigroup, {}, "generators gaps dimension from_"),
    ],
)
def test_odd_keywords_give_a_result_or_a_value_error(function, base, names):
    chance, outcomes = random.Random(1), set()
    for _ in range(150):
        odd = {
            name: chance.choice(ODD) for name in chance.sample(names.split(), chance.randint(1, 2))
        }
        # A caller's own function may raise what it likes.
        if any(odd.get(name) is len for name in ("where", "by", "progress")):
            continue
        try:
            outcomes.add(bool(repr(function(**{**base, **odd}))))
        except ValueError:
            outcomes.add(False)
    assert outcomes == {True, False}
