"""A surveillance file as one series. Whatever is ambiguous is asked; whatever is inferred is noted."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from malaria_dash.errors import InputError, quoted, require_known, which
from malaria_dash.surveillance import vocabulary
from malaria_dash.surveillance.cells import Cell, Sheet, as_text, normalised, read_sheets
from malaria_dash.surveillance.date_parsing import parse_date
from malaria_dash.surveillance.layout import Table, find_table
from malaria_dash.surveillance.number_parsing import decimal_mark, is_missing, parse_number_cell
from malaria_dash.surveillance.observations import Observations
from malaria_dash.surveillance.period_columns import find_periods
from malaria_dash.surveillance.periods import Period
from malaria_dash.surveillance.sums import mixes_things, without_unnamed_total
from malaria_dash.surveillance.vocabulary import TOTAL, words


@dataclass(frozen=True)
class Choices:
    """What the user has settled. An empty one is worked out, or asked for."""

    sheet: str = ""
    period: str = ""
    value: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    add_up: bool = False  # the places, whether rows or columns
    summed: Collection[str] = ()  # or just the rows that these columns tell apart
    dates: str = ""
    decimal: str = ""
    tested: str = ""
    kind: str = ""


def _match(wanted: str, names: Collection[str], kind: str) -> str:
    """The one name that is `wanted`, or contains it, whatever the case and accents."""
    for found in (
        [n for n in names if n == wanted],
        [n for n in names if normalised(n) == normalised(wanted)],
    ):
        if found:
            return found[0]
    containing = [name for name in names if normalised(wanted) in normalised(name)]
    return containing[0] if len(containing) == 1 and kind != "place" else require_known(wanted, names, kind)


class Reader:
    """`read` fills in `options`, `places` and `chosen` as it goes, so a refusal can offer what is known."""

    def __init__(self, content: bytes, choices: Choices) -> None:
        self.content, self.choices = content, choices
        self.options: dict[str, list[str]] = {}
        self.places: dict[str, list[str]] = {}  # by column
        self.chosen: dict[str, str] = {}
        self.notes: list[str] = []

    def read(self) -> Observations:
        sheet, table = self._table()
        self.notes += sheet.notes + table.notes
        self.options |= {"period": list(table.periods), "value": table.values}
        self.places = _places(table)
        periods = self._periods(table)
        rows = self._select(table, periods)
        tested = self.choices.tested and _match(self.choices.tested, table.values, "column")
        adding_rows = len(rows) > len({periods[row] for row in rows})
        names = self._value_columns(table, [name for name in table.values if name != tested], adding_rows)
        mark = self.choices.decimal or self._decimal_mark(sheet, table, [*names, tested] if tested else names)
        if self.places and len(names) == 1:
            by_row = dict(zip(rows, _read_values(table, names, rows, mark), strict=True))
            for name in self.places:
                rows = without_unnamed_total(table.columns[name], rows, periods, by_row, self.notes)

        by_period = _rows_by_period(table, rows, periods)
        groups = [_read_values(table, names, group, mark) for group in by_period.values()]
        sizes = [_read_values(table, [tested], group, mark) for group in by_period.values()] if tested else []
        self._note_partial_sums(groups)
        if sizes:
            groups, sizes = _complete_pairs(groups, sizes)
        values = _totals(groups)
        kind = self.chosen["kind"] = self.choices.kind or (
            "survey" if tested else self._kind(table, names, rows[0], values)
        )
        if kind in ("rate", "other") and max(map(len, groups)) > 1:
            self.notes.append(
                "A sum of rates is not the rate of the whole. Choose one place, or give counts."
            )
        if kind != "survey":
            self._note_gaps(list(by_period))
        start, end = np.array(list(by_period), dtype="datetime64[D]").T
        return Observations(start, end, values, kind, _totals(sizes) if sizes else None)

    def _periods(self, table: Table) -> dict[int, Period]:
        column = self.choices.period and _match(self.choices.period, table.periods, "period column")
        self.chosen["period"], periods, notes = find_periods(
            table, column, self.choices.dates, bool(self.choices.tested)
        )
        self.notes += notes
        return periods

    def _decimal_mark(self, sheet: Sheet, table: Table, names: list[str]) -> str:
        cells = [cell for name in names for cell in table.columns[name]]
        are_counts = bool(vocabulary.OF_COUNTS.search(words(names[0])))
        return decimal_mark(cells, sheet.separator, are_counts, self.notes)

    def _note_partial_sums(self, groups: list[np.ndarray]) -> None:
        places = max(map(len, groups))
        if partial := sum(0 < np.isfinite(group).sum() < places for group in groups):
            self.notes.append(
                f"In {partial:,} of {len(groups):,} periods some places did not report, so the sum leaves"
                " them out."
            )

    def _note_gaps(self, periods: list[Period]) -> None:
        if gaps := [earlier[1] for earlier, later in pairwise(periods) if (later[0] - earlier[1]).days > 2]:
            self.notes.append(
                f"Some periods are absent, first after {gaps[0]}. They count as missing, not as zero."
            )

    def _kind(self, table: Table, names: list[str], row: int, values: np.ndarray) -> str:
        indicators = [
            table.columns[name][row] for name in table.labels if vocabulary.INDICATOR.search(words(name))
        ]
        heading = (
            " ".join(map(normalised, [*names, *indicators])).replace("_", " ") if len(names) == 1 else ""
        )
        if vocabulary.PER_THOUSAND.search(heading):
            return "rate"
        if vocabulary.IN_OTHER_UNITS.search(heading) or any(
            str(cell).endswith("%") for cell in table.columns[names[0]]
        ):
            self.notes.append(
                "The values seem to be neither counts nor rates per 1,000, so they cannot be fitted as they"
                " are."
            )
            return "other"
        broken = np.count_nonzero(values % 1 > 0)
        if broken > np.isfinite(values).sum() / 4 and not vocabulary.OF_COUNTS.search(heading):
            self.notes.append(
                "The values are not whole numbers, so they were taken as rates per 1,000 people."
            )
            return "rate"
        if broken:
            self.notes.append("Some values are not whole numbers, but they were taken as counts.")
        return "counts"

    def inferred(self, choice: str) -> bool:
        """Whether the order of dates, or the decimal mark, had to be inferred."""
        start = "Dates were read" if choice == "dates" else "The value “"
        return any(note.startswith(start) for note in self.notes)

    def _table(self) -> tuple[Sheet, Table]:
        sheets = read_sheets(self.content)
        self.options["sheet"] = list(sheets)
        tables, problems = {}, []
        for name in [_match(self.choices.sheet, sheets, "sheet")] if self.choices.sheet else sheets:
            try:
                tables[name] = find_table(sheets[name].rows)
            except InputError as error:
                problems.append(error)
        if len(tables) != 1:
            raise which("Which sheet?", tables, "sheet") if tables else problems[0]
        self.chosen["sheet"], table = tables.popitem()
        return sheets[self.chosen["sheet"]], table

    def _select(self, table: Table, periods: dict[int, Period]) -> list[int]:
        rows = list(periods)
        for label, wanted in self.choices.where.items():
            cells = table.columns[_match(label, table.columns, "column")]
            place = normalised(_match(wanted, dict.fromkeys(as_text(cells[row]) for row in rows), "place"))
            rows = [row for row in rows if normalised(cells[row]) == place]
        varying = {
            name: found for name in self.places if len(found := _distinct(table.columns[name], rows)) > 1
        }
        summed = [
            name
            for name, found in varying.items()
            if name in self.choices.summed or (self.choices.add_up and not mixes_things(name, found))
        ]
        repeats = len(
            {(periods[row], *(normalised(table.columns[name][row]) for name in summed)) for row in rows}
        ) < len(rows)
        for name, found in varying.items():
            if name not in summed and (repeats or (not summed and vocabulary.OF_PLACE.search(words(name)))):
                raise which(
                    f"Which {quoted(name)}?", found, "thing" if mixes_things(name, found) else "where"
                )
            totals = [place for place in found if TOTAL.search(words(place))]
            if totals and not vocabulary.OF_RANK.search(words(name)):
                self.notes.append(f"{quoted(totals[0])} was left out of the sum.")
                rows = [row for row in rows if not TOTAL.search(words(table.columns[name][row]))]
        if summed:
            self.notes.append(f"The values were added up over {' and '.join(map(quoted, summed))}.")
        seen: dict[object, int] = {}
        for row in rows:
            key = periods[row], *(normalised(table.columns[name][row]) for name in varying)
            if (first := seen.setdefault(key, row)) != row:
                raise InputError(
                    f"Rows {table.row_numbers[first]} and {table.row_numbers[row]} are both for the period"
                    f" that starts on {periods[row][0]}."
                )
        if not rows:
            raise InputError("No row is left to read.")
        return rows

    def _value_columns(self, table: Table, names: list[str], adding_rows: bool) -> list[str]:
        if not names:
            raise InputError("No column holds numbers, other than periods and codes.")
        if self.choices.value:
            names = [_match(self.choices.value, names, "value column")]
        names = [name for name in names if not all(map(is_missing, table.columns[name]))] or names
        if len(names) == 1:
            self.chosen["value"] = names[0]
            return names
        if not self.choices.add_up or adding_rows or self.choices.tested:
            raise which("Which column holds the values?", names, "value")
        totals = [name for name in names if TOTAL.search(words(name))]
        if 0 < len(totals) < len(names):
            self.notes.append(f"{quoted(totals[0])} was left out of the sum.")
            names = [name for name in names if name not in totals]
        if mixes_things("", names):
            raise which(
                "The columns hold different things, so they cannot be added up. Which one?", names, "column"
            )
        self.notes.append(f"The columns from {quoted(names[0])} to {quoted(names[-1])} were added up.")
        return names


def _distinct(cells: list[Cell], rows: Collection[int]) -> list[str]:
    return list(
        {
            normalised(cell): as_text(cell) for cell in reversed(dict.fromkeys(cells[row] for row in rows))
        }.values()
    )[::-1]


def _places(table: Table) -> dict[str, list[str]]:
    """The columns that tell rows for one period apart, without those that only repeat an earlier one."""
    timed = max(table.periods.values(), key=lambda cells: len(set(cells)), default=[])
    rows = [row for row, cell in enumerate(timed) if parse_date(cell)]
    places: dict[str, list[str]] = {}
    for name in sorted(table.labels, key=lambda name: words(name).endswith(("id", "code"))):
        cells = table.columns[name]
        found = _distinct(cells, rows)
        repeated = any(
            len(places[earlier])
            == len(found)
            == len({(normalised(table.columns[earlier][r]), normalised(cells[r])) for r in rows})
            for earlier in places
        )
        if 1 < len(found) <= 0.75 * len(rows) and not repeated and not vocabulary.REMARKS.search(words(name)):
            places[name] = found
    return places


def _read_values(table: Table, names: list[str], rows: list[int], mark: str) -> np.ndarray:
    found = []
    for row in rows:
        for name in names:
            cell = table.columns[name][row]
            value = parse_number_cell(cell, mark)
            if value is None or value < 0 or value > 1e12:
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
