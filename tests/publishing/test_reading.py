"""What eases reading: definitions beside their terms, headings in order, and whole formulas."""

import re

import pytest
from bs4 import BeautifulSoup
from pages import SOURCES
from playwright.sync_api import expect

TERMS = "section a:has(> .std-term):visible"
CHAPTER = "book/impedance/mismatch.html"


def test_every_term_has_its_definition_in_the_page(site):
    glossary = BeautifulSoup((site / "book/reference/glossary.html").read_bytes(), "html.parser")
    for name in (name for name, text in SOURCES.items() if "{term}" in text):
        page = BeautifulSoup((site / f"book/{name}.html").read_bytes(), "html.parser")
        for term in page.select("section a:has(> .std-term)"):
            anchor = term["href"].partition("#")[2]
            entry = glossary.find(id=anchor).find_next_sibling("dd").text.strip()
            assert entry in page.find(id=f"definition-{anchor}").text, (name, anchor)
        assert bool(page.select(".math")) <= bool(page.select("script[src*=tex-svg]")), name


def test_a_definition_follows_the_pointer_and_the_focus(visit, root):
    page = visit(root, CHAPTER, maths=False, reduced_motion="reduce")
    term, shown = page.locator(TERMS).first, page.get_by_role("tooltip")
    expect(shown).to_have_count(0)
    term.hover()
    expect(shown).to_have_id(term.get_attribute("aria-describedby"))
    shown.hover()  # it stays, so that its text can be selected and its links followed
    page.wait_for_timeout(400)
    expect(shown).to_be_visible()
    page.mouse.move(0, 0)
    expect(shown).to_have_count(0)

    page.keyboard.press("Tab")
    term.focus()
    expect(shown).to_be_visible()
    page.keyboard.press("Escape")
    expect(shown).to_have_count(0)
    expect(term).to_be_focused()
    page.keyboard.press("Enter")
    page.wait_for_url("**/glossary.html#term-*")


def test_definitions_fit_a_phone_and_their_formulas_are_typeset(visit, served):
    page = visit(served, CHAPTER, width=390, reduced_motion="reduce")
    page.evaluate("MathJax.startup.promise")
    page.keyboard.press("Tab")
    shown, formulas = page.get_by_role("tooltip"), 0
    for index, term in enumerate(page.locator(TERMS).all()):
        edge = ("start", "end")[index % 2]
        term.evaluate("(x, block) => x.scrollIntoView({block, behavior: 'instant'})", edge)
        term.focus()
        expect(shown).to_be_in_viewport(ratio=1)
        box, word = shown.bounding_box(), term.bounding_box()
        assert box["y"] >= word["y"] + word["height"] or box["y"] + box["height"] <= word["y"]
        assert shown.evaluate("x => x.scrollWidth <= x.clientWidth")
        assert "\\(" not in shown.inner_text()
        formulas += shown.locator("mjx-container:visible").count()
    assert formulas


@pytest.mark.parametrize("width", [390, 1280])
def test_no_heading_is_bolder_than_the_one_above_it(visit, served, width):
    page = visit(served, "book/reference/running.html", width, maths=False)
    weight = "x => Number(getComputedStyle(x).fontWeight)"
    weights = [page.locator(f"article h{level}").first.evaluate(weight) for level in (1, 2, 3)]
    assert weights == sorted(weights, reverse=True)


def test_all_punctuation_beside_a_formula_is_bound_to_it(site):
    loose = []
    for name in SOURCES:
        html = (site / f"book/{name}.html").read_text("utf-8")
        free = re.sub(r'<span class="wecsat-whole">.*?</span>.*?</span>', " ", html, flags=re.S)
        formula = r'<span class="math[^>]*>[^<]*</span>'
        loose += [(name, x) for x in re.findall(rf"[(\[]{formula}|{formula}[.,;:?)]", free)]
    assert loose == []


def test_a_formula_and_its_punctuation_share_a_line_however_narrow(visit, served):
    page = visit(served, CHAPTER, width=390)
    page.evaluate("MathJax.startup.promise")
    page.add_style_tag(content="article p {width: 1px}")  # so every line breaks wherever it may
    lines = page.locator(".wecsat-whole:visible").evaluate_all(
        "all => all.map(x => new Set([...x.getClientRects()].map(box => box.bottom)).size)"
    )
    assert set(lines) == {1}
