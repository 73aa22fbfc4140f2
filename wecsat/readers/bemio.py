"""WEC-Sim's BEMIO files (.h5), in the layout of today and the two of 2015."""

from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Real
from ..model.waves import GRAVITY
from .hull import PER_DENSITY, Dof, Hull, Request, unknown

if TYPE_CHECKING:
    from netCDF4 import Dataset

#: The parts of a `Request` that apply.
OPTIONS = ("heading", "rho", "gravity")


def recognises(file: "Dataset") -> bool:
    return "simulation_parameters" in file.groups


def _find(group: "Dataset", path: str) -> np.ndarray | None:
    try:
        return np.asarray(group[path][...])
    except (IndexError, KeyError):
        return None


def _array(group: "Dataset", path: str) -> Real:
    if (values := _find(group, path)) is None:
        raise ValueError(f"this BEMIO file lacks {group.path.rstrip('/')}/{path}")
    return values.astype(float)


def _text(group: "Dataset", path: str) -> str:
    values = _find(group, path)
    parts = [] if values is None else values.ravel().tolist()
    return "".join(x.decode(errors="replace") if isinstance(x, bytes) else str(x) for x in parts)


def _number(group: "Dataset", path: str) -> float | None:
    values = _find(group, path)
    return None if values is None else float(values.item())


def _by_frequency(values: Real, count: int) -> Real:
    """Put frequency first, then the body's own degrees of freedom, then headings or motions."""
    if values.shape[-1] == count:
        values = np.moveaxis(values, -1, 0)
    if values.shape[0] != count:
        raise ValueError(f"a table of shape {values.shape} does not fit its {count} frequencies")
    return values.reshape(count, values.shape[1], -1)


def read(file: "Dataset", request: Request) -> Hull:
    settings = file["simulation_parameters"]
    omega, headings = _array(settings, "w").ravel(), _array(settings, "wave_dir").ravel()
    names = sorted((x for x in file.groups if x[4:].isdigit()), key=lambda x: int(x[4:]))
    if not names:
        raise ValueError("this BEMIO file holds no body")
    bodies = [file[name] for name in names]

    def tables(path: str) -> list[Real]:
        return [_by_frequency(_array(x, f"hydro_coeffs/{path}"), omega.size) for x in bodies]

    real, imaginary = tables("excitation/re"), tables("excitation/im")
    excitation = np.hstack(real) + 1j * np.hstack(imaginary)
    size = excitation.shape[1]
    added_mass, damping = np.zeros((2, omega.size, size, size))
    stiffness, displaced, dofs = unknown(size), np.full(size, np.nan), list[Dof]()
    radiation = zip(bodies, tables("added_mass/all"), tables("radiation_damping/all"), strict=True)
    for body, inertia, loss in radiation:
        first, count = len(dofs), inertia.shape[1]
        own, rigid = slice(first, first + count), slice(first, first + 6)
        moved = slice(None) if inertia.shape[2] == size else own  # with no coupling of bodies
        added_mass[:, own, moved], damping[:, own, moved] = inertia, loss
        name = _text(body, "properties/name").strip("\0 ") or body.name
        if count >= 6:  # with fewer, the file does not say which motions they are
            restoring = _array(body, "hydro_coeffs/linear_restoring_stiffness").squeeze()
            stiffness[rigid] = 0
            stiffness[rigid, rigid] = restoring[:6, :6]
            displaced[first : first + 3] = _number(body, "properties/disp_vol") or np.nan
            dofs += [Dof.rigid(name, n)._replace(number=first + n) for n in range(1, 7)]
        dofs += [
            Dof(f"{name}__Mode{n + 1}", first + n + 1, "") for n in range(len(dofs) - first, count)
        ]

    rho = _number(settings, "rho")
    gravity = request.gravity or _number(settings, "g") or GRAVITY
    # Only the oldest files have no flag, and they are dimensional.
    if _text(settings, "scaled").strip("\0 ").lower() in ("0", "0.0", "false"):
        rho = rho or PER_DENSITY
        added_mass, damping = rho * added_mass, rho * omega[:, None, None] * damping
        excitation, stiffness = rho * gravity * excitation, rho * gravity * stiffness
    elif request.gravity is not None:
        raise ValueError("gravity= does not apply to a file with dimensions; leave it out")
    # The files of 2015 name their program here, and keep its sign of time. Later ones use WAMIT's.
    program = _text(settings, "bem_code").strip("\0 ").lower()
    backward = program == "nemoh"
    try:
        depth = _number(settings, "water_depth")
    except ValueError:  # "infinite"
        depth = np.inf
    return Hull(
        dofs=dofs,
        omega=omega,
        added_mass=added_mass,
        damping=damping,
        headings=np.radians(headings),
        excitation=(excitation.conj() if backward else excitation).transpose(0, 2, 1),
        mass=unknown(size),
        stiffness=stiffness,
        contents="added mass, damping, excitation, hydrostatic stiffness and displaced volume",
        rho=rho,
        displaced=displaced * (rho or np.nan),
        depth=depth if depth is None or depth > 0 else np.inf,
        convention="minus" if backward else "plus",
        convention_fixed=program in ("", "wamit"),
    )
