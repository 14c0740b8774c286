"""Inflation, rapid tests and severe cases in the ledger, and which assumptions leave the illness alone."""

from dataclasses import replace

import numpy as np
import pytest

from malaria_dash import Plan, Setting, best_plan, estimate_burden
from malaria_dash.language import speaking
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, EFFECTS, read_assumptions
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.ledger import item_label, unit_label
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation

SETTING = Setting(100_000, 0.3, in_place=Plan(nets=0.5, treatment=0.4), resistant_share=0.3)
PLAN = Plan(nets=0.8, net_type="pbo", spraying=0.8, treatment=0.6)
PRICED = {"inflation": 0.2, "rapid_test_cost": 0.5, "severe_case_cost": 30, "test_positivity": 0.25}


def test_inflation_raises_prices_from_the_second_year():
    flat, rising = (estimate_burden(SETTING, PLAN, 3, {"inflation": rate}) for rate in (0, 0.1))
    assert rising.yearly.cost.tolist() == pytest.approx(flat.yearly.cost * [1, 1.1, 1.21])
    assert rising.ledger.quantity.tolist() == flat.ledger.quantity.tolist()
    assert rising.ledger.query("item == 'treatment'").unit_cost.tolist() == pytest.approx(
        [5.84, 6.424, 7.0664]
    )
    assert rising.before.cost == flat.before.cost


def test_tests_and_severe_cases_are_listed_at_no_price():
    result = estimate_burden(SETTING, PLAN, 2)
    tests, severe = (result.ledger[result.ledger["item"] == item] for item in ("rapid_tests", "severe_cases"))
    assert tests.quantity.tolist() == pytest.approx(0.6 * result.yearly.cases / 0.5)
    assert severe.quantity.tolist() == pytest.approx(result.yearly.severe)
    assert (
        {*tests.measure, *severe.measure} == {"treatment"} and not tests.cost.any() and not severe.cost.any()
    )


def test_priced_tests_and_severe_cases_enter_the_cost():
    result = estimate_burden(SETTING, Plan(), 2, PRICED)
    by_hand = (0.4 * result.yearly.cases * (5.84 + 0.5 / 0.25) + 30 * result.yearly.severe) * [1, 1.2]
    by_year = result.ledger.query("measure == 'treatment'").groupby("year").cost.sum()
    assert by_year.tolist() == pytest.approx(by_hand)
    assert result.ledger.groupby("year").cost.sum().tolist() == pytest.approx(result.yearly.cost)


def test_a_budget_without_todays_treatment_pays_only_for_the_added_tests():
    situation = Situation.checked(BURDEN, SETTING, 1, PRICED, count_treatment=False)
    outcomes = situation.run([Plan(treatment=0.6, replaces=True)])
    assert outcomes.spending.item() == pytest.approx(0.2 * outcomes.yearly["cases"].item() * (5.84 + 2))


def test_the_best_plan_fits_its_budget_at_inflated_prices():
    ceilings = dict.fromkeys(("larval", "vaccination", "pmc", "chemoprevention"), 0)
    plan = best_plan(SETTING, 8e5, 3, ceilings=ceilings, assumptions=PRICED)
    assert 7e5 < estimate_burden(SETTING, plan, 3, PRICED).yearly.cost.sum() <= 8e5


def test_only_the_effects_change_cases_and_deaths():
    def illness(assumptions):
        plan = Plan().with_(dict.fromkeys(MEASURES, 0.3))
        return estimate_burden(SETTING, plan, 2, assumptions).yearly[["cases", "deaths"]].to_numpy().tolist()

    usual = illness({})
    changing = [name for name in BURDEN_ASSUMPTIONS if illness({name: 0.123}) != usual]
    assert sorted(changing) == sorted(EFFECTS)


@pytest.mark.parametrize("assumed", [{}, PRICED, PRICED | {"inflation": -0.1}])
def test_a_countrys_ledger_sums_to_its_totals(assumed):
    plans = [Plan(), PLAN, replace(PLAN, treatment=[0.4, 0.4, 0.9]), Plan(replaces=True)]
    districts = tuple(
        District(name=str(n), region="", setting=SETTING, prevalence=0.3) for n in range(len(plans))
    )
    country = Country(districts, 3, "deaths", Limits(), read_assumptions(assumed, BURDEN_ASSUMPTIONS))
    totals = [estimate_burden(SETTING, plan, 3, assumed).yearly.sum() for plan in plans]
    cases, deaths, cost = (np.array([each[name] for each in totals]) for name in ("cases", "deaths", "cost"))
    table = country.ledger(districts, plans, cases, deaths, cost).table()
    assert table.groupby("plan").cost.sum().tolist() == pytest.approx(cost[:3], rel=1e-12)
    bought = table.query("plan == 1").groupby("item").quantity.sum()
    assert [bought.treatment, bought.severe_cases] == pytest.approx([0.6 * cases[1], totals[1].severe])


def test_every_row_has_words_in_the_readers_language():
    ledger = estimate_burden(SETTING, replace(PLAN, routine_nets=0.1), 1).ledger
    with speaking("fr"):
        labels = [item_label(row.measure, row.item) for row in ledger.itertuples()]
        assert unit_label(ledger.unit[0]) == "moustiquaires"
    assert len(set(labels)) == len(ledger) and "PBO" in labels[0] and "Tests rapides (TDR)" in labels
