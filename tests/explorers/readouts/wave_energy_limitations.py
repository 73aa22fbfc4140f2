"""What the explorers of wave-energy/limitations.md should read, in order, given their sliders."""

from devices import power

import wecsat

HULL = wecsat.examples.wavebot(tabulated=True)


def filtering(period):
    first, third = (
        HULL.thevenin(wecsat.RegularWave(amplitude=0.0625, period=period / n)) for n in (1, 3)
    )
    options = {"max_force": first.matched_force / 2, "control": "clipped"}
    return {
        "low-pass ratio": abs(third.impedance / first.impedance),
        "estimated (W)": power(period, HULL, **options),
        "simulated (W)": power(period, HULL, refine=True, **options),
    }


READOUTS = [filtering]
