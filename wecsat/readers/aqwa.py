"""AQWA's hydrodynamic database in text (.AH1)."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag

from .._arrays import Real
from ..model.waves import RegularWave
from . import text
from .hull import Dof, Hull, Request, displaced_by, require_si

#: The parts of a `Request` that apply.
OPTIONS = ("heading", "rho")


def recognises(content: str) -> bool:
    return "ADDEDMASS" in content and "GENERAL" in content


def _sections(content: str) -> dict[str, Real]:
    """Return the numbers under each keyword. Those before the first are under ""."""
    found: dict[str, list[float]] = {"": []}
    name = ""
    for row in text.rows(content):
        if row.cells[0][0] in "*#" or not (found[""] or row.cells[0].isdigit()):
            continue
        if row.cells[0][0].isalpha() and row.cells[0].lower() != "nan":
            name = row.cells[0].upper()
            found[name] = []
        else:
            found[name] += text.numbers(row)
    return {name: np.array(values) for name, values in found.items()}


def read(content: str, request: Request) -> Hull:
    sections = _sections(content)

    def records(name: str, width: int, least: int) -> Real:
        values = sections.get(name, np.empty(0))
        if values.size % width or values.size < least * width:
            raise ValueError(f"its {name or 'first'} section is missing or truncated")
        return values.reshape(-1, width)

    # Older files start with the count of bodies. Newer ones number each, with its own axes.
    directions, count = records("", 1, 3)[1:3, 0].astype(int).tolist()
    starts = records("", 3 + directions + count, 1)
    if np.any(starts[:, 1:] != starts[0, 1:]):
        raise ValueError("its bodies have different headings or frequencies; give them the same")
    bodies, axes = int(starts[-1, 0]), starts[0, 3:]
    headings, omega = np.radians(axes[:directions]), axes[directions:]
    general = records("GENERAL", 1, 3)[:, 0]
    # From version 18.2 the line starts with the body's number.
    depth, rho, gravity = general[1:4] if 9 < general[3:4].sum() < 40 else general[:3]
    require_si(gravity)
    unit = 1000 if rho < 2 else 1  # tonnes
    centres = records("COG", 4, bodies)[:, 1:3]

    def indices(rows: Real, *sizes: int) -> NDArray[np.int_]:
        if not np.all((rows[:, :3] >= 1) & (rows[:, :3] <= sizes)):
            raise ValueError("its tables have bodies, headings or frequencies that its top lacks")
        return rows[:, :3].T.astype(int) - 1

    def radiation(name: str) -> Real:
        rows = records(name, 39, bodies * count)
        force, motion, frequency = indices(rows, bodies, bodies, count)
        table = np.zeros((count, bodies, 6, bodies, 6))
        table[frequency, force, :, motion] = rows[:, 3:].reshape(-1, 6, 6)
        return unit * table.reshape(count, 6 * bodies, 6 * bodies)

    def each_body(name: str) -> Real:
        return unit * block_diag(*records(name, 37, bodies)[:, 1:].reshape(-1, 6, 6))

    rows = records("FORCERAO", 15, bodies * directions * count)
    body, heading, frequency = indices(rows, bodies, directions, count)
    # A phase is a lag, behind the crest at the body's own centre of gravity.
    waves = RegularWave(amplitude=1, period=2 * np.pi / omega)
    wavenumber = waves.wavenumber(depth=depth if depth > 0 else None, gravity=gravity)
    along = centres[body, 0] * np.cos(headings[heading]) + centres[body, 1] * np.sin(
        headings[heading]
    )
    sign = -1 if request.time_convention == "plus" else 1
    lag = sign * np.radians(rows[:, 9:]) + (wavenumber[frequency] * along)[:, None]
    excitation = np.zeros((count, directions, bodies, 6), complex)
    excitation[frequency, heading, body] = unit * rows[:, 3:9] * np.exp(-1j * lag)

    dofs = [Dof.rigid(f"body{n // 6 + 1}" * (bodies > 1), n + 1) for n in range(6 * bodies)]
    volumes = records("DISPLACEMENT", 2, 0)[:, 1]
    # With no displacement to check it against, the mass may be a placeholder.
    stated = each_body("MASS") * (1 if volumes.size else np.nan)
    return Hull(
        dofs=dofs,
        omega=omega,
        added_mass=radiation("ADDEDMASS"),
        damping=radiation("DAMPING"),
        headings=headings,
        excitation=excitation.reshape(count, directions, -1),
        mass=stated,
        stiffness=each_body("HYDSTIFFNESS"),
        contents=f"a mass of {each_body('MASS')[0, 0]:,.0f} kg that may be a placeholder",
        rho=unit * rho,
        displaced=displaced_by(dofs, (unit * rho * volumes).tolist()) if volumes.size else None,
        depth=depth if depth > 0 else np.inf,
        convention=request.time_convention or "minus",
    )
