"""`read_ndbc`: the National Data Buoy Center's files of spectral wave density."""

import os
import warnings
from datetime import datetime
from pathlib import Path

import numpy as np

from ..spectra import Spectrum
from . import _text

_MISSING = 999.0
_CLOCK = ("mm", "dd", "hh")


def read_ndbc(path: str | os.PathLike[str]) -> Spectrum:
    """Read a historical spectral density file, plain or gzipped, as one sea for each record.

    The seas are in order of `time` (UTC). Missing records are dropped with one warning.
    """
    path = Path(path).expanduser()
    try:
        return _read(path)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None


def _is_header(fields: list[str]) -> bool:
    words = " ".join(fields[:5]).lower().lstrip("# ").split()
    return words[:1] in (["yy"], ["yyyy"]) and tuple(words[1:4]) == _CLOCK


def _columns(header: list[str]) -> tuple[int, list[float]]:
    """Return the number of columns of time, and the frequencies."""
    fields = " ".join(header).lstrip("# ").split()
    clock = 5 if [field.lower() for field in fields[4:5]] == ["mm"] else 4
    try:
        return clock, [float(field) for field in fields[clock:]]
    except ValueError:
        words = [field for field in fields[clock:] if not field.replace(".", "").isdigit()]
        raise ValueError(
            f"the header has {' '.join(words[:4])} where frequencies should be; "
            "this is not a historical file of spectral wave density ('swden')"
        ) from None


def _time(fields: list[str]) -> datetime:
    year, month, day, hour, *minute = map(int, fields)
    return datetime(year + 1900 * (year < 100), month, day, hour, sum(minute))


def _read(path: Path) -> Spectrum:
    text = _text.read(path)
    lines = _text.rows(text)
    start = next((i for i, (_, fields) in enumerate(lines) if _is_header(fields)), None)
    if start is None:
        raise ValueError(
            "there is no header 'YY MM DD hh' followed by frequencies, so this is not an NDBC "
            f"spectral file; it starts {text.strip()[:40]!r}"
        )
    clock, frequency = _columns(lines[start][1])
    times, records, kept = [], [], []
    written, width = text.splitlines(), clock + len(frequency)
    for number, fields in lines[start + 1 :]:
        if _is_header(fields):
            if _columns(fields) != (clock, frequency):
                raise ValueError(
                    f"line {number} starts other columns; read each part as its own file"
                )
            continue
        if fields[0].startswith("#") or fields[0].lower() == "yr":
            continue
        if clock <= len(fields) < width and width - 1 in map(written[number - 1].count, ",;\t"):
            times.append(datetime.min)  # a spreadsheet's row with empty cells
            records.append([_MISSING] * len(frequency))
            continue
        if len(fields) != width:
            raise ValueError(
                f"line {number} has {len(fields)} values for {width} columns; "
                "the file is truncated or damaged"
            )
        try:
            times.append(_time(fields[:clock]))
            records.append([_MISSING if x.upper() == "MM" else float(x) for x in fields[clock:]])
        except ValueError as error:
            raise ValueError(f"line {number} cannot be read: {error}") from None
        kept.append((number, fields))
    if not records:
        raise ValueError("there are no records under the header")
    if kept:
        _text.refuse_cut(text, kept)

    density, time = np.array(records), np.array(times, dtype="datetime64[m]")
    present = ~((density == _MISSING) | np.isnan(density)).any(axis=1)
    if not present.any():
        raise ValueError(f"all {present.size} records are missing")
    if np.median(density[present]) > 10 and np.all(density[present] % 1 == 0):
        raise ValueError("the values are whole numbers, as in a file of directions, not of density")
    if not present.all():
        message = (
            f"{path.name}: dropped {np.sum(~present):,} of {present.size:,} records as missing"
        )
        warnings.warn(message, stacklevel=3)
    order = np.flatnonzero(present)[np.argsort(time[present], kind="stable")]
    if repeats := np.sum(time[order][1:] == time[order][:-1]):
        message = f"{path.name}: {repeats:,} records repeat the time of another; all are kept"
        warnings.warn(message, stacklevel=3)
    return Spectrum(frequency=frequency, density=density[order], time=time[order])
