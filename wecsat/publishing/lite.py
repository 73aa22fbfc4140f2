"""The folder `lite` of a site: JupyterLite, with the notebooks and the wheels that they need."""

import json
import re
import shutil
import subprocess
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from . import addresses, building, moves, pyodide, wheels

_OURS = Path(__file__).parent / "browser"

#: The pure libraries that Pyodide lacks.
_LIBRARIES = ("comm", "ipywidgets", "schemdraw")

#: The kernel resolves a wheel's address against that of its own script, which is this deep.
_FROM_KERNEL = "../../../../"

#: Jupyter never asks which of two tabs' versions to keep, since `edits.js` keeps both.
_NO_CONFLICTS = {"@jupyterlab/docmanager-extension:plugin": {"lastModifiedCheckMargin": 10**15}}


def address(notebook: str) -> str:
    """Return the address that opens a notebook, from the site's root.

    A browser keeps a reader's edits under the folder's address, so `lite` must keep its name.
    """
    return f"lite/notebooks/index.html?path={quote(notebook)}"


def _extension(name: str) -> str:
    """Return the folder of the JupyterLab extension that a distribution installed."""
    for path in distribution(name).files or []:
        if re.search(r"/labextensions/@[^/]+/[^/]+/package\.json$", path.as_posix()):
            return str(Path(path.locate()).resolve().parent)
    raise ValueError(f"{name} is installed without its JupyterLab extension; install it again")


def _settings(packages: list[str], offline: bool) -> dict[str, object]:
    kernel = {
        "pyodideUrl": f"{'./pyodide/' if offline else pyodide.CDN}pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": packages},
    }
    return {
        "appUrl": "./tree",
        "faviconUrl": "./tree/favicon.ico",
        "exposeAppInBrowser": True,
        "disabledExtensions": [
            "@jupyter-notebook/notebook-extension:tab-icon",  # its icons are not shipped
            "@jupyter-notebook/application-extension:tree-updater",  # its addresses need a server
            "@jupyter-notebook/console-extension",
        ],
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
        "settingsOverrides": {
            "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
            "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": True},
        },
    }


def _configure(folder: Path, settings: dict[str, object]) -> None:
    folder.mkdir(exist_ok=True)
    config = {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}
    (folder / "jupyter-lite.json").write_text(json.dumps(config))


def _run_builder(scratch: Path, target: Path) -> None:
    options = {
        "output_dir": str(target),
        "apps": ["notebooks", "tree", "edit"],
        "no_sourcemaps": True,
        "ignore_sys_prefix": True,  # the builder's other extensions have no place in the book
        "federated_extensions": [
            *map(_extension, ("jupyterlite-pyodide-kernel", "jupyterlab-widgets"))
        ],
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    command = building.python("from jupyterlite_core.app import main; main()", "build")
    run = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace")
    if run.returncode:
        raise ValueError(f"JupyterLite could not be built:\n{run.stderr[-3000:]}")


def _add_bar(target: Path, notebooks: list[str], runtime: str) -> None:
    """Put the book's own bar, which runs a notebook and keeps its edits, above Jupyter's."""
    shutil.copytree(_OURS, target / "wecsat", ignore=shutil.ignore_patterns("*.html"))
    moved = moves.among(".ipynb", notebooks)
    facts = {"notebooks": notebooks, "moved": moved, "pyodide": runtime}
    book = json.dumps(facts).replace("<", r"\u003c")
    bar = (_OURS / "bar.html").read_text("utf-8").replace("{book}", book)
    page = target / "notebooks/index.html"
    start, body, rest = re.split(r"(<body[^>]*>)", page.read_text("utf-8"))
    page.write_text(start + body + bar + rest, "utf-8")


def build(site: Path, notebooks: Mapping[str, str], *, url: str, runtime: Path | None) -> None:
    """Write `site`/lite. The site's `url` may be empty, and so may the `runtime`, a Pyodide."""
    target = site.resolve() / "lite"
    with TemporaryDirectory() as name:
        scratch = Path(name)
        for path, text in notebooks.items():
            (scratch / "files" / path).parent.mkdir(parents=True, exist_ok=True)
            (scratch / "files" / path).write_text(text, "utf-8")
        (packed := scratch / "wheels").mkdir()
        own = wheels.of_wecsat(packed)
        others = [wheels.of_library(library, packed) for library in _LIBRARIES]
        served = [f"{_FROM_KERNEL}wheels/{quote(wheel.name)}" for wheel in (own, *others)]
        settings = _settings([*pyodide.PACKAGES, *served], offline=runtime is not None)
        _configure(scratch, settings)
        _configure(scratch / "notebooks", {"settingsOverrides": _NO_CONFLICTS})
        _run_builder(scratch, target)
        shutil.copytree(packed, target / "wheels")
    if url:
        (site / addresses.REQUIREMENTS).write_text(
            f"{url}/lite/wheels/{quote(own.name)}\n", "utf-8"
        )
    if runtime:
        pyodide.copy(runtime, target / "pyodide")
    _add_bar(target, sorted(notebooks), "../pyodide/" if runtime else pyodide.CDN)
