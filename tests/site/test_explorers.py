import re
import shutil

import numpy as np
import pytest
from pages import EXPLORERS, ROOT, SOURCES, check_readouts, drawing, load
from playwright.sync_api import expect

from wecsat.explorers import Curve, Explorer, Panel, Slider


def ready(page, count=1):
    expect(page.locator(".wecsat-ready")).to_have_count(count)
    return page.locator(".wecsat-explorer").all()


def positions(explorer):
    return explorer.locator("output").all_inner_texts()


def test_every_explorer_is_listed(site):
    counts = {
        x: (site / f"book/{x}.html").read_text("utf-8").count('class="wecsat-explorer')
        for x in SOURCES
    }
    assert {x: n for x, n in counts.items() if n} == {x: len(each) for x, each in EXPLORERS.items()}


@pytest.mark.parametrize("name", EXPLORERS)
def test_keyboard_from_a_file(visit, site, name):
    page = visit(site.as_uri(), f"/book/{name}.html")
    for explorer, expected in zip(ready(page, len(EXPLORERS[name])), EXPLORERS[name], strict=True):
        check_readouts(explorer, positions(explorer), expected)
        for slider in explorer.locator("input[type=range]").all():
            assert slider.get_attribute("aria-label")
            before = drawing(explorer)
            slider.press("ArrowLeft" if slider.input_value() != "0" else "ArrowRight")
            assert drawing(explorer) != before
            assert slider.get_attribute("aria-valuetext") in positions(explorer)
            check_readouts(explorer, positions(explorer), expected)


@pytest.mark.parametrize("name", EXPLORERS)
def test_touch_on_a_dark_phone(visit, served, name):
    page = visit(served, f"book/{name}.html", width=390, has_touch=True, color_scheme="dark")
    for explorer in ready(page, len(EXPLORERS[name])):
        ink = explorer.locator("svg text").first.evaluate("text => getComputedStyle(text).fill")
        assert min(map(int, re.findall(r"\d+", ink))) > 150
        for slider in explorer.locator("input[type=range]").all():
            before, box = drawing(explorer), slider.bounding_box()
            assert box["width"] > 250
            assert box["height"] >= 24
            low = 2 * int(slider.input_value()) <= int(slider.get_attribute("max"))
            slider.tap(position={"x": box["width"] * (0.85 if low else 0.15), "y": 16})
            assert drawing(explorer) != before


@pytest.mark.parametrize("name", EXPLORERS)
def test_without_scripts_the_default_shows(visit, served, name):
    still = visit(served, f"book/{name}.html", java_script_enabled=False).locator(
        ".wecsat-explorer"
    )
    live = ready(visit(served, f"book/{name}.html"), len(EXPLORERS[name]))
    for one, other in zip(still.all(), live, strict=True):
        assert one.locator("svg").first.is_visible()
        assert drawing(one) == drawing(other)


def test_dragging_the_load(visit, served):
    page = visit(served, "book/paper/mismatch.html")
    (explorer,) = ready(page)
    point = explorer.locator('[data-curve="0"]')
    explorer.scroll_into_view_if_needed()
    start = point.bounding_box()
    x, y = (start[place] + start[size] / 2 for place, size in (("x", "width"), ("y", "height")))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 60, y - 40, steps=5)
    page.mouse.up()
    end = point.bounding_box()
    assert (end["x"] - start["x"], end["y"] - start["y"]) == pytest.approx((-60, -40), abs=7)
    check_readouts(explorer, positions(explorer), load)


def test_weights(site):
    for name in SOURCES:
        page = site / f"book/{name}.html"
        html = page.read_text("utf-8")
        images = [page.parent / path for path in re.findall(r'src="([^"]*_images/[^"]+)"', html)]
        assert sum(path.stat().st_size for path in [page, *images]) < 2e6
        for explorer in re.findall(
            r'<div class="wecsat-explorer.*?</script></div>', html, re.DOTALL
        ):
            assert len(explorer.encode()) < 5e5


def test_gaps_and_users_text(visit, tmp_path):
    text = '</script><img src=x>"$a_b$" &amp;'

    def model(height, word):
        curve = Curve(np.arange(7), [0, 1, np.nan, 1, height, 1, 0])
        return {text: curve, "note": Curve(1, 1, text=text), text + "!": word}

    sliders = {
        "height": Slider(text, [1, 50], unit=text, default=1),
        "word": Slider("word", ["a", text]),
    }
    panel = Panel(xlabel=text, title=text, xlim=(0, 6), ylim=(0, 2))
    shutil.copy(ROOT / "wecsat/publishing/static/explorer.js", tmp_path)
    html = (
        '<meta charset="utf-8"><script src="explorer.js"></script>'
        + Explorer(model, sliders, [panel])._static()
    )
    (tmp_path / "page.html").write_text(html, "utf-8")
    page = visit(tmp_path.as_uri(), "/page.html")
    (explorer,) = ready(page)
    path = explorer.locator("path[data-curve]")
    assert re.sub(r"[^ML]", "", path.get_attribute("d")) == "MLMLLL"
    explorer.locator("input").first.press("End")
    assert re.sub(r"[^ML]", "", path.get_attribute("d")) == "MLMML"
    assert page.locator("img").count() == 0
    assert explorer.inner_text().count(text) == 9
