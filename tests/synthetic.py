"""Series with known parameters. They come from `simulate`, which shares no code with the fit's schedule."""

import numpy as np

from malaria_dash import Scenario, simulate
from malaria_dash.fitting.problem import RUN_IN_YEARS
from malaria_dash.surveillance.series.observations import Observations


def monthly_truth(model, years, mosquitoes, season, trend=1.0):
    """The first days of the months, and each month's infections a person and its prevalence."""
    base = Scenario(model)
    name = "mosquitoes_per_human" if "mosquitoes_per_human" in base.parameters else "mosquito_births"
    final, steps = mosquitoes * base.parameters[name], np.arange(96) / 96 * years
    changes = [
        {"day": 365 * (RUN_IN_YEARS + t), "parameters": {name: final * trend ** (t + years / 192 - years)}}
        for t in steps
    ]
    scenario = Scenario(model, parameters={name: final * trend**-years}, changes=changes, season=season)
    edges = (np.datetime64("2014-01") + np.arange(12 * years + 1)).astype("datetime64[D]")
    days = 365 * (RUN_IN_YEARS + (edges - edges[0]).astype(float) / 365.25)
    run, middles = simulate(scenario, at=days), simulate(scenario, at=(days[1:] + days[:-1]) / 2)
    people = 1 if model == "vaccination" else 100_000
    return edges, np.diff(run.total_infections) / people, middles.prevalence.to_numpy()


def as_series(edges, values, kind="counts", tested=None):
    return Observations(edges[:-1], edges[1:] - 1, np.asarray(values, dtype=float), kind, tested)


def noisy(random, mean, size):
    return random.negative_binomial(size, size / (size + mean))
