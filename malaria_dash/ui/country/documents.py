"""The user's table, borders and results. The browser holds them as attachments, which go into no link."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files

from malaria_dash.exchange.controls.added_lines import LINE
from malaria_dash.exchange.controls.country import CHOICES
from malaria_dash.exchange.controls.funders import FUNDER
from malaria_dash.exchange.controls.scenarios import SCENARIO
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.tables import csv_separator
from malaria_dash.language import N_, _, current, localised, separators, speaking
from malaria_dash.surveillance.borders.reader import Borders, read_borders
from malaria_dash.surveillance.districts.grid import Grid, read_grid

TABLE, BORDERS = "table", "borders"
# The model's results: the allocation's runs, those of the scenarios, and their ranges.
RUNS, IMPACTS, NEW_IMPACTS, SURENESS = RESULTS = "runs", "impacts", "new-impacts", "sureness"
TABLE_FILES = ".csv,.tsv,.txt,.xlsx,.xls"
# Controls that speak of one table's rows and columns, and so stay out of links too.
MATCHES, RULES = "match-", "rule"
OF_THE_TABLE = (*CHOICES, MATCHES, RULES, SCENARIO, LINE, FUNDER)
_EXAMPLE_WORDS = (N_("pyrrole"), N_("year-round"))  # the example has these, and nothing else marks them
_PHRASE = re.compile(r"[a-z]+(?:[ -][a-z]+)*", re.IGNORECASE)


def example_file(name: str) -> bytes:
    return (files("malaria_dash.surveillance") / "example" / name).read_bytes()


def example_rows() -> list[list[str]]:
    return list(csv.reader(example_file("districts.csv").decode("utf-8-sig").splitlines()))


def translated_table(rows: Iterable[Sequence[str]]) -> str:
    """One of our own tables as CSV, with the words, decimal mark and separator of the reader's language."""
    written = io.StringIO()
    csv.writer(written, delimiter=csv_separator(separators()[0])).writerows(
        map(_translated_cell, row) for row in rows
    )
    return written.getvalue()


def _translated_cell(cell: str) -> str:
    """Phrase by phrase, unless it is one label, which may hold brackets of its own."""
    label = cell.removesuffix(" (%)")
    if label and _(label) != label:
        return _(label) + cell.removeprefix(label)
    return _PHRASE.sub(lambda phrase: _(phrase[0]), localised(cell))


@cache
def _example_grid(language: str) -> Grid:
    with speaking(language):
        return read_grid(translated_table(example_rows()).encode())


@cache
def example_borders() -> Borders:
    return read_borders(example_file("borders.geojson"))


def is_example(form: Form) -> bool:
    return not form.attachments.get(TABLE) or form.attachments.get("made-up") == "yes"


def grid_of(form: Form) -> Grid:
    return Grid.from_json(held) if (held := form.attachments.get(TABLE)) else _example_grid(current())


def borders_of(form: Form) -> Borders | None:
    if held := form.attachments.get(BORDERS):
        return Borders.from_json(held)
    return example_borders() if is_example(form) else None


def keep_edited(form: Form, grid: Grid) -> None:
    """An edited example is still made up."""
    form.attachments |= {TABLE: grid.to_json(), "made-up": "yes" * is_example(form)}
