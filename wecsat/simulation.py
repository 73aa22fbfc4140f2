"""`simulate`: the nonlinear closed loop in the time domain, started from rest."""

import warnings
from functools import cached_property
from math import prod
from typing import Any

import numpy as np
from tqdm import tqdm

from . import _cautions
from . import _checks as check
from ._checks import AccuracyWarning, Numbers
from ._display import Tabular
from ._timedomain import radiation, records, regular
from ._timedomain.cases import STATUS, Cases
from .control import solve
from .device import Device, in_wave
from .gains import Gains
from .irregular import in_seas
from .spectra import Spectrum
from .waves import RegularWave

_PATIENCE = 3  # seconds before the progress bar shows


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

    status: Numbers
    power: Numbers
    standard_error: Numbers
    wave_power: Numbers
    radiated_power: Numbers
    drivetrain_loss: Numbers
    winding_loss: Numbers
    peak_force: Numbers
    stroke: Numbers
    time_at_limit: Numbers
    time: Numbers
    position: Numbers
    velocity: Numbers
    force: Numbers
    current: Numbers
    voltage: Numbers
    command: Numbers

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


def _progress(total: int, shown: bool) -> Any:
    layout = "simulating {percentage:3.0f} % {bar} {elapsed}, {remaining} to go"
    hidden: dict[str, Any] = {} if shown else {"disable": True}
    # The half case of slack keeps rounding from carrying the bar past its end.
    return tqdm(
        total=total + 0.5, delay=_PATIENCE, leave=False, bar_format=layout, miniters=0, **hidden
    )


def _remedy(status: Numbers, least_duration: Numbers) -> str:
    """Say what would let the unsettled cases settle. Only a sea has a `least_duration`."""
    if least_duration is None:
        return "a greater max_periods may let it settle"
    longest = 1.01 * least_duration[status == "unsettled"].max()  # the margin covers rounding
    return f"it rings for so long that it needs a duration of {longest:.3g} s"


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
        Whether to raise an `AccuracyWarning` if some case does not settle, or if notable wave
        energy lies outside the body's table.
    """
    steps = None if steps is None else check.count("steps", steps, least=16)
    max_periods = check.count("max_periods", max_periods)
    runs = check.count("realisations", realisations, least=2)
    seed = check.count("seed", seed, least=0)
    if np.ndim(check.positive("duration", duration)):
        raise ValueError(f"duration must be one number; got {duration}")
    design = solve(device, wave, max_force=max_force, control=control, warn=False)
    if warn:
        design._warn(only=_cautions.OUTSIDE)
    shape, limit = np.shape(design.power), check.limit("max_force", max_force)
    if not prod(shape):
        raise ValueError(f"there is nothing to simulate: the cases have shape {shape}")
    if isinstance(wave, Spectrum):
        circuit, index, _ = in_seas(device, wave, cases=design.power)
    else:
        circuit = in_wave(device, wave)[0].flat(shape)
    gains = np.stack([np.broadcast_to(x, shape).ravel() for x in vars(design.gains).values()])
    # An open or a short circuit becomes an extreme resistance, which has the same effect.
    scale = abs(circuit.impedance())
    gains[0] = np.where(gains.any(axis=0), np.minimum(gains[0], 1e12 * scale), 1e-12 * scale)
    memory = radiation.NO_MEMORY if circuit.table is None else radiation.fit(device.body)
    limit = np.broadcast_to(limit, shape).ravel()
    cases = Cases(circuit, memory, gains, limit / circuit.coupling)

    with _progress(limit.size, progress) as bar, np.errstate(over="ignore", invalid="ignore"):
        if isinstance(wave, Spectrum):
            parts = list(records.run(cases, wave, index, steps or 96, duration, runs, seed, bar))
        else:
            parts = list(regular.run(cases, steps or 512, max_periods, bar))

    joined = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    needed = joined.pop("least_duration", None)
    joined["peak_force"] = np.minimum(joined["peak_force"], limit)  # undo rounding in I·K_t G
    joined["force"] = np.clip(joined["force"], -limit[:, None], limit[:, None])
    result = Simulation(**{name: x.reshape(shape + x.shape[1:]) for name, x in joined.items()})
    if warn and not result.settled.all():
        counts = {name: np.sum(joined["status"] == name) for name in STATUS[1:]}
        listing = " and ".join(f"{name} in {count:,}" for name, count in counts.items() if count)
        message = f"the loop is {listing} of {limit.size:,} cases, whose values are NaN"
        if counts["unsettled"]:
            message += f"; {_remedy(joined['status'], needed)}"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return result
