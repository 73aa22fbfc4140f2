"""`wecsat build` outside a checkout, and what makes a build fail."""

import json
import os
import re
import shutil
import site as site_module
import subprocess
import sys
import venv
from pathlib import Path
from urllib.parse import quote

import pytest
from bs4 import BeautifulSoup
from pages import HEAD, NOTEBOOKS, ROOT, WECSAT, cell

from wecsat.publishing import cli, workspace


def build(folder, environment=None, **pages):
    """Build a book of a few pages, with the real settings."""
    workspace.prepare(folder)
    first, *others = pages
    toc = {"format": "jb-book", "root": f"book/{first}"}
    toc |= {"chapters": [{"file": f"book/{name}"} for name in others]} if others else {}
    (folder / "_toc.yml").write_text(json.dumps(toc))
    for name, body in pages.items():
        (folder / f"book/{name}.md").write_text(HEAD + body if "{code-cell}" in body else body)
    return subprocess.run(
        [WECSAT, "build", folder],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def complaints(result):
    """Return what Sphinx said against each page."""
    parts = re.split(r"^\S*book/(\w+)\.md\S* (?:WARNING|ERROR):", result.stdout, flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def test_the_build_prints_a_line_for_each_chapter_and_how_to_open_the_book(build_log):
    *lines, address, serving = build_log.splitlines()
    assert sorted(re.sub(r" in [\d.]+ s$", "", line) for line in lines) == sorted(
        f"Ran book/{name}.md" for name in NOTEBOOKS
    )
    assert address.endswith("index.html")
    assert "`wecsat serve`" in serving


WARNINGS = {
    "stderr": cell("import warnings\nwarnings.warn('beware')"),
    "nowhere": "# Try\n\n[a link](#nowhere)\n",
    "nobody1999": "# Try\n\n{cite:t}`nobody1999`\n",
    "a notebook cannot show": cell("1") + "\n:::{warning}\nText.\n:::\n",
}
ERRORS = {
    "ZeroDivisionError": cell("1 / 0"),
    "AssertionError": cell(":tags: [remove-cell]\nassert 1 == 2"),
    "sliders were at": cell(
        "from wecsat.explorers import Explorer, Slider\n"
        "Explorer(lambda x: {'y': 1 / x}, {'x': Slider('x', [0, 1, 2])})"
    ),
}


@pytest.mark.site
@pytest.mark.parametrize("faults", [WARNINGS, ERRORS], ids=["warnings", "errors"])
def test_each_fault_is_laid_to_its_page_and_fails_the_build(tmp_path, faults):
    result = build(tmp_path, **{f"page{i}": body for i, body in enumerate(faults.values())})
    assert result.returncode != 0
    for i, message in enumerate(faults):
        assert message in complaints(result).get(f"page{i}", ""), result.stdout


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    """A page and its notebook, with the addresses in the settings, and then with a workflow's.

    The code that the page imports changes in between.
    """
    folder = workspace.prepare(tmp_path_factory.mktemp("book"))
    config = folder / "_config.yml"
    settings = config.read_text()
    given = settings.replace('url: ""', 'url: "https://gitlab.com/me/copy"')
    workflow = os.environ | {
        "GITHUB_SERVER_URL": "https://github.com",
        "GITHUB_REPOSITORY": "you/fork",
        "GITHUB_REF_NAME": "trunk",
        "WECSAT_SITE_URL": "https://you.example/fork",
    }
    pieces = "for piece in ('12', ' ', 'W', '\\n'):\n    print(piece, end='', flush=True)"
    body, found = cell("import model\nprint(model.VALUE)") + cell(pieces), []
    for word, text in (
        ("first", given + "html: {baseurl: 'https://me.example/'}"),
        ("the second", settings),
    ):
        config.write_text(text)
        (folder / "book/model.py").write_text(f"VALUE = {word!r}.upper()")
        assert build(folder, workflow, trial=body).returncode == 0
        names = ("book/trial.html", "_sources/book/trial.ipynb", "lite/wheels/requirements.txt")
        found.append([(folder / "_build/html" / name).read_text("utf-8") for name in names])
    return found


@pytest.mark.site
def test_changed_code_reaches_the_page(rebuilt):
    assert "FIRST" in rebuilt[0][0]
    assert "THE SECOND" in rebuilt[1][0]


@pytest.mark.site
@pytest.mark.parametrize(
    ("which", "repository", "branch", "address"),
    [
        (0, "https://gitlab.com/me/copy", "main", "https://me.example"),
        (1, "https://github.com/you/fork", "trunk", "https://you.example/fork"),
    ],
    ids=["settings", "workflow"],
)
def test_the_addresses_give_links_and_a_way_to_install(rebuilt, which, repository, branch, address):
    page, notebook, requirements = rebuilt[which]
    binder = f"https://mybinder.org/v2/git/{quote(repository, safe='')}/{branch}"
    links = {link["href"] for link in BeautifulSoup(page, "html.parser").select("a[href]")}
    assert {repository, f"{binder}?labpath=notebooks/trial.ipynb"} <= links
    assert f"{address}/lite/wheels/requirements.txt" in notebook
    assert requirements.startswith(f"{address}/lite/wheels/wecsat-")


@pytest.mark.site
def test_a_line_that_the_kernel_sends_in_pieces_stays_whole(rebuilt):
    assert "12 W\n" in rebuilt[1][0]


def test_a_preview_runs_only_its_pages(browser, tmp_path):
    command = [sys.executable, "tools/preview.py", "book/impedance/echoes.md", "--width=390"]
    command += ["--scheme=dark", "--output", tmp_path, "--screenshots", tmp_path / "shots"]
    said = subprocess.check_output(command, cwd=ROOT, text=True)
    assert re.findall(r"Ran (\S+)", said) == ["book/impedance/echoes.md"]
    assert (tmp_path / "shots/impedance-echoes-390-dark-02.png").exists()


def test_edits_are_kept_and_untouched_copies_updated(tmp_path):
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    page, notebook = tmp_path / "book/intro.md", tmp_path / "notebooks/impedance/mismatch.ipynb"
    page.write_text(page.read_text("utf-8") + "\nMy own note.\n", "utf-8")
    notebook.write_text("mine")
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert notebook.read_text() == "mine"
    assert "My own note." in page.read_text("utf-8")
    assert "My own note." in (tmp_path / "notebooks/intro.ipynb").read_text("utf-8")


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("8.0.0", False)])
def test_lab_warns_of_widgets_that_it_cannot_show(tmp_path, monkeypatch, capsys, version, warned):
    monkeypatch.setattr(cli, "version", {"ipywidgets": version}.get)
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert (f"no sliders with ipywidgets {version}" in capsys.readouterr().err) == warned


def test_another_projects_folder_is_refused(tmp_path, capsys):
    (tmp_path / "_config.yml").write_text("title: mine")
    with pytest.raises(SystemExit):
        cli.main(["build", str(tmp_path)])
    assert "holds another project" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["_config.yml"]


UNAIDED = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def install(folder, requirement):
    """Install wecsat alone into a new environment that borrows this one's other packages."""
    venv.create(folder, with_pip=False)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site_module.getsitepackages()))
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed", "--quiet"]
    subprocess.run(
        [folder / "bin/python", "-m", "pip", "install", *options, requirement], check=True
    )
    where = subprocess.check_output(
        [folder / "bin/python", "-c", "import wecsat; print(wecsat.__file__)"],
        cwd=folder,
        env=UNAIDED,
    )
    assert Path(where.decode().strip()).is_relative_to(folder)
    return folder / "bin/wecsat"


def contents(folder):
    files = [x for x in folder.rglob("*") if x.is_file() and "__pycache__" not in x.parts]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def cells(page):
    return [str(x) for x in BeautifulSoup(page.read_bytes(), "html.parser").select("div.cell")]


def test_a_wheel_and_a_git_url_hold_the_whole_book_and_build_the_same_page(site, tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(
        ROOT,
        copy,
        ignore=shutil.ignore_patterns(".*", "_build", "notebooks", "__pycache__", "tests"),
    )
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "A copy"]):
        subprocess.run([*git, *arguments], check=True)
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path / "dist", copy], check=True
    )
    sources = {"wheel": next(tmp_path.glob("dist/*.whl")), "git": f"git+{copy.as_uri()}"}
    commands = {name: install(tmp_path / name, source) for name, source in sources.items()}
    book = {f"book/{name}": data for name, data in contents(ROOT / "book").items()}
    book |= {name: (ROOT / name).read_bytes() for name in ("_config.yml", "_toc.yml")}
    expected = contents(ROOT / "wecsat") | {f"_book/{name}": data for name, data in book.items()}
    for name in sources:
        found = contents(next((tmp_path / name).glob("lib/*/site-packages/wecsat")))
        assert found.keys() == expected.keys()
        assert [path for path in found if found[path] != expected[path]] == []

    # The installed files are the checkout's, so one chapter stands for the rest.
    folder = tmp_path / "wheel/wecsat-book"
    (folder / "book").mkdir(parents=True)
    shutil.copy(ROOT / "book/references.bib", folder / "book")
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/impedance/mismatch\n")
    subprocess.run([commands["wheel"], "build"], cwd=folder.parent, env=UNAIDED, check=True)
    assert contents(folder / "book") == contents(ROOT / "book")
    built, page = folder / "_build/html", "book/impedance/mismatch.html"
    assert cells(built / page) == cells(site / page) != []
    (built / "_static/search-text.js").unlink()  # it holds the text of whichever pages were built
    for part in ("_static", "_images"):
        assert contents(built / part).items() <= contents(site / part).items()
    assert contents(built / "lite/wheels") == contents(site / "lite/wheels")
