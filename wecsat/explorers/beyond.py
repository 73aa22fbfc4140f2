"""The explorers of the book's second part."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from .. import examples, mismatch, saturation
from .._checks import Numbers
from ..control import solve
from ..device import Device
from ..plots.style import COLOURS, FAINT, INK
from ..simulation import simulate
from ..spectra import jonswap
from ..waves import RegularWave
from ._pieces import CHART, CYCLE, SMITH, TURN, boundary, on_chart, region, steps, zero_line
from .explorer import Explorer
from .parts import Curve, Panel, Slider


def tuning(period: float = 2.5, max_force: float = 400) -> Explorer:
    device, wave = examples.wavebot(), RegularWave(amplitude=0.0625, period=period)
    source = device.thevenin(wave)
    limit = source.matched_current * max_force / source.matched_force
    depths = np.round(np.geomspace(1, 8, 31), 2)
    named = {
        name: solve(device, wave, max_force=max_force, control=name, warn=False)
        for name in ("linear", "clipped", "tuned")
    }

    @cache
    def family(lag: float) -> Any:
        loop = abs(source.voltage) * np.exp(1j * np.radians(lag)) / (depths * limit)
        own = loop - saturation.saturation_factor(1 / depths) * source.impedance
        return solve(device, wave, max_force=max_force, control=own, warn=False)

    def model(depth: float, lag: float) -> dict[str, Any]:
        result, at = family(lag), depths.tolist().index(depth)
        phase = 2 * np.pi * CYCLE - np.radians(lag)
        return {
            "source voltage": (CYCLE, TURN.imag),
            "current": (CYCLE, depth * saturation.clipped_sine(phase, 1 / depth)),
            "power at this lag": Curve(depths, result.power, panel=1),
            **{
                name: Curve(1 / x.limit_ratio, x.power, panel=1, style="points")
                for name, x in named.items()
            },
            "yours": Curve(depth, result.power[at], panel=1, style="points", color=INK),
            "power (W)": result.power[at],
            "harmonics cost (W)": round(result.fundamental_power[at] - result.power[at], 9),
            "controller (Ω)": result.controller_impedance[at],
        }

    sliders = {
        "depth": Slider("command / limit", depths, default=2),
        "lag": Slider("current's lag", steps(-50, 50, 5), unit="deg", default=35),
    }
    panels = [
        Panel(
            xlabel="time (periods)",
            ylabel="value / peak",
            xlim=(0, 1),
            ylim=(-1.1, 1.1),
            background=zero_line,
        ),
        Panel(xlabel="command / limit", ylabel="power (W)", xlim=(0.7, 8.2), ylim=(20, 56)),
    ]
    return Explorer(model, sliders, panels)


def accuracy() -> Explorer:
    device, periods, shares = examples.wavebot(), steps(1.5, 7, 0.25), steps(0.2, 0.8, 0.2)
    wave = RegularWave(amplitude=0.0625, period=periods[:, None])
    source = device.thevenin(wave)
    limit = shares * source.matched_force

    @cache
    def both(control: str) -> tuple[Any, Any]:
        options: dict[str, Any] = {"max_force": limit, "control": control, "warn": False}
        return solve(device, wave, **options), simulate(device, wave, progress=False, **options)

    def model(period: float, share: float, control: str) -> dict[str, Any]:
        (result, run), i, j = (
            both(control),
            periods.tolist().index(period),
            shares.tolist().index(share),
        )
        x, error = result.limit_ratio[i, j], 100 * (result.power / run.power - 1)
        loop = (
            result.controller_impedance[i, j]
            + saturation.saturation_factor(x) * source.impedance[i, 0]
        )
        cycle = run.time[i, j, ::4] / period
        phase = 2 * np.pi * cycle + np.angle(1j * source.voltage[i, 0] / loop)
        return {
            "simulated force": (cycle, run.force[i, j, ::4] / limit[i, j]),
            "assumed": Curve(
                cycle, saturation.clipped_sine(phase, x) / x, style="dashed", color=INK
            ),
            "error in power": Curve(periods, error[:, j], panel=1),
            "_here": Curve(period, error[i, j], panel=1, style="points", color=INK),
            "solve (W)": result.power[i, j],
            "simulate (W)": run.power[i, j],
            "low-pass ratio": result.low_pass_ratio[i, j],
            "reliable": "yes" if result.reliable[i, j] else "no",
        }

    sliders = {
        "period": Slider("wave period", periods, unit="s", default=3.25),
        "share": Slider("limit / matched force", shares, default=0.4),
        "control": Slider("clipped or tuned", ["clipped", "tuned"], default="clipped"),
    }
    panels = [
        Panel(xlabel="time (periods)", ylabel="force / limit", xlim=(0, 1), ylim=(-1.1, 1.1)),
        Panel(
            xlabel="wave period (s)",
            ylabel="error of solve (%)",
            xlim=(1.3, 7.2),
            ylim=(-60, 20),
            background=zero_line,
        ),
    ]
    return Explorer(model, sliders, panels)


def limits() -> Explorer:
    device, wave = examples.wavebot(), RegularWave(amplitude=0.0625, period=2.0)
    matched = np.conj(device.thevenin(wave).impedance)

    loads = solve(device, wave, control=mismatch.impedance_ratio(CHART) * matched, warn=False)

    def model(force: float, stroke: float, voltage: float) -> dict[str, Any]:
        best = solve(
            device,
            wave,
            control="linear",
            max_force=force,
            max_stroke=stroke / 100,
            max_voltage=voltage,
            warn=False,
        )
        none = best.binding == "infeasible"
        usage = loads.peak_force / force, 100 * loads.stroke / stroke, loads.voltage / voltage
        return {
            "all allowed": region(np.max(usage, axis=0)),
            "force limit": boundary(usage[0]),
            "stroke limit": boundary(usage[1], color=COLOURS["motion"]),
            "voltage limit": boundary(usage[2], style="dashed"),
            "best load": on_chart(
                np.nan if none else mismatch.reflection(best.controller_impedance / matched),
                style="points",
                color=INK,
            ),
            "power (W)": best.power,
            "binding": best.binding,
        }

    sliders = {
        "force": Slider("force limit", steps(200, 900, 50), unit="N", default=450),
        "stroke": Slider("stroke limit", steps(8, 26, 2), unit="cm", default=20),
        "voltage": Slider("voltage limit", steps(20, 80, 10), unit="V", default=70),
    }
    return Explorer(model, sliders, [SMITH])


def codesign(device: Device, wave: RegularWave, cost: Callable[..., Numbers]) -> Explorer:
    """`cost` takes the gear ratio, the spring's stiffness at the body, and the force limit."""
    forces = steps(25, 900, 25)

    def model(gear: float, spring: float) -> dict[str, Any]:
        pto = replace(device.pto, gear_ratio=gear, stiffness=1e3 * spring / gear**2)
        power = solve(replace(device, pto=pto), wave, max_force=forces, warn=False).power
        spent = cost(gear, 1e3 * spring, forces)
        best = np.argmax(power - spent)
        return {
            "power": (forces, power),
            "cost": Curve(forces, spent, color=FAINT, style="dashed"),
            "net value": Curve(forces, power - spent, color=INK),
            "_best": Curve(forces[best], (power - spent)[best], color=INK, style="points"),
            "best limit (N)": forces[best],
            "power there (W)": power[best],
            "net value (W)": (power - spent)[best],
        }

    sliders = {
        "gear": Slider("gear ratio", steps(3, 20, 1), unit="rad/m", default=12),
        "spring": Slider("spring at the body", steps(-14, 4, 1), unit="kN/m", default=0),
    }
    return Explorer(
        model,
        sliders,
        [
            Panel(
                xlabel="force limit (N)",
                ylabel="power, cost and value (W)",
                xlim=(0, 900),
                ylim=(-10, 130),
                background=zero_line,
            )
        ],
    )


def own_device(device: Device, amplitude: float, periods: Numbers, forces: Numbers) -> Explorer:
    """Explore any tabulated device in waves of this amplitude (m), periods (s) and limits (N)."""
    body, periods = device.body, np.asarray(periods)
    waves = RegularWave(amplitude=amplitude, period=periods)
    natural = device.thevenin(waves).natural_frequency
    resonance = natural[abs(natural - waves.omega).argmin()]

    @cache
    def result(limit: float) -> Any:
        return solve(device, waves, max_force=1e3 * limit, warn=False)

    def model(period: float, limit: float) -> dict[str, Any]:
        found, at = result(limit), periods.tolist().index(period)
        harmonics = 2 * np.pi / period * np.array([1, 3, 5, 7])
        damping = np.interp(harmonics, body.omega, body.damping) / 1e3
        return {
            "_damping": Curve(body.omega, body.damping / 1e3, color=FAINT),
            "resonance": Curve(resonance, [0, body.damping.max() / 1e3], style="dashed", color=INK),
            "the wave": Curve(harmonics[0], damping[0], style="points", color=INK),
            "force harmonics": Curve(harmonics[1:], damping[1:], style="points"),
            "power, no limit": Curve(periods, found.matched_power / 1e3, panel=1, style="dashed"),
            "tuned": Curve(periods, found.power / 1e3, panel=1),
            "_here": Curve(period, found.power[at] / 1e3, panel=1, style="points", color=INK),
            "power (kW)": found.power[at] / 1e3,
            "stroke (m)": found.stroke[at],
            "reliable": "yes" if found.reliable[at] else "no",
        }

    sliders = {
        "period": Slider("wave period", periods, unit="s", default=periods[len(periods) // 3]),
        "limit": Slider("force limit", np.divide(forces, 1e3), unit="kN"),
    }
    panels = [
        Panel(xlabel="ω (rad/s)", ylabel="radiation damping (kN s/m)", xlim=(0, body.omega[-1])),
        Panel(xlabel="wave period (s)", ylabel="power (kW)"),
    ]
    return Explorer(model, sliders, panels)


def irregular() -> Explorer:
    device, forces = examples.wavebot(tabulated=True), np.r_[steps(100, 1000, 100), 1200, 1500]
    sea = jonswap(significant_height=0.15, peak_period=3.0)

    @cache
    def both(control: str) -> tuple[Any, Any]:
        options: dict[str, Any] = {"max_force": forces, "control": control}
        return solve(device, sea, **options), simulate(
            device, sea, duration=300, progress=False, **options
        )

    def model(limit: float, control: str) -> dict[str, Any]:
        (result, run), at = both(control), forces.tolist().index(limit)
        shown = run.time[at] <= 30
        return {
            "simulated force": Curve(run.time[at, shown], run.force[at, shown], style="thin"),
            "power by solve": Curve(forces, result.power, panel=1),
            "by simulate": Curve(forces, run.power, panel=1, style="points", color=FAINT),
            "_here": Curve(limit, result.power[at], panel=1, style="points", color=INK),
            "solve (W)": result.power[at],
            "simulate (W)": run.power[at],
            "time at limit (%)": round(100 * result.time_at_limit[at], 1),
        }

    sliders = {
        "limit": Slider("force limit", forces, unit="N", default=400),
        "control": Slider("control", ["damping", "clipped", "tuned"], default="tuned"),
    }
    panels = [
        Panel(xlabel="time (s)", ylabel="force (N)", xlim=(0, 30), ylim=(-1550, 1550)),
        Panel(xlabel="force limit (N)", ylabel="power (W)", xlim=(0, 1550), ylim=(0, 22)),
    ]
    return Explorer(model, sliders, panels)


def sizing() -> Explorer:
    device, (seas, hours), forces = examples.buoy(), examples.climate(), steps(0, 1500, 50)
    heights = seas.significant_height[:, 0]

    @cache
    def by_height(control: str) -> Numbers:
        limit = np.r_[1e3 * forces, np.inf][:, None, None]
        return (solve(device, seas, max_force=limit, control=control).power * hours).sum(
            axis=-1
        ) / 1e6

    def model(limit: float, control: str) -> dict[str, Any]:
        energy, at = by_height(control), forces.tolist().index(limit)
        year = energy.sum(axis=1)
        shares = 100 * energy / year[-1]
        return {
            "_power": (forces, year[:-1]),
            "no limit": Curve([0, 1500], year[-1], style="dashed", color=FAINT),
            "_here": Curve(limit, year[at], style="points", color=INK),
            "energy lost": Curve(heights, shares[-1], panel=1, style="bars", color=FAINT),
            "energy kept": Curve(
                heights, shares[at], panel=1, style="bars", color=COLOURS["power"]
            ),
            "hours": Curve(
                heights, 100 * hours.sum(axis=1) / hours.sum(), panel=1, style="points", color=INK
            ),
            "annual energy (MWh)": year[at],
            "share kept (%)": round(100 * year[at] / year[-1], 1),
        }

    sliders = {
        "limit": Slider("force limit", forces[1:], unit="kN", default=300),
        "control": Slider("control", ["damping", "clipped", "tuned"], default="tuned"),
    }
    panels = [
        Panel(xlabel="force limit (kN)", ylabel="annual energy (MWh)"),
        Panel(xlabel="significant height (m)", ylabel="share of the year (%)", ylim=(0, 30)),
    ]
    return Explorer(model, sliders, panels)
