"""Tables of significant height and period: a series with a row for each sea, or a scatter table."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Real, quotient
from . import columns, dates, layout
from .text import Row

_MARKS = (99, 99.9, 99.99, 999, 999.9, 9999)  # stand for a missing value
_DELIMITERS = (";", "\t", "|", ",", "  ", " ")
_HEAD = 60  # the header is sought among so many lines
_SAYS = {
    "peak": r"\bT_?p\b|peak.?period",
    "energy": r"\bT_?e\b|energy.?period|\bTm?_?(-1,?0|0m1|m10)\b",
    "zero-crossing": r"\bT_?(z|m?02|m2)\b|zero.{0,6}crossing",
}
_MEAN_PERIOD = r"(?i)\bT_?(m|m?01|m1)\b(?!-1)|(mean|average).(wave.)?period"
_SUMMARY = r"(?i)(totals?|sum|mean|average|median|std|stdev|max(imum)?|min(imum)?)(?![a-z])"


class Seas(NamedTuple):
    """Heights and periods, with NaN where they are missing."""

    height: Real
    period: Real
    kind: str  # one of columns.PERIODS
    time: NDArray[np.datetime64] | None
    weight: Real | None
    notes: tuple[str, ...] = ()


def _is_header(cells: list[str]) -> bool:
    return (
        len(cells) > 1
        and not any(map(layout.is_number, cells))
        and "height" in map(columns.role, cells)
    )


def _column(rows: list[Row], index: int, heading: str, mark: str) -> Real:
    return np.array([layout.number(cells[index], mark, n, heading) for n, cells in rows])


def _series(header: list[str], rows: list[Row], delimiter: str, asked: str | None) -> Seas:
    used, kind = columns.choose(header, asked)

    units = [""] * len(header)
    rows = [row for row in rows if any(row.cells)]  # SWAN puts a bare % round its headings
    if rows and not any(map(layout.is_number, rows[0].cells)):
        units = rows.pop(0).cells + units
    for number, cells in rows:
        if _is_header(cells) and any(
            columns.role("".join(cells[i : i + 1])) != columns.role(header[i])
            for i in used.values()
        ):
            raise ValueError(f"line {number} starts other columns; read each part as its own file")
    # Comments, repeated headers and a footer are not data. A row with a number to spare is.
    rows = [
        row
        for row in rows
        if not row.cells[0].startswith("#")
        and (layout.is_number(row.cells[0]) or sum(map(layout.is_number, row.cells)) > 1)
        and not re.match(_SUMMARY, row.cells[0])
    ]
    if not rows:
        raise ValueError("there are no records under the header")
    width = len(header) - (header[-1] == "TIDE")  # NDBC added that column within a year
    for number, cells in rows:
        aligned = not delimiter.strip(" ")
        if (
            len(cells) <= max(used.values())
            or any(cells[len(header) :])
            or (aligned and len(cells) < width)
        ):
            raise ValueError(
                f"line {number} has {len(cells)} values for {len(header)} columns; "
                "the file is truncated or damaged"
            )
    mark = layout.decimal_mark(
        [(n, cells[i]) for n, cells in rows for i in used.values()], delimiter
    )
    found = {role: _column(rows, index, header[index], mark) for role, index in used.items()}
    hertz = columns.role(header[used["period"]]) == "peak frequency"
    if hertz:
        found["period"] = quotient(np.ones(len(rows)), found["period"], np.nan)
    for role, known in (
        ("height", columns.METRES),
        ("period", columns.HERTZ if hertz else columns.SECONDS),
    ):
        values, index = found[role], used[role]
        scale = columns.scale(header[index], units[index], known)
        marked = np.isin(values, _MARKS) & (values * scale > 25)  # 99 cm is a real height
        found[role] = np.where(
            marked | (values < 0) | (values * scale > 999), np.nan, values * scale
        )
    weight = found.get("weight")
    if weight is not None and not np.all(weight >= 0):
        raise ValueError(f"{header[used['weight']]!r} must be zero or positive in every row")
    if weight is None:
        return Seas(found["height"], found["period"], kind, dates.of(header, rows), None)
    notes = []
    with suppress(ValueError):
        if dates.of(header, rows) is not None:
            notes.append(f"its rows are weighted by {header[used['weight']]!r}, and not by time")
    return Seas(found["height"], found["period"], kind, None, weight, tuple(notes))


def _centre(cell: str) -> float:
    """Return the middle of a bin written as 1.25, "1.25 m", 1-1.5 or (1, 1.5]; or NaN."""
    number = r"(\d*[.,]?\d+(?:[eE][-+]?\d+)?)\s*(?:m|s)?"
    found = re.fullmatch(rf"['(\[]?{number}(?:\s*(?:[-–]|to|, )\s*{number})?[)\]]?", cell.strip())
    ends = [float(x.replace(",", ".")) for x in found.groups() if x] if found else [np.nan]
    return float(np.mean(ends))


def _scatter(
    title: str, header: list[str], rows: list[Row], delimiter: str, asked: str | None
) -> Seas:
    across = np.array([_centre(cell) for cell in header])
    first = int(np.argmax(np.isfinite(across[1:]))) + 1
    binned = [i for i in range(first, len(header)) if np.isfinite(across[i])]
    labelled = [row for row in rows if len(row.cells) >= first]
    rows = [row for row in labelled if np.isfinite(_centre(row.cells[first - 1]))]
    if not rows:
        raise ValueError(
            "its header names no significant height, and its rows do not start with the bins of "
            "a scatter table"
        )
    odd = [(0, header[i]) for i in range(first, len(header)) if i not in binned]
    odd += [(row.number, row.cells[first - 1]) for row in labelled if row not in rows]
    for _, cell in odd:
        if re.match(r"[<>≤≥]\s*\d|\d.*\+$", cell):
            raise ValueError(f"the bin {cell!r} has no middle; write the value that it stands for")
    # Only a total, or a caption with no numbers beside it, may lack a bin.
    lost = [
        (row.number, row.cells[first - 1])
        for row in labelled
        if row not in rows and sum(map(layout.is_number, row.cells[first:])) > 1
    ]
    lost += [
        (rows[0].number - 1, header[i])
        for i in range(first, len(header))
        if i not in binned and any(layout.is_number("".join(x.cells[i : i + 1])) for x in rows)
    ]
    if first > 1 and all(layout.is_number(row.cells[first - 2]) for row in rows):
        lost.append((rows[0].number - 1, header[first - 1]))  # two columns of bins, or a bad one
    for number, cell in lost:
        if not re.search(r"(?i)tot|sum|all|mean|average|cumul|%|Σ", cell):
            raise ValueError(f"line {number} has {cell!r} where a height or a period should be")
    seen = set()
    for number, cells in rows:
        if (centre := _centre(cells[first - 1])) in seen:
            raise ValueError(f"line {number} repeats the bin {centre:g}; keep one table in a file")
        seen.add(centre)
        # With spaces between the cells, an empty one would shift the rest in silence.
        if len(cells) <= binned[-1] and not (delimiter.strip(" ") and number != rows[-1].number):
            raise ValueError(f"line {number} has too few values; write 0 in the empty cells")
    entries = [(n, (row + [""] * len(header))[i].rstrip("% ")) for n, row in rows for i in binned]
    mark = layout.decimal_mark(entries, delimiter)
    weight = np.array([layout.number(cell, mark, n, "the table") for n, cell in entries])
    weight[np.isnan(weight)] = 0
    if weight.min() < 0 or weight.max() == np.inf or not weight.any():
        raise ValueError("the cells of a scatter table must be zero or positive, and not all zero")
    period, height = np.meshgrid(across[binned], [_centre(row.cells[first - 1]) for row in rows])

    corner = " ".join(header[:first])
    said = [x for x in _SAYS if re.search(_SAYS[x], corner, re.IGNORECASE)]
    if not said:
        said = [x for x in _SAYS if re.search(_SAYS[x], title, re.IGNORECASE)]
    mean = re.search(_MEAN_PERIOD, corner if said else f"{corner} {title}")
    if mean and "zero-crossing" not in said:
        if mean[0].endswith("1"):
            raise ValueError(
                f"it speaks of {mean[0]!r}, which is not the peak, energy or zero-crossing period. "
                "Convert it first, and write Hs/Tp, Hs/Te or Hs/Tz in the corner"
            )
        asked = columns.kind_of_mean(mean[0], asked)
    kind = columns.kind_of_period(said if len(said) == 1 else [], asked)
    if re.match(r"(?i)\W*(t_?(m?02|[epzm])?\b|zero|(energy|peak|wave|mean)?.?period)", corner):
        period, height = height, period  # the corner names the rows first
    if unit := re.search(r"(?i)\b(ft|feet|cm)\b", f"{corner} {title}"):
        raise ValueError(f"it speaks of {unit[1]}; give the heights in m")
    mean_height, mean_period = (np.average(x.ravel(), weights=weight) for x in (height, period))
    if mean_height > mean_period:
        raise ValueError(
            f"its mean sea would be {mean_height:.1f} m at {mean_period:.1f} s. If the rows are "
            "periods, write Te/Hs or Tp/Hs in the corner"
        )
    # At a true site the highest seas are the rarest. A table of power grows towards them.
    shares = np.bincount(np.unique(height.ravel(), return_inverse=True)[1], weight)
    top = shares[shares > 0][-1]
    notes = []
    if np.count_nonzero(shares) >= 4 and top > 0.8 * shares.max():
        notes.append(
            f"its highest seas hold {100 * top / shares.sum():.0f} % of the year, as much as any "
            "others, which is so at no site. Its cells may be power, in kW or kW/m, and not how "
            "often each sea occurs"
        )
    held = weight > 0
    return Seas(height.ravel()[held], period.ravel()[held], kind, None, weight[held], tuple(notes))


def _heads_scatter(cells: list[str], below: list[str]) -> bool:
    bins = np.array([_centre(cell) for cell in cells])
    steps = np.diff(bins[np.isfinite(bins)])
    ordered = steps.size > 0 and bool(np.all(steps > 0) or np.all(steps < 0))
    if not (ordered and np.isnan(bins[0])):
        return False
    first = int(np.argmax(np.isfinite(bins)))
    return len(below) >= first and any(np.isfinite(_centre(x)) for x in below[:2])


def _without_zero(cells: list[str], above: list[Row]) -> list[str]:
    """Empty the corner of a scatter table that holds 0, as SAM's do.

    The first row of a numbered series starts in the same way, but it has a header above it.
    """
    numbers = [[layout.is_number(x) for x in row.cells if x] for row in above]
    headed = any(not any(x) and len(x) >= len(cells) - 1 for x in numbers[-1:])
    first = not any(x and all(x) for x in numbers)
    return ["", *cells[1:]] if _centre(cells[0]) == 0 and first and not headed else cells


def _describes(cells: list[str], below: list[Row]) -> bool:
    """Tell whether this heads a site's details, which give the units of the true header below."""
    if len(below) < 2 or not _is_header(below[1].cells):
        return False
    pairs = zip(cells, below[0].cells, strict=False)
    return not any(layout.is_number(value) for name, value in pairs if columns.is_measure(name))


def read(content: str, asked: str | None) -> Seas | None:
    """Read a series or a scatter table, if the text is one. `asked` is the caller's `period`."""
    lines = [(n, x) for n, x in enumerate(content.splitlines(), start=1) if x.strip(' \t,;|"')]
    sample = [line for _, line in lines[len(lines) // 2 :][:200]]

    def split(some: list[tuple[int, str]], delimiter: str) -> list[Row]:
        return [Row(n, layout.split(line, delimiter) or [""]) for n, line in some]

    for delimiter in _DELIMITERS:
        if 2 * sum(delimiter in line for line in sample) < len(sample) and delimiter != " ":
            continue
        head = split(lines[:_HEAD], delimiter)
        for index, (_, cells) in enumerate(head):
            roles = set(map(columns.role, cells))
            if _is_header(cells):
                if _describes(cells, head[index + 1 : index + 3]):
                    continue
                below = [x.cells for x in head[index + 1 :] if any(map(layout.is_number, x.cells))]
                fits = bool(below) and len(below[0]) == len(cells)
                if fits or (len(roles - {""}) > 1 and delimiter != "  "):
                    return _series(cells, split(lines[index + 1 :], delimiter), delimiter, asked)
            cells = _without_zero(cells, head[:index])
            if index + 1 < len(head) and _heads_scatter(cells, head[index + 1].cells):
                title = " ".join(line for _, line in lines[:index])
                return _scatter(
                    title, cells, split(lines[index + 1 :], delimiter), delimiter, asked
                )
    return None
