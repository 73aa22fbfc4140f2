"""The names that wave models and buoys give to heights, periods and spectra."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from formats import heard
from numpy.testing import assert_allclose

import wecsat

TIMES = pd.date_range("2021-01-13", periods=2, freq="3h")
CF = "sea_surface_wave_"
MOMENT = CF + "mean_period_from_variance_spectral_density_{}_frequency_moment"


@pytest.fixture
def read(tmp_path):
    def read(source, **options):
        if isinstance(source, str):
            (tmp_path / "site.csv").write_text(source, "utf-8")
            source = tmp_path / "site.csv"
        (seas, hours), said = heard(wecsat.read_climate, source, **options)
        return seas, hours, said

    return read


def period_of(seas, kind):
    if kind != "zero-crossing":
        return getattr(seas, f"{kind}_period")
    m0, m2 = (np.trapezoid(seas.density * seas.frequency**n, seas.frequency) for n in (0, 2))
    return np.sqrt(m0 / m2)


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("valid_time,swh,mwp", "energy"),
        ("valid_time,swh,mp2", "zero-crossing"),
        ("time,significant_height_of_combined_wind_waves_and_swell,mean_wave_period", "energy"),
        ("waveTime,waveHs,waveTp", "peak"),
        ("waveTime,waveHs,waveTz", "zero-crossing"),
        (f"time,{CF}significant_height,{CF}period_at_variance_spectral_density_maximum", "peak"),
        (f"time,{CF}significant_height (m),{MOMENT.format('inverse')} (s)", "energy"),
        (f"time,{CF}significant_height,{MOMENT.format('second')}", "zero-crossing"),
        (f"time,{CF}significant_height,{CF}zero_upcrossing_period", "zero-crossing"),
        ("time,hs,t0m1", "energy"),
        ("time,hs,t02", "zero-crossing"),
        ("time,Hm0,Tm_10", "energy"),
        ("time,Hm0,Tm02", "zero-crossing"),
        ("time,Hsig,RTpeak", "peak"),
        ("time,Hsig,TPsmoo", "peak"),
        ("time,Hs (m),Peak Tp (s)", "peak"),
        ("time,Hs,Zero-crossing period (s)", "zero-crossing"),
        ("time,Hs,Period (Te)", "energy"),
        ("time,WVHT,APD", "zero-crossing"),
    ],
)
def test_standard_names(read, header, kind):
    content = f"{header}\n2021-01-13 00:00,2,8\n2021-01-13 03:00,3,10\n"
    time, *names = (x.removesuffix(" (m)").removesuffix(" (s)") for x in header.split(","))
    values = dict(zip(names, [(time, [2, 3]), (time, [8, 10])], strict=True))
    for source in (content, xr.Dataset(values, {time: TIMES})):
        seas = read(source)[0]
        assert_allclose([seas.significant_height, period_of(seas, kind)], [[2, 3], [8, 10]], 2e-3)
        assert list(seas.time) == list(TIMES)


@pytest.mark.parametrize(
    "source",
    [
        "%\n% Run:1 Table:POINT SWAN version:41.45\n%\n%   Time      Hsig     RTpeak    Tm01\n"
        "%   [ ]       [m]      [sec]     [sec]\n%\n"
        "20210113.000000    2.0    8.0   6.1\n20210113.030000    3.0   10.0   7.7\n",
        "time,hs,fp (Hz),t02\n2021-01-13 00:00,2,0.125,5\n2021-01-13 03:00,3,0.1,6\n",
        "waveTime,waveHs,waveTp,waveTa\n1610496000,2,8,6\n1610506800,3,10,7\n",
        "time,Hs,RTpeak,Tp,Tz,Tm02\n2021-01-13 00:00,2,7,8,5,5\n2021-01-13 03:00,3,9,10,6,6\n",
        xr.Dataset(
            {
                "WHTH": ("time", [2, 3], {"standard_name": f"{CF}significant_height"}),
                "Tp": ("time", [8, 10]),
            },
            {"time": TIMES},
        ),
        xr.Dataset(
            {"waveHs": ("t", [2, 3, 9]), "waveTp": ("t", [8, 10, 25])}
            | {"waveFlagPrimary": ("t", [1, 2, 4])},
            {"t": pd.date_range("2021-01-13", periods=3, freq="3h")},
        ),
        pd.DataFrame(
            {"swh": [2, 3], "pp1d": [8, 10]},
            pd.MultiIndex.from_product([TIMES, [40.5]], names=["valid_time", "latitude"]),
        ),
    ],
)
def test_whole_files_of_the_models(read, source):
    seas = read(source)[0]
    assert_allclose([seas.significant_height, seas.peak_period], [[2, 3], [8, 10]])
    assert list(seas.time) == list(TIMES)


def test_a_plain_name_comes_before_a_programs_own(read):
    assert_allclose(read("Hs,RTpeak,Te\n2,11,8\n")[0].energy_period, 8, 3e-4)
    assert_allclose(read("Hs,Tz,T\n2,6,8\n", period="peak")[0].peak_period, 8)


@pytest.mark.parametrize("gamma", [1, 3.3, "iec"])
@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Hs,Tp,Tz\n2,9,6\n", {"period": "zero-crossing"}),
        ("Hs,period\n2,6\n", {"period": "zero-crossing"}),
        ("Hs,mean period\n2,6\n", {"period": "zero-crossing"}),
        ("Hs/Tz,6,7\n2,1,0\n", {}),
        ("Tz/Hs,2,3\n6,1,0\n", {}),
    ],
)
def test_a_zero_crossing_period(read, content, options, gamma):
    seas = read(content, peak_enhancement=gamma, **options)[0]
    assert_allclose(period_of(seas, "zero-crossing"), 6, 1e-3)
    if gamma == 3.3:  # as the page on site data says
        assert f"{6 / seas.peak_period[0]:.2f}" == "0.79"
    if gamma == 1:  # Pierson–Moskowitz has Tz = 0.710 Tp, or 0.723 without its tail past 6 fp
        tail = np.sqrt(5 / np.pi) / 36
        assert_allclose(6 / seas.peak_period, (0.8 / np.pi) ** 0.25 / np.sqrt(1 - tail), 2e-3)


@pytest.mark.parametrize("name", ["mean period", "mwp", "Tm"])
def test_a_mean_period_must_say_which(read, name):
    with pytest.raises(ValueError, match=r"any of several mean periods.*period='energy'"):
        read(f"Hs,{name}\n2,8\n")
    assert_allclose(read(f"Hs,{name}\n2,8\n", period="energy")[0].energy_period, 8, 3e-4)


def test_a_zero_in_the_corner_is_an_empty_corner(read):
    table = "0,6.5,7.5,8.5\n1,10,30,0\n2,0,60,0\n"
    for content in (table, f"Name,Latitude,Depth,Source\nA bay,40.8 N,50,A model\n{table}"):
        seas, hours, _ = read(content, period="peak")
        assert_allclose([seas.peak_period, hours / 87.66], [[6.5, 7.5, 7.5], [10, 30, 60]])
    with pytest.raises(ValueError, match="neither"):
        read(",Hmax,Tmax\n0,1.5,8\n1,1.6,9\n", period="peak")


@pytest.mark.parametrize(("top", "message"), [(10, r"mean significant height is 7\.\d m"), (4, "")])
def test_a_table_of_power_is_no_climate(read, top, message):
    heights, periods = pd.Index(np.arange(0.5, top, 0.5), name="Hs"), np.arange(6, 14.0)
    flux = pd.DataFrame(0.49 * np.outer(heights**2, periods), heights, pd.Index(periods, name="Te"))
    said = read(flux)[2]
    assert "Its cells may be power, in kW or kW/m" in said
    assert bool(pd.Series([said]).str.contains(message or "mean significant")[0]) == bool(message)


def test_a_true_climate_raises_no_alarm(read):
    seas, hours = wecsat.examples.climate()
    axes = pd.Index(seas.significant_height[:, 0].round(2), name="Hs"), seas.peak_period[0]
    assert read(pd.DataFrame(hours, *axes), period="peak")[2] == ""


FREQUENCY, DENSITY = [0.1, 0.2, 0.3], np.array([[0.0, 2.5, 0], [0, 10, 0]])
SPREAD = DENSITY[:, :, None] * np.ones(4) / 360
ANGLES = [45, 135, 225, 315]
SPECTRA = {
    "WPTO": xr.DataArray(
        SPREAD[..., None],
        {"time_index": TIMES.tz_localize("UTC"), "frequency": FREQUENCY, "direction": ANGLES}
        | {"gid": [58]},
        name="spectral_density",
    ).to_dataset(),
    "MHKiT's NDBC": xr.Dataset(
        {name: (("date", "frequency"), DENSITY * x) for name, x in (("swr1", 9), ("swden", 1))},
        {"date": TIMES, "frequency": FREQUENCY},
    ),
    "MHKiT's frame": xr.Dataset(pd.DataFrame(DENSITY, TIMES, FREQUENCY)),
    "MHKiT's frame, turned": xr.Dataset(
        pd.DataFrame(DENSITY.T, pd.Index(FREQUENCY, name="Frequency"), TIMES)
    ),
    "CDIP": xr.DataArray(
        DENSITY, {"waveTime": TIMES, "waveFrequency": FREQUENCY}, name="waveEnergyDensity"
    ),
    "WAVEWATCH III": xr.DataArray(
        np.degrees(SPREAD),
        {"time": TIMES, "frequency": FREQUENCY, "direction": ANGLES},
        name="efth",
        attrs={"units": "m2/Hz/Rad"},
    ),
    "unnamed": xr.DataArray(DENSITY, {"time": TIMES, "Frequency": FREQUENCY}),
}


@pytest.mark.parametrize("name", SPECTRA)
def test_spectra_in_xarray(read, name):
    seas = read(SPECTRA[name])[0]
    assert_allclose(seas.significant_height, [2, 4])
    assert list(seas.time) == list(TIMES)


def test_mhkits_own_seas_and_units_that_are_no_spectrum(read):
    seas = {f"JONSWAP ({2 * (i + 1)}m,5s)": ("Frequency", x) for i, x in enumerate(DENSITY)}
    assert_allclose(read(xr.Dataset(seas, {"Frequency": FREQUENCY}))[0].significant_height, [2, 4])
    with pytest.raises(ValueError, match="hold m²/Hz"):
        read(SPECTRA["CDIP"].assign_attrs(units="log10(m2 s+1E-12)"))


@pytest.mark.site
@pytest.mark.parametrize(
    ("name", "excess"),
    [("ndbc_46022w2014.txt", [[4, 10], [5, 6]]), ("ndbc_46042w1996.txt.gz", [[4, 18], [5, 11]])],
)
def test_what_the_book_says_of_jonswap_against_measured_spectra(shared, read, name, excess):
    seas, hours, _ = read(shared / "data" / name)
    given = {"significant_height": seas.significant_height, "energy_period": seas.energy_period}
    options = {"max_force": [[150e3], [600e3]], "control": "antiwindup", "warn": False}
    true, *others = (
        wecsat.solve(wecsat.examples.buoy(), x, **options).power @ hours
        for x in (seas, *(wecsat.jonswap(**given, peak_enhancement=y) for y in (3.3, "iec")))
    )
    assert_allclose(100 * (others / true - 1), excess, atol=0.6)
