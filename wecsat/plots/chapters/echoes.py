"""The figure of impedance/echoes.md."""

import matplotlib.pyplot as plt

from ..style import COLOURS, FAINT, INK


def kink() -> None:
    """Draw a rope whose end has been lifted at a steady speed for one second."""
    ax = plt.subplots(figsize=(5.2, 2.3))[1]
    ax.plot([0, 6], [0, 0], color=FAINT, lw=1, ls="--")
    ax.plot([0, 6, 9], [1.5, 0, 0], color=COLOURS["motion"], lw=3)
    ax.plot(0, 1.5, "o", color=INK)
    both = {"arrowstyle": "<->", "color": INK, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (-0.35, 0), (-0.35, 1.5), arrowprops=both)
    ax.annotate("", (0, -0.35), (6, -0.35), arrowprops=both)
    lift = {"arrowstyle": "-|>", "color": COLOURS["force"], "lw": 2}
    ax.annotate("", (0, 2.7), (0, 1.5), arrowprops=lift)
    ax.text(0.25, 2.3, "your force, $F$")
    ax.text(-0.55, 0.75, "$v$", ha="right", va="center")
    ax.text(3, -0.5, "$c$", ha="center", va="top")
    ax.text(3.1, 1.05, "rising at speed $v$")
    ax.text(7.6, 0.25, "still at rest", ha="center")
    ax.set(xlim=(-1.1, 9.1), ylim=(-1, 2.8), aspect="equal")
    ax.set_axis_off()
