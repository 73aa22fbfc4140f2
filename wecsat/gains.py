"""A controller's impedance as gains that can be built, and that keep the loop stable."""

from dataclasses import dataclass

import numpy as np

from . import _checks as check
from ._checks import Numbers
from ._display import Tabular


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Gains(Tabular):
    """The controller Z_C(s) = B_c + K_c/s + s L_c, which commands I_temp = V/Z_C.

    Pass it as `control` to keep one controller through waves of different periods.

    Parameters
    ----------
    damping
        B_c, in Ω.
    stiffness
        K_c, in Ω/s. It makes a negative reactance.
    inductance
        L_c, in H. It makes a positive reactance, which a negative K_c would do only at the
        price of an unstable loop.
    """

    damping: Numbers
    stiffness: Numbers = 0.0
    inductance: Numbers = 0.0

    _ROWS = (("damping", "Ω"), ("stiffness", "Ω/s"), ("inductance", "H"))

    def __post_init__(self) -> None:
        check.common_shape(
            **check.settle(self, damping=check.real, stiffness=check.real, inductance=check.real)
        )

    def impedance(self, omega: Numbers) -> Numbers:
        """Return Z_C, in Ω, at the angular frequency `omega` (rad/s)."""
        omega = check.positive("omega", omega)
        check.common_shape(omega=omega, **vars(self))
        return self.damping + 1j * (omega * self.inductance - self.stiffness / omega)

    def _arrays(self) -> dict[str, Numbers]:
        return {f"control.{name}": value for name, value in vars(self).items()}


def realise(impedance: Numbers, omega: Numbers) -> Gains:
    """Return the gains that have this impedance at `omega`, with neither K_c nor L_c negative.

    An open circuit has infinite damping and a case with no load has none, so nothing is checked.
    """
    gains = object.__new__(Gains)
    values = {
        "damping": np.real(impedance),
        "stiffness": np.maximum(-np.imag(impedance), 0) * omega,
        "inductance": np.maximum(np.imag(impedance), 0) / omega,
    }
    shape = np.shape(values["stiffness"])
    vars(gains).update({name: check.frozen(value, shape) for name, value in values.items()})
    return gains
