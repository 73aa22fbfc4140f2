"""Sizing from samples of a long record, against plain solutions of every sea."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wecsat
from wecsat.seas import year
from wecsat.seas.products import product

pytestmark = pytest.mark.filterwarnings("ignore::wecsat.AccuracyWarning")
BUOY = wecsat.examples.buoy()


@pytest.fixture(scope="module")
def record():
    """Swell and wind sea together, with some calms and uneven hours."""
    rng, size = np.random.default_rng(0), year._LONG + 20
    frequency = np.linspace(0.04, 0.3, 27)
    peaks = rng.uniform([0.06, 0.11], [0.1, 0.2], (size, 2))[..., None]
    parts = rng.lognormal(1, 1, (size, 2, 1)) * np.exp(-(((frequency / peaks - 1) / 0.2) ** 2))
    density = parts.sum(axis=1) * (rng.random((size, 1)) > 0.02)
    return wecsat.Spectrum(frequency=frequency, density=density), rng.exponential(size=size)


@pytest.mark.parametrize(
    ("control", "share"),
    [("tuned", 0.95), ("antiwindup", 0.3), ("antiwindup", 0.9999), (wecsat.PI(damping=2e5), 0.9)],
)
def test_the_limit_is_the_smallest_to_its_stated_accuracy(record, control, share):
    seas, hours = record
    options = {"occurrence": hours, "control": control}
    size = wecsat.size_generator(BUOY, seas, share=share, **options)
    limits = size.max_force * np.array([1 - 1e-4, 1])
    plain = wecsat.solve(BUOY, seas, max_force=np.r_[limits, np.inf][:, None], control=control)
    below, at, free = np.average(plain.power, axis=1, weights=hours)
    assert below / free < share <= at / free
    assert_allclose(size.mean_power, at, rtol=2e-5)
    assert_allclose(size.time_at_limit, np.average(plain.time_at_limit[1], weights=hours), 2e-4)


def test_samples_and_the_plain_search_give_one_limit_and_one_curve(monkeypatch):
    seas, hours = wecsat.examples.climate()
    options = {"occurrence": hours, "control": "antiwindup"}
    monkeypatch.setattr(year, "_LONG", 0)
    sampled = pickle.loads(pickle.dumps(wecsat.size_generator(BUOY, seas, **options)))
    monkeypatch.setattr(year, "_ROUNDS", 0)
    plain = wecsat.size_generator(BUOY, seas, **options)
    assert_allclose(sampled.max_force, plain.max_force, rtol=1e-4)
    assert_allclose(sampled.curve.energy, plain.curve.energy)


@pytest.mark.parametrize("progress", [True, False])
@pytest.mark.parametrize("function", [wecsat.size_generator, wecsat.annual_energy])
def test_a_long_run_shows_its_progress(function, progress, monkeypatch, capsys):
    monkeypatch.setattr("wecsat._progress._PATIENCE", 0)
    function(BUOY, wecsat.jonswap(significant_height=2, peak_period=8), progress=progress)
    assert ("solving seas" in capsys.readouterr().err) == progress


def test_a_product_in_blocks_is_the_whole_product():
    rng = np.random.default_rng(0)
    left, right = rng.random((501, 200)), rng.random((200, 7))
    assert_allclose(product(left, right), np.einsum("ij,jk", left, right))
