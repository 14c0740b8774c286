"""Mends a misspelt month among well-spelt ones. Alone, a near spelling is as likely a place: Mara, Juba."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache

from malaria_dash.errors import quoted
from malaria_dash.surveillance.cells import Cell, Row, normalised
from malaria_dash.surveillance.month_names import ENGLISH_MONTHS, ETHIOPIAN_MONTHS, ETHIOPIAN_NAMES, MONTHS
from malaria_dash.surveillance.series.header import HEADING_ROWS, column_of, mostly
from malaria_dash.surveillance.vocabulary import NOT_OBSERVED, OF_PLACE, OF_TIME, OF_VALUES, TOTAL

_WORD = re.compile(r"(?:\d{1,4}[-/ ]*)?([^\W\d_]{2,14})\.?(?:[-/ ']*\d{2,4})?")
_OF_WHOLE_YEAR = re.compile(r"ann?u[ae]l\w*|yearly|ytd|cumul\w*|acumulad[oa]")
# By difflib's ratio. The more that its neighbours tell, the less a word must resemble its month.
_ALIKE, _ALIKE_IN_PLACE, _ALIKE_BETWEEN, _CLEAR_LEAD = 0.75, 0.65, 0.4, 0.1
_MOST_WORDS = 200  # more odd words than this are not misspellings


@lru_cache(maxsize=20_000)
def month_word(cell: Cell) -> str:
    """The word of a cell such as Jly or Jly-23, if it could be a month."""
    match = _WORD.fullmatch(cell) if isinstance(cell, str) else None
    word = normalised(match[1]) if match else ""
    is_other = any(known.search(word) for known in (TOTAL, NOT_OBSERVED, OF_TIME, OF_PLACE, OF_VALUES))
    return "" if is_other or _OF_WHOLE_YEAR.fullmatch(word) else word


@lru_cache(maxsize=2000)
def _likeness(word: str, ethiopian: bool) -> dict[int, float]:
    best: dict[int, float] = {}
    for name, month in (ETHIOPIAN_MONTHS if ethiopian else MONTHS).items():
        best[month] = max(best.get(month, 0), SequenceMatcher(None, word, name).ratio())
    return best


def _meant(word: str, before: int | None, after: int | None, ethiopian: bool) -> int | None:
    """The month that the spelling or the neighbours show, unless they disagree."""
    likeness = _likeness(word, ethiopian)
    best, second = sorted(likeness, key=lambda month: -likeness[month])[:2]
    is_clear = likeness[best] >= _ALIKE and likeness[best] - likeness[second] >= _CLEAR_LEAD
    if before and after:
        if (after - before) % 12 != 2:
            return best if is_clear else None
        between = before % 12 + 1
        return between if likeness[between] >= _ALIKE_BETWEEN and not (is_clear and best != between) else None
    beside = before % 12 + 1 if before else (after - 2) % 12 + 1 if after else None
    if beside and likeness[beside] >= max(_ALIKE_IN_PLACE, likeness[best]):
        return beside
    return best if is_clear and (before or not after or after == best) else None


@dataclass
class Spelling:
    """What each odd word among months was taken for: a month's name, or nothing."""

    stated: Mapping[str, str]
    taken: dict[str, str] = field(default_factory=dict)

    def mended(self, rows: list[Row], notes: list[str]) -> list[Row]:
        rows = [(number, list(cells)) for number, cells in rows]
        for _, cells in rows[:HEADING_ROWS]:
            for position, cell in self._corrections(cells, notes).items():
                cells[position] = cell
        sample = rows[:: len(rows) // 200 + 1]
        for column in range(max(len(cells) for _, cells in rows[:HEADING_ROWS])):
            if mostly(column_of(sample, column), month_word, 0.3):
                for position, cell in self._corrections(column_of(rows, column), notes).items():
                    rows[position][1][column] = cell
        return rows

    def _corrections(self, line: Sequence[Cell], notes: list[str]) -> dict[int, str]:
        named = {position: word for position, cell in enumerate(line) if (word := month_word(cell))}
        distinct = set(named.values())
        ethiopian = len(distinct & ETHIOPIAN_MONTHS.keys()) > len(distinct & MONTHS.keys())
        known, names = (ETHIOPIAN_MONTHS, ETHIOPIAN_NAMES) if ethiopian else (MONTHS, ENGLISH_MONTHS)
        months = {position: known[word] for position, word in named.items() if word in known}
        odd = distinct - known.keys()
        if len(set(months.values())) < 2 or 2 * len(months) < len(named) or len(odd) > _MOST_WORDS:
            return {}
        stated, first = {normalised(word): name for word, name in self.stated.items()}, min(months)
        corrections, once = {}, set(months.values())
        for position, word in named.items():
            if word in known:
                continue
            month = _meant(word, months.get(position - 1), months.get(position + 1), ethiopian)
            if month in once and len(once) == len(months) and str(line[position]).isalpha():
                month = None  # a year's months each come once, and that one is already there
            if word in stated:
                month = ENGLISH_MONTHS.index(stated[word]) + 1 if stated[word] != "none" else None
            elif month and not self.taken.get(word):
                notes.append(f"{quoted(line[position])} was read as {names[month - 1].title()}.")
            if month:
                corrections[position] = normalised(line[position]).replace(word, names[month - 1])
                self.taken[word] = names[month - 1]
            elif position > first or len(months) == 11:  # before a full year stands only a heading
                self.taken.setdefault(word, "")
        return corrections
