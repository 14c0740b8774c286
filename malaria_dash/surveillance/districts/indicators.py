"""A table with a row for each indicator, turned so that each indicator is a column."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from malaria_dash.surveillance.cells import Cell, Row, as_text, forward_filled
from malaria_dash.surveillance.districts.columns import find_columns, share_of_numbers
from malaria_dash.surveillance.districts.headings import COUNTS, KEYS, SHARES, heading_words, meaning_of

_VALUE = re.compile(r"(obs |numeric |data )?(values?|valeurs?|valor(es)?|estimates?|estimation|estimativa)")
_UNIT = re.compile(r"\b(units?|unites?|unidades?)\b")


class Turned(NamedTuple):
    headings: list[str]
    rows: list[Row]
    named_in: str  # the heading of the column that names the indicators
    dropped: list[str]  # the headings of numbers that stand beside each value, such as its bounds


def with_indicators_as_columns(headings: list[str], rows: list[Row]) -> Turned | None:
    """None, unless one column names what another's numbers are."""
    columns: list[Sequence[Cell]] = [[cells[i] for _line, cells in rows] for i in range(len(headings))]
    index = find_columns(headings, columns, {}, [])
    keys = sorted(column for meaning, column in index.items() if meaning in KEYS)
    others = [i for i in range(len(headings)) if i not in index.values()]
    naming, value = _naming_column(columns, others), _value_column(headings, columns, others)
    if "district" not in index or naming is None or value is None:
        return None
    for column in (*keys, naming):  # a pivot table writes each label once
        if column != index.get("code"):
            columns[column] = forward_filled(columns[column])
    about = list(zip(*(columns[i] for i in keys if i != index.get("code")), strict=True))
    rest = [i for i in range(len(headings)) if i not in (naming, value)]
    units = [i for i in others if i in rest and _UNIT.search(heading_words(headings[i]))]
    carried = [i for i in rest if i in keys or (i not in units and _is_constant(columns[i], about))]
    beside = [i for i in rest if i not in (*carried, *units)]
    dropped = [i for i in beside if share_of_numbers(columns[i]) > 0.5]
    # Other words, such as an age group, belong to the indicator's name if they tell two of its rows apart.
    is_told_apart = len(set(zip(about, columns[naming], strict=True))) == len(rows)
    qualifiers = [*units, *(() if is_told_apart else (i for i in beside if i not in dropped))]
    labels = [_label(columns[naming][row], [columns[i][row] for i in qualifiers]) for row in range(len(rows))]
    position = {label: len(carried) + number for number, label in enumerate(dict.fromkeys(labels))}
    turned: dict[tuple[object, int], Row] = {}
    times = Counter[object]()
    for row, (place, label) in enumerate(zip(about, labels, strict=True)):
        times[place, label] += 1  # a repeat gets a row of its own, where it is reported
        empty = [*(columns[i][row] for i in carried), *[""] * len(position)]
        _line, cells = turned.setdefault((place, times[place, label]), (rows[row][0], empty))
        cells[position[label]] = columns[value][row]
    return Turned(
        [*(headings[i] for i in carried), *position],
        list(turned.values()),
        headings[naming],
        [headings[i] for i in dropped],
    )


def _naming_column(columns: list[Sequence[Cell]], candidates: list[int]) -> int | None:
    def known(column: int) -> int:
        texts = {cell for cell in columns[column] if isinstance(cell, str)}
        return len({*map(meaning_of, texts)} & {*SHARES, *COUNTS}) if len(texts) < len(columns[column]) else 0

    best = max(candidates, key=known, default=None)
    return best if best is not None and known(best) else None


def _value_column(headings: list[str], columns: list[Sequence[Cell]], candidates: list[int]) -> int | None:
    numeric = [i for i in candidates if share_of_numbers(columns[i]) > 0.5]
    named = [i for i in numeric if _VALUE.fullmatch(heading_words(headings[i]))]
    means = [i for i in numeric if heading_words(headings[i]) in ("mean", "moyenne", "media", "median")]
    return next(iter(named or means), None)


def _is_constant(column: Sequence[Cell], about: list[tuple[Cell, ...]]) -> bool:
    return len(set(zip(about, column, strict=True))) == len(set(about))


def _label(name: Cell, qualifiers: list[Cell]) -> str:
    within = ", ".join(as_text(cell) for cell in qualifiers if cell != "")
    return f"{as_text(name)} ({within})" if within else as_text(name)
