"""An explorer on a static page: its picture, its controls, and the data for explorer.js."""

import json
from collections.abc import Callable, Sequence
from html import escape

from . import controls, drawing, packing
from .frames import Frame
from .parts import Slider

_ICONS = {
    "pause": '<path d="M5 3v10M11 3v10"/><path d="M5 3v10l8-5z" fill="currentColor"/>',
    "full": '<path d="M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4"/><path d="M3 3l10 10M13 3L3 13"/>',
}


def _control(slider: Slider) -> str:
    label, texts, start = escape(slider.label), controls.texts(slider), controls.start(slider)
    if not controls.is_choice(slider):
        return (
            f'<label class="wecsat-control"><span>{label}</span>'
            f'<input type="range" min="0" max="{len(texts) - 1}" value="{start}" '
            f'aria-label="{label}" autocomplete="off" disabled>'
            f'<output aria-live="off">{escape(texts[start])}</output></label>'
        )
    choices = "".join(
        '<label><input type="radio" name="choice" autocomplete="off" '
        f"disabled{' checked' * (i == start)}>"
        f"<span>{escape(text)}</span></label>"
        for i, text in enumerate(texts)
    )
    # A form of its own keeps these radio buttons apart from every other group.
    return (
        f'<form class="wecsat-control"><span>{label}</span>'
        f'<div class="wecsat-switch" role="radiogroup" aria-label="{label}">{choices}</div>'
        f"<output hidden>{escape(texts[start])}</output></form>"
    )


def _button(kind: str, label: str) -> str:
    return (
        f'<button type="button" class="wecsat-{kind}" aria-label="{label}" title="{label}" '
        'aria-pressed="false" disabled>'
        f'<svg viewBox="0 0 16 16" aria-hidden="true">{_ICONS[kind]}</svg></button>'
    )


def html(
    picture: drawing.Picture,
    sliders: Sequence[Slider],
    at: Callable[[Sequence[int]], Frame],
    duration: float,
    drag: int | None,
) -> str:
    """Return the explorer, drawn at its first position and frame so that it needs no script."""
    texts = [controls.texts(slider) for slider in sliders]
    data = packing.packed(picture, sliders, at) | {
        "texts": texts,
        "links": [controls.link(slider) for slider in sliders],
        "drag": drag,
        "duration": duration,
    }
    payload = json.dumps(data).replace("<", "\\u003c")
    first = picture.first
    moves = any(curve.x.ndim == 2 for curve in first.curves.values())
    buttons = _button("pause", "Pause") * moves + _button("full", "Full screen")
    return (
        '<div class="wecsat-explorer wecsat-untried tex2jax_ignore mathjax_ignore">'
        f"{picture.html(first.curves)}"
        f'<div class="wecsat-desk"><div class="wecsat-sliders">{"".join(map(_control, sliders))}'
        f'</div><div class="wecsat-buttons">{buttons}</div></div>{picture.readouts(first.readouts)}'
        "<noscript><p>The sliders need JavaScript. This is where they start.</p></noscript>"
        f'<script type="application/json">{payload}</script></div>'
    )
