"""A surveillance file as one series. Whatever is ambiguous is asked; whatever is inferred is noted."""

import re
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from malaria_dash.collector import collector_paused
from malaria_dash.errors import InputError, quoted, which
from malaria_dash.language import spoken
from malaria_dash.surveillance.cells import Sheet, as_text, read_sheets
from malaria_dash.surveillance.number_parsing import decimal_mark, is_missing, is_number, parse_number_cell
from malaria_dash.surveillance.series import summary
from malaria_dash.surveillance.series.calendars import refuse_other_calendars
from malaria_dash.surveillance.series.choices import SETTINGS, Choices, match_name
from malaria_dash.surveillance.series.date_parsing import parse_date
from malaria_dash.surveillance.series.dhis2_json import is_json, read_analytics
from malaria_dash.surveillance.series.layout import Table, find_table, first_cells
from malaria_dash.surveillance.series.line_lists import without_gaps
from malaria_dash.surveillance.series.month_spelling import Spelling
from malaria_dash.surveillance.series.observations import Observations
from malaria_dash.surveillance.series.period_columns import find_periods, is_ethiopian
from malaria_dash.surveillance.series.periods import Period
from malaria_dash.surveillance.series.selection import (
    ask_which_patients,
    ask_which_rows,
    chosen_rows,
    find_places,
    varying_labels,
)
from malaria_dash.surveillance.series.subtotals import added
from malaria_dash.surveillance.series.sums import columns_differ
from malaria_dash.surveillance.series.totals import (
    LARGEST,
    Places,
    check_totals_over_time,
    places_to_add,
    read_numbers,
    rows_without_totals,
)
from malaria_dash.surveillance.series.units import COUNTS, RATE, Unit, find_unit
from malaria_dash.surveillance.series.yearly_sheets import are_alike, joined, sheets_of_years, year_of_sheet
from malaria_dash.surveillance.vocabulary import OF_COUNTS, TOTAL, words

_STATED_UNITS = {"counts": COUNTS.name, "rate": RATE.name, "survey": "people positive", "other": "not known"}
# The choices that bear on each kind of period, and the notes that tell of a guess at a choice.
_OPEN = {
    "date_is": {"day", "either", "serial"},
    "week_start": {"week", "week or half", "fortnight"},
    "year_start": {"year", "quarter", "half", "financial", "fiscal"},
    "year_label": {"month or year"},
}
_NOTED: dict[str, str | tuple[str, ...]] = {
    "dates": "Dates were read",
    "decimal": "The value “",
    "week_start": "Period codes were read",
    "year_start": "Years such as",
    "totals": ("left out of the sum.", "left out as a total.", "choose to leave it out."),
}


_CITES = re.compile(r"\brow \d|disagrees")


class _Part(NamedTuple):
    """What one sheet gave."""

    series: Observations
    unit: str
    heading: str  # of its values, if the user had no choice of them
    left_out: list[str]


class Reader:
    """`read` fills in `options`, `places` and `chosen` as it goes, so a refusal can offer what is known."""

    @collector_paused()
    def __init__(self, content: bytes, choices: Choices) -> None:
        self.content, self.choices = content, choices
        self.options: dict[str, list[str]] = {}
        self.places: dict[str, list[str]] = {}  # by column
        self.chosen: dict[str, str] = {}
        self.spelling = Spelling(choices.months)
        self.notes: list[str] = []
        self.facts: dict[str, str] = {}  # of the series, for the user to check
        self._period_kinds: set[str] = set()
        self._sheet: Sheet | None = None  # the one being read

    @collector_paused()
    def read(self) -> Observations:
        tables = self._tables()
        read = {}
        for name, (sheet, table) in tables.items():
            try:
                if isinstance(table, InputError):
                    raise table
                read[name] = self._read_sheet(sheet, table, f"Sheet {quoted(name)}: " * (len(tables) > 1))
            except InputError as error:
                if len(tables) == 1:
                    raise
                raise InputError(f"Sheet {quoted(name)}: {error}", error.field) from None
        if not are_alike([part.heading for part in read.values()]):
            raise which("The sheets' values have different headings. Which sheet?", read, "sheet")
        series = joined({name: part.series for name, part in read.items()})
        if series.kind != "survey" and self.chosen["rows"] == "totals":
            self._note_gaps(series)
        self.chosen["kind"], self.notes = series.kind, list(dict.fromkeys(self.notes))
        left_out = [text for part in read.values() for text in part.left_out]
        self.facts = summary.facts(series, next(iter(read.values())).unit, left_out)
        return series

    @property
    def has_yearly_sheets(self) -> bool:
        return bool(sheets_of_years(self.options.get("sheet", [])))

    def columns(self) -> dict[str, str]:
        """Those that the user can give a role, each with its first cell."""
        with suppress(InputError):  # the headings themselves are at fault
            return first_cells(self._sheet.rows, Spelling(self.choices.months)) if self._sheet else {}
        return {}

    def _read_sheet(self, sheet: Sheet, table: Table, prefix: str) -> _Part:
        """`prefix` names the sheet, if it is one of several."""
        self._sheet, noted = sheet, len(self.notes)
        self.notes += [*map(spoken, sheet.notes), *table.notes]
        self.options |= {"period": list(table.periods), "value": [] if table.of_patients else table.values}
        self.chosen["rows"] = "patients" if table.of_patients else "totals"
        places = find_places(table)
        self.places |= {
            name: list(dict.fromkeys(self.places.get(name, []) + places[name])) for name in places
        }
        periods = self._periods(table)
        rows = chosen = chosen_rows(table, list(periods), self.choices)
        varying = varying_labels(table, places, chosen)
        if table.of_patients:
            ask_which_patients(varying, self.choices)
        else:
            ask_which_rows(table, chosen, periods, varying, self.choices, self.notes)
        if not rows:
            raise InputError("No row is left to read.")
        names, tested = list[str](), ""
        if table.of_patients:
            series, unit = self._counted(table, rows, periods), "patients"
        else:
            names, tested, mark = self._columns(sheet, table, rows, periods)
            if len(names) > 1:
                names = self._columns_to_add(table, rows, periods, names, mark)
            if varying and self.choices.totals != "keep":
                rows = self._rows_to_add(table, rows, periods, list(varying), names, mark)
            series, unit = self._added(table, rows, periods, names, tested, mark)
            if series.kind in ("counts", "survey"):
                self.notes += check_totals_over_time(table, periods, names, mark)
        # Only a note that cites a row or a total needs its sheet.
        self.notes[noted:] = [prefix * bool(_CITES.search(note)) + note for note in self.notes[noted:]]
        left_out = self._left_out(
            sheet, table, periods, chosen, rows, names if table.of_patients else [*names, tested, *varying]
        )
        return _Part(
            series,
            unit,
            names[0] if len(names) == 1 and not self.choices.value else "",
            [prefix + text for text in left_out],
        )

    def guessed(self, choice: str) -> bool:
        """Whether a choice with fixed answers bears on this file."""
        noted = _NOTED.get(choice, ())
        return (
            (choice in ("kind", "rows", "length", "calendar") and "period" in self.options)
            or (choice == "week_start" and self.chosen.get("rows") == "patients")
            or bool(self._period_kinds & _OPEN.get(choice, set()))
            or any(note.startswith(noted) or note.endswith(noted) for note in self.notes)
        )

    def _periods(self, table: Table) -> dict[int, Period]:
        column = self.choices.period and match_name(self.choices.period, table.periods, "period column")
        name, periods, notes = find_periods(table, column, self.choices)
        ethiopian = is_ethiopian(table, name, self.choices)
        self.chosen |= {"period": name, "calendar": "ethiopian" if ethiopian else "gregorian"}
        self._period_kinds = {
            parsed.kind for cell in set(table.periods[name]) if (parsed := parse_date(cell))
        }
        self.notes += notes
        return periods

    def _counted(self, table: Table, rows: list[int], periods: dict[int, Period]) -> Observations:
        by_period = _rows_by_period(table, rows, periods)
        every = without_gaps(list(by_period), self.chosen["calendar"] == "ethiopian")
        self.notes.append("Each row was counted as one patient, and a period with no patient as zero.")
        start, end = np.array(every, dtype="datetime64[D]").T
        counts = np.array([len(by_period.get(period, ())) for period in every], float)
        return Observations(start, end, counts, self.choices.kind or "counts")

    def _columns(
        self, sheet: Sheet, table: Table, rows: list[int], periods: dict[int, Period]
    ) -> tuple[list[str], str, str]:
        """The columns of values, that of people tested, and their decimal mark."""
        tested = self.choices.tested and match_name(self.choices.tested, table.values, "column")
        adding_rows = len(rows) > len({periods[row] for row in rows})
        names = self._value_columns(table, [name for name in table.values if name != tested], adding_rows)
        cells = [cell for name in (*names, tested) for cell in table.columns.get(name, [])]
        if not sheet.separator:  # a workbook's percentages were written out by us, with a point
            cells = [cell for cell in cells if not str(cell).endswith("%") or "," in str(cell)]
        are_counts = bool(OF_COUNTS.search(words(names[0])))
        mark = self.choices.decimal or decimal_mark(cells, sheet.separator, are_counts, self.notes)
        return names, tested, mark

    def _columns_to_add(
        self, table: Table, rows: list[int], periods: dict[int, Period], names: list[str], mark: str
    ) -> list[str]:
        is_total = np.array([bool(TOTAL.search(words(name))) for name in names])
        if is_total.all():  # as in “North total” and “South total”
            is_total[:] = False
        parts = [name for name, total in zip(names, is_total, strict=True) if not total]
        if len(parts) > 1 and columns_differ({name: table.columns[name] for name in parts}, mark):
            raise which(
                "The columns hold different things, so they cannot be added up. Which one?", parts, "column"
            )
        if self.choices.totals != "keep":
            values = read_numbers(table, names, rows, mark)
            places = Places([(name,) for name in names], is_total, [periods[row] for row in rows], values)
            names = [names[place] for place in places_to_add(places, self.choices.totals, self.notes)]
        if len(names) > 1:
            self.notes.append(f"The columns from {quoted(names[0])} to {quoted(names[-1])} were added up.")
        return names

    def _rows_to_add(
        self,
        table: Table,
        rows: list[int],
        periods: dict[int, Period],
        labels: list[str],
        names: list[str],
        mark: str,
    ) -> list[int]:
        values = dict(zip(rows, added(read_numbers(table, names, rows, mark)), strict=True))
        return rows_without_totals(table, labels, periods, values, self.choices.totals, self.notes)

    def _added(
        self,
        table: Table,
        rows: list[int],
        periods: dict[int, Period],
        names: list[str],
        tested: str,
        mark: str,
    ) -> tuple[Observations, str]:
        by_period = _rows_by_period(table, rows, periods)
        groups = [_read_values(table, names, group, mark) for group in by_period.values()]
        sizes = [_read_values(table, [tested], group, mark) for group in by_period.values()] if tested else []
        self._note_partial_sums(groups)
        if sizes:
            groups, sizes = _complete_pairs(groups, sizes)
        values = _totals(groups)
        if stated := self.choices.kind or ("survey" if tested else ""):
            unit = Unit(stated, _STATED_UNITS[stated])
        else:
            unit = find_unit(table, names, rows, values, self.notes)
        if unit.kind in ("rate", "other") and max(map(len, groups)) > 1:
            self.notes.append(
                "A sum of rates is not the rate of the whole. Choose one place, or give counts."
            )
        start, end = np.array(list(by_period), dtype="datetime64[D]").T
        return Observations(start, end, values, unit.kind, _totals(sizes) if sizes else None), unit.name

    def _left_out(
        self,
        sheet: Sheet,
        table: Table,
        periods: dict[int, Period],
        chosen: list[int],
        rows: list[int],
        names: list[str],
    ) -> list[str]:
        numbers = np.array(table.row_numbers)  # sets of them would take more memory than the table
        dated, wanted, used = (numbers[list(part)] for part in (periods, chosen, rows))
        undated = np.setdiff1d([number for number, _ in sheet.rows], [*dated, *table.heading_rows])
        period = self.chosen["period"]
        picked = [match_name(label, table.columns, "column") for label in self.choices.where]
        read = {*names, *picked, period, *period.split(" + ")}
        unread = [
            n for n, cells in table.columns.items() if n not in read and not all(map(is_missing, cells))
        ]
        return [
            *summary.rows_named(undated[undated < numbers[0]], "titles or tags"),
            *summary.rows_named(undated[undated >= numbers[0]], "no period"),
            *summary.rows_named(np.setdiff1d(wanted, used), "totals"),
            *summary.rows_named(np.setdiff1d(dated, wanted), "not chosen"),
            *summary.columns_named([*unread, *table.dropped]),
        ]

    def _note_partial_sums(self, groups: list[np.ndarray]) -> None:
        places = max(map(len, groups))
        if partial := sum(0 < np.isfinite(group).sum() < places for group in groups):
            self.notes.append(
                f"In {partial:,} of {len(groups):,} periods some places did not report, so the sum leaves"
                " them out."
            )

    def _note_gaps(self, series: Observations) -> None:
        slack = 7 if self.chosen["calendar"] == "ethiopian" else 2  # DHIS2 has no month for Pagume
        if (gaps := series.end[:-1][(series.start[1:] - series.end[:-1]).astype(int) > slack]).size:
            self.notes.append(
                f"Some periods are absent, first after {gaps[0]}. They count as missing, not as zero."
            )

    def _tables(self) -> dict[str, tuple[Sheet, Table | InputError]]:
        """One sheet, or one for each year."""
        if is_json(self.content):
            sheets = {"": read_analytics(self.content)}
        else:
            sheets = read_sheets(self.content, percent_signs=True)
        self.options["sheet"] = list(sheets)
        names = [match_name(self.choices.sheet, sheets, "sheet")] if self.choices.sheet else list(sheets)
        found = {name: self._table_or_problem(sheets[name], name) for name in names}
        # A sheet that raises a question holds a table too.
        usable = [
            name
            for name, table in found.items()
            if (table.field in (*SETTINGS, "month") if isinstance(table, InputError) else table.values)
        ] or [name for name, table in found.items() if isinstance(table, Table)]
        if yearly := sheets_of_years(
            [name for name in names if name in usable or _has_numbers(sheets[name])]
        ):
            self._sheet, others = sheets[yearly[0]], [name for name in names if name not in yearly]
            self.notes.append(f"The sheets from {quoted(yearly[0])} to {quoted(yearly[-1])} were joined.")
            self.notes += [f"Sheets left out: {summary.listed(list(map(quoted, others)))}."] * bool(others)
            return {name: (sheets[name], found[name]) for name in yearly}
        if len(usable) > 1:
            raise which("Which sheet?", usable, "sheet")
        name = (usable or names)[0]
        self._sheet = sheets[name]
        if isinstance(table := found[name], InputError) or not table.periods:
            refuse_other_calendars(sheets[name].rows)
        if usable:
            self.chosen["sheet"] = name
        return {name: (sheets[name], table)}

    def _table_or_problem(self, sheet: Sheet, name: str) -> Table | InputError:
        try:
            return find_table(sheet.rows, self.choices, self.spelling, year_of_sheet(name))
        except InputError as error:
            return error

    def _value_columns(self, table: Table, names: list[str], adding_rows: bool) -> list[str]:
        if not names:
            raise InputError("No column holds numbers, other than periods and codes.", "rows")
        if self.choices.value:
            names = [match_name(self.choices.value, names, "value column")]
        names = [name for name in names if not all(map(is_missing, table.columns[name]))] or names
        if len(names) == 1:
            self.chosen["value"] = names[0]
            return names
        if not self.choices.add_up or adding_rows or self.choices.tested:
            raise which("Which column holds the values?", names, "value")
        return names


def _has_numbers(sheet: Sheet) -> bool:
    """A year that cannot be read is refused, but one that is yet to be filled in is passed over."""
    return any(is_number(cell) and not parse_date(cell) for _, cells in sheet.rows for cell in cells[1:])


def _read_values(table: Table, names: list[str], rows: list[int], mark: str) -> np.ndarray:
    found = []
    for row in rows:
        for name in names:
            cell = table.columns[name][row]
            value = parse_number_cell(cell, mark)
            if value is None or value < 0 or value > LARGEST:
                fault = "is not a number" if value is None else "is negative" if value < 0 else "is too large"
                raise InputError(
                    f"Row {table.row_numbers[row]}, column {quoted(name)}: {quoted(as_text(cell))} {fault}."
                )
            found.append(value)
    return np.array(found)


def _rows_by_period(table: Table, rows: list[int], periods: dict[int, Period]) -> dict[Period, list[int]]:
    """In order of time. Periods that overlap are refused."""
    by_period: dict[Period, list[int]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: periods[row]):
        by_period[periods[row]].append(row)
    for earlier, later in pairwise(by_period):
        if later[0] <= earlier[1]:
            raise InputError(
                f"The periods of rows {table.row_numbers[by_period[earlier][0]]} and"
                f" {table.row_numbers[by_period[later][0]]} overlap."
            )
    return by_period


def _complete_pairs(
    positive: list[np.ndarray], tested: list[np.ndarray]
) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """A place counts towards a survey only if it gives both numbers."""
    unpaired = [np.isnan(one + other) for one, other in zip(positive, tested, strict=True)]
    return (
        [np.where(gap, np.nan, group) for gap, group in zip(unpaired, positive, strict=True)],
        [np.where(gap, np.nan, group) for gap, group in zip(unpaired, tested, strict=True)],
    )


def _totals(groups: list[np.ndarray]) -> np.ndarray:
    return np.array([np.nan if np.isnan(group).all() else np.nansum(group) for group in groups])
