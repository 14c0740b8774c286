"""The Budget view: what a scenario costs, who pays, what it buys, and what the next money should buy."""

from functools import partial

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money, money_scale
from malaria_dash.exchange.budget_tables import gap_table, pivot
from malaria_dash.exchange.controls.priorities import BUDGETED, CARRYING_ON, follow_open_scenario
from malaria_dash.exchange.form import Form
from malaria_dash.figures.stacked_costs import colour_of, stacked_costs
from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funding
from malaria_dash.ui.country import budget_words, cost_table, money_rows, priorities_card
from malaria_dash.ui.country.budget_settings import budgeted, funding_in, priorities_in
from malaria_dash.ui.country.work import Work, say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen


def edit(form: Form, action: Action) -> None:
    follow_open_scenario(form)
    money_rows.edit(form, action)


def draw(screen: Screen, work: Work, compared: ComparedPlans) -> None:
    scenario, funding, priorities = budgeted(work), funding_in(work, compared), priorities_in(work, compared)
    ledger = compared.ledger_for(scenario)
    say(screen, *budget_words.sentence(compared, scenario, funding))
    screen.summary = {_("Scenario"): compared.names[scenario], **screen.summary}
    screen.region("view", ("budget", work.choices), lambda: _layout(work, compared))
    _draw_chart(screen, ledger, funding)
    _draw_gap(screen, funding)
    money_rows.draw_funders(screen, work.form, funding)
    money_rows.draw_lines(screen, work.form, compared.added_lines, float(compared.people[:, 0].sum()))
    cost_table.draw(screen, work.form, compared, ledger)
    priorities_card.draw(screen, work, priorities)


def _layout(work: Work, compared: ComparedPlans) -> list[Component]:
    choices = work.choices | {CARRYING_ON: compared.names[0]}
    bar = [
        widgets.choice(BUDGETED, choices, _("The budget of")),
        widgets.button(_("Download the workbook"), "annex", kind="primary"),
    ]
    gap = [
        html.P(id="gap-caption", className="remark"),
        widgets.text_table("gap-by-year", _("The gap"), "numeric totalled gap"),
        html.P(id="gap-notes", className="remark"),
    ]
    on_lines = _(
        "For costs that the model does not know, such as surveillance, training and management. Every"
        " scenario has them. Give them at the first year's prices."
    )
    lines = [widgets.remark(on_lines), html.Div(id="line-rows")]
    cards = [
        widgets.chart_card(
            "cost-by-year", _("Cost by year"), below=[html.Ul(id="cost-key", className="key")]
        ),
        widgets.card(_("The gap"), gap, [widgets.button("CSV", "csv", "gap", "end")], "result"),
        widgets.card(_("Funders"), [html.Div(id="funder-rows")], kind="wide funders"),
        html.Div(id="costs", className="wide"),
        widgets.group(_("Added lines"), lines, bool(compared.added_lines), "card wide fold"),
        priorities_card.card(work),
    ]
    return [html.Div(bar, className="budget-of"), html.Div(cards, className="cards budget")]


def _draw_chart(screen: Screen, ledger: pd.DataFrame, funding: Funding) -> None:
    measures = pivot(ledger, funding.years, ["measure"])
    names = measures.labels["measure"].tolist()
    unit, title = money_scale(_("Cost"), float(np.max([funding.need, funding.available])))
    available = funding.available / unit if funding.is_known else None
    figure = stacked_costs(funding.years, names, measures.cost / unit, available, title)
    screen.chart("cost-by-year", figure, measures.costs)
    key = [html.Li([html.I(style={"background": colour_of(name)}), name]) for name in names]
    mark = html.Li([html.I(className="mark"), _("Available")])
    screen.text("cost-key", key + [mark] * funding.is_known)


def _covered(available: float, need: float) -> str:
    return percent(available / need, 3 if available > need else 2) if available and need else "–"


def _draw_gap(screen: Screen, funding: Funding) -> None:
    """Its numbers are written as the table of costs has them, so that the two can be checked by eye."""
    unit, caption = cost_table.scale_for(_("Amounts"), float(funding.need.sum()))
    need, available = (np.append(each, each.sum()) for each in (funding.need, funding.available))
    gaps = np.append(funding.gap, funding.total_gap) * funding.is_known
    sizes = zip(gaps, cost_table.in_full(abs(gaps) / unit), strict=True)
    columns = {
        _("Year"): [*map(str, funding.years), _("Total")],
        _("Cost"): cost_table.in_full(need / unit),
        _("Available"): cost_table.in_full(available / unit),
        _("Gap"): [_("surplus {}").format(size) if gap < 0 else size for gap, size in sizes],
        _("Covered"): [*map(_covered, available, need)],
    }
    screen.text("gap-caption", caption)
    rows = [*zip(*columns.values(), strict=True)]
    screen.table("gap-by-year", list(columns), rows if len(funding.years) > 1 else rows[:1])
    invitation = _("To see the gap, add each funder's money below. Write it as you would say it: {}.")
    example = money(float(funding.need.mean()) / 2)
    screen.text("gap-notes", "" if funding.is_known else invitation.format(example))
    screen.tables["gap"] = partial(gap_table, funding)
