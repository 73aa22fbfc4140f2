"""What the headings of a site's table mean, as wave models and buoys write them."""

import re
from collections.abc import Sequence

PERIODS = ("peak", "energy", "zero-crossing")
METRES = {"": 1.0, "m": 1.0, "meter": 1.0, "metre": 1.0, "cm": 0.01, "ft": 0.3048, "feet": 0.3048}
SECONDS = dict.fromkeys(("", "s", "sec", "second"), 1.0)
HERTZ = dict.fromkeys(("", "hz", "s1", "1"), 1.0)

_CF = "seasurfacewave"
_MOMENT = f"{_CF}meanperiodfromvariancespectraldensity{{}}frequencymoment"
_ERA5 = "swh|significantheightofcombinedwindwavesandswell"
# Each pattern is for a heading in lower-case letters and digits. Where a file has several that
# would serve, the first of these lines is used, so the plain names come before the programs' own.
_NAMES = (
    ("height", "(significant|sig)?(wave)?height(hs|hm0)?|hs|hsig|hm[0o]|wvht|swh|vhm0|h13"),
    ("peak", "(wave)?(peak|dominant)(wave)?period(tp)?|tp|dpd|dominantwpd|pp1d|vtpk"),
    ("energy", "(wave)?energy(wave)?period(te)?|te|tm10|vtm10"),
    ("weight", "hours|occurrences?|probability|percent(age)?|weights?|counts?|share|frequency"),
    ("height", f"(wave|sig|significant)(hs|hm0)|hsign|{_CF}significantheight|{_ERA5}"),
    ("peak", f"(wave|peak)tp|r?tpeak|rtp|{_CF}periodatvariancespectraldensitymaximum"),
    ("peak", "tps|tpsmoo"),
    ("energy", f"(wave|energy)te|t0m1|tmm10|mwp|{_MOMENT.format('inverse')}"),
    ("peak frequency", f"fp|peakfrequency(fp)?|{_CF}frequencyatvariancespectraldensitymaximum"),
    ("zero-crossing", f"t0?m?02|vtm02|mp2|apd|averagewpd|{_MOMENT.format('second')}"),
    ("zero-crossing", f"(wave)?tz|({_CF}|mean)?zero(up|down)?crossing(wave)?period(tz)?"),
    ("period", "(wave)?period|t"),
    ("mean", f"(mean|average)(wave)?period(tm)?|tm|{_CF}meanperiod"),
)


def _parts(heading: str) -> tuple[str, str]:
    """Return a heading's name and its unit, in lower-case letters and digits."""
    heading = re.sub(r"^(?:wave.?)?period.?\((t[pez])\)", r"\1", heading.lower())
    heading = re.sub(r"(?<=.)\((hs|hm0|tp|te|tz)\)", "", heading)  # a symbol is no unit
    name, unit = re.split(r"[(\[]|$", heading, maxsplit=1)
    if ending := re.search(r"[_ /](m|cm|ft|s|sec)\W*$", name):
        name, unit = name[: ending.start()], ending[1]
    # The WPTO hindcast numbers its places. The number in SWAN's Tm_10 is that of a moment.
    name = re.sub(r"(?<!^tm)[_ ]\d+\W*$", "", name.strip("%# "))
    return re.sub(r"[\W_]", "", name), re.sub(r"[\W_]", "", unit)


def _line(heading: str) -> int | None:
    name, unit = _parts(heading)
    found = next((i for i, (_, names) in enumerate(_NAMES) if re.fullmatch(names, name)), None)
    # NDBC's SwH is the swell alone, and a frequency with a unit is no count.
    other = unit in ("hz", "rads") and found is not None and _NAMES[found][0] != "peak frequency"
    return None if heading == "SwH" or other else found


def role(heading: str) -> str:
    """Return what a column holds, or "" if that is not known."""
    return "" if (line := _line(heading)) is None else _NAMES[line][0]


def is_measure(heading: str) -> bool:
    """Tell whether a column holds heights or periods."""
    return role(heading) not in ("", "weight")


def scale(heading: str, unit: str, units: dict[str, float]) -> float:
    """Return the factor that makes a column SI. `unit` is from a row of units, if there is one."""
    unit = _parts(f"({_parts(heading)[1] or unit}")[1]
    for spelling in (unit, unit.removesuffix("s")):
        if spelling in units:
            return units[spelling]
    raise ValueError(f"the unit of {heading!r}, {unit!r}, is not known; use m, s and Hz")


def kind_of_period(stated: Sequence[str], asked: str | None) -> str:
    """Reconcile the kinds of period that the file names with the one that the caller does."""
    if asked and stated and asked not in stated:
        raise ValueError(f"period={asked!r}, but it holds the {stated[0]} period; leave it out")
    if not (asked or stated):
        raise ValueError(
            "it does not say which period it holds. Pass period='energy' (as SAM and most "
            "resource tables use), period='peak' or period='zero-crossing'"
        )
    return asked or stated[0]


def kind_of_mean(name: str, asked: str | None) -> str:
    """Return what the caller takes a "mean period" for, since programs differ in that."""
    if asked in (None, "peak"):
        raise ValueError(
            f"{name!r} may be any of several mean periods, and is not the peak period. Pass "
            "period='energy' if it is m₋₁/m₀, or period='zero-crossing' if it is √(m₀/m₂)"
        )
    return asked


def choose(header: list[str], asked: str | None) -> tuple[dict[str, int], str]:
    """Return the places of the height, the period and any weight, and the kind of that period."""
    lines = {i: line for i, name in enumerate(header) if (line := _line(name)) is not None}
    order = sorted(lines, key=lines.__getitem__)
    roles = {i: role(header[i]).removesuffix(" frequency") for i in order}
    if any(re.fullmatch(_ERA5, _parts(name)[0]) for name in header):
        roles |= {i: "energy" for i in order if _parts(header[i])[0] == "meanwaveperiod"}
    else:  # only ECMWF's mean wave period is sure to be the energy period
        roles |= {i: "mean" for i in order if _parts(header[i])[0] == "mwp"}

    def place(wanted: str) -> int:
        first, *others = (i for i in order if roles[i] == wanted)
        if others and lines[others[0]] == lines[first] and wanted != "zero-crossing":
            raise ValueError(f"{header[first]!r} and {header[others[0]]!r} are alike; keep one")
        return first

    held = list(roles.values())
    stated = [x for x in held if x in PERIODS]
    if asked and asked not in stated and "period" in held:
        source = "period"
    elif "mean" in held and (not stated or asked not in (None, "peak", *stated)):
        source = "mean"
    else:
        source = kind_of_period(stated, asked) if stated or "period" in held else ""
    if not source:
        raise ValueError(
            "there is no column of peak, energy or zero-crossing period among "
            f"{', '.join(map(repr, header))}. Name one Tp, Te or Tz; the mean period Tm01 is none "
            "of these, so convert that first"
        )
    places = {"height": place("height"), "period": place(source)}
    places |= {"weight": place("weight")} if "weight" in held else {}
    kind = kind_of_mean(header[places["period"]], asked) if source == "mean" else asked or source
    return places, kind
