"""Several pages set as one article, from what Sphinx has read of them, so no cell runs twice."""

import posixpath
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.docutils import SphinxDirective
from sphinxcontrib.bibtex.domain import BibtexDomain
from sphinxcontrib.bibtex.transforms import BibliographyTransform, node_text_transform


class _Article(nodes.General, nodes.Element):
    """Holds the article's place until every page is read, and then its pages until they link."""


class _ArticleDirective(SphinxDirective):
    """`{article} section-*` sets the pages of those names, in the order of the contents."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        pattern = posixpath.join(posixpath.dirname(self.env.docname), self.arguments[0])
        return [_Article(pattern=posixpath.normpath(pattern), anchors={})]


class _Fill(SphinxPostTransform):
    default_priority = 0  # first, so that the copies go through all that their originals do

    def adopt(self, parts: list[nodes.section], page: str, anchors: dict[str, str]) -> None:
        """Make parts of another page this one's. `anchors` gains the new anchor of each address."""
        address = self.app.builder.get_relative_uri(self.env.docname, page)
        taken = {*self.document.ids, *anchors.values()}
        for node in (x for part in parts for x in part.findall(nodes.Element)):
            for index, old in enumerate(node["ids"]):
                new = f"{posixpath.basename(page)}-{old}" if old in taken else old
                node["ids"][index] = anchors[f"{address}#{old}"] = new
                anchors.setdefault(address, new)
            if isinstance(node, addnodes.pending_xref):
                node["refdoc"] = self.env.docname
            elif isinstance(node, nodes.reference) and "refid" in node:
                node["refuri"] = f"{address}#{node.attributes.pop('refid')}"
            elif isinstance(node, nodes.math | nodes.math_block):
                self.env.domaindata["math"]["has_equations"][self.env.docname] = True

    def works(self, pages: list[str], anchors: dict[str, str]) -> Iterator[nodes.paragraph]:
        """Yield the bibliography's entries for the works that the pages cite."""
        domain = cast(BibtexDomain, self.env.get_domain("cite"))
        citing = {*pages, self.env.docname}
        cited = {x.key for y in domain.citation_refs if y.docname in citing for x in y.targets}
        for work in {x.key: x for x in domain.citations if x.key in cited}.values():
            entry = BibliographyTransform.backend.paragraph(work.formatted_entry)
            node_text_transform(entry)
            entry["ids"] = [nodes.make_id(f"cited-{work.key}")]
            page = self.app.builder.get_relative_uri(
                self.env.docname, work.bibliography_key.docname
            )
            anchors[f"{page}#{work.citation_id}"] = entry["ids"][0]
            yield entry

    def run(self, **_options: object) -> None:
        for article in list(self.document.findall(_Article)):
            pages = [x for x in self.env.collect_relations() if fnmatchcase(x, article["pattern"])]
            for page in pages:
                tree = self.env.get_doctree(page)
                if not any(tree.findall(_Article)):
                    parts = [x.deepcopy() for x in tree.children if isinstance(x, nodes.section)]
                    self.adopt(parts, page, article["anchors"])
                    article += parts
            if works := list(self.works(pages, article["anchors"])):
                title = nodes.title(text="References")
                article += nodes.section(
                    "", title, *works, ids=["works-cited"], classes=["wecsat-works"]
                )


class _KeepLinksWithin(SphinxPostTransform):
    default_priority = 30  # after links are resolved

    def run(self, **_options: object) -> None:
        for article in list(self.document.findall(_Article)):
            for link in self.document.findall(nodes.reference):
                if anchor := article["anchors"].get(link.get("refuri")):
                    del link["refuri"]
                    link["refid"] = anchor
            article.replace_self(article.children)


def connect(app: Sphinx) -> None:
    app.add_directive("article", _ArticleDirective)
    app.add_post_transform(_Fill)
    app.add_post_transform(_KeepLinksWithin)
