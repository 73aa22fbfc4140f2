"""`solve`: the power of a controller under limits, without simulating it."""

from math import prod
from typing import Any, overload

import numpy as np

from . import _cautions, _clipping, _linear
from . import _checks as check
from ._checks import Numbers
from ._circuit import Circuit, batches, flatten, pick
from .device import Device, in_wave
from .gains import Gains
from .irregular import SeaSolution, solve_seas
from .solution import Solution
from .spectra import Spectrum
from .waves import RegularWave

_LINEAR = ("scaled", "linear")
_CONTROLS = (*_LINEAR, "clipped", "tuned", "damping")

# Small enough for a batch's arrays to stay in the cache, large enough to hide numpy's overhead.
_BATCH = 8192


@overload
def solve(device: Device, wave: RegularWave, **options: Any) -> Solution: ...
@overload
def solve(device: Device, wave: Spectrum, **options: Any) -> SeaSolution: ...
def solve(  # type: ignore[misc]
    device: Device,
    wave: RegularWave | Spectrum,
    *,
    max_force: Numbers = None,
    control: str | Gains | Numbers = "tuned",
    max_stroke: Numbers = None,
    max_velocity: Numbers = None,
    max_voltage: Numbers = None,
    warn: bool = True,
) -> Solution | SeaSolution:
    """Estimate a controller's mean electrical power by describing functions.

    Parameters
    ----------
    device
        The converter.
    wave
        A `RegularWave`, which gives a `Solution`, or a `Spectrum`, which gives a `SeaSolution`.
    max_force
        The limit on the generator's force K_t G I, in N. None means no limit.
    control
        One of these names, or a controller of your own, which is then clipped. Give that as
        `Gains`, or as a complex Z_C (Ω) at the wave's frequency or the spectrum's peak.

        - "tuned": clipped, with the Z_C that gives the most power.
        - "clipped": the controller that is best with no limit, clipped.
        - "damping": clipped, with the best real Z_C.
        - "linear": the best load that keeps the current sinusoidal. Regular waves only.
        - "scaled": the matched load times a real number. Regular waves only.
    max_stroke, max_velocity, max_voltage
        Limits on the amplitudes of position (m), velocity (m/s) and terminal voltage (V), for
        the "linear" control.
    warn
        Whether to raise an `AccuracyWarning` if some case is not `reliable`. The result carries
        the same information either way.
    """
    check.instance("device", device, Device)
    check.instance("wave", wave, RegularWave, Spectrum)
    if isinstance(control, str):
        check.choice("control", control, _CONTROLS)
    elif isinstance(control, Gains):  # a result's gains are infinite for an open circuit
        for name, gain in control._arrays().items():
            check.real(name, gain)
    else:
        control = check.phasor("control", control)
    limits = {"force": check.limit("max_force", max_force)}
    for name, value in {
        "stroke": max_stroke,
        "velocity": max_velocity,
        "voltage": max_voltage,
    }.items():
        if value is not None:
            if not (isinstance(control, str) and control == "linear"):
                raise ValueError(f"max_{name}={value} needs control='linear'; got {control!r}")
            limits[name] = check.limit(f"max_{name}", value)

    result: Solution | SeaSolution
    if isinstance(wave, Spectrum):
        result = solve_seas(device, wave, limits["force"], control)
    else:
        result = _solve_regular(device, wave, limits, control)
    if warn:
        result._warn()
    return result


def _solve_batch(circuit: Circuit, limits: dict[str, Numbers], control: Any) -> tuple[Numbers, ...]:
    if isinstance(control, str) and control in _LINEAR:
        return _linear.solve_batch(circuit, limits, control)
    return _clipping.solve_batch(circuit, limits["force"] / circuit.coupling, control)


def _solve_regular(
    device: Device, wave: RegularWave, limits: dict[str, Numbers], control: Any
) -> Solution:
    arrays = {f"max_{name}": value for name, value in limits.items()}
    arrays |= control._arrays() if isinstance(control, Gains) else {"control": control}
    circuit, shape = in_wave(device, wave, **arrays)
    law = control.impedance(circuit.omega) if isinstance(control, Gains) else control
    if shape:
        size = prod(shape)
        columns = [np.empty(size, kind) for kind in (float, float, complex, np.uint8)]
        cases, law = circuit.flat(shape), flatten(law, shape)
        flat = {name: np.broadcast_to(flatten(x, shape), size) for name, x in limits.items()}
        for batch in batches(size, _BATCH):
            part = {name: values[batch] for name, values in flat.items()}
            found = _solve_batch(cases.take(batch), part, pick(law, batch))
            for column, values in zip(columns, found, strict=True):
                column[batch] = values
        power, command, controller, flags = (column.reshape(shape) for column in columns)
    else:
        power, command, controller, flags = _solve_batch(circuit, limits, law)
    if isinstance(control, Gains):
        flags = flags | _cautions.ACTIVE * ((control.stiffness < 0) | (control.inductance < 0))
    return Solution(device, circuit, limits, control, shape, power, command, controller, flags)
