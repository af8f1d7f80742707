"""The search for semigroups with a negative Eliahou number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _display, _native
from ._machine import Machine
from ._native import NumericalSemigroup
from ._options import MACHINE_KEYWORDS, MachineOptions, Request, check_names, text

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

_HEADINGS = ("genus", "conductor", "eliahou_number", "wilf_number", "left_generators", "families")


class Finds(Sequence[NumericalSemigroup]):
    """All that a search found, as a sequence of semigroups. `eliahou` makes one.

    Attributes:
        verdict: what follows for Wilf's conjecture, in a sentence or two.
    """

    def __init__(self, answer: _native.Answer) -> None:
        self.verdict = answer.verdict() or ""
        self._semigroups = answer.semigroups()
        self._printed = _display.Printed(answer.render)

    def __getitem__(self, place: Any) -> Any:
        return self._semigroups[place]

    def __len__(self) -> int:
        return len(self._semigroups)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, (Finds, list)) else NotImplemented

    def to_pandas(self) -> pandas.DataFrame:
        """A frame with a row for each semigroup."""
        return _display.as_frame(_HEADINGS, len(self), self._row)

    def render(self, format: str = "text") -> str:
        """What `semigroup eliahou` prints with `--format` text, csv, json or latex."""
        return self._printed(text("format", format), False)

    def _row(self, place: int) -> list[object]:
        find = self._semigroups[place]
        return [*(getattr(find, name) for name in _HEADINGS[:-1]), " = ".join(find.families)]

    def __repr__(self) -> str:
        return _display.as_text(_HEADINGS, len(self), self._row, [self.verdict])

    def _repr_html_(self) -> str:
        return _display.as_html(_HEADINGS, len(self), self._row, self.verdict.splitlines())

    def _repr_latex_(self) -> str | None:
        return self._latex_() if len(self) <= _display.MOST_ROWS else None

    def _latex_(self) -> str:
        return self.render("latex")


def eliahou(
    genus: SupportsIndex | None = None,
    *,
    conductor: SupportsIndex | None = None,
    below: SupportsIndex = 0,
    **options: Unpack[MachineOptions],
) -> Finds:
    """Every semigroup up to a genus, or a conductor, whose Eliahou number is below `below`.

    >>> [(s.left_generators, s.conductor) for s in eliahou(genus=43)]
    [([14, 22, 23], 56)]

    It also takes `threads`, `simd` and `progress`, as `count` does.
    """
    check_names("eliahou", options, MACHINE_KEYWORDS)
    job = Request({}, genus=genus, conductor=conductor, below=below, search="eliahou").job
    with Machine(options, job.warning) as machine:
        return Finds(job.run(machine))
