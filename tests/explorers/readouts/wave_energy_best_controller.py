"""What the explorers of wave-energy/best-controller.md should read, given their sliders."""

import numpy as np
from hills import controls

import wecsat

WAVE = wecsat.RegularWave(amplitude=0.0625, period=2.5)
SOURCE = wecsat.examples.wavebot(tabulated=True).thevenin(WAVE)


def tuning(depth, lag):
    """Sample a current that is clipped at 354.3 N, and charge each of its harmonics in turn."""
    phase = 2 * np.pi * np.arange(20_000) / 20_000
    limit = 354.3 / 98.4
    current = limit * np.clip(depth * np.sin(phase - np.radians(lag)), -1, 1)
    sizes = 2 * abs(np.fft.rfft(current, norm="forward"))
    given = np.mean(abs(SOURCE.voltage) * np.sin(phase) * current)
    cost = 0.5 * np.sum(sizes[2:] ** 2) / 2
    power = given - SOURCE.impedance.real * sizes[1] ** 2 / 2 - cost
    return {"power (W)": power, "harmonics cost (W)": cost}


READOUTS = [tuning, controls("clipped", "damping", "tuned")]
