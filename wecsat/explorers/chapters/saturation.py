"""The explorers of wave-energy/saturation.md."""

from functools import partial

import numpy as np

from ... import saturation
from ...plots.style import COLOURS, FAINT, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps, zero_line


def arrows() -> Explorer:
    """Show a square wave's harmonics as turning phasors, tip to tail, beside their sum."""
    orders, cycle = np.arange(1, 10, 2), np.linspace(0, 1, 241)
    time = np.arange(120)[:, None] / 120 + 1 / 8  # at rest, the arrows are not in line
    start, width = 2.4, 2.2  # where the graph of one period lies, to the right of the arrows

    def model(last: float) -> dict[str, Shown]:
        sizes = np.where(orders <= last, 4 / (np.pi * orders), 0)
        joints = np.cumsum(np.c_[0 * time, sizes * np.exp(2j * np.pi * orders * time)], axis=1)
        total = np.sin(2 * np.pi * orders * cycle[:, None]) @ sizes
        tip = joints[:, -1:]
        shown: dict[str, Shown] = {
            "square wave": Curve(
                start + width * np.array([0, 0, 0.5, 0.5, 1, 1]),
                [0, 1, 1, -1, -1, 0],
                style="dashed",
                color=FAINT,
            ),
            "sum of the sines": Curve(start + width * cycle, total, color=COLOURS["current"]),
            "_height": Curve(
                np.c_[tip.real, np.full_like(time, start + width)],
                tip.imag,
                style="thin",
                color=FAINT,
            ),
        }
        for index, n in enumerate(orders):
            arrow = joints[:, index : index + 2] * (1 if n <= last else np.nan)
            style = "arrow" if n <= 3 else "line"  # a head would hide a shorter one
            shown[f"_{n}"] = Curve(arrow.real, arrow.imag, style=style, color=INK)
        return shown | {
            "_now": Curve(
                start + width * (time % 1), tip.imag, style="points", color=COLOURS["current"]
            ),
            "_time": Curve(start + width / 2, -1.6, text="one period", color=INK),
            "peak of the sum (A)": total.max(),
        }

    panel = Panel(xlim=(-2.3, 4.7), ylim=(-1.9, 1.9), scene=True, shape=3.8 / 7)
    sliders = {"last": Slider("last harmonic", orders, default=3)}
    return Explorer(model, sliders, [panel], duration=8)


def clip() -> Explorer:
    """Show a clipped sine and its harmonics as the command grows."""
    cycle, orders, top = np.linspace(0, 1, 301), np.arange(1, 16, 2), 2.1

    def model(depth: float, last: float) -> dict[str, Shown]:
        wave = partial(saturation.clipped_sine, 2 * np.pi * cycle, 1 / depth)
        spectrum = depth * saturation.saturation_factor(1 / depth, orders)
        command = depth * np.sin(2 * np.pi * cycle)
        command[abs(command) > top] = np.nan  # a tall command leaves the picture
        return {
            "command": Curve(cycle, command, style="thin", color=FAINT),
            "current": (cycle, depth * wave()),
            "sum of those kept": Curve(cycle, depth * wave(int(last)), style="dashed", color=INK),
            "current's harmonics": Curve(
                orders, abs(spectrum), panel=1, style="bars", color=COLOURS["current"]
            ),
            "square wave's": Curve(orders, 4 / np.pi / orders, panel=1, style="points", color=INK),
            "saturation factor": saturation.saturation_factor(1 / depth),
            "fundamental / limit": spectrum[0],
        }

    depths = np.r_[steps(0.5, 3, 0.1), 3.5, 4, 5, 7, 10, 20, 50]
    sliders = {
        "depth": Slider("command / limit", depths, default=2),
        "last": Slider("last harmonic kept", orders, default=1),
    }
    panels = [
        Panel(
            xlabel="time (periods)",
            ylabel="current / limit",
            xlim=(0, 1),
            ylim=(-top, top),
            background=zero_line,
            shape=0.6,
        ),
        Panel(
            xlabel="harmonic n",
            ylabel="size / limit",
            xlim=(0, 16),
            ylim=(0, 1.4),
            background=lambda ax: ax.set_xticks(orders),
            shape=0.5,
        ),
    ]
    return Explorer(model, sliders, panels)


def roots() -> Explorer:
    """Show both sides of eq. (14) for a very reactive source, with a limit of 1 A."""
    source, controllers, top = 1 + 5j, {"detuned": 0.5 - 1.5j, "matched": 1 - 5j}, 6
    command = np.linspace(0.001, 7, 7000)
    factor = saturation.saturation_factor(1 / command)

    def model(voltage: float, controller: str) -> dict[str, Shown]:
        needed = command * abs(controllers[controller] + factor * source)
        miss = needed - voltage
        at = np.flatnonzero(np.diff(miss > 0))
        found = command[at] - miss[at] * np.diff(command)[at] / np.diff(miss)[at]
        shown = np.where(needed <= top, needed, np.nan)
        return {
            "voltage needed": Curve(command[::20], shown[::20], color=INK),
            "source's voltage": Curve([0, 7], voltage, style="dashed", color=COLOURS["voltage"]),
            "roots": Curve(np.resize(found, 3), voltage, style="points", color=COLOURS["current"]),
            "number of roots": found.size,
            "smallest root (A)": found[0],
        }

    sliders = {
        "voltage": Slider("source's voltage", steps(2, 5, 0.1), unit="V", default=2),
        "controller": Slider("controller", controllers, default="detuned"),
    }
    panel = Panel(
        xlabel="command's amplitude a (A)", ylabel="voltage (V)", xlim=(0, 7), ylim=(0, top)
    )
    return Explorer(model, sliders, [panel])
