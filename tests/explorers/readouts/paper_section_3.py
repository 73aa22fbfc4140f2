"""What the explorers of paper/section-3.md should read, in order, given their sliders."""

import numpy as np
from scipy.optimize import brentq

PHASE = 2 * np.pi * (np.arange(20_000) + 0.5) / 20_000


def factor(limit, n=1):
    """Return a harmonic of a clipped sine, by Fourier's sum."""
    return 2 * np.mean(np.clip(np.sin(PHASE), -limit, limit) * np.sin(n * PHASE))


def command(i, alpha):
    """Return the command that Ohm's law sustains, for a source of 2 V behind 1 + jα Ω."""
    source = 1 + 1j * alpha

    def excess(amplitude):
        fundamental = amplitude * factor(i / amplitude)
        return abs(amplitude * np.conj(source) + fundamental * source) - 2

    return brentq(excess, i, 3)


def root(i, alpha):
    limit = i / command(i, alpha)
    return {"root, ℐ": limit, "gain, iterated": factor(limit)}


READOUTS = [
    lambda x: {"fundamental over command": factor(x), "fundamental over limit": factor(x) / x},
    lambda x: {f"f for n = {n}": round(factor(x, n), 3) for n in (1, 3, 5, 7)},
    root,
]
