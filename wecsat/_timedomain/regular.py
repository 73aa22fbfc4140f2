"""Run loops in a regular wave until one period repeats the last."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._checks import Numbers
from .._circuit import batches
from .cases import ELEMENTS, RAMP, SETTLED, UNSETTLED, UNSTABLE, Cases, extremes, ramp, summary
from .loop import COMMAND, VELOCITY

_STEADY = 1e-6  # the relative change from one period to the next that counts as none


def run(cases: Cases, steps: int, max_periods: int, bar: Any) -> Iterator[dict[str, Numbers]]:
    for batch in batches(cases.limit.size, max(ELEMENTS // (steps * cases.states), 1)):
        yield _settle(cases.take(batch), steps, max_periods, bar)


def _settle(cases: Cases, steps: int, max_periods: int, bar: Any) -> dict[str, Numbers]:
    size = len(cases.limit)
    omega = np.broadcast_to(cases.circuit.omega, size)
    step = 2 * np.pi / omega / steps
    loop = cases.loop(step, omega[:, None], 1.0)
    turns = np.arange(steps) / steps
    phasor = np.broadcast_to(cases.circuit.force(), size)
    force = np.outer(phasor, np.exp(2j * np.pi * turns)).real[:, :, None]

    status = np.where(cases.unstable(loop), UNSTABLE, UNSETTLED)
    last = np.zeros((size, steps, cases.states, 1))
    rows = np.flatnonzero(status == UNSETTLED)
    for period in range(max_periods):
        if not rows.size:
            break
        before = last[rows]
        y = loop.take(rows).advance(before[:, -2:], force[rows] * ramp(period + turns)[:, None])
        last[rows] = y
        watched = np.s_[:, :, [VELOCITY, COMMAND], 0]
        change, scale = abs(y[watched] - before[watched]).max(axis=1), abs(y[watched]).max(axis=1)
        status[rows[(change <= _STEADY * scale).all(axis=1) & (period > RAMP)]] = SETTLED
        status[rows[~(scale < 1e100).all(axis=1)]] = UNSTABLE
        going = status[rows] == UNSETTLED
        rows = rows[going]
        bar.update(int(np.sum(~going)))
    bar.update(rows.size)
    means = cases.sums(loop, last, force) / steps
    result = summary(cases, loop, status, means, extremes(last), last[:, :, : COMMAND + 1, 0])
    return result | {"time": step[:, None] * np.arange(steps)}
