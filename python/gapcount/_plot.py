"""Draws a table with matplotlib, which is imported only here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import isfinite, nan
from typing import Any

try:
    from matplotlib import colormaps, pyplot, ticker
    from matplotlib.axes import Axes
except ImportError as error:
    raise ImportError("plot() needs matplotlib; run: pip install matplotlib") from error

from ._figures import Extreme, Interval

Points = Mapping[tuple[Any, ...], Any]

_GOALS = ("genus", "frobenius", "largest_generator")
# Counts that span more than this get a logarithmic scale.
_WIDE_RATIO = 1000
_MOST_LABELS = 40
_MOST_IN_LEGEND = 10
_MOST_CELLS = 10**7


def plot(
    columns: Sequence[str],
    points: Points,
    heading: str,
    is_count: bool,
    kind: str | None,
    axes: Axes | None,
) -> Axes:
    """Draws the number at each point, whose coordinates are the values of `columns`."""
    kinds = {1: ["histogram", "lines"], 2: ["heatmap", "lines"]}.get(len(columns))
    if kinds is None:
        raise ValueError(f"plot() draws one or two columns, not {len(columns)}; use .by(...) first")
    goals = [place for place, name in enumerate(columns) if name in _GOALS]
    kind = kind or kinds[bool(goals)]
    if kind not in kinds:
        raise ValueError(f"for this table, kind must be {kinds[0]!r} or {kinds[1]!r}")
    if not points:
        raise ValueError("the table has no rows, so there is nothing to draw")

    axes = axes or pyplot.subplots()[1]
    sizes = [size for size in map(_number, points.values()) if size > 0]
    is_wide = is_count and bool(sizes) and max(sizes) > _WIDE_RATIO * min(sizes)
    if kind == "heatmap":
        _heat_map(axes, columns, points, heading, is_wide)
        return axes
    if len(columns) == 2:
        _lines(axes, columns, points, goals[0] if goals else 0)
    else:
        _one_series(axes, columns[0], {key[0]: own for key, own in points.items()}, kind)
    axes.set_ylabel(heading, parse_math=False)
    if is_wide and kind == "lines":
        axes.set_yscale("log")
    return axes


def _number(figure: Any) -> float:
    return float(figure[0] if isinstance(figure, (Interval, Extreme)) else figure)


def _errors(figures: Sequence[Any]) -> list[list[float]] | None:
    """The lengths of the error bars below and above, for estimates."""
    if not isinstance(figures[0], Interval):
        return None
    lengths = [
        [own.estimate - own.low for own in figures],
        [own.high - own.estimate for own in figures],
    ]
    return [[max(size, 0) if isfinite(size) else nan for size in side] for side in lengths]


def _place(axis: Any, name: str, values: Sequence[Any], is_grid: bool = False) -> dict[Any, float]:
    """Labels an axis, and says where on it each value lies."""
    axis.set_label_text(name, parse_math=False)
    distinct = list(dict.fromkeys(values))
    if all(isinstance(value, int) for value in distinct):
        axis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
        return {value: value for value in distinct}
    if not any(isinstance(value, (tuple, str)) for value in distinct):
        if not is_grid:
            return {value: float(value) for value in distinct}
        distinct.sort()
    shown = range(0, len(distinct), -(-len(distinct) // _MOST_LABELS))
    axis.set_ticks(shown, [_label(distinct[place]) for place in shown], parse_math=False)
    if axis.axis_name == "x":
        axis.set_tick_params(labelrotation=90)
    return {value: place for place, value in enumerate(distinct)}


def _label(value: Any) -> str:
    return " ".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _one_series(axes: Axes, name: str, figures: Mapping[Any, Any], kind: str) -> None:
    across = list(_place(axes.xaxis, name, list(figures)).values())
    heights, errors = list(map(_number, figures.values())), _errors(list(figures.values()))
    if kind == "lines":
        axes.errorbar(across, heights, errors, marker=".")
        return
    ordered = sorted(across)
    spacing = min((right - left for left, right in zip(ordered, ordered[1:])), default=1)
    axes.bar(across, heights, 0.8 * spacing, yerr=errors)


def _lines(axes: Axes, columns: Sequence[str], points: Points, by: int) -> None:
    """A line for each value of the column `by`."""
    places = _place(axes.xaxis, columns[1 - by], [key[1 - by] for key in points])
    series: dict[Any, dict[float, Any]] = {}
    for key, figure in points.items():
        series.setdefault(key[by], {})[places[key[1 - by]]] = figure
    shades = colormaps["viridis"]
    lines = []
    for rank, line in enumerate(series.values()):
        across = sorted(line)
        figures = [line[place] for place in across]
        heights, colour = list(map(_number, figures)), shades(rank / len(series))
        lines.append(axes.errorbar(across, heights, _errors(figures), marker=".", color=colour))
    # The legend names some of many lines, and the last among them.
    shown = range(len(lines) - 1, -1, -len(lines) // _MOST_IN_LEGEND)[::-1]
    names = list(map(_label, series))
    legend = axes.legend([lines[rank] for rank in shown], [names[rank] for rank in shown])
    legend.set_title(columns[by])
    for text in [legend.get_title(), *legend.get_texts()]:
        text.set_parse_math(False)


def _heat_map(
    axes: Axes, columns: Sequence[str], points: Points, heading: str, is_wide: bool
) -> None:
    up = _place(axes.yaxis, columns[0], [key[0] for key in points], is_grid=True)
    across = _place(axes.xaxis, columns[1], [key[1] for key in points], is_grid=True)
    rows, cells = (
        range(int(min(own.values())), int(max(own.values())) + 1) for own in (up, across)
    )
    if len(rows) * len(cells) > _MOST_CELLS:
        raise ValueError(
            "a heat map has at most 10^7 cells; group the values, as by .by('a // 10, b')"
        )
    grid = [[nan] * len(cells) for _ in rows]
    for (first, second), figure in points.items():
        grid[int(up[first]) - rows.start][int(across[second]) - cells.start] = _number(figure)
    extent = (cells.start - 0.5, cells.stop - 0.5, rows.start - 0.5, rows.stop - 0.5)
    scale = "log" if is_wide else "linear"
    image = axes.imshow(grid, norm=scale, origin="lower", extent=extent, aspect="auto")
    axes.figure.colorbar(image, ax=axes).set_label(heading, parse_math=False)
