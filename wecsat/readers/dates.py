"""The time of each row of a table, from its columns of dates or of years, months and days."""

import re

import numpy as np
from numpy.typing import NDArray

from .text import Row

_STAMP = r"(valid|wave)?(date)?(time)?(index|stamp)?(utc|gmt)?"
_EPOCH = r"(unix|epoch|posix)(time)?(stamp)?"
_DATE = r"'?(\d{4}([./-])\d\d?\2\d|\d\d?([./-])\d\d?\3\d\d)"
_CLOCK = {
    "year": "year|yyyy|yy|yr",
    "month": "month|mo|mm",
    "day": "day|dd|dy",
    "hour": "hour|hh|hr",
    "minute": "minute|min|mn|mm",  # NDBC's second mm
}
_ISO = "write it as 2024-12-31 23:00"


def _from_clock(columns: dict[str, list[str]]) -> NDArray[np.datetime64]:
    import pandas

    try:
        parts = {name: np.array(cells, float) for name, cells in columns.items()}
        if np.any(parts.get("hour", 0) > np.array(24)):
            raise ValueError("an hour is over 24")
        year = parts.get("year", np.full(parts["month"].size, 2000))
        year = year + np.where(year < 50, 2000, 1900) * (year < 100)
        stamps = pandas.to_datetime({"day": np.ones_like(year)} | parts | {"year": year})
    except (ValueError, OverflowError) as error:
        raise ValueError(f"its columns of year, month and day make no date ({error})") from None
    return stamps.to_numpy("datetime64[s]")


def _from_stamps(rows: list[Row], stamps: list[str]) -> NDArray[np.datetime64]:
    import pandas

    def parse(texts: list[str], form: str) -> NDArray[np.datetime64]:
        found = pandas.to_datetime(texts, format=form, utc=True, errors="coerce")
        return found.tz_localize(None).to_numpy("datetime64[s]")

    stamps = [re.sub(r"^(\d{8})\.(\d{6})$", r"\1T\2", stamp) for stamp in stamps]  # as SWAN does
    stamps = [re.sub(r"^\d{10}$", r"\g<0>00", stamp.lstrip("'")) for stamp in stamps]
    if re.match(r"\d\d?([./-])\d\d?\1\d\d", stamps[0]):  # the day or the month comes first
        short = r"^(\d\d?)[./-](\d\d?)[./-](\d{4}|\d\d)\b"

        def ordered(month: int, day: int) -> list[str]:
            def iso(x: re.Match[str]) -> str:
                century = "" if len(x[3]) == 4 else "20" if x[3] < "50" else "19"
                return f"{century}{x[3]}-{x[month]:0>2}-{x[day]:0>2}"

            return [re.sub(short, iso, stamp) for stamp in stamps]

        # A date with its year first is not taken with its day before its month.
        readings = [
            np.where(
                np.isnat(parse([x[:10] for x in texts], "ISO8601")),
                np.datetime64("NaT"),
                parse(texts, "mixed"),
            )
            for texts in (ordered(1, 2), ordered(2, 1))
        ]
        time, other = sorted(readings, key=lambda x: np.isnat(x).sum())
        if not np.isnat(other).any() and (time != other).any():
            raise ValueError(f"in {stamps[0]!r} the day or the month may come first; {_ISO}")
    elif re.fullmatch(r"[\d.,]+", stamps[0]) and not re.fullmatch(r"(19|20)\d{6,12}", stamps[0]):
        raise ValueError(f"line {rows[0].number} has a bare number for its time; {_ISO}")
    else:
        time = parse(stamps, "ISO8601")
        if np.isnat(time).any():
            time = parse(stamps, "mixed")
    if np.isnat(time).any():
        first = int(np.isnat(time).argmax())
        raise ValueError(f"line {rows[first].number} has {stamps[first]!r} for its time; {_ISO}")
    return time


def _from_epoch(rows: list[Row], counts: list[str]) -> NDArray[np.datetime64]:
    """Read seconds since 1970, or milliseconds, which have three digits more."""
    seconds = []
    for row, count in zip(rows, counts, strict=True):
        if not (found := re.fullmatch(r"(\d{9,10})(\d{3})?([.,]\d*)?", count)):
            raise ValueError(f"line {row.number} has {count!r} for its seconds since 1970")
        seconds.append(int(found[1]))
    return np.array(seconds, "datetime64[s]")


def of(header: list[str], rows: list[Row]) -> NDArray[np.datetime64] | None:
    """Return each row's time in UTC, or None if the table has none."""
    names = [re.sub(r"[(\[].*|[\W_]", "", name.lower()) for name in header]

    def cells(index: int) -> list[str]:
        return [row.cells[index] if index < len(row.cells) else "" for row in rows]

    for index, name in enumerate(names):
        counted = name == "wavetime" and re.fullmatch(r"[\d.]+", cells(index)[0])  # CDIP's
        if counted or (re.fullmatch(_EPOCH, name) and any(cells(index))):
            return _from_epoch(rows, cells(index))

    clock: dict[str, list[str]] = {}
    for index, name in enumerate(names):
        fits = (part for part, words in _CLOCK.items() if re.fullmatch(words, name))
        if part := next((part for part in fits if part not in clock), None):
            clock[part] = cells(index)
    stamped = [i for i, x in enumerate(names) if x not in ("", "index") and re.fullmatch(_STAMP, x)]
    # Under any other name, a date that never changes is rather that of the file.
    dated = [
        i
        for i, cell in enumerate(rows[0].cells)
        if re.match(_DATE, cell) and (i in (0, *stamped) or len({*cells(i)}) > 1)
    ]
    if "month" in clock and (not dated or clock.keys() >= {"year", "day", "hour"}):
        if stamped and "hour" not in clock and ":" in cells(stamped[0])[0]:
            parts = [f"{cell}:".split(":") for cell in cells(stamped[0])]
            clock |= {"hour": [x[0] for x in parts], "minute": [x[1] for x in parts]}
        return _from_clock(clock)
    if not {*stamped} & {*dated}:
        stamped = dated[:1] + stamped
    if not stamped:
        return None
    stamps = [" ".join(x).strip() for x in zip(*map(cells, stamped), strict=True)]
    time = _from_stamps(rows, stamps)
    if "hour" in clock and np.all(time == time.astype("datetime64[D]")):
        within = {name: clock[name] for name in ("hour", "minute") if name in clock}
        within["hour"] = [cell.partition(":")[0] for cell in within["hour"]]
        return time + (_from_clock(within | {"month": ["1"] * len(rows)}) - np.datetime64("2000"))
    return time
