"""Force-limited control of wave energy converters. Units are SI, and numbers broadcast."""

from . import as_printed, examples, mismatch, plant, saturation
from ._checks import AccuracyWarning
from .body import Body
from .control import solve
from .device import PTO, Device, Thevenin
from .gains import Gains
from .irregular import SeaSolution
from .periodic import Optimum, optimum
from .readers import read_body, read_ndbc
from .simulation import Simulation, simulate
from .sizing import AnnualEnergy, PowerMatrix, Sizing, annual_energy, power_matrix, size_generator
from .solution import Solution
from .spectra import Spectrum, jonswap
from .waves import RegularWave

__all__ = [
    "PTO",
    "AccuracyWarning",
    "AnnualEnergy",
    "Body",
    "Device",
    "Gains",
    "Optimum",
    "PowerMatrix",
    "RegularWave",
    "SeaSolution",
    "Simulation",
    "Sizing",
    "Solution",
    "Spectrum",
    "Thevenin",
    "annual_energy",
    "as_printed",
    "examples",
    "jonswap",
    "mismatch",
    "optimum",
    "plant",
    "power_matrix",
    "read_body",
    "read_ndbc",
    "saturation",
    "simulate",
    "size_generator",
    "solve",
]
