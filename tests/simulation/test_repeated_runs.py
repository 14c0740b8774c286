"""`simulate` starts with SciPy, and moves to the compiled kernel once it is called often."""

from pathlib import Path

import pytest

import malaria_dash
from malaria_dash import Scenario, load_model, simulate
from malaria_dash.models import MODELS
from malaria_dash.simulation import lsoda, run
from tests.helpers import error_by_peak

EXAMPLE = Path(malaria_dash.__file__).parent / "ui/own/example.txt"
ORDINARY = [name for name, model in MODELS.items() if not model.delays]


@pytest.fixture
def scipy_runs(monkeypatch):
    """Grows by one with each run that SciPy makes."""
    runs, solve = [], lsoda.solve
    monkeypatch.setattr(lsoda, "solve", lambda *arguments: runs.append(1) or solve(*arguments))
    use = run._Use()
    monkeypatch.setattr(run, "_use_of", lambda model: use)
    monkeypatch.setattr(run, "RUNS_BEFORE_COMPILING", 5)
    return runs


@pytest.mark.parametrize("name", ORDINARY)
def test_a_loop_leaves_scipy_and_keeps_its_results(name, scipy_runs):
    changes = [{"day": 200.5, "parameters": {"recovery": 0.02}}]
    scenario = Scenario(name, days=700, changes=changes, season={"strength": 1.5, "peaks": [8]})
    first, *_, last = (simulate(scenario) for _ in range(8))
    assert len(scipy_runs) == 5
    assert list(last) == list(first)
    assert error_by_peak(last, first, list(scenario.initial)) < 1e-6
    assert last.to_numpy() == pytest.approx(first.to_numpy(), rel=1e-4, abs=1e-6)


def test_slow_runs_leave_scipy_sooner(scipy_runs, monkeypatch):
    monkeypatch.setattr(run, "SECONDS_BEFORE_COMPILING", 1e-9)
    for _ in range(3):
        simulate(Scenario("immunity"))
    assert len(scipy_runs) == 1


def test_a_typed_model_is_compiled_too(scipy_runs, monkeypatch):
    monkeypatch.setattr("malaria_dash.simulation.compiled_rates._typed", {})
    scenario = Scenario(load_model(EXAMPLE), days=300)
    first, *_, last = (simulate(scenario) for _ in range(8))
    assert len(scipy_runs) == 5
    assert error_by_peak(last, first, list(scenario.initial)) < 1e-6


def test_results_do_not_share_their_heading():
    scenario = Scenario("immunity", days=5)
    simulate(scenario).columns.name = "mine"
    assert simulate(scenario).columns.name is None
