import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad, simpson

from malaria_dash import Scenario, equilibria, reproduction_number, simulate
from malaria_dash.errors import SolverError
from malaria_dash.models import MODELS
from malaria_dash.simulation import compiled, lsoda
from malaria_dash.simulation.schedule import schedule_of
from malaria_dash.simulation.season import Season, seasonal_factor
from malaria_dash.simulation.system import starting_states, system_of
from tests.helpers import error_by_peak, every_model, far_scenarios


def both_solvers(scenario, days):
    model, schedule = MODELS[scenario.model], schedule_of(scenario)
    system, initial = system_of(model), np.array(list(scenario.initial.values()))
    kernel = compiled.solve_many(model, schedule, initial, days, 1e-8).states[0]
    scipy = lsoda.solve(
        system, schedule, starting_states(system, initial, schedule.constants)[0], days, 1e-10
    )
    return [
        pd.DataFrame(states[:, : len(initial)], columns=list(scenario.initial)) for states in (kernel, scipy)
    ]


@every_model
def test_kernel_matches_scipy_with_changes_and_seasons(model):
    for scenario in far_scenarios(model, 4, spread=4):
        deaths = scenario.parameters["mosquito_death"]
        changes = [
            {"day": 100.5, "parameters": {"mosquito_death": 3 * deaths}},
            {"day": 104, "parameters": {"recovery": 0.02}},
        ]
        varied = Scenario(
            **scenario.to_dict() | dict(changes=changes, season={"strength": 1, "peaks": [4, 10]})
        )
        assert error_by_peak(*both_solvers(varied, np.linspace(0, 400, 81)), list(scenario.initial)) < 1e-5


@pytest.mark.parametrize("latencies", [(0, 0), (0, 12), (0.3, 0), (0.2, 0.7), (400, 3)])
def test_short_and_long_latencies_match_the_method_of_steps(latencies):
    scenario = Scenario(
        "vaccine_stages",
        "table-1",
        dict(zip(["human_latency", "mosquito_latency"], latencies, strict=True)),
        {"Em": 9},
    )
    kernel, scipy = both_solvers(scenario, np.linspace(0, 450, 46))
    assert error_by_peak(kernel, scipy, list(scenario.initial), np.maximum(scipy.max(), 1)) < 1e-5


def test_zero_latency_empties_its_class_and_is_the_limit_of_short_ones():
    none, short = (
        simulate(Scenario("vaccine_stages", "table-1", {"human_latency": lag}), at=[0, 300])
        for lag in (0, 1e-5)
    )
    assert none.E.tolist() == [0, 0] and none.I[0] == 15
    assert none.prevalence[1] == pytest.approx(short.prevalence[1], rel=1e-5)


def test_starting_latent_class_drains_by_its_closed_form():
    run = simulate(Scenario("vaccine_stages", "table-1", {"biting_rate": 0}, {"Em": 40}), at=[3, 6, 12, 20])
    expected = [40 * (np.exp(-0.05 * t) - np.exp(-0.05 * 12)) / (1 - np.exp(-0.05 * 12)) for t in (3, 6)]
    assert run.Em.tolist() == pytest.approx([*expected, 0, 0], abs=1e-6)


def test_survival_follows_a_death_rate_that_changes():
    # With no more bites after day 50, a wrong survival would leave mosquitoes latent for ever.
    changes = [
        {"day": 45, "parameters": {"mosquito_death": 0.2}},
        {"day": 50, "parameters": {"biting_rate": 0}},
    ]
    run = simulate(Scenario("vaccine_stages", "table-1", changes=changes), at=[45, 61, 62])
    assert run.Em[1] > 1e-4 * run.Em[0] and run.Em[2] < 1e-7 * run.Em[0]


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.delays])
def test_a_change_is_a_restart_with_new_values(name):
    new = {"mosquito_death": 2 * Scenario(name).parameters["mosquito_death"]}
    run, names = (
        simulate(Scenario(name, changes=[{"day": 500, "parameters": new}]), at=[500, 900]),
        list(MODELS[name].compartments),
    )
    restarted = simulate(Scenario(name, parameters=new, initial=run[names].iloc[0]), at=[0, 400])
    assert error_by_peak(run, restarted, names) < 1e-6


def test_change_on_day_zero_counts_for_rc():
    changed = Scenario("vaccination", changes=[{"day": 0, "parameters": {"vaccination_rate": 0.01}}])
    assert reproduction_number(changed) == reproduction_number(Scenario("vaccination", "with-vaccine"))


@every_model
def test_no_infection_stays_none(model):
    run = simulate(Scenario(model.name, initial=equilibria(Scenario(model.name))[0].state))
    assert (run.prevalence == 0).all() and not run.isna().any().any()
    assert run.effective_reproduction_number.to_numpy() == pytest.approx(
        reproduction_number(Scenario(model.name))
    )


def test_tallies_add_up_the_papers_terms():
    scenario = Scenario("immunity", "fig-3.5")
    run = simulate(scenario)
    assert run.new_infections.to_numpy() == pytest.approx(2.5e-5 * run.S * run.Im)
    assert run.total_infections.iloc[-1] == pytest.approx(simpson(run.new_infections), rel=1e-5)
    assert run.total_malaria_deaths.iloc[-1] == pytest.approx(simpson(0.008 * run.I), rel=1e-5)


def test_malaria_returns_on_the_right_day_after_deep_suppression():
    changes = [
        {"day": 0, "parameters": {"biting_rate": 0}},
        {"day": 7000, "parameters": {"biting_rate": 0.25}},
    ]
    run = simulate(Scenario("vaccination", changes=changes), at=[7000, 14000])
    assert run.I[0] == pytest.approx(0.01 * np.exp(-7000 * (1 / 180 + 1.8e-5 + 4.5e-5)), rel=1e-3, abs=0)
    assert run.prevalence[1] == pytest.approx(0.2493, abs=1e-3)


@pytest.mark.parametrize("name", ["vaccination", "vaccine_stages"])
def test_stiff_run_finishes(name):
    run = simulate(Scenario(name, parameters={"vaccination_rate": 1e6}, days=365))
    assert run.S.iloc[-1] < 1e-6 * run.S.iloc[0] and run.prevalence.iloc[-1] < run.prevalence.max()


def test_solver_out_of_time_says_why(monkeypatch):
    monkeypatch.setattr(lsoda, "SECONDS_ALLOWED", -1)
    with pytest.raises(SolverError, match="too fast"):
        simulate(Scenario("immunity"))


@pytest.mark.parametrize("season", [Season(0, (3,)), Season(2, (8,)), Season(5, (4, 11), 0.7)])
def test_season_has_a_mean_of_one(season):
    assert quad(lambda day: seasonal_factor(season.bumps(), np.array([day]))[0], 0, 365)[0] == pytest.approx(
        365
    )


def test_mosquitoes_follow_the_season():
    run = simulate(Scenario("immunity", days=730, season={"strength": 2, "peaks": [8]}))[365:730]
    mosquitoes = (run.Sm + run.Im).to_numpy()
    assert mosquitoes.mean() == pytest.approx(400_000) and 228 < mosquitoes.argmax() < 243


def test_days_come_back_in_the_order_asked():
    assert simulate(Scenario("spitr"), at=[30, 0, 30, 2.5]).day.tolist() == [30, 0, 30, 2.5]


def test_scenario_is_a_value():
    scenario = Scenario(
        "spitr", changes=[{"day": 3, "parameters": {"recovery": 1}}], season={"strength": 1, "peaks": [2]}
    )
    assert len({scenario, pickle.loads(pickle.dumps(scenario)), eval(repr(scenario))}) == 1
    with pytest.raises(TypeError):
        scenario.parameters["recovery"] = 2


@pytest.mark.parametrize("death", [50, 100, 300])
def test_a_latent_class_stays_bounded_however_fast_its_members_die(death):
    scenario = Scenario(
        "vaccine_stages",
        parameters={"mosquito_death": death},
        days=400,
        season={"strength": 1.5, "peaks": [8]},
    )
    run = simulate(scenario)[30:]
    assert (run.Em < 0.01 * run.Sm).all()
