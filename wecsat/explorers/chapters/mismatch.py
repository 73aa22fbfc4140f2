"""The explorers of impedance/mismatch.md."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ... import mismatch
from ..._arrays import Complex
from ...plots.smith import smith_contours, smith_grid
from ...plots.style import COLOURS, FAINT, INK
from ..explorer import Explorer
from ..frames import Shown
from ..parts import Curve, Panel, Slider
from ..pieces import CYCLE, GAP, TURN, on_chart, one_period, rectangular, steps

# The chapter's source, and the current and power of its matched load.
_VOLTAGE, _IMPEDANCE = 12, 2 + 4j
_BEST = mismatch.matched(_VOLTAGE, _IMPEDANCE)

_LOAD = "the load (drag it)"
_TIME, _TURN = CYCLE[::2], TURN[::2]
_CORNER = 1.75 + 1.45j  # the top right of the folding map; its left edge is as far off as its top


def _ends(ax: Axes) -> None:
    for left, name in ((-0.32, "source"), (2, "load + 4j Ω")):
        ax.add_patch(Rectangle((left, -0.42), 0.32, 1.72, fill=False, color=INK, lw=1))
        ax.text(left + 0.16, 0.44, name, rotation=90, ha="center", va="center")
    for height, name in ((0.8, "offered current →"), (0, "← current sent back")):
        ax.plot([0, 2], [height, height], color=FAINT, lw=0.6)
        ax.text(1, height + 0.38, name, ha="center", va="center")


def echo() -> Explorer:
    """Return the offered and the returning wave, on a cable two wavelengths long."""
    along = np.linspace(0, 2, 49)
    phase = np.exp(2j * np.pi * np.arange(24) / 24)[:, None]
    offered = 0.8 + 0.26 * (phase * np.exp(-2j * np.pi * along)).real

    def model(resistance: float, reactance: float) -> dict[str, Shown]:
        own = resistance + 1j * reactance
        gamma = (own - np.conj(_IMPEDANCE)) / (own + _IMPEDANCE)
        back = 0.26 * (gamma * phase * np.exp(2j * np.pi * along)).real
        kept = round(float(_BEST.power * (1 - abs(gamma) ** 2)), 9) + 0.0
        up = [0, 0, 1, 1, 0]
        return {
            "_offered current": Curve(along, offered),
            "_returning current": Curve(along, back),
            "power taken": Curve([0, kept, kept, 0, 0], up, panel=1, style="solid"),
            "sent back": Curve([kept, 9, 9, kept, kept], up, panel=1, style="fill", color=FAINT),
            "size of Γp": round(abs(gamma), 9),
            "taken (W)": kept,
            "sent back (W)": _BEST.power - kept,
        }

    def watts(ax: Axes) -> None:
        ax.set(xticks=range(10), yticks=[])
        ax.spines["left"].set_visible(False)

    sliders = {
        "resistance": Slider(
            "load's resistance", (0, 0.5, 1, 2, 3, 4.5, 6, 10), unit="Ω", default=2
        ),
        "reactance": Slider("load's reactance", range(-8, 3), unit="Ω", default=0),
    }
    panels = [
        Panel(scene=True, xlim=(-0.35, 2.35), ylim=(-0.45, 1.35), background=_ends, shape=0.68),
        Panel(xlabel="power on offer (W)", xlim=(0, 9), ylim=(0, 1), background=watts, shape=0.25),
    ]
    return Explorer(model, sliders, panels, duration=3.0)


def _folded(z: Complex | complex, share: float) -> Complex:
    """Return where z lies when the map is partly folded: (z − 1)/2 at first, and Γ at last.

    Each stage is a Möbius map, so lines and circles stay lines and circles, and the match and its
    surroundings stay where they are. Infinity comes in along the real axis.
    """
    return np.asarray((z - 1) / (2 + share * (z - 1)))


def _boxed(path: Complex) -> Complex:
    """Return a path with whatever lies off the map pressed against its edge."""
    across = np.clip(path.real, -_CORNER.imag, _CORNER.real)
    return across + 1j * np.clip(path.imag, -_CORNER.imag, _CORNER.imag)


def _within(paths: Complex, style: str, colour: str) -> Curve:
    """Return rows of points as one curve, each row stopping at the map's edge."""
    inside = np.where(_boxed(paths) == paths, paths, GAP)
    padded = np.pad(inside, ((0, 0), (1, 1)), constant_values=GAP)
    neighbour = np.where(np.isnan(padded[:, :-2]), padded[:, 2:], padded[:, :-2])
    # A point outside slides towards its neighbour inside, if it has one, until it meets the edge.
    step, allowed = paths - neighbour, _boxed(paths) - neighbour
    with np.errstate(invalid="ignore"):
        share = np.fmin(allowed.real / step.real, allowed.imag / step.imag)
    shown = np.where(np.isnan(inside), _boxed(neighbour + share * step), inside)
    path = np.pad(shown, ((0, 0), (0, 1)), constant_values=GAP).ravel()
    return Curve(path.real, path.imag, style=style, color=colour)


def fold() -> Explorer:
    """Return the plane of z_p, which one slider folds into the Smith chart."""
    half = np.tan(np.linspace(0, np.pi / 2 - 1e-4, 81))
    whole = np.r_[-half[:0:-2], half[::2]]
    upright = np.array([0.5, 1, 2, 3, 4])[:, None]
    level = np.array([-2, -1, -0.5, 0, 0.5, 1, 2])[:, None]
    grid = np.r_[upright + 1j * (1 + upright) * whole, 2 * half + 1j * level]
    crowded = (TURN + 0.45) / (1 + 0.45 * TURN)  # towards the side that is stretched when flat
    rings = mismatch.impedance_ratio(np.sqrt([[0.1], [0.25], [0.5]]) * crowded)
    edge = 2j * np.r_[-half[:0:-1], half]
    frame = _boxed(9 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j]))
    loads = {"A": 3 + 0j, "B": 1 + 2j, "C": 0.5 - 1j}
    # Each text keeps its distance from a point of the map.
    texts = {name: (z, 0.09 + 0.11j) for name, z in loads.items()}
    texts |= {f"{mark}": (mark + 0j, 0.06 - 0.1j) for mark in (0, 1, 2, 4)}

    def model(folded: float) -> dict[str, Shown]:
        place = partial(_folded, share=folded / 100)
        # The passive side runs clockwise, and so is a hole in the frame.
        passive = _boxed(place(np.r_[edge, 1e4 + 1e4j, 1e4 - 1e4j]))
        active = np.r_[frame, GAP, passive]
        spots = place(np.array([*loads.values()]))
        shown: dict[str, Shown] = {
            "active loads": Curve(active.real, active.imag, style="fill", color=FAINT),
            "_grid": _within(place(grid), "thin", FAINT),
            "_edge": _within(place(edge[None]), "line", INK),
            "90, 75 and 50 % power": _within(place(rings), "line", COLOURS["power"]),
            "_loads": Curve(np.r_[0, spots.real], np.r_[0, spots.imag], style="points", color=INK),
        }
        for text, (z, shift) in texts.items():
            spot = place(z) + shift
            shown[f"_{text}"] = Curve(spot.real, spot.imag, text=text)
        for mark in (-2, -1, 1, 2):
            outwards = place(1j * mark - 0.01) - place(1j * mark)
            spot = place(1j * mark) + 0.17 * outwards / abs(outwards)
            shown[f"_{mark}j"] = Curve(spot.real, spot.imag, text=f"{mark:+}j".replace("-", "−"))
        return shown | {"B's distance from the match, over A's": abs(spots[1] / spots[0])}

    panel = Panel(
        scene=True,
        xlim=(-_CORNER.imag, _CORNER.real),
        ylim=(-_CORNER.imag, _CORNER.imag),
        shape=0.9,
    )
    slider = Slider("folded", range(0, 101, 2), unit="%", default=0)
    return Explorer(model, {"folded": slider}, [panel])


def _polar(size: Slider, step: float, keyframes: int | None = None) -> dict[str, Slider]:
    name, angles = size.label.replace("size", "angle"), steps(-180, 180, step)
    return {"size": size, "angle": Slider(name, angles, unit="°", default=0, keyframes=keyframes)}


def _power_wave_chart(ax: Axes) -> None:
    smith_grid(ax=ax, labels=True)
    ax.plot([0, 1], [0, 0], "+", color=INK)
    ax.text(1.05, 0, "open", va="center")
    ax.set(xlim=(-1.4, 1.45), ylim=(-1.2, 1.2))


def chart() -> Explorer:
    """Return a load to drag on the chart of Γ_p, with its current against the source's voltage."""

    def model(size: float, angle: float) -> dict[str, Shown]:
        gamma = np.round(size * np.exp(1j * np.radians(angle)), 12)
        ohms = GAP if gamma == 1 else 2 * mismatch.impedance_ratio(gamma) - 4j
        return {
            _LOAD: Curve(gamma.real, gamma.imag, style="points", color=INK),
            "_power": Curve([0, gamma.real], [0, gamma.imag], color=COLOURS["power"]),
            "_current": Curve([1, gamma.real], [0, gamma.imag], style="dashed"),
            "source's voltage": Curve(_TIME, _TURN.real, panel=1),
            "current": Curve(_TIME, ((1 - gamma) * _TURN).real, panel=1),
            "load (Ω)": "open circuit" if gamma == 1 else rectangular(complex(ohms)),
            "power (W)": _BEST.power * (1 - size**2),
            "current (A)": _BEST.current * abs(1 - gamma),
        }

    panels = [Panel(background=_power_wave_chart, shape=0.86), one_period("ratio", 2.1, 0.5)]
    size = Slider("size of Γp", steps(0, 1, 0.02), default=0.5, keyframes=2)
    return Explorer(model, _polar(size, 5, keyframes=37), panels, drag=_LOAD)


def load(alpha: float = 1.0) -> Explorer:
    """Return a load to drag on the chart of Γ, with its waveforms for as long as it is passive."""
    power = partial(mismatch.power_ratio, alpha=alpha)

    def shaded(ax: Axes) -> None:
        smith_grid(ax=ax, labels=True)
        if alpha:
            smith_contours(power, [0], ax=ax, color=FAINT, shade=(-np.inf, 0), labelled=[])
            ax.text(0, -0.72 * np.sign(alpha), "active", ha="center", va="center")

    def model(size: float, angle: float) -> dict[str, Shown]:
        gamma = size * np.exp(1j * np.radians(angle))
        ratios = {
            "power ratio": power(gamma),
            "voltage ratio": mismatch.voltage_ratio(gamma, alpha),
            "current ratio": mismatch.current_ratio(gamma, alpha),
        }
        # An active load can drive any current at all, which no axis would hold.
        active = power(gamma) < 0
        wave = np.nan if active else mismatch.power_wave(gamma, alpha)
        current = ((1 - wave) * _TURN).real
        voltage = ((1 - 1j * alpha + wave * (1 + 1j * alpha)) * _TURN).real
        return {
            _LOAD: on_chart(gamma, style="points", color=INK),
            "voltage": Curve(_TIME, voltage / np.hypot(1, alpha), panel=1),
            "current": Curve(_TIME, current, panel=1),
            "power": Curve(_TIME, 2 * voltage * current, panel=1),
            "_power returned": Curve(
                np.r_[0, _TIME, 1],
                np.r_[0, np.fmin(2 * voltage * current, 0), 0],
                panel=1,
                style="solid",
            ),
            "_note": Curve(
                0.5, 1.5 if active else np.nan, panel=1, text="this load drives the source"
            ),
            **{name: "active" if active else ratio for name, ratio in ratios.items()},
        }

    # The swing of a passive load's power is greatest on the rim, opposite the short and the open.
    reach = 2 * (np.hypot(1, alpha) + abs(alpha)) + 0.5
    panels = [
        Panel(title="the chart of Γ", background=shaded, shape=0.8),
        one_period("ratio", reach, 0.6),
    ]
    size = Slider("size of Γ", steps(0, 0.95, 0.05), default=0.5)
    return Explorer(model, _polar(size, 10), panels, drag=_LOAD)
