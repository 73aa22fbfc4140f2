"""`solve` for a spectrum: the cases, their frequencies, and the result."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _cautions, _gaussian
from . import _checks as check
from ._cautions import Estimate
from ._checks import Numbers, quotient
from ._circuit import Circuit, batches
from .body import Body
from .device import Device
from .gains import Gains, realise
from .spectra import Spectrum, widths

_CONTROLS = ("clipped", "tuned", "damping")
_SPACING = 0.015  # the greatest step between frequencies, relative to the frequency
_CROWDED = 0.15  # a frequency with this share of the variance means an unresolved resonance
_DISTORTED = 0.25  # past this share of the power, the distortion is no small correction
_REACTIVE = 2.2  # past this |Im Z_C|/Re Z_C, the clip rings the controller and errors pass 10 %
_TOUCHED = 1.02  # a clip that multiplies the load by less than this hardly acts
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
    rms_stroke: Numbers
    controller_impedance: Numbers
    gains: Gains
    _baseline: Numbers  # the rows of `_Batch.unlimited`, which depend on neither limit nor control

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


def _coverage(body: Body, seas: Spectrum) -> tuple[Numbers, str]:
    """Tell of which seas the table misses notable energy, and say how much."""
    if body.omega is None:
        return False, ""
    body._refuse_floored("peak_period", seas.peak_period)
    nodes, width = _nodes(seas.frequency, _SPACING)
    lost = width * ~usable(body, 2 * np.pi * nodes)
    if not lost.any():
        return False, ""
    # The density is linear between its own frequencies, so the weights fold back onto those.
    place = np.interp(nodes, seas.frequency, np.arange(seas.frequency.size))
    left = np.minimum(place.astype(int), seas.frequency.size - 2)
    folded = np.bincount(
        np.r_[left, left + 1], np.r_[lost * (left + 1 - place), lost * (place - left)]
    )
    share = quotient(seas.density @ folded, (seas.significant_height / 4) ** 2, 0.0)
    most = f"{'up to ' if seas.shape else ''}{100 * np.max(share, initial=0):.1f} %"
    return share > _NOTABLE, (
        f"{most} of the wave energy "
        f"lies outside the body's table ({body.omega[0]:.4g} to {body.omega[-1]:.4g} rad/s) or "
        "where its damping is negative; that energy is left out"
    )


def in_seas(
    device: Device, seas: Spectrum, **more: Numbers
) -> tuple[Circuit, Numbers, tuple[int, ...]]:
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


class _Batch:
    """Some cases' sources across the band, at one spacing of the frequencies."""

    def __init__(self, circuit: Circuit, seas: Spectrum, rows: Numbers, spacing: float) -> None:
        nodes, width = _nodes(seas.frequency, spacing)
        spread = across(circuit, nodes)
        resistance, reactance = np.broadcast_arrays(*spread.source())
        mechanical = spread.mechanical_impedance()
        forcing = seas._at(rows, nodes) * (width * spread.force_amplitude() ** 2)
        rule = "positive where the sea has energy, when the winding has no resistance"
        check.require((resistance > 0) | (forcing == 0), "damping", mechanical.real, rule)
        transfer = spread.coupling**2 / (abs(mechanical) ** 2 + 1e-100)
        # A calm sea has no best controller. It gets that of a faint one, and no power.
        self.calm = ~forcing.any(axis=1)
        variance = np.where(self.calm[:, None], width, forcing) * transfer
        self.circuit = circuit
        self.band = _gaussian.Band(spread.omega, variance, resistance, reactance)

    def _narrow(self, command: Numbers) -> Numbers:
        crowded = command.max(axis=1) > _CROWDED * command.sum(axis=1)
        return _cautions.NARROW * (crowded & ~self.calm)

    def unlimited(self) -> Numbers:
        """Return rows of the three best gains with no limit, R_d and the cautions."""
        ones = np.ones(self.calm.shape)
        gains, _ = _gaussian.best_gains(
            self.band, self.circuit.omega, np.inf * ones, 0 * ones, reactive=True
        )
        current = _gaussian.response(self.band, gains, ones)
        loss = _gaussian.distortion_resistance(self.circuit, self.band, gains)
        return np.stack([*gains, loss, self._narrow(current)])

    def limited(self, limit: Numbers, loss: Numbers, control: Any) -> Numbers:
        """Return rows of power, time at the limit, two deviations, three gains and the cautions.

        `control` is "tuned", "damping" or rows of gains.
        """
        circuit, band, calm = self.circuit, self.band, self.calm
        max_current = np.where(calm, np.inf, limit / circuit.coupling)
        gains, near = control, np.full(limit.shape, np.inf)
        if isinstance(control, str):
            gains, near = _gaussian.best_gains(
                band, circuit.omega, max_current, loss, control == "tuned"
            )
        # A short circuit is the limit of a small resistance: its command is unbounded.
        used = gains.copy()
        used[0] += 1e-12 * loss * ~gains.any(axis=0)
        own = _gaussian.own_resistance(used, circuit.omega)
        y, several = _gaussian.operating_point(band, used, loss / own, max_current, near)
        n = _gaussian.gain(y)
        stretch = _gaussian.stretch(y, loss / own)
        used *= stretch
        command = _gaussian.response(band, used, n)
        total = command.sum(axis=1)

        # The generator's back-EMF is the controller's voltage plus the winding's.
        damping, inductance = used[0] + n * circuit.resistance, used[2] + n * circuit.inductance
        emf = damping[:, None] ** 2 + _gaussian.reactance(band.omega, used[1], inductance) ** 2
        live = ~calm & (limit > 0)
        power, undistorted = _gaussian.power(y, total, used[0], loss), n * used[0] * total
        heavy = undistorted - power > _DISTORTED * abs(undistorted)
        reactive = _gaussian.own_reactance(gains, circuit.omega) > _REACTIVE * own
        reactive &= not isinstance(control, str)  # at its optimum, power is forgiving
        flags = (
            _cautions.SEVERAL_ROOTS * (several & live)
            | _cautions.ACTIVE * (gains < 0).any(axis=0)
            | _cautions.DISTORTED * (live & (heavy | reactive & (stretch > _TOUCHED * n)))
            | self._narrow(command)
        )
        return np.stack(
            [
                np.where(live, power, 0.0),
                np.where(
                    live, _gaussian.time_clipped(y, own, loss, circuit.resistance), 1.0 * ~calm
                ),
                live * circuit.coupling * np.sqrt(total * _gaussian.clipped_variance(y)),
                ~calm * np.sqrt((command * emf) @ band.omega**-2) / circuit.coupling,
                *gains,
                flags,
            ]
        )


def _sweep(
    device: Device, seas: Spectrum, work: Callable[..., Numbers], rows: int, *inputs: Numbers
) -> Numbers:
    """Apply `work` to batches of all the cases, and again at a finer spacing where it is needed."""
    circuit, index, shape = in_seas(device, seas, **{f"input {i}": x for i, x in enumerate(inputs)})
    flat = [np.broadcast_to(values, shape).ravel() for values in inputs]
    table, pending = np.empty((rows, index.size)), np.arange(index.size)
    for spacing in (_SPACING, _SPACING / 16):
        size = max(_ELEMENTS // len(_nodes(seas.frequency, spacing)[0]), 1)
        for part in batches(pending.size, size):
            cases = pending[part]
            batch = _Batch(circuit.take(cases), seas, index[cases], spacing)
            table[:, cases] = work(batch, *(values[cases] for values in flat))
        pending = np.flatnonzero(table[-1].astype(np.uint8) & _cautions.NARROW)
    return table.reshape(rows, *shape)


def solve_seas(
    device: Device, seas: Spectrum, max_force: Numbers, control: Any, baseline: Numbers = None
) -> SeaSolution:
    """A caller that tries many limits in turn passes the `_baseline` of an earlier result."""
    if isinstance(control, str):
        check.choice("control in irregular waves", control, _CONTROLS)
    arrays = control._arrays() if isinstance(control, Gains) else {"control": control}
    check.common_shape(**device._arrays(), seas=seas.peak_period, max_force=max_force, **arrays)
    missed, outside = _coverage(device.body, seas)
    peak = 2 * np.pi / seas.peak_period
    if baseline is None:
        baseline = _sweep(device, seas, _Batch.unlimited, 5)
    *fixed, loss, _ = baseline
    if not isinstance(control, str):
        fixed = list(
            vars(control if isinstance(control, Gains) else realise(control, peak)).values()
        )
    elif control != "clipped":
        fixed = []

    def work(batch: _Batch, limit: Numbers, loss: Numbers, *gains: Numbers) -> Numbers:
        return batch.limited(limit, loss, np.stack(gains) if gains else control)

    power, time, force, stroke, *found, flags = _sweep(
        device, seas, work, 8, max_force, loss, *fixed
    )
    gains = Gains(damping=found[0], stiffness=found[1], inductance=found[2])
    return SeaSolution(
        gains=gains,
        power=power,
        time_at_limit=time,
        rms_force=force,
        rms_stroke=stroke,
        controller_impedance=gains.impedance(peak),
        _flags=flags.astype(np.uint8) | _cautions.OUTSIDE * missed,
        _outside=outside,
        _baseline=baseline,
    )
