"""Every released address still opens, or leads to its new place."""

import json
import re
import shutil
from functools import cache
from urllib.parse import urljoin

import pytest
from addresses import released
from bs4 import BeautifulSoup
from pages import NOTEBOOKS, ROOT, SHEETS
from playwright.sync_api import expect

from wecsat.publishing import cli, moves

PAGES = {old: new for old, new in moves.table().items() if "#" not in old}
NOTEBOOK_MOVES = moves.dropped(".ipynb", [f"{x}.ipynb" for x in NOTEBOOKS + SHEETS])


@cache
def read(page):
    """Return a built page's anchors, and the addresses that its script forwards the others to."""
    text = page.read_text("utf-8")
    moved = re.search(r"const moved = (.*);", text)
    anchors = {f"#{x['id']}" for x in BeautifulSoup(text, "html.parser").select("[id]")}
    return anchors, json.loads(moved[1]) if moved else {}


def destination(site, address):
    """Follow an address as a browser would, and return where it ends, or None if nowhere."""
    for _ in range(5):
        page, mark, name = address.partition("#")
        if not (site / page).is_file():
            return None
        anchor = mark + name
        anchors, moved = read(site / page) if page.endswith(".html") else ((), {})
        if anchor in anchors or not (anchor or "" in moved):
            return address
        if anchor not in moved and "" not in moved:
            return None
        onward = moved.get(anchor) or moved[""] + anchor * ("#" not in moved[""])
        address = urljoin(page, onward)
    return None


def test_every_released_address_leads_somewhere(site):
    lost = [x.removeprefix("book/") for x in released() if not destination(site, x)]
    assert not lost, "\n".join([f"Give these {len(lost)} a line in publishing/moved.txt:", *lost])


def test_every_line_of_the_table_leads_straight_to_its_place(site):
    lost = [
        f"{old} {new}"
        for old, new in moves.table().items()
        if destination(site, f"book/{new}") != f"book/{new}"
    ]
    assert not lost, "\n".join(["These lines of publishing/moved.txt miss their place:", *lost])


def test_an_old_address_of_the_papers_equation_or_figure_leads_to_that_one(site):
    numbered = [x for x in released() if re.search(r"#(eq|fig)-\d+[abce]?$", x)]
    assert len(numbered) > 14 + 7
    for old in numbered:
        assert re.fullmatch(
            rf"book/paper/section-\d\.html#{old.partition('#')[2]}", destination(site, old)
        )


def test_an_old_sheet_is_offered_from_each_sheet_that_took_its_exercises(site):
    for old in ("course/problems-paper", "course/problems-beyond"):
        # The chapter on other fields had left this sheet before it could be a notebook.
        parts = [x for x in released() if x.startswith(f"book/{old}.") and "other-fields" not in x]
        sheets = {destination(site, x).removeprefix("book/").partition(".")[0] for x in parts}
        assert sheets == set(moves.successors("")[old])


def test_a_browser_is_forwarded(visit, root, site):
    """The first address of each kind stands for the rest."""
    kinds = {}
    for old in released():
        if (new := destination(site, old)) not in (old, None):
            (page, _, anchor), (new_page, _, new_anchor) = old.partition("#"), new.partition("#")
            dropped = page.removeprefix("book/") in PAGES
            kind = (dropped, page == new_page, anchor == new_anchor) if anchor else page
            kinds.setdefault(kind, (old, new))
    assert len(kinds) > len(PAGES)
    page = visit(root, "genindex.html", maths=False)
    for old, new in kinds.values():
        page.goto(root + old, wait_until="commit")
        page.wait_for_url(root + new)
        if "#" in new:
            expect(page.locator(":target")).to_be_attached()
        page.go_back()  # the old address has left no trap in the history
        assert page.url == f"{root}genindex.html"


def test_a_dropped_page_redirects_without_scripts(visit, root):
    page = visit(root, "genindex.html", java_script_enabled=False)
    for old, new in PAGES.items():
        page.goto(f"{root}book/{old}", wait_until="commit")
        page.wait_for_url(f"{root}book/{new}")


def test_a_dropped_notebook_downloads_as_its_successor(site):
    assert NOTEBOOK_MOVES.keys() == moves.successors(".ipynb").keys()
    for old, new in NOTEBOOK_MOVES.items():
        files = site / "_sources/book"
        assert (files / old).read_bytes() == (files / new).read_bytes()


def test_jupyterlab_has_a_signpost_for_a_dropped_notebook(tmp_path):
    """Binder's addresses name these files."""
    (edited, _), *others = NOTEBOOK_MOVES.items()
    (mine := tmp_path / "notebooks" / edited).parent.mkdir(parents=True)
    mine.write_text("Mine")
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert mine.read_text() == "Mine"
    for old, new in others:
        signpost = tmp_path / "notebooks" / old
        (cell,) = json.loads(signpost.read_bytes())["cells"]
        link = re.search(r"\]\((.*)\)", "".join(cell["source"]))[1]
        assert (signpost.parent / link).samefile(tmp_path / "notebooks" / new)


@pytest.mark.site
def test_a_readers_own_copy_of_a_dropped_page_is_built_in_place_of_the_redirect(tmp_path):
    (kept, [successor]), (gone, [other]) = list(moves.successors("").items())[:2]
    for name in (kept, successor, other):
        (tmp_path / "book" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"book/{name}.md").write_text(f"# My {name}\n")
    shutil.copy(ROOT / "book/references.bib", tmp_path / "book")
    contents = f"format: jb-book\nroot: book/{successor}\nchapters:\n- file: book/{other}\n"
    (tmp_path / "_toc.yml").write_text(contents)
    assert cli.main(["build", str(tmp_path)]) == 0
    site = tmp_path / "_build/html"
    assert f"My {kept}" in (site / f"book/{kept}.html").read_text("utf-8")
    assert f'kept at <a href="../{kept}.html">' in (site / f"book/{successor}.html").read_text(
        "utf-8"
    )
    assert "kept at" not in (site / f"book/{other}.html").read_text("utf-8")
    assert destination(site, f"book/{kept}.html") == f"book/{kept}.html"
    assert destination(site, f"book/{gone}.html") == f"book/{other}.html"
