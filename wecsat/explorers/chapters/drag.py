"""The explorers of design/drag.md."""

from functools import partial

import numpy as np

from ... import examples
from ..._arrays import Complex, Real
from ...model.device import in_wave
from ...model.waves import RegularWave
from ...plots.current_plane import plane
from ...plots.style import COLOURS, FAINT, INK
from ...regular.discs import allowed, nearest
from ..contours import View, contours
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps, through
from ..scenes import hull, water

_RING = np.exp(1j * np.linspace(-np.pi, np.pi, 181))
_EDGES = {
    "force": ("force", "line"),
    "stroke": ("motion", "dashed"),
    "voltage": ("voltage", "line"),
}


def _disc(view: View, name: str, edge: Complex) -> dict[str, Curve]:
    """Return the disc of a limit. The voltage's is left clear, since a third tint would be mud."""
    colour, style = COLOURS[_EDGES[name][0]], _EDGES[name][1]
    tint = {f"_{name}": through(view.pressed(edge), style="fill", color=colour)}
    outline = {f"{name} limit": through(view.cut(edge), style=style, color=colour)}
    return outline if name == "voltage" else tint | outline


def discs() -> Explorer:
    """Limit the WaveBot's force, stroke and voltage together, on its hill of power."""
    device, wave = examples.wavebot(tabulated=True), RegularWave(amplitude=0.0625, period=2.5)
    source, (circuit, _) = device.thevenin(wave), in_wave(device, wave)
    voltage, impedance = abs(complex(source.voltage)), complex(source.impedance)
    view, still = View(-5 - 10.5j, 15.2 + 7.9j), voltage / (impedance - device.pto.resistance)
    ground = contours(view, voltage, impedance, (0, 20, 30)) | {
        "no motion": through(still, style="points", color=COLOURS["motion"]),
    }

    def model(force: float, stroke: float, volts: float) -> dict[str, Shown]:
        limits = {"force": force, "stroke": stroke / 100, "voltage": volts}
        regions = allowed(circuit, {name: np.array(limit) for name, limit in limits.items()})
        best = nearest(source.matched_current, regions.values())
        shown: dict[str, Shown] = {**ground}
        for name, disc in regions.items():
            shown |= _disc(view, name, disc.centre + disc.radius * _RING)
        binding = [name for name, disc in regions.items() if disc.overshoot(best) > -1e-9]
        return shown | {
            "best load": through(best, style="points", color=INK),
            "power (W)": (voltage * best.real - impedance.real * abs(best) ** 2) / 2,
            "binding": "infeasible" if np.isnan(best) else ", ".join(binding) or "none",
        }

    sliders = {
        "force": Slider("force limit", np.round(44.29 * np.arange(4, 17)), unit="N", default=354),
        "stroke": Slider("stroke limit", steps(3, 8, 0.25), unit="cm", default=5),
        "volts": Slider("voltage limit", steps(6, 18, 2), unit="V", default=18),
    }
    return Explorer(model, sliders, [view.panel(float(source.matched_current), 0.9)])


def moving_hill() -> Explorer:
    """Add drag to the buoy in a 1 m, 12 s wave, and watch its hill shrink."""
    buoy, wave = examples.buoy(), RegularWave(amplitude=1, period=12)
    body, omega, coupling = buoy.body, float(wave.omega), 800  # kN, and kN for each kA
    assert body.omega is not None
    added, damping, push = (
        np.interp(omega, body.omega, x) for x in (body.added_mass, body.damping, body.excitation)
    )
    own = complex(damping + 1j * (omega * (body.mass + added) - body.stiffness / omega)) / 1e3
    push = abs(push) / 1e3
    view, half = View(-3.2 - 6.6j, 18.5 + 6j), np.linspace(0, np.pi, 41)

    def model(drag: float) -> dict[str, Shown]:
        slope = 8 / (3 * np.pi) * drag

        def current(velocity: Complex) -> Complex:
            """Take a velocity timed from the wave's force to a current timed from V_th."""
            force = push - (own + slope * abs(velocity)) * velocity
            return force / coupling * own / abs(own)

        best = push / (own.real + np.sqrt(own.real**2 + 3 * slope * push))
        summit = (push - (own.real + slope * best) * best) * best / 2
        shown: dict[str, Shown] = {}
        for kilowatts in range(0, 1501, 250):
            ring = np.full(2 * half.size, np.nan + 0j)
            if kilowatts < summit:
                # A contour crosses the ridge at two speeds. Between them, the power sets the phase.
                slow, fast = np.sort(np.roots([slope, own.real, -push, 2 * kilowatts]).real)[-2:]
                speed = slow + 1e-9 + (fast - slow) * (1 - np.cos(half)) / 2
                cosine = (2 * kilowatts / speed + (own.real + slope * speed) * speed) / push
                side = speed * np.exp(1j * np.arccos(np.minimum(cosine, 1)))
                ring = view.pressed(current(np.r_[side, side[::-1].conj()]))
            shown[f"_above {kilowatts}"] = through(ring, style="fill", color=COLOURS["power"])
        top, still = current(np.array([best, 0j]))
        return shown | {
            **_disc(view, "stroke", current(3 * omega * _RING)),
            "no motion": through(still, style="points", color=COLOURS["motion"]),
            "summit": through(top, style="points", color=INK),
            "power at the summit (kW)": summit,
            "stroke at the summit (m)": best / omega,
        }

    slider = Slider("drag constant (kN s²/m²)", steps(0, 40, 0.5), default=0)
    ground = partial(plane, xlim=view.across, ylim=view.up, unit="kA")
    return Explorer(model, {"drag": slider}, [Panel(background=ground, shape=0.6)])


def swell() -> Explorer:
    """Return the buoy, tuned to a 1 m, 12 s wave by an ideal PTO, for any damping and drag."""
    body, omega = examples.buoy().body, 2 * np.pi / 12
    assert body.omega is not None
    own = float(np.interp(omega, body.omega, body.damping)) / 1e3  # forces are in kN
    push = complex(np.interp(omega, body.omega, body.excitation)) / 1e3

    def speed(linear: Real | float, square: float) -> Real:
        """Solve linear · speed + square · speed² = |push|."""
        return 2 * abs(push) / (linear + np.sqrt(np.square(linear) + 4 * square * abs(push)))

    dampings = np.linspace(20, 400, 96)
    phase = np.exp(2j * np.pi * np.arange(32) / 32)
    turn = push / abs(push) * phase  # in tune, the velocity is in step with the wave's force
    across = np.linspace(-44, 44, 15)
    sea = water(across, (phase[:, None] * np.exp(-1j * omega**2 / 9.81 * across)).real)

    def model(damping: float, drag: float) -> dict[str, Shown]:
        slope = 8 / (3 * np.pi) * drag
        fastest, best = float(speed(own + damping, slope)), speed(2 * own, 3 * slope)
        summit = (own + 2 * slope * best) * best**2
        hill = 100 * dampings * speed(own + dampings, slope) ** 2 / summit
        matched = own + slope * speed(2 * own, 2 * slope)
        height, velocity = (fastest * turn / (1j * omega)).real, fastest * turn.real
        pull = height[:, None] - 1.5 - np.outer(drag * velocity * abs(velocity), [0, 1 / 30])
        here = 100 * damping * fastest**2 / summit
        return {
            **sea,
            **hull(height, "buoy"),
            "drag": Curve(0, pull, style="arrow", color=INK),
            "_travel": Curve(
                [-9, -7, -8, -8, -9, -7],
                fastest / omega * np.array([1, 1, 1, -1, -1, -1]),
                style="thin",
                color=INK,
            ),
            "_its name": Curve(-16, 5, text="travel"),
            "_power": Curve(dampings, hill, panel=1),
            "matched load": Curve(matched, [0, 108], panel=1, style="dashed", color=FAINT),
            "_here": Curve(damping, here, panel=1, style="points", color=INK),
            "power (kW)": damping * fastest**2 / 2,
            "stroke (m)": fastest / omega,
            "drag's damping (kN s/m)": slope * fastest,
        }

    panels = [
        Panel(scene=True, xlim=(-44, 44), ylim=(-26, 23), shape=0.56),
        Panel(
            xlabel="PTO's damping (kN s/m)",
            ylabel="power (% of best)",
            xlim=(0, 410),
            ylim=(0, 108),
            shape=0.55,
        ),
    ]
    sliders = {
        "damping": Slider("PTO's damping (kN s/m)", range(32, 393, 15), default=32),
        "drag": Slider("drag constant (kN s²/m²)", [0, 10, 20, 40], default=20),
    }
    return Explorer(model, sliders, panels, withhold=["_power"], duration=6.0)
