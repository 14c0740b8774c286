"""A whole country in one file: its table as read, its borders as drawn, and every control."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from malaria_dash.errors import InputError
from malaria_dash.exchange import scenario_file
from malaria_dash.language import _
from malaria_dash.surveillance.borders.reader import Borders
from malaria_dash.surveillance.districts.grid import Grid

KIND = "country"
MOST_BYTES = 20_000_000


@dataclass(frozen=True)
class SavedCountry:
    table: Grid
    borders: Borders | None
    controls: Mapping[str, str]
    made_up: bool = False  # it began as the example


def to_json(saved: SavedCountry) -> str:
    document = {
        "kind": KIND,
        "format": scenario_file.FORMAT,
        "made_up": saved.made_up,
        "controls": dict(saved.controls),
        "table": json.loads(saved.table.to_json()),
        "borders": saved.borders and json.loads(saved.borders.to_json()),
    }
    return json.dumps(document, ensure_ascii=False) + "\n"


def from_json(content: bytes) -> SavedCountry:
    document = scenario_file.parse_json(content, "file", MOST_BYTES)
    if document.get("kind") != KIND:
        raise InputError(_("This is not a saved country. Load a table or borders with their own buttons."))
    scenario_file.require_format(document.get("format"), "file")
    controls = document.get("controls")
    if not isinstance(controls, dict) or not all(isinstance(text, str) for text in controls.values()):
        raise InputError(_("The saved country is damaged: its controls must be text."))
    borders = document.get("borders")
    return SavedCountry(
        Grid.from_json(json.dumps(document.get("table"))),
        None if borders is None else Borders.from_json(json.dumps(borders)),
        controls,
        document.get("made_up") is True,
    )
