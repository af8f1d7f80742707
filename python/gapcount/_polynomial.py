"""The number of generalized semigroups of one genus, in every dimension at once."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, SupportsIndex

from . import _native
from ._machine import Machine
from ._options import LARGEST_64_BITS, MachineOptions, check_names, text

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Polynomial:
    """A polynomial in the dimension d. Call it for a count. `polynomial` makes one.

    Attributes:
        coefficients: that of each power of d, from 0 to the genus.
        counts_by_rank: for each r, the number of semigroups of N^r whose gaps span all r axes.
    """

    def __init__(
        self, counts: list[int], pairs: list[tuple[int, int]], plain: str, latex: str
    ) -> None:
        self.counts_by_rank = counts
        self.coefficients = [Fraction(*pair) for pair in pairs]
        self._plain, self._latex = plain, latex

    def __call__(self, dimension: SupportsIndex) -> int:
        """The number of semigroups in that dimension."""
        d = _native.whole("dimension", dimension, 0, LARGEST_64_BITS)
        return int(sum(factor * d**power for power, factor in enumerate(self.coefficients)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(tuple(self.coefficients))

    def __repr__(self) -> str:
        return self._plain

    def _latex_(self) -> str:
        return self._latex

    def _repr_latex_(self) -> str:
        return f"${self._latex}$"


def polynomial(
    genus: SupportsIndex, *, order: str = "lex", **options: Unpack[MachineOptions]
) -> Polynomial:
    """The number of generalized semigroups of a genus, at most 16, as a polynomial in d.

    >>> polynomial(genus=2), polynomial(genus=2)(10)
    (3/2*d^2 + 1/2*d, 155)

    It also takes `threads`, `simd` and `progress`, as `count` does.
    """
    check_names("polynomial", options, MachineOptions.__annotations__)
    asked = _native.whole("genus", genus), text("order", order)
    with Machine(options) as machine:
        return Polynomial(*_native.polynomial(*asked, machine))
