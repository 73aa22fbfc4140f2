"""Pieces that several of the book's explorers use."""

from collections.abc import Callable
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes

from .._checks import Numbers
from ..plots.smith import smith_grid
from ..plots.style import FAINT
from .parts import Curve, Panel

CYCLE = np.linspace(0, 1, 97)
TURN = np.exp(2j * np.pi * CYCLE)
SMITH = Panel(title="Smith chart of the load", background=lambda ax: smith_grid(ax=ax, labels=True))


def steps(first: float, last: float, step: float) -> Numbers:
    return np.round(np.arange(first, last + step / 2, step), 10)


def on_chart(gamma: Numbers, **options: Any) -> Curve:
    """Return the part of a path that lies within the unit circle."""
    gamma = np.where(abs(gamma) <= 1 + 1e-9, gamma, np.nan)
    return Curve(gamma.real, gamma.imag, **options)


def region(usage: Callable[[Numbers], Numbers]) -> Curve:
    """Return the part of the chart in which `usage(gamma)` is at most 1, as a filled curve."""
    axis = np.linspace(-1.03, 1.03, 64)  # no node is the open circuit, where z is infinite
    gamma = axis + 1j * axis[:, None]
    generator = contour_generator(
        axis, axis, np.maximum(usage(gamma), abs(gamma)), fill_type="OuterOffset"
    )
    outlines: Any = generator.filled(-1.0, 1.0)
    pieces = [
        piece
        for points, cuts in zip(*outlines, strict=True)
        for piece in np.split(points, cuts[1:-1])
    ]
    path = np.vstack([np.empty((0, 2)), *(np.vstack([piece, [np.nan] * 2]) for piece in pieces)])
    return Curve(*path.T, style="fill")


def zero_line(ax: Axes) -> None:
    ax.axhline(0, color=FAINT, lw=0.6)
