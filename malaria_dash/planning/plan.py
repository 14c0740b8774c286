"""A setting, and a plan for it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from malaria_dash.burden.feeding import BITES_IN_BED, BITES_ON_PEOPLE
from malaria_dash.burden.nets import NET_TYPES, USUAL_RESISTANCE
from malaria_dash.burden.vaccines import VACCINES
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
USUAL_KINDS = {"net_type": "pyrethroid", "vaccine": "r21"}
_KIND_OF = {"nets": "net_type", "vaccination": "vaccine"}
MOST_YEARS = 15
OWN_COUNT = Range(1e-3, 1e11)
POPULATION, PREVALENCE, YEARS = Range(1, 1e10), Range(0.001, 0.7), Range(1, MOST_YEARS)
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
    throughout. `net_type` and `vaccine` are by default those in place. A plan that `replaces` what is in
    place is the whole programme: what it leaves out, stops.
    """

    nets: float = 0.0
    spraying: float = 0.0
    larval: float = 0.0
    treatment: float = 0.0
    chemoprevention: float = 0.0
    vaccination: float = 0.0
    periods: Mapping[str, tuple[int, int]] = field(default_factory=dict, hash=False)
    name: str = ""
    net_type: str | None = None
    vaccine: str | None = None
    replaces: bool = False

    def __post_init__(self) -> None:
        for measure in MEASURES:
            object.__setattr__(self, measure, SHARE.check(getattr(self, measure), measure))
        if not isinstance(self.periods, Mapping):
            raise InputError(f"periods must map measures to years, not be {quoted(self.periods)}.", "periods")
        periods = {
            require_known(m, MEASURES, "measure"): _read_period(m, span) for m, span in self.periods.items()
        }
        object.__setattr__(self, "periods", periods)
        for kind, known in (("net_type", NET_TYPES), ("vaccine", VACCINES)):
            if getattr(self, kind) is not None:
                require_known(getattr(self, kind), known, kind)
        if not isinstance(self.replaces, bool | np.bool_):
            raise InputError(f"replaces must be True or False, not {quoted(self.replaces)}.", "replaces")
        object.__setattr__(self, "replaces", bool(self.replaces))

    @property
    def coverages(self) -> list[float]:
        return [getattr(self, measure) for measure in MEASURES]

    @property
    def by_measure(self) -> dict[str, float]:
        return dict(zip(MEASURES, self.coverages, strict=True))

    def period(self, measure: str) -> tuple[int, int]:
        return self.periods.get(measure, (1, MOST_YEARS))

    @property
    def kinds(self) -> dict[str, str]:
        """Of nets and vaccine, for the measures in place."""
        return {kind: getattr(self, kind) or usual for kind, usual in USUAL_KINDS.items()}

    def asks_for(self, measure: str) -> bool:
        """Naming a type is enough: it then goes to the coverage in place."""
        named = measure in _KIND_OF and getattr(self, _KIND_OF[measure]) and not self.replaces
        return bool(getattr(self, measure) or named)

    @property
    def stops(self) -> bool:
        """Whether a measure that it starts has a last year."""
        return any(
            self.asks_for(measure) and last < MOST_YEARS for measure, (_, last) in self.periods.items()
        )

    def with_(self, changes: Mapping[str, Any]) -> "Plan":
        """For values known to be valid. A search makes thousands of plans, and checks would slow it."""
        changed = object.__new__(Plan)
        vars(changed).update(vars(self) | dict(changes))
        return changed

    def without(self, measures: Collection[str]) -> "Plan":
        kinds = [kind for measure, kind in _KIND_OF.items() if measure in measures]
        return self.with_(dict.fromkeys(measures, 0.0) | dict.fromkeys(kinds))

    @property
    def running(self) -> "Plan":
        """Of the measures in place: without the types of those that have no coverage."""
        return self.without([measure for measure in MEASURES if not getattr(self, measure)])

    def within(self, years: int) -> "Plan":
        return self.without([measure for measure, (first, _) in self.periods.items() if first > years])

    def kept_up(self) -> "Plan":
        return replace(
            self, periods={measure: (first, MOST_YEARS) for measure, (first, _) in self.periods.items()}
        )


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
        for name, valid in (
            ("population", POPULATION),
            ("prevalence", PREVALENCE),
            ("resistant_share", SHARE),
            ("insecticide_resistance", SHARE),
            ("bites_on_people", SHARE),
            ("bites_in_bed", SHARE),
            *((name, OWN_COUNT) for name in ("cases", "deaths") if getattr(self, name) is not None),
        ):
            object.__setattr__(self, name, valid.check(getattr(self, name), name))
        object.__setattr__(self, "season", read_season(self.season))
        if not isinstance(self.in_place, Plan):
            raise InputError(f"in_place must be a Plan, not {quoted(self.in_place)}.", "in_place")

    @property
    def seasons(self) -> list[Season]:
        return [self.season] if self.season else []

    @property
    def is_seasonal(self) -> bool:
        return bool(self.season and self.season.strength)


def who_band(prevalence: float) -> str:
    return next(band for least, band in WHO_BANDS.items() if prevalence >= least)
