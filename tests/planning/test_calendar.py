"""When campaigns fall, and coverage by year."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Setting, estimate_burden
from tests.planning.samples import SAHEL, situation


def bought(setting, plan, measure, years=9):
    """By year: the coverage that the ledger pays for."""
    ledger = estimate_burden(setting, plan, years, AS_PUBLISHED).ledger.query("measure == @measure")
    people = ledger.quantity * {"nets": 1.8, "spraying": 4}[measure]
    return dict(zip(ledger.year, (people / setting.population).round(6), strict=True))


@pytest.mark.parametrize(
    ("plan", "campaigns"),
    [
        (Plan(), {2: 0.5, 5: 0.5, 8: 0.5}),
        (Plan(nets=0.8), {2: 0.8, 5: 0.8, 8: 0.8}),
        (Plan(net_every=2), {2: 0.5, 4: 0.5, 6: 0.5, 8: 0.5}),
        (Plan(nets=0.8, net_every=4, replaces=True), {2: 0.8, 6: 0.8}),
        (Plan(nets=0.8, periods={"nets": (1, None)}), {1: 0.8, 4: 0.8, 7: 0.8}),
        (Plan(nets=[0, 0, 0.8]), {3: 0.8, 6: 0.8, 9: 0.8}),
        (Plan(nets=[0.3, 0, 0]), {1: 0.3, 4: 0.3, 7: 0.3}),
        (Plan(nets=[0.6, 0.7], net_every=4), {1: 0.6, 2: 0.7, 6: 0.7}),
        (Plan(nets=[0]), {}),
    ],
)
def test_campaigns_fall_when_due_unless_a_plan_says_otherwise(plan, campaigns):
    assert bought(replace(SAHEL, next_campaign=2), plan, "nets") == campaigns


def test_a_list_ignores_what_is_in_place_and_its_last_value_holds():
    setting = replace(SAHEL, in_place=Plan(spraying=0.5))
    assert bought(setting, Plan(spraying=np.array([0.2, 0, 0.9])), "spraying", 4) == {1: 0.2, 3: 0.9, 4: 0.9}
    listed, period = Plan(larval=[0, 0.3, 0.3, 0]), Plan(larval=0.3, periods={"larval": (2, 3)})
    pd.testing.assert_frame_equal(*(estimate_burden(setting, plan).yearly for plan in (listed, period)))
    assert listed.stops and listed.kept_up().larval == (0, 0.3, 0.3) and not Plan(nets=[0.8, 0]).stops


@pytest.mark.parametrize("every", [2, 3, 4])
def test_the_years_before_have_their_campaigns_counted_back_from_the_next(every):
    for due in range(1, every + 1):
        setting = replace(SAHEL, in_place=Plan(nets=0.7, net_every=every), next_campaign=due)
        result = estimate_burden(setting, Plan(), every)
        assert result.yearly.cases.idxmin() + 1 == due
        assert result.yearly.child_prevalence.iloc[-1] == pytest.approx(0.42, abs=0.02)
        assert (result.before.cost > 0) == (due == every)


def test_a_campaign_does_nothing_before_its_month():
    by_month = situation(Setting(), 1).run([Plan(), Plan(nets=0.8, net_month=7)], course=True).course["cases"]
    assert by_month[1, :6] == pytest.approx(by_month[0, :6]) and by_month[1, 8] < 0.7 * by_month[0, 8]


@pytest.mark.parametrize("due", [1, 2, 3])
def test_an_average_years_counts_come_back_from_carrying_on(due):
    setting = replace(SAHEL, cases=150_000, deaths=300, next_campaign=due, average_counts=True)
    means = estimate_burden(setting, Plan(), 3).yearly[["cases", "deaths"]].mean()
    assert means.tolist() == pytest.approx([150_000, 300], rel=0.06)
    last_year = estimate_burden(replace(setting, average_counts=False), Plan(), 3)
    assert last_year.before.cases == pytest.approx(150_000)


@pytest.mark.parametrize("every", [2, 4])
def test_ending_transmission_does_not_depend_on_where_in_its_cycle_a_plan_starts(every):
    setting = Setting(prevalence=0.05, in_place=Plan(treatment=0.3))
    plans = [Plan(nets=0.7, net_every=every, periods={"nets": (first, None)}) for first in (1, 2, 3, 4)]
    growth = situation(setting, 6).growth_if_kept_up(plans)
    assert growth == pytest.approx(growth[0], abs=0.02)


def test_a_product_can_change_by_year():
    setting = replace(SAHEL, in_place=Plan(spraying=0.8, spray="bendiocarb"))
    switched = estimate_burden(setting, Plan(spray=[None, "clothianidin"]), 3)
    assert switched.ledger.query("measure == 'spraying'").item.tolist() == [
        "bendiocarb",
        *["clothianidin"] * 2,
    ]
    from_year_two = Plan(spraying=0.8, spray="clothianidin", periods={"spraying": (2, None)})
    pd.testing.assert_frame_equal(switched.yearly, estimate_burden(setting, from_year_two, 3).yearly)


def test_the_interval_between_campaigns_takes_no_list():
    with pytest.raises(ValueError, match="net_every must be one number"):
        Plan(net_every=[2, 3])
