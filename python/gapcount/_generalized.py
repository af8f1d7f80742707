"""One generalized numerical semigroup."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _native
from ._options import LARGEST_64_BITS, optional, seed_or_new, text

Point = tuple[int, ...]
Points = Iterable[Iterable[SupportsIndex]]

# A notebook shows no more points than this, and no picture of more gaps than that.
_MOST_SHOWN = 60
_MOST_DRAWN = 2000


class GeneralizedSemigroup:
    """A submonoid of N^d that misses finitely many points.

    Give its generators, or `gaps=`. `from_=C` adds every point whose coordinates sum to C or more.
    `dimension` is needed only when there are no points. Lists of points are sorted, and an `order`
    is "lex", "graded" or "relaxed". It is immutable and hashable, and it pickles.

    >>> s = GeneralizedSemigroup([(2, 0), (3, 0), (0, 1), (1, 2)])
    >>> s.gaps, s.frobenius(), (2, 1) in s
    ([(1, 0), (1, 1)], (1, 1), True)
    """

    __slots__ = ("_inner",)
    _inner: _native.Generalized

    def __init__(
        self,
        generators: Points | None = None,
        *,
        gaps: Points | None = None,
        dimension: SupportsIndex | None = None,
        from_: SupportsIndex | None = None,
    ) -> None:
        axes, degree = optional("dimension", dimension), optional("from_", from_)
        if gaps is not None and generators is None:
            self._inner = _native.Generalized.from_gaps(gaps, axes, degree)
        elif gaps is None and (generators is not None or degree is not None):
            points = [] if generators is None else generators
            self._inner = _native.Generalized.from_generators(points, axes, degree)
        else:
            raise ValueError("give either generators or gaps, as lists of points")

    @classmethod
    def _of(cls, inner: _native.Generalized) -> GeneralizedSemigroup:
        made = cls.__new__(cls)
        made._inner = inner
        return made

    @classmethod
    def random(
        cls, *, dimension: SupportsIndex, genus: SupportsIndex, seed: SupportsIndex | None = None
    ) -> GeneralizedSemigroup:
        """Removes a random minimal generator from N^d, `genus` times. That is not uniform."""
        sizes = _native.whole("dimension", dimension), _native.whole("genus", genus)
        return cls._of(_native.Generalized.random(*sizes, seed_or_new(seed)))

    @classmethod
    def from_gap(cls, source: str) -> GeneralizedSemigroup:
        """Reads GAP's `AffineSemigroup(...)`, `AffineSemigroupByGaps(...)` or generators."""
        return cls._of(_native.Generalized.parse(text("the source", source)))

    def to_gap(self) -> str:
        """The text that makes it in GAP, with the package numericalsgps loaded."""
        return f"AffineSemigroup({list(map(list, self.generators))})".replace(" ", "")

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return self._inner.dimension()

    @property
    def genus(self) -> int:
        """The number of gaps."""
        return self._inner.genus()

    @property
    def rank(self) -> int:
        """The number of axes that the gaps involve."""
        return self._inner.rank()

    @property
    def embedding_dimension(self) -> int:
        """The number of minimal generators."""
        return self._inner.embedding_dimension()

    @property
    def type(self) -> int:
        """The number of pseudo-Frobenius elements."""
        return self._inner.type()

    @property
    def generators(self) -> list[Point]:
        """The minimal generators."""
        return self._inner.generators()

    @property
    def gaps(self) -> list[Point]:
        """The points that are not members."""
        return self._inner.gaps()

    @property
    def pseudo_frobenius(self) -> list[Point]:
        """The gaps h for which h + s is a member for every nonzero member s."""
        return self._inner.pseudo_frobenius()

    @property
    def special_gaps(self) -> list[Point]:
        """The gaps that can be added with the result still a semigroup."""
        return self._inner.special_gaps()

    def multiplicity(self, order: str = "lex") -> Point:
        """The least nonzero member."""
        return self._inner.multiplicity(text("order", order))

    def frobenius(self, order: str = "lex") -> Point | None:
        """The greatest gap. N^d has none."""
        return self._inner.frobenius(text("order", order))

    def is_ordinary(self, order: str = "lex") -> bool:
        """Whether every gap comes before every nonzero member."""
        return self._inner.is_ordinary(text("order", order))

    def ordinarization(self, order: str = "lex") -> GeneralizedSemigroup:
        """Adds the Frobenius element and removes the multiplicity, unless it is ordinary."""
        return self._of(self._inner.ordinarization(text("order", order)))

    def to_svg(self) -> str:
        """A picture of the gaps, special gaps and generators of a semigroup in the plane."""
        picture = self._inner.to_svg()
        if picture is None:
            raise ValueError(f"a picture needs dimension 2, not {self.dimension}")
        return picture

    def __contains__(self, point: Any) -> bool:
        try:
            coordinates = list(map(operator.index, point))
        except TypeError:
            return False
        # No gap is anywhere near the limit.
        capped = [min(coordinate, LARGEST_64_BITS) for coordinate in coordinates]
        return all(coordinate >= 0 for coordinate in capped) and self._inner.contains(capped)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GeneralizedSemigroup):
            return NotImplemented
        return self._inner == other._inner

    def __hash__(self) -> int:
        return hash(self._inner)

    def __getstate__(self) -> tuple[int, list[Point]]:
        return self.dimension, self.gaps

    def __setstate__(self, state: tuple[int, list[Point]]) -> None:
        self._inner = _native.Generalized.from_gaps(state[1], state[0], None)

    def __repr__(self) -> str:
        dimension = "" if self.genus else f", dimension={self.dimension}"
        return f"GeneralizedSemigroup(gaps={self.gaps}{dimension})"

    def _latex_(self, most: int | None = None) -> str:
        points = [f"({', '.join(map(str, gap))})" for gap in self.gaps[:most]]
        points += [r"\dots"] if len(points) < self.genus else []
        gaps = rf" \setminus \{{{', '.join(points)}\}}" if points else ""
        return rf"\mathbb{{N}}^{{{self.dimension}}}{gaps}"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        # Jupyter prefers LaTeX to SVG, and so would never show the picture beside it.
        if self.dimension == 2 and self.genus <= _MOST_DRAWN:
            return {"image/svg+xml": self.to_svg()}
        return {"text/latex": f"${self._latex_(_MOST_SHOWN)}$"}

    def _gap_init_(self) -> str:
        return self.to_gap()
