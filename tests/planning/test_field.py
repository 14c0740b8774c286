"""The corrections that take the published model to the field."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Setting, estimate_burden
from malaria_dash.burden.census import class_weights
from malaria_dash.burden.site import AGE_CLASSES
from tests.planning.samples import SAHEL


def test_a_campaign_buys_what_paths_budget_tool_does():
    ledger = estimate_burden(Setting(100_000), Plan(nets=0.8), 1).ledger
    assert round(ledger.quantity.item()) == 61_111
    routine = estimate_burden(Setting(100_000), Plan(routine_nets=0.08), 2).ledger
    assert routine.quantity.round().tolist() == [6111, 6111]


def test_spraying_acts_at_a_share_of_its_coverage_in_place_and_planned_but_costs_all_of_it():
    def run(scale, assumptions):
        setting = replace(SAHEL, in_place=Plan(spraying=0.5 * scale))
        return estimate_burden(setting, Plan(spraying=0.9 * scale), 3, assumptions).yearly

    field, thin = run(1, None), run(0.3, AS_PUBLISHED)
    pd.testing.assert_frame_equal(field.drop(columns="cost"), thin.drop(columns="cost"))
    assert field.cost.tolist() == pytest.approx([SAHEL.population * 0.9 * 6] * 3)


def test_real_ages_rescale_counts_and_leave_transmission_alone():
    plan = Plan(chemoprevention=0.8)
    model, real = (estimate_burden(replace(SAHEL, under_fives=s), plan, 3).yearly for s in (0.2119, 0.15))
    young = 0.15 / 0.2119
    assert real.child_prevalence.tolist() == pytest.approx(model.child_prevalence)
    assert real.child_deaths.tolist() == pytest.approx(young * model.child_deaths)
    older = (real.cases - real.child_cases) / (model.cases - model.child_cases)
    assert older.between(young, (1 - 0.3789 * young) / (1 - 0.3789)).all()


def test_the_whole_population_is_counted_once_whatever_its_ages():
    for under_fives in (0.03, 0.15, 0.35):
        assert AGE_CLASSES.shares @ class_weights(AGE_CLASSES, under_fives) == pytest.approx(1)


def test_growth_multiplies_each_years_counts_and_quantities():
    plan = Plan(nets=0.8, larval=0.2, vaccination=0.5)
    still, growing = (estimate_burden(replace(SAHEL, growth=rate), plan, 4) for rate in (0, 0.03))
    factors = 1.03 ** np.arange(1, 5)
    for name in ("cases", "deaths", "dalys", "cost"):
        assert growing.yearly[name].tolist() == pytest.approx(factors * still.yearly[name]), name
    assert growing.ledger.quantity.tolist() == pytest.approx(1.03**still.ledger.year * still.ledger.quantity)
    pd.testing.assert_series_equal(growing.yearly.prevalence, still.yearly.prevalence)
    pd.testing.assert_series_equal(growing.before, still.before)
