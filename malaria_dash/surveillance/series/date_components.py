"""Periods written over several columns: a year in one, and its month, week or quarter in another."""

import re
from dataclasses import replace

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import Cell, forward_filled, normalised
from malaria_dash.surveillance.month_names import ETHIOPIAN_NAMES, month_number
from malaria_dash.surveillance.number_parsing import is_missing
from malaria_dash.surveillance.series.calendars import calendar_of_month
from malaria_dash.surveillance.series.choices import Choices
from malaria_dash.surveillance.series.date_parsing import financial_year, parse_date, year_among_words
from malaria_dash.surveillance.series.financial_years import SAYS_FINANCIAL, calendar_years, start_question
from malaria_dash.surveillance.vocabulary import OF_VALUES, OF_YEARS, sums_up, words

_COMPONENTS = {
    "year": OF_YEARS.pattern,
    "month": r"(month|mon|mois|mes)",
    "week": r"(iso ?|epi ?|epidemiological )?(week|wk|semaine|semana|se)( epi\w*)?",
    "quarter": r"(quarter|qtr|trimestre)",
    "half": r"(half|half year|semester|semestre)",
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
    if month_number(cell) or re.fullmatch(r"m(0?[1-9]|1[0-2])", words(cell)):
        return "month"
    if re.fullmatch(r"(w|wk|week|semaine|semana) ?\d{1,2}", words(cell)):
        return "week"
    return "quarter" if re.fullmatch(r"(q|qtr|quarter|trimestre) ?[1-4]", words(cell)) else ""


def is_year(cell: Cell) -> bool:
    """A calendar or financial year, or the first months of one."""
    parsed = parse_date(cell)
    is_part = parsed and parsed.kind == "span" and re.match(r"\d{4}[ (]", str(cell))
    return bool(is_part or financial_year(cell) or (parsed and parsed.kind in ("year", "fiscal")))


def year_and_component(cell: Cell) -> tuple[str, str] | None:
    """The parts of “2017-18 Apr” or “Q1 2019/20”, whose dates depend on the rest of the column."""
    if not isinstance(cell, str) or " " not in cell:
        return None
    year = r"(?:FY ?)?\d{4}(?: ?[/–-] ?\d{2,4})?"
    if (match := re.fullmatch(rf"({year}) (.+)", cell, re.I)) and component_named_by(match[2]):
        return (match[1], match[2]) if is_year(match[1]) else None
    match = re.fullmatch(rf"(.+?) ({year})", cell, re.I)
    if match and component_named_by(match[1]) and is_year(match[2]) and not match[2].isdigit():
        return match[2], match[1]
    return None


def _whole(cell: Cell) -> str:
    return re.sub(r"[.,]0+$", "", normalised(cell))


def _number(cell: Cell) -> int | None:
    digits = re.fullmatch(r"(?:[a-z]{1,9} ?)?([0-9]{1,9})", _whole(cell))
    return month_number(cell) or (int(digits[1]) if digits else None)


def _year(cell: Cell) -> str:
    parsed = parse_date(cell)
    is_part = parsed and parsed.kind == "span" and is_year(cell)
    return str(parsed.year) if parsed and is_part else _whole(cell)


def _is_no_year(cell: Cell) -> bool:
    return sums_up(cell) or not (is_missing(cell) or re.search(r"\d{4}", normalised(cell)))


def join_components(
    component: str, heading: str, columns: list[list[Cell]], choices: Choices, notes: list[str]
) -> list[Cell]:
    """A cell that `parse_date` can read, for each row of a year, a component and perhaps a day."""
    filled = forward_filled(columns[0])
    year_of = {cell: year_among_words(cell) or _year(cell) for cell in set(filled)}
    number_of = {cell: _number(cell) for cell in set(columns[1])}
    years, numbers = [year_of[cell] for cell in filled], [number_of[cell] for cell in columns[1]]
    if any(
        own == "" and year and number for own, year, number in zip(columns[0], years, numbers, strict=True)
    ):
        notes.append("An empty year was read as the year above it.")
    ethiopian = any(calendar_of_month(cell) == "Ethiopian" for cell in number_of)
    if component == "week" and SAYS_FINANCIAL.search(words(heading)) and choices.year_label != "calendar":
        raise InputError(
            f"{quoted(heading)} seems to hold financial years. Give each week its calendar year."
        )
    if component == "month":
        said = SAYS_FINANCIAL.search(words(heading)) or any("fy" in normalised(cell) for cell in year_of)
        in_calendar = replace(choices, calendar="ethiopian") if ethiopian else choices
        years = [y.removeprefix("fy") for y in calendar_years(years, numbers, bool(said), in_calendar, notes)]
    cells, not_years = list[Cell](), set(filter(_is_no_year, year_of))
    for year, number, own_year, within, *day in zip(years, numbers, *columns, strict=True):
        if own_year in not_years:
            cells.append(own_year)
        elif number is None:
            cells.append(own_year if within == "" and not parse_date(own_year) else within)
        elif day:
            cells.append(f"{year}-{number}-{_whole(day[0])}")
        elif ethiopian and number <= len(ETHIOPIAN_NAMES):
            cells.append(f"{ETHIOPIAN_NAMES[number - 1]} {year}")
        elif financial_year(year):
            cells.append(_financial_quarter(year, component, number, choices))
        else:
            cells.append(f"{year} {component[0]}{number}")
    return cells


def _financial_quarter(year: str, component: str, number: int, choices: Choices) -> str:
    if component != "quarter" or number > 4:
        raise InputError(
            f"{quoted(year)} seems to be a financial year. Give each {component} its calendar year."
        )
    if not choices.first_month:
        raise start_question(year)
    first = 12 * (financial_year(year) or 0) + choices.first_month - 1 + 3 * (number - 1)
    return "/".join(f"{month // 12}-{month % 12 + 1:02}" for month in (first, first + 2))
