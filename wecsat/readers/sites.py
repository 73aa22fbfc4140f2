"""What every reader of a site finds, and the spectra that datasets and frames hold."""

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Real
from ..model.spectra import Spectrum

if TYPE_CHECKING:
    import pandas
    import xarray

ELSEWHERE = (
    "Other buoy and model formats are the job of the package wavespectra: open the file with it, "
    "and pass its dataset"
)

# The names of NDBC, wavespectra, WAVEWATCH III, the WPTO hindcast, MHKiT and CDIP, in lower case.
_DENSITY = (
    r"spectral_wave_density|efth|spectral_density|directional_wave_spectrum|swden|spectrum"
    r"|waveenergydensity|(jonswap|pierson.moskowitz|bretschneider) \(.*"
    r"|sea_surface_wave(_directional)?_variance_spectral_density"
)
_FREQUENCY, _DIRECTION = r"(wave)?freq(uency)?", r"dir(ections?)?|theta"


class Site(NamedTuple):
    """A list of seas. Without `weight`, they count by their times, or else equally."""

    seas: Spectrum
    weight: Real | None = None
    notes: tuple[str, ...] = ()


def dropped(sound: NDArray[np.bool_]) -> tuple[str, ...]:
    """Return a note that counts the missing records, or refuse them if they are all there is."""
    if not sound.any():
        raise ValueError(f"all {sound.size} records are missing")
    lost = np.sum(~sound)
    return (f"dropped {lost:,} of {sound.size:,} records as missing",) if lost else ()


def repeated(time: NDArray[np.datetime64]) -> tuple[str, ...]:
    """Return a note that counts the records with another's time, as when stations are mixed."""
    repeats = time.size - np.unique(time).size
    return (f"{repeats:,} records repeat the time of another; all are kept",) if repeats else ()


def from_spectra(frequency: Real, density: Real, time: NDArray[np.datetime64] | None) -> Site:
    """Drop the missing records, and put the rest in order of time.

    A sea is never wholly calm, so a row of zeros is an outage.
    """
    marked = np.isnan(density) | np.isin(abs(density), (999, 9999))
    sound = ~(marked.any(axis=1) | (density == 0).all(axis=1) | (abs(density) == 99).all(axis=1))
    notes, order = dropped(sound), np.flatnonzero(sound)
    if time is not None:
        order = order[np.argsort(time[sound], kind="stable")]
        time = time[order]
    return Site(Spectrum(frequency=frequency, density=density[order], time=time), notes=notes)


def _over_directions(density: "xarray.DataArray") -> "xarray.DataArray":
    """Integrate round the circle, or over a sector of it. 0° and 360° are one direction."""
    angle, unit = density.dir.values.astype(float), str(density.attrs.get("units", "")).lower()
    radians = abs(angle).max() < 6.3
    angle, kept = np.unique(
        (np.degrees(angle) if radians else angle).round(4) % 360, return_index=True
    )
    gaps = np.diff(angle, append=angle[0] + 360)
    if np.ptp(np.sort(gaps)[:-1] if gaps.size > 1 else gaps) < 0.01:
        gaps[:] = gaps.min()
    width = (gaps + np.roll(gaps, 1)) / 2
    if "rad" in unit or (radians and "deg" not in unit):
        width = np.radians(width)
    return (density.isel(dir=kept).transpose(..., "dir") * width).sum("dir", skipna=False)


def _density(dataset: "xarray.Dataset") -> "xarray.DataArray | None":
    """Find the spectra, and name their dimensions "freq", "dir" and "time"."""
    found = [
        variable
        for name, variable in dataset.data_vars.items()
        if any(re.fullmatch(_FREQUENCY, str(x).lower()) for x in variable.dims)
        and any(
            re.fullmatch(_DENSITY, str(x).lower())
            for x in (name, variable.attrs.get("standard_name"))
        )
    ]
    if not found:
        return None
    density = found[0]
    if len(found) > 1 and all("(" in str(x.name) for x in found):  # MHKiT's, one sea in each
        density = dataset[[x.name for x in found]].to_dataarray("sea")
    names: dict[Hashable, str] = {}
    for name in density.dims:
        for ours, theirs in (("freq", _FREQUENCY), ("dir", _DIRECTION)):
            names |= {name: ours} if re.fullmatch(theirs, str(name).lower()) else {}
        if times_of(density.get_index(name)) is not None and "time" not in names.values():
            names[name] = "time"
    density = density.reset_coords(drop=True).rename(names)
    units = [str(x.attrs.get("units", "")) for x in (density.freq, density)]
    if "freq" not in density.coords or "rad" in units[0].lower() or re.search("log|J|N", units[1]):
        raise ValueError(
            f"spectra must be labelled by frequency in Hz, and hold m²/Hz; got the units {units}"
        )
    return density


def from_dataset(dataset: "xarray.Dataset") -> Site | None:
    """Read a dataset's spectra, if it has them."""
    if (density := _density(dataset)) is None:
        # MHKiT also makes a variable of each column of its frame, be that a frequency or a time.
        framed = len(dataset.dims) == 1 and all(str(x)[:1] in "0123456789." for x in dataset)
        return from_frame(dataset.to_dataframe()) if framed and dataset.data_vars else None
    if "dir" in density.dims and density.sizes["dir"] > 1:
        density = _over_directions(density)
    if "part" in density.dims:  # the wind sea and the swells of one sea
        density = density.sum("part", min_count=1)
    others = [name for name in density.dims if name not in ("freq", "time", "sea")]
    density, time = density.transpose(..., "freq"), None
    if "time" in density.dims and (stamps := times_of(density.get_index("time"))) is not None:
        along = [-1 if name == "time" else 1 for name in density.dims[:-1]]
        time = np.broadcast_to(stamps.reshape(along), density.shape[:-1]).ravel()
    values = density.values.reshape(-1, density.sizes["freq"]).astype(float)
    site = from_spectra(density.freq.values.astype(float), values, time)
    pooled = tuple(
        f"its {density.sizes[name]} values of {name} are pooled; to choose one, open it with "
        f"xarray and pass dataset.isel({name}=0)"
        for name in others
        if density.sizes[name] > 1
    )
    return site._replace(notes=site.notes + pooled)


def times_of(index: "pandas.Index") -> NDArray[np.datetime64] | None:
    """Return an index's instants in UTC, if that is what it holds."""
    if index.inferred_type not in ("datetime64", "datetime"):
        return None
    import pandas

    return pandas.to_datetime(index, utc=True).tz_localize(None).to_numpy("datetime64[s]")


def from_frame(frame: "pandas.DataFrame") -> Site | None:
    """Read MHKiT's spectra, with frequency in Hz along either side, if the frame has them."""
    for table in (frame, frame.T):
        time, name = times_of(table.index), str(table.columns.name).lower()
        if time is None and all(re.match(r"\d{4}-\d\d-\d\d", str(x)) for x in table.index):
            time = times_of(table.index.astype("datetime64[s]"))  # a dataset's names are text
        try:
            frequency = np.array(table.columns, float)
        except (TypeError, ValueError):
            continue
        if time is not None or name.startswith("freq"):
            if re.search("omega|ω|rad|period", name) or table.columns.dtype.kind in "iu":
                raise ValueError(
                    "spectra must be labelled by frequency in Hz, and hold m²/Hz; got the labels "
                    f"{name if table.columns.name else table.columns[:3].tolist()!r}"
                )
            return from_spectra(frequency, table.to_numpy(float), time)
    return None
