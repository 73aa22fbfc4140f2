"""The Gaussian describing function of the clip, for one batch of seas.

`loss` is R_d, the resistance that the clip's distortion meets. Its drop distorts the command too,
so the signal taken as Gaussian is w = (B_c I_temp + R_d I)/(B_c + R_d), whose clip is the same
current. With σ for its standard deviation and y = I_max/σ, the clip acts on w as the gain
N = erf(y/√2). The command is then t w, with t = 1 + (1 − N) R_d/B_c, and the controller acts as the
linear load Z_L = t Z_C/N. This is exact for a resistive source and controller.

Arrays run over cases, then frequencies.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import erf, erfc

from ._checks import Numbers
from ._circuit import Circuit

_DEEPEST, _CLEAR = 1e-9, 9.0  # y for a zero limit, and y at which N is 1 to rounding
_SCAN = np.r_[1e-30, np.geomspace(0.01, 4, 12), _CLEAR]

# R_d is taken once for each sea, so that all controls and limits are compared on one model. It
# matters in deep clipping, which multiplies the load by about this much.
_CLIPPED_LOAD = 3


class Band(NamedTuple):
    """The Thévenin source, frequency by frequency. Its impedance may be one row for all cases."""

    omega: Numbers
    variance: Numbers  # of V_th in each frequency's interval
    resistance: Numbers
    reactance: Numbers

    def take(self, index: Numbers) -> "Band":
        return Band(*(x[index] if x.ndim == 2 else x for x in self))


def gain(y: Numbers) -> Numbers:
    return erf(y / np.sqrt(2))


def own_reactance(gains: Numbers, omega: Numbers) -> Numbers:
    """Return |Im Z_C| at one frequency for each case."""
    return abs(gains[2] * omega - gains[1] / omega)


def own_resistance(gains: Numbers, omega: Numbers) -> Numbers:
    """Return B_c for use in t. The floor keeps t finite for a controller with no resistance."""
    return np.maximum(abs(gains[0]), 0.03 * own_reactance(gains, omega))


def stretch(y: Numbers, feedback: Numbers) -> Numbers:
    """Return t, given R_d/B_c."""
    return 1 + erfc(y / np.sqrt(2)) * feedback


def time_clipped(y: Numbers, damping: Numbers, loss: Numbers, winding: Numbers) -> Numbers:
    """Return the share of time at the limit.

    The crossings of the limit depend on the resistance that acts at once. That lies between the
    winding's and R_d, so w is formed again with their mean.
    """
    prompt = (loss + winding) / 2
    return erfc(y / np.sqrt(2) / stretch(y, (loss - prompt) / (damping + prompt)))


def _inside(y: Numbers) -> Numbers:
    """Return the share of the variance of w that comes from times within the limit."""
    y = np.minimum(y, _CLEAR)
    edge = np.sqrt(2 / np.pi) * y * np.exp(-y * y / 2)
    return np.where(y < 0.01, edge * y * y / 3 * (1 + y * y / 5), gain(y) - edge)


def clipped_variance(y: Numbers) -> Numbers:
    """Return the variance of the clipped current over σ²."""
    return _inside(y) + np.minimum(y, _CLEAR) ** 2 * erfc(y / np.sqrt(2))


def power(y: Numbers, variance: Numbers, damping: Numbers, loss: Numbers) -> Numbers:
    """Return what the correlated current delivers, less what the distortion burns in R_d."""
    n = gain(y)
    return variance * (n * damping - loss * (clipped_variance(y) - n * n))


def reactance(omega: Numbers, stiffness: Numbers, inductance: Numbers) -> Numbers:
    return np.array([inductance, -stiffness]).T @ np.array([omega, 1 / omega])


def _loop(band: Band, gains: Numbers, n: Numbers) -> Numbers:
    """Return |Z_C + N Z_th|². This is the hot spot, so it works in place."""
    real, imaginary = gains[0][:, None] + n * band.resistance, reactance(band.omega, *gains[1:])
    imaginary += n * band.reactance
    real *= real
    imaginary *= imaginary
    real += imaginary
    return real


def response(band: Band, gains: Numbers, n: Numbers) -> Numbers:
    """Return the variance of w at each frequency. `gains` stacks B_c, K_c and L_c, times t."""
    return band.variance / _loop(band, gains, n[:, None])


def distortion_resistance(circuit: Circuit, band: Band, best: Numbers) -> Numbers:
    """Return R_d, given the `best` gains with no limit.

    The distortion is a current injected between the source and the load, so it meets the two in
    parallel. Its leading term has the cube of the current's autocorrelation, which gives its
    spectrum. R_d is the mean resistance over that spectrum, and at least the winding's.
    """
    bins, cases, omega, gains = 384, best.shape[1], band.omega, _CLIPPED_LOAD * best
    current = response(band, gains, np.ones(cases))
    step = np.sqrt(current @ omega**2 / current.sum(axis=1))[:, None] / 32
    place = np.minimum(omega / step, bins - 1)
    left = place.astype(int)
    index, upper = (left + (bins + 1) * np.arange(cases)[:, None]).ravel(), current * (place - left)
    even = sum(
        np.bincount(index + side, share.ravel(), cases * (bins + 1))
        for side, share in enumerate((current - upper, upper))
    )
    correlation = np.fft.irfft(np.reshape(even, (cases, -1)))
    correlation /= correlation[:, :1]
    distortion = np.fft.rfft(correlation * correlation * correlation).real[:, 1:]
    grid = step * np.arange(1, bins + 1)
    source = circuit.map(lambda values: values[:, None])._replace(omega=grid).impedance()
    load = gains[0][:, None] + 1j * (gains[2][:, None] * grid - gains[1][:, None] / grid)
    parallel = (source * load / (source + load)).real
    return np.maximum(
        (distortion * parallel).sum(axis=1) / distortion.sum(axis=1), circuit.resistance
    )


def operating_point(
    band: Band, gains: Numbers, feedback: Numbers, limit: Numbers, near: Numbers
) -> tuple[Numbers, Numbers]:
    """Solve y σ(y) = I_max. Return the root nearest `near`, and where there are several."""
    damping, imaginary = gains[0][:, None], reactance(band.omega, gains[1], gains[2])
    own = damping**2 + imaginary**2
    shared = 2 * (damping * band.resistance + imaginary * band.reactance)
    source = np.broadcast_to(band.resistance**2 + band.reactance**2, own.shape)

    def deviation(y: Numbers, rows: Numbers = slice(None)) -> Numbers:
        t = stretch(y, feedback[rows])
        n = (gain(y) / t)[:, None]
        loop = own[rows] + n * (shared[rows] + n * source[rows])
        return np.sqrt((band.variance[rows] / np.maximum(loop, 1e-300)).sum(axis=1)) / t

    free = deviation(np.inf)
    limit = np.maximum(limit, _DEEPEST * free)
    above = np.stack([y * deviation(y) > limit for y in _SCAN], axis=1)
    above[:, 0] = False
    # The last interval is open above, where N is 1 and the root is limit/free.
    rises = np.diff(above.astype(int), append=1) > 0
    distance = abs(np.arange(_SCAN.size) - np.searchsorted(_SCAN, near[:, None]) + 1)
    node = np.where(rises, distance, np.inf).argmin(axis=1)
    y = limit / free
    rows = np.flatnonzero(node < _SCAN.size - 1)
    if rows.size:

        def excess(log_y: Numbers, rows: Numbers) -> Numbers:
            return log_y + np.log(deviation(np.exp(log_y), rows) / limit[rows])

        bracket = np.log(_SCAN[node[rows]]) - 1e-9, np.log(_SCAN[node[rows] + 1]) + 1e-9
        y[rows] = np.exp(find_root(excess, bracket, args=(rows,), tolerances={"xatol": 1e-10}).x)
    return y, rises.sum(axis=1) > 1


def _best_depth(
    y: Numbers, level: Numbers, resistance: Numbers, spread: Numbers, loss: Numbers
) -> tuple[Numbers, Numbers]:
    """Return y and Re Z_L for the most power from a source R + j·spread, whose reactance stays.

    The distortion's loss acts like an extra R_d (1/N − 1) in series, so the best load is the best
    one for that source with no limit. `level` is the source's deviation over I_max.
    """
    for _ in range(60):
        n, h = gain(y), _inside(y)
        extra = loss * (1 / n - 1)
        total = resistance + extra
        size = np.hypot(total, spread)
        excess = np.log(y * level / n / np.sqrt(2 * size * (size + total)))
        slope = h / n + loss * (n - h) / n**2 * (total / size + 1) / (2 * size)
        moved = np.minimum(y * np.exp(-np.clip(excess / slope, -1, 1)), _CLEAR)
        if np.all(abs(moved - y) < 1e-4 * y):
            break
        y = moved
    extra = loss * (1 / gain(moved) - 1)
    return moved, np.hypot(resistance + extra, spread) + extra


def _climb(
    band: Band, weight: Numbers, limit: Numbers, loss: Numbers, reactive: bool
) -> tuple[Numbers, Numbers, Numbers]:
    """Climb from a first weighting of the frequencies to a best load. Return power, Z_L and y.

    By Jensen's inequality, the band delivers at least as much as one equivalent source whose
    impedance is a weighted mean, and exactly as much at the present load. So taking the best
    load for that source can never lose power.
    """
    omega, r, x = np.broadcast_arrays(band.omega, band.resistance, band.reactance)
    features = np.stack(
        [r**0, r, r * r + x * x, omega * x, omega**2, x / omega, omega**-2], axis=-1
    )
    size = len(limit)
    best, load, y = np.zeros(size), np.zeros((3, size)), np.ones(size)
    rows, variance = np.arange(size), None
    for _ in range(200):
        sums = (weight @ features if features.ndim == 2 else (weight[:, None] @ features)[:, 0]).T
        mean, square, by_omega, omega_up, over_omega, omega_down = sums[1:] / sums[0]
        inductance = reactive * np.maximum(-by_omega, 0) / omega_up
        stiffness = reactive * np.maximum(over_omega, 0) / omega_down
        by_inductance, by_stiffness = -inductance * by_omega, stiffness * over_omega
        cancelled = np.maximum(by_inductance, by_stiffness)
        spread = np.sqrt(np.maximum(square - mean**2 - cancelled, 0))
        if variance is None:
            variance = np.sqrt(weight * band.variance).sum(axis=1)
        deviation = variance / np.sqrt(sums[0])
        floor = _DEEPEST * deviation / np.hypot(2 * mean, spread)
        level = np.maximum(deviation / np.maximum(limit[rows], floor), 1e-100)
        distortion = np.maximum(loss[rows], 1e-6 * mean)  # with none, the gain is unbounded
        y[rows], damping = _best_depth(y[rows], level, mean, spread, distortion)
        inductive = by_inductance > by_stiffness
        load[:, rows] = damping, stiffness * ~inductive, inductance * inductive

        loop = _loop(band, load[:, rows], 1.0)
        weight = band.variance / loop
        variance = weight.sum(axis=1)
        weight /= loop
        n = gain(y[rows])
        found = power(y[rows], variance / n**2, damping * n, distortion)
        moving = abs(found - best[rows]) > 1e-8 * found
        best[rows] = found
        if not moving.any():
            break
        if moving.mean() < 0.75:
            rows, band, weight, variance = (
                rows[moving],
                band.take(moving),
                weight[moving],
                variance[moving],
            )
            features = features if features.ndim == 2 else features[moving]
    return best, load, y


def best_gains(
    band: Band, peak: Numbers, limit: Numbers, loss: Numbers, reactive: bool
) -> tuple[Numbers, Numbers]:
    """Return the gains with the most power under the limit, and their y.

    A sea with two peaks can have two best reactances, so the climb starts both from an open
    circuit and from a match at every frequency.
    """
    starts = [band.variance]
    if reactive:
        starts.append(band.variance / np.maximum(band.resistance, 1e-50) ** 2)
    found, loads, ys = zip(*(_climb(band, w, limit, loss, reactive) for w in starts), strict=True)
    better = found[-1] > found[0]
    y = np.where(better, ys[-1], ys[0])
    load = np.where(better, loads[-1], loads[0])
    return load * (gain(y) - erfc(y / np.sqrt(2)) * loss / own_resistance(load, peak)), y
