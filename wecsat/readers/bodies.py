"""`read_body`: recognise a hydrodynamics file, and make a `Body` of what its reader finds."""

import os
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from .. import _checks as check
from .._checks import Numbers
from ..body import Body
from . import _netcdf, _table, _text, _wamit
from ._hull import Hull


def read_body(
    source: Any,
    *,
    dof: str | int | None = None,
    heading: float | None = None,
    mass: Numbers = None,
    stiffness: Numbers = None,
    rho: float | None = None,
    length_scale: float | None = None,
    gravity: float | None = None,
) -> Body:
    """Read one degree of freedom of a hull. Any others in the file are held fixed.

    Parameters
    ----------
    source
        The path of a Capytaine or WecOptTool NetCDF file, of WAMIT's ``.1``, ``.3`` or ``.hst``
        file, or of a CSV table; or an xarray dataset.
    dof
        The degree of freedom, by name or WAMIT mode number. Needed if there are several.
    heading
        The wave's direction, in rad. Needed if there are several.
    mass, stiffness
        In kg and N/m. They supply what the file lacks, or override what it has.
    rho
        The water's density, in kg/m³. WAMIT needs it. A NetCDF body is rescaled to it.
    length_scale, gravity
        WAMIT's ULEN (m) and GRAV (m/s²). The defaults are 1, with a warning, and 9.81.
    """
    scales = {"rho": rho, "length_scale": length_scale, "gravity": gravity}
    options: dict[str, Any] = {} if dof is None else {"dof": dof}
    for name, value in (scales | {"heading": heading}).items():
        if value is not None:
            number = (check.positive if name in scales else check.real)(name, value)
            if number.ndim:
                raise ValueError(f"{name} must be one number; got {value}")
            options[name] = float(number)
    is_path = isinstance(source, str | os.PathLike)
    if not is_path and not hasattr(source, "data_vars"):
        raise TypeError(
            f"source must be a path or an xarray dataset; got a {type(source).__name__}"
        )
    label = Path(source).name if is_path else "the dataset"
    try:
        hull = _read(Path(source).expanduser() if is_path else source, options)
        return _body(hull, label, mass, stiffness)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None


def _read(source: Any, options: dict[str, Any]) -> Hull:
    def only(kind: str, *names: str) -> dict[str, Any]:
        for name in options.keys() - names:
            raise ValueError(f"{name}={options[name]!r} does not apply to {kind}; leave it out")
        return options

    if not isinstance(source, Path):
        return _netcdf.from_dataset(source, **only("a dataset", "dof", "heading", "rho"))
    if _wamit.recognises(source):
        return _wamit.read(source, **options)
    if _netcdf.recognises(_text.start(source)):
        return _netcdf.read(source, **only("a NetCDF file", "dof", "heading", "rho"))
    if source.suffix.lower() == ".nc":
        raise ValueError("this is not a NetCDF 3 or 4 file: it does not start as one")
    hull = _table.read(source)
    only("a table, which has one degree of freedom in SI units")
    return hull


def _body(hull: Hull, label: str, mass: Numbers, stiffness: Numbers) -> Body:
    given = {
        "mass": hull.mass if mass is None else mass,
        "stiffness": hull.stiffness if stiffness is None else stiffness,
    }
    if missing := [name for name, value in given.items() if value is None]:
        raise ValueError(
            f"the file gives no {' or '.join(missing)}; it has {hull.contents}. "
            f"Pass {' and '.join(name + '=' for name in missing)}"
        )
    wave = (hull.omega != 0) & (hull.omega != np.inf)  # the two limits are not waves
    sound = wave & np.isfinite(hull[:4]).all(axis=0)
    if not sound.any():
        raise ValueError("no frequency has numbers for all of added mass, damping and excitation")
    if dropped := np.sum(wave & ~sound):
        message = f"{label}: dropped {dropped} of {wave.sum()} rows with NaN or missing values"
        warnings.warn(message, stacklevel=3)
    # A row that stands twice says nothing new. One that disagrees with its twin is refused below.
    rows = np.unique(np.array(hull[:4])[:, sound], axis=1)
    omega, added_mass, damping = rows[:3].real
    return Body(omega=omega, added_mass=added_mass, damping=damping, excitation=rows[3], **given)
