"""The linear controls, which keep the current sinusoidal, for one batch of cases.

Current, voltage and velocity are each affine in the current phasor I, so a limit on any of them
is a disc in the plane of I. Power falls with the distance from the matched current.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from . import _cautions, mismatch
from ._checks import Numbers, quotient
from ._circuit import Circuit

_ROUNDING = 1e-12


class Disc(NamedTuple):
    centre: Numbers
    radius: Numbers

    def overshoot(self, current: Numbers) -> Numbers:
        return abs(current - self.centre) - self.radius


def discs(circuit: Circuit, limits: dict[str, Numbers]) -> dict[str, Disc]:
    """Return the disc that each limit allows, in a frame in which V_th is real."""
    voltage, resistance, reactance = circuit.thevenin()
    impedance, mechanical = resistance + 1j * reactance, circuit.mechanical_impedance()
    held = voltage * mechanical / circuit.coupling**2  # the current that holds the body still
    per_speed = abs(mechanical) / circuit.coupling
    centre_and_scale = {
        "force": (0j, 1 / circuit.coupling),
        "stroke": (held, circuit.omega * per_speed),
        "velocity": (held, per_speed),
        "voltage": (voltage / impedance, 1 / abs(impedance)),
    }
    return {
        name: Disc(centre, limits[name] * scale)
        for name, (centre, scale) in centre_and_scale.items()
        if name in limits
    }


def _crossings(one: Disc, other: Disc) -> list[Numbers]:
    """Return the points where two circles cross. Where they do not, the points fail a limit."""
    if np.any(one.radius > other.radius):  # measure from the smaller, which needs the digits
        swap = one.radius > other.radius
        one, other = (
            Disc(*(np.where(swap, b, a) for a, b in zip(*pair, strict=True)))
            for pair in ((one, other), (other, one))
        )
    gap = abs(other.centre - one.centre)
    direction = quotient(other.centre - one.centre, gap, 0)
    along = quotient((gap - other.radius) * (gap + other.radius) + one.radius**2, 2 * gap, 0)
    across = np.sqrt(np.maximum(one.radius**2 - along**2, 0))
    return [one.centre + direction * (along + side * across) for side in (1j, -1j)]


def nearest(matched: Numbers, allowed: list[Disc]) -> Numbers:
    """Return the point of all the discs that is nearest `matched`, or NaN if they share none."""
    scale = matched + sum(abs(centre) for centre, _ in allowed)
    allowed = [Disc(centre, np.minimum(radius, 4 * scale)) for centre, radius in allowed]
    candidates = [
        centre + (matched - centre) * np.minimum(quotient(radius, abs(matched - centre), 1), 1)
        for centre, radius in allowed
    ]
    for pair in combinations(allowed, 2):
        candidates += _crossings(*pair)
    best: Numbers = complex(np.nan, np.nan)
    distance: Numbers = np.inf
    for current in candidates:
        better = abs(current - matched) < distance
        for disc in allowed:
            better = better & (
                disc.overshoot(current) <= _ROUNDING * (abs(disc.centre) + disc.radius)
            )
        best, distance = (
            np.where(better, current, best),
            np.where(better, abs(current - matched), distance),
        )
    return best


def solve_batch(circuit: Circuit, limits: dict[str, Numbers], control: str) -> tuple[Numbers, ...]:
    """Return power, |I|, Z_C and cautions for the control "linear" or "scaled"."""
    voltage, resistance, reactance = circuit.thevenin()
    impedance, matched = resistance + 1j * reactance, voltage / (2 * resistance)
    if control == "linear":
        current = nearest(matched, list(discs(circuit, limits).values()))
    else:
        alpha = reactance / resistance
        ratio = np.minimum(quotient(limits["force"] / circuit.coupling, matched, 1), 1)
        turn = 1 - 1j * alpha * mismatch.scaled_load(ratio, alpha)
        current = matched * ratio * abs(turn) / turn
    infeasible = np.isnan(current)
    with np.errstate(invalid="ignore"):  # dividing by the NaN of an infeasible case
        load = quotient(voltage, current, np.inf) - np.where(current == 0, 0, impedance)
    controller = np.where(voltage == 0, np.conj(impedance), load)
    power = (voltage * current.real - resistance * abs(current) ** 2) / 2
    active = controller.real < -1e-9 * abs(impedance)
    return (
        power,
        abs(current),
        controller,
        _cautions.INFEASIBLE * infeasible | _cautions.ACTIVE * active,
    )
