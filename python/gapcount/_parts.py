"""Shards of a job, their results, and adding those up."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Generic, NamedTuple, SupportsIndex, TypeVar, Union, overload

from . import _native
from ._eliahou import Finds
from ._errors import WrongType
from ._options import Columns, Path, columns
from ._table import Table

_Result = TypeVar("_Result", covariant=True)


class Shard(NamedTuple):
    """The part with this number, from 0, of so many. `(I, N)` and `"I/N"` mean the same."""

    number: int
    of: int

    def __str__(self) -> str:
        return f"{self.number}/{self.of}"


AnyShard = Union[str, tuple[SupportsIndex, SupportsIndex]]
WHOLE = Shard(0, 1)


def shards(count: SupportsIndex) -> list[Shard]:
    """All the shards of a job that is cut into `count`, at most 100,000.

    >>> shards(2)
    [Shard(number=0, of=2), Shard(number=1, of=2)]
    """
    last = read_shard((0, count)).of
    return [Shard(number, last) for number in range(last)]


def read_shard(shard: Any) -> Shard:
    """Checks a shard in any of its forms."""
    if not isinstance(shard, str):
        if not isinstance(shard, (tuple, list)) or len(shard) != 2:
            raise WrongType('shard must be one of shards(N), a pair (I, N) or a string "I/N"')
        shard = "/".join(str(_native.whole("a shard's number", number)) for number in shard)
    return Shard(*map(int, _native.check_shard(shard).split("/")))


class Part(Generic[_Result]):
    """What `count` or `table` gives for one shard. It pickles, and `merge` adds parts up.

    Unless `where` was a Python function, `str` of it is the line that `semigroup merge` reads.
    """

    def __init__(self, shard: Shard, line: str, form: tuple[Any, ...]) -> None:
        self.shard = shard
        self._line = line
        # What was called: ("count",), ("table", by, has_tuple_keys), or ("tested", job, build).
        self._form = form

    def __str__(self) -> str:
        return repr(self) if self._form[0] == "tested" else self._line

    def __repr__(self) -> str:
        return f"<part {self.shard}>"


@overload
def merge(parts: Iterable[Part[_Result]]) -> _Result: ...
@overload
def merge(parts: Path | Iterable[Path | Part[object]], *, by: Columns = None) -> Any: ...
def merge(parts: Path | Iterable[Path | Part[object]], *, by: Columns = None) -> Any:
    """Adds up the parts of one job, to what the call would have given without `shard`.

    >>> from gapcount import count
    >>> merge(count(genus=30, shard=shard) for shard in shards(8))
    5646773

    Parts may also be the paths of files from `semigroup count --shard`, or the lines in those.
    They give a Table, or the Finds of a search. So does `by`, which must name some of what the
    parts were counted by. A part that comes twice counts once. One that is missing, damaged or of
    another job raises ValueError.
    """
    is_one = isinstance(parts, str) or not isinstance(parts, Iterable)
    items: list[Any] = [parts] if is_one else list(parts)  # type: ignore[arg-type]
    forms = [item._form for item in items if isinstance(item, Part)]
    if any(form[0] == "tested" for form in forms):
        return _merge_tested(items, by)
    has_tuple_keys, asked = not isinstance(by, (str, type(None))), columns("by", by)
    answer = _native.merge([_source(place, item) for place, item in enumerate(items)], asked)
    form = forms[0] if forms and asked is None else ("table", asked, has_tuple_keys)
    if form[0] == "count":
        return answer.total()
    return Table(answer, *form[1:]) if answer.verdict() is None else Finds(answer)


def _source(place: int, item: object) -> tuple[str, str | None]:
    """A name for messages and the text, or else a path and None."""
    if isinstance(item, Part) or (isinstance(item, str) and '"gapcount_part"' in item):
        return f"item {place}", str(item)
    if isinstance(item, (str, os.PathLike)):
        return os.fspath(item), None
    raise WrongType(f"merge() takes parts or the paths of their files, not {type(item).__name__}")


def _merge_tested(parts: list[Any], by: Columns) -> int:
    """A Python function leaves no ranges to prove the tiling by, so the builds must be the same."""
    if by is not None:
        raise ValueError("these parts were counted by a Python function, so leave by out")
    first = next(part for part in parts if isinstance(part, Part) and part._form[0] == "tested")
    counts: dict[int, str] = {}
    for part in parts:
        is_alike = isinstance(part, Part) and part.shard.of == first.shard.of
        if not is_alike or part._form[:2] != first._form[:2]:
            raise ValueError(
                f"{part!r} is not from `{first._form[1]}` in {first.shard.of} parts; "
                "merge the parts of one count, by one function with the same values"
            )
        if part._form != first._form:
            raise ValueError(
                f"the parts are from builds {first._form[2]} and {part._form[2]}, which may cut "
                "the job differently; count them all with one"
            )
        if counts.setdefault(part.shard.number, part._line) != part._line:
            raise ValueError(f"part {part.shard} came twice with different counts; count it again")
    missing = [number for number in range(first.shard.of) if number not in counts]
    if missing:
        listed = ", ".join(map(str, missing[:20])) + (", ..." if len(missing) > 20 else "")
        raise ValueError(f"missing {len(missing)} of {first.shard.of} parts: {listed}; count each")
    return sum(map(int, counts.values()))
