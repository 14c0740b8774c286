"""The analyses, on models with no closed forms and on those that the linear method cannot take."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sympy import Abs, Max, Piecewise, cancel, symbols

from malaria_dash import (
    Scenario,
    bifurcation,
    critical_values,
    elasticities,
    equilibria,
    reproduction_number,
    simulate,
)
from malaria_dash.analysis.elasticity import prevalence_elasticities
from malaria_dash.analysis.formula import new_infections, reproduction_formulas
from malaria_dash.analysis.plane import plane
from malaria_dash.analysis.stability import growth_rates
from malaria_dash.analysis.summary import summarise
from malaria_dash.errors import SolverError
from malaria_dash.models import MODELS, solvable
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.symbolic import expand_definitions
from malaria_dash.models.types import N, Role
from malaria_dash.numerals import Range
from malaria_dash.simulation.scenario import with_values
from tests.simulation.chance_models import with_lines
from tests.typed_models import CHITNIS_HIGH, chitnis, closed, finished, parameters, random_model, typed_copy

CHITNIS = chitnis()
ORDINARY = [name for name, model in MODELS.items() if not model.delays]


@pytest.fixture
def without_the_linear_method(monkeypatch):
    monkeypatch.setattr(solvable, "is_linear", lambda model: not model.typed)


def assert_same_summary(ours, theirs):
    assert ours.strain_numbers == pytest.approx(theirs.strain_numbers, rel=1e-9)
    assert [e.stable for e in ours.equilibria] == [e.stable for e in theirs.equilibria]
    for found, expected in zip(ours.equilibria, theirs.equilibria, strict=True):
        assert found.state == pytest.approx(expected.state, rel=1e-7)
    assert ours.critical.threshold == pytest.approx(theirs.critical.threshold, rel=1e-7)
    assert ours.critical.elimination == pytest.approx(theirs.critical.elimination, rel=1e-7)


@pytest.mark.parametrize("name", ORDINARY)
def test_newtons_method_agrees_with_the_linear_one(scenario_of, without_the_linear_method, name):
    model = typed_copy(name)
    for key, preset in model.presets.items():
        lever = (preset.axes or model.axes)[0]
        assert_same_summary(summarise(scenario_of(model, key), lever), summarise(Scenario(name, key), lever))


def test_newtons_method_draws_the_same_fold_and_band(scenario_of, without_the_linear_method):
    pair = scenario_of(typed_copy("spitr"), "bistable"), Scenario("spitr", "bistable")
    ours, theirs = (bifurcation(scenario, "mosquito_births", 20, 400) for scenario in pair)
    assert len(theirs.folds) == 1 and ours.folds == pytest.approx(theirs.folds, rel=1e-7)
    grids = ("mosquito_births", "disease_death"), np.linspace(20, 400, 41), np.linspace(0, 1e-3, 41)
    summaries = [summarise(scenario, "recovery") for scenario in pair]
    ours, theirs = (plane(s.model, s.values, *grids).bistable for s in summaries)
    assert (ours != theirs).sum() < 0.05 * theirs.sum()


@pytest.mark.parametrize(("name", "preset"), [("spitr", "bistable"), ("resistance", "district")])
def test_a_typed_copy_takes_the_linear_method(scenario_of, name, preset):
    pair = scenario_of(typed_copy(name), preset), Scenario(name, preset)
    ours, theirs = (summarise(scenario, "mosquito_births") for scenario in pair)
    assert solvable.is_linear(ours.model) and ours.complete == (name == "spitr")
    assert_same_summary(ours, theirs)
    pd.testing.assert_series_equal(*map(elasticities, pair), atol=1e-7)
    pd.testing.assert_frame_equal(*(simulate(scenario, at=[0, 50, 900]) for scenario in pair), rtol=1e-6)


def test_switching_off_births_and_deaths_keeps_the_starting_population(scenario_of):
    none = dict(human_births=0, human_death=0, disease_death=0)
    model = typed_copy("spitr")
    model = replace(model, parameters={n: replace(p, valid=Range()) for n, p in model.parameters.items()})
    found = equilibria(scenario_of(model, parameters=none, initial=dict(S=49_000)))
    assert [sum(e.state[name] for name in model.people) for e in found] == pytest.approx([50_000] * 2)


@pytest.mark.parametrize("model", [CHITNIS, chitnis(Role.IMMUNE)], ids=["declared", "hidden"])
@pytest.mark.parametrize(("values", "root"), [({}, 1.1267), (CHITNIS_HIGH, 4.4402)])
def test_chitnis_has_the_papers_numbers(scenario_of, model, values, root):
    scenario = scenario_of(model, parameters=values, days=73_000)
    assert reproduction_number(scenario) ** 0.5 == pytest.approx(root, abs=5e-5)
    _, endemic = equilibria(scenario)
    end = simulate(scenario, at=[73_000]).iloc[0]
    assert endemic.stable and endemic.state == pytest.approx(dict(end[list(endemic.state)]), rel=1e-4)
    assert end.effective_reproduction_number == pytest.approx(1, abs=1e-4)


def test_chitnis_bifurcates_backwards_when_malaria_kills(scenario_of):
    deadly = CHITNIS_HIGH | dict(delta=2e-3, rho=0.015)
    summary = summarise(scenario_of(CHITNIS, parameters=deadly), "sigma_v")
    fold, threshold = summary.critical.elimination, summary.critical.threshold
    assert fold < 0.99 * threshold and not summary.complete
    assert bifurcation(scenario_of(CHITNIS, parameters=deadly), "sigma_v", 0, 1).folds == pytest.approx(
        [fold]
    )
    between = deadly | dict(sigma_v=(fold + threshold) / 2)
    free, tipping, held = equilibria(scenario_of(CHITNIS, parameters=between))
    assert (free.stable, tipping.stable, held.stable) == (True, False, True)
    for factor, end in ((0.9, free), (1.1, held)):
        start = {
            name: free.state[name] + factor * (size - free.state[name])
            for name, size in tipping.state.items()
        }
        run = simulate(scenario_of(CHITNIS, parameters=between, initial=start), at=[73_000])
        assert run.prevalence[0] == pytest.approx(end.prevalence, abs=1e-4)


def test_crowded_mosquitoes_that_cannot_replace_themselves_carry_nothing(scenario_of):
    summary = summarise(scenario_of(CHITNIS, parameters=dict(psi_v=0.02)), "psi_v")
    assert (summary.number, len(summary.equilibria), summary.equilibria[0].state["Sv"]) == (0, 1, 0)
    at_threshold = scenario_of(CHITNIS, parameters=dict(psi_v=summary.critical.threshold))
    assert reproduction_number(at_threshold) == pytest.approx(1)


def test_closed_populations_take_their_sizes_from_the_start(scenario_of):
    scenario = scenario_of(closed(), initial=dict(Sm=4000))
    assert reproduction_number(scenario) == pytest.approx(5)
    assert [e.prevalence for e in equilibria(scenario)] == pytest.approx([0, 4 / 5.5])
    assert critical_values(scenario, "r").elimination == pytest.approx(0.1)
    assert dict(elasticities(scenario)) == pytest.approx(dict(a=2, r=-1, g=-1))
    assert prevalence_elasticities(scenario)["r"] == pytest.approx(-5 / 4 + 5 / 5.5, abs=1e-5)


def test_a_population_that_malaria_drains_is_said_to_drift(scenario_of):
    summary = summarise(scenario_of(closed(more=lambda d, S, I, *_: d.deaths(0.005, I))), "a")
    assert summary.drifts and summary.number == pytest.approx(2) and len(summary.equilibria) == 1
    assert not summarise(scenario_of(closed()), "a").drifts


def test_a_population_that_grows_without_end_is_refused(scenario_of):
    with pytest.raises(SolverError, match="Rc has no value here"):
        equilibria(scenario_of(closed(more=lambda d, S, *_: d.births(S, 1))))


def test_imported_infection_leaves_no_disease_free_state(scenario_of):
    def arrivals(d, S, I, *_):
        d.births(S, 0.9)
        d.births(I, 0.1)
        d.deaths(1e-3, S, I)

    scenario = scenario_of(closed(more=arrivals), parameters=dict(a=0.01))
    summary = summarise(scenario, "a")
    assert summary.number < 1 and summary.regime == "endemic"
    assert [e.prevalence for e in summary.equilibria] == pytest.approx(
        simulate(scenario, at=[30_000]).prevalence
    )


@pytest.mark.parametrize("season", [None, {"strength": 0.5, "peaks": [7]}])
def test_only_the_rate_of_infection_from_outside_can_end_what_it_feeds(season):
    lines = "S -> I: k*S\nk = 0.00002\nmosquito numbers: b\n"
    scenario = with_lines(lines, parameters={"b": 0.002}, season=season)
    assert simulate(with_values(scenario, {"b": 0}), at=[3000]).prevalence[0] > 0.001
    for lever, elimination in (("b", None), ("r", None), ("k", 0)):
        found = critical_values(scenario, lever, seasonal=True)
        assert found.elimination == elimination and "comes from outside" in found.reason
    assert summarise(scenario, "k").sufficient_value() == 0


def test_rates_may_have_corners(scenario_of):
    def treatment(d, S, I, Sm, Im, a, r, g):
        d.flow(I, S, Piecewise((r * I / 4, I < 100), (25 * r, True)) + Max(Abs(I - 2000) - 5000, 0, -Sm))

    scenario = scenario_of(closed(more=treatment))
    assert reproduction_number(scenario) == pytest.approx(2)
    assert equilibria(scenario)[-1].prevalence == pytest.approx(simulate(scenario, at=[9000]).prevalence[0])


@pytest.mark.parametrize("seed", range(12))
def test_a_random_model_goes_where_its_equilibria_say(scenario_of, seed):
    scenario = scenario_of(model := random_model(seed))
    found = equilibria(scenario)
    leading = growth_rates(model, {**scenario.parameters, **found[0].state}, 1).real.max()
    assert (reproduction_number(scenario) > 1) == (leading > 1e-12) == (not found[0].stable)
    end = dict(simulate(scenario, at=[73_000]).iloc[0][list(model.compartments)])
    assert any(e.stable and e.state == pytest.approx(end, rel=1e-3, abs=1e-2) for e in found)


def test_a_short_formula_is_found():
    spitr = MODELS["spitr"]
    declared = expand_definitions(spitr, spitr.reproduction_numbers[""])
    derived = expand_definitions(spitr, reproduction_formulas(typed_copy("spitr"))[""])
    assert cancel(derived / declared) == 1
    a, r, g, S, Sm = symbols("a r g S Sm")
    assert reproduction_formulas(closed()) == {"": a**2 * Sm / (S * r * g)}
    assert [(flow.source, flow.target) for flow in new_infections(CHITNIS)] == [("S", "E"), ("Sv", "Ev")]


def test_no_formula_is_shown_that_the_numbers_contradict():
    def unaided(d, S, I, Sm, Im, a, r, g):
        d.flow(Sm, Im, g * Im / 2)

    assert reproduction_formulas(closed(more=unaided)) == {}


def test_strains_that_prefer_different_people_coexist(scenario_of):
    d, rates = Declaration(), dict(a=0.1, r=0.02, g=0.1)
    (a, r, g), Sm = parameters(d, rates), d.mosquitoes("Sm", Role.SUSCEPTIBLE)
    groups = [d.people(name, Role.SUSCEPTIBLE) for name in "ST"]
    for strain, weights in (("x", (1, 0.1)), ("y", (0.1, 0.9))):
        Im = d.mosquitoes(f"Im{strain}", Role.INFECTIOUS, strain=strain)
        for S, weight in zip(groups, weights, strict=True):
            I = d.people(f"I{S}{strain}", Role.INFECTIOUS, strain=strain)
            d.flow(S, I, weight * a * Im * S / N)
            d.flow(I, S, r * I)
            d.flow(Sm, Im, a * I * Sm / N)
            d.deaths(1e-3, I)
        d.deaths(g, Im)
    for compartment, births, deaths in (*((S, 0.5, 1e-3) for S in groups), (Sm, 200, g)):
        d.births(compartment, births)
        d.deaths(deaths, compartment)
    scenario = scenario_of(finished(d, "two", rates, dict(S=500, T=500, ISx=1, ITy=1, Sm=2000)))
    summary = summarise(scenario, "a")
    assert not summary.complete and [e.strain for e in summary.equilibria if e.stable] == [""]
    end = simulate(scenario, at=[30_000]).iloc[0]
    assert summary.established.state == pytest.approx(dict(end[list(scenario.initial)]), rel=1e-5)
