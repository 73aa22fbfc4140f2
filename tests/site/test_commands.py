"""`wecsat build` outside a checkout, and what makes a build fail."""

import shutil
import site as site_module
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from pages import ROOT, WECSAT

from wecsat.publishing import cli, workspace

HEAD = "---\nfile_format: mystnb\nkernelspec: {name: python3, display_name: Python}\n---\n# Try\n\n"


def cell(code):
    return f"```{{code-cell}} ipython3\n{code}\n```\n"


def build(folder, body):
    """Build a book of one page, with the real settings."""
    workspace.prepare(folder)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/trial\n")
    (folder / "book/trial.md").write_text(HEAD + body)
    return subprocess.run(
        [WECSAT, "build", folder], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


FAULTS = {
    "ZeroDivisionError": cell("1 / 0"),
    "stderr": cell("import warnings\nwarnings.warn('beware')"),
    "nowhere": "[a link](#nowhere)\n",
    "nobody1999": "{cite:t}`nobody1999`\n",
    "sliders were at": cell(
        "from wecsat.explorers import Explorer, Slider\n"
        "Explorer(lambda x: {'y': 1 / x}, {'x': Slider('x', [0, 1, 2])})"
    ),
    "a notebook cannot show": cell("1") + "\n:::{warning}\nText.\n:::\n",
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_fails_the_build(tmp_path, message):
    result = build(tmp_path, FAULTS[message])
    assert result.returncode != 0
    assert message in result.stdout


def test_changed_code_reaches_the_page_and_a_repository_adds_binder(tmp_path):
    folder = workspace.prepare(tmp_path)
    config = folder / "_config.yml"
    config.write_text(config.read_text().replace('url: ""', 'url: "https://github.com/me/copy"'))
    for word in ("first", "the second"):
        (folder / "book/model.py").write_text(f"VALUE = {word!r}.upper()")
        assert build(folder, cell("import model\nprint(model.VALUE)")).returncode == 0
        html = (folder / "_build/html/book/trial.html").read_text("utf-8")
        assert word.upper() in html
    assert (
        "mybinder.org/v2/git/https%3A%2F%2Fgithub.com%2Fme%2Fcopy/main?labpath=notebooks/trial.ipynb"
        in html
    )


def test_a_line_that_the_kernel_sends_in_pieces_stays_whole(tmp_path):
    code = "for piece in ('12', ' ', 'W', '\\n'):\n    print(piece, end='', flush=True)"
    assert build(tmp_path, cell(code)).returncode == 0
    assert "12 W\n" in (tmp_path / "_build/html/book/trial.html").read_text("utf-8")


def test_edits_are_kept_and_untouched_copies_updated(tmp_path):
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    page, notebook = tmp_path / "book/intro.md", tmp_path / "notebooks/paper/mismatch.ipynb"
    page.write_text(page.read_text("utf-8") + "\nMy own note.\n", "utf-8")
    notebook.write_text("mine")
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert notebook.read_text() == "mine"
    assert "My own note." in page.read_text("utf-8")
    assert "My own note." in (tmp_path / "notebooks/intro.ipynb").read_text("utf-8")


def test_another_projects_folder_is_refused(tmp_path, capsys):
    (tmp_path / "_config.yml").write_text("title: mine")
    with pytest.raises(SystemExit):
        cli.main(["build", str(tmp_path)])
    assert "holds another project" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["_config.yml"]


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
        [folder / "bin/python", "-c", "import wecsat; print(wecsat.__file__)"], cwd=folder
    )
    assert Path(where.decode().strip()).is_relative_to(folder)
    return folder / "bin/wecsat"


def contents(site):
    files = [path for path in site.rglob("*") if path.is_file() and path.name != ".buildinfo"]
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in files}


def test_a_wheel_and_a_git_url_build_the_same_site(site, tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "_build", "notebooks", "__pycache__")
    )
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "A copy"]):
        subprocess.run([*git, *arguments], check=True)
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path / "dist", copy], check=True
    )
    sources = {"wheel": next(tmp_path.glob("dist/*.whl")), "git": f"git+{copy.as_uri()}"}
    commands = {name: install(tmp_path / name, source) for name, source in sources.items()}
    builds = [
        subprocess.Popen([command, "build"], cwd=tmp_path / name)
        for name, command in commands.items()
    ]
    assert [process.wait() for process in builds] == [0, 0]
    expected = contents(site)
    for name in sources:
        found = contents(tmp_path / name / "wecsat-book/_build/html")
        assert found.keys() == expected.keys()
        assert [path for path in found if found[path] != expected[path]] == []
