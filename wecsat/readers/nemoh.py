"""The folder of a run of Nemoh 2 or 3."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._arrays import Real
from . import text
from .hull import MOTIONS, Dof, Hull, require_si, unknown

#: The parts of a `Request` that apply.
OPTIONS = ("heading", "rho")

_LEFT_OUT = {
    "Km.dat": "that extra stiffness is left out; add it to the hydrostatic one in stiffness=",
    "Badd.dat": "that extra damping is left out; add damping/gear_ratio² to the PTO's damping",
}


class _Mode(NamedTuple):
    """A line of Nemoh.cal: a translation along an axis, or a rotation about it at a point."""

    body: int
    rotates: bool
    axis: tuple[float, ...]
    point: tuple[float, ...]

    @property
    def place(self) -> int | None:
        """Which of the six rigid motions this is, counted from 0."""
        if sorted(self.axis) != [0, 0, 1]:
            return None
        return self.axis.index(1) + 3 * self.rotates


def _child(folder: Path, *names: str) -> Path | None:
    """Follow a path in any letter case."""
    for name in names:
        found = [x for x in folder.iterdir() if x.name.lower() == name.lower()]
        if not found:
            return None
        folder = min(found, key=lambda x: x.name != name)
    return folder


def folder_of(path: Path) -> Path | None:
    """Return the run's folder, given that, its Nemoh.cal or a file of its results."""
    if path.suffix.lower() in (".cal", ".tec") and path.exists():
        return path.absolute().parents[path.suffix.lower() == ".tec"]
    return path if path.is_dir() and _child(path, "Nemoh.cal") else None


def refuse_export(path: Path) -> None:
    """Refuse Capytaine's imitation of Nemoh's results, which has dots in place of their titles."""
    if path.suffix.lower() == ".tec" and path.is_file() and text.start(path).startswith(b"..."):
        raise ValueError(
            f"{path.name} is Capytaine's export, which does not name its zones or units; pass "
            "Capytaine's dataset, or the NetCDF file that its export_dataset writes"
        )


def _text(path: Path) -> str:
    try:
        return text.read(path)
    except ValueError as error:
        raise ValueError(f"in {path.name}, {error}") from None


def _numbers(path: Path) -> Real:
    return np.array([x for row in text.rows(_text(path)) for x in text.numbers(row)])


def _content(folder: Path, *names: str) -> str:
    if (path := _child(folder, *names)) is None:
        raise ValueError(f"this Nemoh run lacks {'/'.join(names)}; run its post-processor")
    refuse_export(path)
    return _text(path)


def _modes(lines: Iterator[text.Row], body: int) -> list[_Mode]:
    rows = [text.numbers(next(lines), 7) for _ in range(int(text.numbers(next(lines), 1)[0]))]
    return [_Mode(body, x[0] == 2, tuple(x[1:4]), tuple(x[4:7]) * (x[0] == 2)) for x in rows]


class _Settings(NamedTuple):
    rho: float
    depth: float
    bodies: int  # those that are held fixed count too
    motions: list[_Mode]
    forces: list[_Mode]
    cases: list[text.Row]  # the lines of frequencies, of headings, and all that follow


def _settings(content: str) -> _Settings:
    rows = text.rows(re.sub("!.*", "", content))
    lines = (row for row in rows if not row.cells[0].startswith(("--", "#")))
    motions: list[_Mode] = []
    forces: list[_Mode] = []
    try:
        rho, gravity, depth, _origin, bodies = (text.numbers(next(lines), 1)[0] for _ in "12345")
        for body in range(int(bodies)):
            next(lines), next(lines)  # the mesh's name and size
            motions += _modes(lines, body)
            forces += _modes(lines, body)
            for _ in range(int(text.numbers(next(lines), 1)[0])):
                next(lines)
    except (StopIteration, RuntimeError, ValueError) as error:
        raise ValueError(f"Nemoh.cal is truncated or damaged ({error})") from None
    require_si(gravity)
    return _Settings(rho, depth if depth > 0 else np.inf, int(bodies), motions, forces, list(lines))


def _headings(titles: list[str], cases: list[text.Row]) -> Real:
    """Return the headings in degrees. One of −100° or less overflows its title, as asterisks."""
    found = re.findall(r"beta *= *(-?[\d.]+(?:[eE][-+]?\d+)?)", "".join(titles))
    if len(found) == len(titles):
        return np.array(found, float)
    count, first, last = text.numbers(cases[1], 3) if len(cases) > 1 else (0, 0, 0)
    if count != len(titles):
        raise ValueError("neither ExcitationForce.tec nor Nemoh.cal gives all the headings")
    return np.linspace(first, last, len(titles))


def _zones(folder: Path, name: str, forces: int) -> tuple[list[str], Real, Real]:
    """Return the zones' titles, ω, and pairs of numbers by zone, frequency and force."""
    head, *parts = re.split(r'(?im)^[ \t"]*(zone.*)$', _content(folder, "Results", name))
    titles, width = parts[::2], 1 + 2 * forces
    zones = [[x for row in text.rows(part) for x in text.numbers(row)] for part in parts[1::2]]
    stated = re.search(r"(?i)\bI\s*=\s*(\d+)", "".join(titles))
    if not stated or {len(zone) for zone in zones} != {width * int(stated[1])}:
        raise ValueError(f"{name} is truncated, or is not from the run that Nemoh.cal describes")
    table = np.reshape(zones, (len(zones), -1, width))
    first = table[0, :, 0]
    omega = {"rad/s": first, "hz": 2 * np.pi * first, "s": 2 * np.pi / first}
    unit = re.search(r"\((rad/s|hz|s)\)", head.lower())
    if unit is None:
        raise ValueError(f"{name} does not say if its first column is in rad/s, Hz or s")
    return titles, omega[unit[1]], table[:, :, 1:].reshape(len(zones), first.size, forces, 2)


def _statics(folder: Path, modes: list[_Mode], bodies: int) -> tuple[Real, Real]:
    """Return the stiffness and the displaced volume, where the mesh's folder has them."""
    stiffness, volume = unknown(len(modes)), np.full(len(modes), np.nan)
    for body in {mode.body for mode in modes}:
        ending = f"_{body}.dat" if bodies > 1 else ".dat"
        said = _child(folder, "Mesh", f"Hydrostatics{ending}")
        values = dict(re.findall(r"(\w+) *= *([^\s*]+)", _text(said))) if said else {}
        centre = [float(values.get(name, "nan")) for name in ("XG", "YG", "ZG")]
        # The file's matrix is for rotations about the centre of gravity.
        places = {
            index: mode.place
            for index, mode in enumerate(modes)
            if mode.body == body
            and mode.place is not None
            and (not mode.rotates or np.allclose(mode.point, centre, atol=2e-3))
        }
        volume[[i for i, x in places.items() if x < 3]] = float(values.get("Displacement", "nan"))
        if path := _child(folder, "Mesh", f"KH{ending}"):
            if len(numbers := _numbers(path)) != 36:
                raise ValueError(f"{path.name} has {len(numbers)} numbers, and not 6 by 6")
            rows, own = list(places), list(places.values())
            stiffness[np.ix_(rows, [i for i, x in enumerate(modes) if x.body != body])] = 0
            stiffness[np.ix_(rows, rows)] = np.reshape(numbers, (6, 6))[np.ix_(own, own)]
    return stiffness, volume


def _mechanics(folder: Path, name: str, motions: list[_Mode], bodies: int) -> Real:
    """Return one of Nemoh 3's matrices for the user, with NaN for what it does not give."""
    matrix = unknown(len(motions))
    if (path := _child(folder, "Mechanics", name)) is None:
        return matrix
    numbers = _numbers(path)
    if numbers.size == matrix.size:
        return numbers.reshape(matrix.shape)
    if numbers.size != (6 * bodies) ** 2:
        raise ValueError(f"it has {numbers.size} numbers for {len(motions)} motions")
    # Nemoh's own hydrostatics write all six motions, however few were run. Their rotations are
    # about a point that the file does not give.
    rows = [i for i, x in enumerate(motions) if x.place is not None and not x.rotates]
    own = [6 * motions[i].body + (motions[i].place or 0) for i in rows]
    matrix[np.ix_(rows, rows)] = numbers.reshape(6 * bodies, -1)[np.ix_(own, own)]
    return matrix


def read(folder: Path) -> Hull:
    rho, depth, bodies, motions, forces, cases = _settings(_content(folder, "Nemoh.cal"))
    # A degree of freedom needs both its motion and the force along it.
    modes = [mode for mode in motions if mode in forces]
    if not modes:
        raise ValueError("Nemoh.cal asks for no force along any of its motions")
    moved, forced = ([among.index(mode) for mode in modes] for among in (motions, forces))
    titles, omega, radiation = _zones(folder, "RadiationCoefficients.tec", len(forces))
    waves, again, excitation = _zones(folder, "ExcitationForce.tec", len(forces))
    if len(titles) != len(motions) or not np.array_equal(omega, again):
        raise ValueError("its results are truncated, or are from different runs")
    added_mass, damping = radiation[moved][:, :, forced].transpose(3, 1, 2, 0)
    magnitude, lag = excitation[:, :, forced].transpose(3, 1, 0, 2)

    dofs = []
    for index, mode in enumerate(modes, start=1):
        body = f"body{mode.body + 1}" * (modes[-1].body > 0)
        if mode.place is None:
            dofs.append(Dof(f"Mode{index}", None, MOTIONS[3] * mode.rotates))
        else:
            dofs.append(Dof.rigid(body, 6 * mode.body + mode.place + 1))
    stiffness, volume = _statics(folder, modes, bodies)
    own, notes = {}, []
    for name in ("Inertia.dat", "Kh.dat", *_LEFT_OUT):
        try:
            matrix = _mechanics(folder, name, motions, bodies)[np.ix_(moved, moved)]
        except ValueError as error:
            matrix = unknown(len(modes))
            notes.append(f"Mechanics/{name} is not used, since {error}")
        # A file of zeros has not been filled in.
        own[name] = matrix if np.nan_to_num(matrix).any() else unknown(len(modes))
        if name in _LEFT_OUT and (most := abs(np.nan_to_num(matrix)).max()):
            notes.append(f"Mechanics/{name} is not zero (up to {most:.4g}), and {_LEFT_OUT[name]}")
    weighed = np.diag(own["Inertia.dat"]) > 0
    return Hull(
        dofs=dofs,
        omega=omega,
        added_mass=added_mass,
        damping=damping,
        headings=np.radians(_headings(waves, cases)),
        excitation=magnitude * np.exp(-1j * lag),
        mass=np.where(np.outer(weighed, weighed), own["Inertia.dat"], np.nan),
        stiffness=np.where(np.isnan(own["Kh.dat"]), stiffness, own["Kh.dat"]),
        contents="added mass, damping, excitation, and whatever is in Mechanics and Mesh/KH.dat",
        rho=rho,
        displaced=rho * volume,
        weighed=True,
        notes=tuple(notes),
        depth=depth,
        convention="minus",
    )
