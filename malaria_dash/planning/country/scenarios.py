"""A country's named scenarios. Each is a table of plans, then rules, then edits to single districts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from malaria_dash.language import N_, _, plural
from malaria_dash.measures.catalogue import CAMPAIGNS, MEASURES
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.rules import Rule, Selector
from malaria_dash.planning.country.schedule import Entry, Schedule

MOST_SCENARIOS = 6
CARRY_ON = N_("Carry on")  # the name of what every scenario is set against


class Reach(NamedTuple):
    """What one rule does."""

    selected: np.ndarray  # positions among the districts
    changed: int  # how many of them get anything else for it


@dataclass(frozen=True, eq=False)
class CountryScenario:
    name: str
    table: Sequence[Entry] = ()
    rules: Sequence[Rule] = ()
    edits: Sequence[Entry] = ()

    def schedule(self, as_now: Schedule, selector: Selector) -> Schedule:
        schedule = self._from_table(as_now)
        for rule in self.rules:
            rule.apply(schedule, selector.rows(rule))
        schedule.amend(self.edits)
        return schedule

    def reaches(self, as_now: Schedule, selector: Selector) -> list[Reach]:
        """For each rule, after those before it."""
        schedule, found = self._from_table(as_now), []
        for rule in self.rules:
            before, rows = schedule.copy(), selector.rows(rule)
            rule.apply(schedule, rows)
            found.append(Reach(rows, int(schedule.differs_from(before).sum())))
        return found

    def on_lapses(self, selector: Selector, calendar: Calendar) -> list[str]:
        """A table's dated campaigns are the only ones, so they stop if the period outlasts the table."""
        end = max((entry.year or 0 for entry in self.table), default=0)
        if end in (0, calendar.years):
            return []
        as_now = Schedule([district.setting for district in selector.districts], calendar.years)
        schedule, said = self.schedule(as_now, selector), []
        for name in CAMPAIGNS:
            dated = {entry.district for entry in self.table if entry.year and entry.values.get(name)}
            if lapsed := sum(schedule.misses_a_campaign(row, name, after=end) for row in dated):
                sentence = plural(
                    "Its table ends in {year}, so “{measure}” misses its next campaign in {count} district."
                    " Add rows or a rule for the later years.",
                    "Its table ends in {year}, so “{measure}” misses its next campaign in {count} districts."
                    " Add rows or a rule for the later years.",
                    lapsed,
                )
                label = _(MEASURES[name].label)
                said.append(sentence.format(year=calendar.year(end), measure=label, count=lapsed))
        return said

    def _from_table(self, as_now: Schedule) -> Schedule:
        schedule = as_now.copy()
        schedule.follow(self.table)
        return schedule
