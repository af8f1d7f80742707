"""What `Table.plot` draws is read back from matplotlib's objects."""

import io
import subprocess
import sys

import matplotlib
import pytest
from matplotlib import pyplot

from gapcount import table

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def _every_figure_can_be_saved():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).savefig(io.BytesIO())
    pyplot.close("all")


def test_one_column_is_a_histogram():
    found = table(genus=12, by='e - t as "$\\no$"')
    axes = found.plot()
    assert {round(bar.get_center()[0]): bar.get_height() for bar in axes.patches} == dict(found)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$\\no$", "count")
    labels = table(genus=3, by="gaps").plot().get_xticklabels()
    assert [label.get_text() for label in labels] == ["1 2 3", "1 2 4", "1 2 5", "1 3 5"]


def test_a_range_of_genera_gets_lines():
    found = table(genus=range(1, 16), by="m")
    lines = found.plot().get_lines()
    assert {(g, m): n for g, line in enumerate(lines, 1) for m, n in line.get_xydata()} == found
    assert table(genus=20).plot().get_yscale() == "log"
    most = table(genus=range(1, 6), max="F").plot("max(F)").get_lines()[0]
    assert list(most.get_ydata()) == [1, 3, 5, 7, 9]


def test_two_columns_are_a_heat_map():
    found = table(genus=12, by=["e", "t"])
    grid = found.plot().get_images()[0].get_array()
    assert all(grid[e - 2, t - 1] == count for (e, t), count in found.items())
    assert grid.count() == len(found)
    assert table(genus=8, by=["e / m", "kunz[:1]"]).plot().get_images()


def test_estimates_have_error_bars():
    found = table(genus=range(20, 23), sample=200, mean="t")
    bars = found.plot("mean").containers[0][2][0].get_segments()
    ends = [end for own in found.means.values() for end in (own.low, own.high)]
    assert [y for bar in bars for _, y in bar] == pytest.approx(ends)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(ValueError, match="one or two columns"):
        table(genus=5, by=["e", "t", "m"]).plot()
    with pytest.raises(ValueError, match=r"max\(F\)"):
        table(genus=5, max="F").plot("F")


def test_only_a_plot_needs_matplotlib():
    script = (
        "import sys; sys.modules['matplotlib'] = None; import gapcount; gapcount.table(4).plot()"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.stderr.endswith("plot() needs matplotlib; run: pip install matplotlib\n")
