"""The explorers of impedance/echoes.md."""

import numpy as np
from matplotlib.axes import Axes

from ..._arrays import Real
from ...plots.style import COLOURS, FAINT, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import zero_line
from ..scenes import water

_ROPE, _SPEED = 2, 20  # its impedance in N s/m, and the speed of its waves in m/s
_DAMPERS = (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 12, 20, 50, 2000)
_TALL = 0.75  # the height at which a wave of height 1 is drawn
_MOTION = COLOURS["motion"]
_SCENE = Panel(scene=True, xlim=(-10.1, 1.1), ylim=(-5, 1.9), shape=0.62)


def _echo(damper: float) -> float:
    """Return the height of the echo over that of the wave which arrives."""
    return (_ROPE - damper) / (_ROPE + damper)


def _rope(x: Real, height: Real, damper: float) -> dict[str, Curve]:
    """Return a rope that ends on a piston in a pot of oil. Thicker oil is hatched more closely."""
    height = _TALL * height
    end = height[:, -1:]
    left, right, foot, top = -0.55, 0.55, -4.9, -1.55
    hatching = np.linspace(foot, top - 0.2, round(12 * (1 - _echo(damper))))
    oil = np.repeat(hatching, 3) + np.tile([0, 0, np.nan], len(hatching))
    return {
        "_oil": Curve(np.resize([left, right, 0], len(oil)), oil, style="thin", color=FAINT),
        "_pot": Curve([left, left, right, right], [top, foot, foot, top], style="thin", color=INK),
        "_piston": Curve([0, 0, -0.4, 0.4], end - 3.25 * np.array([0, 1, 1, 1]), color=INK),
        "_its name": Curve(-1.9, -4.4, text="damper"),
        "_rope": Curve(x, height, color=_MOTION),
        "_ring": Curve(0, end, style="points", color=INK),
    }


def _slider(default: float) -> dict[str, Slider]:
    return {"damper": Slider("damper", _DAMPERS, unit="N s/m", default=default)}


def pulse() -> Explorer:
    """Send a pulse down a rope into a damper, and record a bead on the rope as it passes."""
    x, bead = np.linspace(-10, 0, 81), -6.0
    first, last = -0.65, 0.65  # the pulse is at the damper at time zero
    now = (0.2 + np.arange(80)[:, None] / 80) % 1 * (last - first) + first
    record = np.linspace(first, last, 131)

    def height(place: Real | float, time: Real, damper: float) -> Real:
        coming, going = (np.exp(-((_SPEED * time + side * place) ** 2)) for side in (-1, 1))
        return np.asarray(coming + _echo(damper) * going)

    def model(damper: float) -> dict[str, Shown]:
        at_bead = height(bead, now, damper)
        return {
            **_rope(x, height(x, now, damper), damper),
            "bead": Curve(bead, _TALL * at_bead, style="points", color=COLOURS["power"]),
            "_record": Curve(record - first, height(bead, record, damper), panel=1, color=_MOTION),
            "_pen": Curve(now - first, at_bead, panel=1, style="points", color=COLOURS["power"]),
            "echo's height (%)": round(100 * _echo(damper)),
            "energy absorbed (%)": round(100 * (1 - _echo(damper) ** 2)),
        }

    trace = Panel(
        xlabel="time (s)",
        ylabel="bead's height / pulse's",
        xlim=(0, last - first),
        ylim=(-1.15, 1.15),
        background=zero_line,
    )
    return Explorer(model, _slider(0), [_SCENE, trace], duration=4.0)


def standing() -> Explorer:
    """Shake the rope steadily, and show how far each part of it swings."""
    x = np.linspace(-10, 0, 81)
    travel, turn = np.exp(-2j * np.pi * x / 5), np.exp(2j * np.pi * np.arange(20)[:, None] / 20)

    def model(damper: float) -> dict[str, Shown]:
        swing = travel + _echo(damper) / travel
        most, least = abs(swing).max(), abs(swing).min()
        outline = _TALL * np.r_[abs(swing), -abs(swing)[::-1]]
        return {
            "envelope": Curve(np.r_[x, x[::-1]], outline, style="fill", color=_MOTION),
            **_rope(x, (swing * turn).real, damper),
            "greatest swing": round(most, 2),
            "least swing": round(least, 3),
            "standing wave ratio": most / least if damper else "infinite",
        }

    return Explorer(model, _slider(_ROPE), [_SCENE], duration=2.5)


def _rows(ax: Axes) -> None:
    names = {7.45: "with the float held still", 4.55: "+ the wave that it makes", 1.9: "= the sum"}
    for height, name in names.items():
        ax.text(-6, height, name, va="center")
    ax.hlines([6.3, 3.3], -6, 4, color=FAINT, lw=0.5)


def flume() -> Explorer:
    """Add the wave that a small resonant float makes to the wave that would be there anyway."""
    turn = 0.4 * np.exp(2j * np.pi * np.arange(24)[:, None] / 24)
    box = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j])
    blue = COLOURS["power"]

    def model(motion: float, end: str) -> dict[str, Shown]:
        wall = end == "wall"
        x = np.linspace(-6, 0, 37) if wall else np.linspace(-6, 4, 61)
        size = motion / 100 * (2 if wall else 1)  # of the float's wave, over the incident one
        incident = (turn * np.exp(-0.5j * np.pi * x)).real
        outgoing = (turn * np.exp(-0.5j * np.pi * abs(x))).real
        # The float rises fastest under a crest, and so makes a trough there.
        heave = 0.8 * motion / 100 * (turn / 1j).real
        returned, passed = ((1 - size) ** 2, 0.0) if wall else (size**2, (1 - size) ** 2)
        hidden, hull = 0 if wall else np.nan, 0.36 * box.real - 0.42 * wall
        return {
            "incident wave →": Curve(x, 6.3 + incident, color=blue),
            "← echo, if there is a wall": Curve(
                x, 6.3 + outgoing + hidden, style="dashed", color=INK
            ),
            "the float's wave": Curve(x, 3.3 - size * outgoing, color=_MOTION),
            **water(x, 0.2 + incident + (wall - size) * outgoing),
            "_float": Curve(hull, 0.2 + 0.7 * box.imag + heave, style="solid", color="#e8c468"),
            "_edge": Curve(hull, 0.2 + 0.7 * box.imag + heave, style="thin", color=INK),
            "_wall": Curve(
                np.array([0, 0.4, 0.4, 0]) + hidden,
                [-1.4, -1.4, 7.2, 7.2],
                style="solid",
                color=FAINT,
            ),
            "sent back (%)": round(100 * returned, 1),
            "absorbed (%)": round(100 * (1 - returned - passed), 1),
            "passed on (%)": round(100 * passed, 1),
        }

    sliders = {
        "motion": Slider("float's motion", range(0, 101, 2), unit="%", default=0, keyframes=2),
        "end": Slider("behind the float", ["open water", "wall"], default="open water"),
    }
    panel = Panel(scene=True, xlim=(-6.05, 4.05), ylim=(-1.45, 7.8), background=_rows, shape=0.92)
    return Explorer(model, sliders, [panel], duration=3.0)
