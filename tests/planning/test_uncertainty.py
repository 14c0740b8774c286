from dataclasses import replace

import numpy as np
import pytest

from malaria_dash import Plan, Setting, estimate_burden
from malaria_dash.errors import InputError
from malaria_dash.planning import uncertainty
from malaria_dash.planning.uncertainty import Unknowns
from tests.planning.samples import SAHEL, situation

DRAWS = 16
PLANS = [Plan(), Plan(nets=0.8, net_type="pyrrole"), Plan(spraying=0.3), Plan(treatment=0.4, replaces=True)]
WIDE = Unknowns({"prevalence": (0.3, 0.5), "insecticide_resistance": (0.5, 1)}, (0.6, 1), (0.7, 1.3))


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(uncertainty, "DRAWS", DRAWS)


def draw(unknowns, plans=PLANS, setting=SAHEL):
    return uncertainty.draw(situation(setting, 3), plans, unknowns, lambda _: None)


def totals(name, plans=PLANS, setting=SAHEL):
    """As every draw would have them if nothing varied."""
    return np.tile([estimate_burden(setting, plan, 3).yearly[name].sum() for plan in plans], (DRAWS, 1))


def test_ranges_of_no_width_give_the_point_result():
    draws = draw(Unknowns({"prevalence": (0.3, 0.3), "bites_in_bed": (0.7, 0.7)}, (1, 1), (1, 1)))
    assert draws.out_of_reach == 0
    for name in ("cases", "deaths", "dalys", "cost"):
        point = totals(name, setting=replace(SAHEL, prevalence=0.3, bites_in_bed=0.7))
        assert draws.total[name] == pytest.approx(point)
        assert draws.averted[name] == pytest.approx(point[:, :1] - point)


def test_prices_move_costs_alone():
    draws = draw(Unknowns({}, (1, 1), (2, 2)))
    assert draws.total["cost"] == pytest.approx(2 * totals("cost"))
    assert draws.total["deaths"] == pytest.approx(totals("deaths"))


def test_sprayings_effect_is_drawn_evenly_in_its_logarithm():
    draws = draw(Unknowns({}, (1, 1), (1, 1), {"spraying_effect": (0.15, 0.75)}))
    edges = np.geomspace(0.75, 0.15, 5)
    deaths = [estimate_burden(SAHEL, PLANS[2], 3, {"spraying_effect": e}).yearly.deaths.sum() for e in edges]
    assert np.histogram(draws.total["deaths"][:, 2], deaths)[0].tolist() == [DRAWS / 4] * 4
    assert draws.total["deaths"][:, 1] == pytest.approx(totals("deaths")[:, 1])


def test_falling_short_takes_from_each_year_of_a_list():
    found = draw(Unknowns({}, (0.5, 0.5), (1, 1)), [Plan(), Plan(treatment=[0.3, 0.6, 0.8])])
    assert found.total["deaths"] == pytest.approx(totals("deaths", [Plan(), Plan(treatment=[0.3, 0.5, 0.6])]))


def test_falling_short_takes_from_a_rise_in_coverage_but_not_from_what_is_in_place():
    halfway = [PLANS[0], replace(PLANS[1], nets=0.65), Plan(spraying=0.15), PLANS[3]]
    assert draw(Unknowns({}, (0.5, 0.5), (1, 1))).total["deaths"] == pytest.approx(totals("deaths", halfway))


def test_shares_of_being_best_add_up_and_leave_out_a_plan_that_does_harm():
    draws = draw(WIDE)
    for shares in (draws.averts_most("deaths"), draws.best_value("deaths")):
        assert shares.sum() == pytest.approx(1)
        assert (shares[0], shares[3]) == (0, 0)
    assert draws.averts_most("deaths", budget=0).tolist() == [0, 0, 0, 0]
    assert len(set(draws.averted["deaths"][:, 1])) == DRAWS


def test_equal_plans_meet_the_same_draws_and_share_the_lead():
    draws = draw(WIDE, [Plan(), PLANS[1], PLANS[1]])
    assert draws.averts_most("cases").tolist() == [0, 0.5, 0.5]
    np.testing.assert_array_equal(draw(WIDE).total["cases"][:, 1], draws.total["cases"][:, 1])


def test_draws_out_of_reach_are_counted_and_left_out():
    setting = Setting(in_place=Plan(nets=0.8, spraying=0.8, treatment=0.6))
    published = {"spraying_effect": (1, 1)}
    draws = draw(Unknowns({"prevalence": (0.3, 0.6)}, (1, 1), (1, 1), published), setting=setting)
    assert 0 < draws.out_of_reach < DRAWS
    assert len(draws.total["deaths"]) == DRAWS - draws.out_of_reach
    with pytest.raises(InputError, match="None of these prevalences"):
        draw(Unknowns({"prevalence": (0.7, 0.7)}, (1, 1), (1, 1), published), setting=setting)
