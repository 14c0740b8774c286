"""A plan: how far each measure is taken, how it is run, and in which years."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.measures.catalogue import CARE, INTERVALS, MEASURES, OPTIONS, RELEASED_FIELDS
from malaria_dash.measures.delivery import Campaign
from malaria_dash.measures.option import Option
from malaria_dash.numerals import SHARE, Range

MOST_YEARS = 15
YEARS = Range(1, MOST_YEARS)
NEVER = None  # as the last year of a measure that does not stop
_NEVER_AS_RELEASED = 15  # the first release had no other way to say so, and this keeps its meaning


class Period(NamedTuple):
    first: int = 1
    last: int | None = NEVER

    def holds(self, year: int) -> bool:
        return self.first <= year and (self.last is NEVER or year <= self.last)


THROUGHOUT = Period()


def whole_years(value: object, name: str) -> int:
    years = YEARS.check(value, name)
    if not years.is_integer():
        raise InputError(f"{name} must be a whole number of years, not {quoted(value)}.", name)
    return int(years)


def true_or_false(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, not {quoted(value)}.", name)
    return bool(value)


def _with_declared_fields(cls: Any) -> Any:
    """Make a frozen dataclass, with a field for each declared measure and option."""
    fields: dict[str, tuple[Any, dict[str, Any]]] = {
        **{name: (float | Sequence[float], {"default": 0.0}) for name in MEASURES},
        **{
            name: (option.value_type | Sequence | None, {"default": None}) for name, option in OPTIONS.items()
        },
        "periods": (Mapping[str, tuple[int, int | None]], {"default_factory": dict, "hash": False}),
        "name": (str, {"default": ""}),
        "replaces": (bool, {"default": False}),
    }
    if len(fields) < len(MEASURES) + len(OPTIONS) + 3:
        raise ValueError("A measure or an option has the name of another field of Plan.")
    in_order = dict.fromkeys([*RELEASED_FIELDS, *fields])
    cls.__annotations__ = {name: fields[name][0] for name in in_order}
    for name in in_order:
        setattr(cls, name, field(**fields[name][1], kw_only=name not in RELEASED_FIELDS))
    return dataclass(frozen=True)(cls)


@_with_declared_fields
class Plan:
    """The coverage, from 0 to 1, that each measure is raised to. What is already in place stays.

    A list of coverages, one for each year, is exact: it ignores what is in place. After its end, the last
    value holds. In a list for nets, each value above zero is a campaign.

    `periods` gives a measure's first and last year, as in `{"spraying": (1, 3)}`. If the last is None, the
    measure never stops. An option that is left as None, such as the type of net, is the one in place. It too
    can be a list by year. A plan that `replaces` what is in place is the whole programme: what it leaves out,
    stops.
    """

    if TYPE_CHECKING:  # a type checker cannot see fields that are added on import
        __dataclass_fields__: ClassVar[dict[str, Any]]
        periods: Mapping[str, tuple[int, int | None]]
        name: str
        replaces: bool

        def __init__(self, *values: Any, **named: Any) -> None: ...

        def __getattr__(self, name: str) -> Any: ...

    def __post_init__(self) -> None:
        given = vars(self)
        for measure in MEASURES:
            given[measure] = _checked_coverage(given[measure], measure)
        for name, option in OPTIONS.items():
            given[name] = _checked_option(given[name], option)
        given["periods"] = _checked_periods(self.periods)
        for measure in filter(self.is_by_year, self.periods):
            raise InputError(
                f"{measure} has a coverage for each year, so it cannot have a period too.", measure
            )
        given["replaces"] = true_or_false(self.replaces, "replaces")

    @property
    def by_measure(self) -> dict[str, float]:
        return {measure: getattr(self, measure) for measure in MEASURES}

    @property
    def options(self) -> dict[str, Any]:
        """Each option's value, or its default. This is for the measures in place; a plan needs the next."""
        return {name: self.by_year(name)[-1] or option.default for name, option in OPTIONS.items()}

    def options_over(self, in_place: "Plan") -> dict[str, Any]:
        """The value of each option, or else the one in place. Of a list, it is the last."""
        return {name: self.by_year(name)[-1] or now for name, now in in_place.options.items()}

    def is_by_year(self, measure: str) -> bool:
        return isinstance(getattr(self, measure), tuple)

    def by_year(self, measure: str) -> tuple[Any, ...]:
        """The coverage, or an option, as a list. That has one value if it does not change."""
        return getattr(self, measure) if self.is_by_year(measure) else (getattr(self, measure),)

    def highest(self, measure: str) -> float:
        """Its coverage in the year in which it has the most."""
        return max(self.by_year(measure))

    def years_of(self, measure: str) -> Period:
        if measure not in self.periods:
            return THROUGHOUT
        first, last = self.periods[measure]
        return Period(first, NEVER if last == _NEVER_AS_RELEASED else last)

    def asks_for(self, measure: str) -> bool:
        """A plan that names a net type but no coverage switches today's nets to that type, and so on."""
        if getattr(self, measure):
            return True
        return not self.replaces and any(getattr(self, option.name) for option in MEASURES[measure].options)

    @property
    def stops(self) -> bool:
        """Whether a measure that it asks for has a last year."""
        if any(self.asks_for(measure) and self.years_of(measure).last for measure in self.periods):
            return True
        return any(self._list_stops(measure) for measure in MEASURES)

    def _list_stops(self, measure: str) -> bool:
        """Campaigns go on after their list, whatever its last value."""
        coverages = self.by_year(measure)
        return any(coverages) and not coverages[-1] and not isinstance(MEASURES[measure].delivery, Campaign)

    def with_(self, changes: Mapping[str, Any]) -> "Plan":
        """A changed copy, whose values are not checked.

        A search makes thousands, and checks would slow it.
        """
        changed = object.__new__(Plan)
        vars(changed).update(vars(self) | dict(changes))
        return changed

    def without(self, measures: Collection[str]) -> "Plan":
        """The plan without these measures, and without the options that only they use."""
        others = [MEASURES[name] for name in MEASURES if name not in measures and getattr(self, name)]
        shared = {option.name for measure in others for option in measure.options}
        options = {option.name for name in measures for option in MEASURES[name].options} - shared
        return self.with_(dict.fromkeys(measures, 0.0) | dict.fromkeys(options))

    @property
    def running(self) -> "Plan":
        """The plan without the options of measures that have no coverage."""
        return self.without([measure for measure in MEASURES if not getattr(self, measure)])

    def within(self, years: int) -> "Plan":
        """The plan without whatever starts after so many years."""
        lists = {name: getattr(self, name)[:years] for name in filter(self.is_by_year, (*MEASURES, *OPTIONS))}
        return self.with_(lists).without([name for name in self.periods if self.years_of(name).first > years])

    def kept_up(self) -> "Plan":
        """The plan with no measure ever stopping."""
        lists = {m: tuple(np.trim_zeros(self.by_year(m), "b")) for m in MEASURES if self._list_stops(m)}
        periods = {measure: (first, NEVER) for measure, (first, _last) in self.periods.items()}
        return self.with_(lists | {"periods": periods})

    # The first release had these three, so programs may use them.

    @property
    def coverages(self) -> list[float]:
        return [getattr(self, name) for name in RELEASED_FIELDS if name in MEASURES]

    @property
    def kinds(self) -> dict[str, str]:
        return {name: value for name, value in self.options.items() if name in RELEASED_FIELDS}

    def period(self, measure: str) -> tuple[int, int]:
        first, last = self.years_of(measure)
        return first, last or _NEVER_AS_RELEASED


def treated_share(plan: Plan) -> float:
    """The share of cases that a whole programme treats, in the year in which it treats the fewest."""
    return 1 - math.prod(1 - min(plan.by_year(name)) for name in CARE)


def require_plan(plan: object, name: str = "plan") -> None:
    if not isinstance(plan, Plan):
        raise InputError(f"{name} must be a Plan, not {quoted(plan)}.", name)


def _is_list(given: Any, name: str) -> bool:
    if not isinstance(given, list | tuple) and not getattr(given, "ndim", 0):
        return False
    if not 1 <= len(given) <= MOST_YEARS:
        raise InputError(f"A list for {name} takes 1 to {MOST_YEARS} years, not {len(given)}.", name)
    return True


def _checked_coverage(given: Any, measure: str) -> float | tuple[float, ...]:
    if _is_list(given, measure):
        return tuple(SHARE.check(coverage, measure) for coverage in given)
    return SHARE.check(given, measure)


def _checked_option(given: Any, option: Option) -> Any:
    if not _is_list(given, option.name):
        return None if given is None else option.check(given)
    if option.name in INTERVALS:
        message = f"{option.name} must be one number. List the campaigns by year in {INTERVALS[option.name]}."
        raise InputError(message, option.name)
    return tuple(None if value is None else option.check(value) for value in given)


def _checked_periods(periods: object) -> dict[str, tuple[int, int | None]]:
    if not isinstance(periods, Mapping):
        raise InputError(f"periods must map measures to years, not be {quoted(periods)}.", "periods")
    return {
        require_known(name, MEASURES, "measure"): _checked_period(name, periods[name]) for name in periods
    }


def _checked_period(measure: str, span: object) -> tuple[int, int | None]:
    if not isinstance(span, Sequence) or len(span) != 2:
        raise InputError(
            f"The period of {measure} must be its first and last year, not {quoted(span)}.", measure
        )
    first = whole_years(span[0], f"A year of {measure}")
    last = NEVER if span[1] is NEVER else whole_years(span[1], f"A year of {measure}")
    if last is not NEVER and first > last:
        raise InputError(f"{measure} cannot stop in year {last}, before it starts in year {first}.", measure)
    return first, last
