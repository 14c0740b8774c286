"""Whether steady states are stable, from the eigenvalues of the linearised model."""

from collections.abc import Callable
from typing import Any

import numpy as np
from sympy import Symbol

from malaria_dash.analysis import nonlinear
from malaria_dash.analysis.delay_modes import SHORTEST_LATENCY, legendre_modes
from malaria_dash.models import symbolic
from malaria_dash.models.flow_rates import rows_of
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model, N

MODES = 6  # of each delay. The eigenvalues are then right to four digits while |root · latency| < 4.
_INTO_MODES, _AMONG_MODES = legendre_modes(MODES)


@stored
def _linearisation(model: Model) -> Callable[[Values], list[Any]]:
    rates = symbolic.net_rates(model, symbolic.daily_flows(model))
    rates += [symbolic.entry_rate(model, delay) for delay in model.delays]
    rates = [rate.xreplace({N: symbolic.population(model)}) for rate in rates]
    slopes = [rate.diff(Symbol(name)) for rate in rates for name in model.compartments]
    return symbolic.evaluator(model, [*slopes, *(symbolic.death_rate(model, d.source) for d in model.delays)])


def growth_rates(model: Model, values: Values, count: int) -> np.ndarray:
    """The eigenvalues at `count` steady states, given among `values`: one row each."""
    names, lagged = list(model.compartments), len(model.delays)
    size = len(names)
    entries = np.empty((count, (size + lagged) * size + lagged))
    for position, entry in enumerate(_linearisation(model)(values)):
        entries[:, position] = entry
    slopes = entries[:, : (size + lagged) * size].reshape(count, size + lagged, size)
    matrix = np.zeros((count, size + lagged * MODES, size + lagged * MODES))
    matrix[:, :size, :size] = slopes[:, :size]
    for number, delay in enumerate(model.delays):
        modes = slice(size + number * MODES, size + (number + 1) * MODES)
        latency = np.broadcast_to(values[delay.latency.name], count)
        survival = np.exp(-entries[:, number - lagged] * latency)[:, None]
        pace = 1 / np.maximum(latency, SHORTEST_LATENCY)[:, None, None]
        matrix[:, modes, modes] = pace * _AMONG_MODES
        matrix[:, modes, :size] = pace * _INTO_MODES[:, None] * slopes[:, size + number, None, :]
        matrix[:, names.index(delay.source), modes] = -survival
        matrix[:, names.index(delay.target), modes] = survival
    return np.linalg.eigvals(np.nan_to_num(matrix))


def decays(model: Model, values: Values, count: int) -> np.ndarray:
    if not model.delays and (model.typed or not is_linear_at(model, values)):  # no algebra to wait for
        return nonlinear.decays(model, values, count)
    rates = growth_rates(model, values, count)
    return rates.real.max(axis=1) <= 1e-13 * np.abs(rates).max(axis=1)


@stored
def _invasion_numbers(model: Model, resident: str) -> Callable[[Values], list[Any]]:
    rivals = [strain for strain in model.strains if strain != resident]
    try:
        return symbolic.evaluator(model, [symbolic.effective_number(model, strain) for strain in rivals])
    except symbolic.InfectionLoop:
        return lambda values: []  # the eigenvalues will tell


def invaded(model: Model, resident: str, values: Values) -> Any:
    """Whether another strain can spread at this steady state."""
    return np.logical_or.reduce(
        np.broadcast_arrays(False, *(n > 1 + 1e-10 for n in _invasion_numbers(model, resident)(values)))
    )


def stable(model: Model, strain: str, values: Values, falling: np.ndarray, stride: int = 1) -> np.ndarray:
    """Which endemic states are stable. `falling` says where the force ratio falls as the force rises.

    A rising ratio or an invader means a real positive root, so only the rest need eigenvalues. For states
    that lie along a curve, a `stride` samples them, and checks all only if one of the sample is unstable.
    """
    is_stable = falling & ~(invaded(model, strain, values) if is_linear_at(model, values) else np.False_)
    candidates = np.flatnonzero(is_stable)
    for chosen in (np.append(candidates[::stride], candidates[-1:]), candidates)[stride == 1 :]:
        if len(chosen):
            is_stable[chosen] = decays(model, rows_of(values, chosen), len(chosen))
        if is_stable[chosen].all():
            break
    return is_stable
