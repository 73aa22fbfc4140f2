"""The explorers of wave-energy/limitations.md."""

import numpy as np

from ... import examples
from ...model.waves import RegularWave
from ...plots.style import COLOURS, FAINT, INK
from ...simulation import simulate
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, steps, zero_line


def filtering() -> Explorer:
    """Show the impedance that a wave and its third harmonic meet, and the command that results."""
    device, periods = examples.wavebot(tabulated=True), steps(2, 7, 0.25)
    wave = RegularWave(amplitude=0.0625, period=periods)
    source = device.thevenin(wave)
    limit = source.matched_force / 2
    estimate = solve(device, wave, max_force=limit, control="clipped", warn=False)
    run = simulate(device, wave, max_force=limit, control="clipped", warn=False, progress=False)
    hertz = steps(0.1, 1.55, 0.01)
    size = abs(device.thevenin(RegularWave(amplitude=0.0625, period=1 / hertz)).impedance)

    def model(period: float) -> dict[str, Shown]:
        at = periods.tolist().index(period)
        shown: dict[str, Shown] = {"_impedance": Curve(hertz, size, color=FAINT)}
        tones = np.array([1, 3]) / period
        heights = np.interp(tones, hertz, size)
        for name, tone, height in zip(("ω", "3ω"), tones, heights, strict=True):
            shown[f"_{name} stem"] = Curve(tone, [0, 6.6], style="thin", color=INK)
            shown[f"_{name} dot"] = Curve(tone, height, style="points", color=INK)
            shown[f"_{name} name"] = Curve(tone, 7.2, text=name, color=INK)
        clock = run.time[at] / period + np.angle(1j * source.voltage[at]) / (2 * np.pi)
        command, current = (
            np.interp(CYCLE, clock, x[at], period=1) for x in (run.command, run.current)
        )
        return shown | {
            "command": Curve(CYCLE, command, panel=1, style="thin", color=INK),
            "current": Curve(CYCLE, current, panel=1, color=COLOURS["current"]),
            "low-pass ratio": estimate.low_pass_ratio[at],
            "estimated (W)": estimate.power[at],
            "simulated (W)": run.power[at],
        }

    reach = 1.05 * abs(run.command).max()
    panels = [
        Panel(
            xlabel="frequency (Hz)",
            ylabel="source's impedance (Ω)",
            xlim=(0, 1.6),
            ylim=(0, 8),
            shape=0.62,
        ),
        Panel(
            xlabel="time (periods)",
            ylabel="current (A)",
            xlim=(0, 1),
            ylim=(-reach, reach),
            background=zero_line,
            shape=0.62,
        ),
    ]
    slider = Slider("wave period", periods, unit="s", default=2.5)
    return Explorer(model, {"period": slider}, panels)
