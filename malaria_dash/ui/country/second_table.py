"""Joining a second table on the page, and matching the rows of it that found no district."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs, read_choices, read_table
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.surveillance.districts import joining
from malaria_dash.surveillance.districts.grid import Grid, read_grid
from malaria_dash.surveillance.districts.table import DistrictRow
from malaria_dash.ui.country import documents
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

MOST_AT_ONCE = 40
STRAY = "stray-"  # begins the key of each row's list. A choice is acted on at once, and so is never kept


def edit(form: Form, action: Action) -> None:
    picks = {
        key.removeprefix(STRAY): text for key, text in form.texts.items() if key.startswith(STRAY) and text
    }
    form.forget(STRAY)
    if action.name == "second-table":
        grid = joining.with_second_table(
            documents.grid_of(form), read_grid(action.content()), read_choices(form)
        )
        documents.keep_edited(form, grid)
        form.put({"view": "districts"})
        form.replaced.append(_("The second table's columns were added to the first."))
    elif picks or action.name == "accept-strays":
        _place(form, documents.grid_of(form), picks, accept_all=action.name == "accept-strays")


def _place(form: Form, grid: Grid, picks: dict[str, str], accept_all: bool) -> None:
    table = read_table(form, grid)
    placed = joining.suggestions(grid, table) if accept_all else {}
    for number, stray in enumerate(grid.strays):
        if index := picks.get(str(number)):
            free = {str(row.index): row for row in joining.open_districts(grid, table, stray)}
            placed |= {number: free[index]} if index in free else {}
    if placed:
        documents.keep_edited(
            form, joining.with_strays_placed(grid, {n: row.index for n, row in placed.items()})
        )
        pairs = [f"{grid.strays[n].name} → {row.values['district']}" for n, row in placed.items()]
        form.replaced.append(_("Joined: {}.").format(", ".join(pairs[:3]) + ", …" * (len(pairs) > 3)))


def draw(screen: Screen, form: Form, inputs: Inputs) -> None:
    """Into the region `strays`."""
    grid, table = inputs.grid, inputs.table
    by_column = {stray.columns: stray for stray in grid.strays}
    free = {column: joining.open_districts(grid, table, stray) for column, stray in by_column.items()}
    listed = [n for n, stray in enumerate(grid.strays) if free[stray.columns]][:MOST_AT_ONCE]
    form.texts |= {f"{STRAY}{number}": "" for number in listed}

    def layout() -> list[Component]:
        likely = joining.suggestions(grid, table)
        choices = [
            _choice(n, grid.strays[n].name, free[grid.strays[n].columns], likely.get(n)) for n in listed
        ]
        said = html.P(
            _("These rows of the second table joined no district. Choose one for each that belongs.")
        )
        accept = [widgets.button(_("Accept all suggestions"), "accept-strays")] if likely else []
        return [
            html.Div([said, html.Div(choices, className="boxes roomy"), *accept], className="remark warning")
        ]

    screen.region("strays", (grid.strays, free), layout if listed else list)


def _choice(number: int, name: str, districts: list[DistrictRow], likely: DistrictRow | None) -> Component:
    prompt = _("Perhaps {}").format(likely.values["district"]) if likely else "…"
    options = {str(row.index): _label(row) for row in [*filter(None, [likely]), *districts]}
    return widgets.choice(f"{STRAY}{number}", {"": prompt} | options, name)


def _label(row: DistrictRow) -> str:
    return row.values["district"] + (f" ({row.values['region']})" if "region" in row.values else "")
