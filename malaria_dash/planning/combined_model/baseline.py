"""The mosquito numbers that give a setting's prevalence, and the state to start from."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from malaria_dash.analysis import steady
from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.models import symbolic
from malaria_dash.models.combined import MODEL
from malaria_dash.models.types import YEAR
from malaria_dash.planning.combined_model.measures import CHILD_SHARE
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.compiled import solve_many
from malaria_dash.simulation.schedule import build_schedule
from malaria_dash.simulation.season import Season

MOSQUITOES = "mosquitoes_per_human"
NAMES = list(MODEL.compartments)
INFECTED_CHILDREN = [c.name for c in MODEL.compartments.values() if c.infectious and "child" in c.group]
_CHILD_DAYS = len(NAMES) + list(symbolic.tally_rates(MODEL)).index("child_infected_days")
Start = tuple[float, np.ndarray]  # mosquitoes a person, and the state on 1 January for one person


def calibrate(setting: Setting, values: dict[str, float]) -> Start:
    """Each strain is fitted as if it were alone, and the two are then mixed.

    The mix is steady, except that the strains slowly compete.
    """
    assert setting.prevalence is not None, "this model is never given cases to start from"
    shares = dict(zip(MODEL.strains, (1 - setting.resistant_share, setting.resistant_share), strict=True))
    by_strain = [
        (share, *_calibrate_strain(strain, tuple(values.items()), setting.prevalence, setting.season))
        for strain, share in shares.items()
        if share
    ]
    mosquitoes = 1 / sum(share / needed for share, needed, _state in by_strain)
    is_mosquito = np.isin(NAMES, MODEL.mosquitoes)
    return mosquitoes, np.sum(
        [share * state * np.where(is_mosquito, mosquitoes / needed, 1) for share, needed, state in by_strain],
        axis=0,
    )


def _out_of_reach() -> InputError:
    return InputError(
        _("No number of mosquitoes gives this prevalence with these measures in place."), "prevalence"
    )


@lru_cache(maxsize=64)
def _calibrate_strain(
    strain: str, items: tuple[tuple[str, float], ...], prevalence: float, season: Season | None
) -> Start:
    values = dict(items) | {MOSQUITOES: 1.0}

    def surplus(log_force: float) -> float:
        state = steady.steady_state(MODEL, strain, values, np.exp(log_force))
        return sum(state[name] for name in INFECTED_CHILDREN) / CHILD_SHARE - prevalence

    if surplus(12) <= 0:
        raise _out_of_reach()
    force = np.exp(brentq(surplus, -20, 12))
    ratio = steady.force_ratio(MODEL, strain, values, force)  # in proportion to mosquito numbers
    if ratio < 1e-9:
        raise _out_of_reach()
    state = steady.steady_state(MODEL, strain, values | {MOSQUITOES: 1 / ratio}, force)
    start = float(1 / ratio), np.array([state[name] for name in NAMES])
    if season:
        for strength in np.linspace(0, season.strength, 2 + int(season.strength * len(season.peaks) / 2))[1:]:
            start = _yearly_cycle(start, values, prevalence, replace(season, strength=strength))
    return start


def _yearly_cycle(near: Start, values: dict[str, float], prevalence: float, season: Season) -> Start:
    """Newton's method for the state that one year brings back, at the right mean prevalence.

    Near 1% prevalence, simply running until the cycle settles would take centuries.
    """
    present = np.flatnonzero(near[1] > 1e-100)

    def residuals_at(points: np.ndarray) -> np.ndarray:
        """For rows of a state and mosquito numbers: the year's change, and its excess of prevalence."""
        states = np.zeros((len(points), len(NAMES)))
        states[:, present] = points[:, :-1]
        schedule = build_schedule(MODEL, values | {MOSQUITOES: points[:, -1]}, seasons=[season])
        ends = solve_many(MODEL, schedule, states, np.array([YEAR]), 1e-8).states[:, 0]
        return np.column_stack(
            [ends[:, present] - points[:, :-1], ends[:, _CHILD_DAYS] / (YEAR * CHILD_SHARE * prevalence) - 1]
        )

    point = np.array([*near[1][present], near[0]])
    point[:-1] += residuals_at(point[None])[0, :-1]  # mosquitoes forget their start within weeks
    for _attempt in range(40):
        nudges = np.vstack([np.zeros(len(point)), 1e-4 * np.eye(len(point))])
        residuals = residuals_at(point * (1 + nudges)) / [*point[:-1], 1]
        if not np.isfinite(residuals).all():
            break
        if np.abs(residuals[0]).max() < 1e-6:
            state = np.zeros(len(NAMES))
            state[present] = point[:-1]
            return float(point[-1]), state
        # Step in the values, not their logarithms, so that each group keeps its size. The model would take
        # decades to restore it.
        step = np.linalg.solve((residuals[1:] - residuals[0]).T / 1e-4, -residuals[0])
        point *= 1 + step / max(1, step.max() / 2, -step.min() / 0.7)
    raise _out_of_reach()
