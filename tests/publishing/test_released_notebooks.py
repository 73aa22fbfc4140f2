"""The released notebooks, which call the book's own figures and explorers, still run."""

import ast
import json

import matplotlib.pyplot as plt
import pytest

from wecsat.explorers import Explorer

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
        *("wave-energy/antiwindup", "design/drag", "design/two-bodies"),
        *("course/smith-chart", "reference/comparisons"),
    )
]
# Its seas reach cases that the package rightly doubts.
DOUBTED = pytest.mark.filterwarnings("ignore::wecsat.AccuracyWarning")


def test_every_released_notebook_is_listed(shared):
    folder = shared / "released"
    assert {x.relative_to(folder).as_posix()[:-6] for x in folder.rglob("*.ipynb")} == {*RELEASED}


@pytest.mark.site
@pytest.mark.parametrize(
    "name",
    [pytest.param(x, marks=DOUBTED) if x == "wave-energy/irregular" else x for x in RELEASED],
)
@pytest.mark.filterwarnings("ignore:[^.]*the motion passes")
def test_a_released_notebook_runs(shared, name, tmp_path, monkeypatch):
    cells = json.loads((shared / f"released/{name}.ipynb").read_text("utf-8"))["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    assert sources
    monkeypatch.chdir(tmp_path)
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
