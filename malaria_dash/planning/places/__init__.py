"""African countries and their areas, with the season, the share under five and the growth to start from."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from malaria_dash.language import LANGUAGES, current
from malaria_dash.simulation.season import Season
from malaria_dash.simulation.season_fit import season_from_rain


@dataclass(frozen=True, eq=False)
class Nation:
    names: dict[str, str]  # by language
    under_fives: float
    growth: float
    rain: dict[str, tuple[float, ...]]  # for each of its areas, by month. A few countries have none

    @property
    def name(self) -> str:
        return self.names[current()]

    def season(self, area: str = "") -> Season | None:
        """With no area, it is that of the mean of the areas' rain."""
        rain = self.rain[area] if area else np.mean(list(self.rain.values()), axis=0).tolist()
        return season_from_rain(tuple(rain))


def _rows(name: str) -> list[dict[str, str]]:
    lines = (files(__name__) / name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def nations() -> dict[str, Nation]:
    """By their three-letter ISO codes."""
    found = {
        row["iso"]: Nation(
            {code: row[code] for code in LANGUAGES}, float(row["under_fives"]), float(row["growth"]), {}
        )
        for row in _rows("countries.csv")
    }
    for row in _rows("rainfall.csv"):
        iso, area, *months = row.values()
        found[iso].rain[area] = tuple(map(float, months))
    return found
