"""What the explorers of wave-energy/accuracy.md should read, in order, given their sliders."""

from devices import power

import wecsat

HULL = wecsat.examples.wavebot(tabulated=True)


def errors(period, share, control):
    source = HULL.thevenin(wecsat.RegularWave(amplitude=0.0625, period=period))
    options = {"max_force": share * source.matched_force, "control": control}
    return {
        "solve (W)": power(period, HULL, **options),
        "simulate (W)": power(period, HULL, refine=True, **options),
    }


READOUTS = [errors]
