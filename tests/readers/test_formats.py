"""BEMIO, WAMIT, AQWA and Nemoh: an invented hull from each, and the public files."""

import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import formats
import numpy as np
import pytest
import xarray as xr
from formats import OMEGA, RHO, VOLUMES, A, B, F, K
from numpy.testing import assert_allclose

import wecsat

pytestmark = formats.INVENTED

SCALES = {"rho": RHO, "length_scale": 2}
WRITERS = {
    "bemio": (formats.bemio, {}),
    "bemio, dimensional": (partial(formats.bemio, layout="dimensional"), {}),
    "bemio, with no density": (partial(formats.bemio, layout="text"), {"rho": RHO}),
    "wamit": (formats.wamit, SCALES | {"first_column": "period"}),
    "wamit .2": (partial(formats.wamit, forces=".2"), SCALES | {"first_column": "period"}),
    "omega": (partial(formats.wamit, first=OMEGA), SCALES | {"first_column": "omega"}),
    "hertz": (
        partial(formats.wamit, first=OMEGA / 2 / np.pi),
        SCALES | {"first_column": "frequency"},
    ),
    "wavenumber": (
        partial(formats.wamit, first=2 * OMEGA**2 / 9.81),
        SCALES | {"first_column": "wavenumber"},
    ),
    "report": (formats.report, {"rho": RHO}),
    "report, Haskind": (partial(formats.report, kind="HASKIND"), {"rho": RHO}),
    "aqwa": (formats.aqwa, {}),
    "aqwa, older": (partial(formats.aqwa, general="1000.0 1025.0 9.81 0 0"), {}),
    "nemoh 3": (formats.nemoh, {}),
    "nemoh 2": (partial(formats.nemoh, version=2), {}),
}


def quietly(*arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return wecsat.read_body(*arguments, **options)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_modes(tmp_path, name):
    write, options = WRITERS[name]
    path = write(tmp_path)
    for dof, statics in ((9, {}), (5, {}), ({1: 5.0, 5: 1.0, 9: -2.0}, {"stiffness": 1})):
        shape = np.zeros(12)
        for number, share in (dof if isinstance(dof, dict) else {dof: 1}).items():
            shape[number - 1] = share
        for index, heading in enumerate([0, np.pi / 2]):
            body = wecsat.read_body(path, dof=dof, heading=heading, mass=1, **statics, **options)
            assert_allclose(body.omega, OMEGA, rtol=1e-6)
            assert_allclose(
                [body.added_mass, body.damping], [A @ shape @ shape, B @ shape @ shape], 1e-5
            )
            assert_allclose(body.excitation, F[:, index] @ shape, rtol=1e-5)
        assert body.stiffness == pytest.approx(statics.get("stiffness", shape @ K @ shape))
        assert body.rotation == (dof != 9)


@pytest.mark.parametrize("name", ["bemio", "report", "nemoh 3"])
def test_a_missing_mass_is_the_displaced_one_with_a_warning(tmp_path, name):
    write, options = WRITERS[name]
    path = write(tmp_path)
    with pytest.warns(UserWarning, match="displaced water"):
        assert wecsat.read_body(path, dof=9, heading=0, **options).mass == pytest.approx(
            RHO * VOLUMES[1]
        )
    with pytest.raises(ValueError, match="Pass mass="):
        wecsat.read_body(path, dof=5, heading=0, **options)


@pytest.mark.parametrize("name", ["bemio", "report", "aqwa", "nemoh 3"])
@pytest.mark.parametrize("kept", [0.3, 0.93])
def test_a_cut_file_is_refused(tmp_path, name, kept):
    write, options = WRITERS[name]
    path = write(tmp_path)
    file = path / "Results/RadiationCoefficients.tec" if path.is_dir() else path
    file.write_bytes(file.read_bytes()[: int(kept * file.stat().st_size)])
    with pytest.raises(ValueError, match="truncated"):
        wecsat.read_body(path, dof=3, heading=0, mass=1, **options)


def test_what_is_asked_for(tmp_path):
    def refused(message, path, **options):
        with pytest.raises(ValueError, match=message):
            wecsat.read_body(path, **{"dof": 3, "heading": 0} | options)

    refused("placeholder.*Pass mass=", formats.aqwa(tmp_path, mass=1.0))
    refused("Pass rho=", formats.bemio(tmp_path, "text"))
    path = formats.bemio(tmp_path)
    refused("fits several.*'float__Heave'.*'spar__Heave'", path, dof="heave")
    refused("pass mass=.*stiffness=", path, dof={1: 5, 5: 1})
    refused("not all zero", path, dof={1: 0})
    refused("once", path, dof={3: 1, "float__heave": 1})
    refused("not the report's own 2", formats.report(tmp_path), rho=RHO, length_scale=1)
    refused("no Nemoh.cal", tmp_path)
    (tmp_path / "run.LIS").write_text("AQWA")
    refused(r"AQWA's listing.*\.AH1", tmp_path / "run.LIS")


@pytest.mark.parametrize("kind", ["omega", "frequency", "wavenumber"])
def test_frequencies_are_not_taken_for_periods(tmp_path, kind):
    source = wecsat.examples.table("flap")
    for suffix in (".1", ".3"):
        rows = np.loadtxt(source.with_suffix(suffix))
        omega = 2 * np.pi / rows[:, 0]
        rows[:, 0] = {
            "omega": omega,
            "frequency": omega / 2 / np.pi,
            "wavenumber": omega**2 / 9.81,
        }[kind]
        np.savetxt(tmp_path / f"flap{suffix}", rows)
    options = {"dof": 1, "rho": 1025, "length_scale": 1, "mass": 1, "stiffness": 1}
    with pytest.raises(ValueError, match="first_column="):
        wecsat.read_body(tmp_path / "flap.1", **options)
    body = quietly(tmp_path / "flap.1", first_column=kind, **options)
    assert_allclose(body.damping, quietly(source, **options).damping)


def test_forward_speed_is_refused():
    dataset = xr.load_dataset(Path(__file__).parent / "data/capytaine3.nc")
    with pytest.raises(ValueError, match=r"forward_speed of 1\.5"):
        wecsat.read_body(dataset.assign_coords(forward_speed=1.5), dof="Heave", heading=0)


def test_a_rotation_shows_its_own_units(wavebot, wave):
    device = replace(wavebot, body=replace(wavebot.body, rotation=True))
    sea = wecsat.jonswap(significant_height=0.1, peak_period=3)
    year = wecsat.annual_energy(device, sea, max_force=[300])
    results = [
        f(device, x, max_force=300) for f in (wecsat.solve, wecsat.optimum) for x in (wave, sea)
    ]
    for result in [*results, wecsat.simulate(device, wave), device.thevenin(wave), year]:
        lines = repr(result).splitlines()
        assert all(x.endswith(" N m") for x in lines if "force " in x)
        assert all(x.endswith(" rad") for x in lines if "stroke" in x)
        assert any("force " in x for x in lines)
    assert year.to_dataframe().index.name == "max_force (N m)"


READINGS = [
    ("bemio_sphere.h5", {}, 1, (152081, 88539.5, 408864, 261724, 770389)),
    ("wamit_report.out", {"rho": 1000}, 1, (152081, 88539.5, 408879, 261724, 770389)),
    ("aqwa_sphere.AH1", {"heading": 0}, 1.04174, (151200, 93558, 398600, 267070, 788840)),
    ("nemoh_sphere", {}, 1, (153839, 88738.7, 407264, 261364, 769965)),
    ("capytaine_cylinder.nc", {}, 1, (96.8268, 6.2044, 3437.05, 241.761, 3764.56)),
    (
        "hams_cylinder/Buoy.1",
        {"rho": 1000, "mass": 1, "first_column": "omega"},
        1,
        (98.3108, 6.2523, 3435.64, 1, 0),
    ),
    (
        "bemio_flap.h5",
        {"dof": {1: 5, 5: 1}, "mass": 1, "stiffness": 1},
        0.785398,
        (6.58720e7, 1.82770e7, 1.12523e7, 1, 1),
    ),
]


@pytest.mark.parametrize(("name", "options", "omega", "expected"), READINGS)
def test_public_files(shared, name, options, omega, expected):
    body = quietly(shared / "data" / name, **{"dof": 3} | options)
    row = abs(body.omega - omega).argmin()
    found = body.added_mass[row], body.damping[row], abs(body.excitation[row])
    assert_allclose([*found, body.mass, body.stiffness], expected, rtol=1e-5)


def test_the_sphere_gives_one_power_from_every_format(shared):
    names = "bemio_sphere.h5 wamit_report.out aqwa_sphere.AH1 nemoh_sphere capytaine_sphere.nc"
    names += " wamit_sphere.1"
    options = {"dof": "heave", "heading": 0, "rho": 1000, "mass": 261_500}
    bodies = [quietly(shared / "data" / name, **options) for name in names.split()]
    wave = wecsat.RegularWave(amplitude=0.5, period=[5, 7, 10])
    devices = [wecsat.Device(body, wecsat.examples.buoy().pto) for body in bodies]
    power = np.array(
        [wecsat.solve(x, wave, max_force=1e5, control="antiwindup").power for x in devices]
    )
    assert np.all(np.ptp(power, axis=0) < 0.02 * power.mean(axis=0))
    phases = np.angle(
        [x.thevenin(wave).voltage / devices[0].thevenin(wave).voltage for x in devices]
    )
    assert abs(phases).max() < 0.05


def test_the_public_misreadings_are_refused(shared):
    with pytest.raises(ValueError, match="first_column="):
        wecsat.read_body(shared / "data/hams_cylinder/Buoy.1", dof=3, rho=1000, mass=242)
    with pytest.raises(ValueError, match=r"hinge.*mode shape"):
        wecsat.read_body(shared / "data/bemio_flap.h5", dof=5)
    with warnings.catch_warnings(record=True, action="always") as caught:
        wecsat.read_body(shared / "data/bemio_flap.h5", dof=5, mass=5e6, stiffness=6e6)
    assert "may be the wrong one" in str(caught[0].message)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_structure(tmp_path, name):
    write, options = WRITERS[name]
    given = {"dofs": [9, 3], "port": [1, -1], "mass": [2e5, 3e5], "stiffness": [1e5, 7e5]}
    with warnings.catch_warnings(action="ignore"):
        both = wecsat.read_structure(write(tmp_path), heading=0, **given, **options)
    terms = A[:, [8, 2]][:, :, [8, 2]]
    assert_allclose(both.added_mass, (terms + terms.mT) / 2, rtol=1e-4)
    assert_allclose(both.excitation, F[:, 0, [8, 2]], rtol=1e-4)
