"""What the explorers of design/own-device.md should read, in order, given their sliders."""

from devices import BUOY, power

READOUTS = [
    lambda period, limit: {
        "power (kW)": power(period, BUOY, 0.5, max_force=1e3 * limit, control="antiwindup") / 1e3
    }
]
