"""The season of mosquito breeding under which the model's cases fall in the same months as a district's."""

from dataclasses import replace

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from malaria_dash.planning.burden_model import monthly_cases
from malaria_dash.planning.model import Situation
from malaria_dash.simulation.season import STRENGTH, Season, within_year
from malaria_dash.simulation.season_fit import season_from_rain

_USUAL_LAG = 1.5  # months from breeding to cases, as a first guess
_WEAKEST = 0.1  # cases that follow a weaker season than this are taken as year-round
_STEP = 0.05  # in months or in strength. Rounds fall on whole days, so a finer one would show only that
_MOST_STEPS = 8


def season_from_cases(situation: Situation, by_month: np.ndarray) -> Season | None:
    """Cases come weeks after breeding and are more spread out, so the season is fitted through the model."""
    seen = season_from_rain(tuple(by_month.tolist()))
    if not seen or seen.strength < _WEAKEST:
        return None

    def season(values: np.ndarray) -> Season:
        strength, *peaks = values.tolist()
        return replace(seen, strength=strength, peaks=tuple(map(within_year, peaks)))

    def errors(values: np.ndarray) -> np.ndarray:
        # Imports make a start several times slower to find, and are left out.
        setting = replace(situation.setting, season=season(values), imported=0)
        cases = monthly_cases(replace(situation, setting=setting))
        return cases / cases.mean() - by_month / by_month.mean()

    free = [np.inf] * len(seen.peaks)
    fit = least_squares(
        errors,
        [seen.strength, *(peak - _USUAL_LAG for peak in seen.peaks)],
        lambda values: approx_fprime(values, errors, _STEP),
        ([0, *np.negative(free)], [STRENGTH.high, *free]),
        xtol=1e-2,
        max_nfev=_MOST_STEPS,
    )
    found = season(fit.x)
    return replace(found, strength=round(found.strength, 2), peaks=tuple(round(p, 1) for p in found.peaks))
