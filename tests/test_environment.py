"""The pinned requirements, and the virtual environment that `make` keeps."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

ROOT = Path(__file__).parents[1]


def declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    found = [Requirement(line) for group in groups for line in group]
    return {canonicalize_name(x.name): x.specifier for x in found if x.name != "wecsat"}


def pinned(file):
    lines = (ROOT / file).read_text("utf-8").splitlines()
    pairs = (line.split()[0].split("==") for line in lines if not line.startswith("#"))
    return {name: Version(version) for name, version in pairs}


def test_the_oldest_pins_are_the_lower_bounds():
    pins = pinned("requirements-oldest.txt")
    for name, allowed in declared().items():
        assert [Version(x.version) for x in allowed if x.operator == ">="] == [pins[name]], name


def test_the_usual_pins_are_within_the_bounds():
    pins = pinned("requirements.txt")
    for name, allowed in declared().items():
        assert pins[name] in allowed, name


def test_binder_gets_the_notebook_that_goes_with_the_pinned_jupyterlab():
    """Notebook 7.x needs JupyterLab 4.x, and Binder's own is of an earlier series."""
    series = pinned("requirements.txt")["jupyterlab"].minor
    assert f'requirements.txt "notebook==7.{series}.*"' in (ROOT / ".binder/postBuild").read_text()


def test_the_citation_has_the_packages_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


# Stands in for an interpreter of any version, and for its venv and pip, which take a minute.
# Like the real venv, it leaves an old bin/python in place unless it is told to clear the folder.
INTERPRETER = """#!/bin/sh
case "$1 $2" in
  "-m venv")
    for folder; do :; done
    [ "$3" != --clear ] || rm -rf "$folder"
    mkdir -p "$folder/bin"
    [ -L "$folder/bin/python" ] || ln -s "$0" "$folder/bin/python"
    echo "#!$(pwd -P)/$folder/bin/python" > "$folder/bin/pip" ;;
  "-m pip") echo "pip under {version}"; [ -z "$OFFLINE" ] ;;
  *) echo {version} ;;
esac
"""


@pytest.fixture
def clone(tmp_path):
    """A folder with the Makefile, beside interpreters of which `python3` is 3.9."""
    if sys.platform == "win32" or not shutil.which("make"):
        pytest.skip("there is no make")
    for name, version in {"python3": "3.9", "python3.11": "3.11", "python3.13": "3.13"}.items():
        (tmp_path / name).write_text(INTERPRETER.format(version=version))
        (tmp_path / name).chmod(0o755)
    folder = tmp_path / "a clone"
    (folder / "tools").mkdir(parents=True)
    for name in ("Makefile", "pyproject.toml", "requirements.txt", "tools/environment.sh"):
        shutil.copy2(ROOT / name, folder / name)
    return folder


def make(clone, *arguments, target="environment", fails=False):
    path = f"{clone.parent}{os.pathsep}{os.environ['PATH']}"
    run = subprocess.run(
        ["make", target, *arguments], cwd=clone, env={"PATH": path}, capture_output=True, text=True
    )
    assert bool(run.returncode) == fails, run.stderr
    return run.stdout + run.stderr


@pytest.mark.parametrize(
    ("target", "arguments", "message"),
    [
        ("book", [], "needs Python 3.11 or later, but python3 is Python 3.9"),
        ("test", ["PYTHON=absent"], "absent does not run"),
        ("test-oldest", ["PYTHON=python3.13"], "needs Python 3.11 to 3.12"),
    ],
)
def test_a_wrong_python_is_named_and_leaves_nothing(clone, target, arguments, message):
    before = set(clone.iterdir())
    said = make(clone, *arguments, target=target, fails=True)
    assert message in said
    assert "PYTHON=" in said
    assert set(clone.iterdir()) == before


def test_a_sound_environment_is_kept_until_its_pins_change(clone):
    assert "pip under 3.11" in make(clone, "PYTHON=python3.11")
    assert make(clone) == make(clone, "PYTHON=python3.11") == ""
    make(clone, "PYTHON=python3", fails=True)
    assert make(clone) == ""
    os.utime(clone / ".venv/ready", (0, 0))
    said = make(clone)
    assert "pip under 3.11" in said
    assert "Making" not in said
    assert "pip under 3.13" in make(clone, "PYTHON=python3.13")


@pytest.mark.parametrize("fault", ["too old", "interpreter gone", "unfinished", "moved"])
def test_a_broken_environment_is_remade(clone, fault):
    if fault == "unfinished":
        make(clone, "PYTHON=python3.11", "OFFLINE=1", fails=True)
    else:
        make(clone, "PYTHON=python3.11")
    if fault == "moved":
        clone = clone.rename(clone.with_name("moved"))
    elif fault != "unfinished":
        python = clone / ".venv/bin/python"
        python.unlink()
        python.symlink_to(clone.with_name("python3" if fault == "too old" else "gone"))
    assert "pip under 3.11" in make(clone, "PYTHON=python3.11")
    assert make(clone) == ""
