"""What the Country tab's buttons and uploads do."""

from collections.abc import Mapping

import pandas as pd

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.currency import currency_texts
from malaria_dash.exchange.controls.plans import LONGEST_NAME
from malaria_dash.exchange.controls.setting import situation_texts
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link, encode
from malaria_dash.exchange.tables import XLSX, to_xlsx
from malaria_dash.language import _, current
from malaria_dash.measures.catalogue import OPTIONS
from malaria_dash.planning.plan import Plan
from malaria_dash.surveillance.borders.reader import read_borders
from malaria_dash.surveillance.districts.grid import read_grid
from malaria_dash.surveillance.districts.table import REMOVED
from malaria_dash.surveillance.districts.template import template_rows
from malaria_dash.surveillance.plans.writing import plans_frame, template_frame
from malaria_dash.ui.country import (
    documents,
    example,
    replacing,
    rules,
    saving,
    scenario_actions,
    second_table,
)
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page.request import FORGED, Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import measure_list

LONGEST_CELL = 200


def edit(form: Form, action: Action) -> None:
    if action.name == "table":
        replacing.replace_table(form, read_grid(action.content()))
        form.put({"view": "districts"})
    elif action.name == "borders":
        replacing.replace_borders(form, read_borders(action.content()))
        form.put({"view": "borders"})
    elif action.name == "example":
        replacing.back_to_example(form)
    elif action.name in ("remove-row", "restore-row") and action.value.isdecimal():
        form.put({f"{REMOVED}{action.value}": "yes" if action.name == "remove-row" else ""})
    elif action.name == "edit-cell":
        _edit_cell(form, action.value)
    second_table.edit(form, action)
    measure_list.edit(form, action)
    example.offer(form)
    scenario_actions.edit(form, action)
    rules.edit(form, action)


def _edit_cell(form: Form, value: str) -> None:
    grid, (row, column, text) = documents.grid_of(form), [*value.split(",", 2), "", ""][:3]
    if row not in map(str, range(len(grid.rows))) or column not in map(str, range(len(grid.headings))):
        raise InputError(FORGED)
    if len(text) > LONGEST_CELL:
        raise InputError(_("A cell takes at most {} characters.").format(LONGEST_CELL))
    documents.keep_edited(form, grid.with_cell(int(row), int(column), text))


def hand_over(screen: Screen, work: Work, action: Action) -> None:
    """Downloads that need no result, and the way to the Planner from a scenario."""
    inputs = work.inputs
    if action.name == "save-country":
        saving.save(screen, work)
    elif action.name == "template":
        screen.download("districts.csv", "\ufeff" + documents.translated_table(template_rows()), "text/csv")
    elif action.name == "plans-template" and inputs.ready:
        _download_plans(screen, "plans", template_frame(inputs.question.districts, inputs.calendar))
    elif action.name == "download-plan" and work.scenarios.each and inputs.ready:
        study = work.scenarios.study
        entries, name = study.schedules[work.chosen].entries(), study.names[work.chosen]
        _download_plans(
            screen, f"plan-{work.chosen}", plans_frame(entries, study.districts, study.calendar, name)
        )
    elif action.name == "open-planned" and work.compared:
        schedule = work.compared.study.schedules[work.chosen]
        open_in_planner(screen, inputs, action.value, {n: schedule.plan(n) for n in work.compared.numbers})


def _download_plans(screen: Screen, name: str, plans: pd.DataFrame) -> None:
    screen.download(f"{name}.xlsx", to_xlsx({_("Plans"): plans}, {}), XLSX)


def open_in_planner(screen: Screen, inputs: Inputs, value: str, plans: Mapping[int, Plan]) -> None:
    """`value` is the district's place in the country, as are the keys of `plans`."""
    if value not in map(str, plans):
        raise InputError(_("This district has no plan to open."))
    district, plan = inputs.country.districts[int(value)], plans[int(value)]
    if district.malaria_free:
        raise InputError(_("This district has no malaria, so the Planner has nothing to show."))
    for option in filter(plan.is_by_year, OPTIONS):
        message = _("{} changes from year to year in this district, which the Planner cannot show.")
        raise InputError(message.format(quoted(_(OPTIONS[option].label))))
    plan = plan.with_({"name": district.name[:LONGEST_NAME]})
    texts = situation_texts(inputs.country.situation(district), inputs.calendar, [plan])
    texts |= {"language": current(), "model": "burden"} | currency_texts(inputs.currency)
    screen.extras["go"] = encode(Link("planner", controls=texts))
