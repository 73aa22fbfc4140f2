"""What an explorer is made of."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass, field

import numpy as np
from matplotlib.axes import Axes

from .. import _checks as check
from .._arrays import Real, RealLike

_STYLES = ("line", "thin", "dashed", "points", "fill", "solid", "bars", "arrow")


@dataclass(frozen=True, init=False, eq=False)
class Slider:
    """One control.

    Parameters
    ----------
    label, unit
        What the reader sees before the slider, and after its value.
    values
        Its positions: numbers or words. Two words make a switch, and up to five a row of choices.
    default
        Where it starts; the nearest position is taken. By default, the middle one.
    keyframes
        If given, a static page stores the curves at only this many evenly spread positions, and
        interpolates between them. Two are enough for curves that are linear in the value.
    linked
        Whether it moves with the same slider in the other explorers of a page or a notebook.
    """

    label: str
    values: tuple[float | str, ...]
    _: KW_ONLY
    unit: str = ""
    default: float | str | None = None
    keyframes: int | None = None
    linked: bool = False

    def __init__(
        self,
        label: str,
        values: Iterable[float] | Iterable[str],
        *,
        unit: str = "",
        default: float | str | None = None,
        keyframes: int | None = None,
        linked: bool = False,
    ) -> None:
        positions = tuple(values)
        if len(positions) < 2:
            raise ValueError(f"values must hold two or more positions; got {positions!r}")
        words = [value for value in positions if isinstance(value, str)]
        if len(words) < len(positions):
            positions = tuple(check.real("values", positions).tolist())
        elif default is not None:
            check.choice("default", default, words)
        if keyframes is not None:
            check.count("keyframes", keyframes, least=2)
            if words or keyframes > len(positions):
                raise ValueError(
                    f"keyframes needs values that are numbers, and at least {keyframes} of them"
                )
        vars(self).update(label=label, values=positions, unit=unit, default=default)
        vars(self).update(keyframes=keyframes, linked=bool(linked))


@dataclass(frozen=True, init=False, eq=False)
class Curve:
    """Something drawn through the points (x, y). NaN leaves a gap, and the panel's edge cuts it.

    Parameters
    ----------
    x, y
        Lists of points, which broadcast. If either is a table, [frame, point], the curve moves.
        Its frames are evenly spaced over one loop, and the last does not repeat the first.
    panel
        The index of the panel to draw on.
    style
        "line", "thin", "dashed", "points", "bars" that rise from zero, an "arrow" from the first
        point to the last, a pale "fill" or an opaque "solid". In those two, an infinite y stands
        for the panel's edge.
    color
        A matplotlib colour. By default the curve's label chooses it.
    text
        If given, this is written at the first point in place of a line.
    """

    x: Real
    y: Real
    _: KW_ONLY
    panel: int = 0
    style: str = "line"
    color: str | None = None
    text: str | None = None

    def __init__(
        self,
        x: RealLike,
        y: RealLike,
        *,
        panel: int = 0,
        style: str = "line",
        color: str | None = None,
        text: str | None = None,
    ) -> None:
        check.choice("style", style, _STYLES)
        check.count("panel", panel, least=0)
        points = {"x": np.atleast_1d(np.asanyarray(x)), "y": np.atleast_1d(np.asanyarray(y))}
        for name, values in points.items():
            if values.ndim > 2 or values.dtype.kind not in "iuf":
                raise ValueError(
                    f"{name} must be a list of real numbers, or one such list for each frame; "
                    f"got {values.dtype} {values.shape}"
                )
        shape = check.common_shape(**points)
        if 0 in shape[:-1]:
            raise ValueError(f"a curve that moves needs at least one frame; got shape {shape}")
        for name, values in points.items():
            vars(self)[name] = np.broadcast_to(values, shape).astype(float)
        vars(self).update(panel=panel, style=style, color=color, text=text)


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel:
    """One set of axes.

    Parameters
    ----------
    xlabel, ylabel, title
        Their texts.
    xlim, ylim
        Their ranges. By default they hold the curves at a sample of the sliders' positions.
    background
        A function that is given the matplotlib axes, and draws what does not move.
    scene
        Whether it is a picture, with no axes and equal scales.
    shape
        Its height over its width, from 0.1 to 2.
    """

    xlabel: str = ""
    ylabel: str = ""
    title: str = ""
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    background: Callable[[Axes], object] | None = None
    scene: bool = field(default=False, repr=False)
    shape: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.shape is not None and not 0.1 <= check.real("shape", self.shape) <= 2:
            raise ValueError(f"shape is height over width, from 0.1 to 2; got {self.shape!r}")
