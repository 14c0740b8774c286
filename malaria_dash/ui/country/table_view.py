"""The Districts view: what was understood of the table, and where to correct it."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.controls.calendar import LAST_CAMPAIGN
from malaria_dash.exchange.controls.country import AFTER_CAMPAIGN, Inputs, yes_key
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import COMPARED, MEASURES, NET_CAMPAIGNS, OPTIONS
from malaria_dash.numerals import percent, rounded
from malaria_dash.surveillance.cells import MOST_BYTES, as_text
from malaria_dash.surveillance.districts.place_seasons import SEASON_COLUMNS
from malaria_dash.surveillance.districts.table import MEANINGS, Column, DistrictRow
from malaria_dash.surveillance.districts.values import YES, YES_OR_NO
from malaria_dash.surveillance.districts.years import DATA_YEAR
from malaria_dash.ui.country import second_table
from malaria_dash.ui.country.documents import TABLE_FILES
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import season
from malaria_dash.ui.planning.wording import capitalised, month_of, uncapitalised, yes_or_no

MOST_LISTED, MOST_BUTTONS = 8, 3


def draw(screen: Screen, form: Form, inputs: Inputs, left_out: dict[int, str]) -> None:
    """`left_out` has, by row index, why the model could not run a district."""
    table = inputs.table
    screen.region("view", "districts", _layout)
    screen.region(
        "questions", table.questions, lambda: [_question(q.key, q.text, q.options) for q in table.questions]
    )
    screen.region(
        "columns", table.columns, lambda: [_column(n, column) for n, column in enumerate(table.columns)]
    )
    second_table.draw(screen, form, inputs)
    settings = table.years, table.year, list(inputs.when_yes)
    screen.region("table-settings", settings, lambda: _settings(form, inputs))
    faults = inputs.faults | left_out
    warnings = [
        *fault_lines(inputs, faults),
        *some_of(inputs.unused_lines()),
        *some_of([row.doubt for row in inputs.rows if row.doubt]),
    ]
    screen.text("table-faults", [widgets.remark(line, "warning") for line in warnings])
    screen.text("table-notes", widgets.bullets([*table.notes, *assumed(form, inputs)]))
    screen.text(
        "table-next",
        [widgets.setter(_("Go on to the strata"), {"view": "strata"}, "primary")] * inputs.ready,
    )
    remarks = {
        row.index: capitalised(d.caveat) for row, d in zip(inputs.rows, inputs.country.districts, strict=True)
    }
    remarks |= {index: " ".join(whys) for index, whys in inputs.unused.items()} | faults
    rows = [
        _cells(inputs, row, remarks.get(row.index) or row.skipped or row.doubt, row.index in faults)
        for row in table.rows
    ]
    rows.sort(key=lambda cells: not cells[0]["fault"])
    screen.table("grid", [_("Line"), *inputs.grid.headings, _("Note"), _("Row")], rows)


def _layout() -> list[Component]:
    understood = [
        html.Div(id="questions"),
        html.Div(id="strays"),
        html.Div(id="columns", className="boxes roomy columns"),
        html.Div(id="table-settings", className="boxes roomy"),
        html.Div(id="table-faults"),
        html.Div(id="table-notes"),
    ]
    cells = [
        widgets.remark(
            _(
                "Type in a cell to correct it. Under each is what was read from it, where that looks"
                " different."
            )
        ),
        widgets.text_table("grid", _("The table"), "grid", sortable=True),
    ]
    return [
        widgets.card(
            _("What each column means"),
            understood,
            [
                html.Div(
                    widgets.upload(_("Join a second table"), "second-table", TABLE_FILES, MOST_BYTES),
                    className="end",
                ),
                html.Div(id="table-next"),
            ],
            "text settings",
        ),
        widgets.card(_("The table"), cells, kind="text"),
    ]


def _settings(form: Form, inputs: Inputs) -> list[Component]:
    years = {str(year): str(year) for year in reversed(inputs.table.years)}
    choice = (
        widgets.choice(DATA_YEAR, _with_current(years, str(inputs.table.year)), _("Use the rows for"))
        if years
        else None
    )
    boxes = [
        widgets.field(
            form, yes_key(name), _("{}: coverage for a yes").format(_(MEASURES[name].label)), "%", kind="long"
        )
        for name in inputs.when_yes
    ]
    return [choice, *boxes] if choice is not None else boxes


def _question(key: str, text: str, options: dict[str, str]) -> Component:
    answers = [widgets.setter(label, {key: value}) for value, label in options.items()]
    if len(options) > MOST_BUTTONS:
        answers = [widgets.select(key, {"": "…"} | options, text)]
    return html.Div([html.P(text), html.Div(answers, className="tools")], className="remark warning")


def _column(number: int, column: Column) -> Component:
    """The empty option stands for what is in use, whether it was guessed or chosen."""
    meanings = translated(MEANINGS) | {"ignored": _("Not used")}
    units = {"share": _("0 to 1"), "percent": "%"} | (
        {YES_OR_NO: _("Yes or no")} if column.meaning in MEASURES else {}
    )
    heading = column.heading or _("Column {}").format(number + 1)
    parts = [
        widgets.select(f"column-{number}", _with_current(meanings, column.meaning or "ignored"), heading)
    ]
    if column.unit:
        parts.append(
            widgets.select(f"unit-{number}", _with_current(units, column.unit), _("{}: unit").format(heading))
        )
    return html.Div([html.Span(heading), html.Div(parts, className="pair")], className="labelled")


def _with_current(options: dict[str, str], current: str) -> dict[str, str]:
    return {"": options[current]} | options


def _cells(inputs: Inputs, row: DistrictRow, remark: str, is_faulty: bool) -> list[Any]:
    cells: list[Any] = [{"text": str(row.line), "sort": row.line, "fault": is_faulty or bool(row.doubt)}]
    for number, (column, cell) in enumerate(
        zip(inputs.table.columns, inputs.grid.rows[row.index][1], strict=True)
    ):
        value, text = (
            row.values.get(
                column.meaning, row.values.get("peak_month") if column.meaning == "season" else None
            ),
            as_text(cell),
        )
        read = "" if value is None else _as_read(column, value)
        shown = {
            "text": text,
            "edit": f"{row.index},{number}",
            "read": "" if read.strip("%\u00a0") == text else read,
        }
        cells.append(
            shown
            | {"fault": number in row.faults or number in row.unread}
            | ({"sort": value} if isinstance(value, float) else {})
        )
    return [*cells, remark, _removal(row)]


def _removal(row: DistrictRow) -> dict[str, Any] | str:
    if row.is_removed:
        return {"text": _("Put back"), "action": "restore-row", "value": row.index}
    return "" if row.skipped else {"text": _("Remove"), "action": "remove-row", "value": row.index}


def _as_read(column: Column, value: Any) -> str:
    if value == YES and column.meaning in MEASURES:
        return yes_or_no(True)
    if column.unit:
        return percent(value, 6)
    if column.meaning in ("season", "peak_month"):
        return (
            _("Peak in {}").format(month_of(value))
            if isinstance(value, float | int)
            else season.described(value)
        )
    if column.meaning == "prevalence_ages":
        return _("{} to {}").format(*map(rounded, value))
    if isinstance(value, int) and column.meaning not in OPTIONS:  # a year, or a yes or no
        return yes_or_no(value) if isinstance(value, bool) else str(value)
    if column.meaning in OPTIONS:
        return _(OPTIONS[column.meaning].choices[value])
    return value if isinstance(value, str) else rounded(value, 6)


def some_of(lines: list[str]) -> list[str]:
    more = [_("And {} more.").format(len(lines) - MOST_LISTED)] if len(lines) > MOST_LISTED else []
    return [*lines[:MOST_LISTED], *more]


def fault_lines(inputs: Inputs, faults: dict[int, str]) -> list[str]:
    return some_of(inputs.fault_lines(faults))


def assumed(form: Form, inputs: Inputs) -> list[str]:
    """What did not come from the table."""
    defaults, rows, districts = inputs.defaults, inputs.rows, inputs.country.districts
    usual = {
        "season": season.described(defaults.season).lower(),
        "insecticide_resistance": percent(defaults.insecticide_resistance),
        **{measure: percent(cover) for measure, cover in defaults.in_place.by_measure.items()},
        **{choice.name: _(choice.choices[defaults.in_place.options[choice.name]]) for choice in COMPARED},
    }
    usual |= {"under_fives": percent(defaults.under_fives, 3), "growth": percent(defaults.growth, 3)}
    usual["last_campaign"] = form.good[LAST_CAMPAIGN].strip() or _("not known")
    if inputs.seasons.serves_all:
        del usual["season"]
    lacking = []
    for name, value in usual.items():
        names = {"season": SEASON_COLUMNS, "last_campaign": {name, "next_campaign"}}.get(name, {name})
        if without := sum(not names & row.values.keys() for row in rows):
            some = "" if without == len(rows) else " " + _("(in {} of the rows)").format(rounded(without, 4))
            lacking.append(_("{}: {}").format(uncapitalised(_(MEANINGS[name])), value) + some)
    said = (
        [
            _("From the defaults in the side panel, for want of a value in the table. {}.").format(
                capitalised("; ".join(lacking))
            )
        ]
        if lacking
        else []
    )
    if any(NET_CAMPAIGNS.name in row.values for row in rows):
        after_campaign = _(
            "Net coverage is taken as use just after a campaign. If it is a survey's, say so in the side"
            " panel."
        )
        converted = _("Net use is converted from a survey's to the coverage of campaigns, up to 100%.")
        said.append(after_campaign if form.good["nets-mean"] == AFTER_CAMPAIGN else converted)
    lasts = [
        (row.values.get("last_campaign"), d.setting.net_cycle) for row, d in zip(rows, districts, strict=True)
    ]
    if overdue := sum(bool(last and inputs.calendar.is_overdue(last, every)) for last, every in lasts):
        late = _("Districts with an overdue net campaign, run as if the last had been on time: {}.")
        said.append(late.format(overdue))
    if scaled := sum(bool((d.setting.cases and d.setting.prevalence) or d.setting.deaths) for d in districts):
        said.append(
            _("Districts whose counts are scaled to their own: {} of {}.").format(scaled, len(districts))
        )
    said += inputs.yes_lines()
    if removed := [str(row.values.get("district", row.line)) for row in inputs.table.rows if row.is_removed]:
        said.append(_("Rows that you removed: {}.").format(", ".join(removed)))
    unusual = [f"{label} {d.caveat}." for label, d in zip(inputs.labels, districts, strict=True) if d.caveat]
    return [*said, *some_of(unusual)]
