"""What the explorers of wave-energy/introduction.md should read, in order, given their sliders."""

import numpy as np
from scipy.optimize import brentq

import wecsat


def brake(force):
    buoy, omega = wecsat.examples.buoy(), 2 * np.pi / 8
    body, pto = buoy.body, buoy.pto
    added, damping, push = (
        np.interp(omega, body.omega, column)
        for column in (body.added_mass, body.damping, abs(body.excitation))
    )
    mass = body.mass + added + pto.inertia * pto.gear_ratio**2
    own = damping + pto.damping * pto.gear_ratio**2 + 1j * (omega * mass - body.stiffness / omega)
    speed = 0
    if 1e3 * force < push:
        speed = brentq(lambda v: abs(own * v + 1e3 * force) - push, 0, 10)
    return {"top speed (m/s)": speed, "mean power (kW)": force * speed / 2}


READOUTS = [brake]
