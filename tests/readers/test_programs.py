"""What Nemoh 3, HAMS and other programs mean by their files, and refusals that name the cause."""

import re

import formats
import numpy as np
import pytest
from formats import RHO, computed, heard
from numpy.testing import assert_allclose

import wecsat

HEAVE = {"dof": 3, "heading": 0}


@pytest.fixture
def run(tmp_path, monkeypatch):
    formats.use_floats(monkeypatch)
    (tmp_path / "Mechanics").mkdir()
    for name in ("Inertia", "Kh", "Km", "Badd"):
        np.savetxt(tmp_path / f"Mechanics/{name}.dat", np.zeros((12, 12)))
    return formats.nemoh(tmp_path)


def test_nemohs_mechanics_come_first(run):
    body, said = heard(wecsat.read_body, run, **HEAVE)
    assert_allclose([body.mass, body.stiffness], [RHO * formats.VOLUMES[0], formats.K[2, 2]], 1e-6)
    assert "displaced water" in said  # files of zeros say nothing
    np.savetxt(run / "Mechanics/Inertia.dat", np.diag(np.arange(1, 13) * 1e4 + 1e5))
    np.savetxt(run / "Mechanics/Kh.dat", 1.02 * formats.K)
    for dof in (1, 3, 9):
        body = wecsat.read_body(run, dof=dof, heading=0)
        assert_allclose(
            [body.mass, body.stiffness], [dof * 1e4 + 1e5, 1.02 * formats.K[dof - 1, dof - 1]]
        )


@pytest.mark.parametrize(
    ("name", "matrix", "message"),
    [
        ("Km", 5e3 * np.eye(12), "Km.dat is not zero.*5000.*stiffness="),
        ("Badd", 5e3 * np.eye(12), "Badd.dat is not zero.*5000.*PTO's damping"),
        ("Inertia", np.eye(6), "Inertia.dat is not used, since it has 36 numbers for 12 motions"),
    ],
)
def test_nemohs_mechanics_that_are_left_out(run, name, matrix, message):
    np.savetxt(run / f"Mechanics/{name}.dat", matrix)
    with pytest.warns(UserWarning, match=message):
        wecsat.read_body(run, mass=3e5, **HEAVE)


def test_a_placeholder_among_nemohs_mechanics(run):
    np.savetxt(run / "Mechanics/Inertia.dat", np.eye(12))
    with pytest.warns(UserWarning, match="1 kg may be a placeholder.*pass mass="):
        assert wecsat.read_body(run, **HEAVE).mass == 1


def test_the_public_nemoh_sphere_pitches(shared):
    body = heard(wecsat.read_body, shared / "data/nemoh_sphere", dof="Pitch")[0]
    assert (body.mass, body.stiffness) == (2.781836e6, 5.128178e6)


def hams(folder, code, first, depth="-50.0D0"):
    (folder / "Input").mkdir()
    (folder / "Input/ControlFile.in").write_text(
        f"  Waterdepth  {depth}\n  Output_frequency_type   {code}\n  Reference_body_length 2.0D0\n"
    )
    (folder / "Output/Wamit_format").mkdir(parents=True)
    return formats.wamit(folder / "Output/Wamit_format", first=first, length=1)


def test_hams_has_no_length_scale(tmp_path, monkeypatch):
    formats.use_floats(monkeypatch)
    path, given = hams(tmp_path, 4, None), HEAVE | {"rho": RHO, "mass": 3e5}
    assert_allclose(wecsat.read_body(path, **given).added_mass, formats.A[:, 2, 2], 1e-6)
    said = heard(wecsat.read_body, path, first_column="omega", **given)[1]
    assert "ControlFile.in gives first_column='period'" in said
    with pytest.warns(UserWarning, match="length_scale=2 is not used"):
        body = wecsat.read_body(path, length_scale=2, **given)
    assert_allclose(body.added_mass, formats.A[:, 2, 2], 1e-6)


@formats.INVENTED
@pytest.mark.parametrize(("code", "kind"), [(2, "wavenumber"), (5, "wavelength")])
def test_hams_in_finite_depth(tmp_path, code, kind):
    k = wecsat.RegularWave(amplitude=1, period=2 * np.pi / formats.OMEGA).wavenumber(depth=12)
    path = hams(tmp_path, code, k if kind == "wavenumber" else 2 * np.pi / k, "12.0D0")
    given = HEAVE | {"rho": RHO, "mass": 3e5}
    for said in ({}, {"first_column": kind}):
        with pytest.raises(ValueError, match=f"first_column='{kind}' and depth=12"):
            wecsat.read_body(path, **given, **said)
    body = wecsat.read_body(path, first_column=kind, depth=12, **given)
    assert_allclose([body.omega, body.damping], [formats.OMEGA, formats.B[:, 2, 2]], 1e-6)


def test_wavelengths_are_not_taken_for_periods(tmp_path, monkeypatch):
    formats.use_floats(monkeypatch)
    path = formats.wamit(tmp_path, first=2 * np.pi * 9.81 / formats.OMEGA**2, length=1)
    given = HEAVE | {"rho": RHO, "mass": 3e5, "length_scale": 1}
    with pytest.raises(ValueError, match=r"cannot be periods.*'wavelength'"):
        wecsat.read_body(path, **given)
    for depth in (None, np.inf):
        body = wecsat.read_body(path, first_column="wavelength", depth=depth, **given)
        assert_allclose(body.omega, formats.OMEGA, 1e-6)


def test_rotation_sets_the_units_and_no_number():
    hinge = computed("flaps").assign_coords(
        radiating_dof=["hinge", "bend"], influenced_dof=["hinge", "bend"]
    )
    plain, turning = (
        wecsat.read_body(hinge, dof="hinge", stiffness=6e6, rotation=x) for x in (None, True)
    )
    assert (plain.rotation, turning.rotation) == (False, True)
    assert_allclose(plain.excitation, turning.excitation)
    given = {"port": [1, 0], "stiffness": [6e6, 6e6]}
    assert wecsat.read_structure(hinge, rotation=[True, False], **given).rotation
    assert not wecsat.read_structure(computed("flaps"), rotation=[False, True], **given).rotation
    for bad in ([True], ["yes", "no"]):
        with pytest.raises(ValueError, match="rotation must be True or False for each"):
            wecsat.read_structure(hinge, rotation=bad, **given)


@formats.INVENTED
def test_a_lone_bodys_further_modes_in_a_wamit_report_do_not_turn(tmp_path):
    path = formats.report(tmp_path, length=1)
    path.write_text(re.sub(r"(Volumes(.*\n){4}) Volumes(.*\n){4}", r"\1", path.read_text()))
    given = {"heading": 0, "rho": RHO, "mass": 1, "stiffness": 1}
    assert [wecsat.read_body(path, dof=x, **given).rotation for x in (4, 10)] == [True, False]


def test_refusals_name_their_cause(tmp_path):
    path = formats.report(tmp_path)
    path.write_text(re.sub(r"(?s) ADDED-MASS AND DAMPING.*?(?= DIFFRACTION)", "", path.read_text()))
    with pytest.raises(ValueError, match=r"exciting forces, but no added mass.*IOPTN\(1\)"):
        wecsat.read_body(path, rho=RHO, **HEAVE)

    formats.nemoh(tmp_path)
    export = "...\n...\nHeave\n  1.000000e+00  1.500000e+05  8.900000e+04  \n"
    for file in ("Results/RadiationCoefficients.tec", "RadiationCoefficients.tec"):
        (tmp_path / file).write_text(export)
    for source in (tmp_path, tmp_path / "RadiationCoefficients.tec"):
        with pytest.raises(ValueError, match=r"Capytaine's export.*NetCDF"):
            wecsat.read_body(source, **HEAVE)


@pytest.mark.parametrize("name", ["hull.h5", "hull.nc", "hull.1", "hull.out", "hull.csv"])
def test_a_git_lfs_pointer_is_named(tmp_path, name):
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 2139820\n"
    (tmp_path / name).write_text(pointer)
    for read in (wecsat.read_body, wecsat.read_climate, wecsat.read_ndbc):
        with pytest.raises(ValueError, match=r"Git LFS pointer.*git lfs pull"):
            read(tmp_path / name)
