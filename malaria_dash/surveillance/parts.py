"""Periods that are written in parts: a year in one column, and its month, week or quarter in another."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import Cell, filled, folded
from malaria_dash.surveillance.stamps import financial_year, month_number, read_stamp
from malaria_dash.surveillance.vocabulary import OF_AMOUNTS, words

_PARTS = {
    "year": r"(iso |epi ?)?(year|yr|annee|an|ano|anio)",
    "month": r"(month|mon|mois|mes)",
    "week": r"(iso ?|epi ?|epidemiological )?(week|wk|semaine|semana|se)( epi\w*)?",
    "quarter": r"(quarter|qtr|trimestre)",
    "day": r"(day|jour|dia)",
}


def part_in_heading(name: str, cells: list[Cell]) -> str:
    """The part that a column holds. A heading that merely mentions one must be borne out by the cells."""
    for part, pattern in _PARTS.items():
        if re.fullmatch(rf"{pattern}s?( (no|num|number|name|of year|2))?", words(name)):
            return part
    for part, most in (("month", 12), ("week", 53), ("quarter", 4)):
        if re.search(rf"\b{_PARTS[part]}\b", words(name)) and not OF_AMOUNTS.search(words(name)):
            numbers = [_number(cell) for cell in cells]
            if sum(0 < (number or 0) <= most for number in numbers) > 0.8 * len(cells):
                return part
    return ""


def part_named_by(cell: Cell) -> str:
    """The part that a cell such as Jan, W9 or Q1 is."""
    if month_number(cell):
        return "month"
    if re.fullmatch(r"(w|wk|week|semaine|semana) ?\d{1,2}", words(cell)):
        return "week"
    return "quarter" if re.fullmatch(r"(q|qtr|quarter|trimestre) ?[1-4]", words(cell)) else ""


def _whole(cell: Cell) -> str:
    return re.sub(r"[.,]0+$", "", folded(cell))


def _number(cell: Cell) -> int | None:
    digits = re.fullmatch(r"(?:[a-z]{1,9} ?)?([0-9]{1,9})", _whole(cell))
    return month_number(cell) or (int(digits[1]) if digits else None)


def joined(part: str, columns: list[list[Cell]], notes: list[str]) -> list[Cell]:
    """A cell that `read_stamp` can read, for each row of a year, a part and perhaps a day."""
    years = [_whole(year) for year in filled(columns[0])]
    numbers = [_number(cell) for cell in columns[1]]
    if any(
        own == "" and year and number for own, year, number in zip(columns[0], years, numbers, strict=True)
    ):
        notes.append("An empty year was read as the year above it.")
    years = _calendar_years(years, numbers, part, notes)
    cells = list[Cell]()
    for year, number, own_year, within, *day in zip(years, numbers, *columns, strict=True):
        if number is None:
            cells.append(own_year if within == "" and not read_stamp(own_year) else within)
        else:
            cells.append(f"{year}-{number}-{_whole(day[0])}" if day else f"{year} {part[0]}{number}")
    return cells


def _calendar_years(years: list[str], numbers: list[int | None], part: str, notes: list[str]) -> list[str]:
    """In a financial year, the months after December belong to the next calendar year."""
    seen: dict[str, Counter[int]] = defaultdict(Counter)
    for year, number in zip(years, numbers, strict=True):
        if number:
            seen[year][number] += 1
    wrapping = [
        (year, next(iter(months)))
        for year, months in seen.items()
        if part == "month"
        and (12, 1) in pairwise(months)
        and months[1] == months[12]
        and all(later == earlier % 12 + 1 for earlier, later in pairwise(months))
    ]
    financial = [year for year in seen if financial_year(year)]
    if not wrapping and not financial:
        return years
    if not (wrapping and financial):
        example = wrapping[0][0] if wrapping else financial[0]
        raise InputError(
            f"{quoted(example)} seems to be a financial year, and its calendar is unclear. Give each {part}"
            " its calendar year"
            + (", or write years as 2019/20 with their months in order." if part == "month" else ".")
        )
    first = wrapping[0][1]
    notes.append(f"Years such as {financial[0]} were read as starting in month {first}.")
    return [
        str(start + (number < first)) if number and (start := financial_year(year)) else year
        for year, number in zip(years, numbers, strict=True)
    ]
