"""An uploaded file in; what was understood, and the series to fit, out. Nothing of it is kept."""

import json
import logging
from collections.abc import Mapping
from itertools import takewhile
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError, quoted
from malaria_dash.figures import series
from malaria_dash.numerals import exact, rounded
from malaria_dash.surveillance.series.choices import MONTH_ANSWERS, ROLES, SETTINGS, Choices
from malaria_dash.surveillance.series.observations import MOST_PERIODS, Observations
from malaria_dash.surveillance.series.reader import Reader
from malaria_dash.surveillance.series.summary import length_name
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import read_request
from malaria_dash.ui.page.screen import Screen

SUM = "\0sum"  # no cell can hold a NUL
_WHERE, _MONTH, _ROLE = "where:", "month:", "role:"
_MOST_COLUMNS = 30  # to offer a role for
_MOST_WORDS = 12  # misspelt months to offer a box for
_NEED_ROLES = ("", "rows", "month")  # the refusals that a misjudged column leads to
log = logging.getLogger(__name__)


def read_upload(data: Any) -> dict[str, Any]:
    try:
        request = read_request(data)
        return _preview(request.action.name, request.action.content(), request.texts)
    except InputError as error:
        return {"problem": str(error)}
    except Exception as error:
        log.error("A file could not be read: %s", type(error).__name__)  # the message may quote the file
        return {"problem": "The file could not be read. Save it again as CSV or xlsx."}


def _choices(picks: Mapping[str, str]) -> Choices:
    texts: dict[str, Any] = {
        name: picks[name]
        for name in ("sheet", "period", "value", "tested", *SETTINGS)
        if picks.get(name, SUM) != SUM
    }
    places, months, roles = (
        {key.removeprefix(start): text for key, text in picks.items() if key.startswith(start) and text}
        for start in (_WHERE, _MONTH, _ROLE)
    )
    return Choices(
        where={column: place for column, place in places.items() if place != SUM},
        add_up=picks.get("value") == SUM,
        summed=[column for column, place in places.items() if place == SUM],
        months=months,
        roles=roles,
        **texts,
    )


def _preview(name: str, content: bytes, picks: Mapping[str, str]) -> dict[str, Any]:
    reader, screen, found = Reader(content, _choices(picks)), Screen(), None
    try:
        found = reader.read()
        if len(found.value) > MOST_PERIODS:
            found = None
            raise InputError(f"A series takes at most {MOST_PERIODS:,} periods.")
        outcome, asked = _understood(screen, found, reader), ""
    except InputError as error:
        question = str(error).partition("? There are ")  # the boxes above list the answers
        outcome, asked = (
            [html.P(question[0] + "?" * bool(question[1]), className="remark warning", role="alert")],
            error.field,
        )
    roles = _roles(reader, is_needed=not found and asked in _NEED_ROLES)
    parts = [
        html.H3(name[:200]),
        html.Div(_picks(reader, picks, asked), className="boxes roomy picks"),
        *([*roles, *outcome] if found else [*outcome, *roles]),
    ]
    return screen.standalone(parts) | {"series": found.to_json() if found else ""}


def _box(key: str, label: str, answers: Mapping[str, str], picked: str) -> Component:
    options = json.dumps(list(answers.items()))
    attributes = widgets.attributes(data_pick=key, data_picked=picked, data_options=options, aria_label=label)
    return widgets.labelled(label, html.Select(**attributes))


def _roles(reader: Reader, is_needed: bool) -> list[Component]:
    stated = reader.choices.roles
    boxes = [
        _box(
            _ROLE + name,
            f"{quoted(name)}, as in {quoted(first)}" if first else quoted(name),
            {"": "Work it out", **ROLES},
            stated.get(name, ""),
        )
        for name, first in list(reader.columns().items())[:_MOST_COLUMNS]
    ]
    row = html.Div(boxes, className="boxes roomy picks")
    return (
        [widgets.group("Say which column is which", [row], is_needed or bool(stated), "minor")]
        if boxes
        else []
    )


def _picks(reader: Reader, picks: Mapping[str, str], asked: str) -> list[Component]:
    def pick(
        key: str,
        label: str,
        names: Mapping[str, str] | list[str],
        blank: str = "Choose…",
        more: Mapping[str, str] | None = None,
    ) -> Component:
        picked = picks.get(key) or reader.chosen.get(key, "")
        options = names if isinstance(names, Mapping) else _shortened(names)
        listed = {**({"": blank} if not picked or blank != "Choose…" else {}), **(more or {}), **options}
        return _box(key, label, listed, picked)

    sheets, periods, values = (reader.options.get(key, []) for key in ("sheet", "period", "value"))
    parts = (
        [pick("sheet", "Sheet", sheets, "Every year's" if reader.has_yearly_sheets else "Choose…")]
        if len(sheets) > 1
        else []
    )
    if periods:
        parts.append(pick("period", "Period", periods))
    if periods and values:
        can_add = len(values) > 1 and not reader.places
        parts.append(
            pick("value", "Value", values, more={SUM: "The sum of all these columns"} if can_add else None)
        )
    parts += [
        pick(_WHERE + column, column, places, "Choose, if asked…", {SUM: "The sum of all of them"})
        for column, places in reader.places.items()
    ]
    for key, (label, answers) in SETTINGS.items():
        if asked == key or picks.get(key) or reader.guessed(key):
            parts.append(pick(key, label, answers, "Choose…" if asked == key else "Work it out"))
        if key == "kind" and (picks.get("kind") == "survey" or picks.get("tested")):
            parts.append(pick("tested", "People tested", values, "None"))
    for word, month in list(reader.spelling.taken.items())[:_MOST_WORDS]:
        if month or asked == "month" or picks.get(_MONTH + word):
            parts.append(pick(_MONTH + word, f"The month {quoted(word)}", MONTH_ANSWERS, "Work it out"))
    return parts


def _shortened(names: list[str]) -> dict[str, str]:
    """Without the words that every name starts with, as a DHIS2 export's do."""
    by_position = zip(*(name.split(" ")[:-1] for name in names), strict=False)
    shared = (
        " ".join(words[0] for words in takewhile(lambda words: len(set(words)) == 1, by_position))
        if len(names) > 2
        else ""
    )
    return {name: ("…" + name[len(shared) :] if len(shared) > 12 else name) or "(blank)" for name in names}


def _understood(screen: Screen, found: Observations, reader: Reader) -> list[Component]:
    length = length_name(np.median(found.lengths))
    unit = "periods" if not length or length.startswith("two") else f"{length.replace('-', ' ')}s"
    values = found.value[np.isfinite(found.value)]
    size = (
        f" They add up to {rounded(values.sum(), 6)}."
        if found.kind in ("counts", "survey")
        else f" The first is {rounded(values[0], 5)}, and the last {rounded(values[-1], 5)}."
        if len(values)
        else ""
    )
    sentence = (
        f"Read {len(found.value):,} {unit if len(found.value) > 1 else unit[:-1]}, from {found.start[0]} to"
        f" {found.end[-1]}. {len(values):,} {'has' if len(values) == 1 else 'have'} a value.{size}"
    )
    shown = found.table()[np.isfinite(found.value).argmax() :].head(6)
    rows = [
        [row.start, row.end, "missing" if np.isnan(row.value) else exact(round(row.value, 4))]
        for row in shown.itertuples()
    ]
    screen.chart("series", series.observed(found), found.table)
    cards = [
        widgets.chart_card("series", "The series as read"),
        widgets.card(
            "Its first values", [widgets.table(["From", "To", "Value"], rows, "First values", "numeric")]
        ),
    ]
    return [
        html.P(sentence, className="lead", role="status"),
        widgets.table(["Check", "As read"], reader.facts.items(), "What was read"),
        *(html.P(note, className="remark") for note in reader.notes),
        html.Div(cards, className="cards uneven"),
    ]
