"""Counts under the values that they are broken down by."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _display, _native
from ._figures import Interval, read_figure
from ._options import Columns, columns, flag, text

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


def _order(value: Any) -> tuple[int, Any]:
    """Numbers, then tuples, then strings. A function's column may hold all three."""
    if isinstance(value, tuple):
        return 1, tuple(map(_order, value))
    return 2 if isinstance(value, str) else 0, value


class Table(Mapping[Any, Any]):
    """A read-only mapping from values to counts, in ascending order. `table` and `merge` make one.

    A key is a tuple if `by` was a list or there are several columns, and otherwise one value.
    A value is an int, a Fraction if it is not whole, or a tuple for a list. A truth value is 0 or
    1. With `sample=`, an Interval stands in the place of each count.

    Attributes:
        columns: the heading of each value in a key. Those of ranges come first, then `by` as typed.
        statistics: for each heading, such as "max(t)", its value under each key that has
            semigroups: a Fraction, an Extreme, or from a sample an Interval or a float.
        means: that of the first mean.
        matches: with `keep=`, the first semigroups that were counted.
        remarks: what else a reader should know, such as a published value that is in dispute.
    """

    def __init__(
        self, answer: _native.Answer, by: str | Sequence[int] | None, has_tuple_keys: bool
    ) -> None:
        headings = answer.columns()
        typed = answer.places(by) if isinstance(by, str) else list(by or [])
        places = [place for place in range(len(headings)) if place not in typed] + typed
        self.columns = tuple(headings[place] for place in places)
        self.matches = answer.semigroups()
        self.remarks = answer.remarks()
        self._answer: _native.Answer | None = answer
        self._printed = _display.Printed(answer.render)
        self._further_columns = answer.further_columns()
        self._has_tuple_keys = has_tuple_keys or len(places) != 1

        def key(values: list[Any]) -> Any:
            return tuple(values[place] for place in places) if self._has_tuple_keys else values[0]

        rows = [(key(values), count, ends, own) for values, count, ends, own in answer.rows()]
        if places != sorted(places):
            rows.sort(key=lambda row: _order(row[0]))
        self._keys = [row[0] for row in rows]
        self._counts = {key: Interval(*ends) if ends else count for key, count, ends, _ in rows}
        measures = answer.statistics()
        self.statistics: dict[str, dict[Any, Any]] = {
            heading: {key: read_figure(measure, own[place]) for key, _, _, own in rows if own}
            for place, (measure, heading) in enumerate(measures)
        }
        means = (self.statistics[heading] for measure, heading in measures if measure == "mean")
        self.means: dict[Any, Any] = next(means, {})

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_answer": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of version 0.1 has at most one statistic, which is a mean.
        statistics = {"mean": state["means"]} if state["means"] else {}
        further = ["count", *statistics]
        self.__dict__.update(statistics=statistics, _further_columns=further, _answer=None)
        self.__dict__.update(state)

    def __getitem__(self, key: Any) -> Any:
        return self._counts[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def by(self, expressions: Columns) -> Table:
        """The same count, by expressions of its columns. Nothing is counted again.

        >>> from gapcount import table
        >>> dict(table(genus=4, by=["e", "t"]).by("e - t"))
        {1: 6, 2: 1}
        """
        if self._answer is None:
            raise ValueError(
                "a table that was pickled cannot be cut again; pickle table(..., shard='0/1') in "
                "its place, and use merge(part, by=...)"
            )
        asked = columns("by", expressions) or ""
        return Table(self._answer.by(asked), asked, not isinstance(expressions, str))

    def plot(
        self, of: str | None = None, *, kind: str | None = None, ax: Axes | None = None
    ) -> Axes:
        """Draws the counts, or the statistic with the heading `of`, and returns matplotlib's axes.

        `kind` is "histogram", "lines" or "heatmap". By default a table by genus or Frobenius number
        gets lines, any other by one column a histogram, and any other by two a heat map.
        """
        from ._plot import plot

        if of is not None and of not in self.statistics:
            choice = ", ".join(self.statistics) or "it has none"
            raise ValueError(f"the table has no statistic {of!r}; choose from its own ({choice})")
        values = self._counts if of is None else self.statistics[of]
        points = {(key if self._has_tuple_keys else (key,)): own for key, own in values.items()}
        return plot(self.columns, points, of or self._further_columns[0], of is None, kind, ax)

    def to_pandas(self) -> pandas.DataFrame:
        """A frame with a column for each value, then `count` and the statistics, headed as in CSV.

        It is exact. Counts are int64 while their sum is below 2^63, and otherwise Python's ints.
        """
        return _display.as_frame(self._headings(), len(self), self._row)

    def render(self, format: str = "text", *, pivot: bool = False) -> str:
        """What the command prints with `--format` text, csv, json or latex, and with `--pivot`."""
        return self._printed(text("format", format), flag("pivot", pivot))

    def _headings(self) -> list[str]:
        return [*self.columns, *self._further_columns]

    def _row(self, place: int) -> list[object]:
        key = self._keys[place]
        cells: list[object] = list(key) if self._has_tuple_keys else [key]
        for figures in (self._counts, *self.statistics.values()):
            figure = figures.get(key)
            cells += figure if isinstance(figure, tuple) else [figure]
        return cells + [None] * (len(self._headings()) - len(cells))

    def __repr__(self) -> str:
        return _display.as_text(self._headings(), len(self), self._row, self.remarks)

    def _repr_html_(self) -> str:
        return _display.as_html(self._headings(), len(self), self._row, self.remarks)

    def _repr_latex_(self) -> str | None:
        return self._latex_() if len(self) <= _display.MOST_ROWS else None

    def _latex_(self) -> str:
        return self.render("latex")
