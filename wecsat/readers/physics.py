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
from .hull import Hull, ModeShape

_RHO = 1025.0  # for a table, which states no density
_FLOAT = "for a float, pass stiffness= as rho * g * the waterplane's area, plus any spring"


class Mode(NamedTuple):
    """One motion's coefficients, by rising frequency."""

    name: str  # as a phrase for a message, which is empty if the file has no other motion
    omega: Real
    added_mass: Real
    damping: Real
    force: Real  # the magnitude of the excitation
    heaves: bool

    @classmethod
    def of(cls, hull: Hull, heading: int, shape: ModeShape) -> "Mode":
        force = abs(shape.force(hull.excitation[:, heading]))
        columns = np.array(
            [hull.omega, shape.project(hull.added_mass), shape.project(hull.damping), force]
        )
        omega, added_mass, damping, force = columns[:, np.isfinite(columns).all(axis=0)]
        names = " with ".join(repr(dof.name) for dof in shape.dofs)
        heaves = len(shape.dofs) == 1 and shape.dofs[0].heaves
        mode = cls(f" in {names}" * (len(hull.dofs) > 1), omega, added_mass, damping, force, heaves)
        if all(dof.certain for dof in shape.dofs) or not mode.long.any():
            return mode
        # Only a motion that changes the displaced volume keeps its force in the longest waves.
        slopes = mode.slopes[mode.long[:-1]]
        falls = slopes.size > 1 and slopes.max() < 0.15
        return mode._replace(heaves=bool(falls or abs(slopes[0]) < 0.15))

    @property
    def slopes(self) -> Real:
        """The power of ω by which the force grows, from each row to the next."""
        return np.diff(np.log(self.force + 1e-300)) / np.diff(np.log(self.omega))

    @property
    def smooth(self) -> Real:
        """The damping, without the spikes of irregular frequencies."""
        return median_filter(self.damping, 3, mode="nearest")

    @property
    def long(self) -> Bool:
        """Which waves are long for this hull: those before its damping nears its peak."""
        smooth = self.smooth
        return np.cumsum(smooth >= 0.6 * smooth.max(initial=0)) == 0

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
        if not self.long.any():
            return np.inf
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

    typical: float
    high: bool
    low: bool

    @classmethod
    def of(cls, mode: Mode, rho: float, depth: float | None) -> "_Haskind | None":
        peak = mode.smooth.max(initial=0)
        radiates = mode.damping > 0.02 * peak
        long = bool(np.any(radiates & mode.long))
        rows = radiates & (mode.long if long else mode.damping > 0.1 * peak)
        if peak <= 0 or not rows.any():
            return None
        # An unknown depth is given the benefit of the doubt: the one that fits best is taken.
        trials = GRAVITY / mode.omega[rows][-1] ** 2 * np.r_[np.inf, np.geomspace(30, 0.01, 40)]
        found = _directivity(mode.at(rows), rho, np.c_[trials if depth is None else [depth]])
        logs = np.log(found + 1e-300)
        best = np.argmin(logs.std(axis=1) + 0.1 * abs(logs.mean(axis=1)))
        # A wrong scale is the same at every frequency, and so can be told from a hull's shape.
        level = long and rows.sum() >= 3 and logs[best].std() < 0.08
        least, most = np.quantile(found[0], 0.25 * long), np.quantile(found[best], 1 - 0.25 * long)
        if depth is None:
            most = min(most, 3 * _directivity(mode.at(radiates), rho, np.inf).max())
        if not long:
            floor, ceiling = (0.01, 20.0) if rows.sum() >= 3 else (0.002, 500.0)
        elif _is_motion(mode, rho):
            # A true force would have fallen by now, whatever the size of the float.
            floor, ceiling = 0.75, 1.33 if mode.force[rows][-1] <= mode.force[0] else 0
        elif mode.heaves and level:
            floor, ceiling, least = 0.6, 1.6, np.quantile(found[0], 0.75)
        else:
            floor, ceiling = 0.1, 5 if mode.heaves else 8
        return cls(float(np.median(found[best if level else 0])), least > ceiling, most < floor)


def _is_motion(mode: Mode, rho: float) -> bool:
    """Tell whether the force starts at ρg, as it does if a float's motion has taken its place."""
    level = mode.heaves and np.any(abs(mode.slopes[:1]) < 0.5)
    return bool(level and abs(mode.force[0] / (rho * GRAVITY) - 1) < 0.05)


def _haskind(
    hull: Hull, singles: Sequence[Mode], modes: Sequence[Mode], masses: Real
) -> Iterator[str]:
    rho = hull.rho or _RHO
    # A fault of the whole file shows most clearly in its strongest heave, be that chosen or not.
    heaves = [x for x in singles if x.heaves and x.omega.size]
    heaves = sorted(heaves, key=lambda x: -np.median(x.damping))[:1]
    for mode, mass in [*((x, 0) for x in heaves), *zip(modes, masses, strict=True)]:
        if (found := _Haskind.of(mode, rho, hull.depth)) is None:
            continue
        # A motion that hardly moves the water, such as a sphere's yaw, holds only rounding.
        if np.all(mode.damping * max(found.typical, 1) < 1e-4 * mode.omega * mass):
            continue
        # One motion may lie across the waves, and feel nothing of them. All of them cannot.
        others = (_Haskind.of(x, rho, hull.depth) for x in singles)
        if found.high or (found.low and (mode.heaves or all(x.low for x in others if x))):
            cause = hull.remedy
            if _is_motion(mode, rho):
                cause = (
                    "The force starts at ρg, so the file probably holds the motion in its place. "
                    "No argument mends that: write the file again"
                )
            elif heaves and mass and found.high and heaves[0].long.any():
                cause = (
                    f"They agree{heaves[0].name}, so this motion may be poorly computed, as where "
                    "a body touches the sea bed or another body; choose another, or repeat the run"
                )
            yield (
                f"its excitation and damping{mode.name} break the Haskind relation: they promise "
                f"{found.typical:.3g} times the power that a round float can absorb"
                + (". " if mode.heaves else ", where other motions promise up to about 3 times. ")
                + cause
            )
            return


def _long_waves(
    hull: Hull, singles: Sequence[Mode], shapes: Sequence[ModeShape], taken: Sequence[str]
) -> Iterator[str]:
    """Check that heave's force tends to the file's stiffness, if that or the mass is `taken`."""
    modes = {i: x for i, x in enumerate(singles) if x.heaves and x.omega.size}
    afloat = np.zeros(len(hull.dofs)) if hull.displaced is None else hull.displaced
    masses = np.nan_to_num(np.fmax(np.diag(hull.mass), afloat))
    total = sum(x.force[0] for x in modes.values())
    drifts = {i: x.drift(masses[i]) for i, x in modes.items()}
    for i, mode in modes.items():
        stiffness, force = hull.stiffness[i, i], mode.force[0]
        gap, size = abs(stiffness - force) - 1.5 * drifts[i], max(stiffness, force)
        chosen = "stiffness" in taken and any(i in shape.rows for shape in shapes)
        moves = any(dof.body == hull.dofs[i].body for shape in shapes for dof in shape.dofs)
        slack = 0.02 * size + min(sum(drifts.values()), 0.3 * size)
        together = len(modes) > 1 and abs(stiffness - total) < slack
        if together and moves and taken and gap > 0.03 * size:
            cause = (
                "That stiffness is of all the bodies together, as Nemoh 3 writes it, and so is the "
                f"mass beside it; pass {' and '.join(x + '=' for x in taken)} for each body"
            )
        elif chosen and stiffness == 0 and gap > 0:
            cause = f"A stiffness in heave is zero only under water; {_FLOAT}"
        elif chosen and stiffness == 0 and not np.any(mode.force[1:2] > force):
            yield (
                f"its stiffness{mode.name} is zero, which is right in heave only under water, and "
                f"its waves are too short to confirm that; {_FLOAT}"
            )
            continue
        # Bodies that nearly touch are computed less well.
        elif chosen and gap > (0.08 if len(modes) == 1 else 0.33) * size:
            cause = f"The hydrostatics may be those of another mesh, draught or unit; {_FLOAT}"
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
    hull: Hull, heading: int, shapes: Sequence[ModeShape], masses: Real, taken: Sequence[str]
) -> list[str]:
    """Return what cannot be true of these motions, given the mass of each.

    `taken` names those of "mass" and "stiffness" that come from the file. The caller's own may
    hold ballast or a spring, so they are not questioned.
    """
    hull = hull.in_waves()
    modes = [Mode.of(hull, heading, shape) for shape in shapes]
    singles = [Mode.of(hull, heading, ModeShape.single(hull, i)) for i in range(len(hull.dofs))]
    found = [x for mode, mass in zip(modes, masses, strict=True) for x in _inertia(mode, mass)]
    # A wrong added mass or force would also fail the later checks, which would blame the stiffness.
    return (
        found[:1]
        or list(_haskind(hull, singles, modes, masses))
        or list(_long_waves(hull, singles, shapes, taken))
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
