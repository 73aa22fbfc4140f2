"""The power take-off, the whole converter, and its Thévenin equivalent: equations (5) and (6)."""

from dataclasses import dataclass

import numpy as np

from . import _checks as check
from . import mismatch
from ._checks import Numbers, quotient
from ._circuit import Circuit
from ._display import Tabular
from .body import Body
from .waves import RegularWave


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PTO(Tabular):
    """The power take-off: a gear, a drivetrain and a permanent-magnet generator.

    Parameters
    ----------
    gear_ratio
        G, the shaft's turn for each metre the body moves, in rad/m. Use 1 for a linear generator.
    torque_constant
        K_t, in N m/A.
    resistance, inductance
        R (Ω) and L (H) of the winding.
    inertia, damping, stiffness
        J_d (kg m²), B_d (N m s/rad) and K_d (N m/rad) of the drivetrain, at the shaft. The
        stiffness may be negative, as long as the device's total is not.
    pole_pairs
        p, which affects only the phase voltage.
    """

    gear_ratio: Numbers
    torque_constant: Numbers
    resistance: Numbers
    inductance: Numbers = 0.0
    inertia: Numbers = 0.0
    damping: Numbers = 0.0
    stiffness: Numbers = 0.0
    pole_pairs: Numbers = 1

    _ROWS = (
        ("gear_ratio", "rad/m"),
        ("torque_constant", "N m/A"),
        ("resistance", "Ω"),
        ("inductance", "H"),
        ("inertia", "kg m²"),
        ("damping", "N m s/rad"),
        ("stiffness", "N m/rad"),
        ("pole_pairs", ""),
    )

    def __post_init__(self) -> None:
        values = check.settle(
            self,
            gear_ratio=check.positive,
            torque_constant=check.positive,
            resistance=check.nonnegative,
            inductance=check.nonnegative,
            inertia=check.nonnegative,
            damping=check.nonnegative,
            stiffness=check.real,
            pole_pairs=check.positive,
        )
        check.common_shape(**values)


@dataclass(frozen=True, eq=False)
class Device:
    """A wave energy converter: a `Body` that drives a `PTO`."""

    body: Body
    pto: PTO

    def __post_init__(self) -> None:
        check.instance("body", self.body, Body)
        check.instance("pto", self.pto, PTO)
        check.common_shape(**self._arrays())
        total = self.body.stiffness + self.pto.gear_ratio**2 * self.pto.stiffness
        rule = "at least −body.stiffness/gear_ratio², or the body has no rest position"
        check.require(total >= 0, "pto.stiffness", self.pto.stiffness, rule)

    def _arrays(self) -> dict[str, Numbers]:
        return self.body._arrays() | {f"pto.{name}": x for name, x in vars(self.pto).items()}

    def thevenin(self, wave: RegularWave) -> "Thevenin":
        """Return the source that the generator's terminals present in this wave."""
        return Thevenin(self, *in_wave(self, wave))


def in_wave(device: Device, wave: RegularWave, **more: Numbers) -> tuple[Circuit, tuple[int, ...]]:
    """Return a device's circuit in a regular wave, and the shape of all the cases."""
    check.instance("device", device, Device)
    check.instance("wave", wave, RegularWave)
    shape = check.common_shape(**device._arrays(), **vars(wave), **more)
    if device.body.omega is not None:
        device.body._accept(wave.period)
    return Circuit.of(device, wave.omega, wave.amplitude), shape


class Thevenin(Tabular):
    """A device in a regular wave, as a voltage source behind an impedance: eq. (6).

    Attributes
    ----------
    voltage, impedance
        The phasor V_th (V) and Z_th (Ω).
    alpha
        α = Im Z_th / Re Z_th.
    matched_power, matched_voltage, matched_current, matched_force
        Mean power (W) and amplitudes (V, A, N) with the matched load: eq. (1).
    mechanical_impedance
        Z_m, in N s/m.
    resistance_ratio, damping_share, inductance_ratio, mechanical_alpha
        𝓡, 𝓓, 𝓛 and α_m, as in `wecsat.plant`.
    natural_frequency, damping_ratio
        ω_n (rad/s) and ζ of the body and drivetrain with no current, from the coefficients at
        the wave's frequency.
    """

    voltage: Numbers
    impedance: Numbers
    alpha: Numbers
    matched_power: Numbers
    matched_voltage: Numbers
    matched_current: Numbers
    matched_force: Numbers
    mechanical_impedance: Numbers
    resistance_ratio: Numbers
    damping_share: Numbers
    inductance_ratio: Numbers
    mechanical_alpha: Numbers
    natural_frequency: Numbers
    damping_ratio: Numbers

    _ROWS = (
        ("voltage", "V"),
        ("impedance", "Ω"),
        ("alpha", ""),
        ("matched_power", "W"),
        ("matched_current", "A"),
        ("matched_force", "N"),
    )

    def __init__(self, device: Device, circuit: Circuit, shape: tuple[int, ...]) -> None:
        magnitude, resistance, reactance = circuit.thevenin()
        impedance = resistance + 1j * reactance
        best = mismatch.matched(magnitude, impedance)
        damping, mechanical_reactance = circuit.mechanical()
        radiation, mass = device.body.damping, circuit.mass
        if circuit.table is not None:
            added_mass, radiation = circuit.table._radiation(circuit.omega)
            mass = mass + added_mass
        mass = np.maximum(mass, 0)  # a table's added mass can outweigh the body: no resonance
        winding = circuit.omega * circuit.inductance
        values = {
            "voltage": circuit.voltage(),
            "impedance": impedance,
            "alpha": reactance / resistance,
            "matched_power": best.power,
            "matched_voltage": best.voltage,
            "matched_current": best.current,
            "matched_force": best.current * circuit.coupling,
            "mechanical_impedance": circuit.mechanical_impedance(),
            "resistance_ratio": circuit.resistance * radiation / circuit.coupling**2,
            "damping_share": quotient(radiation, damping, 1.0),
            "inductance_ratio": quotient(winding, circuit.resistance, np.where(winding, np.inf, 0)),
            "mechanical_alpha": quotient(
                mechanical_reactance, damping, np.copysign(np.inf, mechanical_reactance)
            ),
            "natural_frequency": np.sqrt(quotient(circuit.stiffness, mass, np.inf)),
            "damping_ratio": quotient(damping, 2 * np.sqrt(circuit.stiffness * mass), np.inf),
        }
        vars(self).update({name: check.frozen(x, shape) for name, x in values.items()})
