import json
import re
from itertools import groupby
from urllib.parse import urljoin

import pytest
from bs4 import BeautifulSoup
from pages import NOTEBOOKS, SHEETS, SOURCES
from playwright.sync_api import expect

from wecsat.publishing.addresses import Addresses

SECTIONS = [f"paper/section-{number}" for number in range(1, 5)]


@pytest.mark.parametrize("name", SOURCES)
def test_page_renders_on_a_phone(visit, root, name):
    page = visit(root, f"book/{name}.html", width=390)
    if maths := page.locator("article .math").count():
        expect(page.locator("article .math mjx-container")).to_have_count(maths, timeout=20_000)
    assert page.locator("[data-mjx-error], [data-mml-node=mtext][fill=red]").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    for image in page.locator("article img").all():
        assert len(image.get_attribute("alt").split()) > 5
        assert image.locator("xpath=ancestor::figure//figcaption").count() == 1


def test_menu_and_search_on_a_phone(visit, root):
    page = visit(root, "index.html", width=390)
    page.wait_for_url("**/intro.html")
    page.locator("button.primary-toggle:visible").click()
    page.locator("a:visible", has_text="Sizing").first.click()
    page.wait_for_url("**/sizing.html")
    page.locator("button.search-button:visible").click()
    page.locator("input[type=search]:visible").fill("Haskind")
    page.keyboard.press("Enter")
    expect(
        page.locator("#search-results a", has_text="The converter as a circuit").first
    ).to_be_visible()


def test_the_papers_numbers_are_all_there(site):
    html = "".join((site / f"book/{name}.html").read_text("utf-8") for name in SECTIONS)
    assert list(map(int, re.findall(r"\\tag\{(\d+)\}", html))) == list(range(1, 15))
    captions = re.findall(r"<strong>Figures? (\d)", html)
    assert [number for number, _ in groupby(captions)] == list("1234567")


def test_no_figure_has_a_second_automatic_number(site):
    assert [x for x in SOURCES if "Fig. " in (site / f"book/{x}.html").read_text("utf-8")] == []


def test_the_paper_takes_half_an_hour_to_read(site):
    """Headings, captions and written tables count. Code and its results do not."""
    words = 0
    for name in SECTIONS:
        article = BeautifulSoup((site / f"book/{name}.html").read_bytes(), "html.parser").article
        unread = "div.math, .cell_input, details, .cell_output > :not(figure), .wecsat-definition"
        for part in article.select(unread):
            part.extract()
        for formula in article.select("span.math"):
            formula.string = "formula"
        words += sum(bool(re.search(r"\w", word)) for word in article.text.split())
    assert 3000 < words <= 7000


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_held_numbers_are_the_ones_in_the_prose(name):
    prose, _, checks = SOURCES[name].partition("# The numbers that the prose quotes.")
    held = re.findall(r'== "([\d.,]+)"', checks)
    assert [x for x in held if not re.search(rf"(?<![\d.]){re.escape(x)}(?!\.?\d)", prose)] == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_download_is_a_plain_notebook(site, name):
    assert f"_sources/book/{name}.ipynb" in (site / f"book/{name}.html").read_text("utf-8")
    cells = json.loads((site / f"_sources/book/{name}.ipynb").read_text("utf-8"))["cells"]
    text = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    assert not re.search(r":::|\{cite|\{term|\]\((?!https)|^\(.*\)=$", text, re.MULTILINE)
    assert "pip install wecsat" not in text
    assert text.count("<details>") == len(re.findall(":class:.* dropdown", SOURCES[name]))
    setup, *code = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert setup == Addresses().installation()
    assert all(source in SOURCES[name] for source in code)


@pytest.mark.parametrize("name", SOURCES)
def test_a_page_with_a_notebook_has_a_button_under_its_title(site, name):
    page = site / f"book/{name}.html"
    buttons = BeautifulSoup(page.read_bytes(), "html.parser").select("h1 + .wecsat-run a")
    labels = ["Run this chapter"] * (name in NOTEBOOKS) + ["Open as a notebook"] * (name in SHEETS)
    assert [button.text for button in buttons] == labels
    for button in buttons:
        target = urljoin(page.as_uri(), button["href"])
        assert target == f"{site.as_uri()}/lite/notebooks/index.html?path={name}.ipynb"
        assert (site / f"lite/files/{name}.ipynb").exists()


def test_opened_from_a_file_the_button_says_what_to_do(visit, site):
    page = visit(site.as_uri(), "/book/impedance/mismatch.html", maths=False)
    for _ in range(2):
        page.get_by_role("link", name="Run this chapter").click()
    expect(page.locator("article [role=alert]")).to_contain_text("make serve or wecsat serve")
    assert page.url.endswith("mismatch.html")


def test_reading_a_page_fetches_nothing_of_jupyterlite(visit, served):
    page = visit(served, "book/impedance/mismatch.html", maths=False)
    fetched = page.evaluate("performance.getEntriesByType('resource').map(x => x.name)")
    assert any("/run.js" in address for address in fetched)
    assert [address for address in fetched if "/lite/" in address] == []


def test_no_launch_button_without_a_repository(site):
    assert not any("mybinder.org" in page.read_text("utf-8") for page in site.rglob("*.html"))
