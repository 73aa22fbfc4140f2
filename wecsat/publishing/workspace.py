"""The folder that a reader builds and edits the book in. Their edits are never overwritten."""

import hashlib
import json
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_SETTINGS = ("_config.yml", "_toc.yml")
_LEDGER = ".wecsat-copies.json"


def _is_checkout(folder: Path) -> bool:
    return (folder / "wecsat" / "publishing").is_dir() and (folder / "book").is_dir()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def refresh(folder: Path, files: dict[str, bytes]) -> None:
    """Write each file that is missing, or that is still as it was last written.

    A ledger of digests tells an untouched copy from an edited one. Without it, all are kept.
    """
    ledger = folder / _LEDGER
    try:
        written = dict(json.loads(ledger.read_bytes()))
    except (OSError, ValueError, TypeError):
        written = {}
    for name, content in files.items():
        path = folder / name
        if not path.exists() or _digest(path.read_bytes()) in (written.get(name), _digest(content)):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            written[name] = _digest(content)
        elif written.get(name) != _digest(content):
            print(f"Kept your {path}. Move it away to get the current version.")
    ledger.write_text(json.dumps(written, indent=1))


def prepare(folder: Path | None) -> Path:
    """Return the book's folder, after copying the book into it if it is no checkout."""
    if folder is None:
        here = Path.cwd()
        folder = here if _is_checkout(here) or (here / _LEDGER).exists() else here / "wecsat-book"
    folder = folder.resolve()
    if _is_checkout(folder):
        return folder
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the book")
    if not (folder / "book" / "references.bib").exists() and any(
        (folder / x).exists() for x in (*_SETTINGS, "_build")
    ):
        raise ValueError(f"{folder} holds another project; name a new or empty folder for the book")
    source = _PACKAGE / "_book" if (_PACKAGE / "_book" / "book").is_dir() else _PACKAGE.parent
    paths = [*(source / name for name in _SETTINGS), *(source / "book").rglob("*.*")]
    refresh(
        folder,
        {
            path.relative_to(source).as_posix(): path.read_bytes()
            for path in paths
            if path.is_file()
        },
    )
    return folder
