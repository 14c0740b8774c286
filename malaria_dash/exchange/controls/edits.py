"""The changes that a user makes to single districts of a scenario. One control holds them all."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.numerals import SHARE
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.schedule import Entry
from malaria_dash.surveillance.place_names import bare_name, plain_name
from malaria_dash.surveillance.plans.questions import listed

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


def rows_of(edits: Sequence[Edit], districts: Sequence[District]) -> list[int | None]:
    """The district that each is for. A corrected table may add accents, regions or a word such as “State”."""
    namesakes = defaultdict[str, list[int]](list)
    for row, district in enumerate(districts if edits else ()):
        namesakes[bare_name(district.name)].append(row)

    def row_of(edit: Edit) -> int | None:
        rows = [r for r in namesakes[bare_name(edit.district)] if _could_be(districts[r].region, edit.region)]
        exact = [row for row in rows if (districts[row].name, districts[row].region) == edit[:2]]
        close = [row for row in rows if plain_name(districts[row].name) == plain_name(edit.district)]
        found = exact or close or rows
        return found[0] if len(found) == 1 else None

    return [*map(row_of, edits)]


def _could_be(region: str, other: str) -> bool:
    return not (region and other) or bare_name(region) == bare_name(other)


def entries_of(edits: Sequence[Edit], districts: Sequence[District], calendar: Calendar) -> list[Entry]:
    """Of those that are for a district in the table, and a year in the plan."""
    years = _plan_years(calendar)
    return [
        Entry(row, years[edit.year], {edit.field: edit.value})
        for edit, row in zip(edits, rows_of(edits, districts), strict=True)
        if row is not None and edit.year in years
    ]


def on_unused(edits: Sequence[Edit], districts: Sequence[District], calendar: Calendar) -> list[str]:
    """Sentences on the others."""
    rows = zip(edits, rows_of(edits, districts), strict=True)
    unused = {
        _("Edits are not used for districts that the table no longer has: {}."): {
            quoted(edit.district) for edit, row in rows if row is None
        },
        _("Edits are not used for years outside the period: {}."): {
            str(edit.year) for edit in edits if edit.year not in _plan_years(calendar)
        },
    }
    return [sentence.format(listed(sorted(names))) for sentence, names in unused.items() if names]


def _plan_years(calendar: Calendar) -> dict[int | None, int | None]:
    return {None: None} | {calendar.year(number): number for number in range(1, calendar.years + 1)}
