"""Irregular seas: a spectrum, or many that share their frequencies."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from . import _checks as check
from ._checks import Numbers, quotient
from ._display import Tabular

# JONSWAP spectra lie on one lattice of frequencies, so that a sea is the same alone or in a batch.
_LATTICE = 0.014
_BAND = (0.5, 6.0)  # in multiples of the peak frequency; under 0.1 % of the energy lies outside


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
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

    frequency: Numbers
    density: Numbers
    peak_period: Numbers = None
    time: Numbers = None

    _ROWS = (("significant_height", "m"), ("peak_period", "s"), ("energy_period", "s"))

    def __post_init__(self) -> None:
        check.settle(self, frequency=check.nonnegative, density=check.nonnegative)
        frequency, density = self.frequency, self.density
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
        if self.peak_period is None:
            waves = slice(int(frequency[0] == 0), None)
            peak = 1 / frequency[waves][density[..., waves].argmax(axis=-1)]
        else:
            peak = check.positive("peak_period", self.peak_period)
        each = {"peak_period": peak} | ({} if self.time is None else {"time": np.array(self.time)})
        for name, values in each.items():
            if check.common_shape(seas=density[..., 0], **{name: values}) != self.shape:
                raise ValueError(f"{name} must have shape {self.shape}; got {values.shape}")
            vars(self)[name] = check.frozen(values, self.shape)
        vars(self).update(
            frequency=check.frozen(frequency, frequency.shape),
            density=check.frozen(density, density.shape),
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of seas, which is () for a single one."""
        return self.density.shape[:-1]

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single sea has no length")
        return self.shape[0]

    def __getitem__(self, index: Any) -> "Spectrum":
        rows = np.arange(self.peak_period.size).reshape(self.shape)[index]
        return Spectrum(
            frequency=self.frequency,
            density=self.density.reshape(-1, self.frequency.size)[rows],
            peak_period=np.ravel(self.peak_period)[rows],
            time=None if self.time is None else np.ravel(self.time)[rows],
        )

    @cached_property
    def significant_height(self) -> Numbers:
        """H_m0, four times the standard deviation of the surface, in m."""
        return check.frozen(4 * np.sqrt(self.density @ widths(self.frequency)), self.shape)

    @cached_property
    def energy_period(self) -> Numbers:
        """T_e = m₋₁/m₀, in s. A calm sea has its peak period."""
        width = widths(self.frequency)
        moment = self.density @ quotient(width, self.frequency, 0.0)
        return check.frozen(quotient(moment, self.density @ width, self.peak_period), self.shape)

    def _at(self, rows: Numbers, frequency: Numbers) -> Numbers:
        """Return the density of these seas, counted flat, at other frequencies."""
        grid = self.frequency
        left = np.clip(np.searchsorted(grid, frequency) - 1, 0, grid.size - 2)
        share = (frequency - grid[left]) / (grid[left + 1] - grid[left])
        inside = (frequency >= grid[0]) & (frequency <= grid[-1])
        density = self.density.reshape(-1, grid.size)[rows]
        return density[:, left] * (inside * (1 - share)) + density[:, left + 1] * (inside * share)

    def _between(self, rows: Numbers, edges: Numbers) -> Numbers:
        """Return the variance of these seas between each edge (Hz) and the next."""
        edges = np.clip(edges, self.frequency[0], self.frequency[-1])
        nodes = np.union1d(self.frequency, edges)
        density = self._at(rows, nodes)
        strips = np.diff(nodes) * (density[:, 1:] + density[:, :-1]) / 2
        below = np.pad(strips.cumsum(axis=1), ((0, 0), (1, 0)))
        return np.diff(below[:, np.searchsorted(nodes, edges)])


def widths(frequency: Numbers) -> Numbers:
    """Return the weights of the trapezoid rule."""
    steps = np.diff(frequency) / 2
    return np.r_[steps, 0] + np.r_[0, steps]


def jonswap(
    *, significant_height: Numbers, peak_period: Numbers, peak_enhancement: Numbers = 3.3
) -> Spectrum:
    """Return the JONSWAP spectrum, from half the peak frequency to six times it.

    Parameters
    ----------
    significant_height
        H_m0, in m.
    peak_period
        T_p, in s.
    peak_enhancement
        γ, at least 1. A value of 1 gives the Pierson–Moskowitz spectrum.
    """
    height = check.nonnegative("significant_height", significant_height)
    period = check.positive("peak_period", peak_period)
    gamma = check.real("peak_enhancement", peak_enhancement)
    check.require(gamma >= 1, "peak_enhancement", gamma, "at least 1")
    check.common_shape(significant_height=height, peak_period=period, peak_enhancement=gamma)
    if period.size == 0:
        raise ValueError("peak_period must hold at least one period; got an empty array")
    first, last = np.log(np.array(_BAND) / [period.max(), period.min()]) / _LATTICE
    frequency = np.exp(_LATTICE * np.arange(np.floor(first) - 1, np.ceil(last) + 2))
    ratio = frequency * period[..., None]
    width = np.where(ratio < 1, 0.07, 0.09)
    peak = gamma[..., None] ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    form = ratio**-5 * np.exp(-1.25 * ratio**-4) * peak * (ratio > _BAND[0]) * (ratio < _BAND[1])
    density = (height[..., None] / 4) ** 2 * form / (form @ widths(frequency))[..., None]
    return Spectrum(frequency=frequency, density=density, peak_period=period)
