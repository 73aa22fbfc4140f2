"""One position of an explorer as SVG and HTML. The static page and the widget share all of it."""

import io
import re
from collections.abc import Sequence
from html import escape

import matplotlib as mpl
import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from .._checks import Numbers
from ..plots.style import COLOURS, INK, RC, colour_of
from .parts import Curve, Panel

GAP = -32768  # stands for a point that is not drawn
SCALE = 10  # coordinates are whole tenths of a point

_STROKES = {
    "line": 'stroke-width="17"',
    "thin": 'stroke-width="8"',
    "dashed": 'stroke-width="13" stroke-dasharray="40 35"',
    "points": 'stroke-width="75"',
    "fill": 'stroke-width="8" fill-opacity="0.18"',
    "bars": 'stroke-width="90" stroke-linecap="butt"',
}
_SPARE = [COLOURS[name] for name in ("power", "clipped", "voltage", "current", "tuned", "damping")]


class Stage:
    """A panel's background, drawn once, and the map from its data to its points."""

    def __init__(self, panel: Panel, sample: Sequence[Curve], wide: bool) -> None:
        settings = RC | {
            "font.size": 9.5,
            "axes.titlesize": 9.5,
            "svg.fonttype": "none",
            "text.parse_math": False,
        }
        with mpl.rc_context(settings):
            figure = Figure(figsize=(4.2, 2.9) if wide else (3.5, 3.0), dpi=72)
            ax = figure.add_subplot()
            for curve in sample:
                ax.update_datalim(np.column_stack([curve.x, curve.y]))
            ax.autoscale_view()
            if panel.background is not None:
                panel.background(ax)
            ax.set(**{name: x for name, x in vars(panel).items() if x and name != "background"})
            for axis in (ax.xaxis, ax.yaxis):
                if axis.get_scale() == "log":  # its usual labels are mathtext
                    axis.set_major_formatter("{x:g}")
                    axis.set_minor_formatter("")
            buffer = io.StringIO()
            figure.savefig(buffer, format="svg", transparent=True)
        self._transform, self._box = ax.transData, ax.bbox.padded(0.05)
        self._size = figure.bbox.size
        self.name = panel.title or " against ".join(filter(None, [panel.ylabel, panel.xlabel]))
        drawing = buffer.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]
        drawing = re.sub(r'<g id="[^"]*"', "<g", drawing).replace(INK, "currentColor")
        self._background = re.sub(r"\s+", " ", re.sub(r"font-family: [^;\"]*;?", "", drawing))

    def points(self, curve: Curve) -> Numbers:
        """Return a curve's coordinates as two rows of 16-bit integers."""
        x, y = curve.x, curve.y
        if curve.style == "bars":
            x, y = np.repeat(x, 3), np.column_stack([0 * y, y, np.nan * y]).ravel()
        with np.errstate(all="ignore"):
            across, up = self._transform.transform(np.column_stack([x, y])).T
        box = self._box
        inside = (across >= box.x0) & (across <= box.x1) & (up >= box.y0) & (up <= box.y1)
        return np.where(
            inside, np.rint([across * SCALE, (self._size[1] - up) * SCALE]), GAP
        ).astype(np.int16)

    def svg(self, marks: str) -> str:
        width, height = self._size
        return (
            f'<svg viewBox="0 0 {width:g} {height:g}" role="img" fill="currentColor" '
            f'aria-label="{escape(self.name or "plot")}" '
            'style="width:100%;display:block;font-family:DejaVu Sans,Verdana,sans-serif">'
            f'{self._background}<g transform="scale({1 / SCALE})">{marks}</g></svg>'
        )


def colours(curves: dict[str, Curve]) -> dict[str, str]:
    """Return each curve's colour: its own, the one its label names, or the next spare."""
    chosen = {
        label: to_hex(x.color) if x.color else colour_of(label) for label, x in curves.items()
    }
    spare = [colour for colour in _SPARE if colour not in chosen.values()]
    for label, curve in curves.items():
        if not curve.color and chosen[label] == INK and spare:
            chosen[label] = spare.pop(0)
    return {label: colour.replace(INK, "currentColor") for label, colour in chosen.items()}


def _stroke(curve: Curve, colour: str, path: str, more: str = "") -> str:
    fill = colour if curve.style == "fill" else "none"
    ends = "" if curve.style == "bars" else 'stroke-linecap="round" stroke-linejoin="round"'
    return (
        f'<path d="{path}" stroke="{colour}" fill="{fill}" {ends} {_STROKES[curve.style]} {more}/>'
    )


def mark(index: int, curve: Curve, colour: str, points: Numbers) -> str:
    """Return a curve's element. explorer.js rewrites its coordinates in the same way."""
    tag = f'data-curve="{index}" data-style="{curve.style}"'
    if curve.text is not None:
        x, y = points[:, 0] if points.size else (GAP, GAP)
        style = 'font-size="85" text-anchor="middle" dominant-baseline="central"'
        return f'<text {tag} x="{x}" y="{y}" {style}>{escape(curve.text)}</text>'
    path, lifted = [], True
    for x, y in points.T.tolist():
        if x != GAP:
            path.append(
                f"M{x} {y}h0" if curve.style == "points" else f"{'M' if lifted else 'L'}{x} {y}"
            )
        lifted = x == GAP
    return _stroke(curve, colour, "".join(path), tag)


def key(label: str, curve: Curve, colour: str) -> str:
    """Return a curve's entry in the legend. A label that starts with _ has none."""
    if label.startswith("_") or curve.text is not None:
        return ""
    shapes = {"points": "M90 50h0", "fill": "M20 10H160V90H20Z", "bars": "M90 0V100"}
    sample = _stroke(curve, colour, shapes.get(curve.style, "M10 50H170"))
    return (
        '<span style="white-space:nowrap"><svg viewBox="0 0 180 100" width="22" height="12" '
        f'aria-hidden="true">{sample}</svg> {escape(label)}</span>'
    )


def panels(drawings: Sequence[tuple[str, str]]) -> str:
    """Lay out pairs of SVG and legend, side by side where there is room."""
    row = "display:flex;flex-wrap:wrap;justify-content:center"
    cell = f"flex:1 1 270px;max-width:{480 if len(drawings) == 1 else 380}px"
    legend = f"{row};gap:0 1em;font-size:0.85em;line-height:1.6"
    cells = "".join(
        f'<div style="{cell}">{svg}<div style="{legend}">{keys}</div></div>'
        for svg, keys in drawings
    )
    return f'<div style="{row};gap:0.5em">{cells}</div>'


def readouts(texts: dict[str, str]) -> str:
    cells = "".join(
        f'<div><div style="font-size:0.8em;opacity:0.85">{escape(label)}</div>'
        f'<b data-readout="{escape(label)}">{escape(text)}</b></div>'
        for label, text in texts.items()
    )
    grid = "display:grid;grid-template-columns:repeat(auto-fit,minmax(8.5em,1fr));gap:0.4em 0.8em"
    return f'<div style="{grid};line-height:1.35;font-variant-numeric:tabular-nums">{cells}</div>'
