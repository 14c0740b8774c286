import math
from types import SimpleNamespace

import pytest

from malaria_dash.burden import start


@pytest.fixture
def find_on_a_hump(monkeypatch):
    """Where prevalence rises to 50% at an EIR of 70, and falls beyond it."""

    def start_at(site, run_in, eir):
        return SimpleNamespace(eir=eir, child_prevalence=0.5 / (1 + math.log(eir / 70) ** 2))

    monkeypatch.setattr(start, "start_at", start_at)
    return lambda prevalence: start.find_start(None, None, start.Known(prevalence))


@pytest.mark.parametrize("prevalence", [0.01, 0.1, 0.3, 0.45, 0.499])
def test_the_lower_of_two_eirs_that_give_a_prevalence_is_found(find_on_a_hump, prevalence):
    lower = 70 * math.exp(-math.sqrt(0.5 / prevalence - 1))
    assert find_on_a_hump(prevalence).eir == pytest.approx(lower, rel=1e-3)


def test_a_prevalence_out_of_reach_is_refused_with_the_highest_there_is(find_on_a_hump):
    with pytest.raises(start.OutOfReachError) as refusal:
        find_on_a_hump(0.51)
    assert refusal.value.highest == pytest.approx(0.5, abs=1e-3)


def test_a_usual_setting_does_not_run_the_lowest_eirs(monkeypatch):
    tried = []

    def start_at(site, run_in, eir):
        tried.append(eir)
        return SimpleNamespace(eir=eir, child_prevalence=eir / (eir + 80))

    monkeypatch.setattr(start, "start_at", start_at)
    assert start.find_start(None, None, start.Known(0.25)).eir == pytest.approx(80 / 3, rel=1e-4)
    assert min(tried) > 20
