"""Run loops through seeded records of an irregular sea."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._checks import AccuracyWarning, Numbers, quotient, require
from .._circuit import batches
from ..irregular import across
from ..spectra import Spectrum
from .cases import ELEMENTS, SETTLED, UNSETTLED, UNSTABLE, Cases, extremes, ramp, summary
from .loop import COMMAND, Loop

_BLOCK = 512  # steps between looks at a run


def run(
    cases: Cases,
    seas: Spectrum,
    rows: Numbers,
    steps: int,
    duration: float,
    runs: int,
    seed: int,
    bar: Any,
) -> Iterator[dict[str, Numbers]]:
    """`rows` is each case's sea, and `steps` the time steps in the shortest period of interest."""
    shortest = 10 * np.max(seas.peak_period)
    require(
        duration >= shortest, "duration", duration, f"at least ten peak periods, {shortest:.4g} s"
    )
    circuit = cases.circuit
    natural = np.sqrt(circuit.stiffness / (circuit.mass + max(cases.memory.mass, 0)))
    periods = duration * max(np.max(circuit.omega), np.max(natural)) / (2 * np.pi)
    total = _BLOCK * int(np.ceil(periods * steps / _BLOCK))
    lines = max(min(round(seas.frequency[-1] * duration), total // 2 - 1), 1)
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, (lines, runs))
    largest = runs * max(total // 4, _BLOCK * cases.states)
    for batch in batches(rows.size, max(ELEMENTS // largest, 1)):
        part = cases.take(batch)
        loop, force = _realisations(part, seas, rows[batch], duration, total, phases)
        yield _play(part, loop, force, duration, bar)


def _realisations(
    cases: Cases, seas: Spectrum, rows: Numbers, duration: float, steps: int, phases: Numbers
) -> tuple[Loop, Numbers]:
    """Return the loop, and wave forces that repeat after `duration`, by case, step and run."""
    frequency = np.arange(1, len(phases) + 1) / duration
    spread = across(cases.circuit, frequency)
    variance = seas._between(rows, (np.arange(len(phases) + 1) + 0.5) / duration)
    amplitude = np.sqrt(2 * variance) * spread.force()
    lines = np.pad(amplitude[:, :, None] * np.exp(1j * phases), ((0, 0), (1, 0), (0, 0)))

    # The spectrum of the velocity with no clip says where the radiation fit matters.
    damping, stiffness, inductance = cases.gains[:, :, None]
    s = 1j * spread.omega
    electrical = damping + spread.resistance + s * (inductance + spread.inductance) + stiffness / s
    loaded = spread.mechanical_impedance() + spread.coupling**2 / electrical
    weight = abs(amplitude / loaded) ** 2
    weight = quotient(weight, weight.sum(axis=1, keepdims=True), 0.0)
    if spread.table is not None:
        misfit = cases.memory.mend(spread.table, spread.omega, weight)[2]
        worst = abs((weight * (abs(loaded / (loaded - misfit)) ** 2 - 1)).sum(axis=1)).max()
        if worst > 0.01:
            warnings.warn(
                "no causal model fits the body's added mass and damping well: the simulated "
                f"motion may be off by {100 * worst:.1f} % in variance",
                AccuracyWarning,
                stacklevel=4,
            )
    loop = cases.loop(np.full(len(rows), duration / steps), spread.omega, weight)
    return loop, np.fft.irfft(lines, steps, axis=1) * (steps / 2)


def _play(
    cases: Cases, loop: Loop, force: Numbers, duration: float, bar: Any
) -> dict[str, Numbers]:
    size, steps, runs = force.shape
    step = duration / steps
    period = np.broadcast_to(2 * np.pi / cases.circuit.omega, size)
    # A pole this slow is a drift or an offset, which the waves do not excite.
    ringing = abs(loop.poles) * period[:, None] > 0.5
    decay = np.where(ringing, -loop.poles.real, np.inf).min(axis=1)
    # A record shorter than the ringing has lines too far apart to resolve the resonance.
    least = 7 / np.maximum(decay, 1e-300)
    needed = 30 * period + least
    status = np.where(least > duration, UNSETTLED, SETTLED)
    status = np.where(cases.unstable(loop), UNSTABLE, status)

    # The record repeats, so its own end serves to warm the loop up.
    state, warm = loop.rest(runs), int(needed[status == SETTLED].max(initial=0) / step)
    for block in batches(warm, _BLOCK):
        k = np.arange(block.start, block.stop)
        growth = ramp(k * step / period[:, None])[:, :, None]
        y = loop.advance(state, force[:, (k - warm) % steps] * growth)
        state = np.concatenate([state, y[:, -2:]], axis=1)[:, -2:]
    sums, reaches, waves = 0.0, [], []
    for block in batches(steps, _BLOCK):
        y = loop.advance(state, force[:, block])
        state, sums = y[:, -2:], sums + cases.sums(loop, y, force[:, block])
        reaches.append(extremes(y))
        waves.append(y[:, ::4, : COMMAND + 1, 0].copy())
        bar.update(size * y.shape[1] / steps)
    # A controller with a negative gain can run away behind the clip while the current stays put.
    runaway = abs(state[:, -1, COMMAND]).max(axis=1) > 1e6 * cases.limit
    status = np.where(runaway & (cases.gains < 0).any(axis=0), UNSTABLE, status)
    reach = np.vstack([np.min(reaches, axis=0)[:1], np.max(reaches, axis=0)[1:]])
    result = summary(cases, loop, status, sums / steps, reach, np.concatenate(waves, axis=1))
    time = np.broadcast_to(np.arange(0, steps, 4) * step, result["force"].shape)
    return result | {"time": time, "least_duration": least}
