"""No example in the book has a hull that could take more power than its wave can give."""

import json
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from pages import SOURCES

from wecsat.publishing import building

ALLOWED = 1.03  # for the error of a boundary-element solver, and of interpolating its table


def ratios(folder):
    """Return, for each cell, its hulls' greatest power over J/k."""
    return {k: v for path in folder.iterdir() for k, v in json.loads(path.read_text()).items()}


def test_the_books_examples_are_possible(build_log, watched):
    """The gain of a heaving mode is 1. A flap radiates to two sides, so its gain is 2 or more."""
    found = [
        (name, ratio, cell)
        for cell, ratio in ratios(watched).items()
        for name, text in SOURCES.items()
        if cell.strip() in text
    ]
    assert {"intro", "wave-energy/converter", "wave-energy/antiwindup"} <= {
        name for name, *_ in found
    }
    assert len({cell for *_, cell in found}) == len(ratios(watched))
    afloat = [case for case in found if "is no hull" not in case[2]]  # a magnet on a spring
    assert [case for case in afloat if case[1] > ALLOWED * (1 + ("flap" in case[2]))] == []


@pytest.mark.site
def test_the_watch_sees_an_impossible_hull_by_every_road(tmp_path):
    wave = "wecsat.RegularWave(amplitude=0.0625, period={})".format
    possible = f"import wecsat\nbot = wecsat.examples.wavebot()\nbot.thevenin({wave(10 / 3)})"
    impossible = [
        f"bot.thevenin({wave([10 / 3, 2.5])})",
        *(f"wecsat.{call}(bot, {wave(2.5)})" for call in ("solve", "optimum", "simulate")),
    ]
    cells = [nbformat.v4.new_code_cell(code) for code in (possible, *impossible)]
    watch = {"PYTHONSTARTUP": str(Path(__file__).with_name("haskind.py")), "HASKIND": str(tmp_path)}
    NotebookClient(nbformat.v4.new_notebook(cells=cells)).execute(
        env=building.environment() | watch, cwd=tmp_path
    )
    # The constants could absorb (17000 × 0.0625)²/8000 = 141.1 W, and at 2.5 s J/k is 59.5 W.
    expected = {possible: 1} | dict.fromkeys(impossible, 141.1 / 59.5)
    assert ratios(tmp_path) == pytest.approx(expected, rel=2e-3)
