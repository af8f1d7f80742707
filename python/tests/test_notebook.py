import os
import signal
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient

import gapcount

LONG_CALL = """
try:
    gapcount.count(genus=100)
except KeyboardInterrupt:
    print(gapcount.count(genus=10))
"""


@pytest.fixture(scope="module")
def executed(top, tmp_path_factory):
    """The example and one more cell, with every form that a display took on the way."""
    notebook = nbformat.read(top / "python/examples/tour.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LONG_CALL))
    displays = []

    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            if cell.source == LONG_CALL and message["msg_type"].endswith("display_data"):
                displays.append(message["content"]["data"]["text/html"])
                # By its second form the bar is in place, and the count is under way.
                if len(displays) == 2:
                    os.kill(self.km.provisioner.pid, signal.SIGINT)
            return super().process_message(message, cell, index)

    folder = {"metadata": {"path": str(tmp_path_factory.mktemp("notebook"))}}
    Client(notebook, timeout=120, resources=folder).execute()
    return notebook, displays


def test_the_example_shows_latex_html_and_svg(executed, n_g):
    def shown(words, kind):
        cells = (cell for cell in executed[0].cells if cell.cell_type == "code")
        return next(cell for cell in cells if words in cell.source).outputs[-1].data[kind]

    assert shown("count(genus=60)", "text/plain") == str(n_g[60])
    assert shown("[6, 9, 20]", "text/latex") == r"$\langle 6, 9, 20 \rangle$"
    assert shown("tree(", "image/svg+xml") == gapcount.tree(4, unleaved=True).render()
    assert "special gap" in shown("GeneralizedSemigroup", "image/svg+xml")
    assert "holds up to genus 60" in shown("eliahou(", "text/html")
    assert "d^{4}" in shown("polynomial(", "text/latex")
    assert shown("almost_symmetric", "text/latex").startswith(r"\begin{tabular}")
    rows = ElementTree.fromstring(shown("almost_symmetric", "text/html")).iter("tr")
    cells = [[cell.text for cell in row][:2] for row in rows]
    assert cells == [["type", "count"], ["1", "47"], ["2", "14"], ["3", "38"]]
    assert str(gapcount.count(frobenius=201, multiplicity=90)) in shown("198", "text/html")


def test_a_long_call_shows_a_bar_and_the_kernel_survives_an_interrupt(executed):
    notebook, (*bars, last) = executed
    assert bars
    assert all(bar.startswith("<progress value=") for bar in bars)
    assert last == ""
    assert notebook.cells[-1].outputs[-1].text == "204\n"


def test_an_expression_stays_text_in_html():
    html = gapcount.table(genus=5, by="e<t and t>1")._repr_html_()
    assert next(ElementTree.fromstring(html).iter("th")).text == "e<t and t>1"


def test_long_things_are_shown_by_their_ends():
    found = gapcount.table(genus=20, by=["weight", "m"])
    assert len(repr(found).splitlines()) == 63
    assert repr(found).endswith(f"{len(found)} rows")
    assert (found._repr_html_().count("<tr>"), found._repr_latex_()) == (62, None)
    assert (
        gapcount.NumericalSemigroup(from_=500)._repr_latex_().endswith(r"598, \dots, 999 \rangle$")
    )


def test_a_semigroup_beyond_the_plane_is_shown_by_its_gaps():
    shown = gapcount.GeneralizedSemigroup(gaps=[(1, 0, 0)])._repr_mimebundle_()
    assert shown == {"text/latex": r"$\mathbb{N}^{3} \setminus \{(1, 0, 0)\}$"}


@pytest.mark.parametrize("medium", ["svg", "dot", "tikz"])
def test_a_tree_is_the_commands(semigroup, medium):
    tree = gapcount.tree(root=[4, 7, 9, 10], levels=3, label="gaps", unleaved=True)
    options = f"--generators 4,7,9,10 --levels 3 --label gaps --unleaved --format {medium}"
    assert tree.render(medium) == semigroup(f"tree {options}")
