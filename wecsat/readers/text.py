"""The one place where a text file is opened, unpacked, measured and decoded."""

import codecs
import gzip
import re
import zlib
from pathlib import Path
from typing import NamedTuple

# Split into cells, a file can take forty times its size. These keep that under 2 GB.
MAX_BYTES, MAX_LINES = 40_000_000, 1_500_000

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

_SPELLINGS = {"\ufeff": "", "\x1a": "", "−": "-", "\uff08": "(", "\uff09": ")"}


class Row(NamedTuple):
    """A line of a file, split, with its number counted from 1."""

    number: int
    cells: list[str]


def start(path: Path) -> bytes:
    """Return a file's first bytes."""
    if path.exists() and not path.is_file():
        raise ValueError("this is a folder or a device, not a file")
    with path.open("rb") as file:
        first = file.read(64)
    if b"version https://git-lfs" in first:
        raise ValueError(
            "this is a Git LFS pointer, which stands in for the real file in a clone made without "
            "LFS; run `git lfs pull` there, or download the file itself"
        )
    return first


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
    """Return the text of a plain or gzipped file, whatever its encoding."""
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
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise ValueError(f"the file is longer than the limit of {MAX_LINES:,} lines")
    if not text.strip():
        raise ValueError("the file is empty")
    text = text if "\n" in text else text.replace("\r", "\n")
    for odd, plain in _SPELLINGS.items():
        text = text.replace(odd, plain)
    return text


def rows(text: str) -> list[Row]:
    """Split a machine's columns of numbers, also after a spreadsheet has saved them again.

    Blank lines are left out.
    """
    found = []
    text = re.sub(r"-(?<=\d-)(?=\d*\.\d)", " -", text)  # a minus sign can fill the gap before it
    for number, line in enumerate(text.splitlines(), start=1):
        line = line.replace('"', "").strip()
        if ";" in line or "|" in line:
            fields = re.split("[;|]", line.replace(",", "."))
        elif "," in line and ("." in line or ", " in line or len(line.split()) == 1):
            fields = line.split(",")
        else:
            fields = line.replace(",", ".").split()
        if joined := " ".join(fields).split():
            found.append(Row(number, joined))
    return found


def numbers(row: Row, count: int | None = None) -> list[float]:
    """Read a row as Fortran writes numbers, or only its first `count`."""
    cells = row.cells[:count]
    try:
        if len(cells) < (count or 0):
            raise ValueError
        return [_fortran(cell) for cell in cells]
    except ValueError:
        shown = " ".join(row.cells)[:60]
        raise ValueError(f"line {row.number} is truncated or is not numbers: {shown!r}") from None


def _fortran(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:  # an exponent may have a D, or with three digits no letter at all
        return float(re.sub(r"(?<=[\d.])(?:[Dd]|(?=[-+]\d{3}$))", "E", cell))


def refuse_cut(text: str, lines: list[Row]) -> None:
    """Refuse a file in fixed format that stops in the middle of its last number."""
    decimals = [len(line.cells[-1].partition(".")[2]) for line in lines[-20:]]
    usual = set(decimals[len(decimals) // 2 - 1 : -1])
    if not text[-1].isspace() and len(usual) == 1 and decimals[-1] < min(usual):
        last = lines[-1]
        raise ValueError(f"the file is truncated: line {last.number} stops at {last.cells[-1]!r}")
