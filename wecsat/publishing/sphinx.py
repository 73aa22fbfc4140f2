"""The Sphinx extension: live explorers, notebooks to download, and a site that needs no network."""

import os
import shutil
from copy import copy
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from myst_nb.core import render
from myst_nb.core.utils import coalesce_streams
from sphinx.application import Sphinx

from ..explorers.explorer import STATIC
from . import notebooks

_MATHJAX = "tex-svg-full.js"  # this one file renders everything, fonts included


def _join_streams(outputs: list[Any]) -> list[Any]:
    """Merge printed output as it was printed.

    The kernel sends it in pieces, on a timer, and MyST-NB would end a line after each piece.
    """
    joined: list[Any] = []
    for output in outputs:
        if (
            joined
            and output["output_type"] == "stream"
            and joined[-1].get("name") == output["name"]
        ):
            joined[-1]["text"] += output["text"]
        else:
            joined.append(copy(output))
    return coalesce_streams(joined)


def _configure(app: Sphinx, config: Any) -> None:
    # The chapters' kernels inherit these. A progress bar on stderr would count as a warning.
    os.environ.update({STATIC: "1", "TQDM_DISABLE": "1"})
    config.html_static_path.append(str(Path(__file__).parent / "static"))
    config.mathjax_path = _MATHJAX
    render.coalesce_streams = _join_streams


def _leave_figures_unnumbered(app: Sphinx) -> None:
    """Captions carry the paper's figure numbers, which automatic ones would contradict."""
    app.env.get_domain("std").enumerable_nodes.pop(nodes.figure, None)


def _binder(repository: str, branch: str, notebook: str) -> str:
    address, branch = quote(repository.rstrip("/"), safe=""), quote(branch, safe="")
    return f"https://mybinder.org/v2/git/{address}/{branch}?labpath=notebooks/{notebook}"


def _offer_notebook(
    app: Sphinx, name: str, _template: str, context: dict[str, Any], _tree: Any
) -> None:
    """Write a chapter's notebook, and have the theme list it under the download button."""
    book, page = Path(app.srcdir, "book"), Path(app.srcdir, f"{name}.md")
    if page in notebooks.chapters(book):
        context["ipynb_source"] = f"{name}.ipynb"
        target = Path(app.outdir, "_sources", context["ipynb_source"])
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(notebooks.convert(page, book, siblings=False), "utf-8")


def _finish_page(
    app: Sphinx, name: str, _template: str, context: dict[str, Any], _tree: Any
) -> None:
    # Thebe is unused, and its scripts throw an error on every page.
    for files in (context["script_files"], context["css_files"]):
        files[:] = [
            file for file in files if "thebe" not in f"{file.filename}{file.attributes}".lower()
        ]
    options = app.config.html_theme_options
    if options.get("repository_url") and context.get("ipynb_source"):
        notebook = f"{name.removeprefix('book/')}.ipynb"
        button = {
            "type": "link",
            "url": _binder(options["repository_url"], options["repository_branch"], notebook),
            "tooltip": "Run this chapter on Binder",
            "icon": "fas fa-rocket",
            "label": "launch-binder",
        }
        context["header_buttons"].insert(0, button)


def _write_files(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    mathjax = distribution("sphinx-mathjax-offline").locate_file(
        f"sphinx-mathjax-offline/static/mathjax/{_MATHJAX}"
    )
    shutil.copyfile(str(mathjax), Path(app.outdir, "_static", _MATHJAX))
    Path(app.outdir, ".nojekyll").touch()


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_css_file("book.css")
    app.add_js_file("explorer.js")
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _leave_figures_unnumbered)
    app.connect("html-page-context", _offer_notebook)  # before the theme makes its buttons
    app.connect("html-page-context", _finish_page, priority=900)
    app.connect("build-finished", _write_files)
    return {"parallel_read_safe": True}
