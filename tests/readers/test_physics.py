"""The check of every hull against physics: silent on true hulls, and clear on faulty ones."""

import re

import formats
import numpy as np
import pytest
from formats import RHO, computed, heard
from numpy.testing import assert_allclose

import wecsat

ALARM = "Haskind|in long waves|below zero"
WRITERS = {
    "bemio": (formats.bemio, {}),
    "wamit": (formats.wamit, {"rho": RHO, "length_scale": 2}),
    "report": (formats.report, {"rho": RHO}),
    "aqwa": (formats.aqwa, {}),
    "nemoh": (formats.nemoh, {}),
}
HEAVES = np.ix_([2, 8], [2, 8])


def together(stiffness):
    changed = stiffness.copy()
    changed[HEAVES] = np.trace(stiffness[HEAVES]) * np.eye(2)
    return changed


def resonant(force):
    """The motion of a float that resonates at 1.3 rad/s, times ρg, in place of its force."""
    omega = computed("floats").omega.values[:, None, None]
    return np.ones_like(force) * RHO * 9.81 / (1 - (omega / 1.3) ** 2 + 0.2j * omega)


FAULTS = {
    "none": ({}, None),
    "together": ({"K": together}, "all the bodies together.*pass stiffness="),
    "half the stiffness": ({"K": lambda x: x / 2}, "tend to the stiffness.*pass stiffness="),
    "no stiffness": ({"K": lambda x: 0 * x}, "zero only under water.*pass stiffness="),
    "motion": ({"F": resonant}, r"Haskind relation: they promise 0\.000"),
    "large force": ({"F": lambda x: 6 * x}, r"Haskind relation: they promise 3\d"),
    "small force": ({"F": lambda x: x / 2}, r"Haskind relation: they promise 0\.2"),
    "small damping": ({"B": lambda x: x / 2}, r"Haskind relation: they promise (1\.[89]|2)"),
    "inertia": ({"A": lambda x: x - 2e6 * np.eye(12)}, "mass plus added mass.*below zero"),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("name", WRITERS)
def test_every_format_has_the_same_check(tmp_path, monkeypatch, name, fault):
    change, message = FAULTS[fault]
    formats.use_floats(monkeypatch, **change)
    write, options = WRITERS[name]
    path, options = write(tmp_path), options | {"heading": 0}
    options |= {"first_column": "period"} if name == "wamit" else {}
    one = heard(wecsat.read_body, path, dof=3, mass=3.4e5, **options)[1]
    both = {"dofs": [3, 9], "port": [1, -1], "mass": [3.4e5, 5e4]}
    two = heard(wecsat.read_structure, path, **both, **options)[1]
    for said in (one, two):
        assert re.search(message or "^$", said), said


@pytest.mark.parametrize("name", ["floats", "submerged", "flaps", "barge"])
def test_true_hulls_raise_no_alarm(name):
    hull = computed(name)
    for source in (hull, hull.drop_vars("water_depth"), hull.isel(omega=slice(5, None))):
        for dof in hull.radiating_dof.values.tolist():
            given = {} if "Heave" in dof else {"stiffness": 1}
            for heading in hull.wave_direction.values:
                said = heard(wecsat.read_body, source, dof=dof, heading=heading, **given)[1]
                assert not re.search(ALARM, said)


@pytest.mark.parametrize("scale", [0.05, 0.1, 0.15, 0.5])
def test_a_models_motion_in_place_of_its_force(tmp_path, monkeypatch, scale):
    powers = {"OMEGA": -0.5, "A": 3, "B": 2.5, "K": 2}  # Froude's scaling
    change = {name: lambda x, n=n: x * scale**n for name, n in powers.items()}
    formats.use_floats(monkeypatch, F=resonant, **change)
    given = {"dof": 3, "heading": 0, "mass": 3.4e5 * scale**3, "stiffness": 7e5 * scale**2}
    with pytest.warns(UserWarning, match="Haskind.*holds the motion in its place"):
        wecsat.read_body(formats.bemio(tmp_path), **given)


def test_the_examples_raise_no_alarm():
    flap = {"mass": 5e6, "stiffness": 7e6, "rho": 1025, "length_scale": 1}
    for dof in (1, 5, {1: 5, 5: 1}):
        assert heard(wecsat.read_body, wecsat.examples.table("flap"), dof=dof, **flap)[1] == ""
    for make in (wecsat.examples.rm3, wecsat.examples.buoy):
        assert heard(make)[1] == ""
    assert heard(wecsat.examples.wavebot, tabulated=True)[1] == ""


@pytest.mark.parametrize(
    ("factors", "message"),
    [
        ((1, 1e-3, 1, 1), "Haskind.*unit of each column"),
        ((1, 1, 1e-3, 1), "Haskind.*unit of each column"),
        ((1, 1, 2, 1), r"Haskind relation: they promise (3\.9|4)"),
        ((1, 1, 1, 1.2), "tend to the stiffness"),
        ((1, 1, 0.5, 1), r"Haskind relation: they promise 0\.2"),
        ((1, 1, 1, 1), None),
    ],
)
def test_a_table_is_checked_too(tmp_path, factors, message):
    body = wecsat.examples.buoy().body
    friction = 0 if message else 0.7 * body.damping.max()  # as much as the built WaveBot has
    damping = body.damping + friction
    columns = body.added_mass, damping, abs(body.excitation), body.stiffness + 0 * body.omega
    rows = np.column_stack([body.omega, np.transpose(columns) * factors])
    header = "omega,added_mass,damping,excitation,stiffness"
    np.savetxt(tmp_path / "hull.csv", rows, delimiter=",", header=header, comments="")
    said = heard(wecsat.read_body, tmp_path / "hull.csv", mass=body.mass)[1]
    assert re.search(message, said) if message else said == ""


def test_the_arguments_that_a_warning_names_mend_it(tmp_path, monkeypatch):
    formats.use_floats(monkeypatch, K=together)
    run, given = formats.nemoh(tmp_path), {"dofs": [3, 9], "port": [1, -1], "heading": 0}
    springs = {"stiffness": [7.3e5, 2.7e5]}
    said = heard(wecsat.read_structure, run, **given, **springs)[1]
    assert re.search("together.*pass mass= for each body", said)
    assert heard(wecsat.read_structure, run, mass=[3.4e5, 5e4], **given, **springs)[1] == ""


def test_a_fault_of_scale_shows_in_heave_though_surge_is_read(tmp_path, monkeypatch):
    formats.use_floats(monkeypatch)
    given = {"dof": 1, "heading": 0, "rho": RHO, "mass": 3e5, "length_scale": 2}
    with pytest.warns(UserWarning, match="Haskind.*length_scale="):
        wecsat.read_body(formats.wamit(tmp_path, length=1), **given)


def test_a_rounded_zero_is_no_stiffness():
    hull = computed("floats")
    hull.hydrostatic_stiffness[0, 0], hull.hydrostatic_stiffness[0, 2] = -0.3, 0.1
    assert wecsat.read_body(hull, dof=1, heading=0).stiffness == 0
    both = wecsat.read_structure(hull, dofs=[1, 3], port=[1, 1], heading=0)
    assert_allclose(both.stiffness, np.diag([0, float(hull.hydrostatic_stiffness[2, 2])]))
    given = {"mass": [250, 250], "added_mass": [90, 200], "damping": [9, 9], "excitation": [1, 1]}
    typed = wecsat.Structure(stiffness=[-0.003, 7665], port=[1, 1], **given)
    assert_allclose(typed.stiffness, np.diag([0, 7665]), atol=1e-12)
    with pytest.raises(ValueError, match="no rest position"):
        wecsat.Structure(stiffness=[-3, 7665], port=[1, 1], **given)


SOUND = {
    **dict.fromkeys(["capytaine_sphere.nc", "capytaine_sphere_2021.nc", "capytaine_cylinder.nc"]),
    **dict.fromkeys(["capytaine_rm3.nc", "wecopttool_examples_bem.nc", "wecopttool_tests_bem.nc"]),
    **dict.fromkeys(["bemio_sphere.h5", "bemio_flap.h5", "aqwa_sphere.AH1", "nemoh_sphere"]),
    **dict.fromkeys(["submerged_x0.nc", "submerged_x30.nc"]),
    "wamit_sphere.1": {"rho": 1000},
    "wamit_report.out": {"rho": 1000},
    "hams_cylinder/Buoy.1": {"rho": 1000, "first_column": "omega", "stiffness": 3775},
}


@pytest.mark.parametrize("name", SOUND)
def test_sound_public_files_raise_no_alarm(shared, name):
    given = {"dof": 3, "heading": 0, "mass": 1} | (SOUND[name] or {})
    given |= {"stiffness": 1} if "submerged" in name or "tests" in name else {}
    assert not re.search(ALARM, heard(wecsat.read_body, shared / "data" / name, **given)[1])


def test_public_files_that_mislead(shared):
    given = {"dof": 3, "rho": 1000, "mass": 2.6e5, "length_scale": 2}
    assert "Haskind" in heard(wecsat.read_body, shared / "data/wamit_sphere.1", **given)[1]
    given = {"dofs": [3, 9], "port": [1, -1], "mass": [7.26e5, 8.87e5]}
    run = shared / "data/nemoh3_rm3"
    assert "all the bodies together" in heard(wecsat.read_structure, run, **given)[1]
    both, said = heard(wecsat.read_structure, run, stiffness=[2.801e6, 2.77e5], **given)
    assert not re.search(ALARM, said)
    device, wave = (
        wecsat.Device(both, wecsat.examples.rm3().pto),
        wecsat.RegularWave(amplitude=1.25, period=10),
    )
    found = wecsat.solve(device, wave, max_force=1.5e6, control="antiwindup", warn=False)
    assert found.power == pytest.approx(370.1e3, abs=50)
    said = heard(wecsat.read_body, shared / "data/aqwa_cubes.AH1", dof=3, heading=0)[1]
    assert "mass plus added mass in 'body1__Heave' is below zero" in said
