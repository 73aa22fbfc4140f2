"""The clipped closed loop as differential equations, and their integration for a batch of cases.

Apart from the clip the loop is linear: E y' = A y + b F_e + d·clip(I_temp). Each step is the
implicit two-step backward difference, which damps the winding's and the controller's fast modes
at any step size. The one nonlinear equation of a step then has a closed form, with or without
inductance.
"""

from typing import NamedTuple

import numpy as np

from .._checks import Numbers
from .._circuit import Circuit
from .radiation import Memory

POSITION, VELOCITY, CURRENT, VOLTAGE, COMMAND, CHARGE = range(6)
_MODES = 6  # the radiation states follow, two to a mode


def _equations(circuit: Circuit, memory: Memory, gains: Numbers) -> tuple[Numbers, Numbers]:
    """Return E and A. The wave drives the row VELOCITY, and the clip the row CURRENT."""
    size = _MODES + 2 * len(memory.strength)
    e, a = np.zeros((2, gains.shape[1], size, size))
    e[:, range(size), range(size)] = 1
    a[:, POSITION, VELOCITY] = 1

    e[:, VELOCITY, VELOCITY] = circuit.mass
    a[:, VELOCITY, POSITION] = -circuit.stiffness
    a[:, VELOCITY, VELOCITY] = -circuit.damping
    a[:, VELOCITY, CURRENT] = -circuit.coupling

    e[:, CURRENT, CURRENT], a[:, CURRENT, CURRENT] = 0, -1

    e[:, VOLTAGE, VOLTAGE], e[:, VOLTAGE, CURRENT] = 0, circuit.inductance
    a[:, VOLTAGE, VELOCITY] = circuit.coupling
    a[:, VOLTAGE, CURRENT] = -circuit.resistance
    a[:, VOLTAGE, VOLTAGE] = -1

    damping, stiffness, e[:, COMMAND, COMMAND] = gains
    a[:, COMMAND, VOLTAGE], a[:, COMMAND, COMMAND], a[:, COMMAND, CHARGE] = 1, -damping, -stiffness
    a[:, CHARGE, COMMAND] = 1

    place, speed = np.arange(_MODES, size, 2), np.arange(_MODES + 1, size, 2)
    a[:, place, speed] = 1
    a[:, speed, place], a[:, speed, speed] = -(memory.frequency**2), -memory.width
    a[:, speed, VELOCITY], a[:, VELOCITY, speed] = memory.width, -memory.strength
    return e, a


def _difference(omega: Numbers, step: Numbers) -> Numbers:
    """Return the weights of y[k], y[k−1] and y[k−2] in y'. They are exact at frequency omega."""
    turn = omega * step
    older = omega / (2 * np.sin(turn))
    newer = -(omega + older * np.sin(2 * turn)) / np.sin(turn)
    return np.stack([-newer - older, newer, older])[..., None, None]


class Loop(NamedTuple):
    """One step of each case: y[k] = history·(y[k−2], y[k−1]) + wave·F_e[k] + clip·I[k]."""

    history: Numbers
    wave: Numbers
    clip: Numbers
    limit: Numbers
    drag: Numbers  # the row that gives the damping and radiation force from y
    poles: Numbers  # of the loop while it is not clipped; −∞ stands for none

    @classmethod
    def of(
        cls, circuit: Circuit, memory: Memory, gains: Numbers, limit: Numbers, step: Numbers
    ) -> "Loop":
        e, a = _equations(circuit, memory, gains)
        now, newer, older = _difference(circuit.omega, step)
        inverse = np.linalg.inv(now * e - a)
        past = -inverse @ e
        drag = -a[:, VELOCITY].copy()
        drag[:, [POSITION, CURRENT]] = 0

        a[:, CURRENT, COMMAND] = 1
        shifted = np.linalg.eigvals(np.linalg.solve(now * e - a, now * e))
        real = abs(shifted) > 1e-6  # the rest belong to the algebraic equations
        poles = np.where(real, now[:, 0].real * (1 - 1 / np.where(real, shifted, 1)), -np.inf)
        history = np.concatenate([older * past, newer * past], axis=2)
        columns = inverse[:, :, [VELOCITY]], inverse[:, :, [CURRENT]]
        return cls(history, *columns, limit[:, None], drag, poles)

    def take(self, index: Numbers) -> "Loop":
        return Loop(*(values[index] for values in self))

    def rest(self, runs: int) -> Numbers:
        """Return the last two states of a loop at rest."""
        return np.zeros((len(self.wave), 2, self.wave.shape[1], runs))

    @property
    def well_posed(self) -> Numbers:
        """Tell where a clipped step has one solution, as it does for any passive controller."""
        return self.clip[:, COMMAND, 0] < 1

    def advance(self, start: Numbers, force: Numbers) -> Numbers:
        """Step through force[case, step, run], and return y[case, step, state, run]."""
        cases, steps, runs = force.shape
        size = start.shape[2]
        y = np.empty((cases, steps + 2, size, runs))
        y[:, :2] = start
        np.multiply(self.wave[:, None], force[:, :, None], out=y[:, 2:])
        flat = y.reshape(cases, -1, runs)
        history, clip, high, low = self.history, self.clip, self.limit, -self.limit
        gain = 1 / (1 - clip[:, COMMAND])
        with np.errstate(
            over="ignore", invalid="ignore"
        ):  # the caller reports a loop that blows up
            for k in range(steps):
                state = y[:, k + 2]
                state += history @ flat[:, k * size : (k + 2) * size]
                current = np.minimum(np.maximum(state[:, COMMAND] * gain, low), high)
                state += clip * current[:, None]
                state[:, CURRENT] = current
        return y[:, 2:]
