"""Tells one thing in several places from different things, which must not be added up."""

import numpy as np

from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.number_parsing import parse_number_cell
from malaria_dash.surveillance.series.units import unit_in
from malaria_dash.surveillance.vocabulary import INDICATOR, OF_COUNTS, OTHER_THINGS, spaced_words, words


def mixes_things(heading: str, names: list[str]) -> bool:
    """Whether they are indicators, such as people tested and cases confirmed, rather than places."""
    return len(set(map(_things, names))) > 1 or bool(INDICATOR.search(words(heading)))


def _things(name: str) -> tuple[object, ...]:
    text = spaced_words(name)
    return unit_in(name), *(thing for thing, pattern in OTHER_THINGS.items() if pattern.search(text))


def columns_differ(columns: dict[str, list[Cell]], mark: str) -> bool:
    """Whether headings or values show that they are not one thing in several places."""
    are_cases = {bool(OF_COUNTS.search(spaced_words(name))) for name in columns}
    natures = {_nature(cells, mark) for cells in columns.values()} - {""}
    return mixes_things("", list(columns)) or len(are_cases) > 1 or len(natures) > 1


def _nature(cells: list[Cell], mark: str) -> str:
    if any(str(cell).endswith("%") for cell in cells):
        return "shares"
    numbers = [number for cell in cells if (number := parse_number_cell(cell, mark)) and np.isfinite(number)]
    broken = sum(number % 1 > 0 for number in numbers)
    return "" if len(numbers) < 2 else "measures" if broken > len(numbers) / 2 else "" if broken else "counts"
