"""The reasons not to trust a result. Each case carries them as bits of one byte."""

import warnings
from functools import cached_property

import numpy as np

from ._checks import AccuracyWarning, Numbers, frozen
from ._display import Tabular

_BITS = 1 << np.arange(8, dtype=np.uint8)
LOW_PASS, SEVERAL_ROOTS, NEARLY_SEVERAL, ACTIVE, INFEASIBLE, NARROW, DISTORTED, OUTSIDE = _BITS

_TEXT = {
    LOW_PASS: "the low-pass assumption fails, so harmonics return to the controller and the "
    "estimate may be far off; check it with simulate()",
    SEVERAL_ROOTS: "the describing function has several roots, so the loop may settle on "
    "another; check it with simulate()",
    NEARLY_SEVERAL: "the describing function nearly has a weaker root, on which the loop may "
    "settle; check it with simulate()",
    ACTIVE: "the controller is not passive (it has a negative gain), so the loop may be unstable",
    INFEASIBLE: "no load can meet all the limits, so the values are NaN",
    DISTORTED: "the clip's distortion is heavy or meets a very reactive controller, so the "
    "estimate may be far off; check it with simulate()",
    NARROW: "the response is too narrow in frequency to integrate accurately",
    OUTSIDE: "{outside}",
}


class Estimate(Tabular):
    """A result of `solve`, which knows where it is not to be trusted."""

    _flags: Numbers
    _outside = ""  # how much of a sea the body's table misses

    @cached_property
    def reliable(self) -> Numbers:
        """True for each case to which none of the `cautions` applies."""
        return frozen(self._flags == 0, np.shape(self._flags))

    @cached_property
    def several_roots(self) -> Numbers:
        """True for each case whose controller allows more than one steady state."""
        return frozen(self._flags & SEVERAL_ROOTS > 0, np.shape(self._flags))

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """A sentence for each reason why some case is not `reliable`."""
        return self._sentences(self._flags)

    def _sentences(self, flags: Numbers) -> tuple[str, ...]:
        size = np.size(flags)
        counts = {text: np.count_nonzero(flags & bit) for bit, text in _TEXT.items()}
        return tuple(
            (f"in {count:,} of {size:,} cases, " if size > 1 else "")
            + text.format(outside=self._outside)
            for text, count in counts.items()
            if count
        )

    def _warn(self, only: Numbers = None) -> None:
        flags = self._flags if only is None else self._flags & only
        if flags.any():
            warnings.warn(". Also, ".join(self._sentences(flags)), AccuracyWarning, stacklevel=3)
