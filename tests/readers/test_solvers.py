"""The output of Capytaine, WecOptTool and WAMIT."""

import json
import warnings
from pathlib import Path

import formats
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import wecsat
from wecsat.readers import hdf

DATA = Path(__file__).parent / "data"
GIVEN = {"mass": 261364, "stiffness": 769966}

# file, options, ω, and the added mass, damping, excitation, mass and stiffness expected
REAL = [
    ("capytaine_sphere.nc", {"dof": "Heave"}, 1, (154007, 89109, 407179, 261364, 769966)),
    (
        "capytaine_sphere_2021.nc",
        {"dof": "heave", "mass": 1},
        1,
        (153774, 88749, 407356, 1, 787675),
    ),
    ("wamit_sphere.1", {"dof": 3, "rho": 1000, "mass": 1}, 1, (152181, 88347, 408523, 1, 769964)),
    (
        "capytaine_rm3.nc",
        {"dof": "rm3_float__Heave"},
        0.8,
        (1427502, 602489, 1474297, 725833, 2800973),
    ),
    ("wecopttool_tests_bem.nc", GIVEN, 1.88496, (1268.47, 1004.97, 16975.3, *GIVEN.values())),
    (
        "wecopttool_examples_bem.nc",
        {"dof": "float__Heave"},
        2.51327,
        (202.772, 205.101, 5078.02, 248.721, 7626.93),
    ),
]


def readings(body, omega):
    row = abs(body.omega - omega).argmin()
    assert body.omega[row] == pytest.approx(omega, rel=1e-5)
    return (
        body.added_mass[row],
        body.damping[row],
        abs(body.excitation[row]),
        body.mass,
        body.stiffness,
    )


def read_quietly(*arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return wecsat.read_body(*arguments, **options)


@pytest.mark.parametrize(("name", "options", "omega", "expected"), REAL)
def test_real_files(shared, name, options, omega, expected):
    assert_allclose(
        readings(read_quietly(shared / "data" / name, **options), omega), expected, rtol=1e-5
    )


def test_capytaine_and_wamit_spheres_agree(shared):
    bodies = [
        read_quietly(shared / "data/capytaine_sphere.nc", dof="Heave"),
        read_quietly(shared / "data/wamit_sphere", dof="Heave", rho=1000, mass=261364),
    ]
    wave, sea = (
        wecsat.RegularWave(amplitude=1, period=2 * np.pi),
        wecsat.jonswap(significant_height=2, peak_period=7),
    )
    devices = [wecsat.Device(body, wecsat.examples.buoy().pto) for body in bodies]
    one, other = (wecsat.solve(x, wave, max_force=[2e5, np.inf], warn=False) for x in devices)
    assert_allclose(one.power, other.power, rtol=0.02)
    assert np.angle(
        devices[0].thevenin(wave).voltage / devices[1].thevenin(wave).voltage
    ) == pytest.approx(0, abs=0.02)
    for device in devices:
        assert wecsat.simulate(device, sea, duration=600).power == pytest.approx(
            wecsat.solve(device, sea).power, rel=0.01
        )


@pytest.mark.parametrize("version", [2, 3])
def test_files_written_by_capytaine(version):
    path = DATA / f"capytaine{version}.nc"
    expected = json.loads(path.with_suffix(".json").read_text())
    body = wecsat.read_body(path, dof="Heave", heading=0)
    assert body.omega.size == 3  # without the rows for ω = 0 and ∞
    names = ("added_mass", "damping", "excitation", "mass", "stiffness")
    assert_allclose(readings(body, 2 * np.pi / 3), [expected[name] for name in names])


@pytest.fixture
def dataset():
    return xr.load_dataset(DATA / "capytaine3.nc", decode_timedelta=False).isel(period=[1, 2, 3])


@pytest.mark.parametrize("axis", ["omega", "freq", "period", "wavenumber", "wavelength"])
def test_any_axis_in_any_order(dataset, axis):
    others = {"omega", "freq", "period", "wavenumber", "wavelength"} - {axis}
    turned = dataset.swap_dims(period=axis).drop_vars(others).transpose("influenced_dof", ..., axis)
    one, other = (wecsat.read_body(x, dof="Sway", heading=np.pi / 2) for x in (dataset, turned))
    assert_allclose([one.omega, one.excitation], [other.omega, other.excitation])
    assert abs(one.excitation).min() > 1000


def test_selected_and_rescaled_datasets(dataset):
    whole = wecsat.read_body(dataset, dof="Heave", heading=0)
    part = dataset.sel(radiating_dof="Heave", influenced_dof="Heave", wave_direction=0)
    part = part.assign(excitation_force=part.excitation_force[0] + 1j * part.excitation_force[1])
    assert_allclose(
        readings(wecsat.read_body(part, rho=1025), np.pi), 1.025 * np.array(readings(whole, np.pi))
    )


def test_choices_are_listed(dataset):
    for source, options, message in [
        (dataset, {}, "'Surge', 'Sway', 'Heave'.*Pass dof="),
        (dataset, {"dof": "Bob"}, "dof='Bob' is not there"),
        (dataset, {"dof": "Heave"}, r"1.5708 \(90°\). Pass heading="),
        (dataset, {"dof": "Heave", "heading": 90}, "heading=90 is not there"),
        (
            dataset.drop_vars("inertia_matrix"),
            {"dof": "Heave", "heading": 0},
            "no mass; it has added_mass.*Pass mass=",
        ),
        (dataset.drop_vars("added_mass"), {}, "lacks added_mass"),
        (
            dataset.drop_vars("water_depth").expand_dims(water_depth=[5, 9]),
            {"dof": "Heave", "heading": 0},
            r"water_depth has several values, \[5, 9\]",
        ),
    ]:
        with pytest.raises(ValueError, match=message):
            wecsat.read_body(source, **options)


@pytest.mark.parametrize("form", ["NETCDF3_64BIT", "NETCDF4"])
def test_truncated_netcdf(dataset, tmp_path, form):
    path = tmp_path / "hull.nc"
    dataset.to_netcdf(path, format=form)
    assert wecsat.read_body(path, dof="Heave", heading=0).omega.size == 3
    whole = path.read_bytes()
    for length in (6, 300, len(whole) // 2, len(whole) - 9):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueError, match="truncated"):
            wecsat.read_body(path, dof="Heave", heading=0)


def test_netcdf_that_is_not_or_is_too_large(tmp_path, monkeypatch):
    path = tmp_path / "hull.nc"
    path.write_text("<html>Not found</html>")
    with pytest.raises(ValueError, match="not a NetCDF"):
        wecsat.read_body(path)
    xr.Dataset({"x": ("n", np.zeros(10**6))}).to_netcdf(path, encoding={"x": {"zlib": True}})
    monkeypatch.setattr(hdf, "MAX_BYTES", 10**6)
    with pytest.raises(ValueError, match="unpacks to larger than the limit of 1 MB"):
        wecsat.read_body(path)


@pytest.fixture
def wamit(tmp_path):
    periods, modes = (2 * np.pi, np.pi), (3, 5)
    files = {
        ".1": ["-1.0 3 3 9.0"]
        + [f"{t:E} {i} {j} {2.0:E} {0.5:E}" for t in periods for i in modes for j in modes],
        ".3": [f"{t:E} 0.0 {i} 5.0 53.13 {3.0:E} {4.0:E}" for t in periods for i in modes],
        ".hst": [f"{i} {i} {7.0:E}" for i in modes],
    }
    for suffix, rows in files.items():
        (tmp_path / f"hull{suffix}").write_text("\n".join([" WAMIT Numeric Output", *rows]) + "\n")
    return tmp_path / "hull.1"


@formats.INVENTED
@pytest.mark.parametrize(("dof", "powers"), [(3, (3, 2, 2)), ("Pitch", (5, 3, 4))])
def test_wamit_dimensions(wamit, dof, powers):
    body = wecsat.read_body(
        wamit.with_suffix(".hst"), dof=dof, rho=1000, length_scale=2, gravity=10, mass=1
    )
    inertia, force, stiffness = 1000 * 2.0 ** np.array(powers)
    assert_allclose(
        readings(body, 2),
        [2 * inertia, 0.5 * 2 * inertia, 50 * force, 1, 70 * stiffness],
        rtol=1e-6,
    )


@formats.INVENTED
def test_wamit_guesses_nothing(wamit):
    with pytest.raises(ValueError, match=r"'3', '5'\. Pass dof="):
        wecsat.read_body(wamit)
    with pytest.raises(ValueError, match="Pass rho="):
        wecsat.read_body(wamit, dof=3, mass=1)
    with pytest.warns(UserWarning, match="1 m is taken; pass length_scale="):
        wecsat.read_body(wamit, dof=3, mass=1, rho=1025)


@pytest.mark.parametrize("suffix", [".1", ".3"])
def test_wamit_truncated_anywhere(wamit, suffix):
    path = wamit.with_suffix(suffix)
    whole = path.read_text()
    for length in range(len(whole) // 2, len(whole) - 1):
        path.write_text(whole[:length])
        with pytest.raises(ValueError, match="truncated"):
            wecsat.read_body(wamit, dof=3, mass=1, rho=1025, length_scale=1)


@pytest.mark.parametrize("turned", [("excitation",), ("Krylov", "diffraction"), ("_force",)])
def test_either_sign_of_time_gives_the_same_structure(shared, turned):
    original = hdf.dataset(shared / "data/capytaine_rm3.nc")
    original["excitation_force"] = original.Froude_Krylov_force + original.diffraction_force
    other, sign = original.copy(), xr.where(original.complex == "im", -1, 1)
    for name in original.data_vars:
        if any(word in name for word in turned):
            other[name] = original[name] * sign
    with warnings.catch_warnings(action="ignore"):
        one, two = (wecsat.read_structure(x, dofs=[3, 9], port=[1, -1]) for x in (original, other))
    assert_allclose(two.excitation, one.excitation)
    assert one.excitation[abs(one.omega - 0.8).argmin(), 0].imag > 0  # the force leads the crest
