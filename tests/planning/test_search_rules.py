"""A search proposes only what a programme could do, in one district and in a country."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Setting, allocate, best_plan, estimate_burden
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.menus import AIMED, SPENDING, Menu
from malaria_dash.planning.model import Situation
from malaria_dash.planning.packages import Packages
from tests.planning.countries import made_up_table

YEARS = 2
SHARES = (0, 0.05, 0.3, 0.7, 0.95, 1.001, 1.05, 1.3, 2, 3, 5, 8, 15, 40)  # of what today's nets cost
NETS = ("nets", "routine_nets")
ROW = dict(
    population=200_000, prevalence=0.35, insecticide_resistance=0.7, nets=0.6, routine_nets=0.1, treatment=0.4
)
SEASON = {"strength": 2, "peaks": [8]}
SETTING = Setting(200_000, 0.35, SEASON, Plan(nets=0.6, routine_nets=0.1, treatment=0.4), 0, 0.7)


def random_setting(random):
    def sometimes(low, high):
        return round(random.uniform(low, high), 2) * (random.random() < 0.5)

    in_place = Plan(
        nets=round(random.uniform(0.2, 0.9), 2),
        routine_nets=sometimes(0.05, 0.15),
        spraying=sometimes(0.1, 0.9),
        treatment=round(random.uniform(0.1, 0.7), 2),
        chemoprevention=sometimes(0.3, 0.9),
        net_type=str(random.choice(["pyrethroid", "pbo", "pyrrole"])),
        net_month=int(random.integers(1, 13)),
    )
    season = {"strength": random.uniform(0, 3), "peaks": [random.uniform(1, 12)]}
    return Setting(
        1e5,
        random.uniform(0.02, 0.35),
        season,
        in_place,
        0,
        random.random(),
        next_campaign=random.integers(1, 4),
    )


def by_hand(setting, plan):
    """What the budget pays for, from the ledger: prevention, and any rise in treatment."""
    result = estimate_burden(setting, plan, YEARS)
    prevention = result.ledger.query("measure != 'treatment'").cost.sum()
    return prevention + max(plan.treatment - setting.in_place.treatment, 0) * result.yearly.cases.sum() * 5.84


def nets_cost(setting):
    return estimate_burden(setting, Plan(), YEARS).ledger.query("measure in @NETS").cost.sum()


def keeps_nets(plan, now):
    return all(getattr(plan, name) >= getattr(now, name) for name in NETS)


def assert_could_be_done(plan, now, nets_are_paid_for):
    assert plan.spraying in (0, now.spraying, max(now.spraying, 0.8)), plan
    assert plan.treatment >= now.treatment and plan.routine_nets <= now.routine_nets and not plan.periods, (
        plan
    )
    assert plan.net_month in (None, now.net_month or 1), plan
    if not keeps_nets(plan, now) and plan.spraying < 0.8:
        assert not nets_are_paid_for, plan
        assert not (plan.spraying or plan.larval or plan.chemoprevention or plan.vaccination), plan


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_every_budget_for_a_district_has_an_answer_that_keeps_the_rules(seed):
    setting = random_setting(np.random.default_rng(seed))
    situation = Situation.checked(BURDEN, setting, YEARS, None, count_treatment=False)
    search = BURDEN.search(situation, "deaths", Limits({"vaccination": 0}), lambda _: None)
    today, deaths = nets_cost(setting), []
    for budget in np.array(SHARES) * (today or 5e4):
        tried, row = search.best_for(budget)
        plan = tried.plans[row]
        spent = by_hand(setting, plan)
        assert spent == pytest.approx(tried.cost[row]) and spent <= budget * (1 + 1e-12)
        assert_could_be_done(plan, setting.in_place, budget >= today)
        if not keeps_nets(plan, setting.in_place) and plan.spraying < 0.8:
            assert spent >= 0.99 * budget
        deaths += [tried.burden[row]] * bool(budget >= today)
    assert deaths == sorted(deaths, reverse=True) and deaths[-1] < 0.7 * deaths[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_every_budget_for_a_country_has_an_answer_that_keeps_the_rules(seed):
    table = made_up_table(7, seed).assign(routine_nets=[0.1, 0] * 3 + [0.1], next_campaign=[1, 2] * 3 + [1])
    table.loc[0, ["prevalence", "nets"]] = 0, 0.5
    question = dict(years=YEARS, ceilings={"larval": 0, "vaccination": 0}, count_treatment=False)
    settings = [place.setting for place in allocate(table, 0, **question).places]
    each, deaths = np.array([*map(nets_cost, settings)]), []
    for budget in np.array(SHARES) * each.sum():
        rows = allocate(table, budget, **question).districts
        left = budget - rows.spending.sum()
        assert left >= 0
        for row, setting, cost in zip(rows.itertuples(), settings, each, strict=True):
            assert_could_be_done(row.plan, setting.in_place, budget >= each.sum())
            is_kept = keeps_nets(row.plan, setting.in_place)
            assert is_kept or row.plan.spraying >= 0.8 or left < cost - row.spending
            assert is_kept == ("loses" not in row.note)
        deaths += [rows.deaths.sum()] * bool(budget >= each.sum())
    assert deaths == sorted(deaths, reverse=True) and deaths[-1] < 0.5 * deaths[0]


def test_nets_may_go_where_they_are_not_kept_or_a_ceiling_says_so():
    question = dict(
        budget=nets_cost(SETTING), years=YEARS, ceilings={"larval": 0, "vaccination": 0, "spraying": 0}
    )
    kept, free = (
        best_plan(SETTING, **question, count_treatment=False, keep_nets=keep) for keep in (True, False)
    )
    assert kept.nets == 0.6 > free.nets and free.chemoprevention > 0 == kept.chemoprevention
    question["ceilings"] |= {"nets": 0.2}
    assert best_plan(SETTING, **question, count_treatment=False).nets == 0.2


def test_nets_that_no_campaign_renews_in_the_period_are_left_as_they_are():
    plan = best_plan(replace(SETTING, next_campaign=3), 0, 1, ceilings={"larval": 0}, count_treatment=False)
    assert (plan.nets, plan.routine_nets) == (0.6, 0)


@pytest.mark.slow
@pytest.mark.parametrize("count_treatment", [True, False])
def test_a_country_of_like_districts_does_as_well_as_the_planner_does_for_each(count_treatment):
    situation = Situation.checked(BURDEN, SETTING, YEARS, None, count_treatment)
    search, outcomes = BURDEN.search(situation, "deaths", Limits(), lambda _: None), situation.run([Plan()])
    budgets = outcomes.spending.sum() * np.array([0.97 if count_treatment else 0.6, 1.001, 1.2, 1.5, 2.5, 6])
    today = outcomes.yearly["deaths"].sum()
    for count, margin in ((1, 0.01), (20, 0.02)):
        table = pd.DataFrame([ROW | {"district": str(number), "season": SEASON} for number in range(count)])
        for budget in budgets:
            tried, row = search.best_for(budget)
            deaths = allocate(table, count * budget, YEARS, count_treatment=count_treatment).districts.deaths
            assert deaths.mean() <= tried.burden[row] + margin * today
            assert count > 1 or deaths.mean() >= tried.burden[row] - margin * today


@pytest.mark.slow
@pytest.mark.parametrize("searcher", ["planner", "country"])
def test_being_able_to_pay_for_a_cheaper_net_does_not_make_the_answer_worse(searcher):
    in_place = Plan(nets=0.6, treatment=0.4, net_type="pyrrole")
    setting, ceilings = Setting(200_000, 0.35, SEASON, in_place, 0, 0.7), {"larval": 0, "vaccination": 0}
    row = dict(district="A", population=200_000, prevalence=0.35, season=SEASON, insecticide_resistance=0.7)
    table = pd.DataFrame([row | dict(nets=0.6, treatment=0.4, net_type="pyrrole")])
    situation = Situation.checked(BURDEN, setting, 3, None, count_treatment=False)
    search = BURDEN.search(situation, "deaths", Limits(ceilings), lambda _: None)

    def deaths(budget):
        if searcher == "country":
            return allocate(table, budget, ceilings=ceilings, count_treatment=False).total("deaths")
        tried, best = search.best_for(budget)
        return tried.burden[best]

    found = [deaths(share * nets_cost(setting)) for share in np.linspace(0.5, 1.05, 23)]
    assert found == sorted(found, reverse=True) and found[-1] < found[0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_search_runs_few_packages_and_misses_none_that_matters(seed):
    situation = Situation.checked(BURDEN, random_setting(np.random.default_rng(seed)), YEARS, None)
    packages = Packages(situation, Limits(), {})
    searched, whole = Menu(situation, packages, "deaths"), Menu(situation, packages, "deaths")
    searched.search()
    whole.run(packages.every())
    found, best = (np.array([menu.totals[each] for each in menu.front()]) for menu in (searched, whole))
    within = found[np.searchsorted(found[:, SPENDING], best[:, SPENDING] * (1 + 1e-9), "right") - 1]
    assert (within[:, AIMED] - best[:, AIMED]).max() <= 0.002 * best[0, AIMED]
    assert len(searched.totals) < 0.7 * len(whole.totals)
