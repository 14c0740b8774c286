"""The yearly curve that scales mosquito numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import i0e

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import SHARE, Range

STRENGTH = Range(0, 5)
MONTH = Range(0.5, 12.5)  # 1 is the middle of January; day 0 is 1 January
RADIANS_PER_DAY = 2 * np.pi / YEAR


@dataclass(frozen=True)
class Season:
    """One or two von Mises bumps, which are positive and have a yearly mean of 1."""

    strength: float
    peaks: tuple[float, ...]
    balance: float = 0.5  # the first of two peaks' share of the year's mosquitoes

    def to_dict(self) -> dict[str, Any]:
        return {"strength": self.strength, "peaks": list(self.peaks), "balance": self.balance}

    @property
    def concentration(self) -> float:
        """Two peaks each get half the width of one, so that they stay apart."""
        return self.strength * len(self.peaks) ** 2

    def bumps(self) -> np.ndarray:
        """A row of height, concentration and peak day for each peak."""
        concentration = self.concentration
        weights = [1.0] if len(self.peaks) == 1 else [self.balance, 1 - self.balance]
        days = [peak_day(month) for month in self.peaks]
        return np.array(
            [[w / i0e(concentration), concentration, day] for w, day in zip(weights, days, strict=True)]
        )


def peak_day(month: float) -> float:
    return (month - 0.5) * YEAR / 12


def within_year(month: Any) -> Any:
    """Any number of months, or an array of them, wrapped into `MONTH`."""
    return (month - 0.5) % 12 + 0.5


def seasonal_factor(bumps: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The curve on `days`, for bumps of shape (..., peaks, 3)."""
    height, concentration, day = (bumps[..., column, None] for column in range(3))
    return (height * np.exp(concentration * (np.cos(RADIANS_PER_DAY * (days - day)) - 1))).sum(axis=-2)


def read_season(season: object) -> Season | None:
    if season is None or isinstance(season, Season):
        return season
    if not isinstance(season, Mapping):
        raise InputError(
            f'season must be like {{"strength": 1, "peaks": [8]}}, not {quoted(season)}.', "season"
        )
    for key in season:
        require_known(key, ("strength", "peaks", "balance"), "season field")
    peaks = season.get("peaks")
    peaks = peaks.tolist() if isinstance(peaks, np.ndarray) else peaks
    if isinstance(peaks, str) or not isinstance(peaks, Sequence) or len(peaks) not in (1, 2):
        raise InputError(
            f"The season's peaks must be a list of one or two months, not {quoted(peaks)}.", "season"
        )
    return Season(
        STRENGTH.check(season.get("strength"), "The season's strength"),
        tuple(MONTH.check(month, "The season's peak month") for month in peaks),
        SHARE.check(season.get("balance", 0.5), "The season's balance"),
    )
