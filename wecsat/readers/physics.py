"""What must hold of any hull's numbers, whichever program wrote them.

Computed coefficients are rough in weak motions and short waves, and a hull need not be round. So
each check looks where the theory is surest, in long waves, and speaks only of a clear breach.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from .._arrays import Bool, Real
from ..model.waves import GRAVITY, RegularWave
from .hull import Hull, Shape

_RHO = 1025.0  # for a table, which states no density


class Mode(NamedTuple):
    """One motion's coefficients, by rising frequency."""

    name: str  # as a phrase for a message, which is empty if the file has no other motion
    omega: Real
    added_mass: Real
    damping: Real
    force: Real  # the magnitude of the excitation
    heaves: bool

    @classmethod
    def of(cls, hull: Hull, heading: int, shape: Shape) -> "Mode":
        force = abs(shape.force(hull.excitation[:, heading]))
        columns = np.array(
            [hull.omega, shape.project(hull.added_mass), shape.project(hull.damping), force]
        )
        omega, added_mass, damping, force = columns[:, np.isfinite(columns).all(axis=0)]
        heaves = len(shape.dofs) == 1 and shape.dofs[0].heaves
        if not all(dof.certain for dof in shape.dofs) and omega.size > 1:
            # Only a motion that changes the displaced volume keeps its force in the longest waves.
            heaves = abs(force[1] - force[0]) < 0.15 * force[0] * np.log(omega[1] / omega[0])
        names = " with ".join(repr(dof.name) for dof in shape.dofs)
        name = f" in {names}" * (len(hull.dofs) > 1)
        return cls(name, omega, added_mass, damping, force, bool(heaves))

    def at(self, rows: Bool) -> "Mode":
        return self._replace(
            omega=self.omega[rows],
            added_mass=self.added_mass[rows],
            damping=self.damping[rows],
            force=self.force[rows],
        )

    def drift(self, mass: float) -> float:
        """Return how far the force in the longest wave may be from its limit at zero frequency."""
        omega, force = self.omega, self.force
        inertial = omega[0] ** 2 * (mass + abs(self.added_mass[0]))
        if omega.size < 2:
            return float(inertial + force[0])
        return float(max(inertial, abs(force[1] - force[0]) / (omega[1] ** 2 / omega[0] ** 2 - 1)))


def _directivity(mode: Mode, rho: float, depth: Real | float) -> Real:
    """Return the capture width that force and damping promise, times the wavenumber.

    By the Haskind relation its mean over all headings is 1. In long waves it is 1 for heave and at
    most 2 for surge or pitch, whatever the hull's shape. It is higher only for wide or many bodies.
    """
    wave = RegularWave(amplitude=1, period=2 * np.pi / mode.omega)
    width = mode.force**2 / (8 * mode.damping) / wave.energy_flux(depth=depth, rho=rho)
    return width * wave.wavenumber(depth=depth)


class _Haskind(NamedTuple):
    """A mode's directivity in the longest waves that it radiates."""

    least: float
    most: float
    typical: float
    level: bool  # the same at every frequency, as when a unit or a scale is wrong

    @classmethod
    def of(cls, mode: Mode, rho: float, depth: float | None) -> "_Haskind | None":
        smooth = median_filter(mode.damping, 3, mode="nearest")  # without irregular frequencies
        peak = smooth.max(initial=0)
        radiates = mode.damping > max(0.02 * peak, 0)
        rising = radiates & (np.cumsum(smooth > 0.6 * peak) == 0)
        long = rising.sum() >= 3
        rows = rising if long else radiates & (mode.damping > 0.1 * peak)
        if peak <= 0 or not rows.any():
            return None
        shallowest = 3 * _directivity(mode.at(radiates), rho, np.inf).max()
        mode = mode.at(rows)
        # An unknown depth is given the benefit of the doubt: the one that fits best is taken.
        trials = GRAVITY / mode.omega[-1] ** 2 * np.r_[np.inf, np.geomspace(30, 0.01, 40)]
        found = _directivity(mode, rho, trials[:, None] if depth is None else np.array([[depth]]))
        logs = np.log(found + 1e-300)
        best = np.argmin(logs.std(axis=1) + 0.1 * abs(logs.mean(axis=1)))
        outer, level = 0.25 * long, bool(long and logs[best].std() < 0.08)
        return cls(
            least=float(np.quantile(found[0], outer)),
            most=float(min(np.quantile(found[best], 1 - outer), np.inf if depth else shallowest)),
            typical=float(np.median(found[best if level else 0])),
            level=level,
        )


def _haskind(hull: Hull, heading: int, modes: Sequence[Mode], masses: Real) -> Iterator[str]:
    rho = hull.rho or _RHO
    singles = [Mode.of(hull, heading, Shape.single(hull, i)) for i in range(len(hull.dofs))]
    # A fault of the whole file shows most clearly in its strongest heave, be that chosen or not.
    heaves = [x for x in singles if x.heaves and x.omega.size]
    heaves = sorted(heaves, key=lambda x: -np.median(x.damping))[:1]
    for mode, mass in [*((x, 0) for x in heaves), *zip(modes, masses, strict=True)]:
        if (found := _Haskind.of(mode, rho, hull.depth)) is None:
            continue
        least, most, size, level = found
        # A motion that hardly moves the water, such as a sphere's yaw, holds only rounding.
        if np.all(mode.damping * max(least, 1) < 1e-4 * mode.omega * mass):
            continue
        sharp = level and mode.heaves
        others = (_Haskind.of(x, rho, hull.depth) for x in singles)
        # One motion may lie across the waves, and feel nothing of them. All of them cannot.
        unmoved = most < 0.1 and (mode.heaves or all(x.most < 0.1 for x in others if x))
        weak = unmoved or (sharp and most < 0.6)
        if not weak and least <= (1.6 if sharp else 5 if mode.heaves else 8):
            continue
        yield (
            f"its excitation and damping{mode.name} break the Haskind relation: they promise "
            f"{size:.3g} times the power that a heaving hull can absorb from long waves"
            + (". " if mode.heaves else ", where other motions promise up to about 3 times. ")
            + hull.remedy
        )
        return


def _long_waves(
    hull: Hull, heading: int, shapes: Sequence[Shape], taken: Sequence[str]
) -> Iterator[str]:
    """Check that heave's force tends to the file's stiffness, if that or the mass is `taken`."""
    singles = [Shape.single(hull, i) for i in range(len(hull.dofs))]
    modes = {x.rows[0]: Mode.of(hull, heading, x) for x in singles}
    modes = {i: x for i, x in modes.items() if x.heaves and x.omega.size}
    afloat = np.zeros(len(hull.dofs)) if hull.displaced is None else hull.displaced
    masses = np.nan_to_num(np.fmax(np.diag(hull.mass), afloat))
    total = sum(x.force[0] for x in modes.values())
    drifts = {i: x.drift(masses[i]) for i, x in modes.items()}
    for i, mode in modes.items():
        stiffness, force = hull.stiffness[i, i], mode.force[0]
        gap, size = abs(stiffness - force) - 1.5 * drifts[i], max(stiffness, force)
        chosen = "stiffness" in taken and any(i in shape.rows for shape in shapes)
        moves = any(dof.body == hull.dofs[i].body for shape in shapes for dof in shape.dofs)
        together = len(modes) > 1 and abs(stiffness - total) < 0.02 * size + sum(drifts.values())
        if together and moves and taken and gap > 0.03 * size:
            cause = (
                "That stiffness is of all the bodies together, as Nemoh 3 writes it, and so is the "
                f"mass beside it; pass {' and '.join(x + '=' for x in taken)} for each body"
            )
        elif chosen and stiffness == 0 and (gap > 0 or np.any(mode.force[1:2] < force)):
            cause = (
                "A stiffness in heave is zero only under water; for a float, pass stiffness= as "
                "rho * g * the waterplane's area"
            )
        # Bodies that nearly touch are computed less well.
        elif chosen and gap > (0.08 if len(modes) == 1 else 0.33) * size:
            cause = (
                "The hydrostatics may be those of another mesh, draught or unit; pass stiffness= "
                "as rho * g * the waterplane's area, plus any spring"
            )
        else:
            continue
        yield (
            f"in long waves the force{mode.name} must tend to the stiffness, but it is "
            f"{force:,.0f} N/m at {2 * np.pi / mode.omega[0]:.3g} s and the stiffness is "
            f"{stiffness:,.0f} N/m. {cause}"
        )


def _inertia(mode: Mode, mass: float) -> Iterator[str]:
    """Check the total mass. It can dip below zero only just above a peak of the damping."""
    total = mass + mode.added_mass
    negative = total < -0.1 * np.median(abs(mode.added_mass))
    unexplained = negative & (-total > np.max(mode.damping / mode.omega))
    if negative[:2].all() or unexplained.sum() >= 3:
        row = np.flatnonzero(negative)[negative.sum() // 2]
        yield (
            f"mass plus added mass{mode.name} is below zero at {negative.sum()} of "
            f"{negative.size} frequencies, such as {total[row]:.3g} at "
            f"{2 * np.pi / mode.omega[row]:.3g} s, which no resonance explains. If mass= is right, "
            "the run is at fault, and no argument mends it: repeat it with another mesh or program"
        )


def faults(
    hull: Hull, heading: int, shapes: Sequence[Shape], masses: Real, taken: Sequence[str]
) -> list[str]:
    """Return what cannot be true of these motions, given the mass of each.

    `taken` names those of "mass" and "stiffness" that come from the file. The caller's own may
    hold ballast or a spring, so they are not questioned.
    """
    hull = hull.in_waves()
    modes = [Mode.of(hull, heading, shape) for shape in shapes]
    found = [x for mode, mass in zip(modes, masses, strict=True) for x in _inertia(mode, mass)]
    # A wrong added mass or force would also fail the later checks, which would blame the stiffness.
    return (
        found[:1]
        or list(_haskind(hull, heading, modes, masses))
        or list(_long_waves(hull, heading, shapes, taken))
    )


def mistakes_frequency(hull: Hull) -> bool:
    """Tell whether the hull's frequencies must be some other quantity, such as periods.

    Worked out as for deep water, the directivity is level, or rises as ω² if the water is in truth
    very shallow. It cannot rise faster, nor be hundreds. Wavelengths that are taken for periods
    make it ω/g times its true value.
    """
    hull, slopes, levels, lengths = hull.in_waves(), [], [], []
    force = np.sqrt(np.mean(abs(np.nan_to_num(hull.excitation)) ** 2, axis=1))
    for i, push in enumerate(force.T):
        loss = np.nan_to_num(hull.damping[:, i, i])
        rows = (loss / hull.omega > 0.02 * np.max(loss / hull.omega)) & (push > 0.055 * push.max())
        # A mode that these waves hardly push holds only rounding.
        if rows.sum() >= 3 and push.max() > 1e-3 * force.max():
            mode = Mode("", hull.omega[rows], loss[rows], loss[rows], push[rows], False)
            found = _directivity(mode, hull.rho or _RHO, np.inf)
            slopes.append(np.polyfit(np.log(mode.omega), np.log(found), 1)[0])
            levels.append(np.quantile(found, 0.75))
            low, high = np.quantile(found * GRAVITY / mode.omega, [0.1, 0.9])
            wide = mode.omega[-1] > 4.5 * mode.omega[0]
            lengths.append(wide and low > 0.8 and high < min(2.4, 1.25 * low))
    return bool(slopes) and bool(np.median(slopes) > 2.5 or min(levels) > 500 or any(lengths))
