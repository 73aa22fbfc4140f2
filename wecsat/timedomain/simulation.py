"""`simulate`: the nonlinear closed loop in the time domain, started from rest."""

import warnings
from functools import cached_property
from math import prod

import numpy as np

from .. import _cautions, _progress
from .. import _checks as check
from .._arrays import Bool, Real, RealLike, Words
from .._cautions import AccuracyWarning
from .._display import Tabular
from ..model.circuit import Circuit
from ..model.device import Device, in_wave
from ..model.gains import ControlLike, Feedback, feedback_of
from ..model.load import Load
from ..model.motion import NOISE, drag_of
from ..model.spectra import Spectrum
from ..model.waves import RegularWave
from ..seas.cases import in_seas
from ..seas.solution import SeaSolution
from ..solver import solve
from . import radiation, records, regular
from .cases import Cases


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
    wave_power, radiated_power, drivetrain_loss, winding_loss, drag_loss
        The mean work rate of the wave's force, and the four ways it is lost, in W. The first
        less the others is `power`.
    peak_force, stroke
        The greatest generator force (N), and half the body's greatest travel (m).
    time_at_limit
        The share of time for which the force is clipped.
    time, position, velocity, force, current, voltage, command
        Waveforms, in s, m, m/s, N, A, V and A. `command` is I_temp. For a `Structure`, the
        position, velocity and stroke are those of the port.
    motion
        The position of each degree of freedom, which run along the last axis but one.
    """

    status: Words
    power: Real
    standard_error: Real
    wave_power: Real
    radiated_power: Real
    drivetrain_loss: Real
    winding_loss: Real
    drag_loss: Real
    peak_force: Real
    stroke: Real
    time_at_limit: Real
    time: Real
    position: Real
    velocity: Real
    force: Real
    current: Real
    voltage: Real
    command: Real
    motion: Real

    _ROWS = (
        ("status", ""),
        ("power", "W"),
        ("standard_error", "W"),
        ("peak_force", "N"),
        ("stroke", "m"),
        ("time_at_limit", ""),
    )

    @cached_property
    def settled(self) -> Bool:
        """True for each case that reached a steady state."""
        return np.asarray(self.status == "settled")[()]


def _finite(gains: Load, circuit: Circuit) -> Load:
    """Turn an open or a short circuit into an extreme resistance, which has the same effect."""
    scale = abs(circuit.impedance())
    damping = np.where(gains.shorted, 1e-12 * scale, np.minimum(gains.damping, 1e12 * scale))
    return gains._replace(damping=damping)


def _complaint(status: Words, least_duration: Real | None) -> str:
    """Count the cases that failed, and give a remedy. Only a sea has a `least_duration`."""
    counts = {name: np.sum(status == name) for name in ("unsettled", "unstable")}
    listing = " and ".join(f"{name} in {count:,}" for name, count in counts.items() if count)
    message = f"the loop is {listing} of {status.size:,} cases, whose values are NaN"
    if not counts["unsettled"]:
        return message
    if least_duration is None:
        return f"{message}; a greater max_periods may let it settle"
    longest = 1.01 * least_duration[status == "unsettled"].max()  # the margin covers rounding
    return f"{message}; it rings for so long that it needs a duration of {longest:.3g} s"


def simulate(
    device: Device,
    wave: RegularWave | Spectrum,
    *,
    max_force: RealLike | None = None,
    control: ControlLike = "tuned",
    max_stroke: RealLike | None = None,
    max_rms_stroke: RealLike | None = None,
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
    max_stroke, max_rms_stroke
        As in `solve`. They choose the gains, and are not end stops.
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
    design = solve(
        device,
        wave,
        max_force=max_force,
        control=control,
        max_stroke=max_stroke,
        max_rms_stroke=max_rms_stroke,
        warn=False,
    )
    if np.any(design.parked if isinstance(design, SeaSolution) else np.isnan(design.power)):
        raise ValueError(
            "in some case no gains meet both the force limit and the stroke limit, so there is "
            "nothing to simulate; solve() shows which"
        )
    if warn:
        _cautions.warn(design, only=_cautions.OUTSIDE)
    shape, limit = np.shape(design.power), check.limit("max_force", max_force)
    if not prod(shape):
        raise ValueError(f"there is nothing to simulate: the cases have shape {shape}")
    if isinstance(wave, Spectrum):
        circuit, rows, _ = in_seas(device, wave, cases=design.power)
    else:
        circuit = in_wave(device, wave)[0].flat(shape)
    gains, feedback = Load.of(design.gains, shape), feedback_of(design.gains)
    if feedback is not Feedback.MOTION:
        gains = _finite(gains, circuit)
    limit = np.broadcast_to(limit, shape).ravel()
    memory = radiation.memory_of(device.body)
    cases = Cases(circuit, memory, gains, feedback, limit / circuit.coupling)

    least_duration = None
    # The half case of slack keeps rounding from carrying the bar past its end.
    bar = _progress.bar("simulating", limit.size + 0.5, progress)
    with bar, np.errstate(over="ignore", invalid="ignore"):
        if isinstance(wave, Spectrum):
            assert isinstance(design, SeaSolution)
            speed = design.rms_motion.reshape(limit.size, -1) * np.reshape(circuit.omega, (-1, 1))
            found, least_duration = records.run(
                cases,
                wave,
                rows,
                NOISE * drag_of(circuit) * speed,
                steps=steps or 96,
                duration=duration,
                runs=runs,
                seed=seed,
                progress=bar.update,
            )
        else:
            found = regular.run(cases, steps or 512, max_periods, bar.update)

    found = found._replace(  # undo the rounding in I·K_t G
        peak_force=np.minimum(found.peak_force, limit),
        force=np.clip(found.force, -limit[:, None], limit[:, None]),
    )
    values = {name: x.reshape(shape + x.shape[1:]) for name, x in found._asdict().items()}
    result = Simulation(**values, _rotation=device.body.rotation)
    if warn and not result.settled.all():
        warnings.warn(_complaint(found.status, least_duration), AccuracyWarning, stacklevel=2)
    return result
