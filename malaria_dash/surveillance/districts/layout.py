"""Where a sheet's headings and districts are, among its titles and footnotes."""

import re
from itertools import zip_longest
from typing import NamedTuple

from malaria_dash.planning.country.districts import LEVELS, REQUIRED
from malaria_dash.surveillance.cells import Cell, Row, as_text, normalised
from malaria_dash.surveillance.districts.headings import meaning_of
from malaria_dash.surveillance.number_parsing import is_number

MOST_TITLE_LINES, MOST_COLUMNS = 50, 200
_FOOTNOTE = re.compile(
    r"[*†‡#©]|(sources?|fontes?|notes?|notas?|nb|n\.b\.|data|donnees|dados)( ?:|$)"
    r"|(generated|exported|printed|downloaded|prepared) "
)


class Layout(NamedTuple):
    headings: list[str]  # none if the sheet starts with its districts
    titles: list[Row]
    body: list[Row]
    footnotes: list[Row]

    @property
    def likeness(self) -> tuple[int, int]:
        """How much it looks like a table of districts."""
        meanings = _meanings(self.headings) if self.body else set()
        places = {"district"} if "region" in meanings else set()
        # Of two sheets, one with a prevalence comes before one with only cases.
        level = 2 if "prevalence" in meanings else not meanings.isdisjoint(LEVELS)
        return 2 * len((meanings | places) & set(REQUIRED)) + level, len(self.body)


def find_layout(rows: list[Row]) -> Layout:
    first = _heading_row(rows)
    if first is None:
        return Layout([], [], *_without_footnotes(rows))
    last, headings = first, _texts(rows[first])
    if first + 1 < len(rows) and _continues(headings, rows[first + 1][1]):
        last, headings = first + 1, _joined(headings, _texts(rows[first + 1]))
    elif first and rows[first - 1][0] == rows[first][0] - 1 and _groups(_texts(rows[first - 1]), headings):
        first, headings = first - 1, _joined(_texts(rows[first - 1]), headings)
    return Layout(headings, rows[:first], *_without_footnotes(rows[last + 1 :]))


def _texts(row: Row) -> list[str]:
    return [as_text(cell) for cell in row[1][: MOST_COLUMNS + 1]]


def _meanings(headings: list[str]) -> set[str]:
    return set(map(meaning_of, headings)) - {""}


def _has_values(cells: list[Cell]) -> bool:
    """A year may be part of a heading."""
    return any(
        is_number(cell) and not re.fullmatch(r"(19|20)\d\d", as_text(cell)) for cell in cells[:MOST_COLUMNS]
    )


def _heading_row(rows: list[Row]) -> int | None:
    top = rows[:MOST_TITLE_LINES]
    scores = [len(_meanings(_texts(row))) for row in top]
    if any(score > 1 and not _has_values(cells) for score, (_line, cells) in zip(scores, top, strict=True)):
        # A row of data can name indicators too.
        scores = [
            0 if _has_values(cells) else score for score, (_line, cells) in zip(scores, top, strict=True)
        ]
    # Headings that come again below some districts start a page, not the table.
    start = next((i for i, score in enumerate(scores) if score > 1 and score == max(scores)), len(top))
    top = top[: next((i for i in range(start + 1, len(top)) if _has_values(top[i][1])), len(top))]
    # Of a title that commas have split and the headings, the headings come last.
    best = max(range(len(top)), key=lambda i: (scores[i], not _has_values(top[i][1]), i))
    if scores[best] > 1:
        return best
    wide = [i for i, (_line, cells) in enumerate(top) if sum(cell != "" for cell in cells) > 1]
    first_values = next((i for i in wide if _has_values(top[i][1])), None)
    if first_values is None:
        return wide[0] if wide else 0
    return max((i for i in wide if i < first_values), key=lambda i: (scores[i], i), default=None)


def _continues(headings: list[str], cells: list[Cell]) -> bool:
    """Whether the row below the headings holds their units or their parts."""
    if _has_values(cells):
        return False
    pairs = [(upper, as_text(lower)) for upper, lower in zip_longest(headings, cells, fillvalue="")]
    named = [lower for upper, lower in pairs if meaning_of(upper) in ("district", "region")]
    if named and not any(named):
        return True
    return any(lower in ("%", "(%)") for _upper, lower in pairs) or (
        bool(named) and all(upper == lower for upper, lower in pairs[:1])
    )


def _groups(above: list[str], headings: list[str]) -> bool:
    """Whether the row above the headings holds merged cells over them, and is no title."""
    if len(above) > len(headings) and sum(map(bool, above)) == 1:
        return False
    filled = [heading for heading in headings if heading]
    completes = any(upper and not lower for upper, lower in zip_longest(above, headings, fillvalue=""))
    if sum(map(bool, above)) == 1:
        return not above[0]
    return completes or "" in above or len(set(filled)) < len(filled)


def _joined(above: list[str], below: list[str]) -> list[str]:
    headings, group = [], ""
    for upper, lower in zip_longest(above, below, fillvalue=""):
        # A merged cell has its text in the first of its columns, and we do not know its last.
        group = upper or group
        own, shared = meaning_of(lower), meaning_of(group)
        if not lower:
            headings.append(upper)
            group = ""
        elif group == lower or (own and shared and meaning_of(f"{group} {lower}") != own):
            headings.append(lower)
        else:
            headings.append(f"{group} {lower}".strip())
    return headings


def _is_footnote(cells: list[Cell]) -> bool:
    texts = [normalised(cell) for cell in cells if cell != ""]
    if _FOOTNOTE.match(texts[0]):
        return sum(map(is_number, texts)) < 2
    # A short name alone may be a district whose numbers are missing, which the user must see.
    return not _has_values(cells) and len(texts) <= 3 and (len(texts[0].split()) > 4 or ":" in texts[0])


def _without_footnotes(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    end = len(rows)
    for index in reversed(range(len(rows))):
        if _is_footnote(rows[index][1]):
            end = index
        elif _has_values(rows[index][1]):
            break
    return rows[:end], rows[end:]
