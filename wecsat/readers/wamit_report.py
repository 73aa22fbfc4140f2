"""WAMIT's formatted report (.out), which holds what its numeric files do and the run's scales."""

import re

import numpy as np

from . import text, wamit
from .hull import Hull, Request, displaced_by, require_si

#: The parts of a `Request` that apply.
OPTIONS = ("heading", "rho", "length_scale", "gravity")

_NUMBER = r"([-+]?[\d.]+(?:[EeDd][-+]?\d+)?)"
_RADIATION = "ADDED-MASS AND DAMPING"
_FORCES = ("HASKIND EXCITING", "DIFFRACTION EXCITING")


def recognises(content: str) -> bool:
    return any(title in content for title in (_RADIATION, *_FORCES, "Volumes (VOLX"))


def _stated(content: str, label: str, name: str, given: float | None) -> float:
    found = re.search(rf"{label}:\W*?{_NUMBER}", content)
    if found is None:
        raise ValueError(f"this WAMIT report does not state its {label.lower()}")
    value = float(found[1])
    if given is not None and not np.isclose(given, value, rtol=1e-3):
        raise ValueError(f"{name}={given:g} is not the report's own {value:g}; leave it out")
    return value


def read(content: str, request: Request) -> Hull:
    rows = text.rows(content)
    tables: dict[str, list[tuple[float, ...]]] = {name: [] for name in (_RADIATION, *_FORCES)}
    block, period, heading = "", 0.0, 0.0
    for row in rows:
        line = " ".join(row.cells)
        if line.startswith("Wave period"):
            found = re.match(rf"Wave period \(sec\) ?= ?{_NUMBER}", line)
            block, period = "", float(found[1]) if found else 0.0
        elif line.startswith("Wave Heading") and block in _FORCES:
            heading = text.numbers(row._replace(cells=line.partition(":")[2].split()), 1)[0]
        elif not row.cells[0].lstrip("-").isdigit():
            if row.cells[0] != "I" and not line.startswith("--"):
                block = next((name for name in tables if line.startswith(name)), "")
        elif block == _RADIATION and period:
            tables[block].append((period, *text.numbers(row, 4)))
        elif block and period:
            mode, size, phase = text.numbers(row, 3)
            force = size * np.exp(1j * np.radians(phase))
            tables[block].append((period, heading, abs(mode), size, phase, force.real, force.imag))
    forces = tables[_FORCES[0]] or tables[_FORCES[1]]
    if forces and not tables[_RADIATION]:
        raise ValueError(
            "this WAMIT report has exciting forces, but no added mass and damping at their "
            "periods; solve the radiation problem too, with IOPTN(1) set to 1"
        )
    if not forces:
        raise ValueError("this WAMIT report has no exciting forces; set IOPTN(2) or (3) to 1")

    # Each body states its volume, and the upper triangle of its stiffness from C(3,3) on.
    head = "\n".join(" ".join(row.cells) for row in rows).partition("Wave period")[0]
    volumes, terms = [], list[tuple[float, ...]]()
    for body, part in enumerate(head.split("Volumes (VOLX")[1:]):
        volumes.append(float(np.median(np.array(re.findall(_NUMBER, part)[:3], float))))
        for row_mode, names, values in re.findall(r"C\((\d)(.*\)):(.*)", part):
            for column, value in zip(re.findall(r"(\d)\)", names), values.split(), strict=False):
                pair = 6 * body + int(row_mode), 6 * body + int(column)
                terms.append((*pair, float(value)))
                if column != "6":
                    terms.append((*pair[::-1], float(value)))
    gravity = _stated(head, "Gravity", "gravity", request.gravity)
    require_si(gravity)
    length = _stated(head, "Length scale", "length_scale", request.length_scale)
    radiation = wamit.as_rows(tables[_RADIATION], ".1")
    # Generalised modes stand between the bodies' own, so the report's terms cannot be placed.
    rigid = radiation["mode"].max(initial=0) <= 6 * len(volumes)
    depth = re.search(rf"Water depth:\W*?(?:{_NUMBER}|infinite)", head)
    hull = wamit.assemble(
        radiation,
        wamit.as_rows(forces, ".3"),
        wamit.as_rows(terms, ".hst") if rigid else None,
        request._replace(gravity=gravity, length_scale=length, first_column="period"),
    )
    # Past a lone body's six motions, the modes are generalised ones.
    known = 6 * len(volumes) if rigid else 6
    dofs = [x._replace(guessed=(x.number or 0) > known) for x in hull.dofs]
    hull = hull._replace(
        dofs=[x._replace(motion="") if x.guessed and len(volumes) == 1 else x for x in dofs],
        depth=(abs(float(depth[1] or "inf")) or None) if depth else None,
        displaced=displaced_by(hull.dofs, volumes) if rigid else None,
        contents="added mass, damping and excitation" + ", and hydrostatics" * bool(rigid),
    )
    # A run with its own mass matrix states a density, which may be in tonnes or a mere 1.
    found = re.search(rf"Water density:\W*?{_NUMBER}", head)
    rho = float(found[1]) if found else 0.0
    rho *= 1000 if 1 < rho < 1.1 else 1
    return hull.at_density(rho) if 990 < rho < 1100 else hull
