"""The season that best follows a year's rain, month by month."""

from functools import cache

import numpy as np
from scipy.optimize import least_squares

from malaria_dash.models.types import YEAR
from malaria_dash.simulation.season import STRENGTH, Season, seasonal_factor, within_year

_DAYS_A_MONTH = 6  # at which the curve is taken, for a month's mean
_DAYS = (np.arange(12 * _DAYS_A_MONTH) + 0.5) * YEAR / (12 * _DAYS_A_MONTH)
# The rain has two seasons if its lesser peak is at least the first of these shares of the greater, and it
# falls to the second share of that peak in between. Both are our own choices.
_LEAST_SECOND_PEAK, _DIP = 0.4, 0.75
_LEAST_BALANCE = 0.15


@cache
def season_from_rain(rain: tuple[float, ...]) -> Season | None:
    """Mosquitoes are taken to breed in proportion to the rain. It is None where the rain is even."""
    shares = np.array(rain) / np.mean(rain)
    wettest = int(np.argmax(shares))
    season = _fitted(shares, [1, wettest + 1])
    if (second := _months_to_second_peak(np.roll(shares, -wettest))) is not None:
        season = _fitted(shares, [0.6, wettest + 1, wettest + 1 + second, 0.5])
    peaks = tuple(round(float(within_year(peak)), 1) for peak in season.peaks)
    strength = round(season.strength, 2)
    return Season(strength, peaks, round(season.balance, 2)) if strength else None


def _months_to_second_peak(rain: np.ndarray) -> int | None:
    """`rain` begins with the wettest month."""
    peaks = [
        month
        for month in range(2, 11)
        if rain[month] >= _LEAST_SECOND_PEAK * rain[0]
        and max(rain[1:month].min(), rain[month + 1 :].min()) <= _DIP * rain[month]
    ]
    return max(peaks, key=lambda month: rain[month], default=None)


def _fitted(shares: np.ndarray, guess: list[float]) -> Season:
    """`guess` is a strength, one or two peaks, and with two peaks their balance."""

    def season(values: np.ndarray) -> Season:
        strength, *rest = values.tolist()
        return Season(strength, tuple(rest[:2]), *rest[2:])

    def errors(values: np.ndarray) -> np.ndarray:
        return seasonal_factor(season(values).bumps(), _DAYS).reshape(12, -1).mean(axis=1) - shares

    low, high = [0, -np.inf, -np.inf, _LEAST_BALANCE], [STRENGTH.high, np.inf, np.inf, 1 - _LEAST_BALANCE]
    fit = least_squares(errors, guess, bounds=(low[: len(guess)], high[: len(guess)]))
    return season(fit.x)
