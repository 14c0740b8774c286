"""Which rows of a table make up the series."""

from collections.abc import Collection

from malaria_dash.errors import InputError, quoted, which
from malaria_dash.surveillance.cells import Cell, as_text, normalised
from malaria_dash.surveillance.series.choices import Choices, match_name
from malaria_dash.surveillance.series.date_parsing import parse_date
from malaria_dash.surveillance.series.layout import Table
from malaria_dash.surveillance.series.line_lists import holds_negatives
from malaria_dash.surveillance.series.periods import Period
from malaria_dash.surveillance.series.sums import mixes_things
from malaria_dash.surveillance.series.totals import named_totals
from malaria_dash.surveillance.vocabulary import OF_PLACE, REMARKS, words


def _distinct(cells: list[Cell], rows: Collection[int]) -> list[str]:
    return list(
        {
            normalised(cell): as_text(cell) for cell in reversed(dict.fromkeys(cells[row] for row in rows))
        }.values()
    )[::-1]


def find_places(table: Table) -> dict[str, list[str]]:
    """The columns that tell rows for one period apart, without those that only repeat an earlier one."""
    timed = max(table.periods.values(), key=lambda cells: len(set(cells)), default=[])
    rows = [row for row, cell in enumerate(timed) if parse_date(cell)]
    places: dict[str, list[str]] = {}
    for name in sorted(table.labels, key=lambda name: words(name).endswith(("id", "code", "no"))):
        cells = table.columns[name]
        found = _distinct(cells, rows)
        is_place = table.of_patients and (OF_PLACE.search(words(name)) or holds_negatives(name, found))
        repeated = not is_place and any(
            len(places[earlier])
            == len(found)
            == len({(normalised(table.columns[earlier][r]), normalised(cells[r])) for r in rows})
            for earlier in places
        )
        if (
            1 < len(found) <= (len(rows) if is_place else 0.75 * len(rows))
            and not repeated
            and not REMARKS.search(words(name))
        ):
            places[name] = found
    return places


def chosen_rows(table: Table, rows: list[int], choices: Choices) -> list[int]:
    for label, wanted in choices.where.items():
        cells = table.columns[match_name(label, table.columns, "column")]
        place = normalised(match_name(wanted, dict.fromkeys(as_text(cells[row]) for row in rows), "place"))
        rows = [row for row in rows if normalised(cells[row]) == place]
    return rows


def varying_labels(table: Table, places: Collection[str], rows: list[int]) -> dict[str, list[str]]:
    return {name: found for name in places if len(found := _distinct(table.columns[name], rows)) > 1}


def ask_which_patients(varying: dict[str, list[str]], choices: Choices) -> None:
    """Men and women, young and old, are all counted. Several places, or negative tests, are not unasked."""
    for name, found in varying.items():
        if name not in choices.summed and holds_negatives(name, found):
            raise which(f"Which {quoted(name)}?", found, "thing")
        if OF_PLACE.search(words(name)) and not (choices.add_up or choices.summed):
            raise which(f"Which {quoted(name)}?", found, "where")


def ask_which_rows(
    table: Table,
    rows: list[int],
    periods: dict[int, Period],
    varying: dict[str, list[str]],
    choices: Choices,
    notes: list[str],
) -> None:
    """Rows for one period are asked about, unless the user has said to add them up."""
    summed = [
        name
        for name, found in varying.items()
        if (name in choices.summed and not mixes_things("", found))
        or (choices.add_up and not mixes_things(name, found))
    ]
    repeats = len(
        {(periods[row], *(normalised(table.columns[name][row]) for name in summed)) for row in rows}
    ) < len(rows)
    for name, found in varying.items():
        if name not in summed and (repeats or (not summed and OF_PLACE.search(words(name)))):
            if not mixes_things(name, found):
                raise which(f"Which {quoted(name)}?", found, "where")
            is_refused = choices.add_up or name in choices.summed
            reason = "The rows hold different things, so they cannot be added up. " * is_refused
            raise which(f"{reason}Which {quoted(name)}?", found, "thing")
    if summed:
        notes.append(f"The values were added up over {' and '.join(map(quoted, summed))}.")
    totals = named_totals(table, list(varying), rows) if choices.totals != "keep" else set()
    _refuse_repeats(table, [row for row in rows if row not in totals], periods, varying)


def _refuse_repeats(
    table: Table, rows: list[int], periods: dict[int, Period], labels: Collection[str]
) -> None:
    seen: dict[object, int] = {}
    for row in rows:
        key = periods[row], *(normalised(table.columns[name][row]) for name in labels)
        if (first := seen.setdefault(key, row)) != row:
            raise InputError(
                f"Rows {table.row_numbers[first]} and {table.row_numbers[row]} are both for the period"
                f" that starts on {periods[row][0]}.",
                "rows",
            )
