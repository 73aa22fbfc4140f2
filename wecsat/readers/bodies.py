"""`read_body` and `read_structure`: recognise a hydrodynamics file, and pass it to its reader."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._arrays import RealLike
from ..model.body import Body
from ..model.structure import Structure
from . import aqwa, bemio, hdf, nemoh, netcdf, table, text, wamit, wamit_report
from .hull import CONVENTIONS, Choice, Hull, Request, choose_dof
from .modes import to_body, to_structure

if TYPE_CHECKING:
    import xarray

_VIA_BEMIO = "convert it to .h5 with WEC-Sim's BEMIO or with BEMRosetta"
_MESH = "a mesh, which holds no coefficients; run a program such as Capytaine on it"
_NOT_READ = {
    ".lis": f"AQWA's listing; pass the same run's .AH1 file (the option AHD1), or {_VIA_BEMIO}",
    ".hyd": "AQWA's binary database; pass the .AH1 file of the same run (the option AHD1)",
    ".mat": "a MATLAB file; if it holds BEMIO's structure, write that to .h5 with writeBEMIOH5",
    ".owr": "OrcaWave's results; export them, and save one mode as a table",
    ".sif": "a Sesam interface file; have Wadam write WAMIT's files, or save one mode as a table",
    ".4": "WAMIT's file of motions; pass the .1 or the .out file of the same run",
    **dict.fromkeys((".pot", ".frc", ".p2f"), "an input to WAMIT; pass the run's .1 or .out file"),
    **dict.fromkeys((".gdf", ".stl", ".msh"), _MESH),
}


def read_body(
    source: "str | os.PathLike[str] | xarray.Dataset",
    *,
    dof: Choice = None,
    heading: float | None = None,
    mass: RealLike | None = None,
    stiffness: RealLike | None = None,
    rho: float | None = None,
    length_scale: float | None = None,
    gravity: float | None = None,
    first_column: str | None = None,
    drag: RealLike = 0.0,
    depth: float | None = None,
    rotation: bool | None = None,
    time_convention: str | None = None,
) -> Body:
    """Read one way in which a hull moves. Any others in the file are held fixed.

    It warns of numbers that cannot be true of any hull, and names their likely cause.

    Parameters
    ----------
    source
        An xarray dataset, or the path of a Capytaine or WecOptTool NetCDF file, a BEMIO ``.h5``,
        WAMIT's ``.out`` or its ``.1`` with the files beside it, a Nemoh folder, AQWA's ``.AH1``,
        or a CSV table.
    dof
        The degree of freedom, by name or number, if there are several. Or a mode shape, which
        gives each one's motion for a unit of the mode: ``{"Surge": 5, "Pitch": 1}`` is a rotation
        about a hinge 5 m below the file's reference point.
    heading
        The wave's direction, in rad. Needed if there are several.
    mass, stiffness
        In kg and N/m, or for a rotation kg m² and N m/rad. They supply what the file lacks, or
        override what it has.
    rho
        The water's density, in kg/m³. WAMIT needs it. Other bodies are rescaled to it.
    length_scale, gravity
        WAMIT's ULEN (m) and GRAV (m/s²), if the file does not hold them. The defaults are 1, with
        a warning, and 9.81. HAMS has no length scale.
    first_column
        What starts each row of WAMIT's or HAMS's numeric files: "period", "omega", "frequency"
        (Hz), "wavenumber" (times the length scale) or "wavelength". By default it is the period,
        and a file in which it cannot be is refused.
    drag
        As in `Body`.
    depth
        In m, for numeric files and tables, which do not hold it. Without it, a wavenumber or a
        wavelength is that of deep water.
    rotation
        Whether results show rad and N m, where the file does not say. It changes no number.
    time_convention
        "plus" if the file's phases go as exp(+jωt), or "minus". By default the forces decide, or
        failing that the habit of the file's program.
    """
    request = _request(heading, rho, length_scale, gravity, first_column, depth, time_convention)
    with _opened(source, request) as (label, hull):
        if not isinstance(dof, Mapping):  # of two things missing, ask for this one first
            choose_dof(hull.dofs, dof)
        hull = hull.at_density(request.rho)
        return to_body(
            hull, request, label, dof, mass=mass, stiffness=stiffness, drag=drag, rotation=rotation
        )


def read_structure(
    source: "str | os.PathLike[str] | xarray.Dataset",
    *,
    port: RealLike,
    dofs: Sequence[Choice] | None = None,
    heading: float | None = None,
    mass: RealLike | None = None,
    stiffness: RealLike | None = None,
    drag: RealLike = 0.0,
    rho: float | None = None,
    length_scale: float | None = None,
    gravity: float | None = None,
    first_column: str | None = None,
    depth: float | None = None,
    rotation: ArrayLike | None = None,
    time_convention: str | None = None,
) -> Structure:
    """Read several coupled ways in which a hull moves. Any others in the file are held fixed.

    `dofs` lists them, each as `read_body`'s `dof`; by default it is all that the file has. `port`,
    `mass`, `stiffness` and `drag` are as in `Structure`, and `rotation` is a list, all in that
    order of `dofs`. The rest is as in `read_body`. Here the sign of time changes the power, so a
    warning asks for `time_convention` if the file leaves it in doubt.
    """
    if dofs is not None and (isinstance(dofs, str | Mapping) or not np.iterable(dofs)):
        raise TypeError(f"dofs must be a list of degrees of freedom; got {dofs!r}")
    request = _request(heading, rho, length_scale, gravity, first_column, depth, time_convention)
    with _opened(source, request) as (label, hull):
        chosen: list[Choice] = list([dof.name for dof in hull.dofs] if dofs is None else dofs)
        return to_structure(
            hull.at_density(request.rho),
            request,
            label,
            chosen,
            port=port,
            mass=mass,
            stiffness=stiffness,
            drag=drag,
            rotation=rotation,
        )


def _request(
    heading: float | None,
    rho: float | None,
    length_scale: float | None,
    gravity: float | None,
    first_column: str | None,
    depth: float | None,
    time_convention: str | None,
) -> Request:
    return Request(
        rho=_one_number("rho", rho),
        length_scale=_one_number("length_scale", length_scale),
        gravity=_one_number("gravity", gravity),
        heading=_one_number("heading", heading, signed=True),
        first_column=first_column
        and check.choice("first_column", first_column, wamit.FIRST_COLUMNS),
        depth=np.inf if np.array_equal(depth or 0, np.inf) else _one_number("depth", depth),
        time_convention=None
        if time_convention is None
        else check.choice("time_convention", time_convention, CONVENTIONS),
    )


@contextmanager
def _opened(
    source: "str | os.PathLike[str] | xarray.Dataset", request: Request
) -> Iterator[tuple[str, Hull]]:
    """Read a source's matrices, and put its name to any complaint about them."""
    if isinstance(source, str | os.PathLike):
        label, source = Path(source).name, Path(source).expanduser()
    elif hasattr(source, "data_vars"):
        label = "the dataset"
    else:
        raise TypeError(
            f"source must be a path or an xarray dataset; got a {type(source).__name__}"
        )
    try:
        yield label, _recognise(source, request).without_rounding()
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None


def _one_number(name: str, value: float | None, *, signed: bool = False) -> float | None:
    if value is None:
        return None
    number = (check.real if signed else check.positive)(name, value)
    if number.ndim:
        raise ValueError(f"{name} must be one number; got {value}")
    return float(number)


def _refuse_unused(request: Request, kind: str, used: tuple[str, ...]) -> None:
    used += ("time_convention",)
    for name in Request._fields:
        if name not in used and (value := getattr(request, name)) is not None:
            raise ValueError(f"{name}={value!r} does not apply to {kind}; leave it out")


def _recognise(source: "Path | xarray.Dataset", request: Request) -> Hull:
    if not isinstance(source, Path):
        _refuse_unused(request, "a dataset", netcdf.OPTIONS)
        return netcdf.from_dataset(source, request)
    nemoh.refuse_export(source)
    if folder := nemoh.folder_of(source):
        _refuse_unused(request, "a Nemoh run", nemoh.OPTIONS)
        return nemoh.read(folder)
    if wamit.recognises(source):
        return wamit.read(source, request)
    if source.is_dir():
        raise ValueError("this is a folder, and has no Nemoh.cal; name a file in it")
    if (suffix := source.suffix.lower()) in _NOT_READ and source.exists():
        raise ValueError(f"this is {_NOT_READ[suffix]}")
    if hdf.has_groups(source):
        with hdf.opened(source) as file:
            if bemio.recognises(file):
                _refuse_unused(request, "a BEMIO file", bemio.OPTIONS)
                return bemio.read(file, request)
    if hdf.recognises(source):
        _refuse_unused(request, "a NetCDF file", netcdf.OPTIONS)
        return netcdf.from_dataset(hdf.dataset(source), request)
    if suffix in (".nc", ".h5"):
        raise ValueError("this is not a NetCDF 3 or 4 file, nor HDF5: it does not start as one")
    content = text.read(source)
    if wamit_report.recognises(content):
        _refuse_unused(request, "a WAMIT report", wamit_report.OPTIONS)
        return wamit_report.read(content, request)
    if aqwa.recognises(content) or suffix == ".ah1":
        _refuse_unused(request, "an AQWA file", aqwa.OPTIONS)
        return aqwa.read(content, request)
    hull = table.read(content)
    _refuse_unused(request, "a table, which has one degree of freedom in SI units", ("depth",))
    return hull._replace(depth=request.depth)
