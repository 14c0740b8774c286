"""Headings in two rows, the upper one of periods: years over their months, or over indicators."""

import re
from itertools import zip_longest

from malaria_dash.errors import InputError, quoted
from malaria_dash.surveillance.cells import Cell, as_text, forward_filled
from malaria_dash.surveillance.number_parsing import is_missing, is_number
from malaria_dash.surveillance.series.date_components import component_named_by, is_year
from malaria_dash.surveillance.series.date_parsing import parse_date, year_among_words
from malaria_dash.surveillance.vocabulary import OF_YEARS, words


def under_periods(
    upper: list[Cell], lower: list[Cell], notes: list[str]
) -> tuple[list[Cell], dict[int, str]] | None:
    """One row of headings, and the indicator in each column that has one."""
    if any(is_number(cell) and not parse_date(cell) for cell in upper) or any(map(parse_date, lower)):
        return None
    tops = forward_filled(top for top, _ in zip_longest(upper, lower, fillvalue=""))
    pairs = list(zip_longest(tops, lower, fillvalue=""))
    periods = {i: period for i, (top, cell) in enumerate(pairs) if cell != "" and (period := _period(top))}
    parts = _parts({i: lower[i] for i, period in periods.items() if is_year(period)}, len(upper) < len(lower))
    header = [
        f"{as_text(top)} {as_text(cell)}".strip() if i > min(periods, default=i) else cell or top
        for i, (top, cell) in enumerate(pairs)
    ]
    things: dict[int, str] = {}
    if len(parts) > 1 and not any(OF_YEARS.fullmatch(words(cell)) for cell in lower):
        joined = {i: f"{as_text(periods[i])} {part}" for i, part in parts.items()}
        header = [joined.get(i, cell) for i, cell in enumerate(header)]
    elif _are_indicators(upper, lower, list(periods)):
        things = {i: as_text(lower[i]) for i in periods}
        header = [periods.get(i, cell) for i, cell in enumerate(header)]
    else:
        return None
    if any(cell in things.values() or component_named_by(cell) for cell in lower[: min(periods)]):
        raise InputError(f"Put {quoted(as_text(tops[min(periods)]))} over the first of its columns.")
    shortened = {tops[i]: period for i, period in periods.items() if period != tops[i]}
    notes += [f"The heading {quoted(top)} was read as all of {year}." for top, year in shortened.items()]
    return header, things


def _period(cell: Cell) -> Cell:
    return cell if parse_date(cell) or component_named_by(cell) else year_among_words(cell)


def _parts(cells: dict[int, Cell], is_merged: bool) -> dict[int, str]:
    """The months, weeks or quarters among them. Bare numbers are months only as a year's full run."""
    texts = {i: as_text(cell) for i, cell in cells.items()}
    if is_merged and set(texts.values()) == {str(month) for month in range(1, 13)}:
        return {i: f"M{text}" for i, text in texts.items()}
    return {i: text for i, text in texts.items() if component_named_by(text)}


def _are_indicators(upper: list[Cell], lower: list[Cell], columns: list[int]) -> bool:
    things = [lower[i] for i in columns]
    if any(map(is_number, lower)) or any(
        is_missing(t) or not re.search(r"[^\W\d]|%", str(t)) for t in things
    ):
        return False
    # Words under each period's own heading may be a first row of data, such as “no report”.
    is_merged = len({upper[i] for i in columns if i < len(upper)} - {""}) < len(columns)
    return len(set(things)) < len(things) and is_merged
