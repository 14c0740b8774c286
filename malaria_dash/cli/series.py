"""The `data` and `fit` commands."""

import argparse
import json
import sys
from dataclasses import asdict

from malaria_dash.cli.sources import Arguments, add_scenario_options, scenario_from
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.files import read_file
from malaria_dash.fitting.problem import FREE
from malaria_dash.numerals import Range, parse_number
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.series.choices import ROLES, SETTINGS, Choices
from malaria_dash.surveillance.series.observations import Observations
from malaria_dash.surveillance.series.reader import Reader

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
    "totals": "--totals drop if it is, or --totals named if it is a place",
    "kind": "--kind counts, rate or other",
    "month": "--month WORD=MONTH, such as --month Jly=july",
    "year_start": "--year-start MONTH, such as --year-start july",
    "year_label": "--year-label start, end or calendar",
}
_ADVICE = {
    "rows": "If each row is one patient, add --rows patients.",
    "calendar": "If they are Gregorian, say so with --calendar gregorian.",
}
_HELP = {
    "kind": "default: worked out from the headings, labels and values; a rate is per 1,000",
    "rows": "whether a row holds a period's total, or is one patient to count",
    "length": "how long a period a date or code stands for, or to count patients by",
    "calendar": "of codes and dates that name no month",
    "dates": "how to read 03/04/2023",
    "date_is": "whether a date is the first or last day of its period",
    "week_start": "the first day of a numbered week, such as sunday",
    "year_start": "the first month of a financial year, such as july",
    "year_label": "whether the financial year 2019 starts or ends in 2019, or is the calendar's",
    "decimal": "the decimal mark",
    "totals": "whether a sum drops or keeps what looks like a total, or drops only those named so",
}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, xlsx, xls or DHIS2's analytics JSON")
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
    parser.add_argument(
        "--tested", default="", metavar="COLUMN", help="for a survey, the number of people tested"
    )
    parser.add_argument(
        "--month",
        action="append",
        default=[],
        metavar="WORD=MONTH",
        help="the month that a misspelt word means, or none; may be repeated",
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"what a column holds, if that is not worked out: {', '.join(ROLES)}; may be repeated",
    )
    for name, (_, answers) in SETTINGS.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=str.lower,
            choices=list(answers),
            metavar={"week_start": "DAY", "year_start": "MONTH"}.get(name),
            help=_HELP[name],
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


def _pairs(given: list[str], flag: str, form: str) -> dict[str, str]:
    pairs = {}
    for text in given:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"{flag} takes {form}, not {quoted(text)}.")
        pairs[name.strip()] = value.strip()
    return pairs


def _read(arguments: Arguments) -> Observations:
    choices = Choices(
        where=_pairs(arguments.where, "--where", "COLUMN=VALUE"),
        months=_pairs([text.lower() for text in arguments.month], "--month", "WORD=MONTH"),
        roles=_pairs(arguments.column, "--column", "COLUMN=ROLE"),
        add_up=arguments.sum,
        **{
            name: getattr(arguments, name) or "" for name in ("sheet", "period", "value", "tested", *SETTINGS)
        },
    )
    reader = Reader(read_file(arguments.file, MOST_BYTES), choices)
    try:
        series = reader.read()
    except InputError as error:
        if error.field in _ANSWERS and not str(error).startswith("Unknown"):
            raise InputError(f"{error} Say which with {_ANSWERS[error.field]}.") from None
        if error.field in _ADVICE:
            raise InputError(f"{error} {_ADVICE[error.field]}") from None
        raise
    for note in reader.notes:
        print(f"note: {note}", file=sys.stderr)
    if reader.facts["Left out"] != "nothing":
        print(f"note: Left out: {reader.facts['Left out']}.", file=sys.stderr)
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
