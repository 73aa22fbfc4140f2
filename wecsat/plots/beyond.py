"""The figures of the book's second part that are more than a few curves."""

from collections.abc import Mapping
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap

from .. import mismatch
from .._checks import Numbers
from ..control import solve
from ..device import Device
from ..solution import Solution
from ..waves import RegularWave
from .smith import smith_contours, smith_grid
from .style import COLOURS, INK


def error_maps(
    x: Numbers, y: Numbers, panels: Mapping[str, tuple[Numbers, Numbers]], xlabel: str, ylabel: str
) -> None:
    """Map each panel's relative error, with a dot on each case that is not reliable."""
    figure, axes = plt.subplots(1, len(panels), figsize=(5.8, 3.9), sharey=True)
    edges = [0, 1, 2, 5, 10, 20]
    colours = plt.get_cmap("Greys")(np.linspace(0.02, 0.8, len(edges)))
    palette = ListedColormap(colours)
    norm = BoundaryNorm(edges, len(edges), extend="max")
    for ax, (title, (error, reliable)) in zip(axes, panels.items(), strict=True):
        mesh = ax.pcolormesh(x, y, 100 * abs(error), cmap=palette, norm=norm, shading="nearest")
        rows, columns = np.nonzero(~reliable)
        ax.plot(x[columns], y[rows], ".", color=COLOURS["force"], ms=4)
        ax.set(title=title, xlabel=xlabel)
    axes[0].set_ylabel(ylabel)
    figure.colorbar(
        mesh, ax=axes, location="bottom", label="error against simulation (%)", shrink=0.8
    )


def _with_load(device: Device, wave: RegularWave, gamma: Numbers) -> Solution:
    z = mismatch.impedance_ratio(gamma)
    return solve(device, wave, control=z * np.conj(device.thevenin(wave).impedance), warn=False)


def amplitude_maps(device: Device, wave: RegularWave) -> None:
    """Map stroke, phase voltage and the extremes of power on Smith charts."""
    _, grid = plt.subplots(2, 2, figsize=(5.8, 6.1))
    maps = (
        ("stroke", "stroke (cm)", 100, "motion", [2, 4, 6, 8, 12]),
        ("phase_voltage", "phase voltage (V)", 1, "voltage", [5, 10, 15, 25]),
        ("max_power", "greatest power (W)", 1, "power", [20, 40, 80, 160]),
        ("min_power", "least power (W)", 1, "power", [-160, -40, -10, -1]),
    )

    def field(name: str, scale: float, gamma: Numbers) -> Numbers:
        return scale * getattr(_with_load(device, wave, gamma), name)

    for ax, (name, title, scale, colour, levels) in zip(grid.ravel(), maps, strict=True):
        smith_contours(
            partial(field, name, scale), levels, ax=smith_grid(ax=ax), color=COLOURS[colour]
        )
        ax.plot(0, 0, "+", color=INK)
        ax.set_title(title)
