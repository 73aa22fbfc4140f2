"""The explorers of design/own-device.md."""

from functools import cache

import numpy as np

from ..._arrays import RealLike
from ...model.device import Device
from ...model.waves import RegularWave
from ...plots.style import COLOURS, FAINT, INK
from ...regular.solution import Solution
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider


def own_device(device: Device, amplitude: float, periods: RealLike, forces: RealLike) -> Explorer:
    """Explore any tabulated device in waves of this amplitude (m), periods (s) and limits (N)."""
    body, periods, forces = device.body, np.asarray(periods), np.asarray(forces)
    if (omega := body.omega) is None:
        raise ValueError("the device's body must be tabulated against omega")
    waves = RegularWave(amplitude=amplitude, period=periods)
    source, most = device.thevenin(waves), body.damping.max() / 1e3
    resonance = source.natural_frequency[abs(source.natural_frequency - waves.omega).argmin()]
    matched = source.matched_power / 1e3

    @cache
    def result(limit: float) -> Solution:
        return solve(device, waves, max_force=1e3 * limit, control="antiwindup", warn=False)

    def model(period: float, limit: float) -> dict[str, Shown]:
        found, at = result(limit), periods.tolist().index(period)
        tones = 2 * np.pi / period * np.array([1, 3, 5, 7])
        damping = np.interp(tones, omega, body.damping, right=np.nan) / 1e3
        tones[np.isnan(damping)] = np.nan  # those beyond the table are not drawn
        return {
            "_damping": Curve(omega, body.damping / 1e3, color=FAINT),
            "resonance": Curve(resonance, [0, most], style="dashed", color=INK),
            "_stem": Curve(tones[0], [0, 1.05 * most], style="thin", color=INK),
            "_wave": Curve(tones[0], damping[0], style="points", color=INK),
            "_name": Curve(tones[0], 1.13 * most, text="wave", color=INK),
            "harmonics": Curve(tones[1:], damping[1:], style="points", color=COLOURS["force"]),
            "no limit": Curve(periods, matched, panel=1, style="dashed", color=COLOURS["power"]),
            "antiwindup": Curve(periods, found.power / 1e3, panel=1),
            "_here": Curve(period, found.power[at] / 1e3, panel=1, style="points", color=INK),
            "power (kW)": found.power[at] / 1e3,
            "stroke (m)": found.stroke[at],
            "reliable": "yes" if found.reliable[at] else "no",
        }

    sliders = {
        "period": Slider("wave period", periods, unit="s", default=periods[len(periods) // 3]),
        "limit": Slider("force limit", forces / 1e3, unit="kN", default=np.median(forces) / 1e3),
    }
    panels = [
        Panel(
            xlabel="ω (rad/s)",
            ylabel="damping (kN s/m)",
            xlim=(0, omega[-1]),
            ylim=(min(0, body.damping.min() / 1e3), 1.25 * most),
            shape=0.62,
        ),
        Panel(
            xlabel="wave period (s)", ylabel="power (kW)", ylim=(0, 1.1 * matched.max()), shape=0.62
        ),
    ]
    return Explorer(model, sliders, panels, withhold=["antiwindup", "_here"])
