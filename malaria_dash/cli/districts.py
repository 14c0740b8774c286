"""What `allocate` and `compare` share: a table of districts or a saved country, and how it is read."""

import argparse
import json
import sys
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from malaria_dash.cli.sources import Arguments
from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.exchange import country_file
from malaria_dash.exchange.controls.calendar import LAST_CAMPAIGN
from malaria_dash.exchange.controls.country import Inputs, read_inputs, yes_key
from malaria_dash.exchange.controls.limits import COUNT_TREATMENT
from malaria_dash.exchange.controls.place import COUNTRY, NOWHERE
from malaria_dash.exchange.country_file import SavedCountry
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.exchange.tables import as_text
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import SHARE, parse_number
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, read_assumptions
from malaria_dash.planning.calendar import CALENDAR_YEAR
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.rules import USUAL_YEARS
from malaria_dash.planning.plan import whole_years
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.districts.grid import Grid, read_grid
from malaria_dash.surveillance.districts.joining import with_second_table
from malaria_dash.surveillance.districts.readings import MISSING
from malaria_dash.surveillance.districts.table import MEANINGS
from malaria_dash.surveillance.districts.values import YES_OR_NO
from malaria_dash.surveillance.districts.years import DATA_YEAR
from malaria_dash.surveillance.number_parsing import DECIMAL_MARKS

_HOW_A_TABLE_IS_READ = (
    "--column", "--unit", "--decimal", "--sheet", "--first-year", "--country", "--when-yes", "--data-year",
    "--join",
)  # fmt: skip
_ANSWERS = {
    "unit": "--unit COLUMN=share or --unit COLUMN=percent",
    "decimal": "--decimal point or --decimal comma",
    "column": "--column COLUMN=MEANING",
    MISSING: "--join FILE or --column COLUMN=MEANING",
}


class Opened(NamedTuple):
    form: Form  # the page's controls, as they would be set
    inputs: Inputs


def add_repeatable(parser: argparse.ArgumentParser, flag: str, metavar: str, does: str) -> None:
    parser.add_argument(flag, action="append", default=[], metavar=metavar, help=f"{does}; may be repeated")


def add_district_options(parser: argparse.ArgumentParser, metavar: str) -> None:
    parser.add_argument(
        "file",
        metavar=metavar,
        help="CSV or xlsx with one row a district, or a country that the dashboard saved",
    )
    parser.add_argument("--years", metavar="N", help=f"default: {USUAL_YEARS}")
    add_repeatable(parser, "--set", "NAME=VALUE", "a unit cost or a correction, such as net_price=2.1")
    parser.add_argument("--country", metavar="ISO", help="such as NGA: fills in seasons, ages and growth")
    add_repeatable(parser, "--when-yes", "MEASURE=SHARE", "the coverage that a yes in a table stands for")
    parser.add_argument("--strict", action="store_true", help="stop if any district would be left out")
    reading: Any = parser.add_argument_group("how the table of districts is read")
    add_repeatable(reading, "--column", "COLUMN=MEANING", f"what a column is: ignored, {', '.join(MEANINGS)}")
    add_repeatable(reading, "--unit", "COLUMN=UNIT", "share, percent or yes-no")
    add_repeatable(reading, "--join", "FILE", "another table, whose columns are added by district")
    reading.add_argument(
        "--data-year", metavar="YEAR", help="of a table with many years (default: the latest)"
    )
    reading.add_argument("--decimal", choices=list(DECIMAL_MARKS), help="the decimal mark")
    reading.add_argument("--sheet", default="", metavar="NAME", help="the sheet of a workbook")


def is_saved_country(content: bytes) -> bool:
    return content.decode(json.detect_encoding(content), "replace").lstrip().startswith("{")


def open_saved(content: bytes, arguments: Arguments, allowed: Collection[str] = ()) -> SavedCountry:
    """`allowed` are flags for a table that the command has another use for."""
    flags = [flag for flag in _HOW_A_TABLE_IS_READ if flag not in allowed]
    if given := [flag for flag in flags if getattr(arguments, flag[2:].replace("-", "_"))]:
        raise InputError(f"A saved country says how its table is read, so leave out {', '.join(given)}.")
    saved = country_file.from_json(content)
    if saved.was_corrected:
        note("The model has been corrected for the field since this was saved, so its numbers have changed.")
    return saved


def open_table(content: bytes, arguments: Arguments, controls: Mapping[str, str]) -> Opened:
    grid = read_grid(content, arguments.sheet)
    for path in arguments.join:
        grid = with_second_table(
            grid, read_grid(read_file(path, MOST_BYTES)), _choices(grid, arguments, so_far=True)
        )
    if grid.strays:
        note(f"These rows joined no district: {', '.join(quoted(stray.name) for stray in grid.strays)}.")
    form = Form(_choices(grid, arguments) | _controls(arguments) | dict(controls), {COUNTRY: NOWHERE})
    inputs = read_inputs(form, grid)
    for fault in form.unreadable:
        raise InputError(fault)
    for question in inputs.table.questions:
        raise InputError(f"{question.text} Say with {_ANSWERS[question.key.partition('-')[0]]}.")
    if arguments.data_year not in (None, str(inputs.table.year)):
        years = ", ".join(map(str, inputs.table.years)) or "it has one row for each district"
        raise InputError(f"--data-year must be one of the table's years: {years}.", "data_year")
    for line in (*inputs.table.notes, *inputs.seasons.notes()):
        note(line)
    used = ", ".join(f"{quoted(c.heading)} as {c.meaning}" for c in inputs.table.columns if c.meaning)
    note(
        f"Read {used}. Whatever a row lacks takes its default: no season, no measure, 30% insecticide"
        " resistance."
    )
    return Opened(form, inputs)


def _controls(arguments: Arguments) -> dict[str, str]:
    """The page's controls, set so that what a row lacks takes `Setting`'s default."""
    long_ago = f"{CALENDAR_YEAR.low:g}"  # so a campaign is due at once, and counts are last year's
    controls = {
        COUNT_TREATMENT: "on",
        LAST_CAMPAIGN: long_ago,
        COUNTRY: (arguments.country or "").upper() or NOWHERE,
    }
    return controls | {yes_key(name): share for name, share in when_yes(arguments).items()}


def _choices(grid: Grid, arguments: Arguments, so_far: bool = False) -> dict[str, str]:
    """With `so_far`, a column that the grid lacks may yet come from another table."""
    choices = {"decimal": arguments.decimal or "", DATA_YEAR: arguments.data_year or ""}
    for kind, known in (("column", [*MEANINGS, "ignored"]), ("unit", ["share", "percent", YES_OR_NO])):
        for heading, value in _pairs(getattr(arguments, kind), f"--{kind}"):
            if so_far and heading not in grid.headings:
                continue
            number = grid.headings.index(require_known(heading, grid.headings, "column"))
            choices[f"{kind}-{number}"] = require_known(value, known, "meaning" if kind == "column" else kind)
    return choices


def when_yes(arguments: Arguments) -> dict[str, str]:
    """By measure, as the page's boxes hold them."""
    return {
        require_known(name, MEASURES, "measure"): as_percent(SHARE.check(share, "--when-yes"))
        for name, share in numbers(arguments.when_yes, "--when-yes").items()
    }


def years_given(arguments: Arguments) -> int:
    return whole_years(parse_number(arguments.years, "--years"), "years")


def with_assumptions(question: Question, arguments: Arguments) -> Question:
    assumptions = {**question.assumptions, **numbers(arguments.set, "--set")}
    return replace(question, assumptions=read_assumptions(assumptions, BURDEN_ASSUMPTIONS))


def report_rows(inputs: Inputs, arguments: Arguments) -> None:
    """Say which rows are left out or in doubt, and stop if too few remain."""
    for row in inputs.table.rows:
        if why := inputs.faults.get(row.index, row.skipped):
            note(*inputs.fault_lines({row.index: why}))
    for line in (*inputs.unused_lines(), *inputs.yes_lines(), *inputs.doubts):
        note(line)
    _stop_if_strict(arguments, len(inputs.faults))
    if not inputs.rows:
        raise InputError("No row of the table could be used.")


def report_left_out(inputs: Inputs, left_out: Mapping[int, str], arguments: Arguments) -> None:
    """Of the districts that the model cannot run."""
    for number, why in left_out.items():
        note(f"{quoted(inputs.question.districts[number].name)} is left out. {why}")
    _stop_if_strict(arguments, len(left_out))


def count_left_out(subject: str, count: int) -> None:
    if count:
        note(f"{subject} leaves out {_rows(count)}, named above. With --strict, that stops the command.")


def _rows(count: int) -> str:
    return f"{count} row{'s' * (count != 1)} of the table"


def _stop_if_strict(arguments: Arguments, left_out: int) -> None:
    if arguments.strict and left_out:
        raise InputError(f"--strict was given, and {_rows(left_out)} would be left out.")


def print_csv(table: pd.DataFrame) -> None:
    table.map(as_text).to_csv(sys.stdout, index=False, lineterminator="\n")


def note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def _pairs(given: list[str], flag: str) -> Iterator[tuple[str, str]]:
    for pair in given:
        name, mark, value = pair.rpartition("=")
        if not mark:
            raise InputError(f"{flag} takes a name, = and a value, not {quoted(pair)}.")
        yield name.strip(), value.strip()


def numbers(given: list[str], flag: str) -> dict[str, float]:
    return {name: parse_number(value, name, share=True) for name, value in _pairs(given, flag)}
