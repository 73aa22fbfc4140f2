"""The one generic explorer, and its two forms."""

import base64
import json
import os
import zlib
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from html import escape
from math import prod
from typing import Any

import numpy as np

from .. import _checks as check
from .._display import written
from . import _drawing
from .parts import Curve, Panel, Slider

#: The book's build sets this variable to ask its kernels for the static form.
STATIC = "WECSAT_STATIC"

_MOST_POSITIONS = 20_000

Frame = tuple[dict[str, Curve], dict[str, str]]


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
        The key of a point that the reader may drag on the static page. The sliders then go to
        the position that puts it nearest the pointer.
    """

    def __init__(
        self,
        model: Callable[..., Mapping[str, Any]],
        sliders: Mapping[str, Slider],
        panels: Sequence[Panel] = (Panel(),),
        *,
        drag: str | None = None,
    ) -> None:
        if not sliders:
            raise ValueError(f"sliders must hold at least one Slider; got {sliders!r}")
        for name, slider in sliders.items():
            check.instance(f"sliders[{name!r}]", slider, Slider)
        self._model, self._sliders, self._panels = model, dict(sliders), tuple(panels)
        self._shape = tuple(len(slider.values) for slider in sliders.values())
        self._start = tuple(slider._start for slider in sliders.values())
        self._first = curves, _ = self._evaluate(self._start)
        self._colours = _drawing.colours(curves)
        self._drag = (
            None if drag is None else list(curves).index(check.choice("drag", drag, curves))
        )

    def _evaluate(self, position: Sequence[int]) -> Frame:
        values = {
            name: x.values[i] for (name, x), i in zip(self._sliders.items(), position, strict=True)
        }
        try:
            found = self._model(**values)
            check.instance("the model's result", found, Mapping)
            curves, readouts = {}, {}
            for label, value in found.items():
                if isinstance(value, Curve | tuple):
                    curves[label] = curve = value if isinstance(value, Curve) else Curve(*value)
                    if curve.panel >= len(self._panels):
                        raise ValueError(f"{label!r} is on panel {curve.panel}, which is not there")
                elif np.ndim(value) == 0:
                    readouts[label] = written(value)
                else:
                    raise ValueError(
                        f"{label!r} must be a Curve, a pair (x, y), a number or a word"
                    )
            first = getattr(self, "_first", (curves, readouts))
            if [*curves, "", *readouts] != [*first[0], "", *first[1]]:
                raise ValueError(f"the model's keys must not vary; got {list(found)}")
        except Exception as error:
            error.add_note(f"The explorer's sliders were at {values}.")
            raise
        return curves, readouts

    @cached_property
    def _stages(self) -> list[_drawing.Stage]:
        sample = list(self._first[0].values())
        if not all(panel.background or (panel.xlim and panel.ylim) for panel in self._panels):
            stops = [np.unique(np.linspace(0, size - 1, 5).astype(int)) for size in self._shape]
            for position in np.reshape(np.meshgrid(*stops), (len(stops), -1)).T.tolist():
                sample += self._evaluate(position)[0].values()
        return [
            _drawing.Stage(panel, [x for x in sample if x.panel == i], wide=len(self._panels) == 1)
            for i, panel in enumerate(self._panels)
        ]

    def _picture(self, curves: dict[str, Curve]) -> str:
        marks, keys = [""] * len(self._stages), [""] * len(self._stages)
        for index, (label, curve) in enumerate(curves.items()):
            colour, points = self._colours[label], self._stages[curve.panel].points(curve)
            marks[curve.panel] += _drawing.mark(index, curve, colour, points)
            keys[curve.panel] += _drawing.key(label, curve, colour)
        return _drawing.panels(
            [(x.svg(m), k) for x, m, k in zip(self._stages, marks, keys, strict=True)]
        )

    def _payload(self) -> dict[str, Any]:
        """Return every position, packed. Each distinct row of coordinates is stored once."""
        if prod(self._shape) > _MOST_POSITIONS:
            raise ValueError(
                f"the sliders have {prod(self._shape):,} positions between them, and a static "
                f"explorer takes at most {_MOST_POSITIONS:,}; give them fewer values"
            )
        rows: dict[bytes, int] = {}
        frames, texts = [], []
        for position in np.ndindex(self._shape):
            curves, readouts = self._evaluate(position)
            points = [row for x in curves.values() for row in self._stages[x.panel].points(x)]
            steps = [np.diff(row, prepend=np.int16(0)).astype("<i2").tobytes() for row in points]
            frames.append([rows.setdefault(row, len(rows)) for row in steps])
            texts.append(list(readouts.values()))
        index = {"lengths": [len(row) // 2 for row in rows], "frames": frames, "readouts": texts}
        packed = {
            "index": json.dumps(index, separators=(",", ":")).encode(),
            "steps": b"".join(rows),
        }
        return {
            name: base64.b64encode(zlib.compress(data, 9)).decode() for name, data in packed.items()
        } | {
            "texts": [slider._texts for slider in self._sliders.values()],
            "drag": self._drag,
        }

    def _static(self) -> str:
        controls = "".join(
            f"<label><span>{escape(slider.label)}</span>"
            f'<input type="range" min="0" max="{size - 1}" value="{start}" '
            f'aria-label="{escape(slider.label)}" autocomplete="off" disabled>'
            f"<output>{escape(slider._texts[start])}</output></label>"
            for slider, size, start in zip(
                self._sliders.values(), self._shape, self._start, strict=True
            )
        )
        payload = json.dumps(self._payload()).replace("<", "\\u003c")
        return (
            '<div class="wecsat-explorer tex2jax_ignore mathjax_ignore">'
            f"{self._picture(self._first[0])}"
            f'<div class="wecsat-sliders">{controls}</div>{_drawing.readouts(self._first[1])}'
            "<noscript><p>The sliders need JavaScript. This is where they start.</p></noscript>"
            f'<script type="application/json">{payload}</script></div>'
        )

    def widget(self) -> Any:
        """Return the explorer as an ipywidgets box: the picture, the sliders, then the readouts."""
        import ipywidgets

        sliders = [
            ipywidgets.SelectionSlider(
                options=[(text, index) for index, text in enumerate(slider._texts)],
                value=slider._start,
                description=slider.label,
                style={"description_width": "13em"},
                layout={"width": "95%"},
            )
            for slider in self._sliders.values()
        ]
        # Replacing inline SVG is one synchronous step in the browser, so nothing flickers.
        picture, readouts = ipywidgets.HTML(), ipywidgets.HTML()

        def show(frame: Frame) -> None:
            picture.value, readouts.value = self._picture(frame[0]), _drawing.readouts(frame[1])

        def redraw(_change: object) -> None:
            try:
                show(self._evaluate([slider.value for slider in sliders]))
            except Exception as error:  # a callback's traceback would go unseen, to the log
                readouts.value = _drawing.readouts({"The model failed": repr(error)})

        show(self._first)
        for slider in sliders:
            slider.observe(redraw, "value")
        box = ipywidgets.VBox([picture, *sliders, readouts], layout={"max_width": "800px"})
        return box.add_class("wecsat-widget")

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if os.environ.get(STATIC):
            display({"text/html": self._static()}, raw=True)
        else:
            display(self.widget())
