"""Leads a reader from a released address of the site to its new place."""

import json
import posixpath
import re
import shutil
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from . import moves, workspace

# Goes on to the new place of an anchor that the page lacks. The key "" stands for all the others.
_SCRIPT = """{
  const moved = %s;
  const forward = () => {
    const [{ hash }, rest] = [location, moved[""]];
    const place = moved[hash] ?? (rest && (rest.includes("#") ? rest : rest + hash));
    if (place && !document.getElementById(hash.slice(1))) location.replace(place);
  };
  addEventListener("DOMContentLoaded", forward);
  addEventListener("hashchange", forward);
}"""

_REDIRECT = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>This page has moved</title>
<link rel="canonical" href="{address}">
<script>{script}</script>
<noscript><meta http-equiv="refresh" content="0; url={address}"></noscript>
</head>
<body><p>This page is now part of <a href="{address}">{title}</a>.</p></body>
</html>
"""

_OWN_COPY = """
<p class="wecsat-run-note">An edited copy of this page, from an earlier edition, is kept at {}.</p>
"""
_LINK = re.compile(r"(?<=\]\()[\w./-]+\.md(?=[#)])")
_LABEL = re.compile(r"^:label: *(\S+)", re.MULTILINE)


def _built(app: Sphinx) -> set[str]:
    return {f"{name.removeprefix('book/')}.html" for name in app.env.found_docs}


def _places(app: Sphinx, page: str) -> dict[str, str]:
    """Return the address to go on to from each old anchor of a page, if the site has it."""
    built = _built(app)
    return {
        old.removeprefix(page): moves.link(page, new)
        for old, new in moves.table().items()
        if old.partition("#")[0] == page and new.partition("#")[0] in built
    }


def _keep_edited_pages(app: Sphinx, config: Config) -> None:
    """Build a reader's own copy of a dropped page, though the new contents do not list it."""
    if config.wecsat_outdated:
        own = {f"book/{name}" for name in moves.successors(".md")}
        config.exclude_patterns = [x for x in config.exclude_patterns if x not in own]


def _fit_in(app: Sphinx, name: str, source: list[str]) -> None:
    """Make a page from an earlier edition work among this edition's. Its file is not changed."""
    if not app.config.wecsat_outdated:
        return
    page = f"{name.removeprefix('book/')}.md"
    built = {f"{x.removeprefix('book/')}.md" for x in app.env.found_docs}
    dropped = moves.dropped(".md", built)

    def forwarded(link: re.Match[str]) -> str:
        new = dropped.get(posixpath.normpath(posixpath.join(posixpath.dirname(page), link[0])))
        return moves.link(page, new) if new else link[0]

    source[0] = _LINK.sub(forwarded, source[0])
    if page in moves.among(".md", built):  # of two exercises with one label, one would be left out
        for label in set(_LABEL.findall(source[0])):
            source[0] = re.sub(rf"(?<![\w-]){re.escape(label)}(?![\w-])", r"own-\g<0>", source[0])


def _offer_own_copies(
    app: Sphinx, name: str, _template: str, context: dict[str, str], _tree: nodes.document | None
) -> None:
    page, links = f"{name.removeprefix('book/')}.html", []
    for old in moves.origins(page):
        source = f"book/{old.removesuffix('.html')}"
        if source in app.env.found_docs and workspace.own_files(Path(app.srcdir), [f"{source}.md"]):
            links.append(f'<a href="{moves.link(page, old)}">{old}</a>')
    if links:
        notice = _OWN_COPY.format(" and ".join(links))
        context["body"] = context["body"].replace("</h1>", f"</h1>{notice}", 1)


def _forward_anchors(
    app: Sphinx, name: str, _template: str, _context: object, _tree: nodes.document | None
) -> None:
    places = _places(app, f"{name.removeprefix('book/')}.html")
    places.pop("", None)  # the page is still here
    if places:
        app.add_js_file(None, body=_SCRIPT % json.dumps(places))


def _write_redirects(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.format != "html":
        return
    for old, new in moves.dropped(".html", _built(app)).items():
        places = _places(app, old)
        title = app.env.titles[f"book/{new.removesuffix('.html')}"].astext()
        text = _REDIRECT.format(
            address=escape(places[""]), title=escape(title), script=_SCRIPT % json.dumps(places)
        )
        (page := Path(app.outdir, "book", old)).parent.mkdir(parents=True, exist_ok=True)
        page.write_text(text, "utf-8")
    # A download cannot redirect, so the old address gives the file of the new page.
    downloads = Path(app.outdir, "_sources/book")
    present = {path.relative_to(downloads).as_posix() for path in downloads.rglob("*")}
    for old, new in (moves.dropped(".ipynb", present) | moves.dropped(".md", present)).items():
        (downloads / old).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(downloads / new, downloads / old)


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _keep_edited_pages, priority=901)  # after the contents are read
    app.connect("source-read", _fit_in)
    app.connect("html-page-context", _offer_own_copies, priority=400)  # so under the page's button
    app.connect("html-page-context", _forward_anchors)
    app.connect("build-finished", _write_redirects)
