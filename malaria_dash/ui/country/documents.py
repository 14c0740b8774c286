"""The user's table and borders. The browser holds them as attachments, which go into no link."""

from functools import cache
from importlib.resources import files

from malaria_dash.surveillance.borders import Borders, read_borders
from malaria_dash.surveillance.district_grid import Grid, read_grid
from malaria_dash.ui.page.form import Form

TABLE, BORDERS, RUNS = "table", "borders", "runs"
# Controls that speak of one table's rows and columns, and so stay out of links too.
CHOICES, MATCHES, RULES = ("column-", "unit-", "decimal"), "match-", "rule"
OF_THE_TABLE = (*CHOICES, MATCHES, RULES)


def example_file(name: str) -> bytes:
    return (files("malaria_dash.surveillance") / "example" / name).read_bytes()


@cache
def example() -> tuple[Grid, Borders]:
    return read_grid(example_file("districts.csv")), read_borders(example_file("borders.geojson"))


def is_example(form: Form) -> bool:
    return not form.attachments.get(TABLE) or form.attachments.get("made-up") == "yes"


def grid_of(form: Form) -> Grid:
    return Grid.from_json(held) if (held := form.attachments.get(TABLE)) else example()[0]


def borders_of(form: Form) -> Borders | None:
    if held := form.attachments.get(BORDERS):
        return Borders.from_json(held)
    return example()[1] if is_example(form) else None


def replace_table(form: Form, grid: Grid | None) -> None:
    """With none, back to the example."""
    form.forget(*OF_THE_TABLE, "budget")
    form.attachments |= {TABLE: grid.to_json() if grid else "", RUNS: "", "made-up": ""}


def edit_cell(form: Form, row: int, column: int, text: str) -> None:
    made_up = "yes" * is_example(form)
    form.attachments |= {TABLE: grid_of(form).with_cell(row, column, text).to_json(), "made-up": made_up}
