"""The figures of wave-energy/irregular.md."""

from math import erf

import matplotlib.pyplot as plt
import numpy as np

from ...model.spectra import Spectrum
from ..style import COLOURS, FAINT, INK, legend_above


def three_sines() -> None:
    """Draw three sines above their sum, all to one scale."""
    time = np.linspace(0, 40, 801)
    parts = {
        f"{amplitude} cm at {frequency:.2f} Hz": amplitude
        * np.cos(2 * np.pi * frequency * (time - 9))
        for amplitude, frequency in ((2, 0.29), (4, 0.33), (3, 0.39))
    }
    lines = parts | {"their sum": np.sum(list(parts.values()), axis=0)}
    figure, rows = plt.subplots(4, sharex=True, figsize=(5, 4.4), height_ratios=[1, 1, 1, 2])
    for ax, (label, height) in zip(rows, lines.items(), strict=True):
        whole = label not in parts
        ax.plot(time, height, color=INK if whole else FAINT, lw=1.6)
        ax.set(xlim=(0, 40), ylim=(-10, 10) if whole else (-5, 5))
        ax.set_title(label, loc="left", pad=2)
    rows[-1].set_xlabel("time (s)")
    figure.supylabel("surface (cm)", size="medium")


def spectrum(sea: Spectrum) -> float:
    """Draw a spectrum cut into bands, and return the amplitude (m) of the band picked out."""
    width, peak = 0.02, 1 / float(sea.peak_period)
    centres = np.arange(0.18, 2.4 * peak + width / 2, width)
    picked = np.argmin(abs(centres - 1.14 * peak))
    density = 1e4 * np.interp(centres, sea.frequency, sea.density)
    _, ax = plt.subplots(figsize=(5, 3.2))
    ax.bar(centres, density, width, fill=False, edgecolor=FAINT, lw=0.7)
    ax.bar(centres[picked], density[picked], width, fill=False, edgecolor=INK, hatch="/////")
    ax.plot(sea.frequency, 1e4 * sea.density, color=INK)
    top, arrow = 1e4 * sea.density.max(), {"arrowstyle": "->", "color": INK}
    ax.annotate(
        f"peak period {sea.peak_period:g} s",
        (peak + 0.005, top),
        (1.38 * peak, 0.92 * top),
        arrowprops=arrow,
    )
    ax.annotate(
        r"area $S\,\Delta f=a_w^2/2$",
        (centres[picked] + 0.005, density[picked]),
        (1.38 * peak, 0.5 * top),
        arrowprops=arrow,
    )
    ax.set(xlabel="frequency $f$ (Hz)", ylabel="spectrum $S$ (cm²/Hz)", xlim=(0.15, 2.4 * peak))
    return float(np.sqrt(2 * density[picked] * width)) / 100


def best_line() -> None:
    """Draw the clip at one standard deviation with its best line, above the command's bell."""
    command, gain = np.linspace(-3, 3, 121), erf(2**-0.5)
    bell = np.exp(-(command**2) / 2) / np.sqrt(2 * np.pi)
    _, (law, often) = plt.subplots(2, sharex=True, figsize=(5, 4.4), height_ratios=[3, 2])
    law.plot(command, np.clip(command, -1, 1), color=COLOURS["current"], label="the clip")
    law.plot(command, gain * command, color=INK, ls="--", label=f"best line, $N$ = {gain:.2f}")
    law.set_ylabel("current / σ")
    legend_above(law)
    often.plot(command, bell, color=INK)
    often.fill_between(command, bell, where=list(abs(command) < 1.01), color=FAINT, alpha=0.3, lw=0)
    often.text(0, 0.1, f"{100 * gain:.0f} % of\nthe time", ha="center")
    often.set(xlabel="command / σ", ylabel=r"how often, $\sigma p$", xlim=(-3, 3), ylim=(0, 0.45))
    for ax in (law, often):
        for limit in (-1, 1):
            ax.axvline(limit, color=FAINT, lw=0.8, ls=":")
