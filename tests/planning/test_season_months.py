import numpy as np
import pytest

from malaria_dash.simulation.season import read_season, seasonal_factor
from malaria_dash.simulation.season_months import months_of, season_of


def span(first, length):
    return (first - 1) % 12 + 1, (first + length - 2) % 12 + 1


@pytest.mark.parametrize("length", range(2, 11))
def test_one_seasons_months_come_back(length):
    for first in range(1, 13):
        season = season_of([span(first, length)])
        assert read_season(season.to_dict()) == season
        assert months_of(season) == [span(first, length)]


@pytest.mark.parametrize("length", range(2, 6))
def test_two_equally_long_seasons_months_come_back(length):
    for first in range(1, 13):
        spans = [span(first, length), span(first + 6, length)]
        assert months_of(season_of(spans)) == spans


@pytest.mark.parametrize(("first", "length"), [(7, 3), (6, 5), (11, 6), (3, 9)])
def test_a_seasons_months_hold_four_fifths_of_the_breeding(first, length):
    days = 365 / 12 * (first - 1 + length * (np.arange(1000) + 0.5) / 1000)
    breeding = seasonal_factor(season_of([span(first, length)]).bumps(), days)
    assert breeding.mean() * length / 12 == pytest.approx(0.8, abs=0.01)


def test_twelve_months_are_no_season():
    assert season_of([(4, 3)]).strength == 0
