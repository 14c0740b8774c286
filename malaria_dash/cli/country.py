"""The `allocate` command."""

import argparse
import json
import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from tqdm import tqdm

from malaria_dash.cli.sources import Arguments
from malaria_dash.errors import DoubtfulInputWarning, InputError, quoted, require_known
from malaria_dash.exchange import country_file, plan_columns
from malaria_dash.exchange.controls.calendar import FIRST_YEAR, LAST_CAMPAIGN
from malaria_dash.exchange.controls.country import Inputs, read_inputs, yes_key
from malaria_dash.exchange.controls.limits import COUNT_TREATMENT
from malaria_dash.exchange.controls.place import COUNTRY, NOWHERE
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.exchange.tables import as_text
from malaria_dash.measures.catalogue import MEASURES, RELEASED_FIELDS
from malaria_dash.numerals import SHARE, parse_number, percent, rounded
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, read_assumptions
from malaria_dash.planning.budget import BUDGET, TooLittleError
from malaria_dash.planning.calendar import CALENDAR_YEAR
from malaria_dash.planning.country.allocation import Allocation, Allocator
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.rules import USUAL_YEARS
from malaria_dash.planning.country.runs import Runs, run_country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.limits import Limits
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


def add_allocate_options(parser: argparse.ArgumentParser) -> None:
    def repeatable(flag: str, metavar: str, does: str) -> None:
        parser.add_argument(
            flag, action="append", default=[], metavar=metavar, help=f"{does}; may be repeated"
        )

    parser.add_argument(
        "file",
        metavar="FILE",
        help="CSV or xlsx with one row a district, or a country that the dashboard saved",
    )
    parser.add_argument("--budget", metavar="N", help="US dollars, for all the years; a table needs it")
    parser.add_argument("--years", metavar="N", help=f"default: {USUAL_YEARS}")
    parser.add_argument("--aim", choices=AIMS, help=f"what to avert (default: {AIMS[0]})")
    repeatable("--ceiling", "MEASURE=SHARE", "the highest coverage within reach")
    repeatable("--set", "NAME=VALUE", "a unit cost or a correction, such as net_price=2.1")
    parser.add_argument("--let-treatment-fall", action="store_true", help="below what is in place")
    parser.add_argument("--let-nets-fall", action="store_true", help="even where homes are not sprayed")
    parser.add_argument(
        "--leave-out-treatment", action="store_true", help="others pay for the treatment in place"
    )
    parser.add_argument(
        "--first-year", metavar="YEAR", help="for a table's last net campaigns (default: next year)"
    )
    parser.add_argument("--country", metavar="ISO", help="such as NGA: fills in seasons, ages and growth")
    parser.add_argument(
        "--no-worse", action="store_true", help="no district may do worse than by carrying on"
    )
    repeatable("--column", "COLUMN=MEANING", f"what a column is: ignored, {', '.join(MEANINGS)}")
    repeatable("--unit", "COLUMN=UNIT", "share, percent or yes-no")
    repeatable("--join", "FILE", "another table, whose columns are added by district")
    repeatable("--when-yes", "MEASURE=SHARE", "the coverage that a yes in the table stands for")
    parser.add_argument(
        "--data-year", metavar="YEAR", help="of a table with many years (default: the latest)"
    )
    parser.add_argument("--strict", action="store_true", help="stop if any row would be left out")
    parser.add_argument("--decimal", choices=list(DECIMAL_MARKS), help="the decimal mark")
    parser.add_argument("--sheet", default="", metavar="NAME", help="the sheet of a workbook")


def allocate(arguments: Arguments) -> None:
    warnings.simplefilter("ignore", DoubtfulInputWarning)
    content = read_file(arguments.file, MOST_BYTES)
    inputs = _saved_country(content, arguments) if _is_json(content) else _table(content, arguments)
    for row in inputs.table.rows:
        if why := inputs.faults.get(row.index, row.skipped):
            _note(*inputs.fault_lines({row.index: why}))
    for line in (*inputs.unused_lines(), *inputs.yes_lines(), *inputs.doubts):
        _note(line)
    _stop_if_strict(arguments, len(inputs.faults))
    if not inputs.rows:
        raise InputError("No row of the table could be used.")
    question = _with_flags(inputs.question, arguments)
    runs = _run(question)
    _stop_if_strict(arguments, len(runs.left_out))
    try:
        allocator = Allocator(question.country, runs, no_worse=question.no_worse)
        allocation = allocator.share(question.budget_given(runs))
    except TooLittleError as error:
        if not (question.limits.keep_treatment and question.count_treatment) or question.rules:
            raise
        raise InputError(
            f"{error} Raise --budget, or add --leave-out-treatment or --let-treatment-fall.", "budget"
        ) from None
    _note(
        f"It spends ${rounded(allocation.total('spending'), 4)}, and no other choice among the packages"
        " that were run"
        f" is better by more than {percent(max(allocation.gap, 1e-6))}."
    )
    for line in (left_alone := allocation.on_left_alone()):
        _note(line)
    if allocation.is_short and not left_alone:
        _note(
            "The budget cannot pay for all of today's nets. The column note says which districts lose them."
        )
    if left_out := len(inputs.faults) + len(runs.left_out):
        _note(f"This plan leaves out {_rows(left_out)}, named above. With --strict, that stops the command.")
    _as_table(allocation).map(as_text).to_csv(sys.stdout, index=False, lineterminator="\n")


def _rows(count: int) -> str:
    return f"{count} row{'s' * (count != 1)} of the table"


def _stop_if_strict(arguments: Arguments, left_out: int) -> None:
    if arguments.strict and left_out:
        raise InputError(f"--strict was given, and {_rows(left_out)} would be left out.")


def _is_json(content: bytes) -> bool:
    return content.decode(json.detect_encoding(content), "replace").lstrip().startswith("{")


def _saved_country(content: bytes, arguments: Arguments) -> Inputs:
    if given := [flag for flag in _HOW_A_TABLE_IS_READ if getattr(arguments, flag[2:].replace("-", "_"))]:
        raise InputError(f"A saved country says how its table is read, so leave out {', '.join(given)}.")
    saved = country_file.from_json(content)
    if saved.was_corrected:
        _note("The model has been corrected for the field since this was saved, so its numbers have changed.")
    return saved.inputs()


def _table(content: bytes, arguments: Arguments) -> Inputs:
    if arguments.budget is None:
        raise InputError("A table of districts needs --budget.", "budget")
    grid = read_grid(content, arguments.sheet)
    for path in arguments.join:
        grid = with_second_table(
            grid, read_grid(read_file(path, MOST_BYTES)), _choices(grid, arguments, so_far=True)
        )
    if grid.strays:
        _note(f"These rows joined no district: {', '.join(quoted(stray.name) for stray in grid.strays)}.")
    form = Form(_choices(grid, arguments) | _controls(arguments), {COUNTRY: NOWHERE})
    inputs = read_inputs(form, grid)
    for fault in form.unreadable:
        raise InputError(fault)
    for question in inputs.table.questions:
        raise InputError(f"{question.text} Say with {_ANSWERS[question.key.partition('-')[0]]}.")
    if arguments.data_year not in (None, str(inputs.table.year)):
        years = ", ".join(map(str, inputs.table.years)) or "it has one row for each district"
        raise InputError(f"--data-year must be one of the table's years: {years}.", "data_year")
    for note in (*inputs.table.notes, *inputs.seasons.notes()):
        _note(note)
    used = ", ".join(f"{quoted(c.heading)} as {c.meaning}" for c in inputs.table.columns if c.meaning)
    _note(
        f"Read {used}. Whatever a row lacks takes its default: no season, no measure, 30% insecticide"
        " resistance."
    )
    return inputs


def _controls(arguments: Arguments) -> dict[str, str]:
    """The page's controls, set so that what a row lacks takes `Setting`'s default."""
    long_ago = f"{CALENDAR_YEAR.low:g}"  # so a campaign is due at once, and counts are last year's
    controls = {
        COUNT_TREATMENT: "on",
        LAST_CAMPAIGN: long_ago,
        COUNTRY: (arguments.country or "").upper() or NOWHERE,
    }
    for name, share in _numbers(arguments.when_yes, "--when-yes").items():
        controls[yes_key(require_known(name, MEASURES, "measure"))] = as_percent(
            SHARE.check(share, "--when-yes")
        )
    return controls | ({FIRST_YEAR: arguments.first_year} if arguments.first_year else {})


def _with_flags(question: Question, arguments: Arguments) -> Question:
    """A flag overrides what a saved country says."""
    if arguments.budget is not None:
        budget = BUDGET.check(parse_number(arguments.budget, "--budget"), "--budget")
        question = replace(question, budget=budget)
    if arguments.years is not None:
        question = replace(question, years=whole_years(parse_number(arguments.years, "--years"), "years"))
    limits = Limits.checked(
        {**question.limits.ceilings, **_numbers(arguments.ceiling, "--ceiling")},
        question.limits.keep_treatment and not arguments.let_treatment_fall,
        question.limits.keep_nets and not arguments.let_nets_fall,
    )
    assumptions = {**question.assumptions, **_numbers(arguments.set, "--set")}
    return replace(
        question,
        aim=arguments.aim or question.aim,
        limits=limits,
        assumptions=read_assumptions(assumptions, BURDEN_ASSUMPTIONS),
        no_worse=question.no_worse or arguments.no_worse,
        count_treatment=question.count_treatment and not arguments.leave_out_treatment,
    )


def _run(question: Question) -> Runs:
    looks = "Running the model {percentage:3.0f}% {bar} {remaining}"
    with tqdm(total=1.0, bar_format=looks, leave=False, disable=None) as bar:
        runs = run_country(question.country, progress=lambda share: bar.update(share - bar.n))
    for number, why in runs.left_out.items():
        _note(f"{quoted(question.districts[number].name)} is left out. {why}")
    return runs


def _note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def _pairs(given: list[str], flag: str) -> Iterator[tuple[str, str]]:
    for pair in given:
        name, mark, value = pair.rpartition("=")
        if not mark:
            raise InputError(f"{flag} takes a name, = and a value, not {quoted(pair)}.")
        yield name.strip(), value.strip()


def _numbers(given: list[str], flag: str) -> dict[str, float]:
    return {name: parse_number(value, name, share=True) for name, value in _pairs(given, flag)}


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


def _as_table(allocation: Allocation) -> pd.DataFrame:
    """Measures that were added after the first release come last, so that no column moves."""
    table, plans = allocation.districts, plan_columns.by_keyword(allocation.plans)
    first = [name for name in plans if name in RELEASED_FIELDS]
    places, results = table[["district", "region"]], table.drop(columns=["district", "region", "plan"])
    return pd.concat([places, plans[first], results, plans.drop(columns=first)], axis=1)
