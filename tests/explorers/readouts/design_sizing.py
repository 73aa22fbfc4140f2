"""What the explorers of design/sizing.md should read, in order, given their sliders."""

from dataclasses import replace

import numpy as np
from devices import BUOY, power

import wecsat

HULL = wecsat.examples.wavebot(tabulated=True)


def sizing(limit):
    seas, hours = wecsat.examples.climate()
    year = wecsat.annual_energy(
        BUOY, seas, occurrence=hours, max_force=1e3 * limit, control="antiwindup"
    )
    return {"annual energy (MWh)": year.energy_mwh}


def codesign(gear, spring):
    pto, force = (
        replace(HULL.pto, gear_ratio=gear, stiffness=1e3 * spring / gear**2),
        np.arange(25, 901, 25),
    )
    net = power(2.5, replace(HULL, pto=pto), max_force=force) - (0.03 + 0.3 / gear) * force
    return {"net value (W)": net.max() - 0.2 * spring**2}


READOUTS = [sizing, codesign]
