"""A setting: the place that a plan is for."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from malaria_dash.burden.feeding import BITES_IN_BED, BITES_ON_PEOPLE
from malaria_dash.burden.site import USUAL_RESISTANCE
from malaria_dash.language import N_
from malaria_dash.numerals import SHARE, Range
from malaria_dash.planning.plan import Plan, require_plan
from malaria_dash.simulation.season import Season, read_season

PREVALENCE, OWN_COUNT = Range(0.001, 0.7), Range(1e-3, 1e11)
WHO_BANDS = {
    0.35: N_("high transmission"),
    0.1: N_("moderate transmission"),
    0.01: N_("low transmission"),
    0: N_("very low transmission"),
}


class Quantity(NamedTuple):
    label: str
    valid: Range

    @property
    def is_share(self) -> bool:
        return self.valid.high <= 1


# The fields of a setting that are plain numbers. Its checks, its controls and its links all follow this
# table.
QUANTITIES = {
    "population": Quantity(N_("Population"), Range(1, 1e10)),
    "prevalence": Quantity(N_("Prevalence"), PREVALENCE),
    "resistant_share": Quantity(N_("Drug-resistant infections"), SHARE),
    "insecticide_resistance": Quantity(N_("Insecticide resistance"), SHARE),
    "bites_on_people": Quantity(N_("Bites on people, not animals"), SHARE),
    "bites_in_bed": Quantity(N_("Bites on people in bed"), SHARE),
    "cases": Quantity(N_("Cases a year"), OWN_COUNT),
    "deaths": Quantity(N_("Deaths a year"), OWN_COUNT),
}
OWN_COUNTS = ("cases", "deaths")  # these may be left out


@dataclass(frozen=True)
class Setting:
    """`prevalence` is under-fives' yearly mean, with the measures `in_place`. `season` is a Scenario's.

    `insecticide_resistance` is the share of mosquitoes that survive the pyrethroid bioassay. `cases` and
    `deaths` are the place's own in a year, to scale the model's counts to.
    """

    population: float = 100_000
    prevalence: float = 0.3
    season: Any = None
    in_place: Plan = field(default_factory=Plan)
    resistant_share: float = 0.0
    insecticide_resistance: float = USUAL_RESISTANCE
    bites_on_people: float = BITES_ON_PEOPLE
    bites_in_bed: float = BITES_IN_BED
    cases: float | None = None
    deaths: float | None = None

    def __post_init__(self) -> None:
        given = vars(self)
        for name, quantity in QUANTITIES.items():
            if given[name] is not None or name not in OWN_COUNTS:
                given[name] = quantity.valid.check(given[name], name)
        given["season"] = read_season(self.season)
        require_plan(self.in_place, "in_place")

    @property
    def seasons(self) -> list[Season]:
        return [self.season] if self.season else []

    @property
    def is_seasonal(self) -> bool:
        return bool(self.season and self.season.strength)


def who_band(prevalence: float) -> str:
    return next(band for least, band in WHO_BANDS.items() if prevalence >= least)
