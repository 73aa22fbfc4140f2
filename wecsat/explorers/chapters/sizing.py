"""The explorers of design/sizing.md."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from ... import examples
from ..._arrays import Real
from ...model.device import Device
from ...model.waves import RegularWave
from ...plots.style import COLOURS, FAINT, INK
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps, zero_line


def sizing() -> Explorer:
    """Show the buoy's annual energy with anti-windup, and the heights of sea that yield it."""
    device, (seas, hours), forces = examples.buoy(), examples.climate(), steps(0, 1500, 50)
    heights = seas.significant_height[:, 0]
    limits = np.r_[1e3 * forces, np.inf][:, None, None]
    power = solve(device, seas, max_force=limits, control="antiwindup", warn=False).power
    energy = (power * hours).sum(axis=-1) / 1e6  # MWh, by limit and height
    year = energy.sum(axis=1)
    shares, often = 100 * energy / year[-1], 100 * hours.sum(axis=1) / hours.sum()

    def model(limit: float) -> dict[str, Shown]:
        at = forces.tolist().index(limit)
        return {
            "_power": (forces, year[:-1]),
            "no limit": Curve([0, 1500], year[-1], style="dashed", color=FAINT),
            "_here": Curve(limit, year[at], style="points", color=INK),
            "energy lost": Curve(heights, shares[-1], panel=1, style="bars", color=FAINT),
            "energy kept": Curve(
                heights, shares[at], panel=1, style="bars", color=COLOURS["power"]
            ),
            "hours": Curve(heights, often, panel=1, style="points", color=INK),
            "annual energy (MWh)": year[at],
            "share kept (%)": round(100 * year[at] / year[-1], 1),
        }

    panels = [
        Panel(
            xlabel="force limit (kN)", ylabel="annual energy (MWh)", xlim=(0, 1550), ylim=(0, 560)
        ),
        Panel(
            xlabel="significant height (m)",
            ylabel="share of the year (%)",
            xlim=(0.3, 6.2),
            ylim=(0, 30),
        ),
    ]
    slider = Slider("force limit", forces[2:], unit="kN", default=400)
    return Explorer(model, {"limit": slider}, panels, withhold=["energy lost", "energy kept"])


def codesign(
    device: Device, wave: RegularWave, cost: Callable[[float, float, Real], float | Real]
) -> Explorer:
    """`cost` takes the gear ratio, the spring's stiffness at the body, and the force limit."""
    forces, gears, springs = steps(25, 900, 25), steps(8, 32, 2), steps(-14, 0, 1)

    @cache
    def ledger(gear: float, spring: float) -> tuple[Real, Real]:
        """Return the power and the cost at each limit."""
        stiffness = np.asarray(1e3 * spring / gear**2)
        pto = replace(device.pto, gear_ratio=np.asarray(gear), stiffness=stiffness)
        power = solve(replace(device, pto=pto), wave, max_force=forces, warn=False).power
        return power, np.broadcast_to(cost(gear, 1e3 * spring, forces), forces.shape)

    def model(gear: float, spring: float) -> dict[str, Shown]:
        power, spent = ledger(gear, spring)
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

    powers, costs = np.stack([ledger(gear, spring) for gear in gears for spring in springs], axis=1)
    drawn = np.array([powers, costs, powers - costs])
    margin = 0.03 * np.ptp(drawn)
    sliders = {
        "gear": Slider("gear ratio", gears, unit="rad/m", default=12),
        "spring": Slider("spring", springs, unit="kN/m", default=0),
    }
    return Explorer(
        model,
        sliders,
        [
            Panel(
                xlabel="force limit (N)",
                ylabel="power, cost and value (W)",
                xlim=(0, 920),
                ylim=(drawn.min() - margin, drawn.max() + margin),
                background=zero_line,
            )
        ],
    )
