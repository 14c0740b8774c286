"""What the Country tab's buttons and uploads do."""

from malaria_dash.errors import InputError
from malaria_dash.exchange import country_file
from malaria_dash.exchange.controls.plans import LONGEST_NAME
from malaria_dash.exchange.controls.setting import situation_texts
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link, encode
from malaria_dash.language import _, current
from malaria_dash.surveillance.borders.reader import read_borders
from malaria_dash.surveillance.districts.grid import read_grid
from malaria_dash.surveillance.districts.table import REMOVED
from malaria_dash.surveillance.districts.template import template_rows
from malaria_dash.ui.country import documents, replacing, rules, second_table
from malaria_dash.ui.country.documents import BORDERS, RUNS, TABLE
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.page.request import FORGED, Action
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import corrections, measure_list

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
    rules.edit(form, action)


def _edit_cell(form: Form, value: str) -> None:
    grid, (row, column, text) = documents.grid_of(form), [*value.split(",", 2), "", ""][:3]
    if row not in map(str, range(len(grid.rows))) or column not in map(str, range(len(grid.headings))):
        raise InputError(FORGED)
    if len(text) > LONGEST_CELL:
        raise InputError(_("A cell takes at most {} characters.").format(LONGEST_CELL))
    documents.keep_edited(form, grid.with_cell(int(row), int(column), text))


def open_saved(form: Form, content: bytes) -> None:
    saved = country_file.from_json(content)
    work = replacing.work_in(form) | {"settings": _("your settings")}
    replacing.say_replaced(form, work, *work)
    form.forget("")
    form.put(saved.controls)
    form.earlier = dict(saved.controls)
    if saved.was_corrected:
        corrections.announce(form)
    are_the_examples = saved.made_up and saved.borders == documents.example_borders()
    borders = saved.borders.to_json() if saved.borders and not are_the_examples else ""
    form.attachments |= {
        TABLE: saved.table.to_json(),
        BORDERS: borders,
        RUNS: "",
        "made-up": "yes" * saved.made_up,
    }


def hand_over(screen: Screen, form: Form, action: Action) -> None:
    """Downloads that need no result."""
    if action.name == "save-country":
        saved = country_file.SavedCountry(
            documents.grid_of(form), documents.borders_of(form), form.good, documents.is_example(form)
        )
        if form.unreadable:
            said = _("A box has a fault, so the file holds its last good value. {}")
            screen.extras["notice"] = said.format(form.unreadable[0])
        screen.download("country.json", country_file.to_json(saved), "application/json")
    elif action.name == "template":
        screen.download("districts.csv", "\ufeff" + documents.translated_table(template_rows()), "text/csv")


def open_in_planner(screen: Screen, result: Result, value: str) -> None:
    """`value` is the district's place in the country."""
    numbers = [str(number) for number in result.numbers]
    if value not in numbers:
        raise InputError(_("This district has no plan to open."))
    row, country = numbers.index(value), result.inputs.country
    district = result.allocation.places[row]
    if district.malaria_free:
        raise InputError(_("This district has no malaria, so the Planner has nothing to show."))
    plan = result.allocation.plans[row].with_({"name": district.name[:LONGEST_NAME]})
    texts = situation_texts(country.situation(district), result.inputs.calendar, [plan]) | {
        "language": current(),
        "model": "burden",
    }
    screen.extras["go"] = encode(Link("planner", controls=texts))
