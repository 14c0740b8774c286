"""Which column of a sheet of plans holds what, and in which unit."""

import re
from collections import defaultdict
from collections.abc import Sequence

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OWNERS
from malaria_dash.measures.option import PRODUCT_WORDS
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.columns import Cells, share_of_numbers
from malaria_dash.surveillance.districts.headings import (
    MEANINGS,
    OF_PERCENTAGES,
    OF_SHARES,
    PLACES,
    heading_words,
)
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.units import plain_values
from malaria_dash.surveillance.districts.values import YES_OR_NO
from malaria_dash.surveillance.number_parsing import is_missing
from malaria_dash.surveillance.plans.headings import SCENARIO, Heading, read_headings
from malaria_dash.surveillance.plans.table import PERCENT, PRODUCT, SHARE
from malaria_dash.surveillance.plans.values import is_coverage


def find_columns(headings: list[str], columns: Sequence[Cells]) -> dict[int, Heading]:
    """The columns that are used, by position."""
    meanings = read_headings(headings)
    filled = {i: meanings[i].meaning for i, cells in enumerate(columns) if any(cell != "" for cell in cells)}
    used = _places(columns, [i for i in filled if filled[i] in PLACES], filled)
    for key in ("code", "year", SCENARIO):
        if rivals := [i for i in filled if filled[i] == key]:
            # Of several levels' codes, the finest.
            used[max(rivals, key=lambda i: len(set(columns[i])))] = Heading(key)
    has_years = Heading("year") in used.values()
    by_meaning = defaultdict(list)
    for i, heading in enumerate(meanings):
        if heading.is_of_a_plan and not (has_years and heading.year):
            meanings[i] = heading = _as_its_cells_show(heading, headings[i], columns[i])
            if heading.is_of_a_plan:
                by_meaning[heading.meaning, heading.unit == PRODUCT, heading.year].append(i)
    for rivals in by_meaning.values():
        chosen = _only_one([i for i in rivals if i in filled] or rivals, headings, meanings, columns)
        used[chosen] = meanings[chosen]
    return dict(sorted(used.items()))


def _places(columns: Sequence[Cells], found: list[int], meanings: dict[int, str]) -> dict[int, Heading]:
    """The finest level is the district, and the next its region. So a table of states has no regions."""
    named = [i for i in found if share_of_numbers(columns[i]) <= 0.5]
    # A column of numbers beside one of names is only their numbering.
    found = [i for i in found if i in named or all(meanings[i] != meanings[other] for other in named)]
    found.sort(key=lambda i: (meanings[i] == "district", len(set(columns[i])), i), reverse=True)
    return {i: Heading(meaning) for i, meaning in zip(found, PLACES, strict=False)}


def _as_its_cells_show(heading: Heading, text: str, cells: Cells) -> Heading:
    """“Vaccine” may head coverages, and “Nets” the numbers to be bought."""
    filled, words = [cell for cell in cells if not is_missing(cell)], heading_words(text)
    owner = OWNERS.get(heading.meaning)
    if owner and owner.product.name == heading.meaning and not re.search(rf"\b({PRODUCT_WORDS})\b", words):
        different = set(filled)
        if sum(is_coverage(cell) for cell in different) > len(different) / 2 and _gives_some(different):
            heading = heading._replace(meaning=owner.name)
    if heading.meaning in MEASURES and not heading.unit and not OF_PERCENTAGES.search(words):
        numbers = [n.value("point") * (n.factor or 1) for c in filled if (n := read_number(c)) and n.least]
        if sum(number > 100 for number in numbers) > max(len(numbers) / 2, 1):
            return Heading()
    return heading


def _gives_some(cells: set[Cell]) -> bool:
    """A column of products may say “none” beside them, so that word alone proves nothing."""
    return all(map(is_coverage, cells)) or any(read_number(cell) for cell in cells)


def _only_one(
    rivals: list[int], headings: list[str], meanings: list[Heading], columns: Sequence[Cells]
) -> int:
    """PATH's code comes before any other heading. Otherwise we do not guess which is the plan."""
    first, *others = [i for i in rivals if meanings[i].unit == YES_OR_NO] or rivals
    for other in (i for i in others if columns[i] != columns[first]):
        message = _("The columns {one} and {other} both give “{meaning}”. Remove or rename one of them.")
        label = _(MEANINGS[meanings[first].meaning])
        one, another = quoted(headings[first]), quoted(headings[other])
        raise InputError(message.format(one=one, other=another, meaning=label))
    return first


def stated_unit(heading: str) -> str:
    """Empty unless the heading says it."""
    words = heading_words(heading)
    return PERCENT if OF_PERCENTAGES.search(words) else SHARE if OF_SHARES.search(words) else ""


def unit_of(cells: Sequence[Cell]) -> str:
    """Of a measure's column whose heading gives none. It is empty if 0.5 or 1 stands beside 60."""
    numbers = [number for cell in set(cells) if (number := read_number(cell))]
    plain = plain_values(numbers)
    if not any(number.least for number in numbers):
        return YES_OR_NO
    if not (small := {value for value in plain if value <= 1}):
        return PERCENT
    if max(plain) > 1 or any(number.is_percent for number in numbers):
        return ""
    return YES_OR_NO if small == {1} else SHARE
