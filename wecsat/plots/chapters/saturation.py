"""The figures of wave-energy/saturation.md."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from schemdraw import flow

from ... import mismatch, saturation
from ..._arrays import Complex, Real
from ..blocks import block, canvas, note, wire
from ..results import curves
from ..style import COLOURS, DASHES, FAINT, INK, legend_above

_PHASE = np.linspace(0, 2 * np.pi, 601)
_SQUARE = np.sign(np.pi - _PHASE)


def _one_cycle(ax: Axes) -> None:
    ax.axhline(0, color=FAINT, lw=0.6)
    ax.set_xticks([0, np.pi, 2 * np.pi], ["0", "π", "2π"])


def sines_adding() -> None:
    """Draw a square wave's harmonics, each beside the sum so far."""
    rows = plt.subplots(4, 2, sharex=True, sharey=True, figsize=(5.4, 6))[1]
    for (left, right), last in zip(rows, (1, 3, 5, 25), strict=True):
        terms = [4 / (np.pi * n) * np.sin(n * _PHASE) for n in range(1, last + 1, 2)]
        left.plot(_PHASE, terms[-1], color=INK, lw=1.4)
        left.set(title="fundamental" if last == 1 else f"harmonic {last}", ylabel="current (A)")
        right.plot(_PHASE, _SQUARE, color=FAINT, lw=1.2, ls="--")
        right.plot(_PHASE, np.sum(terms, axis=0), color=COLOURS["current"])
        right.set(title="fundamental alone" if last == 1 else f"sum up to {last}")
    for ax in rows.flat:
        _one_cycle(ax)
    for ax in rows[-1]:
        ax.set(xlabel="phase ωt (rad)")


def products() -> None:
    """Draw a sine times itself, and times its third harmonic, with the mean of each."""
    panels = plt.subplots(1, 2, sharey=True, figsize=(5.4, 2.7))[1]
    cases = (("sin ωt × sin ωt: mean ½", 1, 0.5), ("sin ωt × sin 3ωt: mean 0", 3, 0))
    for ax, (title, n, mean) in zip(panels, cases, strict=True):
        product = np.sin(_PHASE) * np.sin(n * _PHASE)
        ax.fill_between(_PHASE, product, color=FAINT, alpha=0.3, lw=0)
        ax.plot(_PHASE, product, color=INK, lw=1.4)
        ax.axhline(mean, color=COLOURS["power"], ls="--")
        ax.set(title=title, xlabel="phase ωt (rad)")
        _one_cycle(ax)
    panels[0].set(ylabel="product")


def clip_law() -> None:
    """Draw the current against the command."""
    ax = plt.subplots(figsize=(5, 2.6))[1]
    labels = {"xlabel": "command / limit", "ylabel": "current / limit"}
    curves([-3, -1, 1, 3], {"current": [-1, -1, 1, 1]}, ax=ax, ylim=(-1.5, 1.5), **labels)


def clipped_sine(limit_ratio: float = 0.5) -> None:
    """Figure 6e."""
    lines = {
        "command": np.sin(_PHASE),
        "current": saturation.clipped_sine(_PHASE, limit_ratio),
        "current's fundamental": saturation.clipped_sine(_PHASE, limit_ratio, harmonics=1),
    }
    ax = curves(_PHASE, lines, xlabel="phase ωt (rad)", ylabel="current / command's amplitude")
    ax.lines[0].set(color=FAINT, lw=1.2, ls="-")
    ax.lines[2].set(color=COLOURS["current"], ls="--")
    _one_cycle(ax)
    legend_above(ax)


def quarter_cycle() -> None:
    """Draw the two pieces of a clipped sine's first quarter cycle."""
    ratio, phase = 0.6, _PHASE / 4
    corner, current = np.arcsin(ratio), np.minimum(np.sin(phase), ratio)
    ax = plt.subplots(figsize=(5, 2.9))[1]
    ax.plot(phase, np.sin(phase), color=FAINT, lw=1.2)
    ax.plot(phase, current, color=COLOURS["current"])
    ax.fill_between(phase, current, color=COLOURS["current"], alpha=0.12, lw=0)
    ax.plot([corner, corner, 0], [0, ratio, ratio], color=INK, lw=1, ls=":")
    note(ax, (0.44, 0.13), "rising:\n$\\sin u$")
    note(ax, (1.1, 0.3), "flat: $\\mathcal{I}$")
    note(ax, (0.85, 0.93), "command")
    ax.set_xticks([0, corner, np.pi / 2], ["0", "φ", "π/2"])
    ax.set_yticks([0, ratio, 1], ["0", r"$\mathcal{I}$", "1"])
    ax.set(xlabel="phase u (rad)", ylabel="current / a", xlim=(0, np.pi / 2), ylim=(0, 1.05))


def roots(voltage: Real, source: Complex, controller: Complex, limit: float, found: Real) -> None:
    """Draw both sides of eq. (14), in magnitude, and mark the roots that were `found`."""
    command = np.linspace(1e-3, 1.35 * found.max(), 400)
    needed = command * abs(controller + saturation.saturation_factor(limit / command) * source)
    ax = plt.subplots(figsize=(5.4, 3.4))[1]
    ax.axvspan(0, limit, color=FAINT, alpha=0.2, lw=0, label="not clipped")
    ax.plot(command, needed, color=INK, label="voltage needed")
    ax.axhline(float(voltage), color=COLOURS["voltage"], ls="--", label="source's voltage")
    ax.plot(found, np.full_like(found, voltage), "o", ms=8, color=COLOURS["current"], label="root")
    ax.set(xlabel="command's amplitude a (A)", ylabel="voltage (V)")
    ax.set(xlim=(0, command[-1]), ylim=(0, None))
    legend_above(ax, 2)


def out_of_step(depth: Real, lead: Real) -> None:
    """Draw a clipped current that leads the source by `lead` radians, and the best sine."""
    lines = {
        "linear": np.sin(_PHASE),
        "clipped": np.clip(depth * np.sin(_PHASE + lead), -1, 1),
    }
    ax = curves(_PHASE, lines, xlabel="phase ωt (rad)", ylabel="current / limit")
    ax.axvspan(0, np.pi, color=COLOURS["voltage"], alpha=0.12, lw=0, label="source's voltage > 0")
    _one_cycle(ax)
    legend_above(ax)


def against_alpha(alpha: Real, clipped: Real, wavebot: float | None = None) -> None:
    """Draw the power ratio of three controls at half the matched current, and the WaveBot's α."""
    scaled = mismatch.power_ratio(mismatch.scaled_load(0.5, alpha), alpha)
    lines = {"clipped": clipped, "linear": np.full_like(alpha, 0.75), "scaled": scaled}
    ax = curves(alpha, lines, xlabel="α", ylabel="power / matched power", ylim=(0, 1))
    if wavebot is not None:
        ax.axvline(wavebot, color=FAINT, lw=0.8)
        ax.text(wavebot + 0.06, 0.05, "WaveBot", color=INK)


def saturation_factors() -> None:
    """Figure 7."""
    depth = np.linspace(1e-3, 10, 500)
    _, (first, rest) = plt.subplots(2, 1, sharex=True, figsize=(5.8, 4.8))
    curves(
        depth,
        {"current": saturation.saturation_factor(1 / depth)},
        ax=first,
        ylabel="$f_{sat,1}$",
        ylim=(0, 1.05),
    )
    for n, dash in zip((3, 5, 7), DASHES[1:], strict=False):
        rest.plot(
            depth,
            saturation.saturation_factor(1 / depth, n),
            color=COLOURS["current"],
            ls=dash,
            label=f"n = {n}",
        )
    rest.axhline(0, color=FAINT, lw=0.7)
    rest.set(xlabel=r"command over limit, $1/\mathcal{I}$", ylabel="$f_{sat,n}$", xlim=(0, 10))
    rest.legend(handlelength=3)


def loops(parts: str = "abcd") -> None:
    """Figure 6a to 6d, or those of its `parts` that are named."""
    # The title, the nonlinear block, and whether the voltage, the command and the current carry
    # harmonics.
    cases = [
        ("(a) no limit", "", (False, False, False)),
        ("(b) clipped: harmonics all round the loop", "clip", (True, True, True)),
        ("(c) classic: keep the fundamental after the clip", "$f_{sat,1}$", (False, False, False)),
        ("(d) higher-order: keep it after $Z_{th}$", "$f_{sat,n}$", (True, False, True)),
    ]
    cases = [case for case in cases if case[0][1] in parts]
    panels = plt.subplots(len(cases), squeeze=False, figsize=(5.6, 1.85 * len(cases)))[1][:, 0]
    for ax, (title, clip, (voltage, command, current)) in zip(panels, cases, strict=True):
        drawing = canvas(ax)
        wire(drawing, (-1.3, 0), (-0.3, 0))
        drawing.add(flow.Circle(r=0.3).anchor("center").at((0, 0)).theta(0))
        filtered = voltage and not command
        wire(drawing, (0.3, 0), (1.5 if filtered else 4.2, 0), rich=voltage)
        if filtered:
            block(drawing, (2.5, 0), "keep $n=1$", (2, 1))
            wire(drawing, (3.5, 0), (4.2, 0))
        block(drawing, (4.8, 0), "$1/Z_C$", (1.2, 1))
        if clip:
            wire(drawing, (5.4, 0), (6.7, 0), rich=command)
            block(drawing, (7.35, 0), clip, (1.3, 1), COLOURS["clipped"])
            note(ax, (6.05, 0.4), "$I_{temp}$")
        wire(drawing, (8 if clip else 5.4, 0), (8.9, 0), (8.9, -1.5), (5.4, -1.5), rich=current)
        block(drawing, (4.8, -1.5), "$Z_{th}$", (1.2, 1))
        wire(drawing, (4.2, -1.5), (0, -1.5), (0, -0.3), rich=voltage)
        drawing.draw(show=False)
        for text, place in {
            "$V_{th}$": (-0.9, 0.4),
            "−": (-0.4, -0.6),
            "$V_L$": (0.8, 0.4),
            "$I_L$": (8.5, 0.4),
        }.items():
            note(ax, place, text)
        ax.set(xlim=(-1.4, 9.1), ylim=(-2.2, 0.8))
        ax.set_title(title, loc="left")
