import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose

from wecsat import as_printed, mismatch

ALPHAS = [-20, -2, -0.3, 0, 0.3, 1, 5]
RATIO = {"current": mismatch.current_ratio, "voltage": mismatch.voltage_ratio}


def circuit(source, load, voltage=1.0):
    current = voltage / (source + load)
    return (load * abs(current) ** 2).real / 2, abs(load * current), abs(current)


def ratios(gamma, alpha):
    source = 1 + 1j * alpha
    load = (1 + gamma) / (1 - gamma) * np.conj(source)
    return [
        x / m for x, m in zip(circuit(source, load), circuit(source, np.conj(source)), strict=True)
    ]


def passive_loads(alpha):
    resistance = np.geomspace(1e-3, 1e4, 700)[:, None]
    reactance = np.sinh(np.linspace(-8, 8, 901)) - alpha
    return mismatch.reflection((resistance + 1j * reactance).ravel() / (1 - 1j * alpha))


@pytest.fixture
def cases():
    rng = np.random.default_rng(1)
    source = rng.uniform(0.1, 10, 2000) * (1 + 1j * rng.uniform(-20, 20, 2000))
    load = rng.uniform(-5, 30, 2000) + 1j * rng.uniform(-100, 100, 2000)
    return source, load, mismatch.reflection(load / source.conj()), source.imag / source.real


def test_ratios_agree_with_the_circuit(cases):
    source, load, gamma, alpha = cases
    best = mismatch.matched(3 - 4j, source)
    assert_allclose(best, circuit(source, source.conj(), 5), rtol=1e-12)
    power, voltage, current = circuit(source, load, 5)
    assert_allclose(mismatch.power_ratio(gamma, alpha), power / best.power, rtol=1e-10)
    assert_allclose(mismatch.voltage_ratio(gamma, alpha), voltage / best.voltage, rtol=1e-10)
    assert_allclose(mismatch.current_ratio(gamma, alpha), current / best.current, rtol=1e-10)
    assert_allclose(mismatch.impedance_ratio(gamma) * source.conj(), load, rtol=1e-10)


def test_power_wave_agrees_with_scikit_rf(cases):
    source, load, gamma, alpha = cases
    theirs = skrf.network.z2s(load[:, None, None], source[:, None], s_def="power")[:, 0, 0]
    assert_allclose(mismatch.power_wave(gamma, alpha), theirs, rtol=1e-9)
    assert_allclose(mismatch.from_power_wave(theirs, alpha), gamma, rtol=1e-9)


def test_power_extremes_agree_with_the_waveform(cases):
    source, load, gamma, alpha = (x[:100, None] for x in cases)
    current = np.exp(1j * np.linspace(0, np.pi, 20001)) / (source + load)
    power = (load * current).real * current.real * 8 * source.real
    least, most = mismatch.power_extremes(gamma[:, 0], alpha[:, 0])
    assert_allclose([least, most], [power.min(axis=1), power.max(axis=1)], atol=1e-5)


@pytest.mark.parametrize("quantity", RATIO)
@pytest.mark.parametrize("alpha", ALPHAS)
def test_optimal_angle_agrees_with_brute_force(alpha, quantity):
    turn = np.exp(1j * np.linspace(-np.pi, np.pi, 100_000))
    for magnitude in (0.11, 0.45, 0.9):
        values = ratios(magnitude * turn, alpha)[1 if quantity == "voltage" else 2]
        found = np.exp(1j * mismatch.optimal_angle(magnitude, alpha, quantity))
        assert abs(found - turn[values.argmin()]) < 1e-4


@pytest.mark.parametrize("quantity", RATIO)
@pytest.mark.parametrize("alpha", ALPHAS)
def test_best_load_agrees_with_brute_force(alpha, quantity):
    column = 1 if quantity == "voltage" else 2
    everything = ratios(passive_loads(alpha), alpha)
    for limit in (0.3, 0.8):
        best = ratios(mismatch.best_load(limit, alpha, quantity), alpha)
        searched = everything[0][everything[column] <= limit].max()
        assert best[column] == pytest.approx(limit)
        assert best[0] == pytest.approx(mismatch.pareto_power(limit))
        assert best[0] - 0.01 < searched <= best[0] + 1e-12


@pytest.mark.parametrize("alpha", ALPHAS)
def test_scaled_load_is_real_and_meets_the_limit(alpha):
    limit = np.linspace(0.01, 1, 30)
    gamma = mismatch.scaled_load(limit, alpha)
    assert np.isrealobj(gamma)
    assert np.all((gamma >= 0) & (gamma < 1))
    assert_allclose(ratios(gamma, alpha)[2], limit, rtol=1e-10)


@pytest.mark.parametrize("alpha", [-2, 0, 1])
def test_three_way_front_is_undominated_and_whole(alpha):
    def costs(gamma):
        power = mismatch.power_ratio(gamma, alpha)
        return np.stack([np.sqrt(abs(1 - power)), *(f(gamma, alpha) for f in RATIO.values())], -1)

    others = costs(passive_loads(alpha)[::307])
    front = costs(mismatch.three_way_front(alpha, points=41).ravel())
    assert not (others[:, None] < front - 1e-7).all(axis=-1).any()
    assert (front < others[:, None] + 0.04).all(axis=-1).any(axis=1).all()


def test_edges():
    assert_allclose(mismatch.power_ratio([-1, 1], 3), 0, atol=1e-15)
    assert mismatch.current_ratio(1, 3) == mismatch.voltage_ratio(-1, 3) == 0
    assert mismatch.current_ratio(-1, 0) == mismatch.voltage_ratio(1, 0) == 2
    assert mismatch.reflection(np.inf) == 1
    assert np.isinf(mismatch.impedance_ratio(1))
    assert mismatch.power_ratio(-0.5j, 2) == -np.inf
    assert mismatch.pareto_power([0, 1, 2, np.inf]).tolist() == [0, 1, 1, 1]
    assert mismatch.best_load(0, 4) == mismatch.scaled_load(0, 4) == 1


def test_printed_forms_differ_by_the_known_amounts():
    assert as_printed.power_ratio(0.5) == 0.75
    assert mismatch.power_ratio([0.5, 0.3 - 0.4j], 2) == pytest.approx([0.375, -2.125])
    assert mismatch.power_ratio(0.3 - 0.4j, 0) == pytest.approx(as_printed.power_ratio(0.3 - 0.4j))
    assert mismatch.optimal_angle(0.5, 2) == pytest.approx(0.22131, abs=1e-5)
    assert as_printed.optimal_angle(0.5, 2) == pytest.approx(2.0477, abs=1e-4)
    load = as_printed.best_load(0.5, 5)
    assert as_printed.pareto_power(0.5, 5) == pytest.approx(0.967, abs=5e-4)
    assert ratios(load, 5)[::2] == pytest.approx([0.737, 0.5], abs=5e-4)
    assert np.angle(load) == pytest.approx(mismatch.optimal_angle(abs(load), 5))
