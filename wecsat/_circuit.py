"""Equations (5) and (6) as bare arrays, in a form that can be cut into batches."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ._checks import Numbers, require

if TYPE_CHECKING:
    from .body import Body
    from .device import Device


def pick(values: Numbers, index: Numbers) -> Numbers:
    """Index an array of cases. A scalar stands for every case, so it passes through."""
    return values[index] if getattr(values, "ndim", 0) else values


def flatten(values: Numbers, shape: tuple[int, ...]) -> Numbers:
    return np.broadcast_to(values, shape).reshape(-1) if getattr(values, "ndim", 0) else values


def batches(size: int, batch: int) -> Iterator[slice]:
    return (slice(start, min(start + batch, size)) for start in range(0, size, batch))


class Circuit(NamedTuple):
    """A device at one frequency, with the drivetrain folded into the body."""

    omega: Numbers
    amplitude: Numbers
    mass: Numbers  # m + G²J, and A if it is constant
    stiffness: Numbers  # K_h + G²K_d
    damping: Numbers  # G²B_d, and B_h if it is constant
    friction: Numbers  # G²B_d alone
    excitation: Numbers  # None if it is tabulated
    coupling: Numbers  # K_t G
    resistance: Numbers
    inductance: Numbers
    table: Body | None

    @classmethod
    def of(cls, device: Device, omega: Numbers, amplitude: Numbers) -> Circuit:
        body, pto = device.body, device.pto
        gear, constant = pto.gear_ratio**2, body.omega is None
        return cls(
            omega,
            amplitude,
            body.mass + gear * pto.inertia + (body.added_mass if constant else 0),
            body.stiffness + gear * pto.stiffness,
            gear * pto.damping + (body.damping if constant else 0),
            gear * pto.damping,
            body.excitation if constant else None,
            pto.torque_constant * pto.gear_ratio,
            pto.resistance,
            pto.inductance,
            None if constant else body,
        )

    def map(self, function: Callable[[Numbers], Numbers]) -> Circuit:
        """Apply `function` to each field that is an array."""
        return Circuit(*(function(x) if getattr(x, "ndim", 0) else x for x in self))

    def take(self, index: Numbers) -> Circuit:
        return self.map(lambda values: values[index])

    def flat(self, shape: tuple[int, ...]) -> Circuit:
        return self.map(lambda values: flatten(values, shape))

    def mechanical(self, harmonic: Numbers = 1) -> tuple[Numbers, Numbers]:
        """Return the real and imaginary parts of Z_m."""
        omega, mass, damping = harmonic * self.omega, self.mass, self.damping
        if self.table is not None:
            added_mass, radiation = self.table._radiation(omega)
            mass, damping = mass + added_mass, damping + radiation
        return damping, omega * mass - self.stiffness / omega

    def source(self, harmonic: Numbers = 1) -> tuple[Numbers, Numbers]:
        """Return the real and imaginary parts of Z_th. Real arithmetic is twice as fast."""
        damping, reactance = self.mechanical(harmonic)
        # The small term keeps an undamped resonance at a harmonic from dividing by zero.
        scale = self.coupling**2 / (damping * damping + reactance * reactance + 1e-100)
        winding = harmonic * self.inductance * self.omega
        return self.resistance + scale * damping, winding - scale * reactance

    def impedance(self, harmonic: Numbers = 1) -> Numbers:
        resistance, reactance = self.source(harmonic)
        return resistance + 1j * reactance

    def force_amplitude(self) -> Numbers:
        if self.table is None:
            return self.amplitude * abs(self.excitation)
        return self.amplitude * self.table._force(self.omega)

    def force(self) -> Numbers:
        """Return the phasor F_e. The wave's crest passes at t = 0."""
        if self.table is None:
            return self.amplitude * self.excitation
        return self.force_amplitude() * np.exp(1j * self.table._phase(self.omega))

    def mechanical_impedance(self, harmonic: Numbers = 1) -> Numbers:
        damping, reactance = self.mechanical(harmonic)
        return damping + 1j * reactance

    def voltage(self) -> Numbers:
        """Return the phasor V_th."""
        return self.coupling * self.force() / self.mechanical_impedance()

    def thevenin(self) -> tuple[Numbers, Numbers, Numbers]:
        """Return |V_th|, Re Z_th and Im Z_th, or refuse a device whose power has no bound."""
        damping, reactance = self.mechanical()
        size = damping * damping + reactance * reactance
        lossy = (damping > 0) | ((self.resistance > 0) & (size > 0))
        rule = "positive at resonance or with no winding resistance, or the response has no bound"
        require(lossy, "damping", damping, rule)
        gain = self.coupling / np.sqrt(size)
        scale = gain * gain
        return (
            gain * self.force_amplitude(),
            self.resistance + scale * damping,
            self.inductance * self.omega - scale * reactance,
        )
