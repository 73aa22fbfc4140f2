"""The clipped controllers in a regular wave, for one batch of cases."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import _cautions, _harmonics, _roots, _tuning
from ._checks import Numbers, require
from ._circuit import Circuit, pick

# A zero limit is solved as this share of the unlimited current, which gives the limiting gains.
_NOTHING = 1e-30


class Point(NamedTuple):
    """Where a clipped loop runs."""

    command: Numbers  # a = |I_temp|
    ratio: Numbers  # x = I_max/a, at most 1
    controller: Numbers  # Z_C
    c: Numbers  # c, g_1 and h_1 of that ratio
    g: Numbers
    h: Numbers


def _among(mask: Numbers, *arrays: Numbers) -> list[Numbers]:
    """Return the cases under `mask` as one-dimensional arrays, whichever of them are scalars."""
    return [np.broadcast_to(array, np.shape(mask))[mask] for array in arrays]


def _replaced(values: Numbers, mask: Numbers, new: Numbers) -> Numbers:
    values = np.array(np.broadcast_to(values, np.shape(mask)))
    values[mask] = new
    return values[()]


def operating_point(
    voltage: Numbers, impedance: Numbers, limit: Numbers, controller: Numbers
) -> Point:
    """Solve eq. (14) for a given Z_C."""
    # A short circuit is the limit of a small resistance: its command is unbounded.
    controller = np.where(controller == 0, 1e-12 * impedance.real, controller)[()]
    loop = abs(controller + impedance)
    require((loop > 0) | (limit < np.inf), "control", controller, "other than −Z_th with no limit")
    free = voltage / np.maximum(loop, 1e-15 * impedance.real)
    clipped, depth = free > limit, np.float64(1)
    peak = np.minimum(np.maximum(limit, _NOTHING * free), free)
    if clipped.any():
        z_c, z, top, bottom = _among(clipped, controller, impedance, voltage, peak)
        depth = _replaced(depth, clipped, _roots.smallest_root(z_c, z, top / bottom))
    return Point(peak * depth, 1 / depth, controller, *_harmonics.fundamental(1 / depth))


def _best_point(
    circuit: Circuit, source: tuple, limit: Numbers, few: Sequence, reactive: bool
) -> Point:
    """Choose Z_C for the most power: any Z_C if `reactive`, otherwise a real one."""
    voltage, resistance, reactance = source
    uncancelled = None if reactive else reactance
    # |Z_C + Z_th| for the best controller with no limit
    loop = 2 * resistance
    if not reactive:
        loop = np.hypot(resistance + np.hypot(resistance, reactance), reactance)
    # level = |V_th|/peak current, which a zero wave leaves finite
    level = np.maximum(voltage / np.maximum(limit, _NOTHING * voltage / loop + 1e-300), loop)
    # A case that needs the search anyway is posed here with no limit, so that it costs no steps.
    easy = _harmonics.few_suffice(circuit, few)
    posed = level if easy.all() else np.where(easy, level, loop)
    depth, converged = _tuning.newton(posed / 2, resistance, few, uncancelled)
    hard = (level > loop) & ~(converged & easy)
    if hard.any():
        part = circuit.take(hard)
        target, first = _among(hard, level / 2, resistance)
        higher = _harmonics.resistances(part, _harmonics.many(part))
        found = _tuning.search(target, first, higher, pick(uncancelled, hard))
        depth = _replaced(depth, hard, found)
    x = np.where(level > loop, 1 / depth, 1.0)[()]
    c, g, h = _harmonics.fundamental(x)
    if reactive:
        controller = x * (level - g * resistance) - 1j * (x * g * reactance)
    else:
        controller = x * (np.sqrt(level**2 - (g * reactance) ** 2) - g * resistance) + 0j
    return Point(voltage / (level * x), x, controller, c, g, h)


def root_cautions(point: Point, voltage: Numbers, impedance: Numbers, limit: Numbers) -> Numbers:
    """Flag where eq. (14) has, or nearly has, another root for the same controller."""
    f, h, controller = point.ratio * point.g, point.h, point.controller
    own, shared = controller.real**2 + controller.imag**2, (controller * np.conj(impedance)).real
    source = impedance.real**2 + impedance.imag**2
    # The left side can fall only if w = Z_C/Z_th has (Im w)² < −(4/π²) Re w (1 + Re w).
    doubt = own * source - shared * shared < -4 / np.pi**2 * shared * (source + shared)
    if doubt.any():
        # The curve of fundamental against command is concave, so it lies between its chord and
        # its tangent. A modulus is convex, so the corners of that region clear most cases.
        here = _roots.NEARLY**2 * (own + f * (2 * shared + f * source))
        below = (own + 2 * shared + source) * (f - h) ** 2 > here * (1 - h) ** 2
        beyond = np.minimum(own + f * shared, own + (f + h) * shared + f * h * source) < 0
        doubt = doubt & (below | beyond) & (limit > 0) & (limit < np.inf) & (voltage > 0)
    if not doubt.any():
        return np.uint8(0)
    command, z_c, z, top, bottom = _among(
        doubt, point.command, controller, impedance, voltage, limit
    )
    other, nearly = _roots.rivals(command / bottom, z_c, z, top / bottom)
    flags = np.where(other, _cautions.SEVERAL_ROOTS, _cautions.NEARLY_SEVERAL * nearly)
    return _replaced(np.uint8(0), doubt, flags)


def _low_pass_fails(point: Point, source: tuple, overtones: Sequence) -> Numbers:
    """Tell where the plant amplifies the third harmonic, or harmonics may move power by 3 %.

    Harmonic n returns to the command with the gain |Z_n|/|Z_C + h_1 Z_n|, where the clip mixes
    it into the fundamental with weight n f_n. That turns the current's phase by up to `turn`,
    which costs power in first order unless the current is in phase with V_th.
    """
    _, x, controller, c, g, h = point
    _, resistance, reactance = source
    damping, own_reactance = controller.real, controller.imag
    inductive, capacitive = np.maximum(own_reactance, 0), np.minimum(own_reactance, 0)
    turn: Numbers = 0.0
    terms = zip((3, 5, 7), overtones, _harmonics.overtones(x, 7), strict=False)
    for n, (real, imaginary), (p, _, _) in terms:
        size = real * real + imaginary * imaginary
        if n == 3:
            amplified = size > resistance * resistance + reactance * reactance
        loop = (damping + h * real) ** 2 + (
            n * inductive + capacitive * (1 / n) + h * imaginary
        ) ** 2
        turn = turn + n * p * p * np.sqrt(size / (loop + 1e-300))
    turn = turn * _harmonics.SQUARE**2 * c * c * x / g
    lag = own_reactance + x * g * reactance
    loop = np.sqrt((damping + x * g * resistance) ** 2 + lag * lag)
    return (x < 1) & (amplified | (turn * (abs(lag) + turn * damping) * loop > 0.03 * damping**2))


def solve_batch(circuit: Circuit, limit: Numbers, control: Numbers) -> tuple[Numbers, ...]:
    """Return power, |I_temp|, Z_C and cautions. `control` is a clipped control's name, or Z_C."""
    source = voltage, resistance, reactance = circuit.thevenin()
    impedance = resistance + 1j * reactance
    sources = [circuit.source(n) for n in range(3, _harmonics.FEW + 3, 2)]
    few = [real for real, _ in sources]
    if not isinstance(control, str):
        point = operating_point(voltage, impedance, limit, control)
    elif control == "clipped":
        point = operating_point(voltage, impedance, limit, np.conj(impedance))
    else:
        point = _best_point(circuit, source, limit, few, reactive=control == "tuned")

    command, x, controller, c, g, h = point
    overtones = _harmonics.weighted_overtones(x, c, g, h, few)
    hard = (x < 1) & ~_harmonics.few_suffice(circuit, few)
    if hard.any():
        part = circuit.take(hard)
        weights = _harmonics.resistances(part, _harmonics.many(part))
        (ratio,) = _among(hard, x)
        summed = _harmonics.weighted_overtones(ratio, *_harmonics.fundamental(ratio), weights)
        overtones = _replaced(overtones, hard, summed)
    peak = np.minimum(command, limit)
    power = peak * (g * command * controller.real - peak * overtones) / 2

    flags = (
        _cautions.LOW_PASS * (_low_pass_fails(point, source, sources) & (peak > 0))
        | root_cautions(point, voltage, impedance, limit)
        | _cautions.ACTIVE * (controller.real < 0)
    )
    return power, command, controller, flags
