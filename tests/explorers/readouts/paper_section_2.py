"""What the explorers of paper/section-2.md should read, in order, given their sliders."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq, minimize_scalar

import wecsat

DEVICE = wecsat.examples.wavebot(tabulated=True)
WAVE = wecsat.RegularWave(amplitude=0.0625, period=2.5)


def ohms_law(gamma, alpha):
    """Return the power, voltage and current ratios, from a source of 7 V behind 3(1 + jα) Ω."""
    source = 3 * (1 + 1j * alpha)
    load = np.conj(source) * (1 + gamma) / (1 - gamma)
    current, matched = abs(7 / (source + load)), 7 / 6
    power = load.real * current**2 / (3 * matched**2)
    return power, abs(load) * current / (abs(source) * matched), current / matched


def best_load(i, alpha, form):
    """Search the loads of current ratio `i` for the most power, as the form of (2) counts it."""
    source = 1 + 1j * alpha

    def gamma(phase):
        z = (2 / (i * np.exp(1j * phase)) - source) / np.conj(source)
        return (z - 1) / (z + 1)

    def loss(phase):
        return abs(gamma(phase)) ** 2 - 1 if form == "as" else -ohms_law(gamma(phase), alpha)[0]

    found = minimize_scalar(loss, bounds=(-1.6, 1.6), options={"xatol": 1e-10})
    return -found.fun, gamma(found.x)


def detuned(alpha_m):
    """Return the WaveBot with the spring in its drivetrain that gives it this α_m."""

    def sprung(stiffness):
        return replace(DEVICE, pto=replace(DEVICE.pto, stiffness=stiffness))

    return sprung(brentq(lambda x: sprung(x).thevenin(WAVE).mechanical_alpha - alpha_m, -150, 300))


def kept(alpha_m, limit, form):
    source = detuned(alpha_m).thevenin(WAVE)
    i = limit / source.matched_force
    return 1 if i >= 1 else best_load(i, source.alpha, form)[0]


def plant(resistance, share, inductance, alpha_m):
    """Return the matched power over Haskind's bound, and α, of a float with B_h = K_t G = 1."""
    mechanical = (1 + 1j * alpha_m) / share
    impedance = resistance * (1 + 1j * inductance) + 1 / mechanical
    return abs(1 / mechanical) ** 2 / impedance.real, impedance.imag / impedance.real


def figure_2(alpha, form):
    return {"power ratio at z = 3": ohms_law(0.5, 0 if form == "as" else alpha)[0]}


def figure_4(alpha, form):
    front, gamma = best_load(0.5, alpha, form)
    delivered = ohms_law(gamma, alpha)[0]
    return {"front at 0.5": round(front, 2), "Ohm's law at 0.5": round(delivered, 2)}


def three_goals(limit, form):
    most = minimize_scalar(lambda x: -detuned(x).thevenin(WAVE).alpha, bounds=(-9, 0)).x
    return {
        "kept at resonance (%)": round(100 * kept(0, limit, form)),
        "kept at the greatest |α| (%)": round(100 * kept(most, limit, form)),
    }


READOUTS = [
    figure_2,
    lambda alpha, form: {},  # Figures 3a and 3b have no readouts, and nor has 3c
    lambda alpha, form: {},
    figure_4,
    lambda *numbers: dict(zip(("power over G₀J/k", "α"), plant(*numbers), strict=True)),
    three_goals,
]
