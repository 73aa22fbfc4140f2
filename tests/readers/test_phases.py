"""The sign of time: found from the forces, or asked for where it changes the power."""

import formats
import netCDF4
import numpy as np
import pytest
from formats import RHO, computed, heard
from numpy.testing import assert_allclose

import wecsat

FORCES = ["excitation_force", "Froude_Krylov_force", "diffraction_force"]
CASES = {
    "submerged": {"dofs": [1, 3], "port": [0.7, 0.7], "stiffness": [1e5, 4e5]},
    "flaps": {"port": [5, 0], "mass": [5e6, 5e6], "stiffness": [6e6, 6e6]},
    "floats": {"dofs": [3, 9], "port": [1, -1], "heading": 0},
    "barge": {"dofs": [1, 3], "port": [0.7, 0.7], "stiffness": [1e5, 4e6]},
}
WAVE = wecsat.RegularWave(amplitude=0.5, period=2 * np.pi / 1.05)


def written(hull, distance=0.0, plus=False):
    """Move a hull along the wave, and write it with either sign of time."""
    travel = np.exp(1j * hull.wavenumber * distance * np.cos(hull.wave_direction))
    forces = {x: (hull[x][0].drop_vars("complex") + 1j * hull[x][1].values) for x in FORCES}
    moved = {name: force * travel for name, force in forces.items()}
    return hull.assign({name: x.conj() if plus else x for name, x in moved.items()})


def power(source, **options):
    whole, said = heard(wecsat.read_structure, source, **options)
    device = wecsat.Device(whole, wecsat.examples.rm3().pto)
    return device.thevenin(WAVE).matched_power, said


@pytest.mark.parametrize("name", CASES)
def test_neither_the_place_nor_the_sign_changes_the_power(name):
    hull, rng = computed(name), np.random.default_rng(0)
    true = power(hull, time_convention="minus", **CASES[name])[0]
    wrong = power(hull, time_convention="plus", **CASES[name])
    assert abs(wrong[0] / true - 1) > 0.02
    assert "pass time_convention='minus'" in wrong[1]
    for distance in rng.uniform(-500, 500, 8):
        for plus in (False, True):
            moved = written(hull, distance, plus)
            # With no Froude–Krylov force, a body's surge and heave still tell.
            for source in [moved] + [moved.drop_vars(FORCES[1:])] * (name != "flaps"):
                found, said = power(source, **CASES[name])
                assert found == pytest.approx(true, rel=1e-9)
                assert "time_convention" not in said


def test_a_sign_that_nothing_shows_is_asked_for_where_it_matters():
    flaps = written(computed("flaps"), plus=True).drop_vars(FORCES[1:])
    true = power(computed("flaps"), **CASES["flaps"])[0]
    assert "pass time_convention=" in power(flaps, **CASES["flaps"])[1]
    found, said = power(flaps, time_convention="plus", **CASES["flaps"])
    assert found == pytest.approx(true)
    assert "time_convention" not in said
    # Surge and pitch of a round hull are in step, and a single motion has nothing to lead or lag.
    round_ = computed("submerged").drop_vars(FORCES[1:]).drop_sel(radiating_dof="Heave")
    assert power(round_, dofs=[1, 5], port=[1, 0], stiffness=[1e5, 1e6])[1] == ""
    assert heard(wecsat.read_body, flaps, dof="bow__Pitch", stiffness=6e6)[1] == ""
    with pytest.raises(ValueError, match="time_convention"):
        power(flaps, time_convention="wamit", **CASES["flaps"])


@pytest.mark.parametrize("name", ["bemio", "wamit", "nemoh", "aqwa"])
def test_a_file_that_breaks_its_own_formats_rule(tmp_path, monkeypatch, name):
    given = CASES["floats"] | {"mass": [3.4e5, 5e4]}
    true = power(computed("floats"), **given)[0]
    given |= {"rho": RHO, "length_scale": 2} if name == "wamit" else {}
    formats.use_floats(monkeypatch, F=np.conj)
    found, said = power(getattr(formats, name)(tmp_path), **given)
    assert found == pytest.approx(true, rel=1e-4)
    assert "against the rule of its format" in said


def test_bemio_of_2015_keeps_the_sign_of_nemoh(tmp_path, monkeypatch):
    given = CASES["floats"] | {"mass": [3.4e5, 5e4]}
    formats.use_floats(monkeypatch, F=np.conj)
    with netCDF4.Dataset(path := formats.bemio(tmp_path, "dimensional"), "a") as file:
        file.createVariable("simulation_parameters/bem_code", str)[...] = "NEMOH"
    assert power(path, **given) == (pytest.approx(power(computed("floats"), **given)[0]), "")


def test_one_motion_gets_its_phase_from_either_sign():
    hull = computed("floats").sel(radiating_dof=["at0__Heave"], wave_direction=[0])
    one, other = (wecsat.read_body(written(hull, plus=x)).excitation for x in (False, True))
    assert_allclose(one, other)
    assert np.all(one.imag > 0)  # the force on a float leads the crest


@pytest.mark.parametrize(
    ("names", "given", "wave", "watts"),
    [
        (
            ["submerged_x0.nc", "submerged_x30.nc"],
            {"port": [0.7071, 0.7071], "mass": [4e5, 4e5], "stiffness": [1e5, 4e5]},
            (1, 8),
            317.8e3,
        ),
        (["flaps_minus.nc", "flaps_plus.nc"], CASES["flaps"], (0.5, 6), 49.3e3),
    ],
)
def test_public_files(shared, names, given, wave, watts):
    direct = wecsat.PTO(gear_ratio=1, torque_constant=1, resistance=1e-7)
    pto = wecsat.examples.rm3().pto if "flaps" in names[0] else direct
    wave = wecsat.RegularWave(amplitude=wave[0], period=wave[1])
    for name in names:
        whole, said = heard(wecsat.read_structure, shared / "data" / name, **given)
        device = wecsat.Device(whole, pto)
        found = wecsat.solve(device, wave, max_force=3e5, control="antiwindup", warn=False)
        assert found.power == pytest.approx(watts, abs=50)
        assert said == ""
