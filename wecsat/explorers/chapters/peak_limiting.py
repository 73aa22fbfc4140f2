"""The explorers of impedance/peak-limiting.md."""

import numpy as np
from matplotlib.axes import Axes

from ... import mismatch
from ...plots.current_plane import mark, plane, power_rings
from ...plots.style import COLOURS, INK
from ...regular.discs import Disc, nearest
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, TURN, steps, zero_line


def _disc(centre: complex, radius: float, style: str = "fill") -> Curve:
    edge = centre + radius * TURN
    return Curve(edge.real, edge.imag, style=style)


def contours() -> Explorer:
    """Move the current of 12 V behind 2 + 4j Ω over the contours of its power."""

    def model(size: float, lead: float) -> dict[str, Shown]:
        current = size * np.exp(1j * np.radians(lead))
        load = 12 / current - (2 + 4j)
        return {
            "every current up to this size": _disc(0, size),
            "_current": Curve([0, current.real], [0, current.imag], color=INK),
            "_tip": Curve(current.real, current.imag, style="points", color=INK),
            "source voltage / 12 V": Curve(CYCLE, TURN.real, panel=1, style="dashed"),
            "current / 3 A": Curve(CYCLE, (current * TURN).real / 3, panel=1),
            "power (W)": np.round(load.real * size**2 / 2, 9) + 0,
            "load (Ω)": f"{load:z.1f}".replace("-", " − ").replace("+", " + ").strip(),
        }

    def hill(ax: Axes) -> None:
        plane(ax, (-3.2, 6.3), (-3.2, 3.9), unit="A")
        power_rings(ax, 3, {f"{watts} W": watts / 9 for watts in (0, 5, 8)})
        mark(ax, 3, "", marker="+")

    sliders = {
        "size": Slider("size of the current", steps(0.5, 3, 0.25), unit="A", default=1.5),
        "lead": Slider("its lead on the source", steps(-90, 90, 5), unit="°", default=45),
    }
    waves = Panel(
        xlabel="time (periods)",
        ylabel="scaled value",
        xlim=(0, 1),
        ylim=(-1.1, 1.1),
        background=zero_line,
    )
    return Explorer(model, sliders, [Panel(background=hill), waves])


def current_limit(alpha: float = 2) -> Explorer:
    """Compare the scaled load with the best one, starting from `alpha`."""
    ratios = np.linspace(0, 1, 81)

    def model(limit: float, alpha: float) -> dict[str, Shown]:
        gamma = mismatch.scaled_load(np.append(ratios, limit), alpha)
        currents, powers = 1 - mismatch.power_wave(gamma, alpha), mismatch.power_ratio(gamma, alpha)
        best = mismatch.pareto_power(limit)
        return {
            "current allowed": _disc(0, limit),
            "linear: the best loads": Curve([0, 1], [0, 0]),
            "scaled loads": Curve(currents[:-1].real, currents[:-1].imag, style="dashed"),
            "_scaled load": Curve(currents[-1].real, currents[-1].imag, style="points"),
            "_linear load": Curve(limit, 0, style="points"),
            "_linear front": Curve(ratios, mismatch.pareto_power(ratios), panel=1),
            "_scaled front": Curve(ratios, powers[:-1], panel=1, style="dashed"),
            "_scaled power": Curve(limit, powers[-1], panel=1, style="points"),
            "_linear power": Curve(limit, best, panel=1, style="points"),
            "best: power ratio": best,
            "scaled: power ratio": powers[-1],
        }

    def hill(ax: Axes) -> None:
        plane(ax, (-1.05, 2.05), (-1.05, 1.3))
        power_rings(ax, 1, {"power 0": 0, "0.75": 0.75})
        mark(ax, 1, "", marker="+")

    sliders = {
        "limit": Slider("current ratio allowed", steps(0.1, 1, 0.05), default=0.5),
        "alpha": Slider("α", steps(-5, 5, 0.5), default=alpha),
    }
    front = Panel(xlabel="current ratio", ylabel="power ratio", xlim=(0, 1.02), ylim=(-0.02, 1.04))
    return Explorer(model, sliders, [Panel(background=hill), front])


def two_limits(alpha: float = 2) -> Explorer:
    """Limit the current and the voltage together, starting from `alpha`."""

    def model(current: float, voltage: float, alpha: float) -> dict[str, Shown]:
        short = 2 / (1 + 1j * alpha)
        discs = [Disc(np.array(c), np.array(r)) for c, r in ((0j, current), (short, voltage))]
        best = nearest(np.array(1.0), discs)
        return {
            "current allowed": _disc(0, current),
            "_voltage": _disc(short, voltage),
            "voltage allowed": _disc(short, voltage, "dashed"),
            "_short": Curve(short.real, short.imag, style="points", color=COLOURS["voltage"]),
            "_its name": Curve(short.real + 0.05, short.imag - 0.2, text="short", color=INK),
            "best load": Curve(best.real, best.imag, style="points", color=INK),
            "power ratio": 1 - abs(best - 1) ** 2,
        }

    def hill(ax: Axes) -> None:
        plane(ax, (-1.1, 3.1), (-2.05, 1.35))
        power_rings(ax, 1, {"power 0": 0})
        mark(ax, 1, "", marker="+")
        mark(ax, 0, "open", (-18, 8), marker="x")

    sliders = {
        "current": Slider("current ratio allowed", steps(0.2, 1, 0.1), default=0.7),
        "voltage": Slider("voltage ratio allowed", steps(0.2, 1, 0.1), default=0.7),
        "alpha": Slider("α", steps(0, 5, 0.5), default=alpha),
    }
    return Explorer(model, sliders, [Panel(background=hill)])
