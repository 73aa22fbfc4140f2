"""How hard to drive the clip: the depth u = a/I_max that gives the most power.

Power over I_max² is T g_1 − ½ Σ R_n g_n², with T = |V_th|/(2 I_max). It is stationary where

    Ψ(u) = R_∞ u + (R_1 − R_∞) g_1 + Σ (R_n − R_∞) g_n h_n/h_1 = T.

A controller with no reactance cannot cancel X = Im Z_th, and T g_1 becomes
g_1 √(T² − g_1² X²/4). Passing that `reactance` gives the `damping` control; None gives `tuned`.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ._checks import Numbers, quotient
from ._circuit import batches, pick
from ._harmonics import SMALL, SQUARE, fundamental, overtones, total_square
from ._roots import GRID

# Newton's method squares its error, so after a step this small u is good to about 1e-8.
_STEP = 1e-4


def _tail(first: Numbers, higher: Sequence) -> Numbers:
    """Return R_∞. With none, the best waveform is square; the floor keeps its gain finite."""
    return np.maximum(higher[-1], 1e-9 * first)


def _drive(target: Numbers, reactance: Numbers, g: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Return the term g_1 √(T² − g_1² X²/4) and its first two derivatives against g_1."""
    lag = reactance * reactance / 4
    root = np.sqrt(target * target - lag * g * g)
    return g * root, root - lag * g * g / root, -lag * g / root * (3 + lag * (g / root) ** 2)


def newton(
    target: Numbers,
    first: Numbers,
    higher: Sequence,
    reactance: Numbers,
    start: tuple[Numbers, Numbers, Numbers] | None = None,
) -> tuple[Numbers, Numbers]:
    """Solve Ψ(u) = T. Return u, and where it converged.

    `first` is R_1, and `higher` is R_3, R_5, … R_∞. `start` is a guess and its bracket.
    """
    tail = _tail(first, higher)
    excess, excesses = first - tail, [resistance - tail for resistance in higher[:-1]]
    if start is None:
        # Exact for deep saturation; the second term is exact at the onset of clipping.
        deep = (target - SQUARE * (excess + sum(excesses))) / tail
        start = np.maximum(deep, np.minimum(target / first, 2.0)), 1.0, np.inf
    depth, low, high = start
    for _ in range(12):
        x = np.maximum(1 / depth, SMALL)
        c, g, h = fundamental(x)
        pq: Numbers = 0.0
        qq: Numbers = 0.0
        ps: Numbers = 0.0
        for weight, (p, q, sine) in zip(excesses, overtones(x, 2 * len(excesses) + 1), strict=True):
            weighted = weight * p
            pq, qq, ps = pq + weighted * q, qq + weight * q * q, ps + weighted * sine
        xx, xc, scale = x * x, x * c, SQUARE**2 / h
        value = tail * depth + excess * g + scale * xc * c * pq
        slope = tail + excess * h + scale * (xc * xc * qq + xx * xx * (SQUARE * xc * pq / h - ps))
        goal = target
        if reactance is not None:
            _, goal, bend = _drive(target, reactance, g)
            slope = slope - bend * h
        moved = np.minimum(np.maximum(depth + (goal - value) / abs(slope), low), high)
        converged = abs(moved - depth) < _STEP * depth
        depth = moved
        if converged.all():
            break
    return depth, converged


@cache
def _tables(last: int) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """Return g_1, h_1, and the weights of R_1, R_3, … R_∞ in Σ R_n g_n² and in Ψ, on the grid."""
    c, g, h = fundamental(GRID)
    terms = [(SQUARE * c * p, SQUARE * GRID * c * q) for p, q, _ in overtones(GRID, last)]
    squares = [g * g, *(g_n * g_n for g_n, _ in terms)]
    slopes = [g, *(g_n * h_n / h for g_n, h_n in terms)]
    squares.append(total_square(GRID, c, g, h) - sum(squares))
    slopes.append(1 / GRID - sum(slopes))
    return g, h, np.array(squares), np.array(slopes)


def _rise(target: Numbers, reactance: Numbers, g: Numbers, psi: Numbers) -> Numbers:
    """Return the slope of the power against g_1."""
    return (target if reactance is None else _drive(target, reactance, g)[1]) - psi


def search(target: Numbers, first: Numbers, higher: Sequence, reactance: Numbers) -> Numbers:
    """Return the best u of all, where a harmonic near resonance may give power several maxima."""
    g, h, squares, slopes = _tables(2 * len(higher) - 1)
    weights = np.array(np.broadcast_arrays(first, *higher[:-1], _tail(first, higher))).T
    # Clipping a little always helps, and the last interval is open above.
    rising = np.zeros((len(target), GRID.size + 1), bool)
    for rows in batches(len(target), 256):
        column = rows, None
        rising[rows, :-1] = (
            _rise(target[column], pick(reactance, column), g, weights[rows] @ slopes) > 0
        )
    rising[:, 0] = True
    case, node = np.divmod(np.flatnonzero(rising[:, :-1] > rising[:, 1:]), GRID.size)

    # Each case now has one candidate or more. Estimate where each peaks, and how high.
    own, goal, lag = weights[case], target[case], pick(reactance, case)
    after = np.minimum(node + 1, GRID.size - 1)
    up, down = (_rise(goal, lag, g[k], np.vecdot(own, slopes.T[k])) for k in (node, after))
    depth = 1 / GRID
    step = np.clip(quotient(up, up - down, 0.0), 0, 1) * (depth[after] - depth[node])
    drive = goal * g[node] if lag is None else _drive(goal, lag, g[node])[0]
    peak = drive - (np.vecdot(own, squares.T[node]) - h[node] * up * step) / 2
    highest = np.maximum.reduceat(peak, np.flatnonzero(np.diff(case, prepend=-1)))
    best = np.empty(len(target), int)
    best[case[peak == highest[case]]] = np.flatnonzero(peak == highest[case])
    node = node[best]
    start = depth[node] + step[best], depth[node], np.r_[depth[1:], np.inf][node]
    return newton(target, first, higher, reactance, start)[0]
