"""The `compare` command. It sets the page's controls as a user would, so that both read files alike."""

import argparse
import warnings
from dataclasses import replace
from pathlib import Path

from malaria_dash.cli import districts
from malaria_dash.cli.districts import Opened, note
from malaria_dash.cli.sources import Arguments
from malaria_dash.cli.workbook import require_room_for, write_workbook
from malaria_dash.errors import DoubtfulInputWarning, InputError, quoted
from malaria_dash.exchange.compare_plans import in_scenario, naming_the_scenario, usual_first_year
from malaria_dash.exchange.controls.added_lines import read_added_lines
from malaria_dash.exchange.controls.calendar import FIRST_YEAR
from malaria_dash.exchange.controls.plans import LONGEST_NAME
from malaria_dash.exchange.controls.scenarios import (
    COUNT,
    SCENARIO,
    Scenarios,
    owner_of,
    put_table,
    read_scenarios,
    yes_key,
)
from malaria_dash.exchange.country_file import language_of, refuse_faults
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.form import Form, parse_whole
from malaria_dash.exchange.progress_bar import progress_bar
from malaria_dash.language import speaking
from malaria_dash.planning.calendar import CALENDAR_YEAR
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.impacts import Impacts, joined
from malaria_dash.planning.country.scenarios import MOST_SCENARIOS
from malaria_dash.planning.country.study import Study
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.surveillance.plans.reader import read_plans
from malaria_dash.surveillance.plans.table import PlanTable
from malaria_dash.ui.country.documents import IMPACTS


def add_compare_options(parser: argparse.ArgumentParser) -> None:
    districts.add_district_options(parser, "DISTRICTS")
    plans = parser.add_argument(
        "plans",
        nargs="+",
        default=[],
        metavar="PLAN",
        help="a table of plans, which is named for its file (default: a saved country's own scenarios)",
    )
    plans.required = False  # with nargs="*", no plan could follow an option
    parser.add_argument("--first-year", metavar="YEAR", help="default: the plans' earliest, or next year")
    parser.add_argument("--ledger", action="store_true", help="print what is bought, in place of the results")
    parser.add_argument("--workbook", metavar="FILE", help="also write the workbook, as xlsx")


def compare(arguments: Arguments) -> None:
    warnings.simplefilter("ignore", DoubtfulInputWarning)
    if arguments.workbook is not None:
        require_room_for(arguments.workbook, [arguments.file, *arguments.plans, *arguments.join])
    tables = _read_tables(arguments.plans)
    form, inputs = _open(arguments, tables)
    districts.report_rows(inputs, arguments)
    inputs = replace(inputs, question=districts.with_assumptions(inputs.question, arguments))
    if tables:
        _put_scenarios(form, tables, arguments)
    with speaking(language_of(form)):
        scenarios, added_lines = read_scenarios(form, inputs), read_added_lines(form)
    refuse_faults(form.errors.values())
    _report_scenarios(scenarios)

    compared = ComparedPlans(scenarios.study, _impacts(form, scenarios.study), added_lines)
    districts.report_left_out(inputs, compared.left_out, arguments)
    if not compared.numbers:
        raise InputError("The model can run none of the districts.")
    districts.count_left_out("This comparison", len(inputs.faults) + len(compared.left_out))
    if added_lines and not arguments.ledger:
        note("The lines that were added to the budget belong to no district, so only --ledger shows them.")
    if arguments.workbook is not None:
        write_workbook(arguments.workbook, form, inputs, compared.impacts)
    districts.print_csv(compared.ledger if arguments.ledger else compared.yearly)


def _read_tables(paths: list[str]) -> list[PlanTable]:
    tables = []
    for path in paths:
        content = read_file(path, MOST_BYTES)
        with naming_the_scenario(Path(path).stem):
            tables += [replace(table, name=table.name or Path(path).stem) for table in read_plans(content)]
    if len(tables) > MOST_SCENARIOS:
        names = ", ".join(quoted(table.name) for table in tables)
        raise InputError(f"At most {MOST_SCENARIOS} scenarios can be compared, not {len(tables)}: {names}.")
    return tables


def _open(arguments: Arguments, tables: list[PlanTable]) -> Opened:
    content, period = read_file(arguments.file, MOST_BYTES), _period(arguments)
    if districts.is_saved_country(content):
        allowed = ["--first-year", "--when-yes"] if tables else ["--first-year"]
        saved = districts.open_saved(content, arguments, allowed)
        saved = replace(saved, controls={**saved.controls, **period})
        form = saved.form()
        form.attachments["made-up"] = "yes" * saved.made_up
        return Opened(form, saved.inputs())
    if not tables:
        raise InputError("A table of districts needs at least one table of plans after it.", "plans")
    return districts.open_table(content, arguments, {FIRST_YEAR: str(usual_first_year(tables))} | period)


def _period(arguments: Arguments) -> dict[str, str]:
    """The controls that the flags set."""
    controls = {}
    if arguments.years is not None:
        controls["years"] = str(districts.years_given(arguments))
    if arguments.first_year is not None:
        controls[FIRST_YEAR] = str(parse_whole(arguments.first_year, "--first-year", CALENDAR_YEAR))
    return controls


def _put_scenarios(form: Form, tables: list[PlanTable], arguments: Arguments) -> None:
    """In place of any that a saved country has."""
    form.forget(SCENARIO)
    form.put({COUNT: str(len(tables))})
    for number, table in enumerate(tables):
        form.put({f"{owner_of(number)}name": table.name[:LONGEST_NAME]})
        form.put({yes_key(number, name): share for name, share in districts.when_yes(arguments).items()})
        put_table(form, number, table)


def _report_scenarios(scenarios: Scenarios) -> None:
    """The first question that the page would ask stops the command."""
    if not scenarios.each:
        raise InputError("The saved country has no scenarios. Name a table of plans after it.", "plans")
    for each in scenarios.each:
        if each.matched:
            for line in each.matched.notes:
                note(in_scenario(each.name, line))
            with naming_the_scenario(each.name):
                each.matched.require_ready()
        for number, rule in enumerate(each.scenario.rules, 1):
            if rule.where == ():
                idle = (
                    f"Rule {number} holds nowhere, as it is unfinished or its years are outside the period."
                )
                note(in_scenario(each.name, idle))
    for line in scenarios.doubts:
        note(line)


def _impacts(form: Form, study: Study) -> Impacts:
    """Only what a saved country lacks is run."""
    known = study.results_in(Impacts.from_json(form.attachments.get(IMPACTS, "")))
    with progress_bar() as progress:
        return joined([known, study.run(known, progress=progress)])
