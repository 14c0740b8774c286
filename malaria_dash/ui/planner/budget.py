"""The Budget view: the best affordable plan, and the efficient frontier."""

import math
from functools import partial
from itertools import pairwise

import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import in_currency, money, money_heading, short_money
from malaria_dash.exchange import plan_columns
from malaria_dash.exchange.controls.adoption import BEST, Adoption
from malaria_dash.exchange.controls.limits import read_limits
from malaria_dash.exchange.form import Form
from malaria_dash.figures.frontier import frontier_chart
from malaria_dash.figures.lines import Scale
from malaria_dash.language import _, localised
from malaria_dash.planning.budget import TooLittleError
from malaria_dash.planning.goals import best_for_budget, even_cut
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.packages import Packages
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.search import Tried
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner import searching
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planning.budget import (
    CUT_BELOW,
    NEARLY_ALL,
    budget_field,
    budget_note,
    leave_out_treatment,
    quick_budgets,
)
from malaria_dash.ui.planning.burden_words import Aim
from malaria_dash.ui.planning.wording import (
    count_averted,
    deaths_and_cases,
    measures_of,
    span_of_years,
)


def draw(screen: Screen, form: Form, report: Report) -> None:
    inputs, profile, today = report.inputs, report.inputs.profile, report.impacts[0].spending
    usual = profile.usual_budget or math.ceil(today)
    budget = usual if inputs.budget is None else inputs.budget
    limits = read_limits(form)
    aim = profile.aims[form.choice(f"{profile.prefix}aim", profile.aims)]
    screen.region("view", ("budget", screen.currency.code), lambda: _layout(form, inputs))
    searching.draw_limits(screen, form, inputs, limits)
    screen.region(
        "quick-budgets",
        (today, inputs.situation.count_treatment, screen.currency),
        lambda: quick_budgets(today, inputs.situation.count_treatment),
    )
    question = _("Which mix of measures averts the most, for {cost} over {years}?")
    screen.text(
        "verdict",
        html.H2(html.Strong(question.format(cost=money(budget), years=span_of_years(inputs.years)))),
    )
    screen.notes["budget"] = budget_note(
        budget, inputs.setting.population * inputs.years, inputs.budget is None
    )
    settings = inputs.situation, inputs.calendar, limits, aim, budget, screen.language, screen.currency
    screen.job = Job("search", settings, partial(_search, inputs, limits, aim, budget))


def _layout(form: Form, inputs: Inputs) -> list[Component]:
    profile = inputs.profile
    aims = {name: _(aim.name) for name, aim in profile.aims.items()}
    question = [
        budget_field(form),
        html.Div(id="quick-budgets", className="labelled quick"),
        widgets.choice(f"{profile.prefix}aim", aims, _("Avert the most")),
    ]
    body = [
        html.Div(question, className="row"),
        *searching.limit_fields(form, inputs),
        widgets.job_bar(_("Find the best plan")),
    ]
    return [html.Section(body, className="card text settings"), html.Div(id="job-result")]


def _search(inputs: Inputs, limits: Limits, aim: Aim, budget: float, job: Job.Context) -> Component:
    try:
        tried, best = best_for_budget(inputs.situation, aim.result, limits, budget, job.progress)
    except TooLittleError as error:
        again = leave_out_treatment()
        said = html.P([html.Strong(str(error)), " ", on_even_cut(inputs, budget)])
        return html.Section([said, again], className="card text result finding")
    extra = {dearer: tried.extra_cost(cheaper, dearer) for cheaper, dearer in pairwise(tried.frontier())}
    hover = [
        inputs.measures_of(tried.plans[row]).replace(", ", "<br>")
        + ("<br>" + _("{} for each more averted").format(money(extra[row])) if row in extra else "")
        for row in tried.frontier()
    ]
    figure = frontier_chart(
        tried,
        tried.averted,
        Scale(_(aim.averted)),
        best,
        _("Best for the budget"),
        hover,
        cost_label(inputs),
        budget,
    )
    job.screen.chart(
        "frontier", figure, partial(plans_table, tried, inputs, {_(aim.averted): tried.averted}, extra)
    )
    cards = [
        _finding(tried, best, inputs, limits, budget),
        frontier_card(tried),
        _steps(tried, inputs, aim),
    ]
    return html.Div(cards, className="cards")


def frontier_card(tried: Tried) -> Component:
    title = _("What each of {} plans buys").format(localised(f"{len(tried.plans):,}"))
    return widgets.chart_card("frontier", title, kind="wide medium")


def cost_label(inputs: Inputs) -> str:
    return _("Total cost") if inputs.situation.count_treatment else _("Budget")


def _cost_heading(inputs: Inputs) -> str:
    return _("Total cost") if inputs.situation.count_treatment else _("Paid from the budget")


def plans_table(
    tried: Tried, inputs: Inputs, results: dict, extra: dict[int, float] | None = None
) -> pd.DataFrame:
    table = plan_columns.in_words(tried.plans, inputs.profile.model.fields)
    columns = {money_heading(_cost_heading(inputs)): in_currency(tried.cost)} | results
    if extra:
        columns[money_heading(_("Extra cost for each more averted"))] = in_currency(
            pd.Series(extra, dtype=float)
        )
    return table.assign(**columns)


def _finding(tried: Tried, best: int, inputs: Inputs, limits: Limits, budget: float) -> Component:
    plan = tried.plans[best]
    if not any(plan.by_measure.values()) and not tried.averted[best]:
        nothing = _("No plan that was tried both fits this budget and does any good.")
        return html.Section(html.P(nothing), className="card wide text result finding")
    if not tried.averted[best] and math.isclose(tried.cost[best], tried.carrying_on[0]):
        same = html.Strong(_("The best use of this budget is to carry on as now."))
        why = _("No change that it can pay for does better. Try a larger or a smaller one.")
        return html.Section(html.P([same, " ", why]), className="card wide text result finding")
    what = _("Best for this budget: {}.").format(inputs.with_stops(measures_of(plan, inputs.calendar), plan))
    is_cut = budget < CUT_BELOW * tried.carrying_on[0]
    return searching.Found(inputs, _adoption(plan)).card(
        what,
        *_on_nets(plan, inputs, limits),
        beside=_cost_of_cut(tried, best, inputs, limits, budget) if is_cut else [],
    )


def _adoption(plan: Plan) -> Adoption:
    return Adoption(plan.with_({"name": BEST}))


def _on_nets(plan: Plan, inputs: Inputs, limits: Limits) -> list[str]:
    packages = Packages(inputs.situation, limits, {}) if plan.replaces else None
    if not packages or packages.keeps_nets(plan):
        return []
    return [_("This budget cannot pay for all of today's nets, so it buys no other prevention.")]


def _against(inputs: Inputs, plan: Plan, other: Plan) -> str:
    yearly = inputs.situation.run([other, plan]).yearly
    deaths, cases = (yearly[name].sum(axis=1) for name in ("deaths", "cases"))
    return deaths_and_cases(deaths[0] - deaths[1], cases[0] - cases[1])


def on_even_cut(inputs: Inputs, budget: float) -> str:
    """What a cut costs with no change of plan. Nothing, if the budget is no cut."""
    if budget >= CUT_BELOW * inputs.situation.run([Plan()]).spending.sum():
        return ""
    said = _("Cutting all that the budget pays for by the same share would mean {} than carrying on.")
    return said.format(_against(inputs, even_cut(inputs.situation, budget), Plan()))


def _cost_of_cut(tried: Tried, best: int, inputs: Inputs, limits: Limits, budget: float) -> list[str]:
    """The best plan mixes a cut's harm with the gain from spending better. These show the harm alone."""
    today = tried.plans[tried.best_for(tried.carrying_on[0])]
    even = on_even_cut(inputs, budget)
    deaths = inputs.situation.run([even_cut(inputs.situation, budget), tried.plans[best]]).yearly["deaths"]
    if limits.keep_nets and deaths[0].sum() < deaths[1].sum():
        even += " " + _(
            "That does less harm than this plan, which puts nets before all other prevention. To lift that"
            " rule, untick “Keep today's nets”."
        )
    return [
        even,
        _("Against the best plan at today's budget, this one means {}.").format(
            _against(inputs, tried.plans[best], today)
        ),
    ]


def _without_small_steps(tried: Tried) -> list[int]:
    """The frontier, where a run of steps that change the same things counts as one."""
    frontier = tried.frontier()
    fields = [vars(tried.plans[row]) for row in frontier]
    changed = [{name for name in after if after[name] != before[name]} for before, after in pairwise(fields)]
    ends = zip(frontier[1:], changed, [*changed[1:], None], strict=False)
    return [frontier[0], *(row for row, this, following in ends if this != following)]


def _steps(tried: Tried, inputs: Inputs, aim: Aim) -> Component:
    frontier, averted = _without_small_steps(tried), tried.averted
    least, most = averted[frontier[0]], averted.max()
    rows = [
        [
            inputs.measures_of(tried.plans[row]),
            short_money(tried.cost[row]),
            count_averted(averted[row]),
            short_money(tried.extra_cost(before, row)),
            searching.adopt_button(_adoption(tried.plans[row]), primary=False),
        ]
        for before, row in pairwise(frontier)
        if averted[before] - least < NEARLY_ALL * (most - least)
    ]
    head = [
        _("Measures"),
        _cost_heading(inputs),
        _(aim.averted),
        _("Extra cost for each more averted"),
        _("Plan"),
    ]
    note = _(
        "Each step is the cheapest way to avert more. A plan between two steps may still be the best for your"
        " budget. The list stops at 99% of the most that can be averted."
    )
    body = [widgets.table(head, rows, _("Efficient frontier"), "numeric"), widgets.remark(note)]
    return widgets.group(
        _("Steps along the efficient frontier"), body, not inputs.profile.headlines, "card wide result fold"
    )
