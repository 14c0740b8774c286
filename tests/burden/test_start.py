import math
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from malaria_dash import Plan, Setting
from malaria_dash.burden import start
from malaria_dash.burden.closing_in import close_in
from malaria_dash.burden.site import Site
from malaria_dash.planning.starting import rounds_of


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


def test_closing_in_finds_a_crossing_and_gives_up_on_a_curve_that_falls_or_never_gets_there():
    assert close_in(lambda x: math.sinh(x) - 3, 0, 10, 1, 1e-9) == pytest.approx(math.asinh(3), abs=1e-9)
    assert close_in(lambda x: 1 - x, 0, 10, 1, 1e-9) is None
    assert close_in(lambda x: x - 3, 0, 2, 1, 1e-9) is None


@pytest.mark.parametrize("in_place", [Plan(), Plan(nets=0.6, treatment=0.4, chemoprevention=0.5)])
@pytest.mark.parametrize(
    "known", [start.Known(0.03), start.Known(0.3), start.Known(0.6), start.Known(incidence=0.25, years=3)]
)
def test_the_quick_way_finds_the_eir_of_the_sure_way_in_fewer_runs(monkeypatch, in_place, known):
    setting = Setting(season={"strength": 2, "peaks": [8]}, in_place=in_place)
    site, run_in = Site(setting.season), rounds_of(setting, [Plan()], start.RUN_IN, {})[0]
    runs = Mock(wraps=start.start_at)
    monkeypatch.setattr(start, "start_at", runs)
    quick, quick_runs = start.find_start(site, run_in, known), runs.call_count
    monkeypatch.setattr(start, "close_in", lambda *_: None)
    assert quick.eir == pytest.approx(start.find_start(site, run_in, known).eir, rel=2e-6)
    assert quick_runs <= 5 < runs.call_count - quick_runs
