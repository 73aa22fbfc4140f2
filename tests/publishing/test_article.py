"""The paper's four sections as one article, on the screen and on paper."""

import re
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from bs4 import BeautifulSoup
from pages import ROOT
from playwright.sync_api import expect

SECTIONS = [f"section-{number}" for number in range(1, 5)]
WIDTH = 680  # of A4 within its margins, in pixels
MARGIN = 16 * 72 / 25.4  # above and below, in points


def read(site, name):
    return BeautifulSoup((site / f"book/paper/{name}.html").read_bytes(), "html.parser").article


def opened(visit, served, **options):
    page = visit(served, "book/paper/article.html", reduced_motion="reduce", **options)
    page.evaluate("MathJax.startup.promise")
    expect(page.locator(".wecsat-explorer:not(.wecsat-ready)")).to_have_count(0)
    return page


def test_it_is_the_four_sections_and_runs_no_cell(site, build_log):
    def text(section):
        for button in section.select(".wecsat-run"):
            button.extract()
        return section.text.split()

    *copies, _works = read(site, "article").section.find_all("section", recursive=False)
    assert [text(x) for x in copies] == [text(read(site, name).section) for name in SECTIONS]
    assert "article.md" not in build_log
    assert build_log.count("Ran book/paper/section-2.md") == 1
    assert list(site.rglob("article.ipynb")) == []


def test_its_links_stay_within_it(site):
    article = read(site, "article")
    anchors = Counter(x["id"] for x in article.select("[id]:not(svg *)"))
    assert max(anchors.values()) == 1
    links = {x["href"] for x in article.select("a[href]")}
    assert {"#eq-7", "#fig-4"} <= links
    assert {x[1:] for x in links if x.startswith("#")} <= {"", *anchors}
    assert [x for x in links if re.match(r"section-\d", x)] == []


def test_it_ends_with_just_the_works_that_it_cites(site):
    article = read(site, "article")
    cited = {x["href"] for x in article.select("section .bibtex-citation a")}
    works = {f"#{x['id']}": x.text for x in article.select(".wecsat-works p")}
    assert cited == works.keys()
    assert "IFAC" in works["#cited-mccabe2024"]


def test_in_print_it_has_a_title_and_figures_as_they_were_set_and_no_controls(visit, served):
    page = opened(visit, served, width=WIDTH)
    explorer = page.locator(".wecsat-explorer").first
    explorer.locator("[type=range]").press("Home")
    explorer.get_by_label("as printed").check()
    page.emulate_media(media="print")
    article = page.locator("article")
    opening = " ".join(article.inner_text().split())[:400]
    assert opening.startswith("An account of Force-Limited Control of Wave Energy Converters")
    assert "Rebecca McCabe and Maha N. Haji" in opening
    assert "did not write or review" in opening
    settings = " ".join(explorer.locator(".wecsat-desk").inner_text().split())
    assert settings == "α 0 equation (2) as printed"
    expect(page.locator(":is(input, button, summary, nav, details pre):visible")).to_have_count(0)
    unfolded = page.locator(".cell_input:not(details *), .cell_output")
    assert unfolded.count() > 20
    expect(unfolded.locator("visible=true")).to_have_count(unfolded.count())
    cut = article.locator(":is(table, pre, img, mjx-container, .wecsat-explorer):visible")
    overflows = f"x => x.getBoundingClientRect().right > {WIDTH + 1} || x.scrollWidth > {WIDTH}"
    assert cut.evaluate_all(f"all => all.filter({overflows}).map(x => x.textContent)") == []


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler's pdftotext is not on the PATH")
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_no_sheet_is_half_empty_or_ends_in_a_heading(visit, served, paper):
    page = opened(visit, served, color_scheme="dark")
    titles = page.locator("article :is(h2, h3, h4)").all_text_contents()
    headings = {"".join(title.rstrip("#").split()) for title in titles}
    layout = subprocess.check_output(
        ["pdftotext", "-bbox-layout", "-", "-"], input=page.pdf(format=paper)
    )
    sheets = BeautifulSoup(layout, "html.parser").select("page")
    assert 10 < len(sheets) <= 24
    for number, sheet in enumerate(sheets, 1):
        foot = float(sheet["height"]) - MARGIN  # the sheet's number is below this
        lines = {float(x["ymax"]): "".join(x.text.split()) for x in sheet.select("line")}
        lowest = max(y for y in lines if y <= foot + 1)
        assert lines[lowest] not in headings, number
        assert lowest - MARGIN > 0.55 * (foot - MARGIN) or number == len(sheets), number


@pytest.mark.site
def test_it_builds_in_a_book_that_lacks_its_sections(tmp_path):
    page = ROOT / "book/paper/article.md"
    subprocess.check_call([sys.executable, ROOT / "tools/preview.py", page, "--output", tmp_path])
    assert "did not write or review" in " ".join(read(tmp_path / "html", "article").text.split())
