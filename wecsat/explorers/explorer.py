"""The one generic explorer, and its two forms."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .. import _checks as check
from . import controls, live, static
from .drawing import Picture
from .frames import Frame, Shown, frame_of
from .parts import Panel, Slider
from .stage import Stage

if TYPE_CHECKING:
    from ipywidgets import VBox

#: The book's build sets this variable to ask its kernels for the static form.
STATIC = "WECSAT_STATIC"


class _BuildError(BaseException):
    """Fails a cell. An older kernel would only print an `Exception` raised during display."""


class Explorer:
    """A figure that follows sliders. Leave it as the last line of a cell to show it.

    Where a kernel runs it is made of ipywidgets. In the built book it is computed beforehand at
    every position, and a small script looks the positions up.

    Parameters
    ----------
    model
        A function of the sliders' values, by keyword, that returns a dict. A value that is a
        `Curve` or a pair (x, y) is drawn, and its key goes in the legend unless it starts with
        an underscore. A number or a word is shown as a readout. The keys must not vary.
    sliders
        A `Slider` for each of the model's arguments.
    panels
        The axes to draw on.
    drag
        The key of a point that the reader may drag on the static page, or move with the arrow
        keys. The sliders then go to the position that puts it nearest the pointer.
    withhold
        The keys of curves and readouts that stay hidden until the reader has moved a control.
    duration
        The seconds that one loop lasts, if any curve moves.
    """

    def __init__(
        self,
        model: Callable[..., Mapping[str, Shown]],
        sliders: Mapping[str, Slider],
        panels: Sequence[Panel] = (Panel(),),
        *,
        drag: str | None = None,
        withhold: Collection[str] = (),
        duration: float = 3.0,
    ) -> None:
        if not sliders:
            raise ValueError(f"sliders must hold at least one Slider; got {sliders!r}")
        for name, slider in sliders.items():
            check.instance(f"sliders[{name!r}]", slider, Slider)
        self._duration = float(check.real("duration", duration))
        if not 0 < self._duration < np.inf:
            raise ValueError(f"duration must be a positive number of seconds; got {duration!r}")
        self._model, self._sliders, self._panels = model, dict(sliders), tuple(panels)
        self._shape = tuple(len(slider.values) for slider in sliders.values())
        self._first = self._evaluate(
            [controls.start(slider) for slider in sliders.values()], first=None
        )
        curves = self._first.curves
        self._drag = (
            None if drag is None else list(curves).index(check.choice("drag", drag, curves))
        )
        keys = [*curves, *self._first.readouts]
        named = [withhold] if isinstance(withhold, str) else withhold
        self._withheld = frozenset(check.choice("withhold", key, keys) for key in named)

    def _evaluate(self, position: Sequence[int], first: Frame | None) -> Frame:
        values = {
            name: x.values[i] for (name, x), i in zip(self._sliders.items(), position, strict=True)
        }
        try:
            return frame_of(self._model(**values), len(self._panels), first)
        except Exception as error:
            error.add_note(f"The explorer's sliders were at {values}.")
            raise

    def _at(self, position: Sequence[int]) -> Frame:
        return self._evaluate(position, self._first)

    @cached_property
    def _picture(self) -> Picture:
        sample = list(self._first.curves.values())
        if not all(panel.background or (panel.xlim and panel.ylim) for panel in self._panels):
            stops = [np.unique(np.linspace(0, size - 1, 5).astype(int)) for size in self._shape]
            for position in np.reshape(np.meshgrid(*stops), (len(stops), -1)).T.tolist():
                sample += self._at(position).curves.values()
        stages = [
            Stage(panel, [x for x in sample if x.panel == i], wide=len(self._panels) == 1)
            for i, panel in enumerate(self._panels)
        ]
        return Picture(stages, self._first, self._withheld)

    def _static(self) -> str:
        sliders = list(self._sliders.values())
        return static.html(self._picture, sliders, self._at, self._duration, self._drag)

    def widget(self) -> "VBox":
        """Return the explorer as an ipywidgets box: the picture, the sliders, then the readouts.

        If a curve moves, a play button stands between the picture and the sliders.
        """
        name = getattr(self._model, "__qualname__", "<lambda>").replace("<lambda>", str(id(self)))
        return live.box(self._picture, list(self._sliders.values()), self._at, self._duration, name)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if not os.environ.get(STATIC):
            display(self.widget())
            return
        try:
            html = self._static()
        except Exception as error:
            raise _BuildError(" ".join([repr(error), *getattr(error, "__notes__", [])])) from error
        display({"text/html": html}, raw=True)
