"""Whom a rule selects, and what it does to a schedule."""

from dataclasses import replace

import pandas as pd
import pytest

from malaria_dash import Plan, Rule, Setting, allocate, estimate_burden
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.burden_model import HIGHLY_SEASONAL, peak_share
from malaria_dash.planning.country.districts import districts_of, other_columns
from malaria_dash.planning.country.estimates import likely_incidence
from malaria_dash.planning.country.rules import Selector, under_rules
from malaria_dash.planning.country.scenarios import CountryScenario
from malaria_dash.planning.country.schedule import Entry, Schedule
from malaria_dash.planning.country.strata import is_eligible, stratum_of
from tests.planning.countries import made_up_table
from tests.planning.samples import situation

TABLE = pd.DataFrame(
    {
        "district": ["Free", "Low", "Sahel", "Forest", "Counted"],
        "region": ["North", "North", "North", "South", "South"],
        "population": 100_000,
        "prevalence": [0, 0.05, 0.2, 0.4, None],
        "incidence": [None, 80, 250, 600, 300],
        "insecticide_resistance": [0.2, 0.6, 0.6, 0.4, 0.7],
        "peak_month": [None, 8, 8, None, None],
        "season_strength": [None, 3, 3, None, None],
        "nets": 0.5,
        "next_campaign": 2,
        "setting": ["Urban", "rural", None, "RURAL", "urbán"],
        "altitude": [1800, None, 300, 40, 900],
    }
)
DISTRICTS = districts_of(TABLE)
SELECTOR = Selector(DISTRICTS, other_columns(TABLE))


def scheduled(*rules, table=(), edits=()):
    as_now = Schedule([district.setting for district in DISTRICTS], 3)
    return CountryScenario("", table, rules, edits).schedule(as_now, SELECTOR)


@pytest.mark.parametrize(
    ("measure", "where", "when", "names"),
    [
        ("nets", None, [("incidence", ">", 250), ("insecticide_resistance", ">", 0.5)], ["Counted"]),
        (
            "nets",
            None,
            [("incidence", ">=", 250), ("insecticide_resistance", ">", 0.5)],
            ["Sahel", "Counted"],
        ),
        ("nets", "north", [("stratum", ">=", "low")], ["Low", "Sahel"]),
        ("nets", None, [("setting", "=", "urban")], ["Free", "Counted"]),
        ("nets", None, [("setting", "!=", "urban")], ["Low", "Forest"]),
        ("nets", None, [("altitude", "<", 1000)], ["Sahel", "Forest", "Counted"]),
        ("chemoprevention", None, [("eligible", "=", True)], ["Low", "Sahel"]),
        ("pmc", None, [("eligible", "=", True)], ["Forest", "Counted"]),
        ("vaccination", None, [("eligible", "=", False)], ["Free", "Low"]),
    ],
)
def test_a_rule_selects_by_name_stratum_and_any_column(measure, where, when, names):
    assert [DISTRICTS[row].name for row in SELECTOR.rows(Rule(measure, 0.8, where, when=when))] == names


def test_strata_go_by_prevalence_or_else_by_cases():
    assert [*map(stratum_of, DISTRICTS)] == ["none", "low", "moderate", "high", "moderate"]


def test_eligibility_for_seasonal_drugs_is_the_models_own_unless_the_season_is_borderline():
    for district in districts_of(made_up_table(12).drop(columns="chemoprevention")):
        share = peak_share(situation(district.setting, 1))
        if abs(share - HIGHLY_SEASONAL) > 0.04:
            assert is_eligible(MEASURES["chemoprevention"], district) == (share >= HIGHLY_SEASONAL)


@pytest.mark.parametrize("prevalence", [0.02, 0.15, 0.4])
def test_an_estimated_incidence_is_near_the_models(prevalence):
    setting = Setting(1000, prevalence, in_place=Plan(nets=0.5, treatment=0.4))
    modelled = estimate_burden(setting, Plan(), 1).before.cases
    assert likely_incidence(setting, prevalence) == pytest.approx(modelled, rel=0.3)


@pytest.mark.parametrize(
    ("rules", "changes"),
    [
        ([Rule("nets", 0.8)], {"nets": (0, 0.8, 0)}),
        ([Rule("nets", 0.8, first_year=3)], {"nets": (0, 0.5, 0.8)}),
        ([Rule("nets", None, product="pyrrole", first_year=2)], {"net_type": "pyrrole"}),
        ([Rule("nets", None, product="pyrrole", first_year=3)], {}),
        ([Rule("nets", 0.8, product="pbo", first_year=1), Rule("nets", None)], {}),
        ([Rule("spraying", 0.9, first_year=2, last_year=2)], {"spraying": (0, 0.9, 0)}),
        (
            [Rule("spraying", 0.9), Rule("spraying", None, product="bendiocarb", first_year=3)],
            {"spraying": (0.9, 0.9, 0.9), "spray": ("pirimiphos", "pirimiphos", "bendiocarb")},
        ),
    ],
)
def test_a_rule_sets_a_coverage_a_product_and_years(rules, changes):
    assert scheduled(*rules).changes()[2] == changes


def test_a_table_comes_first_then_rules_then_edits():
    table = [Entry(2, 1, {"treatment": 0.3, "nets": 0.7}), Entry(2, 3, {"treatment": 0.6})]
    assert scheduled(table=table).changes()[2] == {"nets": (0.7, 0, 0), "treatment": (0.3, 0.3, 0.6)}
    found = scheduled(
        Rule("treatment", 0.5, first_year=2), table=table, edits=[Entry(2, 2, {"treatment": 0})]
    )
    assert found.by_year(2, "treatment") == [0.3, 0, 0.5]


def test_a_districts_whole_plan_gives_what_its_changes_give():
    rules = Rule("nets", 0.8, product="pbo", first_year=1), Rule("spraying", 0.85, first_year=2)
    schedule, setting = scheduled(*rules), DISTRICTS[2].setting
    whole, changed = (
        estimate_burden(setting, p, 3) for p in (schedule.plan(2), Plan(**schedule.changes()[2]))
    )
    pd.testing.assert_frame_equal(whole.yearly, changed.yearly)


def test_a_product_alone_leaves_the_coverage_to_the_search():
    rule = Rule("nets", None, ["Sahel"], "pyrrole", 2)
    assert under_rules(DISTRICTS, [rule])[2].fixed == {"net_type": ("pyrethroid", "pyrrole", "pyrrole")}


def test_the_allocation_follows_the_same_rules():
    rules = [Rule("spraying", 0.85, product="bendiocarb", first_year=2, when=[("setting", "=", "rural")])]
    ceilings = dict.fromkeys(MEASURES, 0) | {"nets": 0.8}
    found = allocate(TABLE[2:4], 1e8, 2, ceilings=ceilings, rules=rules).districts
    assert [plan.spraying for plan in found.plan] == [0, (0, 0.85)]
    alone = estimate_burden(DISTRICTS[3].setting, found.plan[1], 2)
    assert alone.ledger.query("measure == 'spraying'").item.tolist() == ["bendiocarb"]
    assert found.deaths[1] == pytest.approx(alone.yearly.deaths.sum())


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"product": "PBO net"}, "Did you mean “pbo”"),
        ({"measure": "larval", "product": "bti"}, "larval has one product"),
        ({"first_year": 2028}, "first_year must be"),
        ({"first_year": 3, "last_year": 2}, "cannot stop in year 2"),
        ({"when": ("incidence", ">", 250)}, "when must list conditions"),
        ({"when": [("prevalence", ">", 35)]}, "prevalence must be from 0 to 1"),
        ({"when": [("stratum", "=", "medium")]}, "Unknown stratum"),
        ({"when": [("setting", ">", "urban")]}, "is not a number"),
        ({"when": [("altitud", ">", 5)]}, "Did you mean “altitude”"),
    ],
)
def test_a_bad_rule_is_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        SELECTOR.rows(replace(Rule("nets", 0.8), **changes))
