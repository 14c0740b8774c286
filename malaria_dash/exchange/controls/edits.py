"""The changes that a user makes to single districts of a scenario. One control holds them all."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.numerals import SHARE
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.schedule import Entry

MOST_EDITS = 2000


class Edit(NamedTuple):
    """It goes by names and calendar years, so that it outlasts a corrected table."""

    district: str
    region: str
    year: int | None  # None stands for every year
    field: str  # a measure or an option
    value: Any


def read_edits(form: Form, key: str) -> list[Edit]:
    return form.read(key, "[]", _parse)


def put_edits(form: Form, key: str, edits: Sequence[Edit]) -> None:
    """Of two edits to one thing, the later stays."""
    latest = {edit[:-1]: edit for edit in edits}
    if len(latest) > MOST_EDITS:
        raise InputError(_("A scenario takes {} edits. Download its plan, and edit that.").format(MOST_EDITS))
    form.put({key: json.dumps(list(latest.values()), ensure_ascii=False, separators=(",", ":"))})


def _parse(text: str) -> list[Edit]:
    try:
        return [_checked(Edit(*saved)) for saved in json.loads(text)]
    except (ValueError, TypeError, KeyError, RecursionError):
        raise InputError(_("A scenario's edits are damaged.")) from None


def _checked(edit: Edit) -> Edit:
    if not (
        isinstance(edit.district, str) and isinstance(edit.region, str) and isinstance(edit.year, int | None)
    ):
        raise TypeError
    if edit.field in MEASURES:
        return edit._replace(value=SHARE.check(edit.value, edit.field))
    option = OPTIONS[edit.field]
    return edit if edit.value is option.default is None else edit._replace(value=option.check(edit.value))


def entries_of(edits: Sequence[Edit], districts: Sequence[District], calendar: Calendar) -> list[Entry]:
    """Of those that are for a district in the table, and a year in the plan."""
    rows = {(district.name, district.region): row for row, district in enumerate(districts)}
    years = {None: None} | {calendar.year(number): number for number in range(1, calendar.years + 1)}
    return [
        Entry(rows[edit.district, edit.region], years[edit.year], {edit.field: edit.value})
        for edit in edits
        if (edit.district, edit.region) in rows and edit.year in years
    ]
