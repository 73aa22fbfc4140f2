"""The figures of wave-energy/introduction.md."""

import matplotlib.pyplot as plt
import numpy as np

from ..._arrays import Real
from ..style import COLOURS, DASHES, FAINT, INK, dash_of, legend_above


def flat_top() -> None:
    """Draw a sine of twice the limit, its clipped form, and the fundamental of that."""
    ax = plt.subplots(figsize=(5.2, 3.3))[1]
    time = np.linspace(0, 1, 241)
    sine = np.sin(2 * np.pi * time)
    force = np.clip(2 * sine, -1, 1)
    fundamental = 2 * np.mean((force * sine)[1:]) * sine
    ax.axhspan(-1, 1, color=FAINT, alpha=0.15, lw=0)
    ax.text(0.98, 0.9, "allowed", ha="right", va="top", size=10)
    ax.plot(time, 2 * sine, color=FAINT, ls=DASHES[2], label="asked for")
    ax.plot(time, force, color=COLOURS["force"], lw=2.6, label="clipped force")
    ax.plot(time, fundamental, color=INK, lw=1.3, ls=DASHES[1], label="its fundamental")
    ax.set(xlabel="time (periods)", ylabel="force / limit", xlim=(0, 1), yticks=range(-2, 3))
    legend_above(ax)


def bargain(share: Real, sine: Real, flat: Real) -> None:
    """Draw the share of the power that a sine and a flat top keep, against the share of force."""
    ax = plt.subplots(figsize=(5.2, 3.6))[1]
    for name, label, kept in (("antiwindup", "flat tops", flat), ("linear", "best sine", sine)):
        ax.plot(100 * share, 100 * kept, color=COLOURS[name], dashes=dash_of(name), label=label)
    ax.plot([0, 100], [0, 100], color=FAINT, ls=DASHES[2], label="if both fell alike")
    ax.set(xlabel="force allowed (%)", ylabel="power kept (%)", xlim=(0, 100), ylim=(0, 103))
    ax.grid(color=FAINT, alpha=0.25, lw=0.5)
    ax.legend(loc="lower right")
