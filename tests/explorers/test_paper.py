"""The curves that the paper's chapters draw, against Ohm's law and Fourier's sum."""

import runpy
from functools import cache

import matplotlib as mpl
import numpy as np
import pytest
from myst_nb.core.read import read_myst_markdown_notebook
from pages import ROOT, SOURCES

import wecsat

linear = runpy.run_path(ROOT / "tests/explorers/readouts/paper_section_2.py")
clipped = runpy.run_path(ROOT / "tests/explorers/readouts/paper_section_3.py")
ohms_law, WAVE = linear["ohms_law"], linear["WAVE"]
FORMS = {"as printed": "as", "by the circuit": "by"}
alphas = pytest.mark.parametrize("alpha", [0, 0.7, 2, 5, 20])
forms = pytest.mark.parametrize("form", FORMS)


@cache
def chapter(section, old="", new=""):
    """Run a chapter's cells, but for its stills and checks, after a reader's edit."""
    text, names = SOURCES[f"paper/section-{section}"], {}
    assert not old or text.count(old) == 1
    with mpl.rc_context():
        for cell in read_myst_markdown_notebook(text.replace(old, new)).cells:
            marks = [*cell.metadata.get("mystnb", []), *cell.metadata.get("tags", [])]
            if cell.cell_type == "code" and not {"figure", "remove-cell"} & set(marks):
                exec(cell.source, names)
    return names


def points(curve):
    found = (curve.x + 1j * curve.y)[np.isfinite(curve.x)]
    assert found.size
    return found


def power(gamma, alpha, form):
    """The print's power is that of a source with no reactance."""
    return ohms_law(gamma, 0 if form == "as printed" else alpha)[0]


def assert_on_contours(gamma, function, levels):
    """Each point must be within 0.004, a hairline on the chart, of one of the levels."""
    near = function(gamma[:, None] + 0.004 * np.exp(2j * np.pi * np.arange(16) / 16))
    crossed = (near.min(axis=1)[:, None] <= levels) & (levels <= near.max(axis=1)[:, None])
    assert crossed.any(axis=1).all()
    return crossed.any(axis=0)


TENTHS = np.arange(1, 10) / 10


@alphas
@forms
def test_figure_2(alpha, form):
    shown = chapter(2)["figure_2"](alpha, form)
    for name, levels in {"power 0.1 to 0.9": TENTHS, "power 0.5": TENTHS[4:5]}.items():
        gamma = points(shown[name])
        gamma = gamma[abs(gamma + 1j / max(alpha, 0.1)) > 0.02]  # all of them crowd past the pole
        assert assert_on_contours(gamma, lambda x: power(x, alpha, form), levels).all()


@alphas
@forms
@pytest.mark.parametrize(("name", "which"), [("v", 1), ("i", 2)])
def test_figures_3a_and_3b(alpha, form, name, which):
    shown = chapter(2)["figure_3ab"](alpha, form)

    def ratio(gamma):
        return ohms_law(gamma, alpha)[which]

    assert assert_on_contours(points(shown[f"{name} 0.1 to 0.9"]), ratio, TENTHS).all()
    edge = points(shown[f"{name} > 1"])
    assert_on_contours(edge[abs(edge) < 0.99], ratio, np.ones(1))
    assert ratio(edge.mean()) > 1
    path = points(shown[f"least {name}"])
    assert ratio(path).min() < 0.01 < 0.99 < ratio(path).max()
    for gamma in path[5:-3:4]:  # no load of that ratio has more power
        best, _ = linear["best_load"](ratio(gamma), alpha, FORMS[form])
        assert power(gamma, alpha, form) == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("alpha", [0.7, 2, 5, 20])
@forms
def test_no_load_beats_the_arcs_of_figure_3c(alpha, form):
    source = 1 + 1j * alpha
    current = np.linspace(1e-3, 2, 700)[:, None] * np.exp(1j * np.linspace(-1.6, 1.6, 1500))
    z = (2 / current - source) / np.conj(source)
    gamma = (z - 1) / (z + 1)
    _, v, i = (x[power(gamma, alpha, form) >= 0.5] for x in ohms_law(gamma, alpha))
    for point in points(chapter(2)["figure_3c"](alpha, form)["power 0.5"])[::8]:
        # The least by which both limits must grow, if some load is to have half of the power.
        assert abs(np.maximum(v - point.real, i - point.imag).min()) < 0.005


@alphas
@forms
def test_figure_4(alpha, form):
    shown = chapter(2)["figure_4"](alpha, form)
    front, delivered, scaled = (points(x) for x in list(shown.values())[:3])
    for promised, true in zip(front[5:-3:4], delivered[5:-3:4], strict=True):
        best, gamma = linear["best_load"](promised.real, alpha, FORMS[form])
        assert [promised.imag, true.imag] == pytest.approx([best, ohms_law(gamma, alpha)[0]], 1e-4)
    along, _, i = ohms_law(np.linspace(0.99999, 0, 100_000), alpha)
    assert scaled.imag == pytest.approx(np.interp(scaled.real, i, along), abs=1e-5)


@pytest.mark.parametrize("numbers", [(0.02, 1, 0), (0.075, 0.9, 0.5), (1, 0.3, 2)])
def test_equations_7_and_8(numbers):
    shown = chapter(2)["equations_7_and_8"](*numbers, 1)
    for name, which in {"_power": 0, "_alpha": 1}.items():
        assert shown[name].y == pytest.approx(linear["plant"](*numbers, shown[name].x)[which])


@forms
@pytest.mark.parametrize("at", [0, 40, 64, 90, 100])
def test_the_three_goals(form, at):
    shown = chapter(2)["three_goals"](350, form)
    matched, share, band, force, alpha = (x.y for x in list(shown.values())[:5])
    alpha_m = shown["|α|"].x[at]
    source, other = (linear["detuned"](x).thevenin(WAVE) for x in (alpha_m, shown["|α|"].x[50]))
    for curve, name in [(matched, "matched_power"), (force, "matched_force"), (alpha, "alpha")]:
        expected = getattr(source, name) / getattr(other, name)
        assert curve[at] / curve[50] == pytest.approx(expected, abs=1e-6)
    assert share[at] == pytest.approx(linear["kept"](alpha_m, 350, FORMS[form]), abs=2e-3)

    # The same float, with its coefficients held, under the controller that matches this wave.
    damping = source.mechanical_impedance.real
    mass = damping / (2 * source.damping_ratio * source.natural_frequency)
    stiffness = mass * source.natural_frequency**2
    body = wecsat.Body(mass=mass, added_mass=0, stiffness=stiffness, damping=damping, excitation=1)
    pto = wecsat.PTO(gear_ratio=12, torque_constant=8.2, resistance=0.5)
    u = np.linspace(0.3, 2.5, 4401)
    swept = wecsat.Device(body, pto).thevenin(wecsat.RegularWave(amplitude=1, period=2.5 / u))
    load = source.impedance.real - 1j * source.impedance.imag / u
    drawn = load.real * abs(swept.voltage / (swept.impedance + load)) ** 2 / 2
    poor = u[drawn < swept.matched_power / 2]
    assert band[at] == pytest.approx(poor[poor > 1][0] - poor[poor < 1][-1], abs=0.003)


@pytest.mark.parametrize("limit", [0.1, 0.5, 0.9, 1.1])
def test_figures_6e_and_7(limit):
    command, current, fundamental = list(chapter(3)["figure_6e"](limit).values())[:3]
    assert current.y == pytest.approx(np.minimum(np.maximum(command.y, -limit), limit))
    assert fundamental.y == pytest.approx(clipped["factor"](limit) * command.y, abs=1e-4)
    shown = chapter(3)["figure_7"](limit)
    for n in (1, 3, 5, 7):
        for point in [*points(shown[f"n = {n}"])[::25], *points(shown[f"_at {n}"])]:
            assert point.imag == pytest.approx(clipped["factor"](1 / point.real, n), abs=1e-6)


@pytest.mark.parametrize("alpha", [0, 1.6, 20])
def test_the_root_of_14_and_its_error(alpha):
    names = chapter(3)
    for at in (0, 9, 24, 48):
        i = names["ratios"][at]
        shown, limit = names["root_of_14"](i, alpha), i / clipped["command"](i, alpha)
        assert shown["root"].x == pytest.approx([limit], rel=1e-4)
        for side in (shown["left side"], shown["right side"]):
            assert np.interp(limit, side.x, side.y) == pytest.approx(shown["root"].y[0], abs=2e-3)
        gain = clipped["factor"](limit)
        true = ohms_law((1 - gain) / (1 + gain), alpha)[0]
        for method in ("quadratic", "cubic"):
            error = 100 * (ohms_law(names[method](i, alpha), alpha)[0] / true - 1)
            assert shown[method].y[at] == pytest.approx(error, abs=0.01)


def test_the_cubic_is_within_two_per_cent_off_the_sliders_steps():
    random = np.random.default_rng(0)
    for i, alpha in zip(random.uniform(0.01, 1, 60), random.uniform(-20, 20, 60), strict=True):
        gain = clipped["factor"](i / clipped["command"](i, alpha))
        true = ohms_law((1 - gain) / (1 + gain), alpha)[0]
        assert ohms_law(chapter(3)["cubic"](i, alpha), alpha)[0] == pytest.approx(true, rel=0.02)


EDITS = [
    (2, "top = 1 - abs(gamma) ** 2 + 2 *", "figure_2", (2, "by the circuit"), "power 0.5"),
    (2, "top = abs(gamma) ** 2 + 2 *", "figure_3ab", (2, "by the circuit"), "i 0.5"),
    (2, "return 2 *", "figure_4", (2, "as printed"), "front"),
    (2, "return D /", "equations_7_and_8", (0.1, 0.9, 0, 1), "_power"),
    (3, "return limit *", "figure_6e", (0.5,), "saturated"),
    (3, "return 2 / np.pi *", "figure_7", (0.5,), "n = 1"),
]


@pytest.mark.parametrize(("section", "text", "model", "position", "curve"), EDITS)
def test_a_figure_follows_an_edit_of_its_equation(section, text, model, position, curve):
    operator = text[-1]
    edited = chapter(section, text, f"{text} 0.99 {operator}")
    before, after = (x[model](*position)[curve].y for x in (chapter(section), edited))
    assert not np.array_equal(before, after, equal_nan=True)
