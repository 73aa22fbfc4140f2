"""Find the header, the units and the rows of a table, as a person or a spreadsheet saves it."""

import csv
import re

from . import _headings

MISSING = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—"}

_HEAD_LINES = 220  # the header and the first row of numbers are sought among these
_ALIGNED = "  "  # columns lined up by runs of spaces, under names that may hold single ones
_DELIMITERS = (";", "\t", ",", "|", _ALIGNED, " ")
_WANTED = "a column of omega, frequency or period, and added_mass, damping and excitation"
_NOT_SI = re.compile(
    r"\b(?:[kM]N|(?<!['’])t\b|(?i:tonnes?|tons?|lbf?|non-?dimensional|dimensionless|normali[sz]ed)\b)"
)

Row = tuple[int, list[str]]


def _is_number(cell: str) -> bool:
    return bool(re.match(r"'?[+-]?(?:[.,]?\d|inf)", cell, re.IGNORECASE))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter.strip(" "):
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(f"this is not a table ({error})") from None
        return [cell.strip() for cell in cells]
    line = line.lstrip("#% ").rstrip()
    if delimiter == _ALIGNED and not any(map(_is_number, line.split())):
        return re.split(r"\s{2,}", line)
    # A unit in brackets belongs to the word before it.
    return re.findall(r"[(\[][^)\]]*[)\]]|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", line)


def _cells(line: str, delimiter: str) -> list[str]:
    """Split a line, leaving out any comment."""
    return _split(re.sub(r"(^|\s)#(?!N/A).*", "", line), delimiter)


def _is_data(cells: list[str]) -> bool:
    return sum(map(_is_number, cells)) >= 2


def _is_footer(cells: list[str]) -> bool:
    return not (_is_data(cells) or _is_number(cells[0]) or cells[0].casefold() in MISSING)


def _width(header: list[str]) -> int:
    """Return the least number of cells that a row must have."""
    return max(index for index, name in enumerate(header) if _headings.recognised(name)) + 1


def _header(lines: list[str]) -> tuple[int, str]:
    """Return the index of the header and its delimiter.

    The header is the line that names the most columns, among those whose cells fit the numbers
    below. A title that lists the columns in words may tie with it, and comes earlier.
    """
    head = [line[:2000] for line in lines[:_HEAD_LINES]]
    scores = {}
    for rank, delimiter in enumerate(_DELIMITERS):
        below: list[str] = []
        for index, line in reversed(list(enumerate(head))):
            if _is_data(cells := _cells(line, delimiter)):
                below = cells
            elif count := sum(map(_headings.recognised, names := _split(line, delimiter)[:50])):
                fits = _width(names) <= len(below) and not any(below[len(names) :])
                if fits or count >= 2:
                    scores[index, delimiter] = fits, count, index, -rank
    if not scores:
        first = next(line for line in lines if line.strip())
        raise ValueError(f"there is no header with {_WANTED}; the file starts {first[:60]!r}")
    return max(scores, key=scores.__getitem__)


def _with_units(header: list[str], line: str, delimiter: str) -> list[str] | None:
    """Return the header joined to this line's units, or None if it is not a row of units."""
    units = [unit.strip("()[]") for unit in _split(line.lstrip("#% "), delimiter)]
    if len(units) < _width(header) or any(units[len(header) :]):
        return None
    pairs = list(zip(header, units + [""] * len(header), strict=False))
    if sum(_headings.is_unit(unit) for name, unit in pairs if _headings.recognised(name)) < 2:
        return None
    return [
        f"{name} ({unit})" if unit and f"({unit})" not in name else name for name, unit in pairs
    ]


def _refuse_loose_units(header: list[str], remarks: dict[int, str]) -> None:
    """Refuse to take a bare column as SI when the text around the table says otherwise."""
    bare = [name for name in header if _headings.is_bare_coefficient(name)]
    if not bare:
        return
    for number, line in remarks.items():
        if found := _NOT_SI.search(line):
            raise ValueError(
                f"line {number} says {found[0]!r}, but the column {bare[0]!r} states no unit; "
                "write each unit in the header, as in 'damping (kN s/m)'"
            )


def parse(lines: list[str]) -> tuple[list[str], list[Row], str]:
    """Return the headings with their units, the numbered rows, and the delimiter."""
    start, delimiter = _header(lines)
    names = _split(lines[start], delimiter)
    rows = [
        (number, cells)
        for number, line in enumerate(lines[start + 1 :], start=start + 2)
        if any(cells := _cells(line, delimiter)) and cells != names
    ]
    while rows and _is_footer(rows[-1][1]):
        rows.pop()
    if not rows:
        raise ValueError("there are no rows under the header")

    header, used = names, {start + 1}
    first = next((number for number, cells in rows if any(map(_is_number, cells))), start + 2)
    for number in [*range(start + 2, first), start]:
        if number and (joined := _with_units(names, lines[number - 1], delimiter)):
            header, rows = joined, [row for row in rows if row[0] != number]
            used.add(number)
            break
    used.update(number for number, _ in rows)
    _refuse_loose_units(header, {n: x for n, x in enumerate(lines, start=1) if n not in used})

    width = _width(names)
    for number, cells in rows:
        if len(cells) < width or any(cells[len(header) :]):
            cause = (
                "is truncated" if len(cells) < width else "has a stray delimiter or decimal comma"
            )
            raise ValueError(
                f"line {number} has {len(cells)} cells for {len(header)} columns; it {cause}"
            )
    return header, rows, delimiter
