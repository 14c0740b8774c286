"""The year that a cell, a heading or a sheet's name gives to a plan."""

import re
from functools import cache

from malaria_dash.language import N_, _, in_every_language
from malaria_dash.planning.calendar import CALENDAR_YEAR
from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.values import year_in
from malaria_dash.surveillance.vocabulary import OF_YEARS, words

EVERY_YEAR = N_("every year")  # in a table with years, the cell of a row that has none
_YEAR = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:[-–/_](\d\d|\d{4}))?(?!\d)")
_LONGEST = 100  # characters of a cell that are searched for a year


def split_year(text: str) -> tuple[int | None, str]:
    """The one year in “Nets 2027” or “FY2027-28”, and the rest of the text. A longer span is no year."""
    found = list(_YEAR.finditer(text))
    if len(found) != 1:
        return None, text
    year, end = int(found[0][1]), found[0][2]
    if year not in CALENDAR_YEAR or (end and int(end) not in (year + 1, (year + 1) % 100)):
        return None, text
    return year, re.sub(r"\(\s*\)", "", _YEAR.sub(" ", text)).strip(" _-–")


def without_year_word(name: str) -> str:
    """What is left of a sheet's name once its year has gone is often only “year” or “Année”."""
    return " ".join(word for word in re.split(r"[\s_]+", name) if not OF_YEARS.fullmatch(words(word))).strip()


def calendar_year(cell: Cell) -> int | None:
    text = normalised(cell)[:_LONGEST]
    if (number := read_number(cell)) and not (number.is_percent or number.is_limit or number.factor):
        # A spreadsheet may write it as it does any other number: 2,027.
        readings = [value for value in (number.point, number.comma) if value and value.is_integer()]
        return next((int(value) for value in readings if value in CALENDAR_YEAR), None)
    is_date = re.fullmatch(r"\d{4}([-/]\d\d?){2}\b.*", text)
    return split_year(text[:4] if is_date else text)[0] if year_in(text) else None


def is_every_year(cell: Cell) -> bool:
    return normalised(cell) in _every_year_words()


@cache
def _every_year_words() -> set[str]:
    return {*map(normalised, in_every_language(lambda: _(EVERY_YEAR)).values())}
