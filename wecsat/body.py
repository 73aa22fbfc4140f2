"""The floating body and its hydrodynamic coefficients."""

import warnings
from dataclasses import dataclass

import numpy as np

from . import _checks as check
from ._checks import Numbers

# Files round their frequencies, so a wave this close to the end of a table is inside it.
_EDGE = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Body:
    """A floating body with one degree of freedom.

    The units are those of a translation. For a rotation, read kg m², N m and rad.

    Parameters
    ----------
    mass
        m, in kg.
    stiffness
        K_h, the hydrostatic stiffness, in N/m.
    added_mass
        A, in kg.
    damping
        B_h, the radiation damping, in N s/m.
    excitation
        The wave's force for each metre of its amplitude, in N/m. It may be complex.
    omega
        If given, the angular frequencies (rad/s) at which the last three are tabulated. They
        are interpolated linearly, the excitation by magnitude and phase. Beyond the table,
        added mass and damping keep the value of the nearest row.
    floored
        The rows of the table whose damping was negative and is now zero. The body sets this
        itself, and refuses a wave at those frequencies. Reset it to None if you replace
        the table.
    """

    mass: Numbers
    stiffness: Numbers
    added_mass: Numbers
    damping: Numbers
    excitation: Numbers
    omega: Numbers = None
    floored: Numbers = None

    def __post_init__(self) -> None:
        check.settle(self, mass=check.positive, stiffness=check.nonnegative)
        check.settle(self, added_mass=check.real, damping=check.real, excitation=check.phasor)
        if self.omega is None:
            check.settle(self, damping=check.nonnegative)
            check.common_shape(**self._arrays())
            inertia = self.mass + self.added_mass
            check.require(inertia > 0, "added_mass", self.added_mass, "greater than −mass")
        else:
            check.common_shape(**self._arrays())
            self._settle_table()

    def _settle_table(self) -> None:
        omega = check.positive("omega", self.omega)
        if omega.ndim != 1 or omega.size == 0:
            raise ValueError(f"omega must be a list of frequencies; got shape {omega.shape}")
        order = np.argsort(omega)
        check.require(np.diff(omega[order]) > 0, "omega", omega[order][1:], "free of repeats")
        table = {"omega": omega[order]}
        for name in ("added_mass", "damping", "excitation", "floored"):
            column = getattr(self, name)
            if np.shape(column) not in ((), omega.shape):
                raise ValueError(
                    f"{name} must have one value for each of the {omega.size} frequencies in "
                    f"omega; got shape {np.shape(column)}"
                )
            table[name] = np.broadcast_to(column, omega.shape)[order]
        negative = table["damping"] < 0
        if negative.any():
            where = table["omega"][negative]
            warnings.warn(
                f"damping is negative at {where.size} of {omega.size} frequencies, between "
                f"{where[0]:.4g} and {where[-1]:.4g} rad/s (least {table['damping'].min():.4g}); "
                "it is floored at zero there",
                stacklevel=4,
            )
        table["floored"] = negative | table["floored"].astype(bool)
        table["damping"] = np.maximum(table["damping"], 0)
        vars(self).update({name: check.frozen(rows, omega.shape) for name, rows in table.items()})

    def _arrays(self) -> dict[str, Numbers]:
        """Return the parameters that broadcast against the cases."""
        names = ["mass", "stiffness"]
        if self.omega is None:
            names += ["added_mass", "damping", "excitation"]
        return {f"body.{name}": getattr(self, name) for name in names}

    def _radiation(self, omega: Numbers) -> tuple[Numbers, Numbers]:
        """Return the table's added mass and damping."""
        both = np.interp(omega, self.omega, self.added_mass + 1j * self.damping)
        return both.real, both.imag

    def _force(self, omega: Numbers) -> Numbers:
        """Return the magnitude of the table's excitation."""
        return np.interp(omega, self.omega, abs(self.excitation))

    def _phase(self, omega: Numbers) -> Numbers:
        return np.interp(omega, self.omega, np.unwrap(np.angle(self.excitation)))

    def _covers(self, omega: Numbers) -> Numbers:
        return (omega >= self.omega[0] * (1 - _EDGE)) & (omega <= self.omega[-1] * (1 + _EDGE))

    def _is_floored(self, omega: Numbers) -> Numbers:
        return np.interp(omega, self.omega, self.floored) > 1e-3

    def _refuse_floored(self, name: str, period: Numbers) -> None:
        if self.floored.any():
            rule = "away from the frequencies at which the body's table has negative damping"
            check.require(~self._is_floored(2 * np.pi / period), name, period, rule)

    def _accept(self, period: Numbers) -> None:
        """Refuse a regular wave for which the table has no sound coefficients."""
        low, high = self.omega[0], self.omega[-1]
        rule = (
            f"within the body's table, {2 * np.pi / high:.4g} to {2 * np.pi / low:.4g} s "
            f"({low:.4g} to {high:.4g} rad/s)"
        )
        check.require(self._covers(2 * np.pi / period), "period", period, rule)
        self._refuse_floored("period", period)

    def __repr__(self) -> str:
        parts = [f"{name[5:]}={value}" for name, value in self._arrays().items()]
        if self.omega is not None:
            low, high = self.omega[0], self.omega[-1]
            parts.append(f"{self.omega.size} frequencies from {low:.4g} to {high:.4g} rad/s")
        return f"Body({', '.join(parts)})"
