"""Every preset against values computed from a separate transcription of the equations."""

import pandas as pd
import pytest

from malaria_dash import Scenario, critical_values, equilibria, reproduction_number, simulate
from tests.helpers import error_by_peak, reference

CASES = reference("presets.json")


@pytest.fixture(params=CASES, ids=[f"{case['model']}/{case['preset']}" for case in CASES])
def case(request):
    return request.param


@pytest.fixture
def scenario(case):
    return Scenario(case["model"], case["preset"], days=3650)


def test_values_and_reproduction_number(case, scenario):
    assert dict(scenario.parameters) == pytest.approx(case["parameters"], rel=1e-8, abs=0)
    assert dict(scenario.initial) == pytest.approx(case["initial"], rel=1e-8)
    assert reproduction_number(scenario) == pytest.approx(case["reproduction_number"], rel=1e-8, abs=0)


def test_equilibria(case, scenario):
    free, *endemic = equilibria(scenario)
    assert (free.endemic, free.prevalence, free.stable) == (False, 0, case["reproduction_number"] < 1)
    expected = sorted(case["endemic_equilibria"], key=lambda state: state["prevalence"])
    for found, wanted in zip(endemic, expected, strict=True):
        assert found.stable == wanted["stable"]
        assert found.prevalence == pytest.approx(wanted["prevalence"], rel=1e-6)
        assert found.state == pytest.approx(wanted["state"], rel=1e-6)


@pytest.mark.parametrize(
    ("model", "preset", "name", "wanted"),
    [(c["model"], c["preset"], name, values) for c in CASES for name, values in c["critical_values"].items()],
)
def test_critical_values(model, preset, name, wanted):
    found = critical_values(Scenario(model, preset), name)
    for kind, value in wanted.items():
        assert getattr(found, kind) == (value and pytest.approx(value, rel=1e-6))
    assert bool(found.reason) == (wanted["threshold"] is None or wanted["threshold"] != wanted["elimination"])


def test_states(case, scenario):
    run, names = simulate(scenario).set_index("day"), list(scenario.initial)
    expected = pd.DataFrame(case["state_on_day"]).T
    assert error_by_peak(run.loc[expected.index.astype(float)], expected, names, run[names].max()) < 1e-5
