"""The reasons not to trust a result. Each case carries them as bits of one byte."""

import warnings
from functools import cached_property

import numpy as np

from ._checks import AccuracyWarning, Numbers, frozen
from ._display import Tabular

LOW_PASS, SEVERAL_ROOTS, NEARLY_SEVERAL, ACTIVE, INFEASIBLE, NARROW, DISTORTED = np.uint8(
    1
) << np.arange(7, dtype=np.uint8)

_TEXT = {
    LOW_PASS: "the low-pass assumption fails, so harmonics return to the controller and the "
    "estimate may be far off; check it with simulate()",
    SEVERAL_ROOTS: "the describing function has several roots, so the loop may settle on "
    "another; check it with simulate()",
    NEARLY_SEVERAL: "the describing function nearly has a weaker root, on which the loop may "
    "settle; check it with simulate()",
    ACTIVE: "the controller is not passive (it has a negative gain), so the loop may be unstable",
    INFEASIBLE: "no load can meet all the limits, so the values are NaN",
    DISTORTED: "the clip's distortion takes over a quarter of the power, so the estimate may be "
    "far off; check it with simulate()",
    NARROW: "the response is too narrow in frequency to integrate accurately",
}


class Estimate(Tabular):
    """A result of `solve`, which knows where it is not to be trusted."""

    _flags: Numbers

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
        size = np.size(self._flags)
        counts = {text: np.count_nonzero(self._flags & bit) for bit, text in _TEXT.items()}
        return tuple(
            (f"in {count:,} of {size:,} cases, " if size > 1 else "") + text
            for text, count in counts.items()
            if count
        )

    def _warn(self) -> None:
        if self._flags.any():
            warnings.warn(". Also, ".join(self.cautions), AccuracyWarning, stacklevel=3)
