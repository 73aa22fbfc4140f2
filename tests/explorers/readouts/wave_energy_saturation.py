"""What the explorers of wave-energy/saturation.md should read, in order, given their sliders."""

import warnings

import numpy as np
from hills import controls

from wecsat import saturation


def arrows(last):
    """The sum's slope first vanishes at the phase π/(last + 1), which is its highest point."""
    orders = np.arange(1, last + 1, 2)
    peak = 4 / np.pi * np.sum(np.sin(orders * np.pi / (last + 1)) / orders)
    return {"peak of the sum (A)": peak}


def clip(depth, _):
    sine = np.sin(2 * np.pi * np.arange(20_000) / 20_000)
    first = 2 * np.mean(np.clip(depth * sine, -1, 1) * sine)
    return {"saturation factor": first / depth, "fundamental / limit": first}


def roots(voltage, controller):
    load = {"detuned": 0.5 - 1.5j, "matched": 1 - 5j}[controller]
    with warnings.catch_warnings(record=True) as several:
        warnings.simplefilter("always")
        command = saturation.command_current(voltage, 1 + 5j, 1, load)
    return {"number of roots": 3 if several else 1, "smallest root (A)": abs(command)}


READOUTS = [arrows, controls("linear", "clipped"), clip, roots]
