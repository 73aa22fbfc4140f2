"""The figures of impedance/mismatch.md."""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.typing import LineStyleType
from schemdraw import elements

from ... import mismatch
from ..._arrays import Complex
from ..blocks import canvas
from ..smith import smith_contours, smith_grid, unit_disc
from ..style import COLOURS, DASHES, FAINT, INK, legend_above

#: The chapter's three loads, as z_p.
_LOADS = {"A": 3 + 0j, "B": 1 + 2j, "C": 0.5 - 1j}
_SWEEP = np.tan(np.linspace(-np.pi / 2, np.pi / 2, 200))
_RING = np.exp(1j * np.linspace(0, 2 * np.pi, 400))


def _path(
    ax: Axes, points: Complex, colour: str = INK, width: float = 1.2, dash: LineStyleType = "-"
) -> None:
    ax.plot(np.real(points), np.imag(points), color=colour, lw=width, ls=dash)


def _spot(ax: Axes, place: complex, text: str, shift: tuple[float, float] = (5, 5)) -> None:
    """Mark a point, and name it on the side towards which the name is shifted."""
    ax.plot(place.real, place.imag, "o", color=INK, ms=5.5, zorder=4)
    ax.annotate(
        text,
        (place.real, place.imag),
        shift,
        textcoords="offset points",
        ha="left" if shift[0] > 0 else "right" if shift[0] < 0 else "center",
        weight="bold",
        size=10,
    )


def _grid_lines(ax: Axes, z: complex) -> None:
    """Pick out the circle and the arc that meet at a load."""
    _path(ax, mismatch.reflection(z.real + 1j * _SWEEP))
    _path(ax, mismatch.reflection(abs(_SWEEP) + 1j * z.imag), width=1.4, dash=DASHES[2])


def timing() -> None:
    """Draw voltage, current and power in a resistance and in a reactance."""
    _, panels = plt.subplots(2, figsize=(5, 3.9), sharex=True)
    time = np.linspace(0, 1, 121)
    voltage = np.sin(2 * np.pi * time)
    for ax, lag, name in zip(panels, (0, 0.25), ("resistance", "reactance"), strict=True):
        current = 0.7 * np.sin(2 * np.pi * (time - lag))
        power = voltage * current
        ax.plot(time, voltage, color=COLOURS["voltage"], ls=DASHES[1], label="voltage (V)")
        ax.plot(time, current, color=COLOURS["current"], label="current (A)")
        ax.fill_between(time, power, color=COLOURS["power"], alpha=0.35, label="power (W)")
        ax.axhline(0, color=FAINT, lw=0.6)
        ax.set(ylabel=f"in a {name}", xlim=(0, 1), yticks=(-1, 0, 1))
    panels[1].set_xlabel("time (periods)")
    legend_above(panels[0])


def z_plane() -> None:
    """Draw the plane of z_p before it is folded, with contours of power."""
    ax = plt.subplots(figsize=(4.8, 4.3))[1]
    ax.axvspan(-1.5, 0, color=FAINT, alpha=0.25, lw=0)
    ax.axvline(0, color=INK, lw=1)
    ax.text(-0.75, 0.5, "active loads", rotation=90, ha="center", va="center")
    for share, place in ((0.9, 1.6 + 0.8j), (0.75, 2.3 + 1.3j), (0.5, 3.5 + 2.35j)):
        _path(ax, mismatch.impedance_ratio(np.sqrt(1 - share) * _RING), COLOURS["power"], 1.6)
        ax.text(place.real, place.imag, f"{100 * share:.0f} %", size=10)
    for name, z in _LOADS.items():
        _spot(ax, z, name, {"B": (-5, 4), "C": (7, -13)}.get(name, (5, 4)))
    _spot(ax, 1 + 0j, "")
    ax.text(1.22, 0.14, "match", ha="center", weight="bold", size=9)
    ax.set(xlim=(-1.5, 5.5), ylim=(-3.1, 3.1), aspect="equal", xticks=range(-1, 6))
    ax.set(xlabel="Re $z_p$: resistance / $R_{th}$", ylabel="Im $z_p$: net reactance / $R_{th}$")
    ax.grid(color=FAINT, alpha=0.5, lw=0.5)


def ruler(z: complex) -> None:
    """Place the load z_p on the chart of Γ_p, and measure it from the match and the open end."""
    ax, spot = smith_grid(labels=True), complex(mismatch.reflection(z))
    _grid_lines(ax, z)
    for start, name, dash in ((0, "power", DASHES[0]), (1, "current", DASHES[1])):
        _path(ax, np.array([start, spot]), COLOURS[name], 2.4, dash)
        origin = "open circuit" if start else "centre"
        ax.lines[-1].set_label(f"{abs(spot - start):.2f} from the {origin}")
    _spot(ax, spot, "load", (-6, 4 if spot.imag > 0 else -11))
    _spot(ax, 0j, "match", (0, -23) if spot.imag > 0 else (5, 6))
    _spot(ax, 1 + 0j, "open", (5, -3))
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02))
    ax.set_title("the chart of $Γ_p$")


def reading_the_chart() -> None:
    """Draw the landmarks of the chart of Γ, and one load."""
    ax = smith_grid(labels=True)
    _grid_lines(ax, 0.5 + 1j)
    for z, text, shift in (
        (0, "short", (5, 6)),
        (1, "match", (5, 6)),
        (np.inf, "open", (5, -3)),
        (0.5 + 1j, "z = 0.5 + j", (-8, 5)),
    ):
        _spot(ax, complex(mismatch.reflection(z)), text, shift)
    ax.set_title("the chart of Γ")


def power_charts(alpha: float = 2) -> None:
    """Figure 2."""
    _, panels = plt.subplots(1, 2, figsize=(5.8, 3.2))
    for ax, reactive in zip(panels, (0, alpha), strict=True):
        ratio = partial(mismatch.power_ratio, alpha=reactive)
        smith_contours(ratio, (0.2, 0.4, 0.6, 0.8), ax=smith_grid(ax=ax))
        ax.set_title(f"α = {reactive:g}")
        if reactive:
            smith_contours(ratio, [0], ax=ax, color=FAINT, shade=(-np.inf, 0), labelled=[])
            ax.text(0, -0.7 * np.sign(reactive), "active loads", ha="center", va="center", size=10)


def two_planes(alpha: float = 2) -> None:
    """Draw three loads of one |Γ| in the planes of Γ and of Γ_p."""
    _, (plain, wave) = plt.subplots(1, 2, figsize=(5.8, 3.2))
    smith_grid(ax=plain).set_title("the plane of Γ")
    unit_disc(wave).set_title("the plane of $Γ_p$")
    for radius in np.sqrt([0.25, 0.5, 0.75]):
        gamma = mismatch.from_power_wave(radius * _RING, alpha)
        _path(plain, np.where(abs(gamma) <= 1, gamma, np.nan), COLOURS["power"])
        _path(wave, radius * _RING, COLOURS["power"])
    for name, load in zip("DEF", 0.3 * np.array([1j, 1, np.exp(-0.55j)]), strict=True):
        _spot(plain, load, name, (4, -12) if name == "F" else (5, 3))
        _spot(wave, complex(mismatch.power_wave(load, alpha)), name, (5, 3))
    for ax in (plain, wave):
        ax.plot(0, 0, "+", color=INK)


def circuit() -> None:
    """Figure 1."""
    ax = plt.subplots(figsize=(4.4, 2.4))[1]
    drawing = canvas(ax)
    drawing.add(elements.SourceSin().endpoints((0, 0), (0, 3)).label("$V_{th}$", fontsize=14))
    drawing.add(elements.ResistorIEC().endpoints((0, 3), (3.6, 3)).label("$Z_{th}$", fontsize=14))
    drawing.add(elements.Dot(open=True).at((3.6, 3)))
    drawing.add(
        elements.Line(arrow="->")
        .endpoints((3.6, 3), (5, 3))
        .label("$I_L$", color=COLOURS["current"], fontsize=14)
    )
    drawing.add(elements.Line().endpoints((5, 3), (5.6, 3)))
    drawing.add(
        elements.ResistorIEC()
        .endpoints((5.6, 3), (5.6, 0))
        .label("$Z_L$", loc="bottom", fontsize=14)
    )
    drawing.add(elements.Line().endpoints((5.6, 0), (0, 0)))
    drawing.add(elements.Dot(open=True).at((3.6, 0)))
    drawing.draw(show=False)
    for height, text in ((2.5, "+"), (1.5, "$V_L$"), (0.5, "−")):
        ax.text(3.6, height, text, color=COLOURS["voltage"], size=14, ha="center", va="center")
    ax.set(xlim=(-1.6, 7), ylim=(-0.3, 3.9))
