"""Counts, tables, means and estimates."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, overload

from . import _native
from ._figures import fraction
from ._lists import Search
from ._machine import Machine
from ._options import (
    COUNT_KEYWORDS,
    TABLE_KEYWORDS,
    Columns,
    Conditions,
    CountOptions,
    Request,
    Span,
    StatisticOptions,
    TableOptions,
    Where,
    check_names,
    optional,
    text,
    with_keywords,
)
from ._parts import WHOLE, AnyShard, Part, Shard, read_shard
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _answer(request: Request, options: Mapping[str, Any]) -> _native.Answer:
    with Machine(options, request.job.warning) as machine:
        return request.job.run(machine)


def _part(request: Request, shard: Shard, options: Mapping[str, Any], *form: object) -> Part[Any]:
    with Machine(options) as machine:
        return Part(shard, request.job.run_shard(shard, machine), form)


def _tabulate(request: Request, options: Mapping[str, Any]) -> tuple[_native.Answer, list[int]]:
    """The answer of a request that has Python functions, and the columns of its `by`, in order."""
    names = [getattr(item, "__name__", "") for item in request.by]
    headings = {
        place: name if name.isidentifier() and names.count(name) == 1 else f"function_{place + 1}"
        for place, name in enumerate(names)
        if callable(request.by[place])
    }
    listed, tabulator = request.job.tabulator(list(headings.values()))
    answer = Search(request, WHOLE, options, listed).tabulate(tabulator)
    places: list[int] = []
    for place, item in enumerate(request.by):
        places += (
            [answer.columns().index(headings[place])] if callable(item) else answer.places(item)
        )
    return answer, places


def _count_by_testing(request: Request, shard: Shard | None, options: Mapping[str, Any]) -> Any:
    search = Search(request, shard or WHOLE, options)
    if shard is None:
        # Without a condition, counting them takes a sliver of the time of testing them.
        has_total = search.machine.is_watched and not (
            request.terms["where"] or "file" in request.terms
        )
        quiet = {**options, "progress": False}
        return search.count(_answer(request, quiet).total() if has_total else None)
    # Only a shard needs this, and it is slow to import.
    from ._fingerprint import fingerprint

    names = [
        f"{getattr(test, '__name__', type(test).__name__)} ({fingerprint(test)})"
        for test in request.tests
    ]
    job = search.explanation.splitlines()[0].split(maxsplit=1)[1]
    form = ("tested", f"{job} with {' and '.join(names)}", _native.build())
    return Part(shard, str(search.count(None)), form)


@overload
def count(
    genus: SupportsIndex | None = None,
    *,
    frobenius: SupportsIndex | None = None,
    where: Where = None,
    shard: None = None,
    **options: Unpack[CountOptions],
) -> int: ...
@overload
def count(
    genus: SupportsIndex | None = None,
    *,
    frobenius: SupportsIndex | None = None,
    where: Where = None,
    shard: AnyShard,
    **options: Unpack[CountOptions],
) -> Part[int]: ...
@with_keywords
def count(
    genus: SupportsIndex | None = None,
    *,
    frobenius: SupportsIndex | None = None,
    where: Where = None,
    shard: AnyShard | None = None,
    **options: Unpack[CountOptions],
) -> Any:
    """How many semigroups there are, as an int.

    >>> count(genus=20), count(frobenius=21, where="irreducible"), count(genus=5, dimension=2)
    (37396, 18, 210)
    >>> count(genus=20, where=lambda s: s.type > s.embedding_dimension) == count(20, where="t > e")
    True

    `where` may also be or hold a Python function of a semigroup, which sees those that pass the
    expressions. It runs on one core, and far slower than an expression. With `shard`, the result
    is a Part for `merge`. For a range, use `table`.
    """
    check_names("count", options, COUNT_KEYWORDS)
    request = Request(options, genus=genus, frobenius=frobenius, where=where)
    request.refuse_ranges("count", "table() gives a count for each value")
    part = None if shard is None else read_shard(shard)
    if request.tests:
        return _count_by_testing(request, part, options)
    return (
        _answer(request, options).total()
        if part is None
        else _part(request, part, options, "count")
    )


@overload
def table(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Where = None,
    by: Where = None,
    mean: Columns = None,
    keep: SupportsIndex | None = None,
    shard: None = None,
    **options: Unpack[StatisticOptions],
) -> Table: ...
@overload
def table(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Where = None,
    by: Where = None,
    mean: Columns = None,
    keep: SupportsIndex | None = None,
    shard: AnyShard,
    **options: Unpack[StatisticOptions],
) -> Part[Table]: ...
@with_keywords
def table(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Where = None,
    by: Where = None,
    mean: Columns = None,
    keep: SupportsIndex | None = None,
    shard: AnyShard | None = None,
    **options: Unpack[StatisticOptions],
) -> Any:
    """The rows that `semigroup count` prints, as a mapping from values to counts.

    >>> dict(table(genus=4))
    {0: 1, 1: 1, 2: 2, 3: 4, 4: 7}
    >>> table(genus=20, by=["type", "e - t"])[3, 1]
    183
    >>> table(genus=6, where="e == 3", max="F").statistics["max(F)"][6]
    Extreme(value=11, witness=NumericalSemigroup([4, 6, 9]))

    `by` is an expression, or a list of them. A range adds a column too. So are `mean`, `variance`,
    `min` and `max`, whose values go in the table's `statistics`. `sample` and `seed` give estimates
    from so many draws, and `keep` is how many semigroups go in its `matches`. With `shard`, the
    result is a Part for `merge`. `where` and `by` may also be or hold Python functions of a
    semigroup, which run on one core and have no shards.
    """
    check_names("table", options, TABLE_KEYWORDS)
    request = Request(
        options, genus=genus, frobenius=frobenius, where=where, by=by, mean=mean, keep=keep
    )
    if "search" in request.terms:
        raise ValueError("a search has finds, and no table; use eliahou()")
    if request.has_functions:
        if shard is not None:
            raise ValueError(
                "a table by a Python function has no shards; use count(where=..., shard=...), or "
                "Counter on semigroups(shard=...)"
            )
        return Table(*_tabulate(request, options), request.has_tuple_keys)
    keys = request.terms.get("by"), request.has_tuple_keys
    if shard is None:
        return Table(_answer(request, options), *keys)
    return _part(request, read_shard(shard), options, "table", *keys)


@with_keywords
def mean(
    expression: str,
    *,
    genus: SupportsIndex | None = None,
    frobenius: SupportsIndex | None = None,
    where: Where = None,
    **options: Unpack[CountOptions],
) -> Fraction:
    """The exact mean of an expression. For a mean in each row, or in shards, use `table`.

    >>> mean("multiplicity", genus=4)
    Fraction(25, 7)
    """
    check_names("mean", options, COUNT_KEYWORDS)
    asked = text("the expression", expression)
    request = Request(options, genus=genus, frobenius=frobenius, where=where, mean=asked)
    request.refuse_ranges("mean", "table(mean=...) gives a mean for each value")
    answer = _tabulate(request, options)[0] if request.tests else _answer(request, options)
    if len(answer.statistics()) > 1:
        raise ValueError("mean() takes one expression; table(mean=[...]) gives several")
    written = [figure for *_, figures in answer.rows()[-1:] for figure in figures]
    if not written:
        raise ValueError("no semigroup fits, so there is no mean")
    return fraction(written[0])


class Estimate(NamedTuple):
    """How long a count would take. `relative_error` is the standard error, as a share of it."""

    core_hours: float
    wall_seconds: float
    cores: int
    relative_error: float


@with_keywords
def estimate(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Conditions = None,
    cores: SupportsIndex | None = None,
    seconds: SupportsIndex = 4,
    **options: Unpack[TableOptions],
) -> Estimate:
    """Samples a count or a table for some `seconds`, and says how long it would take.

    `cores` is how many like this one it would get: by default, those of this machine.
    """
    check_names("estimate", options, TABLE_KEYWORDS)
    request = Request(options, genus=genus, frobenius=frobenius, where=where)
    request.refuse_tests("estimate")
    granted = optional("cores", cores, least=1) or _native.default_threads()
    with Machine(options) as machine:
        time, error = request.job.estimate(_native.whole("seconds", seconds, 1, 3600), machine)
    return Estimate(time / 3600, time / granted, granted, error)


@with_keywords
def explain(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Conditions = None,
    **options: Unpack[TableOptions],
) -> str:
    """Says which route a count or a table would take, and why. It counts nothing."""
    check_names("explain", options, TABLE_KEYWORDS)
    request = Request(options, genus=genus, frobenius=frobenius, where=where)
    request.refuse_tests("explain")
    return request.job.explain()
