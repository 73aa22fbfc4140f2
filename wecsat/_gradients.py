"""Exact derivatives of a `Solution`'s power: the chain rule and the implicit function theorem."""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _checks as check
from . import _harmonics, _linear
from ._checks import Numbers, quotient
from ._circuit import Circuit

if TYPE_CHECKING:
    from .solution import Solution


class Change(NamedTuple):
    """How fast each of the circuit's quantities moves with one parameter."""

    mass: Numbers = 0.0
    stiffness: Numbers = 0.0
    damping: Numbers = 0.0
    coupling: Numbers = 0.0
    resistance: Numbers = 0.0
    inductance: Numbers = 0.0
    force: Numbers = 0.0
    limit: str = ""  # the name of the limit, if the parameter is one

    def mechanical(self, circuit: Circuit, harmonic: int = 1) -> Numbers:
        """Return the change in log Z_m."""
        s = 1j * harmonic * circuit.omega
        change = self.damping + s * self.mass + self.stiffness / s
        return quotient(change, circuit.mechanical_impedance(harmonic), 0)

    def impedance(self, circuit: Circuit, harmonic: int = 1) -> Numbers:
        s = 1j * harmonic * circuit.omega
        motional = circuit.impedance(harmonic) - circuit.resistance - s * circuit.inductance
        relative = 2 * self.coupling / circuit.coupling - self.mechanical(circuit, harmonic)
        return self.resistance + s * self.inductance + motional * relative

    def voltage(self, circuit: Circuit) -> Numbers:
        """Return the change in |V_th|."""
        relative = self.coupling / circuit.coupling - self.mechanical(circuit).real
        direct = self.force * circuit.coupling / abs(circuit.mechanical_impedance())
        return circuit.thevenin()[0] * relative + direct

    def max_current(self, solution: Solution) -> Numbers:
        """Return the change in I_max, where it binds."""
        moved = (self.limit == "force") - solution._peak * self.coupling
        return moved / solution._circuit.coupling


def _change(solution: Solution, parameter: str) -> Change:
    pto, circuit = solution._device.pto, solution._circuit
    gear = pto.gear_ratio
    changes = {f"max_{name}": Change(limit=name) for name in solution._limits} | {
        "wave.amplitude": Change(force=circuit._replace(amplitude=1.0).force_amplitude()),
        "body.mass": Change(mass=1.0),
        "body.added_mass": Change(mass=1.0),
        "body.stiffness": Change(stiffness=1.0),
        "body.damping": Change(damping=1.0),
        "body.excitation": Change(force=circuit.amplitude),
        "pto.gear_ratio": Change(
            mass=2 * gear * pto.inertia,
            stiffness=2 * gear * pto.stiffness,
            damping=2 * gear * pto.damping,
            coupling=pto.torque_constant,
        ),
        "pto.torque_constant": Change(coupling=gear),
        "pto.resistance": Change(resistance=1.0),
        "pto.inductance": Change(inductance=1.0),
        "pto.inertia": Change(mass=gear**2),
        "pto.damping": Change(damping=gear**2),
        "pto.stiffness": Change(stiffness=gear**2),
    }
    return changes[check.choice("parameter", parameter, changes)]


def gradient(solution: Solution, parameter: str) -> Numbers:
    change = _change(solution, parameter)
    name = solution._control if isinstance(solution._control, str) else "own"
    if name == "linear":
        return _best_load(solution, change)
    if name == "scaled":
        return _scaled(solution, change)
    return _clipped(solution, change, name)


def _at_fixed_current(circuit: Circuit, change: Change, current: Numbers) -> Numbers:
    """Return the change in P = ½ |V_th| Re I − ½ Re Z_th |I|² if I stays."""
    loss = change.impedance(circuit).real * abs(current) ** 2
    return (change.voltage(circuit) * current.real - loss) / 2


def _scaled(solution: Solution, change: Change) -> Numbers:
    # With y = z|I|, the loop reads |y Z* + |I| Z| = |V_th| and the power is ½ y |I| Re Z.
    circuit, peak = solution._circuit, solution._peak
    z, dz = circuit.impedance(), change.impedance(circuit)
    y, d_peak = solution.voltage / abs(z), change.max_current(solution)
    loop = np.conj(y * np.conj(z) + peak * z)
    known = (loop * (y * np.conj(dz) + d_peak * z + peak * dz)).real
    dy = quotient(abs(loop) * change.voltage(circuit) - known, (loop * np.conj(z)).real, 0)
    limited = ((dy * peak + y * d_peak) * z.real + y * peak * dz.real) / 2
    free = _at_fixed_current(circuit, change, solution._current)
    return np.where(solution._binds["force"], limited, free)


def _clipped(solution: Solution, change: Change, name: str) -> Numbers:
    # The loop reads |a Z_C + b Z| = |V_th|, and the power is ½ a b Re Z_C − ½ Σ R_n b_n².
    # An optimal Z_C may be held fixed, by the envelope theorem.
    circuit, z_c, a = solution._circuit, solution.controller_impedance, solution._command
    peak, x = solution._peak, solution.limit_ratio
    c, g, h = _harmonics.fundamental(x)
    z, dz = circuit.impedance(), change.impedance(circuit)
    dz_c = np.conj(dz) if name == "clipped" else 0j
    d_peak, b = change.max_current(solution), peak * g
    db_at_fixed_a = _harmonics.SQUARE * c * d_peak
    loop = np.conj(a * z_c + b * z)
    known = (loop * (a * dz_c + db_at_fixed_a * z + b * dz)).real
    da = quotient(abs(loop) * change.voltage(circuit) - known, (loop * (z_c + h * z)).real, 0)
    db = h * da + db_at_fixed_a
    d_fundamental = ((da * b + a * db) * z_c.real + a * b * np.real(dz_c)) / 2

    last = _harmonics.many(circuit)
    weights = _harmonics.resistances(circuit, last)
    moved = [change.impedance(circuit, n).real for n in range(3, last + 3, 2)]
    *explicit, tail = weights
    terms = zip(explicit, _harmonics.overtones(x, last), strict=True)
    cross = sum((weight - tail) * p * q for weight, (p, q, _) in terms) * x * c * c
    # Σ R_n g_n h_n over n ≥ 3, and the same over x. Parseval gives Σ g_n h_n = h_1/x over all n.
    h_over_x = np.where(x < _harmonics.SMALL, _harmonics.SQUARE / 3 * x * x, quotient(h, x, 0))
    slope = _harmonics.SQUARE**2 * cross + tail * (h_over_x - g * h)
    d_loss = (
        peak * peak * _harmonics.weighted_overtones(x, c, g, h, moved) / 2
        + peak * d_peak * _harmonics.weighted_overtones(x, c, g, h, weights)
        + slope * (peak * da - a * d_peak)
    )
    return d_fundamental - d_loss


def _best_load(solution: Solution, change: Change) -> Numbers:
    # The envelope theorem: hold I, and charge each binding disc's retreat at its multiplier.
    circuit, current = solution._circuit, solution._current
    voltage, resistance, _ = circuit.thevenin()
    z, dz, dv = circuit.impedance(), change.impedance(circuit), change.voltage(circuit)
    d_log_mechanical, d_log_coupling = (
        change.mechanical(circuit),
        change.coupling / circuit.coupling,
    )
    mechanical = circuit.mechanical_impedance()
    d_held = (
        (dv + voltage * (d_log_mechanical - 2 * d_log_coupling)) * mechanical / circuit.coupling**2
    )
    motion = d_held, d_log_mechanical.real - d_log_coupling
    moves = {  # each disc's centre, and the logarithm of its radius
        "force": (0j, -d_log_coupling),
        "stroke": motion,
        "velocity": motion,
        "voltage": ((dv - voltage * dz / z) / z, -(dz / z).real),
    }
    pull = voltage / 2 - resistance * current  # the gradient of power in the plane of I
    unit = _linear.discs(circuit, dict.fromkeys(solution._limits, 1.0))
    normal, advance = {}, {}
    for name, (centre, per_limit) in unit.items():
        offset, (d_centre, d_log_radius) = current - centre, moves[name]
        point = abs(offset) <= 1e-12 * abs(centre)  # a zero limit yields wherever power pulls
        normal[name] = np.exp(1j * np.angle(np.where(point, pull, offset)))
        advance[name] = (np.conj(normal[name]) * d_centre).real + abs(offset) * d_log_radius
        advance[name] = advance[name] + (change.limit == name) * per_limit

    gain: Numbers = 0.0
    for name, binds in solution._binds.items():
        gain = np.where(binds, abs(pull) * advance[name], gain)
    for one, other in combinations(unit, 2):
        turn = (np.conj(normal[one]) * normal[other]).imag
        both = (np.conj(pull) * (normal[other] * advance[one] - normal[one] * advance[other])).imag
        corner = solution._binds[one] & solution._binds[other] & (abs(turn) > 1e-9)
        gain = np.where(corner, quotient(both, turn, 0), gain)
    return _at_fixed_current(circuit, change, current) + gain
