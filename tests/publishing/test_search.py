"""Search leads to a number's very place, and to the section that teaches a thing."""

import re

import pytest
from bs4 import BeautifulSoup
from pages import CHAPTERS, SOURCES
from playwright.sync_api import expect

# Each query, the place that it must find, and the lowest rank in the list that will do.
QUERIES = [
    ("anti windup", "wave-energy/antiwindup.html", 1),
    ("anti-windup", "wave-energy/antiwindup.html", 1),
    ("antiwindup", "wave-energy/antiwindup.html", 1),
    ("why complex conjugate", "impedance/mismatch.html#the-matched-load", 1),
    ("conjugate match", "impedance/mismatch.html#the-matched-load", 1),
    ("maximum power transfer", "impedance/mismatch.html#the-matched-load", 1),
    ("transformer", "impedance/matching.html#the-lever", 1),
    ("loudspeaker", "impedance/matching.html", 1),
    ("VSWR", "impedance/echoes.html#standing-waves", 1),
    ("Pareto front", "impedance/peak-limiting.html#the-pareto-front", 1),
    ("What is a describing function?", "wave-energy/saturation.html", 1),
    ("How do I read a Smith chart?", "impedance/mismatch.html#how-to-read", 1),
    ("quarter-wave section", "impedance/matching.html#the-quarter-wave-section", 1),
    ("codesign", "design/sizing.html", 1),
    ("thevenin", "wave-energy/converter.html", 3),
    ("JONSW", "wave-energy/irregular.html", 1),
    ("WAMIT xyzzy", "reference/formats.html", 3),
    ("Pontryagin", "paper/section-", 1),
    ("three goals", "paper/section-2.html#", 1),
    ("verdicts", "paper/section-1.html", 1),
    ("why is equation 4 wrong?", "paper/section-2.html#eq-4", 1),
    ("glossary", "reference/glossary.html", 1),
    ("read_body", "reference/api.html#wecsat.read_body", 1),
    ("wecsat.solve", "reference/api.html#wecsat.solve", 1),
]
FORMS = {
    "eq": ["equation {}", "eq. {}", "eq {}", "Eq. ({})", "({})", "Equation ({})", "eqn{}"],
    "fig": ["Fig {}", "fig. {}", "Figure {}", "fig{}"],
    "sec": ["section {}", "Sec. {}", "§{}"],
}
ASK = """query => {
    Search.output.replaceChildren();
    Search.query(query);
    return [...Search.output.querySelectorAll("a")].map(link => link.getAttribute("href"));
}"""


def results(page, query):
    box = page.locator(".bd-search-container input")
    box.fill(query)
    with page.expect_navigation():
        box.press("Enter")
    expect(page.locator(".search-summary")).not_to_be_empty()
    return page.locator("#search-results a").evaluate_all("x => x.map(a => a.getAttribute('href'))")


@pytest.fixture
def search(visit, served):
    """A function from a query to its results, which loads the page only once."""
    page = visit(served, "search.html?q=power")
    expect(page.locator(".search-summary")).not_to_be_empty()
    return lambda query: [re.sub(r"^book/|\?[^#]*", "", x) for x in page.evaluate(ASK, query)]


def article(site, name):
    return BeautifulSoup((site / f"book/{name}.html").read_bytes(), "html.parser").article


def test_each_query_finds_its_place(search):
    missed = []
    for query, address, rank in QUERIES:
        found = search(query)
        if not any(x.startswith(address) for x in found[:rank]):
            missed.append(f"{query!r} wants {address} in the first {rank} of {found[:5]}")
    assert not missed, "\n".join(missed)


def test_every_number_of_the_paper_leads_to_its_place(search, site):
    wanted = {}
    for name, text in SOURCES.items():
        for label, kind, number in re.findall(r"^\(((eq|fig|sec)-(\d.*))\)=$", text, re.M):
            number = number.replace("-", ".")
            heading = article(site, name).find(id=label).find_next(re.compile(r"^h\d$")).text
            assert name.startswith("paper/"), label
            assert number in heading, label
            wanted |= {form.format(number): f"{name}.html#{label}" for form in FORMS[kind]}
    assert {f"({n})" for n in range(1, 15)} | {f"Fig {n}" for n in range(1, 8)} <= wanted.keys()
    wanted |= {f"section {n}": f"paper/section-{n}.html" for n in range(1, 5)}
    wanted |= {f"figure 6{panel}": wanted["Fig 6"] for panel in "abcd"}
    wanted |= {"Figure 3(b)": wanted["Fig 3b"], "FIG. 6E": wanted["Fig 6e"]}
    assert {query: search(query) for query in wanted} == {x: [at] for x, at in wanted.items()}


def test_every_exercise_and_chapter_is_found_by_the_number_that_its_page_shows(search, site):
    wanted = {}
    for name in CHAPTERS:
        page = article(site, name)
        wanted[f"chapter {int(page.h1.text.partition('.')[0])}"] = f"{name}.html"
        for box in page.select("div.exercise"):
            wanted[re.search(r"Exercise \d+\.\d+", box.text)[0]] = f"{name}.html#{box['id']}"
    assert len(wanted) == sum(1 + SOURCES[name].count("{exercise}") for name in CHAPTERS)
    assert {query: search(query) for query in wanted} == {x: [at] for x, at in wanted.items()}


def test_a_number_that_does_not_exist_finds_nothing_and_says_so(visit, served):
    page = visit(served, "search.html")
    for query, answer in {
        "equation 15": "There is no equation 15. The equations run from 1 to 14.",
        "(0)": "There is no equation 0.",
        "Fig. 8a": "There is no figure 8. The figures run from 1 to 7.",
        "section 3.3": "There is no section 3.3. The nearest run from 3.1 to 3.2.",
        "exercise 4.30": "There is no exercise 4.30. The nearest run from 4.1 to 4.",
    }.items():
        assert results(page, query) == []
        expect(page.locator(".search-summary")).to_contain_text(answer)


def test_no_term_of_the_glossary_leads_first_to_a_list(search, site):
    lists = r"glossary|notation|teachers|problems-|#(summary|check-yourself|exercises|every-eq)"
    terms = [x.text.rstrip("#") for x in article(site, "reference/glossary").select("dt")]
    assert len(terms) > 50
    firsts = {term: search(term)[0] for term in terms}
    assert {term: at for term, at in firsts.items() if re.search(lists, at)} == {}


def test_the_article_is_not_found_beside_its_sections(search):
    found = search("Pontryagin")
    assert found
    assert [x for x in found if "article" in x] == []


@pytest.mark.parametrize("query", ["xyzzy", "???", "<xyzzy>"])
def test_nonsense_finds_nothing(visit, site, query):
    page = visit(site.as_uri(), "/search.html")
    assert results(page, query) == []
    expect(page.locator(".search-summary")).to_contain_text("did not match")


def test_a_result_quotes_its_section_and_leads_to_it(visit, root):
    page = visit(root, "search.html?q=in-phase+quadrature+hill", maths=False)
    result = page.locator("#search-results li:has(a[href*='/mismatch.html'])")
    expect(result.locator(".context")).to_contain_text("phase")
    result.locator("a").click()
    page.wait_for_url("**/mismatch.html#*")
    expect(page.locator("section:target")).to_contain_text("phase")


def test_the_words_are_marked_on_the_page_that_opens(visit, root):
    page = visit(root, "search.html?q=why+conjugate+loads")
    page.locator("#search-results a").first.click()
    page.wait_for_url("**/mismatch.html#*")
    marks = page.locator("span.highlighted")
    expect(page.locator("section:target span.highlighted").first).to_be_in_viewport()
    words = {word.lower() for word in marks.all_text_contents()}
    assert {"conjugate", "load", "loads"} <= words
    assert all(word.startswith(("conjugat", "load")) for word in words)
    assert "?" not in page.url
    page.evaluate("MathJax.startup.promise")
    expect(page.locator(".wecsat-explorer:not(.wecsat-ready)")).to_have_count(0)
    expect(page.locator(":is(nav, .math, .wecsat-explorer) .highlighted")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(marks).to_have_count(0)


@pytest.mark.parametrize("width", [390, 1280])
@pytest.mark.parametrize(("query", "heading"), [("eq. 9", "Equation (9)"), ("Fig 7", "Figure 7")])
def test_the_place_is_on_the_screen_once_its_page_is_set(visit, served, query, heading, width):
    page = visit(served, f"search.html?q={query}", width)
    page.locator("#search-results a").first.click()
    page.wait_for_url("**/section-*")
    page.evaluate("MathJax.startup.promise")
    expect(page.locator(".wecsat-explorer:not(.wecsat-ready)")).to_have_count(0)
    expect(page.locator("h3", has_text=heading)).to_be_in_viewport(ratio=1)
