"""What every reader of hydrodynamics finds: a file's matrices, and how to choose among them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from .. import _checks as check
from .._arrays import Complex, Real
from ..model.structure import ROUNDING

MOTIONS = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
#: The `rho` of a file that gives its numbers for each unit of density, and does not state that.
PER_DENSITY = 1.0
#: The sign in exp(±jωt).
CONVENTIONS = ("plus", "minus")

#: A degree of freedom by name or number, or a mode shape: several, each with its share.
Choice: TypeAlias = str | int | Mapping[str, float] | Mapping[int, float] | None


class Request(NamedTuple):
    """What the caller of `read_body` says about a file. None stands for nothing said."""

    heading: float | None
    rho: float | None
    length_scale: float | None
    gravity: float | None
    first_column: str | None
    depth: float | None
    time_convention: str | None


class Dof(NamedTuple):
    """A degree of freedom. Its `number` counts six for each body, from 1, as WAMIT does."""

    name: str
    number: int | None
    motion: str  # one of MOTIONS, or "" if it is no rigid motion along an axis
    guessed: bool = False  # WAMIT's mode 9 is a second body's heave, or else a way of bending

    @classmethod
    def rigid(cls, body: str, number: int) -> "Dof":
        motion = MOTIONS[(number - 1) % 6]
        return cls(f"{body}__{motion}" if body else motion, number, motion)

    @property
    def rotates(self) -> bool:
        return self.motion in MOTIONS[3:]

    @property
    def certain(self) -> bool:
        """Whether the file says which motion this is."""
        return bool(self.motion) and not self.guessed

    @property
    def heaves(self) -> bool:
        return self.certain and self.motion == "Heave"

    @property
    def body(self) -> int:
        return ((self.number or 1) - 1) // 6


class Hull(NamedTuple):
    """A file's matrices in SI units, with time as exp(+jωt). NaN stands for what it lacks."""

    dofs: list[Dof]
    omega: Real
    added_mass: Real  # by frequency, force and motion
    damping: Real
    headings: Real  # in rad; empty if the file does not say
    excitation: Complex  # by frequency, heading and force
    mass: Real
    stiffness: Real
    contents: str  # what the file has, for a message about what it lacks
    rho: float | None  # the density for which the numbers hold
    displaced: Real | None = None  # for each translation, the mass of water that its body displaces
    notes: tuple[str, ...] = ()  # what to warn of, if the file is otherwise sound
    depth: float | None = None  # infinite for deep water, and None if the file does not say
    incident: Complex | None = None  # the Froude–Krylov part of the excitation
    convention: str = "plus"  # the sign of time that the reader took the file to have
    convention_fixed: bool = True  # whether the file's format leaves no doubt of that
    weighed: bool = False  # whether the mass is the user's own, and not a program's default
    remedy: str = (  # what to do if its force and damping disagree
        "The file may hold another quantity, such as the motion, in place of the force, or be in "
        "other units. No argument mends that: check the run, and write the file again"
    )

    def in_waves(self) -> "Hull":
        """Keep the frequencies that are waves and have numbers, once each and rising."""
        known = np.isfinite(self.excitation).any(axis=(1, 2)) & np.isfinite(self.omega)
        rows = np.flatnonzero(known & (self.omega > 0) & np.isfinite(self.damping).any(axis=(1, 2)))
        rows = rows[np.unique(self.omega[rows], return_index=True)[1]]
        return self._replace(
            omega=self.omega[rows],
            added_mass=self.added_mass[rows],
            damping=self.damping[rows],
            excitation=self.excitation[rows],
            incident=None if self.incident is None else self.incident[rows],
        )

    def without_rounding(self) -> "Hull":
        """Give a motion that has no stiffness exactly none, and not a trace below zero."""
        own, turns = np.nan_to_num(np.diag(self.stiffness)), [x.rotates for x in self.dofs]
        size = np.fmax.reduce(abs(self.in_waves().excitation), axis=(0, 1), initial=0)
        size = np.maximum(size, np.max(abs(own) * np.equal.outer(turns, turns), axis=1))
        free = (own <= 0) & (own > -ROUNDING * size)
        trace = abs(self.stiffness) < ROUNDING * np.sqrt(np.outer(size, size))
        return self._replace(stiffness=np.where(trace & (free | free[:, None]), 0, self.stiffness))

    def at_density(self, rho: float | None) -> "Hull":
        """Rescale everything, the mass included, to water of this density."""
        if rho is None and self.rho == PER_DENSITY:
            raise ValueError(
                "its numbers have no dimensions, and it does not hold the water's density. "
                "Pass rho= (1025 for sea water)"
            )
        if rho is None:
            return self
        if self.rho is None:
            raise ValueError(
                f"rho={rho:g} cannot rescale a file that does not state its own density"
            )
        scale = rho / self.rho
        return self._replace(
            added_mass=scale * self.added_mass,
            damping=scale * self.damping,
            excitation=scale * self.excitation,
            incident=None if self.incident is None else scale * self.incident,
            mass=scale * self.mass,
            stiffness=scale * self.stiffness,
            displaced=None if self.displaced is None else scale * self.displaced,
            rho=rho,
        )


class ModeShape(NamedTuple):
    """The degrees of freedom that move, and how far each goes for a unit of the mode."""

    rows: list[int]
    share: Real
    dofs: list[Dof]

    @classmethod
    def of(cls, hull: Hull, choice: Choice) -> "ModeShape":
        parts: list[tuple[str | int | None, float]]
        parts = list(choice.items()) if isinstance(choice, Mapping) else [(choice, 1.0)]
        share = check.real("dof's shares", [share for _, share in parts])
        index = [choose_dof(hull.dofs, dof) for dof, _ in parts]
        if share.ndim != 1 or not share.any() or len(set(index)) < len(index):
            raise ValueError(
                f"dof={choice!r} must name each degree of freedom once, with a number for each, "
                "and not all zero"
            )
        index = [i for i, part in zip(index, share, strict=True) if part]
        return cls(index, share[share != 0], [hull.dofs[i] for i in index])

    @classmethod
    def single(cls, hull: Hull, index: int) -> "ModeShape":
        return cls([index], np.ones(1), [hull.dofs[index]])

    def project(self, matrix: Real) -> Real:
        return matrix[..., self.rows, :][..., self.rows] @ self.share @ self.share

    def force(self, excitation: Complex) -> Complex:
        return excitation[..., self.rows] @ self.share

    @property
    def rotates(self) -> bool:
        return any(dof.rotates for dof in self.dofs)

    @property
    def hinged(self) -> bool:
        return self.rotates and not all(dof.rotates for dof in self.dofs)


def unknown(size: int) -> Real:
    """Return a matrix of which a file says nothing."""
    return np.full((size, size), np.nan)


def displaced_by(dofs: Sequence[Dof], masses: Sequence[float]) -> Real:
    """Spread each body's displaced mass over its translations."""
    return np.array(
        [
            masses[(dof.number - 1) // 6] if dof.number and dof.motion in MOTIONS[:3] else np.nan
            for dof in dofs
        ]
    )


def require_si(gravity: float) -> None:
    if not 9.7 < gravity < 9.9:
        raise ValueError(f"gravity is {gravity:g}, so the run was not in metres; repeat it in SI")


def choose_dof(dofs: Sequence[Dof], dof: str | int | None) -> int:
    """Return the index of a degree of freedom, by its name in any letter case or by its number."""
    if dof is None and len(dofs) == 1:
        return 0
    word = str(dof).casefold()
    for fits in (
        lambda x: x.name == dof,
        lambda x: x.name.casefold() == word,
        lambda x: str(x.number) == word,
        # Modes that have only numbers take the names of the first body's.
        lambda x: x.motion.casefold() == word and (not x.name.isdigit() or x.number <= 6),
    ):
        matches = [index for index, x in enumerate(dofs) if dof is not None and fits(x)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            break
    problem = "there are several degrees of freedom"
    if dof is not None:
        problem = f"dof={dof!r} " + ("fits several" if matches else "is not there")
    raise ValueError(
        f"{problem}; the file has {', '.join(repr(x.name) for x in dofs)}. Pass dof= to choose "
        "one, and the others are held fixed"
    )


def choose_heading(headings: Real, heading: float | None) -> int:
    """Return the index of a wave heading, given in radians."""
    if not len(headings) or (heading is None and len(headings) == 1):
        return 0
    if heading is not None:
        gaps = abs(np.angle(np.exp(1j * (headings - heading))))
        if gaps.min() < 1e-3:
            return int(gaps.argmin())
    listing = ", ".join(f"{angle:.4f} ({np.degrees(angle):.4g}°)" for angle in headings)
    problem = (
        "there are several wave headings"
        if heading is None
        else f"heading={heading:g} is not there"
    )
    raise ValueError(f"{problem}; the file has {listing}. Pass heading= in radians to choose one")
