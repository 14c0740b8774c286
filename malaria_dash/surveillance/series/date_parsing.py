"""One cell as a point in the calendar, in the many ways that people write one."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.month_names import ETHIOPIAN_MONTHS, MONTHS
from malaria_dash.surveillance.vocabulary import sums_up

YEARS = range(1850, 2101)
_UNITS = dict.fromkeys(("w", "wk", "week", "ew", "se", "semaine", "semana"), "week")
_WEEK_STARTS = {f"{day}w": n for n, day in enumerate(("mon", "tue", "wed", "thu", "fri", "sat", "sun"), 1)}
_UNITS |= dict.fromkeys(_WEEK_STARTS, "week") | dict.fromkeys(("s", "sem"), "week or half")
_UNITS |= dict.fromkeys(("q", "qtr", "quarter", "t", "trim", "trimestre"), "quarter") | {"m": "month"}
_UNITS |= dict.fromkeys(("h", "half", "semester", "semestre"), "half")
_UNITS |= dict.fromkeys(("biw", "biweek"), "fortnight")
_FILLER = {
    "de",
    "of",
    "st",
    "nd",
    "rd",
    "th",
    "er",
    "o",
    "x",
    "yr",
    "epi",
    *(day[:3] for day in _WEEK_STARTS),
}
_TO = r" ?(?:-+|/|_| to | au? | ate | al ) ?"
_DAY = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?|\d{8}"
_NAMED_DAY = r"\d\d?[ -][a-z]+\.?[ -]\d{4}|[a-z]+\.? \d\d?,? \d{4}"
_END = rf"{_DAY}|{_NAMED_DAY}|\d{{4}}-\d\d"
# DHIS2 shows a week as “Week 1 - 2018-12-31 - 2019-01-06”.
_RANGE = re.compile(rf"(?:[a-z -]+\d\d?(?: \d{{4}})?:? (?:- )?|du |de |from )?\(?({_END}){_TO}({_END})\)?")
_ENDING = re.compile(r"(?:(week|quarter|year)[ _]?end(?:ing|ed)?|w/e|w\.e\.?)[:_ ]+(?:on )?(.+)")
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(
    r"^((mon|tues|wednes|thurs|fri|satur|sun)day|(lun|mar|mercre|jeu|vendre|same)di|dimanche),? "
)
_SPREADSHEET_ZERO = date(1899, 12, 30)


class ParsedDate(NamedTuple):
    """`kind` says what the numbers are. Some kinds are settled only by the rest of their column.

    day, serial     year, month and day; `serial` from a spreadsheet's count of days
    either          year, then day and month in an unknown order
    month, quarter  year and its number, as for `half` and `fortnight`; `short` is a month written as 01/23
    week            year, its number and the weekday that it starts on; 2023S1 is a `week or half`
    code            year, and a month or a week
    span            year, the first month and how many; `ethiopian` is one named in that calendar
    month or year   2015July, which is a month, or DHIS2's year from it
    year, decimal   a year, or one with a fraction; `financial` runs into the next, and `fiscal` is FY2019
    range           from the first of `ends` to the second, or the week that ends on the only one
    """

    kind: str
    year: float
    first: int = 1
    second: int = 1
    ends: tuple["ParsedDate", ...] = ()


def _full_year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return int(digits) + (2000 if int(digits) <= date.today().year % 100 + 5 else 1900)


@lru_cache(maxsize=20_000)
def parse_date(cell: Cell) -> ParsedDate | None:
    text = _WEEKDAY.sub("", _TIME.sub("", normalised(cell)))
    if not text.isascii():
        text = re.sub("[‐-―−]", "-", text)
    if len(text) > 60 or text.startswith("-"):
        return None
    if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        found = _from_number(text)
    else:
        found = (
            _from_dhis2_code(text)
            or _from_ending(text)
            or _from_days(text)
            or _from_range(text)
            or _from_words_and_numbers(text)
        )
    if not (found and int(found.year) in YEARS):
        return None
    if found.kind == "day" and is_midnight_further_east(cell):
        with suppress(ValueError):
            return ParsedDate(
                "day", *(date(int(found.year), found.first, found.second) + timedelta(1)).timetuple()[:3]
            )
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


def dhis2_year(year: int, first_month: int) -> int:
    """The year in which a financial year starts. DHIS2 names one from November for the year of its end."""
    return year - (first_month == 11)


def _from_dhis2_code(text: str) -> ParsedDate | None:
    if match := re.fullmatch(r"(\d{4})0([1-6])b", text):
        return ParsedDate("span", int(match[1]), 2 * int(match[2]) - 1, 2)
    if not (match := re.fullmatch(r"(\d{4})(feb|april|july|aug|sep|oct|nov)(s[12]|q[1-4])?", text)):
        return None
    year, first = int(match[1]), MONTHS[match[2]]
    if not match[3]:
        return ParsedDate("month or year", year, first)
    length = 6 if match[3][0] == "s" else 3
    years, month = divmod(first - 1 + length * (int(match[3][1]) - 1), 12)
    return ParsedDate("span", dhis2_year(year, first) + years, month + 1, length)


def months_ending(year: int, month: int, count: int) -> tuple[int, int, int]:
    """The year and month in which `count` months start, and that count."""
    years, first = divmod(month - count, 12)
    return year + years, first + 1, count


def _from_ending(text: str) -> ParsedDate | None:
    """As in “Week ending 8 Jan 2017” or “Year ended June 2019”."""
    if not (match := _ENDING.fullmatch(text)) or not (last := parse_date(match[2])):
        return None
    if count := {"quarter": 3, "year": 12}.get(match[1]):
        is_month = last.kind == "month" or (last.kind == "day" and last.second >= 28)
        return ParsedDate("span", *months_ending(int(last.year), last.first, count)) if is_month else None
    return ParsedDate("range", *last[1:4], (last,)) if last.kind in ("day", "either") else None


def _from_days(text: str) -> ParsedDate | None:
    """A range with both its ends, the first of which may lack what they share, as in 2-8 Jan 2017."""
    if match := _RANGE.fullmatch(text):
        first, last = parse_date(match[1]), parse_date(match[2])
    elif match := re.fullmatch(rf"(?:du )?(\d\d?)( [a-z]+)?{_TO}(\d\d?( [a-z]+) (\d{{4}}))", text):
        first, last = parse_date(f"{match[1]}{match[2] or match[4]} {match[5]}"), parse_date(match[3])
        if first and last and first.first > last.first:
            first = first._replace(year=first.year - 1)
    else:
        return None
    return ParsedDate("range", *first[1:4], (first, last)) if first and last else None


def _from_range(text: str) -> ParsedDate | None:
    """A year that is not the calendar's, or a run of months."""
    text = text.replace(" de ", " ")
    if (start := financial_year(text)) and re.match(r"[a-z]|\d{4}\D+\d{4}", text):
        return ParsedDate("financial", start)
    if match := re.fullmatch(r"fy ?(\d{4})", text):
        return ParsedDate("fiscal", int(match[1]))
    up_to = r"up ?to|to|till|until|through|jusqu['’](?:a|en)|ate|hasta"
    if match := re.fullmatch(rf"(\d{{4}})(?: |\(| \()(?:(?:{up_to}) |([a-z]+){_TO})([a-z]+)\.?\)?", text):
        text = f"{match[2] or 'jan'} {match[1]} - {match[3]} {match[1]}"
    match = re.fullmatch(rf"([^\W\d]+)\.?(?: (\d{{4}}))?{_TO}([^\W\d]+)\.? (\d{{4}})", text)
    for kind, names in (("span", MONTHS), ("ethiopian", ETHIOPIAN_MONTHS)):
        if match and match[1] in names and match[3] in names:
            first, last = names[match[1]], min(names[match[3]], 12)
            year = int(match[2] or int(match[4]) - (last < first))
            months = 12 * (int(match[4]) - year) + last - first + 1
            return ParsedDate(kind, year, first, months) if 0 < months <= 12 else None
    return None


def financial_year(cell: Cell) -> int | None:
    """The first year of 2019/20 or 2019-2020. Alone, 2003-04 could as well be a month."""
    match = re.fullmatch(r"(?:fy ?)?(\d{4}) ?[/‐-―-] ?(?:\d\d)?(\d\d)", normalised(cell))
    return int(match[1]) if match and (int(match[1]) + 1) % 100 == int(match[2]) else None


def year_among_words(cell: Cell) -> str:
    """The year of “2019 MIS”, “DHS 2015-16” or “2023*”, if none of the words could narrow it."""
    text = normalised(cell)
    match = re.fullmatch(r"(\D*)(\d{4})([/–-]\d\d(?:\d\d)?)?(\D*)", text) if len(text) < 60 else None
    if not match or int(match[2]) not in YEARS or not (rest := f"{match[1]} {match[4]}".strip()):
        return ""
    narrowed = any(word in MONTHS or word in ETHIOPIAN_MONTHS for word in re.findall(r"\w+", rest))
    is_years = not match[3] or financial_year(match[2] + match[3])
    return match[2] if is_years and not (narrowed or sums_up(rest) or parse_date(cell)) else ""


def _from_words_and_numbers(text: str) -> ParsedDate | None:
    text = re.sub(r" \[yr\d{4}\]$", "", text)  # the World Bank's DataBank
    text = re.sub(r"(?<![a-z])(bi|mon|tue|wed|thu|fri|sat|sun)[ -]?w(eek)?(?![a-z])", r"\1w", text)
    written = re.findall(r"[^\W\d_]+", text)
    words = [word for word in written if word not in _FILLER]
    numbers = re.findall(r"[0-9]+", text)
    if (
        words
        and words[0] in _UNITS
        and len(numbers) == 3
        and len(numbers[-1]) == 4
        and numbers[-1] in numbers[:2]
    ):
        numbers.pop()  # DHIS2 may give the year twice, as in “W5 2021Sun 2021”
    years = [n for n in numbers if len(n) == 4]
    others = [int(n) for n in numbers if len(n) <= 2]
    if len(words) > 1 or len(years) > 1 or len(years) + len(others) != len(numbers) or not numbers:
        return None
    if words and words[0] in _UNITS:
        if not len(years) == len(others) == 1:
            return None
        # Nobody writes a half year as S01.
        kind = "week" if re.search(r"(?<![a-z])s(em)? ?0", text) else _UNITS[words[0]]
        starts = (
            _WEEK_STARTS.get(word) or _WEEK_STARTS.get(f"{word}w") for word in written if kind == "week"
        )
        return ParsedDate(kind, int(years[0]), others[0], next(filter(None, starts), 1))
    if words and words[0] in ETHIOPIAN_MONTHS and years and not others:
        return ParsedDate("ethiopian", int(years[0]), ETHIOPIAN_MONTHS[words[0]])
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
            ParsedDate("day" if others else "month", year, MONTHS[words[0]], others[0] if others else 1)
            if len(others) < 2
            else None
        )
    if len(others) == 2:
        return ParsedDate("day" if len(numbers[0]) == 4 else "either", year, others[0], others[1])
    if len(others) == 1 and not re.search(r"\d[ ,]\d{4}", text):
        return ParsedDate("code", year, others[0])
    return ParsedDate("year", year) if not others else None
