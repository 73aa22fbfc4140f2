"""The table `moved.txt`, of the released addresses that have a new place."""

import posixpath
from collections.abc import Collection
from pathlib import Path

_TABLE = Path(__file__).with_name("moved.txt")


def _rows() -> dict[str, list[str]]:
    rows: dict[str, list[str]] = {}
    for line in _TABLE.read_text("utf-8").splitlines():
        if not line.strip() or line.startswith("#"):
            continue
        old, *new = line.split()
        if not new or ("#" in old and new[1:]) or rows.setdefault(old, new) != new:
            raise ValueError(f"{_TABLE} must give each old address one new place: {line}")
    return rows


def table() -> dict[str, str]:
    """Return the new address for each old one. Both start from the folder `book`."""
    return {old: new[0] for old, new in _rows().items()}


def successors(suffix: str) -> dict[str, list[str]]:
    """Return the pages that took over from each one that has moved, all with this suffix."""
    return {
        old.removesuffix(".html") + suffix: [x.partition(".html")[0] + suffix for x in new]
        for old, new in _rows().items()
        if "#" not in old
    }


def among(suffix: str, present: Collection[str]) -> dict[str, list[str]]:
    """Return the `successors` that are `present`, for the pages that have any."""
    found = {old: [x for x in new if x in present] for old, new in successors(suffix).items()}
    return {old: new for old, new in found.items() if new}


def dropped(suffix: str, present: Collection[str]) -> dict[str, str]:
    """Return the first successor that is `present`, for each moved page that is not."""
    return {old: new[0] for old, new in among(suffix, present).items() if old not in present}


def origins(name: str) -> list[str]:
    """Return the earlier names of a page or a notebook, with the suffix that it has."""
    return [old for old, new in successors(posixpath.splitext(name)[1]).items() if name in new]


def link(start: str, end: str) -> str:
    """Return the relative address that leads from one file of the book to another."""
    return posixpath.relpath(f"/{end}", posixpath.dirname(f"/{start}"))
