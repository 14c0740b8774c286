"""PMC, MDA, IPTp and the options of spraying and chemoprevention, against calculations by hand."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Rule, Setting, allocate, best_plan, estimate_burden, evaluate
from malaria_dash.burden.effects import DAILY_EFFECTS, Effects, _dose_at_ages
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import AGE_CLASSES, Site
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.programme import programme_of
from tests.planning.samples import situation

YEAR_ROUND = Setting(100_000, 0.372, in_place=Plan(treatment=0.4))
SEASONAL = replace(YEAR_ROUND, season={"strength": 2, "peaks": [8]})
K = 0.15 / 0.2119
BIRTHS = 100_000 * 0.04763 * K
SIX_DOSES = (70, 98, 183, 274, 365, 548)


def alive(days):
    return np.exp(-np.asarray(days) / 7663)


def rounds_of(plan, in_place=None):
    programme = programme_of([Setting(in_place=in_place or Plan())], [plan], range(1, 2))
    rounds = dated_rounds(programme, 228, AS_PUBLISHED)[0]
    return rounds[rounds["coverage"] > 0]


@pytest.mark.parametrize(
    ("plan", "quantity", "price"),
    [
        (Plan(pmc=0.6), 0.6 * BIRTHS * alive([70, 98, 274]).sum(), 0.39),
        (Plan(pmc=0.6, pmc_doses=6), 0.6 * BIRTHS * alive(SIX_DOSES).sum(), 0.39),
        (Plan(iptp=0.5), 0.5 * BIRTHS * 3, 0.79),
        (Plan(mda=0.7, mda_rounds=3), 0.7 * 3 * 100_000 * (1 - K * (1 - alive(182.5))), 3),
        (
            Plan(chemoprevention=0.8, chemoprevention_rounds=3),
            2.4e5 * K * (alive(91.25) - alive(1825)),
            0.9075,
        ),
        (Plan(chemoprevention=0.8, chemoprevention_age=10), 3.2e5 * K * (alive(91.25) - alive(3650)), 0.9075),
        (Plan(spraying=0.8, spray="bendiocarb"), 20_000 / 1.1, 24),  # homes get no buffer
    ],
)
def test_what_is_bought(plan, quantity, price):
    result = estimate_burden(Setting(100_000, 0.3), plan, 1)
    (row,) = result.ledger.itertuples()
    assert [row.quantity, row.unit_cost] == pytest.approx([1.1 * quantity, price], rel=1e-4)
    assert result.yearly.cost[0] == pytest.approx(row.cost)


@pytest.mark.parametrize(
    ("plan", "in_place", "days"),
    [
        (Plan(mda=0.8), None, [0, 30]),
        (Plan(mda=0.8, mda_rounds=3, mda_month=12), None, [0, 30, 335]),
        (Plan(mda=0.8), Plan(mda_rounds=1, mda_month=3), [61]),
        (Plan(spraying=0.8), None, [168]),
        (Plan(spraying=0.8, spray_month=1), None, [0]),
        (Plan(spraying=0.8), Plan(spraying=0.5, spray_month=10), [274]),
        (Plan(spray_month=3), Plan(spraying=0.5, spray_month=10), [61]),
        (Plan(chemoprevention=0.8, chemoprevention_rounds=5), None, [198, 228, 258, 288, 318]),
    ],
)
def test_rounds_fall_on_their_days(plan, in_place, days):
    assert rounds_of(plan, in_place)["day"].tolist() == days


def test_pmc_follows_the_rule_of_rounds_along_age():
    """Its effect on cases is as small as the reference runs' noise, so they cannot test this."""
    products = Site().conditions.products
    by_cell = np.zeros((2, 1, products.doses_a_day.shape[1]))
    unused = *np.zeros((DAILY_EFFECTS, 365)), *np.zeros((2, 0, 365)), np.zeros((0, 0, 0))
    effects = Effects(*unused, np.zeros(1, bool), *by_cell)
    (given,) = rounds_of(Plan(pmc=0.7, pmc_doses=6))
    _dose_at_ages.py_func(effects, products, given["product"], 0, given["coverage"])

    ages, protected = np.arange(0, 1095, 0.25) + 0.125, np.zeros(4380)
    for dose in SIX_DOSES:
        later = ages > dose
        protected[later] = 0.63 * np.exp(-(((ages[later] - dose) / 46.68) ** 2.516)) + 0.37 * protected[later]
    classes = np.searchsorted(AGE_CLASSES.begins, ages) - 1
    means = np.bincount(classes, protected * alive(ages)) / np.bincount(classes, alive(ages))
    prevents, clears = by_cell[:, 0, ::-5]
    assert prevents[:5] == pytest.approx(means, abs=1e-3)
    assert clears[:5] == pytest.approx(0.63 * np.array([1 / 91.25, 2 / 127.75, 2 / 219, 1 / 292, 0]))


def test_pmc_protects_children_only_in_its_years():
    plans = [Plan(), Plan(pmc=[0, 0.8, 0]), Plan(pmc=[0, 0.8, 0], pmc_doses=6)]
    none, three, six = situation(YEAR_ROUND, 3).run(plans).yearly["child_cases"]
    assert three[0] == none[0] and six[1] < three[1] < 0.97 * none[1] and three[2] > 0.99 * none[2]


def test_chemoprevention_to_ten_protects_older_children_and_only_in_the_plans_that_ask():
    plans = [Plan(chemoprevention=0.8, chemoprevention_age=age) for age in (5, 10)]
    together, alone = (situation(SEASONAL, 1).run(some).yearly for some in (plans, plans[:1]))
    five, ten = (together["cases"] - together["child_cases"])[:, 0]
    assert ten < 0.8 * five
    assert [together[name][0] for name in ("cases", "cost")] == [alone[name][0] for name in ("cases", "cost")]


def test_pregnancies_follow_prevalence_and_births_and_iptp_changes_nothing_else():
    setting = replace(YEAR_ROUND, growth=0.02, cases=5000, in_place=Plan(iptp=0.2))
    now, more = (estimate_burden(setting, plan, 2) for plan in (Plan(), Plan(iptp=[0.2, 1])))
    names = ["infected_pregnancies", "low_birthweights"]
    assert now.before[names].tolist() == pytest.approx([0.648 * BIRTHS, 0.0352 * BIRTHS * 0.91], rel=1e-3)
    assert more.yearly.low_birthweights[1] == pytest.approx(0.0352 * BIRTHS * 1.02**2 * 0.55, rel=2e-3)
    others = now.yearly.columns.drop(["low_birthweights", "cost"])
    assert more.yearly[others].equals(now.yearly[others])


@pytest.mark.parametrize("prevalence", [0.001, 0.6])
def test_every_option_at_its_edges_gives_finite_results(prevalence):
    plans = []
    for name in ("spraying", "chemoprevention", "pmc", "mda", "iptp"):
        options = MEASURES[name].options
        edges = [[*o.choices] if o.value_type is str else [min(o.choices), max(o.choices)] for o in options]
        for values in product(*edges):
            plans.append(Plan(**{name: 1}, **{o.name: v for o, v in zip(options, values, strict=True)}))
    plans.append(Plan(**dict.fromkeys(MEASURES, 1), mda_rounds=3, pmc_doses=6, chemoprevention_age=10))
    here = situation(Setting(prevalence=prevalence, season={"strength": 2, "peaks": [12]}), 15, AS_PUBLISHED)
    results = np.array(list(here.run(plans).yearly.values()))
    assert np.isfinite(results).all() and (results >= 0).all()
    assert not np.isnan(here.growth_if_kept_up(plans)).any()


@pytest.mark.parametrize(
    "bad", [{"spray_month": 0}, {"spray": "ddt"}, {"pmc_doses": 4}, {"chemoprevention_age": 7}, {"mda": 80}]
)
def test_a_bad_value_is_refused_by_name(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        Plan(**bad)


@pytest.mark.parametrize(
    "new", [{"pmc": 0.5}, {"iptp": 0.5}, {"spray_month": 3}, {"chemoprevention_age": 10}]
)
def test_the_combined_model_refuses_them_by_name(new):
    with pytest.raises(ValueError, match=f"cannot honour {next(iter(new))}"):
        evaluate(Setting(), Plan(**new))


@pytest.mark.parametrize(
    ("setting", "ceilings", "offered"),
    [
        (YEAR_ROUND, {}, {"pmc"}),
        (replace(YEAR_ROUND, prevalence=0.1), {}, {"pmc"}),
        (replace(YEAR_ROUND, prevalence=0.099), {}, set()),
        (SEASONAL, {}, {"chemoprevention"}),
        (replace(YEAR_ROUND, in_place=Plan(chemoprevention=0.5)), {}, {"chemoprevention"}),
        (YEAR_ROUND, {"chemoprevention": 0.5}, {"chemoprevention"}),
        (replace(SEASONAL, in_place=Plan(pmc=0.3, mda=0.3, iptp=0.3)), {}, {"chemoprevention", "pmc"}),
        (SEASONAL, {"mda": 0.7, "pmc": 0.5}, {"chemoprevention", "pmc", "mda"}),
    ],
)
def test_where_each_drug_is_offered(setting, ceilings, offered):
    limits, drugs = Limits(ceilings), ("chemoprevention", "pmc", "mda", "iptp")
    assert {name for name in drugs if limits.offers(MEASURES[name], situation(setting, 1))} == offered


def test_searches_keep_options_iptp_and_mda_as_they_are():
    kept = dict(iptp=0.4, mda=0.1, mda_rounds=1, spray="clothianidin", spray_month=5, pmc_doses=6)
    ceilings = {"nets": 0, "larval": 0, "vaccination": 0}
    best = best_plan(replace(YEAR_ROUND, in_place=Plan(**kept)), 1e9, 1, ceilings=ceilings)
    table = pd.DataFrame({"district": ["A", "B"], "population": 1e5, "prevalence": 0.372, **kept})
    first, ruled = allocate(table, 1e9, 1, ceilings=ceilings, rules=[Rule("iptp", 0.9, "B")]).districts.plan
    for plan in (best, first):
        assert (plan.pmc, plan.spraying) == (0.8, 0.8) and kept.items() <= vars(plan).items()
    assert ruled.iptp == 0.9
