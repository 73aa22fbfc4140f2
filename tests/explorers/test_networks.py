"""The matching networks that the book teaches, against the same circuits in scikit-rf."""

import runpy
from itertools import product

import numpy as np
import pytest
from myst_nb.core.read import read_myst_markdown_notebook
from pages import ROOT, SOURCES, parse, to_three_figures

from wecsat.explorers.chapters import matching

built = runpy.run_path(ROOT / "tests/explorers/readouts/impedance_matching.py")


def test_the_chapters_recipe_matches_any_load():
    cells = read_myst_markdown_notebook(SOURCES["impedance/matching"]).cells
    chapter = {}
    exec(next(cell.source for cell in cells if "def l_network" in cell.source), chapter)
    random = np.random.default_rng(0)
    for load in 10 ** random.uniform(0, 3.3, 30) + 1j * random.uniform(-400, 400, 30):
        parts = chapter["l_network"](load)
        assert built["l_network"](*parts, load, shunt_at_load=load.real >= 50).s_mag < 1e-9


@pytest.mark.parametrize("name", ["network", "quarter_wave", "bandwidth"])
def test_an_explorer_at_its_ends_and_between(name):
    explorer = getattr(matching, name)()
    values = [slider.values for slider in explorer._sliders.values()]
    for position in product(*((0, len(x) // 3, len(x) - 1) for x in values)):
        shown = explorer._at(position).readouts
        expected = built[name](*(x[i] for x, i in zip(values, position, strict=True)))
        for label, value in expected.items():
            assert parse(shown[label]) == to_three_figures(value), (label, position)


@pytest.mark.parametrize(("order", "width"), [(1, 0.1), (2, 0.4), (3, 0.2), (5, 0.6)])
def test_every_ladder_has_the_area_of_bode_and_fano(order, width):
    hertz = np.geomspace(1e-3, 1e3, 4001)
    area = np.trapezoid(-np.log(built["ladder"](order, width, 0.3, hertz)), hertz)
    assert area == pytest.approx(np.pi / 10, rel=2e-3)  # πR/L, over the centre's ω


@pytest.mark.parametrize("sign", [1, -1])
def test_the_rule_for_bandwidth_is_good_to_about_a_factor_of_two(sign):
    drift, random, ratios = np.geomspace(0.1, 10, 40001), np.random.default_rng(1), []

    def swept(part):
        return 1j * part * drift ** np.sign(part)

    for load in 10 ** random.uniform(0, 3.7, 300) * (1 + 1j * random.uniform(-20, 20, 300)):
        high, low = (50, load.real) if load.real < 50 else (1 / (1 / load).real, 50)
        quality = max(abs(load.imag) / load.real, np.sqrt(high / low - 1))
        # Seen as admittances, a network with its shunt part at the load is the other's mirror.
        start, goal, bare = load, 50, load.real + swept(load.imag)
        if load.real >= 50:
            start, goal, bare = 1 / start, 1 / goal, 1 / bare
        total = sign * np.sqrt(start.real * (goal - start.real))
        second = -(1 / (start.real + 1j * total)).imag
        seen = 1 / (1 / (bare + swept(total - start.imag)) + swept(second))
        if quality > 6:
            poor = drift[abs((seen - goal) / (seen + goal)) ** 2 > 0.5]
            ratios.append((poor[poor > 1].min() - poor[poor < 1].max()) / (2 / quality))
    assert len(ratios) > 200
    assert 0.45 < min(ratios) < max(ratios) < 2.2
