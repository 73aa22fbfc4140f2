"""A table of coefficients, as a person or a spreadsheet saves it."""

import csv
import re
from pathlib import Path

import numpy as np

from .._checks import Numbers
from . import _headings, _text
from ._hull import Hull

_MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—"}
_TITLE_LINES = 200
_WANTED = "a column of omega, frequency or period, and added_mass, damping and excitation"

Row = tuple[int, list[str]]


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":  # a unit in brackets belongs to the word before it
        return re.findall(
            r"[(\[][^)\]]*[)\]]|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", line.lstrip("#% ")
        )
    try:
        return [
            cell.strip()
            for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        ]
    except csv.Error as error:
        raise ValueError(f"this is not a table ({error})") from None


def _header(lines: list[str]) -> tuple[int, str]:
    """Return the index of the line that names the most columns, and its delimiter."""
    scores = {
        (index, delimiter): sum(map(_headings.recognised, _split(line[:2000], delimiter)[:50]))
        for index, line in enumerate(lines[:_TITLE_LINES])
        if re.search(r"[^\W\deE]", line)
        for delimiter in ";\t,| "
    }
    # A title that lists the columns in words ties with the header, which comes later.
    best = max(scores, key=lambda key: (scores[key], key[1] != " ", key[0]), default=(0, ""))
    if scores.get(best, 0) < 2:
        first = next(line for line in lines if line.strip())
        raise ValueError(f"there is no header with {_WANTED}; the file starts {first[:60]!r}")
    return best


def _decimal_mark(cells: list[tuple[int, str]], delimiter: str) -> str:
    """Return the file's decimal mark. A cell such as 1,250 could use either, so the rest decide."""
    proofs: dict[str, tuple[int, str]] = {}
    doubts: dict[str, tuple[int, str]] = {}
    for number, cell in cells:
        marks = re.findall("[.,]", cell)
        if len(marks) > 1 and len(set(marks)) == 1:
            proofs.setdefault("." if marks[0] == "," else ",", (number, cell))
        elif re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", cell):
            doubts.setdefault(marks[0], (number, cell))
        elif marks:
            proofs.setdefault(marks[-1], (number, cell))
    if len(proofs) == 2:
        (one, first), (other, second) = proofs.values()
        raise ValueError(
            f"line {one} has {first!r} and line {other} has {second!r}; use one decimal mark"
        )
    if proofs:
        return next(iter(proofs))
    usual = "," if delimiter == ";" else "."
    # Whole numbers beside cells such as 1.182 suggest thousands, whatever the delimiter.
    grouped = delimiter != "," and any(re.fullmatch(r"[1-9]\d\d", cell) for _, cell in cells)
    for mark in doubts.keys() - ({usual} if not grouped else set()):
        number, cell = doubts[mark]
        raise ValueError(
            f"in {cell!r} on line {number}, {mark!r} may mark decimals or thousands; remove the "
            "thousands separators, or add a digit to the decimals"
        )
    return usual


def _number(cell: str, mark: str, line: int, heading: str) -> float:
    if cell.casefold() in _MISSING:
        return np.nan
    group = "[" + ("," if mark == "." else ".") + r"\s'’]"
    plain = cell.removeprefix("'")  # a spreadsheet's mark for a number kept as text
    if re.match(rf"[+-]?\d{{1,3}}(?:{group}\d{{3}})+(?:{re.escape(mark)}|$)", plain):
        plain = re.sub(group, "", plain)
    try:
        return float(plain.replace(mark, ".").replace("_", "?"))
    except ValueError:
        raise ValueError(
            f"line {line} has {cell[:40]!r} under {heading!r}, which is not a number"
        ) from None


def _are_units(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell.casefold() not in _MISSING]
    return bool(words) and not any(re.match(r"['\d.,+-]|inf", word) for word in words)


def _rows(lines: list[str]) -> tuple[list[str], list[Row], str]:
    start, delimiter = _header(lines)
    header = _split(lines[start], delimiter)
    rows = [
        (number, cells)
        for number, line in enumerate(lines[start + 1 :], start=start + 2)
        if any(cells := _split(re.sub(r"(^|\s)#(?!N/A).*", "", line), delimiter))
        and cells != header
    ]
    # Under a header that is a comment, the units may be one too.
    below = "".join(lines[start + 1 : start + 2]).strip()
    if below.startswith("#") and len(cells := _split(below.lstrip("# "), delimiter)) == len(header):
        rows[:0] = [(start + 2, cells)] * (_are_units(cells) and "/" in below)
    if rows and _are_units(rows[0][1]) and len(rows[0][1]) == len(header):
        units = [unit.strip("()[]-") for unit in rows.pop(0)[1]]
        header = [
            f"{name} ({unit})" if unit and f"({unit})" not in name else name
            for name, unit in zip(header, units, strict=True)
        ]
    if not rows:
        raise ValueError("there are no rows under the header")
    width = max(index for index, name in enumerate(header) if _headings.recognised(name)) + 1
    for number, cells in rows:
        if len(cells) < width or any(cells[len(header) :]):
            cause = (
                "is truncated" if len(cells) < width else "has a stray delimiter or decimal comma"
            )
            raise ValueError(
                f"line {number} has {len(cells)} cells for {len(header)} columns; it {cause}"
            )
    return header, rows, delimiter


def _omega(columns: dict[str, Numbers]) -> Numbers:
    with np.errstate(divide="ignore"):
        found = {
            name: 2 * np.pi / columns[name] if name == "period" else columns[name]
            for name in ("omega", "frequency", "period")
            if name in columns
        }
    first, *others = found
    for name in others:
        if not np.allclose(found[first], found[name], rtol=0.05, equal_nan=True):
            raise ValueError(f"the columns {first} and {name} disagree; keep one of them")
    return found[first]


def _constant(columns: dict[str, Numbers], name: str) -> float | None:
    values = np.unique([value for value in columns.get(name, ()) if not np.isnan(value)])
    if values.size > 1:
        raise ValueError(
            f"{name} must be the same in every row; got {values[0]:g} and {values[1]:g}"
        )
    return float(values[0]) if values.size else None


def read(path: Path) -> Hull:
    header, rows, delimiter = _rows(_text.read(path).splitlines())
    known = {
        index: _headings.meaning(name)
        for index, name in enumerate(header)
        if _headings.recognised(name)
    }
    mark = _decimal_mark([(number, cells[i]) for number, cells in rows for i in known], delimiter)
    columns: dict[str, Numbers] = {}
    for index, (name, scale) in known.items():
        if name in columns:
            raise ValueError(f"two columns give {name}; keep one of them")
        columns[name] = scale * np.array(
            [_number(cells[index], mark, n, header[index]) for n, cells in rows]
        )

    if len(columns.keys() & {"real", "imaginary"}) == 1:
        raise ValueError("the columns excitation_re and excitation_im must come together")
    if "real" in columns:
        columns["excitation"] = columns["real"] + 1j * columns["imaginary"]
    elif {"excitation", "phase"} <= columns.keys():
        columns["excitation"] = columns["excitation"] * np.exp(1j * columns["phase"])
    contents = "the columns " + ", ".join(repr(name) for name in header if name)
    missing = [name for name in ("added_mass", "damping", "excitation") if name not in columns]
    if not columns.keys() & {"omega", "frequency", "period"}:
        missing.insert(0, "omega, frequency or period")
    if missing:
        raise ValueError(
            f"there is no column of {', nor of '.join(missing)}; the file has {contents}"
        )
    coefficients = columns["added_mass"], columns["damping"], columns["excitation"]
    return Hull(
        _omega(columns),
        *coefficients,
        _constant(columns, "mass"),
        _constant(columns, "stiffness"),
        contents,
    )
