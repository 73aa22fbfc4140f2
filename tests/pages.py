"""The book's pages, and how to read their explorers."""

import math
import re
import runpy
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
WECSAT = Path(sys.executable).with_name("wecsat")
SOURCES = {
    path.relative_to(ROOT / "book").with_suffix("").as_posix(): path.read_text("utf-8")
    for path in sorted((ROOT / "book").rglob("*.md"))
}
PARTS = ("impedance", "wave-energy", "design")  # the folders of the course
_FOR_LOOK_UP = ("design/your-files", "design/hardware")
CHAPTERS = [x for x in SOURCES if x.split("/")[0] in PARTS and x not in _FOR_LOOK_UP]
NOTEBOOKS = [name for name, text in SOURCES.items() if "```{code-cell}" in text]
SHEETS = [name for name, text in SOURCES.items() if "\n:::{problem-sheet}" in text]
HEAD = "---\nfile_format: mystnb\nkernelspec: {name: python3, display_name: Python}\n---\n# Try\n\n"

# A file for each page that has explorers works out their readouts from the package directly.
_READOUTS = {x: ROOT / f"tests/explorers/readouts/{re.sub('[/-]', '_', x)}.py" for x in SOURCES}
EXPLORERS = {x: runpy.run_path(path)["READOUTS"] for x, path in _READOUTS.items() if path.exists()}


def cell(code):
    return f"```{{code-cell}} ipython3\n{code}\n```\n"


def parse(text):
    word = text.split()[0].replace("−", "-").replace(",", "").replace("none", "nan")
    try:
        return float(word)
    except ValueError:
        return word


def drawing(explorer):
    return explorer.locator("[data-curve]").evaluate_all(
        "marks => marks.map(mark => mark.outerHTML)"
    )


def assert_alike(one, other):
    """Hold two drawings to the point (ten units) by which interpolation may differ."""
    parts = [re.split(r"(-?\d+)", "".join(marks)) for marks in (one, other)]
    assert parts[0][::2] == parts[1][::2]
    assert all(abs(int(a) - int(b)) <= 10 for a, b in zip(*(x[1::2] for x in parts), strict=True))


# What each slider or row of choices is set to, where a kernel runs.
POSITIONS = ".widget-readout, .widget-toggle-buttons .mod-active"


def redraws(box, action, *arguments):
    before = drawing(box)
    action(*arguments)
    for _ in range(600):
        if drawing(box) != before:
            return True
        box.page.wait_for_timeout(50)
    return False


def to_three_figures(value):
    """Match a number that is right to half a unit in its third figure."""
    if isinstance(value, str) or not 1e-9 < abs(value) < math.inf:
        return pytest.approx(value, abs=1e-9, nan_ok=True)
    return pytest.approx(value, abs=0.0051 * 10 ** math.floor(math.log10(abs(value))))


def check_readouts(explorer, positions, expected):
    """`positions` are the texts beside the sliders."""
    for label, value in expected(*map(parse, positions)).items():
        shown = explorer.locator(f'[data-readout="{label}"]').text_content()
        assert parse(shown) == to_three_figures(value), (label, positions)
