"""What each reader of hydrodynamics finds, and how it chooses among a file's alternatives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._checks import Numbers


class Hull(NamedTuple):
    """One degree of freedom as a file gives it, in SI units."""

    omega: Numbers
    added_mass: Numbers
    damping: Numbers
    excitation: Numbers
    mass: float | None
    stiffness: float | None
    contents: str  # what the file has, for a message about what it lacks


def choose_dof(names: Sequence[str], dof: object) -> int:
    """Return the index of the named degree of freedom, in any letter case."""
    if dof is None and len(names) == 1:
        return 0
    matches = [i for i, name in enumerate(names) if name == dof] or [
        i for i, name in enumerate(names) if name.casefold() == str(dof).casefold()
    ]
    if len(matches) != 1:
        problem = (
            "there are several degrees of freedom" if dof is None else f"dof={dof!r} is not there"
        )
        raise ValueError(
            f"{problem}; the file has {', '.join(map(repr, names))}. Pass dof= to choose one, "
            "and the others are held fixed"
        )
    return matches[0]


def choose_heading(headings: Numbers, heading: float | None) -> int:
    """Return the index of a wave heading, given in radians."""
    if heading is None and len(headings) == 1:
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
