"""A batch of cases to simulate, and what is measured on them in any kind of wave."""

from typing import NamedTuple

import numpy as np

from .._checks import Numbers
from .._circuit import Circuit
from .loop import COMMAND, CURRENT, POSITION, VELOCITY, VOLTAGE, Loop
from .radiation import Memory

RAMP = 4  # periods over which the wave grows from calm
ELEMENTS = 4_000_000  # numbers in a batch's largest array
STATUS = np.array(["settled", "unsettled", "unstable"])
SETTLED, UNSETTLED, UNSTABLE = range(3)
_WAVEFORMS = {
    "position": POSITION,
    "velocity": VELOCITY,
    "current": CURRENT,
    "voltage": VOLTAGE,
    "command": COMMAND,
}


class Cases(NamedTuple):
    circuit: Circuit
    memory: Memory
    gains: Numbers
    limit: Numbers  # I_max

    def take(self, index: Numbers) -> "Cases":
        return Cases(self.circuit.take(index), self.memory, self.gains[:, index], self.limit[index])

    @property
    def states(self) -> int:
        return 6 + 2 * len(self.memory.strength)

    def loop(self, step: Numbers, omega: Numbers, weight: Numbers) -> Loop:
        """Build the loop, with the radiation fit mended over these weighted frequencies."""
        circuit, memory = self.circuit, self.memory
        if circuit.table is not None:
            mass, damping, _ = memory.mend(circuit.table, omega, weight)
            circuit = circuit._replace(
                mass=circuit.mass + memory.mass + mass[:, 0],
                damping=circuit.damping + memory.damping + damping[:, 0],
            )
        return Loop.of(circuit, memory, self.gains, self.limit, step)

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


def ramp(periods: Numbers) -> Numbers:
    return np.sin(np.pi / 2 * np.minimum(periods / RAMP, 1)) ** 2


def summary(
    cases: Cases, loop: Loop, status: Numbers, means: Numbers, reach: Numbers, waves: Numbers
) -> dict[str, Numbers]:
    """Name a batch's results. `reach` is as `extremes` returns it."""
    runs = means.shape[-1]
    latched = ~loop.well_posed & means[-1].any(axis=1)
    status = np.where(latched | ~np.isfinite(means).all(axis=(0, 2)), UNSTABLE, status)
    valid = np.where(status == SETTLED, 1.0, np.nan)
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
        "status": STATUS[status],
        **dict(zip(names, means.mean(axis=-1), strict=True)),
        "standard_error": means[0].std(axis=-1) / np.sqrt(max(runs - 1, 1)),
        "peak_force": reach[2] * coupling,
        "stroke": (reach[1] - reach[0]) / 2,
        **{name: waves[:, :, state] for name, state in _WAVEFORMS.items()},
        "force": waves[:, :, CURRENT] * coupling[:, None],
    }


def extremes(y: Numbers) -> Numbers:
    """Return the least and the greatest position, and the greatest current."""
    position, axes = y[:, :, POSITION], (1, 2)
    return np.stack([position.min(axes), position.max(axes), abs(y[:, :, CURRENT]).max(axes)])
