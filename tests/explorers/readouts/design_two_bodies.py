"""What the explorer of design/two-bodies.md should read, from the coupled equations, unreduced."""

import numpy as np
from scipy.interpolate import interp1d

import wecsat

RM3 = wecsat.examples.rm3().body


def float_and_spar(period, damper, spar, drag):
    omega, brake, port = 2 * np.pi / period, 1e6 * damper, np.array([1, -1])
    polar = abs(RM3.excitation), np.unwrap(np.angle(RM3.excitation), axis=0)
    added, damping, size, phase = (
        interp1d(RM3.omega, column, axis=0)(omega)
        for column in (RM3.added_mass, RM3.damping, *polar)
    )
    force = size * np.exp(1j * phase)
    impedance = damping + 1j * (omega * (RM3.mass + added) - RM3.stiffness / omega)
    impedance += brake * np.outer(port, port)
    moving, velocity = slice(2 if spar == "free" else 1), np.zeros(2, complex)
    for _ in range(100):
        lost = np.diag((drag == "on") * 8 / (3 * np.pi) * RM3.drag * abs(velocity))
        step = np.linalg.solve((impedance + lost)[moving, moving], force[moving])
        velocity[moving] = (velocity[moving] + step) / 2
    return {
        "float (m)": abs(velocity[0]) / omega,
        "spar (m)": abs(velocity[1]) / omega,
        "stroke (m)": abs(port @ velocity) / omega,
        "power (kW)": brake * abs(port @ velocity) ** 2 / 2e3,
    }


READOUTS = [float_and_spar]
