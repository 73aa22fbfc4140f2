"""Files to bodies and spectra."""

from .bodies import read_body
from .ndbc import read_ndbc

__all__ = ["read_body", "read_ndbc"]
