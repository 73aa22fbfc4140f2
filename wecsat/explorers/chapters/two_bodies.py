"""The explorer of design/two-bodies.md."""

from dataclasses import replace

import numpy as np

from ... import examples
from ...model.body import Body
from ...model.device import Device
from ...model.gains import PI
from ...model.pto import PTO
from ...model.structure import Structure
from ...model.waves import RegularWave
from ...plots.chapters.two_bodies import BODIES
from ...plots.style import COLOURS, FAINT, INK
from ...solver import solve
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, TURN, zero_line
from ..scenes import water

_FRAMES = np.arange(24)[:, None] / 24
_SPIN = np.exp(2j * np.pi * _FRAMES)
_LARGER = 2  # than life


def float_and_spar() -> Explorer:
    """Return the RM3 in a wave of amplitude 1 m, with a plain damper between its bodies."""
    both = examples.rm3().body
    assert isinstance(both, Structure)
    alone = Body(
        omega=both.omega,
        mass=both.mass[0, 0],
        stiffness=both.stiffness[0, 0],
        added_mass=both.added_mass[:, 0, 0],
        damping=both.damping[:, 0, 0],
        excitation=both.excitation[:, 0],
        drag=both.drag[0],
    )
    ideal = PTO(gear_ratio=1, torque_constant=1, resistance=0)
    across = np.linspace(-42, 42, 19)

    def model(period: float, damper: float, spar: str, drag: str) -> dict[str, Shown]:
        wave = RegularWave(amplitude=1, period=period)
        body = both if spar == "free" else alone
        device = Device(body if drag == "on" else replace(body, drag=0 * body.drag), ideal)
        found = solve(device, wave, control=PI(damping=1e6 * damper, stiffness=0), warn=False)
        upper, lower = np.r_[found.motion, 0][:2]
        surface = (_SPIN * np.exp(-1j * wave.wavenumber() * across)).real
        shown: dict[str, Shown] = {**water(across, _LARGER * surface)}
        for name, motion in (("spar", lower), ("float", upper)):
            outline, paint = BODIES[name]
            up = outline.imag + _LARGER * (motion * _SPIN).real
            shown[f"_{name}"] = Curve(outline.real, up, style="solid", color=paint)
            shown[f"_{name}'s edge"] = Curve(outline.real, up, style="thin", color=INK)
        time, turn = CYCLE[::3], TURN[::3]
        return shown | {
            "float": Curve(time, (upper * turn).real, panel=1, color=COLOURS["motion"]),
            "spar": Curve(time, (lower * turn).real, panel=1, style="dashed", color=INK),
            "wave": Curve(time, turn.real, panel=1, style="thin", color=COLOURS["power"]),
            "_now": Curve(_FRAMES, [-1.8, 1.8], panel=1, style="thin", color=FAINT),
            "float (m)": abs(upper),
            "spar (m)": abs(lower),
            "stroke (m)": found.stroke,
            "power (kW)": found.power / 1e3,
        }

    sliders = {
        "period": Slider("wave period", [6, 7, 8, 9, 10, 11, 12, 14], unit="s", default=8),
        "damper": Slider("damper (MN s/m)", [0.3, 1.2, 4, 10], default=1.2),
        "spar": Slider("spar", ["held", "free"], default="held"),
        "drag": Slider("drag", ["off", "on"], default="off"),
    }
    panels = [
        Panel(scene=True, xlim=(-42, 42), ylim=(-34, 14), shape=0.58),
        Panel(
            xlabel="time (periods)",
            ylabel="height (m)",
            xlim=(0, 1),
            ylim=(-1.8, 1.8),
            shape=0.5,
            background=zero_line,
        ),
    ]
    return Explorer(model, sliders, panels, duration=4.0)
