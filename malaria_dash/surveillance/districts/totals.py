"""The rows of a district table that add up other rows."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.place_names import bare_name
from malaria_dash.surveillance.vocabulary import TOTAL, words

_ALSO_TOTAL = re.compile(
    r"\b(sub ?|sous )?(totals?|totaux|totais)\b|^((whole )?country|pays|pais|todo o pais|all (states|lgas))$"
    r"|^(na[tc]ional (average|mean)|moyenne nationale|media( nacional)?|nationale|ensemble\b.*)$"
)
_ROUNDING = 0.01  # by which a total may differ from the sum of its rounded parts


class Place(NamedTuple):
    row: int
    name: str
    region: str
    population: float
    prevalence: float | None


@lru_cache(maxsize=20_000)
def is_called_total(cell: Cell) -> bool:
    text = words(cell).strip(":* ") if isinstance(cell, str) else ""
    return bool(TOTAL.search(text) or _ALSO_TOTAL.search(text))


def unnamed_totals(places: list[Place]) -> tuple[set[int], set[int]]:
    """The rows that are totals, and those that may be: round numbers also add up by chance."""
    totals: set[int] = set()
    doubtful: set[int] = set()

    def examine(group: list[Place]) -> None:
        if len(group) < 2:
            return
        largest = max(group, key=lambda place: (place.population, _is_unnamed(place)))
        parts = [place for place in group if place is not largest]
        if not _adds_up(largest, parts):
            return
        if _is_unnamed(largest) or (largest in (group[0], group[-1]) and _is_beyond_chance(largest, parts)):
            totals.add(largest.row)
        elif len(parts) > 2 and _is_their_mean(largest, parts):
            doubtful.add(largest.row)

    def rest() -> list[Place]:
        return [place for place in places if place.row not in totals]

    examine(places)
    totals |= _blank_subtotals(rest())
    regions = defaultdict(list)
    for place in rest():
        regions[place.region].append(place)
    for group in regions.values():
        examine(group)
    # With subtotals among its parts, the grand total could not be told at first.
    for trimmed in (rest(), rest()[1:], rest()[:-1]):
        if found := _subtotals_throughout(trimmed) or _subtotals_throughout(trimmed[::-1]):
            totals |= found
            break
    examine(rest())
    return totals, doubtful - totals


def _is_unnamed(place: Place) -> bool:
    return not place.name or bare_name(place.name) == bare_name(place.region)


def _is_near(total: float, added: float) -> bool:
    return abs(total - added) <= _ROUNDING * total


def _adds_up(total: Place, parts: Sequence[Place]) -> bool:
    if len(parts) == 1 and (total.population, total.prevalence) != (parts[0].population, parts[0].prevalence):
        return False
    return _is_near(total.population, sum(part.population for part in parts))


def _is_their_mean(total: Place, parts: Sequence[Place]) -> bool:
    known = [part.prevalence for part in parts if part.prevalence is not None]
    return total.prevalence is None or not known or min(known) <= total.prevalence <= max(known)


def _is_beyond_chance(total: Place, parts: Sequence[Place]) -> bool:
    if len(parts) < 2 or not _is_their_mean(total, parts):
        return False
    added = sum(part.population for part in parts)
    is_exact = abs(total.population - added) <= 1
    if total.prevalence is None:
        return is_exact or len(parts) >= 8
    if is_exact and len(f"{added:.0f}".rstrip("0")) > 3:  # not a round number
        return True
    mean = sum(part.population * (part.prevalence or 0) for part in parts) / added
    if len(parts) >= 8:
        return is_exact or abs(total.prevalence - mean) <= 0.15 * mean
    varies = len({part.prevalence for part in parts}) > 1
    return is_exact and len(parts) > 2 and varies and abs(total.prevalence - mean) <= 0.02 * mean


def _blank_subtotals(places: list[Place]) -> set[int]:
    """Rows with no name that add up the named rows next to them."""
    blanks = [-1, *(i for i, place in enumerate(places) if not place.name), len(places)]
    return {
        places[i].row
        for before, i, after in zip(blanks, blanks[1:], blanks[2:], strict=False)
        if _adds_up(places[i], places[before + 1 : i]) or _adds_up(places[i], places[i + 1 : after])
    }


def _subtotals_throughout(places: list[Place]) -> set[int]:
    """Where the whole table is regions, each followed by its districts, in one column of names."""
    groups, start = [], 0
    while start < len(places):
        total, end, added = places[start], start + 1, 0.0
        while end < len(places) and added + places[end].population / 2 < total.population:
            added, end = added + places[end].population, end + 1
        parts = places[start + 1 : end]
        if not (_adds_up(total, parts) and _is_their_mean(total, parts)):
            return set()
        groups.append((total, parts))
        start = end
    varied = sum(len({part.prevalence for part in parts}) > 1 for _total, parts in groups)
    is_sure = varied > 2 or any(_is_beyond_chance(*group) for group in groups)
    return {total.row for total, _parts in groups} if len(groups) > 1 and is_sure else set()
