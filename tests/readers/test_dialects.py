"""The ways in which other runs, versions and years of each format differ from the usual file."""

import re
import warnings

import formats
import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from formats import OMEGA, RHO, VOLUMES, A, F, K
from numpy.testing import assert_allclose

import wecsat

pytestmark = formats.INVENTED

NUMERIC = {"rho": RHO, "length_scale": 2, "first_column": "period"}
TIMES = pd.date_range("2021-01-13", periods=2, freq="3h")
FREQUENCY, DENSITY = [0.1, 0.2, 0.3], np.array([[0.0, 2.5, 0], [0, 10, 0]])


def rewrite(path, pattern, new):
    content, count = re.subn(pattern, new, path.read_text())
    assert count
    path.write_text(content)
    return path


def assert_second_heave(path, **options):
    body = wecsat.read_body(path, dof=9, heading=0, mass=1, **options)
    assert_allclose([body.added_mass, body.excitation], [A[:, 8, 8], F[:, 0, 8]], rtol=1e-5)
    assert body.stiffness == pytest.approx(K[8, 8])


def test_aqwa_repeats_its_axes_for_each_body(tmp_path):
    path = rewrite(formats.aqwa(tmp_path), r"(?m)^2( 2 4 .*\n.*\n)(?=GENERAL)", r"1\g<1>2\1")
    assert_second_heave(rewrite(path, r"GENERAL\n1(.*\n)", r"GENERAL\n1\g<1>2\1"))
    whole = path.read_text()
    for pattern, new, message in [
        (r"(?m)^2 2 4 0\.0000000E\+00", "2 2 4 5.0", "different headings"),
        (r"(?m)^2 2 4 .*\n.*\n(?=GENERAL)", "", "its top lacks"),
    ]:
        path.write_text(whole)
        with pytest.raises(ValueError, match=message):
            assert_second_heave(rewrite(path, pattern, new))


def test_hams_names_each_file_differently(tmp_path):
    formats.wamit(tmp_path, length=1)
    names = ("AmssDamp.1", "ExcForce.3", "Hydrostat.hst")
    for name in names:
        (tmp_path / f"hull.{name.partition('.')[2]}").rename(tmp_path / name)
    for name in names:
        assert_second_heave(tmp_path / name, rho=RHO, first_column="period")


def test_wamit_numbers_may_touch_and_a_period_may_be_infinite(tmp_path):
    path = rewrite(formats.wamit(tmp_path), r"\A", "inf 9 9 1.0\n")
    rewrite(path.with_suffix(".3"), r"(?<=E[-+]\d\d) -", "-")
    assert_second_heave(path, **NUMERIC)
    path = rewrite(formats.report(tmp_path), r"(C\(3,5\): \S+) 0\.0+E\+00", r"\1-0.1E-09")
    assert_second_heave(path, rho=RHO)


@pytest.mark.parametrize("stated", [RHO, RHO / 1000, 1.0])
def test_a_wamit_report_may_state_the_density(tmp_path, stated):
    line = f" Water depth: infinite   Water density: {stated}\n Gravity"
    path = rewrite(formats.report(tmp_path), " Gravity", line)
    assert_second_heave(path, rho=RHO)
    if stated == 1:
        with pytest.raises(ValueError, match="Pass rho="):
            assert_second_heave(path)
    else:
        assert_second_heave(path)


def test_a_nemoh_heading_may_overflow_its_title(tmp_path):
    formats.nemoh(tmp_path)
    forces = rewrite(tmp_path / "Results/ExcitationForce.tec", r"= 0\.000", "= *******")
    rewrite(forces, r"= 90\.000", "= 0.000")
    with pytest.raises(ValueError, match="all the headings"):
        assert_second_heave(tmp_path)
    rewrite(tmp_path / "Nemoh.cal", r"\Z", "--- Load cases ---\n1 4 0.5 2.\n2 -180. 0.\n")
    rewrite(tmp_path / "Mesh/Hydrostatics_1.dat", "ZF = -1.0", "ZF = *******")
    for index, heading in enumerate([-np.pi, 0]):
        body = wecsat.read_body(tmp_path, dof=9, heading=heading, mass=1)
        assert_allclose(body.excitation, F[:, index, 8], rtol=1e-5)


def test_a_fixed_nemoh_body_does_not_lend_its_hydrostatics(tmp_path):
    formats.nemoh(tmp_path)
    rewrite(tmp_path / "Nemoh.cal", r"(6 ! modes\n(.*\n){6}){2}(?=0 ! More lines\n\Z)", "0\n0\n")
    for path in (tmp_path / "Results").iterdir():
        rewrite(path, r"(?m)^(\d\S*( \S+){12}).*", r"\1")
    rewrite(tmp_path / "Results/RadiationCoefficients.tec", r'(?s)Zone t="[^"]*DoF 6.*', "")
    np.savetxt(tmp_path / "Mesh/KH.dat", formats.own(K, 1))  # of the last body to be meshed
    with warnings.catch_warnings(record=True, action="always") as caught:
        body = wecsat.read_body(tmp_path, dof=3, heading=0)
    assert "displaced water" in str(caught[0].message)
    assert_allclose([body.stiffness, body.mass], [K[2, 2], RHO * VOLUMES[0]])


def bemio_with(folder, count):
    """Each of two bodies has `count` motions. Past six, its stiffness has a third axis."""
    rows = np.arange(2 * count) % 12
    values = {"simulation_parameters/w": OMEGA, "simulation_parameters/wave_dir": [0.0]}
    for body, own in enumerate(np.split(rows, 2), start=1):
        table = np.moveaxis(A[:, own][:, :, rows], 0, -1)
        parts = {
            "added_mass/all": table,
            "radiation_damping/all": table,
            "excitation/re": F[:, :1, own].T.real,
            "excitation/im": F[:, :1, own].T.imag,
            "linear_restoring_stiffness": K[own][:, own, None] if count > 6 else K[:6, :6],
        }
        values |= {f"body{body}/hydro_coeffs/{name}": x for name, x in parts.items()}
    with netCDF4.Dataset(folder / "hull.h5", "w") as file:
        for size in range(1, 15):
            file.createDimension(f"n{size}", size)
        for name, value in values.items():
            file.createVariable(name, "f8", [f"n{x}" for x in np.shape(value)])[...] = value
    return folder / "hull.h5"


def test_bemio_bodies_with_more_or_fewer_than_six_motions(tmp_path):
    body = wecsat.read_body(bemio_with(tmp_path, 7), dof=3, mass=1)
    assert_allclose([*body.added_mass, body.stiffness], [*A[:, 2, 2], K[2, 2]])
    path = bemio_with(tmp_path, 3)
    body = wecsat.read_body(path, dof=5, mass=1, stiffness=1)
    assert_allclose(body.added_mass, A[:, 4, 4])
    with pytest.raises(ValueError, match="Mode1"):
        wecsat.read_body(path, dof="Heave", mass=1)


@pytest.fixture
def site(tmp_path):
    def read(source, **options):
        if isinstance(source, str):
            (tmp_path / "site.csv").write_text(source)
            source = tmp_path / "site.csv"
        with warnings.catch_warnings(record=True, action="always") as caught:
            seas, hours = wecsat.read_climate(source, **options)
        return seas, hours, " ".join(str(x.message) for x in caught)

    return read


def directional(angles, value, **attributes):
    axes = {"time": TIMES, "freq": FREQUENCY, "dir": angles}
    efth = DENSITY[:, :, None] * np.full(len(angles), value)
    return xr.DataArray(efth, axes, name="efth", attrs=attributes)


def variables(height, unit, period):
    content = {"wave_height": ("time", height, {"units": unit}), "dominant_wpd": ("time", period)}
    return xr.Dataset(content | {"bounds": (("time", "end"), np.eye(2))}, {"time": TIMES})


SAME_SEAS = {
    "SAM's hindcast": "Source,Energy Period,Peak Period,Significant Wave Height,Depth,Zone,Id\n"
    "A model,s,s,m,48,0,7\nYear,Month,Day,Hour,Significant Wave Height,Energy Period,\n"
    "2021,1,13,0,2,9,\n2021,1,13,3,4,9,\n",
    "a late column of tides": "YYYY MM DD hh WVHT DPD VIS TIDE\n2021 01 13 00 2.0 9.0 99.0\n"
    "2021 01 13 03 4.0 9.0 99.0 99.00\n",
    "a repeated header": "time,Hs,Tp\n2021-01-13 00:00,2,9\ntime,Hs,Tp\n2021-01-13 03:00,4,9\n",
    "date and hour": "Date,Hour,Hs,Tp\n2021-01-13,0,2,9\n2021-01-13,3,4,9\n",
    "day and time": "Year,Month,Day,Time,Hs,Tp\n2021,1,13,00:00,2,9\n2021,1,13,03:00,4,9\n",
    "date and month": "Date,Month,Hs,Tp\n2021-01-13 00:00,1,2,9\n2021-01-13 03:00,1,4,9\n",
    "an unknown name": "index,made,obs,Hs (Hm0)(m),Tp\n0,2024-05-01,2021-01-13 00:00,2,9\n"
    "1,2024-05-01,2021-01-13 03:00,4,9\n",
    "ten digits": "time,Hs,Tp\n2021011300,2,9\n2021011303,4,9\n",
    "labels": "site,time,Hs,Tp\nMinas,2021-01-13 00:00,2,9\nSumburgh,2021-01-13 03:00,4,9\n"
    "Mean,,3,9\n",
    "a frequency": "time,Hs,Tp,Frequency (Hz)\n2021-01-13 00:00,2,10,0.1\n"
    "2021-01-13 03:00,4,8,0.125\n",
    "fill values": "time,Hs,Tp\n2021-01-13 00:00,2,9\n2021-01-13 03:00,4,9\n"
    "2021-01-13 06:00,9.96921e36,9\n2021-01-13 09:00,2,32767\n",
    "feet": variables(np.array([2, 4]) / 0.3048, "ft", [9, 9]),
    "spans of time": variables([2, 4], "meters", np.array([9, 9], "m8[s]").astype("m8[ns]")),
    "NDBC in a frame": pd.DataFrame(
        [[2021, 1, 13, 0, *DENSITY[0]], [2021, 1, 13, 3, *DENSITY[1]]],
        columns=["#YY", "MM", "DD", "hh", ".1000", ".2000", ".3000"],
    ),
    "a closed circle": directional([0, 90, 180, 270, 360], 1 / 360),
    "uneven directions": directional([0, 10, 20, 30, 180, 270], 1 / 360),
    "a sector": directional([340, 350, 0, 10], 1 / 40),
    "radians": directional(np.arange(4) * np.pi / 2, 0.5 / np.pi),
    "per radian": directional(np.arange(360), 0.5 / np.pi, units="m2 s rad-1"),
    "partitions": xr.concat([directional([0, 180], x / 360) for x in (0.3, 0.7)], "part"),
}


@pytest.mark.parametrize("name", SAME_SEAS)
def test_the_same_seas(site, name):
    seas, hours, _ = site(SAME_SEAS[name])
    assert_allclose([seas.significant_height, hours], [[2, 4], [4383, 4383]], rtol=2e-4)
    assert list(seas.time) == list(TIMES)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            "YYYY MM DD hh GST WVHT DPD TIDE\n2004 12 31 23 3.0 1.5 9.0 99.0\n"
            "YYYY MM DD hh mm GST WVHT DPD\n2005 01 01 00 50 3.0 1.5 9.0\n",
            "line 3 starts other columns",
        ),
        ("#YY MM DD hh mm WVHT SwH SwP\n2021 01 13 00 00 2.3 1.2 16.0\n", "no column of"),
        ("Year,Month,Day,Hour,Hs,Tp\n2021,1,13,2100,2,9\n", "over 24"),
        ("Hs/Tz,6,8\n1,1,2\n2,3,4\n", "zero-crossing"),
        ("By mean period\n,6,8\n1,1,2\n2,3,4\n", "zero-crossing"),
        ("Hs/Tp,6,8\n1,1,2\n2,3,4\nPower\n1,10,20\n2,30,40\n", "line 5 repeats the bin 1"),
        (pd.DataFrame([[2.0, 8], [4, 9]], TIMES), "in Hz"),
        (pd.DataFrame(DENSITY, TIMES, pd.Index(FREQUENCY, name="omega")), "in Hz"),
        (variables([2, 4], "m", [9, 9]).expand_dims(site=2), "along site and time"),
    ],
)
def test_is_refused(site, source, message):
    with pytest.raises(ValueError, match=message):
        site(source, period="peak")


def test_the_energy_period_is_no_mean_period(site):
    assert_allclose(site("Hs/Tm-10,6,8\n1,1,2\n", period="energy")[0].energy_period, [6, 8], 3e-4)


def test_times_that_are_shared_or_overridden(site):
    assert "repeat the time" in site("time,Hs,Tp\n2021-01-13,2,9\n2021-01-13,4,9\n")[2]
    _, hours, said = site("time,Hs,Tp,count\n2021-01-13,2,9,3\n2021-01-14,4,9,1\n")
    assert "weighted by 'count'" in said
    assert hours[0] == pytest.approx(3 * hours[1])


@pytest.mark.filterwarnings("ignore:.*month")
@pytest.mark.parametrize("milli", ["", "000"])
def test_seconds_since_1970_are_times(tmp_path, milli):
    path = tmp_path / "buoy.csv"
    rows = [f"1.5,9,{1_600_000_000 + 3600 * hour}{milli}" for hour in range(3)]
    path.write_text("\n".join(["Hs (m),Tp (s),Epoch Time", *rows]))
    seas, _ = wecsat.read_climate(path)
    assert seas.time[-1] == np.datetime64("2020-09-13T14:26:40")
    with pytest.raises(ValueError, match="line 2 has 'soon' for its seconds"):
        wecsat.read_climate(rewrite(path, f"1600000000{milli}", "soon"))


def test_a_file_of_directional_spread_is_no_spectrum(tmp_path):
    path = tmp_path / "r1.txt"
    path.write_text("#YY MM DD hh mm .0200 .1000 .4850\n2020 01 01 00 40 0.31 0.88 0.62\n")
    with pytest.raises(ValueError, match="r1 or r2"):
        wecsat.read_climate(path)
