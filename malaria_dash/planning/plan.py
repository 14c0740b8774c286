"""A setting, and a plan for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_
from malaria_dash.numerals import SHARE, Range
from malaria_dash.simulation.season import Season, read_season

MEASURES = {
    "nets": N_("Bed nets"),
    "spraying": N_("Indoor spraying"),
    "larval": N_("Larval control"),
    "treatment": N_("Treatment"),
    "chemoprevention": N_("Seasonal chemoprevention"),
    "vaccination": N_("Vaccination of children"),
}
MOST_YEARS = 15
POPULATION, PREVALENCE, YEARS = Range(1, 1e10), Range(0.01, 0.7), Range(1, MOST_YEARS)
WHO_BANDS = {
    0.35: N_("high transmission"),
    0.1: N_("moderate transmission"),
    0.01: N_("low transmission"),
    0: N_("very low transmission"),
}


def whole_years(value: object, name: str) -> int:
    years = YEARS.check(value, name)
    if not years.is_integer():
        raise InputError(f"{name} must be a whole number of years, not {quoted(value)}.", name)
    return int(years)


@dataclass(frozen=True)
class Plan:
    """The coverage, from 0 to 1, that each measure is raised to. What is already in place stays.

    `periods` gives a measure's first and last year, as in `{"spraying": (1, 3)}`. By default it runs
    throughout.
    """

    nets: float = 0.0
    spraying: float = 0.0
    larval: float = 0.0
    treatment: float = 0.0
    chemoprevention: float = 0.0
    vaccination: float = 0.0
    periods: Mapping[str, tuple[int, int]] = field(default_factory=dict, hash=False)
    name: str = ""

    def __post_init__(self) -> None:
        for measure in MEASURES:
            object.__setattr__(self, measure, SHARE.check(getattr(self, measure), measure))
        if not isinstance(self.periods, Mapping):
            raise InputError(f"periods must map measures to years, not be {quoted(self.periods)}.", "periods")
        periods = {
            require_known(m, MEASURES, "measure"): _read_period(m, span) for m, span in self.periods.items()
        }
        object.__setattr__(self, "periods", periods)

    @property
    def coverages(self) -> list[float]:
        return [getattr(self, measure) for measure in MEASURES]

    def period(self, measure: str) -> tuple[int, int]:
        return self.periods.get(measure, (1, MOST_YEARS))


def _read_period(measure: str, span: object) -> tuple[int, int]:
    if not isinstance(span, Sequence) or len(span) != 2:
        raise InputError(
            f"The period of {measure} must be its first and last year, not {quoted(span)}.", measure
        )
    first, last = (whole_years(year, f"A year of {measure}") for year in span)
    if first > last:
        raise InputError(f"{measure} cannot stop in year {last}, before it starts in year {first}.", measure)
    return first, last


@dataclass(frozen=True)
class Setting:
    """`prevalence` is under-fives' yearly mean, with the measures `in_place`. `season` is a Scenario's."""

    population: float = 100_000
    prevalence: float = 0.3
    season: Any = None
    in_place: Plan = field(default_factory=Plan)
    resistant_share: float = 0.0

    def __post_init__(self) -> None:
        for name, valid in (
            ("population", POPULATION),
            ("prevalence", PREVALENCE),
            ("resistant_share", SHARE),
        ):
            object.__setattr__(self, name, valid.check(getattr(self, name), name))
        object.__setattr__(self, "season", read_season(self.season))
        if not isinstance(self.in_place, Plan):
            raise InputError(f"in_place must be a Plan, not {quoted(self.in_place)}.", "in_place")

    @property
    def seasons(self) -> list[Season]:
        return [self.season] if self.season else []


def who_band(prevalence: float) -> str:
    return next(band for least, band in WHO_BANDS.items() if prevalence >= least)
