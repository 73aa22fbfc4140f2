"""The explorers of wave-energy/introduction.md."""

import numpy as np

from ... import examples
from ...model.waves import RegularWave
from ...plots.style import COLOURS, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..scenes import hull, water


def brake() -> Explorer:
    """Return the buoy in a swell, with a brake of any strength from none to holding it still."""
    device, wave = examples.buoy(), RegularWave(amplitude=1, period=8)
    source, pto = device.thevenin(wave), device.pto
    # Take the generator back out of the source, to leave the float and the wave's push on it.
    coupling = pto.torque_constant * pto.gear_ratio
    impedance = complex(coupling**2 / (source.impedance - pto.resistance))
    push = complex(source.voltage * impedance / coupling)

    def speed(force: float) -> float:
        """Solve |impedance · speed + force| = |push|. A stronger brake than the push sticks."""
        spare = max(abs(push) ** 2 - force**2, 0)
        along = impedance.real * force
        return float(spare / (along + np.sqrt(along**2 + abs(impedance) ** 2 * spare)))

    forces = np.linspace(0, 540e3, 271)
    hill = forces * np.array([speed(force) for force in forces]) / 2e3
    phase = np.exp(2j * np.pi * np.arange(32) / 32)
    across = np.linspace(-14, 14, 15)
    sea = water(across, (phase[:, None] * np.exp(-1j * wave.wavenumber() * across)).real)

    def model(force: float) -> dict[str, Shown]:
        fastest, so_far = speed(1e3 * force), forces <= 1e3 * force + 1
        turn = push / (impedance * fastest + 1e3 * force) * phase  # in step with the velocity
        height = (fastest * turn / (1j * wave.omega)).real
        pull = height[:, None] - 1.5 - np.outer(turn.real, [0, force / 90])
        return {
            **sea,
            "_rod": Curve(0, np.c_[height - 4, np.full(32, -8)], color=INK),
            "_brake": Curve([-1, 1, 1, -1, -1], [-7, -7, -9, -9, -7], style="solid", color=INK),
            "_its name": Curve(4, -8, text="brake"),
            **hull(height, "buoy"),
            "the brake's force": Curve(0, pull, style="arrow", color=COLOURS["force"]),
            "_power": Curve(forces[so_far] / 1e3, hill[so_far], panel=1),
            "_here": Curve(force, force * fastest / 2, panel=1, style="points", color=INK),
            "top speed (m/s)": fastest,
            "mean power (kW)": force * fastest / 2,
        }

    panels = [
        Panel(scene=True, xlim=(-14, 14), ylim=(-9.5, 5), shape=0.55),
        Panel(
            xlabel="brake's force (kN)",
            ylabel="mean power (kW)",
            xlim=(-10, 550),
            ylim=(-5, 105),
            shape=0.55,
        ),
    ]
    slider = Slider("brake's force", range(0, 541, 20), unit="kN", default=100)
    return Explorer(model, {"force": slider}, panels, duration=8.0)
