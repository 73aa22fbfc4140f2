"""The parts of a page that a course needs: folded help and problem sheets."""

import posixpath
from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

_FOLDED = {"Answer": "wecsat-answer", "Answers": "wecsat-answer", "Hint": "wecsat-hint"}


def _mark(_app: Sphinx, page: nodes.document) -> None:
    """Give the style sheet its classes, so that a chapter need only use the right titles."""
    for box in page.findall(nodes.admonition):
        if kind := _FOLDED.get(box[0].astext()):
            box["classes"].append(kind)


class _Sheet(nodes.General, nodes.Element):
    """Holds a sheet's place until every chapter is read and numbered."""


class _SheetDirective(SphinxDirective):
    """`{problem-sheet} ../design` sets the exercises of every chapter in that folder."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        folder = posixpath.join(posixpath.dirname(self.env.docname), self.arguments[0])
        return [_Sheet(folder=posixpath.normpath(folder))]


def _exercises(page: nodes.document) -> Iterator[tuple[nodes.Element, list[nodes.Element]]]:
    """Yield each exercise, with the hints that follow it."""
    for exercise in page.findall(nodes.Element):
        if exercise.get("type") == "exercise":
            hints = []
            for after in exercise.parent.children[exercise.parent.index(exercise) + 1 :]:
                if not (isinstance(after, nodes.Element) and "wecsat-hint" in after["classes"]):
                    break
                hints.append(after)
            yield exercise, hints


def _box(title: nodes.title, body: list[nodes.Node], *classes: str) -> nodes.admonition:
    return nodes.admonition("", title, *body, classes=list(classes))


def copied(app: Sphinx, parts: list[nodes.Node], source: str) -> list[nodes.Node]:
    """Return a copy of part of the page `source`, whose links work from the page being written."""
    holder = nodes.container("", *(part.deepcopy() for part in parts))
    address = app.builder.get_relative_uri(app.env.docname, source)
    for node in holder.findall(nodes.Element):
        node["ids"] = []
        if isinstance(node, addnodes.pending_xref):
            node["refdoc"] = app.env.docname
        elif isinstance(node, nodes.reference) and "refid" in node:
            node["refuri"] = f"{address}#{node.attributes.pop('refid')}"
            node["internal"] = True
    return holder.children


class _FillSheets(SphinxPostTransform):
    default_priority = 1  # before links are resolved, so that the copies' links are too

    def problems(self, chapter: str, hints: list[nodes.Node]) -> Iterator[nodes.admonition]:
        """Yield a chapter's exercises under their own numbers, and add to the `hints`."""
        numbers = self.env.toc_fignumbers.get(chapter, {}).get("exercise", {})
        for exercise, own in _exercises(self.env.get_doctree(chapter)):
            number = ".".join(map(str, numbers.get(exercise["ids"][0], ())))
            name = f"Exercise {number}".strip()
            heading, statement = exercise.children
            title = nodes.title(text=name)
            for subtitle in heading.children[1:]:
                words = copied(self.app, list(subtitle.children), chapter)
                title.extend([nodes.Text(" ("), *words, nodes.Text(")")])
            yield _box(title, copied(self.app, list(statement.children), chapter), "exercise")
            for hint in own:
                hints.append(nodes.paragraph("", "", nodes.strong(text=name)))
                hints.extend(copied(self.app, hint.children[1:], chapter))

    def sheet(self, folder: str) -> Iterator[nodes.Node]:
        hints: list[nodes.Node] = []
        for chapter in self.env.collect_relations():  # in the order of the contents
            if posixpath.dirname(chapter) != folder:
                continue
            if problems := list(self.problems(chapter, hints)):
                name = nodes.Text(self.env.titles[chapter].astext())
                link = make_refnode(self.app.builder, self.env.docname, chapter, None, name)
                anchor = nodes.make_id(posixpath.basename(chapter))
                yield nodes.section("", nodes.title("", "", link), *problems, ids=[anchor])
        if hints:
            yield _box(nodes.title(text="Hints"), hints, "dropdown", "wecsat-hint", "wecsat-hints")

    def run(self, **_options: object) -> None:
        for place in list(self.document.findall(_Sheet)):
            place.replace_self(list(self.sheet(place["folder"])))


def connect(app: Sphinx) -> None:
    app.add_directive("problem-sheet", _SheetDirective)
    app.add_post_transform(_FillSheets)
    app.connect("doctree-read", _mark)
