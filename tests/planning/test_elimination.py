"""The chance of elimination, and of a return."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from malaria_dash import AS_PUBLISHED, Plan, Setting, chance_of_elimination, estimate_burden
from malaria_dash.burden.chance import luck
from malaria_dash.burden.chance.runs import Cases
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.elimination import Repeats, course_of, repeat_each, yearly_table
from malaria_dash.planning.model import Situation
from malaria_dash.planning.resurgence import AS_NOW, CARE_ALONE, GOES_ON, chance_of_return, futures_of
from malaria_dash.simulation import threads
from malaria_dash.simulation.chance.draws import exponential, starting_states
from malaria_dash.simulation.jit import compiled

pytestmark = pytest.mark.slow  # the first of them compiles the kernel

# Sixty runs a case of malariasimulation 3.0.0, each of 2,000 people.
VILLAGES = json.loads((Path(__file__).parents[1] / "reference/elimination.json").read_text())
OWN_AGES = {"under_fives": 0.2119}
DISTRICT = Setting(100_000, None, cases=200, imported=0.3, in_place=Plan(treatment=0.8), **OWN_AGES)


def situation_of(setting, years):
    return Situation.checked(BURDEN, setting, years, None)


@pytest.mark.parametrize("village", VILLAGES)
def test_chances_agree_with_malariasimulation(village):
    given = village["setting"]
    setting = Setting(**given | {"in_place": Plan(**given["in_place"])} | OWN_AGES)
    found = chance_of_elimination(setting, Plan(**village["plan"]), 7, assumptions=AS_PUBLISHED).yearly
    assert list(found["chance_free"]) == pytest.approx(village["chance_free"], abs=0.15)
    assert found["chance_free"].iloc[-1] > found["chance_free_three_years"].iloc[-1] > 0


@pytest.mark.parametrize(
    "plan",
    [
        Plan(),
        Plan(nets=[0, 0.8], net_type="pyrrole", routine_nets=0.2),
        Plan(spraying=0.8, larval=0.3, treatment=[0.2, 0.9]),
        Plan(mda=0.7, chemoprevention=0.8),
        Plan(pmc=0.9, pmc_doses=6),
        Plan(vaccination=0.9),
    ],
)
def test_a_huge_district_follows_the_equations(plan):
    """With so many cases, chance is under 0.02%, and even the weakest measure moves them by over 0.5%."""
    setting = Setting(1e9, 0.3, {"strength": 2, "peaks": [8]}, Plan(treatment=0.4), imported=0.1, **OWN_AGES)
    found, expected = (
        chance_of_elimination(setting, plan, 2, runs=2).yearly,
        estimate_burden(setting, plan, 2).yearly,
    )
    assert list(found["imported_cases"]) == pytest.approx(list(expected["imported_cases"]), rel=1e-3)
    assert list(found["local_cases"] + found["imported_cases"]) == pytest.approx(
        list(expected["cases"]), rel=1e-3
    )
    assert not found["chance_free"].any()


@pytest.mark.parametrize(
    ("setting", "tolerance"),
    [(DISTRICT, 0.06), (Setting(200, 0.3, in_place=Plan(treatment=0.4), **OWN_AGES), 0.06)],
    ids=["few cases", "few people"],
)
def test_small_numbers_keep_the_mean(setting, tolerance):
    found, expected = (
        chance_of_elimination(setting, Plan(), 2, 300).yearly,
        estimate_burden(setting, Plan(), 2).yearly,
    )
    assert list(found["local_cases"] + found["imported_cases"]) == pytest.approx(
        list(expected["cases"]), rel=tolerance
    )


def test_imported_cases_are_a_poisson_number():
    (cases,) = repeat_each([course_of(situation_of(DISTRICT, 1), Plan())], Repeats(1000), lambda _: None)
    assert cases.imported.mean() == pytest.approx(60, abs=1)
    assert cases.imported.var() == pytest.approx(60, rel=0.15)


@compiled
def _rare_draws(random, draws):
    wait = np.empty(1)
    wait[0] = exponential(random)
    for row in range(len(draws)):
        draws[row, 0] = luck.some_of(luck.Luck(random, wait), 3.0, 0.25)
        draws[row, 1] = luck.arrivals(luck.Luck(random, wait), 0.4)


def test_draws_that_share_one_wait_are_exact_and_independent():
    draws = np.empty((200_000, 2))
    _rare_draws(starting_states(1, 1)[0], draws)
    found = np.histogram2d(*draws.T, bins=[np.arange(5) - 0.5] * 2)[0] / len(draws)
    expected = np.outer(stats.binom.pmf(range(4), 3, 0.2), stats.poisson.pmf(range(4), 0.4))
    assert found == pytest.approx(expected, abs=0.003)


def test_a_seed_gives_the_same_runs_on_any_number_of_cores(monkeypatch):
    def cases(cores, seed):
        monkeypatch.setattr(threads, "cpu_quota", lambda: cores)
        return course_of(situation_of(DISTRICT, 1), Plan()).repeat(300, seed, reports.append).local

    reports = []
    assert np.array_equal(cases(1, 7), cases(2, 7)) and not np.array_equal(cases(2, 7), cases(2, 8))
    assert 0 < max(reports) < 1


def test_three_free_years_must_be_in_a_row():
    local = np.array([[0, 0, 0, 0, 1], [0, 1, 0, 0, 0]])
    table = yearly_table(Cases(local, 0 * local))
    assert list(table)[:5] == [
        "year",
        "local_cases",
        "imported_cases",
        "chance_free",
        "chance_free_three_years",
    ]
    assert list(table["chance_free"]) == [1, 0.5, 1, 1, 0.5]
    assert list(table["chance_free_three_years"]) == [0, 0, 0.5, 0.5, 0.5]


def test_whole_cases_are_never_scaled():
    scaled = replace(DISTRICT, prevalence=0.3, under_fives=0.1, growth=0.05, deaths=3)
    assert chance_of_elimination(scaled, Plan(), 2, 20).yearly.equals(
        chance_of_elimination(DISTRICT, Plan(), 2, 20).yearly
    )
    with pytest.warns(DoubtfulInputWarning, match="start from too few"):
        chance_of_elimination(Setting(100, None, cases=290), Plan(), 1, 1)


@pytest.mark.parametrize(
    "setting",
    [
        Setting(1, 0.7),
        Setting(1000, 0.001, cases=0),
        Setting(1e6, None, {"strength": 5, "peaks": [12]}, cases=0.5, imported=0.99),
    ],
)
def test_edges_give_numbers(setting):
    everything = Plan(**dict.fromkeys(Plan().by_measure, 1))
    found = chance_of_elimination(setting, everything, 4, 20, assumptions=AS_PUBLISHED).yearly
    assert np.isfinite(found).all(axis=None) and (found >= 0).all(axis=None)
    assert found["chance_free"].iloc[-1] > 0.9


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"runs": 0}, "runs must be from 1 to 50000"),
        ({"runs": 2.5}, "runs must be a whole number"),
        ({"seed": -1}, "seed must be from 0"),
        ({"years": 16}, "years must be from 1 to 15"),
        ({"plan": None}, "plan must be a Plan"),
        ({"setting": Setting(1e7), "runs": 50_000}, "the limit is 10. Ask for"),
    ],
)
def test_bad_input_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        chance_of_elimination(**{"setting": DISTRICT, "plan": Plan()} | given)


def test_a_return_is_dated_by_the_first_of_its_three_years():
    local = np.array([[0, 3, 9, 4, 0, 0], [5, 5, 2, 5, 5, 0], [0, 0, 0, 3, 3, 3]])
    assert list(chance_of_return(Cases(local, 0 * local), 3)) == pytest.approx([0, 1 / 3, 1 / 3, 2 / 3])


def test_malaria_returns_only_by_import_and_sooner_with_fewer_measures():
    situation = situation_of(Setting(50_000, None, cases=100, in_place=Plan(nets=0.6, treatment=0.5)), 2)
    plan = Plan(treatment=0.95, nets=0.8, net_type="pyrrole")
    futures = futures_of(situation, plan, 3)
    found = dict(zip(futures, repeat_each([*futures.values()], Repeats(60), lambda _: None), strict=True))
    chances = [chance_of_return(found[name], 3)[-1] for name in (GOES_ON, AS_NOW, CARE_ALONE)]
    assert chances[0] < 0.2 < chances[1] <= chances[2]
    assert found[GOES_ON].imported.mean() == pytest.approx(3, abs=0.3)

    # Stopping a run at its epidemic changes no verdict.
    whole = replace(futures[CARE_ALONE], stops_at=math.inf).repeat(10, 1, lambda _: None)
    assert whole.local.max() > 2000
    first_ten = Cases(*(counts[:10] for counts in found[CARE_ALONE]))
    assert np.array_equal(chance_of_return(whole, 3), chance_of_return(first_ten, 3))
    assert not futures_of(situation, plan, 0)[CARE_ALONE].repeat(5, 1, lambda _: None).local.any()


def test_the_cases_that_many_imports_leave_behind_are_no_return():
    situation = situation_of(Setting(50_000, None, cases=100, in_place=Plan(nets=0.6, treatment=0.5)), 2)
    futures = futures_of(situation, Plan(treatment=0.95, nets=0.8, net_type="pyrrole"), 60)
    held, dropped = (futures[name].repeat(30, 1, lambda _: None) for name in (GOES_ON, CARE_ALONE))
    assert 3 < held.local.mean() < 30
    assert chance_of_return(held, 60)[-1] < 0.1 and chance_of_return(dropped, 60)[-1] > 0.9


def test_the_same_future_is_run_once():
    assert list(futures_of(situation_of(DISTRICT, 3), Plan(mda=0.8, periods={"mda": (1, 2)}), 3)) == [AS_NOW]
