"""The pages for a reader who has no mouse, or who cannot see well."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from pages import CHAPTERS, EXPLORERS
from playwright.sync_api import expect

# Between them, these have every kind of part that a page can have. No rule is turned off,
# and no part of the theme is left out. In the dark theme, the colours are checked again.
SAMPLE = {
    "book/intro.html": 1280,
    "book/impedance/mismatch.html": 390,
    "book/wave-energy/antiwindup.html": 1280,
    "book/paper/section-3.html?mark=the": 1280,  # as a search opens it
    "book/course/problems-impedance.html": 1280,
    "book/reference/running.html": 390,
    "book/reference/bibliography.html": 1280,
    "search.html?q=power": 1280,
}
UNFOLD = """() => {
    for (const x of document.querySelectorAll(".toggle-hidden > .admonition-title")) x.click();
    for (const x of document.querySelectorAll("details")) x.open = true;
    dispatchEvent(new Event("resize"));
}"""


def faults(page, options):
    # Preloading would ask for the theme's imported style sheets at the wrong address.
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False, **options})
    return [
        f"{rule['id']}: {node['html'][:200]}\n{node['failureSummary']}"
        for rule in found.response["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize(("address", "width"), SAMPLE.items())
def test_axe_finds_nothing_serious(visit, served, address, width):
    page = visit(served, address, width, reduced_motion="reduce", color_scheme="light")
    page.add_style_tag(content="* {transition: none !important}")
    page.evaluate("window.MathJax?.startup.promise")
    expect(page.locator(".wecsat-explorer:not(.wecsat-ready)")).to_have_count(0)
    page.evaluate(UNFOLD)
    expect(page.locator(".toggle-hidden")).to_have_count(0)
    page.wait_for_timeout(500)  # the theme takes 0.3 s to give the focus to code that scrolls
    for term in page.locator("a[aria-describedby^=definition]").all()[:1]:
        term.focus()
    found = faults(page, {})
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    found += faults(page, {"runOnly": ["color-contrast", "link-in-text-block"]})
    assert not found, "\n\n".join(found)


@pytest.mark.parametrize("name", [x for x in EXPLORERS if x in ("intro", *CHAPTERS)])
def test_the_first_slider_is_one_tab_from_the_skip_link(visit, served, name):
    page = visit(served, f"book/{name}.html", maths=False, reduced_motion="reduce")
    explorer, focus = page.locator(".wecsat-explorer").first, page.locator(":focus")
    expect(explorer).to_contain_class("wecsat-ready")
    for link in ("Skip to main content", "Skip to the first interactive figure"):
        page.keyboard.press("Tab")
        expect(focus).to_have_text(link)
        expect(focus).to_be_in_viewport(ratio=1)
        page.keyboard.press("Enter")
    expect(explorer.locator(".wecsat-control").first.locator("input:focus")).to_be_in_viewport()


def test_a_formula_takes_the_focus_only_if_it_scrolls(visit, served):
    page = visit(served, "book/impedance/mismatch.html", width=600, reduced_motion="reduce")
    page.evaluate("MathJax.startup.promise")
    assert page.locator("mjx-container").count() > 20
    assert page.evaluate(
        "[...document.querySelectorAll('mjx-container')].every(x => x.tabIndex < 0)"
    )
    display = page.locator("div.math mjx-container:visible").first
    display.evaluate("x => x.parentElement.style.width = '4rem'")
    expect(display).to_have_attribute("tabindex", "0")
    display.press("ArrowRight")
    page.wait_for_function("x => x.scrollLeft > 0", arg=display.element_handle())
    display.evaluate("x => x.parentElement.style.width = '100rem'")
    expect(display).to_have_attribute("tabindex", "-1")
