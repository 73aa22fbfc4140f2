"""The explorer of wave-energy/best-controller.md."""

import numpy as np

from ... import examples, saturation
from ...model.waves import RegularWave
from ...plots.style import COLOURS, INK
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, TURN, steps, zero_line


def tuning(period: float = 2.5, max_force: float = 400) -> Explorer:
    """Show the power of a clipped sine against its lag, with every harmonic meeting the winding."""
    device, wave = examples.wavebot(tabulated=True), RegularWave(amplitude=0.0625, period=period)
    source = device.thevenin(wave)
    limit = source.matched_current * max_force / source.matched_force
    depths = np.r_[steps(1, 2, 0.25), steps(2.5, 5, 0.5), 6, 8, 10, 20, 50]
    lags = steps(-60, 60, 5)

    first = limit * depths * saturation.saturation_factor(1 / depths)
    corner = np.arcsin(1 / depths)
    rising = depths**2 * (corner - np.sin(corner) * np.cos(corner))
    mean_square = limit**2 * (rising + np.pi - 2 * corner) / np.pi
    cost = device.pto.resistance * (mean_square - first**2 / 2)
    given = abs(source.voltage) * first * np.cos(np.radians(lags))[:, None] / 2
    power = given - source.impedance.real * first**2 / 2 - cost

    paper = solve(device, wave, max_force=max_force, control="clipped", warn=False)
    load = paper.controller_impedance / saturation.saturation_factor(paper.limit_ratio)
    paper_lag = np.angle(source.impedance + load, deg=True)
    beside = np.clip(paper_lag - 14, -50, 50)

    def model(depth: float, lag: float) -> dict[str, Shown]:
        row, column = lags.tolist().index(lag), depths.tolist().index(depth)
        phase = 2 * np.pi * CYCLE - np.radians(lag)
        return {
            "source's voltage": Curve(CYCLE, TURN.imag, style="dashed", color=COLOURS["voltage"]),
            "current": (CYCLE, depth * saturation.clipped_sine(phase, 1 / depth)),
            "power at this depth": Curve(lags, power[:, column], panel=1),
            "yours": Curve(lag, power[row, column], panel=1, style="points", color=INK),
            "_clipped": Curve(paper_lag, paper.power, panel=1, style="points"),
            "_name": Curve(beside, 1.1 * paper.power, panel=1, text="clipped", color=INK),
            "power (W)": power[row, column],
            "harmonics cost (W)": round(cost[column], 9),
        }

    sliders = {
        "depth": Slider("command / limit", depths, default=2),
        "lag": Slider("current's lag", lags, unit="deg", default=35),
    }
    panels = [
        Panel(
            xlabel="time (periods)",
            ylabel="value / peak",
            xlim=(0, 1),
            ylim=(-1.1, 1.1),
            background=zero_line,
        ),
        Panel(
            xlabel="current's lag behind the source (deg)",
            ylabel="power (W)",
            xlim=(-65, 65),
            ylim=(min(0, power.min()), 1.2 * max(power.max(), float(paper.power))),
        ),
    ]
    return Explorer(model, sliders, panels, withhold=["power at this depth", "_clipped", "_name"])
