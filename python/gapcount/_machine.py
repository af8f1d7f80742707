"""How one call uses this machine: its threads, and what it says while it runs."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Mapping
from time import monotonic
from typing import TYPE_CHECKING, Any

from ._options import optional, text
from ._progress import choose_bar, duration

if TYPE_CHECKING:
    from typing_extensions import Self

# A call that is quicker than this shows nothing.
_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.25
_MOST_THREADS = 4096


class Machine:
    """A context that clears its bar however it is left. The extension reads its attributes."""

    def __init__(
        self, options: Mapping[str, Any], warning: Callable[[], str | None] | None = None
    ) -> None:
        self.threads = optional("threads", options.get("threads"), 1, _MOST_THREADS) or 0
        self.simd = text("simd", options.get("simd", "auto"))
        progress = options.get("progress")
        self._report = progress if callable(progress) else None
        has_bar = progress is None or (progress and not callable(progress))
        self._bar = choose_bar(progress is not None) if has_bar else None
        self._warning = warning
        self._began = monotonic()
        self._next_draw: float | None = None
        self._is_shown = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        self.hide()
        if self._report and kind is None:
            self._report(1.0)

    @property
    def is_watched(self) -> bool:
        """Whether anyone would see a fraction."""
        return bool(self._bar or self._report)

    def tick(self, fraction: float | None, words: str = "") -> None:
        """Called some twenty times a second, with the fraction done if that is known."""
        if self._report:
            self._report(fraction or 0.0)
        now = monotonic()
        if self._next_draw is None:
            self._next_draw = now + _QUIET_SECONDS
        if now < self._next_draw:
            return
        self._next_draw = now + _REDRAW_SECONDS
        self._warn()
        if self._bar:
            self._is_shown = True
            self._bar.show(fraction, _describe(fraction, now - self._began, words))

    def hide(self) -> None:
        """Takes the bar away, until there has been another quiet spell."""
        self._next_draw = None
        if self._is_shown and self._bar:
            self._is_shown = False
            self._bar.clear()

    def _warn(self) -> None:
        warning, self._warning = self._warning, None
        message = warning() if warning else None
        if message:
            warnings.warn(message, RuntimeWarning, stacklevel=_frames_in_package() + 1)


def _frames_in_package() -> int:
    frame, depth = sys._getframe(1), 0
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


def _describe(fraction: float | None, elapsed: float, words: str) -> str:
    percent = "" if fraction is None else f"{int(100 * fraction)}%"
    left = f"about {duration(elapsed * (1 - fraction) / fraction)} left" if fraction else ""
    return ", ".join(filter(None, [percent, words, f"{duration(elapsed)} so far", left]))
