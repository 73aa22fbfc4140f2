"""What the explorer of wave-energy/choosing.md should read, given its slider."""

import wecsat

IDEAL = wecsat.PTO(gear_ratio=1, torque_constant=1, resistance=0)
DEVICE = wecsat.Device(wecsat.examples.buoy().body, IDEAL)


def bands(period):
    matched, other = (wecsat.RegularWave(amplitude=0.01, period=x) for x in (period, period / 1.1))
    readouts = {}
    for name in ("pi", "antiwindup"):
        found = wecsat.solve(
            DEVICE, other, control=wecsat.solve(DEVICE, matched, control=name).gains
        )
        readouts[f"{name}'s share at 1.1 (%)"] = 100 * found.power / found.matched_power
    return readouts


READOUTS = [bands]
