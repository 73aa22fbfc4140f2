"""What the explorers of impedance/mismatch.md should read, in order, given their sliders."""

import numpy as np
from hills import circuit, real_part


def ohm(source, load):
    """Return the power, voltage and current that 12 V behind `source` gives a load."""
    current = abs(12 / (source + load))
    return np.array([0.5 * load.real * current**2, abs(load) * current, current])


def echo(resistance, reactance):
    taken = ohm(2 + 4j, resistance + 1j * reactance)[0]
    return {"taken (W)": taken, "sent back (W)": 9 - taken, "size of Γp": (1 - taken / 9) ** 0.5}


def fold(folded):
    # A and B start equally far from the match, 2 and 2j away.
    share = folded / 100
    return {"B's distance from the match, over A's": (1 + share) / np.hypot(1, share)}


def chart(size, angle):
    gamma = size * np.exp(1j * np.radians(angle))
    if gamma == 1:
        return {"power (W)": 0, "current (A)": 0}
    load = 2 * (1 + gamma) / (1 - gamma) - 4j
    power, _, current = ohm(2 + 4j, load)
    return {"power (W)": round(power, 9), "current (A)": current, "load (Ω)": real_part(load)}


def half_turn(_drawn, _turned):
    return {"load B's current (A)": ohm(2 + 4j, 2)[2]}


READOUTS = [circuit, echo, fold, half_turn, chart]
