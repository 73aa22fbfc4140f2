"""The sign of time in a file's phases, which the forces in long waves give away.

Both signs are in use, and with several motions the wrong one changes the power. Each clue here is
a ratio of two forces on one body, so it is the same wherever that body stands along the wave.
"""

import numpy as np

from .._arrays import Bool
from ..model.structure import Structure
from .hull import CONVENTIONS, Hull

_NAMES = dict(zip(CONVENTIONS, ("exp(+jωt)", "exp(−jωt)"), strict=True))
_MATTERS = 0.005  # the share by which the other sign must change the power, to be worth a word


def _verdict(plus: Bool, minus: Bool) -> int:
    """Return 1 or −1 where nearly all the rows agree on a sign, and otherwise 0."""
    needed = max(2, 0.7 * plus.size)
    return int(plus.sum() >= needed) - int(minus.sum() >= needed)


def _by_diffraction(hull: Hull, heading: int, rotations: bool) -> list[int]:
    """Compare the diffraction force with that of the undisturbed wave.

    A fixed body in a long wave feels the radiation force of the water's motion past it, which goes
    as A − jB/ω under exp(+jωt). Divided by that, the diffraction force is in line with the other.
    """
    alike = [i for i, dof in enumerate(hull.dofs) if (dof.rotates or not dof.motion) == rotations]
    if hull.incident is None or not alike:
        return []
    size = abs(np.nan_to_num(hull.incident[:, heading])).max(axis=0)
    own = [i for i in alike if size[i] >= 0.01 * size[alike].max()]
    incident = hull.incident[:, heading, own]
    scattered = hull.excitation[:, heading, own] - incident
    inertia = (hull.added_mass - 1j * hull.damping / hull.omega[:, None, None])[:, own][..., own]
    inverse = np.linalg.pinv(np.nan_to_num(inertia))
    plus, minus = (
        abs(np.angle((np.einsum("fij,fj->fi", x, scattered) / incident) ** 2))
        for x in (inverse, inverse.conj())
    )
    votes = []
    for i, term in enumerate(np.einsum("fii->if", inertia)):
        angle, rising = -np.angle(term), hull.omega <= hull.omega[term.imag.argmin()]
        rows = np.flatnonzero((angle > 3e-3) & (angle < 0.5) & rising)
        one, other = (x[rows[: max(4, rows.size // 2)], i] for x in (plus, minus))
        votes.append(_verdict(one < 0.5 * other, other < 0.5 * one))
    # One motion among several may be misled by its neighbours, so it needs a second voice.
    return votes * (2 if len(votes) == 1 else 1)


def _by_heave(hull: Hull, heading: int) -> list[int]:
    """Compare each body's force along the wave with its force in heave.

    The first follows the water's acceleration, a quarter period before the crest. The second is
    upward at the crest on a float, and downward on a body under water. On a float it stays as the
    waves lengthen and the first dies away, and under water both die away.
    """
    angle, votes = hull.headings[heading], []
    force = {dof.number: hull.excitation[:, heading, i] for i, dof in enumerate(hull.dofs)}
    for i, number in ((i, x.number or 0) for i, x in enumerate(hull.dofs) if x.heaves):
        shares = {number - 2: np.cos(angle), number - 1: np.sin(angle)}
        along = [force[n] * np.sign(x) for n, x in shares.items() if n in force and abs(x) > 0.7]
        if not along or hull.omega.size < 3:
            continue
        ratio = along[0] / force[number]
        step = np.diff(np.log(hull.omega))
        growth, trend = (np.diff(np.log(abs(x))) / step for x in (along[0], ratio))
        # The waves are long for as long as the force along them keeps growing with frequency.
        rows = np.flatnonzero(np.cumprod(growth > 0.6))
        rows = rows[: max(2, rows.size // 3)]
        # A base on the sea bed keeps its force too, but downward, and has no stiffness.
        grounded = hull.stiffness[i, i] < 0.1 * abs(force[number][0])
        afloat = np.where(trend > 0.7, int(not grounded), np.where(trend < 0.2, -1, 0))
        lead = (np.sin(np.angle(ratio[:-1])) * afloat)[rows]
        votes.append(_verdict(lead > 0.8, lead < -0.8))
    return votes


def _evidence(hull: Hull) -> int:
    """Return 1 if time surely goes as exp(+jωt) in this hull, −1 if surely not, and otherwise 0."""
    hull, headings = hull.in_waves(), range(hull.excitation.shape[1])
    if not hull.omega.size:
        return 0
    with np.errstate(all="ignore"):
        votes = [x for h in headings for x in _by_diffraction(hull, h, rotations=False)]
        votes += [x for h in range(hull.headings.size) for x in 2 * _by_heave(hull, h)]
        if not any(votes):
            votes = [x for h in headings for x in _by_diffraction(hull, h, rotations=True)]
    return int(np.sign(sum(votes))) * (abs(sum(votes)) > max(1, 0.4 * np.count_nonzero(votes)))


def oriented(hull: Hull, stated: str | None) -> tuple[Hull, str]:
    """Return the hull with time as exp(+jωt), and what to say if that choice should matter.

    The caller's word comes first, then the physics, and then the habit of the file's program.
    """
    usual, other = CONVENTIONS if hull.convention == "plus" else CONVENTIONS[::-1]
    shown = {1: usual, -1: other, 0: None}[_evidence(hull)]
    taken, note = stated or shown or usual, ""
    if shown and shown != taken:
        note = (
            f"time_convention={stated!r} is used, but its forces in long waves show that time goes "
            f"as {_NAMES[shown]} in it; pass time_convention={shown!r}"
        )
    elif not stated and taken != usual and hull.convention_fixed:
        note = (
            f"its forces in long waves show that time goes as {_NAMES[taken]} in it, against the "
            f"rule of its format, and it is read so; pass time_convention={taken!r} to confirm that"
        )
    elif not (stated or shown or hull.convention_fixed):
        note = (
            f"neither it nor its forces show the sign of time, so {_NAMES[usual]} is taken; pass "
            "time_convention='minus' (as Capytaine and Nemoh write it) or 'plus' (as WecOptTool "
            "and WAMIT do)"
        )
    return (hull if taken == usual else hull._replace(excitation=hull.excitation.conj())), note


def effect(whole: Structure) -> str:
    """Say how far the other sign of time would change the power, or "" if hardly at all."""
    omega, force = np.reshape(np.asarray(whole.omega), (-1, 1, 1)), whole.excitation
    reactance = omega * (whole.mass + whole.added_mass) - whole.stiffness / omega
    response = np.linalg.pinv(whole.damping + 1j * reactance) @ whole.port
    # The square of the port's free velocity, to which the power is proportional.
    one, other = (abs(np.sum(response * x, axis=1)) ** 2 for x in (force, force.conj()))
    larger = np.maximum(one, other)
    most = np.max(abs(one - other) / (larger + 0.01 * np.median(larger) + 1e-300))
    return f"The choice changes the power by up to {100 * most:.0f} %" * bool(most > _MATTERS)
