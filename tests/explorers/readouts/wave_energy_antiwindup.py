"""What the explorers of wave-energy/antiwindup.md should read, in order, given their sliders."""

from dataclasses import replace

from hills import DEVICE, controls

import wecsat

EFFICIENT = wecsat.Device(DEVICE.body, replace(DEVICE.pto, resistance=0.05))
SHORT = wecsat.RegularWave(amplitude=0.0625, period=1.1)


def kicked(size):
    """`solve` gives the designed state, and a start from rest leads to the collapsed one."""
    options = {"max_force": EFFICIENT.thevenin(SHORT).matched_force / 2, "warn": False}
    method = wecsat.simulate if size == "hard" else wecsat.solve
    return {
        f"{x} ends on (W)": round(float(method(EFFICIENT, SHORT, control=x, **options).power), 1)
        for x in ("tuned", "antiwindup")
    }


READOUTS = [controls("clipped", "antiwindup", "pi"), kicked]
