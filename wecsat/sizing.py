"""From sea states to a generator: the power matrix, annual energy, and the force limit needed."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from . import _checks as check
from ._checks import Numbers
from ._display import Tabular
from .control import solve
from .device import Device
from .gains import Gains
from .irregular import solve_seas
from .spectra import Spectrum, jonswap

_YEAR = 365.25 * 86400  # s
_MEGAWATT_HOUR = 3.6e9  # J


def _frame(*arguments: Any, **options: Any) -> Any:
    import pandas  # imported here to keep `import wecsat` quick

    return pandas.DataFrame(*arguments, **options)


class PowerMatrix(Tabular):
    """Mean `power` (W), by `significant_height` in rows and `peak_period` in columns."""

    power: Numbers
    significant_height: Numbers
    peak_period: Numbers

    _ROWS = (("power", "W"), ("significant_height", "m"), ("peak_period", "s"))

    def _title(self) -> str:
        return f"PowerMatrix, shape {self.power.shape}"

    def to_dataframe(self) -> Any:
        """Return the power, in W, as a labelled pandas table."""
        table = _frame(
            self.power, index=self.significant_height, columns=self.peak_period, copy=True
        )
        return table.rename_axis(index="significant_height (m)", columns="peak_period (s)")


class AnnualEnergy(Tabular):
    """A year's electrical energy at each force limit, with the device always available.

    Attributes
    ----------
    max_force
        The limits, in N.
    energy, energy_mwh
        In J and in MWh.
    mean_power
        In W.
    share
        The energy over what the same control yields with no limit.
    time_at_limit
        The share of the year for which the force is clipped.
    """

    max_force: Numbers
    energy: Numbers
    energy_mwh: Numbers
    mean_power: Numbers
    share: Numbers
    time_at_limit: Numbers

    _ROWS = (
        ("max_force", "N"),
        ("energy_mwh", "MWh"),
        ("mean_power", "W"),
        ("share", ""),
        ("time_at_limit", ""),
    )

    def to_dataframe(self) -> Any:
        """Return a labelled pandas table with a row for each limit."""
        columns = {
            name + (f" ({unit})" if unit else ""): np.ravel(getattr(self, name))
            for name, unit in self._ROWS
        }
        return _frame(columns).set_index("max_force (N)")


class Sizing(AnnualEnergy):
    """The `AnnualEnergy` at the smallest limit that keeps a share, with the whole `curve`."""

    curve: AnnualEnergy


def _single(device: Device, control: Any, **more: Numbers) -> None:
    check.instance("device", device, Device)
    gains = control._arrays() if isinstance(control, Gains) else {"control": control}
    for name, value in (device._arrays() | gains | more).items():
        if np.ndim(value):
            raise ValueError(f"{name} must be one number here; got shape {np.shape(value)}")


def _axis(name: str, values: Numbers) -> Numbers:
    values = np.atleast_1d(check.real(name, values))
    if values.ndim != 1:
        raise ValueError(f"{name} must be a list of values; got shape {values.shape}")
    return values


def power_matrix(
    device: Device,
    *,
    significant_height: Numbers,
    peak_period: Numbers,
    max_force: Numbers = None,
    control: str | Gains | Numbers = "tuned",
    peak_enhancement: float = 3.3,
) -> PowerMatrix:
    """Solve one device in a JONSWAP sea for every pair of height (m) and peak period (s)."""
    _single(device, control, max_force=max_force, peak_enhancement=peak_enhancement)
    heights, periods = (
        _axis("significant_height", significant_height),
        _axis("peak_period", peak_period),
    )
    seas = jonswap(
        significant_height=heights[:, None], peak_period=periods, peak_enhancement=peak_enhancement
    )
    power = solve(device, seas, max_force=max_force, control=control).power
    return PowerMatrix(power=power, significant_height=heights, peak_period=periods)


class _Year:
    """One device in one climate, with the limit left open."""

    def __init__(self, device: Device, seas: Spectrum, occurrence: Numbers, control: Any) -> None:
        _single(device, control)
        check.instance("seas", seas, Spectrum)
        if not seas.peak_period.size:
            raise ValueError(f"seas must hold at least one sea; got shape {seas.shape}")
        weight = (
            np.ones(seas.shape)
            if occurrence is None
            else check.nonnegative("occurrence", occurrence)
        )
        if weight.shape != seas.shape:
            raise ValueError(
                f"occurrence must have the seas' shape, {seas.shape}; got {weight.shape}"
            )
        check.require(weight.sum() > 0, "occurrence", weight.sum(), "positive in total")
        self.device = device
        self.control = (
            control if isinstance(control, str | Gains) else check.phasor("control", control)
        )
        self.seas, self.weight = seas[weight > 0], weight[weight > 0] / weight.sum()
        self.free = solve(device, self.seas, control=control, warn=False)
        if not (self.free.power @ self.weight > 0 and np.any(self.free.gains.damping > 0)):
            raise ValueError(f"the device yields no energy in these seas with control={control!r}")

    def at(self, max_force: Numbers, warn: bool) -> dict[str, Numbers]:
        limit = np.asarray(max_force)[..., None]
        result = solve_seas(self.device, self.seas, limit, self.control, self.free._baseline)
        if warn:
            result._warn()
        power = result.power @ self.weight
        return {
            "max_force": max_force,
            "mean_power": power,
            "energy": power * _YEAR,
            "energy_mwh": power * _YEAR / _MEGAWATT_HOUR,
            "share": power / (self.free.power @ self.weight),
            "time_at_limit": result.time_at_limit @ self.weight,
        }


def annual_energy(
    device: Device,
    seas: Spectrum,
    *,
    max_force: Numbers = None,
    occurrence: Numbers = None,
    control: str | Gains | Numbers = "tuned",
) -> AnnualEnergy:
    """Return one device's energy in a year of 365.25 days, at each force limit.

    Parameters
    ----------
    seas
        Buoy records, or the seas of an occurrence table. A named control is retuned for each.
    max_force
        One limit or an array of them, in N.
    occurrence
        How often each sea occurs, in any unit, with the shape of `seas`. By default, equally.
    """
    max_force = check.limit("max_force", max_force)
    return AnnualEnergy(**_Year(device, seas, occurrence, control).at(max_force, warn=True))


def size_generator(
    device: Device,
    seas: Spectrum,
    *,
    share: float = 0.95,
    occurrence: Numbers = None,
    control: str | Gains | Numbers = "tuned",
) -> Sizing:
    """Find the smallest force limit that keeps `share` of the annual energy with no limit.

    The other arguments are those of `annual_energy`. The limit is good to 0.01 %.
    """
    share = check.real("share", share)
    _single(device, control, share=share)
    check.require((share > 0) & (share < 1), "share", share, "between 0 and 1, exclusive")
    check.require(share >= 1e-6, "share", share, "at least 1e-06")
    year = _Year(device, seas, occurrence, control)
    energy = year.free.power * year.weight
    typical = year.free.rms_force @ energy / energy.sum()
    limits = typical * np.array([0, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1.15, 1.45, 1.8, 2.3, 3])
    curve = AnnualEnergy(**year.at(limits, warn=False))
    # Nine deviations of the roughest sea are never reached, so that limit keeps everything.
    limits, shares = np.r_[limits, 9 * year.free.rms_force.max()], np.r_[curve.share, 1]
    known = dict(zip(limits, shares, strict=True))

    def shortfall(limit: float) -> float:
        return (known[limit] if limit in known else year.at(limit, warn=False)["share"]) - share

    first = np.argmax(shares >= share)
    root = brentq(shortfall, limits[first - 1], limits[first], xtol=1e-12 * typical, rtol=5e-5)
    return Sizing(**year.at(root * (1 + 5e-5), warn=True), curve=curve)
