"""`solve` for a spectrum: the cases, their frequencies, and the result."""

import warnings
from math import prod
from typing import Any

import numpy as np

from . import _cautions, _gaussian
from . import _checks as check
from ._cautions import Estimate
from ._checks import AccuracyWarning, Numbers, quotient
from ._circuit import Circuit, batches, flatten
from .body import Body
from .device import Device
from .gains import Gains, realise
from .spectra import Spectrum, widths

_CONTROLS = ("clipped", "tuned", "damping")
_SPACING = 0.015  # the greatest step between frequencies, relative to the frequency
_CROWDED = 0.15  # a frequency with this share of the variance means an unresolved resonance
_NOTABLE = 0.01  # the share of a sea's energy that may lie outside the body's table in silence
_ELEMENTS = 100_000  # cases times frequencies in a batch


class SeaSolution(Estimate):
    """A controller's statistics in irregular waves. Each value has the shape of the cases.

    Attributes
    ----------
    power
        Mean electrical power, in W.
    time_at_limit
        The share of time for which the force is clipped, from 0 to 1.
    rms_force, rms_stroke
        Standard deviations of the generator's force (N) and the body's position (m).
    gains
        The controller's `Gains`.
    controller_impedance
        Z_C at the spectrum's peak, in Ω.
    """

    power: Numbers
    time_at_limit: Numbers
    rms_force: Numbers
    gains: Gains

    _ROWS = (
        ("power", "W"),
        ("time_at_limit", ""),
        ("rms_force", "N"),
        ("rms_stroke", "m"),
        ("controller_impedance", "Ω"),
        ("reliable", ""),
    )


def _nodes(frequency: Numbers, spacing: float) -> tuple[Numbers, Numbers]:
    """Subdivide a spectrum's frequencies. Return them and their weights, without zero."""
    parts = np.ceil(np.diff(frequency) / frequency[1:] / spacing).astype(int)
    nodes = np.interp(np.arange(parts.sum() + 1), np.r_[0, parts.cumsum()], frequency)
    return nodes[nodes > 0], widths(nodes)[nodes > 0]


def usable(body: Body | None, omega: Numbers) -> Numbers:
    """Tell where a spectrum may excite the body: inside its table, and off the floored rows."""
    return np.True_ if body is None else body._covers(omega) & ~body._is_floored(omega)


def check_coverage(body: Body, seas: Spectrum) -> None:
    """Refuse a sea that peaks on floored damping, and warn of energy that the table misses."""
    if body.omega is None:
        return
    body._refuse_floored("peak_period", seas.peak_period)
    nodes, width = _nodes(seas.frequency, _SPACING)
    lost = width * ~usable(body, 2 * np.pi * nodes)
    if not lost.any():
        return
    # The density is linear between its own frequencies, so the weights fold back onto those.
    place = np.interp(nodes, seas.frequency, np.arange(seas.frequency.size))
    left = np.minimum(place.astype(int), seas.frequency.size - 2)
    folded = np.bincount(np.r_[left, left + 1], np.r_[lost * (left + 1 - place), lost * (place - left)])
    share = quotient(seas.density @ folded, (seas.significant_height / 4) ** 2, 0.0)
    if np.any(share > _NOTABLE):
        which = f"in {np.sum(share > _NOTABLE):,} of {share.size:,} seas, up to " if seas.shape else ""
        warnings.warn(
            f"{which}{100 * np.max(share):.1f} % of the wave energy lies outside the body's table "
            f"({body.omega[0]:.4g} to {body.omega[-1]:.4g} rad/s) or where its damping is "
            "negative; that energy is left out",
            AccuracyWarning,
            stacklevel=3,
        )


def in_seas(device: Device, seas: Spectrum, **more: Numbers) -> tuple[Circuit, Numbers, tuple[int, ...]]:
    """Return the flat circuits at each sea's peak, each case's sea, and the shape of the cases."""
    index = np.arange(seas.peak_period.size).reshape(seas.shape)
    shape = check.common_shape(**device._arrays(), seas=index, **more)
    circuit = Circuit.of(device, 2 * np.pi / seas.peak_period, 1.0)
    return circuit.flat(shape), np.broadcast_to(index, shape).ravel(), shape


def across(circuit: Circuit, frequency: Numbers) -> Circuit:
    """Give a batch of circuits a last axis of frequencies, with unit waves where they act."""
    omega = 2 * np.pi * frequency
    columns = circuit.map(lambda values: values[:, None])
    return columns._replace(omega=omega, amplitude=1.0 * usable(circuit.table, omega))


def _solve_batch(
    circuit: Circuit, seas: Spectrum, rows: Numbers, limit: Numbers, control: Any, spacing: float
) -> Numbers:
    """Return rows of power, time at the limit, two deviations, three gains and the cautions."""
    nodes, width = _nodes(seas.frequency, spacing)
    spread = across(circuit, nodes)
    resistance, reactance = np.broadcast_arrays(*spread.source())
    mechanical = spread.mechanical_impedance()
    forcing = seas._at(rows, nodes) * (width * spread.force_amplitude() ** 2)
    rule = "positive where the sea has energy, when the winding has no resistance"
    check.require((resistance > 0) | (forcing == 0), "damping", mechanical.real, rule)
    transfer = spread.coupling**2 / (abs(mechanical) ** 2 + 1e-100)
    calm = ~forcing.any(axis=1)
    # A calm sea has no best controller. It gets that of a faint one, and no power.
    variance = np.where(calm[:, None], width, forcing) * transfer
    band = _gaussian.Band(spread.omega, variance, resistance, reactance)
    winding = np.broadcast_to(circuit.resistance, limit.shape)
    max_current = np.where(calm, np.inf, limit / circuit.coupling)

    gains, near = control, np.full(limit.shape, np.inf)
    if isinstance(control, str):
        designed_for = near if control == "clipped" else max_current
        gains, near = _gaussian.best_gains(band, designed_for, winding, control != "damping")
    # A short circuit is the limit of a small resistance: its command is unbounded.
    nonzero = gains + [[1e-12], [0], [0]] * ~gains.any(axis=0) * resistance.max(axis=-1)
    y, several = _gaussian.operating_point(band, nonzero, max_current, near)
    n = _gaussian.gain(y)
    command = _gaussian.response(band, nonzero, n)
    total = command.sum(axis=1)

    # The generator's back-EMF is the controller's voltage plus the winding's.
    omega = spread.omega
    emf = (nonzero[0] + n * winding)[:, None] ** 2 + (
        (nonzero[2] + n * circuit.inductance)[:, None] * omega - nonzero[1][:, None] / omega
    ) ** 2
    live = ~calm & (limit > 0)
    flags = (
        _cautions.SEVERAL_ROOTS * (several & live)
        | _cautions.ACTIVE * (gains < 0).any(axis=0)
        | _cautions.NARROW * ((command.max(axis=1) > _CROWDED * total) & ~calm)
    )
    return np.stack(
        [
            np.where(live, _gaussian.power(y, total, nonzero[0], winding), 0.0),
            np.where(live, _gaussian.time_clipped(y), 1.0 * ~calm),
            live * circuit.coupling * np.sqrt(total * _gaussian.clipped_variance(y)),
            ~calm * np.sqrt((command * emf) @ omega**-2) / circuit.coupling,
            *gains,
            flags,
        ]
    )


def solve_seas(device: Device, seas: Spectrum, max_force: Numbers, control: Any) -> SeaSolution:
    arrays = control._arrays() if isinstance(control, Gains) else {"control": control}
    circuit, index, shape = in_seas(device, seas, max_force=max_force, **arrays)
    peak = 2 * np.pi / seas.peak_period
    if isinstance(control, str):
        check.choice("control in irregular waves", control, _CONTROLS)
    else:
        own = control if isinstance(control, Gains) else realise(control, peak)
        control = np.stack([np.broadcast_to(x, shape).ravel() for x in vars(own).values()])

    limit = np.broadcast_to(flatten(max_force, shape), prod(shape))
    columns, pending = np.empty((8, limit.size)), np.arange(limit.size)
    for spacing in (_SPACING, _SPACING / 16):
        size = max(_ELEMENTS // len(_nodes(seas.frequency, spacing)[0]), 1)
        for batch in batches(pending.size, size):
            cases = pending[batch]
            law = control if isinstance(control, str) else control[:, cases]
            part = circuit.take(cases), seas, index[cases], limit[cases]
            columns[:, cases] = _solve_batch(*part, law, spacing)
        pending = np.flatnonzero(columns[-1].astype(np.uint8) & _cautions.NARROW)

    power, time, force, stroke, damping, stiffness, inductance, flags = columns.reshape(8, *shape)
    gains = Gains(damping=damping, stiffness=stiffness, inductance=inductance)
    return SeaSolution(
        gains=gains,
        power=power,
        time_at_limit=time,
        rms_force=force,
        rms_stroke=stroke,
        controller_impedance=gains.impedance(peak),
        _flags=flags.astype(np.uint8),
    )
