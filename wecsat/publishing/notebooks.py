"""A chapter as a plain notebook, which reads well in any Jupyter and needs no extension."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape
from pathlib import Path

import nbformat
from myst_nb.core.read import read_myst_markdown_notebook
from nbformat import NotebookNode
from pybtex.database import BibliographyData, parse_string

from . import settings

DIRECTIVE = re.compile(r"^:::\{([\w-]+)\} *(.*)\n((?::\w+:.*\n)*)((?:.*\n)*?):::$", re.MULTILINE)
SHEET = re.compile(r"^:::\{problem-sheet\} *(\S+)\s*\n:::$", re.MULTILINE)

_CITATION = re.compile(r"\{cite:([tp])\}`([^`]+)`")
_TERM = re.compile(r"\{term\}`([^`]+?)(?:\s*<[^`<>]+>)?`")
_TARGET = re.compile(r"^\([\w-]+\)=\n", re.MULTILINE)
_LINK = re.compile(r"\[([^\]]+)\]\((?!https?:)([^)#]*)(#[^)]*)?\)")
_LEFT_OVER = re.compile(r"\{[\w:-]+\}`|^(?::::|```\{).*", re.MULTILINE)


def chapters(book: Path) -> list[Path]:
    """Return the pages of the folder `book` that have code to run."""
    return sorted(
        page for page in book.rglob("*.md") if "\n```{code-cell}" in page.read_text("utf-8")
    )


def pages(book: Path) -> list[Path]:
    """Return the pages that have a notebook: the chapters and the problem sheets."""
    sheets = {page for page in book.rglob("*.md") if SHEET.search(page.read_text("utf-8"))}
    return sorted({*chapters(book), *sheets})


@lru_cache(maxsize=1)
def _parsed(references: str) -> BibliographyData:
    return parse_string(references, "bibtex")


def _citer(book: Path) -> Callable[[re.Match[str]], str]:
    own = (book / "references.bib").read_text("utf-8")
    entries = _parsed(f"{own}\n{settings.missing_references(book)}").entries

    def cite(match: re.Match[str]) -> str:
        texts = []
        for key in map(str.strip, match[2].split(",")):
            if key not in entries:  # the site's build warns of it
                texts.append(key)
                continue
            entry = entries[key]
            people = entry.persons.get("author") or entry.persons.get("editor", [])
            names = [" ".join(person.last_names) for person in people] or [key]
            who = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
            year = entry.fields.get("year", "n.d.")
            text = f"{who} ({year})" if match[1] == "t" else f"{who}, {year}"
            texts.append(
                f"[{text}](https://doi.org/{entry.fields['doi']})"
                if "doi" in entry.fields
                else text
            )
        return "; ".join(texts) if match[1] == "t" else f"({'; '.join(texts)})"

    return cite


def _folded(title: str, body: str) -> str:
    return f"<details><summary>{escape(title)}</summary>\n\n{body}\n\n</details>"


class Converter:
    """Rewrites a chapter's cells in order, keeping count of its exercises."""

    def __init__(self, page: Path, book: Path, siblings: bool) -> None:
        self.page, self.cite = page, _citer(book)
        self.linked = {path.resolve() for path in pages(book)} if siblings else set()
        self.exercises, self.in_solution = 0, False

    def directive(self, match: re.Match[str]) -> str:
        name, title, body = match[1], match[2], match[4].strip()
        if name == "exercise":
            self.exercises += 1
            return f"### Exercise {self.exercises}: {title}\n\n{body}"
        if name in ("solution", "solution-start"):
            self.in_solution = name == "solution-start"
            more = "\n\nThe folded cell below has the code." if self.in_solution else ""
            return _folded("Solution", body + more)
        if name == "solution-end":
            self.in_solution = False
            return ""
        if name in ("admonition", "note") and "dropdown" in match[3]:
            return _folded(title or "Note", body)
        if name in ("admonition", "note"):
            return "\n".join(
                f"> {line}".rstrip() for line in [f"**{title or 'Note'}**", "", *body.split("\n")]
            )
        return match[0]

    def link(self, match: re.Match[str]) -> str:
        if match[2] and (self.page.parent / match[2]).resolve() in self.linked:
            return f"[{match[1]}]({match[2].removesuffix('.md')}.ipynb)"
        return match[1]

    def markdown(self, text: str) -> list[NotebookNode]:
        text = DIRECTIVE.sub(self.directive, _TERM.sub(r"\1", _TARGET.sub("", text)))
        text = _CITATION.sub(self.cite, _LINK.sub(self.link, text)).strip()
        if raw := _LEFT_OVER.search(text):
            raise ValueError(f"{self.page.name}: a notebook cannot show {raw[0]!r}")
        return [nbformat.v4.new_markdown_cell(text)] if text else []

    def code(self, cell: NotebookNode) -> list[NotebookNode]:
        tags = cell.metadata.get("tags", [])
        if "remove-cell" in tags:  # the checks on the prose would only get in an editor's way
            return []
        folded = self.in_solution or "hide-input" in tags
        metadata = {"jupyter": {"source_hidden": True}} if folded else {}
        caption = cell.metadata.get("mystnb", {}).get("figure", {}).get("caption", "")
        return [nbformat.v4.new_code_cell(cell.source, metadata=metadata), *self.markdown(caption)]


def written(cells: list[NotebookNode], setup: str) -> str:
    """Return cells as .ipynb text, with the code `setup` folded above the first of their own."""
    if setup:
        first = next((i for i, cell in enumerate(cells) if cell.cell_type == "code"), 0)
        folded = nbformat.v4.new_code_cell(setup, metadata={"jupyter": {"source_hidden": True}})
        cells = [*cells[:first], folded, *cells[first:]]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return (
        nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}))
        + "\n"
    )


def signpost(address: str) -> str:
    """Return, as .ipynb text, what stands in the place of a notebook that has moved."""
    text = f"This chapter is now part of [{Path(address).name}]({address})."
    return written([nbformat.v4.new_markdown_cell(text)], "")


def convert(page: Path, book: Path, *, siblings: bool, setup: str = "") -> str:
    """Return a chapter as .ipynb text. With `siblings`, links to other notebooks are kept."""
    converter, cells = Converter(page, book, siblings), []
    for cell in read_myst_markdown_notebook(page.read_text("utf-8")).cells:
        cells += (
            converter.code(cell) if cell.cell_type == "code" else converter.markdown(cell.source)
        )
    return written(cells, setup)
