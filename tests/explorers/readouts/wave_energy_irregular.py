"""What the explorers of wave-energy/irregular.md should read, in order, given their sliders."""

import wecsat

SEA = wecsat.jonswap(significant_height=0.177, peak_period=2.5)
WAVEBOT = wecsat.examples.wavebot(tabulated=True)


def surface(limit):
    found = wecsat.solve(WAVEBOT, SEA, max_force=limit, control="antiwindup", warn=False)
    return {"long-run power (W)": found.power}


def sines(count):
    return {"amplitude of each (cm)": 15 / (8 * count) ** 0.5}


READOUTS = [surface, sines]
