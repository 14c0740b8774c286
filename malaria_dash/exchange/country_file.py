"""A whole country in one file: its table as read, its borders as drawn, every control, and its results."""

import json
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.controls.country import Inputs, read_inputs
from malaria_dash.exchange.controls.scenarios import PLANS
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.migrations import COUNTRY_FORMAT, migrated_country, was_corrected
from malaria_dash.language import LANGUAGES, _, speaking
from malaria_dash.planning.country.question import Question
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.districts.grid import Grid
from malaria_dash.surveillance.plans.table import PlanTable

KIND = "country"
MOST_BYTES = 20_000_000


@dataclass(frozen=True)
class SavedCountry:
    table: Grid
    borders: Borders | None
    controls: Mapping[str, str]
    made_up: bool = False  # it began as the example
    was_corrected: bool = False  # it was saved before the model was corrected for the field
    plans: Mapping[str, str] = field(default_factory=dict)  # the scenarios' tables, as `held_tables` has them
    results: Mapping[str, str] = field(default_factory=dict)  # as the page holds them. Any may be out of date

    def form(self) -> Form:
        return Form(self.controls, self.controls, {PLANS: json.dumps(dict(self.plans)), **self.results})

    def inputs(self) -> Inputs:
        """What the page would make of it. A control that cannot be read is refused.

        Its scenarios are not read, so one that has a fault does not stop an allocation.
        """
        form = self.form()
        with speaking(language_of(form)):
            inputs = read_inputs(form, self.table)
        refuse_faults([*form.errors.values(), *(question.text for question in inputs.table.questions)])
        return inputs


def language_of(form: Form) -> str:
    """Numbers in the controls are written in it."""
    return form.choice("language", LANGUAGES)


def refuse_faults(faults: Iterable[str]) -> None:
    for fault in faults:
        raise InputError(f"The saved country needs mending in the dashboard. {fault}")


def to_json(saved: SavedCountry) -> str:
    document = {
        "kind": KIND,
        "format": COUNTRY_FORMAT,
        "made_up": saved.made_up,
        "controls": dict(saved.controls),
        "table": json.loads(saved.table.to_json()),
        "borders": saved.borders and json.loads(saved.borders.to_json()),
        "plans": {name: json.loads(table) for name, table in saved.plans.items()},
        "results": dict(saved.results),
    }
    return json.dumps(document, ensure_ascii=False) + "\n"


def from_json(content: bytes) -> SavedCountry:
    document = scenario_file.parse_json(content, "file", MOST_BYTES)
    if document.get("kind") != KIND:
        raise InputError(_("This is not a saved country, which is the file that “Save all” writes."))
    version = scenario_file.require_format(document.get("format"), "file", COUNTRY_FORMAT)
    controls = document.get("controls")
    if not isinstance(controls, dict) or not all(isinstance(text, str) for text in controls.values()):
        raise InputError(_("The saved country is damaged: its controls must be text."))
    borders, plans, results = document.get("borders"), document.get("plans", {}), document.get("results", {})
    if not (isinstance(plans, dict) and isinstance(results, dict)):
        raise InputError(_("The saved country's plans or results are damaged."))
    return SavedCountry(
        Grid.from_json(json.dumps(document.get("table"))),
        None if borders is None else Borders.from_json(json.dumps(borders)),
        migrated_country(controls, version),
        document.get("made_up") is True,
        was_corrected(KIND, controls, version),
        {name: PlanTable.from_json(json.dumps(table)).to_json() for name, table in plans.items()},
        {name: text for name, text in results.items() if isinstance(text, str)},
    )


def load_country(path: str | PathLike[str]) -> Question:
    """Read a file that the Country tab saved. A row that cannot be used is left out, with a warning."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"path must be that of a saved country, not {quoted(path)}.", "path")
    inputs = from_json(read_file(path, MOST_BYTES)).inputs()
    for line in (
        *inputs.fault_lines(inputs.faults),
        *inputs.unused_lines(),
        *(row.doubt for row in inputs.rows if row.doubt),
    ):
        warnings.warn(line, stacklevel=2)
    if not inputs.rows:
        raise InputError(_("No row of the table could be used."))
    return inputs.question
