"""The text of every section and the place of every number, for `search.js`.

Sphinx's own index says only whether a page has a word, so it cannot tell which page teaches it.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urljoin

from docutils import nodes
from docutils.utils.math.tex2unichar import mathalpha
from sphinx import addnodes
from sphinx.application import Sphinx

_TEXT = "search-text.js"  # a script, since a page that is opened from a file can fetch nothing else
_HEADS = (nodes.title, addnodes.desc_signature, nodes.term)
_BLOCKS = (nodes.paragraph, nodes.caption, nodes.literal_block)
_REVIEWS = {"After this chapter you can", "Summary", "Check yourself", "Exercises"}
_LISTS = {"glossary", "exercise", "wecsat-hints"}  # by class
_KINDS = {"eq": "equation", "fig": "figure", "sec": "section", "section": "section"}
_NUMBERED = re.compile(rf"({'|'.join(_KINDS)})-(\d+(?:-\d+)*[a-z]?)")


def _plain(node: nodes.Node) -> str:
    if isinstance(node, nodes.math):
        tex = re.sub(r"\\([A-Za-z]+)", lambda x: mathalpha.get(x[1], x[0]), node.astext())
        return "…" if "\\" in tex else re.sub(r"[{}]", "", tex)
    return node.astext() if isinstance(node, nodes.Text) else "".join(map(_plain, node.children))


def _links(part: nodes.Element) -> Iterator[nodes.reference]:
    """Yield the links to the book's own pages, without citations and the glossary's terms."""
    for link in part.findall(nodes.reference):
        cited = "bibtex-citation" in link.parent["classes"]
        if not (cited or re.search(r"^\w+:|#term-", link.get("refuri", ""))):
            yield link


def _only_lists(node: nodes.Element) -> bool:
    """Say whether a part of a page names things that are taught elsewhere."""
    if isinstance(node, nodes.row):
        return any(_links(node))
    titled = node.children and isinstance(node[0], nodes.title) and node[0].astext() in _REVIEWS
    return bool(titled or isinstance(node, nodes.citation) or _LISTS & set(node["classes"]))


def _is_listed(node: nodes.Element | None) -> bool:
    return node is not None and (_only_lists(node) or _is_listed(node.parent))


def _blocks(part: nodes.Element) -> Iterator[nodes.Element]:
    """Yield the paragraphs and the code of a part, without those of the parts within it."""
    for child in part.children:
        if isinstance(child, _BLOCKS):
            yield child
        elif isinstance(child, nodes.Element) and not (_heading(child) or _is_copy(child)):
            yield from _blocks(child)


def _is_copy(node: nodes.Element) -> bool:
    return "wecsat-definition" in node["classes"]


def _heading(node: nodes.Element) -> tuple[str, str] | None:
    """Return the anchor and title of a section, a documented name or an entry of the glossary."""
    head = node.children[0] if node.children else None
    if not isinstance(head, _HEADS) or isinstance(head, nodes.title) != (node.tagname == "section"):
        return None
    anchors = node["ids"] or head["ids"]
    return (anchors[0], head.get("fullname") or _plain(head)) if anchors else None


def _section_of(node: nodes.Element | None) -> tuple[str, str] | None:
    return None if node is None else _heading(node) or _section_of(node.parent)


def _texts(part: nodes.Element, *, listed: bool) -> list[str]:
    blocks = sorted(_blocks(part), key=lambda x: isinstance(x, nodes.literal_block))
    return [" ".join(_plain(x).split()) for x in blocks if _is_listed(x) == listed]


def _stressed(part: nodes.Element) -> Iterator[str]:
    """Yield the words that a part sets in italics or as terms, as it does those that it defines."""
    for block in _blocks(part):
        for node in block.findall(nodes.Element):
            if (
                isinstance(node, nodes.emphasis) or "std-term" in node["classes"]
            ) and not _is_listed(block):
                yield _plain(node)


def _taught(tree: nodes.document, address: str) -> Iterator[tuple[str, str]]:
    """Yield each term of a glossary, with each page to which its entry sends the reader."""
    for glossary in tree.findall(addnodes.glossary):
        for term in glossary.findall(nodes.term):
            for link in _links(term.parent):
                if page := link.get("refuri", "").partition("#")[0]:
                    yield term.astext(), urljoin(address, page)


def _numbered(app: Sphinx, name: str) -> Iterator[tuple[str, str, str]]:
    """Yield the kind, the number and the anchor of all that has a number in a page.

    The paper's numbers are in labels such as `eq-7`, `fig-3b` and `sec-3-2`, and in the names of
    pages such as `section-3`. Sphinx numbers the chapters and the exercises.
    """
    labels = {
        x: at for x, (page, at) in app.env.domaindata["std"]["anonlabels"].items() if page == name
    }
    for label, anchor in ({name.rpartition("/")[2]: ""} | labels).items():
        if found := _NUMBERED.fullmatch(label):
            yield _KINDS[found[1]], found[2].replace("-", "."), anchor
    for chapter in app.env.toc_secnumbers.get(name, {}).get("", ())[:1]:
        yield "chapter", str(chapter), ""
        for anchor, number in app.env.toc_fignumbers.get(name, {}).get("exercise", {}).items():
            yield "exercise", ".".join(map(str, number)), anchor


class _Collector:
    def __init__(self) -> None:
        self.pages: dict[str, dict[str, object]] = {}
        self.places: list[dict[str, str]] = []
        self.terms: defaultdict[str, list[str]] = defaultdict(list)
        self.links: defaultdict[str, set[str]] = defaultdict(set)  # the words that lead somewhere

    def read(
        self, app: Sphinx, name: str, _template: str, _context: object, tree: nodes.document | None
    ) -> None:
        if name == "search":
            for script in (_TEXT, "search.js"):
                app.add_js_file(script, loading_method="defer")
        elif tree is not None and "nosearch" not in app.env.metadata[name]:
            self.add(tree, app.builder.get_target_uri(name), list(_numbered(app, name)))

    def add(self, tree: nodes.document, address: str, numbered: list[tuple[str, str, str]]) -> None:
        targets = {x: node for node in tree.findall(nodes.Element) for x in node["ids"]}
        homes = {x: _section_of(node) for x, node in targets.items()}
        sections = [
            {
                "anchor": heading[0],
                "title": heading[1],
                "blocks": _texts(part, listed=False),
                "listed": _texts(part, listed=True),
                "stressed": list(_stressed(part)),
                "labels": [x for x, home in homes.items() if home == heading],
            }
            for part in tree.findall(nodes.Element)
            if (heading := _heading(part))
        ]
        if not sections:
            return
        kinds = {kind for kind, _, _ in numbered}
        part = "course" if "exercise" in kinds else "paper" if "section" in kinds else "other"
        self.pages[address] = {"part": part, "sections": sections}
        for kind, number, anchor in numbered:
            place = {"kind": kind, "number": number, "address": address, "anchor": anchor}
            if kind == "exercise" and anchor in targets:
                place["text"] = " ".join(_texts(targets[anchor], listed=True))
            self.places.append(place)
        for term, page in _taught(tree, address):
            self.terms[page].append(term)
        for link in _links(tree):
            if "#" in (target := link.get("refuri") or f"#{link.get('refid')}"):
                self.links[urljoin(address, target)].add(" ".join(_plain(link).split()))

    def write(self, app: Sphinx, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            pages = [x | {"address": at, "terms": self.terms[at]} for at, x in self.pages.items()]
            links = {at: sorted(texts) for at, texts in self.links.items()}
            book = {"pages": pages, "places": self.places, "links": links}
            script = f"const wecsatBook = {json.dumps(book, ensure_ascii=False)};"
            Path(app.outdir, "_static", _TEXT).write_text(script, "utf-8")


def connect(app: Sphinx) -> None:
    collector = _Collector()
    app.add_js_file("marks.js")
    app.add_css_file("marks.css")
    app.connect("html-page-context", collector.read)
    app.connect("build-finished", collector.write)
