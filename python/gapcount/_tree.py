"""Pictures of the tree of semigroups."""

from __future__ import annotations

from collections.abc import Iterable
from typing import SupportsIndex

from . import _native
from ._native import NumericalSemigroup
from ._options import flag, optional, text


class Tree:
    """A picture, which a notebook shows as SVG. `tree` makes one."""

    def __init__(
        self,
        root: NumericalSemigroup,
        genus: int | None,
        levels: int | None,
        label: str,
        unleaved: bool,
    ) -> None:
        self._terms = root, genus, levels, label, unleaved
        # Bad options are refused now, and not when it is shown.
        self.render("dot")

    def render(self, format: str = "svg") -> str:
        """What `semigroup tree` prints with `--format` svg, dot or tikz."""
        return _native.draw(*self._terms, text("format", format))

    def __repr__(self) -> str:
        root, genus, levels, *_ = self._terms
        last = root.genus + (levels or 0) if genus is None else genus
        return f"<the tree from {root} to genus {last}; render() gives its SVG>"

    def _repr_svg_(self) -> str:
        return self.render("svg")

    def _latex_(self) -> str:
        return self.render("tikz")


def tree(
    genus: SupportsIndex | None = None,
    *,
    levels: SupportsIndex | None = None,
    root: NumericalSemigroup | Iterable[SupportsIndex] | str = (1,),
    label: str = "generators",
    unleaved: bool = False,
) -> Tree:
    """A picture of the tree, down to a `genus` or for some `levels` below its root.

    >>> tree(root=[4, 7, 9, 10], levels=2)
    <the tree from <4, 7, 9, 10> to genus 7; render() gives its SVG>

    `label` is "generators", "gaps" or "seeds". `unleaved` marks the branches that reach the last
    genus. A picture holds at most 1500 semigroups: the whole tree to genus 12.
    """
    top = root if isinstance(root, NumericalSemigroup) else NumericalSemigroup(root)
    depth = optional("genus", genus), optional("levels", levels)
    return Tree(top, *depth, text("label", label), flag("unleaved", unleaved))
