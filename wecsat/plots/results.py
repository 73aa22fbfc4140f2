"""Plots of the package's results."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._checks import Numbers, instance
from ..body import Body
from ..simulation import Simulation
from ..sizing import AnnualEnergy, PowerMatrix, Sizing
from .style import COLOURS, DASHES, FAINT, INK, POWER_MAP, axes, colour_of, legend_above


def curves(
    x: Numbers, lines: Mapping[str, Numbers], *, ax: Axes | None = None, **settings: Any
) -> Axes:
    """Draw labelled curves against `x`. A label that names a control or a quantity gets its colour.

    Other keywords, such as `xlabel`, go to `Axes.set`.
    """
    ax, used = axes(ax), Counter[str]()
    for label, y in lines.items():
        colour = colour_of(label)
        ax.plot(x, y, color=colour, ls=DASHES[used[colour] % len(DASHES)], label=label)
        used[colour] += 1
    ax.set(**settings)
    ax.grid(color=FAINT, alpha=0.25, lw=0.5)
    if len(lines) > 1:
        legend_above(ax, max(1, min(len(lines), 52 // (max(map(len, lines)) + 7))))
    return ax


def _prefix(values: Numbers) -> tuple[float, str]:
    """Return the factor and the SI prefix that keep these values under 2000."""
    top = np.max(values, where=np.isfinite(values), initial=0)
    return (1e6, "M") if top >= 2e6 else (1e3, "k") if top >= 2e3 else (1.0, "")


def waveforms(run: Simulation, *, ax: Axes | None = None) -> Axes:
    """Draw one simulated case's force and velocity against time, each over its own peak."""
    instance("run", run, Simulation)
    if np.ndim(run.power):
        raise ValueError(f"run must hold one case; got shape {np.shape(run.power)}")
    if not run.settled:
        raise ValueError(f"run is {run.status}, so it has no waveforms")
    force, speed = abs(run.force).max(), abs(run.velocity).max()
    lines = {
        f"force (peak {force:,.0f} N)": run.force / (force or 1),
        f"motion (peak {speed:.2g} m/s)": run.velocity / (speed or 1),
    }
    return curves(run.time, lines, ax=ax, xlabel="time (s)", ylabel="value / peak")


def coefficients(body: Body, *, ax: Axes | None = None) -> Axes:
    """Draw a tabulated body's added mass, damping and excitation, each over its own peak."""
    instance("body", body, Body)
    if body.omega is None:
        raise ValueError("body has constant coefficients, so there is no table to draw")
    columns = {
        "A, added mass (peak {:,.0f} kg)": body.added_mass,
        "B, radiation (peak {:,.0f} N s/m)": body.damping,
        "|F|, excitation (peak {:,.0f} N/m)": abs(body.excitation),
    }
    lines = {label.format(abs(y).max()): y / (abs(y).max() or 1) for label, y in columns.items()}
    return curves(
        body.omega, lines, ax=ax, xlabel="angular frequency ω (rad/s)", ylabel="value / peak"
    )


def power_matrix(matrix: PowerMatrix, *, ax: Axes | None = None) -> Axes:
    """Draw a power matrix as a grid of cells, with their values if there is room."""
    instance("matrix", matrix, PowerMatrix)
    if min(matrix.power.shape) < 2:
        raise ValueError(f"matrix must be at least 2 by 2 to draw; got {matrix.power.shape}")
    ax, (scale, prefix) = axes(ax, figsize=(5.8, 4.2)), _prefix(matrix.power)
    rows, columns = np.argsort(matrix.significant_height), np.argsort(matrix.peak_period)
    heights, periods = matrix.significant_height[rows], matrix.peak_period[columns]
    power = matrix.power[rows][:, columns] / scale
    mesh = ax.pcolormesh(periods, heights, power, cmap=POWER_MAP, vmin=0, shading="nearest")
    ax.figure.colorbar(mesh, ax=ax, label=f"mean power ({prefix}W)")
    if max(power.shape) <= 12:
        for (i, j), value in np.ndenumerate(power):
            colour = "white" if value > 0.62 * power.max() else INK
            text = f"{value:.0f}" if value >= 10 else f"{value:.1f}"
            ax.text(
                periods[j], heights[i], text, ha="center", va="center", size="small", color=colour
            )
    ax.set(xlabel="peak period (s)", ylabel="significant height (m)")
    return ax


def annual_energy(year: AnnualEnergy, *, ax: Axes | None = None, label: str = "power") -> Axes:
    """Draw annual energy against the force limit. A `label` may name a control's colour."""
    instance("year", year, AnnualEnergy)
    if not np.isfinite(year.max_force).any():
        raise ValueError("year has no finite max_force to draw; pass some to annual_energy")
    order = np.argsort(year.max_force, axis=None)
    force, energy = np.ravel(year.max_force)[order] / 1e3, np.ravel(year.energy_mwh)[order]
    ax = curves(
        force, {label: energy}, ax=ax, xlabel="force limit (kN)", ylabel="annual energy (MWh)"
    )
    ax.lines[-1].set(marker="o", markersize=3)
    return ax


def sizing(size: Sizing, *, ax: Axes | None = None) -> Axes:
    """Draw a sizing's curve of annual energy, with the limit that it found."""
    instance("size", size, Sizing)
    ax = annual_energy(size.curve, ax=ax)
    force, energy = size.max_force / 1e3, size.energy_mwh
    ax.axhline(energy / size.share, color=FAINT, lw=1, ls="--", label="no limit")
    ax.plot(
        [force, force, 0],
        [0, energy, energy],
        color=COLOURS["force"],
        lw=1.5,
        label=f"{100 * size.share:.4g} % at {force:.3g} kN",
    )
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(handles=ax.lines[-2:], loc="lower right")
    return ax
