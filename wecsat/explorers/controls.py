"""How a slider is presented, in either form of an explorer."""

import hashlib

import numpy as np

from .. import _checks as check
from .._display import written
from .parts import Slider


def start(slider: Slider) -> int:
    """Return the index of the position at which a slider starts."""
    if slider.default is None:
        return len(slider.values) // 2
    if isinstance(slider.values[0], str):
        return slider.values.index(slider.default)
    return int(abs(np.array(slider.values) - check.real("default", slider.default)).argmin())


def texts(slider: Slider) -> list[str]:
    """Return what the reader sees at each of a slider's positions."""
    return [f"{written(value)} {slider.unit}".strip() for value in slider.values]


def link(slider: Slider) -> str | None:
    """Return what a linked slider has in common with those that it moves, and with no others."""
    if not slider.linked:
        return None
    return hashlib.sha256(repr((slider.label, texts(slider))).encode()).hexdigest()[:12]


def is_choice(slider: Slider) -> bool:
    """Say whether its positions are words, and few enough to show side by side."""
    return isinstance(slider.values[0], str) and len(slider.values) <= 5
