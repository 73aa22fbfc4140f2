"""What the explorers of design/drag.md should read, in order, given their sliders."""

from dataclasses import replace

import numpy as np
from devices import BUOY
from scipy.optimize import brentq

import wecsat

WAVEBOT = wecsat.examples.wavebot(tabulated=True)


def discs(force, stroke, volts):
    """Search the edges of the limits in the plane of the velocity, with no hill and no formula."""
    source = WAVEBOT.thevenin(wecsat.RegularWave(amplitude=0.0625, period=2.5))
    z_m, coupling, winding = complex(source.mechanical_impedance), 98.4, 0.5
    push, fastest = abs(source.voltage * z_m) / coupling, 2 * np.pi / 2.5 * stroke / 100
    ring, ratio = np.exp(2j * np.pi * np.linspace(0, 1, 400_000)), winding / coupling
    velocity = np.r_[
        (push - force * ring) / z_m,
        fastest * ring,
        (volts * ring + ratio * push) / (coupling + ratio * z_m),
    ]
    current = (push - z_m * velocity) / coupling
    voltage = coupling * velocity - winding * current
    usage = np.max([coupling * abs(current) / force, abs(velocity) / fastest], axis=0)
    power = (voltage * current.conj()).real[np.maximum(usage, abs(voltage) / volts) < 1 + 1e-9] / 2
    return {"power (W)": power.max() if power.size else np.nan}


def moving_hill(drag):
    ideal = wecsat.PTO(gear_ratio=20, torque_constant=40, resistance=0)
    device = wecsat.Device(replace(BUOY.body, drag=1e3 * drag), ideal)
    wave = wecsat.RegularWave(amplitude=1, period=12)
    best = wecsat.solve(device, wave, control="linear", warn=False)
    return {"power at the summit (kW)": best.power / 1e3, "stroke at the summit (m)": best.stroke}


def swell(damping, drag):
    """Balance the mean work of the wave against that of each force, summed round a period."""
    body, omega = BUOY.body, 2 * np.pi / 12
    own, push = (
        abs(np.interp(omega, body.omega, x)) / 1e3 for x in (body.damping, body.excitation)
    )
    sine = np.sin(np.linspace(0, 2 * np.pi, 2000, endpoint=False))

    def surplus(speed):
        v = speed * sine
        return np.mean((push * sine - (own + damping) * v - drag * v * abs(v)) * v)

    v = brentq(surplus, 0.01, 50) * sine
    return {
        "power (kW)": damping * np.mean(v**2),
        "stroke (m)": v.max() / omega,
        "drag's damping (kN s/m)": drag * np.mean(abs(v) ** 3) / np.mean(v**2),
    }


READOUTS = [discs, moving_hill, swell]
