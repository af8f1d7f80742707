"""Counts under the values that they are broken down by."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _display, _native
from ._options import flag, text

if TYPE_CHECKING:
    import pandas


def fraction(written: str) -> Fraction:
    """Reads `7/3` at any length, where `int` stops at 4300 digits."""
    above, _, below = written.partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))


class Table(Mapping[Any, int]):
    """A read-only mapping from values to counts, in ascending order. `table` and `merge` make one.

    A key is a tuple if `by` was a list or there are several columns, and otherwise one value.
    A value is an int, or a Fraction if it is not whole. A truth value is 0 or 1.

    Attributes:
        columns: the heading of each value in a key. Those of ranges come first, then `by` as typed.
        means: with `mean=`, the exact mean under each key whose count is not 0.
        matches: with `keep=`, the first semigroups that were counted.
        remarks: what else a reader should know, such as a published value that is in dispute.
    """

    def __init__(self, answer: _native.Answer, by: str | None, has_tuple_keys: bool) -> None:
        headings = answer.columns()
        typed = answer.places(by) if by else []
        places = [place for place in range(len(headings)) if place not in typed] + typed
        self.columns = tuple(headings[place] for place in places)
        self.matches = answer.semigroups()
        self.remarks = answer.remarks()
        self._printed = _display.Printed(answer.render)
        self._has_tuple_keys = has_tuple_keys or len(places) != 1

        counts: dict[Any, int] = {}
        means: dict[Any, Fraction] = {}
        for pairs, count, mean in answer.rows():
            values = [above if below == 1 else Fraction(above, below) for above, below in pairs]
            key = tuple(values[place] for place in places) if self._has_tuple_keys else values[0]
            counts[key] = count
            if mean is not None:
                means[key] = fraction(mean)
        self._keys = sorted(counts)
        self._counts = counts
        self.means = {key: means[key] for key in self._keys if key in means}

    def __getitem__(self, key: Any) -> int:
        return self._counts[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def to_pandas(self) -> pandas.DataFrame:
        """A frame with a column for each value, then `count`, then `mean` if there are means.

        It is exact. Counts are int64 while their sum is below 2^63, and otherwise Python's ints.
        """
        return _display.as_frame(self._headings(), len(self), self._row)

    def render(self, format: str = "text", *, pivot: bool = False) -> str:
        """What the command prints with `--format` text, csv, json or latex, and with `--pivot`."""
        return self._printed(text("format", format), flag("pivot", pivot))

    def _headings(self) -> list[str]:
        return [*self.columns, "count", *(["mean"] if self.means else [])]

    def _row(self, place: int) -> list[object]:
        key = self._keys[place]
        mean = [self.means.get(key)] if self.means else []
        return [*(key if self._has_tuple_keys else [key]), self._counts[key], *mean]

    def __repr__(self) -> str:
        return _display.as_text(self._headings(), len(self), self._row, self.remarks)

    def _repr_html_(self) -> str:
        return _display.as_html(self._headings(), len(self), self._row, self.remarks)

    def _repr_latex_(self) -> str | None:
        return self._latex_() if len(self) <= _display.MOST_ROWS else None

    def _latex_(self) -> str:
        return self.render("latex")
