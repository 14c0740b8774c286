"""The `allocate` command."""

import argparse
import sys
from collections.abc import Iterator

import pandas as pd
from tqdm import tqdm

from malaria_dash.cli.sources import Arguments, read_file
from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.exchange.tables import as_text
from malaria_dash.numerals import parse_number, percent, rounded
from malaria_dash.planning.country.allocation import Allocation, Allocator, CannotKeepError, checked_country
from malaria_dash.planning.country.districts import District, district_from
from malaria_dash.planning.country.runs import run_country
from malaria_dash.planning.goals import AIMS, BUDGET
from malaria_dash.planning.plan import Setting
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.districts.grid import Grid, read_grid
from malaria_dash.surveillance.districts.table import MEANINGS, DistrictTable, interpret
from malaria_dash.surveillance.number_parsing import DECIMAL_MARKS

_ANSWERS = {
    "unit": "--unit COLUMN=share or --unit COLUMN=percent",
    "decimal": "--decimal point or --decimal comma",
    "column": "--column COLUMN=MEANING",
}


def add_allocate_options(parser: argparse.ArgumentParser) -> None:
    def repeatable(flag: str, metavar: str, does: str) -> None:
        parser.add_argument(
            flag, action="append", default=[], metavar=metavar, help=f"{does}; may be repeated"
        )

    parser.add_argument("file", metavar="FILE", help="CSV or xlsx, one row a district")
    parser.add_argument("--budget", required=True, metavar="N", help="US dollars, for all the years")
    parser.add_argument("--years", default="3", metavar="N", help="default: %(default)s")
    parser.add_argument("--aim", choices=AIMS, default=AIMS[0], help="what to avert (default: %(default)s)")
    repeatable("--ceiling", "MEASURE=SHARE", "the highest coverage within reach")
    repeatable("--set", "NAME=VALUE", "a unit cost, such as net_price=2.1")
    parser.add_argument("--let-treatment-fall", action="store_true", help="below what is in place")
    parser.add_argument(
        "--no-worse", action="store_true", help="no district may do worse than by carrying on"
    )
    repeatable("--column", "COLUMN=MEANING", f"what a column is: ignored, {', '.join(MEANINGS)}")
    repeatable("--unit", "COLUMN=UNIT", "share or percent")
    parser.add_argument("--decimal", choices=list(DECIMAL_MARKS), help="the decimal mark")
    parser.add_argument("--sheet", default="", metavar="NAME", help="the sheet of a workbook")


def allocate(arguments: Arguments) -> None:
    budget = BUDGET.check(parse_number(arguments.budget, "--budget"), "--budget")
    grid = read_grid(read_file(arguments.file, MOST_BYTES), arguments.sheet)
    country = checked_country(
        _districts(_understood(grid, arguments)),
        parse_number(arguments.years, "--years"),
        arguments.aim,
        _numbers(arguments.ceiling, "--ceiling"),
        not arguments.let_treatment_fall,
        _numbers(arguments.set, "--set"),
    )
    with tqdm(
        total=1.0,
        bar_format="Running the model {percentage:3.0f}% {bar} {remaining}",
        leave=False,
        disable=None,
    ) as bar:
        runs = run_country(country, progress=lambda share: bar.update(share - bar.n))
    for number, why in runs.left_out.items():
        _note(f"{quoted(country.districts[number].name)} is left out. {why}")
    try:
        allocation = Allocator(country, runs, no_worse=arguments.no_worse).share(budget)
    except CannotKeepError as error:
        if arguments.let_treatment_fall:
            raise
        raise InputError(f"{error} Raise --budget, or add --let-treatment-fall.", "budget") from None
    _note(
        f"It spends ${rounded(allocation.total('cost'), 4)}, and no other choice of the packages tried is"
        " better by"
        f" more than {percent(max(allocation.gap, 1e-6))}."
    )
    _as_table(allocation).map(as_text).to_csv(sys.stdout, index=False, lineterminator="\n")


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


def _understood(grid: Grid, arguments: Arguments) -> DistrictTable:
    choices = {"decimal": arguments.decimal or ""}
    for kind, known in (("column", [*MEANINGS, "ignored"]), ("unit", ["share", "percent"])):
        for heading, value in _pairs(getattr(arguments, kind), f"--{kind}"):
            number = grid.headings.index(require_known(heading, grid.headings, "column"))
            choices[f"{kind}-{number}"] = require_known(value, known, "meaning" if kind == "column" else kind)
    table = interpret(grid, choices)
    for question in table.questions:
        raise InputError(
            f"{question.text} Say with {_ANSWERS.get(question.key.partition('-')[0], _ANSWERS['column'])}."
        )
    for note in table.notes:
        _note(note)
    used = ", ".join(
        f"{quoted(column.heading)} as {column.meaning}" for column in table.columns if column.meaning
    )
    _note(
        f"Read {used}. Whatever a row lacks takes its default: no season, no measure, 30% insecticide"
        " resistance."
    )
    return table


def _districts(table: DistrictTable) -> list[District]:
    districts = []
    for row in table.rows:
        why = " ".join(row.faults.values()) or row.skipped
        if not why:
            try:
                districts.append(district_from(row.values, Setting()))
            except InputError as error:
                why = str(error)
        if why:
            name = f" ({row.values['district']})" if "district" in row.values else ""
            _note(f"Line {row.line}{name} is left out. {why}")
    if not districts:
        raise InputError("No row of the table could be used.")
    return districts


def _as_table(allocation: Allocation) -> pd.DataFrame:
    table = allocation.districts
    plans = pd.DataFrame(
        [plan.by_measure | {"net_type": plan.net_type, "vaccine": plan.vaccine} for plan in table.plan]
    )
    return pd.concat(
        [table[["district", "region"]], plans, table.drop(columns=["district", "region", "plan"])], axis=1
    )
