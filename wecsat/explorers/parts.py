"""What an explorer is made of."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import _checks as check
from .._checks import Numbers
from .._display import written

_STYLES = ("line", "thin", "dashed", "points", "fill", "bars")


@dataclass(frozen=True, eq=False)
class Slider:
    """One control.

    Parameters
    ----------
    label, unit
        What the reader sees before the slider, and after its value.
    values
        Its positions: numbers, or words for a switch.
    default
        Where it starts; the nearest position is taken. By default, the middle one.
    """

    label: str
    values: Sequence[Any] | Numbers
    _: KW_ONLY
    unit: str = ""
    default: Any = None

    def __post_init__(self) -> None:
        values = tuple(self.values)
        if len(values) < 2:
            raise ValueError(f"values must hold two or more positions; got {values!r}")
        if not all(isinstance(value, str) for value in values):
            values = tuple(check.real("values", values).tolist())
        elif self.default is not None:
            check.choice("default", self.default, values)
        vars(self)["values"] = values

    @property
    def _start(self) -> int:
        if self.default is None:
            return len(self.values) // 2
        if isinstance(self.values[0], str):
            return self.values.index(self.default)
        return int(abs(np.array(self.values) - check.real("default", self.default)).argmin())

    @property
    def _texts(self) -> list[str]:
        return [f"{written(value)} {self.unit}".strip() for value in self.values]


@dataclass(frozen=True, eq=False)
class Curve:
    """Something drawn through the points (x, y). NaN and points off the axes leave a gap.

    Parameters
    ----------
    panel
        The index of the panel to draw on.
    style
        "line", "thin", "dashed", "points", "fill", or "bars" that rise from zero.
    color
        A matplotlib colour. By default the curve's label chooses it.
    text
        If given, this is written at the first point in place of a line.
    """

    x: Numbers
    y: Numbers
    _: KW_ONLY
    panel: int = 0
    style: str = "line"
    color: str | None = None
    text: str | None = None

    def __post_init__(self) -> None:
        check.choice("style", self.style, _STYLES)
        check.count("panel", self.panel, least=0)
        points = {"x": np.atleast_1d(self.x), "y": np.atleast_1d(self.y)}
        for name, values in points.items():
            if values.ndim != 1 or values.dtype.kind not in "iuf":
                raise ValueError(
                    f"{name} must be a list of real numbers; got {values.dtype} {values.shape}"
                )
        shape = check.common_shape(**points)
        vars(self).update(
            {name: np.broadcast_to(x, shape).astype(float) for name, x in points.items()}
        )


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
    """

    xlabel: str = ""
    ylabel: str = ""
    title: str = ""
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    background: Callable[[Axes], object] | None = None
