"""The `data` and `fit` commands."""

import argparse
import json
import sys
from dataclasses import asdict

from malaria_dash.cli.sources import Arguments, add_scenario_options, read_file, scenario_from
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange import scenario_file
from malaria_dash.fitting.problem import FREE
from malaria_dash.numerals import Range, parse_number
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.number_parsing import DECIMAL_MARKS
from malaria_dash.surveillance.observations import KINDS, Observations
from malaria_dash.surveillance.periods import DATE_ORDERS
from malaria_dash.surveillance.reader import Choices, Reader

_ANSWERS = {
    "sheet": "--sheet NAME",
    "period": "--period COLUMN",
    "value": "--value COLUMN, or add up a column for each place with --sum",
    "where": "--where COLUMN=VALUE, or add them up with --sum",
    "thing": "--where COLUMN=VALUE",
    "column": "--value COLUMN",
    "dates": "--dates day-first or --dates month-first",
    "decimal": "--decimal point or --decimal comma",
    "tested": "--tested COLUMN",
}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV or xlsx")
    parser.add_argument(
        "--value", default="", metavar="COLUMN", help="the column to read, or a part of its name"
    )
    parser.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="keep only these rows; may be repeated",
    )
    parser.add_argument("--sum", action="store_true", help="add up the places, whether rows or columns")
    parser.add_argument("--period", default="", metavar="COLUMN", help="the column of periods")
    parser.add_argument("--sheet", default="", metavar="NAME", help="the sheet of a workbook")
    parser.add_argument("--dates", choices=list(DATE_ORDERS), help="how to read 03/04/2023")
    parser.add_argument("--decimal", choices=list(DECIMAL_MARKS), help="the decimal mark")
    parser.add_argument(
        "--tested", default="", metavar="COLUMN", help="for a survey, the number of people tested"
    )
    parser.add_argument(
        "--kind",
        choices=list(KINDS),
        help="default: worked out from the heading and the values; a rate is per 1,000",
    )


def add_fit_options(parser: argparse.ArgumentParser) -> None:
    add_data_options(parser)
    parser.add_argument(
        "--model", dest="source", default="combined", metavar="MODEL|FILE", help="default: %(default)s"
    )
    add_scenario_options(parser)
    parser.add_argument(
        "--free",
        default=",".join(FREE),
        metavar="NAMES",
        help="what to fit; parameters may be named too (default: %(default)s)",
    )
    parser.add_argument(
        "--peaks",
        choices=["auto", "1", "2"],
        default="auto",
        help="seasons a year (default: whichever fits better)",
    )
    parser.add_argument("--population", metavar="N", help="the people that the counts come from")
    parser.add_argument("--seed", type=int, default=1, help="of the starts (default: %(default)s)")


def _read(arguments: Arguments) -> Observations:
    where = {}
    for condition in arguments.where:
        column, equals, place = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes COLUMN=VALUE, not {quoted(condition)}.")
        where[column.strip()] = place.strip()
    texts = {
        name: getattr(arguments, name) or ""
        for name in ("sheet", "period", "value", "dates", "decimal", "tested", "kind")
    }
    reader = Reader(
        read_file(arguments.file, MOST_BYTES), Choices(where=where, add_up=arguments.sum, **texts)
    )
    try:
        series = reader.read()
    except InputError as error:
        if error.field in _ANSWERS and not str(error).startswith("Unknown"):
            raise InputError(f"{error} Say which with {_ANSWERS[error.field]}.") from None
        raise
    for note in reader.notes:
        print(f"note: {note}", file=sys.stderr)
    return series


def data(arguments: Arguments) -> None:
    _read(arguments).table().to_csv(sys.stdout, index=False, float_format="%.15g", lineterminator="\n")


def fit(arguments: Arguments) -> None:
    from malaria_dash.fitting.fit import fit  # SciPy's statistics take half a second to import

    population = arguments.population and Range(1).check(
        parse_number(arguments.population, "--population"), "--population"
    )
    seed = int(Range(0, 1e9).check(arguments.seed, "--seed"))
    found = fit(
        scenario_from(arguments),
        _read(arguments),
        [name.strip() for name in arguments.free.split(",")],
        arguments.peaks,
        population,
        seed,
    )
    held = found.holdout
    report = {
        "model": found.scenario.model,
        "kind": found.data.kind,
        "periods": len(found.data.value),
        "population": found.population,
        "peak_month": found.peak_month,
        "holdout_error": held and held.error,
        "seasonal_naive_error": held and held.naive_error,
        "holdout": found.check(),
        "reproduction_number": found.number and asdict(found.number),
        "estimates": {name: asdict(estimate) for name, estimate in found.estimates.items()},
        "warnings": found.warnings,
        "scenario": scenario_file.to_document(found.scenario),
    }
    print(json.dumps(report, indent=2, ensure_ascii=False))
