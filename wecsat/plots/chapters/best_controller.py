"""The figures of wave-energy/best-controller.md."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np

from ..._arrays import Real
from ..results import curves
from ..style import COLOURS, FAINT, INK, legend_above


def nudges() -> None:
    """Draw the way in which each instant of a sine should move to gain power."""
    phase = np.linspace(0, 2 * np.pi, 401)
    target = 2.2 * np.sin(phase)
    best = np.clip(target, -1, 1)
    ax = plt.subplots(figsize=(5.4, 3.6))[1]
    ax.plot(phase, target, color=FAINT, lw=1.2, label="target")
    ax.plot(phase, 0.55 * np.sin(phase), color=INK, ls="--", lw=1.4, label="a trial current")
    ax.plot(phase, best, color=COLOURS["current"], label="best current")
    for at in (25, 60, 100, 140, 175, 225, 260, 300, 340, 375):
        start, end = (phase[at], 0.55 * np.sin(phase[at])), (phase[at], best[at])
        ax.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": INK})
    ax.set_xticks([0, np.pi, 2 * np.pi], ["0", "π", "2π"])
    ax.set(xlabel="phase ωt (rad)", ylabel="current / limit")
    legend_above(ax)


def depth(depths: Real, fundamental: Real, net: Real) -> None:
    """Draw the power against the depth of clipping, before and after the harmonics' cost."""
    lines = {"power": net, "power of the fundamental alone": fundamental}
    ax = curves(depths, lines, xlabel="command / limit", ylabel="power (W)")
    ax.plot(depths[net.argmax()], net.max(), "o", ms=8, color=COLOURS["tuned"])


def controls(limits: Real, powers: Mapping[str, Real], best: Real) -> None:
    """Draw each control's power against the limit, and the optimum at every tenth limit."""
    ax = curves(limits, powers, xlabel="force limit (N)", ylabel="power (W)")
    ax.plot(limits[::10], best, "o", ms=5, color=INK, label="optimum")
    legend_above(ax)
