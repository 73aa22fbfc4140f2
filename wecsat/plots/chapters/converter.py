"""The figures of wave-energy/converter.md."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from schemdraw import elements

from ... import _checks as check
from ..._arrays import Real
from ..blocks import block, canvas, note, wire
from ..results import curves
from ..style import COLOURS, FAINT, INK

_HULL = np.array(
    [0.88 + 0.3j, 0.88 - 0.16j, 0.35 - 0.53j, -0.35 - 0.53j, -0.88 - 0.16j, -0.88 + 0.3j]
)
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 121))
_FORCES = {
    "buoyancy": "$-K_h x$",
    "excitation": "$F_e$",
    "added mass": r"$-A\ddot x$",
    "radiation": r"$-B_h\dot x$",
}


def converter() -> None:
    ax = plt.subplots(figsize=(5.8, 3.3))[1]
    drawing = canvas(ax)
    x = np.linspace(0, 11, 200)
    ax.fill_between(
        x, 0, 2.1 + 0.25 * np.cos(1.1 * (x - 2.5)), color=COLOURS["power"], alpha=0.18, lw=0
    )
    ax.fill(
        [1.1, 1.1, 1.9, 3.1, 3.9, 3.9], [2.8, 1.8, 1.1, 1.1, 1.8, 2.8], fc="white", ec=INK, lw=1.4
    )
    ax.plot([2.5, 2.5], [2.8, 5.6], color=INK, lw=3)
    ax.add_patch(plt.Circle((3.2, 4.6), 0.62, fill=False, ec=INK, lw=1.4))
    ax.plot([3.2, 4.7], [4.6, 4.6], color=INK, lw=3)
    block(drawing, (5.8, 4.6), "generator", (2.2, 1.2))
    block(drawing, (9.5, 4.6), "controller", (2.2, 1.2))
    wire(drawing, (6.9, 4.85), (8.4, 4.85), colour=COLOURS["current"])
    wire(drawing, (8.4, 4.35), (6.9, 4.35), colour=COLOURS["current"])
    wire(drawing, (9.5, 5.2), (9.5, 6), colour=COLOURS["power"])
    drawing.add(
        elements.Arrow(double=True).endpoints((0.6, 2.6), (0.6, 4.2)).color(COLOURS["motion"])
    )
    wire(drawing, (2.5, 0.15), (2.5, 1.05))
    drawing.draw(show=False)
    notes = {
        "float": (2.5, 2.1),
        "heave $x$": (0.9, 4.6),
        "gear $G$": (3.6, 5.6),
        "wave force $F_e$": (4.1, 0.5),
        "$I$": (7.65, 5.25),
        "power to the grid": (9.3, 6.3),
    }
    for text, place in notes.items():
        note(ax, place, text)
    ax.set(xlim=(-0.1, 11.1), ylim=(0, 6.6))


def dynamics() -> None:
    """Figure 5."""
    ax = plt.subplots(figsize=(5.4, 6))[1]
    drawing = canvas(ax)
    stages = [
        ("body", r"$[(m+A)s^2+B_h s+K_h]\,\hat x=F_e-F_P$", r"$\hat x$", "$F_P$"),
        ("gear", r"$\omega_g=Gs\hat x,\quad F_P=G\,\tau_{PTO}$", r"$\omega_g$", r"$\tau_{PTO}$"),
        (
            "drivetrain",
            r"$\tau_{PTO}=(J_d s+B_d+K_d/s)\,\omega_g+\tau_{gen}$",
            r"$\omega_g$",
            r"$\tau_{gen}$",
        ),
        ("generator", r"$V=K_t\omega_g-(R+sL)I,\quad \tau_{gen}=K_t I$", "$V$", "$I$"),
        ("controller", "$I=V/Z_C$", "", ""),
    ]
    wire(drawing, (0, 1.5), (0, 0.65))
    note(ax, (0.25, 1.2), "$F_e$", "left")
    for row, (name, law, down, up) in enumerate(stages):
        y = -2.2 * row
        block(drawing, (0, y), law, (7, 1.3))
        note(ax, (-3.75, y), name, "right")
        if down:
            wire(
                drawing,
                (-1.5, y - 0.65),
                (-1.5, y - 1.55),
                colour=COLOURS["voltage" if down == "$V$" else "motion"],
            )
            wire(drawing, (1.5, y - 1.55), (1.5, y - 0.65), colour=COLOURS["force"])
            note(ax, (-1.8, y - 1.1), down, "right")
            note(ax, (1.8, y - 1.1), up, "left")
    drawing.draw(show=False)
    ax.set(xlim=(-5.8, 3.7), ylim=(-9.6, 1.6))


def _arrow(ax: Axes, tail: complex, tip: complex, colour: str = INK, heads: str = "-|>") -> None:
    look = {"arrowstyle": heads, "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=look)


def _float(ax: Axes, centre: complex = 0) -> None:
    outline = _HULL + centre
    ax.fill(outline.real, outline.imag, fc="white", ec=INK, lw=1.4, zorder=2.5)


def _experiment(ax: Axes, name: str) -> None:
    x = np.linspace(-2.4, 2.4, 241)
    surfaces = {"excitation": 0.2 * np.cos(1.2 * x), "radiation": 0.11 * np.sin(7 * abs(x) - 6.2)}
    surface = surfaces.get(name, 0 * x)
    ax.fill_between(x, -1.4, surface, color=COLOURS["power"], alpha=0.18, lw=0)
    ax.plot(x, surface, color=COLOURS["power"], lw=1.4)
    _float(ax, -0.25j if name == "buoyancy" else 0)
    if name == "buoyancy":
        rest = np.r_[_HULL, _HULL[0]]
        ax.plot(rest.real, rest.imag, color=FAINT, ls="--", lw=1.2, zorder=3)
        _arrow(ax, 1.05j, 0.05j, COLOURS["motion"])
        note(ax, (0.2, 0.75), "held down", "left")
        _arrow(ax, -1.35j, -0.8j)
    elif name == "excitation":
        ax.plot([0, 0, np.nan, -0.6, 0.6], [0.3, 1.05, np.nan, 1.05, 1.05], color=INK, lw=4)
        note(ax, (0.2, 0.65), "clamped", "left")
        _arrow(ax, -2.3 + 0.4j, -1.2 + 0.4j, COLOURS["power"])
        note(ax, (-1.75, 0.75), "wave")
        _arrow(ax, -1.3j, -0.55j)
    else:
        _arrow(ax, 0.35j, 1.15j, COLOURS["motion"], "<|-|>")
        note(ax, (0.2, 0.8), "shaken", "left")
    if name == "added mass":
        below = 1.15 * _TURN[60:]
        ax.fill(below.real, below.imag, fill=False, hatch="///", ec=COLOURS["power"], lw=0)
    if name == "radiation":
        for side in (-1, 1):
            _arrow(ax, 1.3 * side + 0.35j, 2.3 * side + 0.35j, COLOURS["power"])
    note(ax, (0, -1.7), f"{name}, {_FORCES[name]}")
    ax.set(aspect="equal", xlim=(-2.4, 2.4), ylim=(-2.1, 1.2))
    ax.set_axis_off()


def force(name: str) -> None:
    """Draw the experiment that shows "buoyancy", "excitation", "added mass" or "radiation"."""
    check.choice("name", name, _FORCES)
    _experiment(plt.subplots(figsize=(3.4, 2.4))[1], name)


def forces() -> None:
    """Draw the four experiments together."""
    for ax, name in zip(plt.subplots(2, 2, figsize=(5.4, 3.8))[1].flat, _FORCES, strict=True):
        _experiment(ax, name)


def springs(buoyancy: float, generator: float) -> None:
    """Draw the upward forces of two springs, given in N/m, and their sum."""
    height = np.array([-8.0, 8.0])
    both = buoyancy + generator
    stiffness = {"buoyancy": buoyancy, "generator's spring force": generator, "sum": both}
    lines = {name: -value * height / 100 for name, value in stiffness.items()}
    ax = curves(height, lines, xlabel="height of the float (cm)", ylabel="upward force (N)")
    ax.axhline(0, color=FAINT, lw=0.6)


def modes() -> None:
    """Draw heave, surge and pitch, over the pattern of the waves that each makes."""
    ax = plt.subplots(figsize=(5.4, 3.5))[1]
    ax.fill_between([-4.5, 4.5], -0.8, 0, color=COLOURS["power"], alpha=0.18, lw=0)
    lobes = abs(_TURN.real)
    patterns: dict[str, Real] = {"heave": abs(_TURN), "surge": lobes, "pitch": lobes}
    for centre, (name, strength) in zip((-3, 0, 3), patterns.items(), strict=True):
        _float(ax, centre)
        note(ax, (centre, 1.6), name)
        pattern = centre - 2.3j + 1.15 * strength * _TURN
        ax.fill(pattern.real, pattern.imag, color=COLOURS["power"], alpha=0.3)
        ax.plot(centre, -2.3, "o", color=INK)
        note(ax, (centre, -3.85), f"$G_0={1 if name == 'heave' else 2}$")
    motion = COLOURS["motion"]
    _arrow(ax, -3 + 0.4j, -3 + 1.25j, motion, "<|-|>")
    _arrow(ax, -0.7 + 0.75j, 0.7 + 0.75j, motion, "<|-|>")
    arc = 3 + _TURN[14:47]
    ax.plot(arc.real[3:-3], arc.imag[3:-3], color=motion)
    _arrow(ax, arc[5], arc[0], motion)
    _arrow(ax, arc[-6], arc[-1], motion)
    ax.set(aspect="equal", xlim=(-4.5, 4.5), ylim=(-4.1, 1.9))
    ax.set_axis_off()
