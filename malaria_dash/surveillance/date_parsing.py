"""One cell as a point in the calendar, in the many ways that people write one."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from malaria_dash.surveillance.cells import Cell, normalised

YEARS = range(1850, 2101)
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"
}
_UNITS = dict.fromkeys(("w", "wk", "week", "ew", "sem", "semaine", "semana"), "week")
_WEEK_STARTS = {"wedw": 3, "thuw": 4, "satw": 6, "sunw": 7}  # as DHIS2 writes them
_UNITS |= dict.fromkeys(("s", "se", *_WEEK_STARTS), "week")
_UNITS |= dict.fromkeys(("q", "qtr", "quarter", "t", "trim", "trimestre"), "quarter") | {"m": "month"}
_FILLER = {
    "de",
    "of",
    "st",
    "nd",
    "rd",
    "th",
    "er",
    "x",
    "yr",
    "epi",
    "mon",
    "tue",
    "wed",
    "thu",
    "fri",
    "sat",
    "sun",
}
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(
    r"^((mon|tues|wednes|thurs|fri|satur|sun)day|(lun|mar|mercre|jeu|vendre|same)di|dimanche),? "
)
_SPREADSHEET_ZERO = date(1899, 12, 30)


class ParsedDate(NamedTuple):
    """`kind` says what the numbers are. Some kinds are settled only by the rest of their column.

    day, serial     year, month and day; `serial` from a spreadsheet's count of days
    either          year, then day and month in an unknown order
    month, quarter  year and its number; `short` is a month written as 01/23
    week            year, its number and the weekday that it starts on
    code            year, and a month or a week
    span            year, the first month and how many
    year, decimal   a year, or one with a fraction; `financial` runs into the next
    """

    kind: str
    year: float
    first: int = 1
    second: int = 1


def month_number(cell: Cell) -> int | None:
    return MONTHS.get(normalised(cell).rstrip("."))


def _full_year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return int(digits) + (2000 if int(digits) <= date.today().year % 100 + 5 else 1900)


@lru_cache(maxsize=20_000)
def parse_date(cell: Cell) -> ParsedDate | None:
    text = _WEEKDAY.sub("", _TIME.sub("", normalised(cell)))
    if not text.isascii():
        text = re.sub("[‐-―−]", "-", text)
    text = re.sub(r"^(?:[a-z]+ ?\d+ )?(\d{4}-\d\d-\d\d) (?:-|to) \d{4}-\d\d-\d\d$", r"\1", text)
    if len(text) > 40 or text.startswith("-"):
        return None
    is_number = re.fullmatch(r"[0-9]+([.,][0-9]+)?", text)
    found = _from_number(text) if is_number else _from_range(text) or _from_words_and_numbers(text)
    if not (found and int(found.year) in YEARS):
        return None
    if found.kind == "day" and is_midnight_further_east(cell):
        with suppress(ValueError):
            return ParsedDate("day", *(date(int(found.year), *found[2:]) + timedelta(1)).timetuple()[:3])
    return found


def is_midnight_further_east(cell: Cell) -> bool:
    """Exports write 1 January in Nairobi as 2022-12-31T21:00:00Z."""
    return bool(re.search(r"[t ](1[4-9]|2[0-3]):[03]0:00(\.0+)? ?(z|utc|\+00:?00)$", normalised(cell)))


def _from_number(text: str) -> ParsedDate | None:
    value = float(text.replace(",", "."))
    if match := re.fullmatch(r"(\d\d)\.(\d{4})", text):
        return ParsedDate("month", int(match[2]), int(match[1])) if int(match[1]) <= 12 else None
    if value < 2101:
        return ParsedDate("year" if value.is_integer() else "decimal", value)
    if 20_000 <= value < 60_000:
        return ParsedDate("serial", *(_SPREADSHEET_ZERO + timedelta(int(value))).timetuple()[:3])
    digits = str(int(value)) if value.is_integer() else ""
    if len(digits) == 6 and 1 <= int(digits[4:]) <= 53:
        return ParsedDate("code", int(digits[:4]), int(digits[4:]))
    if len(digits) == 8 and 1 <= int(digits[4:6]) <= 12 and 1 <= int(digits[6:]) <= 31:
        return ParsedDate("day", int(digits[:4]), int(digits[4:6]), int(digits[6:]))
    return None


def _from_range(text: str) -> ParsedDate | None:
    if match := re.fullmatch(r"(?:fy ?)?(\d{4}) ?[/-] ?(\d{4})", text):
        return ParsedDate("financial", int(match[1])) if int(match[2]) == int(match[1]) + 1 else None
    match = re.fullmatch(r"([a-z]+)\.?(?: (\d{4}))? ?(?:-| to | a ) ?([a-z]+)\.? (\d{4})", text)
    if not (match and match[1] in MONTHS and match[3] in MONTHS):
        return None
    first, last = MONTHS[match[1]], MONTHS[match[3]]
    year = int(match[2] or int(match[4]) - (last < first))
    months = 12 * (int(match[4]) - year) + last - first + 1
    return ParsedDate("span", year, first, months) if 0 < months <= 12 else None


def financial_year(cell: Cell) -> int | None:
    """The first year of 2019/20 or 2019-2020. Alone, 2003-04 could as well be a month."""
    match = re.fullmatch(r"(?:fy ?)?(\d{4}) ?[/-] ?(?:\d\d)?(\d\d)", normalised(cell))
    return int(match[1]) if match and (int(match[1]) + 1) % 100 == int(match[2]) else None


def _from_words_and_numbers(text: str) -> ParsedDate | None:
    text = re.sub(r" \[yr\d{4}\]$", "", text)  # the World Bank's DataBank
    words = [word for word in re.findall(r"[a-z]+", text) if word not in _FILLER]
    numbers = re.findall(r"[0-9]+", text)
    years = [n for n in numbers if len(n) == 4]
    others = [int(n) for n in numbers if len(n) <= 2]
    if len(words) > 1 or len(years) > 1 or len(years) + len(others) != len(numbers) or not numbers:
        return None
    if words and words[0] in _UNITS:
        if not len(years) == len(others) == 1:
            return None
        return ParsedDate(_UNITS[words[0]], int(years[0]), others[0], _WEEK_STARTS.get(words[0], 1))
    if words and words[0] not in MONTHS:
        return None
    if match := re.fullmatch(r"(0[1-9]|1[0-2])/([0-9]{2})", text):
        return ParsedDate("short", _full_year(match[2]), int(match[1]))
    if not years:
        if len(numbers[-1]) != 2 or not (words or len(numbers) == 3):
            return None
        years, others = [numbers[-1]], others[:-1]
    year = _full_year(years[0])
    if words:
        return (
            ParsedDate("day" if others else "month", year, MONTHS[words[0]], *others)
            if len(others) < 2
            else None
        )
    if len(others) == 2:
        return ParsedDate("day" if len(numbers[0]) == 4 else "either", year, *others)
    if len(others) == 1 and not re.search(r"\d[ ,]\d{4}", text):
        return ParsedDate("code", year, others[0])
    return ParsedDate("year", year) if not others else None
