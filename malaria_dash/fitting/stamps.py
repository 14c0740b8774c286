"""One cell as a point in the calendar, in the many ways that people write one."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from malaria_dash.fitting.cells import Cell, folded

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


class Stamp(NamedTuple):
    """`kind` says what the numbers are. Some kinds are settled only by the rest of their column.

    day: year, month, day · either: year, then day and month in an unknown order · month, week, quarter: year
    and its number · code: a year and a month or a week · year · decimal: a year with a fraction · serial:
    as day, from a spreadsheet's count of days
    """

    kind: str
    year: float
    first: int = 1
    second: int = 1


def month_number(cell: Cell) -> int | None:
    return MONTHS.get(folded(cell).rstrip("."))


def _full_year(digits: str) -> int:
    if len(digits) != 2:
        return int(digits)
    return int(digits) + (2000 if int(digits) <= date.today().year % 100 + 5 else 1900)


@lru_cache(maxsize=20_000)
def read_stamp(cell: Cell) -> Stamp | None:
    text = _WEEKDAY.sub("", _TIME.sub("", folded(cell)))
    if not text.isascii():
        text = re.sub("[‐-―−]", "-", text)
    if len(text) > 40 or text.startswith("-"):
        return None
    found = _from_number(text) if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text) else _from_parts(text)
    return found if found and int(found.year) in YEARS else None


def _from_number(text: str) -> Stamp | None:
    value = float(text.replace(",", "."))
    if match := re.fullmatch(r"(\d\d)\.(\d{4})", text):
        return Stamp("month", int(match[2]), int(match[1])) if int(match[1]) <= 12 else None
    if value < 2101:
        return Stamp("year" if value.is_integer() else "decimal", value)
    if 20_000 <= value < 60_000:
        return Stamp("serial", *(_SPREADSHEET_ZERO + timedelta(int(value))).timetuple()[:3])
    digits = str(int(value)) if value.is_integer() else ""
    if len(digits) == 6 and 1 <= int(digits[4:]) <= 53:
        return Stamp("code", int(digits[:4]), int(digits[4:]))
    if len(digits) == 8 and 1 <= int(digits[4:6]) <= 12 and 1 <= int(digits[6:]) <= 31:
        return Stamp("day", int(digits[:4]), int(digits[4:6]), int(digits[6:]))
    return None


def _from_parts(text: str) -> Stamp | None:
    text = re.sub(r" \[yr\d{4}\]$", "", text)  # the World Bank's DataBank
    words = [word for word in re.findall(r"[a-z]+", text) if word not in _FILLER]
    numbers = re.findall(r"[0-9]+", text)
    years = [n for n in numbers if len(n) == 4]
    others = [int(n) for n in numbers if len(n) <= 2]
    if len(words) > 1 or len(years) > 1 or len(years) + len(others) != len(numbers) or not numbers:
        return None
    if words and words[0] in _UNITS:
        return Stamp(_UNITS[words[0]], int(years[0]), others[0]) if len(years) == len(others) == 1 else None
    if words and words[0] not in MONTHS:
        return None
    if not years:
        if len(numbers[-1]) != 2 or not (words or len(numbers) == 3):
            return None
        years, others = [numbers[-1]], others[:-1]
    year = _full_year(years[0])
    if words:
        return (
            Stamp("day" if others else "month", year, MONTHS[words[0]], *others) if len(others) < 2 else None
        )
    if len(others) == 2:
        return Stamp("day" if len(numbers[0]) == 4 else "either", year, *others)
    if len(others) == 1 and not re.search(r"\d[ ,]\d{4}", text):
        return Stamp("code", year, others[0])
    return Stamp("year", year) if not others else None
