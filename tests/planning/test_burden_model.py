import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Setting, estimate_burden, evaluate
from malaria_dash.burden.start import start_at
from malaria_dash.errors import InputError
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.comparison import compare
from malaria_dash.planning.starting import start_of
from tests.planning.samples import MEASURES, SAHEL, random_plan, random_setting, situation

COUNTS = ["cases", "child_cases", "severe", "child_severe", "deaths", "child_deaths", "dalys"]
EVERYTHING = Plan(**dict.fromkeys(MEASURES, 1))
STRONG = Plan(nets=0.9, net_type="pyrrole", spraying=0.9, larval=0.4, treatment=0.8)
EDGES = {
    "no season": Setting(),
    "the highest prevalence": Setting(prevalence=0.7),
    "60% with a season": Setting(prevalence=0.6, season={"strength": 2, "peaks": [8]}),
    "a sharp season in January": Setting(season={"strength": 5, "peaks": [1]}, in_place=Plan(0.5, 0.3)),
    "a sharp season in December": Setting(season={"strength": 5, "peaks": [12]}, in_place=Plan(0.5, 0.3)),
    "two sharp seasons": Setting(season={"strength": 5, "peaks": [0.5, 6.5]}),
    "every mosquito resistant": Setting(insecticide_resistance=1, in_place=Plan(nets=1)),
    "every bite on a person in bed": Setting(bites_on_people=1, bites_in_bed=1, insecticide_resistance=0),
    "no bite in bed": Setting(bites_in_bed=0, in_place=Plan(nets=1)),
    "hardly a bite on people": Setting(bites_on_people=1e-6),
    "everybody treated": Setting(in_place=Plan(treatment=1, chemoprevention=1, vaccination=1)),
    "1% under strong control": Setting(prevalence=0.01, in_place=STRONG),
}


def yearly(setting, plan, years=6):
    return estimate_burden(setting, plan, years).yearly


def assert_sound(setting, plans, years):
    outcomes, before = situation(setting, years).run(plans, course=True), BURDEN.before(situation(setting, 1))
    assert before["child_prevalence"] == pytest.approx(setting.prevalence, abs=0.001), setting
    for results in (before, outcomes.yearly, outcomes.course, outcomes.costs):
        for name, values in results.items():
            most = 1 if "prevalence" in name else np.finfo(float).max
            assert np.all((values >= 0) & (values <= most)), (name, setting)
    for name in ("cases", "severe", "deaths"):
        assert (outcomes.yearly[f"child_{name}"] <= outcomes.yearly[name]).all()


def test_an_estimate_has_the_documented_columns():
    result = estimate_burden(SAHEL, Plan())
    released = ["year", "prevalence", "child_prevalence", *COUNTS, "cost"]
    assert list(result.yearly) == [*released, "imported_cases", "infected_pregnancies", "low_birthweights"]
    assert list(result.before.index) == list(result.yearly)
    assert result.yearly.year.tolist() == [1, 2, 3, 4, 5, 6]
    assert result.yearly.deaths.tolist() == pytest.approx(0.215 * result.yearly.severe)
    assert result.ends_transmission is False


@pytest.mark.parametrize("setting", EDGES.values(), ids=list(EDGES))
def test_edges_hold_the_prevalence_and_give_finite_results(setting):
    plans = [Plan(), Plan(replaces=True), EVERYTHING, *(Plan(**{measure: 1}) for measure in MEASURES)]
    plans.append(replace(EVERYTHING, net_type="pyrrole", periods=dict.fromkeys(MEASURES, (1, 3))))
    assert_sound(setting, plans, 15)
    assert not np.isnan(situation(setting, 15).growth_as_planned(plans)).any()


def test_random_settings_give_finite_results_or_are_out_of_reach():
    random, refused = np.random.default_rng(0), 0
    for _ in range(80):
        setting, years = random_setting(random), int(random.integers(1, 16))
        try:
            assert_sound(setting, [random_plan(random, years) for _ in range(4)], years)
        except InputError as error:
            assert error.field == "prevalence" and "out of reach" in str(error)
            refused += 1
    assert 0 < refused < 50


@pytest.mark.parametrize("in_place", [STRONG, EVERYTHING, Plan(larval=1)])
def test_high_prevalence_under_strong_control_is_refused_with_the_reason(in_place):
    with pytest.raises(InputError, match=r"70%.*out of reach.*measures in place.*2,000") as refusal:
        estimate_burden(Setting(prevalence=0.7, in_place=in_place), Plan())
    assert refusal.value.field == "prevalence"


@pytest.mark.parametrize("setting", [SAHEL, EDGES["1% under strong control"], EDGES["60% with a season"]])
def test_no_lower_eir_gives_the_prevalence(setting):
    found = start_of(situation(setting, 1))
    lower = found.eir * np.geomspace(0.01, 0.99, 20)
    assert max(start_at(found.site, found.run_in, eir).child_prevalence for eir in lower) < setting.prevalence


@pytest.mark.parametrize(
    ("net_type", "net_price", "vaccine", "dose_price"),
    [("pyrethroid", 1.85, "r21", 7), ("pbo", 2.14, "rtss", 13), ("pyrrole", 2.56, "r21", 7)],
)
def test_costs_by_hand(net_type, net_price, vaccine, dose_price):
    people = SAHEL.population
    plan = Plan(0.8, 0.5, 0.2, 0.6, 0.9, 0.7, {"spraying": (2, 3)}, net_type=net_type, vaccine=vaccine)
    outcomes = situation(SAHEL, 4).run([plan])
    young = 0.15 / 0.2119 * 1.1  # a real population has fewer children, and a buffer is bought for them
    children = young * people * (math.exp(-91.25 / 7663) - math.exp(-1825 / 7663))
    infants = young * people * 365 / 7663 * math.exp(-150 / 7663)
    by_hand = {
        "nets": people / 1.8 * 1.1 * (net_price + 2.75) * np.array([1, 0, 0, 1]),
        "spraying": 0.5 * people / 4 * 24 * np.array([0, 1, 1, 0]),
        "larval": people * 10 / 3 * 0.2 / 0.4,
        "treatment": 0.6 * outcomes.yearly["cases"][0] * 5.84,
        "chemoprevention": 0.9 * children * 3.63,
        "vaccination": 0.7 * infants * 4 * dose_price,
    }
    for measure, cost in by_hand.items():
        assert outcomes.costs[measure][0] == pytest.approx(cost), measure
    assert yearly(SAHEL, plan, 4).cost.tolist() == pytest.approx(sum(by_hand.values()))


def test_the_ledger_lists_what_is_bought_and_adds_up_to_the_cost():
    plan = Plan(nets=0.9, net_type="pbo", spraying=0.5, larval=0.2, periods={"spraying": (2, 2)})
    result = estimate_burden(SAHEL, plan, 2)
    ledger, people = result.ledger, SAHEL.population
    assert list(ledger) == ["year", "measure", "item", "quantity", "unit", "unit_cost", "cost"]
    assert ledger.groupby("year").cost.sum().tolist() == pytest.approx(result.yearly.cost)
    assert ledger.cost.tolist() == pytest.approx(ledger.quantity * ledger.unit_cost)
    ledger = ledger.query("cost > 0")  # tests and severe cases have no price
    assert ledger.measure.tolist() == ["nets", "larval", "treatment", "spraying", "larval", "treatment"]
    treated = 0.4 * result.yearly.cases
    assert ledger.quantity.tolist() == pytest.approx(
        [0.9 / 0.8 * people / 1.8 * 1.1, people, treated[0], 0.5 * people / 4, people, treated[1]]
    )
    assert (ledger["item"][0], ledger.unit[0], ledger.unit_cost[0]) == ("pbo", "nets", pytest.approx(4.89))
    assert estimate_burden(Setting(), Plan(), 1).ledger.empty


def test_carrying_on_pays_for_what_is_in_place_at_the_prices_given():
    result = estimate_burden(SAHEL, Plan(), 4, {"net_price": 2, "net_delivery": 1.6, "treatment_cost": 10})
    campaigns = 0.5 / 0.8 * 1.1 * SAHEL.population * 2 * np.array([1, 0, 0, 1])
    assert result.yearly.cost.tolist() == pytest.approx(campaigns + 4 * result.yearly.cases)
    assert result.before.cost == pytest.approx(4 * result.before.cases)


IN_PLACE = Plan(nets=0.5, net_type="pbo", spraying=0.2, treatment=0.4, vaccination=0.3, vaccine="rtss")
BUSY = replace(SAHEL, prevalence=0.25, in_place=IN_PLACE)


@pytest.mark.parametrize(
    ("plan", "same"),
    [
        (Plan(), replace(IN_PLACE, replaces=True)),
        (Plan(), Plan(nets=0.3, spraying=0.1, treatment=0.4)),
        (Plan(), Plan(larval=0.5, periods={"larval": (7, 9)})),
        (Plan(spraying=0.6), replace(IN_PLACE, spraying=0.6, replaces=True)),
        (Plan(nets=0.8, vaccination=0.7), Plan(nets=0.8, net_type="pbo", vaccination=0.7, vaccine="rtss")),
        (Plan(nets=0.8, replaces=True), Plan(nets=0.8, net_type="pbo", replaces=True)),
        (Plan(net_type="pyrrole"), Plan(nets=0.5, net_type="pyrrole")),
        (Plan(replaces=True), Plan(net_type="pyrrole", vaccine="r21", replaces=True)),
    ],
)
def test_two_spellings_of_a_programme_give_the_same(plan, same):
    pd.testing.assert_frame_equal(yearly(BUSY, plan), yearly(BUSY, same))


def test_with_nothing_in_place_nets_are_pyrethroid_and_the_vaccine_is_r21():
    plan = Plan(nets=0.8, vaccination=0.7)
    named = replace(plan, net_type="pyrethroid", vaccine="r21")
    pd.testing.assert_frame_equal(yearly(Setting(), plan), yearly(Setting(), named))


def test_what_a_replacing_plan_leaves_out_stops():
    stopped = yearly(BUSY, Plan(treatment=0.4, replaces=True))
    assert stopped.cost.tolist() == pytest.approx(0.4 * 5.84 * stopped.cases)
    assert (stopped.cases > yearly(BUSY, Plan()).cases).all()


@pytest.mark.parametrize(
    ("plan", "campaigns"),
    [
        (Plan(), {1: 0.5, 4: 0.5, 7: 0.5, 10: 0.5}),
        (Plan(nets=0.8, periods={"nets": (2, 6)}), {1: 0.5, 2: 0.8, 5: 0.8, 7: 0.5, 10: 0.5}),
        (Plan(nets=0.8, periods={"nets": (2, 6)}, replaces=True), {2: 0.8, 5: 0.8}),
        (Plan(nets=0.8, periods={"nets": (1, 1)}), {1: 0.8, 4: 0.5, 7: 0.5, 10: 0.5}),
        (Plan(nets=0.2, replaces=True), {1: 0.2, 4: 0.2, 7: 0.2, 10: 0.2}),
    ],
)
def test_campaigns_fall_in_a_plans_first_year_of_nets_and_every_third(plan, campaigns):
    covers = situation(SAHEL, 10).run([plan]).costs["nets"][0] / (SAHEL.population * 4.6 / 1.8 / 0.8 * 1.1)
    assert covers == pytest.approx([campaigns.get(year, 0) for year in range(1, 11)])


def test_outside_a_plans_period_the_net_in_place_is_bought():
    plan = Plan(nets=0.5, net_type="pyrrole", periods={"nets": (4, 6)})
    prices = (
        situation(BUSY, 7).run([plan]).costs["nets"][0] / (0.5 / 0.8 * 1.1 * BUSY.population / 1.8) - 2.75
    )
    assert prices[::3] == pytest.approx([2.14, 2.56, 2.14])


@pytest.mark.parametrize("measure", [name for name in MEASURES if name != "iptp"])
def test_a_measure_changes_nothing_before_its_first_year_and_then_saves_children(measure):
    later = Plan(**{measure: 0.8}, periods={measure: (3, 4)})
    ratios = (yearly(SAHEL, later, 4).child_deaths / yearly(SAHEL, Plan(), 4).child_deaths).tolist()
    assert ratios[:2] == pytest.approx([1, 1], rel=1e-12)
    assert ratios[2] < 0.995


def test_plans_in_a_batch_give_what_they_give_alone():
    random = np.random.default_rng(1)
    plans = [random_plan(random, 6) for _ in range(50)]
    together = situation(BUSY, 6).run(plans, course=True)
    for row, plan in enumerate(plans):
        alone = yearly(BUSY, plan)
        for name in alone.columns.drop("year", errors="ignore"):
            assert together.yearly[name][row] == pytest.approx(alone[name].to_numpy(), rel=1e-9)
        assert together.course["deaths"][row].reshape(6, 12).mean(axis=1) == pytest.approx(alone.deaths)


def test_counts_scale_to_a_districts_own_cases_and_deaths():
    plan = Plan(nets=0.8)
    modelled = estimate_burden(SAHEL, plan)
    own = estimate_burden(replace(SAHEL, cases=50_000, deaths=40), plan)
    assert own.before[["cases", "deaths"]].tolist() == pytest.approx([50_000, 40])
    for name in ("prevalence", "child_prevalence", *COUNTS[:-1]):
        scale = 50_000 / modelled.before.cases if "cases" in name else 40 / modelled.before.deaths
        expected = modelled.yearly[name] * (1 if "prevalence" in name else scale)
        assert own.yearly[name].tolist() == pytest.approx(expected), name
    assert own.yearly.cost[1] == pytest.approx(0.4 * 5.84 * own.yearly.cases[1])
    assert (own.yearly.dalys / own.yearly.deaths).between(50, 65).all()


def test_own_cases_alone_scale_every_count_and_own_deaths_alone_leave_cases():
    modelled = estimate_burden(SAHEL, Plan())
    by_cases = yearly(replace(SAHEL, cases=modelled.before.cases / 2), Plan())
    pd.testing.assert_frame_equal(by_cases[COUNTS], modelled.yearly[COUNTS] / 2)
    by_deaths = yearly(replace(SAHEL, deaths=modelled.before.deaths / 2), Plan())
    pd.testing.assert_series_equal(by_deaths.deaths, modelled.yearly.deaths / 2)
    pd.testing.assert_series_equal(by_deaths.cases, modelled.yearly.cases)


def test_ending_transmission_ignores_stop_years_but_as_planned_does_not():
    setting, brief = Setting(prevalence=0.05), replace(STRONG, periods=dict.fromkeys(MEASURES, (1, 2)))
    result = estimate_burden(setting, brief, 15)
    assert result.ends_transmission
    assert result.yearly.child_prevalence.iloc[-1] > 0.03
    impacts, _ = compare(situation(setting, 6), [Plan(), brief, STRONG])
    assert [impact.ends_if_kept_up for impact in impacts] == [False, True, True]
    assert [impact.ends_as_planned for impact in impacts] == [False, False, True]


@pytest.mark.parametrize("setting", [Setting(prevalence=0.1), replace(SAHEL, prevalence=0.05)])
def test_ending_transmission_is_what_two_centuries_show(setting):
    plans = [Plan(nets=0.8, spraying=cover, treatment=0.5, larval=cover) for cover in (0, 0.1, 0.2, 0.6, 0.9)]
    plans.insert(0, Plan())
    ended = replace(situation(setting, 1), years=200).run(plans).yearly["prevalence"][:, -1] < 1e-7
    assert [estimate_burden(setting, plan).ends_transmission for plan in plans] == ended.tolist()
    assert ended.any() and not ended.all()


def test_nets_and_some_spraying_do_not_end_transmission_at_thirty_per_cent():
    assert not estimate_burden(Setting(prevalence=0.3), Plan(nets=0.8, spraying=0.4)).ends_transmission


@pytest.mark.parametrize(
    ("field", "setting", "plan"),
    [
        ("insecticide_resistance", Setting(insecticide_resistance=0.6), Plan()),
        ("bites_on_people", Setting(bites_on_people=0.5), Plan()),
        ("bites_in_bed", Setting(bites_in_bed=0.5), Plan()),
        ("cases", Setting(prevalence=0.3, cases=1000), Plan()),
        ("growth", Setting(growth=0.02), Plan()),
        ("next_campaign", Setting(next_campaign=2), Plan()),
        ("routine_nets", Setting(in_place=Plan(routine_nets=0.1)), Plan()),
        ("net_every", Setting(), Plan(nets=0.5, net_every=2)),
        ("treatment", Setting(), Plan(treatment=[0.5, 0.6])),
        ("deaths", Setting(deaths=10), Plan()),
        ("net_type", Setting(in_place=Plan(nets=0.5, net_type="pbo")), Plan()),
        ("net_type", Setting(), Plan(nets=0.5, net_type="pyrrole")),
        ("vaccine", Setting(), Plan(vaccination=0.5, vaccine="rtss")),
        ("replaces", Setting(), Plan(replaces=True)),
    ],
)
def test_evaluate_names_the_field_that_it_cannot_honour(field, setting, plan):
    with pytest.raises(InputError, match=f"cannot honour {field}"):
        evaluate(setting, plan)


@pytest.mark.parametrize(
    ("function", "assumption"),
    [(evaluate, "pbo_net_price"), (estimate_burden, "net_blocking"), (estimate_burden, "vaccine_efficacy")],
)
def test_each_model_names_the_assumption_that_it_cannot_honour(function, assumption):
    with pytest.raises(InputError, match=f"cannot honour {assumption}"):
        function(Setting(), Plan(), assumptions={assumption: 0.5})


@pytest.mark.parametrize(
    ("field", "make"),
    [
        ("bites_on_people", lambda: estimate_burden(Setting(bites_on_people=0), Plan())),
        ("years", lambda: estimate_burden(SAHEL, Plan(), years=2.5)),
        ("setting", lambda: estimate_burden({"prevalence": 0.3}, Plan())),
        ("plan", lambda: estimate_burden(SAHEL, None)),
        ("net_price", lambda: estimate_burden(SAHEL, Plan(), assumptions={"net_price": -1})),
        ("net_type", lambda: Plan(net_type="PBO net")),
        ("vaccine", lambda: Plan(vaccine=21)),
        ("replaces", lambda: Plan(replaces="no")),
        ("insecticide_resistance", lambda: Setting(insecticide_resistance=60)),
        ("bites_in_bed", lambda: Setting(bites_in_bed=math.nan)),
        ("cases", lambda: Setting(cases=-1)),
        ("under_fives", lambda: Setting(under_fives=15)),
        ("growth", lambda: Setting(growth=2.5)),
        ("next_campaign", lambda: Setting(next_campaign=0)),
        ("next_campaign", lambda: Setting(next_campaign=3, in_place=Plan(net_every=2))),
        ("average_counts", lambda: Setting(average_counts="yes")),
        ("nets", lambda: Setting(in_place=Plan(nets=[0.5, 0]))),
        ("nets", lambda: Plan(nets=[])),
        ("nets", lambda: Plan(nets=[0, 80])),
        ("nets", lambda: Plan(nets=[0.5], periods={"nets": (1, 2)})),
        ("net_every", lambda: Plan(net_every=5)),
        ("net_month", lambda: Plan(net_month="June")),
        ("spraying_effect", lambda: estimate_burden(SAHEL, Plan(), assumptions={"spraying_effect": 30})),
        ("full_campaign_use", lambda: estimate_burden(SAHEL, Plan(), assumptions={"full_campaign_use": 0})),
    ],
)
def test_bad_input_is_refused_at_its_field(field, make):
    with pytest.raises(InputError) as refusal:
        make()
    assert refusal.value.field == field
