"""The ways from a page to its notebook: the button that runs it, the download, and Binder."""

from pathlib import Path
from typing import TypedDict

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.logging import getLogger
from sphinx.util.osutil import relative_uri

from . import lite, notebooks, sheets
from .addresses import Addresses

_LOG = getLogger(__name__)
_BUTTON = '<p class="wecsat-run"><a href="{address}">{label}</a></p>'


class _Context(TypedDict, total=False):
    """The part of a page's template context that is used here."""

    body: str
    ipynb_source: str
    header_buttons: list[dict[str, str]]


def _link(url: str, tooltip: str, icon: str, label: str) -> dict[str, str]:
    return {"type": "link", "url": url, "tooltip": tooltip, "icon": icon, "label": label}


def _notebook_of(page: str) -> str:
    return f"{page.removeprefix('book/')}.ipynb"


class _Launcher:
    """Gathers the notebooks as Sphinx writes their pages, and then builds JupyterLite."""

    def __init__(self) -> None:
        self.addresses = Addresses()
        self.notebooks: dict[str, str] = {}

    def locate(self, _app: Sphinx, config: Config) -> None:
        options = config.html_theme_options
        given = config.html_baseurl, options["repository_url"], options["repository_branch"]
        self.addresses = Addresses(*(str(value or "") for value in given)).completed()

    def offer(self, app: Sphinx, name: str, _template: str, context: _Context, *_: object) -> None:
        """Give a page its button, and have the theme list its notebook among the downloads."""
        book, page = Path(app.srcdir, "book"), Path(app.srcdir, f"{name}.md")
        if page not in notebooks.pages(book):
            return
        setup = self.addresses.installation()
        try:
            linked, alone = (
                sheets.notebook_of(page, book, siblings=siblings, setup=setup)
                for siblings in (True, False)
            )
        except ValueError as error:
            _LOG.warning("%s", error, location=name)
            return
        self.notebooks[_notebook_of(name)] = linked
        context["ipynb_source"] = f"{name}.ipynb"
        target = Path(app.outdir, "_sources", context["ipynb_source"])
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(alone, "utf-8")
        button = _BUTTON.format(
            address=relative_uri(
                app.builder.get_target_uri(name), lite.address(_notebook_of(name))
            ),
            label="Run this chapter" if page in notebooks.chapters(book) else "Open as a notebook",
        )
        context["body"] = context["body"].replace("</h1>", f"</h1>\n{button}", 1)

    def link(self, app: Sphinx, name: str, _template: str, context: _Context, *_: object) -> None:
        """Add the repository and Binder to the buttons at the top of a page."""
        if not self.addresses.repository:
            return
        buttons = context["header_buttons"]
        if not app.config.html_theme_options.get("use_repository_button"):
            source = self.addresses.repository
            buttons.insert(0, _link(source, "Source repository", "fab fa-git-alt", "repository"))
        if (notebook := _notebook_of(name)) in self.notebooks:
            binder = self.addresses.binder(notebook)
            buttons.insert(0, _link(binder, "Open on Binder", "fas fa-rocket", "launch-binder"))

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if error is not None or app.statuscode or not self.notebooks:
            return
        runtime = Path(folder) if (folder := app.config.wecsat_pyodide) else None
        try:
            lite.build(Path(app.outdir), self.notebooks, url=self.addresses.site, runtime=runtime)
        except (ValueError, OSError) as fault:
            _LOG.error("%s", fault)
            app.statuscode = 1


def connect(app: Sphinx) -> None:
    launcher = _Launcher()
    app.add_config_value("wecsat_pyodide", "", "")
    app.add_js_file("run.js")
    app.connect("config-inited", launcher.locate)
    app.connect("html-page-context", launcher.offer)  # before the theme makes its buttons
    app.connect("html-page-context", launcher.link, priority=900)
    app.connect("build-finished", launcher.finish)
