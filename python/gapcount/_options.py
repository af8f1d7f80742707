"""The keywords that the functions share, and their reading."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import islice
from typing import Any, SupportsIndex, TypedDict, TypeVar, Union

from . import _native
from ._errors import WrongType

Span = Union[SupportsIndex, str, Iterable[SupportsIndex]]
Test = Callable[[Any], object]
Conditions = Union[str, Iterable[str], None]
Where = Union[str, Test, Iterable[Union[str, Test]], None]
Columns = Union[str, Iterable[str], None]
Path = Union[str, "os.PathLike[str]"]
Paths = Union[Path, Iterable[Path], None]
_Function = TypeVar("_Function", bound=Callable[..., object])

LARGEST_64_BITS = 2**64 - 1
# A list that stands for a range is read no further.
_LONGEST_RANGE = 100_000


class MachineOptions(TypedDict, total=False):
    """How this machine is used. None of it changes a result."""

    threads: SupportsIndex | None
    simd: str
    progress: bool | Callable[[float], object] | None


# These four are hints for type checkers. The keywords that a call takes come from the library.
class ListOptions(MachineOptions, total=False):
    """Which semigroups, beyond their genus, their Frobenius number and `where`."""

    multiplicity: Span | None
    largest_generator: Span | None
    irreducible: bool
    define: Conditions
    definitions: Paths
    file: Path | None
    holds: str | None
    columns: str | SupportsIndex | Iterable[str | SupportsIndex] | None
    algorithm: str | None
    order: str | None


class CountOptions(ListOptions, total=False):
    """What a count may also be of."""

    dimension: SupportsIndex | None
    search: str | None
    conductor: SupportsIndex | None
    below: SupportsIndex | None


class StatisticOptions(CountOptions, total=False):
    """What a table may also ask, beyond `by`, `mean` and `keep`."""

    variance: Columns
    min: Columns
    max: Columns
    sample: SupportsIndex | None
    seed: SupportsIndex | None


class TableOptions(StatisticOptions, total=False):
    """All that a table may ask."""

    by: Columns
    mean: Columns
    keep: SupportsIndex | None


# For each option of a job: its keyword, the type of its value, and its group.
_JOB_OPTIONS = _native.Job.options()
_SPANS = [name for name, value_type, _ in _JOB_OPTIONS if value_type == "span"]

MACHINE_KEYWORDS = tuple(MachineOptions.__annotations__)
TABLE_KEYWORDS = (*MACHINE_KEYWORDS, *(name for name, _, _ in _JOB_OPTIONS))
COUNT_KEYWORDS = (*MACHINE_KEYWORDS, *(name for name, _, group in _JOB_OPTIONS if group != "table"))
LIST_KEYWORDS = (
    *MACHINE_KEYWORDS,
    *(name for name, _, group in _JOB_OPTIONS if group == "match"),
    "algorithm",
    "order",
)

_CURES = {
    "by": "use table(by=...)",
    "mean": "use mean(...), or table(mean=...)",
    **{name: f"use table({name}=...)" for name in ("variance", "min", "max", "sample")},
    "keep": "use table(keep=...), or semigroups(first=...)",
    "first": "use semigroups(first=...)",
    "format": "use the render() of a table",
    "explain": "use explain(...)",
    "count": "use size=",
}

_SHARED = """
    Keywords, as in `semigroup count --help`:
        genus, frobenius, largest_generator: at least one of these says which semigroups.
        multiplicity, irreducible: only those.
        where: a condition such as "e == 3 and symmetric", or a list of conditions.
        define, definitions: your own names, as "NAME = EXPR" or a list of those, or in a file.
        file, holds, columns: only the semigroups of a file, in place of the first line here.
        algorithm: the name of one, in place of the fastest.
        dimension, order: generalized semigroups, in N^dimension.
        threads, simd: by default every core, and the widest instruction set.
        progress: by default a long call shows a bar in a terminal or a notebook. True or False
            overrides that, and a function is called with the fraction done.
    A range is range(1, 11), "1..10", or Sage's [1..10].
    """


def with_keywords(function: _Function) -> _Function:
    """Adds the shared keywords to a docstring, however that is indented."""
    text = function.__doc__ or ""
    shared = _SHARED if text.endswith("\n    ") else _SHARED.replace("\n    ", "\n")
    function.__doc__ = text.rstrip() + "\n" + shared
    return function


def check_names(function: str, options: Iterable[str], known: Collection[str]) -> None:
    """Refuses a keyword that the function does not take, and names the cure."""
    for name in options:
        if name not in known:
            from difflib import get_close_matches

            near = get_close_matches(name, [*known, "genus", "frobenius", "where"], 1)
            guess = f"did you mean {near[0]}?" if near and near != [name] else "leave it out"
            raise WrongType(f"{function}() takes no keyword {name}; {_CURES.get(name, guess)}")


def optional(name: str, value: object, least: int = 0, most: int = 2**32 - 1) -> int | None:
    """A whole number, or None."""
    return None if value is None else _native.whole(name, value, least, most)


def seed_or_new(seed: SupportsIndex | None) -> int:
    """The seed that was given, or else one from the system."""
    given = optional("seed", seed, most=LARGEST_64_BITS)
    return int.from_bytes(os.urandom(8), "little") if given is None else given


def text(name: str, value: object) -> str:
    """A string that Rust can hold."""
    if not isinstance(value, str):
        raise WrongType(f"{name} must be a string, not {type(value).__name__}")
    # Half of a surrogate pair raises a ValueError here.
    return value.encode().decode()


def flag(name: str, value: Any) -> bool:
    """True or False, also as NumPy's or as 1 or 0. Any string would be true, even "False"."""
    if value is None:
        return False
    if isinstance(value, Iterable) or value not in (True, False):
        raise WrongType(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _refuse_mapping(name: str, value: object, cure: str) -> None:
    """A loop over a mapping sees its keys, and would lose its values."""
    if isinstance(value, Mapping):
        raise WrongType(f"{name} takes no {type(value).__name__}; {cure}")


def span(name: str, value: Any) -> str | None:
    """One number or a range, as the command takes it."""
    if value is None:
        return None
    if isinstance(value, str):
        return text(name, value)
    _refuse_mapping(name, value, "give a number or a range")
    is_bytes = isinstance(value, (bytes, bytearray))
    if is_bytes or not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0:
        return str(_native.whole(name, value))
    if isinstance(value, range) and value and value.step == 1:
        return f"{_native.whole(name, value[0])}..{_native.whole(name, value[-1])}"
    values = [_native.whole(name, item) for item in islice(value, _LONGEST_RANGE + 1)]
    if len(values) > _LONGEST_RANGE:
        raise ValueError(f"{name} has over 100,000 values; give them as a range()")
    if not values or values != list(range(values[0], values[0] + len(values))):
        raise ValueError(
            f"{name} must be one number or a run of consecutive ones, such as range(1, 11); "
            "for any other values, call once for each"
        )
    return f"{values[0]}..{values[-1]}"


def conditions(where: Where) -> tuple[list[str], list[Test]]:
    """The expressions and the Python functions of a `where`."""
    if where is None:
        return [], []
    _refuse_mapping("where", where, 'give a condition, such as "e == 3 and not symmetric"')
    items = _items(where)
    for item in items:
        if not (isinstance(item, str) or callable(item)):
            raise WrongType(
                f'where must be a string such as "e == 3" or a function, not {type(item).__name__}'
            )
    expressions = [text("where", item) for item in items if isinstance(item, str)]
    return expressions, list(filter(callable, items))


def _column_items(name: str, value: object) -> list[Any]:
    _refuse_mapping(name, value, 'give a list of expressions, such as ["e", "F - g"]')
    if isinstance(value, (set, frozenset)) and len(value) > 1:
        raise WrongType(
            f"{name} takes no set, which has no order for the values in a key; give a list"
        )
    return _items(value)


def columns(name: str, value: Columns) -> str | None:
    """A comma list of expressions, as `--by` takes it."""
    return None if value is None else ", ".join(_texts(name, _column_items(name, value))) or None


def _items(value: object) -> list[Any]:
    is_one = isinstance(value, str) or callable(value) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)  # type: ignore[call-overload]


def _texts(name: str, value: object) -> list[str]:
    _refuse_mapping(name, value, 'give a list of strings, such as ["q = c / m"]')
    return [text(name, item) for item in _items(value)]


def _path(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise WrongType(f"{name} must be a path, not {type(value).__name__}")
    return os.fsdecode(value)


def _fields(name: str, value: object) -> list[str]:
    """Names, or positions from 1."""
    return [
        text(name, item) if isinstance(item, str) else str(_native.whole(name, item, 1))
        for item in _items(value)
    ]


def _signed(name: str, value: Any) -> int | None:
    is_negative = hasattr(value, "__index__") and value < 0
    if is_negative:
        return max(operator.index(value), -(2**31))
    return optional(name, value, most=2**31 - 1)


_READERS: dict[str, Callable[[str, Any], object]] = {
    "flag": flag,
    "span": span,
    "whole": optional,
    "wide": lambda name, value: optional(name, value, most=LARGEST_64_BITS),
    "signed": _signed,
    "path": _path,
    "paths": lambda name, value: [_path(name, item) for item in _items(value)],
    "fields": _fields,
    "text": text,
    "texts": _texts,
    "columns": columns,
}


def _words(keyword: str, value: object) -> list[str]:
    """A keyword that has been read, as the command takes it."""
    option = "--" + keyword.replace("_", "-")
    if isinstance(value, bool):
        return [option] if value else []
    return [f"{option}={item}" for item in (value if isinstance(value, list) else [value])]


class Request:
    """The keywords of a call, read. It holds no iterator, so it can be used twice.

    Attributes:
        terms: the value of each option that was given.
        tests: the Python functions in `where`.
        by: its expressions and Python functions, in order.
    """

    def __init__(self, options: Mapping[str, Any], **named: Any) -> None:
        given = {**options, **named}
        given["where"], self.tests = conditions(given.get("where"))
        by = given.get("by")
        self.has_tuple_keys = not (by is None or isinstance(by, str) or callable(by))
        self.by = [] if by is None else _column_items("by", by)
        given["by"] = [item for item in self.by if not callable(item)]
        read = {
            name: _READERS[value_type](name, given[name])
            for name, value_type, _ in _JOB_OPTIONS
            if given.get(name) is not None
        }
        self.terms: dict[str, Any] = {name: read[name] for name in read if read[name] is not None}
        self.job = _native.Job([word for term in self.terms.items() for word in _words(*term)])

    @property
    def has_functions(self) -> bool:
        """Whether Python must see each semigroup."""
        return bool(self.tests) or any(map(callable, self.by))

    def refuse_tests(self, function: str) -> None:
        """For the functions that only take expressions."""
        if self.has_functions:
            raise WrongType(
                f"{function}() takes expressions as strings; a Python function goes with count(), "
                "table(), mean() and semigroups()"
            )

    def refuse_ranges(self, function: str, cure: str) -> None:
        """For the functions that give one value."""
        for name in _SPANS:
            if ".." in self.terms.get(name, ""):
                raise ValueError(f"{function}() takes one {name}, not a range; {cure}")
