"""These need programs that are not Python packages: run them with `-m gap` or `-m sage`."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import pytest

import gapcount
from gapcount import GeneralizedSemigroup, NumericalSemigroup, semigroups

GAP = shlex.split(os.environ.get("GAP", "gap"))
SAGE = shlex.split(os.environ.get("SAGE", "sage"))
APART = "@@"


def in_gap(statements):
    """What each statement prints, with GAP's own breaks in long lines."""
    script = f'Print("{APART}");\n'.join(['LoadPackage("numericalsgps");;\n', *statements])
    command = [*GAP, "-q", "-b", "--quitonbreak"]
    return subprocess.check_output(command, input=script, text=True).split(APART)[1:]


@pytest.mark.gap
def test_numerical_semigroups_go_to_gap_and_come_back():
    ours = [*semigroups(genus=range(8)), *gapcount.sample(genus=45, size=40, seed=1)]
    ours += [NumericalSemigroup.bef(9), NumericalSemigroup(range(100, 160))]
    for form in [
        "s",
        "MinimalGenerators(s)",
        '"NumericalSemigroupByGaps(", Gaps(s), ")"',
        '"NumericalSemigroupBySmallElements(", SmallElements(s), ")"',
    ]:
        printed = in_gap(f"s := {s.to_gap()};; Print({form});" for s in ours)
        assert list(map(NumericalSemigroup.from_gap, printed)) == ours
    invariants = "[FrobeniusNumber(s), Genus(s), Type(s), EmbeddingDimension(s)]"
    printed = in_gap(f"s := {s.to_gap()};; Print({invariants});" for s in ours)
    assert list(map(json.loads, printed)) == [[s.F, s.g, s.t, s.e] for s in ours]


@pytest.mark.gap
def test_semigroups_that_gap_made_are_read():
    (printed,) = in_gap(['for s in NumericalSemigroupsWithGenus(6) do Print(s, "#"); od;'])
    assert set(map(NumericalSemigroup.from_gap, printed.split("#")[:-1])) == set(semigroups(6))


@pytest.mark.gap
def test_generalized_semigroups_go_to_gap_and_come_back():
    ours = [*semigroups(genus=3, dimension=2), *semigroups(genus=2, dimension=3)]
    for form in ["s", '"AffineSemigroupByGaps(", Gaps(s), ")"']:
        printed = in_gap(f"s := {s.to_gap()};; Print({form});" for s in ours)
        assert list(map(GeneralizedSemigroup.from_gap, printed)) == ours


IN_SAGE = r"""
import gapcount
from gapcount import NumericalSemigroup

assert gapcount.count(genus=2^5, threads=2) == 15195070
assert gapcount.table(genus=[3..5]) == gapcount.table(genus=(3..5)) == {3: 4, 4: 7, 5: 12}
assert gapcount.table(genus=4, by="m")[4] == 3
assert gapcount.count(genus=8/2, where=lambda s: is_prime(s.F)) == 5
assert QQ(gapcount.mean("m", genus=4)) == 25/7
assert len(gapcount.sample(genus=20, size=3, seed=2^63)) == 3
assert gapcount.merge(gapcount.count(20, shard=(i, 3)) for i in srange(3)) == 37396

s = NumericalSemigroup(vector([6, 9, 20]))
assert s == NumericalSemigroup(6, 9, 20) == loads(dumps(s))
assert [x in s for x in (43, 44, 12/2, 13/2, -6, 10^40, pi)] == [0, 1, 1, 0, 0, 1, 0]
assert NumericalSemigroup(1).genus == 0
assert latex(s) == r"\langle 6, 9, 20 \rangle"
assert gapcount.GeneralizedSemigroup(gaps=matrix([[1, 0], [1, 1]])).genus == 2
assert QQ["d"](gapcount.polynomial(3).coefficients)(5) == gapcount.count(3, dimension=5)

try:
    gapcount.count(genus=7/2)
    raise AssertionError
except ValueError:
    pass
try:
    alarm(0.5)
    gapcount.count(genus=110)
except KeyboardInterrupt:
    assert gapcount.count(genus=10) == 204

assert libgap.LoadPackage("numericalsgps") == True, "Sage's GAP lacks numericalsgps"
for s in gapcount.semigroups(genus=[0..6]):
    assert libgap(s).FrobeniusNumber() == s.F
    assert NumericalSemigroup.from_gap(libgap(s)) == s
print("passed")
"""


@pytest.mark.sage
def test_in_sage(tmp_path):
    # The extension serves every Python from 3.9 on, so Sage's can load this very copy.
    (tmp_path / "gapcount").symlink_to(Path(gapcount.__file__).parent)
    (tmp_path / "test.sage").write_text(IN_SAGE)
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    printed = subprocess.check_output(
        [*SAGE, "test.sage"], cwd=tmp_path, env=environment, text=True
    )
    assert printed.endswith("passed\n")
