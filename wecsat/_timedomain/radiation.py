"""Radiation memory: a passive model in time of a body's table in frequency."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from .._checks import Numbers
from ..body import Body


class Memory(NamedTuple):
    """Z(s) = s·mass + damping + Σ strength · width·s/(s² + width·s + frequency²)."""

    mass: float
    damping: float
    strength: Numbers
    width: Numbers
    frequency: Numbers

    def impedance(self, omega: Numbers) -> Numbers:
        modes = _modes(omega, self.width, self.frequency)
        return 1j * omega * self.mass + self.damping + modes @ self.strength

    def mend(self, body: Body, omega: Numbers, weight: Numbers) -> tuple[Numbers, Numbers, Numbers]:
        """Return the mass and damping that cancel the fit's weighted mean error, and the rest."""
        added_mass, damping = body._radiation(omega)
        error = damping + 1j * omega * added_mass - self.impedance(omega)
        mass, damping = (
            (weight * x).sum(axis=-1, keepdims=True) for x in (error.imag / omega, error.real)
        )
        return mass, damping, error - damping - 1j * omega * mass


NO_MEMORY = Memory(0.0, 0.0, np.empty(0), np.empty(0), np.empty(0))


def _modes(omega: Numbers, width: Numbers, frequency: Numbers) -> Numbers:
    s = 1j * np.asarray(omega)[..., None]
    return width * s / (s * s + width * s + frequency**2)


@lru_cache(maxsize=16)
def fit(body: Body) -> Memory:
    """Fit damped oscillators to B + jωA by non-negative least squares.

    With no strength negative, the model cannot make energy, so it needs no test of stability.
    Few strengths come out positive, which keeps the model small.
    """
    low, high = body.omega[0], body.omega[-1]
    omega = np.geomspace(max(low, high / 100), high, 240)
    added_mass, damping = body._radiation(omega)
    frequency = np.tile(np.geomspace(omega[0], 1.5 * high, 28), 3)
    width = frequency * np.repeat([0.35, 0.8, 1.8], 28)
    columns = np.column_stack([1j * omega, -1j * omega, omega**0, _modes(omega, width, frequency)])
    # Fit best where the waves push hardest. Solvers are least accurate at the high frequencies.
    force = body._force(omega)
    importance = (0.03 + force / (force.max() + 1e-300)) * ~body._is_floored(omega) + 1e-3
    scale = damping.max() + 1e-9 * body.mass.max() * high
    weight = importance / (damping + 0.1 * scale)
    table = (damping + 1j * omega * added_mass) * weight
    columns = columns * weight[:, None]
    matrix = np.vstack([columns.real, 0.5 * columns.imag])
    norms = np.linalg.norm(matrix, axis=0)
    amounts = nnls(matrix / norms, np.r_[table.real, 0.5 * table.imag], maxiter=10_000)[0] / norms
    kept = amounts[3:] > 1e-5 * scale
    return Memory(
        amounts[0] - amounts[1], amounts[2], amounts[3:][kept], width[kept], frequency[kept]
    )
