"""Devices and a wave climate to learn with. None of them is a basis for a real design."""

from pathlib import Path

import numpy as np
from scipy.special import ndtr

from . import _checks as check
from ._checks import Numbers
from .body import Body
from .device import PTO, Device
from .readers import read_body
from .spectra import Spectrum, jonswap

__all__ = ["buoy", "climate", "table", "wavebot"]


def table(name: str) -> Path:
    """Return the path of the CSV table of "wavebot" or "buoy", computed with Capytaine."""
    return Path(__file__).parent / "data" / f"{check.choice('name', name, ('wavebot', 'buoy'))}.csv"


def wavebot(*, tabulated: bool = False) -> Device:
    """Return a device near Sandia's WaveBot, a 1.76 m heaving float built for a wave basin.

    Its coefficients are constant, and rounded from those at 0.3 Hz, unless `tabulated`.
    """
    body = (
        read_body(table("wavebot"))
        if tabulated
        else Body(mass=875, stiffness=24400, added_mass=1250, damping=1000, excitation=17000)
    )
    return Device(
        body, PTO(gear_ratio=12, torque_constant=8.2, resistance=0.5, inertia=2, damping=1)
    )


def buoy() -> Device:
    """Return a full-scale heaving buoy, a hemisphere 10 m across, with an illustrative PTO."""
    pto = PTO(gear_ratio=20, torque_constant=40, resistance=0.25, inertia=30, damping=25)
    return Device(read_body(table("buoy")), pto)


def climate() -> tuple[Spectrum, Numbers]:
    """Return the JONSWAP seas of an illustrative site, and the hours a year of each.

    The table is generated, not measured. Heights are log-normal about 1.9 m, and periods are
    log-normal about a value that grows with height. Rows are heights and columns are periods.
    """
    heights, periods = np.arange(0.75, 6, 0.5)[:, None], np.arange(5.0, 15)

    def binned(centres: Numbers, width: float, median: Numbers, spread: float) -> Numbers:
        upper, lower = (np.log((centres + side * width / 2) / median) / spread for side in (1, -1))
        return ndtr(upper) - ndtr(lower)

    share = binned(heights, 0.5, 1.9, 0.42) * binned(periods, 1.0, 5 + 2.6 * np.sqrt(heights), 0.17)
    return jonswap(significant_height=heights, peak_period=periods), 8766 * share / share.sum()
