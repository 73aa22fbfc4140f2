"""`optimum`: the best periodic force under a limit, whatever controller might produce it.

The problem is to maximise ½ |V_th| I_1 − ½ Σ Re Z_th(nω) I_n² with |i(t)| ≤ I_max. It is convex,
and its solution is even about the crest of V_th and odd about its zero, so a quarter period
holds it all. The current is piecewise linear between nodes. Such a waveform obeys the limit at
every instant, so the power found is one that can be had.
"""

from functools import cache

import numpy as np
from scipy.linalg import solve as solve_linear
from scipy.optimize import lsq_linear

from . import _checks as check
from ._checks import Numbers
from ._display import Tabular
from .control import solve
from .device import Device, in_wave
from .waves import RegularWave


class Optimum(Tabular):
    """The best periodic waveform. Waveforms cover one period, along their last axis.

    Attributes
    ----------
    power
        Mean electrical power, in W.
    peak_force
        The generator's greatest force, in N.
    time, force, current
        The instants (s), and the generator's force (N) and current (A) at them. The wave's
        crest passes at whole periods.
    """

    power: Numbers
    peak_force: Numbers
    time: Numbers
    force: Numbers
    current: Numbers

    _ROWS = (("power", "W"), ("peak_force", "N"))


@cache
def _basis(nodes: int) -> tuple[Numbers, ...]:
    """Return the nodes' angles, the odd harmonics, the cosine transform and two weights.

    Joining the nodes by lines scales harmonic n by `kept` and spills `spilt` of its energy into
    harmonics above the nodes' own.
    """
    step = np.pi / 2 / nodes
    angle, order = (np.arange(nodes) + 0.5) * step, np.arange(1, 2 * nodes, 2)
    kept = np.sinc(order * step / (2 * np.pi)) ** 2
    spilt = np.maximum((2 + np.cos(order * step)) / 3 - kept**2, 0)
    return angle, order, 2 / nodes * np.cos(np.outer(order, angle)), kept, spilt


def _minimise(root: Numbers, target: Numbers, guess: Numbers) -> Numbers:
    """Minimise ‖root·u − target·e₁‖ with |u| ≤ 1, from a guess of which bounds hold.

    The primal-dual active-set method needs a few small solves. It can cycle on an
    ill-conditioned problem, and then scipy's slower bounded least squares takes over.
    """
    hessian, pull = root.T @ root, target * root[0]
    bound = np.where(guess >= 1, 1.0, 0.0)
    for _ in range(60):
        free = bound == 0
        u = bound.copy()
        if free.any():
            rest = pull[free] - hessian[free] @ bound
            u[free] = solve_linear(
                hessian[np.ix_(free, free)], rest, assume_a="pos", check_finite=False
            )
        pressing = bound * (pull - hessian @ u) > 0
        updated = np.where(free, np.sign(u) * (abs(u) > 1 + 1e-12), bound * pressing)
        if np.array_equal(updated, bound):
            return np.clip(u, -1, 1)
        bound = updated
    wanted = np.r_[target, np.zeros(len(root) - 1)]
    fit = lsq_linear(
        root, wanted, bounds=(-1, 1), method="bvls", tol=1e-14, max_iter=50 * len(root)
    )
    if not fit.success:
        raise RuntimeError(f"the optimum did not converge: {fit.message}")
    return np.clip(fit.x, -1, 1)


def optimum(
    device: Device, wave: RegularWave, *, max_force: Numbers = None, samples: int = 192
) -> Optimum:
    """Find the most power that any periodic force within the limit can draw from a regular wave.

    Parameters
    ----------
    max_force
        The limit on the generator's force, in N. None means no limit.
    samples
        Nodes in a quarter period. The default falls short of the true optimum by about 3e-6.
    """
    angle, order, transform, kept, spilt = _basis(check.count("samples", samples, least=8))
    max_force = check.limit("max_force", max_force)
    circuit, shape = in_wave(device, wave, max_force=max_force)
    start = solve(device, wave, max_force=max_force, warn=False)  # only to save iterations
    peak, ratio = np.ravel(start._peak), np.ravel(start.limit_ratio)
    power, quarter = np.ravel(start.matched_power).copy(), np.outer(peak, np.cos(angle))
    power[peak == 0] = 0
    cases = circuit.flat(shape)
    for index in np.flatnonzero((ratio < 1) & (peak > 0)):
        case = cases.take(index)
        voltage, first, _ = case.thevenin()
        weight = case.source(order)[0] * kept**2 + case.source(4 * samples - order)[0] * spilt
        floored = np.sqrt(np.maximum(weight / first, 1e-9))  # with no loss, u is not unique
        target = voltage * kept[0] / (2 * peak[index] * first * floored[0])
        u = _minimise(floored[:, None] * transform, target, np.cos(angle) / ratio[index])
        quarter[index] = peak[index] * u
        amplitudes = transform @ quarter[index]
        power[index] = (voltage * kept[0] * amplitudes[0] - weight @ amplitudes**2) / 2

    half = np.concatenate([quarter, -quarter[:, ::-1]], axis=1)
    current = np.concatenate([half, -half], axis=1).reshape(*shape, 4 * samples)
    phase = (np.arange(4 * samples) + 0.5) * 2 * angle[0]
    crest, omega, coupling, top = (
        np.broadcast_to(x, shape)[..., None]
        for x in (
            -np.angle(circuit.voltage()) % (2 * np.pi),
            circuit.omega,
            circuit.coupling,
            max_force,
        )
    )
    force = np.clip(current * coupling, -top, top)
    return Optimum(
        power=power.reshape(shape),
        peak_force=abs(force).max(axis=-1),
        time=(crest + phase) / omega,
        force=force,
        current=current,
    )
