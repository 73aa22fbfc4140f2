"""What the heading of a table's column means: a quantity, and the factor that makes it SI."""

import re
import unicodedata

import numpy as np


def _prefixed(*units: str) -> dict[str, float]:
    return {"": 1.0} | {
        p + unit: scale for unit in units for p, scale in (("", 1.0), ("k", 1e3), ("m", 1e6))
    }


_RATE = {"rad/s": 1.0, "rad/sec": 1.0, "rads": 1.0, "rads-1": 1.0}
_MASS = {"": 1.0, "kg": 1.0, "kgm2": 1.0, "t": 1e3, "tonne": 1e3, "tonnes": 1e3, "tm2": 1e3}
_FORCE = _prefixed("n/m", "nm", "nm/m", "nm-1", "n")
_EXCITATION = "(?:wave)?(?:excitation|exciting)(?:force)?(?:fe?)?|force|fexc?|fe"

# Each quantity's names, with spaces and underscores removed, and its units.
_QUANTITIES: dict[str, tuple[str, dict[str, float]]] = {
    "omega": ("omega|ω|w|(?:angular|circular)frequency(?:omega|ω|w)?", {"": 1.0} | _RATE),
    "frequency": ("(?:wave)?frequencyf?|freq|f", {"hz": 2 * np.pi} | _RATE),
    "period": ("(?:wave)?periodt?|t", {"": 1.0, "s": 1.0, "sec": 1.0, "seconds": 1.0}),
    "added_mass": ("added(?:mass|inertia)(?:a|a33)?|a(?:33)?", _MASS),
    "damping": (
        "(?:radiation)?damping(?:coefficient)?(?:b|b33)?|b(?:33)?",
        _prefixed("ns/m", "nsm", "nsm-1", "n/m/s", "nms/rad", "nms")
        | {"kg/s": 1.0, "kgs": 1.0, "t/s": 1e3},
    ),
    "phase": (
        f"(?:{_EXCITATION})?phase",
        {"rad": 1.0, "radians": 1.0} | dict.fromkeys(("deg", "degrees", "°"), np.pi / 180),
    ),
    "real": (f"(?:{_EXCITATION}|f)(?:real|re)", _FORCE),
    "imaginary": (f"(?:{_EXCITATION}|f)(?:imaginary|imag|im)", _FORCE),
    "excitation": (f"(?:{_EXCITATION}|f)(?:magnitude|amplitude|abs|mag)?", _FORCE),
    "mass": ("mass", _MASS),
    "stiffness": ("(?:hydrostatic)?stiffness", _prefixed("n/m", "nm", "nm-1", "nm/rad")),
}
_ADVICE = {
    "frequency": "write 'frequency (Hz)' or 'frequency (rad/s)'",
    "phase": "write 'phase (deg)' or 'phase (rad)'",
}


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    text = re.sub(r"(?<=[\s_])per(?=[\s_])", "/", re.sub(r"\sin\s", " ", text))
    return re.sub(r"[\s_#%|·⋅*^.,:()\[\]{}]|-(?!1)", "", text)


def _readings(heading: str) -> list[tuple[str, str]]:
    """Return each (quantity, unit) that the heading could be."""
    bracketed = re.fullmatch(r"(.+?)[(\[](.*)[)\]]\s*", heading)
    if bracketed:
        name, unit = map(_plain, bracketed.groups())
        unit = unit or bracketed[2].strip()  # a dash marks a pure number, which is no SI unit
        return [(key, unit) for key, (names, _) in _QUANTITIES.items() if re.fullmatch(names, name)]
    text, found = _plain(heading), []
    for key, (names, units) in _QUANTITIES.items():
        found += [
            (key, u) for u in {"", *units} if re.fullmatch(f"(?:{names})/?{re.escape(u)}", text)
        ]
    return found


def recognised(heading: str) -> bool:
    return len(heading) < 100 and bool(_readings(heading))


def is_unit(text: str) -> bool:
    return text == "-" or any(
        _plain(text) in units.keys() - {""} for _, units in _QUANTITIES.values()
    )


def is_bare_coefficient(heading: str) -> bool:
    """Tell whether a column holds a mass, a damping or a force, and states no unit."""
    key, unit = _readings(heading)[0] if recognised(heading) else ("", "")
    return not unit and key not in ("", "omega", "frequency", "period", "phase")


def meaning(heading: str) -> tuple[str, float]:
    """Return the quantity under a recognised heading, and its factor to SI."""
    readings = _readings(heading)
    if readings[0] == ("frequency", ""):
        readings = readings[:1]  # a bare "f" could be the force, but must say so
    for key, unit in readings:
        if unit in _QUANTITIES[key][1]:
            # Headings are read in any letter case, so only a capital tells mega from milli.
            if _QUANTITIES[key][1][unit] == 1e6 and "MN" not in heading:
                raise ValueError(f"the unit of {heading!r} is ambiguous; write MN, kN or N")
            return key, _QUANTITIES[key][1][unit]
    key, unit = readings[0]
    known = ", ".join(name for name in _QUANTITIES[key][1] if name)
    problem = "has a unit that is not known" if unit else "does not state its unit"
    raise ValueError(f"the column {heading!r} {problem}; {_ADVICE.get(key, 'use one of ' + known)}")
