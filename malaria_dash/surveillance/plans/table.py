"""A table of plans as it was read, before it is matched to any country."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import Wordings, _, localised, read_wordings
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import MOST_DISTRICTS, District
from malaria_dash.planning.country.schedule import Entry
from malaria_dash.planning.plan import MOST_YEARS
from malaria_dash.surveillance.cells import Cell
from malaria_dash.surveillance.districts.headings import DECLARED, KEYS
from malaria_dash.surveillance.districts.values import YES_OR_NO
from malaria_dash.surveillance.plans.years import EVERY_YEAR, calendar_year

FORMAT = 1  # of the JSON, which saved countries hold
MOST_ROWS = MOST_DISTRICTS * MOST_YEARS
SHARE, PERCENT = "share", "percent"
PRODUCT = "product"  # in place of a unit: the column names its measure's product, where a row gives it
_UNITS = ("", SHARE, PERCENT, YES_OR_NO, PRODUCT)


class Column(NamedTuple):
    heading: str
    meaning: str  # "district", "region", "code", "year", or a keyword of `Plan`
    unit: str  # of a measure's column. It is empty if the user must be asked
    cells: Sequence[Cell]  # one for each row


@dataclass(frozen=True)
class PlanTable:
    """It holds only the columns that are used. The notes name the others."""

    name: str  # empty if the file gives none
    columns: Sequence[Column]
    sheets: Sequence[str]  # of each row. A CSV file's is empty
    lines: Sequence[int]  # each row's number in its sheet
    notes: Sequence[Wordings] = ()

    def __post_init__(self) -> None:
        if len(self.lines) > MOST_ROWS:
            message = _(
                "The table has more than the limit of {count} rows. Keep only the years that you need."
            )
            raise InputError(message.format(count=localised(f"{MOST_ROWS:,}")))

    @classmethod
    def of(
        cls, entries: Iterable[Entry], districts: Sequence[District], calendar: Calendar, name: str
    ) -> "PlanTable":
        entries = list(entries)
        cells: dict[str, list[Cell]] = {
            "district": [districts[entry.district].name for entry in entries],
            "region": [districts[entry.district].region for entry in entries],
        }
        if any(entry.year for entry in entries):
            cells["year"] = [float(calendar.year(e.year)) if e.year else EVERY_YEAR for e in entries]
        for keyword in keywords_in(entries):
            given = (entry.values.get(keyword, "") for entry in entries)
            cells[keyword] = [value if isinstance(value, str) else float(value) for value in given]
        return cls.of_keywords(cells, name)

    @classmethod
    def of_keywords(
        cls, cells: Mapping[str, Sequence[Cell]], name: str, notes: Sequence[Wordings] = ()
    ) -> "PlanTable":
        """From columns that are named for their meanings, with coverages as shares. Rows count from 1."""
        columns = [Column(key, key, SHARE if key in MEASURES else "", list(cells[key])) for key in cells]
        count = len(cells["district"])
        return cls(name, columns, [""] * count, list(range(1, count + 1)), list(notes))

    def cells(self, key: str) -> Sequence[Cell]:
        """Those of the district, region, code or year. They are empty if the table has no such column."""
        return next((c.cells for c in self.columns if c.meaning == key), [""] * len(self.lines))

    @cached_property
    def years(self) -> list[int]:
        """The calendar years that it names, in order."""
        return sorted({year for cell in set(self.cells("year")) if (year := calendar_year(cell))})

    def where(self, row: int) -> str:
        return row_name(self.sheets[row], self.lines[row])

    def to_json(self) -> str:
        saved = {
            "format": FORMAT,
            "name": self.name,
            "columns": [[*column[:3], _packed(column.cells)] for column in self.columns],
            "sheets": _packed(self.sheets),
            "lines": self.lines,
            "notes": self.notes,
        }
        return json.dumps(saved, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "PlanTable":
        try:
            saved = json.loads(text)
            if saved["format"] != FORMAT:
                raise ValueError
            lines = _all_of(saved["lines"], int)
            columns = [_column(column, len(lines)) for column in _all_of(saved["columns"], list)]
            sheets = _all_of(_unpacked(saved["sheets"], len(lines)), str)
            name, notes = _cell(saved["name"], str), [*map(read_wordings, _all_of(saved["notes"], dict))]
        except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
            raise InputError(_("The saved table of plans is damaged, or from a later release.")) from None
        return cls(name, columns, sheets, lines, notes)


def row_name(sheet: str, line: int) -> str:
    """As it reads inside a sentence."""
    if sheet:
        return _("row {line} of the sheet {sheet}").format(line=line, sheet=quoted(sheet))
    return _("row {line}").format(line=line)


def keywords_in(entries: Iterable[Entry]) -> list[str]:
    """The measures and options that some entry gives. Each option follows its measure."""
    given = {keyword for entry in entries for keyword in entry.values}
    return [keyword for keyword in DECLARED if keyword in given]


def _packed(cells: Sequence[Cell]) -> list[list[Any]]:
    """The different cells, and then each row's position among those. Most columns repeat a few."""
    positions = {cell: position for position, cell in enumerate(dict.fromkeys(cells))}
    return [list(positions), [positions[cell] for cell in cells]]


def _unpacked(saved: Any, count: int) -> list[Any]:
    different, positions = _all_of(saved, list)
    # A browser writes 5.0 as 5.
    cells = [_cell(float(cell) if type(cell) is int else cell, str, float) for cell in different]
    if len(_all_of(positions, int)) != count or min(positions, default=0) < 0:
        raise ValueError
    return [cells[position] for position in positions]


def _column(saved: list[Any], count: int) -> Column:
    heading, meaning, unit, cells = saved
    if meaning not in (*KEYS, *MEASURES, *OPTIONS) or unit not in (_UNITS if meaning in MEASURES else ("",)):
        raise ValueError
    return Column(_cell(heading, str), meaning, unit, _unpacked(cells, count))


def _all_of(saved: Any, kind: type) -> list[Any]:
    if not isinstance(saved, list) or not set(map(type, saved)) <= {kind}:
        raise TypeError
    return saved


def _cell(saved: Any, *kinds: type) -> Any:
    if type(saved) not in kinds or (isinstance(saved, float) and not math.isfinite(saved)):
        raise TypeError
    if isinstance(saved, str):
        saved.encode()  # refuses half a character
    return saved
