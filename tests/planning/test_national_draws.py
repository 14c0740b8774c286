"""A country's ranges, against the Planner's draws and against `estimate_burden`."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Plan, estimate_burden
from malaria_dash.planning import uncertainty
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, read_assumptions
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country import national_draws
from malaria_dash.planning.country.compared import AddedLine, ComparedPlans
from malaria_dash.planning.country.districts import districts_of
from malaria_dash.planning.country.impacts import Impacts
from malaria_dash.planning.country.national_draws import Sureness
from malaria_dash.planning.country.ranges import COUNTED, NationalDraws
from malaria_dash.planning.country.sample import sample_of
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.planning.country.study import Study
from malaria_dash.planning.uncertainty import Unknowns
from tests.planning.countries import made_up_table

DRAWS, YEARS = 6, 2
DEATHS, COST = COUNTED.index("deaths"), COUNTED.index("cost")
NONE = {
    "prevalence": 0,
    "cases": 0,
    "insecticide_resistance": 0,
    "bites_in_bed": 0,
    "reached": 1,
    "prices": 0,
}
USUAL = dict(zip(NONE, (0.2, 0.3, 0.15, 0.1, 0.7, 0.25), strict=True))
ONE = {"district": "A", "population": 2e5, "prevalence": 0.3, "nets": 0.5, "treatment": 0.4}
MIXED = [
    ONE,
    ONE | {"district": "From cases", "prevalence": None, "cases": 30_000},
    ONE | {"district": "Free", "prevalence": 0},
]


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    for module in (national_draws, uncertainty):
        monkeypatch.setattr(module, "DRAWS", DRAWS)


def compare(rows, *scenarios, added=()):
    """Each scenario gives its coverages to every district."""
    districts = districts_of(pd.DataFrame(rows))
    schedules = [Schedule([each.setting for each in districts], YEARS) for _ in range(len(scenarios) + 1)]
    for schedule, coverages in zip(schedules[1:], scenarios, strict=True):
        for measure, coverage in coverages.items():
            schedule.put(np.arange(len(districts)), measure, coverage)
    names, assumptions = list("0123456"[: len(schedules)]), read_assumptions(None, BURDEN_ASSUMPTIONS)
    study = Study(districts, Calendar(2027, YEARS), assumptions, names, schedules)
    return ComparedPlans(study, study.run(Impacts()), added)


def ranges(compared, margins=USUAL):
    return Sureness(compared, margins).run().ranges(compared, "deaths")


def test_one_district_whose_errors_are_all_the_countrys_has_the_planners_draws(monkeypatch):
    monkeypatch.setattr(national_draws, "SHARED", 1)
    compared = compare(
        [ONE | {"insecticide_resistance": 0.5, "bites_in_bed": 0.8}], {"spraying": 0.8, "nets": 0.9}
    )
    setting = {"prevalence": (0.24, 0.36), "insecticide_resistance": (0.35, 0.65), "bites_in_bed": (0.7, 0.9)}
    unknowns = Unknowns(setting, (0.7, 1), (0.75, 1.25), {"spraying_effect": (0.15, 0.75)})
    plans = [Plan(), Plan(spraying=0.8, nets=0.9)]
    planner = uncertainty.draw(compared.study.situation(0), plans, unknowns, lambda _: None)
    totals = Sureness(compared, USUAL).run().totals
    for column, name in enumerate(COUNTED):
        assert totals[:, column] == pytest.approx(planner.total[name], rel=1e-5)


def test_ranges_of_no_width_give_the_results_as_planned_with_the_added_lines():
    compared = compare(MIXED, {"nets": 0.8}, added=[AddedLine("Surveys", 1e5)])
    figures = ranges(compared, NONE).figures
    for name in ("deaths", "cases", "cost"):
        planned = np.repeat(compared.total(name)[:, None], 3, axis=1)
        assert np.array(figures[name]) == pytest.approx(planned)
    assert figures["extra_cost"][1] == pytest.approx([np.diff(compared.total("cost")).item()] * 3)


def test_a_shortfall_in_coverage_is_the_same_in_every_district():
    compared = compare(MIXED[:2], {"treatment": 0.8})
    deaths = Sureness(compared, NONE | {"reached": 0}).run().totals[:, DEATHS, 1]
    edges = [
        sum(
            estimate_burden(d.setting, Plan(treatment=c), YEARS).yearly.deaths.sum()
            for d in compared.districts
        )
        for c in np.linspace(0.8, 0.4, DRAWS + 1)
    ]
    assert np.histogram(deaths, edges)[0].tolist() == [1] * DRAWS


def test_prices_move_the_whole_country_together_even_where_there_is_no_malaria():
    def factors(rows):
        compared = compare(rows, {"nets": 0.8})
        return Sureness(compared, NONE | {"prices": 0.5}).run().totals[:, COST] / compared.total("cost")

    free = factors([MIXED[2]])
    assert np.ptp(free) > 0.2
    assert factors([row | {"treatment": 0} for row in MIXED]) == pytest.approx(free)


def test_errors_in_prevalence_partly_cancel_between_districts(monkeypatch):
    compared = compare([ONE | {"district": str(number)} for number in range(8)], {"nets": 0.8})

    def spread(shared):
        monkeypatch.setattr(national_draws, "SHARED", shared)
        return Sureness(compared, NONE | {"prevalence": 0.5}).run().totals[:, DEATHS, 0].std()

    assert spread(0) < spread(0.5) < 0.9 * spread(1)


def test_equal_scenarios_tie_and_carrying_on_can_win():
    found = ranges(compare(MIXED, {"nets": 0.8}, {"nets": 0.8}, {"nets": 0}))
    assert found.averts_most == found.best_value == [0, 0.5, 0.5, 0]
    found = ranges(compare([ONE], {"nets": 0}))
    assert (found.averts_most, found.best_value) == ([1, 0], [0, 0])
    assert ranges(compare([ONE], {"iptp": 0.5})).averts_most == [0.5, 0.5]  # it does not bear on deaths


def test_a_draw_that_is_out_of_reach_is_counted_and_stays_in_the_totals():
    sprayed = ONE | {"prevalence": 0.66, "nets": 0.8, "spraying": 0.9, "treatment": 0.6}
    compared = compare([sprayed], {"treatment": 0.8})
    draws = Sureness(compared, USUAL).run()
    assert 0 < draws.out_of_reach < DRAWS == len(draws.totals)
    assert draws.totals[:, DEATHS, 0] == pytest.approx(compared.total("deaths")[0], rel=0.35)


@pytest.mark.slow
def test_a_sample_comes_near_to_running_every_district(monkeypatch):
    compared = compare(made_up_table(20), {"nets": 0.8, "treatment": 0.7})
    whole = ranges(compared)
    monkeypatch.setattr(national_draws, "MOST_RUN", 10)
    sampled = ranges(compared)
    assert (whole.sampled, sampled.sampled, sampled.districts) == (20, 10, 20)
    for name in ("deaths", "deaths_averted", "cost", "extra_cost"):
        low, _middle, high = ends = whole.figures[name][1]
        assert sampled.figures[name][1] == pytest.approx(ends, abs=0.25 * (high - low))


def test_a_sample_has_the_one_small_district_in_which_two_scenarios_differ():
    burden = np.random.default_rng(0).lognormal(size=(2000, 1, 1))
    totals, smallest = burden * [1, 0.7, 0.7], burden.argmin()
    totals[smallest, 0, 2] *= 0.9
    totals[burden.argmax()] = 0
    rows, weights = sample_of(totals, 40)
    assert len(set(rows)) == 40 and weights[rows.index(smallest)] == 1
    assert weights @ totals[rows, 0] == pytest.approx(totals[:, 0].sum(axis=0), rel=0.01)


def test_slow_districts_make_the_sample_smaller(monkeypatch):
    compared = compare([ONE | {"district": str(number)} for number in range(8)], {"nets": 0.8})
    monkeypatch.setattr(Study, "core_seconds", lambda _self, numbers: 10 * len(numbers))
    assert len(Sureness(compared, USUAL).sample.rows) == 4  # 6 draws of 6 would take 360 seconds


def test_the_key_follows_whatever_moves_the_draws():
    compared = compare([ONE], {"nets": 0.8})

    def key(margins=USUAL, **changes):
        return Sureness(replace(compared, study=replace(compared.study, **changes)), margins).key

    dearer = compared.study.assumptions | {"inflation": 0.05}
    others = key(NONE), key(assumptions=dearer), key(schedules=compared.study.schedules[::-1])
    assert key() == key(names=["a", "b"]) and len({key(), *others}) == 4


@pytest.mark.parametrize(
    "damage",
    [
        {"key": "other"},
        {"totals": []},
        {"totals": [[[1.0]] * 4]},
        {"totals": [[[1.0, float("nan")]] * 4]},
        {"totals": [[[1.0, 10**400]] * 4]},
        {"totals": "text"},
        {"sampled": 0},
        {"sampled": float("inf")},
        {"out_of_reach": -1},
        {"out_of_reach": None},
    ],
)
def test_damaged_draws_count_as_not_run(damage):
    compared, sound = compare([ONE], {"nets": 0.8}), NationalDraws("key", np.ones((3, 4, 2)), 1, 0).to_json()
    assert NationalDraws.from_json(sound, compared, "key")
    assert NationalDraws.from_json(json.dumps(json.loads(sound) | damage), compared, "key") is None
