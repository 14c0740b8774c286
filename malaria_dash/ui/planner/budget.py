"""The Budget view: the best affordable plan, and the efficient frontier."""

from functools import partial
from itertools import pairwise
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.figures.frontier import frontier_chart
from malaria_dash.language import _, localised
from malaria_dash.planning.plan import MEASURES
from malaria_dash.planning.search import Search, search
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner.compare import groups
from malaria_dash.ui.planner.inputs import PERCENTAGE_HINT, Inputs, read_limits
from malaria_dash.ui.planner.report import Report, count, dollars, measures_of, span_of_years


def draw(screen: Screen, form: Form, report: Report) -> None:
    inputs = report.inputs
    budget, ceilings = read_limits(form)
    children = form.choice("aim", groups(), "everyone") == "children"
    screen.region("view", "budget", lambda: _layout(form))
    question = _("Which mix of measures averts the most, for {cost} over {years}?")
    screen.text(
        "verdict",
        html.H2(html.Strong(question.format(cost=dollars(budget), years=span_of_years(inputs.years)))),
    )
    screen.notes |= {f"ceiling-{m}": _(PERCENTAGE_HINT) for m, most in ceilings.items() if 0 < most <= 0.01}
    screen.notes["budget"] = _("{}, or {} a person a year").format(
        dollars(budget), dollars(budget / inputs.setting.population / inputs.years)
    )
    settings = inputs.setting, inputs.years, inputs.assumptions, ceilings, children, budget, screen.language
    screen.job = Job("search", settings, partial(_search, inputs, ceilings, children, budget))


def _layout(form: Form) -> list[Component]:
    aim = [
        widgets.field(form, "budget", _("Budget for the whole period, in US dollars"), kind="long"),
        widgets.choice("aim", groups(), _("Avert the most infection in")),
    ]
    ceilings = [
        widgets.field(form, f"ceiling-{measure}", _(label), kind="long")
        for measure, label in MEASURES.items()
    ]
    body = [
        html.Div(aim, className="row"),
        html.H3(_("The highest coverage within reach, in %")),
        html.Div(ceilings, className="boxes ceilings"),
        widgets.job_bar(_("Find the best plan")),
    ]
    return [html.Section(body, className="card text settings"), html.Div(id="job-result")]


def _search(
    inputs: Inputs, ceilings: dict[str, float], children: bool, budget: float, job: Job.Context
) -> Component:
    found = search(inputs.setting, inputs.years, inputs.assumptions, ceilings, children, budget, job.progress)
    best, frontier = found.best_for(budget), found.frontier()
    averted = _("Person-years averted in under-fives") if children else _("Person-years of infection averted")
    extra = {dearer: found.extra_cost(cheaper, dearer) for cheaper, dearer in pairwise(frontier)}
    head = [_("Measures"), _("Total cost"), averted, _("Extra cost per extra person-year")]
    steps = [
        [
            measures_of(found.plans[i], inputs.years).capitalize(),
            dollars(found.cost[i]),
            count(found.averted[i]),
            dollars(cost),
            _adopt(found, i, "quiet"),
        ]
        for before, (i, cost) in zip(frontier, extra.items(), strict=False)
        if found.averted[before] < 0.99 * found.averted.max()
    ]

    def table() -> pd.DataFrame:
        plans = pd.DataFrame(
            [plan.coverages for plan in found.plans],
            columns=[f"{_(label)} ({_('share')})" for label in MEASURES.values()],
        )
        return plans.assign(
            **{
                f"{head[1]} (USD)": found.cost,
                averted: found.averted,
                f"{head[3]} (USD)": pd.Series(extra, dtype=float),
            }
        )

    hover = [
        measures_of(found.plans[i], inputs.years).replace(", ", "<br>")
        + "<br>"
        + _("{} per extra person-year").format(dollars(extra[i]))
        if i in extra
        else ""
        for i in frontier
    ]
    job.screen.chart("frontier", frontier_chart(found, best, budget, averted, hover), table)
    cards = [
        html.Section(_finding(found, best, inputs), className="card wide text result finding"),
        widgets.chart_card(
            "frontier",
            _("What each of {} plans buys").format(localised(f"{len(found.plans):,}")),
            kind="wide medium",
        ),
        widgets.card(
            _("Steps along the efficient frontier"),
            [
                widgets.table([*head, _("Plan")], steps, _("Efficient frontier"), "numeric"),
                widgets.remark(
                    _(
                        "Each step is the cheapest way to avert more. A plan between two steps may still be"
                        " the best for your budget. The list stops at 99% of the most that can be averted."
                    )
                ),
            ],
            kind="wide text result",
        ),
    ]
    return html.Div(cards, className="cards")


def _finding(found: Search, best: int, inputs: Inputs) -> list[Any]:
    if found.averted[best] <= 0:
        return [html.P(_("No plan that was tried both fits this budget and averts infection."))]
    what = _("Best for this budget: {}.").format(measures_of(found.plans[best], inputs.years))
    gain = _("It averts {averted} person-years of infection in {years}, for {cost}.").format(
        averted=count(found.averted[best]), years=span_of_years(inputs.years), cost=dollars(found.cost[best])
    )
    return [html.P([html.Strong(what), " ", gain]), _adopt(found, best, "primary")]


def _adopt(found: Search, plan: int, kind: str) -> Component:
    return widgets.button(
        _("Adopt this plan") if kind == "primary" else _("Adopt"),
        "adopt",
        ";".join(map(repr, found.plans[plan].coverages)),
        kind,
    )
