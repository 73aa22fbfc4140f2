"""The conventions that make the chapters a course, its problem sheets, and the book on paper."""

import json
import re
from urllib.parse import urljoin, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from pages import CHAPTERS, HEAD, PARTS, ROOT, SOURCES, cell
from playwright.sync_api import expect

from wecsat.publishing import notebooks

FOLDED = r":::\{{admonition\}} {}\n:class: dropdown\n".format


def sections(name):
    return re.split(r"^(?=## )", SOURCES[name], flags=re.M)


def article(site, name):
    return BeautifulSoup((site / f"book/{name}.html").read_bytes(), "html.parser").article


@pytest.mark.parametrize("name", CHAPTERS)
def test_chapter_has_aims_and_ends_in_questions(name):
    opening, *_, summary, check, exercises = sections(name)
    assert "After this chapter you can" in opening
    assert summary.startswith("## Summary\n")
    assert check.startswith("## Check yourself\n")
    assert exercises.startswith("## Exercises\n")
    questions, answers = (
        re.findall(r"^\d\. ", x, re.M) for x in re.split(FOLDED("Answers"), check)
    )
    assert questions == answers
    assert 3 <= len(questions) <= 4


@pytest.mark.parametrize("name", CHAPTERS)
def test_each_exercise_has_a_folded_solution_and_stands_alone(name):
    exercises = SOURCES[name].split(":::{exercise} ")[1:]
    assert 3 <= len(exercises) <= 5
    assert exercises[-1].startswith("Apply: ")
    for text in exercises:
        statement, _, rest = text.partition("\n:::\n")
        label = re.match(r"(?:Predict|Derive|Compute|Read|Apply): .*\n:label: (\S+)", statement)[1]
        assert not re.search(r"\b(?:figure|cell|code|explorer|example|table) above\b", statement)
        hint = rf"(?:{FOLDED('Hint')}.*?\n:::\s+)?"
        solution = rf":::\{{solution(?:-start)?\}} {label}\n:class: dropdown\n"
        assert re.match(hint + solution, rest.lstrip(), re.S), label


@pytest.mark.parametrize("name", ["intro", *CHAPTERS])
def test_a_predictions_answer_is_folded(name):
    for section in sections(name):
        for prediction in section.split("**Predict, then try.**")[1:]:
            assert re.search(FOLDED("Answer"), prediction), prediction[:80]


@pytest.mark.parametrize("name", CHAPTERS)
def test_chapter_links_to_the_glossary(site, name):
    """The build has already refused a term that the glossary lacks."""
    assert article(site, name).select('a[href*="glossary.html#term-"]')


def test_each_term_names_its_chapter(site):
    entries = article(site, "reference/glossary").select("dl.glossary dd")
    assert len(entries) > 50
    chapter = ", ".join(f'a[href^="../{part}/"]' for part in PARTS)
    assert all(entry.select(chapter) for entry in entries)


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_leaves_the_print_and_its_labels_to_the_part_on_the_paper(name):
    text = SOURCES[name]
    assert not re.findall(r"as_printed|\b[Aa]s printed|printed (?:form|equation)", text)
    assert not re.findall(r"^\((?:eq|fig)-\d.*|name: fig-\d.*|\*\*Figure \d", text, re.M)


def test_the_course_derives_each_of_its_numbered_equations_once():
    tags = re.findall(r"\\tag\{(\d+)\}", "".join(SOURCES[x] for x in CHAPTERS))
    assert sorted(map(int, tags)) == [1, 5, 6, 10, 11, 12, 13, 14]


@pytest.mark.parametrize("name", [x for x in CHAPTERS if x.startswith("impedance/")])
def test_the_part_on_mismatch_needs_no_converter(name):
    assert not re.findall(r"WaveBot|buoy|PTO|wecsat\.examples", SOURCES[name])


def test_teachers_are_given_the_chapters_own_numbers(site):
    rows = article(site, "reference/teachers").table.select("tbody tr")
    for part, row in zip(PARTS, rows, strict=True):
        titles = [article(site, x).h1.text for x in SOURCES if x.startswith(f"{part}/")]
        numbers = [int(title.split(".")[0]) for title in titles]
        assert row.select("td")[1].text == f"{min(numbers)} to {max(numbers)}"


def words(element):
    return " ".join(element.get_text(" ").split())


def targets(element, page):
    return [urljoin(page.as_uri(), link["href"]) for link in element.select("a[href]")]


@pytest.mark.parametrize("part", PARTS)
def test_a_sheet_holds_every_exercise_and_no_solution(site, part):
    name = f"course/problems-{part}"
    sheet, here = article(site, name), site / f"book/{name}.html"
    order = re.findall(rf"file: book/({part}/\S+)", (ROOT / "_toc.yml").read_text("utf-8"))
    assert set(order) == {x for x in SOURCES if x.startswith(f"{part}/")}
    expected, hints = [], sheet.select_one(".wecsat-hints.dropdown")
    for chapter in order:
        page, there = article(site, chapter), site / f"book/{chapter}.html"
        expected += [(words(x), targets(x, there)) for x in page.select("div.exercise")]
        for hint in page.select("div.exercise + .wecsat-hint"):
            assert words(hint).removeprefix("Hint ") in words(hints)
        for solution in page.select("div.solution > section"):
            assert words(solution) not in words(sheet)
    assert [(words(x), targets(x, here)) for x in sheet.select("div.exercise")] == expected
    assert len(expected) == sum(SOURCES[x].count("{exercise}") for x in order)
    assert not sheet.select(".solution, .cell_output")
    for link in map(urlsplit, targets(sheet, here)):
        if link.scheme == "file" and link.fragment:
            with open(url2pathname(link.path), encoding="utf-8") as target:
                assert f'id="{link.fragment}"' in target.read()


@pytest.mark.parametrize("part", PARTS)
def test_a_sheets_notebook_has_its_exercises_with_room_to_answer_and_no_solution(site, part):
    name = f"course/problems-{part}"
    notebook = site / f"lite/files/{name}.ipynb"
    cells = [
        (x["cell_type"], "".join(x["source"])) for x in json.loads(notebook.read_bytes())["cells"]
    ]
    places = [i for i, (_, text) in enumerate(cells) if text.startswith("### Exercise")]
    titles = article(site, name).select("div.exercise > .admonition-title")
    numbers = [re.search(r"[\d.]+", title.text)[0] for title in titles]
    assert [re.search(r"[\d.]+", cells[i][1])[0] for i in places] == numbers != []
    assert all(cells[i + 1] == ("code", "") for i in places)
    assert len([text for kind, text in cells if kind == "code" and text]) == 2  # set-up, imports

    whole = "\n".join(text for _, text in cells)
    chapters = "".join(SOURCES[x] for x in CHAPTERS if x.startswith(part))
    assert whole.count("<details>") == whole.count("<summary>Hint") == chapters.count("} Hint\n")
    solutions = re.findall(
        r"\{solution(?:-start)?\}.*\n:class: dropdown\n(?::::\s+)?(.+)", chapters
    )
    assert len(solutions) == len(places)
    assert [line for line in solutions if line in whole and not line.startswith("$$")] == []
    links = re.findall(r"\]\((?!https)(.*?)\)", whole)
    assert ("smith-chart.ipynb" in links) == (part == "impedance")
    assert all((notebook.parent / link).exists() for link in links)


def test_a_notebook_folds_answers_and_keeps_a_heading_plain(tmp_path):
    page = tmp_path / "page.md"
    text = "## Beside the paper: signs\n\nTwo {term}`harmonics <harmonic>`, one {term}`clip`.\n\n"
    page.write_text(HEAD + text + ":::{admonition} Hint\n:class: dropdown\nTry.\n:::\n" + cell("1"))
    notebook = notebooks.convert(page, ROOT / "book", siblings=False)
    assert "Two harmonics, one clip." in notebook
    assert "<details><summary>Hint</summary>" in notebook
    assert "## Beside the paper: signs\n\nTwo" in "".join(
        json.loads(notebook)["cells"][0]["source"]
    )


def test_a_chapter_prints_what_the_reader_opened_on_white(visit, served):
    page = visit(served, "book/wave-energy/antiwindup.html", maths=False, color_scheme="dark")
    solutions, root = page.locator("div.solution"), page.locator("html")
    solutions.first.locator("button.toggle-button").click()
    page.emulate_media(media="print", color_scheme="dark")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(root).to_have_attribute("data-theme", "light")
    expect(solutions.first.locator("section")).to_be_visible()
    expect(page.locator("div.solution:visible")).to_have_count(1)
    unwanted = ":is(button, nav, summary, .wecsat-answer, .wecsat-hint):visible"
    expect(page.locator(unwanted)).to_have_count(0)
    expect(page.locator("h1:visible")).to_have_count(1)
    assert page.locator(".wecsat-explorer [data-curve]:visible").count() > 0
    for figure in page.locator("article figure").all():
        expect(figure).to_have_css("break-inside", "avoid")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(root).to_have_attribute("data-theme", "dark")


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_smith_chart_fills_one_sheet(visit, served, paper):
    page = visit(served, "book/course/smith-chart.html", width=680)  # A4, less its margins
    expect(page.locator("figcaption mjx-container").first).to_be_visible()
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1
    page.emulate_media(media="print")
    assert page.locator("article img").bounding_box()["width"] > 0.9 * 680
