"""A table of coefficients: its cells as numbers, and its columns as a hull."""

import re

import numpy as np

from .._arrays import Complex, Real
from . import headings, layout, text
from .hull import Dof, Hull

_CASES = r"dof|mode|degree.of.freedom|heading|(wave.)?direction|beta"


def _omega(columns: dict[str, Real]) -> Real:
    with np.errstate(divide="ignore"):
        found = {
            name: 2 * np.pi / columns[name] if name == "period" else columns[name]
            for name in ("omega", "frequency", "period")
            if name in columns
        }
    first, *others = found
    for name in others:
        if not np.allclose(found[first], found[name], rtol=0.05, equal_nan=True):
            raise ValueError(f"the columns {first} and {name} disagree; keep one of them")
    return found[first]


def _constant(columns: dict[str, Real], name: str) -> float | None:
    values = np.unique([value for value in columns.get(name, ()) if not np.isnan(value)])
    if values.size > 1:
        raise ValueError(
            f"{name} must be the same in every row; got {values[0]:g} and {values[1]:g}"
        )
    return float(values[0]) if values.size else None


def _one_case(header: list[str], rows: list[text.Row]) -> None:
    for index, name in enumerate(header):
        if re.match(rf"({_CASES})(\b|_)", name.casefold()):
            column = [cells[index] for _, cells in rows if index < len(cells) and cells[index]]
            values = list(dict.fromkeys(column))
            if len(values) > 1:
                raise ValueError(
                    f"the column {name!r} has {', '.join(values[:12])}; keep the rows of one"
                )


def _excitation(columns: dict[str, Real]) -> Complex | None:
    if len(columns.keys() & {"real", "imaginary"}) == 1:
        raise ValueError("the columns excitation_re and excitation_im must come together")
    if "real" in columns:
        return columns["real"] + 1j * columns["imaginary"]
    if "excitation" not in columns:
        return None
    if "phase" in columns:
        return columns["excitation"] * np.exp(1j * columns["phase"])
    return columns["excitation"].astype(complex)


def read(content: str) -> Hull:
    header, rows, delimiter = layout.parse(content.splitlines())
    _one_case(header, rows)
    known = {
        index: headings.meaning(name)
        for index, name in enumerate(header)
        if headings.recognised(name)
    }
    mark = layout.decimal_mark(
        [(number, cells[i]) for number, cells in rows for i in known], delimiter
    )
    columns: dict[str, Real] = {}
    for index, (name, scale) in known.items():
        if name in columns:
            raise ValueError(f"two columns give {name}; keep one of them")
        columns[name] = scale * np.array(
            [layout.number(cells[index], mark, n, header[index]) for n, cells in rows]
        )
    if "phase" in columns and np.isnan(columns["phase"]).all():
        del columns["phase"]
    if "period" in columns:  # WAMIT writes −1 for an infinite period
        columns["period"][columns["period"] == -1] = np.inf

    excitation = _excitation(columns)
    contents = "the columns " + ", ".join(repr(name) for name in header if name)
    missing = [name for name in ("added_mass", "damping") if name not in columns]
    if not columns.keys() & {"omega", "frequency", "period"}:
        missing.insert(0, "omega, frequency or period")
    if excitation is None:
        missing.append("excitation")
    if missing or excitation is None:
        raise ValueError(
            f"there is no column of {', nor of '.join(missing)}; the file has {contents}"
        )
    return Hull(
        dofs=[Dof("the table", None, "")],
        omega=_omega(columns),
        added_mass=columns["added_mass"][:, None, None],
        damping=columns["damping"][:, None, None],
        headings=np.empty(0),
        excitation=excitation[:, None, None],
        mass=np.array([[_constant(columns, "mass")]], float),
        stiffness=np.array([[_constant(columns, "stiffness")]], float),
        contents=contents,
        rho=None,
        remedy="Check the unit of each column, and that the force is an amplitude for each metre "
        "of wave amplitude. A measured damping holds friction too, and may promise less",
    )
