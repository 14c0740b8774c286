"""The `allocate` command."""

import argparse
import warnings
from dataclasses import replace

import pandas as pd

from malaria_dash.cli import districts
from malaria_dash.cli.districts import note
from malaria_dash.cli.sources import Arguments
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.exchange import plan_columns
from malaria_dash.exchange.controls.calendar import FIRST_YEAR
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.progress_bar import progress_bar
from malaria_dash.measures.catalogue import RELEASED_FIELDS
from malaria_dash.numerals import parse_number, percent, rounded
from malaria_dash.planning.budget import BUDGET, TooLittleError
from malaria_dash.planning.country.allocation import Allocation, Allocator
from malaria_dash.planning.country.question import Question
from malaria_dash.planning.country.runs import run_country
from malaria_dash.planning.goals import AIMS
from malaria_dash.planning.limits import Limits
from malaria_dash.surveillance.cells import MOST_BYTES


def add_allocate_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", metavar="N", help="US dollars, for all the years; a table needs it")
    parser.add_argument("--aim", choices=AIMS, help=f"what to avert (default: {AIMS[0]})")
    districts.add_repeatable(parser, "--ceiling", "MEASURE=SHARE", "the highest coverage within reach")
    parser.add_argument("--let-treatment-fall", action="store_true", help="below what is in place")
    parser.add_argument("--let-nets-fall", action="store_true", help="even where homes are not sprayed")
    parser.add_argument(
        "--leave-out-treatment", action="store_true", help="others pay for the treatment in place"
    )
    parser.add_argument(
        "--first-year", metavar="YEAR", help="for a table's last net campaigns (default: next year)"
    )
    parser.add_argument(
        "--no-worse", action="store_true", help="no district may do worse than by carrying on"
    )
    districts.add_district_options(parser, "FILE")


def allocate(arguments: Arguments) -> None:
    warnings.simplefilter("ignore", DoubtfulInputWarning)
    inputs = _inputs(arguments)
    districts.report_rows(inputs, arguments)
    question = _with_flags(inputs.question, arguments)
    with progress_bar() as progress:
        runs = run_country(question.country, progress=progress)
    districts.report_left_out(inputs, runs.left_out, arguments)
    try:
        allocator = Allocator(question.country, runs, no_worse=question.no_worse)
        allocation = allocator.share(question.budget_given(runs))
    except TooLittleError as error:
        if not (question.limits.keep_treatment and question.count_treatment) or question.rules:
            raise
        raise InputError(
            f"{error} Raise --budget, or add --leave-out-treatment or --let-treatment-fall.", "budget"
        ) from None
    note(
        f"It spends ${rounded(allocation.total('spending'), 4)}, and no other choice among the packages"
        " that were run"
        f" is better by more than {percent(max(allocation.gap, 1e-6))}."
    )
    for line in (left_alone := allocation.on_left_alone()):
        note(line)
    if allocation.is_short and not left_alone:
        note("The budget cannot pay for all of today's nets. The column note says which districts lose them.")
    districts.count_left_out("This plan", len(inputs.faults) + len(runs.left_out))
    districts.print_csv(_as_table(allocation))


def _inputs(arguments: Arguments) -> Inputs:
    content = read_file(arguments.file, MOST_BYTES)
    if districts.is_saved_country(content):
        return districts.open_saved(content, arguments).inputs()
    if arguments.budget is None:
        raise InputError("A table of districts needs --budget.", "budget")
    controls = {FIRST_YEAR: arguments.first_year} if arguments.first_year else {}
    return districts.open_table(content, arguments, controls).inputs


def _with_flags(question: Question, arguments: Arguments) -> Question:
    """A flag overrides what a saved country says."""
    if arguments.budget is not None:
        budget = BUDGET.check(parse_number(arguments.budget, "--budget"), "--budget")
        question = replace(question, budget=budget)
    if arguments.years is not None:
        question = replace(question, years=districts.years_given(arguments))
    limits = Limits.checked(
        {**question.limits.ceilings, **districts.numbers(arguments.ceiling, "--ceiling")},
        question.limits.keep_treatment and not arguments.let_treatment_fall,
        question.limits.keep_nets and not arguments.let_nets_fall,
    )
    return replace(
        districts.with_assumptions(question, arguments),
        aim=arguments.aim or question.aim,
        limits=limits,
        no_worse=question.no_worse or arguments.no_worse,
        count_treatment=question.count_treatment and not arguments.leave_out_treatment,
    )


def _as_table(allocation: Allocation) -> pd.DataFrame:
    """Measures that were added after the first release come last, so that no column moves."""
    table, plans = allocation.districts, plan_columns.by_keyword(allocation.plans)
    first = [name for name in plans if name in RELEASED_FIELDS]
    places, results = table[["district", "region"]], table.drop(columns=["district", "region", "plan"])
    return pd.concat([places, plans[first], results, plans.drop(columns=first)], axis=1)
