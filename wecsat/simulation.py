"""`simulate`: the nonlinear closed loop in the time domain, started from rest."""

import warnings
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

import numpy as np

from . import _checks as check
from . import _radiation, irregular
from ._checks import AccuracyWarning, Numbers, quotient
from ._circuit import Circuit, batches
from ._display import Tabular
from ._loop import COMMAND, CURRENT, POSITION, VELOCITY, VOLTAGE, Loop
from .control import solve
from .device import Device, in_wave
from .gains import Gains
from .spectra import Spectrum
from .waves import RegularWave

_RAMP = 4  # periods over which the wave grows from calm
_STEADY = 1e-6  # the relative change from one period to the next that counts as none
_PATIENCE = 3  # seconds before the progress bar shows
_BLOCK = 512  # steps between looks at an irregular run
_ELEMENTS = 4_000_000  # numbers in a batch's largest array
_WAVEFORMS = {
    "position": POSITION,
    "velocity": VELOCITY,
    "current": CURRENT,
    "voltage": VOLTAGE,
    "command": COMMAND,
}
_STATUS = np.array(["settled", "unsettled", "unstable"])
_SETTLED, _UNSETTLED, _UNSTABLE = range(3)


class Simulation(Tabular):
    """The closed loop's steady behaviour. A case that is not `settled` has NaN for every number.

    Waveforms run along their last axis: one period of a regular wave, whose crest passes at
    whole periods, or the first realisation of a sea.

    Attributes
    ----------
    status
        "settled", "unsettled" or "unstable".
    power, standard_error
        Mean electrical power and its standard error over the realisations, in W. The error is
        zero in a regular wave.
    wave_power, radiated_power, drivetrain_loss, winding_loss
        The mean work rate of the wave's force, and the three ways it is lost, in W. The first
        less the others is `power`.
    peak_force, stroke
        The greatest generator force (N), and half the body's greatest travel (m).
    time_at_limit
        The share of time for which the force is clipped.
    time, position, velocity, force, current, voltage, command
        Waveforms, in s, m, m/s, N, A, V and A. `command` is I_temp.
    """

    power: Numbers
    status: Numbers

    _ROWS = (
        ("status", ""),
        ("power", "W"),
        ("standard_error", "W"),
        ("peak_force", "N"),
        ("stroke", "m"),
        ("time_at_limit", ""),
    )

    @cached_property
    def settled(self) -> Numbers:
        """True for each case that reached a steady state."""
        return np.asarray(self.status == "settled")[()]


class _Cases(NamedTuple):
    circuit: Circuit
    memory: _radiation.Memory
    gains: Numbers
    limit: Numbers  # I_max

    def take(self, index: Numbers) -> "_Cases":
        return _Cases(
            self.circuit.take(index), self.memory, self.gains[:, index], self.limit[index]
        )

    @property
    def states(self) -> int:
        return 6 + 2 * len(self.memory.strength)

    def loop(self, step: Numbers, omega: Numbers, weight: Numbers) -> Loop:
        """Build the loop, with a constant mass and damping that mend the radiation fit.

        They cancel its mean error over the frequencies `omega`, weighted by `weight`.
        """
        circuit = self.circuit
        if circuit.table is not None:
            added_mass, damping = circuit.table._radiation(omega)
            error = damping + 1j * omega * added_mass - self.memory.impedance(omega)
            circuit = circuit._replace(
                mass=circuit.mass + self.memory.mass + (weight * error.imag / omega).sum(axis=-1),
                damping=circuit.damping + self.memory.damping + (weight * error.real).sum(axis=-1),
            )
        return Loop.of(circuit, self.memory, self.gains, self.limit, step)

    def unstable(self, loop: Loop) -> Numbers:
        return loop.poles.real.max(axis=1) > 1e-7 * self.circuit.omega

    def sums(self, loop: Loop, y: Numbers, force: Numbers) -> Numbers:
        """Return the sums over steps of the powers and of time clipped, by case and run."""
        velocity, current = y[:, :, VELOCITY], y[:, :, CURRENT]
        friction, resistance = (
            np.reshape(x, (-1, 1, 1)) for x in (self.circuit.friction, self.circuit.resistance)
        )
        drag = np.einsum("cs,cksr->ckr", loop.drag, y)
        terms = (
            y[:, :, VOLTAGE] * current,
            force * velocity,
            (drag - friction * velocity) * velocity,
            friction * velocity**2,
            resistance * current**2,
            abs(y[:, :, COMMAND]) > loop.limit[:, None] * (1 + 1e-5),
        )
        return np.stack([term.sum(axis=1) for term in terms])


def _ramp(periods: Numbers) -> Numbers:
    return np.sin(np.pi / 2 * np.minimum(periods / _RAMP, 1)) ** 2


def _summary(
    cases: _Cases, loop: Loop, status: Numbers, means: Numbers, reach: Numbers, waves: Numbers
) -> dict[str, Numbers]:
    """Name a batch's results. `reach` holds the least and greatest position, and greatest current."""
    runs = means.shape[-1]
    latched = ~loop.well_posed & means[-1].any(axis=1)
    status = np.where(latched | ~np.isfinite(means).all(axis=(0, 2)), _UNSTABLE, status)
    valid = np.where(status == _SETTLED, 1.0, np.nan)
    means, reach, waves = means * valid[:, None], reach * valid, waves * valid[:, None, None]
    names = (
        "power",
        "wave_power",
        "radiated_power",
        "drivetrain_loss",
        "winding_loss",
        "time_at_limit",
    )
    coupling = np.broadcast_to(cases.circuit.coupling, valid.shape)
    return {
        "status": _STATUS[status],
        **dict(zip(names, means.mean(axis=-1), strict=True)),
        "standard_error": means[0].std(axis=-1) / np.sqrt(max(runs - 1, 1)),
        "peak_force": reach[2] * coupling,
        "stroke": (reach[1] - reach[0]) / 2,
        **{name: waves[:, :, state] for name, state in _WAVEFORMS.items()},
        "force": waves[:, :, CURRENT] * coupling[:, None],
    }


def _reach(y: Numbers) -> Numbers:
    position, axes = y[:, :, POSITION], (1, 2)
    return np.stack([position.min(axes), position.max(axes), abs(y[:, :, CURRENT]).max(axes)])


def _regular(cases: _Cases, steps: int, max_periods: int, bar: Any) -> dict[str, Numbers]:
    size = len(cases.limit)
    omega = np.broadcast_to(cases.circuit.omega, size)
    step = 2 * np.pi / omega / steps
    loop = cases.loop(step, omega[:, None], 1.0)
    turns = np.arange(steps) / steps
    force = (
        np.broadcast_to(cases.circuit.force(), size)[:, None] * np.exp(2j * np.pi * turns)
    ).real
    force = force[:, :, None]

    status = np.where(cases.unstable(loop), _UNSTABLE, _UNSETTLED)
    last = np.zeros((size, steps, cases.states, 1))
    rows = np.flatnonzero(status == _UNSETTLED)
    for period in range(max_periods):
        if not rows.size:
            break
        before = last[rows]
        y = loop.take(rows).advance(before[:, -2:], force[rows] * _ramp(period + turns)[:, None])
        last[rows] = y
        watched = np.s_[:, :, [VELOCITY, COMMAND], 0]
        change, scale = abs(y[watched] - before[watched]).max(axis=1), abs(y[watched]).max(axis=1)
        status[rows[(change <= _STEADY * scale).all(axis=1) & (period > _RAMP)]] = _SETTLED
        status[rows[~(scale < 1e100).all(axis=1)]] = _UNSTABLE
        going = status[rows] == _UNSETTLED
        rows = rows[going]
        bar.update(int(np.sum(~going)))
    bar.update(rows.size)
    means = cases.sums(loop, last, force) / steps
    result = _summary(cases, loop, status, means, _reach(last), last[:, :, : COMMAND + 1, 0])
    return result | {"time": step[:, None] * np.arange(steps)}


def _realisations(
    cases: _Cases, seas: Spectrum, rows: Numbers, duration: float, steps: int, phases: Numbers
) -> tuple[Loop, Numbers]:
    """Return the loop, and wave forces that repeat after `duration`, by case, step and run."""
    frequency = np.arange(1, len(phases) + 1) / duration
    spread = irregular.across(cases.circuit, frequency)
    amplitude = np.sqrt(2 * seas._at(rows, frequency) / duration) * spread.force()
    lines = np.pad(amplitude[:, :, None] * np.exp(1j * phases), ((0, 0), (1, 0), (0, 0)))

    # The spectrum of the velocity with no clip says where the radiation fit matters.
    damping, stiffness, inductance = cases.gains[:, :, None]
    s = 1j * spread.omega
    electrical = damping + spread.resistance + s * (inductance + spread.inductance) + stiffness / s
    weight = abs(amplitude / (spread.mechanical_impedance() + spread.coupling**2 / electrical)) ** 2
    weight = quotient(weight, weight.sum(axis=1, keepdims=True), 0.0)
    loop = cases.loop(np.full(len(rows), duration / steps), spread.omega, weight)
    if spread.table is not None:
        _check_fit(cases.memory, spread, electrical, weight)
    return loop, np.fft.irfft(lines, steps, axis=1) * (steps / 2)


def _check_fit(
    memory: _radiation.Memory, spread: Circuit, electrical: Numbers, weight: Numbers
) -> None:
    assert spread.table is not None
    added_mass, damping = spread.table._radiation(spread.omega)
    error = damping + 1j * spread.omega * added_mass - memory.impedance(spread.omega)
    mended = (weight * error.real).sum(axis=1, keepdims=True) + 1j * spread.omega * (
        weight * error.imag / spread.omega
    ).sum(axis=1, keepdims=True)
    exact = spread.mechanical_impedance() + spread.coupling**2 / electrical
    worst = abs((weight * (abs(exact / (exact - error + mended)) ** 2 - 1)).sum(axis=1)).max()
    if worst > 0.01:
        warnings.warn(
            f"no causal model fits the body's added mass and damping well: the simulated motion "
            f"may be off by {100 * worst:.1f} % in variance",
            AccuracyWarning,
            stacklevel=5,
        )


def _irregular(
    cases: _Cases, loop: Loop, force: Numbers, duration: float, bar: Any
) -> dict[str, Numbers]:
    size, steps, runs = force.shape
    step = duration / steps
    period = np.broadcast_to(2 * np.pi / cases.circuit.omega, size)
    # A pole this slow is a drift or an offset, which the waves do not excite.
    ringing = abs(loop.poles) * period[:, None] > 0.5
    decay = np.where(ringing, -loop.poles.real, np.inf).min(axis=1)
    needed = 30 * period + 7 / np.maximum(decay, 1e-300)
    status = np.where(needed > 30 * period + duration, _UNSETTLED, _SETTLED)
    status = np.where(cases.unstable(loop), _UNSTABLE, status)

    # The record repeats, so its own end serves to warm the loop up.
    state, warm = loop.rest(runs), int(needed[status == _SETTLED].max(initial=0) / step)
    for block in batches(warm, _BLOCK):
        k = np.arange(block.start, block.stop)
        ramp = _ramp(k * step / period[:, None])[:, :, None]
        y = loop.advance(state, force[:, (k - warm) % steps] * ramp)
        state = np.concatenate([state, y[:, -2:]], axis=1)[:, -2:]
    sums, reaches, waves = 0.0, [], []
    for block in batches(steps, _BLOCK):
        y = loop.advance(state, force[:, block])
        state, sums = y[:, -2:], sums + cases.sums(loop, y, force[:, block])
        reaches.append(_reach(y))
        waves.append(y[:, ::4, : COMMAND + 1, 0].copy())
        bar.update(size * y.shape[1] / steps)
    reach = np.vstack([np.min(reaches, axis=0)[:1], np.max(reaches, axis=0)[1:]])
    result = _summary(cases, loop, status, sums / steps, reach, np.concatenate(waves, axis=1))
    return result | {"time": np.broadcast_to(np.arange(0, steps, 4) * step, result["force"].shape)}


def _progress(total: int, shown: bool) -> Any:
    from tqdm.auto import tqdm  # imported here because it loads ipywidgets in a notebook

    layout = "simulating {percentage:3.0f} % {bar} {elapsed}, {remaining} to go"
    hidden: dict[str, Any] = {} if shown else {"disable": True}
    # The half case of slack keeps rounding from carrying the bar past its end.
    return tqdm(
        total=total + 0.5, delay=_PATIENCE, leave=False, bar_format=layout, miniters=0, **hidden
    )


def simulate(
    device: Device,
    wave: RegularWave | Spectrum,
    *,
    max_force: Numbers = None,
    control: str | Gains | Numbers = "tuned",
    steps: int | None = None,
    max_periods: int = 1000,
    duration: float = 1800.0,
    realisations: int = 8,
    seed: int = 0,
    progress: bool = True,
    warn: bool = True,
) -> Simulation:
    """Run the nonlinear closed loop from rest, and report its steady behaviour.

    It takes the controller's gains from `solve`, and nothing else.

    Parameters
    ----------
    device, wave, max_force, control
        As in `solve`.
    steps
        Time steps in a period: by default 512 for a regular wave, and 96 for a sea, in the
        shorter of its peak period and the body's natural period.
    max_periods
        How long a regular wave may take to settle.
    duration, realisations, seed
        For a sea: the length of each record (s), how many there are, and the seed of their
        random phases. Every case sees the same phases.
    progress
        Whether to show a progress bar once a run has lasted three seconds.
    warn
        Whether to raise an `AccuracyWarning` if some case does not settle.
    """
    steps = None if steps is None else check.count("steps", steps, least=16)
    max_periods = check.count("max_periods", max_periods)
    runs, seed = (
        check.count("realisations", realisations, least=2),
        check.count("seed", seed, least=0),
    )
    if np.ndim(check.positive("duration", duration)):
        raise ValueError(f"duration must be one number; got {duration}")
    design = solve(device, wave, max_force=max_force, control=control, warn=False)
    shape, limit = np.shape(design.power), check.limit("max_force", max_force)
    if not prod(shape):
        raise ValueError(f"there is nothing to simulate: the cases have shape {shape}")
    if isinstance(wave, Spectrum):
        circuit, index, _ = irregular.in_seas(device, wave, cases=design.power)
    else:
        circuit = in_wave(device, wave)[0].flat(shape)
    gains = np.stack([np.broadcast_to(x, shape).ravel() for x in vars(design.gains).values()])
    # An open or a short circuit becomes an extreme resistance, which has the same effect.
    scale = abs(circuit.impedance())
    gains[0] = np.where(gains.any(axis=0), np.minimum(gains[0], 1e12 * scale), 1e-12 * scale)
    memory = _radiation.NO_MEMORY if circuit.table is None else _radiation.fit(device.body)
    limit = np.broadcast_to(limit, shape).ravel()
    cases = _Cases(circuit, memory, gains, limit / circuit.coupling)

    parts = []
    with _progress(limit.size, progress) as bar, np.errstate(over="ignore", invalid="ignore"):
        if isinstance(wave, Spectrum):
            slowest = np.max(wave.peak_period)
            check.require(
                duration >= 10 * slowest,
                "duration",
                duration,
                f"at least ten peak periods, {10 * slowest:.4g} s",
            )
            fastest = np.max(
                np.maximum(
                    circuit.omega, np.sqrt(circuit.stiffness / (circuit.mass + max(memory.mass, 0)))
                )
            )
            total = _BLOCK * int(np.ceil(duration * fastest / (2 * np.pi) * (steps or 96) / _BLOCK))
            lines = max(min(int(wave.frequency[-1] * duration), total // 2 - 1), 1)
            phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, (lines, runs))
            for batch in batches(limit.size, max(4 * _ELEMENTS // (total * runs), 1)):
                part = cases.take(batch)
                loop, force = _realisations(part, wave, index[batch], duration, total, phases)
                parts.append(_irregular(part, loop, force, duration, bar))
        else:
            steps = steps or 512
            for batch in batches(limit.size, max(_ELEMENTS // (steps * cases.states), 1)):
                parts.append(_regular(cases.take(batch), steps, max_periods, bar))

    joined = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    joined["peak_force"] = np.minimum(joined["peak_force"], limit)  # undo rounding in I·K_t G
    joined["force"] = np.clip(joined["force"], -limit[:, None], limit[:, None])
    result = Simulation(**{name: x.reshape(shape + x.shape[1:]) for name, x in joined.items()})
    if warn and not result.settled.all():
        counts = {name: np.sum(joined["status"] == name) for name in _STATUS[1:]}
        listing = " and ".join(f"{name} in {count:,}" for name, count in counts.items() if count)
        message = f"the loop is {listing} of {limit.size:,} cases, whose values are NaN"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return result
