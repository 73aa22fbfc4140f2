"""The site's wheel of wecsat, and the cell with which a downloaded notebook installs it."""

import ast
import os
import site as site_module
import subprocess
import sys
import venv
import zipfile
from importlib.metadata import PathDistribution, packages_distributions

import pytest
import stand_in
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pages import ROOT

from wecsat.publishing import wheels
from wecsat.publishing.addresses import REQUIREMENTS, Addresses


@pytest.fixture
def wheel(tmp_path):
    (tmp_path / "lite/wheels").mkdir(parents=True)
    return wheels.of_wecsat(tmp_path / "lite/wheels")


def test_the_wheel_is_this_code_and_asks_for_just_what_it_imports(wheel):
    with zipfile.ZipFile(wheel) as packed:
        (info,) = {name.split("/")[0] for name in packed.namelist()} - {"wecsat"}
        files = {x: packed.read(x) for x in packed.namelist() if x.startswith("wecsat/")}
        asked = map(Requirement, PathDistribution(zipfile.Path(packed, f"{info}/")).requires)
    sources = {
        x for x in ROOT.glob("wecsat/**/*.*") if not {"publishing", "__pycache__"} & {*x.parts}
    }
    assert files == {x.relative_to(ROOT).as_posix(): x.read_bytes() for x in sources}

    imported = set()
    for text in (files[name] for name in files if name.endswith(".py")):
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    owners = packages_distributions()
    foreign = {name.split(".")[0] for name in imported} - sys.stdlib_module_names
    assert {canonicalize_name(x.name) for x in asked} == {
        canonicalize_name(owners[name][0]) for name in foreign
    }


def test_other_code_makes_a_wheel_of_another_name(wheel, tmp_path, monkeypatch):
    assert wheels.of_wecsat(tmp_path).read_bytes() == wheel.read_bytes()
    with zipfile.ZipFile(wheel) as packed:
        packed.extractall(tmp_path)
    monkeypatch.setattr(wheels, "_PACKAGE", tmp_path / "wecsat")
    assert wheels.of_wecsat(tmp_path).name == wheel.name
    (tmp_path / "wecsat/plant.py").write_text("")
    assert wheels.of_wecsat(tmp_path).name != wheel.name


def pip_calls(addresses, monkeypatch, installed):
    calls = []

    class Shell:
        def run_line_magic(self, name, line):
            calls.append(f"{name} {line}")

    if not installed:
        monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    exec(addresses.installation(), {"get_ipython": Shell})
    return calls


@pytest.mark.parametrize(
    "addresses", [Addresses(), Addresses("https://a.example"), Addresses("", "https://b.example")]
)
def test_the_cell_does_nothing_where_wecsat_is(addresses, monkeypatch):
    assert pip_calls(addresses, monkeypatch, installed=True) == []


def test_with_only_a_repository_the_cell_leaves_out_what_builds_the_site(monkeypatch):
    own, rest = pip_calls(
        Addresses("", "https://b.example/x", "main"), monkeypatch, installed=False
    )
    assert own.endswith('--no-deps "git+https://b.example/x@main"')
    assert "schemdraw>=" in rest
    assert not any(name in rest for name in ("wecsat", "jupyter", "sphinx"))


def test_with_no_address_the_cell_says_what_to_do(monkeypatch):
    with pytest.raises(ImportError, match="lite/wheels"):
        pip_calls(Addresses(), monkeypatch, installed=False)


@pytest.mark.site
def test_the_cell_installs_wecsat_from_the_site_and_from_no_index(wheel, tmp_path):
    """The new environment borrows this one's libraries, as Colab has its own."""
    venv.create(tmp_path / "new", with_pip=False)
    (packages,) = tmp_path.glob("new/lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site_module.getsitepackages()))
    (tmp_path / "work/wecsat").mkdir(parents=True)  # such as a clone, which is not the package
    environment = os.environ | {"PIP_NO_INDEX": "1", "PYTHONPATH": "", "IPYTHONDIR": str(tmp_path)}
    with stand_in.served(tmp_path) as server:
        (tmp_path / REQUIREMENTS).write_text(f"{server.root}lite/wheels/{wheel.name}")
        cell = Addresses(server.root.rstrip("/")).installation()
        program = f"{cell}\nimport wecsat.explorers; print(wecsat.examples.buoy(), wecsat.__file__)"
        command = [tmp_path / "new/bin/python", "-m", "IPython", "-c", program]
        said = subprocess.check_output(command, cwd=tmp_path / "work", env=environment, text=True)
    assert str(packages / "wecsat/__init__.py") in said
    assert [x.name.split("-")[0] for x in packages.glob("*.dist-info")] == ["wecsat"]
