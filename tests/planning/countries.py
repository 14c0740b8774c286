"""Made-up tables of districts."""

import numpy as np
import pandas as pd

from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, read_assumptions
from malaria_dash.planning.country.districts import districts_of
from malaria_dash.planning.country.runs import Country
from malaria_dash.planning.limits import Limits


def made_up_table(count, seed=0):
    random = np.random.default_rng(seed)

    def some(share, low, high):
        return (random.random(count) < share) * random.uniform(low, high, count).round(2)

    return pd.DataFrame(
        {
            "district": [f"District {number + 1}" for number in range(count)],
            "region": [f"Region {number % 6 + 1}" for number in range(count)],
            "population": random.integers(40_000, 600_000, count),
            "prevalence": random.uniform(0.01, 0.5, count).round(3),
            "peak_month": random.integers(1, 13, count),
            "season_strength": some(0.7, 0.5, 3),
            "insecticide_resistance": some(1, 0.1, 0.9),
            "nets": some(0.9, 0.2, 0.7),
            "spraying": some(0.1, 0.05, 0.15),
            "treatment": some(1, 0.2, 0.55),
            "chemoprevention": some(0.15, 0.1, 0.3),
        }
    )


def country_of(table, years=3, aim="deaths", ceilings=None, **kept):
    assumptions = read_assumptions(None, BURDEN_ASSUMPTIONS)
    return Country(tuple(districts_of(table)), years, aim, Limits(ceilings or {}, **kept), assumptions)
