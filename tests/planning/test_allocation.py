from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Rule, Setting, allocate, estimate_burden
from malaria_dash.planning.burden_model import BurdenModel
from malaria_dash.planning.country.allocation import Allocator
from malaria_dash.planning.country.districts import districts_of
from malaria_dash.planning.country.knapsack import Knapsack
from malaria_dash.planning.country.rules import under_rules
from malaria_dash.planning.country.runs import RULED, run_country
from malaria_dash.planning.menus import Menu, totals_of, unbeaten
from tests.planning.countries import country_of, made_up_table

TABLE = made_up_table(4, seed=3)
FEW_PACKAGES = {"larval": 0, "vaccination": 0}


@pytest.fixture(scope="module")
def small():
    country = country_of(TABLE, ceilings=FEW_PACKAGES, keep_treatment=False, keep_nets=False)
    runs = run_country(country)
    return country, runs, Allocator(country, runs)


def best_of_every_combination(costs, burdens, budget):
    total_cost, total_burden = (sum(np.ix_(*each)) for each in (costs, burdens))
    return total_burden[total_cost <= budget].min()


@pytest.mark.parametrize("seed", range(30))
def test_the_knapsack_equals_trying_every_combination(seed, capfd):
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(0, 3, (6, 1))
    costs = np.sort(sizes * random.random((6, 7))) * 1e4
    burdens = -np.sort(-sizes * random.random((6, 7)))
    budget = random.uniform(costs[:, 0].sum(), costs[:, -1].sum())
    rows, gap = Knapsack(np.repeat(range(6), 7), costs.ravel(), burdens.ravel()).solve(budget, 20)
    assert costs.ravel()[rows].sum() <= budget and gap < 1e-6 and (rows // 7).tolist() == [*range(6)]
    assert burdens.ravel()[rows].sum() == pytest.approx(best_of_every_combination(costs, burdens, budget))
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("seed", range(10))
def test_the_knapsack_finds_the_next_best_when_the_best_overspends_by_cents(seed):
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(0, 1, (6, 1))
    costs = np.sort(sizes * random.random((6, 7))) * 1e7
    burdens = -np.sort(-sizes * random.random((6, 7)))
    knapsack = Knapsack(np.repeat(range(6), 7), costs.ravel(), burdens.ravel())
    budget = costs.ravel()[knapsack.solve(costs[:, 3].sum(), 20).rows].sum() - 0.02
    rows = knapsack.solve(budget, 20).rows
    assert costs.ravel()[rows].sum() <= budget
    assert burdens.ravel()[rows].sum() == pytest.approx(best_of_every_combination(costs, burdens, budget))


@pytest.mark.slow
def test_an_allocation_is_no_worse_than_every_combination_of_every_coarse_package(small):
    country, _runs, allocator = small
    fronts = []
    for district in country.districts:
        packages = country.packages(district)
        totals = totals_of(country.situation(district), [*map(packages.plan, packages.every())], "deaths")
        fronts.append(totals[unbeaten(totals[:, 0], totals[:, 2])])
    for budget in np.array([0.1, 0.5, 1, 2]) * allocator.carrying_on["cost"].sum():
        best = best_of_every_combination([f[:, 0] for f in fronts], [f[:, 2] for f in fronts], budget)
        assert 0.97 * best <= allocator.share(budget).total("deaths") <= best * (1 + 1e-6)


@pytest.mark.slow
def test_about_a_hundred_packages_a_district_do_as_well_as_all_of_them(monkeypatch):
    country = country_of(made_up_table(6, seed=3).assign(population=100_000), years=1)
    chosen = Allocator(country, run_country(country))
    monkeypatch.setattr(Menu, "explore", lambda menu: menu.run(menu.packages.every()))
    every = Allocator(country, run_country(country))
    cost, deaths = (chosen.carrying_on[name].sum() for name in ("cost", "deaths"))
    losses = [
        chosen.share(n * cost).total("deaths") - every.share(n * cost).total("deaths") for n in (1, 2, 5)
    ]
    assert max(losses) <= 0.005 * deaths


@pytest.mark.slow
def test_more_money_never_does_worse_nor_overspends_nor_loses_to_one_package(small):
    _country, _runs, allocator = small
    budgets = np.linspace(0, 4, 41) * allocator.carrying_on["cost"].sum()
    found = [allocator.share(budget) for budget in budgets]
    deaths = [allocation.total("deaths") for allocation in found]
    assert deaths == sorted(deaths, reverse=True) and deaths[-1] < deaths[0] / 3
    for budget, allocation in zip(budgets, found, strict=True):
        assert allocation.total("cost") <= budget
        assert allocation.total("deaths") <= allocator.best_single(budget)["deaths"] * (1 + 1e-12)


@pytest.mark.slow
def test_rows_are_what_estimate_burden_gives_and_a_new_budget_runs_no_model(monkeypatch):
    table = TABLE.assign(cases=[None, 50_000, None, None], net_type="pbo", remark="ignored")
    table["imported"] = [0, 0, 0.1, 0]
    result = allocate(table, 1.2e7, years=4, aim="cases", ceilings=FEW_PACKAGES)
    assert result.districts.district.tolist() == table.district.tolist()
    for given, row, place in zip(
        table.itertuples(), result.districts.itertuples(), result.places, strict=True
    ):
        setting = Setting(
            given.population,
            given.prevalence,
            {"strength": given.season_strength, "peaks": [given.peak_month]},
            Plan(given.nets, given.spraying, 0, given.treatment, given.chemoprevention, net_type="pbo"),
            insecticide_resistance=given.insecticide_resistance,
            cases=None if pd.isna(given.cases) else given.cases,
            imported=given.imported,
        )
        expected = estimate_burden(setting, row.plan, 4).yearly.sum()
        names = ["cost", "cases", "deaths", "imported_cases", "infected_pregnancies", "low_birthweights"]
        assert [getattr(row, name) for name in names] == pytest.approx(list(expected[names]))
        ledger = result.country.ledger([place], [row.plan], np.array([row.cases]))
        assert ledger.total().sum() == pytest.approx(row.cost) and row.plan.treatment >= given.treatment
    monkeypatch.delattr(BurdenModel, "run")
    richer = allocate(table, 2e7, years=4, aim="cases", ceilings=FEW_PACKAGES)
    assert richer.districts.cases.sum() < result.districts.cases.sum()
    with pytest.raises(ValueError, match=r"cannot pay for what must be kept.* in [0-3] of the 4 districts"):
        allocate(table, 2e6, years=4, aim="cases", ceilings=FEW_PACKAGES)


def test_what_to_buy_by_hand(small):
    district = replace(small[0].districts[0], setting=Setting(180_000))
    plan = Plan(0.5, 0.25, treatment=0.4, vaccination=1)
    ledger = replace(small[0], years=4).ledger([district], [plan], cases=np.array([1000]))
    bought = ledger.table().query("item != 'rapid_tests'").groupby("measure").quantity.sum()
    infants = 180_000 * 0.15 / 0.2119 * 365 / 7663 * np.exp(-150 / 7663)
    assert [bought[m] for m in ("nets", "spraying", "treatment", "vaccination")] == pytest.approx(
        [2 * 50_000 / 0.8 * 1.1, 4 * 11_250, 400, 4 * 4 * infants * 1.1]
    )


@pytest.mark.slow
def test_rules_hold_and_cost_deaths(small):
    country, _runs, free = small
    rules = [{"nets": 0.0}, {"spraying": 0.35}, {}, {}]
    ruled = replace(country, districts=tuple(map(lambda d, r: replace(d, fixed=r), country.districts, rules)))
    runs, budget = run_country(ruled), free.carrying_on["cost"].sum()
    found = Allocator(ruled, runs).share(budget)
    assert (found.plans[0].nets, found.plans[1].spraying) == (0, 0.35)
    unruled = Allocator(ruled, runs, ruled=False).share(budget).total("deaths")
    assert found.total("deaths") > unruled == pytest.approx(free.share(budget).total("deaths"))
    assert runs.fit(ruled) and not replace(runs, options=runs.on(RULED)).fit(ruled)


def test_a_table_takes_every_field_of_a_setting_and_every_option_in_place():
    fields = dict(
        under_fives=0.18, growth=0.03, next_campaign=2, average_counts=True, bites_in_bed=0.7, cases=9e3
    )
    in_place = dict(nets=0.5, routine_nets=0.1, net_every=4, net_month=6)
    rows = [{"district": "A", "population": 5e4, "prevalence": 0.3} | fields | in_place, dict(TABLE.iloc[0])]
    setting = districts_of(pd.DataFrame(rows))[0].setting
    assert setting == Setting(5e4, 0.3, in_place=Plan(**in_place), **fields)


def test_a_rule_for_an_empty_list_of_places_holds_nowhere():
    districts = districts_of(TABLE)
    assert not any(district.fixed for district in under_rules(districts, [Rule("nets", 0, [])]))


def test_rules_name_districts_or_regions_and_a_later_one_wins():
    rules = [Rule("nets", 0), Rule("nets", None, ["district 2"]), Rule("spraying", 0.85, "Region 3")]
    plans = allocate(TABLE, 1e8, 1, ceilings=FEW_PACKAGES | {"spraying": 0}, rules=rules).districts.plan
    assert [plan.nets for plan in plans] == [0, TABLE.nets[1], 0, 0] and TABLE.nets[1]
    assert [plan.spraying for plan in plans] == [0, 0, 0.85, 0]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [(("net", 0), "Did you mean “nets”"), (("nets", 80), "coverage must be"), (("nets", 0, 3), "where must")],
)
def test_a_bad_rule_is_named(bad, cause):
    with pytest.raises(ValueError, match=cause):
        Rule(*bad)


def test_no_district_does_worse_if_asked(small):
    country, runs, free = small
    fair = Allocator(country, runs, no_worse=True)
    budget = 1.001 * fair.curve(0)["cost"][0]
    assert free.share(budget).averted("deaths").min() < 0 <= fair.share(budget).averted("deaths").min() + 1e-9
    assert fair.share(budget).total("deaths") > free.share(budget).total("deaths")


def test_prevalences_of_zero_a_trace_and_over_the_range():
    table = pd.DataFrame(
        {
            "district": list("aabc"),
            "population": 9e4,
            "prevalence": [0, 0.0002, 0.004, 0.8],
            "nets": [0.6, 0, 0, 0],
        }
    )
    rows = allocate(table, 1e6, 1, ceilings=dict.fromkeys(["spraying", *FEW_PACKAGES], 0)).districts
    assert (rows.cases[0], rows.plan[0].nets) == (0, 0.6) and rows.cost[0] == pytest.approx(
        30_000 / 0.8 * 1.1 * 4.6
    )
    assert (rows.deaths[1:] > 0).all() and rows.note.str.extract(r"(no malaria|0.1%|70%)")[0].count() == 3


@pytest.mark.parametrize(
    ("table", "more", "cause"),
    [
        (TABLE.drop(columns="population"), {}, "needs a column named population"),
        (TABLE.rename(columns={"nets": "Nets"}), {}, "Did you mean “nets”"),
        (TABLE.assign(prevalence=42), {}, "Row 1, “District 1”: prevalence must be from 0 to 1, not 42"),
        (TABLE.drop(columns="peak_month").assign(season_strength=2), {}, "needs its peak month"),
        (TABLE[:1].assign(larval=1, prevalence=0.7), {}, "“District 1”: .* out of reach"),
        (TABLE[:0], {}, "an empty one"),
        (pd.concat([TABLE] * 1251), {}, "at most 5,000 districts, not 5,004"),
        (TABLE, {"aim": "death"}, "Did you mean “deaths”"),
        (TABLE, {"budget": -1}, "budget must be"),
        (TABLE, {"rules": [Rule("nets", 0, "Distrit 1")]}, "Did you mean “District 1”"),
        (TABLE, {"rules": {"nets": 0}}, "list of Rule"),
    ],
    ids=range(11),
)
def test_bad_input_is_named(table, more, cause):
    with pytest.raises(ValueError, match=cause):
        allocate(table, **{"budget": 1e7} | more)
