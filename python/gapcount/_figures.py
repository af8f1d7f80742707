"""The statistics in a table."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ._generalized import GeneralizedSemigroup
from ._native import NumericalSemigroup


class Interval(NamedTuple):
    """An estimate from a sample, and the ends of its 95% interval. An end may be infinite."""

    estimate: float
    low: float
    high: float


class Extreme(NamedTuple):
    """A minimum or a maximum, and the first semigroup of its row that has it."""

    value: int | Fraction
    witness: NumericalSemigroup | GeneralizedSemigroup


def fraction(written: str) -> Fraction:
    """Reads `7/3` at any length, where `int` stops at 4300 digits."""
    above, _, below = written.partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))


def read_figure(measure: str, plain: Any) -> Fraction | Interval | Extreme | float:
    """From the form in which the library gives it."""
    if isinstance(plain, str):
        return fraction(plain)
    if measure not in ("min", "max"):
        return Interval(*plain) if measure == "mean" else float(plain[0])
    value, generators = fraction(plain[0]), plain[1]
    kind = GeneralizedSemigroup if isinstance(generators[0], tuple) else NumericalSemigroup
    return Extreme(int(value) if value.denominator == 1 else value, kind(generators))
