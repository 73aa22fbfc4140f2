"""The folder that a reader builds and edits the book in. Their edits are never overwritten."""

import hashlib
import json
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from . import moves

_PACKAGE = Path(__file__).parents[1]
_SETTINGS = ("_config.yml", "_toc.yml")
_LEDGER = ".wecsat-copies.json"


def _is_checkout(folder: Path) -> bool:
    return (folder / "wecsat" / "publishing").is_dir() and (folder / "book").is_dir()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def edition() -> Path:
    """Return the folder that holds the book as this wecsat has it."""
    return _PACKAGE / "_book" if (_PACKAGE / "_book" / "book").is_dir() else _PACKAGE.parent


def _files() -> dict[str, bytes]:
    source = edition()
    paths = [*(source / name for name in _SETTINGS), *(source / "book").rglob("*.*")]
    return {x.relative_to(source).as_posix(): x.read_bytes() for x in paths if x.is_file()}


def _ledger(folder: Path) -> dict[str, str]:
    """Return the digest of each file as it was last written, for the files that are there."""
    try:
        return {
            name: digest
            for name, digest in dict(json.loads((folder / _LEDGER).read_bytes())).items()
            if (folder / name).is_file()
            and (folder / name).resolve().is_relative_to(folder.resolve())
        }
    except (OSError, ValueError, TypeError):
        return {}


def own_files(folder: Path, names: Iterable[str]) -> list[str]:
    """Return those of the named files that the reader has edited, or has added to the folder."""
    written = _ledger(folder)
    return [
        name
        for name in names
        if (folder / name).is_file()
        and (name not in written or written[name] != _digest((folder / name).read_bytes()))
    ]


def _fate(name: str) -> str:
    """Say what has become of a file that this edition lacks."""
    page = name.removeprefix("book/")
    new = [name.removesuffix(page) + x for x in moves.successors(Path(name).suffix).get(page, [])]
    if new:
        return f"whose place in this edition is taken by {' and '.join(new)}"
    return "which this edition of the book does not have"


def refresh(folder: Path, files: dict[str, bytes], *, keep: Collection[str] = ()) -> None:
    """Bring a folder up to `files`, leaving alone each file that was edited.

    A ledger of digests tells an untouched copy from an edited one. Without it, all are kept.
    An untouched copy that is in neither `files` nor `keep` is removed.
    """
    written = _ledger(folder)
    for name in sorted(written.keys() - files.keys() - set(keep)):
        path = folder / name
        if _digest(path.read_bytes()) == written[name]:
            path.unlink()
            del written[name]
            with suppress(OSError):
                path.parent.rmdir()  # if that leaves it empty
        else:
            print(f"Kept your {path}, {_fate(name)}.")
    for name, content in files.items():
        path = folder / name
        if not path.exists() or _digest(path.read_bytes()) in (written.get(name), _digest(content)):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written[name] = _digest(content)
        elif written.get(name) != _digest(content):
            print(f"Kept your {path}. Move it away to get the current version.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _LEDGER).write_text(json.dumps(written, indent=1))


def _still_needed(folder: Path) -> set[str]:
    """Return the copies that a reader's edits rest on: pages in their contents, and pictures."""
    written = _ledger(folder)

    def text(name: str) -> str:
        return (folder / name).read_text("utf-8", errors="replace")

    edited = set(own_files(folder, written))
    listed = set(re.findall(r"[\w./-]+", text("_toc.yml"))) if "_toc.yml" in edited else set()
    pages = {x for x in written if {x, x.removesuffix(".md")} & listed}
    own = {x.relative_to(folder).as_posix() for x in folder.glob("book/**/*.md")} - written.keys()
    prose = "".join(map(text, edited | pages | own))
    return pages | {x for x in written if not x.endswith(".md") and Path(x).name in prose}


def is_outdated(folder: Path) -> bool:
    """Say whether a prepared folder keeps a file that came from another edition of the book."""
    if _is_checkout(folder):
        return False
    return _ledger(folder) != {name: _digest(content) for name, content in _files().items()}


def locate(folder: Path | None) -> Path:
    """Return the folder that a command means, whether or not the book is in it yet."""
    if folder is None:
        here = Path.cwd()
        folder = here if _is_checkout(here) or (here / _LEDGER).exists() else here / "wecsat-book"
    return folder.resolve()


def prepare(folder: Path | None) -> Path:
    """Return the book's folder, after copying the book into it if it is no checkout."""
    folder = locate(folder)
    if _is_checkout(folder):
        return folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the book")
    if not (folder / "book" / "references.bib").exists() and any(
        (folder / x).exists() for x in (*_SETTINGS, "_build")
    ):
        raise ValueError(f"{folder} holds another project; name a new or empty folder for the book")
    refresh(folder, _files(), keep=_still_needed(folder))
    return folder
