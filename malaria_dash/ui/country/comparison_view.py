"""The Comparison view: every scenario against carrying on, then any two, then the best use of the money."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import (
    current_currency,
    in_currency,
    money,
    money_heading,
    short_money,
)
from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.controls.calendar import LAST_CAMPAIGN
from malaria_dash.exchange.controls.scenarios import SCENARIO
from malaria_dash.figures.yearly_bars import SCENARIO_COLOURS, yearly_bars
from malaria_dash.language import N_, _
from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.ui.country import comparison_words, maps, plan_map, scenario_words
from malaria_dash.ui.country.best_use import BestUse
from malaria_dash.ui.country.jobs import running_bar
from malaria_dash.ui.country.map_card import MapCard, swatches
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page import presenting, widgets
from malaria_dash.ui.page.choices import translated
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.wording import count, count_averted, extra_money, period_of

CHARTS = {"deaths": N_("Deaths"), "cases": N_("Cases"), "cost": N_("Cost")}
AGAINST, GAINS = f"{SCENARIO}-against", "gains"
_GAINS = {
    "deaths": N_("Deaths averted"),
    "cases": N_("Cases averted"),
    "cost": N_("Extra cost, a person a year"),
}
_CARRYING_ON = "now"
_MULTIPLES = ((1e9, N_("billions")), (1e6, N_("millions")))


def draw(screen: Screen, work: Work, compared: ComparedPlans) -> None:
    screen.region("view", ("comparison", work.choices), lambda: _layout(work.choices, compared.names[0]))
    for id_, cells in (
        ("scenario-results", comparison_words.headlines),
        ("year-results", comparison_words.by_year),
    ):
        head, *rows = cells(compared)
        screen.table(id_, head, rows)
    for result in CHARTS:
        _draw_years(screen, compared, result, has_key=presenting.is_on(work.form))
    screen.text("scenario-key", swatches(dict(zip(compared.names, SCENARIO_COLOURS, strict=False))))
    screen.text("on-campaigns", _on_campaigns(work))
    _draw_pair(screen, work, compared, _against(work))
    _draw_best_use(screen, work, compared)


def _against(work: Work) -> int:
    if work.form.texts.get(AGAINST) not in (*work.choices, _CARRYING_ON):
        work.form.put({AGAINST: _CARRYING_ON})
    text = work.form.read(AGAINST, _CARRYING_ON, str)
    return 0 if text == _CARRYING_ON else int(text) + 1


def _layout(choices: dict[str, str], carrying_on: str) -> Component:
    headlines = widgets.text_table("scenario-results", _("Main results"), "numeric compact listed coloured")
    years = widgets.text_table("year-results", _("Year by year"), "numeric compact")
    pair = [
        widgets.select(SCENARIO, choices, _("Scenario")),
        html.Span(_("against")),
        widgets.select(AGAINST, {_CARRYING_ON: carrying_on} | choices, _("The scenario to set it against")),
    ]
    finding = [html.P(id="difference", className="lead"), html.P(id="difference-notes", className="remark")]
    districts = widgets.text_table("district-differences", _("Each district"), "districts", sortable=True)
    hint = widgets.remark(
        _("Totals are over the whole period. Click a name to open the district in the Planner.")
    )
    cards = [
        html.Section(headlines, className="card wide result headlines"),
        html.Ul(id="scenario-key", className="key"),  # for a phone, which shows the charts first
        html.Div(
            [widgets.chart_card(f"yearly-{n}", _(label)) for n, label in CHARTS.items()],
            className="wide three",
        ),
        html.P(id="on-campaigns", className="remark wide"),
        widgets.group(_("Year by year"), [years], kind="card wide fold result"),
        widgets.card(_("The difference that it makes:"), finding, pair, "wide text result pair-of"),
        html.Div(id="map-card"),
        html.Div(id="gains-card"),
        html.Div(id="best-use", className="wide"),
        widgets.card(
            _("Each district"),
            [districts, hint],
            [widgets.button("CSV", "csv", "districts", "end")],
            "wide result",
        ),
    ]
    return html.Div(cards, className="cards country")


def _draw_years(screen: Screen, compared: ComparedPlans, result: str, has_key: bool) -> None:
    """Without `has_key`, the table above it is its key."""
    values, heading = compared.national(result), _(CHARTS[result])
    unit = heading
    if result == "cost":
        values, heading, unit = in_currency(values), money_heading(heading), current_currency().label
    size, multiple = next(((size, name) for size, name in _MULTIPLES if values.max() >= 5 * size), (1, ""))
    title = f"{unit} ({_(multiple)})" if multiple else unit
    columns = {
        _("Scenario"): np.repeat(compared.names, len(compared.years)),
        _("Year"): np.tile(compared.years, len(compared.names)),
        heading: values.ravel(),
    }
    figure = yearly_bars(compared.years, compared.names, values / size, title, has_key)
    screen.chart(f"yearly-{result}", figure, partial(pd.DataFrame, columns))


def _on_campaigns(work: Work) -> str:
    """Without it, deaths that rise under carrying on would look like a forecast."""
    inputs, nets = work.inputs, NET_CAMPAIGNS.name
    is_dated = work.form.good[LAST_CAMPAIGN].strip() or any(
        {"last_campaign", "next_campaign"} & row.values.keys() for row in inputs.rows
    )
    if is_dated or not work.scenarios.as_now.coverage(nets).any():
        return ""
    return _(
        "Deaths rise between campaigns, as nets wear out. The table has no year of the last campaign, so"
        " carrying on holds one everywhere in {}."
    ).format(inputs.calendar.first_year)


def _draw_pair(screen: Screen, work: Work, compared: ComparedPlans, against: int) -> None:
    form, inputs, scenario, study = work.form, work.inputs, work.chosen, compared.study
    screen.text("difference", comparison_words.difference(compared, scenario, against))
    notes = [
        comparison_words.on_districts(compared, scenario, against),
        *scenario_words.cautions_on(study, scenario, against),
    ]
    screen.text("difference-notes", " ".join(notes))
    averted = {result: compared.averted(result, against)[scenario] for result in _GAINS}
    opening: dict[str, Any] = {
        "opens": "open-planned",
        "hint": _("Click a district to open it in the Planner."),
    }
    plan_map.draw(
        screen, work, [*map(study.schedules[scenario].plan, range(len(study.districts)))], **opening
    )
    card = MapCard(_("Map of"), GAINS, translated(_GAINS), name=GAINS, **opening)
    result = form.choice(GAINS, _GAINS)
    pair = f"{quoted(compared.names[scenario])} {_('against')} {quoted(compared.names[against])}"
    about = f"{pair}, {period_of(inputs.calendar)}"
    card.draw(screen, form, inputs, _gains(compared, result, averted[result]), about)
    changes = scenario_words.differences(
        study.schedules[scenario], study.schedules[against], study.calendar, compared.numbers
    )
    _draw_districts(screen, compared, scenario, changes, averted)


def _gains(compared: ComparedPlans, result: str, averted: np.ndarray) -> maps.Colouring:
    title = _(_GAINS[result])
    if result == "cost":
        return maps.by_amount(
            compared.numbers, title, -averted / compared.people.sum(axis=1), money, _("Costs less")
        )
    return maps.by_amount(
        compared.numbers, title, averted, count, _("More deaths") if result == "deaths" else _("More cases")
    )


class _Figure(NamedTuple):
    """A column of the table of districts."""

    label: str
    values: np.ndarray
    write: Callable[[float], str]
    is_money: bool = False

    def cell(self, row: int) -> dict[str, Any]:
        value = float(self.values[row])
        return {"text": self.write(value) if value else "–", "sort": value}

    def column(self) -> tuple[str, np.ndarray]:
        return (
            (money_heading(self.label), in_currency(self.values))
            if self.is_money
            else (self.label, self.values)
        )


def _draw_districts(
    screen: Screen, compared: ComparedPlans, scenario: int, changes: list[str], averted: dict[str, np.ndarray]
) -> None:
    figures = [
        _Figure(_("Cost"), compared.results["cost"][scenario].sum(axis=1), short_money, is_money=True),
        _Figure(_("Extra cost"), 0 - averted["cost"], extra_money, is_money=True),
        _Figure(_("Deaths averted"), averted["deaths"], count_averted),
        _Figure(_("Cases averted"), averted["cases"], count_averted),
    ]
    names, regions = zip(*((each.name, each.region) for each in compared.districts), strict=True)
    words = ({_("Region"): list(regions)} if any(regions) else {}) | {_("What differs"): changes}
    rows = [
        [
            {"text": names[row], "action": "open-planned", "value": number},
            *(column[row] for column in words.values()),
            *(figure.cell(row) for figure in figures),
        ]
        for row, number in enumerate(compared.numbers)
    ]
    screen.table("district-differences", [_("District"), *words, *(each.label for each in figures)], rows)
    columns = {_("District"): names} | words | dict(figure.column() for figure in figures)
    screen.tables["districts"] = partial(pd.DataFrame, columns)


def _draw_best_use(screen: Screen, work: Work, compared: ComparedPlans) -> None:
    title = _("The best use of the same money")
    if not work.runs:
        why = _(
            "The allocation tries many packages in every district, and picks those that avert the most for"
            " this money."
        )
        body = [widgets.remark(why), running_bar(_("Find the best use"))]
        screen.region("best-use", None, lambda: widgets.card(title, body, kind="text"))
        return
    try:
        best = BestUse.of(work.inputs, work.runs, compared, work.chosen)
    except InputError as error:
        said = str(error)
        screen.region(
            "best-use",
            said,
            lambda: widgets.card(title, [html.P(said, className="lead")], kind="text result"),
        )
        return
    screen.region("best-use", best.does_better, lambda: _best_use_card(title, best.does_better))
    screen.text("best-use-finding", best.sentence())
    screen.text("best-use-notes", " ".join(best.remarks()))
    if best.does_better:
        head, *rows = best.district_cells()
        screen.table("best-use-districts", head, rows)


def _best_use_card(title: str, does_better: bool) -> Component:
    body = [html.P(id="best-use-finding", className="lead"), html.P(id="best-use-notes", className="remark")]
    if not does_better:
        return widgets.card(title, body, kind="text result")
    table = widgets.text_table("best-use-districts", _("The districts that gain most"), "compact wordy")
    adopt = widgets.button(_("Adopt as a scenario"), "adopt-best-use", kind="end")
    return widgets.card(title, [*body, table], [adopt], "text result")
