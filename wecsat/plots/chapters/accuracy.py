"""The figures of wave-energy/accuracy.md."""

from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap

from ..._arrays import Bool, Int, Real
from ..style import COLOURS, INK, legend_above


def harmonics(orders: Int, assumed: Real, balanced: Real, simulated: Real) -> None:
    """Draw the amplitudes of the current's harmonics, in A, as three methods find them."""
    ax, colour = plt.subplots(figsize=(5.2, 3.3))[1], COLOURS["current"]
    ax.bar(orders - 0.5, assumed, 0.45, fill=False, edgecolor=INK, label="clipped sine")
    ax.bar(orders, balanced, 0.45, fill=False, edgecolor=colour, hatch="////", label="balanced")
    ax.bar(orders + 0.5, simulated, 0.45, color=colour, label="simulated")
    ax.set(xticks=orders, xlabel="harmonic n", ylabel="amplitude of the current (A)")
    legend_above(ax)


def error_maps(
    x: Real, y: Real, panels: Mapping[str, tuple[Real, Bool]], xlabel: str, ylabel: str
) -> None:
    """Map each panel's relative error, with a dot on each unreliable case, or a cross if vast."""
    figure, axes = plt.subplots(1, len(panels), figsize=(5.4, 3.9), sharey=True)
    edges = [0, 1, 2, 5, 10, 20]
    palette = ListedColormap(plt.get_cmap("Blues")(np.linspace(0.05, 0.95, len(edges))))
    norm = BoundaryNorm(edges, len(edges), extend="max")
    for ax, (title, (error, reliable)) in zip(axes, panels.items(), strict=True):
        mesh = ax.pcolormesh(x, y, 100 * abs(error), cmap=palette, norm=norm, shading="nearest")
        # A light mark with a dark rim shows on every shade, in either theme.
        for marked, shape, size in ((~reliable & (error <= 1), "o", 5.5), (error > 1, "X", 10)):
            rows, columns = np.nonzero(marked)
            ax.plot(x[columns], y[rows], shape, mfc="white", mec=INK, ms=size, mew=1)
        ax.set(title=title, xlabel=xlabel)
    axes[0].set_ylabel(ylabel)
    figure.colorbar(
        mesh, ax=axes, location="bottom", label="size of the error in power (%)", shrink=0.8
    )
