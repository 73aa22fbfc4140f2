"""Every explorer of the built book."""

import json
import re

import pytest
from pages import EXPLORERS, SOURCES, assert_alike, check_readouts, drawing
from playwright.sync_api import expect

# The height, in pixels, of an explorer's smallest lettering.
SMALLEST_TEXT = """root => Math.min(...[...root.querySelectorAll('text, span, b')].map(
    text => parseFloat(getComputedStyle(text).fontSize) * Math.hypot(
        text.getScreenCTM?.().a ?? 1, text.getScreenCTM?.().b ?? 0)))"""


def ready(page, count=1):
    expect(page.locator(".wecsat-ready")).to_have_count(count)
    return page.locator(".wecsat-explorer").all()


def positions(explorer):
    return explorer.locator("output").all_inner_texts()


def payloads(site, name):
    html = (site / f"book/{name}.html").read_text("utf-8")
    pattern = r'class="wecsat-explorer.*?<script type="application/json">(.*?)</script>'
    return [json.loads(text) for text in re.findall(pattern, html, re.DOTALL)]


def test_every_explorer_is_listed(site):
    counts = {
        x: (site / f"book/{x}.html").read_text("utf-8").count('class="wecsat-explorer')
        for x in SOURCES
    }
    assert counts.pop("paper/article") == sum(counts[f"paper/section-{x}"] for x in "1234")
    assert {x: n for x, n in counts.items() if n} == {x: len(each) for x, each in EXPLORERS.items()}


@pytest.mark.parametrize("name", EXPLORERS)
def test_the_default_without_scripts_and_the_keyboard_with_them(visit, served, site, name):
    page = visit(site.as_uri(), f"/book/{name}.html", maths=False, reduced_motion="reduce")
    live = ready(page, len(EXPLORERS[name]))
    still = visit(served, f"book/{name}.html", java_script_enabled=False)
    pairs = zip(still.locator(".wecsat-explorer").all(), live, payloads(site, name), strict=True)
    for one, other, data in pairs:
        assert one.locator("svg").first.is_visible()
        if any(data["keyframes"]):
            assert_alike(drawing(one), drawing(other))
        else:
            assert drawing(one) == drawing(other)
    page.bring_to_front()
    for explorer, expected in zip(live, EXPLORERS[name], strict=True):
        check_readouts(explorer, positions(explorer), expected)
        for slider in explorer.locator("input[type=range]").all():
            assert slider.get_attribute("aria-label")
            before = drawing(explorer)
            slider.press("ArrowLeft" if slider.input_value() != "0" else "ArrowRight")
            assert drawing(explorer) != before
            assert slider.get_attribute("aria-valuetext") in positions(explorer)
            check_readouts(explorer, positions(explorer), expected)
        for switch in explorer.get_by_role("radiogroup").all():
            before = drawing(explorer)
            switch.locator(":checked").press("ArrowRight")
            assert drawing(explorer) != before
            check_readouts(explorer, positions(explorer), expected)


@pytest.mark.parametrize("name", EXPLORERS)
def test_on_a_dark_phone(visit, served, name):
    options = {"has_touch": True, "color_scheme": "dark", "reduced_motion": "reduce"}
    page = visit(served, f"book/{name}.html", width=400, maths=False, **options)
    page.set_viewport_size({"width": 390, "height": 844})
    for explorer in ready(page, len(EXPLORERS[name])):
        explorer.locator(".wecsat-full").tap(trial=True)  # waits until it is steady, and in reach
        assert explorer.bounding_box()["height"] <= 844
        assert explorer.evaluate("root => root.scrollWidth <= root.clientWidth")
        assert explorer.evaluate(SMALLEST_TEXT) >= 9
        ink = explorer.locator("svg").first.evaluate("svg => getComputedStyle(svg).color")
        assert min(map(int, re.findall(r"\d+", ink))) > 150
        for slider in explorer.locator("input[type=range]").all():
            before, box = drawing(explorer), slider.bounding_box()
            assert box["width"] > 250
            assert box["height"] >= 24
            low = 2 * int(slider.input_value()) <= int(slider.get_attribute("max"))
            slider.tap(position={"x": box["width"] * (0.85 if low else 0.15), "y": 13})
            assert drawing(explorer) != before


@pytest.mark.parametrize("name", EXPLORERS)
def test_curves_stay_on_their_axes_at_every_position(site, name):
    assert [data["strays"] for data in payloads(site, name)] == [{}] * len(EXPLORERS[name])


def test_one_slider_and_one_switch_drive_figures_2_to_4(visit, served):
    page = visit(served, "book/paper/section-2.html", maths=False)
    *figures, plant, goals = ready(page, len(EXPLORERS["paper/section-2"]))
    before, apart = [drawing(x) for x in figures], drawing(plant)
    figures[1].locator("input[type=range]").press("End")
    assert all(drawing(x) != old for x, old in zip(figures, before, strict=True))
    figures[3].get_by_label("as printed").check()
    assert [positions(x) for x in figures] == [["20", "as printed"]] * 4
    assert positions(goals) == ["350 N", "as printed"]
    assert drawing(plant) == apart


# A phone's browser keeps part of the screen for its own bars.
@pytest.mark.parametrize(("width", "height"), [(360, 640), (390, 664), (1366, 650)])
def test_the_first_screen_is_a_title_page(visit, served, width, height):
    page = visit(served, "book/intro.html", width=width, maths=False)
    page.set_viewport_size({"width": width, "height": height})
    explorer = ready(page, len(EXPLORERS["intro"]))[0]
    article = page.locator("article")
    ways = ["Read the paper", "Learn mismatch", "Size a generator"]
    for part in [
        article.get_by_role("heading", name="using a Describing Function Linearization"),
        article.get_by_text("Rebecca McCabe and Maha N. Haji"),
        *(article.get_by_role("link", name=name, exact=True) for name in ways),
        explorer.locator("svg").first,
        explorer.locator("input[type=range]"),
    ]:
        box = part.bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= height
    mark = explorer.locator("[data-style=arrow]").first
    expect(mark).not_to_have_attribute("d", mark.get_attribute("d"))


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
