import numpy as np
import pytest

from malaria_dash.planning.places import nations
from malaria_dash.simulation.season import Season, read_season, seasonal_factor
from malaria_dash.simulation.season_fit import season_from_rain


def by_month(season):
    return seasonal_factor(season.bumps(), (np.arange(360) + 0.5) * 365 / 360).reshape(12, 30).mean(axis=1)


@pytest.mark.parametrize("season", [Season(2.5, (8.2,)), Season(1.2, (12.3,)), Season(1, (4.5, 11), 0.6)])
def test_a_season_is_found_again_from_its_own_rain(season):
    found = season_from_rain(tuple(by_month(season)))
    assert [found.strength, *found.peaks, found.balance] == pytest.approx(
        [season.strength, *season.peaks, season.balance], abs=0.02
    )
    assert season_from_rain((5,) * 12) is None


@pytest.mark.parametrize(
    ("iso", "area", "wet", "dry", "peaks"),
    [
        ("MOZ", "Maputo", 1, 7, 1),
        ("AGO", "Luanda", 2, 7, 1),
        ("NGA", "Kano", 8, 1, 1),
        ("UGA", "Kampala", 4, 7, 2),
    ],
)
def test_an_areas_season_is_in_its_rains(iso, area, wet, dry, peaks):
    season = nations()[iso].season(area)
    assert by_month(season)[wet - 1] > 2 * by_month(season)[dry - 1] and len(season.peaks) == peaks


def test_every_area_has_a_valid_season_that_follows_its_rain():
    misplaced = []
    for nation in nations().values():
        for area, rain in nation.rain.items():
            season = read_season(nation.season(area).to_dict())
            misplaced.append(np.abs(by_month(season) / 12 - np.array(rain) / sum(rain)).sum() / 2)
    assert len(misplaced) == 624 and np.median(misplaced) < 0.12 and max(misplaced) < 0.25
