"""The figures of the chapter on a hull of one's own."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from ..._arrays import Complex, Real
from ...model.body import Body
from ..results import curves
from ..style import INK


def sound_and_faulty(sound: Body, faulty: Body) -> Figure:
    """Draw the check of the longest wave and that of Haskind, for two hulls in deep sea water."""
    figure, panels = plt.subplots(2, 2, sharex=True, sharey="row", figsize=(5.8, 4.8))
    for (top, bottom), body, title in zip(
        panels.T, (sound, faulty), ("sound", "force doubled"), strict=True
    ):
        assert body.omega is not None
        force = abs(body.excitation)
        haskind = body.omega**3 * force**2 / (2 * 1025 * 9.81**3)
        top.plot(body.omega, force / 1e3, label="the table")
        top.axhline(float(body.stiffness) / 1e3, color=INK, linestyle="--", label="the check")
        bottom.plot(body.omega, body.damping / 1e3)
        bottom.plot(body.omega, haskind / 1e3, color=INK, linestyle="--")
        top.set(title=title, ylim=(0, 1700))
        top.annotate("stiffness", (2.9, float(body.stiffness) / 1e3 + 40), ha="right", va="bottom")
        bottom.annotate("Haskind", (1.3, haskind.max() / 1e3 + 10), ha="center", va="bottom")
        bottom.set(xlabel="ω (rad/s)", xlim=(0, 3), ylim=(0, 480))
    panels[0, 0].set_ylabel("excitation (kN/m)")
    panels[1, 0].set_ylabel("damping (kN s/m)")
    figure.legend(handles=panels[0, 0].lines, loc="outside upper center", ncols=2, frameon=False)
    figure.align_ylabels()
    return figure


def beside_built(body: Body, frequency: Real, impedance: Complex, excitation: Real) -> Figure:
    """Draw a computed hull's impedance and excitation, and points for the built machine."""
    assert body.omega is not None
    near = (body.omega > 1.5) & (body.omega < 4.2)
    reactance = body.omega * (body.mass + body.added_mass) - body.stiffness / body.omega
    rows = {
        "damping\n(kN s/m)": (body.damping, impedance.real),
        "reactance\n(kN s/m)": (reactance, impedance.imag),
        "excitation\n(kN/m)": (abs(body.excitation), excitation),
    }
    figure, panels = plt.subplots(3, sharex=True, figsize=(5.8, 5.2))
    for ax, (label, (computed, built)) in zip(panels, rows.items(), strict=True):
        curves(
            body.omega[near] / (2 * np.pi), {"computed": computed[near] / 1e3}, ax=ax, ylabel=label
        )
        ax.plot(frequency, built / 1e3, "o", color=INK, label="built")
    panels[0].set_ylim(0, 3)
    panels[2].set(xlabel="frequency (Hz)", ylim=(0, None))
    figure.legend(handles=panels[0].lines, loc="outside upper center", ncols=2, frameon=False)
    figure.align_ylabels()
    return figure


def flap_modes() -> Figure:
    """Draw a flap's turn about its hinge as a slide plus a turn about its centre of gravity."""
    figure, panels = plt.subplots(1, 3, figsize=(5.2, 2.7), sharey=True, layout="constrained")
    angle, arm = 0.25, 5.0
    outline = np.array([-0.9 - 4.5j, 0.9 - 4.5j, 0.9 + 4.5j, -0.9 + 4.5j])
    motions = {
        "turn about\nthe hinge, θ": (angle, 1j * arm * np.exp(-1j * angle)),
        "= surge\nof 5θ": (0.0, arm * angle + 1j * arm),
        "+ pitch\nof θ": (angle, 1j * arm),
    }
    for ax, (title, (turn, centre)) in zip(panels, motions.items(), strict=True):
        rest, moved = outline + 1j * arm, outline * np.exp(-1j * turn) + centre
        ax.fill(rest.real, rest.imag, fill=False, color="0.55", linestyle="--")
        ax.fill(moved.real, moved.imag, color="C0", alpha=0.45)
        ax.plot(centre.real, centre.imag, "o", color="C1")
        ax.plot(0, 0, "^", color="0.55", markersize=9)
        ax.set(title=title, xlim=(-3.5, 4.5), ylim=(-1, 10), aspect="equal")
        ax.set_axis_off()
    return figure
