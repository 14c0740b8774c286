"""The chance of an outbreak, against Ross and Macdonald's closed form, SciPy's integrator, and runs."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import i0

from malaria_dash import (
    Scenario,
    critical_values,
    equilibria,
    load_model,
    outbreak_chance,
    reproduction_number,
    simulate,
    simulate_by_chance,
)
from malaria_dash.analysis.outbreak.chance import Outbreaks
from malaria_dash.errors import InputError
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS
from malaria_dash.simulation.scenario import altered, with_values
from tests.helpers import every_model

WET = {"strength": 2, "peaks": [8]}
VILLAGE = {"people": 500, "mosquitoes": 2000}
ROSS_MACDONALD = load_model("""
people: x
mosquitoes: y
infected: x, y
mosquito numbers: m
dx/dt = m*a*b*y*(1 - x) - r*x
dy/dt = a*c*x*(1 - y) - g*y
m = 4
a = 0.25
b = 0.1
c = 0.2
r = 0.02
g = 0.1
x(0) = 0.01
""")


@pytest.mark.parametrize("number", [1 + 1e-9, 1.001, 2.5, 40, 1e4])
@pytest.mark.parametrize("mosquitoes", [2000, 100])
def test_ross_and_macdonalds_closed_form(number, mosquitoes):
    """Fewer mosquitoes stand for the same share, so each bites more."""
    scenario = Scenario(ROSS_MACDONALD, parameters={"b": number / 25})
    by_person = 0.25 * 0.2 / 0.02 * mosquitoes / 500
    by_mosquito = number / by_person
    found = outbreak_chance(scenario, people=500, mosquitoes=mosquitoes)
    assert found["x"] == pytest.approx((number - 1) / (by_mosquito * (1 + by_person)), rel=1e-5, abs=0)
    assert found["y"] == pytest.approx((number - 1) / (by_person * (1 + by_mosquito)), rel=1e-5, abs=0)


@pytest.mark.parametrize(("strength", "recovery"), [(1, 0.02), (5, 0.02), (5, 0.1), (3, 0.2)])
def test_a_season_is_followed_as_scipy_follows_it_backwards(strength, recovery):
    def dying_out(day, q):
        factor = np.exp(strength * np.cos(2 * np.pi * (day - 7.5 * 365 / 12) / 365)) / i0(strength)
        return [
            -(0.2 * (q[0] * q[1] - q[0]) + recovery * (1 - q[0])),
            -(0.25 * factor * (q[0] * q[1] - q[1]) + 0.1 * (1 - q[1])),
        ]

    days = np.array([330, 240, 200, 130, 45, 0])
    wanted = 1 - solve_ivp(dying_out, (12 * 365, 0), [0, 0], "LSODA", days, rtol=1e-11, atol=1e-14).y.T
    season = {"strength": strength, "peaks": [8]}
    scenario = Scenario(ROSS_MACDONALD, parameters={"b": 1, "r": recovery}, season=season)
    found = [outbreak_chance(scenario, day, **VILLAGE) for day in days]
    assert np.ptp(wanted[:, 0]) > 0.05
    np.testing.assert_allclose(found, wanted, rtol=0, atol=2e-5)
    np.testing.assert_allclose(found, wanted, rtol=5e-3, atol=1e-9)  # where the chance is all but gone


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "season", "first", "parameters"),
    [
        ("vaccination", None, "I", {}),
        ("spitr", {"strength": 3, "peaks": [11.5]}, "I", {}),
        ("resistance", None, "Imr", {"resistant_human_infection_rate": 0.1}),
        ("combined", None, "Is_adult_high", {}),
        ("vaccine_stages", None, "I", {"biting_rate": 0.5}),
        ("vaccine_stages", {"strength": 3, "peaks": [11.5]}, "I", {"biting_rate": 0.5}),
    ],
)
def test_it_is_the_share_of_runs_that_take_off(name, season, first, parameters):
    """One infection arrives on 1 January, after a run with none has brought mosquitoes onto their cycle."""
    model, runs = MODELS[name], 600
    infected = {c.name: 0 for c in model.compartments.values() if c.infected}
    healthy = Scenario(name, parameters=parameters, season=season, initial=infected)
    healthy = altered(healthy, initial=equilibria(healthy)[0].state)
    start = simulate(healthy, at=[3 * 365])[list(model.compartments)].iloc[0].to_dict()
    sizes = {} if model.counts_heads else {"people": 100_000, "mosquitoes": 400_000}
    start[first] = 1 / sizes.get("people", 1)
    scenario = altered(healthy, initial=start, days=450)
    wanted = outbreak_chance(scenario, 0, **sizes)[first]
    took_off = simulate_by_chance(scenario, runs=runs, seed=1, at=[0], **sizes).ended.isna().mean()
    assert 0.1 < wanted < 0.9
    assert took_off == pytest.approx(wanted, abs=3 * np.sqrt(wanted * (1 - wanted) / runs))
    if season:
        assert abs(wanted - outbreak_chance(scenario, 270, **sizes)[first]) > 0.12


@every_model
@pytest.mark.parametrize("season", [None, WET])
def test_it_is_zero_up_to_the_threshold_and_then_grows_in_proportion(model, season):
    scenario, lever = Scenario(model, season=season), model.axes[0]
    threshold = critical_values(scenario, lever, seasonal=True).threshold
    below, above, further = (with_values(scenario, {lever: threshold * f}) for f in (1.00001, 0.9999, 0.999))
    assert reproduction_number(below, seasonal=True) < 1
    assert (outbreak_chance(below, 200, **VILLAGE) == 0).all()
    near, far = (
        outbreak_chance(s, 200, **VILLAGE).max() / (reproduction_number(s, seasonal=True) - 1)
        for s in (above, further)
    )
    assert near == pytest.approx(far, rel=0.02) and near > 0.1


def test_it_is_zero_at_exactly_one_and_where_malaria_is_only_bistable():
    at_one = Scenario(ROSS_MACDONALD, parameters={"b": 0.04})
    assert (outbreak_chance(at_one, **VILLAGE) == 0).all()
    assert (outbreak_chance(Scenario("spitr", "bistable")) == 0).all()


@pytest.mark.parametrize("season", [None, WET])
def test_only_a_strain_that_spreads_has_a_chance(season):
    found = outbreak_chance(Scenario("resistance", parameters={"clearance": 0.05}, season=season), 200)
    assert list(found.index) == ["Is", "Ir", "Ims", "Imr"]
    assert (found[["Is", "Ims"]] == 0).all() and (found[["Ir", "Imr"]] > 0.01).all()


def test_a_latent_mosquito_has_the_chance_of_the_day_that_it_becomes_infectious():
    scenario = Scenario("vaccine_stages", parameters={"mosquito_latency": 15}, season=WET)
    scenario = with_values(scenario, {"biting_rate": 2 * scenario.parameters["biting_rate"]})
    survival = np.exp(-15 * scenario.parameters["mosquito_death"])
    now, later = outbreak_chance(scenario, 120), outbreak_chance(scenario, 135)
    assert now["Em"] == pytest.approx(survival * later["Im"], rel=1e-4)
    assert now["Im"] != pytest.approx(later["Im"], rel=0.02)


@pytest.mark.parametrize("name", ["spitr", "resistance"])
def test_a_typed_copy_has_the_same_chances(name):
    scenario = Scenario(name, season=WET)
    typed = Scenario(load_model(to_text(Scenario(name))), season=WET)
    np.testing.assert_allclose(outbreak_chance(typed, 100), outbreak_chance(scenario, 100), rtol=1e-6)


@pytest.mark.parametrize("season", [None, WET])
@pytest.mark.parametrize(
    ("name", "lever", "grid"),
    [("combined", "net_use", [0, 0.4, 0.95]), ("vaccine_stages", "mosquito_latency", [0, 9, 40])],
)
def test_a_curve_passes_through_the_single_answers(name, lever, grid, season):
    scenario = Scenario(MODELS[name], season=season)
    curve = Outbreaks.of(scenario, None, None).along(lever, np.array(grid, float), np.array([170.0]))[:, 0]
    singles = [outbreak_chance(with_values(scenario, {lever: value}), 170) for value in grid]
    np.testing.assert_allclose(curve, singles, atol=3e-4)
    assert curve[0].max() > 0.3 and not curve[-1].any()


@pytest.mark.parametrize(
    ("given", "said"),
    [({"day": -1}, "day must be from 0"), ({"people": 500}, "number of mosquitoes"), ({"day": "May"}, "day")],
)
def test_bad_input_is_refused_by_name(given, said):
    with pytest.raises(InputError, match=said):
        outbreak_chance(Scenario("vaccination"), **given)
