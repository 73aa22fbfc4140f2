"""Every chapter's cells, run as a reader's notebook runs them, with the explorers as widgets.

`make test-oldest` names this file. `make test-site` passes it by, as its build runs the cells.
"""

from pathlib import Path

import ipywidgets
import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from IPython.core.interactiveshell import InteractiveShell
from myst_nb.core.read import read_myst_markdown_notebook
from traitlets.config import Config

from wecsat.explorers import Explorer
from wecsat.publishing.notebooks import chapters

ROOT = Path(__file__).parents[1]


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    plt.switch_backend("svg")
    with mpl.rc_context():
        # pytest shows the traceback, which IPython would take a minute to colour.
        yield InteractiveShell.instance(
            xmode="Minimal", config=Config(HistoryManager={"enabled": False})
        )
    InteractiveShell.clear_instance()
    plt.close("all")


@pytest.mark.parametrize("page", chapters(ROOT / "book"), ids=lambda page: page.stem)
def test_chapter_runs(page, shell, tmp_path, monkeypatch):
    explorers = []
    monkeypatch.setattr(Explorer, "_ipython_display_", lambda self: explorers.append(self))
    monkeypatch.chdir(page.parent)
    for cell in read_myst_markdown_notebook(page.read_text("utf-8")).cells:
        if cell.cell_type == "code":
            shell.run_cell(cell.source).raise_error()
            for number in plt.get_fignums():
                plt.figure(number).savefig(tmp_path / "figure.svg")
            plt.close("all")
    for explorer in explorers:
        picture, *sliders, readouts = explorer.widget().children
        if isinstance(sliders[0], ipywidgets.Play):
            play, still = sliders.pop(0), picture.value
            play.value = play.max // 3
            assert picture.value != still
        start = picture.value, readouts.value
        for slider in sliders:
            assert isinstance(slider, ipywidgets.SelectionSlider | ipywidgets.ToggleButtons)
            slider.index = 0 if slider.index else len(slider.options) - 1
            assert "The model failed" not in readouts.value
        assert (picture.value, readouts.value) != start
