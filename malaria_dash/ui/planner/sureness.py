"""The "How sure?" view: results over the ranges of what an officer is unsure of."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.language import N_, _
from malaria_dash.numerals import SHARE, Range, percent
from malaria_dash.planning import uncertainty
from malaria_dash.planning.setting import PREVALENCE, QUANTITIES
from malaria_dash.planning.uncertainty import DRAWS, Draws, Interval, Unknowns
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.report import COLOURS, Report
from malaria_dash.ui.planning.burden_words import Aim
from malaria_dash.ui.planning.wording import count, dollars, share

PERCENTILES = (5, 50, 95)
# Each has a label and a default. The defaults are ours, and only somewhere to start.
_FIELDS = {
    "prevalence": (N_("Prevalence, give or take this % of it"), 0.2),
    "insecticide_resistance": (N_("Insecticide resistance, give or take points"), 0.15),
    "bites_in_bed": (N_("Bites in bed, give or take points"), 0.1),
    "reached": (N_("Of each planned rise in coverage, at least this % is reached"), 0.7),
    "prices": (N_("Each unit cost, give or take this %"), 0.25),
}


def draw(screen: Screen, form: Form, report: Report) -> None:
    inputs, profile = report.inputs, report.inputs.profile
    names = [name for name in _FIELDS if name not in QUANTITIES or inputs.honours(name)]
    margins = {name: form.percent(f"unsure-{name}", _(_FIELDS[name][0]), _FIELDS[name][1]) for name in names}
    ranges = {name: _range(name, margin, inputs) for name, margin in margins.items()}
    for name, (low, high) in ranges.items():
        screen.notes[f"unsure-{name}"] = _("from {} to {}").format(percent(low, 3), percent(high, 3))
    aim = profile.aims[form.choice(f"{profile.prefix}aim", profile.aims)]
    screen.region("view", "sure", lambda: _layout(form, inputs, names))
    screen.text("verdict", html.H2(html.Strong(_("How sure can we be of this comparison?"))))
    reached, prices = ranges.pop("reached"), ranges.pop("prices")
    unknowns = Unknowns(ranges, reached, prices)
    screen.job = Job(
        "sure",
        (inputs.situation, inputs.plans, inputs.budget, unknowns, aim, screen.language),
        partial(_study, report, unknowns, aim),
    )


def _range(name: str, margin: float, inputs: Inputs) -> Interval:
    def around(value: float, reach: float, valid: Range) -> Interval:
        return max(value - reach, valid.low), min(value + reach, valid.high)

    if name == "reached":
        return margin, 1
    if name == "prices":
        return 1 - margin, 1 + margin
    value = getattr(inputs.setting, name)
    return around(value, margin * value, PREVALENCE) if name == "prevalence" else around(value, margin, SHARE)


def _layout(form: Form, inputs: Inputs, names: list[str]) -> list[Component]:
    boxes = [widgets.field(form, f"unsure-{name}", _(_FIELDS[name][0]), kind="long") for name in names]
    aims = {name: _(aim.name) for name, aim in inputs.profile.aims.items()}
    body = [
        html.Div(
            [*boxes, widgets.choice(f"{inputs.profile.prefix}aim", aims, _("Judge plans by"))],
            className="boxes roomy",
        ),
        widgets.job_bar(_("Try {} possibilities").format(DRAWS)),
    ]
    return [html.Section(body, className="card text settings"), html.Div(id="job-result")]


def _study(report: Report, unknowns: Unknowns, aim: Aim, job: Job.Context) -> Component:
    inputs, names = report.inputs, report.names
    if not inputs.plans:
        raise InputError(_("Add a plan first."))
    draws = uncertainty.draw(
        inputs.situation, [impact.plan for impact in report.impacts], unknowns, job.progress
    )
    low, middle, high = np.percentile(draws.averted[aim.result][:, 1:], PERCENTILES, axis=0)
    trace = bar_trace(names[1:], middle, "", COLOURS[1 : len(names)], (low, high))
    job.screen.chart("ranges", bars([trace], _(aim.averted)), partial(_every_draw, draws, report))
    note = _(
        "The middle figure, then the range that holds nine in ten of the possibilities. A minus sign means"
        " more illness, or a saving. These ranges leave out doubt about the model itself."
    )
    if unknowns.reached[0] < 1:
        note += " " + _("Coverage may fall short here, so a plan that raises it averts less than as planned.")
    table = widgets.table(
        [_("Result"), *names], _rows(draws, inputs, aim), _("Ranges"), "numeric plans-table ranges"
    )
    cards = [
        html.Section(html.P(_finding(draws, report, aim)), className="card wide text result finding"),
        widgets.card(_("Ranges, over the whole period"), [table, widgets.remark(note)], kind="wide result"),
        widgets.chart_card("ranges", _(aim.averted), kind="wide"),
    ]
    return html.Div(cards, className="cards")


def _finding(draws: Draws, report: Report, aim: Aim) -> list[Any]:
    budget, tried = report.inputs.budget, DRAWS - draws.out_of_reach
    most, value = draws.averts_most(aim.result, budget), draws.best_value(aim.result, budget)
    first = (
        _("“{plan}” comes out best in {share} of {count} possibilities.")
        if most.any()
        else _("No plan here fits the budget.")
    )
    rest = (
        [_("Only plans within the budget of {} count.").format(dollars(budget))] if budget is not None else []
    )
    if 0 < (none_fits := 1 - draws.within(budget).any(axis=1).mean()) < 1:
        rest.append(_("None is within it in {}.").format(percent(none_fits)))
    if value.any():
        rest.append(
            _("“{plan}” is the best value in {share}.").format(
                plan=report.names[value.argmax()], share=percent(value.max())
            )
        )
    if draws.out_of_reach:
        rest.append(_("Left out, because their prevalence is out of reach: {}.").format(draws.out_of_reach))
    lead = first.format(plan=report.names[most.argmax()], share=percent(most.max()), count=tried)
    return [html.Strong(lead), " ", " ".join(rest)]


def _rows(draws: Draws, inputs: Inputs, aim: Aim) -> list[list[object]]:
    def money(amount: float) -> str:
        return "−\u2060" * (amount < 0) + dollars(abs(amount))  # joined, so that no line ends on the sign

    def ranges(label: str, values: np.ndarray, write: Callable[[float], str]) -> list[object]:
        cells = [
            [write(middle), html.Small(_("{} to {}").format(write(low), write(high)))]
            for low, middle, high in np.percentile(values[:, 1:], PERCENTILES, axis=0).T.tolist()
        ]
        return [label, "–", *cells]

    return [
        *(
            ranges(_(each.averted), draws.averted[each.result], count)
            for each in inputs.profile.aims.values()
        ),
        ranges(_("Extra cost"), -draws.averted["cost"], money),
        [_("How often it comes out best"), *map(share, draws.averts_most(aim.result, inputs.budget))],
        [
            _("How often it is the best value"),
            "–",
            *map(share, draws.best_value(aim.result, inputs.budget)[1:]),
        ],
    ]


def _every_draw(draws: Draws, report: Report) -> pd.DataFrame:
    tried = len(draws.total["cost"])
    columns = {
        _(aim.averted): draws.averted[aim.result].ravel() for aim in report.inputs.profile.aims.values()
    }
    index = {
        _("Possibility"): np.repeat(np.arange(tried) + 1, len(report.names)),
        _("Plan"): np.tile(report.names, tried),
    }
    return pd.DataFrame(index | columns | {f"{_('Extra cost')} (USD)": 0 - draws.averted["cost"].ravel()})
