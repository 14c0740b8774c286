"""A table of plans as entries for one country and period, with what the user must first be asked."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from malaria_dash.collector import collector_paused
from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _, plural, spoken
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.schedule import Entry
from malaria_dash.surveillance.cells import as_text, normalised
from malaria_dash.surveillance.districts.headings import KEYS, MEANINGS
from malaria_dash.surveillance.districts.values import YES
from malaria_dash.surveillance.number_parsing import is_missing
from malaria_dash.surveillance.plans.places import Places, place_label
from malaria_dash.surveillance.plans.questions import LEAVE_OUT, Inquiry, Question, about_row, listed
from malaria_dash.surveillance.plans.reading import RowValues
from malaria_dash.surveillance.plans.table import PlanTable
from malaria_dash.surveillance.plans.values import DECIMALS
from malaria_dash.surveillance.plans.years import calendar_year, is_every_year

__all__ = ["LEAVE_OUT", "MatchedPlans", "Question", "match_plans"]
_MOST_CONTRADICTIONS = 10  # that are asked about one by one. Any others share one question
_FIRST, _LAST, _THROUGHOUT = "first", "last", "throughout"
_NOTHING: Mapping[str, Any] = MappingProxyType({})


@dataclass(frozen=True)
class MatchedPlans:
    entries: list[Entry]  # what is understood so far. They are the whole plan only when it is ready
    questions: list[Question]  # the answered ones too
    notes: list[str]
    yes_measures: list[str]
    years_outside: list[int]  # calendar years
    departures: list[str]  # those of the notes that change what is bought

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def ready(self) -> bool:
        return not self.open_questions

    def require_ready(self) -> None:
        if waiting := self.open_questions:
            others = len(waiting) - 1
            more = plural("The table has {} more fault.", "The table has {} more faults.", others).format(
                others
            )
            raise InputError(f"{waiting[0].text} {more}" if others else waiting[0].text, "plans")


@collector_paused()
def match_plans(
    table: PlanTable,
    districts: Sequence[District],
    calendar: Calendar,
    answers: Mapping[str, str] = _NOTHING,
    when_yes: Mapping[str, float] = _NOTHING,
    codes: Sequence[str] | None = None,
) -> MatchedPlans:
    """`answers` has a choice for a question's key. `codes` are the districts', with "" for none."""
    inquiry = Inquiry(answers)
    planned = _planned_rows(table)
    outside = [year for year in table.years if not 0 <= year - calendar.first_year < calendar.years]
    year_of = _plan_years(table, planned, calendar, inquiry)
    districts_of = Places(table, districts, codes or (), year_of, inquiry).by_row(planned.__contains__)
    # While some districts are in question, their cells are read too, so that every question shows at once.
    is_blocked = any(not question.choices for question in inquiry.questions)
    is_open = any(not question.answer for question in inquiry.questions)
    values = RowValues(table, sorted(year_of if is_open and not is_blocked else districts_of), inquiry).by_row
    given = defaultdict(list)
    for row in sorted(districts_of):
        for district in districts_of[row]:
            own = _with_coverages(values[row], districts[district], when_yes)
            given[district, year_of[row]].append((row, own))
    entries = _without_contradictions(given, table, districts, inquiry)
    with_a_yes = {name for own in values.values() for name, value in own.items() if value == YES}
    notes = [*map(spoken, table.notes), *inquiry.departures, *inquiry.notes]
    if not is_open:
        notes += _on_absent(districts, {entry.district for entry in entries})
    yes_measures = [name for name in MEASURES if name in with_a_yes]
    return MatchedPlans(entries, inquiry.questions, notes, yes_measures, outside, inquiry.departures)


def _planned_rows(table: PlanTable) -> set[int]:
    """Those that have a cell under some measure or option."""
    rows: set[int] = set()
    for column in table.columns:
        if column.meaning not in KEYS and len(rows) < len(table.lines):
            empty = set(filter(is_missing, set(column.cells)))
            rows.update(row for row, cell in enumerate(column.cells) if cell not in empty)
    return rows


def _plan_years(
    table: PlanTable, planned: set[int], calendar: Calendar, inquiry: Inquiry
) -> dict[int, int | None]:
    """The year of the plan, for each row that counts."""
    if all(column.meaning != "year" for column in table.columns):
        return dict.fromkeys(range(len(table.lines)))
    rows_of = defaultdict(list)
    for row, cell in enumerate(table.cells("year")):
        rows_of[cell].append(row)
    found: dict[int, int | None] = {}
    outside = defaultdict[int, list[int]](list)
    for cell, rows in rows_of.items():
        year, filled = calendar_year(cell), [row for row in rows if row in planned]
        if year and 0 <= year - calendar.first_year < calendar.years:
            found |= dict.fromkeys(rows, year - calendar.first_year + 1)
        elif year:
            outside[year] += filled
        elif is_every_year(cell) or not filled:
            found |= dict.fromkeys(rows)
        else:
            found |= _asked_year(table, filled, calendar, inquiry)
    _ask_about_years_outside(table, {year: rows for year, rows in outside.items() if rows}, calendar, inquiry)
    return dict(sorted(found.items()))


def _asked_year(
    table: PlanTable, rows: list[int], calendar: Calendar, inquiry: Inquiry
) -> dict[int, int | None]:
    cell = table.cells("year")[rows[0]]
    fault = _("The year is missing.") if is_missing(cell) else _("{value} is not a year, such as 2025.")
    text = about_row(table.where(rows[0]), fault.format(value=quoted(as_text(cell))), len(rows) - 1)
    numbers = {str(calendar.year(number)): number for number in range(1, calendar.years + 1)}
    choices = {
        _THROUGHOUT: _("It is for every year"),
        **{year: year for year in numbers},
        LEAVE_OUT: _("Leave it out"),
    }
    answer = inquiry.ask("year", normalised(cell), text, choices)
    return {} if answer in ("", LEAVE_OUT) else dict.fromkeys(rows, numbers.get(answer))


def _ask_about_years_outside(
    table: PlanTable, outside: Mapping[int, list[int]], calendar: Calendar, inquiry: Inquiry
) -> None:
    """The answer is for these years alone, so a change of the period cannot drop other rows unasked."""
    if not outside:
        return
    years, rows = sorted(outside), sorted(row for own in outside.values() for row in own)
    fault = _(
        "The period is {first} to {last}, but there are plans for {years}. Change the period, or leave"
        " those rows out."
    )
    fault = fault.format(
        first=calendar.first_year, last=calendar.year(calendar.years), years=listed([*map(str, years)])
    )
    text = about_row(table.where(rows[0]), fault, len(rows) - 1)
    inquiry.ask("years", years, text, {LEAVE_OUT: _("Leave those rows out")})


def _with_coverages(
    values: Mapping[str, Any], district: District, when_yes: Mapping[str, float]
) -> dict[str, Any]:
    """A yes becomes a coverage. One that a file has only rounded becomes exactly what is in place again."""
    found, in_place = dict(values), vars(district.setting.in_place)
    for name, value in values.items():
        if value == YES:
            found[name] = when_yes.get(name, max(MEASURES[name].search.ceiling, in_place[name]))
        elif value and name in MEASURES and abs(value - in_place[name]) < 10**-DECIMALS:
            found[name] = in_place[name]
    return found


def _without_contradictions(
    given: Mapping[tuple[int, int | None], list[tuple[int, dict[str, Any]]]],
    table: PlanTable,
    districts: Sequence[District],
    inquiry: Inquiry,
) -> list[Entry]:
    """Rows for one district and year add up, where they fill different columns or say the same."""
    clashes = {key: clash for key, rows in given.items() if len(rows) > 1 and (clash := _clash(rows))}
    keys, winners = list(clashes), dict[tuple[int, int | None], str]()
    for group in [*([key] for key in keys[:_MOST_CONTRADICTIONS]), keys[_MOST_CONTRADICTIONS:]]:
        if group:
            first, last, keyword = clashes[group[0]]
            district = districts[group[0][0]]
            fault = _("It contradicts {other}: they give {district} different values of “{measure}”.").format(
                other=table.where(first), district=quoted(district.name), measure=_(MEANINGS[keyword])
            )
            rows = [[table.sheets[row], table.lines[row]] for key in group for row in clashes[key][:2]]
            about = [district.name, district.region, group[0][1], rows]
            choices = {_LAST: _("Use the later row"), _FIRST: _("Use the earlier row")}
            answer = inquiry.ask("rows", about, about_row(table.where(last), fault, len(group) - 1), choices)
            winners |= dict.fromkeys(group, answer)
    return [
        Entry(
            *key,
            rows[0][1] if len(rows) == 1 else _merged(rows[::-1] if winners.get(key) == _FIRST else rows),
        )
        for key, rows in given.items()
        if winners.get(key) != ""
    ]


def _clash(rows: list[tuple[int, dict[str, Any]]]) -> tuple[int, int, str] | None:
    """The first two rows that disagree, and about what."""
    seen: dict[str, tuple[int, Any]] = {}
    for row, values in rows:
        for keyword, value in values.items():
            earlier, before = seen.setdefault(keyword, (row, value))
            if before != value:
                return earlier, row, keyword
    return None


def _merged(rows: Iterable[tuple[int, dict[str, Any]]]) -> dict[str, Any]:
    return {keyword: value for _row, values in rows for keyword, value in values.items()}


def _on_absent(districts: Sequence[District], named: set[int]) -> list[str]:
    absent = [quoted(place_label(d.name, d.region)) for i, d in enumerate(districts) if i not in named]
    note = plural(
        "{count} district is not in the table, and carries on as now: {names}.",
        "{count} districts are not in the table, and carry on as now: {names}.",
        len(absent),
    )
    return [note.format(count=len(absent), names=listed(absent))] if absent else []
