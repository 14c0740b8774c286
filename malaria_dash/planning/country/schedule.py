"""A schedule: what every district gets of every measure in every year."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.measures.catalogue import CAMPAIGNS, INTERVALS, MEASURES, OPTIONS, USERS
from malaria_dash.measures.option import Option
from malaria_dash.measures.programme import Given, Programme
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.programme import given_of
from malaria_dash.planning.setting import Setting

ALL_YEARS = slice(None)
Rows = int | Sequence[int] | np.ndarray  # positions among the districts
_NOTHING = Plan(replaces=True)
_VALUES = {name: [*option.choices, None] for name, option in OPTIONS.items()}  # by position


class Entry(NamedTuple):
    """What one row of a table of plans says. A cell that is empty has no value here."""

    district: int  # its position among the districts
    year: int | None  # of the plan, from 1. It is None in a table that has no years
    values: Mapping[str, Any]  # by `Plan`'s keywords


class Schedule:
    """It begins as carrying on. Each array has a row for each district, and a column for each year."""

    def __init__(self, settings: Sequence[Setting], years: int) -> None:
        self.settings, self.years = settings, range(1, years + 1)
        year = np.array(self.years)
        # A measure's coverage is its level, in the years in which it is due. Only campaigns skip a year.
        self._levels, self._due, self._choices = {}, {}, dict[str, np.ndarray]()
        for name, measure in MEASURES.items():
            self._levels[name] = np.outer([getattr(s.in_place, name) for s in settings], np.ones(years))
            self._due[name] = np.ones((len(settings), years), bool)
            self._choices |= given_of(measure, settings, [Plan()], year).choices
            if name in CAMPAIGNS:
                self._due[name] = given_of(measure, settings, [Plan(**{name: 1})], year).coverage > 0
        self._as_now = copy(self)
        self._copy_arrays()

    def _copy_arrays(self) -> None:
        self._levels, self._due, self._choices = (
            {name: values.copy() for name, values in held.items()}
            for held in (self._levels, self._due, self._choices)
        )

    def copy(self) -> "Schedule":
        other = copy(self)
        other._copy_arrays()
        return other

    def coverage(self, measure: str) -> np.ndarray:
        return self._levels[measure] * self._due[measure]

    def by_year(self, row: int, name: str) -> list[Any]:
        """One district's coverage of a measure, or its value of an option."""
        if name in MEASURES:
            return (self._levels[name][row] * self._due[name][row]).tolist()
        return [_VALUES[name][position] for position in self._choices[name][row].tolist()]

    def as_given(self, row: int, name: str) -> Any:
        """As a plan that replaces what is in place takes it: one value if that serves, or else a list."""
        if name in OPTIONS:
            return _one_or_all(self.by_year(row, name))
        coverages, due = self.by_year(row, name), self._as_now._due[name][row].tolist()
        for level in (self._levels[name][row, 0].item(), max(coverages)):
            if coverages == [level * is_due for is_due in due]:
                return level
        return tuple(coverages)

    def plan(self, row: int) -> Plan:
        """One district's whole programme, to be put in words or opened in the Planner."""
        values = {name: self.as_given(row, name) for name in MEASURES}
        for name, users in USERS.items():
            if any(values[user] for user in users):
                values[name] = self._value_in_use(row, name)
                if isinstance(values[name], tuple):  # so that words can say which campaign has which
                    values |= {
                        user: tuple(self.by_year(row, user))
                        for user in users
                        if user in CAMPAIGNS and values[user]
                    }
        return _NOTHING.with_(values)

    def _value_in_use(self, row: int, option: str) -> Any:
        """An option's value, or a list by year if the measure runs with more than one."""
        values = self.by_year(row, option)
        if option in INTERVALS or len(set(values)) == 1:
            return values[-1]
        in_use = np.any([self.by_year(row, measure) for measure in USERS[option]], axis=0)
        used = list(compress(values, in_use)) or values[-1:]
        # A year in which it does not run takes the latest value used, so that equal plans are written alike.
        return _one_or_all([used[max(times - 1, 0)] for times in np.cumsum(in_use)])

    def differs_in(self, measure: str, other: "Schedule") -> np.ndarray:
        """For each district, whether the measure has another coverage, or is run another way, in any year."""
        coverage = self.coverage(measure)
        differs = coverage != other.coverage(measure)
        for name in (option.name for option in MEASURES[measure].options if option.name not in INTERVALS):
            differs |= (coverage > 0) & (self._choices[name] != other._choices[name])
        return differs.any(axis=1)

    def differs_from(self, other: "Schedule") -> np.ndarray:
        """For each district, whether it gets anything else."""
        return np.any([self.differs_in(measure, other) for measure in MEASURES], axis=0)

    def put(self, rows: Rows, name: str, value: Any, years: slice = ALL_YEARS) -> None:
        """A coverage, or an option's value. Campaigns keep their dates, unless it is their interval."""
        if name in MEASURES:
            self._levels[name][rows, years] = value
            return
        self._choices[name][rows, years] = _VALUES[name].index(value)
        for row in np.atleast_1d(rows).tolist() if name in INTERVALS else ():
            due = self._due[INTERVALS[name]][row, years]
            if due.any():  # the next campaign stays where it is
                due[due.argmax() :] = np.arange(len(due) - due.argmax()) % value == 0

    def start(self, rows: Rows, measure: str, coverage: float, years: slice) -> None:
        """As `put`, but a campaign is held in the first of the years, and the next ones follow from it."""
        self.put(rows, measure, coverage, years)
        for row in np.atleast_1d(rows).tolist() if coverage and measure in CAMPAIGNS else ():
            due = self._due[measure][row, years]
            due[:] = np.arange(len(due)) % self._interval(row, measure) == 0

    def _interval(self, row: int, measure: str) -> int:
        every = CAMPAIGNS[measure].every
        return self.by_year(row, every.name)[-1] if isinstance(every, Option) else every

    def misses_a_campaign(self, row: int, measure: str, after: int) -> bool:
        """Whether another would follow its last campaign within the period, and later than that year."""
        held = list(compress(self.years, self.by_year(row, measure)))
        return bool(held) and after < held[-1] + self._interval(row, measure) <= len(self.years)

    def keep(self, rows: Rows, measure: str, years: slice) -> None:
        """Put a measure back as it is now, with its product and its other options."""
        now = self._as_now
        self._levels[measure][rows, years] = now._levels[measure][rows, years]
        self._due[measure][rows, years] = now._due[measure][rows, years]
        for option in MEASURES[measure].options:
            self._choices[option.name][rows, years] = now._choices[option.name][rows, years]

    def follow(self, entries: Iterable[Entry]) -> None:
        """A table of plans. A value holds until a later row changes it. Dated campaigns are the only ones."""
        campaigns = defaultdict[tuple[str, int], dict[int, float]](dict)
        for row, year, values in sorted(entries, key=lambda entry: entry.year or 0):
            for name, value in values.items():
                if year and name in CAMPAIGNS:
                    campaigns[name, row][year] = value
                else:
                    self.put(row, name, value, slice((year or 1) - 1, None))
        for (name, row), held in campaigns.items():
            self._levels[name][row] = [held.get(year, 0) for year in self.years]
            if any(held.values()):  # otherwise the calendar stays, for a rule to use
                self._due[name][row] = self._levels[name][row] > 0

    def amend(self, entries: Iterable[Entry]) -> None:
        """Each of these changes its own year, and no other."""
        for row, year, values in entries:
            years = slice(year - 1, year) if year else ALL_YEARS
            for name, value in values.items():
                (self.start if name in MEASURES else self.put)(row, name, value, years)

    def _in_use(self, option: str) -> np.ndarray:
        return np.any([self.coverage(measure) > 0 for measure in USERS[option]], axis=0)

    def changes(self) -> list[dict[str, Any]]:
        """For each district, the fields of the `Plan` that gives this. They are empty where it carries on."""
        found: list[dict[str, Any]] = [{} for _setting in self.settings]
        for name in MEASURES:
            coverage = self.coverage(name)
            for row in np.flatnonzero((coverage != self._as_now.coverage(name)).any(axis=1)).tolist():
                found[row][name] = tuple(coverage[row].tolist())
        for name in (name for name in OPTIONS if name not in INTERVALS):
            differs = self._in_use(name) & (self._choices[name] != self._as_now._choices[name])
            for row in np.flatnonzero(differs.any(axis=1)).tolist():
                found[row][name] = self._value_in_use(row, name)
        return found

    def entries(self) -> list[Entry]:
        """A table of plans that gives this schedule. It leaves out the measures that never run anywhere."""
        now = self._as_now
        columns = {
            name: self.coverage(name).tolist()
            for name in MEASURES
            if self.coverage(name).any() or now.coverage(name).any()
        }
        for name, option in OPTIONS.items():
            in_use, choices = self._in_use(name), self._choices[name]
            is_product = any(MEASURES[measure].product is option for measure in USERS[name])
            if name not in INTERVALS and (in_use & (is_product | (choices != now._choices[name]))).any():
                columns[name] = np.array(_VALUES[name], object)[np.where(in_use, choices, -1)].tolist()
        return [
            Entry(
                row, year, {n: v for n, cells in columns.items() if (v := cells[row][year - 1]) is not None}
            )
            for row in range(len(self.settings))
            for year in self.years
        ]

    def programme(self, rows: Sequence[int]) -> Programme:
        """With a plan for each of these districts."""
        given = [
            Given(measure, coverage, {o.name: self._choices[o.name][rows] for o in measure.options})
            for name, measure in MEASURES.items()
            if (coverage := self.coverage(name)[rows]).any()
        ]
        return Programme(given, len(rows), self.years)


def programme_in(row: int, schedules: Sequence[Schedule]) -> Programme:
    """One district's, with a plan for each of these schedules."""
    given = []
    for name, measure in MEASURES.items():
        coverage = np.array([each._levels[name][row] * each._due[name][row] for each in schedules])
        if coverage.any():
            choices = {
                o.name: np.array([s._choices[o.name][row] for s in schedules]) for o in measure.options
            }
            given.append(Given(measure, coverage, choices))
    return Programme(given, len(schedules), schedules[0].years)


def entries_of(row: int, plan: Plan) -> list[Entry]:
    """For a plan that replaces what is in place, and has no periods, such as an allocation's."""
    values = {name: getattr(plan, name) for name in (*MEASURES, *OPTIONS) if getattr(plan, name) is not None}
    lists = {name: values.pop(name) for name in filter(plan.is_by_year, list(values))}
    dated = [Entry(row, year, {name: v}) for name, each in lists.items() for year, v in enumerate(each, 1)]
    return [Entry(row, None, values), *dated]


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(set(values)) == 1 else tuple(values)
