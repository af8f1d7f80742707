"""Rows under headings, for a notebook, a terminal or pandas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

# A longer table is shown as its two ends.
MOST_ROWS = 120

Row = Callable[[int], Sequence[object]]


def _shown(length: int, row: Row) -> list[list[str]]:
    def cells(places: range) -> list[list[str]]:
        return [["" if cell is None else str(cell) for cell in row(place)] for place in places]

    if length <= MOST_ROWS:
        return cells(range(length))
    head, tail = cells(range(MOST_ROWS // 4)), cells(range(length - MOST_ROWS // 4, length))
    return [*head, ["..."] * len(head[0]), *tail]


def _notes(length: int, notes: Sequence[str]) -> list[str]:
    return [f"{length} rows", *notes] if length > MOST_ROWS else list(notes)


def as_text(headings: Sequence[str], length: int, row: Row, notes: Sequence[str]) -> str:
    """Columns that are aligned on the right."""
    lines = [headings, *_shown(length, row)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    aligned = ["  ".join(map(str.rjust, line, widths)).rstrip() for line in lines]
    return "\n".join(aligned + _notes(length, notes))


def as_html(headings: Sequence[str], length: int, row: Row, notes: Sequence[str]) -> str:
    """A table in which every cell is text."""
    from html import escape

    def line(tag: str, cells: Sequence[str]) -> str:
        inner = (f'<{tag} style="text-align: right">{escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{''.join(inner)}</tr>\n"

    body = "".join(line("td", cells) for cells in _shown(length, row))
    below = "".join(f"\n<p>{escape(note)}</p>" for note in _notes(length, notes))
    return f"<table>\n<thead>{line('th', headings)}</thead>\n<tbody>{body}</tbody>\n</table>{below}"


def as_frame(headings: Sequence[str], length: int, row: Row) -> pandas.DataFrame:
    """A column is int64 only if its sum cannot overflow. Any other exact one holds objects."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas; run: pip install pandas") from error

    def column(values: list[Any]) -> pandas.Series[Any]:
        fits = all(type(value) is int for value in values) and sum(map(abs, values)) < 2**63
        is_estimate = any(type(value) is float for value in values)
        return pandas.Series(
            values, dtype="int64" if fits else "float" if is_estimate else "object"
        )

    rows = [row(place) for place in range(length)]
    return pandas.DataFrame(
        {name: column([cells[place] for cells in rows]) for place, name in enumerate(headings)}
    )


class Printed:
    """What the command prints of an answer. An answer does not pickle, so its texts stand in."""

    def __init__(self, render: Callable[[str, bool], str]) -> None:
        self._render = render

    def __call__(self, format: str, pivot: bool) -> str:
        return self._render(format, pivot)

    def __getstate__(self) -> dict[tuple[str, bool], str | ValueError]:
        def attempt(format: str, pivot: bool) -> str | ValueError:
            try:
                return self._render(format, pivot)
            except ValueError as refusal:
                return refusal.with_traceback(None)

        formats = ("text", "csv", "json", "latex")
        return {(name, pivot): attempt(name, pivot) for name in formats for pivot in (False, True)}

    def __setstate__(self, texts: dict[tuple[str, bool], str | ValueError]) -> None:
        def render(format: str, pivot: bool) -> str:
            unknown = ValueError(f"there is no format {format!r}; choose text, csv, json or latex")
            text = texts.get((format, pivot), unknown)
            if isinstance(text, ValueError):
                raise ValueError(*text.args)
            return text

        self._render = render
