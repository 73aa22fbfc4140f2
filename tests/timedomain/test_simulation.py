from dataclasses import replace

import numpy as np
import pytest
from devices import changed, random_cases
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import wecsat


@pytest.mark.parametrize("control", ["scaled", "linear"])
def test_linear_controls_agree_with_the_frequency_domain(control):
    device, wave, limit = random_cases(1, 40)
    run = wecsat.simulate(device, wave, max_force=limit, control=control)
    result = wecsat.solve(device, wave, max_force=limit, control=control)
    assert_allclose(
        [run.power, run.stroke, run.peak_force], [result.power, result.stroke, limit], rtol=2e-4
    )


@pytest.mark.parametrize("control", ["clipped", "tuned", "damping"])
def test_energy_balances_and_reliable_means_accurate(control):
    device, wave, limit = random_cases(11, 250)
    run = wecsat.simulate(device, wave, max_force=limit, control=control)
    losses = run.radiated_power + run.drivetrain_loss + run.winding_loss
    assert_allclose(run.power + losses, run.wave_power, rtol=1e-3)
    assert np.all(abs(run.force) <= limit[:, None])
    result = wecsat.solve(device, wave, max_force=limit, control=control, warn=False)
    assert result.reliable.sum() > 60
    assert_allclose(result.power[result.reliable], run.power[result.reliable], rtol=0.08)


def test_winding_inductance_agrees_with_an_adaptive_solver(wavebot, wave):
    # The current follows the clipped command through a very quick lag, which makes a plain ODE.
    inductance, damping, stiffness, limit = 0.15, 0.8, 1.5, 400 / 98.4

    def rates(t, y):
        position, velocity, current, charge, _ = y
        emf = 98.4 * velocity - 0.5 * current
        free = (emf - damping * current - stiffness * charge) / inductance
        slope = np.clip(free, (-limit - current) / 1e-5, (limit - current) / 1e-5)
        voltage = emf - inductance * slope
        force = (
            1062.5 * np.cos(wave.omega * t) - 1144 * velocity - 24400 * position - 98.4 * current
        )
        return (
            velocity,
            force / 2413,
            slope,
            (voltage - stiffness * charge) / damping,
            voltage * current,
        )

    times = wave.period * np.array([14, 15])
    energy = solve_ivp(rates, (0, times[1]), np.zeros(5), "LSODA", times, rtol=1e-8, atol=1e-10).y[
        4
    ]
    gains = wecsat.Gains(damping=damping, stiffness=stiffness)
    run = wecsat.simulate(
        changed(wavebot, "pto.inductance", inductance), wave, max_force=400, control=gains
    )
    assert run.time_at_limit > 0.3
    assert run.power == pytest.approx(np.diff(energy)[0] / wave.period, rel=1e-3)


@pytest.mark.parametrize(
    ("device", "periods"),
    [
        (wecsat.examples.wavebot(tabulated=True), [1.2, 2, 3.3]),
        (wecsat.examples.buoy(), [3, 4.4, 7, 12]),
    ],
)
def test_radiation_memory(device, periods):
    wave = wecsat.RegularWave(amplitude=0.1, period=periods)
    source = device.thevenin(wave)
    run = wecsat.simulate(device, wave)
    assert_allclose(run.power, source.matched_power, rtol=1e-4)
    phasor = 2 * np.mean(run.current * np.exp(-1j * wave.omega[:, None] * run.time), axis=1)
    assert_allclose(phasor, source.voltage / (2 * source.impedance.real), rtol=1e-4)
    limit = source.matched_force / 2
    best = wecsat.optimum(device, wave, max_force=limit).power
    clipped = wecsat.simulate(device, wave, max_force=limit).power
    assert np.all(clipped < best * 1.001)
    assert_allclose(clipped[:2], best[:2], rtol=5e-3)


def test_negative_stiffness_is_reported_unstable(wavebot):
    wave = wecsat.RegularWave(amplitude=0.0625, period=1.6)
    matched = wavebot.thevenin(wave).impedance.conj()
    spring = -matched.imag * wave.omega
    gains = wecsat.Gains(damping=matched.real, stiffness=[spring, 0])
    with pytest.warns(wecsat.AccuracyWarning, match="unstable in 1 of 2"):
        run = wecsat.simulate(wavebot, wave, control=gains)
    assert run.status.tolist() == ["unstable", "settled"]
    assert np.isnan(run.power).tolist() == [True, False]
    assert wecsat.simulate(wavebot, wave, control=matched).power == pytest.approx(80.1234, rel=1e-4)


@pytest.mark.parametrize("control", [-1.5, -0.2, -0.2 + 0.3j])
def test_negative_damping_is_no_number(wavebot, wave, control):
    run = wecsat.simulate(wavebot, wave, max_force=100, control=control, max_periods=60, warn=False)
    assert not run.settled
    assert np.isnan(run.power)


def test_unsettled_is_reported(wavebot, wave):
    with pytest.warns(wecsat.AccuracyWarning, match="unsettled"):
        run = wecsat.simulate(wavebot, wave, max_force=100, max_periods=6)
    assert np.isnan(run.power)


@pytest.mark.parametrize("control", ["scaled", "linear", "clipped", "tuned", "damping"])
def test_edges(wavebot, wave, control):
    waves = replace(wave, amplitude=[0, 0.0625, 0.0625])
    device = changed(wavebot, "pto.resistance", [0.5, 0.5, 0])
    run = wecsat.simulate(device, waves, max_force=[400, 0, 400], control=control)
    assert run.power[:2].tolist() == [0, 0]
    assert 0 < run.power[2] < wecsat.optimum(device, waves, max_force=400).power[2]


def test_a_body_with_no_spring_settles(wavebot, wave):
    device = changed(wavebot, "body.stiffness", 0)
    expected = wecsat.solve(device, wave, max_force=400).power
    assert wecsat.simulate(device, wave, max_force=400).power == pytest.approx(expected, rel=0.01)


def test_long_runs_show_progress(wavebot, wave, capsys, monkeypatch):
    wecsat.simulate(wavebot, wave)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("wecsat._progress._PATIENCE", 0)
    wecsat.simulate(wavebot, wave)
    assert "simulating" in capsys.readouterr().err


def test_a_weaker_steady_state_is_never_missed(wavebot):
    # An efficient, detuned plant. At 11,143 N/m and half the force, (14) just lacks the weak root.
    device = changed(wavebot, "pto.resistance", 0.03)
    device = changed(device, "body.stiffness", np.linspace(6000, 42000, 29))
    wave = wecsat.RegularWave(amplitude=0.0625, period=2)
    limit = np.linspace(0.3, 0.8, 11)[:, None] * device.thevenin(wave).matched_force
    result = wecsat.solve(device, wave, max_force=limit, warn=False)
    jumped = wecsat.simulate(device, wave, max_force=limit).power < result.power / 2
    assert (jumped & ~result.several_roots).any()
    assert not (jumped & result.reliable).any()
