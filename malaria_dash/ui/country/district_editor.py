"""One district of a scenario, as a box for each measure and year.

The boxes hold nothing of their own. A change to one becomes an edit, and the schedule then fills them all.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.country import Inputs
from malaria_dash.exchange.controls.edits import Edit, put_edits, read_edits, rows_of
from malaria_dash.exchange.controls.plans import key_of
from malaria_dash.exchange.controls.scenarios import SCENARIO, owner_of, scenario_count
from malaria_dash.exchange.form import Form, as_percent
from malaria_dash.language import _
from malaria_dash.measures.catalogue import CAMPAIGNS, INTERVALS, MEASURES, OPTIONS, OWNERS, USERS
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.ui.country.scenario_actions import DISTRICT
from malaria_dash.ui.country.work import open_scenario
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen, shape_of

BOXES = f"{SCENARIO}-box"  # begins their keys
_SHOWN = f"{BOXES}-of"  # the scenario and the district that the boxes were filled for
# Each measure, and then its options. Campaigns are given by year, so their interval is left out.
_FIELDS = [
    field
    for name, measure in MEASURES.items()
    for field in (name, *(option for option, owner in OWNERS.items() if owner is measure))
    if field not in INTERVALS
]


class _Box(NamedTuple):
    field: str  # a measure or an option
    year: int  # in the calendar

    @property
    def key(self) -> str:
        return f"{key_of(BOXES, self.field)}-{self.year}"

    @property
    def label(self) -> str:
        return _((MEASURES.get(self.field) or OPTIONS[self.field]).label)


def _boxes(field: str, calendar: Calendar) -> list[_Box]:
    return [_Box(field, calendar.year(number + 1)) for number in range(calendar.years)]


def _values_of(option: str) -> dict[str, Any]:
    """By their texts."""
    declared = OPTIONS[option]
    return {str(value): value for value in [None] * (declared.default is None) + [*declared.choices]}


def open_district(form: Form, inputs: Inputs) -> int | None:
    text = form.read(DISTRICT, "", str)
    return int(text) if text in map(str, range(len(inputs.rows))) else None


def edit(form: Form, inputs: Inputs, action: Action) -> None:
    """Call this before the scenarios are read."""
    count, row = scenario_count(form), open_district(form, inputs)
    scenario = open_scenario(form, count)
    if (
        not count
        or row is None
        or form.texts.get(_SHOWN) != f"{scenario},{row}"
        or form.texts.get("view") != "scenarios"
    ):
        form.forget(BOXES)
        return
    key, district = f"{owner_of(scenario)}edits", inputs.question.districts[row]
    edits, place = read_edits(form, key), (district.name, district.region)
    if action.name == "remove-district-edits":
        form.replaced.append(_("The edits to {} were removed.").format(inputs.labels[row]))
        form.forget(BOXES)
        rows = rows_of(edits, inputs.question.districts)
        edits = [each for each, own in zip(edits, rows, strict=True) if own != row]
    put_edits(
        form,
        key,
        [*edits, *(Edit(*place, box.year, box.field, v) for box, v in _changed(form, inputs.calendar))],
    )


def _changed(form: Form, calendar: Calendar) -> Iterator[tuple[_Box, Any]]:
    for box in (box for field in _FIELDS for box in _boxes(field, calendar)):
        if form.texts.get(box.key) == form.good.get(box.key):
            continue
        if box.field in MEASURES:
            value = form.optional_percent(box.key, f"{box.label}, {box.year}") or 0.0
        else:
            value = _values_of(box.field)[form.choice(box.key, _values_of(box.field))]
        if box.key not in form.errors:
            yield box, value


def draw(screen: Screen, form: Form, inputs: Inputs, schedule: Schedule, has_edits: bool) -> None:
    """Into the region `district-editor`."""
    if (row := open_district(form, inputs)) is None:
        screen.region("district-editor", None, list)
        return
    fields = {field: in_use for field in _FIELDS if any(in_use := _in_use(field, schedule, row))}
    form.put({_SHOWN: f"{form.good[SCENARIO]},{row}"})
    for field in fields:
        for box, value in zip(_boxes(field, inputs.calendar), schedule.by_year(row, field), strict=True):
            if box.key not in form.errors:
                form.put({box.key: as_percent(value) if field in MEASURES else str(value)})
    campaigns = ", ".join(_(MEASURES[name].label) for name in CAMPAIGNS)
    controls = [
        _grid(form, fields, inputs.calendar),
        widgets.remark(_("{}: a coverage above zero is a campaign in that year.").format(campaigns)),
        *[widgets.button(_("Undo this district's edits"), "remove-district-edits", kind="quiet")] * has_edits,
    ]
    screen.region("district-editor", shape_of(controls), controls.copy)


def _in_use(field: str, schedule: Schedule, row: int) -> list[bool]:
    """For each year. An option matters only while a measure that has it runs."""
    coverages = [schedule.by_year(row, measure) for measure in USERS.get(field, ())]
    return [any(year) for year in zip(*coverages, strict=True)] if coverages else [True] * len(schedule.years)


def _grid(form: Form, fields: dict[str, list[bool]], calendar: Calendar) -> Component:
    rows = []
    for field, in_use in fields.items():
        boxes = _boxes(field, calendar)
        label = html.Span(boxes[0].label, className="" if field in MEASURES else "option")
        rows.append(
            [
                label,
                *(_control(form, box) if is_used else "" for box, is_used in zip(boxes, in_use, strict=True)),
            ]
        )
    head = [f"{_('Coverage')} (%)", *(str(calendar.year(number + 1)) for number in range(calendar.years))]
    return widgets.table(head, rows, _("The district's plan"), "by-measure")


def _control(form: Form, box: _Box) -> Component:
    name = f"{box.label}, {box.year}"
    if box.field in MEASURES:
        return widgets.field(form, box.key, name, kind="long unnamed")
    option = OPTIONS[box.field]
    labels = {
        text: _(option.choices.get(value, option.own_rule)) for text, value in _values_of(box.field).items()
    }
    return widgets.select(box.key, labels, name)
