"""Irregular seas: a spectrum, or many that share their frequencies."""

import warnings
from dataclasses import dataclass
from functools import cached_property
from types import EllipsisType
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks as check
from .._arrays import Int, Real, RealLike, Shape, frozen, quotient
from .._display import Tabular
from .waves import GRAVITY

# JONSWAP spectra lie on one lattice of frequencies, so that a sea is the same alone or in a batch.
_LATTICE = 0.014
_BAND = (0.5, 6.0)  # in multiples of the peak frequency; under 0.1 % of the energy lies outside

# In m, in s, and as height over the peak's wavelength. Real seas reach about 20 m and 1/15.
_HIGHEST, _LONGEST, _STEEPEST = 25.0, 60.0, 1 / 6

_Selector: TypeAlias = ArrayLike | slice | EllipsisType | None


@dataclass(frozen=True, init=False, kw_only=True, eq=False, repr=False)
class Spectrum(Tabular):
    """One or many sea states. Index it as you would an array of them.

    Parameters
    ----------
    frequency
        In Hz. For a spectrum against ω, divide ω by 2π and multiply its density by 2π.
    density
        The one-sided variance density of the surface, in m²/Hz, with frequency on its last
        axis. It is linear between the frequencies and zero outside them.
    peak_period
        In s. The default is the period of the greatest density; reset it to None if you
        `replace` the density.
    time
        When each sea was recorded, if it was.
    """

    frequency: Real
    density: Real
    peak_period: Real
    time: NDArray[np.datetime64] | None

    _ROWS = (("significant_height", "m"), ("peak_period", "s"), ("energy_period", "s"))

    def __init__(
        self,
        *,
        frequency: RealLike,
        density: RealLike,
        peak_period: RealLike | None = None,
        time: ArrayLike | None = None,
    ) -> None:
        frequency = check.nonnegative("frequency", frequency)
        density = check.nonnegative("density", density)
        if frequency.ndim != 1 or frequency.size < 2:
            raise ValueError(f"frequency must list two or more values; got shape {frequency.shape}")
        if density.shape[-1:] != frequency.shape:
            raise ValueError(
                f"density must have the {frequency.size} frequencies on its last axis; "
                f"got shape {density.shape}"
            )
        if np.any(np.diff(frequency) <= 0):
            order = np.argsort(frequency)
            frequency, density = frequency[order], density[..., order]
            check.require(np.diff(frequency) > 0, "frequency", frequency[1:], "free of repeats")
        if peak_period is None:
            waves = slice(int(frequency[0] == 0), None)
            peak_period = 1 / frequency[waves][density[..., waves].argmax(axis=-1)]
        vars(self).update(
            frequency=frozen(frequency, frequency.shape),
            density=frozen(density, density.shape),
            time=None,
        )
        each = {"peak_period": check.positive("peak_period", peak_period)}
        for name, values in (each if time is None else each | {"time": np.array(time)}).items():
            if check.common_shape(seas=density[..., 0], **{name: values}) != self.shape:
                raise ValueError(f"{name} must have shape {self.shape}; got {values.shape}")
            vars(self)[name] = frozen(values, self.shape)

    @property
    def shape(self) -> Shape:
        """The shape of the array of seas, which is () for a single one."""
        return self.density.shape[:-1]

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single sea has no length")
        return self.shape[0]

    def __getitem__(self, index: _Selector | tuple[_Selector, ...]) -> "Spectrum":
        rows = np.arange(self.peak_period.size).reshape(self.shape)[index]  # type: ignore[index]
        return Spectrum(
            frequency=self.frequency,
            density=self.density.reshape(-1, self.frequency.size)[rows],
            peak_period=np.ravel(self.peak_period)[rows],
            time=None if self.time is None else np.ravel(self.time)[rows],
        )

    @cached_property
    def significant_height(self) -> Real:
        """H_m0, four times the standard deviation of the surface, in m."""
        return frozen(4 * np.sqrt(self.density @ widths(self.frequency)), self.shape)

    @cached_property
    def energy_period(self) -> Real:
        """T_e = m₋₁/m₀, in s. A calm sea has its peak period."""
        width = widths(self.frequency)
        moment = self.density @ quotient(width, self.frequency, 0.0)
        return frozen(quotient(moment, self.density @ width, self.peak_period), self.shape)


def density_at(seas: Spectrum, rows: Int, frequency: Real) -> Real:
    """Return the density of some seas, counted flat, at other frequencies."""
    grid = seas.frequency
    left = np.clip(np.searchsorted(grid, frequency) - 1, 0, grid.size - 2)
    share = (frequency - grid[left]) / (grid[left + 1] - grid[left])
    inside = (frequency >= grid[0]) & (frequency <= grid[-1])
    density = seas.density.reshape(-1, grid.size)[rows]
    return density[:, left] * (inside * (1 - share)) + density[:, left + 1] * (inside * share)


def variance_between(seas: Spectrum, rows: Int, edges: Real) -> Real:
    """Return the variance of some seas, counted flat, between each edge (Hz) and the next."""
    edges = np.clip(edges, seas.frequency[0], seas.frequency[-1])
    nodes = np.union1d(seas.frequency, edges)
    density = density_at(seas, rows, nodes)
    strips = np.diff(nodes) * (density[:, 1:] + density[:, :-1]) / 2
    below = np.pad(strips.cumsum(axis=1), ((0, 0), (1, 0)))
    return np.diff(below[:, np.searchsorted(nodes, edges)])


def widths(frequency: Real) -> Real:
    """Return the weights of the trapezoid rule."""
    steps = np.diff(frequency) / 2
    return np.r_[steps, 0] + np.r_[0, steps]


def warn_of_impossible(height: Real, period: Real | float = 20.0, *, stacklevel: int) -> None:
    """Warn of seas far beyond any that has been measured, such as a mark for a missing value."""
    steepness = 2 * np.pi * height / (GRAVITY * period**2)
    impossible = (height > _HIGHEST) | (period > _LONGEST) | (steepness > _STEEPEST)
    if np.any(impossible):
        first = np.argmax(impossible)
        high, long = (np.broadcast_to(x, impossible.shape).flat[first] for x in (height, period))
        warnings.warn(
            f"{np.sum(impossible):,} of {impossible.size:,} seas cannot exist, such as {high:.4g} m"
            + (f" at {long:.4g} s" if isinstance(period, np.ndarray | np.generic) else "")
            + ": no sea is so high, long or steep. Check for marks of missing values, and units",
            stacklevel=stacklevel,
        )


def _form(ratio: Real, gamma: Real) -> Real:
    """Return the JONSWAP shape against frequency over the peak's, along a last axis."""
    width = np.where(ratio < 1, 0.07, 0.09)
    peak = gamma[..., None] ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    return ratio**-5 * np.exp(-1.25 * ratio**-4) * peak * (ratio > _BAND[0]) * (ratio < _BAND[1])


def _over_peak(gamma: Real, moment: int) -> Real:
    """Return a mean period over T_p: T_e from the spectrum's moment −1, or T_z from its second."""
    ratio = np.geomspace(_BAND[0], _BAND[1], 2000)
    nodes = np.geomspace(1, max(np.max(gamma, initial=1), 5), 100)
    form = _form(ratio, nodes) * widths(ratio)
    means = (form.sum(axis=1) / (form * ratio**moment).sum(axis=1)) ** (1 / moment)
    return np.interp(np.log(gamma), np.log(nodes), means)


def _by_steepness(height: Real, peak_period: Real) -> Real:
    """Return γ by the rule that MHKiT takes from IEC 62600-2."""
    slackness = quotient(peak_period, np.sqrt(height), np.inf)
    return np.clip(np.exp(5.75 - 1.15 * slackness), 1, 5)


def peak_of(
    height: Real, period: Real, moment: int, peak_enhancement: RealLike | str
) -> tuple[Real, Real]:
    """Return T_p and γ of a JONSWAP spectrum, given the period of a moment, or with 0 the peak."""
    by_rule = isinstance(peak_enhancement, str)
    if by_rule:
        check.choice("peak_enhancement", peak_enhancement, ["iec"])
    gamma, peak = check.real("peak_enhancement", 1 if by_rule else peak_enhancement), period
    check.require(gamma >= 1, "peak_enhancement", gamma, "at least 1")
    # By the rule γ depends on T_p, which depends a little on γ if a mean period is what is given.
    for _ in range(12 if by_rule and moment else 1):
        gamma = _by_steepness(height, peak) if by_rule else gamma
        peak = period / _over_peak(gamma, moment) if moment else period
    return peak, gamma


def jonswap(
    *,
    significant_height: RealLike,
    peak_period: RealLike | None = None,
    energy_period: RealLike | None = None,
    peak_enhancement: RealLike | str = 3.3,
) -> Spectrum:
    """Return the JONSWAP spectrum, from half the peak frequency to six times it.

    It warns of a sea that cannot exist.

    Parameters
    ----------
    significant_height
        H_m0, in m.
    peak_period, energy_period
        T_p or T_e, in s. Give one of them.
    peak_enhancement
        γ, at least 1. A value of 1 gives the Pierson–Moskowitz spectrum. "iec" takes it from the
        sea's steepness, as exp(5.75 − 1.15 T_p/√H_m0) kept between 1 and 5.
    """
    if (peak_period is None) == (energy_period is None):
        raise TypeError("give either peak_period or energy_period")
    name = "peak_period" if energy_period is None else "energy_period"
    height = check.nonnegative("significant_height", significant_height)
    period = check.positive(name, peak_period if energy_period is None else energy_period)
    stated = 1 if isinstance(peak_enhancement, str) else peak_enhancement
    stated = check.real("peak_enhancement", stated)
    check.common_shape(significant_height=height, **{name: period}, peak_enhancement=stated)
    if period.size == 0:
        raise ValueError(f"{name} must hold at least one period; got an empty array")
    period, gamma = peak_of(height, period, 0 if energy_period is None else -1, peak_enhancement)
    warn_of_impossible(height, period, stacklevel=3)
    first, last = np.log(np.array(_BAND) / [period.max(), period.min()]) / _LATTICE
    frequency = np.exp(_LATTICE * np.arange(np.floor(first) - 1, np.ceil(last) + 2))
    form = _form(frequency * period[..., None], gamma)
    density = (height[..., None] / 4) ** 2 * form / (form @ widths(frequency))[..., None]
    return Spectrum(frequency=frequency, density=density, peak_period=period)
