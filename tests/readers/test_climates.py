"""`read_climate`: every kind of source, the weights of the year, and what is refused."""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import wecsat
from wecsat.readers import climates, text

YEAR = pd.date_range("2021-01-01", "2021-12-31 18:00", freq="6h")
WINTER = np.isin(YEAR.month, (12, 1, 2))


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "site.csv").write_text(content, "utf-8")
        return quietly(tmp_path / "site.csv", **options)

    return read


def quietly(source, **options):
    with warnings.catch_warnings(action="ignore"):
        return wecsat.read_climate(source, **options)


def mean_height(seas, hours):
    assert hours.sum() == pytest.approx(8766)
    return np.average(seas.significant_height, weights=hours)


def series(times):
    return pd.DataFrame(
        {"Hs": np.where(np.isin(times.month, (12, 1, 2)), 4.0, 1.0), "Tp": 9.0}, times
    )


def test_dense_months_do_not_count_double():
    dense = YEAR.union(pd.date_range("2021-01-01", "2021-02-14", freq="h"))
    seas, hours = wecsat.read_climate(series(dense))
    assert mean_height(seas, hours) == pytest.approx(1 + 3 * 90.25 / 365.25)
    early = (dense.month == 2) & (dense.day < 14)
    assert hours[early].sum() == pytest.approx(13 * 24, rel=0.02)
    with pytest.warns(wecsat.AccuracyWarning, match="unevenly.*read_climate"):
        wecsat.annual_energy(wecsat.examples.buoy(), seas[::4])


def test_missing_months_are_named_and_take_after_their_neighbours():
    with pytest.warns(UserWarning, match="none in January, so"):
        seas, hours = wecsat.read_climate(series(YEAR[YEAR.month != 1]))
    assert mean_height(seas, hours) == pytest.approx(1 + 3 * 90.25 / 365.25)
    with pytest.warns(wecsat.AccuracyWarning, match="January"):
        wecsat.annual_energy(wecsat.examples.buoy(), seas[::8])


def test_a_long_series_is_merged_into_cells(monkeypatch):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"Hs": rng.uniform(1, 1.3, YEAR.size) + WINTER, "Tp": rng.uniform(8, 9, YEAR.size)}, YEAR
    )
    whole = wecsat.read_climate(frame)
    monkeypatch.setattr(climates, "_MOST", 100)
    merged = wecsat.read_climate(frame)
    assert len(merged[0]) < len(whole[0]) / 4
    one, other = (
        wecsat.annual_energy(wecsat.examples.buoy(), s, occurrence=h) for s, h in (whole, merged)
    )
    assert one.energy == pytest.approx(other.energy, rel=1e-3)


@pytest.mark.parametrize(
    "content",
    [
        "time,Hs (m),Te (s)\n2021-01-13 00:00,1.5,8\n2021-01-13 01:00,2.5,10\n"
        "2021-01-13 02:00,99,99\n",
        "A site\n\nDate;Time;Significant wave height [cm];Energy period\n"
        "13.01.2021;00:00;150;8,0\n13.01.2021;01:00;250;10,0\n",
        "date\tHm0\tTe\n\tft\ts\n1/13/2021 0:00\t4.92126\t8\n1/13/2021 1:00\t8.2021\t10\n"
        "1/13/2021 2:00\t-999\t\n",
        "#YY  MM DD hh mm WVHT   Te\n#yr  mo dy hr mn    m  sec\n2021 01 13 01 00  2.5 10.0\n"
        "2021 01 13 00 00  1.5  8.0\n2021 01 13 02 00   MM   MM\n",
    ],
)
def test_a_series_as_people_save_it(read, content):
    seas, _ = read(content)
    assert_allclose([seas.significant_height, seas.energy_period], [[1.5, 2.5], [8, 10]], rtol=2e-4)
    assert list(seas.time) == [np.datetime64("2021-01-13T00"), np.datetime64("2021-01-13T01")]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Name,Latitude\nA bay,40.8\nHs/Te,6.5,7.5\n1,10,30\n2,0,60\n", {}),
        (
            "Hours by energy period\n;6-7;7-8;Total\n0,5-1,5;10;30;40\n1,5-2,5;;60;60\n"
            "Total;10;90;100\n",
            {},
        ),
        ("Te\\Hs,1 m,2 m\n6.5,10%,\n7.5,30%,60%\n", {}),
        (",6.5,7.5\n1,10,30\n2,0,60\n", {"period": "energy"}),
        ("Hs,Te,hours\n1,6.5,10\n1,7.5,30\n2,7.5,60\n", {}),
    ],
)
def test_a_scatter_table_as_people_save_it(read, content, options):
    seas, hours = read(content, **options)
    found = sorted(
        zip(seas.significant_height.round(6), seas.energy_period, hours / 87.66, strict=True)
    )
    assert_allclose(found, [(1, 6.5, 10), (1, 7.5, 30), (2, 7.5, 60)], rtol=2e-4)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Year,Month,Day,Hour,wave height,wave period\n2021,1,1,0,1,8\n", {}, "period='energy'"),
        (",6.5,7.5\n1,10,30\n2,0,60\n", {}, "period='energy'"),
        ("Hs,Tp\n1,8\n", {"period": "energy"}, "holds the peak period"),
        ("Hs,Tm01\n1,8\n", {}, "Tm01 is none of these"),
        ("time,Hs,Tp\n01/02/2021,1,8\n01/03/2021,1,8\n", {}, "day or the month"),
        ("time,Hs,Tp\n44197.5,1,8\n", {}, "bare number"),
        ("Hs (fathoms),Tp\n1,8\n", {}, "fathoms"),
        ("Hs,Tp\n1,8\n2\n3,9\n", {}, "line 3.*truncated"),
        ("Hs,Tp\n99,99\n", {}, "all 1 records are missing"),
        (",1,2\n6.5,10,30\n7.5,0,60\n", {"period": "peak"}, "rows are periods"),
        ("Hs/Te,6.5,7.5\n1,10,30\n>2,0,60\n", {}, "no middle"),
        ("SWAN 1\nsome spectra\n", {}, "wavespectra"),
    ],
)
def test_is_refused(read, content, options, message):
    with pytest.raises(ValueError, match=f"site.csv: .*{message}"):
        read(content, **options)


def test_spectra_from_files_frames_and_datasets(read):
    frequency, density = np.array([0.1, 0.2, 0.3]), np.array([[0.0, 2.5, 0], [0, 10, 0]])
    frame = pd.DataFrame(density, YEAR[:2], frequency)
    efth = xr.DataArray(
        density[:, :, None] * np.full(4, 1 / 360),
        {"time": YEAR[:2], "freq": frequency, "dir": [270, 180, 90, 0]},
        name="efth",
    )
    outages = "".join(f"2021 01 02 0{i} {x} {x} {x}\n" for i, x in enumerate((0.0, 99.0, 9999.0)))
    historical = f"YY MM DD hh .1 .2 .3\n2021 01 01 00 0 2.5 0\n2021 01 01 06 0 10 0\n{outages}"
    real_time = "#YY MM DD hh mm Sep_Freq < spec_1 (freq_1) ... >\n" + "".join(
        f"2021 01 01 {hour} 00 9.999 0 (0.1) {peak} (0.2) 0 (0.3)\n"
        for hour, peak in (("06", 10), ("00", 2.5))
    )
    found = [
        *map(quietly, (frame, frame.T, efth, efth.to_dataset())),
        read(historical),
        read(real_time),
    ]
    for seas, hours in found:
        assert_allclose([seas.significant_height, hours], [[2, 4], [4383, 4383]])


def test_a_list_with_different_frequencies_changes_no_sea():
    one = pd.DataFrame([[1.0, 2, 1]], YEAR[:1], [0.1, 0.2, 0.3])
    other = pd.DataFrame([[3.0, 1]], YEAR[1:2], [0.15, 0.4])
    scatter = pd.DataFrame([[1.0, 0]], pd.Index([2.0], name="Hs"), pd.Index([8.0, 9.0], name="Tp"))
    seas, hours = quietly([one, other, scatter])
    assert_allclose(seas.significant_height, [4 * 0.3**0.5, 4 * 0.5**0.5, 2], rtol=1e-5)
    assert_allclose(hours, [8766 / 4, 8766 / 4, 8766 / 2])


def test_too_many_lines_are_refused(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_LINES", 2)
    with pytest.raises(ValueError, match="limit of 2 lines"):
        read("Hs,Tp\n1,8\n1,8\n")


@pytest.mark.parametrize("gamma", [1, 3.3, 7, "iec"])
def test_jonswap_by_energy_period(gamma):
    seas = wecsat.jonswap(significant_height=[1, 4, 8], energy_period=8, peak_enhancement=gamma)
    assert_allclose(seas.energy_period, 8, rtol=3e-4)
    again = wecsat.jonswap(
        significant_height=[1, 4, 8], peak_period=seas.peak_period, peak_enhancement=gamma
    )
    assert_allclose(again.density, seas.density, rtol=1e-4, atol=1e-9)


def test_the_rule_for_gamma():
    by_rule = wecsat.jonswap(significant_height=4, peak_period=[6, 8, 12], peak_enhancement="iec")
    stated = wecsat.jonswap(
        significant_height=4, peak_period=[6, 8, 12], peak_enhancement=[5, np.exp(1.15), 1]
    )
    assert_allclose(by_rule.density, stated.density)


def test_a_power_matrix_by_energy_period():
    buoy = wecsat.examples.buoy()
    matrix = wecsat.power_matrix(buoy, significant_height=[1, 2], energy_period=[7, 9])
    sea = wecsat.jonswap(significant_height=2, energy_period=7)
    assert matrix.power[1, 0] == pytest.approx(wecsat.solve(buoy, sea).power, rel=1e-3)
    assert matrix.to_dataframe().columns.name == "energy_period (s)"
    with pytest.raises(TypeError, match="either peak_period or energy_period"):
        wecsat.power_matrix(buoy, significant_height=1)


@pytest.mark.parametrize(("height", "period"), [(99, 12), (2, 99), (8, 3)])
def test_a_sea_that_cannot_exist(height, period):
    with pytest.warns(
        UserWarning, match=f"1 of 2 seas cannot exist, such as {height} m at {period} s"
    ):
        wecsat.jonswap(significant_height=[2, height], peak_period=[8, period])


@pytest.mark.parametrize(
    ("name", "count", "height"),
    [
        ("ndbc_spectral_data.txt", 743, 3.485),
        ("ndbc_46022w2014.txt", 3063 - 626, 2.1175),
        ("ndbc_46097h2019.txt", 744, 1.1948),
        ("ndbc_41010.data_spec", 149, 1.2729),
        ("ndbc_42098.nc", 100, 0.6802),
        ("wavespectra.nc", 18, 0.7332),
        ("wpto_hindcast.csv", 8748, 2.3611),
    ],
)
def test_public_records(shared, name, count, height):
    seas, hours = quietly(shared / "data" / name)
    assert (len(seas), hours.sum()) == (count, pytest.approx(8766))
    assert seas.significant_height.mean() == pytest.approx(height, rel=1e-4)


def test_the_public_scatter_table(shared):
    seas, hours = wecsat.read_climate(shared / "data/sam_humboldt.csv")
    means = mean_height(seas, hours), np.average(seas.energy_period, weights=hours)
    assert_allclose([len(seas), *means], [114, 2.1280, 9.1550], rtol=1e-4)


@pytest.mark.parametrize("bad", ["", "n/a", "about 2"])
def test_a_bin_that_cannot_be_read_does_not_lose_its_row_or_column(read, bad):
    for table in (
        f"Hs/Te,6,8,10\n1,1,2,3\n{bad},4,5,6\n3,7,8,9\n",
        f"Hs/Te,{bad},8,10\n1,1,2,3\n2,4,5,6\n",
        f"Hs/Te,6,8,{bad},12\n1,1,2,3,4\n2,5,6,7,8\n",
    ):
        with pytest.raises(ValueError, match="where a height or a period should be"):
            read(table)


def test_bins_may_have_exponents_and_lines_may_end_in_returns(read):
    seas, hours = read("Hs/Tp,6E+00,8\r1.0E+00,1,3\r2,0,4\r")
    assert_allclose(seas.peak_period, [6, 8, 8])
    assert_allclose(hours / hours.sum(), [1 / 8, 3 / 8, 1 / 2])
