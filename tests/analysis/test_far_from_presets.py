"""Seeded properties that must hold for any valid values."""

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.optimize import brentq

from malaria_dash import Scenario, bifurcation, critical_values, equilibria, reproduction_number, simulate
from malaria_dash.analysis.equilibria import established
from malaria_dash.models import symbolic
from malaria_dash.simulation.scenario import with_values
from tests.helpers import every_model, far_scenarios, next_generation_number, steady_rates


def holds(scenario):
    return reproduction_number(scenario) > 1 or established(equilibria(scenario)) is not None


@every_model
def test_closed_form_is_the_next_generation_eigenvalue(model):
    for scenario in far_scenarios(model, 80):
        at_rest = {**scenario.parameters, **equilibria(scenario)[0].state}
        assert reproduction_number(scenario) == pytest.approx(
            next_generation_number(model, at_rest), rel=1e-8, abs=1e-25
        )


@every_model
def test_effective_number_is_the_eigenvalue_at_each_moment(model):
    scenario = Scenario(model.name)
    for _, row in simulate(scenario, at=[0, 200, 2000]).iterrows():
        expected = next_generation_number(model, {**scenario.parameters, **row})
        assert row["effective_reproduction_number"] == pytest.approx(expected, rel=1e-9)


@every_model
def test_critical_forms_are_the_numerical_root(model):
    for name, form in model.critical_forms.items():
        closed_form, checked = symbolic.evaluator(model, [form]), 0
        for scenario in far_scenarios(model, 150, spread=4, zeros=0):

            def above_one(value, scenario=scenario, name=name):
                return reproduction_number(with_values(scenario, {name: value})) - 1

            low, high = model.parameters[name].valid.low, min(model.parameters[name].valid.high, 1e6)
            if above_one(low) * above_one(high) < 0:
                root = brentq(above_one, low, high, xtol=1e-18, maxiter=500)
                assert closed_form(scenario.parameters)[0] == pytest.approx(root, rel=1e-8)
                checked += 1
        assert checked > 0


@every_model
def test_equilibria_are_at_rest_and_their_count_fits_rc(model):
    rates, throughput = steady_rates(model)
    for scenario in far_scenarios(model, 150, spread=300):
        found = equilibria(scenario)
        for equilibrium in found:
            values = {**scenario.parameters, **equilibrium.state}
            assert min(equilibrium.state.values()) >= 0
            assert (np.abs(rates(values)) <= 1e-8 * np.array(throughput(values)) + 1e-100).all()
        if len(model.strains) == 1:
            assert (len(found) - 1) % 2 == (reproduction_number(scenario) > 1)


@every_model
def test_runs_stay_positive_and_balance_their_populations(model):
    births_less_deaths = symbolic.evaluator(
        model,
        [
            sum(
                f.rate * (1 if f.target else -1)
                for f in symbolic.daily_flows(model)
                if {f.source, f.target} - set(host) == {None}
            )
            for host in (model.people, model.mosquitoes)
        ],
    )
    days = 200 * np.linspace(0, 1, 2001) ** 2
    for scenario in far_scenarios(model, 25, spread=10):
        run = simulate(scenario, at=days)
        assert np.isfinite(run.to_numpy()).all() and (run.to_numpy() >= 0).all()
        net = births_less_deaths({**scenario.parameters, **{name: run[name].to_numpy() for name in run}})
        for host, rate in zip((model.people, model.mosquitoes), net, strict=True):
            total = run[host].sum(axis=1)
            assert total.iloc[-1] - total.iloc[0] == pytest.approx(
                simpson(rate, x=days), abs=1e-5 * total.max()
            )


@every_model
def test_critical_values_separate_the_regimes(model):
    random, checked = np.random.default_rng(1), 0
    for scenario in far_scenarios(model, 60, spread=5):
        name = str(random.choice(list(model.parameters)))
        found, valid = critical_values(scenario, name), model.parameters[name].valid

        def either_side(value, scenario=scenario, name=name, valid=valid):
            return [
                with_values(scenario, {name: min(value * factor, valid.high)})
                for factor in (1 - 1e-5, 1 + 1e-5)
            ]

        if found.threshold is None:
            assert found.reason
        else:
            assert sum(reproduction_number(s) > 1 for s in either_side(found.threshold)) == 1
        if found.elimination is not None:
            assert sum(holds(s) for s in either_side(found.elimination)) == 1
            checked += 1
    assert checked > 10


@every_model
def test_branches_pass_through_the_equilibria(model):
    name = model.mosquito_numbers[0]
    for scenario in far_scenarios(model, 6, spread=3, zeros=0):
        points = bifurcation(scenario, name, scenario.parameters[name] / 10, scenario.parameters[name] * 10)
        regular = points.points.query("prevalence > 1e-4 and value not in @points.folds")
        for _, point in regular.iloc[::23].iterrows():
            found = equilibria(with_values(scenario, {name: point.value}))
            nearest = min(found, key=lambda e: abs(e.prevalence - point.prevalence))
            assert (nearest.prevalence, nearest.stable) == (
                pytest.approx(point.prevalence, rel=1e-6),
                point.stable,
            )
