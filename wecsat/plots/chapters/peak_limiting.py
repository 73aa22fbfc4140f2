"""The figures of impedance/peak-limiting.md."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch

from ... import as_printed, mismatch
from ..._arrays import Complex
from ..current_plane import RING, disc, mark, plane, power_rings, trace
from ..smith import smith_grid
from ..style import COLOURS, DASHES, FAINT, INK, legend_above

ALPHAS = (0, 1, 2, 5, 20)

_RATIOS = np.linspace(0, 1, 201)
_CONTOURS = {0: (0.4, 0.7, 1.4), 1: (0.4, 0.7), 2: (0.2, 0.4, 0.7), 5: (0.2, 0.4), 20: (0.1,)}
_LABEL = {"fc": "white", "ec": "none", "pad": 0.6}


def hill(limit: float | None = None) -> None:
    """Draw the power of 12 V behind 2 + 4j Ω over the plane of the current, and a limit in A."""
    ax = plane(plt.subplots(figsize=(5.8, 4.5))[1], (-2, 6.6), (-3.3, 3.3), unit="A")
    power_rings(ax, 3, {f"{watts} W": watts / 9 for watts in (0, 5, 8)})
    mark(ax, 3, "match, 9 W", (0, -16), marker="+")
    if limit is None:
        mark(ax, 0, "open\ncircuit", (-26, 14))
        mark(ax, 12 / (2 + 4j), "short circuit", (-42, -10))
        return
    disc(ax, 0, limit, "current")
    ax.text(-0.7, 0.4, "allowed", ha="center")
    for name, current in zip("ABC", limit * np.array([1, 0.8 + 0.6j, 1j]), strict=True):
        mark(ax, current, name, (10, 8))


def front() -> None:
    """Draw the one Pareto front of power against current."""
    _, ax = plt.subplots(figsize=(5.8, 3.9))
    best = mismatch.pareto_power(_RATIOS)
    ax.fill_between(_RATIOS, best, color=COLOURS["power"], alpha=0.12, lw=0)
    ax.plot(_RATIOS, best, color=COLOURS["power"], lw=3)
    for ratio, shift in ((0.5, (-50, 10)), (0.9, (-20, 14))):
        power = float(mismatch.pareto_power(ratio))
        mark(ax, ratio + 1j * power, f"{ratio:g} keeps {power:g}", shift)
    ax.text(0.03, 0.95, "no linear load\nreaches here", va="top")
    ax.text(0.65, 0.3, "worse loads", ha="center")
    ax.set(xlabel="current ratio, i", ylabel="power ratio", xlim=(0, 1), ylim=(0, 1.12))


def three_points(alpha: float = 2, limit: float = 0.5) -> None:
    """Draw equal limits on current and voltage, and the best load under each alone."""
    ax = plane(plt.subplots(figsize=(5.8, 4.9))[1], (-0.9, 2.1), (-1.45, 1.2))
    short = 2 / (1 + 1j * alpha)
    power_rings(ax, 1, {"power 0": 0, f"{mismatch.pareto_power(limit):g}": limit * (2 - limit)})
    ax.fill([0, 1, short.real], [0, 0, short.imag], fc="none", ec=INK, lw=1, ls=":")
    for quantity, centre, shape in (("current", 0, "o"), ("voltage", short, "s")):
        disc(ax, centre, limit, quantity, label=f"{quantity} ratio ≤ {limit:g}")
        mark(ax, centre + limit * (1 - centre), "", marker=shape, color=COLOURS[quantity])
    mark(ax, 1, "match", (24, 9), marker="+")
    mark(ax, 0, "open", (-20, 9))
    mark(ax, short, "short", (-10, -14))
    legend_above(ax)


def _six_panels(height: float) -> tuple[Figure, list[Axes]]:
    figure, grid = plt.subplots(3, 2, figsize=(5.8, height))
    for ax, alpha in zip(grid.ravel(), ALPHAS, strict=False):
        ax.set_title(f"α = {alpha}", size=13)
    return figure, list(grid.ravel())


def _ratio_chart(
    ax: Axes, quantity: str, alpha: float, levels: tuple[float, ...], reach: float
) -> None:
    """Draw the part of one chart that lies within `reach` of its centre."""
    colour = COLOURS[quantity]
    ratio = mismatch.current_ratio if quantity == "current" else mismatch.voltage_ratio
    mesh = reach * np.linspace(1e-3, 1, 90)[:, None] * RING[::2] * np.exp(0.01j)
    ax.contourf(mesh.real, mesh.imag, ratio(mesh, alpha), [1, 1e30], colors=[colour], alpha=0.25)

    def shown(gamma: Complex, share: float = 1) -> Complex:
        return np.where(abs(gamma) <= share * reach, gamma, np.nan)

    path = shown(mismatch.best_load(_RATIOS, alpha, quantity))
    trace(ax, path, color=INK, ls="--", lw=1.8)
    taken = path[np.isfinite(path)]
    end = mismatch.power_wave(1 if quantity == "current" else -1, alpha)
    for level in (1, *levels):
        contour = mismatch.from_power_wave(end + level * RING, alpha)
        trace(ax, shown(contour), color=colour, lw=1.3)
        if level != 1:  # label it where it is furthest from the path, the rim and other labels
            room = np.minimum(abs(contour[:, None] - taken).min(axis=1), 2 * (reach - abs(contour)))
            spot = contour[np.argmax(room)]
            text = f"{level:g}"
            ax.text(spot.real, spot.imag, text, ha="center", va="center", size=12.5, bbox=_LABEL)
            taken = np.append(taken, spot)
    mark(ax, 0, "", marker="+")


def ratio_charts(quantity: str) -> None:
    """Figure 3a for "voltage", and 3b for "current"."""
    figure, (*panels, close) = _six_panels(9)
    for ax, alpha in zip(panels, ALPHAS, strict=True):
        _ratio_chart(smith_grid(ax=ax), quantity, alpha, _CONTOURS[alpha], 1)
    reach = 0.25
    for ax in (panels[-1], close):
        ax.add_patch(Circle((0, 0), reach, fill=False, color=INK, lw=1, ls=":"))
    _ratio_chart(close, quantity, ALPHAS[-1], (0.2, 0.4), reach)
    span = (-1.05 * reach, 1.05 * reach)
    close.set(xlim=span, ylim=span, aspect="equal")
    close.set_title("α = 20, centre × 4", size=13)
    close.set_axis_off()
    key = {
        f"{quantity} ratio": Line2D([], [], color=COLOURS[quantity], lw=1.3),
        "above 1": Patch(color=COLOURS[quantity], alpha=0.25),
        "optimal path": Line2D([], [], color=INK, ls="--", lw=1.8),
    }
    figure.legend(key.values(), key.keys(), loc="outside upper center", ncols=3, fontsize=12)


def three_way_fronts() -> None:
    """Figure 3c."""
    _, (*panels, spare) = _six_panels(8.8)
    blue = COLOURS["power"]
    for ax, alpha in zip(panels, ALPHAS, strict=True):
        short = 2 / (1 + 1j * alpha)
        side = short * _RATIOS  # of the triangle, from the open circuit to the short
        ax.fill([0, abs(short), 0], [0, 0, abs(short)], fc="none", ec=FAINT, hatch="///", lw=0)
        outline = np.r_[side, short + (1 - short) * _RATIOS, 1 - _RATIOS]
        ax.fill(abs(outline - short), abs(outline), fc=(blue, 0.35), ec=INK, lw=1.5, zorder=3)
        for power in (0.5, 0.75, 0.9):
            radius = np.sqrt(1 - power)
            arc = 1 + (side - 1) * radius / np.maximum(abs(side - 1), radius)
            voltage, current = abs(arc - short), abs(arc)
            ax.plot([2, *voltage, voltage[-1]], [current[0], *current, 2], color=blue, lw=1.3)
            ax.text(2.03, current[0], f"{power:g}", va="center")
        mark(ax, 1 + 1j, "", marker="+")
        ax.set(xlim=(0, 2), ylim=(0, 2), xticks=[0, 1, 2], yticks=[0, 1, 2], aspect="equal")
        ax.set(xlabel="voltage ratio allowed", ylabel="current ratio allowed")
    key = {
        "best power ratio": Line2D([], [], color=blue, lw=1.3),
        "three-way front": Patch(fc=(blue, 0.35), ec=INK, lw=1.5),
        "no load at all": Patch(fc="none", ec=FAINT, hatch="///"),
        "the match": Line2D([], [], color=INK, marker="+", ms=11, mew=2, ls=""),
    }
    spare.set_axis_off()
    spare.legend(key.values(), key.keys(), loc="center", fontsize=12).set_in_layout(False)


def paths(alpha: float = 2) -> None:
    """Draw three ways from the match to the open circuit, on the paper's chart."""
    ax = smith_grid(ax=plt.subplots(figsize=(5.8, 4.6))[1])
    for name, load, colour, dash in (
        ("best", mismatch.best_load, INK, DASHES[1]),
        ("equation (4)", as_printed.best_load, COLOURS["printed"], DASHES[0]),
        ("scaled", mismatch.scaled_load, COLOURS["scaled"], DASHES[2]),
    ):
        trace(ax, np.asarray(load(_RATIOS, alpha), complex), color=colour, ls=dash, label=name)
        mark(ax, complex(load(0.5, alpha)), "", color=colour)
    mark(ax, 0, "match", (-26, 9), marker="+")
    mark(ax, 1, "open", (22, 0))
    legend_above(ax)


def pareto_fronts() -> None:
    """Figure 4."""
    _, ax = plt.subplots(figsize=(5.8, 4.4))
    for alpha, dash in zip(ALPHAS[1:], DASHES[1:], strict=True):
        promised = as_printed.pareto_power(_RATIOS, alpha)
        label = f"as printed, α = {alpha}"
        ax.plot(_RATIOS, promised, color=COLOURS["printed"], ls=dash, lw=1.5, label=label)
    label = "the circuit, every α\n(and as printed, α = 0)"
    ax.plot(_RATIOS, mismatch.pareto_power(_RATIOS), color=COLOURS["power"], lw=3, label=label)
    ax.set(xlabel="current ratio or voltage ratio", ylabel="power ratio")
    ax.set(xlim=(0, 1), ylim=(0, 1.02))
    ax.legend(loc="lower right", handlelength=3, fontsize=11)
