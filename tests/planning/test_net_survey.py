import math

import numpy as np
import pytest

from malaria_dash import Plan
from malaria_dash.planning.net_survey import campaign_coverage


@pytest.mark.parametrize("coverage", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("years_since", [0, 0.5, 2.9])
def test_coverage_is_recovered_from_a_survey_after_simulated_campaigns(coverage, years_since):
    random, people = np.random.default_rng(0), 200_000
    in_use_until = np.full(people, -np.inf)
    for campaign in range(-15, 1, 3):
        reached = random.random(people) < coverage
        in_use_until[reached] = campaign + random.exponential(2.1, reached.sum())
    use = np.mean(in_use_until > years_since)
    assert campaign_coverage(use, 12 * years_since, Plan()) == pytest.approx(coverage, abs=0.01)


def test_net_use_at_its_extremes():
    assert campaign_coverage(0, 12, Plan()) == 0
    assert campaign_coverage(1, 0, Plan()) == pytest.approx(1)
    assert campaign_coverage(0.5, 24, Plan()) == math.inf
