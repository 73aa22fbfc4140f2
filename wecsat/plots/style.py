"""The book's look. One colour means one thing throughout."""

from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

INK, FAINT = "#222222", "#909090"

COLOURS = {
    "power": "#2a7fc1",
    "voltage": "#009e73",
    "current": "#cc5fa0",
    "force": "#cc5fa0",
    "motion": "#9a9a2e",
    "printed": "#e0561b",
    "scaled": FAINT,
    "linear": "#3dbbd1",
    "clipped": "#e69f00",
    "tuned": "#8f68dc",
    "damping": "#a9744f",
    "optimum": INK,
}
POWER_MAP = LinearSegmentedColormap.from_list("power", ["#f4f8fc", "#7db4de", "#14568c"])

#: Curves with no colour of their own are told apart by these dashes.
DASHES: list[Any] = ["-", (0, (5, 2)), (0, (1, 1.6)), (0, (6, 2, 1, 2)), (0, (2.5, 2.5))]

RC: dict[Any, Any] = {
    "figure.figsize": (5.8, 3.6),
    "figure.constrained_layout.use": True,
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=[INK]),
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "svg.hashsalt": "wecsat",  # the same figure gives the same file
} | dict.fromkeys(
    ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), INK
)


def use_style() -> None:
    """Give matplotlib the book's look, and in a notebook show figures as SVG."""
    from IPython.core.getipython import get_ipython

    if hasattr(get_ipython(), "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        plt.close(plt.figure())  # start the backend now, so that it resets nothing later
        set_matplotlib_formats("svg", metadata={"Date": None})
    mpl.rcParams.update(RC)


def colour_of(label: str) -> str:
    """Return the colour of the first word of `label` that has one."""
    words = (word.strip("_,:()") for word in label.lower().split())
    return next((COLOURS[word] for word in words if word in COLOURS), INK)


def axes(ax: Axes | None, **options: Any) -> Axes:
    return plt.subplots(**options)[1] if ax is None else ax


def legend_above(ax: Axes, columns: int = 3) -> None:
    """Put the legend where it can cover nothing."""
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=columns, columnspacing=1.2)
