"""The book's circuit, sketch and block diagrams."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import schemdraw
from matplotlib.axes import Axes
from schemdraw import elements, flow

from .style import COLOURS, FAINT, INK

Point = tuple[float, float]


def _canvas(ax: Axes) -> schemdraw.Drawing:
    ax.set(aspect="equal")
    ax.set_axis_off()
    return schemdraw.Drawing(canvas=ax, show=False, fontsize=11, color=INK, lw=1.4)


def _block(
    drawing: schemdraw.Drawing, centre: Point, text: str, size: Point, colour: str = INK
) -> None:
    box = flow.Box(w=size[0], h=size[1]).anchor("center").at(centre).theta(0)
    drawing.add(box.label(text, color=INK).color(colour))


def _wire(
    drawing: schemdraw.Drawing, *points: Point, colour: str = INK, width: float = 1.4
) -> None:
    """Draw an arrow through the points."""
    for index in range(1, len(points)):
        kind = elements.Arrow if index == len(points) - 1 else elements.Line
        drawing.add(
            kind().endpoints(points[index - 1], points[index]).color(colour).linewidth(width)
        )


def _note(ax: Axes, place: Point, text: str, align: str = "center") -> None:
    ax.text(*place, text, ha=align, va="center")


def circuit() -> None:
    """Figure 1."""
    ax = plt.subplots(figsize=(4.4, 2.4))[1]
    drawing = _canvas(ax)
    drawing.add(elements.SourceSin().endpoints((0, 0), (0, 3)).label("$V_{th}$", fontsize=14))
    drawing.add(elements.ResistorIEC().endpoints((0, 3), (3.6, 3)).label("$Z_{th}$", fontsize=14))
    drawing.add(elements.Dot(open=True).at((3.6, 3)))
    drawing.add(
        elements.Line(arrow="->")
        .endpoints((3.6, 3), (5, 3))
        .label("$I_L$", color=COLOURS["current"], fontsize=14)
    )
    drawing.add(elements.Line().endpoints((5, 3), (5.6, 3)))
    drawing.add(
        elements.ResistorIEC()
        .endpoints((5.6, 3), (5.6, 0))
        .label("$Z_L$", loc="bottom", fontsize=14)
    )
    drawing.add(elements.Line().endpoints((5.6, 0), (0, 0)))
    drawing.add(elements.Dot(open=True).at((3.6, 0)))
    drawing.draw(show=False)
    for height, text in ((2.5, "+"), (1.5, "$V_L$"), (0.5, "−")):
        ax.text(3.6, height, text, color=COLOURS["voltage"], size=14, ha="center", va="center")
    ax.set(xlim=(-1.6, 7), ylim=(-0.3, 3.9))


def converter() -> None:
    ax = plt.subplots(figsize=(5.8, 3.3))[1]
    drawing = _canvas(ax)
    x = np.linspace(0, 11, 200)
    ax.fill_between(x, 0, 2.1 + 0.25 * np.cos(1.1 * (x - 2.5)), color=FAINT, alpha=0.2, lw=0)
    ax.fill(
        [1.1, 1.1, 1.9, 3.1, 3.9, 3.9], [2.8, 1.8, 1.1, 1.1, 1.8, 2.8], fc="white", ec=INK, lw=1.4
    )
    ax.plot([2.5, 2.5], [2.8, 5.6], color=INK, lw=3)
    ax.add_patch(plt.Circle((3.2, 4.6), 0.62, fill=False, ec=INK, lw=1.4))
    ax.plot([3.2, 4.7], [4.6, 4.6], color=INK, lw=3)
    _block(drawing, (5.8, 4.6), "generator", (2.2, 1.2))
    _block(drawing, (9.5, 4.6), "controller", (2.2, 1.2))
    _wire(drawing, (6.9, 4.85), (8.4, 4.85), colour=COLOURS["current"])
    _wire(drawing, (8.4, 4.35), (6.9, 4.35), colour=COLOURS["current"])
    _wire(drawing, (9.5, 5.2), (9.5, 6), colour=COLOURS["power"])
    drawing.add(
        elements.Arrow(double=True).endpoints((0.6, 2.6), (0.6, 4.2)).color(COLOURS["motion"])
    )
    _wire(drawing, (2.5, 0.15), (2.5, 1.05))
    drawing.draw(show=False)
    notes = {
        "float": (2.5, 2.1),
        "heave $X$": (0.9, 4.6),
        "gear $G$": (3.6, 5.6),
        "wave force $F_e$": (4.1, 0.5),
        "$I$": (7.65, 5.25),
        "power to the grid": (9.3, 6.3),
    }
    for text, place in notes.items():
        _note(ax, place, text)
    ax.set(xlim=(-0.1, 11.1), ylim=(0, 6.6))


def dynamics() -> None:
    """Figure 5."""
    ax = plt.subplots(figsize=(5.4, 6))[1]
    drawing = _canvas(ax)
    stages = [
        ("body", r"$[(m+A)s^2+B_h s+K_h]\,X=F_e-F_P$", "$X$", "$F_P$"),
        ("gear", r"$\Omega=GsX,\quad F_P=G\,\tau_{PTO}$", r"$\Omega$", r"$\tau_{PTO}$"),
        (
            "drivetrain",
            r"$\tau_{PTO}=(J_d s+B_d+K_d/s)\,\Omega+\tau_{gen}$",
            r"$\Omega$",
            r"$\tau_{gen}$",
        ),
        ("generator", r"$V=K_t\Omega-(R+sL)I,\quad \tau_{gen}=K_t I$", "$V$", "$I$"),
        ("controller", "$I=V/Z_C$", "", ""),
    ]
    _wire(drawing, (0, 1.5), (0, 0.65))
    _note(ax, (0.25, 1.2), "$F_e$", "left")
    for row, (name, law, down, up) in enumerate(stages):
        y = -2.2 * row
        _block(drawing, (0, y), law, (7, 1.3))
        _note(ax, (-3.75, y), name, "right")
        if down:
            _wire(
                drawing,
                (-1.5, y - 0.65),
                (-1.5, y - 1.55),
                colour=COLOURS["voltage" if down == "$V$" else "motion"],
            )
            _wire(drawing, (1.5, y - 1.55), (1.5, y - 0.65), colour=COLOURS["force"])
            _note(ax, (-1.8, y - 1.1), down, "right")
            _note(ax, (1.8, y - 1.1), up, "left")
    drawing.draw(show=False)
    ax.set(xlim=(-5.8, 3.7), ylim=(-9.6, 1.6))


def loops() -> None:
    """Figure 6a to 6d."""
    # The title, the nonlinear block, and whether the voltage, the command and the current carry
    # harmonics.
    cases = [
        ("(a) no limit", "", (False, False, False)),
        ("(b) clipped: harmonics all round the loop", "clip", (True, True, True)),
        ("(c) classic: keep the fundamental after the clip", "$f_{sat,1}$", (False, False, False)),
        ("(d) higher-order: keep it after the plant", "$f_{sat,n}$", (True, False, True)),
    ]
    _, panels = plt.subplots(4, 1, figsize=(5.6, 7.4))
    for ax, (title, clip, harmonics) in zip(panels, cases, strict=True):
        drawing = _canvas(ax)
        rich: dict[str, Any] = {"colour": COLOURS["clipped"], "width": 3.0}
        voltage, command, current = (rich if x else {} for x in harmonics)
        _wire(drawing, (-1.3, 0), (-0.3, 0))
        drawing.add(flow.Circle(r=0.3).anchor("center").at((0, 0)).theta(0))
        filtered = voltage and not command
        _wire(drawing, (0.3, 0), (1.5 if filtered else 4.2, 0), **voltage)
        if filtered:
            _block(drawing, (2.5, 0), "keep $n=1$", (2, 1))
            _wire(drawing, (3.5, 0), (4.2, 0))
        _block(drawing, (4.8, 0), "$1/Z_C$", (1.2, 1))
        if clip:
            _wire(drawing, (5.4, 0), (6.7, 0), **command)
            _block(drawing, (7.35, 0), clip, (1.3, 1), COLOURS["clipped"])
            _note(ax, (6.05, 0.4), "$I_{temp}$")
        _wire(drawing, (8 if clip else 5.4, 0), (8.9, 0), (8.9, -1.5), (5.4, -1.5), **current)
        _block(drawing, (4.8, -1.5), "$Z_{th}$", (1.2, 1))
        _wire(drawing, (4.2, -1.5), (0, -1.5), (0, -0.3), **voltage)
        drawing.draw(show=False)
        for text, place in {
            "$V_{th}$": (-0.9, 0.4),
            "−": (-0.4, -0.6),
            "$V_L$": (0.8, 0.4),
            "$I_L$": (8.5, 0.4),
        }.items():
            _note(ax, place, text)
        ax.set(xlim=(-1.4, 9.1), ylim=(-2.2, 0.8))
        ax.set_title(title, loc="left")
