"""The book's pages, and what each explorer should read, worked out from the package directly."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import wecsat
from wecsat import mismatch, plant, saturation

ROOT = Path(__file__).parents[2]
WECSAT = Path(sys.executable).with_name("wecsat")
SOURCES = {
    path.relative_to(ROOT / "book").with_suffix("").as_posix(): path.read_text("utf-8")
    for path in sorted((ROOT / "book").rglob("*.md"))
}
CHAPTERS = [name for name in SOURCES if name.startswith(("paper/", "beyond/"))]
NOTEBOOKS = [name for name, text in SOURCES.items() if "```{code-cell}" in text]

WAVEBOT, BUOY = wecsat.examples.wavebot(), wecsat.examples.buoy()


def power(period, device=WAVEBOT, amplitude=0.0625, **options):
    wave = wecsat.RegularWave(amplitude=amplitude, period=period)
    return wecsat.solve(device, wave, warn=False, **options).power


def source(period):
    return WAVEBOT.thevenin(wecsat.RegularWave(amplitude=0.0625, period=period))


def load(size, angle):
    gamma = size * np.exp(1j * np.radians(angle))
    return {
        f"{x} ratio": getattr(mismatch, f"{x}_ratio")(gamma, 1)
        for x in ("power", "voltage", "current")
    }


def plant_design(*values):
    groups = dict(
        zip(("resistance_ratio", "damping_share", "mechanical_alpha"), values, strict=True)
    )
    return {"matched / ideal": plant.efficiency(**groups), "α": plant.alpha(**groups)}


def tuning(depth, lag):
    loop = abs(source(2.5).voltage) * np.exp(1j * np.radians(lag)) / (depth * 400 / 98.4)
    own = loop - saturation.saturation_factor(1 / depth) * source(2.5).impedance
    return {"power (W)": power(2.5, max_force=400, control=own)}


def codesign(gear, spring):
    pto, force = (
        replace(WAVEBOT.pto, gear_ratio=gear, stiffness=1e3 * spring / gear**2),
        np.arange(25, 901, 25),
    )
    net = power(2.5, replace(WAVEBOT, pto=pto), max_force=force) - (0.03 + 0.3 / gear) * force
    return {"net value (W)": net.max() - 0.2 * spring**2}


def irregular(limit, control):
    sea, device = (
        wecsat.jonswap(significant_height=0.15, peak_period=3),
        wecsat.examples.wavebot(tabulated=True),
    )
    return {"solve (W)": wecsat.solve(device, sea, max_force=limit, control=control).power}


def sizing(limit, control):
    seas, hours = wecsat.examples.climate()
    year = wecsat.annual_energy(
        BUOY, seas, occurrence=hours, max_force=1e3 * limit, control=control
    )
    return {"annual energy (MWh)": year.energy_mwh}


EXPLORERS = {
    "intro": [
        lambda period, limit: {
            f"{name} (W)": power(period, max_force=limit, control=name)
            for name in ("scaled", "linear", "clipped", "tuned", "damping")
        }
    ],
    "paper/mismatch": [load],
    "paper/peak-limiting": [
        lambda alpha, _: {"power ratio at Γ = 0.5": mismatch.power_ratio(0.5, alpha)},
        lambda i, alpha: {
            "best: power ratio": 2 * i - i**2,
            "printed promise": wecsat.as_printed.pareto_power(i, alpha),
        },
    ],
    "paper/converter": [plant_design],
    "paper/saturation": [
        lambda depth, _: {"saturation factor": saturation.saturation_factor(1 / depth)}
    ],
    "beyond/best-controller": [tuning],
    "beyond/accuracy": [
        lambda period, share, control: {
            "solve (W)": power(
                period, max_force=share * source(period).matched_force, control=control
            )
        }
    ],
    "beyond/other-limits": [
        lambda force, stroke, voltage: {
            "power (W)": power(
                2, control="linear", max_force=force, max_stroke=stroke / 100, max_voltage=voltage
            )
        }
    ],
    "beyond/codesign": [codesign],
    "beyond/own-device": [
        lambda period, limit: {"power (kW)": power(period, BUOY, 0.5, max_force=1e3 * limit) / 1e3}
    ],
    "beyond/irregular": [irregular],
    "beyond/sizing": [sizing],
    "beyond/other-fields": [
        lambda alpha, slip: {"power ratio": 1 / (1 + (alpha * slip / 200) ** 2)}
    ],
    "reference/explorers": [lambda damping: {"decay time (s)": 1 / damping}],
}


def parse(text):
    word = text.split()[0].replace("−", "-").replace(",", "").replace("none", "nan")
    try:
        return float(word)
    except ValueError:
        return word


def drawing(explorer):
    return explorer.locator("[data-curve]").evaluate_all(
        "marks => marks.map(mark => mark.outerHTML)"
    )


def check_readouts(explorer, positions, expected):
    """`positions` are the texts beside the sliders."""
    for label, value in expected(*map(parse, positions)).items():
        shown = explorer.locator(f'[data-readout="{label}"]').inner_text()
        assert parse(shown) == pytest.approx(value, rel=6e-4, nan_ok=True), (label, positions)
