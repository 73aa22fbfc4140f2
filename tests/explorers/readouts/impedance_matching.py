"""What the explorers of impedance/matching.md should read: each network, built in scikit-rf."""

import numpy as np
import skrf
from hills import real_part
from scipy.optimize import minimize_scalar


def medium(hertz, z0=50):
    frequency = skrf.Frequency.from_f(hertz, unit="Hz")
    return skrf.media.DefinedGammaZ0(frequency, z0=z0, z0_port=50, gamma=2j * np.pi)


def terminated(line, ohms):
    return line.load((ohms - 50) / (ohms + 50))


def l_network(series, shunt, load, hertz=100e6, shunt_at_load=False):
    """Build it of real coils and capacitors, from a reactance and a susceptance."""
    line, omega = medium([hertz]), 2 * np.pi * hertz
    along = line.inductor(series / omega) if series >= 0 else line.capacitor(-1 / (omega * series))
    across = line.thru()
    if shunt > 0:
        across = line.shunt_capacitor(shunt / omega)
    if shunt < 0:
        across = line.shunt_inductor(-1 / (omega * shunt))
    return (along**across if shunt_at_load else across**along) ** terminated(line, load)


def seen(network):
    return {
        "source sees (Ω)": real_part(network.z[0, 0, 0]),
        "VSWR": network.s_vswr[0, 0, 0],
        "power delivered (%)": 100 * (1 - network.s_mag[0, 0, 0] ** 2),
    }


def network(series, shunt):
    return seen(l_network(series, shunt / 1e3, 10 - 15j))


def quarter_wave(length, own):
    return seen(medium([1e8], own).line(length, "m") ** terminated(medium([1e8]), 200))


def ladder(order, width, y, hertz):
    """Return |Γ| of the ladder that Green's formulas give, behind 50 Ω and a coil of α = 10."""
    angles = np.pi / (2 * order) * np.arange(2 * order + 1)
    values = [10 * width]
    x = y + 2 * np.sin(angles[1]) / values[0]
    for k in range(1, order):
        below = x * x + y * y + np.sin(angles[2 * k]) ** 2 - 2 * x * y * np.cos(angles[2 * k])
        values.append(
            4 * np.sin(angles[2 * k - 1]) * np.sin(angles[2 * k + 1]) / below / values[-1]
        )
    last = 2 * np.sin(angles[1]) / (x + y) / values[-1]
    line, omega = medium(hertz), 2 * np.pi
    chain = terminated(line, 50 / last if order % 2 else 50 * last)
    for k, value in reversed([*enumerate(values)]):
        if k % 2:
            farads = value / (50 * width * omega)
            part = line.shunt_capacitor(farads) ** line.shunt_inductor(1 / (omega**2 * farads))
        else:
            henries = 50 * value / (width * omega)
            part = line.inductor(henries) ** line.capacitor(1 / (omega**2 * henries))
        chain = part**chain
    return chain.s_mag[:, 0, 0]


def bandwidth(band, order):
    width = band / 100
    hertz = np.hypot(1, width / 2) + np.linspace(-width, width, 41) / 2
    worst = minimize_scalar(
        lambda y: ladder(round(order), width, y, hertz).max(), bounds=(0, 4), method="bounded"
    )
    return {"worst in the band (%)": 100 * (1 - worst.fun**2)}


READOUTS = [network, quarter_wave, bandwidth]
