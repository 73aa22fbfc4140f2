"""Capytaine's and WecOptTool's datasets."""

from functools import reduce
from operator import add
from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Complex, Real
from .hull import MOTIONS, Dof, Hull, Request, unknown

if TYPE_CHECKING:
    from xarray import DataArray, Dataset

#: The parts of a `Request` that apply to a dataset.
OPTIONS = ("heading", "rho")

_PAIR = ("influenced_dof", "radiating_dof")
_AXES = ("omega", "freq", "period", "wavenumber", "wavelength")


def _omega(dataset: "Dataset", axis: str) -> Real:
    values = np.atleast_1d(dataset[axis].values).astype(float)
    with np.errstate(divide="ignore", invalid="ignore"):  # rows for ω = 0 and ∞
        if axis in ("period", "wavelength"):
            values = 2 * np.pi / values
        if axis in ("wavenumber", "wavelength"):
            if "g" not in dataset or "water_depth" not in dataset:
                raise ValueError(f"a {axis} gives no frequency without g and water_depth")
            slope = np.where(values > 0, np.tanh(values * dataset.water_depth.item()), 0)
            return np.sqrt(dataset.g.item() * values * slope)
    return values * (2 * np.pi if axis == "freq" else 1)


def _names(dataset: "Dataset", axis: str) -> list[str]:
    values = np.atleast_1d(np.asarray(dataset[axis].values))
    return [name.decode() if isinstance(name, bytes) else str(name) for name in values]


def _dofs(names: list[str]) -> list[Dof]:
    """Number the rigid motions, whose names are "Heave" or "body__Heave" in any letter case."""
    parts = [name.rpartition("__") for name in names]
    bodies = list(dict.fromkeys(body for body, _, _ in parts))
    return [
        Dof(name, 6 * bodies.index(body) + MOTIONS.index(motion.title()) + 1, motion.title())
        if motion.title() in MOTIONS
        else Dof(name, None, "")
        for name, (body, _, motion) in zip(names, parts, strict=True)
    ]


def _matrix(variable: "DataArray", *axes: str) -> np.ndarray:
    """Return the values along these axes, or refuse any other with several values."""
    for dimension in set(variable.dims) - set(axes):
        if variable.sizes[dimension] > 1:
            raise ValueError(
                f"{dimension} has several values, {variable[dimension].values.tolist()}. Open the "
                f"file with xarray and pass dataset.sel({dimension}=...) as the source"
            )
    values = variable.transpose(*axes, ..., missing_dims="ignore").values
    return values.reshape([variable.sizes.get(axis, 1) for axis in axes])


def _static(dataset: "Dataset", name: str, dofs: list[Dof]) -> Real:
    """Return the mass or the stiffness, which Capytaine 1 gives as the terms S33 to S55."""
    matrix = unknown(len(dofs))
    if name not in dataset:
        return matrix
    variable = dataset[name]
    if "hydrostatic_S" in variable.dims:
        terms = dict(zip(_names(dataset, "hydrostatic_S"), variable.values.ravel(), strict=False))
        numbers = [dof.number or 0 for dof in dofs]
        return np.array(
            [[terms.get(f"S{min(i, j)}{max(i, j)}", np.nan) for j in numbers] for i in numbers]
        )
    if set(variable.dims) >= set(_PAIR) or len(dofs) == 1:
        return _matrix(variable, *_PAIR) if variable.size == matrix.size else matrix
    return matrix


def _complex(variable: "DataArray") -> "DataArray":
    if "complex" not in variable.dims:
        return variable
    return variable.sel(complex="re", drop=True) + 1j * variable.sel(complex="im", drop=True)


def _incident(dataset: "Dataset", axes: tuple[str, ...], force: Complex) -> Complex | None:
    """Return the Froude–Krylov force, with the sign of time that this excitation has."""
    parts = ("Froude_Krylov_force", "diffraction_force")
    if not all(name in dataset for name in parts):
        return None
    incident, scattered = (_matrix(_complex(dataset[name]), *axes) for name in parts)
    for turn in (np.positive, np.conj):  # some files conjugate the sum and not its parts
        if np.nansum(abs(turn(incident + scattered) - force)) <= 1e-4 * np.nansum(abs(force)):
            return turn(incident)
    return None


def from_dataset(dataset: "Dataset", request: Request) -> Hull:
    contents = ", ".join(map(str, dataset.data_vars)) or "no variables"
    forces = ["excitation_force"]
    if "excitation_force" not in dataset and "diffraction_force" in dataset:
        forces = ["Froude_Krylov_force", "diffraction_force"]
    needed = ["added_mass", "radiation_damping", *forces, "radiating_dof", "influenced_dof"]
    missing = [name for name in needed if name not in dataset]
    axis = next((name for name in _AXES if name in dataset), None)
    if missing or axis is None:
        raise ValueError(
            f"this is not a whole Capytaine or WecOptTool result: it lacks "
            f"{', '.join(missing or ['omega'])}, and has {contents}"
        )
    if "forward_speed" in dataset and np.any(dataset.forward_speed.values != 0):
        raise ValueError(
            f"it was computed at a forward_speed of {dataset.forward_speed.values.tolist()} m/s, "
            "and a converter stays in one place. Pass dataset.sel(forward_speed=0) if it has that"
        )
    if dataset.sizes.get("rho", 1) > 1:
        if request.rho is None:
            raise ValueError(f"the file has the densities {dataset.rho.values.tolist()}. Pass rho=")
        dataset = dataset.isel(rho=int(abs(dataset.rho.values - request.rho).argmin()))
    # A degree of freedom needs both its motion and the force along it, in the same order.
    forced = [name.casefold() for name in _names(dataset, "influenced_dof")]
    moved = _names(dataset, "radiating_dof")
    names = [name for name in moved if name.casefold() in forced]
    order = [forced.index(x.casefold()) for x in names], [moved.index(x) for x in names]
    dataset = dataset.isel(dict(zip(_PAIR, order, strict=True)), missing_dims="ignore")
    dofs = _dofs(names)

    notes = []
    if "friction" in dataset and (friction := np.nan_to_num(dataset.friction.values)).any():
        notes.append(
            f"the dataset's friction of {friction.max():.4g} is not part of a Body; "
            "add friction/gear_ratio² to the PTO's damping"
        )
    along = next((name for name in _AXES if name in dataset.dims), axis)
    axes = along, "wave_direction", "influenced_dof"
    force = _matrix(reduce(add, (_complex(dataset[name]) for name in forces)), *axes)
    incident = _incident(dataset, axes, force)
    depths = np.unique(dataset.water_depth.values if "water_depth" in dataset else [])
    headings = dataset.wave_direction.values if "wave_direction" in dataset else []
    return Hull(
        dofs=dofs,
        omega=_omega(dataset, axis),
        added_mass=_matrix(dataset.added_mass, along, *_PAIR),
        damping=_matrix(dataset.radiation_damping, along, *_PAIR),
        headings=np.atleast_1d(headings),
        excitation=force.conj(),
        mass=_static(dataset, "inertia_matrix", dofs),
        stiffness=_static(dataset, "hydrostatic_stiffness", dofs),
        contents=contents,
        rho=float(dataset.rho.item()) if "rho" in dataset else None,
        notes=tuple(notes),
        depth=float(depths[0]) if len(depths) == 1 and depths[0] > 0 else None,
        incident=None if incident is None else incident.conj(),
        # That is Capytaine's sign. WecOptTool reverses it, and leaves no mark of having done so.
        convention="minus",
        convention_fixed=False,
    )
