"""A column of parsed dates as periods, each with a first and a last day."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise

from malaria_dash.errors import InputError
from malaria_dash.surveillance.series.calendars import ethiopian_day, ethiopian_months
from malaria_dash.surveillance.series.choices import WEEKDAYS, Choices
from malaria_dash.surveillance.series.date_parsing import ParsedDate, dhis2_year, months_ending
from malaria_dash.surveillance.series.financial_years import start_question, starting_year

Period = tuple[date, date]
_DAYS_IN = {"day": 1, "week": 7, "two-weeks": 14}
_MONTHS_IN = {"month": 1, "two-months": 2, "quarter": 3, "half-year": 6, "year": 12}
_DAY = timedelta(1)


@dataclass(frozen=True)
class Hints:
    """What is known of a column from outside its cells."""

    weeks: bool = False
    ends: bool = False  # each date is the last day of its period
    months_ended: int = 1  # by each month, as under “Quarter ending”
    patients: bool = False  # each date is one person's
    financial: bool = False
    ethiopian: bool = False
    choices: Choices = field(default_factory=Choices)


def whole_months(year: float, month: int, count: int) -> Period:
    after = month - 1 + count
    return date(int(year), month, 1), date(int(year) + after // 12, after % 12 + 1, 1) - _DAY


def _week(year: float, week: int, weekday: int = 1) -> Period:
    """Week 1 is the first with four days in the year, whichever day weeks start on."""
    fourth = date(int(year), 1, 4)
    first = fourth + (7 * (week - 1) - (fourth.isoweekday() - weekday) % 7) * _DAY
    if (first + 3 * _DAY).year != year:
        raise ValueError(f"{year} has no week {week}")
    return first, first + 6 * _DAY


def lacks_iso_week(parsed: ParsedDate) -> bool:
    """Whether it names a 53rd week in a year that has 52 by the ISO calendar."""
    return (
        parsed.kind in ("week", "week or half", "code")
        and parsed[2:4] == (53, 1)
        and date(int(parsed.year), 12, 28).isocalendar().week == 52
    )


def _gaps(days: Iterable[date]) -> list[int]:
    return [(later - earlier).days for earlier, later in pairwise(sorted(set(days)))]


def evenly_spaced(days: Iterable[date], slack: float = 0.0) -> bool:
    """By a day, a week, a month, a quarter or a year, in all but a share `slack` of the gaps."""
    gaps = _gaps(days)
    spacings = ([1], [7], [14], range(28, 32), range(90, 93), [365, 366])
    return bool(gaps) and any(sum(gap not in s for gap in gaps) <= slack * len(gaps) for s in spacings)


def _date(parsed: ParsedDate, day_first: bool, ethiopian: bool) -> date | None:
    month, day = (parsed.second, parsed.first) if day_first and parsed.kind == "either" else parsed[2:4]
    try:
        return (ethiopian_day if ethiopian else date)(int(parsed.year), month, day)
    except ValueError:
        return None


def _day_first(parsed_dates: list[ParsedDate], hints: Hints, notes: list[str]) -> bool:
    order = hints.choices.dates
    unsettled = [parsed for parsed in parsed_dates if parsed.kind == "either"]
    if order or all(parsed.first == parsed.second for parsed in unsettled):
        return order == "day-first"
    by_order = [
        [_date(parsed, day_first, hints.ethiopian) for parsed in unsettled] for day_first in (False, True)
    ]
    invalid = [dates.count(None) for dates in by_order]
    if invalid[0] != invalid[1] or invalid[0]:
        return invalid[1] <= invalid[0]
    even = [evenly_spaced(filter(None, dates)) for dates in by_order]
    if even[0] != even[1] and len(unsettled) > 12:
        notes.append(f"Dates were read {'day' if even[1] else 'month'} first: only that spaces them evenly.")
        return even[1]
    year, first, second = next(s[1:4] for s in unsettled if s.first != s.second)
    raise InputError(
        f"The dates are ambiguous: {first:02}/{second:02}/{year} may have the day or the month first.",
        "dates",
    )


def exact_days(
    parsed_dates: list[ParsedDate], hints: Hints, notes: list[str]
) -> dict[ParsedDate, date | None]:
    """Those that name a day, each with its date if there is such a date."""
    day_first = _day_first(parsed_dates, hints, notes)
    return {
        s: _date(s, day_first, hints.ethiopian) for s in parsed_dates if s.kind in ("day", "either", "serial")
    }


def _period_of_length(day: date, length: str, hints: Hints) -> Period:
    """The period that a patient's date falls in, or that a total's date starts or ends."""
    if days := _DAYS_IN.get(length):
        if hints.patients:
            day -= (day.toordinal() - (hints.choices.first_weekday or 1)) % days * _DAY
        elif hints.ends:
            day -= (days - 1) * _DAY
        return day, day + (days - 1) * _DAY
    months = _MONTHS_IN[length]
    if hints.ethiopian:
        runs = ((year, first) for year in (day.year - 8, day.year - 7) for first in range(1, 14, months))
        periods = (ethiopian_months(year, first, months) for year, first in runs)
        return next(period for period in periods if period[0] <= day <= period[1])
    if hints.patients:
        back = (day.month - (hints.choices.first_month or 1)) % months
    else:
        back = months - 1 if hints.ends or (day.day >= 28 and not hints.choices.date_is) else 0
    return whole_months(*_shifted(day, -back), months)


def _periods_of_days(days: set[date], are_ends: bool, notes: list[str]) -> dict[date, Period]:
    """A date stands for as long a period as lies between it and its neighbours."""
    gaps = _gaps(days)
    usual = Counter(gaps).most_common(1)[0][0] if gaps else 0
    indices = sorted(12 * day.year + day.month for day in days)
    months = min((later - earlier for earlier, later in pairwise(indices)), default=0)
    days_of_month = {day.day for day in days}
    in_step = len(days_of_month) == 1 or min(days_of_month, default=0) >= 28
    if months == 1 and (in_step or (28 <= usual <= 31 and any(gap % 28 for gap in gaps))):
        return {day: whole_months(day.year, day.month, 1) for day in days}
    if (months in (3, 6, 12) or (months == 2 and usual < 63 and len(days) > 3)) and in_step:
        if min(days_of_month) >= 28 or are_ends:
            return {day: whole_months(*_shifted(day, 1 - months), months) for day in days}
        return {day: whole_months(day.year, day.month, months) for day in days}
    if usual in (7, 14, 28) and gaps.count(usual) >= len(gaps) / 2:
        notes.append(f"Each date was read as the {'last' if are_ends else 'first'} of {usual} days.")
        ordered = sorted(days, reverse=are_ends)
        # Some calendars cut the year's last week short.
        lengths = [
            min(usual, gap) if gap > usual / 8 else usual for gap in (gaps[::-1] if are_ends else gaps)
        ] + [usual]
        reaches = {day: (length - 1) * _DAY for day, length in zip(ordered, lengths, strict=True)}
        return {day: (day - reach, day) if are_ends else (day, day + reach) for day, reach in reaches.items()}
    if days_of_month == {1, 11, 21} and usual == 10:
        notes.append("Each date was read as the first day of a third of a month.")
        return {
            day: (day, day + 9 * _DAY if day.day < 21 else whole_months(day.year, day.month, 1)[1])
            for day in days
        }
    notes.append("Each date was read as a single day.")
    return {day: (day, day) for day in days}


def _shifted(day: date, months: int) -> tuple[int, int]:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return year, month + 1


def _decimal_years(
    parsed_dates: list[ParsedDate], in_weeks: bool, notes: list[str]
) -> dict[ParsedDate, Period | None]:
    years = sorted({parsed.year for parsed in parsed_dates})
    hundredths = {round(100 * (year % 1), 6) for year in years}
    if (
        in_weeks
        and hundredths <= set(range(1, 54))
        and any(n + 1 in hundredths and n + 2 in hundredths for n in hundredths)
    ):
        codes = {s: ParsedDate("code", int(s.year), round(100 * (s.year % 1))) for s in parsed_dates}
        weeks = to_periods(codes.values(), Hints(weeks=True), notes)
        return {s: weeks[code] for s, code in codes.items()}
    if hundredths <= set(range(1, 13)):
        notes.append("Periods such as 2023.01 were read as a year and a month.")
        return {s: whole_months(s.year, round(100 * (s.year % 1)), 1) for s in parsed_dates}
    gaps = sorted(later - earlier for earlier, later in pairwise(years)) or [1]
    a_year = 1 / gaps[len(gaps) // 2]
    if per_year := next((per_year for per_year in (1, 2, 4, 12) if abs(a_year / per_year - 1) < 0.22), 0):
        # A fraction marks its period's start or middle, and may have been rounded down.
        places = {s: divmod(int(s.year * per_year + 0.25), per_year) for s in parsed_dates}
        return {
            s: whole_months(year, 1 + index * 12 // per_year, 12 // per_year)
            for s, (year, index) in places.items()
        }
    days = {s: date(int(s.year), 1, 1) + round(s.year % 1 * 365.25) * _DAY for s in parsed_dates}
    if 45 < a_year < 60:
        first = min(days.values())
        starts = {
            s: first + 7 * round((s.year - years[0]) * _weeks_a_year(years)) * _DAY for s in parsed_dates
        }
        return {s: (day, day + 6 * _DAY) for s, day in starts.items()}
    period_of_day = _periods_of_days(set(days.values()), False, notes)
    return {s: period_of_day[day] for s, day in days.items()}


def _weeks_a_year(years: list[float]) -> float:
    """52 where the file counts them so, as R's time series often do; otherwise the calendar's."""
    return min(
        (52, 365.25 / 7),
        key=lambda weeks: sum(abs(((year - years[0]) * weeks + 0.5) % 1 - 0.5) for year in years),
    )


def to_periods(
    parsed_dates: Iterable[ParsedDate], hints: Hints, notes: list[str]
) -> dict[ParsedDate, Period | None]:
    """None for a date that is not in the calendar."""
    distinct = list(dict.fromkeys(parsed_dates))
    if hints.ethiopian and any(parsed.kind in ("decimal", "serial") for parsed in distinct):
        raise InputError("Decimal years and a spreadsheet's dates cannot be Ethiopian.", "calendar")
    if any(parsed.kind == "decimal" for parsed in distinct):
        years = [parsed for parsed in distinct if parsed.kind in ("year", "decimal")]
        return dict.fromkeys(distinct) | _decimal_years(years, hints.weeks, notes)
    dated = _dated_periods(distinct, hints, notes) | _ranges(distinct, hints, notes)
    conventions = _conventions(distinct, hints, notes)
    return {
        parsed: dated[parsed] if parsed in dated else _named_period(parsed, conventions, hints)
        for parsed in distinct
    }


def _ranges(
    parsed_dates: list[ParsedDate], hints: Hints, notes: list[str]
) -> dict[ParsedDate, Period | None]:
    ends = list(dict.fromkeys(end for parsed in parsed_dates for end in parsed.ends))
    spans = {end: (day, day) for end, day in exact_days(ends, hints, notes).items() if day}
    for end in ends:
        if end.kind == "code" and 1 <= end.first <= 12:
            spans[end] = (ethiopian_months if hints.ethiopian else whole_months)(int(end.year), end.first, 1)
    found: dict[ParsedDate, Period | None] = {}
    for parsed in (parsed for parsed in parsed_dates if parsed.ends):
        first, last = spans.get(parsed.ends[0]), spans.get(parsed.ends[-1])
        if last and len(parsed.ends) == 1:
            first = (last[0] - 6 * _DAY, last[1])
        found[parsed] = (first[0], last[1]) if first and last and first <= last else None
    return found


def _dated_periods(
    parsed_dates: list[ParsedDate], hints: Hints, notes: list[str]
) -> dict[ParsedDate, Period | None]:
    """The periods of those that name a day."""
    days = exact_days(parsed_dates, hints, notes)
    if not days:
        return {}
    distinct = set(filter(None, days.values()))
    if length := hints.choices.length or _implied_length(distinct, hints):
        periods = {day: _period_of_length(day, length, hints) for day in distinct}
    else:
        periods = _periods_of_days(distinct, hints.ends, notes)
    is_long = any(
        (end - start).days > 31 and d.timetuple().tm_yday > 1 for d, (start, end) in periods.items()
    )
    if hints.choices.tested and is_long and not length:
        notes.append("Each survey was read as made in the month of its date.")
        periods = {day: whole_months(day.year, day.month, 1) for day in periods}
    return {parsed: periods[day] if day else None for parsed, day in days.items()}


def _implied_length(days: set[date], hints: Hints) -> str:
    """Where the spacing of the dates in the Gregorian calendar is no guide."""
    gaps = _gaps(days)
    if hints.ethiopian and min(gaps, default=0) >= 28:
        return next((name for name, months in _MONTHS_IN.items() if min(gaps) <= 31 * months), "year")
    if hints.patients:
        return "month" if all(day.day == 1 for day in days) else "week"
    is_weekly = hints.weeks and all(gap % 7 == 0 for gap in gaps) and set(gaps) not in ({14}, {28})
    return "week" if is_weekly and gaps.count(7) <= len(gaps) / 2 else ""


@dataclass(frozen=True)
class _Conventions:
    """What one cell leaves open, and its whole column decides."""

    kinds: dict[str, str]  # what each open kind is
    first_weekday: int | None


def _conventions(parsed_dates: list[ParsedDate], hints: Hints, notes: list[str]) -> _Conventions:
    def numbers(kind: str) -> list[int]:
        return [parsed.first for parsed in parsed_dates if parsed.kind == kind]

    length, codes = hints.choices.length, numbers("code")
    beyond_months = sum(number > 12 + hints.ethiopian for number in codes) > max(len(codes) / 3, 2)
    in_weeks = length == "week" if length else hints.weeks or beyond_months
    weekday = hints.choices.first_weekday
    if not weekday and any(map(lacks_iso_week, parsed_dates)):
        weekday = WEEKDAYS.index("sunday") + 1
        notes.append(
            "Weeks were read as starting on Sunday, since the ISO calendar lacks one of these weeks 53."
        )
    elif codes and in_weeks and not weekday:
        notes.append("Period codes were read as a year and an ISO week.")
    short = [date(int(parsed.year), parsed.first, 1) for parsed in parsed_dates if parsed.kind == "short"]
    monthly = len({day.month for day in short}) > 1 and evenly_spaced(short, 0.4)
    if monthly:
        notes.append("Periods such as 01/23 were read as a month and a year.")
    # DHIS2 writes half years as 2023S1 and 2023S2, which French readers would take for weeks.
    halves = set(numbers("week or half")) <= {1, 2} and not numbers("week") and not in_weeks
    if halves and numbers("week or half"):
        notes.append("Periods such as 2023S1 were read as half years, not as weeks.")
    firsts = numbers("month or year")
    yearly = len(set(firsts)) == 1 and not numbers("month") and length != "month"
    if yearly:
        ending = " DHIS2 names such a year for the one in which it ends." * (firsts[0] == 11)
        notes.append(f"The periods were read as DHIS2's financial years, from month {firsts[0]}.{ending}")
    kinds = {
        "code": "week" if in_weeks else "month",
        "short": "month" if monthly or length == "month" else "",
        "week or half": "half" if halves else "week",
        "month or year": "dhis2 year" if yearly else "month",
    }
    return _Conventions(kinds, weekday)


def _named_period(parsed: ParsedDate, conventions: _Conventions, hints: Hints) -> Period | None:
    """A week, month, quarter or year, or a run of months."""
    kind = conventions.kinds.get(parsed.kind, parsed.kind)
    if kind in ("week", "fortnight"):
        if hints.ethiopian:
            raise InputError("Weeks numbered in the Ethiopian calendar are not read. Give dates.", "calendar")
        weeks = 1 + (kind == "fortnight")
        with suppress(ValueError):
            first, _ = _week(
                parsed.year, weeks * (parsed.first - 1) + 1, conventions.first_weekday or parsed.second
            )
            return first, first + (7 * weeks - 1) * _DAY
    elif run := _run_of_months(kind, parsed, hints):
        with suppress(ValueError):
            return (ethiopian_months if hints.ethiopian or kind == "ethiopian" else whole_months)(*run)
    return None


def _run_of_months(kind: str, parsed: ParsedDate, hints: Hints) -> tuple[int, int, int] | None:
    """The year, the first month and how many."""
    year, choices = int(parsed.year), hints.choices
    if kind == "month" and hints.months_ended > 1:
        return months_ending(year, parsed.first, hints.months_ended)
    if kind in ("span", "ethiopian", "month"):
        return year, parsed.first, parsed.second
    if kind == "dhis2 year":
        is_overruled = choices.year_label in ("start", "end")
        return (
            starting_year(year, choices) if is_overruled else dhis2_year(year, parsed.first),
            parsed.first,
            12,
        )
    length = {"quarter": 3, "half": 6, "year": 12, "financial": 12, "fiscal": 12}.get(kind)
    if not length or not 1 <= parsed.first <= 12 // length:
        return None
    said_financial = (kind == "fiscal" or hints.financial) and choices.year_label != "calendar"
    if not choices.first_month and (kind == "financial" or said_financial):
        raise start_question(f"{year}/{(year + 1) % 100:02}" if kind == "financial" else str(year))
    first = choices.first_month or 1
    if first > 1 and kind != "financial":
        year = starting_year(year, choices)
    years, month = divmod(first - 1 + (parsed.first - 1) * length, 12)
    return year + years, month + 1, length
