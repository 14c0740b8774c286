import math
import os

# Each worker has a core, so BLAS's other threads would only spin. NumPy reads this as it is imported.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pytest
from hypothesis import settings

import malaria_dash.models
from malaria_dash.collector import kept_for_good
from malaria_dash.simulation import run
from tests.serving import serving

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

MARKERS = {
    "browser": "drives Chromium or Firefox; given to every test that uses the fixture of this name",
    "server": "starts gunicorn or Redis; given to every test that uses the fixture of this name",
    "slow": "takes over five seconds of CPU time in all its cases together, so `make quick` leaves it out",
}


def pytest_configure(config):
    for name, meaning in MARKERS.items():
        config.addinivalue_line("markers", f"{name}: {meaning}")


def pytest_itemcollected(item):
    for name in {"browser", "server"}.intersection(item.fixturenames):
        item.add_marker(name)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What the tests import lives to the end, so searching it for cycles would only take time."""
    with kept_for_good():
        return (yield)


@pytest.fixture(autouse=True, scope="session")
def simulate_stays_with_scipy():
    """It is the reference for the kernel, however often earlier tests have called it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run, "RUNS_BEFORE_COMPILING", math.inf)
        patch.setattr(run, "SECONDS_BEFORE_COMPILING", math.inf)
        yield


@pytest.fixture(scope="session")
def need():
    """Skips a test whose tool is missing, except in CI, where that is a failure."""

    def check(found, tool):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                f"This test needs {tool}, which is not installed."
            )
        return found

    return check


@pytest.fixture(scope="session")
def server():
    with serving() as address_and_process:
        yield address_and_process


@pytest.fixture(scope="session")
def address(server):
    return server[0]


@pytest.fixture
def scenario_of(monkeypatch):
    """Makes a scenario of a declared model that is not in the package."""

    def make(model, *preset, **details):
        monkeypatch.setattr(malaria_dash.models, "MODELS", {**malaria_dash.models.MODELS, model.name: model})
        return malaria_dash.Scenario(model.name, *preset, **details)

    return make
