"""Capytaine's and WecOptTool's datasets, in memory or as NetCDF."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from .._checks import Numbers
from ._hull import Hull, choose_dof, choose_heading

MAX_BYTES = 1_000_000_000

_AXES = ("omega", "freq", "period", "wavenumber", "wavelength")
_OLD_STIFFNESS = {"heave": "S33", "roll": "S44", "pitch": "S55"}  # Capytaine 1's six-vector


def recognises(start: bytes) -> bool:
    return start.startswith((b"CDF\x01", b"CDF\x02", b"\x89HDF"))


def read(path: Path, **options: Any) -> Hull:
    too_large = f"larger than the limit of {MAX_BYTES // 10**6:,} MB for NetCDF"
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"the file is {too_large}")
    with path.open("rb") as file:
        classic = file.read(3) == b"CDF"
    try:
        import netCDF4
        import xarray
    except ImportError:
        raise ImportError(
            "reading NetCDF needs xarray and netCDF4, which are wecsat's `netcdf` extra: "
            "pip install xarray netCDF4"
        ) from None
    try:
        if classic:
            # The C library would read a truncated version 3 file as zeros. scipy refuses it.
            dataset = xarray.load_dataset(path, engine="scipy", mmap=False, decode_timedelta=False)
        else:
            with netCDF4.Dataset(path) as header:
                unpacked = 8 * sum(int(variable.size) for variable in header.variables.values())
            if unpacked > MAX_BYTES:
                raise MemoryError
            dataset = xarray.load_dataset(path, engine="netcdf4", decode_timedelta=False)
    except MemoryError:
        raise ValueError(f"the file unpacks to {too_large}") from None
    except (OSError, ValueError, TypeError, IndexError, KeyError, RuntimeError) as error:
        raise ValueError(f"the NetCDF file is truncated or damaged ({error})") from None
    return from_dataset(dataset, **options)


def _omega(dataset: Any, axis: str) -> Numbers:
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


def _names(dataset: Any, axis: str) -> list[str]:
    values = np.atleast_1d(np.asarray(dataset[axis].values))
    return [name.decode() if isinstance(name, bytes) else str(name) for name in values]


def _select(dataset: Any, dof: object, heading: float | None, rho: float | None) -> tuple[Any, str]:
    """Return the dataset at one degree of freedom, heading and density, and that freedom's name."""
    names = _names(dataset, "radiating_dof")
    name = names[choose_dof(names, dof)]
    index = {
        axis: choose_dof(_names(dataset, axis), name)
        for axis in ("radiating_dof", "influenced_dof")
    }
    if "wave_direction" in dataset:
        index["wave_direction"] = choose_heading(
            np.atleast_1d(dataset.wave_direction.values), heading
        )
    if dataset.sizes.get("rho", 1) > 1:
        if rho is None:
            raise ValueError(f"the file has the densities {dataset.rho.values.tolist()}. Pass rho=")
        index["rho"] = int(abs(dataset.rho.values - rho).argmin())
    return dataset.isel(index, missing_dims="ignore"), name


def _complex(variable: Any) -> Any:
    if "complex" not in variable.dims:
        return variable
    return variable.sel(complex="re", drop=True) + 1j * variable.sel(complex="im", drop=True)


def _constant(dataset: Any, *names: str) -> float | None:
    for name in names:
        if name in dataset and dataset[name].size == 1 and np.isfinite(dataset[name].item()):
            return float(dataset[name].item())
    return None


def from_dataset(
    dataset: Any, dof: object = None, heading: float | None = None, rho: float | None = None
) -> Hull:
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
    dataset, name = _select(dataset, dof, heading, rho)
    columns = [
        dataset.added_mass,
        dataset.radiation_damping,
        sum(_complex(dataset[x]) for x in forces),
    ]
    along = next((name for name in _AXES if name in dataset.dims), None)
    for dimension in {x for column in columns for x in column.dims} - {along}:
        if dataset.sizes[dimension] > 1:
            raise ValueError(
                f"{dimension} has several values, {dataset[dimension].values.tolist()}. Open the "
                f"file with xarray and pass dataset.sel({dimension}=...) as the source"
            )

    stiffness = _constant(dataset, "hydrostatic_stiffness")
    if "hydrostatic_S" in dataset.dims and name.lower() in _OLD_STIFFNESS:
        stiffness = _constant(
            dataset.sel(hydrostatic_S=_OLD_STIFFNESS[name.lower()]), "hydrostatic_stiffness"
        )
    mass = _constant(dataset, "inertia_matrix")
    if friction := _constant(dataset, "friction"):
        warnings.warn(
            f"the dataset's friction of {friction:.4g} is not part of a Body; "
            "add friction/gear_ratio² to the PTO's damping",
            stacklevel=4,
        )
    scale = 1.0
    if rho is not None:
        if (own := _constant(dataset, "rho")) is None:
            raise ValueError(
                f"rho={rho:g} cannot rescale a file that does not state its own density"
            )
        scale = rho / own
    added_mass, damping, force = (scale * np.ravel(column.values) for column in columns)
    return Hull(
        _omega(dataset, axis),
        added_mass,
        damping,
        np.conj(force),  # Capytaine's time goes as exp(−jωt)
        None if mass is None else scale * mass,
        None if stiffness is None else scale * stiffness,
        contents,
    )
