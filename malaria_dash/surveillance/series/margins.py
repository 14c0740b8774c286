"""What reports and pivot tables put around their data: footnotes, and years as rows of their own."""

import re

from malaria_dash.surveillance.cells import Cell, Row, as_text, normalised
from malaria_dash.surveillance.number_parsing import is_missing, is_number
from malaria_dash.surveillance.series.date_components import component_named_by, is_year
from malaria_dash.surveillance.series.date_parsing import parse_date
from malaria_dash.surveillance.vocabulary import TOTAL, words

_STARTS_NOTES = re.compile(
    r"(data )?(sources?|(foot)?notes?|fontes?|fuentes?|notas?|remarques?|n\.?b\.?) ?(:|$)"
)
_SENTENCE_WORDS = 4


def without_footnotes(body: list[Row]) -> list[Row]:
    """A footnote that holds the separator spills into the columns of values."""
    end, totals = len(body), list[Row]()
    for position in reversed(range(1, len(body))):
        number, cells = body[position]
        filled = [cell for cell in cells if cell != ""]
        if TOTAL.search(words(filled[0])):
            totals.insert(0, body[position])
        elif _could_be_data(cells):
            break
        elif _starts_footnote(filled, is_apart=number > body[position - 1][0] + 1):
            end = position
    return body[:end] + [row for row in totals if row[0] > body[end - 1][0]]


def _starts_footnote(cells: list[Cell], is_apart: bool) -> bool:
    texts = [normalised(cell) for cell in cells]
    has_sentence = any(len(text.split()) >= _SENTENCE_WORDS or text.startswith(("*", "†")) for text in texts)
    return bool(_STARTS_NOTES.match(texts[0])) or (has_sentence and (is_apart or all(map(_is_prose, cells))))


def _is_prose(cell: Cell) -> bool:
    return not (is_number(cell) or is_missing(cell))


def _could_be_data(cells: list[Cell]) -> bool:
    if _STARTS_NOTES.match(normalised(cells[0])) and ":" in str(cells[0]):
        return False
    if parse_date(cells[0]) or any(parse_date(cell) and not is_year(cell) for cell in cells):
        return True
    return any(is_number(cell) and not is_year(cell) for cell in cells) or sum(map(is_number, cells)) > 1


def with_years_beside_months(rows: list[Row]) -> list[Row]:
    """A compact pivot table has one column for both: a year, perhaps with its total, then its months."""
    firsts = [cells[0] for _, cells in rows]
    start = next((i for i, cell in enumerate(firsts) if component_named_by(cell)), 0)
    if not start or not is_year(firsts[start - 1]):
        return rows
    beside = rows[start - 1][1][1:]
    if any(map(_is_prose, beside)) or (beside and all(map(is_year, beside)) and start == 1):
        return rows  # a row of headings
    found, year = rows[: start - 1], ""
    for (number, cells), following in zip(rows[start - 1 :], [*firsts[start:], ""], strict=True):
        if is_year(cells[0]) and component_named_by(following):
            year = as_text(cells[0])
            cells = [f"{year} Total", *cells[1:]]
        elif component_named_by(cells[0]):
            cells = [f"{year} {as_text(cells[0])}", *cells[1:]]
        found.append((number, cells))
    return found
