"""What the explorers of wave-energy/converter.md should read, in order, given their sliders."""

from dataclasses import replace

import numpy as np
from devices import solve_dynamics
from hills import DEVICE, WAVE, afloat

from wecsat import Body


def machine(damping, stiffness):
    omega, table = WAVE.omega, DEVICE.body
    varying = ("added_mass", "damping", "excitation")
    here = {name: np.interp(omega, table.omega, abs(getattr(table, name))) for name in varying}
    hull = Body(mass=table.mass, stiffness=table.stiffness, **here)
    load = damping + stiffness / (1j * omega)
    push = hull.excitation * WAVE.amplitude
    position, current, voltage = solve_dynamics(replace(DEVICE, body=hull), omega, push, load)
    return {
        "force (N)": 8.2 * 12 * abs(current),
        "stroke (cm)": 100 * abs(position),
        "power (W)": (voltage * np.conj(current)).real / 2,
    }


READOUTS = [machine, afloat]
