import math
import re
from dataclasses import replace

import numpy as np
import pytest

from malaria_dash import Plan, Setting, best_plan, estimate_burden
from malaria_dash.errors import InputError
from malaria_dash.planning.goals import cheapest_for_target
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.search import LAST_PREVALENCE, TRANSMISSION, Target
from tests.planning.rivals import bounds, rivals
from tests.planning.samples import MEASURES, SAHEL, situation

YEAR_ROUND = Setting(prevalence=0.15, in_place=Plan(nets=0.6, spraying=0.3, treatment=0.15))
TWO_SEASONS = Setting(
    prevalence=0.55,
    season={"strength": 1, "peaks": [5, 11]},
    in_place=Plan(nets=0.7, net_type="pbo", treatment=0.6),
    insecticide_resistance=0.95,
    bites_in_bed=0.6,
)
LOW_CEILINGS = {
    "keep_treatment": False,
    "keep_nets": False,
    "ceilings": {"nets": 0.4, "chemoprevention": 0.5},
}
NOTHING = dict.fromkeys(MEASURES, 0)


def total(setting, plan, years=3):
    return estimate_burden(setting, plan, years).yearly.sum()


@pytest.mark.parametrize(
    ("setting", "share_of_todays_cost", "years", "aim", "limits"),
    [
        (SAHEL, 1.8, 2, "deaths", {}),
        (YEAR_ROUND, 0.6, 3, "cases", {"keep_treatment": False, "ceilings": {"treatment": 0.15}}),
        (TWO_SEASONS, 0.6, 2, "dalys", LOW_CEILINGS),
    ],
    ids=["a rise", "a cut", "a cut under low ceilings"],
)
@pytest.mark.slow
def test_no_random_plan_beats_the_best_plan(setting, share_of_todays_cost, years, aim, limits):
    carrying_on = total(setting, Plan(), years)
    budget, (least, most) = share_of_todays_cost * carrying_on.cost, bounds(setting, **limits)
    best = best_plan(setting, budget, years, aim, **limits)
    found = total(setting, best, years)
    assert found.cost <= budget
    coverages = list(best.by_measure.values())
    assert np.all((least <= coverages) & (coverages <= most)), best
    plans, costs, burdens = rivals(situation(setting, years), budget, least, most, aim)
    assert np.median(costs) > 0.95 * budget
    assert found[aim] <= burdens.min() + 0.005 * carrying_on[aim], (best, plans[burdens.argmin()])


def test_an_ample_budget_goes_to_the_ceilings():
    best = best_plan(SAHEL, 1e9, years=1, ceilings={"nets": 0.95, "spraying": 0, "vaccination": 0.3})
    assert best.coverages == [0.95, 0, 0.4, 0.8, 0.8, 0.3]
    assert (best.net_type, best.vaccine) == ("pyrrole", "r21")


@pytest.mark.parametrize(
    ("setting", "ceilings", "cover"),
    [
        (Setting(), {}, 0),
        (Setting(season={"strength": 0.6, "peaks": [8]}), {}, 0),
        (Setting(season={"strength": 2, "peaks": [12]}), {}, 0.8),
        (Setting(in_place=Plan(chemoprevention=0.2)), {}, 0.8),
        (Setting(), {"chemoprevention": 0.7}, 0.7),
    ],
)
def test_chemoprevention_is_offered_in_a_short_season_where_it_is_in_place_or_if_asked(
    setting, ceilings, cover
):
    others = dict.fromkeys(["nets", "spraying", "larval", "vaccination"], 0)
    assert best_plan(setting, 1e9, years=1, ceilings=others | ceilings).chemoprevention == cover


def test_a_budget_too_low_for_the_treatment_in_place_is_refused_with_one_that_is_enough():
    with pytest.raises(InputError, match="cannot pay for the treatment in place") as refusal:
        best_plan(SAHEL, 1000, years=1)
    assert refusal.value.field == "budget"
    enough = float(re.search(r"costs \$([\d,]+)", str(refusal.value))[1].replace(",", ""))
    best = best_plan(SAHEL, enough, years=1)
    assert best.treatment >= 0.4
    assert total(SAHEL, best, 1).cost <= enough


@pytest.mark.parametrize("budget", [0, 20_000])
def test_treatment_falls_when_it_may(budget):
    best = best_plan(SAHEL, budget, years=1, keep_treatment=False)
    assert best.treatment < 0.4
    assert 0.9 * budget <= total(SAHEL, best, 1).cost <= budget


def test_the_search_buys_at_the_prices_given():
    question = dict(budget=1e6, years=1, ceilings=NOTHING | {"nets": 0.8}, keep_treatment=False)
    assert best_plan(SAHEL, **question).net_type == "pyrrole"
    assert best_plan(SAHEL, **question, assumptions={"pyrrole_net_price": 50}).net_type == "pbo"


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"budget": -1}, "budget"),
        ({"budget": math.nan}, "budget"),
        ({"budget": None}, "budget"),
        ({"years": 0}, "years"),
        ({"aim": "death"}, "aim.*deaths"),
        ({"ceilings": [0.8]}, "ceilings"),
        ({"ceilings": {"net": 0.8}}, "net.*nets"),
        ({"ceilings": {"nets": 80}}, "ceiling of nets.*80"),
        ({"keep_treatment": "no"}, "keep_treatment"),
        ({"keep_nets": 1}, "keep_nets"),
        ({"count_treatment": None}, "count_treatment"),
        ({"assumptions": {"net_killing": 1}}, "net_killing"),
        ({"setting": 0.3}, "setting"),
        ({"setting": Setting(prevalence=0.7, in_place=Plan(larval=1))}, "out of reach"),
    ],
)
def test_bad_input_to_best_plan_is_named(bad, cause):
    with pytest.raises(InputError, match=cause):
        best_plan(**{"setting": SAHEL, "budget": 1e6} | bad)


def cheapest(setting, years, target, ceilings):
    tried, row = cheapest_for_target(situation(setting, years), target, Limits(ceilings))
    return tried.plans[row], target.reached_by(tried)[row]


@pytest.mark.slow
def test_no_random_plan_halves_deaths_for_less_than_the_cheapest():
    setting = replace(SAHEL, in_place=Plan(nets=0.5))
    plan, reached = cheapest(setting, 1, Target("deaths", 0.5), {})
    found, half = total(setting, plan, 1), total(setting, Plan(), 1).deaths / 2
    assert reached
    assert 0.98 * half <= found.deaths <= half
    _, _, deaths = rivals(situation(setting, 1), 0.98 * found.cost, *bounds(setting), "deaths")
    assert deaths.min() > half


def test_a_target_out_of_reach_gives_the_plan_that_comes_nearest():
    plan, reached = cheapest(SAHEL, 1, Target("cases", 0.99), NOTHING | {"nets": 0.6, "treatment": 0.5})
    assert not reached
    assert (plan.nets, plan.net_type, plan.treatment) == (0.6, "pyrrole", 0.5)


def test_a_prevalence_is_reached_in_the_last_year_with_little_to_spare():
    plan, reached = cheapest(Setting(), 2, Target(LAST_PREVALENCE, 0.2), NOTHING | {"larval": 0.9})
    assert reached
    assert 0.195 < estimate_burden(Setting(), plan, 2).yearly.child_prevalence.iloc[-1] <= 0.2


def test_the_cheapest_end_of_transmission_has_little_to_spare():
    setting = Setting(prevalence=0.02)
    plan, reached = cheapest(setting, 3, Target(TRANSMISSION), NOTHING | {"larval": 0.9})
    assert reached
    assert estimate_burden(setting, plan).ends_transmission
    assert not estimate_burden(setting, replace(plan, larval=plan.larval - 0.02)).ends_transmission
