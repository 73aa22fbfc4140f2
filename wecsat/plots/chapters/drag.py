"""The figures of design/drag.md."""

import numpy as np
from matplotlib.axes import Axes

from ..._arrays import Real
from ..results import curves
from ..style import COLOURS, FAINT, INK, legend_above


def _dash_second(ax: Axes) -> None:
    ax.lines[1].set_dashes((4, 2))
    legend_above(ax)  # again, so that its key is dashed too


def fundamental() -> None:
    """Draw one period of the drag on a body that moves as a sine, and its fundamental."""
    turns = np.linspace(0, 1, 201)
    velocity = np.sin(2 * np.pi * turns)
    lines = {"drag force": velocity * abs(velocity), "its fundamental": 8 / (3 * np.pi) * velocity}
    ax = curves(turns, lines, xlabel="time (periods)", ylabel="force, over the drag's peak")
    _dash_second(ax)
    ax.axhline(0, color=FAINT, lw=0.8)


def hills(omega: float, push: float, damping: float, drag: float, limit: float) -> None:
    """Draw an ideal PTO's power against the stroke of a body in tune, with drag and without."""
    strokes = np.linspace(0, 22, 221)
    speed = omega * strokes
    free: Real = (push * speed - damping * speed**2) / 2e3
    dragged = free - 4 / (3 * np.pi) * drag * speed**3 / 1e3
    lines = {"power with drag": dragged, "without": free}
    ax = curves(strokes, lines, xlabel="stroke (m)", ylabel="power (kW)", xlim=(0, 22))
    ax.set_ylim(0, 1.1 * free.max())
    _dash_second(ax)
    ax.axvspan(0, limit, color=FAINT, alpha=0.2, lw=0)
    ax.text(limit / 2, 0.8 * free.max(), "allowed", rotation=90, ha="center", va="center")
    marks = (
        (strokes[free.argmax()], free.max(), "no drag", "o", (0, -17)),
        (strokes[dragged.argmax()], dragged.max(), "drag", "o", (0, -17)),
        (limit, np.interp(limit, strokes, dragged), "limit", "s", (14, -15)),
    )
    for stroke, power, name, marker, offset in marks:
        ax.plot(stroke, power, marker, color=INK)
        ax.annotate(name, (stroke, power), offset, textcoords="offset points", ha="center")


def detuning(springs: Real, powers: dict[str, Real]) -> None:
    """Draw the power against an added spring, under a force limit and then a stroke limit too."""
    ax = curves(springs / 1e3, powers, xlabel="added spring (kN/m)", ylabel="power (W)", ylim=0)
    ax.lines[0].set(linewidth=1.2, linestyle="-")
    ax.lines[1].set(linewidth=4, linestyle="-", color=COLOURS["power"])
    legend_above(ax)
    resonance = springs[next(iter(powers.values())).argmax()] / 1e3
    ax.axvline(resonance, color=FAINT, lw=0.8, ls=":")
    ax.annotate("resonance", (resonance, 0), (4, 6), textcoords="offset points")
