"""WAMIT's numeric output: .1 (added mass and damping), .3 (excitation) and .hst (stiffness)."""

import warnings
from pathlib import Path

import numpy as np

from .._checks import Numbers
from . import _text
from ._hull import Hull, choose_dof, choose_heading

_COLUMNS = {".1": 5, ".3": 7, ".hst": 3}
_NAMES = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def _sibling(path: Path, suffix: str) -> Path:
    stem = path.stem if path.suffix.lower() in _COLUMNS else path.name
    upper = path.with_name(stem + suffix.upper())
    return upper if upper.exists() else path.with_name(stem + suffix)


def recognises(path: Path) -> bool:
    """Tell whether this is one of the three files, or the name that they share."""
    return path.suffix.lower() in _COLUMNS or (not path.exists() and _sibling(path, ".1").exists())


def _numbers(path: Path, suffix: str) -> Numbers:
    """Return a file's rows, without its title and without the periods −1 and 0."""
    path, width = _sibling(path, suffix), _COLUMNS[suffix]
    if not path.exists():
        raise FileNotFoundError(
            f"WAMIT output needs its .1 and .3 files together; {path} is missing"
        )
    try:
        text = _text.read(path)
        lines = []
        table: list[list[float]] = []
        for number, fields in _text.rows(text):
            try:
                row = [float(field.upper().replace("D", "E")) for field in fields]
            except ValueError:
                if table and not fields[0].startswith("#"):
                    raise ValueError(
                        f"line {number} is truncated or is not numbers: {' '.join(fields)[:60]!r}"
                    ) from None
                continue
            if suffix == ".1" and len(row) == 4 and row[0] <= 0:
                row.append(0.0)  # the limits have no damping
            if len(row) != width:
                raise ValueError(
                    f"line {number} has {len(row)} numbers where WAMIT writes {width}; the file "
                    "is truncated or of another kind"
                )
            table.append(row)
            lines.append((number, fields))
        if not table:
            raise ValueError("there are no rows of numbers, so this is not WAMIT output")
        _text.refuse_cut(text, lines)
    except ValueError as error:
        raise ValueError(f"in the {suffix} file, {error}") from None
    rows = np.array(table)
    return rows if suffix == ".hst" else rows[rows[:, 0] > 0]


def _refuse_gaps(radiation: Numbers, forces: Numbers) -> None:
    periods = []
    for suffix, rows in ((".1", radiation), (".3", forces)):
        values, counts = np.unique(rows[:, 0], return_counts=True)
        periods.append(values)
        if values.size and counts[values == rows[-1, 0]][0] < counts[values != rows[-1, 0]].min(
            initial=counts.max()
        ):
            raise ValueError(
                f"the {suffix} file is truncated: its last period, {rows[-1, 0]:g} s, lacks rows"
            )
    if (
        not periods[0].size
        or periods[0].size != periods[1].size
        or not np.allclose(periods[0], periods[1], rtol=1e-4)
    ):
        raise ValueError(
            f"the .1 file has {periods[0].size} periods and the .3 file {periods[1].size}, and "
            "they must be the same ones; one file is truncated or from another run"
        )


def read(
    path: Path,
    dof: object = None,
    heading: float | None = None,
    rho: float | None = None,
    length_scale: float | None = None,
    gravity: float = 9.81,
) -> Hull:
    radiation, forces = _numbers(path, ".1"), _numbers(path, ".3")
    _refuse_gaps(radiation, forces)
    radiation = radiation[radiation[:, 1] == radiation[:, 2]]
    modes = np.unique(radiation[:, 1]).astype(int).tolist()
    if str(dof).lower() in _NAMES:
        dof = _NAMES.index(str(dof).lower()) + 1
    mode = modes[choose_dof([str(mode) for mode in modes], dof)]
    headings = np.unique(forces[:, 1])
    chosen = headings[choose_heading(np.radians(headings), heading)]
    if rho is None:
        raise ValueError(
            "WAMIT's numbers have no dimensions, and its files do not hold the water's density. "
            "Pass rho= (1025 for sea water), and length_scale= for the run's ULEN"
        )
    radiation, forces = (
        radiation[radiation[:, 1] == mode],
        forces[(forces[:, 1] == chosen) & (forces[:, 2] == mode)],
    )
    if len(radiation) != len(forces):
        raise ValueError(
            f"mode {mode} has {len(radiation)} rows in the .1 file but {len(forces)} in the .3 file"
        )
    radiation, forces = radiation[radiation[:, 0].argsort()], forces[forces[:, 0].argsort()]

    stiffness, contents = None, "added mass, damping and excitation, and no .hst file beside it"
    if _sibling(path, ".hst").exists():
        rows = _numbers(path, ".hst")
        stiffness = next((value for i, j, value in rows if i == j == mode), None)
        contents = f"added mass, damping, excitation and {len(rows)} terms of stiffness"
    if length_scale is None:
        message = "WAMIT's files do not hold the length scale, so 1 m is taken; pass length_scale="
        warnings.warn(message, stacklevel=4)
        length_scale = 1.0
    arm = length_scale if (mode - 1) % 6 >= 3 else 1.0  # a rotation has a lever for each index
    inertia, pressure = rho * length_scale**3 * arm**2, rho * gravity * length_scale**2
    omega = 2 * np.pi / radiation[:, 0]
    return Hull(
        omega,
        inertia * radiation[:, 3],
        inertia * omega * radiation[:, 4],
        pressure * arm * (forces[:, 5] + 1j * forces[:, 6]),
        None,
        None if stiffness is None else pressure * arm**2 * stiffness,
        contents,
    )
