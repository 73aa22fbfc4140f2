"""What `solve` returns for a regular wave. Whatever power does not need is computed on demand."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any

import numpy as np

from . import _gradients, _harmonics, _linear
from ._cautions import Estimate
from ._checks import Numbers, frozen, quotient
from ._circuit import Circuit
from .device import Device
from .gains import Gains, realise


def _field(method: Callable[["Solution"], Numbers]) -> Numbers:
    """Make a cached, read-only property with the shape of the cases."""

    @wraps(method)
    def compute(self: "Solution") -> Numbers:
        with np.errstate(invalid="ignore"):  # infeasible cases are NaN, and are flagged
            return frozen(method(self), self._shape)

    return cached_property(compute)


class Solution(Estimate):
    """A controller's steady state in a regular wave. Each value has the shape of the cases.

    For a clipped control, the motion, the voltages and the extremes of power are those of the
    fundamental. `wecsat.simulate` gives the true waveforms.

    Attributes
    ----------
    power
        Mean electrical power, in W, net of what the harmonics cost.
    controller_impedance
        Z_C at the wave's frequency, in Ω.
    """

    power: Numbers
    controller_impedance: Numbers
    _device: Device
    _circuit: Circuit
    _limits: dict[str, Numbers]
    _control: Any
    _shape: tuple[int, ...]
    _command: Numbers

    _ROWS = (
        ("power", "W"),
        ("matched_power", "W"),
        ("peak_force", "N"),
        ("stroke", "m"),
        ("voltage", "V"),
        ("controller_impedance", "Ω"),
        ("binding", ""),
        ("reliable", ""),
    )

    def __init__(
        self,
        device: Device,
        circuit: Circuit,
        limits: dict[str, Numbers],
        control: Any,
        shape: tuple[int, ...],
        *columns: Numbers,
    ) -> None:
        names = ("power", "_command", "controller_impedance", "_flags")
        vars(self).update(
            {name: frozen(column, shape) for name, column in zip(names, columns, strict=True)},
            _device=device,
            _circuit=circuit,
            _limits=limits,
            _control=control,
            _shape=shape,
        )

    @_field
    def _peak(self) -> Numbers:
        return np.minimum(self._command, self._limits["force"] / self._circuit.coupling)

    @_field
    def _current(self) -> Numbers:
        """The fundamental's phasor, in a frame in which V_th is real."""
        g = _harmonics.fundamental(self.limit_ratio)[1]
        loop = self.controller_impedance + self.limit_ratio * g * self._circuit.impedance()
        return self._peak * g * np.exp(-1j * np.angle(loop))

    @_field
    def _terminal(self) -> Numbers:
        return self._circuit.thevenin()[0] - self._circuit.impedance() * self._current

    @_field
    def limit_ratio(self) -> Numbers:
        """𝓘, the limit over the command's amplitude, or 1 where nothing is clipped."""
        return quotient(self._peak, self._command, 1.0)

    @_field
    def matched_power(self) -> Numbers:
        """The power with no limit and the matched load, in W."""
        voltage, resistance, _ = self._circuit.thevenin()
        return voltage**2 / (8 * resistance)

    @_field
    def fundamental_power(self) -> Numbers:
        """The power of the fundamental alone, in W, as the classic describing function has it."""
        return (self._terminal * np.conj(self._current)).real / 2

    @_field
    def peak_force(self) -> Numbers:
        """The generator's greatest force, in N."""
        return np.minimum(self._command * self._circuit.coupling, self._limits["force"])

    @_field
    def velocity(self) -> Numbers:
        """The amplitude of the body's velocity, in m/s."""
        circuit = self._circuit
        winding = circuit.resistance + 1j * circuit.omega * circuit.inductance
        return abs(self._terminal + winding * self._current) / circuit.coupling

    @_field
    def stroke(self) -> Numbers:
        """The amplitude X of the body's position, in m, or half its travel. Eq. (9), corrected."""
        return self.velocity / self._circuit.omega

    @_field
    def voltage(self) -> Numbers:
        """The amplitude of the terminal (q-axis) voltage V, in V."""
        return abs(self._terminal)

    @_field
    def phase_voltage(self) -> Numbers:
        """V_s of eq. (9), in V. It joins amplitudes, so it is an upper bound."""
        pto = self._device.pto
        electrical_speed = pto.pole_pairs * pto.gear_ratio * self.velocity
        return np.hypot(self.voltage, pto.inductance * electrical_speed * abs(self._current))

    @_field
    def max_power(self) -> Numbers:
        """The greatest instantaneous power, in W, which is S_max of eq. (9)."""
        return self.fundamental_power + self.voltage * abs(self._current) / 2

    @_field
    def min_power(self) -> Numbers:
        """The least instantaneous power, in W. Negative power flows back into the sea."""
        return 2 * self.fundamental_power - self.max_power

    @_field
    def low_pass_ratio(self) -> Numbers:
        """The magnitude of Z_th(3ω)/Z_th(ω), which the describing function takes to be small."""
        return abs(self._circuit.impedance(3) / self._circuit.impedance())

    @cached_property
    def _binds(self) -> dict[str, Numbers]:
        if len(self._limits) == 1:
            return {
                "force": self._command * self._circuit.coupling
                >= self._limits["force"] * (1 - 1e-12)
            }
        return {
            name: disc.overshoot(self._current) >= -1e-9 * (abs(disc.centre) + abs(self._current))
            for name, disc in _linear.discs(self._circuit, self._limits).items()
        }

    @_field
    def binding(self) -> Numbers:
        """The limits that bind, such as "force" or "force+stroke"; or "none", or "infeasible"."""
        names = list(self._binds)
        labels = [
            "+".join(name for bit, name in enumerate(names) if code >> bit & 1) or "none"
            for code in range(1 << len(names))
        ]
        codes = sum(binds * (1 << bit) for bit, binds in enumerate(self._binds.values()))
        return np.array([*labels, "infeasible"])[np.where(np.isnan(self.power), -1, codes)]

    @cached_property
    def gains(self) -> Gains:
        """The `Gains` to put into a controller. They are your own if you passed some."""
        if isinstance(self._control, Gains):
            return self._control
        return realise(self.controller_impedance, self._circuit.omega)

    def gradient(self, parameter: str) -> Numbers:
        """Return the derivative of `power` against one parameter, in W for each of its units.

        A named control follows the change; a controller of your own stays as it is.

        Parameters
        ----------
        parameter
            "max_force" or another limit that was set, "wave.amplitude", or a parameter of the
            device, such as "body.mass" or "pto.gear_ratio". "body.excitation" is the magnitude.
            A tabulated coefficient is shifted alike at every frequency.
        """
        with np.errstate(invalid="ignore"):
            return frozen(_gradients.gradient(self, parameter), self._shape)
