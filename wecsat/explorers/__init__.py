"""Figures with sliders that work in Jupyter and on a static page alike.

The modules `paper` and `beyond` hold the book's own explorers, and change with the book.
"""

from .explorer import Explorer
from .parts import Curve, Panel, Slider

__all__ = ["Curve", "Explorer", "Panel", "Slider"]
