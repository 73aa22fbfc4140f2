"""The two forms of an explorer, as Python writes them, and the colours that they use."""

import json
import re
from itertools import combinations

import ipywidgets
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from wecsat import plots
from wecsat.explorers import Curve, Explorer, Panel, Slider, scenes
from wecsat.plots.style import COLOURS, INK, dash_of

SLIDERS = {"size": Slider("size", [1, 2, 3], unit="m")}
CONTROLS = ["scaled", "damping", "linear", "clipped", "tuned", "antiwindup", "optimum"]
CYCLE = np.arange(24)[:, None] / 24


def payload(model, panel):
    html = Explorer(model, SLIDERS, [panel])._static()
    return json.loads(re.search(r'json">(.*)</script>', html)[1])


def test_a_point_off_the_axes_in_any_frame_is_recorded():
    def model(size):
        return scenes.water([-1, 1], 0) | {
            "gap": ([0, np.nan], [0, 9]),
            "dot": Curve(0, size * np.sin(2 * np.pi * CYCLE), style="points"),
        }

    assert payload(model, Panel(xlim=(-1, 1), ylim=(-2, 2)))["strays"] == {"dot": ["3 m"]}


def test_frames_that_are_all_alike_weigh_no_more_than_one():
    y, panel = np.random.default_rng(0).random(200), Panel(xlim=(0, 200), ylim=(0, 1))
    still, moving = (
        payload(lambda size, y=each: {"noise": (np.arange(200), y)}, panel)["steps"]
        for each in (y, y + 0 * CYCLE)
    )
    assert still == moving


def test_play_steps_through_the_frames_without_calling_the_model():
    calls = []

    def model(size):
        calls.append(size)
        return scenes.hull(0.1 * size * np.cos(2 * np.pi * CYCLE))

    panel = Panel(scene=True, xlim=(-1, 1), ylim=(-1, 1))
    picture, play, _, _ = Explorer(model, SLIDERS, [panel], duration=2).widget().children
    assert isinstance(play, ipywidgets.Play)
    assert (play.max + 1) * play.interval == pytest.approx(2000, rel=0.01)
    seen = []
    for play.value in (0, 4, 20):
        seen.append(picture.value)
    assert seen[0] != seen[1] == seen[2]  # a cosine is even
    assert calls == [2]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Curve(0, np.zeros((2, 2, 2))), "one such list for each frame"),
        (lambda: Curve(0, np.zeros((0, 2))), "at least one frame"),
        (lambda: Panel(shape=0), "height over width"),
        (lambda: Explorer(lambda size: {}, SLIDERS, duration=0), "duration"),
        (lambda: Slider("x", [1, 2], keyframes=3), "at least 3 of them"),
        (lambda: Slider("x", ["a", "b"], keyframes=2), "values that are numbers"),
        (lambda: Explorer(lambda size: {"a": 1}, SLIDERS, withhold=["b"]), "withhold must be"),
        (lambda: scenes.hull(0, "raft"), "kind"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def contrast(*colours):
    """As WCAG 2 defines it."""
    rgb = np.array([to_rgb(colour) for colour in colours])
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    dark, light = sorted(linear @ [0.2126, 0.7152, 0.0722] + 0.05)
    return light / dark


@pytest.mark.parametrize("name", COLOURS)
def test_contrast(name):
    assert contrast(COLOURS[name], "white") >= 3
    assert COLOURS[name] == INK or contrast(COLOURS[name], "#14181e") >= 3  # ink follows the theme


def test_controls_differ_by_more_than_colour():
    assert all(dash_of(one) != dash_of(other) for one, other in combinations(CONTROLS, 2))
    assert contrast(COLOURS["clipped"], COLOURS["damping"]) > 1.5
    ax = plots.curves([0, 1], dict.fromkeys(CONTROLS, (0, 1)), ax=Figure().add_subplot())
    assert len({str(line._unscaled_dash_pattern) for line in ax.lines}) == len(CONTROLS)
    explorer = Explorer(lambda size: dict.fromkeys(CONTROLS, ((0, 1), (0, size))), SLIDERS)
    marks = re.findall(r"<path data-curve.*?/>", explorer.widget().children[0].value)
    assert len({str(re.findall(r'dasharray="(.*?)"', mark)) for mark in marks}) == len(CONTROLS)


@pytest.mark.parametrize(
    ("shape", "enough", "too_few"),
    [(np.square, 3, 2), *((lambda x: x if x != 2 else np.nan, None, n) for n in (2, 3))],
)
def test_keyframes_that_would_draw_a_wrong_curve_are_refused(shape, enough, too_few):
    def explorer(keyframes):
        slider = Slider("x", [1, 2, 3], keyframes=keyframes)
        panel = Panel(xlim=(0, 1), ylim=(0, 9))
        return Explorer(lambda x: {"level": ([0, 1], shape(x))}, {"x": slider}, [panel])

    assert "wecsat-explorer" in explorer(enough)._static()
    with pytest.raises(ValueError, match=r"'level' cannot be interpolated .* at \['2'\]"):
        explorer(too_few)._static()


def test_a_widget_withholds_its_answer_until_a_slider_moves():
    box = Explorer(lambda size: {"third": size / 3}, SLIDERS, withhold=["third"]).widget()
    _, slider, readouts = box.children
    assert "wecsat-untried" in box._dom_classes
    assert 'class="wecsat-withheld">0.667<' in readouts.value
    slider.index = 0
    assert "wecsat-untried" not in box._dom_classes


def test_linked_widgets_move_together_and_a_new_run_replaces_the_old():
    calls = []

    def box(name, **options):
        def model(size):
            calls.append(name)
            return {"line": ([0, 1], [0, size])}

        model.__qualname__ = name
        slider = Slider("linked size", options.pop("values", [1, 2, 3]), **options)
        return Explorer(model, {"size": slider}).widget().children[1]

    first, second = box("first", linked=True), box("second", linked=True)
    apart = [box("free"), box("other", linked=True, values=[1, 2, 4])]
    first.index = 0
    assert [x.index for x in (second, *apart)] == [0, 1, 1]
    again = box("second", linked=True)
    assert again.index == 0
    calls.clear()
    again.index = 2
    assert first.index == 2
    assert sorted(calls) == ["first", "second"]
