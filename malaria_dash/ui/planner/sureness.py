"""The "How sure?" view: results over the ranges of what an officer is unsure of."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import in_currency, money, money_heading, short_money
from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.language import _
from malaria_dash.numerals import percent
from malaria_dash.planning import uncertainty
from malaria_dash.planning.setting import QUANTITIES
from malaria_dash.planning.uncertainty import (
    DRAWS,
    PERCENTILES,
    Draws,
    Interval,
    Unknowns,
    ends_of,
    unknowns_of,
)
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import FORGED
from malaria_dash.ui.page.screen import Job, Screen, fingerprint
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.report import COLOURS, Report
from malaria_dash.ui.planning import margins
from malaria_dash.ui.planning.burden_words import Aim
from malaria_dash.ui.planning.wording import count, deaths_and_cases, share

RANGES = "ranges"  # the attachment in which the browser keeps the last study's ranges, for the brief


def draw(screen: Screen, form: Form, report: Report) -> None:
    inputs, ranges = report.inputs, _read_ranges(form, report.inputs)
    for name, (low, high) in ranges.items():
        ends = (count(end) if name == "cases" else percent(end, 3) for end in (low, high))
        screen.notes[margins.key(name)] = _("from {} to {}").format(*ends)
    aim, unknowns = _read_aim(form, inputs), unknowns_of(ranges, inputs.profile.model)
    screen.region("view", ("sure", list(ranges)), lambda: _layout(form, inputs, list(ranges)))
    screen.text("verdict", html.H2(html.Strong(_("How sure can we be of this comparison?"))))
    settings = _key(inputs, unknowns), inputs.plans, inputs.budget, aim, screen.language, screen.currency
    screen.job = Job("sure", settings, partial(_study, report, unknowns, aim))


def _read_aim(form: Form, inputs: Inputs) -> Aim:
    return inputs.profile.aims[form.choice(f"{inputs.profile.prefix}aim", inputs.profile.aims)]


def _read_ranges(form: Form, inputs: Inputs) -> dict[str, Interval]:
    not_started_from = "prevalence" if inputs.routine else "cases"
    return {
        name: ends_of(name, margins.read(form, name), inputs.setting)
        for name in margins.FIELDS
        if name != not_started_from and (name not in QUANTITIES or inputs.honours(name))
    }


def _key(inputs: Inputs, unknowns: Unknowns) -> str:
    """It changes with anything that moves the ranges, which a plan's name does not."""
    return fingerprint((inputs.situation, [plan.with_({"name": ""}) for plan in inputs.plans], unknowns))


def _results(inputs: Inputs) -> dict[str, tuple[str, Callable[[float], str]]]:
    """For each result that gets a range: its label, and how to write what is averted of it."""

    averted = {aim.result: (_(aim.averted), count) for aim in inputs.profile.aims.values()}
    return averted | {"cost": (_("Extra cost"), lambda saved: short_money(-saved))}


def _percentiles(draws: Draws, inputs: Inputs) -> np.ndarray:
    """By result, then by plan: the low, middle and high figure of what is averted.

    Those of cost are reversed.
    """
    found = np.array(
        [np.percentile(draws.averted[name][:, 1:], PERCENTILES, axis=0).T for name in _results(inputs)]
    )
    found[-1] = found[-1, :, ::-1]
    return found


def ranges_for_brief(form: Form, inputs: Inputs) -> list[list[str]]:
    """A row for each result. There are none unless the study has been run for these plans."""
    key, _space, held = form.attachments.get(RANGES, "").partition(" ")
    if key != _key(inputs, unknowns_of(_read_ranges(form.last_good(), inputs), inputs.profile.model)):
        return []
    try:
        found = np.array(json.loads(held), float).reshape(
            len(_results(inputs)), len(inputs.plans), len(PERCENTILES)
        )
    except (ValueError, TypeError, RecursionError):
        raise InputError(FORGED) from None
    if not np.isfinite(found).all():
        raise InputError(FORGED)
    return [
        [label, "–", *(_("{} to {}").format(write(low), write(high)) for low, _middle, high in plans)]
        for (label, write), plans in zip(_results(inputs).values(), found.tolist(), strict=True)
    ]


def _layout(form: Form, inputs: Inputs, names: list[str]) -> list[Component]:
    boxes = [margins.box(form, name) for name in names]
    aims = {name: _(aim.name) for name, aim in inputs.profile.aims.items()}
    body = [
        html.Div(
            [*boxes, widgets.choice(f"{inputs.profile.prefix}aim", aims, _("Judge plans by"))],
            className="boxes roomy",
        ),
        *map(widgets.remark, margins.also_varied(inputs.profile.model)),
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
    job.screen.attachments[RANGES] = (
        f"{_key(inputs, unknowns)} {json.dumps(_percentiles(draws, inputs).tolist())}"
    )
    low, middle, high = np.percentile(draws.averted[aim.result][:, 1:], PERCENTILES, axis=0)
    trace = bar_trace(names[1:], middle, "", COLOURS[1 : len(names)], (low, high))
    job.screen.chart("ranges", bars([trace], _(aim.averted)), partial(_every_draw, draws, report))
    note = _(
        "The middle figure, then the range that holds nine in ten of the possibilities. A minus sign means"
        " more illness, or a saving. These ranges leave out most doubt about the model itself."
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


def _leader(draws: Draws, report: Report, aim: Aim) -> tuple[str, list[str]]:
    """The plan that most often averts the most, and what must be said if it does harm."""
    budget = report.inputs.budget
    most, within = draws.averts_most(aim.result, budget), draws.within(budget)
    if not most.any():
        return _("No plan here fits the budget."), []
    leader, share_won = int(most.argmax()), float(most.max())
    alone = float((within[:, leader] & (within.sum(axis=1) == 1)).mean())
    middle = float(np.median(draws.averted[aim.result][:, leader]))
    if budget is not None and alone > share_won / 2:
        words, share_won = (
            _("“{plan}” is the only plan that fits the budget in {share} of {count} possibilities."),
            alone,
        )
    elif middle < 0:
        words = _("“{plan}” does the least harm in {share} of {count} possibilities.")
    else:
        words = _("“{plan}” comes out best in {share} of {count} possibilities.")
    harm = _("Its middle result is {} than carrying on.").format(_more_illness(draws, leader))
    said = words.format(plan=report.names[leader], share=percent(share_won), count=DRAWS - draws.out_of_reach)
    return said, [harm] if middle < 0 else []


def _more_illness(draws: Draws, plan: int) -> str:
    middle = {name: float(np.median(averted[:, plan])) for name, averted in draws.averted.items()}
    return deaths_and_cases(middle["deaths"], middle["cases"]) if "deaths" in middle else _("more infection")


def _finding(draws: Draws, report: Report, aim: Aim) -> list[Any]:
    budget, (lead, harm) = report.inputs.budget, _leader(draws, report, aim)
    value = draws.best_value(aim.result, budget)
    rest = harm + (
        [_("Only plans within the budget of {} count.").format(money(budget))] if budget is not None else []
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
    return [html.Strong(lead), " ", " ".join(rest)]


def _rows(draws: Draws, inputs: Inputs, aim: Aim) -> list[list[object]]:
    def cell(write: Callable[[float], str], low: float, middle: float, high: float) -> list[object]:
        return [write(middle), html.Small(_("{} to {}").format(write(low), write(high)))]

    results = zip(_results(inputs).values(), _percentiles(draws, inputs).tolist(), strict=True)
    ranges: list[list[object]] = [
        [label, "–", *(cell(write, *p) for p in plans)] for (label, write), plans in results
    ]
    best = (
        _("How often it comes out best")
        if inputs.budget is None
        else _("How often nothing within the budget does better")
    )
    return [
        *ranges,
        [best, *map(share, draws.averts_most(aim.result, inputs.budget))],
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
    extra = {money_heading(_("Extra cost")): in_currency(0 - draws.averted["cost"].ravel())}
    return pd.DataFrame(index | columns | extra)
