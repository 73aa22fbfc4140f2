"""An explorer where a kernel runs: ipywidgets that call the model at each move."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from . import controls, drawing
from .frames import Frame
from .parts import Slider

if TYPE_CHECKING:
    from ipywidgets import ValueWidget, VBox

_RATE = 12  # frames a second; each is a round trip to the kernel
_FULL_SCREEN = (
    "<style>.wecsat-widget:fullscreen{{background:var(--jp-layout-color0,white);padding:2vh 3vw;"
    "overflow:auto;justify-content:center;--wecsat-panel:min({across}vw,85vh)}}"
    ".wecsat-untried .wecsat-withheld{{visibility:hidden}}"
    '.wecsat-untried b.wecsat-withheld::before{{content:"?";visibility:visible}}</style>'
    '<button class="jupyter-button" onclick="document.fullscreenElement ? '
    "document.exitFullscreen() : this.closest('.wecsat-widget').requestFullscreen()\">"
    "Full screen</button>"
)

#: The widgets of each linked slider, under the names of their explorers.
_LINKED: "dict[str, dict[str, ValueWidget]]" = {}


def _join(link: str, name: str, widget: "ValueWidget") -> None:
    """Move a widget with the others of its link. It replaces that of a cell's earlier run."""
    group = _LINKED.setdefault(link, {})
    widget.value = next(iter(group.values()), widget).value
    group[name] = widget

    def lead(_change: object) -> None:
        for other in group.values():
            other.value = widget.value

    widget.observe(lead, "value")


def box(
    picture: drawing.Picture,
    sliders: Sequence[Slider],
    at: Callable[[Sequence[int]], Frame],
    duration: float,
    name: str,
) -> "VBox":
    """Return the widgets. A picture that moves is at rest until the reader presses play."""
    import ipywidgets

    inputs = [
        (ipywidgets.ToggleButtons if controls.is_choice(slider) else ipywidgets.SelectionSlider)(
            options=[(text, index) for index, text in enumerate(controls.texts(slider))],
            value=controls.start(slider),
            description=slider.label,
            style={"description_width": "13em"},
            layout={"width": "95%"},
        )
        for slider in sliders
    ]
    frame = picture.first
    frames = max((len(x.x) for x in frame.curves.values() if x.x.ndim == 2), default=0)
    steps = max(1, min(frames, round(_RATE * duration)))
    play = ipywidgets.Play(max=steps - 1, interval=round(1000 * duration / steps))
    play.set_trait("repeat" if play.has_trait("repeat") else "_repeat", True)  # ipywidgets 8 or 7
    # Replacing inline SVG is one synchronous step in the browser, so nothing flickers.
    panels, readouts = ipywidgets.HTML(), ipywidgets.HTML()
    button = _FULL_SCREEN.format(across=90 // max(1, len(picture.stages)))

    def draw(_change: object = None) -> None:
        panels.value = picture.html(frame.curves, play.value / steps)

    def move(_change: object) -> None:
        nonlocal frame
        whole.remove_class("wecsat-untried")
        try:
            frame = at([each.value for each in inputs])
            draw()
            texts = frame.readouts
        except Exception as error:  # a callback's traceback would go unseen, to the log
            texts = {"The model failed": repr(error)}
        readouts.value = picture.readouts(texts) + button

    draw()
    readouts.value = picture.readouts(frame.readouts) + button
    play.observe(draw, "value")
    for each in inputs:
        each.observe(move, "value")
    children = [panels, *([play] if frames else []), *inputs, readouts]
    whole = ipywidgets.VBox(children, layout={"max_width": "800px"})
    whole.add_class("wecsat-widget").add_class("wecsat-untried")
    for slider, each in zip(sliders, inputs, strict=True):
        if link := controls.link(slider):
            _join(link, name, each)
    return whole
