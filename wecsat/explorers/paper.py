"""The explorers of the book's first part."""

from functools import cache, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import as_printed, examples, mismatch, plant, saturation
from .._checks import Numbers
from ..control import solve
from ..plots.smith import unit_disc
from ..plots.style import COLOURS, FAINT, INK
from ..waves import RegularWave
from ._pieces import CHART, CYCLE, SMITH, TURN, on_chart, region, steps, zero_line
from .explorer import Explorer
from .parts import Curve, Panel, Slider


def load(alpha: float = 1.0) -> Explorer:
    def model(size: float, angle: float) -> dict[str, Any]:
        gamma = size * np.exp(1j * np.radians(angle))
        wave = mismatch.power_wave(gamma, alpha)
        current = ((1 - wave) * TURN).real
        voltage = ((1 - 1j * alpha + wave * (1 + 1j * alpha)) * TURN).real
        return {
            "the load (drag it)": on_chart(gamma, style="points", color=INK),
            "voltage": Curve(CYCLE, voltage / np.hypot(1, alpha), panel=1),
            "current": Curve(CYCLE, current, panel=1),
            "power": Curve(CYCLE, 2 * voltage * current, panel=1),
            "z": mismatch.impedance_ratio(gamma),
            "power ratio": mismatch.power_ratio(gamma, alpha),
            "voltage ratio": mismatch.voltage_ratio(gamma, alpha),
            "current ratio": mismatch.current_ratio(gamma, alpha),
        }

    sliders = {
        "size": Slider("size of Γ", steps(0, 0.95, 0.05), default=0.5),
        "angle": Slider("angle of Γ", steps(-180, 180, 10), unit="deg", default=0),
    }
    waves = Panel(
        xlabel="time (periods)",
        ylabel="over the matched value",
        xlim=(0, 1),
        ylim=(-3, 4),
        background=zero_line,
    )
    return Explorer(model, sliders, [SMITH, waves], drag="the load (drag it)")


def contours() -> Explorer:
    ring = np.exp(2j * np.pi * np.linspace(0, 1, 361))

    def model(alpha: float, plane: str) -> dict[str, Any]:
        def placed(wave: Numbers) -> Numbers:
            return wave if plane == "Γp" else mismatch.from_power_wave(wave, alpha)

        short = mismatch.power_wave(-1, alpha)
        drawn: dict[str, Any] = {}
        for level in (0.9, 0.7, 0.4):
            path = placed(np.sqrt(1 - level) * ring)
            drawn["power ratio" if level == 0.9 else f"_power {level}"] = on_chart(
                path, style="thin"
            )
            far = path[np.argmax(abs(path) * (abs(path) < 0.93) + 1e-3 * path.imag)]
            drawn[f"_text {level}"] = on_chart(far * (1 - 0.1 / abs(far)), text=str(level))
        drawn["zero power"] = on_chart(placed(ring * 0.9999), style="dashed", color=FAINT)
        for name, centre in (("voltage", short), ("current", 1)):
            drawn[f"{name} ratio 1"] = on_chart(placed(centre + ring), panel=1)
            drawn[f"{name} ratio 0.5"] = on_chart(
                placed(centre + ring / 2), panel=1, style="dashed"
            )
        return drawn | {
            "power ratio at Γ = 0.5": mismatch.power_ratio(0.5, alpha),
            "size of Γp there": abs(mismatch.power_wave(0.5, alpha)),
        }

    def disc(ax: Axes) -> None:
        unit_disc(ax).plot(0, 0, "+", color=INK)

    sliders = {
        "alpha": Slider("α", steps(-5, 5, 0.25), default=1),
        "plane": Slider("plane: Γ or Γp", ["Γ", "Γp"], default="Γ"),
    }
    return Explorer(
        model,
        sliders,
        [Panel(title=name, background=disc) for name in ("power", "voltage and current")],
    )


def current_limit() -> Explorer:
    ratios = np.linspace(0, 1, 81)

    def model(limit: float, alpha: float) -> dict[str, Any]:
        loads = {
            "scaled": mismatch.scaled_load(limit, alpha),
            "linear": mismatch.best_load(limit, alpha),
        }
        power = {name: mismatch.power_ratio(gamma, alpha) for name, gamma in loads.items()}
        return {
            "loads within the limit": region(mismatch.current_ratio(CHART, alpha) / limit),
            "scaled load": on_chart(loads["scaled"], style="points"),
            "best linear load": on_chart(loads["linear"], style="points"),
            "power front": Curve(ratios, mismatch.pareto_power(ratios), panel=1),
            "printed front": Curve(
                ratios, as_printed.pareto_power(ratios, alpha), panel=1, style="dashed"
            ),
            "scaled loads": Curve(
                ratios,
                mismatch.power_ratio(mismatch.scaled_load(ratios, alpha), alpha),
                panel=1,
                style="thin",
            ),
            **{
                f"_{name}": Curve(limit, value, panel=1, style="points")
                for name, value in power.items()
            },
            "scaled: power ratio": power["scaled"],
            "best: power ratio": power["linear"],
            "printed promise": as_printed.pareto_power(limit, alpha),
        }

    sliders = {
        "limit": Slider("current ratio allowed", steps(0.1, 1, 0.05), default=0.5),
        "alpha": Slider("α", steps(-5, 5, 0.5), default=2),
    }
    front = Panel(xlabel="current ratio", ylabel="power ratio", xlim=(0, 1.02), ylim=(0, 1.04))
    return Explorer(model, sliders, [SMITH, front])


def plant_design(limit: float = 0.4) -> Explorer:
    """`limit` is the force limit over the force of a lossless, resonant, matched plant."""
    sweep = np.linspace(-6, 6, 121)

    def values(
        resistance: float, share: float, tuning: Numbers
    ) -> tuple[Numbers, Numbers, Numbers]:
        groups = {
            "resistance_ratio": resistance,
            "damping_share": share,
            "mechanical_alpha": tuning,
        }
        matched = plant.efficiency(**groups)
        force = matched * np.hypot(1, tuning) / share
        return matched, matched * mismatch.pareto_power(limit / force), plant.alpha(**groups)

    def model(resistance: float, share: float, tuning: float) -> dict[str, Any]:
        curves, here = values(resistance, share, sweep), values(resistance, share, tuning)
        return {
            "matched power": (sweep, curves[0]),
            "best linear load under the limit": (sweep, curves[1]),
            "_here": Curve(tuning, here[:2], style="points", color=INK),
            "_α": Curve(sweep, curves[2], panel=1, color=INK),
            "_α here": Curve(tuning, here[2], panel=1, style="points", color=INK),
            "matched / ideal": here[0],
            "limited / ideal": here[1],
            "α": here[2],
        }

    sliders = {
        "resistance": Slider("winding loss 𝓡", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], default=0.05),
        "share": Slider("radiation's share 𝓓", steps(0.4, 1, 0.1), default=0.9),
        "tuning": Slider("detuning αm", steps(-6, 6, 0.5), default=-2),
    }
    panel = partial(Panel, xlabel="detuning αm", xlim=(-6.2, 6.2))
    return Explorer(
        model,
        sliders,
        [
            panel(ylabel="power / ideal", ylim=(0, 1.02)),
            panel(ylabel="α", ylim=(-5.2, 5.2), background=zero_line),
        ],
    )


def clip() -> Explorer:
    cycle, orders = np.linspace(0, 1, 301), np.arange(1, 16, 2)

    def model(depth: float, last: float) -> dict[str, Any]:
        wave = partial(saturation.clipped_sine, 2 * np.pi * cycle, 1 / depth)
        spectrum = depth * saturation.saturation_factor(1 / depth, orders)
        return {
            "command": Curve(cycle, depth * np.sin(2 * np.pi * cycle), style="thin", color=FAINT),
            "current": (cycle, depth * wave()),
            "fundamental": Curve(cycle, depth * wave(1), style="dashed", color=COLOURS["current"]),
            "harmonics kept": Curve(cycle, depth * wave(int(last)), style="thin", color=INK),
            "current's harmonics": Curve(
                orders, abs(spectrum), panel=1, style="bars", color=COLOURS["current"]
            ),
            "square wave: 4/(nπ)": Curve(
                orders, 4 / np.pi / orders, panel=1, style="points", color=INK
            ),
            "saturation factor": saturation.saturation_factor(1 / depth),
            "fundamental / limit": spectrum[0],
            "third harmonic / limit": spectrum[1],
        }

    sliders = {
        "depth": Slider(
            "command / limit", np.r_[steps(0.5, 3, 0.1), 3.5, 4, 5, 7, 10, 20, 50], default=2
        ),
        "last": Slider("last harmonic kept", orders, default=3),
    }
    panels = [
        Panel(xlabel="time (periods)", ylabel="current / limit", xlim=(0, 1), ylim=(-2.1, 2.1)),
        Panel(
            xlabel="harmonic n",
            ylabel="amplitude / limit",
            xlim=(0, 16),
            ylim=(0, 1.4),
            background=lambda ax: ax.set_xticks(orders),
        ),
    ]
    return Explorer(model, sliders, panels)


def wavebot() -> Explorer:
    device, limits = examples.wavebot(), steps(0, 1000, 25)

    @cache
    def powers(period: float) -> dict[str, Any]:
        wave = RegularWave(amplitude=0.0625, period=period)
        controls = ("scaled", "damping", "linear", "clipped", "tuned")
        return {
            name: solve(device, wave, max_force=limits, control=name, warn=False)
            for name in controls
        }

    def model(period: float, limit: float) -> dict[str, Any]:
        results, at = powers(period), limits.tolist().index(limit)
        return {
            "no limit": Curve(
                [0, 1000], results["tuned"].matched_power[0], style="dashed", color=COLOURS["power"]
            ),
            **{name: (limits, result.power) for name, result in results.items()},
            "_limit": Curve(limit, [0, 120], style="thin", color=INK),
            **{f"{name} (W)": result.power[at] for name, result in reversed(results.items())},
            "no limit (W)": results["tuned"].matched_power[0],
        }

    sliders = {
        "period": Slider("wave period", steps(1.4, 3.3, 0.1), unit="s", default=2.5),
        "limit": Slider("force limit", limits[1:], unit="N", default=400),
    }
    return Explorer(
        model,
        sliders,
        [
            Panel(
                xlabel="force limit (N)",
                ylabel="electrical power (W)",
                xlim=(0, 1000),
                ylim=(0, 120),
            )
        ],
    )
