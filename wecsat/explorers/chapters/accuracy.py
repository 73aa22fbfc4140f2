"""The explorers of wave-energy/accuracy.md."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ... import examples, saturation
from ...model.waves import RegularWave
from ...plots.style import COLOURS, INK
from ...regular.solution import Solution
from ...simulation import Simulation, simulate
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, steps, zero_line


def accuracy(shares: Sequence[float] = (0.2, 0.4, 0.6, 0.8)) -> Explorer:
    """Show the true command and the error in power, at these shares of the matched force."""
    device = examples.wavebot(tabulated=True)
    periods = steps(1.5, 7, 0.25)
    wave = RegularWave(amplitude=0.0625, period=periods[:, None])
    source = device.thevenin(wave)
    limit = np.array(shares) * source.matched_force

    @cache
    def both(control: str) -> tuple[Solution, Simulation]:
        return (
            solve(device, wave, max_force=limit, control=control, warn=False),
            simulate(device, wave, max_force=limit, control=control, warn=False, progress=False),
        )

    def model(period: float, share: float, control: str) -> dict[str, Shown]:
        result, run = both(control)
        i, j = periods.tolist().index(period), shares.index(share)
        error = 100 * (result.power[:, j] / run.power[:, j] - 1)
        factor = saturation.saturation_factor(result.limit_ratio[i, j])
        loop = result.controller_impedance[i, j] + factor * source.impedance[i, 0]
        assumed = source.voltage[i, 0] / loop
        clock = run.time[i, j] / period + np.angle(1j * assumed) / (2 * np.pi)
        command, current = (
            np.interp(CYCLE, clock, x[i, j] / abs(assumed), period=1)
            for x in (run.command, run.current)
        )
        return {
            "assumed": Curve(CYCLE, np.sin(2 * np.pi * CYCLE), style="dashed", color=INK),
            "command": Curve(CYCLE, command, style="thin", color=INK),
            "current": Curve(CYCLE, current, color=COLOURS["current"]),
            "_error": Curve(periods, error, panel=1, color=COLOURS["power"]),
            "_here": Curve(period, error[i], panel=1, style="points", color=INK),
            "solve (W)": result.power[i, j],
            "simulate (W)": run.power[i, j],
            "reliable": "yes" if result.reliable[i, j] else "no",
        }

    sliders = {
        "period": Slider("wave period", periods, unit="s", default=2.5),
        "share": Slider("limit / matched force", shares, default=shares[1]),
        "control": Slider("control", ["clipped", "tuned"], default="clipped"),
    }
    panels = [
        Panel(
            xlabel="time (periods)",
            ylabel="current / assumed peak",
            xlim=(0, 1),
            ylim=(-1.5, 1.5),
            background=zero_line,
            shape=0.58,
        ),
        Panel(
            xlabel="wave period (s)",
            ylabel="error in power (%)",
            xlim=(1.3, 7.2),
            ylim=(-35, 22),
            background=zero_line,
            shape=0.58,
        ),
    ]
    return Explorer(model, sliders, panels, withhold=["_error"])
