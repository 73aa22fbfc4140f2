"""Show a result as a small table with units, in a terminal or a notebook."""

from html import escape
from typing import Any, ClassVar

import numpy as np

from ._checks import frozen


def _text(value: Any) -> str:
    array = np.asarray(value)
    if array.size == 0:
        return "no cases"
    if array.dtype.kind == "b":
        if array.ndim == 0:
            return "yes" if array else "no"
        return f"{array.sum():,} of {array.size:,}"
    if array.dtype.kind in "UO":
        return ", ".join(dict.fromkeys(array.ravel().tolist()))
    if array.size <= 4:
        return ", ".join(written(item) for item in array.ravel())
    if array.dtype.kind == "c":
        return f"{array.size:,} values"
    least, most = written(np.fmin.reduce(array, None)), written(np.fmax.reduce(array, None))
    return least if least == most else f"{least} to {most}"


def written(value: Any) -> str:
    """Return a word as it is, or a number with four significant digits."""
    if isinstance(value, str):
        return value
    if np.isnan(value):
        return "none"
    if np.iscomplexobj(value):
        imaginary = 0.0 if abs(value.imag) < 1e-12 * abs(value.real) else value.imag
        return f"{written(value.real)} {'−' if imaginary < 0 else '+'} {written(abs(imaginary))}j"
    text = f"{value:,.0f}" if 1e4 <= abs(value) < 1e10 else f"{value + 0.0:.4g}"
    return text.replace("-", "−")


class Tabular:
    """A read-only object whose `_ROWS`, pairs of attribute and unit, make its table."""

    _ROWS: ClassVar[tuple[tuple[str, str], ...]]

    def __init__(self, **values: Any) -> None:
        for name, value in values.items():
            is_array = isinstance(value, np.ndarray)
            vars(self)[name] = frozen(value, value.shape) if is_array else value

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a {type(self).__name__} is read-only; cannot set {name}")

    def _cells(self) -> list[tuple[str, str, str]]:
        return [(name, _text(getattr(self, name)), unit) for name, unit in self._ROWS]

    def _title(self) -> str:
        shape = np.broadcast_shapes(*(np.shape(getattr(self, name)) for name, _ in self._ROWS))
        return type(self).__name__ + (f", shape {shape}" if shape else "")

    def __repr__(self) -> str:
        cells = self._cells()
        width = max(len(name) for name, _, _ in cells)
        rows = [f"  {name:<{width}}  {text} {unit}".rstrip() for name, text, unit in cells]
        notes = [f"  Caution: {note}" for note in getattr(self, "cautions", ())]
        return "\n".join([self._title(), *rows, *notes])

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(name)}</th><td>{escape(text)}</td>'
            f'<td style="text-align:left">{escape(unit)}</td></tr>'
            for name, text, unit in self._cells()
        )
        notes = "".join(f"<p>Caution: {escape(n)}</p>" for n in getattr(self, "cautions", ()))
        caption = f'<caption style="caption-side:top">{escape(self._title())}</caption>'
        return f'<table class="dataframe">{caption}<tbody>{rows}</tbody></table>{notes}'
