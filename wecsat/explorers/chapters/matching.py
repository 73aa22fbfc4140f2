"""The explorers of impedance/matching.md."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from scipy.optimize import minimize_scalar

from ... import mismatch
from ..._arrays import Complex, Real
from ...plots.smith import smith_grid
from ...plots.style import COLOURS, FAINT, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import TURN, rectangular, steps, through

_LINE, _ANTENNA, _OMEGA = 50, 10 - 15j, 2 * np.pi * 100e6
_SERIES, _SHUNT = COLOURS["voltage"], COLOURS["current"]
_ALPHA = 10  # of the source whose bandwidth is stretched


def _chart(ax: Axes) -> None:
    smith_grid(ax=ax, labels=True)
    ax.plot(0, 0, "+", color=INK, ms=5)
    ax.set(xlim=(-1.4, 1.4), ylim=(-1.2, 1.2))


def _seen(path: Complex) -> dict[str, Shown]:
    """Return the two ends of a path of impedances on the 50 Ω chart, and how good its end is."""
    first, last = mismatch.reflection(path[[0, -1]] / _LINE)
    return {
        "bare load": through(first, style="points", color=FAINT),
        "what the source sees": through(last, style="points", color=INK),
        "source sees (Ω)": rectangular(path[-1]),
        "VSWR": (1 + abs(last)) / (1 - abs(last)),
        "power delivered (%)": 100 * (1 - abs(last) ** 2),
    }


def _on_chart(path: Complex, colour: str, style: str = "line") -> Curve:
    return through(mismatch.reflection(path / _LINE), color=colour, style=style)


def _schematic(ax: Axes) -> None:
    ax.plot([0, 9, 9, 0, 0], [4, 4, 0, 0, 4], color=INK, lw=1)
    ax.vlines([2.6, 2.6], [0, 2.9], [1.1, 4], color=INK, lw=1)
    for x in (0, 9):
        ax.add_patch(Rectangle((x - 0.3, 1.1), 0.6, 1.8, color=INK, zorder=3))
    ax.text(0, -0.4, "source\n50 Ω", ha="center", va="top")
    ax.text(9, -0.4, "antenna\n10 − 15j Ω", ha="center", va="top")


def _block(centre: complex, size: complex, colour: str, there: bool) -> Curve:
    across, up = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / (2 if there else np.nan)
    corners = centre + across * size.real + 1j * up * size.imag
    return through(corners, panel=1, style="solid", color=colour)


def _part(reactance: float) -> str:
    if reactance > 0:
        return f"coil, {1e9 * reactance / _OMEGA:.0f} nH"
    return f"capacitor, {-1e12 / (reactance * _OMEGA):.0f} pF"


def network() -> Explorer:
    """Steer an antenna to the chart's centre, with one part in series and one in shunt."""
    along = np.linspace(0, 1, 17)
    target = through(-0.5 + 0.5 * TURN, style="dashed", color=FAINT)

    def model(series: float, shunt: float) -> dict[str, Shown]:
        first = np.asarray(_ANTENNA + 1j * series * along)
        # Equal steps of the admittance's angle are equal steps round its circle on the chart.
        start = 1 / first[-1] + 1 / _LINE
        angles = np.arctan((start.imag + np.array([0, shunt / 1e3])) / start.real)
        second = 1 / (
            start.real * (1 + 1j * np.tan(np.linspace(angles[0], angles[1], 25))) - 1 / _LINE
        )
        across = _part(-1e3 / shunt) if shunt else "no shunt part"
        return {
            "conductance 20 mS": target,
            "series part": _on_chart(first, _SERIES),
            "shunt part": _on_chart(second, _SHUNT),
            "_in series": _block(5.9 + 4j, 1.8 + 0.6j, _SERIES, there=series != 0),
            "_in shunt": _block(2.6 + 2j, 0.6 + 1.8j, _SHUNT, there=shunt != 0),
            "_series": Curve(5.9, 5, panel=1, text=_part(series) if series else "no series part"),
            "_shunt": Curve(5.8, 2, panel=1, text=f"← {across}"),
            **_seen(np.r_[first, second]),
        }

    sliders = {
        "series": Slider("series reactance", steps(-20, 60, 2.5), unit="Ω", default=0),
        "shunt": Slider("shunt susceptance", steps(-60, 60, 2.5), unit="mS", default=0),
    }
    wiring = Panel(scene=True, xlim=(-1.3, 11), ylim=(-2, 5.6), background=_schematic, shape=0.6)
    return Explorer(model, sliders, [Panel(background=_chart, shape=0.86), wiring])


def _along(load: complex, line: float, distance: Real) -> tuple[Complex, Complex]:
    """Return the voltage and the current at distances, in wavelengths, before 1 V on a load."""
    cos, sin = np.cos(2 * np.pi * distance), np.sin(2 * np.pi * distance)
    return cos + 1j * line / load * sin, cos / load + 1j * sin / line


def quarter_wave() -> Explorer:
    """Put a length of another cable between a 50 Ω cable and a load of 200 Ω."""

    def model(length: float, own: float) -> dict[str, Shown]:
        inside, before = np.linspace(0, length, 25), np.linspace(0, 1.25 - length, 51)
        voltage, current = _along(200, own, inside)
        path = voltage / current
        outside = voltage[-1] * _along(path[-1], _LINE, before)[0]
        incident = abs(voltage[-1] + _LINE * current[-1]) / 2
        edges, foot = [-length, 0, 0, -length], [-np.inf, -np.inf, np.inf, np.inf]
        return {
            "along the section": _on_chart(path, COLOURS["power"]),
            "the section": Curve(edges, foot, panel=1, style="fill", color=COLOURS["power"]),
            "_voltage": Curve(
                -np.r_[inside, length + before], abs(np.r_[voltage, outside]) / incident, panel=1
            ),
            **_seen(path),
        }

    sliders = {
        "length": Slider("length (wavelengths)", steps(0, 0.5, 0.0125), default=0),
        "own": Slider("section's impedance", steps(50, 150, 10), unit="Ω", default=70),
    }
    envelope = Panel(
        xlabel="position (wavelengths)",
        ylabel="voltage / incident",
        xlim=(-1.25, 0),
        ylim=(0, 2.2),
        shape=0.6,
    )
    return Explorer(model, sliders, [Panel(background=_chart, shape=0.86), envelope])


def _fano(order: int, decrement: float, detuning: Real) -> Real:
    """Return |Γ| of Fano's equal-ripple match, which is the least that he could make its worst.

    The detuning is ±1 at the edges of the band, and the decrement is 1/(α × fractional band).
    """

    def reflected(b: float, at: Real | float) -> Real:
        a = np.arcsinh(np.sinh(b) + 2 * decrement * np.sin(np.pi / (2 * order)))
        ripple = np.polynomial.Chebyshev.basis(order)(at) ** 2
        return np.sqrt((np.sinh(order * b) ** 2 + ripple) / (np.sinh(order * a) ** 2 + ripple))

    best = minimize_scalar(lambda b: float(reflected(b, 1.0)), bounds=(0, 3), method="bounded")
    return reflected(best.x, detuning)


def bandwidth() -> Explorer:
    """Match a source of α = 10 over a band, with more and more resonant circuits."""
    frequency = np.linspace(0.6, 1.5, 181)
    detuning = frequency - 1 / frequency
    plain = 100 / (1 + (_ALPHA * detuning / 2) ** 2)

    def model(band: float, order: float) -> dict[str, Shown]:
        width = band / 100
        gamma = _fano(round(order), 1 / (_ALPHA * width), np.r_[1, detuning / width])
        low, high = np.hypot(1, width / 2) + np.array([-width, width]) / 2
        floor = np.pi / (_ALPHA * width)
        ceiling, sides = 100 * (1 - np.exp(-2 * floor)), [low, low, high, high]
        return {
            "band wanted": Curve(
                sides, np.inf * np.array([-1, 1, 1, -1]), style="fill", color=FAINT
            ),
            "perfect at one frequency": Curve(frequency, plain, style="thin", color=INK),
            "best over the band": Curve(
                frequency, 100 * (1 - gamma[1:] ** 2), color=COLOURS["power"]
            ),
            "_area": Curve(
                np.r_[0.6, frequency, 1.5],
                np.r_[0, -np.log(gamma[1:]), 0],
                panel=1,
                style="fill",
                color=COLOURS["power"],
            ),
            "Bode–Fano limit": Curve(
                sides, [0, floor, floor, 0], panel=1, style="dashed", color=INK
            ),
            "worst in the band (%)": 100 * (1 - gamma[0] ** 2),
            "Bode–Fano limit (%)": ceiling,
        }

    sliders = {
        "band": Slider("band wanted", steps(10, 60, 2), unit="%", default=10),
        "order": Slider("resonant circuits", range(1, 6), default=1),
    }
    panels = [
        Panel(xlabel="frequency / centre", xlim=(0.6, 1.5), ylabel="power (%)", ylim=(0, 104)),
        Panel(xlabel="frequency / centre", xlim=(0.6, 1.5), ylabel="ln(1/|Γp|)", ylim=(0, 3.3)),
    ]
    return Explorer(model, sliders, panels, withhold=["Bode–Fano limit", "Bode–Fano limit (%)"])
