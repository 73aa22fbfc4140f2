"""The figures of impedance/matching.md."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from schemdraw import elements

from ..blocks import canvas
from ..style import COLOURS, DASHES, FAINT, INK


def _lever(ax: Axes) -> None:
    ax.plot([-2, 2], [0, 0], color=INK, lw=3)
    ax.add_patch(Polygon([(1, 0), (0.7, -0.6), (1.3, -0.6)], color=FAINT))
    push = {"arrowstyle": "-|>", "color": COLOURS["force"], "lw": 2}
    ax.annotate("", (-2, 0), (-2, 0.7), arrowprops=push)
    ax.annotate("", (2, 2.1), (2, 0), arrowprops=push)
    ax.text(-0.5, -1.2, "3", ha="center")
    ax.text(1.6, -1.2, "1", ha="center")


def _gears(ax: Axes) -> None:
    angle = np.linspace(0, 2 * np.pi, 721)
    for centre, teeth in ((-1.55, 8), (0.5, 24)):
        radius = teeth / 16 + 0.09 * np.clip(
            2 * np.cos(teeth * angle) * (1 if teeth == 8 else -1), -1, 1
        )
        ax.plot(centre + radius * np.cos(angle), radius * np.sin(angle), color=INK, lw=1.2)
        ax.plot(centre, 0, ".", color=INK)
    ax.text(-1.7, -1.3, "8", ha="center")
    ax.text(0.55, -0.8, "24", ha="center")


def _transformer(ax: Axes) -> None:
    for side, turns in ((-1, 6), (1, 2)):
        along = np.linspace(-turns / 2, turns / 2, 40 * turns + 1)
        across = np.r_[1.8, 0.6 - 0.35 * abs(np.sin(np.pi * along)), 1.8]
        ax.plot(side * across, 0.45 * along[np.r_[0, : len(along), -1]], color=INK, lw=1.2)
        ax.text(1.3 * side, 0, f"{turns // 2}", ha="center", va="center")
    ax.vlines([-0.07, 0.07], -1.4, 1.4, color=FAINT)


def machines() -> None:
    """Draw a lever, a pair of gears and a transformer, each with a ratio of 3."""
    _, panels = plt.subplots(1, 3, figsize=(5.4, 2))
    parts = {"arms 3 : 1": _lever, "teeth 8 : 24": _gears, "turns 3 : 1": _transformer}
    for ax, (title, part) in zip(panels, parts.items(), strict=True):
        part(ax)
        ax.set(xlim=(-2.4, 2.4), ylim=(-1.8, 2.2), aspect="equal", title=title)
        ax.set_axis_off()


def networks() -> None:
    """Draw the L-network both ways round."""
    _, panels = plt.subplots(2, figsize=(4.6, 4))
    cases = {"for a load below 50 Ω": (1.2, 2.4), "for a load above 50 Ω": (4.6, 0.5)}
    for ax, (title, (shunt, series)) in zip(panels, cases.items(), strict=True):
        drawing = canvas(ax)
        for start, end in (((0, 0), (7, 0)), ((0, 2), (series, 2)), ((series + 3, 2), (7, 2))):
            drawing.add(elements.Line().endpoints(start, end))
        parts = (
            ((series, 2), (series + 3, 2), "series", COLOURS["voltage"]),
            ((shunt, 2), (shunt, 0), "shunt", COLOURS["current"]),
            ((7, 2), (7, 0), "load", INK),
        )
        for start, end, name, colour in parts:
            part = elements.ResistorIEC().endpoints(start, end).color(colour)
            drawing.add(part.label(name, loc="bottom", color=INK, fontsize=11))
        for height in (0, 2):
            drawing.add(elements.Dot(open=True).at((0, height)))
        drawing.draw(show=False)
        ax.text(-0.2, 1, "to the\n50 Ω\nsource", ha="right", va="center")
        ax.set(xlim=(-1.9, 8.5), ylim=(-0.3, 2.5), title=title)


def efficiency() -> None:
    """Draw the power and the efficiency of a load on a resistive source."""
    ax = plt.subplots(figsize=(5.2, 3.3))[1]
    ratio = np.geomspace(0.05, 400, 200)
    ax.semilogx(ratio, 400 * ratio / (1 + ratio) ** 2, color=COLOURS["power"])
    ax.semilogx(ratio, 100 * ratio / (1 + ratio), color=INK, ls=DASHES[1])
    ax.text(6.5, 52, "power")
    ax.text(4.5, 100, "efficiency")
    for place, name in ((1, "match"), (26 / 0.3, "kettle")):
        ax.axvline(place, ymax=0.87, color=FAINT, lw=0.8)
        ax.text(place, 106, name, ha="center")
    ax.set(
        xlabel="load's resistance / source's", ylabel="per cent", xlim=(0.05, 400), ylim=(0, 118)
    )
    ax.xaxis.set_major_formatter("{x:g}")
