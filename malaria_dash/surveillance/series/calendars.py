"""The Ethiopian calendar as Gregorian dates, and the signs of calendars that are not read."""

import re
from datetime import date, timedelta

from malaria_dash.errors import InputError
from malaria_dash.surveillance.cells import Cell, Row, normalised
from malaria_dash.surveillance.month_names import ETHIOPIAN_MONTHS
from malaria_dash.surveillance.vocabulary import OF_TIME, words

_ETHIOPIAN_EPOCH = 2796  # the ordinal of 1 Meskerem of year 1
SAYS_ETHIOPIAN = re.compile(r"\b(ethiopi(an|c)|e ?c|efy|e f y)\b")
_OTHER_MONTHS = {
    "Nepali": "baisakh baishakh jestha jeth ashadh ashad asar shrawan srawan bhadra ashwin asoj kartik"
    " mangsir poush paush magh falgun phalgun chaitra",
    "Islamic": "muharram mouharram safar rabi jumada rajab shaban ramadan shawwal dhu dhul",
    "Persian": "farvardin ordibehesht khordad mordad shahrivar mehr aban azar dey bahman esfand"
    " hamal sawr jawza saratan asad sunbula mizan aqrab qaws jadi dalw",
    "Coptic": "thout paopi hathor koiak tobi meshir paremhat parmouti pashons paoni epip mesori",
    "Hebrew": "tishrei cheshvan kislev tevet shevat adar nisan iyar sivan tammuz elul",
}
_CALENDAR_OF = {name: calendar for calendar, names in _OTHER_MONTHS.items() for name in names.split()}
_CALENDAR_OF |= dict.fromkeys(ETHIOPIAN_MONTHS, "Ethiopian")
_OTHER_YEARS = {"Islamic or Persian": range(1350, 1500), "Thai Buddhist": range(2500, 2650)}
_SEARCHED = 200  # rows


def ethiopian_day(year: int, month: int, day: int) -> date:
    """Twelve months of 30 days, then Pagume, of five days or in every fourth year six."""
    if not (1 <= month <= 13 and 1 <= day <= (30 if month < 13 else 5 + (year % 4 == 3))):
        raise ValueError("no such Ethiopian date")
    return date.fromordinal(_ETHIOPIAN_EPOCH + 365 * (year - 1) + year // 4 + 30 * (month - 1) + day - 1)


def ethiopian_months(year: int, month: int, count: int = 1) -> tuple[date, date]:
    """Pagume belongs to a whole year, and to any run of months that passes over it."""
    first = ethiopian_day(year, month, 1)
    if month == 13 or (month, count) == (1, 12):
        return first, ethiopian_day(year + 1, 1, 1) - timedelta(1)
    years, last = divmod(month + count - 2, 12)
    return first, ethiopian_day(year + years, last + 1, 30)


def _month_in(cell: Cell) -> str:
    match = re.match(
        r"[\d\W]*([^\W\d_]+)(?:[\d\W]*$|[ -](?:al|ul|i)|.*\d{4}$)", normalised(cell).replace("'", "")
    )
    return match[1] if match and match[1] in _CALENDAR_OF else ""


def calendar_of_month(cell: Cell) -> str:
    """The calendar, if it is not the Gregorian, whose month the cell names."""
    return _CALENDAR_OF.get(_month_in(cell), "")


def other_calendar(name: str, field: str = "") -> InputError:
    return InputError(
        f"The periods seem to be in the {name} calendar. Only Gregorian and Ethiopian ones are read.",
        field,
    )


def refuse_other_calendars(rows: list[Row]) -> None:
    """Only for a sheet in which no period was found, since Ramadan and Asad are also people's names."""
    _refuse_other_months(rows)
    _refuse_other_years(rows)


def _refuse_other_months(rows: list[Row]) -> None:
    texts = {cell for _, cells in rows[:_SEARCHED] for cell in cells if isinstance(cell, str)}
    found = set(map(_month_in, texts))
    for calendar, names in _OTHER_MONTHS.items():
        if len(found.intersection(names.split())) > 2:
            raise other_calendar(calendar)


def _refuse_other_years(rows: list[Row]) -> None:
    for above, (_, header) in enumerate(rows[:12]):
        for column in (i for i, cell in enumerate(header) if OF_TIME.search(words(cell))):
            below = [normalised(c[column]) for _, c in rows[above + 1 : _SEARCHED] if column < len(c)]
            years = [int(match[0]) for text in below if (match := re.search("[0-9]{4}", text))]
            for calendar, span in _OTHER_YEARS.items():
                if years and all(year in span for year in years):
                    raise other_calendar(calendar)
