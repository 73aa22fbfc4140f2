"""A clipped sine and its describing functions: equations (10) to (12), and (14).

`limit_ratio` is the paper's 𝓘: the limit over the amplitude before clipping.
"""

import warnings

import numpy as np

from . import _checks as check
from . import _clipping, _harmonics, mismatch
from ._cautions import SEVERAL_ROOTS
from ._checks import AccuracyWarning, Numbers

__all__ = [
    "approximate_arcsine",
    "approximate_factor",
    "clipped_sine",
    "command_current",
    "saturation_factor",
]


def _capped(limit_ratio: Numbers) -> Numbers:
    return np.minimum(check.limit("limit_ratio", limit_ratio), 1)


def saturation_factor(limit_ratio: Numbers, harmonic: Numbers = 1) -> Numbers:
    """Return f_sat,n, the signed amplitude of harmonic n over the unclipped amplitude: eq. (12).

    The first harmonic is the classic describing function, and the rest are the higher-order ones.
    """
    x, n = _capped(limit_ratio), check.positive("harmonic", harmonic)
    check.require(n % 1 == 0, "harmonic", n, "a whole number")
    check.common_shape(limit_ratio=x, harmonic=n)
    c, g, _ = _harmonics.fundamental(x)
    theta = n * np.arcsin(x)
    odd = 4 / np.pi * (n * c * np.sin(theta) - x * np.cos(theta)) / np.maximum(n * (n * n - 1), 1)
    return np.where(n == 1, x * g, np.where((n % 2 == 1) & (x < 1), odd, 0.0))[()]


def clipped_sine(phase: Numbers, limit_ratio: Numbers, harmonics: int | None = None) -> Numbers:
    """Return sin(phase) clipped at ±limit_ratio, eq. (10), or its series, eq. (11).

    With `harmonics`, the series stops at that order: 1 keeps the fundamental alone.
    """
    phase, x = check.real("phase", phase), _capped(limit_ratio)
    check.common_shape(phase=phase, limit_ratio=x)
    if harmonics is None:
        return np.clip(np.sin(phase), -x, x)
    orders = range(1, check.count("harmonics", harmonics) + 1, 2)
    return sum(saturation_factor(x, n) * np.sin(n * phase) for n in orders)


def approximate_arcsine(x: Numbers) -> Numbers:
    """Return πx / (2 + (π − 2)√(1 − x²)), which is within 1.2 % of arcsin x on [0, 1]."""
    x = check.fraction("x", x)
    return np.pi * x / (2 + (np.pi - 2) * np.sqrt(1 - x * x))


def approximate_factor(limit_ratio: Numbers) -> Numbers:
    """Return f_sat,1 with `approximate_arcsine` for the arcsine. It is within 0.9 %."""
    x = _capped(limit_ratio)
    return 2 / np.pi * (x * np.sqrt(1 - x * x) + approximate_arcsine(x))


def command_current(
    voltage: Numbers, impedance: Numbers, max_current: Numbers, controller: Numbers = None
) -> Numbers:
    """Return the phasor I_temp, in A, that solves eq. (14).

    Where there are several roots, it warns and returns the smallest.

    Parameters
    ----------
    voltage, impedance
        V_th (V) and Z_th (Ω).
    max_current
        I_max, in A.
    controller
        Z_C, in Ω. The default is the paper's choice, Z_th*.
    """
    mismatch.matched(voltage, impedance)
    voltage, impedance = check.phasor("voltage", voltage), check.phasor("impedance", impedance)
    arrays = {
        "voltage": voltage,
        "impedance": impedance,
        "max_current": check.limit("max_current", max_current),
        "controller": np.conj(impedance)
        if controller is None
        else check.phasor("controller", controller),
    }
    shape = check.common_shape(**arrays)
    voltage, impedance, limit, controller = (
        np.broadcast_to(x, shape).ravel() for x in arrays.values()
    )
    point = _clipping.operating_point(abs(voltage), impedance, limit, controller)
    several = _clipping.root_cautions(point, abs(voltage), impedance, limit) == SEVERAL_ROOTS
    if several.any():
        warnings.warn(
            f"equation (14) has several roots in {several.sum()} of {several.size} cases; "
            "the smallest is returned",
            AccuracyWarning,
            stacklevel=2,
        )
    factor = saturation_factor(point.ratio)
    return (voltage / (point.controller + factor * impedance)).reshape(shape)[()]
