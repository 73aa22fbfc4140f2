"""The explorers of wave-energy/converter.md."""

from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from schemdraw import elements

from ... import examples, mismatch, plant
from ..._arrays import Real
from ...model.waves import RegularWave
from ...plots.blocks import canvas
from ...plots.style import COLOURS, FAINT, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, TURN, steps, through, zero_line
from ..scenes import hull, water

_FRAMES = np.arange(32)[:, None] / 32
_START = np.exp(0.6j)  # so that no arrow has vanished in the still picture
_SPIN = _START * np.exp(2j * np.pi * _FRAMES)
_DIAL, _RADIUS = -1.7, 0.9
_TRACE = -0.6, 3.2  # where the traces start, and their width
_FULL_FORCE, _FULL_SPEED = 1450, 0.33  # the N and m/s that reach the dial's rim
_LARGER = 2  # than life
_GEAR = 0.22 + 0.95j
_RAILS = -0.85, 0.95


class _Signal(NamedTuple):
    """A quantity of the machine that is also one of the circuit, and where its two arrows start."""

    name: str
    colour: str
    style: str
    tails: tuple[complex, complex]


_SIGNALS = (
    _Signal("wave's force Fₑ, or source current", INK, "thin", (-1.2, -2.15 + 0.05j)),
    _Signal("velocity v, or voltage E", COLOURS["motion"], "dashed", (-2.05, 0.85 + 0.05j)),
    _Signal("generator's force, or −I", COLOURS["force"], "line", (1.2 - 0.1j, 1.6)),
)


def _turning(signal: _Signal, phasor: complex) -> dict[str, Curve]:
    """Return a phasor, the sine that its height traces, and its arrow in each scene."""
    (start, width), tip = _TRACE, _RADIUS * phasor * _SPIN
    sine = start + width * CYCLE[::2] + 1j * (_RADIUS * phasor * _START * TURN[::2]).imag
    arrow = partial(through, style="arrow", color=signal.colour)
    return {
        signal.name: through(sine, panel=2, style=signal.style, color=signal.colour),
        f"_{signal.name}: phasor": arrow(_DIAL + tip * [0, 1], panel=2),
        **{
            f"_{signal.name}: {panel}": arrow(tail + 1j * tip.imag * [0, 1], panel=panel)
            for panel, tail in enumerate(signal.tails)
        },
    }


def _tags(ax: Axes, places: dict[str, complex]) -> None:
    for tag, place in places.items():
        ax.text(place.real, place.imag, tag, ha="center", va="center", size=9)


def _dial(ax: Axes) -> None:
    rim, (start, width) = _DIAL + _RADIUS * TURN, _TRACE
    ax.plot(rim.real, rim.imag, color=FAINT, lw=0.6)
    ax.plot([start, start + width], [0, 0], color=FAINT, lw=0.6)
    _tags(ax, {"phasors": _DIAL - 1.1j, "their heights, over one period": start + width / 2 - 1.1j})


def _frame(ax: Axes) -> None:
    """Draw the parts of the machine that stand still."""
    gear = _GEAR + 0.2 * TURN
    ax.plot(gear.real, gear.imag, color=INK, lw=1.2)
    ax.plot([0.42, 0.6], [0.95, 0.95], color=INK, lw=2.5)
    for left, right, name in ((0.6, 1.8, "generator"), (2, 2.65, "load")):
        ax.plot([left, right, right, left, left], [0.7, 0.7, 1.2, 1.2, 0.7], color=INK, lw=1.2)
        _tags(ax, {name: (left + right) / 2 + 0.95j})
    for height in (0.85, 1.05):
        ax.plot([1.8, 2], [height, height], color=INK, lw=1)
    _tags(ax, {"Fₑ": -1.45 + 0.4j, "v": -2.27 + 0.4j, "generator's\nforce": 2.02 - 0.55j})


def _circuit(ax: Axes) -> None:
    """Draw the machine's parts as the generator's terminals find them."""
    drawing, (low, high) = canvas(ax), _RAILS
    branches = (
        (-2.6, "wave", elements.SourceI()),
        (-1.5, "mass", elements.Capacitor()),
        (-0.6, "damper", elements.Resistor()),
        (0.3, "spring", elements.Inductor()),
    )
    for across, name, part in branches:
        drawing.add(part.scale(0.6).endpoints((across, low), (across, high)))
        _tags(ax, {name: complex(across, low - 0.22)})
    drawing.add(elements.Resistor().scale(0.6).endpoints((0.85, high), (2.1, high)))
    drawing.add(elements.Resistor().scale(0.6).endpoints((2.1, high), (2.1, -0.1)))
    drawing.add(elements.Capacitor().scale(0.6).endpoints((2.1, -0.1), (2.1, low)))
    drawing.draw(show=False)
    ax.plot([-2.6, 0.85, np.nan, -2.6, 2.1], [high, high, np.nan, low, low], color=INK, lw=1.4)
    _tags(ax, {"E": 0.65 + 0.6j, "Bc": 2.55 + 0.42j, "1/Kc": 2.66 - 0.48j})
    ax.text(1.42, 0, "I", ha="center", va="center", size=10, family="serif")  # or it is a mere bar
    _tags(ax, {"winding": 1.48 + 1.28j, "load": complex(2.1, low - 0.22)})


def machine(*, tabulated: bool = False) -> Explorer:
    """Return the WaveBot and its equivalent circuit, moving together.

    The wave's period is 2.5 s if the hull is `tabulated`. Otherwise it is 10/3 s, at which the
    constant coefficients hold.
    """
    device = examples.wavebot(tabulated=tabulated)
    wave = RegularWave(amplitude=0.0625, period=2.5 if tabulated else 10 / 3)
    source, pto, s = device.thevenin(wave), device.pto, 1j * float(wave.omega)
    coupling = float(pto.torque_constant * pto.gear_ratio)
    push = complex(source.voltage * source.mechanical_impedance) / coupling
    across = np.linspace(-2.7, 2.7, 14)
    swell = _LARGER * wave.amplitude * (_SPIN * np.exp(-1j * wave.wavenumber() * across)).imag
    now = _TRACE[0] + _TRACE[1] * _FRAMES
    still = water(across, swell) | {
        "_now": Curve(now, [-_RADIUS, _RADIUS], panel=2, style="thin", color=FAINT)
    }

    def model(damping: float, stiffness: float) -> dict[str, Shown]:
        current = complex(source.voltage / (source.impedance + damping + stiffness / s))
        velocity = complex((push - coupling * current) / source.mechanical_impedance)
        height = _LARGER * (velocity / s * _SPIN).imag
        spoke = 0.2 * np.exp(-1j * height / 0.2)
        shown: dict[str, Shown] = {
            **still,
            **hull(height[:, 0]),
            "_rod": through(1j * (height + np.array([0.2, 1.2])), color=INK),
            "_spoke": through(_GEAR + spoke * [-1, 1], style="thin", color=INK),
        }
        # Upwards is positive. A current down through the load is a downward force on the float.
        phasors = push / _FULL_FORCE, velocity / _FULL_SPEED, -coupling * current / _FULL_FORCE
        for signal, phasor in zip(_SIGNALS, phasors, strict=True):
            shown |= _turning(signal, phasor)
        return shown | {
            "force (N)": coupling * abs(current),
            "stroke (cm)": 100 * abs(velocity / s),
            "power (W)": damping * abs(current) ** 2 / 2,
        }

    resistor = partial(Slider, "resistor Bc", unit="Ω", default=1)
    capacitor = partial(Slider, "capacitor's Kc", unit="Ω/s", default=0)
    if tabulated:
        ohms = np.r_[steps(0.2, 2, 0.1), steps(2.2, 4, 0.2), steps(4.5, 8, 0.5)]
        pair = resistor(ohms, keyframes=10), capacitor(steps(0, 8, 0.2), keyframes=11)
    else:
        pair = resistor([0.2, 0.4, 0.65, 1, 2, 4, 8]), capacitor([0, 0.7, 1.4, 2.13, 3, 4])
    scene = partial(Panel, scene=True, xlim=(-2.7, 2.7))
    panels = [
        scene(background=_frame, ylim=(-1.1, 1.5), shape=0.48),
        scene(background=_circuit, xlim=(-3, 3), ylim=(-1.35, 1.53), shape=0.48),
        scene(background=_dial, ylim=(-1.3, 1), shape=0.43),
    ]
    sliders = dict(zip(("damping", "stiffness"), pair, strict=True))
    return Explorer(model, sliders, panels, duration=float(wave.period))


class _Design(NamedTuple):
    """A plant's α, and its power over the ideal when matched and when under the limit."""

    alpha: Real
    matched: Real
    limited: Real


def plant_design(limit: float = 0.4) -> Explorer:
    """`limit` is the force limit over the force of a lossless, resonant, matched plant."""
    sweep = np.linspace(-12, 12, 161)

    def design(resistance: float, share: float, tuning: float | Real) -> _Design:
        groups = {
            "resistance_ratio": resistance,
            "damping_share": share,
            "mechanical_alpha": tuning,
        }
        matched = plant.efficiency(**groups)
        force = matched * np.hypot(1, tuning) / share
        limited = matched * mismatch.pareto_power(limit / force)
        return _Design(plant.alpha(**groups), matched, limited)

    def model(resistance: float, share: float, tuning: float) -> dict[str, Shown]:
        curves, here = design(resistance, share, sweep), design(resistance, share, tuning)
        peak = np.sqrt(1 + share / resistance)
        stem = peak + 1j * design(resistance, share, peak).alpha * np.array([0, 1])
        stems = np.r_[-stem, np.nan, stem]
        return {
            "matched power": (sweep, curves.matched),
            "limited power": Curve(sweep, curves.limited, style="dashed", color=COLOURS["linear"]),
            "_here": Curve(tuning, [here.matched, here.limited], style="points", color=INK),
            "_α": Curve(sweep, curves.alpha, panel=1, color=INK),
            "greatest |α|": Curve(stems.real, stems.imag, panel=1, style="dashed", color=FAINT),
            "_α here": Curve(tuning, here.alpha, panel=1, style="points", color=INK),
            "matched": here.matched,
            "limited": here.limited,
            "α": here.alpha,
        }

    sliders = {
        "resistance": Slider("winding loss 𝓡", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], default=0.1),
        "share": Slider("radiation's share 𝓓", steps(0.4, 1, 0.1), default=0.9),
        "tuning": Slider("detuning αm", steps(-12, 12, 1), default=-3),
    }
    panel = partial(Panel, xlabel="detuning αm", xlim=(-12.4, 12.4), shape=0.52)
    return Explorer(
        model,
        sliders,
        [
            panel(ylabel="power / bound", ylim=(0, 1.05)),
            panel(ylabel="α", ylim=(-5.5, 5.5), background=zero_line),
        ],
        withhold=["limited power", "_here", "limited"],
    )
