"""Links between a folder's notebooks and the places that they had in earlier editions."""

import posixpath
from collections.abc import Collection, Mapping
from pathlib import Path

import nbformat

from . import moves, notebooks, workspace


def _is_signpost(path: Path) -> bool:
    """Say whether a notebook is only a signpost, which JupyterLab may have saved in its own way."""
    try:
        (cell,) = nbformat.reads(path.read_text("utf-8"), 4).cells
        address = cell.source.rpartition("](")[2].removesuffix(").")
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        return False
    return bool(cell.source == nbformat.reads(notebooks.signpost(address), 4).cells[0].source)


def _copies(folder: Path, files: Collection[str]) -> set[str]:
    """Return the moved notebooks that are the reader's own, or come from a page that is."""
    target, moved = folder / "notebooks", moves.successors(".ipynb")
    pages = {f"book/{x.removesuffix('.ipynb')}.md": x for x in moved if x in files}
    edited = {x for x in workspace.own_files(target, moved) if not _is_signpost(target / x)}
    return edited | {pages[x] for x in workspace.own_files(folder, pages)}


def _data(target: Path, place: str) -> list[str]:
    """Return the files and folders, other than notebooks, that the reader keeps in a place."""
    found = sorted((target / place).glob("[!._]*"))
    return [f"{place}/{x.name}" for x in found if x.suffix != ".ipynb"]


def _notice(name: str, copies: list[str], data: list[str]) -> str:
    sentences = []
    if copies:
        links = ", ".join(f"[{old}]({moves.link(name, old)})" for old in copies)
        sentences.append(f"You have edited this notebook under an earlier name. Open {links}.")
    if data:
        # Two backticks and spaces keep a name as text, whatever is in it.
        paths = ", ".join(f"`` {moves.link(name, x)} ``" for x in data[:3])
        more = f" and {len(data) - 3} more" if data[3:] else ""
        sentences.append(f"A cell here can read your files from its earlier folder: {paths}{more}.")
    return " ".join(sentences)


def added(folder: Path, files: Mapping[str, str], unconverted: Collection[str]) -> dict[str, str]:
    """Return the notebooks `files` of a book's folder, with links for those that have moved.

    A new notebook begins with a link to the reader's copy of the old one. Where they have no copy,
    the old name leads to the new notebook, since links to Binder hold it.
    """
    result, copies = dict(files), _copies(folder, files)
    in_use = {posixpath.dirname(x) for x in files.keys() - moves.successors(".ipynb").keys()}
    for name, text in files.items():
        earlier = moves.origins(name)
        # In a folder that the book still uses, files may well belong to another notebook.
        places = {
            place
            for old in earlier
            if (place := posixpath.dirname(old)) not in in_use or old in copies
        } - {posixpath.dirname(name)}
        data = [x for place in sorted(places) for x in _data(folder / "notebooks", place)]
        if notice := _notice(name, [x for x in earlier if x in copies], data):
            first = nbformat.v4.new_markdown_cell(f"> {notice}")
            result[name] = notebooks.written([first, *nbformat.reads(text, 4).cells], "")
    for old, new in moves.dropped(".ipynb", [*files, *unconverted]).items():
        if old not in copies:
            result[old] = notebooks.signpost(moves.link(old, new))
    return result
