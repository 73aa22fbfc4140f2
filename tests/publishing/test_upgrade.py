"""A reader's folder from an earlier edition opens, and builds, with their edits."""

import json
import re

import pytest
import releases
import yaml
from bs4 import BeautifulSoup
from pages import HEAD, NOTEBOOKS, ROOT, SHEETS, SOURCES, cell

from wecsat.publishing import cli, workspace

# Each release, with the number of exercises in its chapter on mismatch.
RELEASES = {"087108d": 3, "3c192dd": 4, "6836dff": 4}


def append(path, text):
    path.write_text(path.read_text("utf-8") + text, "utf-8")


def notice(notebook):
    """Return what a notebook says of its earlier names, and the files that this links to."""
    text = "".join(json.loads(notebook.read_bytes())["cells"][0]["source"])
    text *= text.startswith("> ")
    return text, [(notebook.parent / x).resolve() for x in re.findall(r"\]\((.*?)\)", text)]


@pytest.mark.site
@pytest.mark.parametrize("commit", RELEASES)
def test_a_folder_that_a_release_wrote(tmp_path, capfd, commit):
    folder = releases.folder_of(commit, tmp_path)
    chapter, notebook = folder / "book/paper/mismatch.md", folder / "notebooks/intro.ipynb"
    append(chapter, "\nMy own note. [Onward](saturation.md)\n\n" + cell("print('mine', 6 * 7)"))
    notebook.write_text(notebook.read_text("utf-8").replace("import ", "import  "), "utf-8")
    edits = {path: path.read_bytes() for path in (chapter, notebook)}

    assert cli.main(["lab", str(folder), "--no-launch"]) == 0
    pages = {x.relative_to(folder / "book").as_posix()[:-3]: x for x in folder.glob("book/**/*.md")}
    assert pages.keys() == {*SOURCES, "paper/mismatch"}
    for name in SOURCES:
        assert pages[name].read_text("utf-8") == SOURCES[name]
    assert all((folder / f"notebooks/{name}.ipynb").exists() for name in NOTEBOOKS + SHEETS)
    (copy,) = notice(folder / "notebooks/impedance/mismatch.ipynb")[1]
    assert "My own note." in copy.read_text("utf-8")
    assert "taken by book/impedance/mismatch.md" in capfd.readouterr().out

    # The site's own build covers this edition's pages, so short ones stand in for them.
    exercise = ":::{exercise} Predict\n:label: ex-mismatch-1\nWhat?\n:::\n"
    (folder / "book/impedance/mismatch.md").write_text(f"# New\n\n{exercise}")
    (folder / "book/wave-energy/saturation.md").write_text("# Clipping\n")
    (folder / "book/intro.md").write_text("# Sheet\n\n:::{problem-sheet} paper\n:::\n")
    toc = contents("impedance/mismatch", "wave-energy/saturation", "paper/mismatch")
    (folder / "_toc.yml").write_text(toc)
    config = yaml.safe_load((folder / "_config.yml").read_text("utf-8"))
    on_other_pages = ["myst.xref_missing", "bibtex.key_not_found", "ref.term"]
    config["sphinx"]["config"]["suppress_warnings"] = on_other_pages
    (folder / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    assert cli.main(["build", str(folder)]) == 0, capfd.readouterr().err
    html = (folder / "_build/html/book/paper/mismatch.html").read_text("utf-8")
    assert "My own note." in html
    assert "mine 42" in html
    onward = BeautifulSoup(html, "html.parser").find("a", string="Onward")
    assert onward["href"] == "../wave-energy/saturation.html"
    new = (folder / "_build/html/book/impedance/mismatch.html").read_text("utf-8")
    assert 'is kept at <a href="../paper/mismatch.html">' in new
    assert new.count("exercise admonition") == 1
    sheet = (folder / "_build/html/book/intro.html").read_text("utf-8")
    assert (
        sheet.count("exercise admonition") == html.count("exercise admonition") == RELEASES[commit]
    )
    lite = folder / "_build/html/lite/files"
    assert "My own note." in (lite / "paper/mismatch.ipynb").read_text("utf-8")
    problems = (lite / "intro.ipynb").read_text("utf-8")
    assert problems.count("### Exercise") == RELEASES[commit]
    assert {path: path.read_bytes() for path in edits} == edits


@pytest.mark.site
def test_a_moved_notebook_points_to_the_readers_copies_and_data(tmp_path, capsys):
    folder = releases.folder_of("6836dff", tmp_path)
    target = (folder / "notebooks").resolve()
    mine = ["paper/mismatch", "beyond/sizing", "beyond/codesign", "course/problems-paper"]
    for name in mine:
        text = json.loads((target / f"{name}.ipynb").read_bytes())
        text["cells"][0]["source"] = "My own note."
        (target / f"{name}.ipynb").write_text(json.dumps(text))
    append(folder / "book/beyond/drag.md", "\nMy own note.\n")
    signpost = target / "beyond/other-limits.ipynb"  # saved by JupyterLab, but not edited
    signpost.write_text(json.dumps(json.loads(signpost.read_bytes())))
    for name in ("beyond/hull.nc", "paper/<b>.csv"):
        (target / name).write_text("data")
    edits = [*target.glob("*/*.nc"), *target.glob("*/*.csv")]
    edits = {x: x.read_bytes() for x in (*edits, *(target / f"{x}.ipynb" for x in mine))}

    for _ in range(2):
        assert cli.main(["lab", str(folder), "--no-launch"]) == 0
        notices = {x: notice(target / f"{x}.ipynb") for x in NOTEBOOKS + SHEETS}
        assert {x: {y.stem for y in links} for x, (_, links) in notices.items() if links} == {
            "impedance/mismatch": {"mismatch"},
            "design/drag": {"drag"},
            "design/sizing": {"sizing", "codesign"},
            "course/problems-impedance": {"problems-paper"},
            "course/problems-wave-energy": {"problems-paper"},
        }
        assert all(b"My own note." in x.read_bytes() for _, xs in notices.values() for x in xs)
        assert "`` ../beyond/hull.nc ``" in notices["design/own-device"][0]
        assert "`` ../paper/<b>.csv ``" in notices["impedance/mismatch"][0]
        assert notices["impedance/echoes"][0] == ""
        assert "mismatch.ipynb, whose place in this edition is taken by impedance/mismatch" in (
            capsys.readouterr().out
        )
        assert {path: path.read_bytes() for path in edits} == edits

    (target / "paper/mismatch.ipynb").unlink()
    assert cli.main(["lab", str(folder), "--no-launch"]) == 0
    assert notice(target / "impedance/mismatch.ipynb") == ("", [])


def entry(key):
    return f"@misc{{{key},\n author={{A. {key.title()}}}, title={{T}}, year=2001}}\n"


def contents(*names):
    return "format: jb-book\nroot: book/intro\nchapters:\n" + "".join(
        f"- file: book/{name}\n" for name in names
    )


@pytest.fixture
def editions(tmp_path, monkeypatch):
    """A folder that a small first edition wrote, with the second edition installed."""
    config = (ROOT / "_config.yml").read_text("utf-8")

    def publish(name, files):
        for path, text in files.items():
            (tmp_path / name / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / path).write_text(text, "utf-8")
        monkeypatch.setattr(workspace, "edition", lambda: tmp_path / name)

    first = {
        "_config.yml": config.replace("    - sphinx_exercise\n", ""),
        "_toc.yml": contents("old/name"),
        "book/references.bib": entry("first"),
        "book/intro.md": HEAD + "[On](old/name.md)\n\n" + cell("x = 1"),
        "book/old/name.md": HEAD + cell("1"),
    }
    second = {
        "_config.yml": config,
        "_toc.yml": contents("renamed"),
        "book/references.bib": entry("first") + entry("second"),
        "book/intro.md": HEAD + "(fresh)=\n## Fresh\n\n" + cell("x = 2"),
        "book/renamed.md": HEAD
        + "[Back](#fresh) {cite:t}`second`\n\n:::{exercise} Predict\nWhat?\n:::\n\n"
        + cell("1"),
    }
    publish("first", first)
    assert cli.main(["lab", str(tmp_path / "mine"), "--no-launch"]) == 0
    publish("second", second)
    return tmp_path / "mine"


def files(folder):
    return {x.relative_to(folder).as_posix() for x in folder.glob("[bn]*/**/[!.]*")}


def test_untouched_files_that_the_book_has_dropped_go(editions):
    assert cli.main(["lab", str(editions), "--no-launch"]) == 0
    assert files(editions) == {
        *("book/intro.md", "book/renamed.md", "book/references.bib"),
        *("notebooks/intro.ipynb", "notebooks/renamed.ipynb"),
    }
    assert not workspace.is_outdated(editions)  # so a warning fails its build


@pytest.mark.parametrize("edited", ["book/old/name.md", "_toc.yml"])
def test_a_dropped_page_stays_if_it_is_edited_or_in_edited_contents(editions, edited):
    append(editions / edited, "\n# mine\n")
    assert cli.main(["lab", str(editions), "--no-launch"]) == 0
    assert {"book/old/name.md", "notebooks/old/name.ipynb"} <= files(editions)
    assert (editions / edited).read_text("utf-8").endswith("# mine\n")


def test_a_page_that_cannot_be_a_notebook_keeps_its_last_one(editions, capsys):
    append(editions / "book/intro.md", "\n:::{warning}\nText.\n:::\n")
    assert cli.main(["lab", str(editions), "--no-launch"]) == 0
    assert "intro.ipynb was not written" in capsys.readouterr().err
    assert {"notebooks/intro.ipynb", "notebooks/renamed.ipynb"} <= files(editions)


@pytest.mark.site
def test_stale_edits_warn_and_only_a_failing_cell_fails(editions, capfd):
    intro = editions / "book/intro.md"
    append(intro, cell(":tags: [remove-cell]\nassert x == 2") + "\n{cite:t}`mine`\n")
    append(intro, "\n" + cell("print('mine', 6 * 7)"))
    append(editions / "book/references.bib", entry("mine"))
    append(editions / "_config.yml", "\nhtml: {extra_footer: My footer}\n")
    (editions / "book/works.md").write_text("# Works\n\n```{bibliography}\n```\n")
    workspace.prepare(editions)
    (editions / "_toc.yml").write_text(contents("renamed", "works"))

    assert cli.main(["build", str(editions)]) == 0
    warnings = capfd.readouterr().err
    assert all(word in warnings for word in ("old/name", "fresh", "assert x == 2"))
    site = editions / "_build/html"
    assert all(x in (site / "book/intro.html").read_text("utf-8") for x in ("mine 42", "My footer"))
    assert "exercise admonition" in (site / "book/renamed.html").read_text("utf-8")
    assert all(x in (site / "book/works.html").read_text("utf-8") for x in ("Mine", "Second"))
    assert cli.main(["lab", str(editions), "--no-launch"]) == 0
    notebook = json.loads((editions / "notebooks/renamed.ipynb").read_text("utf-8"))
    assert "Second (2001)" in "".join(notebook["cells"][0]["source"])

    append(intro, "\n" + cell("1 / 0"))
    (editions / "_toc.yml").write_text("format: jb-book\nroot: book/intro\n")
    assert cli.main(["build", str(editions)]) != 0
    assert "ZeroDivisionError" in capfd.readouterr().err
