"""A file, or a DataFrame, as tables of plans."""

import math
import re
from collections import defaultdict
from difflib import get_close_matches
from numbers import Real

import numpy as np
import pandas as pd

from malaria_dash.collector import collector_paused
from malaria_dash.errors import InputError, quoted
from malaria_dash.language import Wordings, _, in_every_language
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.surveillance.cells import Cell, Sheet, as_text, read_sheets, require_within_size, tidy
from malaria_dash.surveillance.districts.headings import PLACES, heading_words
from malaria_dash.surveillance.districts.totals import is_called_total
from malaria_dash.surveillance.districts.values import YES
from malaria_dash.surveillance.place_names import plain_name
from malaria_dash.surveillance.plans.columns import stated_unit, unit_of
from malaria_dash.surveillance.plans.headings import SCENARIO, read_headings
from malaria_dash.surveillance.plans.own_workbook import is_plan_sheet, only_plan_sheets, without_number
from malaria_dash.surveillance.plans.questions import about_row, listed
from malaria_dash.surveillance.plans.sheets import Part, parts_of
from malaria_dash.surveillance.plans.table import Column, PlanTable, row_name
from malaria_dash.surveillance.plans.years import EVERY_YEAR, calendar_year, split_year, without_year_word
from malaria_dash.surveillance.vocabulary import OF_YEARS

MOST_TABLES = 50  # in one file. A column with more names than this holds no scenarios


@collector_paused()
def read_plans(content: bytes) -> list[PlanTable]:
    """A table for each scenario. One that the file does not name has an empty name."""
    require_within_size(content)
    content, emptied = only_plan_sheets(content)
    sheets = read_sheets(content, percent_signs=True)
    wanted = [name for name in sheets if is_plan_sheet(name)] or list(sheets)
    parts = [part for name in wanted for part in parts_of(name, sheets[name])]
    read = {part.sheet for part in parts}
    unread = [name for name in (*sheets, *emptied) if name not in read]
    _refuse_missing_years(read, [name for name in sheets if name not in read and len(sheets[name].rows) > 1])
    groups = _by_scenario(parts)
    if not groups:
        raise _no_plans(sheets[wanted[0]])
    if len(groups) > MOST_TABLES:
        raise InputError(
            _("The file has more than the limit of {count} scenarios.").format(count=MOST_TABLES)
        )
    return [
        _joined(name if is_named or len(groups) > 1 else "", group, unread)
        for name, is_named, group in groups
    ]


def _no_plans(sheet: Sheet) -> InputError:
    message = _(
        "No plans were found. A table of plans needs a column of districts, a column for at least one"
        " measure, and rows below those headings. This file starts with: {cells}."
    )
    return InputError(message.format(cells=listed([quoted(as_text(cell)) for cell in sheet.rows[0][1]])))


def _family(sheet: str) -> str:
    """What the sheets of one table's years have in common. It is empty for a sheet that has no year."""
    year, rest = split_year(sheet)
    return f"years of {plain_name(without_year_word(rest))}" if year else ""


def _refuse_missing_years(read: set[str], unread: list[str]) -> None:
    """Otherwise the year before would silently go on."""
    families = {*map(_family, read)} - {""}
    for name in (name for name in unread if _family(name) in families):
        message = _(
            "The sheet {sheet} is named like a year's plans, but lacks a column of districts or of measures."
        )
        raise InputError(message.format(sheet=quoted(name)))


def _by_scenario(parts: list[Part]) -> list[tuple[str, bool, list[Part]]]:
    """Each table's name, whether a column gave that, and its parts. Sheets of years make one table."""
    groups: dict[tuple[str, str], tuple[str, bool, list[Part]]] = {}
    for whole in parts:
        whole, stem, family = _dated_by_its_sheet(whole)
        rows = defaultdict(list)
        for row, cell in enumerate(whole.cells(SCENARIO) or [""] * len(whole.lines)):
            rows[as_text(cell).casefold()].append(row)
        for scenario, own in rows.items():
            part = whole.only(own)
            if len(rows) > 1 and len(own) == 1 and part.plans_nothing():
                continue  # a footnote, in the column of scenarios
            name = as_text(whole.cells(SCENARIO)[own[0]]) if scenario else stem
            is_named = bool(scenario) or is_plan_sheet(whole.sheet)
            groups.setdefault((family, scenario), (name, is_named, []))[2].append(part)
    return list(groups.values())


def _dated_by_its_sheet(part: Part) -> tuple[Part, str, str]:
    """With the name that its sheet gives to its table, and what it shares with its other years' sheets."""
    name = without_number(part.sheet)
    if is_plan_sheet(part.sheet) and part.cells(SCENARIO):  # a year there is part of the scenario's name
        return part, name, part.sheet
    year, rest = split_year(part.sheet)
    rest = without_year_word(rest)
    if not year:
        if rest != part.sheet and re.fullmatch(r"\d\d?", rest) and not part.cells("year"):
            message = _("Name the sheet {sheet} for its calendar year, such as 2027.")
            raise InputError(message.format(sheet=quoted(part.sheet)))
        return part, name, part.sheet
    cells = part.cells("year")
    other = next((row for row, cell in enumerate(cells) if cell != "" and calendar_year(cell) != year), None)
    if other is None:
        return part.in_year(year), rest, _family(part.sheet)
    if rest:  # such as “Strategic plan 2027”, with rows for each year from then
        return part, name, part.sheet
    message = _("The year is {year}, which is not the sheet's.").format(year=quoted(as_text(cells[other])))
    raise InputError(about_row(row_name(part.sheet, part.lines[other]), message))


def _joined(name: str, parts: list[Part], unread: list[str]) -> PlanTable:
    """One below the other. A column is empty in the rows of a sheet that lacks it."""
    count = sum(len(part.lines) for part in parts)
    found: dict[tuple[str, str], tuple[str, list[Cell]]] = {}
    start = 0
    for part in parts:
        for heading, meaning, unit, cells in part.columns:
            unit = (unit or stated_unit(heading)) if meaning in MEASURES else ""
            _heading, joined = found.setdefault((meaning, unit), (heading, [""] * count))
            joined[start : start + len(cells)] = cells
        start += len(part.lines)
    names = found.get(("district", ""), ("", [""] * count))[1]
    # A row such as “National” may add up a column of 0 and 1, so it has no say in the unit.
    rows = [row for row in range(count) if not is_called_total(names[row])]
    columns = [
        Column(
            heading,
            meaning,
            unit or (unit_of([cells[r] for r in rows]) if meaning in MEASURES else ""),
            cells,
        )
        for (meaning, unit), (heading, cells) in found.items()
        if meaning != SCENARIO
    ]
    sheets = [part.sheet for part in parts for _line in part.lines]
    lines = [line for part in parts for line in part.lines]
    has_years = any(column.meaning == "year" for column in columns)
    return PlanTable(name, columns, sheets, lines, _notes(parts, unread, has_years))


def _notes(parts: list[Part], unread: list[str], has_years: bool) -> list[Wordings]:
    unused = list(dict.fromkeys(heading for part in parts for heading in part.unused))
    notes = _on_unused(unused) + ([] if has_years else _on_likely_year(unused))
    if unread:
        notes.append(
            in_every_language(
                lambda: _("Sheets not read as plans: {sheets}.").format(sheets=listed([*map(quoted, unread)]))
            )
        )
    return notes + list({note["en"]: note for part in parts for note in part.notes}.values())


def _on_unused(headings: list[str]) -> list[Wordings]:
    def note() -> str:
        names = (quoted(heading) if heading else _("one with no heading") for heading in headings)
        return _("Columns not used: {columns}.").format(columns=", ".join(names))

    return [in_every_language(note)] if headings else []


def _on_likely_year(unused: list[str]) -> list[Wordings]:
    """“Year of campaign” is not taken as the row's year, since the row's other measures may start sooner."""
    likely = [heading for heading in unused if any(map(OF_YEARS.fullmatch, heading_words(heading).split()))]

    def note() -> str:
        said = _("Every row holds from the first year. If {column} gives each row's year, head it “Year”.")
        return said.format(column=quoted(likely[0]))

    return [in_every_language(note)] if likely else []


def plans_from_frame(frame: object, name: str) -> PlanTable:
    """Columns that mean nothing here are left out, unless one looks like a slip for one that does."""
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        given = "an empty one" if isinstance(frame, pd.DataFrame) else quoted(frame)
        raise InputError(f"The plans of {quoted(name)} must be a DataFrame with rows, not {given}.", "plans")
    headings = [str(heading) for heading in frame.columns]
    known = _known_columns(headings)
    cells = {h: [_cell(value, h) for value in frame.iloc[:, headings.index(h)].tolist()] for h in known}
    if "year" in cells:
        cells["year"] = [EVERY_YEAR if cell == "" else cell for cell in cells["year"]]
    return PlanTable.of_keywords(cells, name, _on_unused([h for h in headings if h not in known]))


def _known_columns(headings: list[str]) -> list[str]:
    keywords = [*PLACES, "year", *MEASURES, *OPTIONS]
    absent = [keyword for keyword in keywords if keyword not in headings]
    for heading, (meaning, _unit, _year) in zip(headings, read_headings(headings), strict=True):
        if heading in keywords and headings.count(heading) > 1:
            raise InputError(f"The plans have two columns named {heading}.", heading)
        near = [meaning] if meaning in absent else get_close_matches(heading.lower(), absent, 1, 0.8)
        if heading not in keywords and near:
            raise InputError(f"Unknown column {quoted(heading)}. Did you mean “{near[0]}”?", heading)
    has = f"They have: {quoted(', '.join(headings))}."
    if "district" in absent:
        raise InputError(f"The plans need a column named district. {has}", "district")
    if {*MEASURES, *OPTIONS} <= set(absent):
        raise InputError(
            f"The plans need a column for a measure, such as {next(iter(MEASURES))}. {has}", "plans"
        )
    return [heading for heading in headings if heading in keywords]


def _cell(value: object, keyword: str) -> Cell:
    if pd.isna(value) is True:
        return ""
    if keyword in PLACES:
        return str(value)  # as `districts_of` names it
    if isinstance(value, bool | np.bool_):
        return YES if value else "no"
    return float(value) if isinstance(value, Real) and math.isfinite(value) else tidy(str(value))
