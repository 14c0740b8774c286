"""Settings and plans to test on."""

import numpy as np

from malaria_dash import Plan, Setting
from malaria_dash.measures import catalogue
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation

MEASURES = tuple(catalogue.MEASURES)
SAHEL = Setting(
    population=350_000,
    prevalence=0.42,
    season={"strength": 1.5, "peaks": [9]},
    in_place=Plan(nets=0.5, treatment=0.4),
    insecticide_resistance=0.75,
)


def situation(setting, years, assumptions=None):
    return Situation.checked(BURDEN, setting, years, assumptions)


def random_share(random):
    return float(random.choice([0, 1, random.random()], p=[0.35, 0.1, 0.55]))


def random_period(random, years):
    return tuple(np.sort(random.integers(1, years + 1, 2)).tolist())


def random_kinds(random):
    return {name: list(o.choices)[random.integers(len(o.choices))] for name, o in catalogue.OPTIONS.items()}


def random_plan(random, years):
    return Plan(
        **{measure: random_share(random) for measure in MEASURES},
        **random_kinds(random),
        periods={measure: random_period(random, years) for measure in MEASURES if random.random() < 0.3},
        replaces=random.random() < 0.5,
    )


def random_setting(random):
    peaks = random.uniform(0.5, 12.5, random.integers(1, 3))
    season = {"strength": 5 * random_share(random), "peaks": peaks, "balance": random_share(random)}
    return Setting(
        population=10 ** random.uniform(0, 9),
        prevalence=random.uniform(0.01, 0.7),
        season=season if random.random() < 0.8 else None,
        in_place=Plan(**{measure: random_share(random) for measure in MEASURES}, **random_kinds(random)),
        resistant_share=random_share(random),
        insecticide_resistance=random_share(random),
        bites_on_people=max(random_share(random), random.uniform(0.01, 1)),
        bites_in_bed=random_share(random),
    )
