"""The plotted figures of the book's first part. The paper's numbers are in the docstrings."""

from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .. import as_printed, mismatch, saturation
from .._checks import Numbers
from .results import curves
from .smith import smith_contours, smith_grid, unit_disc
from .style import COLOURS, DASHES, FAINT, INK, POWER_MAP, legend_above

ALPHAS = (0, 1, 2, 5, 20)
_RATIOS = np.linspace(0, 1, 201)
_ABOVE_ONE = (1, np.inf)


def _path(ax: Axes, gamma: Numbers, **style: Any) -> None:
    ax.plot(np.real(gamma), np.imag(gamma), **style)


def _five_panels(height: float) -> tuple[Figure, list[Axes], Axes]:
    figure, grid = plt.subplots(3, 2, figsize=(5.8, height))
    *panels, spare = grid.ravel()
    spare.set_axis_off()
    for ax, alpha in zip(panels, ALPHAS, strict=True):
        ax.set_title(f"α = {alpha}")
    return figure, panels, spare


def reading_the_chart() -> None:
    ax = smith_grid(labels=True)
    sweep = np.tan(np.linspace(-np.pi / 2, np.pi / 2, 200))
    _path(ax, mismatch.reflection(0.5 + 1j * sweep), color=INK, lw=1.4)
    _path(ax, mismatch.reflection(abs(sweep) + 1j), color=INK, lw=1.4, ls=DASHES[2])
    for z, text, shift in (
        (0, "short", (5, 6)),
        (1, "match", (5, 6)),
        (np.inf, "open", (5, -3)),
        (0.5 + 1j, "z = 0.5 + j", (-70, 5)),
    ):
        spot = mismatch.reflection(z)
        _path(ax, spot, marker="o", color=INK)
        ax.annotate(
            text, (spot.real, spot.imag), shift, textcoords="offset points", weight="bold", size=10
        )


def power_charts(alpha: float = 2) -> None:
    """Figure 2."""
    _, (printed, true) = plt.subplots(1, 2, figsize=(5.8, 3.2))
    levels = (0.2, 0.4, 0.6, 0.8)
    smith_contours(
        as_printed.power_ratio, levels, ax=smith_grid(ax=printed), color=COLOURS["printed"]
    )
    ratio = partial(mismatch.power_ratio, alpha=alpha)
    smith_contours(ratio, levels, ax=smith_grid(ax=true))
    smith_contours(ratio, [0], ax=true, color=FAINT, shade=(-np.inf, 0), labelled=[])
    true.text(0, -0.62, "load supplies\npower", ha="center", va="center", size=10)
    printed.set_title("as printed; right at α = 0")
    true.set_title(f"the circuit at α = {alpha:g}")


def two_planes(alpha: float = 2) -> None:
    _, (plain, wave) = plt.subplots(1, 2, figsize=(5.8, 3.2))
    smith_grid(ax=plain).set_title("the plane of Γ")
    unit_disc(wave).set_title("the plane of $Γ_p$")
    for radius in np.sqrt([0.25, 0.5, 0.75]):
        ring = radius * np.exp(1j * np.linspace(0, 2 * np.pi, 400))
        gamma = mismatch.from_power_wave(ring, alpha)
        _path(plain, np.where(abs(gamma) <= 1, gamma, np.nan), color=COLOURS["power"], lw=1.2)
        _path(wave, ring, color=COLOURS["power"], lw=1.2)
    for name, load in zip("ABC", 0.3 * np.array([1j, 1, np.exp(-0.55j)]), strict=True):
        for ax, spot in ((plain, load), (wave, mismatch.power_wave(load, alpha))):
            _path(ax, spot, marker="o", color=INK, ms=5)
            ax.annotate(
                name, (spot.real, spot.imag), (5, 3), textcoords="offset points", weight="bold"
            )
    for ax in (plain, wave):
        ax.plot(0, 0, "+", color=INK)


def ratio_charts(quantity: str) -> None:
    """Figure 3a for "voltage", and 3b for "current"."""
    _, panels, spare = _five_panels(8.6)
    ratio, colour = getattr(mismatch, f"{quantity}_ratio"), COLOURS[quantity]
    size = np.linspace(1e-3, 1, 200)
    for ax, alpha in zip(panels, ALPHAS, strict=True):
        levels = np.arange(1, 11) / 10
        labelled = {
            0: levels[[2, 5, 9]],
            1: levels[[2, 5, 9]],
            2: levels[[2, 5]],
            5: levels[[0, 2]],
            20: levels[:1],
        }[alpha]
        smith_contours(
            partial(ratio, alpha=alpha),
            list(levels),
            ax=smith_grid(ax=ax),
            color=colour,
            shade=_ABOVE_ONE,
            labelled=list(labelled),
        )
        _path(
            ax,
            size * np.exp(1j * mismatch.optimal_angle(size, alpha, quantity)),
            color=INK,
            ls=":",
        )
        _path(ax, mismatch.best_load(_RATIOS, alpha, quantity), color=INK, ls="--", lw=1.6)
    key = {
        f"{quantity} ratio,\n0.1 to 1": Line2D([], [], color=colour, lw=1.1),
        "above 1": Patch(color=colour, alpha=0.2),
        "optimal path": Line2D([], [], color=INK, ls="--", lw=1.6),
        "path of (4), mended": Line2D([], [], color=INK, ls=":"),
    }
    spare.legend(key.values(), key.keys(), loc="center", fontsize=11)


def three_points(alpha: float = 2, limit: float = 0.5) -> None:
    ax = unit_disc(plt.subplots(figsize=(5.8, 3.9))[1])
    ax.set_xlim(-1.7, 1.7)
    short, ring = mismatch.power_wave(-1, alpha), np.exp(1j * np.linspace(0, 2 * np.pi, 600))
    corners = np.array([0, 1, short])
    ax.fill(corners.real, corners.imag, color=COLOURS["power"], alpha=0.25, lw=0)
    for quantity, centre in (("current", 1), ("voltage", short)):
        edge = centre + limit * ring
        label = f"{quantity} ratio {limit:g}"
        _path(ax, np.where(abs(edge) <= 1, edge, np.nan), color=COLOURS[quantity], label=label)
        _path(ax, np.array([0, centre]), color=INK, ls="--", lw=1.2)
        _path(ax, (1 - limit) * centre, marker="o", color=COLOURS[quantity])
    for name, spot, shift in zip(
        ("match", "open", "short"), corners, ((-42, -4), (7, -3), (7, 3)), strict=True
    ):
        _path(ax, spot, marker="o", color=INK, clip_on=False)
        ax.annotate(name, (spot.real, spot.imag), shift, textcoords="offset points")
    legend_above(ax)


def three_way_fronts() -> None:
    """Figure 3c."""
    figure, panels, spare = _five_panels(8.4)
    levels = np.linspace(0, 1, 11)
    for ax, alpha in zip(panels, ALPHAS, strict=True):
        ax.axvspan(1, 2, color=COLOURS["voltage"], alpha=0.12, lw=0)
        ax.axhspan(1, 2, color=COLOURS["current"], alpha=0.12, lw=0)
        gamma = mismatch.three_way_front(alpha, points=61)
        voltage, current = (
            mismatch.voltage_ratio(gamma, alpha),
            mismatch.current_ratio(gamma, alpha),
        )
        power = np.clip(mismatch.power_ratio(gamma, alpha), 0, 1)
        filled = ax.contourf(voltage, current, power, levels, cmap=POWER_MAP)
        ax.plot(voltage[:, [0, -1]], current[:, [0, -1]], color=INK, ls="--", lw=1.2)
        if alpha == 0:  # the front has no area, so colour the paths themselves
            across, up, shade = (x[:, [0, -1]] for x in (voltage, current, power))
            ax.scatter(across, up, c=shade, cmap=POWER_MAP, s=12, lw=0)
        ax.set(xlim=(0, 2), ylim=(0, 2), xticks=[0, 1, 2], yticks=[0, 1, 2], aspect="equal")
        ax.set(xlabel="voltage ratio", ylabel="current ratio")
    figure.colorbar(
        filled,
        cax=spare.inset_axes((0.05, 0.7, 0.9, 0.08)),
        orientation="horizontal",
        label="power ratio",
        ticks=[0, 0.5, 1],
    )
    spare.legend(
        [Line2D([], [], color=INK, ls="--", lw=1.2)],
        ["optimal paths"],
        loc="lower center",
        fontsize=11,
    )


def pareto_fronts() -> None:
    """Figure 4."""
    _, ax = plt.subplots(figsize=(5.8, 4.4))
    for alpha, dash in zip(ALPHAS[1:], DASHES[1:], strict=True):
        ax.plot(
            _RATIOS,
            as_printed.pareto_power(_RATIOS, alpha),
            color=COLOURS["printed"],
            ls=dash,
            lw=1.5,
            label=f"as printed, α = {alpha}",
        )
    ax.plot(
        _RATIOS,
        mismatch.pareto_power(_RATIOS),
        color=COLOURS["power"],
        lw=3,
        label="the circuit, every α\n(and as printed, α = 0)",
    )
    ax.set(
        xlabel="current ratio or voltage ratio", ylabel="power ratio", xlim=(0, 1), ylim=(0, 1.02)
    )
    ax.legend(loc="lower right", handlelength=3)


def clipped_sine(limit_ratio: float = 0.5) -> None:
    """Figure 6e."""
    phase = np.linspace(0, 2 * np.pi, 400)
    lines = {
        "command": np.sin(phase),
        "current, clipped": saturation.clipped_sine(phase, limit_ratio),
        "current's fundamental": saturation.clipped_sine(phase, limit_ratio, harmonics=1),
    }
    ax = curves(phase, lines, xlabel="phase ωt (rad)", ylabel="current / command's amplitude")
    ax.lines[0].set(color=FAINT)
    ax.lines[2].set(color=COLOURS["current"], ls="--")
    legend_above(ax)


def saturation_factors() -> None:
    """Figure 7."""
    depth = np.linspace(1e-3, 10, 500)
    _, (first, rest) = plt.subplots(2, 1, sharex=True, figsize=(5.8, 4.8))
    curves(
        depth,
        {"current": saturation.saturation_factor(1 / depth)},
        ax=first,
        ylabel="$f_{sat,1}$",
        ylim=(0, 1.05),
    )
    for n, dash in zip((3, 5, 7), DASHES[1:], strict=False):
        rest.plot(
            depth,
            saturation.saturation_factor(1 / depth, n),
            color=COLOURS["current"],
            ls=dash,
            label=f"n = {n}",
        )
    rest.axhline(0, color=FAINT, lw=0.7)
    rest.set(xlabel=r"command over limit, $1/\mathcal{I}$", ylabel="$f_{sat,n}$", xlim=(0, 10))
    rest.legend(handlelength=3)
