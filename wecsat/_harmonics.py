"""The harmonics of a clipped sine, and the power that they cost.

Throughout, x = sin φ = I_max/a is the limit ratio of a sine of amplitude a, and c = cos φ.
g_n = f_sat,n/x is harmonic n over the limit, and h_n is the slope of that harmonic against a.
Both stay finite as the waveform turns square, which f_sat,n/x computed as written does not.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ._checks import Numbers
from ._circuit import Circuit

SQUARE = 4 / np.pi  # the fundamental of a unit square wave

# Below this limit ratio, φ − sin φ cos φ has lost half its digits, and the shape is square to 1e-8.
SMALL = 1e-4

FEW = 7  # the last harmonic that is summed one by one where Re Z_th is flat beyond it
_FLAT = 0.97  # Re Z_th counts as flat once the winding makes up this share of it


def fundamental(x: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Return c, g_1 and h_1."""
    x = np.maximum(x, 1e-100)
    c, angle = np.sqrt(1 - x * x), np.arcsin(x)
    return c, (angle / x + c) / (np.pi / 2), (angle - x * c) / (np.pi / 2)


def overtones(x: Numbers, last: int) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
    """Yield p, q and sin(nφ)/x for n = 3, 5, … last, where g_n = 4cp/π and h_n = 4xcq/π."""
    twice_cos = 2 - 4 * x * x
    sine, sine_before, cosine, cosine_before = twice_cos + 1, 1.0, twice_cos - 1, 1.0
    for n in range(3, last + 1, 2):
        if n > 3:
            sine, sine_before = twice_cos * sine - sine_before, sine
            cosine, cosine_before = twice_cos * cosine - cosine_before, cosine
        scale = 1 / (n * n - 1)
        yield (sine - cosine * (1 / n)) * scale, (sine - n * cosine) * scale, sine


def total_square(x: Numbers, c: Numbers, g: Numbers, h: Numbers) -> Numbers:
    """Return Σ g_n² over all harmonics, which by Parseval is twice the mean square."""
    slope = np.where(x < SMALL, SQUARE / 3 * x, h / np.maximum(x * x, SMALL**2))
    return slope + 2 - x * (2 * g - SQUARE * c)


def weighted_overtones(
    x: Numbers, c: Numbers, g: Numbers, h: Numbers, weights: Sequence
) -> Numbers:
    """Return Σ w_n g_n² over n ≥ 3. The last weight stands for all the harmonics from there on."""
    *explicit, tail = weights
    terms = zip(explicit, overtones(x, 2 * len(explicit) + 1), strict=True)
    excess = sum((weight - tail) * p * p for weight, (p, _, _) in terms)
    return SQUARE**2 * c * c * excess + tail * (total_square(x, c, g, h) - g * g)


def resistances(circuit: Circuit, last: int) -> list[Numbers]:
    """Return Re Z_th at harmonics 3, 5, … last, and at the next, which stands for the rest."""
    return [circuit.source(n)[0] for n in range(3, last + 3, 2)]


def few_suffice(circuit: Circuit, few: Sequence) -> Numbers:
    """Tell where Re Z_th is flat enough beyond the third harmonic to sum only FEW of them.

    Past resonance, Re Z_th falls towards the winding's R. With under 3 % left to fall, closing
    the sum errs by about 2e-5 of the power, and power has one maximum against the command.
    """
    _, fifth, seventh, tail = few
    flat = (circuit.resistance > _FLAT * tail) & (fifth + seventh < 4 * tail)
    return flat & (circuit.mechanical(FEW)[1] > 0)


def many(circuit: Circuit) -> int:
    """Return a last harmonic that lies well past resonance."""
    flat = circuit.resistance > _FLAT * circuit.source(21)[0]
    if np.all(flat & (circuit.mechanical(FEW)[1] > 0)):
        return 21
    return 63 if np.all(circuit.mechanical(21)[1] > 0) else 511
