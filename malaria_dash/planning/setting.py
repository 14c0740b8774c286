"""A setting: the place that a plan is for."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden.census import USUAL_UNDER_FIVES
from malaria_dash.burden.feeding import BITES_IN_BED, BITES_ON_PEOPLE
from malaria_dash.burden.site import USUAL_RESISTANCE
from malaria_dash.errors import DoubtfulInputWarning, InputError, quoted
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS, OPTIONS
from malaria_dash.numerals import SHARE, Range, rounded
from malaria_dash.planning.plan import Plan, require_plan, true_or_false, whole_years
from malaria_dash.simulation.season import Season, read_season

PREVALENCE, OWN_COUNT = Range(0.001, 0.7), Range(0, 1e11)
AGE, UNDER_FIVE = Range(0, 120), (0.0, 5.0)
HIGH_INCIDENCE = 450  # cases per 1,000 people a year
# WHO's strata, each with its least prevalence and its least incidence.
WHO_BANDS = {
    N_("high transmission"): (0.35, HIGH_INCIDENCE),
    N_("moderate transmission"): (0.1, 250),
    N_("low transmission"): (0.01, 100),
    N_("very low transmission"): (0, 0),
}
_LEAST_IMPORTED = 1e-9  # a smaller share is taken as none, and one as near to 1 as all


class _Unsaid(float):
    """A default, which can be told from the same number given on purpose."""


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
    "under_fives": Quantity(N_("Share under five"), Range(0.03, 0.35)),
    "growth": Quantity(N_("Population growth a year"), Range(-0.1, 0.1)),
    "imported": Quantity(N_("Share of cases imported"), SHARE),
}
OWN_COUNTS = ("cases", "deaths")  # these may be left out. Nothing can be scaled to zero, so that is the same
# For each person in a year. These are our judgement: the worst-hit districts report one or two cases, and
# about one person in a hundred dies of any cause.
_MOST_BELIEVABLE = {"cases": 3, "deaths": 0.01}


@dataclass(frozen=True)
class Setting:
    """`prevalence` is the yearly mean between `prevalence_ages`, with the measures `in_place`. If it is
    None, the model starts from `cases` instead. `imported` is the share of cases that were caught elsewhere.

    `season` is given as in `Scenario`, such as `{"strength": 2, "peaks": [8]}`.

    `insecticide_resistance` is the share of mosquitoes that survive the pyrethroid bioassay. `cases` and
    `deaths` are the place's own in a year, to scale the model's counts to. They are last year's or, with
    `average_counts`, the mean over the last cycle of nets.

    `under_fives` is their share of the population, and `growth` the population's a year. `next_campaign` is
    the year of the plan in which the next net campaign falls due.
    """

    population: float = 100_000
    prevalence: float | None = _Unsaid(0.3)
    season: Any = None
    in_place: Plan = field(default_factory=Plan)
    resistant_share: float = 0.0
    insecticide_resistance: float = USUAL_RESISTANCE
    bites_on_people: float = BITES_ON_PEOPLE
    bites_in_bed: float = BITES_IN_BED
    cases: float | None = None
    deaths: float | None = None
    under_fives: float = USUAL_UNDER_FIVES
    growth: float = 0.0
    next_campaign: int = 1
    average_counts: bool = False
    prevalence_ages: tuple[float, float] = UNDER_FIVE
    imported: float = 0.0

    def __post_init__(self) -> None:
        given, is_unsaid = vars(self), isinstance(self.prevalence, _Unsaid)
        for name, quantity in QUANTITIES.items():
            if given[name] is not None or name not in ("prevalence", *OWN_COUNTS):
                given[name] = quantity.valid.check(given[name], name)
        self._check_start()
        if refusal := on_impossible_counts(self.cases, self.deaths):
            raise InputError(refusal, "deaths")
        for doubt in self.doubts:
            warnings.warn(doubt, DoubtfulInputWarning, stacklevel=3)
        given["season"] = read_season(self.season)
        given["average_counts"] = true_or_false(self.average_counts, "average_counts")
        require_plan(self.in_place, "in_place")
        for measure in filter(self.in_place.is_by_year, MEASURES):
            raise InputError(
                f"{measure} in place must be one coverage. A list by year goes in a plan.", measure
            )
        for option in filter(self.in_place.is_by_year, OPTIONS):
            raise InputError(f"{option} in place must be one value. A list by year goes in a plan.", option)
        given["next_campaign"] = whole_years(self.next_campaign, "next_campaign")
        if self.next_campaign > self.net_cycle:
            message = _("next_campaign must be from 1 to {}, the years between campaigns, not {}.")
            raise InputError(message.format(self.net_cycle, self.next_campaign), "next_campaign")
        if is_unsaid and self.cases:
            warnings.warn(
                "No prevalence was given, so it is taken as 30%, and cases only scale the counts. Give a"
                " prevalence, or prevalence=None to start from the cases.",
                DoubtfulInputWarning,
                stacklevel=3,
            )

    def _check_start(self) -> None:
        if self.prevalence is None and not self.cases:
            message = f"With prevalence=None, cases must be above zero to start from, not {self.cases}."
            raise InputError(message, "cases")
        if refusal := on_all_imported(self.imported):
            raise InputError(refusal, "imported")
        vars(self)["imported"] = self.imported if self.imported >= _LEAST_IMPORTED else 0.0
        vars(self)["prevalence_ages"] = checked_ages(self.prevalence_ages)

    @property
    def incidence(self) -> float:
        """Its own cases, per 1,000 people a year."""
        return 1000 * (self.cases or 0) / self.population

    @property
    def who_band(self) -> str:
        """By its prevalence, or else by its cases."""
        return next(
            band
            for band, (prevalence, incidence) in WHO_BANDS.items()
            if (self.incidence >= incidence if self.prevalence is None else self.prevalence >= prevalence)
        )

    @property
    def doubts(self) -> list[str]:
        """A sentence for each own count that so many people could hardly have."""
        said = {
            "cases": _("{} cases a year are more than a population of {} could have. Check both."),
            "deaths": _("{} deaths a year are more than a population of {} could have. Check both."),
        }
        return [
            said[name].format(rounded(own), rounded(self.population))
            for name, most in _MOST_BELIEVABLE.items()
            if (own := getattr(self, name) or 0) > most * self.population
        ]

    @property
    def net_cycle(self) -> int:
        """The years from one net campaign in place to the next."""
        return NET_CAMPAIGNS.years_between(self.in_place.options)

    @property
    def counted_years(self) -> int:
        """The last years, of which its own counts are the mean."""
        return self.net_cycle if self.average_counts else 1

    @property
    def is_seasonal(self) -> bool:
        return bool(self.season and self.season.strength)

    @property
    def seasons(self) -> list[Season]:
        return [self.season] if self.season else []


def checked_ages(ages: Any) -> tuple[float, float]:
    """The youngest and the oldest age of a prevalence, from a pair or from a text such as “2-10”."""
    try:
        pair = map(float, re.split(r"[-–]| (?:to|à|a) ", ages)) if isinstance(ages, str) else ages
        youngest, oldest = (AGE.check(age, "age") for age in pair)
        if oldest - youngest >= 0.01:
            return youngest, oldest
    except (TypeError, ValueError):
        pass
    message = _("prevalence_ages must be two ages {}, the younger first, such as 2 and 10, not {}.")
    raise InputError(message.format(AGE, quoted(ages)), "prevalence_ages")


def on_all_imported(imported: float) -> str:
    """Nothing, unless no case is local."""
    if imported <= 1 - _LEAST_IMPORTED:
        return ""
    return _(
        "If every case is imported, nothing shows how well malaria spreads here. Give a share imported below"
        " 100%."
    )


def on_impossible_counts(cases: float | None, deaths: float | None) -> str:
    """Nothing, unless they contradict each other."""
    if cases is None or deaths is None or deaths <= cases:
        return ""
    message = _(
        "Deaths a year cannot outnumber cases a year, but there are {deaths} deaths and {cases} cases."
    )
    return message.format(deaths=rounded(deaths, 6), cases=rounded(cases, 6))


def growth_factors(settings: Sequence[Setting], years: range) -> np.ndarray:
    """Each year's population, against that of the year before the plan. It has a row for each setting."""
    return np.array([[1 + setting.growth] for setting in settings]) ** np.array(years)
