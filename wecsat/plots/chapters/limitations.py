"""The figures of wave-energy/limitations.md."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np

from ..._arrays import Real
from ...simulation import Simulation
from ..current_plane import RING, disc, mark, plane, power_rings, trace
from ..results import curves
from ..style import COLOURS, FAINT, INK, legend_above


def low_pass(periods: Real, ratio: Real) -> None:
    """Draw the low-pass ratio against the wave's period."""
    ax = curves(
        periods, {"ratio": ratio}, xlabel="wave period (s)", ylabel="low-pass ratio", yscale="log"
    )
    ax.set(ylim=(0.08, 12))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.axhline(1, color=FAINT, lw=1, ls="--")
    for height, text in ((1.3, "harmonic is favoured"), (0.75, "harmonic is filtered")):
        ax.text(periods[-1], height, text, ha="right", va="center")


def commands(runs: Mapping[float, Simulation]) -> None:
    """Draw the command and the current of each run, given under its wave's period."""
    figure, panels = plt.subplots(len(runs), 1, figsize=(5.4, 2.2 * len(runs)), squeeze=False)
    for ax, (period, run) in zip(panels[:, 0], runs.items(), strict=True):
        time = run.time - run.time[0]
        ax.plot(time, run.command, color=INK, ls="--", lw=1.5, label="command")
        ax.plot(time, run.current, color=COLOURS["current"], label="current")
        ax.set(title=f"{period:g} s wave", xlabel="time (s)", ylabel="current (A)")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=2)


def on_the_hill(matched: float, limit: float, estimated: complex, simulated: complex) -> None:
    """Draw the WaveBot's hill and disc, with the fundamental of its clipped current, all in A."""
    ax = plane(plt.subplots(figsize=(5.4, 4.9))[1], (-1, 11.4), (-4.9, 5.2), unit="A")
    power_rings(ax, matched, {"75 %": 0.75, "90 %": 0.9})
    disc(ax, 0, limit, "current", "sines within the limit")
    trace(ax, 4 / np.pi * limit * RING, color=INK, ls="--", lw=1, label="4/π times the limit")
    trace(ax, np.array([simulated, matched]), color=INK, ls=":", lw=1.5)
    mark(ax, matched, "matched", (26, -11), marker="+")
    mark(ax, limit, "best linear\nload", (-36, -16), color=COLOURS["linear"])
    ax.plot(estimated.real, estimated.imag, "o", mfc="none", mec=INK, ms=8, zorder=4)
    mark(ax, simulated, "clipped", (34, 8), color=COLOURS["clipped"])
    legend_above(ax)
