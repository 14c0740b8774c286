import math

import numpy as np
import pytest

from malaria_dash.burden.nets import coverage_from_use
from malaria_dash.burden.site import Site
from malaria_dash.simulation.season import read_season


@pytest.mark.parametrize("coverage", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("years_since", [0, 0.5, 2.9])
def test_coverage_is_recovered_from_a_survey_after_simulated_campaigns(coverage, years_since):
    random, people = np.random.default_rng(0), 200_000
    in_use_until = np.full(people, -np.inf)
    for campaign in range(-15, 1, 3):
        reached = random.random(people) < coverage
        in_use_until[reached] = campaign + random.exponential(2.1, reached.sum())
    use = np.mean(in_use_until > years_since)
    assert coverage_from_use(use, years_since) == pytest.approx(coverage, abs=0.01)


def test_net_use_at_its_extremes():
    assert coverage_from_use(0, 1) == 0
    assert coverage_from_use(1, 0) == pytest.approx(1)
    assert coverage_from_use(0.5, 2) == math.inf


@pytest.mark.parametrize(
    ("season", "spraying", "chemoprevention"),
    [
        (None, 0, [182, 212, 242, 272]),
        ({"strength": 0, "peaks": [4]}, 0, [182, 212, 242, 272]),
        ({"strength": 2, "peaks": [8]}, 168, [198, 228, 258, 288]),
        ({"strength": 2, "peaks": [1]}, 0, [15, 45, 75, 350]),
        ({"strength": 2, "peaks": [12]}, 290, [15, 45, 320, 350]),
        ({"strength": 2, "peaks": [12.5]}, 0, [0, 30, 60, 335]),
        ({"strength": 1, "peaks": [8, 1]}, 168, [198, 228, 258, 288]),
        ({"strength": 1, "peaks": [1, 8], "balance": 0.4}, 168, [198, 228, 258, 288]),
    ],
)
def test_rounds_are_timed_by_the_main_peak_within_the_calendar_year(season, spraying, chemoprevention):
    conditions = Site(read_season(season)).conditions
    assert conditions.spraying_day == spraying
    assert conditions.chemoprevention_days.tolist() == chemoprevention
