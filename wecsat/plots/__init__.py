"""Results to matplotlib. Each function takes `ax` and returns the axes that it drew on.

The modules `paper`, `diagrams` and `beyond` draw the book's own figures, and change with the book.
"""

from .results import annual_energy, coefficients, curves, power_matrix, sizing, waveforms
from .smith import smith_contours, smith_grid
from .style import use_style

__all__ = [
    "annual_energy",
    "coefficients",
    "curves",
    "power_matrix",
    "sizing",
    "smith_contours",
    "smith_grid",
    "use_style",
    "waveforms",
]
