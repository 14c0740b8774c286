"""What must not go into a sum over places."""

import numpy as np
import pandas as pd

from malaria_dash.errors import quoted
from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.number_parsing import parse_number_cell
from malaria_dash.surveillance.series.periods import Period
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


def without_unnamed_total(
    places: list[Cell],
    rows: list[int],
    periods: dict[int, Period],
    values: dict[int, float],
    notes: list[str],
) -> list[int]:
    """A place that is the sum of the others in every period is a total, whatever it is called."""
    names = [normalised(places[row]) for row in rows]
    if len(set(names)) < 3:
        return rows
    starts = pd.Series([periods[row][0] for row in rows])
    table = pd.Series([values[row] for row in rows]).groupby([starts, pd.Series(names)]).sum()
    table = table.unstack(fill_value=0).loc[lambda table: table.sum(axis=1) > 0]
    shares = table.div(table.sum(axis=1), axis=0)
    halves = shares.columns[np.isclose(shares, 0.5).all(axis=0)]
    if len(table) < 2 or len(halves) != 1:
        return rows
    label = places[rows[names.index(halves[0])]]
    called = quoted(label) if label != "" else "The row with no name"
    # Among places that keep fixed proportions, it may be a coincidence.
    if label != "" and np.allclose(shares, shares.iloc[0]):
        notes.append(
            f"{called} equals the others together, and was added to them. If it is a total, remove it."
        )
        return rows
    notes.append(f"{called} equals the others together, so it was left out as a total.")
    return [row for row, name in zip(rows, names, strict=True) if name != halves[0]]
