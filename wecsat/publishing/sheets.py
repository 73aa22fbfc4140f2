"""A problem sheet as a notebook: each exercise, an empty cell under it, and no solution."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import yaml
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from . import notebooks

_IMPORTS = "import matplotlib.pyplot as plt\nimport numpy as np\n\nimport wecsat"
_TITLE = re.compile(r"^# (.*)$", re.MULTILINE)
_RELATIVE = re.compile(r"(?<=\]\()(?!https?:)[^)#]+")


def _contents(folder: Path) -> Iterator[tuple[Path, int | None]]:
    """Yield the chapters in the order of `_toc.yml`, with the numbers that the site gives them."""
    try:
        toc = yaml.safe_load((folder / "_toc.yml").read_text("utf-8"))
        count = 0
        for part in toc.get("parts") or [toc.get("options", {}) | toc]:
            numbered = part.get("numbered", toc.get("defaults", {}).get("numbered"))
            for name in (x["file"] for x in part.get("chapters", []) if "file" in x):
                count += bool(numbered)
                yield folder / f"{name.removesuffix('.md')}.md", count if numbered else None
    except (yaml.YAMLError, AttributeError, TypeError) as error:
        raise ValueError(f"_toc.yml is not a table of contents: {error}") from None


def _problems(chapter: Path, number: int | None, sheet: Path) -> Iterator[str]:
    """Yield each exercise with its hints, as text whose links work from the sheet."""

    def moved(link: re.Match[str]) -> str:
        return Path(os.path.relpath(chapter.parent / link[0], sheet.parent)).as_posix()

    text, problems, end = chapter.read_text("utf-8"), list[str](), None
    for match in notebooks.DIRECTIVE.finditer(text):
        if match[1] == "exercise":
            label = f"{number}.{len(problems) + 1}" if number else len(problems) + 1
            problems.append(f"### Exercise {label}: {match[2]}\n\n{match[4]}")
        elif match[2] == "Hint" and end is not None and not text[end : match.start()].strip():
            problems[-1] += f"\n{match[0]}\n"
        else:
            continue
        end = match.end()
    for problem in problems:
        yield _RELATIVE.sub(moved, problem)


def _cells(sheet: Path, book: Path, siblings: bool) -> Iterator[NotebookNode]:
    prose = notebooks.Converter(sheet, book, siblings).markdown
    opening, *rest = notebooks.SHEET.split(sheet.read_text("utf-8"))
    yield from prose(opening)
    yield new_code_cell(_IMPORTS)
    for folder, after in zip(rest[::2], rest[1::2], strict=True):
        for chapter, number in _contents(book.parent):
            if (
                chapter.parent.resolve() != (sheet.parent / folder).resolve()
                or not chapter.exists()
            ):
                continue
            for index, problem in enumerate(_problems(chapter, number, sheet)):
                if index == 0 and (title := _TITLE.search(chapter.read_text("utf-8"))):
                    yield from prose(f"## {title[1]}")
                yield from prose(problem)
                yield new_code_cell("")
        yield from prose(after)


def notebook_of(page: Path, book: Path, *, siblings: bool, setup: str = "") -> str:
    """Return any of `notebooks.pages` as .ipynb text, with the options of `notebooks.convert`."""
    if page in notebooks.chapters(book):
        return notebooks.convert(page, book, siblings=siblings, setup=setup)
    return notebooks.written(list(_cells(page, book, siblings)), setup)
