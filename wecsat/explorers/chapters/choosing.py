"""The explorer of wave-energy/choosing.md."""

import numpy as np

from ... import examples
from ..._arrays import Complex, Real
from ...model.device import Device
from ...model.pto import PTO
from ...model.spectra import jonswap
from ...model.waves import RegularWave
from ...plots.style import FAINT
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps


def bands() -> Explorer:
    """Show how much of each frequency two controllers take, when both match the buoy at one."""
    device = Device(examples.buoy().body, PTO(gear_ratio=1, torque_constant=1, resistance=0))
    ratio = steps(0.6, 1.6, 0.004)

    def hull(period: Real | float) -> Complex:
        return device.thevenin(RegularWave(amplitude=1, period=period)).mechanical_impedance

    def model(period: float) -> dict[str, Shown]:
        matched, others = np.conj(hull(period)), hull(period / ratio)
        load = 1 / matched  # a resistor and a capacitor
        brakes = {
            "pi": matched.real + 1j * matched.imag / ratio,
            "antiwindup": 1 / (load.real + 1j * load.imag / ratio),
        }
        taken = {x: 400 * others.real * z.real / abs(others + z) ** 2 for x, z in brakes.items()}
        sea = jonswap(significant_height=1, peak_period=period)
        shape = np.interp(ratio / period, sea.frequency, 100 * sea.density / sea.density.max())
        return {
            "the sea's spectrum": Curve(ratio, shape, style="dashed", color=FAINT),
            **{name: Curve(ratio, share) for name, share in taken.items()},
            **{f"{x}'s share at 1.1 (%)": np.interp(1.1, ratio, y) for x, y in taken.items()},
        }

    panel = Panel(
        xlabel="frequency / matched frequency",
        ylabel="share of matched power (%)",
        xlim=(0.6, 1.6),
        ylim=(0, 105),
    )
    slider = Slider("matched period", steps(5, 12, 0.25), unit="s", default=5)
    return Explorer(model, {"period": slider}, [panel])
