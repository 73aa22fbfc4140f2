"""Search puts first the chapter that teaches a thing, however the question is put."""

import pytest
from playwright.sync_api import expect

# Each query, the page that it must find, and the lowest place in the list that will do.
QUERIES = [
    ("anti windup", "wave-energy/antiwindup.html", 1),
    ("anti-windup", "wave-energy/antiwindup.html", 1),
    ("antiwindup", "wave-energy/antiwindup.html", 1),
    ("why complex conjugate", "impedance/mismatch.html", 2),
    ("maximum power transfer", "impedance/mismatch.html", 2),
    ("transformer", "impedance/matching.html", 2),
    ("loudspeaker", "impedance/matching.html", 2),
    ("VSWR", "impedance/echoes.html", 2),
    ("What is a describing function?", "wave-energy/saturation.html", 2),
    ("How do I read a Smith chart?", "impedance/mismatch.html", 2),
    ("codesign", "design/sizing.html", 2),
    ("thevenin", "wave-energy/converter.html", 3),
    ("JONSW", "wave-energy/irregular.html", 3),
    ("WAMIT xyzzy", "reference/formats.html", 3),
    ("read_body", "reference/api.html#wecsat.read_body", 1),
    ("wecsat.solve", "reference/api.html#wecsat.solve", 1),
]


def results(page, query):
    box = page.locator(".bd-search-container input")
    box.fill(query)
    with page.expect_navigation():
        box.press("Enter")
    expect(page.locator(".search-summary")).not_to_be_empty()
    return page.locator("#search-results a").evaluate_all("x => x.map(a => a.getAttribute('href'))")


def test_each_query_finds_its_page(visit, served):
    page, missed = visit(served, "search.html"), []
    for query, address, place in QUERIES:
        found = results(page, query)
        if not any(x.startswith(f"book/{address}") for x in found[:place]):
            missed.append(f"{query!r} wants {address} in the first {place} of {found[:5]}")
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize("query", ["xyzzy", "???", "<xyzzy>"])
def test_nonsense_finds_nothing(visit, site, query):
    page = visit(site.as_uri(), "/search.html")
    assert results(page, query) == []
    expect(page.locator(".search-summary")).to_contain_text("did not match")


def test_a_result_quotes_its_section_and_leads_to_it(visit, root):
    page = visit(root, "search.html?q=in-phase+quadrature+hill", maths=False)
    result = page.locator("#search-results li:has(a[href*='mismatch.html#'])")
    expect(result.locator(".context")).to_contain_text("phase")
    result.locator("a").click()
    expect(page.locator("section:target")).to_contain_text("phase")
