"""Periods written over several columns: a year in one, and its month, week or quarter in another."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import Cell, forward_filled, normalised
from malaria_dash.surveillance.date_parsing import financial_year, month_number, parse_date
from malaria_dash.surveillance.vocabulary import OF_VALUES, words

_COMPONENTS = {
    "year": r"(iso |epi ?)?(year|yr|annee|an|ano|anio)",
    "month": r"(month|mon|mois|mes)",
    "week": r"(iso ?|epi ?|epidemiological )?(week|wk|semaine|semana|se)( epi\w*)?",
    "quarter": r"(quarter|qtr|trimestre)",
    "day": r"(day|jour|dia)",
}


def component_in_heading(name: str, cells: list[Cell]) -> str:
    """The component that a column holds. A heading that only mentions one must be borne out by the cells."""
    for component, pattern in _COMPONENTS.items():
        if re.fullmatch(rf"{pattern}s?( (no|num|number|name|of year|2))?", words(name)):
            return component
    for component, most in (("month", 12), ("week", 53), ("quarter", 4)):
        if re.search(rf"\b{_COMPONENTS[component]}\b", words(name)) and not OF_VALUES.search(words(name)):
            numbers = [_number(cell) for cell in cells]
            if sum(0 < (number or 0) <= most for number in numbers) > 0.8 * len(cells):
                return component
    return ""


def component_named_by(cell: Cell) -> str:
    """The component that a cell such as Jan, W9 or Q1 is."""
    if month_number(cell):
        return "month"
    if re.fullmatch(r"(w|wk|week|semaine|semana) ?\d{1,2}", words(cell)):
        return "week"
    return "quarter" if re.fullmatch(r"(q|qtr|quarter|trimestre) ?[1-4]", words(cell)) else ""


def _whole(cell: Cell) -> str:
    return re.sub(r"[.,]0+$", "", normalised(cell))


def _number(cell: Cell) -> int | None:
    digits = re.fullmatch(r"(?:[a-z]{1,9} ?)?([0-9]{1,9})", _whole(cell))
    return month_number(cell) or (int(digits[1]) if digits else None)


def join_components(component: str, columns: list[list[Cell]], notes: list[str]) -> list[Cell]:
    """A cell that `parse_date` can read, for each row of a year, a component and perhaps a day."""
    years = [_whole(year) for year in forward_filled(columns[0])]
    numbers = [_number(cell) for cell in columns[1]]
    if any(
        own == "" and year and number for own, year, number in zip(columns[0], years, numbers, strict=True)
    ):
        notes.append("An empty year was read as the year above it.")
    years = _calendar_years(years, numbers, component, notes)
    cells = list[Cell]()
    for year, number, own_year, within, *day in zip(years, numbers, *columns, strict=True):
        if number is None:
            cells.append(own_year if within == "" and not parse_date(own_year) else within)
        else:
            cells.append(f"{year}-{number}-{_whole(day[0])}" if day else f"{year} {component[0]}{number}")
    return cells


def _calendar_years(
    years: list[str], numbers: list[int | None], component: str, notes: list[str]
) -> list[str]:
    """In a financial year, the months after December belong to the next calendar year."""
    seen: dict[str, Counter[int]] = defaultdict(Counter)
    for year, number in zip(years, numbers, strict=True):
        if number:
            seen[year][number] += 1
    wrapping = [
        (year, next(iter(months)))
        for year, months in seen.items()
        if component == "month"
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
            f"{quoted(example)} seems to be a financial year, and its calendar is unclear. Give each"
            f" {component} its calendar year"
            + (", or write years as 2019/20 with their months in order." if component == "month" else ".")
        )
    first = wrapping[0][1]
    notes.append(f"Years such as {financial[0]} were read as starting in month {first}.")
    return [
        str(start + (number < first)) if number and (start := financial_year(year)) else year
        for year, number in zip(years, numbers, strict=True)
    ]
