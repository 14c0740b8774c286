"""A model's delays as ordinary equations, for solutions that repeat each year."""

import math
from typing import NamedTuple

import numpy as np

from malaria_dash.analysis.delay_modes import SHORTEST_LATENCY, legendre_modes
from malaria_dash.models.flow_rates import flow_rates, incidence
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import YEAR, Model
from malaria_dash.simulation.season import Season

_DAYS_PER_MODE = 40  # under the gentlest season


class Latencies(NamedTuple):
    """The modes follow the compartments in the state. With no delays there are none."""

    undelayed: np.ndarray  # by flow: all but those that stand in for a delay
    fed: np.ndarray  # (modes, flows): what enters a latent class enters its modes too
    carried: np.ndarray  # (compartments and modes, modes): the rates that the modes give


def mode_counts(model: Model, values: Values, season: Season) -> list[int]:
    sharpness = 1 + math.sqrt(season.concentration)
    lags = (values[delay.latency.name] % YEAR for delay in model.delays)
    return [2 + math.ceil(lag * sharpness / _DAYS_PER_MODE) for lag in lags]


def latencies_of(model: Model, values: Values, counts: list[int]) -> Latencies:
    moves, names = incidence(model), list(model.compartments)
    undelayed = np.arange(moves.shape[1]) < moves.shape[1] - len(counts)
    fed, carried = np.zeros((sum(counts), len(undelayed))), np.zeros((len(names) + sum(counts), sum(counts)))
    per_head = flow_rates(model, values, np.ones(len(names))) if counts else np.empty(0)
    for number, (delay, count) in enumerate(zip(model.delays, counts, strict=True)):
        source, target = names.index(delay.source), names.index(delay.target)
        modes = slice(sum(counts[:number]), sum(counts[: number + 1]))
        survival = per_head[number - len(counts)] / per_head[moves[source] < 0].sum()
        lag = max(values[delay.latency.name] % YEAR, SHORTEST_LATENCY)  # whole years shift nothing
        into, among = legendre_modes(count)
        fed[modes] = np.outer(into / lag, (moves[source] > 0) & undelayed)
        carried[len(names) :][modes, modes] = among / lag
        carried[source, modes], carried[target, modes] = -survival, survival
    return Latencies(undelayed, fed, carried)
