"""WAMIT's numeric output: .1 (added mass and damping), .2 or .3 (excitation), .hst (stiffness).

HAMS and other programs write the same files.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arrays import Real
from ..model.waves import GRAVITY
from . import physics, text
from .hull import PER_DENSITY, Dof, Hull, Request, unknown

#: A file's rows, whose fields have the names in _COLUMNS.
_Rows: TypeAlias = NDArray[np.void]

# "period" is the first column, whatever it holds.
# "mode" is that of the force, and "moved" that of the motion which causes it.
_COLUMNS = {
    ".1": ("period", "mode", "moved", "added_mass", "damping"),
    ".3": ("period", "heading", "mode", "magnitude", "phase", "real", "imaginary"),
    ".2": ("period", "heading", "mode", "magnitude", "phase", "real", "imaginary"),
    ".hst": ("mode", "moved", "stiffness"),
}
FIRST_COLUMNS = ("period", "omega", "frequency", "wavenumber", "wavelength")
_HAMS = {".1": "AmssDamp.1", ".3": "ExcForce.3", ".hst": "Hydrostat.hst"}
_HAMS_COLUMNS = dict(
    zip("12345", ("wavenumber", "wavenumber", "omega", "period", "wavelength"), strict=True)
)
_SCALE = "WAMIT's files do not hold the length scale, so 1 m is taken; pass length_scale="


def _sibling(path: Path, suffix: str) -> Path:
    if path.name in _HAMS.values() and (own := path.with_name(_HAMS.get(suffix, "_"))).exists():
        return own
    stem = path.stem if path.suffix.lower() in _COLUMNS else path.name
    upper = path.with_name(stem + suffix.upper())
    return upper if upper.exists() else path.with_name(stem + suffix)


def recognises(path: Path) -> bool:
    """Tell whether this is one of those files, or the name that they share."""
    return path.suffix.lower() in _COLUMNS or (not path.exists() and _sibling(path, ".1").exists())


def _rows(path: Path, suffix: str) -> _Rows:
    """Return a file's rows, without its title."""
    path, width = _sibling(path, suffix), len(_COLUMNS[suffix])
    if not path.exists():
        raise FileNotFoundError(
            f"WAMIT output needs its .1 file and its .3 or .2 together; {path} is missing"
        )
    try:
        content = text.read(path)
        lines = []
        table: list[tuple[float, ...]] = []
        for number, fields in text.rows(content):
            try:
                row = text.numbers(text.Row(number, fields))
            except ValueError:
                if table and not fields[0].startswith("#"):
                    raise
                continue
            if suffix == ".1" and len(row) == 4 and not 0 < row[0] < np.inf:
                row.append(0.0)  # the limits have no damping
            if len(row) != width:
                raise ValueError(
                    f"line {number} has {len(row)} numbers where WAMIT writes {width}; the file "
                    "is truncated or of another kind"
                )
            table.append(tuple(row))
            lines.append(text.Row(number, fields))
        if not table:
            raise ValueError("there are no rows of numbers, so this is not WAMIT output")
        text.refuse_cut(content, lines)
    except ValueError as error:
        raise ValueError(f"in the {suffix} file, {error}") from None
    return as_rows(table, suffix)


def as_rows(table: list[tuple[float, ...]], suffix: str) -> _Rows:
    """Name the columns of a file's rows, and leave out the limits of zero and infinite period."""
    rows = np.array(table, dtype=[(name, float) for name in _COLUMNS[suffix]])
    return rows if suffix == ".hst" else rows[(rows["period"] > 0) & (rows["period"] < np.inf)]


def _periods(rows: _Rows, what: str) -> Real:
    """Return a file's periods, or refuse it if the last has fewer rows than any other."""
    periods, counts = np.unique(rows["period"], return_counts=True)
    if periods.size:
        last = rows["period"][-1]
        if counts[periods == last][0] < counts[periods != last].min(initial=counts.max()):
            raise ValueError(f"the {what} is truncated: its last period, {last:g}, lacks rows")
    return periods


def _refuse_gaps(radiation: _Rows, forces: _Rows) -> None:
    radiated, forced = _periods(radiation, "radiation"), _periods(forces, "excitation")
    if not (0 < radiated.size == forced.size and np.allclose(radiated, forced, rtol=1e-4)):
        raise ValueError(
            f"the radiation has {radiated.size} periods and the excitation {forced.size}, and "
            "they must be the same ones; one file is truncated or from another run"
        )


def _omega(first: Real, request: Request, length: float, gravity: float) -> Real:
    kind = request.first_column or "period"
    if kind in ("wavenumber", "wavelength"):
        wavenumber = first / length if kind == "wavenumber" else 2 * np.pi / first
        return np.sqrt(gravity * wavenumber * np.tanh(wavenumber * (request.depth or np.inf)))
    return {"period": 2 * np.pi / first, "omega": first, "frequency": 2 * np.pi * first}[kind]


def assemble(radiation: _Rows, forces: _Rows, statics: _Rows | None, request: Request) -> Hull:
    """Put rows into matrices, and give them dimensions. A term that is left out is zero."""
    _refuse_gaps(radiation, forces)
    first, row = np.unique(radiation["period"], return_inverse=True)
    modes = np.unique(radiation["mode"][radiation["mode"] == radiation["moved"]])
    headings, heading = np.unique(forces["heading"], return_inverse=True)
    if first.size * modes.size * max(modes.size, headings.size) > 2e7:
        raise ValueError(f"{modes.size:,} modes at {first.size:,} periods are too many to read")

    def place(numbers: Real) -> NDArray[np.intp]:
        """Index the modes. A spare place at the end takes those with no radiation of their own."""
        return np.where(np.isin(numbers, modes), np.searchsorted(modes, numbers), modes.size)

    size = modes.size + 1
    added_mass, damping = np.where(np.eye(size), np.nan, np.zeros((2, first.size, size, size)))
    where = row, place(radiation["mode"]), place(radiation["moved"])
    added_mass[where], damping[where] = radiation["added_mass"], radiation["damping"]
    excitation = np.full((first.size, headings.size, size), np.nan, complex)
    where = np.unique(forces["period"], return_inverse=True)[1], heading, place(forces["mode"])
    excitation[where] = forces["real"] + 1j * forces["imaginary"]
    stiffness = unknown(size)
    if statics is not None:
        stiffness[:] = 0
        stiffness[place(statics["mode"]), place(statics["moved"])] = statics["stiffness"]
    added_mass, damping, excitation = (
        added_mass[:, :-1, :-1],
        damping[:, :-1, :-1],
        excitation[..., :-1],
    )

    length, gravity = request.length_scale or 1.0, request.gravity or GRAVITY
    omega = _omega(first, request, length, gravity)
    dofs = [
        Dof.rigid("", mode)._replace(name=str(mode), guessed=mode > 6)
        for mode in modes.astype(int).tolist()
    ]
    arm = np.array([length if dof.rotates else 1.0 for dof in dofs])  # a rotation has a lever
    inertia, pressure = length**3 * np.outer(arm, arm), gravity * length**2
    return Hull(
        dofs=dofs,
        omega=omega,
        added_mass=inertia * added_mass,
        damping=inertia * omega[:, None, None] * damping,
        headings=np.radians(headings),
        excitation=pressure * arm * excitation,
        mass=unknown(modes.size),
        stiffness=pressure * np.outer(arm, arm) * stiffness[:-1, :-1],
        contents="added mass, damping and excitation, and "
        + ("no .hst file beside it" if statics is None else f"{len(statics)} terms of stiffness"),
        rho=PER_DENSITY,
        depth=request.depth,
    )


def _hams_settings(path: Path) -> dict[str, str] | None:
    """Return what HAMS's control file says, or None if nothing shows that HAMS wrote this."""
    folder, radiation = path.absolute().parent, _sibling(path, ".1")
    if radiation.is_file() and b"WAMIT" in text.start(radiation):  # HAMS writes no title
        return None
    for control in (folder / "ControlFile.in", folder.parent.parent / "Input/ControlFile.in"):
        if control.is_file():
            with suppress(ValueError):
                return dict(re.findall(r"(?m)^\W*(\w+)[ \t,;]+(\S+)", text.read(control)))
            return {}
    return {} if path.name in _HAMS.values() else None


def read(path: Path, request: Request) -> Hull:
    notes = [_SCALE] * (request.length_scale is None)
    if (hams := _hams_settings(path)) is not None:
        given, request = request.length_scale or 1, request._replace(length_scale=1)
        notes = [f"HAMS never divides by a length, so length_scale={given:g} is not used"]
        notes *= given != 1
    haskind = path.suffix == ".2" or not _sibling(path, ".3").exists()
    suffix = ".2" if haskind and _sibling(path, ".2").exists() else ".3"
    statics = _rows(path, ".hst") if _sibling(path, ".hst").exists() else None
    hull = assemble(_rows(path, ".1"), _rows(path, suffix), statics, request)

    code = (hams or {}).get("Output_frequency_type", "")
    stated, depth = _HAMS_COLUMNS.get(code), (hams or {}).get("Waterdepth", "-")
    finite = code in ("2", "5") and bool(re.match(r"[0.]*[1-9]", depth))
    if stated and request.first_column not in (None, stated):
        notes.append(f"its ControlFile.in gives first_column={stated!r}, and that is not used")
    elif stated not in (None, request.first_column or "period") or (finite and not request.depth):
        raise ValueError(
            f"by its ControlFile.in, the first column is not the period. Pass first_column="
            f"{stated!r}" + f" and depth={re.sub('[Dd]', 'e', depth)}" * finite
        )
    if request.first_column is None and physics.mistakes_frequency(hull):
        raise ValueError(
            "its first column cannot be periods: read so, the damping and the excitation break "
            "the Haskind relation. Pass first_column='omega' (rad/s), 'frequency' (Hz), "
            "'wavenumber' or 'wavelength', as the run was set up; or 'period', if you are sure"
        )
    remedy = (
        "Check length_scale=, which is always 1 for HAMS, and first_column= and depth=; or the "
        "file may hold another quantity in place of the force"
    )
    return hull._replace(notes=tuple(notes), remedy=remedy)
