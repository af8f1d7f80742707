import pytest

import gapcount
from gapcount import _options


@pytest.mark.parametrize(
    ("hints", "keywords"),
    [
        (_options.ListOptions, _options.LIST_KEYWORDS),
        (_options.CountOptions, _options.COUNT_KEYWORDS),
        (_options.TableOptions, _options.TABLE_KEYWORDS),
    ],
)
def test_every_option_of_the_library_has_a_type_hint(hints, keywords):
    in_each_signature = {"genus", "frobenius", "where"}
    assert set(hints.__annotations__) == set(keywords) - in_each_signature


def test_a_value_is_never_read_as_an_option():
    assert dict(gapcount.table(genus=2, by="-m")) == {-3: 1, -2: 1}
    assert gapcount.count(genus=4, where="-m < -3") == 4
    with pytest.raises(ValueError, match="in --where"):
        gapcount.count(genus=4, where="e > 1 --irreducible=")


def test_a_table_says_when_it_keeps_only_some_matches():
    assert gapcount.table(genus=4, keep=7).remarks == []
    assert "first 2 of the 7 matches" in gapcount.table(genus=4, keep=2).remarks[0]
