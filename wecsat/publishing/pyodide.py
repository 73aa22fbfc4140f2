"""Pyodide, the Python that runs in the browser: which release, and a copy of it for a site."""

import hashlib
import json
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypedDict

#: The release that the tests run. JupyterLite's kernel would choose a later one.
VERSION = "314.0.3"
CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"

LOCK = "pyodide-lock.json"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")

#: What every kernel loads as it starts. By itself it would fetch only what a cell imports by name.
PACKAGES = ("micropip", "ipython", "jedi", "numpy", "scipy", "matplotlib", "pandas", "tqdm")

_PYTHON = "3.14."  # the only series that the kernel runs on
_ADVICE = (
    f"Download pyodide-{VERSION}.tar.bz2 from Pyodide's releases, and name its unpacked folder"
)


class Package(TypedDict):
    """The part of an entry in the lock file that is used here."""

    file_name: str
    sha256: str
    depends: list[str]


def with_dependencies(names: Iterable[str], packages: Mapping[str, Package]) -> set[str]:
    """Return the names, and those of all that they need, as the lock file spells them."""
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop().lower().replace("_", "-")) not in found:
            found.add(name)
            waiting += packages[name]["depends"] if name in packages else []
    return found


def _held(folder: Path, packages: Mapping[str, Package]) -> dict[str, Package]:
    """Return the packages that the folder holds, with all that they need."""
    files = {path.name for path in folder.iterdir()}
    there = {name for name, package in packages.items() if package["file_name"] in files}
    return {x: packages[x] for x in sorted(there) if with_dependencies([x], packages) <= there}


def check(folder: Path) -> None:
    """Refuse a folder from which the chapters could not run."""
    if absent := [name for name in (LOCK, *RUNTIME) if not (folder / name).is_file()]:
        raise ValueError(f"{folder} is not a copy of Pyodide: it has no {absent[0]}. {_ADVICE}")
    try:
        lock = json.loads((folder / LOCK).read_bytes())
        python, packages = str(lock["info"]["python"]), lock["packages"]
        needed = {
            packages[name]["file_name"]: packages[name]["sha256"]
            for name in sorted(with_dependencies(PACKAGES, packages))
        }
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{folder / LOCK} is damaged or incomplete. {_ADVICE}") from None
    if not python.startswith(_PYTHON):
        raise ValueError(f"{folder} holds a Pyodide for Python {python}, not {_PYTHON}x. {_ADVICE}")
    if absent := [name for name in needed if not (folder / name).is_file()]:
        more = f" and {len(absent) - 1} other packages" if absent[1:] else ""
        raise ValueError(f"{folder} lacks {absent[0]}{more}, which the chapters need. {_ADVICE}")
    for name, digest in needed.items():
        if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
            raise ValueError(f"{folder / name} is damaged: its hash is not the one in {LOCK}")


def copy(folder: Path, target: Path) -> None:
    """Copy the runtime and the packages, under a lock file that offers only those."""
    lock = json.loads((folder / LOCK).read_bytes())
    lock["packages"] = _held(folder, lock["packages"])
    target.mkdir()
    for name in (*RUNTIME, *(package["file_name"] for package in lock["packages"].values())):
        shutil.copyfile(folder / name, target / name)
    (target / LOCK).write_text(json.dumps(lock), "utf-8")
