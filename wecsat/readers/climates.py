"""`read_climate`: recognise a site's data, and give its seas the hours of a year."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

import numpy as np

from .. import _checks as check
from .._arrays import Real
from ..model.calendar import HOURS, Calendar
from ..model.spectra import Spectrum, density_at, jonswap, peak_of, warn_of_impossible
from . import columns, hdf, ndbc, series, sites, text
from .sites import Site

if TYPE_CHECKING:
    import pandas
    import xarray

Source: TypeAlias = "str | os.PathLike[str] | pandas.DataFrame | xarray.Dataset | Spectrum"

_MOST = 50_000  # a longer series is merged into cells, to keep its spectra within memory
_CELL = 0.02  # the relative width of such a cell
_ROUGHEST = 5.5  # m; the year's mean height in the Southern Ocean is about 5 m


def read_climate(
    source: "Source | Sequence[Source]",
    *,
    period: str | None = None,
    peak_enhancement: float | str = 3.3,
) -> tuple[Spectrum, Real]:
    """Read a site, and return its seas and the hours a year of each, which sum to 8,766.

    Dated records are weighted by the time that each stands for, and each month by its length.
    Missing records are dropped, and missing months named, with a warning.

    Parameters
    ----------
    source
        A path, a pandas table, an xarray dataset, a `Spectrum`, or a list of them. It may hold
        spectra (NDBC, wavespectra or MHKiT), a series of heights and periods, or a scatter table.
    period
        "peak", "energy" or "zero-crossing", where a table does not say which period it holds, or
        holds several.
    peak_enhancement
        γ of the JONSWAP spectra that stand for heights and periods, or "iec". See `jonswap`.
        Real seas are broader, so the default can overstate the power by a tenth or more.
    """
    if period is not None:
        check.choice("period", period, columns.PERIODS)
    if np.ndim(peak_enhancement):
        raise ValueError(f"peak_enhancement must be one number here; got {peak_enhancement}")
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise ValueError("source must hold at least one file; got an empty list")
    found = []
    for one in sources:
        label = (
            Path(one).name if isinstance(one, str | os.PathLike) else f"the {type(one).__name__}"
        )
        try:
            part = _recognise(one, period)
            site = part if isinstance(part, Site) else _to_spectra(part, peak_enhancement)
        except ValueError as error:
            raise ValueError(f"{label}: {error}") from None
        for note in site.notes:
            warnings.warn(f"{label}: {note}", stacklevel=2)
        found.append(site)

    # Dated records make one year together. Any other source makes a year of its own.
    dated = [site.seas for site in found if site.seas.time is not None]
    parts = [(x.seas, np.ones(len(x.seas)) if x.weight is None else x.weight) for x in found]
    parts = [(seas, weight) for seas, weight in parts if seas.time is None]
    if dated:
        seas = _joined(dated)
        assert seas.time is not None
        calendar = Calendar.of(seas.time)
        if calendar.gaps:
            warnings.warn(calendar.gaps, stacklevel=2)
        parts.insert(0, (seas, calendar.hours))
    hours = np.concatenate([weight / weight.sum() for _, weight in parts])
    seas = _joined([seas for seas, _ in parts])
    if (mean := np.average(seas.significant_height, weights=hours)) > _ROUGHEST:
        warnings.warn(
            f"the year's mean significant height is {mean:.1f} m, and at no site is it much over "
            "5 m. A table may hold power, in kW or kW/m, in place of how often each sea occurs; or "
            "the heights or spectra may be in other units",
            stacklevel=2,
        )
    return seas, HOURS * hours / len(parts)


def _recognise(source: object, period: str | None) -> Site | series.Seas:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if hdf.recognises(path):
            return _recognise(hdf.dataset(path), period)
        content = text.read(path)
        if ndbc.recognises(content):
            return _measured(ndbc.read(content))
        found = series.read(content, period)
    elif isinstance(source, Spectrum):
        every = np.ones(source.shape, bool)
        return Site(source[every])
    elif hasattr(source, "data_vars") or hasattr(source, "to_dataset"):
        if not hasattr(source, "data_vars"):
            array = cast("xarray.DataArray", source)
            source = array.to_dataset(name=array.name or "spectrum")
        dataset = cast("xarray.Dataset", source)
        if "waveFlagPrimary" in dataset:  # CDIP marks a bad record 4, and a missing one 9
            names = [x for x in ("waveHs", "waveEnergyDensity") if x in dataset]
            good = dataset.waveFlagPrimary < 4
            dataset = dataset.assign({x: dataset[x].where(good) for x in names})
        if site := sites.from_dataset(dataset):
            return _measured(site)
        found = _from_variables(dataset.squeeze(drop=True), period)
    elif hasattr(source, "columns") and hasattr(source, "to_csv"):
        frame = cast("pandas.DataFrame", source)
        frame = frame.reset_index() if frame.index.nlevels > 1 else frame
        if site := sites.from_frame(frame):
            return _measured(site)
        if ndbc.recognises(frame.head(0).to_csv(index=False)):
            return _measured(ndbc.read(frame.to_csv(index=False, na_rep="MM")))
        corner = "/".join(str(x.name) for x in (frame.index, frame.columns) if x.name)
        found = series.read(frame.rename_axis(index=corner).to_csv(), period)
    else:
        raise TypeError(
            "source must be a path, a DataFrame, a Dataset, a Spectrum or a list of them; "
            f"got a {type(source).__name__}"
        )
    if found is None:
        raise ValueError(
            "this holds neither NDBC's spectra, nor columns of significant height and period, nor "
            f"a scatter table. {sites.ELSEWHERE}"
        )
    return found


def _from_variables(dataset: "xarray.Dataset", period: str | None) -> series.Seas | None:
    """Read heights and periods along one dimension, in the units that their attributes state."""
    for name, variable in dataset.data_vars.items():  # any name serves if CF's stands beside it
        standard = str(variable.attrs.get("standard_name"))
        known = columns.is_measure(str(name)) or standard in dataset
        if standard.startswith("sea_surface") and columns.is_measure(standard) and not known:
            dataset = dataset.rename({name: standard})
    names = [name for name in dataset.variables if columns.is_measure(str(name))]
    along = {dimension for name in names for dimension in dataset[name].dims}
    if len(along) > 1:
        raise ValueError(
            f"its seas vary along {' and '.join(sorted(map(str, along)))}; keep only time, "
            "by passing dataset.sel(...) with one value for each of the others"
        )
    if not along:
        return None
    frame = dataset.drop_dims(set(dataset.dims) - along).to_dataframe().reset_index()
    for name in names:
        if frame[name].dtype.kind == "m":  # xarray may take a period for a span of time
            frame[name] = frame[name].dt.total_seconds()
        elif unit := dataset[name].attrs.get("units"):
            frame = frame.rename(columns={name: f"{str(name).partition('(')[0]} ({unit})"})
    return series.read(frame.to_csv(index=False), period)


def _measured(site: Site) -> Site:
    warn_of_impossible(site.seas.significant_height, stacklevel=5)
    return site


def _to_spectra(found: series.Seas, peak_enhancement: float | str) -> Site:
    sound = np.isfinite(found.height) & np.isfinite(found.period) & (found.period > 0)
    notes = found.notes + sites.dropped(sound)
    height, period = found.height[sound], found.period[sound]
    time = None if found.time is None else found.time[sound]
    weight = None if found.weight is None else found.weight[sound]
    if time is not None:
        notes += sites.repeated(time)
    if weight is not None and not weight.any():
        raise ValueError("its weights are all zero")
    if height.size > _MOST:
        if time is not None:
            calendar = Calendar.of(time)
            time, weight, notes = (
                None,
                calendar.hours,
                notes + (calendar.gaps,) * bool(calendar.gaps),
            )
        weight = np.ones(height.size) if weight is None else weight + 1e-300
        cells = np.rint(np.log([height + 1e-9, period]) / _CELL)
        cell = np.unique(cells[0] + 1j * cells[1], return_inverse=True)[1]
        total = np.bincount(cell, weight).astype(float)
        height, period = (np.bincount(cell, weight * x) / total for x in (height, period))
        weight = total
    periods = {"energy_period" if found.kind == "energy" else "peak_period": period}
    if found.kind == "zero-crossing":
        periods["peak_period"] = peak_of(height, period, 2, peak_enhancement)[0]
    seas = jonswap(significant_height=height, peak_enhancement=peak_enhancement, **periods)
    if time is not None:
        seas = replace(seas, time=time)[np.argsort(time, kind="stable")]
    return Site(seas, weight, notes)


def _joined(parts: list[Spectrum]) -> Spectrum:
    """Put lists of seas end to end, on all their frequencies, so that no density changes."""
    if len(parts) == 1:
        return parts[0]
    frequency = np.unique(np.concatenate([seas.frequency for seas in parts]))
    # A spectrum drops to zero just outside its own frequencies.
    ends = np.concatenate([seas.frequency[[0, -1]] * [1 - 1e-6, 1 + 1e-6] for seas in parts])
    frequency = np.union1d(frequency, ends[(ends > frequency[0]) & (ends < frequency[-1])])
    times = [seas.time for seas in parts if seas.time is not None]
    return Spectrum(
        frequency=frequency,
        density=np.vstack([density_at(seas, np.arange(len(seas)), frequency) for seas in parts]),
        peak_period=np.concatenate([seas.peak_period for seas in parts]),
        time=np.concatenate(times) if len(times) == len(parts) else None,
    )
