import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, Scenario, Setting, equilibria, evaluate, simulate
from malaria_dash.analysis.reproduction import strain_numbers
from malaria_dash.models import MODELS
from malaria_dash.planning.combined_model.model import COMBINED
from malaria_dash.planning.comparison import compare
from malaria_dash.planning.goals import best_for_budget
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Situation
from tests.helpers import error_by_peak, reference

SEASONS = [
    None,
    {"strength": 2, "peaks": [9]},
    {"strength": 1.5, "peaks": [5, 11]},
    {"strength": 5, "peaks": [1]},
]


def situation(setting, years):
    return Situation.checked(COMBINED, setting, years, None)


@pytest.mark.parametrize("case", reference("combined.json"), ids=lambda case: case["case"])
def test_worked_cases_of_the_combined_model(case):
    scenario = Scenario("combined", parameters=case["parameters"], initial=case["initial"], days=3650)
    assert strain_numbers(MODELS["combined"], scenario.parameters) == pytest.approx(
        case["strain_numbers"], rel=1e-8
    )
    settled = [e for e in equilibria(scenario) if e.endemic and e.stable]
    assert [e.prevalence for e in settled] == pytest.approx(
        [case["endemic"]["prevalence"]] if case["endemic"] else [], rel=1e-6
    )
    run, names, expected = (
        simulate(scenario).set_index("day"),
        list(scenario.initial),
        pd.DataFrame(case["state_on_day"]).T,
    )
    assert error_by_peak(run.loc[expected.index.astype(float)], expected, names, run[names].max()) < 1e-5


def test_agreement_with_mint():
    errors = []
    for row in pd.read_csv(Path(__file__).parents[1] / "reference/mint.csv", comment="#").itertuples():
        plans = Plan(row.nets, row.spraying, row.larval), Plan()
        ours, none = (
            evaluate(Setting(prevalence=row.prevalence), plan, 3).yearly.child_prevalence for plan in plans
        )
        errors += list(abs(ours / none - [row.year1, row.year2, row.year3]))
    assert len(errors) == 414 and np.mean(errors) <= 0.03 and np.percentile(errors, 95) <= 0.08


@pytest.mark.parametrize("season", SEASONS)
@pytest.mark.parametrize("prevalence", [0.001, 0.01, 0.05, 0.3, 0.7])
@pytest.mark.parametrize("in_place", [Plan(), Plan(0.6, 0.3, 0.2, 0.5, 0.4, 0.5)])
def test_baseline_holds_the_entered_prevalence(prevalence, season, in_place):
    yearly = evaluate(Setting(5000, prevalence, season, in_place), Plan(), 15).yearly
    assert yearly.child_prevalence.to_numpy() == pytest.approx(prevalence, abs=1e-4) and not yearly.cost.any()


def test_strains_that_are_alike_do_not_move_the_baseline():
    result = evaluate(Setting(season=SEASONS[1], resistant_share=0.3), Plan(), 15, {"fitness_cost": 0})
    assert [*result.yearly.child_prevalence, result.resistant_share] == pytest.approx([0.3] * 16, abs=1e-4)


def test_more_treatment_selects_for_the_resistant_strain():
    shares = [
        evaluate(Setting(resistant_share=0.1), Plan(treatment=cover)).resistant_share for cover in (0, 0.5, 1)
    ]
    assert shares == sorted(shares) and shares[0] < 0.1 < shares[2]


def test_costs_by_hand():
    plan = Plan(0.8, 0.5, 0.2, 0.6, 0.7, 0.9, periods={"spraying": (2, 3)})
    yearly = evaluate(Setting(100_000), plan, 4).yearly
    nets, spraying = 80_000 / 1.8 * (1.85 + 2.75), 50_000 / 4 * 24
    infants = 100_000 * 0.17 / 0.83 / 5
    every_year = 100_000 * 10 / 3 / 2 + 0.7 * 17_000 * 3.63 + 0.9 * infants * 4 * 7
    treatment = yearly.infections.to_numpy() * 0.4 * 0.6 * 5.84
    assert yearly.cost.to_numpy() == pytest.approx(
        np.array([nets, spraying, spraying, nets]) + every_year + treatment
    )


def test_a_plan_is_the_combined_model_with_changes():
    """Spraying for two years, through LSODA and the public interface alone."""
    start = equilibria(Scenario("combined"))[-1].state
    children = [name for name in start if name.startswith(("Is_child", "Ir_child"))]
    changes = [{"day": 730, "parameters": {"spray_cover": 0}}]
    run = simulate(
        Scenario("combined", parameters={"spray_cover": 0.5}, initial=start, changes=changes),
        at=365.0 * np.arange(7),
    )
    setting = Setting(prevalence=sum(start[name] for name in children) / 17_000)
    yearly = evaluate(setting, Plan(spraying=0.5, periods={"spraying": (1, 2)}), 6).yearly
    assert yearly.infections.to_numpy() == pytest.approx(np.diff(run.total_infections), rel=1e-5)
    assert yearly.prevalence[5] > 2 * yearly.prevalence[1]


def test_a_plan_that_adds_nothing_averts_nothing():
    impacts, _ = compare(situation(Setting(in_place=Plan(nets=0.5)), 5), [Plan(), Plan(nets=0.4)])
    assert (impacts[1].averted["person_years"], impacts[1].cost, impacts[1].cost_per("person_years")) == (
        0,
        0,
        None,
    )


def test_ending_transmission_is_what_a_long_run_shows():
    for cover, ends in ((0.2, False), (0.9, True)):
        result = evaluate(Setting(), Plan(spraying=cover), 15)
        assert result.ends_transmission == ends == (result.yearly.prevalence.iloc[-1] < 1e-5)


@pytest.mark.parametrize(("prevalence", "ends"), [(0.06, True), (0.12, False)])
def test_fading_nets_end_transmission_only_where_a_century_of_them_does(prevalence, ends):
    setting, plan = Setting(prevalence=prevalence), Plan(nets=0.8)
    assert evaluate(setting, plan, 3).ends_transmission == ends
    object.__setattr__(plan, "periods", {"nets": (1, 99)})  # past what users may ask for
    assert (replace(situation(setting, 3), years=99).run([plan]).yearly["prevalence"][0, -1] < 1e-5) == ends


@pytest.mark.parametrize(
    ("budget", "rival"),
    [(20_000, Plan(nets=0.02)), (100_000, Plan(nets=0.13)), (2e6, Plan(0.75, 0.25, treatment=0.8))],
)
def test_search_spends_what_lies_between_its_grids_steps(budget, rival):
    setting = Setting(resistant_share=0.05)
    found, best = best_for_budget(situation(setting, 9), "person_years", Limits(), budget)
    assert all(cover == 0 or cover >= 0.02 for cover in found.plans[best].coverages)
    known = compare(situation(setting, 9), [Plan(), rival])[0][1]
    assert known.cost <= budget and found.averted[best] > 0.9999 * known.averted["person_years"]


def test_search_finds_the_best_affordable_plan_and_a_convex_frontier():
    found, best = best_for_budget(situation(Setting(), 3), "person_years", Limits(), 300_000)
    frontier = found.frontier()
    assert len(found.plans) >= 2000 and max(plan.larval for plan in found.plans) == 0.4
    assert found.averted[best] == found.averted[found.cost <= 300_000].max()
    assert (
        found.averted <= np.interp(found.cost, found.cost[frontier], found.averted[frontier]) + 1e-6
    ).all()
    ours, none = (evaluate(Setting(), plan, 3).yearly for plan in (found.plans[best], Plan()))
    assert (found.cost[best], found.averted[best]) == pytest.approx(
        (ours.cost.sum(), 1e5 * (none.prevalence - ours.prevalence).sum()), rel=1e-3
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Setting(prevalence=0.8), "prevalence must be from 0.001 to 0.7"),
        (lambda: Setting(population=math.nan), "population"),
        (lambda: Plan(nets=80), "nets must be from 0 to 1"),
        (lambda: Plan(periods={"nets": (3, 2)}), "cannot stop in year 2"),
        (lambda: evaluate(Setting(), Plan(), 16), "years must be from 1 to 15"),
        (lambda: evaluate(Setting(), Plan(), 3, {"net_prize": 2}), "net_price"),
        (lambda: evaluate(Setting(in_place=Plan(larval=1)), Plan()), "No number of mosquitoes"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
