"""A line of progress, in a terminal or a notebook."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import suppress
from typing import Any, Protocol


class Bar(Protocol):
    """Somewhere to show progress. A fraction of None is not known."""

    def show(self, fraction: float | None, words: str) -> None:
        """Replaces what is shown."""

    def clear(self) -> None:
        """Leaves nothing behind."""


class TerminalBar:
    """One line of standard error."""

    _CELLS = 30

    def __init__(self) -> None:
        self._length = 0

    def show(self, fraction: float | None, words: str) -> None:
        if fraction is not None:
            words = f"[{'#' * int(fraction * self._CELLS):-<{self._CELLS}}] {words}"
        # A line that wraps cannot be written over.
        with suppress(AttributeError, OSError, ValueError):
            words = words[-((os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1) :]
        self._length = max(self._length, len(words))
        self._write(f"\r{words:<{self._length}}")

    def clear(self) -> None:
        self._write(f"\r{'':<{self._length}}\r")

    @staticmethod
    def _write(text: str) -> None:
        # A closed terminal must not end a count.
        with suppress(AttributeError, OSError, ValueError):
            sys.stderr.write(text)
            sys.stderr.flush()


class NotebookBar:
    """One output of a cell, updated in place. It needs no widgets."""

    def __init__(self) -> None:
        self._handle: Any = None

    def show(self, fraction: float | None, words: str) -> None:
        value = "" if fraction is None else f' value="{fraction:.4f}"'
        self._put({"text/html": f"<progress{value}></progress> {words}", "text/plain": words})

    def clear(self) -> None:
        self._put({"text/html": "", "text/plain": ""})

    def _put(self, data: dict[str, str]) -> None:
        if self._handle is None:
            self._handle = sys.modules["IPython.display"].display(data, raw=True, display_id=True)
        else:
            self._handle.update(data, raw=True)


def choose_bar(is_forced: bool) -> Bar | None:
    """Unless it is forced, only the main thread of the main process has one, and only if seen."""
    if not is_forced:
        processes = sys.modules.get("multiprocessing")
        if threading.current_thread() is not threading.main_thread() or (
            processes and processes.parent_process()
        ):
            return None
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        return NotebookBar()
    with suppress(AttributeError, ValueError):
        if is_forced or sys.stderr.isatty():
            return TerminalBar()
    return None


def duration(seconds: float) -> str:
    """In the largest unit of which it is at least two."""
    for unit, length in [("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("min", 60)]:
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} s"
