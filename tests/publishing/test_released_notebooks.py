"""The released notebooks, which call the book's own figures and explorers, still run."""

import ast
import json

import matplotlib.pyplot as plt
import pytest
import releases
from pages import ROOT

from wecsat.explorers import Explorer
from wecsat.publishing import moves, notebooks

RELEASED = [
    "intro",
    *(f"paper/{x}" for x in ("introduction", "mismatch", "peak-limiting", "converter")),
    *(f"paper/{x}" for x in ("saturation", "limitations")),
    *(f"beyond/{x}" for x in ("best-controller", "accuracy", "other-limits", "codesign")),
    *(f"beyond/{x}" for x in ("own-device", "irregular", "sizing", "other-fields")),
    *(f"reference/{x}" for x in ("corrections", "explorers")),
]
RELEASED += [
    f"3c192dd/{x}"
    for x in (
        *RELEASED,
        *("beyond/antiwindup", "beyond/drag", "beyond/two-bodies"),
        *("course/smith-chart", "reference/comparisons"),
    )
]
FROM_HISTORY = [
    "intro",
    *(f"paper/{x}" for x in ("echoes", "mismatch", "matching", "peak-limiting", "introduction")),
    *(f"paper/{x}" for x in ("converter", "saturation", "limitations")),
    *(f"beyond/{x}" for x in ("best-controller", "antiwindup", "accuracy", "irregular")),
    *(f"beyond/{x}" for x in ("choosing", "own-device", "drag", "sizing", "two-bodies")),
    *(f"design/{x}" for x in ("your-files", "hardware")),
    *(f"course/{x}" for x in ("problems-paper", "problems-beyond", "smith-chart")),
    *(f"reference/{x}" for x in ("comparisons", "corrections", "explorers")),
]
# Its seas reach cases that the package rightly doubts.
DOUBTED = pytest.mark.filterwarnings("ignore::wecsat.AccuracyWarning")


def test_every_released_notebook_is_listed(shared):
    folder = shared / "released"
    assert {x.relative_to(folder).as_posix()[:-6] for x in folder.rglob("*.ipynb")} == {*RELEASED}


@pytest.mark.site
@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=DOUBTED) if x == "beyond/irregular" else x for x in RELEASED]
)
@pytest.mark.filterwarnings("ignore:[^.]*the motion passes")
def test_a_released_notebook_runs(shared, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(name, code_of((shared / f"released/{name}.ipynb").read_text("utf-8")))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The notebooks of 6836dff, as its own code writes them."""
    return releases.folder_of("6836dff", tmp_path_factory.mktemp("release")) / "notebooks"


@pytest.mark.site
def test_every_notebook_from_the_history_is_listed(written):
    texts = {x.relative_to(written).as_posix(): x.read_bytes() for x in written.rglob("*.ipynb")}
    assert {x[:-6] for x in texts if b'"cell_type": "code"' in texts[x]} == {*FROM_HISTORY}


@pytest.mark.site
@pytest.mark.parametrize("name", FROM_HISTORY)
def test_a_notebook_from_the_history_runs(written, name, tmp_path, monkeypatch):
    """Code that today's edition still has, cell for cell, is run by `test_lab.py`."""
    sources, book = code_of((written / f"{name}.ipynb").read_text("utf-8")), ROOT / "book"
    page = book / moves.successors(".md").get(f"{name}.md", [f"{name}.md"])[0]
    if page not in notebooks.chapters(book) or sources != code_of(
        notebooks.convert(page, book, siblings=False)
    ):
        monkeypatch.chdir(tmp_path)
        run(name, sources)


def code_of(notebook):
    cells = json.loads(notebook)["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    assert any(sources)
    return list(filter(None, sources))


def run(name, sources):
    names = {"__name__": "__main__", "display": show}
    with plt.rc_context():
        for number, source in enumerate(sources):
            tree, where = ast.parse(source), f"{name}, code cell {number}"
            last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
            exec(compile(tree, where, "exec"), names)
            if last:
                show(eval(compile(ast.Expression(last), where, "eval"), names))
            plt.close("all")


def show(value):
    """Do with a cell's last value what a kernel would, short of painting it."""
    if isinstance(value, Explorer):
        assert "<svg" in value.widget().children[0].value
    else:
        getattr(value, "_repr_html_", value.__repr__)()
