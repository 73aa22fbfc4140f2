"""Equation (14): the amplitudes of command that a clipped loop can sustain.

With u = a/I_max, the equation reads |u Z_C + g_1(u) Z_th| = |V_th|/I_max. The right side is
called `level` here.
"""

import numpy as np
from scipy.optimize.elementwise import find_root

from ._checks import Numbers
from ._harmonics import SMALL, SQUARE, fundamental

#: Limit ratios from no clipping to a square wave, close enough to part neighbouring roots.
GRID = np.sin(np.r_[np.linspace(np.pi / 2, 0.1, 150), np.geomspace(0.1, SMALL, 61)[1:]])

#: Harmonics can turn a hump of the left side that comes this close into a true steady state.
NEARLY = 0.9

_DEPTH = 1 / GRID
_G = fundamental(GRID)[1]
_BASIS = np.stack([_DEPTH**2, 2 * _DEPTH * _G, _G**2])


def _excess(depth: Numbers, controller: Numbers, impedance: Numbers, level: Numbers) -> Numbers:
    return abs(depth * controller + fundamental(1 / depth)[1] * impedance) / level - 1


def _squared(controller: Numbers, impedance: Numbers, level: Numbers) -> Numbers:
    """Return the square of the left side over the right, for each case and node of the grid."""
    controller, impedance = controller / level, impedance / level
    terms = [abs(controller) ** 2, (controller * impedance.conj()).real, abs(impedance) ** 2]
    return np.stack(terms, axis=-1) @ _BASIS


def smallest_root(controller: Numbers, impedance: Numbers, level: Numbers) -> Numbers:
    """Return the least u of each clipped case: the one that a slowly growing wave reaches."""
    above = _squared(controller, impedance, level) > 1
    above[:, 0] = False
    node, found = above.argmax(axis=1), above.any(axis=1)
    beyond = 2 * (level + SQUARE * abs(impedance)) / abs(controller)
    low, high = _DEPTH[node - 1], np.where(found, _DEPTH[node], beyond)
    arguments = (controller, impedance, level)
    root = find_root(_excess, (low, high), args=arguments, tolerances={"xrtol": 1e-13})
    # A root within rounding of a node leaves a bracket with no change of sign.
    nearer = np.where(abs(_excess(low, *arguments)) < abs(_excess(high, *arguments)), low, high)
    return np.where(root.success, root.x, nearer)


def rivals(
    depth: Numbers, controller: Numbers, impedance: Numbers, level: Numbers
) -> tuple[Numbers, Numbers]:
    """Tell where there is a root other than `depth`, and where there is nearly a smaller one."""
    squared = _squared(controller, impedance, level)
    before, after = depth[:, None] * 0.999 > _DEPTH, depth[:, None] * 1.001 < _DEPTH
    # Where f_1 Z_th all but cancels Z_C, the dip can be narrower than the grid.
    cancel = np.maximum(-(controller / impedance).real, 1e-100)
    dip = np.interp(cancel, (_G * GRID)[::-1], _G[::-1]) / cancel
    in_dip = (dip > np.maximum(depth * 1.001, 1)) & (
        _excess(dip + (dip < 1), controller, impedance, level) < 0
    )
    other = ((squared > 1) & before).any(axis=1) | ((squared < 1) & after).any(axis=1) | in_dip
    hump = (np.diff(squared) < 0) & before[:, 1:] & (squared[:, :-1] > NEARLY**2)
    return other, hump.any(axis=1)
