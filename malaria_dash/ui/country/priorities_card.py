"""The Budget view's list of what the next money should buy, or a cut should drop."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import money, short_money
from malaria_dash.exchange.controls.priorities import (
    ALLOCATION,
    AMOUNT,
    BEST,
    CUT,
    GAP,
    MORE,
    PURPOSE,
    TARGET,
)
from malaria_dash.language import N_, _
from malaria_dash.numerals import rounded
from malaria_dash.ui.country.budget_settings import budgeted
from malaria_dash.ui.country.jobs import running_bar
from malaria_dash.ui.country.priorities import Priorities
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning.wording import count

MOST_SHOWN = 500  # steps, since putting each in words takes time. The CSV has them all
_PURPOSES = {GAP: N_("Fill the gap"), MORE: N_("More money"), CUT: N_("A cut")}
_TO_THE_BEST = {BEST: N_("The best packages"), ALLOCATION: N_("The best packages, from the allocation")}


def card(work: Work) -> Component:
    controls = [
        html.Div(
            id="next-purpose", className="toggle", role="group", **widgets.attributes(aria_label=_("List"))
        ),
        widgets.field(work.form, AMOUNT, _("Amount, or % of the cost"), kind="long"),
        html.Div(id="next-target"),
    ]
    body = [
        html.Div(controls, className="asking"),
        html.P(id="next-finding", className="lead", role="status"),
        html.P(id="next-notes", className="remark"),
        html.Div(id="next-list"),
    ]
    download = widgets.button("CSV", "csv", "priorities", "end")
    return widgets.card(html.Span(id="next-title"), body, [download], "wide result next-money")


def draw(screen: Screen, work: Work, priorities: Priorities) -> None:
    screen.text("next-title", priorities.title)
    _draw_controls(screen, work, priorities)
    screen.text("next-finding", priorities.sentence())
    notes, steps = priorities.remarks(), priorities.steps
    if len(steps) > MOST_SHOWN:
        more = _("The table shows the first {shown} changes. The CSV and the workbook have all {all}.")
        notes.append(more.format(shown=MOST_SHOWN, all=rounded(len(steps), 6)))
    screen.text("next-notes", " ".join(notes))
    screen.tables["priorities"] = priorities.frame
    if priorities.target in _TO_THE_BEST and not work.runs:
        screen.region("next-list", "to run", lambda: running_bar(_("Find the best packages")))
    else:
        screen.region("next-list", bool(steps), lambda: _list() if steps else [])
    if steps:
        _draw_steps(screen, priorities)


def _draw_controls(screen: Screen, work: Work, priorities: Priorities) -> None:
    """An empty text stands for the choice that suits the gap, so that it follows the gap until it is set."""
    names, scenario = priorities.compared.names, budgeted(work)
    targets = {str(n): name for n, name in enumerate(names) if n != scenario}
    targets |= {key: _(label) for key, label in _TO_THE_BEST.items()}
    if work.form.texts[TARGET] not in targets:
        work.form.put({TARGET: ""})
    chosen = work.form.texts[TARGET]
    options = {chosen if key == priorities.target else key: label for key, label in targets.items()}
    label = _("Falling back to") if priorities.purpose == GAP else _("Towards")
    screen.region("next-target", (options, label), lambda: widgets.choice(TARGET, options, label))

    kept = chosen if chosen in _TO_THE_BEST else ""  # a scenario that suits more money seldom suits a cut
    buttons = [
        widgets.setter(
            _(label), {PURPOSE: key, TARGET: kept}, aria_pressed=str(key == priorities.purpose).lower()
        )
        for key, label in _PURPOSES.items()
        if key != GAP or priorities.gap > 0
    ]
    screen.region("next-purpose", repr(buttons), buttons.copy)
    screen.notes[AMOUNT] = _on_amount(priorities, is_empty=not work.form.good[AMOUNT].strip())


def _on_amount(priorities: Priorities, is_empty: bool) -> str:
    if priorities.amount is None:
        return _("If left empty: {}").format(_("the whole list"))
    if not is_empty:
        return money(priorities.amount)
    said = _("the gap, {}") if priorities.gap > 0 else _("the surplus, {}")
    return _("If left empty: {}").format(said.format(money(priorities.amount)))


def _list() -> Component:
    return widgets.text_table("next-steps", _("The changes, in order"), "compact steps listed", sortable=True)


def _cell(value: float, is_money: bool) -> dict[str, Any]:
    if math.isnan(value) or not value:
        return {"text": "–", "sort": 0}
    return {"text": short_money(value) if is_money else count(value), "sort": value}


def _draw_steps(screen: Screen, priorities: Priorities) -> None:
    places, figures = priorities.places(MOST_SHOWN), priorities.figures()
    numbers = [[_cell(v, is_money) for v in values[:MOST_SHOWN].tolist()] for _h, values, is_money in figures]
    ranks = [{"text": str(rank), "sort": rank} for rank in range(1, len(numbers[0]) + 1)]
    head = [_("Rank"), *places, *(heading for heading, _values, _is_money in figures)]
    screen.table("next-steps", head, [*zip(ranks, *places.values(), *numbers, strict=True)])
