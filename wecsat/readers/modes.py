"""The one path from a file's matrices to a `Body` or a `Structure`: project them on mode shapes."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as check
from .._arrays import Bool, Real, RealLike
from ..model.body import Body
from ..model.structure import Structure
from . import phases, physics
from .hull import Choice, Hull, ModeShape, Request, choose_heading

_HINGE = (
    "A file's rotations are about its own reference point, often the centre of gravity. For a "
    "flap whose hinge is h below that point, pass the mode shape dof={'Surge': h, 'Pitch': 1}, "
    "with mass= and stiffness= about the hinge"
)
_PLACEHOLDER = 1.25  # a floating body's mass is within this factor of the water that it displaces
_TETHERED = 5.0  # and one that is tethered, or rests on something, within this


def _mass(hull: Hull, shape: ModeShape, notes: list[str]) -> Real:
    """Return the file's mass, or else that of the water which a free float displaces."""
    stated = shape.project(hull.mass)
    if hull.displaced is None:
        return stated
    displaced = shape.project(np.diag(hull.displaced))
    if np.isnan(stated) and displaced > 0:
        notes.append(
            f"the file gives no mass, so that of the displaced water is taken, {displaced:,.0f} "
            "kg, as for a body that floats freely; pass mass="
        )
        return displaced
    if hull.weighed:  # it may be tethered, or carry ballast
        if displaced > 0 and not displaced / _TETHERED < stated < displaced * _TETHERED:
            notes.append(
                f"its mass of {stated:,.0f} kg may be a placeholder or in another unit, since the "
                f"hull displaces {displaced:,.0f} kg; pass mass="
            )
    elif displaced > 0 and (stated > _PLACEHOLDER * displaced or displaced > _PLACEHOLDER * stated):
        raise ValueError(
            f"its mass of {stated:,.0f} kg looks like a placeholder, since the hull displaces "
            f"{displaced:,.0f} kg. Pass mass="
        )
    return stated


def _sound(omega: Real, finite: Bool, notes: list[str]) -> Bool:
    """Tell which rows to keep."""
    wave = (omega != 0) & (omega != np.inf)  # the two limits are not waves
    sound = wave & finite
    if not sound.any():
        raise ValueError("no frequency has numbers for all of added mass, damping and excitation")
    if dropped := np.sum(wave & ~sound):
        notes.append(f"dropped {dropped} of {wave.sum()} rows with NaN or missing values")
    return sound


def _taken(mass: RealLike | None, stiffness: RealLike | None) -> list[str]:
    """Name those that the caller leaves to the file."""
    return ["mass"] * (mass is None) + ["stiffness"] * (stiffness is None)


def _warn(label: str, notes: list[str]) -> None:
    for note in notes:
        warnings.warn(f"{label}: {note}", stacklevel=4)


def to_body(
    hull: Hull,
    request: Request,
    label: str,
    dof: Choice,
    *,
    mass: RealLike | None,
    stiffness: RealLike | None,
    drag: RealLike,
    rotation: bool | None,
) -> Body:
    """Make a body of one mode. A `mass` or `stiffness` that is given stands for the file's."""
    shape, notes = ModeShape.of(hull, dof), list(hull.notes)
    # With one motion the sign of time only shifts the waveforms, so a doubt of it needs no word.
    hull, _ = phases.oriented(hull, request.time_convention)
    heading = choose_heading(hull.headings, request.heading)
    excitation = shape.force(hull.excitation[:, heading])
    own_stiffness = shape.project(hull.stiffness)
    if shape.hinged and (mass is None or stiffness is None):
        raise ValueError(
            "a hinge carries forces that the file does not know of, so pass mass= (the moment of "
            "inertia about the hinge) and stiffness= (that of buoyancy less weight about it)"
        )
    if own_stiffness < 0 and stiffness is None:
        hint = _HINGE if shape.rotates else "Pass stiffness="
        raise ValueError(f"stiffness must be zero or positive; got {own_stiffness:.6g}. {hint}")
    if own_stiffness < 0 and shape.rotates and not shape.hinged:
        notes.append(f"the hull is unstable in this rotation, so it may be the wrong one. {_HINGE}")

    found = {
        "mass": _mass(hull, shape, notes) if mass is None else check.positive("mass", mass),
        "stiffness": own_stiffness if stiffness is None else check.real("stiffness", stiffness),
    }
    if missing := [name for name, value in found.items() if np.isnan(value).any()]:
        raise ValueError(
            f"the file gives no {' or '.join(missing)}; it has {hull.contents}. "
            f"Pass {' and '.join(name + '=' for name in missing)}"
        )
    radiation = shape.project(hull.added_mass), shape.project(hull.damping)
    columns = np.array([hull.omega, *radiation, excitation])
    sound = _sound(hull.omega, np.isfinite(columns).all(axis=0), notes)
    # A row that stands twice says nothing new. One that disagrees with its twin is refused below.
    omega, added_mass, damping, excitation = np.unique(columns[:, sound], axis=1)
    body = Body(
        mass=found["mass"],
        stiffness=found["stiffness"],
        omega=omega.real,
        added_mass=added_mass.real,
        damping=damping.real,
        excitation=excitation,
        rotation=shape.rotates if rotation is None else rotation,
        drag=drag,
    )
    least = np.min(body.mass, initial=np.inf, keepdims=True).ravel()
    _warn(label, notes + physics.faults(hull, heading, [shape], least, _taken(mass, stiffness)))
    return body


def _between(matrix: Real, shapes: list[ModeShape]) -> Real:
    """Return the force on each mode from the motion of each."""
    rows = [
        [matrix[..., one.rows, :][..., other.rows] @ other.share @ one.share for other in shapes]
        for one in shapes
    ]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def to_structure(
    hull: Hull,
    request: Request,
    label: str,
    dofs: list[Choice],
    *,
    port: RealLike,
    mass: RealLike | None,
    stiffness: RealLike | None,
    drag: RealLike,
    rotation: ArrayLike | None,
) -> Structure:
    """Make a structure of several modes. A `mass` or `stiffness` stands for the file's."""
    hull, doubt = phases.oriented(hull, request.time_convention)
    shapes, notes = [ModeShape.of(hull, dof) for dof in dofs], list(hull.notes)
    if not shapes or len({(*x.rows, *x.share) for x in shapes}) < len(shapes):
        raise ValueError(
            f"dofs must name at least one degree of freedom, and each once; got {dofs}"
        )
    if check.real("port", port).shape != (len(shapes),):
        raise ValueError(f"port must have one number for each of dofs={dofs}; got {port}")
    bodies = np.array([x.dofs[0].body for x in shapes])
    moves = np.array([not x.rotates for x in shapes])
    turns = ~moves if rotation is None else np.asarray(rotation)
    if turns.dtype != bool or turns.shape not in ((), moves.shape):
        raise ValueError(f"rotation must be True or False for each of dofs={dofs}; got {turns}")
    # A file may leave out terms that must be zero: between bodies, and between translations.
    apart = (bodies[:, None] != bodies) | np.outer(moves, moves) & ~np.eye(len(shapes), dtype=bool)
    found = {}
    for name, own, given in (("mass", hull.mass, mass), ("stiffness", hull.stiffness, stiffness)):
        if given is not None:
            found[name] = check.real(name, given)
            continue
        matrix = _between(own, shapes)
        if name == "mass":
            np.fill_diagonal(matrix, [_mass(hull, shape, notes) for shape in shapes])
        found[name] = np.where(apart & np.isnan(matrix), 0, matrix)
        if np.isnan(found[name]).any() or any(shape.hinged for shape in shapes):
            raise ValueError(
                f"the file gives no {name} for these motions; it has {hull.contents}. Pass {name}="
            )
    heading = choose_heading(hull.headings, request.heading)
    tables = {
        "added_mass": _between(hull.added_mass, shapes),
        "damping": _between(hull.damping, shapes),
    }
    excitation = np.array([x.force(hull.excitation[:, heading]) for x in shapes]).T
    columns = np.hstack([x.reshape(len(x), -1) for x in (hull.omega, *tables.values(), excitation)])
    rows = np.flatnonzero(_sound(hull.omega, np.isfinite(columns).all(axis=1), notes))
    rows = rows[np.unique(columns[rows], axis=0, return_index=True)[1]]
    whole = Structure(
        omega=hull.omega[rows],
        added_mass=tables["added_mass"][rows],
        damping=tables["damping"][rows],
        excitation=excitation[rows],
        mass=found["mass"],
        stiffness=found["stiffness"],
        port=port,
        drag=check.nonnegative("drag", drag),
        rotations=turns,
    )
    notes += physics.faults(hull, heading, shapes, np.diag(whole.mass), _taken(mass, stiffness))
    if doubt and (effect := phases.effect(whole)):
        notes.append(f"{doubt}. {effect}")
    _warn(label, notes)
    return whole
