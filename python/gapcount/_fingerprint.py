"""Tells two Python functions apart, in a way that is the same in every process."""

from __future__ import annotations

import dis
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from numbers import Number
from types import CodeType, FunctionType, MethodType

# How far helpers of helpers, and tuples in tuples, are followed.
_DEPTH = 6


def fingerprint(function: object) -> str:
    """A digest of a function's code, and of the immutable values and the helpers that it reads.

    What can change while it runs is left out, since that may differ between the parts of a count.
    """
    return hashlib.sha256(_describe(function, _DEPTH, None).encode()).hexdigest()[:8]


def _describe(value: object, depth: int, module: str | None) -> str:
    """A helper from outside the first function's `module` is known by its name alone."""
    if isinstance(value, FunctionType):
        module = module or value.__module__
        depth = depth if value.__module__ == module else 0
    if isinstance(value, int):
        # `repr` stops at 4300 digits.
        return hex(value)
    if isinstance(value, (Number, str, bytes, range)):
        return repr(value)
    parts = [_describe(part, depth - 1, module) for part in _parts(value)] if depth else []
    name = getattr(value, "__name__", type(value).__name__)
    return f"{name}{sorted(parts) if isinstance(value, frozenset) else parts}"


def _parts(value: object) -> list[object]:
    if isinstance(value, (tuple, frozenset)):
        return list(value)
    if isinstance(value, CodeType):
        return [value.co_code, *value.co_names, *value.co_consts]
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords.items()]
    if isinstance(value, MethodType):
        return [value.__func__]
    if isinstance(value, FunctionType):
        defaults = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).items()]
        return [value.__code__, *defaults, *_outer_values(value)]
    return []


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _outer_values(function: FunctionType) -> list[object]:
    """The globals and the enclosing variables that it reads and never assigns."""
    steps = list(_instructions(function.__code__))
    read = [step.argval for step in steps if step.opname == "LOAD_GLOBAL"]
    values = {name: function.__globals__.get(name) for name in read}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        # A variable that has no value yet.
        with suppress(ValueError):
            values[name] = cell.cell_contents
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    return [value for name, value in values.items() if name not in assigned]
