"""The semigroups themselves: all in order, or drawn at random."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _native
from ._generalized import GeneralizedSemigroup
from ._machine import Machine
from ._native import NumericalSemigroup
from ._options import (
    LARGEST_64_BITS,
    LIST_KEYWORDS,
    MACHINE_KEYWORDS,
    Conditions,
    ListOptions,
    MachineOptions,
    Paths,
    Request,
    Span,
    Test,
    Where,
    check_names,
    flag,
    optional,
    seed_or_new,
    with_keywords,
)
from ._parts import WHOLE, AnyShard, Shard, read_shard

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Search:
    """A list that has been checked and not yet begun, and the Python functions that filter it."""

    def __init__(
        self,
        request: Request,
        shard: Shard,
        options: Mapping[str, Any],
        job: _native.Job | None = None,
    ) -> None:
        self._request, self._shard, self._job = request, shard, job or request.job
        self.machine = Machine(options)
        terms = request.terms
        self._is_generalized = "dimension" in terms
        # With nothing asked of them, generalized semigroups are listed in more dimensions.
        is_asked = terms["where"] or shard != WHOLE or not terms.get("genus", "").isdigit()
        self._is_bare = self._is_generalized and not is_asked and "algorithm" not in terms
        if self._is_bare:
            # That of the count, which refuses the same options.
            self.explanation = self._job.explain()
            # And a list has limits of its own.
            self._open(None).close()
        else:
            self.explanation = self._job.explain_list()

    def _open(self, first: int | None) -> _native.Stream:
        if not self._is_bare:
            return self._job.stream(first, self._shard, self._is_generalized, self.machine)
        terms = self._request.terms
        order = terms.get("order", "lex")
        return _native.list_generalized(terms["dimension"], int(terms["genus"]), order)

    def _chunks(self, first: int | None, total: int | None) -> Generator[list[Any], None, None]:
        seen, has_tests = 0, self._request.has_functions

        def tick(_: float = 0.0) -> None:
            words = f"{seen:,} {'tested' if has_tests else 'found'}"
            self.machine.tick(seen / total if total else None, words)

        with self.machine, closing(self._open(None if has_tests else first)) as stream:
            while chunk := stream.take(tick):
                yield list(map(GeneralizedSemigroup._of, chunk)) if self._is_generalized else chunk
                seen += len(chunk)
                tick()

    def matches(self, first: int | None) -> Generator[Any, None, None]:
        """The bar shows only while the reader has had nothing for a second."""
        left = LARGEST_64_BITS if first is None else first
        if left == 0:
            return
        with closing(self._chunks(first, None)) as chunks:
            for chunk in chunks:
                if self._request.tests:
                    for semigroup in _passing(chunk, self._request.tests):
                        self.machine.hide()
                        yield semigroup
                        left -= 1
                        if left == 0:
                            return
                else:
                    self.machine.hide()
                    yield from chunk[:left]
                    left -= len(chunk)
                    if left <= 0:
                        return

    def count(self, total: int | None) -> int:
        """How many pass. The `total` that will be tested serves only the bar."""
        with closing(self._chunks(None, total)) as chunks:
            return sum(len(list(_passing(chunk, self._request.tests))) for chunk in chunks)

    def tabulate(self, table: _native.Tabulator) -> _native.Answer:
        """The table of those that pass, by the values of the functions in `by` too."""
        functions = list(filter(callable, self._request.by))
        with closing(self._chunks(None, None)) as chunks:
            for chunk in chunks:
                for semigroup in _passing(chunk, self._request.tests):
                    try:
                        values = [function(semigroup) for function in functions]
                    except Exception as error:
                        _note(error, f"in by, for {semigroup!r}")
                        raise
                    table.add(semigroup, values)
        return table.answer()


def _note(error: Exception, note: str) -> None:
    """Python shows notes from 3.11 on."""
    error.__dict__["__notes__"] = [*getattr(error, "__notes__", []), note]


def _passing(semigroups: Iterable[Any], tests: list[Test]) -> Iterator[Any]:
    test = tests[0] if len(tests) == 1 else lambda one: all(each(one) for each in tests)
    for semigroup in semigroups:
        try:
            if not test(semigroup):
                continue
        except Exception as error:
            _note(error, f"in where, for {semigroup!r}")
            raise
        yield semigroup


@overload
def semigroups(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Where = None,
    first: SupportsIndex | None = None,
    shard: AnyShard | None = None,
    dimension: None = None,
    **options: Unpack[ListOptions],
) -> Generator[NumericalSemigroup, None, None]: ...
@overload
def semigroups(
    genus: Span,
    *,
    where: Where = None,
    first: SupportsIndex | None = None,
    shard: AnyShard | None = None,
    dimension: SupportsIndex,
    **options: Unpack[ListOptions],
) -> Generator[GeneralizedSemigroup, None, None]: ...
@with_keywords
def semigroups(
    genus: Span | None = None,
    *,
    frobenius: Span | None = None,
    where: Where = None,
    first: SupportsIndex | None = None,
    shard: AnyShard | None = None,
    dimension: SupportsIndex | None = None,
    **options: Unpack[ListOptions],
) -> Generator[Any, None, None]:
    """A generator of the semigroups, in the order of `semigroup list` and in constant memory.

    >>> [s.generators for s in semigroups(genus=3)]
    [[2, 7], [3, 4], [3, 5, 7], [4, 5, 6, 7]]
    >>> list(semigroups(genus=6, where=["e == 2", lambda s: 3 in s], first=1))
    [NumericalSemigroup([3, 7])]

    `where` may also be or hold a Python function of a semigroup, which sees those that pass the
    expressions. `first` stops after so many, and `shard` gives one part. The search begins with
    the first `next`, runs a little ahead on every core, and ends when the generator does.
    """
    check_names("semigroups", options, LIST_KEYWORDS)
    request = Request(options, genus=genus, frobenius=frobenius, where=where, dimension=dimension)
    search = Search(request, WHOLE if shard is None else read_shard(shard), options)
    return search.matches(optional("first", first, most=LARGEST_64_BITS))


def sample(
    genus: SupportsIndex | None = None,
    *,
    frobenius: SupportsIndex | None = None,
    size: SupportsIndex = 1,
    seed: SupportsIndex | None = None,
    multiplicity: Span | None = None,
    irreducible: bool = False,
    where: Conditions = None,
    define: Conditions = None,
    definitions: Paths = None,
    **options: Unpack[MachineOptions],
) -> list[NumericalSemigroup]:
    """A list of `size` independent draws, in which every semigroup is exactly as likely.

    >>> [s.genus for s in sample(genus=30, size=3, seed=1)]
    [30, 30, 30]

    A seed gives the draws of `semigroup random --seed`, and without one they differ each time.
    It takes about as long as counting those semigroups once. `where` takes expressions, and gives
    up if fewer than about one draw in a thousand passes. It also takes `threads`, `simd` and
    `progress`, as `count` does.
    """
    check_names("sample", options, MACHINE_KEYWORDS)
    request = Request(
        {}, multiplicity=multiplicity, where=where, define=define, definitions=definitions
    )
    request.refuse_tests("sample")
    terms = {
        "genus": optional("genus", genus),
        "frobenius": optional("frobenius", frobenius),
        "multiplicity": request.terms.get("multiplicity"),
        "irreducible": flag("irreducible", irreducible),
        "filters": request.terms["where"],
        "define": request.terms.get("define", []),
        "definitions": request.terms.get("definitions", []),
        "size": _native.whole("size", size),
        "seed": seed_or_new(seed),
    }
    with Machine(options) as machine:
        return _native.sample(terms, machine)
