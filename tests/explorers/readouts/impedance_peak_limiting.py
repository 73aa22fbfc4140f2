"""What the explorers of impedance/peak-limiting.md should read, in order, given their sliders."""

import numpy as np
from hills import circuit
from scipy.optimize import brentq


def scaled(i, alpha):
    source = 1 + 1j * alpha
    z = brentq(lambda z: abs(2 / (source + z * source.conjugate())) - i, 0.999999, 100)
    return z * i**2


def both(i, v, alpha):
    """Search the edges of the two limits, with Ohm's law for a source of 2 V behind 1 + jα Ω."""
    source, turn = 1 + 1j * alpha, np.exp(2j * np.pi * np.linspace(0, 1, 400_001))
    current = np.r_[i * turn, (2 - v * abs(source) * turn) / source]
    voltage = 2 - source * current
    allowed = (abs(current) <= i + 1e-9) & (abs(voltage / source) <= v + 1e-9)
    return (voltage * current.conj()).real[allowed].max() if allowed.any() else np.nan


READOUTS = [
    circuit,
    lambda i, alpha: {"best: power ratio": 2 * i - i**2, "scaled: power ratio": scaled(i, alpha)},
    lambda i, v, alpha: {"power ratio": both(i, v, alpha)},
]
