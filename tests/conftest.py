from pathlib import Path

import pytest

import wecsat

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference values and real files, which is no part of the project."""
    if not SHARED.is_dir():
        pytest.skip("there is no folder of reference files beside the project")
    return SHARED


@pytest.fixture
def wavebot():
    return wecsat.examples.wavebot()


@pytest.fixture
def wave():
    return wecsat.RegularWave(amplitude=0.0625, period=10 / 3)
