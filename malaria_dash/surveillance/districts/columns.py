"""Which column of a district table holds what."""

import re
from collections.abc import Mapping, Sequence

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OWNERS
from malaria_dash.measures.option import Option
from malaria_dash.planning.country.districts import REQUIRED
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.headings import (
    COUNTS,
    KEYS,
    MEANINGS,
    OF_PERCENTAGES,
    OF_SHARES,
    PLACES,
    SHARES,
    exact_meaning,
    heading_words,
    meaning_of,
    preference,
)
from malaria_dash.surveillance.districts.numbers import read_number
from malaria_dash.surveillance.districts.values import Reading, read_cell, read_choice, year_in
from malaria_dash.surveillance.number_parsing import is_missing

IGNORED = "ignored"
Cells = Sequence[Cell]
_SAMPLE = 200
_MOST_ARE_CODED = 0.7


def column_name(headings: list[str], index: int) -> str:
    return quoted(headings[index]) if headings[index] else _("column {number}").format(number=index + 1)


def find_columns(
    headings: list[str], columns: Sequence[Cells], choices: Mapping[str, str], notes: list[str]
) -> dict[str, int]:
    """The column of each meaning that has one. What the user chose comes before any guess."""
    chosen = {i: choices.get(f"column-{i}", "") for i in range(len(headings))}
    guesses = {
        i: _guess(headings[i], columns[i])
        for i, choice in chosen.items()
        if choice not in (*MEANINGS, IGNORED)
    }
    for i, guess in guesses.items():
        if label := _label_in(columns[i], guess):
            guesses[i] = ""
            message = _("{column} holds labels, such as {label}, so it was not read as “{meaning}”.")
            notes.append(
                message.format(
                    column=column_name(headings, i), label=quoted(label), meaning=_(MEANINGS[guess])
                )
            )
    found: dict[str, int] = {}
    for meaning in MEANINGS:
        rivals = [i for i, choice in chosen.items() if choice == meaning]
        if not rivals and meaning not in PLACES:
            rivals = [i for i, guess in guesses.items() if guess == meaning]
        if meaning == "code" and rivals:  # of several levels' codes, the finest
            rivals = [max(rivals, key=lambda i: len(set(columns[i])))]
        if rivals:
            found[meaning] = max(
                rivals, key=lambda i: (_suits(columns[i], meaning), preference(headings[i], meaning))
            )
        if len(rivals) > 1:
            message = _("More than one column could be “{meaning}”. {column} was used.")
            notes.append(
                message.format(meaning=_(MEANINGS[meaning]), column=column_name(headings, found[meaning]))
            )
    places = _finest_first(headings, columns, guesses)
    for meaning in PLACES:
        if meaning == "region" and "district" in found:  # a finer place cannot be the region
            count = len(set(columns[found["district"]]))
            places = [i for i in places if guesses[i] == "region" or len(set(columns[i])) < count]
            places.sort(key=lambda i: exact_meaning(headings[i]) != "region")
        if meaning not in found and places:
            found[meaning] = places.pop(0)
    if "code" in found and "district" in found and chosen[found["code"]] != "code":
        codes, names = (set(columns[found[meaning]]) - {""} for meaning in ("code", "district"))
        if len(codes) < _MOST_ARE_CODED * len(names):  # it is a region's, or the country's
            del found["code"]
    return found


def _suits(cells: Cells, meaning: str) -> bool:
    """Of two rivals, one may hold a class, such as “high”, and the other the number itself."""
    return meaning not in (*SHARES, *COUNTS) or share_of_numbers(cells) > 0.5


def _label_in(cells: Cells, meaning: str) -> str:
    """A word from an optional column that is mostly words which its meaning has no use for. Else nothing."""
    if meaning in ("", "prevalence", *REQUIRED, *KEYS):
        return ""
    filled = [cell for cell in cells[:_SAMPLE] if not is_missing(cell)]
    labels = [
        cell for cell in filled if isinstance(cell, str) and cell[0].isalpha() and _is_refused(cell, meaning)
    ]
    return labels[0] if len(labels) > len(filled) / 2 else ""


def _is_refused(cell: Cell, meaning: str) -> bool:
    try:
        read_cell(cell, Reading(meaning))
    except InputError:
        return True
    return False


def _finest_first(headings: list[str], columns: Sequence[Cells], guesses: dict[int, str]) -> list[int]:
    """A state is the district in a table of states, and the region in one of their parts."""

    def fineness(i: int) -> tuple[bool, int, bool]:
        return exact_meaning(headings[i]) == "district", len(set(columns[i]) - {""}), guesses[i] == "district"

    return sorted((i for i, guess in guesses.items() if guess in PLACES), key=fineness, reverse=True)


def share_of_numbers(cells: Cells) -> float:
    filled = [cell for cell in cells[:_SAMPLE] if not is_missing(cell)]
    return sum(read_number(cell) is not None for cell in filled) / max(len(filled), 1)


def _guess(heading: str, cells: Cells) -> str:
    """The heading's meaning, unless the cells are plainly something else."""
    meaning = meaning_of(heading)
    if meaning == "year":
        return meaning if any(map(year_in, cells[:_SAMPLE])) else ""
    if covered := _measure_covered(heading, meaning, cells):
        return covered
    if meaning == "imported" and _are_counts(heading, cells):
        return "imported_cases"
    if meaning == "imported_cases" and any((n := read_number(cell)) and n.is_percent for cell in cells):
        return "imported"
    if heading == meaning:
        return meaning
    is_numeric = share_of_numbers(cells) > 0.5
    if meaning in PLACES:
        return "" if is_numeric and not exact_meaning(heading) else meaning
    # “Vaccine” may head coverages, and “Nets” may head their types.
    for measure in MEASURES.values():
        if (choice := measure.product_choice) and meaning == choice.name and is_numeric:
            return measure.name
        if choice and meaning == measure.name and not is_numeric and _names_a_product(choice, cells):
            return choice.name
    if meaning == "season_strength" and not is_numeric and not exact_meaning(heading):
        return "season"  # “Seasonality”
    numbers = [number.least for cell in cells[:_SAMPLE] if (number := read_number(cell))]
    if meaning in SHARES and sum(number > 100 for number in numbers) > sum(map(bool, numbers)) / 2:
        return meaning if meaning == "prevalence" else ""  # a count of nets or of homes
    return meaning


def _are_counts(heading: str, cells: Cells) -> bool:
    """Whole numbers, under a heading that says nothing of a share and is not the share's keyword."""
    text, numbers = heading_words(heading), [number for cell in cells if (number := read_number(cell))]
    is_share = heading in MEANINGS or OF_PERCENTAGES.search(text) or OF_SHARES.search(text)
    if is_share or any(n.is_percent for n in numbers):
        return False
    return any(n.least for n in numbers) and all(
        n.least % 1 == 0 or (n.is_ambiguous and n.least > 1) for n in numbers
    )


def _measure_covered(heading: str, meaning: str, cells: Cells) -> str:
    """The keyword of a product, such as “spray”, is also a word for its measure. Then the cells decide."""
    owner, filled = OWNERS.get(meaning), [cell for cell in cells[:_SAMPLE] if not is_missing(cell)]
    if not (owner and owner.column.words and re.fullmatch(owner.column.words, heading.casefold())):
        return ""
    is_coverage = share_of_numbers(cells) > 0.5 or not any(_is_refused(cell, owner.name) for cell in filled)
    return owner.name if filled and is_coverage else ""


def _names_a_product(choice: Option, cells: Cells) -> bool:
    return any(read_choice(choice, cell) for cell in cells[:_SAMPLE])
