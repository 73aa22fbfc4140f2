"""The explorers of wave-energy/irregular.md."""

from collections.abc import Sequence

import numpy as np

from ... import examples
from ..._arrays import Real
from ...model.spectra import Spectrum, jonswap
from ...model.waves import RegularWave
from ...plots.style import COLOURS, FAINT, INK
from ...simulation import simulate
from ...solver import optimum, solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps
from ..scenes import hull, water

_LOOP = 30.0  # s, after which the moving sea repeats
_LOOPS = 4  # in a record long enough for the simulation to settle
_MAGNIFIED = 4  # heights in the scene


def _sea() -> Spectrum:
    return jonswap(significant_height=0.15, peak_period=3.0)


def _as_lines(sea: Spectrum, frequency: Real) -> Spectrum:
    """Gather a sea's variance into spikes at these harmonics of the loop, so that it repeats."""
    half_width = 0.25 / (_LOOPS * _LOOP)
    variance = np.interp(frequency, sea.frequency, sea.density) / _LOOP
    return Spectrum(
        frequency=np.add.outer(frequency, [-half_width, 0, half_width]).ravel(),
        density=np.outer(variance / half_width, [0, 1, 0]).ravel(),
    )


def surface(
    sea: Spectrum | None = None, forces: Sequence[float] = (100, 200, 300, 400, 600, 800, 1200)
) -> Explorer:
    """Show the WaveBot in a sea, under each force limit. The last must be too high to clip."""
    device, sea = examples.wavebot(tabulated=True), _sea() if sea is None else sea
    peak = _LOOP / float(sea.peak_period)  # as a harmonic of the loop
    limits, frequency = np.array(forces), np.arange(round(0.7 * peak), round(2 * peak)) / _LOOP
    design = solve(device, sea, max_force=limits, control="antiwindup")
    run = simulate(
        device,
        _as_lines(sea, frequency),
        max_force=limits,
        control=solve(device, sea, control="antiwindup").gains,
        duration=_LOOPS * _LOOP,
        realisations=2,
        progress=False,
    )
    time, omega = run.time[-1], 2 * np.pi * frequency

    # The waves that drove the run follow from its V_th = V + Z_th I, line by line.
    source = device.thevenin(RegularWave(amplitude=1, period=1 / frequency))
    analysis = 2 / time.size * np.exp(-1j * np.outer(omega, time))
    drive = analysis @ run.voltage[-1] + source.impedance * (analysis @ run.current[-1])
    frames, trace, x = steps(0, _LOOP - 0.2, 0.2), steps(0, _LOOP, 0.05), steps(-4, 4, 0.25)
    at_float = drive / source.voltage * np.exp(1j * np.outer(frames, omega))
    elevation = (at_float @ np.exp(-1j * np.outer(omega**2 / 9.81, x))).real  # in deep water

    def model(limit: float) -> dict[str, Shown]:
        at = limits.tolist().index(limit)
        height = _MAGNIFIED * np.interp(frames, time, run.position[at])
        force = -np.interp(frames, time, run.force[at])[:, None]  # upwards, on the float
        arrow = height[:, None] - 0.15 + force / 700 * [0, 1]
        return {
            **water(x, _MAGNIFIED * elevation),
            **hull(height),
            "_force arrow": Curve(0, arrow, style="arrow", color=COLOURS["force"]),
            "unclipped": Curve(
                trace, -np.interp(trace, time, run.force[-1]), panel=1, style="thin", color=FAINT
            ),
            "limit": Curve(
                [0, _LOOP, np.nan, 0, _LOOP],
                [limit, limit, np.nan, -limit, -limit],
                panel=1,
                style="dashed",
                color=FAINT,
            ),
            "force": Curve(trace, -np.interp(trace, time, run.force[at]), panel=1),
            "_now": Curve(frames[:, None], force, panel=1, style="points", color=INK),
            "long-run power (W)": design.power[at],
        }

    panels = [
        Panel(
            title=f"heights of wave and motion drawn × {_MAGNIFIED}",
            xlim=(-4, 4),
            ylim=(-2, 1.7),
            scene=True,
        ),
        Panel(
            xlabel="time (s)",
            ylabel="generator's force (N)",
            xlim=(0, _LOOP),
            ylim=(-1300, 1300),
            shape=0.6,
        ),
    ]
    slider = Slider("force limit", limits, unit="N", default=600)
    return Explorer(
        model, {"limit": slider}, panels, withhold=["long-run power (W)"], duration=_LOOP
    )


def sines() -> Explorer:
    """Show a sum of equal sines, and how its levels approach the Gaussian distribution."""
    sea = _sea()
    deviation = 100 * float(sea.significant_height) / 4  # cm
    below = np.cumsum(sea.density * np.gradient(sea.frequency))
    time, shown = np.arange(0, 6000, 0.1003), slice(400)
    edges, levels = steps(-14.5, 14.5, 1), steps(-15, 15, 0.25)
    bell = 100 * np.exp(-((levels / deviation) ** 2) / 2) / (deviation * np.sqrt(2 * np.pi))

    def model(count: float) -> dict[str, Shown]:
        # Each sine stands in the middle of an equal share of the spectrum's area.
        frequency = np.interp((np.arange(count) + 0.5) / count, below / below[-1], sea.frequency)
        phase = np.random.default_rng(1).uniform(0, 2 * np.pi, frequency.size)
        amplitude = deviation * np.sqrt(2 / count)
        height = amplitude * np.cos(2 * np.pi * np.outer(time, frequency) + phase).sum(axis=1)
        often = 100 * np.histogram(height, edges)[0] / time.size
        return {
            "_surface": Curve(time[shown], height[shown], color=INK),
            "counted": Curve(edges[1:] - 0.5, often, panel=1, style="bars", color=FAINT),
            "bell curve": Curve(levels, bell, panel=1, color=INK),
            "amplitude of each (cm)": amplitude,
        }

    panels = [
        Panel(xlabel="time (s)", ylabel="surface (cm)", xlim=(0, 40.1), ylim=(-15, 15)),
        Panel(xlabel="surface (cm)", ylabel="time in each cm (%)", xlim=(-15, 15), ylim=(0, 20)),
    ]
    slider = Slider("number of sines", [1, 2, 3, 5, 10, 30], default=2)
    return Explorer(model, {"count": slider}, panels, withhold=["counted"])


def irregular() -> Explorer:
    """Show each control's power against the limit, under the bound with foresight."""
    device, sea, forces = examples.wavebot(tabulated=True), _sea(), steps(100, 1200, 100)
    powers = {
        name: solve(device, sea, max_force=forces, control=name, warn=False).power
        for name in ("antiwindup", "clipped", "tuned", "damping")
    }
    bound = optimum(device, sea, max_force=forces).power

    def model(limit: float, control: str) -> dict[str, Shown]:
        at = forces.tolist().index(limit)
        return {
            "bound with foresight": Curve(forces, bound, style="dashed", color=INK),
            "antiwindup": Curve(forces, powers["antiwindup"]),
            "your choice": Curve(forces, powers[control], color=COLOURS["power"]),
            "_here": Curve(limit, powers[control][at], style="points", color=INK),
            "power (W)": powers[control][at],
            "bound (W)": bound[at],
        }

    sliders = {
        "limit": Slider("force limit", forces, unit="N", default=400),
        "control": Slider("control", list(powers), default="damping"),
    }
    panel = Panel(xlabel="force limit (N)", ylabel="mean power (W)", xlim=(0, 1250), ylim=(0, 22))
    return Explorer(model, sliders, [panel])
