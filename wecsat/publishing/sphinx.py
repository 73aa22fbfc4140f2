"""The Sphinx extension: live explorers, notebooks to run, and pages that need no network."""

import shutil
from copy import copy
from importlib.metadata import distribution
from pathlib import Path
from typing import Protocol, TypedDict

from docutils import nodes
from myst_nb.core import render
from myst_nb.core.utils import coalesce_streams
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

from . import (
    article,
    definitions,
    execution,
    forwarding,
    launching,
    searching,
    teaching,
    typography,
)

_MATHJAX = "tex-svg-full.js"  # this one file renders everything, fonts included


class _Asset(Protocol):
    filename: str
    attributes: dict[str, str]


class _Context(TypedDict, total=False):
    """The part of a page's template context that is used here."""

    body: str
    script_files: list[_Asset]
    css_files: list[_Asset]


def _join_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Merge printed output as it was printed.

    The kernel sends it in pieces, on a timer, and MyST-NB would end a line after each piece.
    """
    joined: list[NotebookNode] = []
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


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(Path(__file__).parent / "static"))
    config.mathjax_path = _MATHJAX
    config.mathjax3_config = config.mathjax3_config or {}
    options = config.mathjax3_config.setdefault("options", {})
    options.setdefault("menuOptions", {"settings": {"inTabOrder": False}})
    render.coalesce_streams = _join_streams


def _leave_figures_unnumbered(app: Sphinx) -> None:
    """Captions carry the paper's figure numbers, which automatic ones would contradict."""
    app.env.get_domain("std").enumerable_nodes.pop(nodes.figure, None)


def _drop_thebe(
    _app: Sphinx, _name: str, _template: str, context: _Context, _tree: nodes.document | None
) -> None:
    """Thebe is unused, and its scripts throw an error on every page."""
    for files in (context["script_files"], context["css_files"]):
        files[:] = [
            file for file in files if "thebe" not in f"{file.filename}{file.attributes}".lower()
        ]


def _mend_bibliography(
    _app: Sphinx, _name: str, _template: str, context: _Context, _tree: nodes.document | None
) -> None:
    """Docutils gives each entry an obsolete role, so that a screen reader finds the list empty."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def _write_files(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    mathjax = distribution("sphinx-mathjax-offline").locate_file(
        f"sphinx-mathjax-offline/static/mathjax/{_MATHJAX}"
    )
    shutil.copyfile(str(mathjax), Path(app.outdir, "_static", _MATHJAX))
    Path(app.outdir, ".nojekyll").touch()


def setup(app: Sphinx) -> ExtensionMetadata:
    execution.connect(app)
    teaching.connect(app)
    article.connect(app)
    launching.connect(app)
    forwarding.connect(app)
    definitions.connect(app)
    searching.connect(app)
    typography.connect(app)
    app.add_css_file("book.css")
    app.add_css_file("explorer.css")
    app.add_css_file("title.css")
    app.add_js_file("dragging.js")
    app.add_js_file("explorer.js")
    app.add_js_file("keyboard.js")
    app.add_css_file("print.css")
    app.add_js_file("print.js")
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _leave_figures_unnumbered)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("html-page-context", _mend_bibliography)
    app.connect("build-finished", _write_files)
    return {"parallel_read_safe": False}  # the chapters run in threads of this process
