"""The explorers of wave-energy/antiwindup.md."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from ... import examples
from ..._arrays import Complex, Real
from ...model.device import Device
from ...model.waves import RegularWave
from ...plots.current_plane import disc, mark, plane
from ...plots.style import COLOURS, FAINT, INK
from ...simulation import simulate
from ...solver import solve
from .. import scenes
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import steps, through, zero_line

_PERIOD, _TOP = 3.0, 19.0  # s, and the panels' half height in A
_TIME = np.linspace(0, _PERIOD, 121)
_NOW = np.roll(np.arange(40) / 40, -15)[:, None] * _PERIOD  # it starts with the state near its peak
_LEFT, _RIGHT = 3.25, 3.7  # the gauge's sides, on the axis of time
_GAUGE = 3.2  # its height, in A on the panel, for each A s of charge
_TITLES = {"clipped": "The paper's loop", "antiwindup": "With anti-windup"}

_SHORT = RegularWave(amplitude=0.0625, period=1.1)
_KICKS = {"no kick": 0.0, "gentle": 0.25, "hard": 1.0}  # the share of its speed that a float loses
_SETTLE, _BEFORE, _AFTER = 30, 2, 10  # periods: unseen, then on show before and after the kick
_TICKS, _FRAMES = 200, 10  # in a period
_STRETCH = 30  # of the floats' motion


def _gauge(ax: Axes) -> None:
    """Draw the empty gauge, with its own scale, to the right of the traces."""
    brim = 5 * _GAUGE
    ax.plot([_LEFT, _LEFT, _RIGHT, _RIGHT, _LEFT], brim * np.array([-1, 1, 1, -1, -1]), lw=1)
    ax.hlines([0, 0], [0, _LEFT], [_PERIOD, _RIGHT], color=FAINT, lw=0.6)
    for charge, label in ((-4, "\N{MINUS SIGN}4"), (0, "0"), (4, "4")):
        ax.text(_RIGHT + 0.06, charge * _GAUGE, label, va="center")
    ax.text((_LEFT + _RIGHT) / 2, brim + 2, "q (A s)", ha="center")
    ax.set(xticks=range(4), yticks=(-10, 0, 10))
    ax.spines["bottom"].set_bounds(0, _PERIOD)


def loops() -> Explorer:
    """Show the paper's loop beside the same gains with anti-windup, each with its state."""
    device, shares = examples.wavebot(tabulated=True), steps(0.2, 1, 0.1)
    wave = RegularWave(amplitude=0.0625, period=_PERIOD)
    source, gains = device.thevenin(wave), solve(device, wave, control="antiwindup").gains
    force = shares * source.matched_force
    runs = {x: simulate(device, wave, max_force=force, control=x, progress=False) for x in _TITLES}
    # On this clock the source's voltage is a sine.
    clock = runs["clipped"].time[0] + np.angle(1j * source.voltage) / wave.omega
    sides = [_LEFT, _LEFT, _RIGHT, _RIGHT, _LEFT]

    def at(time: Real, values: Real) -> Real:
        return np.interp(time, clock, values, period=_PERIOD)

    def loop(name: str, case: int, panel: int) -> dict[str, Shown]:
        run, colour = runs[name], COLOURS[name]
        first, second = "_" * panel, "_" * (1 - panel)  # the two panels share the legend
        command, current = run.command[case], run.current[case]
        state = _GAUGE * (run.voltage[case] - gains.damping * command) / gains.stiffness
        counted = at(_TIME, command if name == "clipped" else current)
        return {
            f"_{name} area": Curve(
                np.r_[0, _TIME, _PERIOD],
                np.r_[0, counted, 0],
                panel=panel,
                style="fill",
                color=colour,
            ),
            f"{second}source voltage (scaled)": Curve(
                _TIME,
                source.matched_current * np.sin(wave.omega * _TIME),
                panel=panel,
                style="thin",
                color=COLOURS["voltage"],
            ),
            f"{first}command": Curve(
                _TIME, at(_TIME, command), panel=panel, style="dashed", color=INK
            ),
            f"{first}current": Curve(
                _TIME, at(_TIME, current), panel=panel, color=COLOURS["current"]
            ),
            f"_{name} swing": Curve(
                sides,
                state.max() * np.array([-1, 1, 1, -1, -1]),
                panel=panel,
                style="fill",
                color=colour,
            ),
            f"_{name} state": Curve(
                sides, at(_NOW, state) * [0, 1, 1, 0, 0], panel=panel, style="solid", color=colour
            ),
            f"_{name} command": Curve(
                _NOW, at(_NOW, command), panel=panel, style="points", color=INK
            ),
            f"_{name} current": Curve(
                _NOW, at(_NOW, current), panel=panel, style="points", color=COLOURS["current"]
            ),
            f"{name} (W)": run.power[case],
        }

    def model(share: float) -> dict[str, Shown]:
        case = shares.tolist().index(share)
        return loop("clipped", case, 0) | loop("antiwindup", case, 1)

    panels = [
        Panel(
            title=title,
            xlabel="time (s)",
            ylabel="current (A)",
            xlim=(0, 4.05),
            ylim=(-_TOP, _TOP + 3),
            background=_gauge,
            shape=0.78,
        )
        for title in _TITLES.values()
    ]
    sliders = {"share": Slider("limit / matched force", shares, default=0.3)}
    return Explorer(model, sliders, panels, duration=6.0)


class _Run(NamedTuple):
    """A loop's motion, by frame. The power and the current are those of the period just past."""

    position: Real
    power: Real
    current: Complex  # its fundamental, as a share of the matched current
    wave: Complex  # its real part is the water's height at the float


def _kicked(device: Device, control: str) -> dict[str, _Run]:
    """Start a loop on its best motion at half the matched force, and try each kick on it.

    The hull's coefficients are frozen at the wave's frequency, and the controller is a coil.
    """
    source, pto, omega = device.thevenin(_SHORT), device.pto, float(_SHORT.omega)
    limit = float(source.matched_current) / 2
    coupling, winding = float(pto.torque_constant * pto.gear_ratio), float(pto.resistance)
    design = solve(device, _SHORT, max_force=coupling * limit, control=control, warn=False)
    controller = complex(design.controller_impedance)
    resistance, coil = controller.real, controller.imag / omega
    hull, stiffness = complex(source.mechanical_impedance), float(device.body.stiffness)
    mass = (hull.imag + stiffness / omega) / omega

    # These are the phasors of a square wave in step with the source, which is near the best motion.
    amps = 4 / np.pi * limit
    volts = abs(complex(source.voltage)) - complex(source.impedance) * amps
    speed = (volts + winding * amps) / coupling
    phase = abs(speed) / speed  # of the source, on a clock that starts as the float rises fastest
    turn = phase * np.exp(2j * np.pi * (np.arange(_TICKS) + 0.5) / _TICKS)
    pushes = ((hull * speed + coupling * amps) * turn).real.tolist()
    dt, most = float(_SHORT.period) / _TICKS, limit if control == "antiwindup" else np.inf

    def run(x: float, v: float, command: float, periods: int) -> Real:
        """Return x, v and the command at each tick, and the current and power since the last."""

        def rates(push: float, x: float, v: float, command: float) -> tuple[float, ...]:
            current = min(max(command, -limit), limit)
            voltage = coupling * v - winding * current
            force = push - hull.real * v - stiffness * x - coupling * current
            return force / mass, (voltage - resistance * command) / coil, current, voltage * current

        record = []
        for push in pushes * periods:  # the midpoint rule
            dv, dc, *_ = rates(push, x, v, command)
            x_half, v_half = x + v * dt / 2, v + dv * dt / 2
            dv, dc, *drawn = rates(
                push, x_half, v_half, min(max(command + dc * dt / 2, -most), most)
            )
            x, v, command = x + v_half * dt, v + dv * dt, min(max(command + dc * dt, -most), most)
            record.append((x, v, command, *drawn))
        return np.array(record)

    start = (volts / controller * phase).real
    steady = run(0, abs(speed), start, _SETTLE)[-(_BEFORE + 1) * _TICKS :]
    x, v, command = steady[-1, :3].tolist()
    period, stride, found = np.ones(_TICKS) / _TICKS, _TICKS // _FRAMES, {}
    crest = _SHORT.amplitude * phase * np.exp(-1j * np.angle(source.voltage))
    for name, share in _KICKS.items():
        record = np.r_[steady, run(x, v - share * abs(speed), command, _AFTER)]
        position, _, _, current, power = record.T
        phasor = current / limit / np.resize(turn, current.size)
        found[name] = _Run(
            position[_TICKS - 1 :: stride],
            np.convolve(power, period, "valid")[::stride],
            np.convolve(phasor, period, "valid")[::stride],
            crest * np.exp(2j * np.pi * np.arange((_BEFORE + _AFTER) * _FRAMES + 1) / _FRAMES),
        )
    return found


def _hill(ax: Axes, matched_power: float) -> None:
    plane(ax, (-0.6, 1.6), (-0.65, 0.65))
    ax.set_ylabel("quadrature")
    for watts in (0, 2, 3):
        radius = np.sqrt(1 - watts / matched_power)
        ax.add_patch(Circle((1, 0), radius, fc=(COLOURS["power"], 0.18), ec=COLOURS["power"]))
        if watts:
            ax.text(1, 0.07 - radius, f"{watts} W", ha="center")
    disc(ax, 0, 0.5, "current")
    ax.text(-0.24, -0.2, "limit", ha="center")
    mark(ax, 1, "", marker="+")


def kick() -> Explorer:
    """Kick two low-loss WaveBots in a short wave, one under `tuned` and one under `antiwindup`."""
    wavebot = examples.wavebot(tabulated=True)
    device = Device(wavebot.body, replace(wavebot.pto, resistance=wavebot.pto.resistance / 10))
    places = {"tuned": -1.35, "antiwindup": 1.35}
    runs = {name: _kicked(device, name) for name in places}
    frame = np.arange((_BEFORE + _AFTER) * _FRAMES + 1)
    time = frame / _FRAMES - _BEFORE
    so_far = np.minimum(frame[::2], frame[:, None])  # what is still to come waits under the pen
    x = np.linspace(-1.28, 1.28, 21)
    blow = np.where(abs(time - 0.2) < 0.35, 1, np.nan)[:, None]

    def model(size: str) -> dict[str, Shown]:
        length = np.sqrt(_KICKS[size]) or np.nan
        shown: dict[str, Shown] = {
            "_kick": Curve(0, 3.3 + length * np.array([1.1, 0]), panel=1, style="arrow", color=INK),
            "_its name": Curve(1.3 + 0 * length, 3.9, panel=1, text="kick"),
        }
        for name, place in places.items():
            position, power, point, wave = runs[name][size]
            sea = (wave[:, None] * np.exp(-1j * _SHORT.wavenumber() * x)).real
            for key, part in (scenes.water(x, sea) | scenes.hull(_STRETCH * position)).items():
                shown[f"{key} of {name}"] = Curve(
                    part.x + place, part.y, style=part.style, color=part.color
                )
            shown |= {
                f"_{name} label": Curve(place, -1.05, text=name),
                f"_{name} blow": Curve(
                    place, blow * [0.4 + 0.55 * length, 0.4], style="arrow", color=INK
                ),
                name: Curve(time[so_far], power[so_far], panel=1),
                f"_{name} pen": Curve(time[:, None], power[:, None], panel=1, style="points"),
                f"_{name} trail": through(point[so_far], panel=2, style="thin"),
                f"_{name} point": through(point[:, None], panel=2, style="points"),
                f"{name} ends on (W)": f"{power[-1]:.1f}",
            }
        return shown

    panels = [
        Panel(scene=True, xlim=(-2.7, 2.7), ylim=(-1.25, 1.0), shape=0.42),
        Panel(
            xlabel="time (periods)",
            ylabel="power (W)",
            xlim=(-_BEFORE, _AFTER + 0.5),
            ylim=(-0.8, 4.5),
            background=zero_line,
            shape=0.52,
        ),
        Panel(
            background=lambda ax: _hill(ax, float(device.thevenin(_SHORT).matched_power)),
            shape=0.66,
        ),
    ]
    slider = Slider("kick", list(_KICKS), default="no kick")
    return Explorer(model, {"size": slider}, panels, duration=frame.size / _FRAMES * 1.1)
