"""A table of coefficients: its cells as numbers, and its columns as a hull."""

import re
from pathlib import Path

import numpy as np

from .._checks import Numbers
from . import _headings, _layout, _text
from ._hull import Hull

_CASES = r"dof|mode|degree.of.freedom|heading|(wave.)?direction|beta"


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
    if cell.casefold() in _layout.MISSING:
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


def _one_case(header: list[str], rows: list[_layout.Row]) -> None:
    for index, name in enumerate(header):
        if re.match(rf"({_CASES})(\b|_)", name.casefold()):
            column = [cells[index] for _, cells in rows if index < len(cells) and cells[index]]
            values = list(dict.fromkeys(column))
            if len(values) > 1:
                raise ValueError(
                    f"the column {name!r} has {', '.join(values[:12])}; keep the rows of one"
                )


def read(path: Path) -> Hull:
    header, rows, delimiter = _layout.parse(_text.read(path).splitlines())
    _one_case(header, rows)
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
    if "phase" in columns and np.isnan(columns["phase"]).all():
        del columns["phase"]
    if "period" in columns:  # WAMIT writes −1 for an infinite period
        columns["period"][columns["period"] == -1] = np.inf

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
