"""The one place where a text file is opened, unpacked, measured and decoded."""

import codecs
import gzip
import re
import zlib
from pathlib import Path

MAX_BYTES = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    b"CDF": "a NetCDF file",
    b"\x89HDF": "a NetCDF or HDF5 file",
    b"PK\x03\x04": "a zip archive or a workbook (save the sheet as CSV)",
    b"\xd0\xcf\x11\xe0": "a workbook (save the sheet as CSV)",
    b"%PDF": "a PDF",
}


def start(path: Path) -> bytes:
    """Return a file's first bytes."""
    if path.exists() and not path.is_file():
        raise ValueError("this is a folder or a device, not a file")
    with path.open("rb") as file:
        return file.read(8)


def _bytes(path: Path) -> bytes:
    packed = start(path).startswith(b"\x1f\x8b")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB for text")
    if not packed:
        return path.read_bytes()
    try:
        with gzip.open(path) as file:
            data = file.read(MAX_BYTES + 1)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"the gzip file is truncated or damaged ({error})") from None
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file unpacks to more than the limit of {MAX_BYTES // 10**6} MB")
    return data


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:400]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > 0.4 * len(head) > head[1 - offset :: 2].count(0) * 4:
            return name
    return "utf-8"


def read(path: Path) -> str:
    data = _bytes(path)
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise ValueError(f"expected text, but this is {kind}")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if not encoding.startswith("utf-8"):
            raise ValueError(f"the file is truncated or is not valid {encoding}") from None
        # Code pages agree on digits, and a misread unit is refused later as unknown.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if re.search("[\x00-\x08]", text):
        raise ValueError("expected text, but this is a binary file")
    if not text.strip():
        raise ValueError("the file is empty")
    return text.replace("\ufeff", "").replace("\x1a", "").replace("−", "-")


def rows(text: str) -> list[tuple[int, list[str]]]:
    """Split a machine's columns of numbers, also after a spreadsheet has saved them again.

    Return the number and the fields of each line that is not blank.
    """
    found = []
    for number, line in enumerate(text.splitlines(), start=1):
        line = line.replace('"', "").strip()
        if ";" in line or "|" in line:
            fields = re.split("[;|]", line.replace(",", "."))
        elif "," in line and ("." in line or ", " in line or len(line.split()) == 1):
            fields = line.split(",")
        else:
            fields = line.replace(",", ".").split()
        if joined := " ".join(fields).split():
            found.append((number, joined))
    return found


def refuse_cut(text: str, lines: list[tuple[int, list[str]]]) -> None:
    """Refuse a file in fixed format that stops in the middle of its last number."""
    decimals = [len(fields[-1].partition(".")[2]) for _, fields in lines[-20:]]
    usual = set(decimals[len(decimals) // 2 - 1 : -1])
    if not text[-1].isspace() and len(usual) == 1 and decimals[-1] < min(usual):
        number, fields = lines[-1]
        raise ValueError(f"the file is truncated: line {number} stops at {fields[-1]!r}")
